"""From the typed model back to plain data, and to the text of a file with one node, member or load a line."""

import json
import re
from collections.abc import Iterator
from functools import cache
from typing import Any

import msgspec

from femcore.model.lazy import Deferred
from femcore.model.parameters import Address, expressions_of, with_expressions
from femcore.model.schema import ModelData

_TABLES = (dict, Deferred)
_TABLES_OF_TABLES = ("cases", "moving")
_SENTENCE_WIDTH = 110


def to_plain(data: ModelData, expressions: bool = False) -> dict[str, Any]:
    """Dictionaries and lists, without defaults; but the format and units are always stated.

    Without `expressions` every number is a number, and the parameters are left out.
    """
    plain = as_plain(with_expressions(data, {}))
    if expressions:
        for address, text in expressions_of(data).items():
            _write_expression(plain, data, address, text)
    else:
        plain.pop("parameters", None)
    title = {"title": plain.pop("title")} if data.title else {}
    plain.pop("units", None)
    return {"format": data.format, **title, "units": msgspec.structs.asdict(data.units), **plain}


def to_json(plain: dict[str, Any]) -> str:
    return _json_block(plain, "") + "\n"


def to_toml(plain: dict[str, Any]) -> str:
    heading = {key: value for key, value in plain.items() if key == "units" or not isinstance(value, dict)}
    lines = list(_toml_pairs(heading))
    for key, table in plain.items():
        if key in _TABLES_OF_TABLES:
            for name, entry in table.items():
                lines += ["", f"[{key}.{_toml_key(name)}]", *_toml_pairs(entry)]
        elif key == "site":
            lines += ["", "[site]", *_toml_pairs({name: item for name, item in table.items() if name != "cranes"})]
            for name, crane in table.get("cranes", {}).items():
                lines += ["", f"[site.cranes.{_toml_key(name)}]", *_toml_pairs(crane)]
        elif key not in heading:
            lines += ["", f"[{key}]", *_toml_pairs(table)]
    return "\n".join(lines) + "\n"


def as_plain(value: Any) -> Any:
    if isinstance(value, msgspec.Struct):
        config = value.__struct_config__
        table = {config.tag_field: config.tag} if config.tag else {}
        for name, default in _defaults(type(value)):
            if (item := getattr(value, name)) != default:
                table[name] = as_plain(item)
        return table
    if isinstance(value, _TABLES):
        return {key: as_plain(item) for key, item in value.items()}
    return [as_plain(item) for item in value] if isinstance(value, tuple) else value


def _write_expression(plain: Any, typed: Any, address: Address, text: str) -> None:
    for step in address[:-1]:
        typed = getattr(typed, str(step)) if isinstance(typed, msgspec.Struct) else typed[step]
        if isinstance(plain, dict) and step not in plain:  # left out, since it came to its default
            plain[step] = as_plain(typed)
        plain = plain[step]
    plain[address[-1]] = text


@cache
def _defaults(record: type[msgspec.Struct]) -> list[tuple[str, Any]]:
    return [
        (field.name, field.default if field.default_factory is msgspec.NODEFAULT else field.default_factory())
        for field in msgspec.structs.fields(record)
    ]


def _is_list_of_tables(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _json_block(value: Any, indent: str) -> str:
    inner = indent + "  "
    if _is_list_of_tables(value):
        return "[\n" + ",\n".join(inner + json.dumps(item, ensure_ascii=False) for item in value) + f"\n{indent}]"
    if isinstance(value, dict) and value and (len(indent) <= 2 or any(map(_is_list_of_tables, value.values()))):
        rows = (f"{inner}{_quoted(key)}: {_json_block(item, inner)}" for key, item in value.items())
        return "{\n" + ",\n".join(rows) + f"\n{indent}}}"
    return json.dumps(value, ensure_ascii=False)


def _toml_pairs(table: dict[str, Any]) -> Iterator[str]:
    for key, value in table.items():
        if _is_list_of_tables(value):
            yield from (f"{_toml_key(key)} = [", *(f"    {toml_value(item)}," for item in value), "]")
        elif key == "assumptions" and isinstance(value, list):
            yield from ("assumptions = [", *(f"  {_toml_sentence(sentence)}," for sentence in value), "]")
        else:
            yield f"{_toml_key(key)} = {toml_value(value)}"


def _toml_sentence(text: str) -> str:
    """A long one is folded after its spaces. TOML drops the backslash at a line's end, and the next line's indent."""
    lines = [""]
    for word in re.findall(r" *[^ ]+ *| +", _quoted(text)[1:-1]):
        if lines[-1] and len(lines[-1]) + len(word) > _SENTENCE_WIDTH:
            lines.append("")
        lines[-1] += word
    return _quoted(text) if len(lines) == 1 else '"""' + "\\\n     ".join(lines) + '"""'


def toml_value(value: Any) -> str:
    if isinstance(value, dict):
        pairs = ", ".join(f"{_toml_key(key)} = {toml_value(item)}" for key, item in value.items())
        return f"{{ {pairs} }}" if pairs else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return _quoted(value) if isinstance(value, str) else json.dumps(value)


def _toml_key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _quoted(key)


def _quoted(text: str) -> str:
    """A string of both JSON and TOML."""
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")
