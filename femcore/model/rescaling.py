"""A model's tables in other units, by the dimension that the schema gives each number."""

from collections.abc import Mapping
from functools import cache
from types import UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin, get_type_hints

import msgspec

from femcore.model.schema import LateralRestraint, ModelData, Units
from femcore.model.units import unit_size

_Record = TypeVar("_Record", bound=msgspec.Struct)


def in_units(data: ModelData, units: Units) -> ModelData:
    return msgspec.structs.replace(rescaled(data, data.units, units), units=units)


def rescaled(record: _Record, old: Units, new: Units) -> _Record:
    """A table whose numbers are in the `old` units, with its numbers in the `new` ones."""

    @cache
    def factor(force: int, length: int) -> float:
        return float(unit_size(old, force, length) / unit_size(new, force, length))

    def scaled(value: Any, hint: Any) -> Any:
        if isinstance(value, msgspec.Struct):
            fields = {key: scaled(getattr(value, key), kind) for key, kind in _hints(type(value)).items()}
            for key in _also_per_length(value):
                fields[key] *= factor(0, -1)
            return msgspec.structs.replace(value, **fields)
        for option in get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,):
            base, *marks = get_args(option) if get_origin(option) is Annotated else (option,)
            parts = get_args(base)
            if base is float and isinstance(value, float | int) and marks:
                return value * factor(marks[0].extra["force"], marks[0].extra["length"])
            if get_origin(base) is tuple and isinstance(value, tuple):
                return tuple(map(scaled, value, parts[:1] * len(value) if Ellipsis in parts else parts))
            if get_origin(base) is dict and isinstance(value, Mapping):
                return {key: scaled(item, parts[1]) for key, item in value.items()}
        return value

    return record if old == new else scaled(record, type(record))


def _also_per_length(record: msgspec.Struct) -> list[str]:
    """The springs of a restraint all along a member, which the schema cannot tell from those at a point."""
    if isinstance(record, LateralRestraint) and record.member and record.at is None and record.every is None:
        return [key for key in ("lateral", "twist") if not isinstance(getattr(record, key), str)]
    return []


@cache
def _hints(record: type[msgspec.Struct]) -> dict[str, Any]:
    hints = get_type_hints(record, include_extras=True)
    return {key: hints[key] for key in record.__struct_fields__}
