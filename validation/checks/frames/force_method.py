"""The integrals of the force method against the solver."""

from typing import Any

import numpy as np

from classical import force_method
from validation import Check, Choice, LogUniform
from validation.checks.twins import building as twins
from validation.engine.check import Range


def _moments(x: Any, l: float, q: float, force: float, couple: float) -> Any:
    """Of a cantilever that is clamped at x = 0."""
    return couple - force * (l - x) - q * (l - x) ** 2 / 2


def _by_the_table(l: float, EI: float, **loads: float) -> dict[str, Any]:
    start, middle, end = _moments(np.linspace(0, l, 3), l, **loads)
    diagram = {"length": l, "start": start, "middle": middle, "end": end}
    return {
        "deflection": force_method.product_integral(unit_start=l, unit_end=0.0, **diagram) / EI,
        "rotation": force_method.product_integral(unit_start=1.0, unit_end=1.0, **diagram) / EI,
    }


def _by_simpson(l: float, EI: float, intervals: int, **loads: float) -> dict[str, Any]:
    x = np.linspace(0, l, intervals + 1)
    angles = force_method.simpson_weights(length=l, intervals=intervals) / EI * _moments(x, l, **loads)
    return {"deflection": angles @ (l - x), "rotation": angles.sum()}


def _twin(l: float, EI: float, q: float, force: float, couple: float, **_: Any) -> dict[str, Any]:
    model = twins.frame({"A": (0, 0), "B": (l, 0)}, {"AB": twins.member("A", "B", EI)}, {"A": "fixed"})
    tip = twins.solve(model, twins.distributed("AB", qy=-q), twins.nodal("B", fy=-force, mz=couple)).displacement("B")
    return {"deflection": tip.uy, "rotation": tip.rz}


_RANGES: dict[str, Range] = {
    "l": (1.0, 12.0),
    "EI": LogUniform(1e3, 1e5),
    "q": (1.0, 20.0),
    "force": (1.0, 50.0),
    "couple": (-40.0, 0.0),
}
_TWIN_TEXT = "The tip of a cantilever under a uniform load, a force and a couple."

CHECKS = [
    Check(
        id="force_method.product_integral",
        title="The product table for the integral of two moment diagrams",
        source="Simpson's rule",
        functions=[force_method.product_integral],
        formula=_by_the_table,
        twin=_twin,
        twin_text=_TWIN_TEXT,
        ranges=_RANGES,
    ),
    Check(
        id="force_method.simpson_weights",
        title="Displacements by Simpson's rule and elastic weights",
        source="Simpson's rule",
        functions=[force_method.simpson_weights],
        formula=_by_simpson,
        twin=_twin,
        twin_text=_TWIN_TEXT,
        ranges=_RANGES | {"intervals": Choice((2, 4, 8))},
    ),
]
