"""What a section has against bending out of the plane and against twist. Dimensions are numbers or arrays."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace

from femcore.errors import ModelError
from femcore.model.plates import Fillets
from femcore.model.profiles import find_profile
from femcore.model.schema import ModelData
from femcore.model.sections import resolve_section
from femcore.model.shapes import HAUNCH, bottom_flange, geometry, layers
from femcore.model.units import metres

# The frame's plane is no plane of symmetry of these, so a load in it also twists them.
ASYMMETRIC = ("angle", "channel", "weak t")


class LateralSection(NamedTuple):
    """Heights z count from the member's axis; `top` and `bottom` are those of its faces, or NaN if unknown.

    `plates` bend sideways each by itself: their Iz and their height give the section's Iz, shear centre and Iw, and
    stay right where the flanges are not parallel. `wagner` is ∫(z - centroid)(y² + z²) dA. `eccentricity` is the
    distance from the centroid to a shear centre that lies beside the plane.
    """

    A: Any
    I: Any
    centroid: Any
    top: Any
    bottom: Any
    It: Any
    plates: list[tuple[Any, Any]]
    wagner: Any = 0.0
    eccentricity: Any = 0.0

    @property
    def Iz(self) -> Any:
        return sum(inertia for inertia, _ in self.plates)

    @property
    def shear_centre(self) -> Any:
        return sum(inertia * z for inertia, z in self.plates) / self.Iz

    @property
    def Iw(self) -> Any:
        return sum(inertia * (z - self.shear_centre) ** 2 for inertia, z in self.plates)


def outline_of(data: ModelData, name: str) -> tuple[str | None, Mapping[str, float]]:
    """A section's shape and dimensions. Sloping flanges count as parallel ones of their nominal thickness."""
    section = data.sections[name]
    resolved = resolve_section(replace(data, sections={name: replace(section, As=None)}), name)
    if resolved.shape is not None or section.profile is None:
        return resolved.shape, resolved.dimensions
    profile, mm = find_profile(section.profile, f"sections.{name}.profile"), 1e-3 / metres(data.units)
    shape = f"weak {profile.shape}" if section.axis == "weak" else profile.shape
    return shape, {key: size * mm for key, size in profile.sizes.items()}


def lateral_section(data: ModelData, name: str) -> LateralSection | None:
    """None if the model does not give enough. A stated Iz, It or Iw takes the place of the shape's own."""
    section, resolved = data.sections[name], resolve_section(data, name)
    shape, dimensions = outline_of(data, name)
    if shape is None:
        if section.Iz is None or section.It is None:
            return None
        if section.Iw is None:
            raise ModelError(f"sections.{name}: it has Iz and It, but no Iw. Give it; 0 suits a closed or solid one.")
        half = section.h / 2 if section.h else math.nan
        plates = _two_plates(section.Iz, section.Iw)
        return LateralSection(resolved.A, resolved.I or section.Iz, 0.0, half, -half, section.It, plates)
    found, Iz = lateral_constants(shape, dimensions), section.Iz
    if resolved.shape is None and section.profile is not None and shape != "angle":
        turned = replace(section, axis="strong" if section.axis == "weak" else "weak")
        Iz = Iz or resolve_section(replace(data, sections={name: turned}), name).I
    if Iz or section.Iw is not None:
        Iw = found.Iw * (Iz or found.Iz) / found.Iz if section.Iw is None else section.Iw
        found = found._replace(plates=_two_plates(Iz or found.Iz, Iw, found.shear_centre))
    return found._replace(A=resolved.A, I=resolved.I, It=section.It or found.It)


def lateral_constants(shape: str, d: Mapping[str, Any]) -> LateralSection:
    g = geometry(shape, d)
    plain = LateralSection(g.A, g.I, g.centroid, g.centroid + g.top, g.centroid - g.bottom, 0.0, [])
    if shape in ("circle", "tube"):
        return plain._replace(It=2 * g.I, plates=[(g.I, 0.0)])
    if shape == "rectangle":
        return plain._replace(It=rectangle_torsion(d["h"], d["b"]), plates=[(d["h"] * d["b"] ** 3 / 12, 0.0)])
    if shape == "box":
        turned = {**d, "h": d["b"], "b": d["h"], "tw": d["tf"], "tf": d["tw"]}
        return plain._replace(It=_box_torsion(d), plates=[(geometry("box", turned).I, 0.0)])
    if shape == "i":
        return _i_section(plain, d)
    if shape == "weak i":
        return plain._replace(
            It=i_torsion(d), plates=_two_plates(geometry("i", d).I, g.I * (d["h"] - d["tf"]) ** 2 / 4)
        )
    if shape.endswith("channel"):
        return _channel(plain, shape, d)
    return _angles(plain, shape, d) if shape.endswith("angle") else _tee(plain, shape, d)


def rectangle_torsion(h: Any, b: Any) -> Any:
    """Roark's form of Saint-Venant's series, within 0.2 %."""
    long, short = np.maximum(h, b), np.minimum(h, b)
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))


def i_torsion(d: Mapping[str, Any]) -> Any:
    """Σb·t³/3. With fillets, El Darwish and Johnston's rule, which section tables follow."""
    tw, r, flanges = d["tw"], d.get("r", 0.0), ((d["b"], d["tf"]), bottom_flange(d))
    total = (d["h"] - sum(t for _, t in flanges)) * tw**3 / 3
    for b, tf in flanges:
        u, v = tw / tf, r / tf
        circle = ((tf + r) ** 2 + tw * (r + tw / 4)) / (2 * r + tf)
        junction = (-0.042 + 0.2204 * u + 0.1355 * v - 0.0865 * u * v - 0.0725 * u**2) * circle**4
        total = total + b * tf**3 / 3 + (r > 0) * (junction - 0.21 * tf**4)
    return total


def _two_plates(Iz: Any, Iw: Any, centre: Any = 0.0) -> list[tuple[Any, Any]]:
    return [(Iz / 2, centre + sense * np.sqrt(Iw / Iz)) for sense in (1, -1)]


def _wagner(section: LateralSection, shape: str, d: Mapping[str, Any], across: list[tuple[Any, Any]]) -> Any:
    """`across` holds ∫y² dA of each part, with its height."""
    centroid = section.centroid
    along = sum(
        width * ((top**4 - bottom**4) / 4 - centroid * (top**3 - bottom**3) / 3)
        for bottom, top, width in layers(shape, d)
    )
    return along + sum(inertia * (z - centroid) for inertia, z in across)


def _i_section(plain: LateralSection, d: Mapping[str, Any]) -> LateralSection:
    tw, (b_bottom, tf_bottom) = d["tw"], bottom_flange(d)
    under_web, under, over_web, over = (d.get(key, 0.0) for key in HAUNCH)
    top, bottom = plain.top - over_web - over, plain.bottom + under_web + under
    flanges = [(d["b"], d["tf"], top - d["tf"] / 2), (b_bottom, tf_bottom, bottom + tf_bottom / 2)]
    if HAUNCH[0] in d:
        flanges += [(b_bottom, under, plain.bottom + under / 2), (d["b"], over, plain.top - over / 2)]
    own = [(t * b**3 / 12, z) for b, t, z in flanges]
    web = (d["h"] - d["tf"] - tf_bottom + under_web + over_web) * tw**3 / 12
    # The web's and the fillets' small share goes with the flanges, so that Iw = Iz·(h - tf)²/4 as in the tables.
    scale = 1 + (web + Fillets(4, d.get("r", 0.0), tw / 2, 1).moments()[2]) / sum(inertia for inertia, _ in own)
    tees = ((under_web + over_web) * tw**3 + b_bottom * under**3 + d["b"] * over**3) / 3
    plates = [(scale * inertia, z) for inertia, z in own]
    return plain._replace(It=i_torsion(d) + tees, plates=plates, wagner=_wagner(plain, "i", d, own))


def _box_torsion(d: Mapping[str, Any]) -> Any:
    """Bredt's formula on the walls' centre line, with its round corners."""
    width, depth, cut = d["b"] - d["tw"], d["h"] - d["tf"], (4 - math.pi) * (d.get("r", 0) + d.get("r_inner", 0)) / 2
    flanges, webs, enclosed = 2 * width - cut, 2 * depth - cut, width * depth - cut**2 / (4 - math.pi)
    return 4 * enclosed**2 / (flanges / d["tf"] + webs / d["tw"]) + (flanges * d["tf"] ** 3 + webs * d["tw"] ** 3) / 3


def _channel(plain: LateralSection, shape: str, d: Mapping[str, Any]) -> LateralSection:
    h, b, tw, tf = d["h"] - d["tf"], d["b"] - d["tw"] / 2, d["tw"], d["tf"]
    It = (2 * b * tf**3 + h * tw**3) / 3
    behind_web = 3 * b**2 * tf / (6 * b * tf + h * tw)
    Iw = tf * b**3 * h**2 / 12 * (3 * b * tf + 2 * h * tw) / (6 * b * tf + h * tw)
    weak = geometry("weak channel", d)
    web = tw / 2 - weak.bottom
    if shape == "channel":
        return plain._replace(It=It, plates=_two_plates(weak.I, Iw), eccentricity=behind_web - web)
    across = [(tw * h**3 / 12, web), (b * tf * h**2 / 2, web + b / 2)]
    plates = _two_plates(geometry("channel", d).I, Iw, web - behind_web)
    return plain._replace(It=It, plates=plates, wagner=_wagner(plain, shape, d, across))


def _tee(plain: LateralSection, shape: str, d: Mapping[str, Any]) -> LateralSection:
    It, upright = (d["b"] * d["tf"] ** 3 + (d["h"] - d["tf"]) * d["tw"] ** 3) / 3, geometry("t", d)
    flange = upright.top - d["tf"] / 2
    if shape == "weak t":
        return plain._replace(It=It, plates=[(upright.I, 0.0)], eccentricity=flange)
    plates = [(geometry("weak t", d).I, flange)]
    return plain._replace(It=It, plates=plates, wagner=_wagner(plain, shape, d, plates))


def _angles(plain: LateralSection, shape: str, d: Mapping[str, Any]) -> LateralSection:
    """Two angles act as one, as if closely battened. A single one bends about its weakest axis."""
    h, b, t = d["h"], d["b"], d["t"]
    turned, It, leg = geometry("angle", {**d, "h": b, "b": h}), (h + b - t) * t**3 / 3, plain.top - t / 2
    if shape == "double angle":
        plates = [(2 * (turned.I + turned.A * (turned.top + d.get("gap", 0.0) / 2) ** 2), leg)]
        return plain._replace(It=2 * It, plates=plates, wagner=_wagner(plain, shape, d, plates))
    product = b * h * t * (b - t) * (h - t) / (4 * (b + h - t))  # without fillets, which errs on the safe side
    weakest = (plain.I + turned.I) / 2 - np.hypot((plain.I - turned.I) / 2, product)
    return plain._replace(It=It, plates=[(weakest, 0.0)], eccentricity=np.hypot(leg, turned.top - t / 2))
