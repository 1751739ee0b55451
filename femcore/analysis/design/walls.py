"""A section as the flat walls whose slenderness decides its class, and what is left of it when they buckle."""

from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import numpy as np

from femcore.eurocode import steel_classes as classes
from femcore.eurocode import steel_plates as plates
from femcore.model.shapes import HAUNCH, bottom_flange
from femcore.model.torsion import LateralSection


class Wall(NamedTuple):
    """`copies` walls of the width c and the thickness t. An upright one runs from the height `low` to `high`; a level
    one has no `high`. `held` tells which edges are: both, or else one."""

    name: str
    c: Any
    t: Any
    copies: int
    held: Literal["both", "one", "high", "low"]
    low: Any
    high: Any = None


class Effective(NamedTuple):
    """`shift` is how far the centroid rises under compression alone."""

    A: Any
    shift: Any
    W_sagging: Any
    W_hogging: Any


def walls_of(shape: str, d: Mapping[str, Any], section: LateralSection) -> list[Wall]:
    """None of a solid or a round section. Welds are not deducted."""
    if shape in ("rectangle", "circle", "tube"):
        return []
    top, bottom, h, b, r = section.top, section.bottom, d["h"], d["b"], d.get("r", 0.0)
    if shape.endswith("angle"):
        count = 1 if shape == "angle" else 2
        return [Wall("leg", b, d["t"], count, "one", top), Wall("leg", h, d["t"], count, "high", bottom, top)]
    tw, tf = d["tw"], d["tf"]
    if shape == "box":
        width, depth = (b - 3 * tw, h - 3 * tf) if np.any(r) else (b - 2 * tw, h - 2 * tf)
        flanges = [Wall("flange", width, tf, 1, "both", z) for z in (top - tf / 2, bottom + tf / 2)]
        return [Wall("web", depth, tw, 2, "both", -depth / 2, depth / 2), *flanges]
    if shape == "i":
        return _of_i(d, top, bottom)
    is_channel, is_tee = shape.endswith("channel"), shape.endswith("t")
    outstand, web = b - tw - r if is_channel else (b - tw) / 2 - r, h - (1 if is_tee else 2) * (tf + r)
    if shape == "t":
        return [Wall("stem", web, tw, 1, "high", bottom, bottom + web), Wall("flange", outstand, tf, 2, "one", top)]
    if shape == "channel":
        flanges = [Wall("flange", outstand, tf, 1, "one", z) for z in (top, bottom)]
        return [Wall("web", web, tw, 1, "both", -web / 2, web / 2), *flanges]
    count = 1 if is_tee else 2
    walls = [
        Wall("web", web, tw, 1, "one" if is_tee else "both", bottom + tw / 2 if is_channel else 0.0),
        Wall("flange", outstand, tf, count, "low", top - outstand, top),
    ]
    return walls if is_channel else [*walls, Wall("flange", outstand, tf, count, "high", bottom, bottom + outstand)]


def _of_i(d: Mapping[str, Any], top: Any, bottom: Any) -> list[Wall]:
    tw, r, (b_bottom, tf_bottom) = d["tw"], d.get("r", 0.0), bottom_flange(d)
    under_web, under, over_web, over = (d.get(key, 0.0) for key in HAUNCH)
    upper, lower = top - over_web - over, bottom + under_web + under
    low, high = lower + tf_bottom + r, upper - d["tf"] - r
    walls = [
        Wall("web", high - low, tw, 1, "both", low, high),
        Wall("flange", (d["b"] - tw) / 2 - r, d["tf"], 2, "one", upper - d["tf"] / 2),
        Wall("flange", (b_bottom - tw) / 2 - r, tf_bottom, 2, "one", lower + tf_bottom / 2),
    ]
    if np.any(under):
        walls += [Wall("haunch's web", under_web, tw, 1, "both", lower - under_web, lower)]
        walls += [walls[2]._replace(name="haunch's flange", c=walls[2].c * (under > 0), low=bottom + under / 2)]
    if np.any(over):
        walls += [Wall("haunch's web", over_web, tw, 1, "both", upper, upper + over_web)]
        walls += [walls[1]._replace(name="haunch's flange", c=walls[1].c * (over > 0), low=top - over / 2)]
    return walls


def limits_of(wall: Wall, eps: float, at_low: Any, at_high: Any, alpha: Any) -> classes.Limits:
    """From the compressive stresses at its edges. A wall without compression has no limit."""
    compressed, psi = _stress_ratio(at_low, at_high)
    if wall.held == "both":
        limits = classes.internal_limits(eps) if wall.high is None else classes.internal_limits(eps, alpha, psi)
    elif wall.high is None:
        limits = classes.outstand_limits(eps)
    else:
        tip_leads = (at_low >= at_high) == (wall.held == "high")
        limits = classes.outstand_limits(eps, plates.outstand_buckling_factor(psi, tip_leads))
    first, second, third = (np.where(compressed, limit, np.inf) for limit in limits)
    return first, second, third


def effective_section(section: LateralSection, walls: list[Wall], eps: float) -> Effective:
    """EN 1993-1-5, 4.3: the area under compression alone, and the moduli under bending alone, in which the webs'
    stresses are those of the effective flanges."""
    A, centroid, _ = _without(section, [_lost(wall, eps, 1.0, 1.0) for wall in walls])
    moduli = []
    for sense in (1, -1):
        stresses = [(wall, sense * (wall.low - section.centroid)) for wall in walls if wall.high is None]
        holes = [_lost(wall, eps, stress, stress) for wall, stress in stresses]
        neutral = _without(section, holes)[1]
        holes += [
            _lost(wall, eps, sense * (wall.low - neutral), sense * (wall.high - neutral))
            for wall in walls
            if wall.high is not None
        ]
        _, neutral, I = _without(section, holes)
        moduli.append(I / np.maximum(section.top - neutral, neutral - section.bottom))
    return Effective(A, centroid - section.centroid, *moduli)


def _stress_ratio(at_low: Any, at_high: Any) -> tuple[Any, Any]:
    greater, lesser = np.maximum(at_low, at_high), np.minimum(at_low, at_high)
    return greater > 0, np.where(greater > 0, lesser / np.where(greater > 0, greater, 1.0), 1.0)


def _lost(wall: Wall, eps: float, at_low: Any, at_high: Any) -> tuple[Any, Any, Any]:
    """The area that buckles away, the height of its middle, and its depth."""
    compressed, psi = _stress_ratio(at_low, at_high)
    high_leads, width = at_high > at_low, plates.compressed_width(wall.c, psi)
    if wall.held == "both":
        slenderness = plates.plate_slenderness(wall.c / wall.t, eps, plates.internal_buckling_factor(psi))
        rho = plates.internal_reduction(slenderness, psi)
        from_edge = plates.effective_widths(wall.c, rho, psi)[0]
    else:
        tip_leads = high_leads == (wall.held == "low")
        k_sigma = plates.outstand_buckling_factor(psi, tip_leads | (psi == 1))
        rho = plates.outstand_reduction(plates.plate_slenderness(wall.c / wall.t, eps, k_sigma))
        from_edge = np.where(tip_leads, 0.0, rho * width)
    gap = (1 - rho) * width * compressed
    if wall.high is None:
        return gap * wall.t * wall.copies, wall.low, wall.t
    middle = np.where(high_leads, wall.high - from_edge - gap / 2, wall.low + from_edge + gap / 2)
    return gap * wall.t * wall.copies, middle, gap


def _without(section: LateralSection, holes: list[tuple[Any, Any, Any]]) -> tuple[Any, Any, Any]:
    """The area, the centroid and the second moment that are left."""
    A = section.A - sum(area for area, _, _ in holes)
    rise = -sum(area * (z - section.centroid) for area, z, _ in holes) / A
    I = section.I - sum(area * ((z - section.centroid) ** 2 + depth**2 / 12) for area, z, depth in holes)
    return A, section.centroid + rise, I - A * rise**2
