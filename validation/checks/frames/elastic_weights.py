"""Polygonal two-hinged frames against the solver."""

from typing import Any

import numpy as np

from classical import elastic_weights
from validation import Check, Integers
from validation.checks.twins.polygons import solve_polygon

_REACTIONS = ("thrust_left", "thrust_right", "vertical_left", "vertical_right")


def _frame(span: float, height: float, segments: int, pattern: int) -> dict[str, Any]:
    """A rough, unsymmetric arch that may overhang its pins; `pattern` seeds its shape, sections and loads."""
    random = np.random.default_rng(pattern)
    angle = np.pi * np.arange(segments + 1) / segments
    radius = np.concatenate([[1], random.uniform(0.7, 1.4, segments - 1), [1]])
    fx, fy = random.uniform(-1, 1, (2, segments + 1))
    x, y = -span / 2 * radius * np.cos(angle), height * radius * np.sin(angle)
    return {"x": x, "y": y + 2, "I": 10 ** random.uniform(-1, 1, segments), "fx": fx, "fy": fy}


def _compared(found: dict[str, Any]) -> dict[str, Any]:
    return {"reactions": [found[name] for name in _REACTIONS], "moments": found["moments"]}


def _by_solver(**point: Any) -> dict[str, Any]:
    x, y, I, fx, fy = _frame(**point).values()
    return _compared(solve_polygon(x, y, I, {"q": (fx, fy)})["q"])


CHECKS = [
    Check(
        id="frame.two_hinged_elastic_weights",
        title="Polygonal two-hinged frame by elastic weights",
        source="Bleich 1933, Abs. 82 C b",
        functions=[elastic_weights.weights, elastic_weights.two_hinged_frame],
        formula=lambda **point: _compared(vars(elastic_weights.two_hinged_frame(**_frame(**point)))),
        twin=_by_solver,
        twin_text="An axially rigid polygon on two pins, of random shape and sections, with a force on every node.",
        ranges={"span": (8, 40), "height": (3, 20), "segments": Integers(3, 12), "pattern": Integers(0, 10**6)},
    )
]
