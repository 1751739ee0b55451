"""Values that are possible, but far more likely a slip of units."""

import math
from collections.abc import Iterator

from femcore.model.schema import Material, ModelData, Section, Units
from femcore.model.sections import resolve_section
from femcore.model.units import metres, newtons

_STRESS_UNITS = {"MPa": 1e6, "GPa": 1e9, "Pa": 1.0, "kN/m2": 1e3, "kN/cm2": 1e7, "kg/cm2": 98066.5, "ksi": 6.894757e6}
_USUAL_MODULI = (210e9, 70e9, 33e9, 11e9)  # steel, aluminium, concrete, timber
# The key, its power of length, its believable range in metres, and an example of the cure.
_SECTION_RANGES = (
    ("A", 2, 1e-6, 10.0, "53.8 cm2"),
    ("I", 4, 1e-14, 50.0, "8356 cm4"),
    ("W", 3, 1e-10, 20.0, "557 cm3"),
    ("h", 1, 2e-3, 10.0, "300 mm"),
    ("b", 1, 2e-3, 30.0, "150 mm"),
    ("diameter", 1, 1e-3, 10.0, "24 mm"),
)
# The key, the power of length by which it exceeds an area, and an example of the cure.
_LATERAL_CONSTANTS = (("Iz", 2, "604 cm4"), ("It", 2, "20.1 cm4"), ("Iw", 4, "126000 cm6"))
_MOST_RADIUS = 2.0  # metres


def likely_slips(data: ModelData) -> list[str]:
    """One sentence for each likely slip in the materials and sections."""
    found: list[str] = []
    metre = metres(data.units)
    pascal = newtons(data.units) / metre**2
    abstract = set()  # with E = 1 or the like, the other numbers are not meant to be real either
    for name, material in data.materials.items():
        if 1e9 <= material.E * pascal <= 1.2e12:
            found.extend(_material_slips(f"materials.{name}", material, data, pascal / metre))
        else:
            abstract.add(name)
            found.extend(_modulus_slips(f"materials.{name}.E", material.E, data.units, pascal))
    for name, section in data.sections.items():
        if section.material not in abstract:
            found.extend(_section_slips(name, section, data.units, metre))
            found.extend(_lateral_slips(name, data, metre))
    return found


def _modulus_slips(place: str, E: float, units: Units, pascal: float) -> Iterator[str]:
    if not 5 <= E <= 2.5e11:
        return
    distance, unit = min(
        (abs(math.log(E * size / usual)), unit) for unit, size in _STRESS_UNITS.items() for usual in _USUAL_MODULI
    )
    if distance < 0.25:
        yield (
            f"{place}: {E:g} {units.force}/{units.length}² is {E * pascal / 1e9:.3g} GPa, unlike any building "
            f'material. If {unit} is meant, write "{E:g} {unit}".'
        )


def _material_slips(place: str, material: Material, data: ModelData, weight_unit: float) -> Iterator[str]:
    E, G, fy, weight = material.E, material.G, material.fy, material.unit_weight
    if G and data.analysis.shear and not E / 200 <= G <= E:
        yield f'{place}.G: {G:g} is {G / E:.3g} times E. If its unit differs, write it out, as in "81 GPa".'
    if fy and not 1e-4 * E <= fy <= 0.05 * E:
        yield f'{place}.fy: {fy:g} is {fy / E:.3g} times E. If its unit differs, write it out, as in "235 MPa".'
    if weight and not 500 <= weight * weight_unit <= 250e3:
        yield (
            f"{place}.unit_weight: {weight:g} is {weight * weight_unit / 1e3:.3g} kN/m³, unlike any building "
            'material. Write its unit, as in "78.5 kN/m3" or "7850 kg/m3".'
        )
    if material.alpha and abs(material.alpha) > 1e-3:
        yield f"{place}.alpha: {material.alpha:g} per kelvin is far beyond any solid. Steel has 1.2e-5."


def _section_slips(name: str, section: Section, units: Units, metre: float) -> Iterator[str]:
    for key, power, least, most, example in _SECTION_RANGES:
        value = getattr(section, key)
        if value is not None and not least <= value * metre**power <= most:
            unit = units.length + ("", "²", "³", "⁴")[power - 1]
            size = "large" if value * metre**power > most else "small"
            yield (
                f"sections.{name}.{key}: {value:g} {unit} is very {size} for a section. "
                f'If another unit is meant, write it out, as in "{example}".'
            )


def _lateral_slips(name: str, data: ModelData, metre: float) -> Iterator[str]:
    """Each is judged by how far from the axis the section's area would have to lie."""
    for key, power, example in _LATERAL_CONSTANTS:
        value = getattr(data.sections[name], key)
        if value and value > resolve_section(data, name).A * (_MOST_RADIUS / metre) ** power:
            yield (
                f"sections.{name}.{key}: {value:g} is very large for this section's area. "
                f'If another unit is meant, write it out, as in "{example}".'
            )
