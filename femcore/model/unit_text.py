"""Units as engineers write them: "kNm", "cm4", "kg/cm²", "kip-ft".

The text is split into words and small powers here, and pint is only ever asked about one word. By itself it would
evaluate "9**9**9", take "kNm" for a yarn count and reject "cm4".
"""

import re
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any, NamedTuple

from femcore.model.units import GRAVITY, METRES, NEWTONS, WEIGHTS, symbol_of


class UnitError(ValueError):
    """Text that cannot be read; the message gives the cause and the cure."""


class Unit(NamedTuple):
    """A size in newtons, metres, seconds, kelvins and radians, and the power of each.

    `weights` counts the forces that were written as masses (kg, t).
    """

    size: Fraction
    force: int = 0
    length: int = 0
    time: int = 0
    temperature: int = 0
    angle: int = 0
    weights: int = 0

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        powers = (mine + power * theirs for mine, theirs in zip(self[1:], other[1:], strict=True))
        return Unit(self.size * other.size**power, *powers)


ONE = Unit(Fraction(1))

_TERM = re.compile(
    r"""(?P<word>(?:[^\W\d]|°)+|[%‰'"]|′′?)
        (?:\ *(?:\^|\*\*)\ *(?P<power>[+-]?[1-46])|(?P<bare>-[1-4]|[2-46]))?(?![\d^]|\*\*)
        (?:\ *[*·⋅×.-]\ *(?!$)|\ *)""",
    re.VERBOSE,
)
_SHORTHANDS = {"plf": "lbf/ft", "klf": "kip/ft", "psf": "lbf/ft2", "ksf": "kip/ft2"}
_SHORTHANDS |= {"pcf": "lbf/ft3", "kcf": "kip/ft3", "pci": "lbf/in3", "kci": "kip/in3"}
_SPELLINGS = {
    "Pa": "pa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "psi": "psi",
    "ksi": "ksi",
    "kelvin": "k °k c °c degc celsius degree_celsius",  # a temperature in a model is always a difference
    "delta_degF": "f °f degf fahrenheit degree_fahrenheit",
    "degree": "° deg degree degrees",
    "radian": "rad",
    "percent": "%",
    "permille": "‰",
}
_PINT_NAMES = {spelling: name for name, spellings in _SPELLINGS.items() for spelling in spellings.split()}
_AMBIGUOUS = {
    "mN": "Write MN for meganewtons.",
    "mn": "Write MN for meganewtons.",
    "mPa": "Write MPa for megapascals.",
    "ton": "Write t for 1000 kg, or use kip.",
    "tons": "Write t for 1000 kg, or use kip.",
    "ton_force": "Write t for 1000 kg, or use kip.",
    "mil": "Write mm or in.",
    "mils": "Write mm or in.",
    "grad": "Write deg for degrees, or K for a temperature.",
}


@lru_cache(maxsize=512)
def read_unit(text: str) -> Unit:
    """Everything after a stroke divides, so "kN/m/mm" and "kN/(m·mm)" are the same."""
    above, *below = (part.strip().removesuffix(".") for part in text.split("/"))
    unit = ONE if below and above in ("", "1") else _product(above)
    for part in below:
        unit = unit.times(_product(part), -1)
    return unit


def _product(text: str) -> Unit:
    if text.startswith("(") and text.endswith(")"):
        text = text[1:-1].strip()
    unit, position = ONE, 0
    while term := _TERM.match(text, position):
        *leading, last = _factors(term["word"])
        for factor in leading:
            unit = unit.times(factor)
        unit = unit.times(last, int(term["power"] or term["bare"] or 1))  # kNm2 is kN·m²
        position = term.end()
    if position == 0 or position < len(text):
        raise UnitError('is not one number and its unit. Write it like "12.5 kN/m2"; arithmetic is not read.')
    return unit


def _factors(word: str) -> list[Unit]:
    """The units in a word: one, or a force and a length run together."""
    if cure := _AMBIGUOUS.get(word) or (word.lower() not in ("mn", "mpa") and _AMBIGUOUS.get(word.lower())):
        raise UnitError(f"is ambiguous in its unit '{word}'. {cure}")
    if symbol := symbol_of(word):
        return [_plain(symbol)]
    if word.lower() in _SHORTHANDS:
        return [read_unit(_SHORTHANDS[word.lower()])]
    if word.lower() in _PINT_NAMES:
        return [_from_pint(_PINT_NAMES[word.lower()])]
    for cut in range(len(word) - 1, 0, -1):
        first, second = symbol_of(word[:cut]), symbol_of(word[cut:])
        if first and second and (first in NEWTONS) != (second in NEWTONS):
            return [_plain(first), _plain(second)]
    return [_from_pint(word)]


def _plain(symbol: str) -> Unit:
    if symbol in METRES:
        return Unit(METRES[symbol], length=1)
    return Unit(NEWTONS[symbol], force=1, weights=int(symbol in WEIGHTS))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _from_pint(word: str) -> Unit:
    import pint

    unknown = UnitError(f"has the unknown unit '{word}'. Use units such as kN, m, MPa, cm4, kip or ft.")
    try:
        factor, root = _registry().get_root_units(_registry().get_name(word))
    except (pint.PintError, KeyError, ValueError, AttributeError):
        raise unknown from None
    powers: dict[str, Any] = dict(pint.util.to_units_container(root))
    mass, length, time, temperature, angle = (
        powers.pop(name, 0) for name in ("gram", "meter", "second", "kelvin", "radian")
    )
    is_a_bare_constant = root.dimensionless and not angle and word not in ("percent", "permille", "ppm")
    if powers or is_a_bare_constant or not factor > 0 or any(power % 1 for power in (mass, length, time)):
        raise unknown
    size = Fraction(f"{factor:.15g}") / Fraction(1000) ** int(mass)
    if (mass, length, time) == (1, 0, 0):
        return Unit(size * GRAVITY, force=1, weights=1)
    return Unit(size, int(mass), int(length - mass), int(time + 2 * mass), int(temperature), int(angle))
