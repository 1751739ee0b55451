"""The parameters that all templates share, and how their values are read."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from typing import Any

from femcore.errors import ModelError, listing, unknown

ROOFS = ("gable", "flat", "mono-pitch", "saw-tooth", "pratt", "warren", "polonceau", "tied-arch")
MOST_BAYS = 20

Reader = Callable[[Any, str], Any]


def _normalised(value: Any, kind: Any, name: str) -> Any:
    from femcore.model.normalising import normalise
    from femcore.model.schema import Units

    return normalise(value, kind, Units(), name)


def _amount(what: str, unit: str, force: int, length: int, least: float, most: float, zero: bool = False) -> Reader:
    def read(value: Any, name: str) -> float:
        from femcore.model.quantities import Dimension, measure, shown
        from femcore.model.schema import Units

        number = measure(value, Dimension(what, force, length, -1e30, 1e30), Units(), name)
        if not (least <= number <= most or (zero and number == 0)):
            raise ModelError(
                f"{name}: {shown(value)} is outside what the templates cover. Give {least:g} to {most:g}{unit}"
                + (", or write the unit that you mean." if unit else ".")
            )
        return number

    return read


def _length(least: float, most: float, zero: bool = False) -> Reader:
    return _amount("length", " m", 0, 1, least, most, zero)


def _capacity(value: Any, name: str) -> float:
    """Cranes are rated in tonnes and the model counts in kN, so a bare number could be either."""
    load = _amount("force", " kN", 1, 0, 1, 2500, zero=True)(value, name)
    if load and not (hasattr(value, "units") or (isinstance(value, str) and re.search(r"[^\W\deE]", value))):
        raise ModelError(f"{name}: {value} could be tonnes or kN. Write the unit, as in {load:g}t or {load:g}kN.")
    return float(load)


def _count(value: Any, name: str) -> int:
    number = _amount("number", "", 0, 0, 1, MOST_BAYS)(value, name)
    if number != int(number):
        raise ModelError(f"{name}: {number:g} is not a whole number. Give one from 1 to {MOST_BAYS}.")
    return int(number)


def _one_of(*words: str) -> Reader:
    def read(value: Any, name: str) -> str:
        word = {each.lower(): each for each in words}.get(str(value).strip().lower().replace("_", "-"))
        if word is None:
            raise ModelError(f"{name}: '{str(value)[:60]}' is not known here. Use one of {listing(words)}.")
        return word

    return read


def _switch(value: Any, name: str) -> bool:
    return bool(_normalised(value, bool, name))


def _profile(value: Any, name: str) -> str:
    from femcore.model.profiles import find_profile

    return find_profile(str(value), name).name


def _steel(value: Any, name: str) -> str:
    from femcore.model.grades import built_in_material, grade_name
    from femcore.model.schema import Units

    grade = grade_name(str(value), name, {})
    if built_in_material(grade, Units(), 0.0).fy is None:
        raise ModelError(f"{name}: the templates choose steel sections, and {grade} is no steel. Give one like S235.")
    return grade


def _per_bay(read_one: Reader) -> Reader:
    def read(value: Any, name: str) -> tuple[Any, ...]:
        values = []
        for item in value if isinstance(value, list | tuple) else [value]:
            if isinstance(item, str) and "," in item:
                raise ModelError(
                    f"{name}: the comma in '{item[:60]}' could part bays or decimals. Write 18+24 for two bays, or 7.5."
                )
            values += re.split(r"(?<=[^eE])\+", item) if isinstance(item, str) else [item]
        if not 1 <= len(values) <= MOST_BAYS:
            raise ModelError(f"{name}: there are {len(values)} values. Give 1 to {MOST_BAYS}, one for each bay.")
        return tuple(read_one(item, name) for item in values)

    return read


def _option(default: Any, read: Reader, group: str, meaning: str, per_bay: bool = False) -> Any:
    metadata = {"read": _per_bay(read) if per_bay else read, "group": group, "meaning": meaning, "per_bay": per_bay}
    return field(default=default, metadata=metadata)


_ANGLE = _amount("angle in degrees", "°", 0, 0, 1, 45)
_AREA_LOAD = _amount("force per area", " kN/m2", 1, -2, 0, 15)
_CP = _amount("number", "", 0, 0, -3, 3)
_SPEED = _amount("speed", " m/s", 0, 0, 5, 80, zero=True)
_MODULUS = _amount("force per volume", " kN/m3", 1, -3, 2e3, 1e6, zero=True)
_WEIGHT = _amount("force", " kN", 1, 0, 1, 5000)


@dataclass(frozen=True)
class Options:
    """In kN, m and degrees. None leaves the choice to the template."""

    span: tuple[float, ...] = _option((24.0,), _length(4, 80), "shape", "between the columns' axes", True)
    eaves: tuple[float, ...] = _option((7.0,), _length(2.5, 30), "shape", "height of the roof at its low end", True)
    bays: int | None = _option(None, _count, "shape", "how many, if they are all alike")
    roof: tuple[str, ...] = _option(("gable",), _one_of(*ROOFS), "shape", ", ".join(ROOFS), True)
    spacing: float = _option(6.0, _length(1, 20), "shape", "between frames")
    length: float | None = _option(None, _length(1, 1000), "shape", "of the hall (default: 8 times the spacing)")
    frame: float | None = _option(None, _length(0, 1000), "shape", "this frame's distance from a gable wall")
    pitch: float | None = _option(None, _ANGLE, "shape", "of the roof, in degrees")
    depth: float | None = _option(None, _length(0.4, 8), "shape", "of a Pratt or Warren truss at the eaves")
    rise: float | None = _option(None, _length(0.4, 30), "shape", "of a tied arch")
    lantern: tuple[float, ...] = _option((0.0,), _length(1, 20, True), "shape", "its width; 0 for none", True)
    lean_to_left: float = _option(0.0, _length(2, 20, True), "shape", "its width; 0 for none")
    lean_to_right: float = _option(0.0, _length(2, 20, True), "shape", "its width; 0 for none")
    lean_to_height: float | None = _option(None, _length(2, 30), "shape", "where a lean-to meets the hall")

    base: str | None = _option(None, _one_of("pinned", "fixed"), "structure", "the columns' feet: pinned or fixed")
    three_hinged: bool = _option(False, _switch, "structure", "a hinge at each ridge or crown")
    pin_ended: str = _option(
        "none",
        _one_of("none", "inner", "all-but-first", "all"),
        "structure",
        "which columns are hinged at both ends: none, inner, all-but-first, or all, held by a wind girder",
    )
    haunch: float | None = _option(None, _length(0.2, 20, True), "structure", "its length at the eaves; 0 for none")
    foundation: float = _option(0.0, _MODULUS, "structure", "a beam on ground of this modulus, as in 30MN/m3")
    order: str | None = _option(None, _one_of("1", "2", "3"), "structure", "of the theory (default: 2 where it is due)")
    steel: str = _option("S355", _steel, "structure", "the grade")
    column: str | None = _option(None, _profile, "structure", "a profile for the columns, in place of the chosen one")
    rafter: str | None = _option(None, _profile, "structure", "a profile for the rafters, top chords or arches")

    crane: tuple[float, ...] = _option(
        (0.0,), _capacity, "crane", "what it lifts, with the unit: 10t; 0 for none", True
    )
    crane_height: float | None = _option(None, _length(1.5, 30), "crane", "of the brackets")
    crane_weight: float | None = _option(None, _WEIGHT, "crane", "of its bridge")
    crab_weight: float | None = _option(None, _WEIGHT, "crane", "of its crab and hoist")
    wheel_load: float | None = _option(None, _WEIGHT, "crane", "the greatest at rest, in place of the bridge's weight")
    wheelbase: float | None = _option(None, _length(0.5, 15), "crane", "between the two wheels on a rail")
    hook_approach: float | None = _option(None, _length(0, 10), "crane", "the hook's least distance from a rail")
    hoisting_class: str | None = _option(None, _one_of("HC1", "HC2", "HC3", "HC4"), "crane", "HC1 to HC4")
    hoisting_speed: float | None = _option(None, _amount("speed", " m/s", 0, 0, 0.01, 3), "crane", "in m/s")
    runway: str | None = _option(None, _one_of("simple", "continuous"), "crane", "its girders: simple or continuous")
    stepped: bool = _option(False, _switch, "crane", "columns with a heavier shaft below the brackets")

    dead: float = _option(0.4, _AREA_LOAD, "loads", "roofing and purlins, per area of roof")
    cladding: float = _option(0.15, _AREA_LOAD, "loads", "per area of wall")
    imposed: float = _option(0.4, _AREA_LOAD, "loads", "on the roof, for its upkeep")
    ground_snow: float | None = _option(None, _AREA_LOAD, "loads", "the site's snow on the ground, sk")
    snow: float | None = _option(None, _AREA_LOAD, "loads", "or that on the roof, per area of plan (default: 0.75)")
    wind_speed: float | None = _option(None, _SPEED, "loads", "the site's basic wind speed vb, in m/s")
    terrain: str | None = _option(None, _one_of("0", "I", "II", "III", "IV"), "loads", "its category: 0, I to IV")
    wind: float | None = _option(None, _AREA_LOAD, "loads", "or the peak velocity pressure (default: 0.65)")
    cp_windward: float | None = _option(None, _CP, "loads", "in place of the standard's: of walls that face the wind")
    cp_leeward: float | None = _option(None, _CP, "loads", "of walls that face away; suction is negative")
    cp_roof_windward: float | None = _option(None, _CP, "loads", "of slopes that face the wind, and of flat roofs")
    cp_roof_leeward: float | None = _option(None, _CP, "loads", "of slopes that face away")
    cp_inside: float | None = _option(None, _CP, "loads", "of the pressure inside (default: both +0.2 and -0.3)")


PARAMETERS = {parameter.name: parameter for parameter in fields(Options)}


def read_options(given: Mapping[str, Any]) -> Options:
    values = {}
    for name, value in given.items():
        if name not in PARAMETERS:
            raise unknown("template", "parameter", name, PARAMETERS)
        if value is not None:
            plain = value.tolist() if hasattr(value, "tolist") and not hasattr(value, "units") else value
            values[name] = PARAMETERS[name].metadata["read"](plain, name)
    return Options(**values)
