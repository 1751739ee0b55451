"""A model's text and its plain data. A change to the data is written back with all else in the text kept."""

import re
from collections.abc import Collection
from copy import deepcopy
from functools import lru_cache
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable, Table

from femcore.errors import ModelError, Path
from femcore.model.normalising import fold
from femcore.model.reading import read_model_text, strict_toml
from femcore.model.schema import Case, Member, ModelData, Section
from femcore.model.writing import to_json, toml_value

Plain = dict[str, Any]

_MARK = "\ue000"  # a character for private use
_RECORDS: dict[str, Any] = {"members": Member, "sections": Section, "cases": Case}


def data_of(text: str) -> Plain:
    """As written, with units and expressions; but the keys that the editor works on have their proper spelling."""
    return deepcopy(_read(text))


@lru_cache(4)
def _read(text: str) -> Plain:
    data = read_model_text(text)
    if not isinstance(data, dict):
        raise ModelError("a model is a table with nodes, members and sections.")
    data = _spelt(data, ModelData.__struct_fields__)
    for table, record in _RECORDS.items():
        for name, entry in entries(data, table).items():
            if isinstance(entry, dict):
                data[table][name] = entry = _spelt(entry, record.__struct_fields__)
                if isinstance(entry.get("nodes"), list):
                    entry["nodes"] = [str(node) for node in entry["nodes"]]
    return data


def entries(data: Plain, table: str) -> Plain:
    return data[table] if isinstance(data.get(table), dict) else {}


def typed_value(typed: str) -> Any:
    """What is typed into a field: a value as the file writes it, or else text, such as `5 kN`."""
    try:
        return read_model_text(f"value = {typed}")["value"]
    except ModelError:
        return typed.strip()


def rewritten(text: str, new: Plain) -> str:
    if text.lstrip().startswith("{"):
        return to_json(new)
    strict = strict_toml(text)
    # tomlkit refuses a bare Stütze or True. A line that is not edited gets them back.
    as_typed = dict(zip(strict.split("\n"), text.split("\n"), strict=True))
    try:
        document = tomlkit.parse(strict)
        _update(document, data_of(text), new, ())
        changed = "\n".join(as_typed.get(line, line) for line in document.as_string().split("\n"))
        if _without_empty(data_of(changed)) == _without_empty(new):
            return changed
    except (TOMLKitError, ModelError):
        pass
    raise ModelError("This change cannot be written without disturbing the file's layout. Make it in the text.")


def line_of(text: str, path: Path) -> int | None:
    """The line, from 1, of an entry; or of the nearest one around it that the text holds."""
    if not path:
        return None
    if text.lstrip().startswith("{"):
        at = 0
        for step in path:
            at = max(at, text.find(f'"{step}"', at))
        return text.count("\n", 0, at) + 1
    try:
        document = tomlkit.parse(strict_toml(text))
    except TOMLKitError:
        return None
    holder: Any = None
    entry: Any = document
    for step in path:
        key: Any = _key(entry, step) if isinstance(entry, dict) else step
        if not isinstance(entry, dict | list) or key not in (entry if isinstance(entry, dict) else range(len(entry))):
            break
        holder, last, entry = entry, key, entry[key]
    if holder is None:
        return None
    while isinstance(entry, AoT) or (isinstance(entry, Table) and entry.is_super_table()):
        entry = entry[0] if isinstance(entry, AoT) else next(iter(entry.values()))
    if isinstance(entry, Table):
        entry.comment(_MARK)
    else:
        holder[last] = _MARK
    before, found, _ = document.as_string().partition(_MARK)
    return before.count("\n") + 1 if found else None


def _without_empty(table: Plain) -> Plain:
    """A table such as `cases` has no heading of its own, and so goes with its last entry."""
    inner = {key: _without_empty(value) if isinstance(value, dict) else value for key, value in table.items()}
    return {key: value for key, value in inner.items() if value != {}}


def _spelt(table: Plain, fields: Collection[str]) -> Plain:
    if all(key in fields for key in table):
        return table
    proper = {fold(field): field for field in fields}
    spelt = {proper.get(fold(key), key): value for key, value in table.items()}
    return spelt if len(spelt) == len(table) else table


def _key(table: Any, wanted: Any) -> Any:
    return wanted if wanted in table else next((key for key in table if fold(key) == fold(str(wanted))), wanted)


def _update(table: Any, old: Plain, new: Plain, path: Path) -> None:
    pairs = zip(old, new, strict=True) if len(old) == len(new) and isinstance(table, Table) else ()
    renamed = {before: after for before, after in pairs if before not in new and after not in old}
    for key, before in old.items():
        if renamed.get(key, key) not in new:
            del table[_key(table, key)]
        elif before != (after := new[renamed.get(key, key)]):
            _change(table, _key(table, key), before, after, (*path, key))
    for key, value in new.items():
        if key not in old and key not in renamed.values():
            table[key] = _item(value, (*path, key), isinstance(table, InlineTable))
    for place, (key, item) in enumerate(table.value.body if renamed else ()):
        if key is not None and key.key in renamed:  # in its place, and with its comment
            table.value.body[place] = (tomlkit.key(renamed[key.key]), item)
            if isinstance(item, Table | AoT):
                item.invalidate_display_name()


def _change(holder: Any, key: Any, old: Any, new: Any, path: Path) -> None:
    item = holder[key]
    if (
        isinstance(old, dict)
        and isinstance(new, dict)
        and (old.keys() == new.keys() or not isinstance(item, InlineTable))
    ):
        _update(item, old, new, path)
    elif isinstance(old, list) and isinstance(new, list) and old and new:
        _update_list(item, old, new, path)
    else:
        holder[key] = _item(new, path, inline=True)


def _update_list(items: Array | AoT, old: list[Any], new: list[Any], path: Path) -> None:
    kept = list(old)
    while len(kept) > len(new):
        gone = next((index for index, value in enumerate(new) if value != kept[index]), len(new))
        del kept[gone], items[gone]
    for index, value in enumerate(new):
        if index >= len(kept):
            items.append(value if isinstance(items, AoT) else tomlkit.value(toml_value(value)))
        elif value != kept[index]:
            _change(items, index, kept[index], value, (*path, index))


def _item(value: Any, path: Path, inline: bool) -> Any:
    """In the layout of `Model.save`: a heading for each table and each case, and a line for each entry and load."""
    if isinstance(value, dict) and not inline and (len(path) == 1 or path[:-1] == ("cases",)):
        table = tomlkit.table(is_super_table=path == ("cases",) and bool(value))
        for key, entry in value.items():
            table[key] = _item(entry, (*path, key), inline=False)
        return table
    if path[-1] == "loads" and isinstance(value, list) and value:
        return tomlkit.value("[\n" + "".join(f"    {toml_value(load)},\n" for load in value) + "]")
    return tomlkit.value(toml_value(value))


def line_in_message(message: str) -> int | None:
    found = re.match(r"line (\d+)", message)
    return int(found[1]) if found else None
