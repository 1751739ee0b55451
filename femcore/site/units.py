"""The site's table in kN and m, in which the clauses are written."""

from typing import Any

import msgspec
from msgspec import inspect as types

from femcore.model.schema import Units
from femcore.model.site import Site
from femcore.model.units import metres, newtons


def in_kilonewtons_and_metres(site: Site, units: Units) -> Site:
    force, length = newtons(units) / 1000, metres(units)
    return site if force == length == 1 else _scaled(site, types.type_info(Site), force, length)


def _scaled(value: Any, kind: types.Type, force: float, length: float) -> Any:
    match kind:
        case types.Metadata(extra=dict(extra)) if isinstance(value, float):
            return value * force ** extra["force"] * length ** extra["length"]
        case types.UnionType() if value is not None:
            return _scaled(value, kind.types[0], force, length)
        case types.StructType():
            fields = {
                field.name: _scaled(getattr(value, field.name), field.type, force, length) for field in kind.fields
            }
            return msgspec.structs.replace(value, **fields)
        case types.DictType():
            return {name: _scaled(entry, kind.value_type, force, length) for name, entry in value.items()}
    return value
