"""Overhead travelling cranes by EN 1991-3:2006, with its recommended values. In kN, m and m/s.

The crane has two independent, flanged wheels on each rail. Rail 1 is the one near the hook.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

from femcore.errors import unknown
from femcore.eurocode._ranges import require_within

__all__ = [
    "GAMMA",
    "HOISTING_CLASSES",
    "Acceleration",
    "Crane",
    "Rails",
    "Skewing",
    "acceleration",
    "crab_force",
    "group_factors",
    "hoisting_factor",
    "release_factor",
    "runway_influence",
    "runway_share",
    "skewing",
    "wheel_loads",
]

GAMMA = 1.35
"""The partial factor of crane actions, by table A.1."""
HOISTING_CLASSES = {"HC1": (1.05, 0.17), "HC2": (1.10, 0.34), "HC3": (1.15, 0.51), "HC4": (1.20, 0.68)}
"""φ2,min and β2 of table 2.5."""


@dataclass(frozen=True)
class Crane:
    """`span` is between the rails, `approach` from a rail to the hook's nearest place. The first three are weights."""

    capacity: float
    bridge: float
    crab: float
    span: float
    wheelbase: float
    approach: float

    def __post_init__(self) -> None:
        for name in ("bridge", "span", "wheelbase"):
            require_within(name, getattr(self, name), 1e-9)
        for name in ("capacity", "crab"):
            require_within(name, getattr(self, name), 0)
        require_within("approach", self.approach, 0, self.span / 2)


class Rails(NamedTuple):
    """A force on one wheel of the rail near the hook, and on one of the far rail."""

    near: float
    far: float


class Acceleration(NamedTuple):
    """The drive force K, HL along each rail, and HT across. On each rail HT is a couple on the two wheels."""

    drive: float
    along: float
    across: Rails


class Skewing(NamedTuple):
    """The guide force S, and HS against it on the leading wheels. The trailing wheels take none."""

    guide: float
    across: Rails


def hoisting_factor(hoisting_class: str, speed: float) -> float:
    """φ2 = φ2,min + β2·vh, by tables 2.4 and 2.5."""
    if hoisting_class not in HOISTING_CLASSES:
        raise unknown("hoisting_class", "class", hoisting_class, HOISTING_CLASSES)
    require_within("speed", speed, 0)
    least, slope = HOISTING_CLASSES[hoisting_class]
    return least + slope * speed


def release_factor(share: float, magnet: bool = False) -> float:
    """φ3 of table 2.4, for a grab or a magnet that drops this share of the hoist load."""
    require_within("share", share, 0, 1)
    return 1 - share * (2.0 if magnet else 1.5)


def group_factors(
    group: int, phi2: float, *, phi1: float = 1.1, phi3: float = 1.0, phi4: float = 1.0
) -> tuple[float, float]:
    """The factors of table 2.2 on the crane's weight and on the hoist load.

    Groups 1 to 4 act with `acceleration`, 5 with `skewing`, and 6 with `crab_force`.
    """
    require_within("group", group, 1, 6)
    return {1: (phi1, phi2), 2: (phi1, phi3), 3: (1.0, 0.0)}.get(group, (phi4, phi4))


def wheel_loads(crane: Crane, on_weight: float = 1.0, on_hoist: float = 1.0) -> Rails:
    """Qr,max and Qr,(max) of 2.5.2.1, with the hook at its nearest to rail 1, and with these dynamic factors."""
    moving, bridge = on_weight * crane.crab + on_hoist * crane.capacity, on_weight * crane.bridge / 2
    on_far_rail = moving * crane.approach / crane.span
    return Rails((bridge + moving - on_far_rail) / 2, (bridge + on_far_rail) / 2)


def acceleration(crane: Crane, phi5: float = 1.5, *, friction: float = 0.2, driven_wheels: int = 2) -> Acceleration:
    """The forces of 2.7.2 and 2.7.3 from the bridge's single-wheel drives, with φ5."""
    drive, near = friction * driven_wheels * wheel_loads(crane, on_hoist=0.0).far, _near_share(crane)
    couple = phi5 * drive * (near - 0.5) * crane.span / crane.wheelbase
    return Acceleration(drive, phi5 * drive / 2, Rails((1 - near) * couple, near * couple))


def skewing(crane: Crane, angle: float = 0.015) -> Skewing:
    """The forces of 2.7.4 where the leading wheels' flanges guide. `angle` is α in radians, 0.015 at most."""
    require_within("angle", angle, 0, 0.015)
    guide, near = 0.3 * (1 - math.exp(-250 * angle)) * sum(wheel_loads(crane)), _near_share(crane)
    return Skewing(guide, Rails((1 - near) * guide, near * guide))


def crab_force(crane: Crane) -> float:
    """The force across the hall on all wheels together, by 2.7.5 and 2.11.2."""
    return 0.1 * (crane.capacity + crane.crab)


def runway_influence(distance: float, spacing: float, continuous: bool = False) -> float:
    """The share of a wheel's load that reaches a frame from this distance.

    The girders span from frame to frame; or are continuous over two spans, with the frame as their middle support.
    """
    require_within("spacing", spacing, 1e-9)
    far = min(abs(distance) / spacing, 1.0)
    return 1 - 1.5 * far**2 + 0.5 * far**3 if continuous else 1 - far


def runway_share(wheelbase: float, spacing: float, continuous: bool = False) -> float:
    """The most that a frame takes from two equal wheels, in wheel loads.

    The sum of the two ordinates is greatest with one wheel at the frame, or with the frame midway between them.
    """
    places = ((0.0, wheelbase), (wheelbase / 2, wheelbase / 2))
    return max(sum(runway_influence(x, spacing, continuous) for x in pair) for pair in places)


def _near_share(crane: Crane) -> float:
    """ξ1"""
    loads = wheel_loads(crane)
    return loads.near / sum(loads)
