"""Built-in materials: steel grades, concrete classes and timber classes. docs/reference/sections.md has sources."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from femcore.errors import ModelError, UnknownNameError, listing, suggestion
from femcore.model.schema import Material, Units
from femcore.model.units import GRAVITY, unit_size


class _Grade(NamedTuple):
    """Moduli in MPa and the unit weight in kN/m³. `fy` pairs a greatest thickness in mm with its yield strength."""

    E: float
    G: float
    alpha: float
    unit_weight: float
    fy: tuple[tuple[float, float], ...] = ()


_KSI = float(unit_size(Units("kip", "in"), 1, -2) / 10**6)
# EN 1993-1-1, Table 3.1: up to 40 mm, and up to 80 mm.
_STEELS = {
    "S235": (235, 215),
    "S275": (275, 255),
    "S355": (355, 335),
    "S420": (420, 390),
    "S450": (440, 410),
    "S460": (460, 430),
}
_AMERICAN_STEELS = {"A36": 36, "A992": 50}
_CONCRETES = {
    12: 15,
    16: 20,
    20: 25,
    25: 30,
    30: 37,
    35: 45,
    40: 50,
    45: 55,
    50: 60,
    55: 67,
    60: 75,
    70: 85,
    80: 95,
    90: 105,
}
# EN 338 and EN 14080: the mean E along the grain, the mean G, and the mean density in kg/m³.
_TIMBERS = {
    "C14": (7000, 440, 350),
    "C16": (8000, 500, 370),
    "C18": (9000, 560, 380),
    "C20": (9500, 590, 400),
    "C22": (10000, 630, 410),
    "C24": (11000, 690, 420),
    "C27": (11500, 720, 430),
    "C30": (12000, 750, 460),
    "C35": (13000, 810, 470),
    "C40": (14000, 880, 480),
    "GL24h": (11500, 650, 420),
    "GL28h": (12600, 650, 460),
    "GL30h": (13600, 650, 480),
    "GL32h": (14200, 650, 490),
    "GL24c": (11000, 650, 400),
    "GL28c": (12500, 650, 420),
    "GL30c": (13000, 650, 430),
    "GL32c": (13500, 650, 440),
}


def _concrete(fck: int) -> _Grade:
    Ecm = 1000 * round(22 * ((fck + 8) / 10) ** 0.3)  # in whole GPa, as EN 1992-1-1, Table 3.1 prints it
    return _Grade(Ecm, Ecm / 2.4, 1e-5, 25.0)


GRADES = (
    {name: _Grade(210_000, 81_000, 1.2e-5, 78.5, ((40, thin), (80, thick))) for name, (thin, thick) in _STEELS.items()}
    | {
        name: _Grade(29_000 * _KSI, 11_200 * _KSI, 1.17e-5, 77.0, ((200, fy * _KSI),))
        for name, fy in _AMERICAN_STEELS.items()
    }
    | {f"C{fck}/{cube}": _concrete(fck) for fck, cube in _CONCRETES.items()}
    | {name: _Grade(E, G, 5e-6, float(density * GRAVITY / 1000)) for name, (E, G, density) in _TIMBERS.items()}
)
# Toughness, delivery and "hollow" do not change fy. Quenched steel (Q) has other values, and is left out.
_QUALITY = re.compile(r"^(S\d{3})(?:JR|J0|J2|K2|NL?|ML?)?[HW]?(?:\+(?:AR|N|M))?$")
_BY_CAPITALS = {name.upper(): name for name in GRADES}


def grade_name(text: str, place: str, own: Iterable[str]) -> str:
    """The built-in material that the text names. `own` are the model's materials, for the message."""
    plain = "".join(text[:60].upper().split())
    if re.fullmatch(r"C\d\d", plain, re.ASCII) and (fck := int(plain[1:])) in _CONCRETES:
        timber = f", or 'timber {plain}' for the timber" if plain in GRADES else ""
        raise ModelError(f"{place}: '{text}' is ambiguous. Write 'C{fck}/{_CONCRETES[fck]}' for the concrete{timber}.")
    if plain.removeprefix("TIMBER") in _TIMBERS:
        return plain.removeprefix("TIMBER")
    if name := _BY_CAPITALS.get(_QUALITY.sub(r"\1", plain)):
        return name
    own = list(own)
    nearest = suggestion(text, [*own, *GRADES])
    choice = f"one of {listing(own)}" if own else "one of your own from [materials]"
    cure = nearest if nearest.startswith("Did") else f"Use {choice}, or a built-in one such as S235, C30/37 or GL24h."
    raise UnknownNameError(f"{place}: there is no material '{text[:60]}'. {cure}")


@lru_cache(maxsize=1024)
def built_in_material(name: str, units: Units, thickness_mm: float) -> Material:
    """The grade in the model's units. Steel thicker than its standard's table has no yield strength."""
    grade = GRADES[name]
    megapascal = 10**6 / unit_size(units, 1, -2)
    fy = next((fy for greatest, fy in grade.fy if thickness_mm <= greatest * (1 + 1e-9)), None)
    return Material(
        E=float(Fraction(grade.E) * megapascal),
        G=float(Fraction(grade.G) * megapascal),
        alpha=grade.alpha,
        unit_weight=float(Fraction(grade.unit_weight) * 1000 / unit_size(units, 1, -3)),
        fy=None if fy is None else float(Fraction(fy) * megapascal),
    )
