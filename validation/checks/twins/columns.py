"""Twins for hall columns: solid ones as beams, and the book's lattice column as a truss."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from validation.checks.twins import building as twins


class Load(NamedTuple):
    """One load with the signs of `classical.columns`. `node` is where it meets the lattice column."""

    level: float
    horizontal: float = 0.0
    vertical: float = 0.0
    eccentricity: float = 0.0
    couple: float = 0.0
    node: str = ""


def as_arguments(loads: Sequence[Load], **others: Any) -> dict[str, Any]:
    """The loads, with the others, as keyword arguments of `classical.columns`."""
    columns = np.array([load[:5] for load in loads or [Load(0)]], dtype=float).T
    return dict(zip(("levels", "horizontal", "vertical", "eccentricity", "couple"), columns, strict=True), **others)


def on_member(name: str, loads: Sequence[Load], inwards: int = 1) -> list[twins.Table]:
    """Point loads on a column drawn upwards; the hall lies towards +x times `inwards`."""
    return [
        twins.point(name, y, fx=inwards * horizontal, fy=-vertical, mz=-inwards * (vertical * eccentricity + couple))
        for y, horizontal, vertical, eccentricity, couple, _ in loads
    ]


def pinned_column(height: float) -> twins.Table:
    column = {"column": twins.member("base", "top", EA=1.0)}
    return twins.frame({"base": (0, 0), "top": (0, height)}, column, {"base": "pinned", "top": {"ux": "fixed"}})


def fixed_pair(height: float, stiffness_ratio: float = 1.0) -> twins.Table:
    points = {"A": (0, 0), "B": (0, height), "C": (30, height), "D": (30, 0)}
    members = {
        "left": twins.member("A", "B", stiffness_ratio, 1.0),
        "right": twins.member("D", "C", 1.0, 1.0),
        "link": twins.bar("B", "C"),
    }
    return twins.frame(points, members, {"A": "fixed", "D": "fixed"})


# The book's lattice column, 1 m wide and 12 m high; its primed nodes end in "p" here.
NODES = {
    "0": (0, 0), "2": (0, 3), "4": (0, 6), "6": (0, 9), "9": (0, 12),
    "1": (1, 1.5), "2p": (1, 3), "3": (1, 4.5), "4p": (1, 5.65), "5": (1, 7.5), "6p": (1, 9),
    "c": (0.8, 9), "7p": (0.8 * 2.3 / 3, 9.7),
}  # fmt: skip
# Areas in cm2. The book's chords and diagonals; the two struts are assumed.
_AREAS = {
    "0-2": 48, "2-4": 48, "4-6": 48, "6-9": 48, "1-2p": 78, "2p-3": 78, "3-4p": 48, "4p-5": 48, "5-6p": 48,
    "0-1": 15.2, "1-2": 15.2, "2-3": 17.4, "3-4": 17.4, "4-5": 15.2, "5-6": 15.2, "2-2p": 15.2, "4-4p": 15.2,
    "c-7p": 17.3, "7p-9": 17.3, "6-7p": 9.6,
}  # fmt: skip


def lattice_column(fixed: bool, prefix: str = "", origin: float = 0.0, inwards: int = 1) -> tuple[Any, Any, Any]:
    """Points, members and supports of the lattice column; its cap beam is the only member in bending."""
    nodes, areas = (NODES | {"0p": (1, 0)}, _AREAS | {"0p-1": 78}) if fixed else (NODES, _AREAS)
    members = {}
    for name, area in areas.items():
        start, end = name.split("-")
        members[prefix + name] = twins.bar(prefix + start, prefix + end, area)
    for start, end in pairwise(("6", "c", "6p")):
        members[f"{prefix}{start}-{end}"] = twins.member(prefix + start, prefix + end, EI=100.0, EA=1000.0)
    supports = {"0": "pinned", "0p": "pinned"} if fixed else {"0": "pinned", "9": {"ux": "fixed"}}
    points = {prefix + name: (origin + inwards * x, y) for name, (x, y) in nodes.items()}
    return points, members, {prefix + name: support for name, support in supports.items()}


def on_lattice(loads: Sequence[Load], prefix: str = "", inwards: int = 1) -> list[twins.Table]:
    """Nodal loads. A load beyond the inner chord stands on a bracket, which also pulls on the outer chord."""
    nodal = []
    for load in loads:
        lift = load.vertical * max(load.eccentricity - 0.5, 0)
        nodal.append(twins.nodal(prefix + load.node, fx=inwards * load.horizontal, fy=-load.vertical - lift))
        if lift:
            nodal.append(twins.nodal(prefix + load.node.removesuffix("p"), fy=lift))
    return nodal


def combinations(groups: Sequence[Sequence[str]]) -> dict[str, dict[str, float]]:
    """Every choice of the case "dead" with at most one alternative of each group."""
    choices: list[list[str]] = [["dead"]]
    for group in groups:
        choices += [[*chosen, case] for chosen in choices for case in group]
    return {f"combination {i}": dict.fromkeys(chosen, 1.0) for i, chosen in enumerate(choices)}


def bar_forces(model: twins.Table, cases: Mapping[str, Any], groups: Sequence[Sequence[str]]) -> tuple[Any, Any]:
    """The results, and each member's force in every combination of the groups."""
    combined = combinations(groups)
    results = twins.solve_cases(model | {"combinations": combined}, **cases)
    forces = np.transpose([results[name].end_forces[:, 0] for name in combined])
    return results, dict(zip(model["members"], forces, strict=True))
