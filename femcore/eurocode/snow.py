"""Snow on roofs by EN 1991-1-3:2003, with its recommended values. In kN, m and degrees.

A shape coefficient μ times `roof_load(1, ...)` is a load per area of plan.
"""

import math
from typing import NamedTuple

from femcore.eurocode._ranges import require_within

__all__ = [
    "Drift",
    "cylinder_drift",
    "obstruction_drift",
    "roof_load",
    "sliding_coefficient",
    "slope_coefficient",
    "step_drift",
    "valley_coefficient",
]

FLAT = 0.8  # μ1 of a flat roof
STEEPEST = 60.0  # degrees, from which a slope holds no snow
_TINY = 1e-9


class Drift(NamedTuple):
    """The shape coefficient at the drift's peak, and its length ls."""

    peak: float
    length: float


def roof_load(coefficient: float, ground: float, exposure: float = 1.0, thermal: float = 1.0) -> float:
    """s = μ·Ce·Ct·sk, by 5.2. Ce is 0.8 on a windswept site and 1.2 on a sheltered one."""
    return coefficient * exposure * thermal * ground


def slope_coefficient(pitch: float, held: bool = False) -> float:
    """μ1 of table 5.2. `held`: a fence, a parapet or a wall keeps the snow from sliding off."""
    require_within("pitch", pitch, 0, 90)
    return FLAT if held else FLAT * min(max((STEEPEST - pitch) / 30, 0.0), 1.0)


def valley_coefficient(left_pitch: float, right_pitch: float) -> float:
    """μ2 of 5.3.4 and table 5.2, for the mean of the two pitches. The table ends at 60°; steeper valleys keep 1.6."""
    for pitch in (left_pitch, right_pitch):
        require_within("pitch", pitch, 0, 90)
    return min(FLAT + FLAT * (left_pitch + right_pitch) / 2 / 30, 1.6)


def cylinder_drift(rise: float, span: float) -> Drift:
    """μ3 of 5.3.5, and the width over which a circular roof is no steeper than 60°.

    The drift is two triangles, each half that width, with the peaks μ3 and μ3/2.
    """
    require_within("span", span, _TINY)
    require_within("rise", rise, _TINY, span / 2)
    radius = span**2 / (8 * rise) + rise / 2
    steep = 2 * math.atan(2 * rise / span) > math.radians(STEEPEST)
    return Drift(min(0.2 + 10 * rise / span, 2.0), 2 * radius * math.sin(math.radians(STEEPEST)) if steep else span)


def step_drift(
    height: float,
    upper_width: float,
    lower_width: float,
    ground: float,
    *,
    upper_pitch: float = 0.0,
    slope_width: float = 0.0,
    density: float = 2.0,
    most: float = 4.0,
) -> Drift:
    """μ2 = μs + μw of 5.3.6, at the wall of a taller part. It falls to 0.8 over the drift's length.

    `upper_pitch` and `slope_width` are those of the upper slope that falls towards the step. `most` bounds μw.
    """
    require_within("height", height, _TINY)
    require_within("ground", ground, _TINY)
    length = _drift_length(height)
    blown = min((upper_width + lower_width) / (2 * height), density * height / ground)
    return Drift(min(max(blown, FLAT), most) + sliding_coefficient(upper_pitch, slope_width, length), length)


def sliding_coefficient(pitch: float, slope_width: float, length: float) -> float:
    """μs of 5.3.6: half of the snow on an upper slope steeper than 15°, as a triangle over the drift's length."""
    return slope_coefficient(pitch) * slope_width / length if pitch > 15 else 0.0


def obstruction_drift(height: float, ground: float, *, density: float = 2.0) -> Drift:
    """μ2 of 6.2, against a lantern or a parapet. It falls to 0.8 over the drift's length."""
    require_within("height", height, _TINY)
    require_within("ground", ground, _TINY)
    return Drift(min(max(density * height / ground, FLAT), 2.0), _drift_length(height))


def _drift_length(height: float) -> float:
    return min(max(2 * height, 5.0), 15.0)
