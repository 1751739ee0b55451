"""Stopping a crane at the end of its runway. `gravity` is the acceleration in the units of the other arguments."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, non_negative, positive

__all__ = ["BridgeImpact", "SpringBuffer", "rigid_stop_impact", "spring_buffer", "wedge_height"]


@dataclass(frozen=True)
class BridgeImpact:
    """The bridge's lateral deflection and moment at midspan, and the force on each stop."""

    deflection: Real
    moment: Real
    force: Real


@dataclass(frozen=True)
class SpringBuffer:
    """The largest force in one buffer, and its travel."""

    force: Real
    travel: Real


def rigid_stop_impact(
    *, weight: ArrayLike, span: ArrayLike, EI: ArrayLike, speed: ArrayLike, gravity: ArrayLike
) -> BridgeImpact:
    """Energy estimate for a crane bridge that strikes rigid end stops.

        f = (v l / pi^2) sqrt(2 G l / (g EI));   M = (v/l) sqrt(2 G l EI / g);   P = pi M / l

    G, the weight of bridge and trolley without the payload, is spread evenly; EI is the lateral stiffness. All the
    kinetic energy goes into one half sine wave. That is no upper bound: against the undamped motion in 400
    symmetric modes the deflection is 11 % high, but the moment 38 % low.
    With perfectly rigid stops each further mode adds as much force again.

    Source: Bleich 1933, Abs. 78, eq. (26)-(29).
    """
    G, l, EI, g = positive(weight=weight, span=span, EI=EI, gravity=gravity)
    (v,) = non_negative(speed=speed)
    moment = v / l * np.sqrt(2 * G * l * EI / g)
    return BridgeImpact(moment * l**2 / (np.pi**2 * EI), moment, np.pi * moment / l)


def wedge_height(*, speed: ArrayLike, gravity: ArrayLike) -> Real:
    """Height of a run-up wedge that stops a crane by lifting one of the two wheels on each runway.

        h = v^2 / g

    The book builds about 0.8 h and designs the stop behind it for a horizontal force of one wheel load.

    Source: Bleich 1933, Abs. 78, eq. (30).
    """
    (v,), (g,) = non_negative(speed=speed), positive(gravity=gravity)
    return v**2 / g


def spring_buffer(
    *, wheel_load: ArrayLike, speed: ArrayLike, flexibility: ArrayLike, gravity: ArrayLike
) -> SpringBuffer:
    """Force and travel of a spring buffer that stops the two wheel loads of one runway.

        P = v sqrt(2 R / (g delta));   travel = P delta

    delta is the spring's travel per unit force. The crane is rigid and nothing is lost to friction.

    Source: Bleich 1933, Abs. 78, eq. (31).
    """
    R, delta, g = positive(wheel_load=wheel_load, flexibility=flexibility, gravity=gravity)
    (v,) = non_negative(speed=speed)
    force = v * np.sqrt(2 * R / (g * delta))
    return SpringBuffer(force, force * delta)
