"""A section with its material, resolved to numbers in the model's units."""

from collections.abc import Mapping
from functools import cache, lru_cache
from typing import NamedTuple

from femcore.errors import ModelError, listing, unknown
from femcore.model.grades import built_in_material, grade_name
from femcore.model.outlines import sloped_profile, weakest_angle
from femcore.model.profiles import Profile, find_profile
from femcore.model.schema import Material, ModelData, Section
from femcore.model.shapes import Geometry, bottom_flange, geometry, plastic_modulus
from femcore.model.units import metres

_DIMENSIONS = ("h", "b", "tw", "tf", "t", "diameter", "r", "b_bottom", "tf_bottom", "gap")
_SHAPE_KEYS = {
    "rectangle": ("h", "b"),
    "circle": ("diameter",),
    "tube": ("diameter", "t"),
    "box": ("h", "b", "tw", "tf"),
    "i": ("h", "b", "tw", "tf", "r"),
    "t": ("h", "b", "tw", "tf"),
}


class SectionProperties(NamedTuple):
    """None marks what the model does not give. `shape` and `dimensions` are arguments of `shapes.geometry`, which
    returns exactly these properties; a section that no shape describes has shape None and cannot taper."""

    material: Material
    A: float
    I: float | None
    As: float | None
    h: float | None
    W_top: float | None
    W_bottom: float | None
    Mp: float | None
    Np: float | None
    shape: str | None
    dimensions: Mapping[str, float]
    cold_formed: bool = False
    grade: str | None = None  # of a built-in material, such as "S355"


class _Outline(NamedTuple):
    """What a shape or a profile fixes. The yield strength of a built-in steel depends on `thickness`."""

    geometry: Geometry
    Wpl: float
    thickness: float
    shape: str | None
    dimensions: dict[str, float]
    cold_formed: bool = False


def resolve_section(data: ModelData, name: str) -> SectionProperties:
    if (s := data.sections.get(name)) is None:
        raise unknown("sections", "section", name, data.sections)
    if s.shape is None and s.profile is None:
        return _from_properties(data, name, s)
    place = f"sections.{name}"
    if s.profile is None:
        outline = _from_shape(s, place)
    else:
        outline = _from_profile(s, s.profile, place, 1e-3 / metres(data.units))
    (material, grade), g = _material(data, name, outline.thickness), outline.geometry
    Mp = s.Mp or (material.fy and material.fy * outline.Wpl)
    Np = s.Np or (material.fy and material.fy * g.A)
    # A shear area of the user's own holds for this size alone, so the section no longer tapers.
    shape, dimensions = (None, {}) if s.As else (outline.shape, outline.dimensions)
    moduli = g.I / g.top, g.I / g.bottom
    return SectionProperties(
        material, g.A, g.I, s.As or g.As, g.h, *moduli, Mp, Np, shape, dimensions, outline.cold_formed, grade
    )


def _material(data: ModelData, section: str, thickness: float) -> tuple[Material, str | None]:
    name = data.sections[section].material
    if (material := data.materials.get(name)) is not None:
        return material, None
    grade = grade_name(name, f"sections.{section}.material", data.materials)
    if own := [other for other in data.materials if other.casefold().split() == name.casefold().split()]:
        raise ModelError(
            f"sections.{section}.material: '{name}' may be your material '{own[0]}' or the built-in {grade}. "
            f"Write '{own[0]}', or rename yours."
        )
    return built_in_material(grade, data.units, thickness * metres(data.units) * 1e3), grade


def _from_properties(data: ModelData, name: str, s: Section) -> SectionProperties:
    if s.b or s.tw or s.tf or s.t or s.diameter or s.b_bottom or s.tf_bottom or (s.r, s.gap) != (None, None):
        _refuse(s, _DIMENSIONS[1:], f"sections.{name}", "is a dimension of a shape. Add `shape`, or remove it.")
    if s.axis != "strong":
        raise ModelError(
            f"sections.{name}.axis: only a profile or a shape has axes to choose from. Give that axis's I."
        )
    if s.A is None:
        raise ModelError(
            f"sections.{name}: there is no area. Give A, or a `shape` with its dimensions, or a `profile`."
        )
    material, grade = _material(data, name, 0.0)
    Np = s.Np or (material.fy and material.fy * s.A)
    return SectionProperties(material, s.A, s.I, s.As, s.h, s.W, s.W, s.Mp, Np, None, {}, grade=grade)


def _from_profile(s: Section, text: str, place: str, mm: float) -> _Outline:
    fixed = ("shape", *_DIMENSIONS[:-1], "A", "I", "W")
    _refuse(s, fixed, place, f"is fixed by the profile '{text}'. Remove one of them.")
    profile, weak = find_profile(text, f"{place}.profile"), s.axis == "weak"
    dimensions = {key: size * mm for key, size in profile.sizes.items()}
    if profile.shape != "double angle":
        _refuse(s, ("gap",), place, "lies between two angles, such as '2L 80x8'. Remove it.")
    elif weak:
        raise ModelError(
            f"{place}.axis: two angles bend only in the plane between them. Give the other axis by A and I."
        )
    else:
        dimensions["gap"] = s.gap or 0.0
    if profile.family not in ("IPN", "UPN") and not (weak and profile.shape == "angle"):
        return _outline(profile.shape, dimensions, weak)._replace(cold_formed=profile.cold_formed)
    g, Wpl = _by_outline(profile, weak)
    scaled = Geometry(*(value * mm**power for value, power in zip(g, (2, 4, 2, 1, 1, 1, 1), strict=True)))
    return _Outline(scaled, Wpl * mm**3, _thickness(dimensions), None, {})


@cache
def _by_outline(profile: Profile, weak: bool) -> tuple[Geometry, float]:
    if profile.shape == "angle":
        return weakest_angle(profile.dimensions)
    return sloped_profile(profile.family == "UPN", weak, profile.dimensions)


def _from_shape(s: Section, place: str) -> _Outline:
    shape = str(s.shape)
    _refuse(s, ("A", "I", "W"), place, f"follows from the shape '{shape}' and its dimensions. Remove one of them.")
    dimensions = _dimensions(s, shape, place)
    _check_proportions(shape, dimensions, place)
    if s.axis == "weak" and "b_bottom" in dimensions:
        raise ModelError(
            f"{place}.axis: with unequal flanges only the strong axis is known. Give the other by A and I."
        )
    return _outline(shape, dimensions, s.axis == "weak")


def _dimensions(s: Section, shape: str, place: str) -> dict[str, float]:
    keys = _SHAPE_KEYS[shape]
    given = {key: value for key in _DIMENSIONS if (value := getattr(s, key)) is not None}
    if shape == "box" and "t" in given:
        _refuse(s, ("tw", "tf"), place, "contradicts t, the thickness of all four walls. Give t, or tw and tf.")
        given["tw"] = given["tf"] = given.pop("t")
    if shape == "i":
        given.setdefault("r", 0.0)
    further = {key: given.pop(key) for key in ("b_bottom", "tf_bottom") if key in given and shape == "i"}
    if given.keys() != set(keys):
        takes = f"The shape '{shape}' takes {', '.join(keys)}" + (" (or t for both)." if shape == "box" else ".")
        _refuse(s, tuple(key for key in given if key not in keys), place, f"does not belong here. {takes}")
        raise ModelError(f"{place}: it lacks {listing(key for key in keys if key not in given)}. {takes}")
    if further:
        further["b_bottom"], further["tf_bottom"] = bottom_flange(given | further)
    return {key: given[key] for key in keys} | further


def _check_proportions(shape: str, d: dict[str, float], place: str) -> None:
    """Each rule is a part, its size, and the dimension that must hold it."""
    rules: list[tuple[str, float, str]] = []
    if shape == "tube":
        rules = [("2·t", 2 * d["t"], "diameter")]
    elif shape == "box":
        rules = [("2·tf", 2 * d["tf"], "h"), ("2·tw", 2 * d["tw"], "b")]
    elif "b_bottom" in d:
        rules = [("tf + tf_bottom + 2·r", d["tf"] + d["tf_bottom"] + 2 * d["r"], "h")]
        rules += [("tw + 2·r", d["tw"] + 2 * d["r"], flange) for flange in ("b", "b_bottom")]
    elif shape == "t" or (shape == "i" and not d["r"]):
        rules = [("tf", d["tf"], "h") if shape == "t" else ("2·tf", 2 * d["tf"], "h"), ("tw", d["tw"], "b")]
    elif shape == "i":
        rules = [("2·(tf + r)", 2 * (d["tf"] + d["r"]), "h"), ("tw + 2·r", d["tw"] + 2 * d["r"], "b")]
    for part, size, whole in rules:
        if size > d[whole]:
            raise ModelError(
                f"{place}: {part} = {size:g} does not fit into {whole} = {d[whole]:g}. Check the dimensions and "
                'their units, as in "12 mm".'
            )


def _outline(shape: str, dimensions: dict[str, float], weak: bool) -> _Outline:
    if weak and shape in ("i", "t", "channel"):
        shape = f"weak {shape}"
    elif weak:
        turned = {"h": "b", "b": "h", "tw": "tf", "tf": "tw"}
        dimensions = {key: dimensions[turned.get(key, key)] for key in dimensions}
    return _Outline(*_measured(shape, tuple(dimensions.items())), _thickness(dimensions), shape, dimensions)


@lru_cache(maxsize=1024)
def _measured(shape: str, sizes: tuple[tuple[str, float], ...]) -> tuple[Geometry, float]:
    return geometry(shape, dict(sizes)), float(plastic_modulus(shape, dict(sizes)))


def _thickness(dimensions: dict[str, float]) -> float:
    walls = [dimensions[key] for key in ("tw", "tf", "tf_bottom", "t") if key in dimensions]
    return max(walls) if walls else min(dimensions.values())


def _refuse(s: Section, keys: tuple[str, ...], place: str, reason: str) -> None:
    for key in keys:
        if getattr(s, key) is not None:
            raise ModelError(f"{place}.{key}: '{key}' {reason}")
