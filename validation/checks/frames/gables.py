"""Gable frames against the solver."""

from functools import partial
from typing import Any

from classical import gables
from validation import Check
from validation.checks.twins import building as twins
from validation.checks.twins.gables import (
    PORTAL_RANGES,
    ROOF,
    by_hand,
    by_solver,
    gable,
    on_column,
    on_roof,
    read,
    roof_force,
    unit_scale,
    warming,
)

_REACH = 0.7


def _cases_by_hand(
    system: gables.System, up: float, along: float, load: float, stiffness: float, strain: float, **shape: float
) -> dict[str, list[float]]:
    frame: dict[str, Any] = {**shape, "system": system}
    level = up * shape["height"]
    return by_hand(
        one_side=gables.roof_load(**frame, left=load, right=0),
        both_sides=gables.roof_load(**frame, left=load, right=load),
        roof_force=gables.roof_point_load(**frame, force=load, at=along * shape["span"]),
        wind=gables.wind_on_column(**frame, q=load),
        eaves_force=gables.column_force(**frame, force=load),
        column_force=gables.column_force(**frame, force=load, level=level),
        bracket=gables.bracket_load(**frame, force=load, reach=_REACH, level=level),
        temperature=gables.temperature(**frame, EI_rafter=stiffness, strain=strain),
        from_the_right=gables.wind_on_column(**frame, q=1).mirrored() + gables.roof_load(**frame, left=0, right=1),
    )


def _cases_by_solver(
    system: str, up: float, along: float, load: float, stiffness: float, strain: float, **shape: float
) -> dict[str, list[float]]:
    return by_solver(
        gable(system=system, stiffness=stiffness, **shape),
        one_side=on_roof(load, ROOF[0]),
        both_sides=on_roof(load),
        roof_force=roof_force(load, along),
        wind=twins.distributed("left column", qx=load),
        eaves_force=twins.nodal("B", fx=load),
        column_force=on_column(up, fx=load),
        bracket=on_column(up, fy=-load, mz=-load * _REACH),
        temperature=warming(strain),
        from_the_right=[twins.distributed("right column", qx=-1), on_roof(1, ROOF[1])],
    )


def _cases(system: gables.System, supports: str) -> Check:
    return Check(
        id=f"gable.{system}_cases",
        title=f"Gable frame with {supports}: roof load, wind, column forces and temperature",
        source="derived by the force method",
        functions=[
            gables.constants,
            gables.roof_load,
            gables.roof_point_load,
            gables.wind_on_column,
            gables.column_force,
            gables.bracket_load,
            gables.temperature,
        ],
        formula=partial(_cases_by_hand, system),
        twin=partial(_cases_by_solver, system),
        twin_text=f"Four axially rigid members with {supports}; the reactions and five moments in nine load cases.",
        ranges=PORTAL_RANGES
        | {
            "rise": (0, 10),
            "up": (0, 1),
            "along": (0, 1),
            "load": (0.5, 3),
            "stiffness": (1e5, 3e5),
            "strain": (1e-4, 5e-4),
        },
        edges=[{"along": 0.5}],
        scale=unit_scale,
    )


def _bracket_by_hand(up: float, reach: float, **shape: float) -> dict[str, Any]:
    level = up * shape["height"]
    forces = gables.bracket_load(**shape, force=1, reach=reach, level=level, system="pinned")
    below = -forces.thrust_left * level
    return {
        "reactions": [forces.thrust_right, forces.vertical_left, forces.vertical_right],
        "moments": [below, below + reach, forces.eaves_left, forces.ridge, forces.eaves_right],
    }


def _bracket_by_solver(up: float, reach: float, **shape: float) -> dict[str, Any]:
    plain = gable(system="pinned", **shape)
    level, column = up * shape["height"], 1 / shape["inertia_ratio"]
    members = {name: table | {"section": plain["sections"][name]} for name, table in plain["members"].items()} | {
        "left column": twins.member("A", "root", column),
        "upper column": twins.member("root", "B", column),
        "bracket": twins.member("root", "tip"),
    }
    points = plain["nodes"] | {"root": (0, level), "tip": (reach, level)}
    result = twins.solve(twins.frame(points, members, plain["supports"]), twins.nodal("tip", fy=-1))
    found, lower = read(result), result.member("left column")
    at_bracket = lower.M(lower.length), result.member("upper column").M(0.0)
    return {
        "reactions": [found["thrust_right"], found["vertical_left"], found["vertical_right"]],
        "moments": [*at_bracket, found["eaves_left"], found["ridge"], found["eaves_right"]],
    }


CHECKS = [
    _cases("pinned", "pinned feet"),
    _cases("fixed", "fixed feet"),
    _cases("three_hinged", "three hinges"),
    Check(
        id="gable.two_hinged_bracket_load",
        title="Two-hinged gable frame with a crane load on a column bracket",
        source="Glucksmann 1921, sect. 6, eq. (74)",
        functions=[gables.bracket_load],
        formula=_bracket_by_hand,
        twin=_bracket_by_solver,
        twin_text="An axially rigid gable frame on pins, loaded at the tip of a real cantilever on its left column.",
        ranges=PORTAL_RANGES | {"rise": (0, 10), "up": (0.1, 0.9), "reach": (0.3, 1.5)},
    ),
]
