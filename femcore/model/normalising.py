"""The patient reader: one walk over the data, guided by the schema's types, that takes what people type
(units, any letter case, numbers as names) and says exactly where and why anything else is wrong."""

import datetime
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

import msgspec
import numpy as np
from msgspec import inspect as types

from femcore.errors import ModelError, listing, suggestion
from femcore.model.converting import convert_clean
from femcore.model.expressions import is_expression
from femcore.model.parameters import Computed, Scope, separate
from femcore.model.quantities import Dimension, is_per_volume, measure, shown
from femcore.model.schema import Foundation, Member, Units

_TRUTHS = {"true": True, "yes": True, "false": False, "no": False}
_LISTS = (types.TupleType, types.VarTupleType)
_TABLES = (types.StructType, types.DictType)


def normalise(value: Any, kind: Any, units: Units, place: str) -> Any:
    """`value` as an instance of `kind`, a type of the schema. `place` is its dotted key, for messages."""
    scope = Scope(units)
    entry = normalise_within(value, kind, scope, place)
    return separate(entry, (), {}) if scope.has_computed else entry


def normalise_within(value: Any, kind: Any, scope: Scope, place: str) -> Any:
    """As `normalise`, but each expression may use the scope's parameters, and is left as a `Computed`."""
    return _read(value, _description(kind), scope, place)


def fold(word: str) -> str:
    """A key or keyword without its letter case and its ways of parting words."""
    return "".join(unicodedata.normalize("NFKC", word).casefold().replace("_", " ").replace("-", " ").split())


def name_from(value: Any, place: str) -> str:
    """A name: text as it is, or a whole number as its digits."""
    if isinstance(value, str):
        if not value.isascii() and any("\ud800" <= character <= "\udfff" for character in value):
            raise ModelError(f"{place}: {shown(value)} holds half a character. Write the character itself.")
        return str(value)
    if (number := _whole_number(value)) is None:
        raise ModelError(f"{place}: {shown(value)} is not a name. Give text in quotes, or a whole number.")
    return str(number)


@cache
def _description(kind: Any) -> types.Type:
    return types.type_info(kind)


def _read(value: Any, kind: types.Type, scope: Scope, place: str) -> Any:
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    elif isinstance(value, msgspec.Struct):  # an entry taken from another model
        value = msgspec.to_builtins(value)
    elif isinstance(value, str) and "=" in value and is_expression(value) and _is_numeric(kind):
        return _computed(value.strip(), kind, scope, place)
    match kind:
        case types.Metadata(type=types.FloatType(ge=float(lowest), le=float(highest)), extra=dict(extra)):
            return measure(value, Dimension(**extra, lowest=lowest, highest=highest), scope.units, place)
        case types.StrType() if isinstance(value, datetime.date):  # TOML reads a bare date as one
            return value.isoformat()
        case types.StrType():
            return name_from(value, place)
        case types.UnionType():
            return _read(value, _alternative(value, kind.types, place), scope, place)
        case types.StructType() if isinstance(value, Mapping):
            return _read_record(value, kind, scope, place)
        case types.DictType() if isinstance(value, Mapping):
            return _read_named(value, kind, scope, place)
        case types.VarTupleType() if _is_list(value) and kind.max_length in (None, len(value)):
            return tuple(_read(item, kind.item_type, scope, f"{place}[{i}]") for i, item in enumerate(value))
        case types.TupleType() if _is_list(value) and len(value) == len(kind.item_types):
            return tuple(_read(value[i], item, scope, f"{place}[{i}]") for i, item in enumerate(kind.item_types))
        case types.LiteralType():
            return _keyword(value, kind.values, place)
        case types.BoolType() if isinstance(value, bool):
            return value
        case types.BoolType() if isinstance(value, str) and fold(value) in _TRUTHS:
            return _TRUTHS[fold(value)]
        case types.IntType(ge=int(lowest), le=int(highest)):
            if (number := _whole_number(value)) is not None and lowest <= number <= highest:
                return number
        case types.NoneType():
            return None
    raise _mismatch(value, [kind], place)


def _is_numeric(kind: types.Type) -> bool:
    if isinstance(kind, types.LiteralType):
        return isinstance(kind.values[0], int)
    return isinstance(kind, types.Metadata | types.IntType)


def _computed(text: str, kind: types.Type, scope: Scope, place: str) -> Computed:
    number = scope.compute(text, place)
    return Computed(_read(number, kind, scope, f"{place} ({shown(text)})"), text)


def _read_record(table: Mapping[Any, Any], kind: types.StructType, scope: Scope, place: str) -> Any:
    fields = {fold(field.encode_name): field for field in kind.fields}
    values: dict[str, Any] = {}
    for key, value in table.items():
        folded = fold(key if isinstance(key, str) else shown(key))
        if kind.cls is Member and folded == "foundation" and is_per_volume(value):
            value = {"modulus": value}
        elif kind.cls is Foundation and folded == "k" and is_per_volume(value):
            folded = "modulus"
        if folded == kind.tag_field:
            if fold(str(value)) != kind.tag:
                raise ModelError(f"{place}: the key '{kind.tag_field}' is given twice. Keep one.")
            continue
        if (field := fields.get(folded)) is None:
            word = key[:60] if isinstance(key, str) else shown(key)
            known = [field.encode_name for field in kind.fields]
            raise ModelError(f"{_dotted(place, word)}: unknown key '{word}'. {suggestion(word, known)}")
        if field.name in values:
            raise ModelError(f"{_dotted(place, key)}: the key '{field.encode_name}' is given twice. Keep one.")
        values[field.name] = _read(value, field.type, scope, _dotted(place, field.encode_name))
    for field in kind.fields:
        if field.required and field.name not in values:
            wanted = _in_words([field.type])
            raise ModelError(f"{place or 'model'}: the key '{field.encode_name}' is missing. Add it, as {wanted}.")
    return kind.cls(**values)


def _read_named(table: Mapping[Any, Any], layout: types.DictType, scope: Scope, place: str) -> dict[str, Any]:
    kind = layout.value_type
    entries: dict[str, Any] = {}
    for key, value in table.items():
        name = _read(key, layout.key_type, scope, place)
        if name in entries:
            raise ModelError(f"{place}.{name}: the name is given twice, in two spellings. Keep one.")
        # In a large model with a few units, most entries are clean.
        clean = convert_clean(value, kind.cls) if isinstance(kind, types.StructType) else None
        entries[name] = clean or _read(value, kind, scope, f"{place}.{name}")
    return entries


def _alternative(value: Any, options: Sequence[types.Type], place: str) -> types.Type:
    """The member of a union that the value is meant as."""
    fitting: list[types.Type]
    if value is None:
        fitting = [option for option in options if isinstance(option, types.NoneType)]
    elif isinstance(value, Mapping):
        fitting = [option for option in options if isinstance(option, _TABLES)]
        if len(fitting) > 1:
            return _tagged(value, fitting, place)
    elif _is_list(value):
        fitting = [option for option in options if isinstance(option, _LISTS)]
    else:
        fitting = [option for option in options if not isinstance(option, (*_LISTS, *_TABLES, types.NoneType))]
        if len(fitting) > 1:  # a number or a keyword
            is_word = isinstance(value, str) and value.strip()[:1].isalpha()
            fitting = [option for option in fitting if isinstance(option, types.LiteralType) == is_word]
    if not fitting or isinstance(value, set | frozenset | bool):
        raise _mismatch(value, options, place)
    return fitting[0]


def _tagged(table: Mapping[Any, Any], options: Sequence[Any], place: str) -> types.Type:
    by_tag = {option.tag: option for option in options}
    for key, value in table.items():
        if isinstance(key, str) and fold(key) == "type":
            return by_tag[_keyword(value, tuple(by_tag), f"{place}.type")]
    raise ModelError(f"{place}: the key 'type' is missing. Add it, as one of {listing(by_tag, 16)}.")


def _keyword(value: Any, allowed: Sequence[Any], place: str) -> Any:
    for keyword in allowed:
        if isinstance(keyword, int):
            if keyword == _whole_number(value):
                return keyword
        elif isinstance(value, str | float) and fold(f"{value:.2f}" if isinstance(value, float) else value) == fold(
            keyword
        ):
            return keyword
    choice = f"Use {_in_words([types.LiteralType(tuple(allowed))])}."
    nearest = suggestion(value, map(str, allowed)) if isinstance(value, str) else ""
    hint = f"{nearest} " if nearest.startswith("Did") else ""
    raise ModelError(f"{place}: {shown(value)} is not known here. {hint}{choice}")


def _whole_number(value: Any) -> int | None:
    if isinstance(value, str):
        return int(value) if len(value) < 19 and value.strip().isdecimal() else None
    if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
        return None
    return int(value) if -(10**18) < value < 10**18 and value == int(value) else None


def _is_list(value: Any) -> bool:
    return isinstance(value, Sequence) and not isinstance(value, str | bytes | bytearray)


def _dotted(place: str, key: str) -> str:
    return f"{place}.{key}" if place else key


def _mismatch(value: Any, options: Iterable[types.Type], place: str) -> ModelError:
    return ModelError(f"{place or 'model'}: {shown(value)} does not fit here. Give {_in_words(options)}.")


def _in_words(options: Iterable[types.Type]) -> str:
    words: list[str] = []
    for option in options:
        match option:
            case types.UnionType():
                words.append(_in_words(option.types))
            case types.LiteralType():
                words.extend(map(repr, option.values))
            case types.Metadata(extra=dict(extra)):
                words.append("a number" if extra["name"] == "number" else f"a number ({extra['name']})")
            case types.IntType():
                words.append(f"a whole number from {option.ge} to {option.le}")
            case types.TupleType():
                words.append(f"a list of {len(option.item_types)}, each {_in_words(option.item_types[:1])}")
            case types.VarTupleType(max_length=2):
                words.append("a list of 2")
            case types.VarTupleType():
                words.append("a list")
            case types.StructType() | types.DictType():
                words.append("a table")
            case types.StrType():
                words.append("a name")
            case types.BoolType():
                words.append("true or false")
    return " or ".join(dict.fromkeys(words))
