"""The solver's side of the portal and gable checks: one frame, its load cases, and what is read from them."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from validation import LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table
from validation.engine.check import Range

PORTAL_RANGES: dict[str, Range] = {"span": (6, 40), "height": (3, 15), "inertia_ratio": LogUniform(0.05, 30)}
ROOF = ("left rafter", "right rafter")
FORCES = ("thrust_left", "thrust_right", "vertical_left", "vertical_right")
MOMENTS = ("foot_left", "eaves_left", "ridge", "eaves_right", "foot_right")


def gable(
    span: float, height: float, inertia_ratio: float, system: str, rise: float = 0.0, stiffness: float = 1.0
) -> Table:
    """An axially rigid frame A-B-C-D-E, drawn clockwise so that a positive moment stretches the inner face."""
    points = {"A": (0, 0), "B": (0, height), "C": (span / 2, height + rise), "D": (span, height), "E": (span, 0)}
    hinge = {"hinges": "end"} if system == "three_hinged" else {}
    members = {
        "left column": twins.member("A", "B", stiffness / inertia_ratio),
        "left rafter": twins.member("B", "C", stiffness, None, **hinge),
        "right rafter": twins.member("C", "D", stiffness),
        "right column": twins.member("D", "E", stiffness / inertia_ratio),
    }
    return twins.frame(points, members, dict.fromkeys("AE", "fixed" if system == "fixed" else "pinned"))


def on_roof(load: float, rafters: twins.Names = ROOF) -> Table:
    return twins.distributed(rafters, qy=-load, axes="projected")


def roof_force(force: float, along: float) -> Table:
    """A downward force at a fraction of the span."""
    rafter = int(along > 0.5)
    return twins.point(ROOF[rafter], 0.0, fy=-force) | {"at": {"fraction": 2 * along - rafter}}


def on_column(up: float, **components: float) -> Table:
    """Forces at a fraction of the left column's height."""
    return twins.point("left column", 0.0, **components) | {"at": {"fraction": up}}


def warming(strain: float) -> Table:
    return twins.temperature(("left column", *ROOF, "right column"), uniform=strain)


def read(result: Any) -> dict[str, float]:
    """A result under the names and signs of `FrameForces`."""
    left, right = result.reaction("A"), result.reaction("E")
    rafter, other = (result.member(name) for name in ROOF)
    forces = left.fx, -right.fx, left.fy, right.fy
    moments = -left.mz, rafter.M(0.0), other.M(0.0), other.M(other.length), right.mz
    return dict(zip(FORCES + MOMENTS, forces + moments, strict=True))


def by_solver(model: Table, /, **cases: Any) -> dict[str, list[float]]:
    results = twins.solve_cases(model, **cases)
    return _grouped({case: read(results[case]) for case in cases})


def by_hand(**cases: Any) -> dict[str, list[float]]:
    return _grouped({case: asdict(forces) for case, forces in cases.items()})


def unit_scale(**_: Any) -> float:
    """The loads are of order 1, and some cases give no moment or no reaction at all."""
    return 1.0


def _grouped(cases: Mapping[str, Mapping[str, float]]) -> dict[str, list[float]]:
    return {
        f"{case}: {group}": [values[name] for name in names]
        for case, values in cases.items()
        for group, names in (("reactions", FORCES), ("moments", MOMENTS))
    }
