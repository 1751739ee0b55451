"""A model's tables in other units, by the dimension that the schema gives each number."""

from collections.abc import Mapping
from functools import cache
from types import UnionType
from typing import Annotated, Any, Union, get_args, get_origin, get_type_hints

import msgspec

from femcore.model.schema import ModelData, Units
from femcore.model.units import unit_size


def in_units(data: ModelData, units: Units) -> ModelData:
    def scaled(value: Any, hint: Any) -> Any:
        if isinstance(value, msgspec.Struct):
            fields = {key: scaled(getattr(value, key), kind) for key, kind in _hints(type(value)).items()}
            return msgspec.structs.replace(value, **fields)
        for option in get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,):
            base, *marks = get_args(option) if get_origin(option) is Annotated else (option,)
            parts = get_args(base)
            if base is float and isinstance(value, float | int) and marks:
                powers = marks[0].extra["force"], marks[0].extra["length"]
                return value * float(unit_size(data.units, *powers) / unit_size(units, *powers))
            if get_origin(base) is tuple and isinstance(value, tuple):
                return tuple(map(scaled, value, parts[:1] * len(value) if Ellipsis in parts else parts))
            if get_origin(base) is dict and isinstance(value, Mapping):
                return {key: scaled(item, parts[1]) for key, item in value.items()}
        return value

    return data if data.units == units else msgspec.structs.replace(scaled(data, ModelData), units=units)


@cache
def _hints(record: type[msgspec.Struct]) -> dict[str, Any]:
    hints = get_type_hints(record, include_extras=True)
    return {key: hints[key] for key in record.__struct_fields__}
