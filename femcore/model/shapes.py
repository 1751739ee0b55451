"""Section properties from dimensions.

The formulas of `geometry` are plain arithmetic, free of comparisons and `abs`, because tapered members evaluate
them on complex arrays to get their power series.

| shape | dimensions |
| rectangle | h, b |
| circle | diameter |
| tube | diameter, t |
| box | h, b, tw (each of two webs), tf; with round corners also r (outside) and r_inner |
| i, weak i | h, b, tw, tf, r (root radius); with unequal flanges also b_bottom and tf_bottom |
| channel, weak channel | h, b, tw, tf, r; the weak one has its web on the -y side |
| t, weak t | h, b, tw, tf, and perhaps r; the flange lies on the +y side |
| angle, double angle | h, b, t, r, r_toe, and the gap between two; the legs b lie on the +y side |

A weak shape bends about its web, so its depth is b. An i with a haunch cut from it also has the dimensions
`HAUNCH`: the depths of the tee's web and flange, under the section and over it.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from femcore.model.plates import Fillets, Layer, moments, plastic_modulus_of

HAUNCH = ("under_web", "under_flange", "over_web", "over_flange")
_SYMMETRIC = ("rectangle", "box", "i", "weak i", "channel", "weak t")
_ROUND_LAYERS = 64


class Geometry(NamedTuple):
    """`top` and `bottom` are the distances from the centroid to the local +y and -y faces. `centroid` is its height
    above the member's axis, which only a cut haunch makes other than zero."""

    A: Any
    I: Any
    As: Any
    h: Any
    top: Any
    bottom: Any
    centroid: Any = 0.0


def geometry(shape: str, dimensions: Mapping[str, Any]) -> Geometry:
    if shape in ("circle", "tube"):
        return _round(dimensions["diameter"], _wall(dimensions))
    parts, depth, As = _parts(shape, dimensions)
    A, axis, I = moments(parts)
    if HAUNCH[0] not in dimensions:
        return Geometry(A, I, As, depth, depth / 2 - axis, depth / 2 + axis, 0 * A)
    A, centroid, I = moments([*parts, *_haunch(dimensions)])
    under, over = (dimensions[f"{side}_web"] + dimensions[f"{side}_flange"] for side in ("under", "over"))
    top, bottom = depth / 2 + over - centroid, depth / 2 + under + centroid
    return Geometry(A, I, (top + bottom) * dimensions["tw"], top + bottom, top, bottom, centroid - axis)


def layers(shape: str, dimensions: Mapping[str, Any]) -> list[Layer]:
    """The section as rectangles, which may overlap, with heights from the member's axis. Fillets, and the slices of
    a round section, become rectangles of their own area. The dimensions are real numbers or arrays."""
    if shape in ("circle", "tube"):
        radius = dimensions["diameter"] / 2
        return _slices(radius, 1) + (_slices(radius - dimensions["t"], -1) if shape == "tube" else [])
    parts = _parts(shape, dimensions)[0]
    axis = moments(parts)[1]
    whole = [part.as_layer() for part in parts] + (_haunch(dimensions) if HAUNCH[0] in dimensions else [])
    return [Layer(bottom - axis, top - axis, width) for bottom, top, width in whole]


def plastic_modulus(shape: str, dimensions: Mapping[str, Any]) -> Any:
    """Wpl, about the axis that halves the area. The dimensions are real numbers or arrays."""
    if shape in ("circle", "tube"):
        diameter = dimensions["diameter"]
        return (diameter**3 - (diameter - 2 * _wall(dimensions)) ** 3) / 6
    plates = layers(shape, dimensions)
    if shape in _SYMMETRIC and dimensions.keys().isdisjoint(("b_bottom", *HAUNCH)):
        return sum(width * (top * abs(top) - bottom * abs(bottom)) for bottom, top, width in plates) / 2
    return plastic_modulus_of(plates)


def bottom_flange(dimensions: Mapping[str, Any]) -> tuple[Any, Any]:
    """The width and the thickness of an i's flange on the -y side."""
    return dimensions.get("b_bottom", dimensions["b"]), dimensions.get("tf_bottom", dimensions["tf"])


def _parts(shape: str, d: Mapping[str, Any]) -> tuple[list[Layer | Fillets], Any, Any]:
    """The parts, with heights from the middle of the depth; the depth; and the shear area."""
    h, b, r = d["h"], d["b"], d.get("r", 0.0)
    top = h / 2
    if shape == "rectangle":
        return [Layer(-top, top, b)], h, 5 / 6 * b * h
    if shape in ("angle", "double angle"):
        count, t, toe = 1 if shape == "angle" else 2, d["t"], d["r_toe"]
        legs = Layer(top - t, top, count * b), Layer(-top, top - t, count * t)
        toes = Fillets(-count, toe, top - t, 1), Fillets(-count, toe, -top, 1)
        return [*legs, Fillets(count, r, top - t, -1), *toes], h, count * h * t
    if shape.startswith("weak"):
        return _weak_parts(shape, d)
    tw, tf = d["tw"], d["tf"]
    if shape == "t":
        return [Layer(top - tf, top, b), Layer(-top, top - tf, tw), Fillets(2, r, top - tf, -1)], h, h * tw
    b_bottom, tf_bottom = bottom_flange(d)
    webs, count, inner = 2 * tw if shape == "box" else tw, 1 if shape == "channel" else 2, d.get("r_inner", r)
    parts: list[Layer | Fillets] = [
        Layer(top - tf, top, b), Layer(-top, tf_bottom - top, b_bottom), Layer(tf_bottom - top, top - tf, webs),
        Fillets(count, inner, top - tf, -1), Fillets(count, inner, tf_bottom - top, 1),
    ]  # fmt: skip
    if shape == "box":
        parts += Fillets(-2, r, top, -1), Fillets(-2, r, -top, 1)
    return parts, h, h * webs


def _weak_parts(shape: str, d: Mapping[str, Any]) -> tuple[list[Layer | Fillets], Any, Any]:
    h, b, tw, tf, r = d["h"], d["b"], d["tw"], d["tf"], d.get("r", 0.0)
    count = 1 if shape == "weak t" else 2
    flanges, web, As = Layer(-b / 2, b / 2, count * tf), h - count * tf, 5 / 6 * count * b * tf
    if shape == "weak channel":
        return [flanges, Layer(-b / 2, tw - b / 2, web), Fillets(2, r, tw - b / 2, 1)], b, As
    return [flanges, Layer(-tw / 2, tw / 2, web), Fillets(count, r, tw / 2, 1), Fillets(count, r, -tw / 2, -1)], b, As


def _haunch(d: Mapping[str, Any]) -> list[Layer]:
    """The tees, without their own fillets. Each has the flange of its side."""
    under, over = -d["h"] / 2 - d["under_web"], d["h"] / 2 + d["over_web"]
    return [
        Layer(under, -d["h"] / 2, d["tw"]), Layer(under - d["under_flange"], under, bottom_flange(d)[0]),
        Layer(d["h"] / 2, over, d["tw"]), Layer(over, over + d["over_flange"], d["b"]),
    ]  # fmt: skip


def _slices(radius: Any, sign: int) -> list[Layer]:
    angles = np.linspace(-math.pi / 2, math.pi / 2, _ROUND_LAYERS + 1)
    levels = np.sin(angles)
    widths = np.diff(angles + levels * np.cos(angles)) / np.diff(levels)
    return [Layer(radius * levels[i], radius * levels[i + 1], sign * radius * width) for i, width in enumerate(widths)]


def _wall(dimensions: Mapping[str, Any]) -> Any:
    return dimensions.get("t", dimensions["diameter"] / 2)


def _round(outer: Any, t: Any) -> Geometry:
    """The shear area is Cowper's (1966) with Poisson's ratio nought, like the rectangle's 5/6."""
    inner = outer - 2 * t
    A, squares = math.pi * t * (outer - t), outer**2 + inner**2
    shear_factor = 6 * squares**2 / _cowper_divisor(outer, inner)
    return Geometry(A, A * squares / 16, shear_factor * A, outer, outer / 2, outer / 2, 0 * A)


def _cowper_divisor(outer: Any, inner: Any) -> Any:
    return 7 * (outer**2 + inner**2) ** 2 + 20 * (outer * inner) ** 2


def shear_divisor(shape: str, dimensions: Mapping[str, Any]) -> Any:
    """What makes the shear area a polynomial in the dimensions."""
    outer = dimensions.get("diameter", 0.0)
    return _cowper_divisor(outer, outer - 2 * dimensions["t"]) if shape == "tube" else 1.0
