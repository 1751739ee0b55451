"""Wind on halls by EN 1991-1-4:2005, with its recommended values. In kN, m, m/s and degrees.

Coefficients are cpe,10, positive onto the surface. Pitches between those of a table are interpolated.
"""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from femcore.errors import unknown
from femcore.eurocode._ranges import require_within

__all__ = [
    "INTERNAL",
    "TERRAINS",
    "PeakPressure",
    "Rows",
    "correlation_factor",
    "dominant_opening",
    "duo_pitch_across",
    "duo_pitch_along",
    "flat_roof",
    "mono_pitch_along",
    "mono_pitch_high_side",
    "mono_pitch_low_side",
    "peak_pressure",
    "side_wall_zones",
    "walls",
    "zone_size",
]

TERRAINS = {"0": (0.003, 1.0), "I": (0.01, 1.0), "II": (0.05, 2.0), "III": (0.3, 5.0), "IV": (1.0, 10.0)}
"""z0 and zmin of table 4.1."""
INTERNAL = (0.2, -0.3)
"""The two cpi to try where the openings are not known, by 7.2.9."""
FLAT_BELOW = 5.0  # degrees

_PITCHES = (5, 15, 30, 45, 60, 75)
# Tables 7.3a and 7.4a agree on a slope that faces the wind.
_WINDWARD_SUCTION = {
    "F": (-1.7, -0.9, -0.5, 0.0, 0.7, 0.8),
    "G": (-1.2, -0.8, -0.5, 0.0, 0.7, 0.8),
    "H": (-0.6, -0.3, -0.2, 0.0, 0.7, 0.8),
}
_WINDWARD_PRESSURE = {
    "F": (0.0, 0.2, 0.7, 0.7, 0.7, 0.8),
    "G": (0.0, 0.2, 0.7, 0.7, 0.7, 0.8),
    "H": (0.0, 0.2, 0.4, 0.6, 0.7, 0.8),
}
_LEEWARD_SUCTION = {"I": (-0.6, -0.4, -0.4, -0.2, -0.2, -0.2), "J": (-0.6, -1.0, -0.5, -0.3, -0.3, -0.3)}
# Transcriptions give -0.6, 0 and +0.2 for I at 5°. The suction row has -0.6 already, so this row tries 0.
_LEEWARD_PRESSURE = {"I": (0.0, 0.0, 0.0, 0.0, -0.2, -0.2), "J": (0.2, 0.0, 0.0, 0.0, -0.3, -0.3)}
_TROUGH = {
    "F": (-2.3, -2.5, -1.1, -0.6),
    "G": (-1.2, -1.3, -0.8, -0.6),
    "H": (-0.8, -0.9, -0.8, -0.8),
    "I": (-0.6, -0.5, -0.6, -0.7),
    "J": (-0.6, -0.7, -0.8, -1.0),
}
_HIGH_SIDE = {
    "F": (-2.3, -2.5, -1.1, -0.6, -0.5, -0.5),
    "G": (-1.3, -1.3, -0.8, -0.5, -0.5, -0.5),
    "H": (-0.8, -0.9, -0.8, -0.7, -0.5, -0.5),
}
_MONO_PITCH_ALONG = {
    "F high": (-2.1, -2.4, -2.1, -1.5, -1.2, -1.2),
    "F low": (-2.1, -1.6, -1.3, -1.3, -1.2, -1.2),
    "G": (-1.8, -1.9, -1.5, -1.4, -1.2, -1.2),
    "H": (-0.6, -0.8, -1.0, -1.0, -1.0, -1.0),
    "I": (-0.5, -0.7, -0.8, -0.9, -0.7, -0.5),
}
_DUO_PITCH_ALONG = {
    "F": (-1.6, -1.3, -1.1, -1.1, -1.1, -1.1),
    "G": (-1.3, -1.3, -1.4, -1.4, -1.2, -1.2),
    "H": (-0.7, -0.6, -0.8, -0.9, -0.8, -0.8),
    "I": (-0.6, -0.5, -0.5, -0.5, -0.5, -0.5),
}
_TROUGH_ALONG = {
    "F": (-1.8, -1.9, -1.5, -1.4),
    "G": (-1.2, -1.2, -1.2, -1.2),
    "H": (-0.7, -0.8, -1.0, -1.0),
    "I": (-0.6, -0.8, -0.9, -0.9),
}
_PARAPETS = (0.0, 0.025, 0.05, 0.1)
_FLAT = {"F": (-1.8, -1.6, -1.4, -1.2), "G": (-1.2, -1.1, -0.9, -0.8), "H": (-0.7, -0.7, -0.7, -0.7)}


class PeakPressure(NamedTuple):
    """qp, with the steps that lead to it: qb, kr, cr, Iv and ce = qp/qb."""

    qp: float
    qb: float
    kr: float
    cr: float
    Iv: float
    ce: float


class Rows(NamedTuple):
    """A zone's two coefficients, each of which must be tried. They are equal where the table has one."""

    suction: float
    pressure: float


def peak_pressure(
    speed: float, terrain: str, height: float, *, orography: float = 1.0, air_density: float = 1.25
) -> PeakPressure:
    """By 4.3 to 4.5, from the basic speed vb = cdir·cseason·vb,0. The air's density is in kg/m³."""
    if terrain not in TERRAINS:
        raise unknown("terrain", "category", terrain, TERRAINS)
    require_within("speed", speed, 0)
    require_within("height", height, 0, 200)
    require_within("orography", orography, 1e-3)
    roughness, lowest = TERRAINS[terrain]
    logarithm = math.log(max(height, lowest) / roughness)
    kr, turbulence = 0.19 * (roughness / 0.05) ** 0.07, 1 / (orography * logarithm)
    qb, exposure = air_density * speed**2 / 2000, (1 + 7 * turbulence) * (kr * logarithm * orography) ** 2
    return PeakPressure(exposure * qb, qb, kr, kr * logarithm, turbulence, exposure)


def zone_size(breadth: float, height: float) -> float:
    """e = min(b, 2h) of 7.2.2, with b across the wind."""
    return min(breadth, 2 * height)


def side_wall_zones(breadth: float, depth: float, height: float) -> dict[str, float]:
    """The lengths of the zones A, B and C of figure 7.5, from the windward edge. `depth` is along the wind."""
    e = zone_size(breadth, height)
    return {"A": min(e / 5, depth), "B": min(e, depth) - min(e / 5, depth), "C": depth - min(e, depth)}


def walls(height: float, depth: float) -> dict[str, float]:
    """Table 7.1: the side walls' A, B and C, the windward D and the leeward E."""
    require_within("depth", depth, 1e-9)
    ends = _interpolated(height / depth, (0.25, 1, 5), {"D": (0.7, 0.8, 0.8), "E": (-0.3, -0.5, -0.7)})
    return {"A": -1.2, "B": -0.8, "C": -0.5, **ends}


def correlation_factor(height: float, depth: float) -> float:
    """By 7.2.2 (3), on the resultant of D and E."""
    require_within("depth", depth, 1e-9)
    return float(np.interp(height / depth, (1, 5), (0.85, 1.0)))


def flat_roof(parapet: float = 0.0) -> dict[str, Rows]:
    """Table 7.2, for pitches under 5°. `parapet` is hp/h, and 0 for sharp eaves."""
    require_within("parapet", parapet, 0)
    edge = _interpolated(parapet, _PARAPETS, _FLAT)
    return _rows(edge, edge) | {"I": Rows(-0.2, 0.2)}


def mono_pitch_low_side(pitch: float) -> dict[str, Rows]:
    """Table 7.3a at θ = 0°: the wind blows onto the low eaves."""
    return _rows(_by_pitch(pitch, _WINDWARD_SUCTION), _by_pitch(pitch, _WINDWARD_PRESSURE))


def mono_pitch_high_side(pitch: float) -> dict[str, Rows]:
    """Table 7.3a at θ = 180°: the wind blows onto the high eaves."""
    return _rows(_by_pitch(pitch, _HIGH_SIDE), _by_pitch(pitch, _HIGH_SIDE))


def mono_pitch_along(pitch: float) -> dict[str, float]:
    """Table 7.3b, at θ = 90°."""
    return _by_pitch(pitch, _MONO_PITCH_ALONG)


def duo_pitch_across(pitch: float) -> dict[str, Rows]:
    """Table 7.4a: F, G and H on the windward slope, J and I on the leeward. A negative pitch is a trough."""
    if pitch > 0:
        return mono_pitch_low_side(pitch) | _rows(*(_by_pitch(pitch, r) for r in (_LEEWARD_SUCTION, _LEEWARD_PRESSURE)))
    suction = _by_pitch(-pitch, _TROUGH)
    # I and J have +0.2 at -5° and only suction from -15°. Signs are not mixed, so the pressure runs out to nothing.
    pressure = dict.fromkeys("IJ", 0.2 * (15 + pitch) / 10) if pitch > -15 else {}
    return _rows(suction, suction | pressure)


def duo_pitch_along(pitch: float) -> dict[str, float]:
    """Table 7.4b, at θ = 90°. A negative pitch is a trough."""
    return _by_pitch(abs(pitch), _DUO_PITCH_ALONG if pitch > 0 else _TROUGH_ALONG)


def dominant_opening(external: float, ratio: float) -> float:
    """cpi by 7.2.9, from cpe at the openings of a face that has `ratio` times the openings of all the others."""
    require_within("ratio", ratio, 2)
    return external * float(np.interp(ratio, (2, 3), (0.75, 0.9)))


def _by_pitch(pitch: float, table: Mapping[str, Sequence[float]]) -> dict[str, float]:
    pitches = _PITCHES[: len(table["G" if "G" in table else "I"])]
    require_within("pitch", pitch, FLAT_BELOW, pitches[-1])
    return _interpolated(pitch, pitches, table)


def _interpolated(at: float, knots: Sequence[float], table: Mapping[str, Sequence[float]]) -> dict[str, float]:
    """Beyond the knots the values stay those of the ends."""
    low = min(max(bisect_right(knots, at) - 1, 0), len(knots) - 2)
    share = min(max((at - knots[low]) / (knots[low + 1] - knots[low]), 0.0), 1.0)
    last = share == 1
    return {zone: float(row[low + last] + (row[low + 1] - row[low]) * (share - last)) for zone, row in table.items()}


def _rows(suction: Mapping[str, float], pressure: Mapping[str, float]) -> dict[str, Rows]:
    return {zone: Rows(suction[zone], pressure[zone]) for zone in suction}
