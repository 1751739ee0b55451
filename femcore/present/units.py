"""The unit of each kind of result."""

from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from femcore.model.schema import Units
from femcore.model.units import METRES, NEWTONS, metres, newtons

KINDS = {
    **dict.fromkeys(("N", "V", "fx", "fy"), "force"),
    **dict.fromkeys(("M", "mz"), "moment"),
    **dict.fromkeys(("ux", "uy", "deflection"), "displacement"),
    **dict.fromkeys(("stress", "stress_top", "stress_bottom"), "stress"),
    "rz": "rotation",
    "pressure": "line load",
    "x": "length",
}


class Unit(NamedTuple):
    """A value in the model's units times `factor` is one in this unit."""

    symbol: str
    factor: float = 1.0


def own_unit(units: Units, quantity: str) -> Unit:
    """The model's own, in which files and the Python results come."""
    force, length = units.force, units.length
    symbols = {
        "force": force,
        "moment": f"{force}·{length}",
        "displacement": length,
        "length": length,
        "stress": f"{force}/{length}²",
        "rotation": "rad",
        "line load": f"{force}/{length}",
    }
    return Unit(symbols[KINDS[quantity]])


def handy_unit(units: Units, quantity: str) -> Unit:
    """For tables and pictures: the model's own, but millimetres, milliradians and megapascals (or in and ksi)."""
    imperial, kind = units.length in ("in", "ft"), KINDS[quantity]
    if kind == "displacement":
        symbol = "in" if imperial else "mm"
        return Unit(symbol, metres(units) / float(METRES[symbol]))
    if kind == "stress":
        symbol, pascals = ("ksi", float(NEWTONS["kip"] / METRES["in"] ** 2)) if imperial else ("MPa", 1e6)
        return Unit(symbol, newtons(units) / metres(units) ** 2 / pascals)
    return Unit("mrad", 1e3) if kind == "rotation" else own_unit(units, quantity)


@cache
def handy_units(units: Units) -> Mapping[str, Unit]:
    return {quantity: handy_unit(units, quantity) for quantity in KINDS}
