"""Checks of `classical.large_displacements`."""

from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.optimize import brentq

import femcore
from classical import large_displacements
from validation import Check, LogUniform
from validation.checks.twins import building as twins

_LARGE = {"analysis": {"order": 3}}
_MISES = "von Mises, ZAMM 3 (1923)"
_PUSH = 1e-5  # of the load: it picks the side to which the column buckles


def _two_bars(EA: float, span: float, rise: float) -> twins.Table:
    points = {"A": (0, 0), "B": (span / 2, rise), "C": (span, 0)}
    return twins.truss(points, ["A-B", "B-C"], {"A": "pinned", "C": "pinned"}, EA, **_LARGE)


def _snap_through_twin(EA: float, span: float, slope: float) -> dict[str, float]:
    bars = twins.build(_two_bars(EA, span, slope * span / 2), q=twins.nodal("B", fy=-1))
    found = femcore.limit_load(bars, "q")
    assert found.factor is not None and found.result is not None
    return {"load": found.factor, "deflection": -found.result.displacement("B").uy}


def _sunk_twin(EA: float, span: float, slope: float, share: float) -> float:
    bars = _two_bars(EA, span, slope * span / 2)
    bars["supports"] = bars["supports"] | {"B": "roller"}
    return float(-twins.solve(bars, twins.settlement("B", uy=-share * span)).reaction("B").fy)


def _buckled(share: float, EI: float, length: float) -> dict[str, Any]:
    """The formula gives the load for an angle, and is solved here for the angle."""

    def at(angle: float) -> large_displacements.Elastica:
        return large_displacements.elastica(EI=EI, length=length, angle=angle)

    load = share * EI / length**2
    angle = brentq(lambda trial: at(trial).load - load, 0, 170, xtol=1e-12)
    return asdict(at(angle)) | {"angle": angle}


def _buckled_twin(share: float, EI: float, length: float) -> dict[str, float]:
    column, load = twins.beam([length], EI, {0: "fixed", 1: None}, EA=None) | _LARGE, share * EI / length**2
    result = twins.solve(column, twins.nodal("n1", fx=-load, fy=_PUSH * load))
    ux, uy, rz = result.displacement("n1")
    return {"load": result.reaction("n0").fx, "sway": uy, "height": length + ux, "angle": np.degrees(rz)}


CHECKS = [
    Check(
        id="large_displacements.elastica",
        title="The elastica of a column past Euler's load",
        source="Timoshenko and Gere, Theory of Elastic Stability, 2.7",
        functions=[large_displacements.elastica],
        formula=_buckled,
        twin=_buckled_twin,
        twin_text="One axially rigid member with large displacements, under `share` times EI/l².",
        ranges={"share": (3, 4), "EI": LogUniform(1e2, 1e5), "length": (2, 15)},
        tolerance=3e-5,
        reason="A side load of 1e-5 of the load leads the solver onto the buckled branch.",
    ),
    Check(
        id="large_displacements.two_bar_load",
        title="The load path of two bars",
        source=_MISES,
        functions=[large_displacements.two_bar_load],
        formula=lambda EA, span, slope, share: large_displacements.two_bar_load(
            EA=EA, span=span, rise=slope * span / 2, deflection=share * span
        ),
        twin=_sunk_twin,
        twin_text="Two truss bars with large displacements, whose apex is pushed down by `share` of the span.",
        ranges={"EA": LogUniform(1e4, 1e7), "span": (4, 30), "slope": (0, 0.3), "share": (0.01, 0.2)},
    ),
    Check(
        id="large_displacements.two_bar_snap_through",
        title="The load at which two bars snap through",
        source=_MISES,
        functions=[large_displacements.two_bar_snap_through],
        formula=lambda EA, span, slope: asdict(
            large_displacements.two_bar_snap_through(EA=EA, span=span, rise=slope * span / 2)
        ),
        twin=_snap_through_twin,
        twin_text="The first limit point of two truss bars.",
        ranges={"EA": LogUniform(1e4, 1e7), "span": (4, 30), "slope": (0.02, 0.2)},
        tolerance=1e-5,
        reason="The load is stationary there: found to 1e-10, it fixes the deflection only to the root of that.",
    ),
]
