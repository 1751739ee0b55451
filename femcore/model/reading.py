"""From a model file, as people save it, to plain Python data."""

import codecs
import json
import re
import tomllib
import warnings
from collections import Counter
from itertools import accumulate
from pathlib import Path
from typing import Any

from femcore.errors import FemcoreWarning, ModelError, suggestion
from femcore.model.limits import MAX_JSON_BYTES, MAX_NESTING, MAX_TOML_BYTES

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Strings and comments. Closing quotes are optional so that no input makes the search quadratic.
_PROSE = (
    r'"""(?:[^"\\]++|\\[\s\S]|"(?!""))*+"{0,5}'
    r"|'''(?:[^']++|'(?!''))*+'{0,5}"
    r'|"(?:[^"\\\n]++|\\.)*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+"
)
_TYPED = re.compile(rf"{_PROSE}|(?P<blank>[^\S \t\n]|[\u200b\ufeff])|(?P<word>[^\s\u200b\ufeff\"'#=.,\[\]{{}}]++)")
# An accented letter in UTF-8, or a longer run of such letters than a Western word has.
_UNLIKE_WINDOWS_1252 = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|[\x80-\xff]{4}")
_LONG_DOTTED_KEY = re.compile(rf"(?:\.[^.,=\n\[\]{{}}]*+){{{MAX_NESTING}}}")


def read_model_file(path: Path) -> Any:
    """The data of a TOML or JSON file. The caller adds the file's name to errors."""
    content = _read_bytes(path)
    return read_model_text(text_of(content, path), path.suffix.lower() == ".json")


def text_of(content: bytes, path: Path) -> str:
    return _decode(content, path).replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\0")


def strict_toml(text: str) -> str:
    """The same lines, without the liberties that a model file may take."""
    return _TYPED.sub(_mend, text)


def read_model_text(text: str, is_json: bool = False) -> Any:
    is_json = is_json or text.lstrip().startswith("{")
    if len(text) > (MAX_JSON_BYTES if is_json else MAX_TOML_BYTES):
        raise _too_large()
    if "\0" in text:
        raise ModelError("this is not a text file. Give a model in TOML or JSON.")
    _check_nesting(text)
    data = {} if not text.strip() else _from_json(text) if is_json else _from_toml(text)
    if data == {}:
        raise ModelError("the file is empty. A model needs nodes, members and sections; `femcore new` writes one.")
    return data


def _read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_JSON_BYTES + 1)
    except FileNotFoundError:
        neighbours = [other.name for other in path.parent.glob("*") if other.suffix in (".toml", ".json")]
        nearest = suggestion(path.name, neighbours)
        cure = nearest if nearest.startswith("Did") else "Check its name and folder."
        raise ModelError(f"there is no such file. {cure}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise ModelError(f"cannot be read ({cause}). Give a TOML or JSON file that you may read.") from None
    if len(content) > MAX_JSON_BYTES:
        raise _too_large()
    return content


def _too_large() -> ModelError:
    return ModelError(
        f"the file is larger than the limit of {MAX_TOML_BYTES >> 20} MiB for TOML and {MAX_JSON_BYTES >> 20} MiB "
        "for JSON. Build a model of this size in Python, with Model.from_dict."
    )


def _decode(content: bytes, path: Path) -> str:
    encodings = [encoding for mark, encoding in _MARKS if content.startswith(mark)][:1]
    if not encodings and 0 in content[:2]:  # UTF-16 without its mark: a file starts with an ASCII character
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
        else:
            if encoding == "cp1252" and _UNLIKE_WINDOWS_1252.search(content):
                doubt = f"line {line} is not UTF-8, so the file was read as Windows-1252, and names may be garbled"
                warnings.warn(f"{path}: {doubt}. Save it as UTF-8.", FemcoreWarning, stacklevel=5)
            return text
    raise ModelError(f"line {line}: this is not text in UTF-8, UTF-16 or Windows-1252. Save the file as UTF-8.")


def _check_nesting(text: str) -> None:
    """Before parsing: both parsers recurse on brackets, and tomllib is quadratic in the parts of a dotted key."""
    syntax = re.sub(_PROSE, "", text)
    depths = accumulate(1 if bracket in "[{" else -1 for bracket in re.sub(r"[^\[\]{}]+", "", syntax))
    if any(depth > MAX_NESTING for depth in depths) or _LONG_DOTTED_KEY.search(syntax):
        raise ModelError(
            f"tables and lists are nested deeper than the limit of {MAX_NESTING}. Look for brackets left open."
        )


def _from_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_duplicates)
    except json.JSONDecodeError as error:
        cure = "JSON takes double quotes and decimal points, and no comments or trailing commas."
        raise _syntax_error(text, error.lineno, error.colno, f"not valid JSON: {error.msg}", cure) from None
    except ValueError:
        raise ModelError("a number has thousands of digits. Shorten it.") from None


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    table = dict(pairs)
    if len(table) < len(pairs):
        key = Counter(key for key, _ in pairs).most_common(1)[0][0]
        raise ModelError(f"duplicate key {key[:60]!r}: it is given twice in one table. Rename or remove one.")
    return table


def _from_toml(text: str) -> dict[str, Any]:
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(strict_toml(text))
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).rpartition(" (at ")
        line, column = map(int, re.findall(r"\d+", where) or (text.rstrip().count("\n") + 1, 1))
        if re.search("overwrite|twice|Duplicate|redefine|immutable", cause):
            cure = "A key or table is given twice: rename or remove one."
        else:
            cure = (
                'Put names and values with units in straight quotes ("5 kN"), and write a decimal point, not a comma.'
            )
        raise _syntax_error(text, line, column, f"not valid TOML: {cause[:200]}", cure) from None
    except ValueError:
        raise ModelError("a number has thousands of digits. Shorten it.") from None


def _mend(token: re.Match[str]) -> str:
    """What TOML forbids but can mean only one thing: Stütze as a bare key, True, a typeset minus or space."""
    if token["blank"]:
        return " "
    word = token["word"]
    if not word:
        return token[0]
    following = token.string[token.end() : token.end() + 200].lstrip()[:1]
    if word.lower() in ("true", "false") and following not in ("=", "."):
        return word.lower()
    if re.fullmatch(r"[−–+\d_eE-]+", word):
        return word.replace("−", "-").replace("–", "-")
    is_a_key = following in ("=", ".") or (following == "]" and token.string[token.start() - 1] == ".")
    return json.dumps(word, ensure_ascii=False) if is_a_key and not word.isascii() else word


def _syntax_error(text: str, line: int, column: int, cause: str, cure: str) -> ModelError:
    start = max(0, column - 60)
    quoted = text.split("\n", line)[line - 1][start : start + 100].strip()
    return ModelError(f"line {line}, column {column}: {cause}, in {quoted!r}. {cure}")
