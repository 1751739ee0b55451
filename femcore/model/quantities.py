"""A number with its unit, as text, converted to the model's units."""

import math
import re
import unicodedata
from fractions import Fraction
from typing import Any, NamedTuple, get_args

from femcore.errors import ModelError
from femcore.model.limits import MAX_QUANTITY_CHARACTERS
from femcore.model.schema import Units
from femcore.model.unit_text import ONE, Unit, UnitError, read_unit
from femcore.model.units import GRAVITY, unit_size


class Dimension(NamedTuple):
    """What a number type of `dimensions` stands for, and its range."""

    name: str
    force: int
    length: int
    lowest: float
    highest: float


_DASHES = str.maketrans(dict.fromkeys("−–—‐‑", "-") | {"’": "'", "º": "°", "\t": " "})
_SUPERSCRIPTS = re.compile("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_NUMBER = re.compile(
    r"""(?P<sign>[+-]?)\ *
        (?P<digits>\d{1,3}(?:[ ']\d{3})+(?!\d)(?:[.,]\d+)?|\d+(?:[.,]\d+)+|\d+\.?|[.,]\d+)
        (?:(?:[eE]|\ *[x×*·⋅]\ *10(?:\^|\*\*))(?P<exponent>[+-]?\d+)|\ */\ *(?P<divisor>[1-9]\d*))?
        \ *(?P<unit>.*)""",
    re.VERBOSE | re.ASCII | re.DOTALL,
)
_KIP = re.compile(r"^k(?=$|[-/*·⋅. ])")
_SLOPES = {"%": 100, "percent": 100, "‰": 1000}
_EXAMPLE_UNITS = {
    "number": "%",
    "angle in degrees": "deg",
    "angle in radians": "rad",
    "temperature change": "K",
    "thermal expansion": "1/K",
    "mass": "t or kg",
    "speed": "m/s",
    "stress": "MPa",
    "moment": "kNm",
    "moment per radian": "kNm/rad",
    "moment per length": "kNm/m",
    "area": "cm2",
    "section modulus": "cm3",
    "second moment of area": "cm4",
    "warping constant": "cm6",
    "length": "m",
    "force": "kN",
    "force per length": "kN/m",
    "force per area": "kN/m2",
    "force per volume": "kN/m3",
}


def quantity(value: Any, kind: Any, units: Units, place: str) -> float:
    """`value`, a number or text such as "−7,5 kN/m", in the model's units. `kind` is a type of `dimensions`."""
    meta = get_args(kind)[1]
    return measure(value, Dimension(**meta.extra, lowest=meta.ge, highest=meta.le), units, place)


def measure(value: Any, dimension: Dimension, units: Units, place: str) -> float:
    """As `quantity`, for a dimension already looked up."""
    if hasattr(value, "magnitude") and hasattr(value, "units"):  # a pint quantity, of any registry
        value = f"{_as_float(value.magnitude, place):.17e} {value.units:D}".removesuffix("dimensionless")
    try:
        number = _from_text(value, dimension, units) if isinstance(value, str) else _as_float(value, place)
    except UnitError as error:
        raise ModelError(f"{place}: {shown(value)} {error}") from None
    if not dimension.lowest <= number <= dimension.highest:
        raise ModelError(f"{place}: {shown(value)} {_range_fault(number, dimension)}")
    return number


def is_per_volume(value: Any) -> bool:
    """Whether a value, or one in a list, is written with a unit of force per volume."""
    if isinstance(value, list | tuple):
        return any(is_per_volume(item) for item in value[:2] if not isinstance(item, list | tuple))
    try:
        measure(value, Dimension("", 1, -3, -math.inf, math.inf), Units(), "")
    except ModelError:
        return False
    try:
        measure(value, Dimension("", 1, -2, -math.inf, math.inf), Units(), "")
    except ModelError:
        return True
    return False


def shown(value: Any) -> str:
    """A user's value for a message, cut short."""
    if isinstance(value, str):
        return repr(f"{value[:60]}…" if len(value) > 60 else str(value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return "a huge number" if isinstance(value, int) and abs(value) > 10**40 else str(value)
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "a table"
    return "an empty value" if value is None else f"a value of type {type(value).__name__}"


def _as_float(value: Any, place: str) -> float:
    try:
        if not isinstance(value, bool | bytes | complex):
            return float(value)
    except OverflowError:
        return math.inf
    except (TypeError, ValueError):
        pass
    raise ModelError(f"{place}: {shown(value)} is not a number. Give a number, or text with its unit.")


def _range_fault(number: float, dimension: Dimension) -> str:
    if math.isnan(number):
        return "is not a number. Give a finite value."
    if abs(number) > dimension.highest:
        return f"is too large. Give a finite value of at most {dimension.highest:g}."
    if number > 0:
        return f"is too small. Give a value above {dimension.lowest:g}."
    return f"is not possible here. Give a value {'above zero' if dimension.lowest else 'of zero or more'}."


def _from_text(text: str, dimension: Dimension, units: Units) -> float:
    if len(text) > MAX_QUANTITY_CHARACTERS:
        raise UnitError(f"is longer than {MAX_QUANTITY_CHARACTERS} characters. Give one number and its unit.")
    parts = _NUMBER.fullmatch(_plain_text(text))
    if parts is None:
        raise UnitError('is not a number. Give a number, or text such as "12.5 kN".')
    number = float(f"{parts['sign']}{_decimal(parts['digits'])}e{parts['exponent'] or 0}")
    if not abs(number) < 1e100:
        return number
    exact = Fraction(repr(number)) / int(parts["divisor"] or 1)
    if parts["unit"] in _SLOPES and dimension.name == "angle in degrees":
        return math.degrees(math.atan(exact / _SLOPES[parts["unit"]]))
    if parts["unit"]:
        exact *= _conversion(_unit(parts["unit"], of_force=dimension.force != 0), dimension, units)
    return float(exact) if abs(exact) < 1e100 else math.inf


def _unit(text: str, of_force: bool) -> Unit:
    """Where a force is wanted, k is the kip and not the kelvin."""
    unit = read_unit(_KIP.sub("kip", text) if of_force else text)
    if unit.weights == 1 and unit.time == -2:  # a mass times an acceleration, where the mass was read as its weight
        return unit.times(Unit(GRAVITY, length=1, time=-2), -1)._replace(weights=0)
    return unit


def _plain_text(text: str) -> str:
    """Typeset text as it would be typed. Superscripts get their caret first, or 10² would become 102."""
    if any(unicodedata.category(character) == "No" for character in _SUPERSCRIPTS.sub("", text)):
        raise UnitError("holds a sign such as ½. Write the number with a decimal point.")
    marked = _SUPERSCRIPTS.sub(lambda power: "^" + power[0], text.translate(_DASHES))
    return unicodedata.normalize("NFKC", marked).translate(_DASHES).strip()


def _decimal(digits: str) -> str:
    """Digits with a decimal point and no grouping. A lone point is always the decimal point, as in TOML and JSON."""
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise UnitError(
            "is ambiguous: its comma may mark thousands or decimals. "
            f"Write {digits.replace(',', '')} or {digits.replace(',', '.')}."
        )
    digits = digits.replace(" ", "").replace("'", "")
    if digits.count(",") + digits.count(".") <= 1:
        return digits.replace(",", ".")
    for group, point in (",.", ".,"):
        if re.fullmatch(rf"[1-9]\d{{0,2}}([{group}]\d{{3}})+([{point}]\d+)?", digits):
            return digits.replace(group, "").replace(point, ".")
    raise UnitError("has points or commas out of place. Write the number like 1234.5.")


def _conversion(unit: Unit, dimension: Dimension, units: Units) -> Fraction:
    """The factor from `unit` to the model's unit of that dimension."""
    wanted = Unit(unit_size(units, dimension.force, dimension.length), dimension.force, dimension.length)
    match dimension.name:
        case "parameter":
            if unit.angle or unit.time or unit.weights:
                raise UnitError(
                    "could be read in two ways. Give an angle or a mass as a bare number, and a force in a unit "
                    "such as kN or tf."
                )
            wanted = unit._replace(size=unit_size(units, unit.force, unit.length))
        case "mass":
            wanted = wanted._replace(time=2)
            if unit.weights == 1 and unit.time == 0:
                unit = unit.times(Unit(GRAVITY, length=1, time=-2), -1)
        case "speed":
            wanted = read_unit("m/s")
        case "angle in degrees":
            wanted = read_unit("deg")
        case "angle in radians" if unit.angle:
            wanted = ONE._replace(angle=1)
        case "moment per radian" if unit.angle:
            wanted = wanted._replace(angle=-1)
        case "temperature change":
            wanted = ONE._replace(temperature=1)
        case "thermal expansion":
            wanted = ONE._replace(temperature=-1)
    if unit[1:-1] != wanted[1:-1]:
        example = _EXAMPLE_UNITS.get(dimension.name, "kN/m2")
        raise UnitError(f"has a unit of the wrong kind. Give the {dimension.name} in a unit such as {example}.")
    return unit.size / wanted.size
