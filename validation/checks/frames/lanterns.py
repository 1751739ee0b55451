"""Lantern frames against the solver."""

import math
from typing import Any

from classical import lanterns
from validation import Check
from validation.checks.twins import building as twins
from validation.checks.twins.lanterns import at_middle, lantern


def _by_hand(force: float, splay: float, height: float, run: float, rise: float) -> Any:
    return lanterns.propped_ridge_corner_moment(
        force=force, leg_length=math.hypot(splay, height), rafter_length=math.hypot(run, rise), rafter_plan_length=run
    )


def _by_solver(force: float, **shape: float) -> float:
    return twins.solve(lantern(**shape), at_middle(("rafter", "far rafter"), fy=-force)).member("rafter").M(0.0)


CHECKS = [
    Check(
        id="frame.lantern_propped_ridge",
        title="Corner moment of a pinned frame whose ridge hinge is propped",
        source="Bleich 1933, Abs. 82 B",
        functions=[lanterns.propped_ridge_corner_moment],
        formula=_by_hand,
        twin=_by_solver,
        twin_text="Two axially rigid bent halves on pins, hinged at the ridge, which stands on a rigid post.",
        ranges={"force": (0.5, 20), "splay": (-0.7, 1), "height": (1.5, 4), "run": (1.5, 5), "rise": (0, 2)},
    )
]
