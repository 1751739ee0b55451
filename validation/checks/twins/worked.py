"""What the worked structures share: printed tables, determinate trusses and hinged beams."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from validation import Printed
from validation.checks.twins import building as twins

Loads: TypeAlias = Mapping[str, tuple[float, float]]
Forces: TypeAlias = dict[str, dict[str, float]]

_HELD = {"pinned": "xy", "roller": "y", "slider": "x"}


def table(text: str, within: float | None = None, reason: str = "") -> dict[str, Printed]:
    """A printed table, with its headings in the first line, as "column row": value. A dot is no entry."""
    (_, *columns), *rows = (line.split() for line in text.strip().splitlines())
    return {
        f"{column} {row}": Printed(value, within, reason)
        for row, *values in rows
        for column, value in zip(columns, values, strict=True)
        if value != "."
    }


def picked(forces: Mapping[str, Mapping[str, float]], names: Iterable[str]) -> dict[str, float]:
    """Values by their "case item" names."""
    return {name: forces[name.split()[0]][name.split()[1]] for name in names}


def down(force: float, nodes: str) -> dict[str, tuple[float, float]]:
    return dict.fromkeys(nodes.split(), (0.0, -force))


def nodal_loads(loads: Loads) -> list[twins.Table]:
    return [twins.nodal(node, fx=fx, fy=fy) for node, (fx, fy) in loads.items()]


def with_mirror_image(points: twins.Points, bars: str, axis: float) -> tuple[dict[str, Any], list[str]]:
    """Both halves of a symmetric truss. The image of a node off the axis has an "r" added to its name."""
    image = {name: name if x == axis else name + "r" for name, (x, _) in points.items()}
    mirrored = ["-".join(image[node] for node in bar.split("-")) for bar in bars.split()]
    all_points = dict(points) | {image[name]: (2 * axis - x, y) for name, (x, y) in points.items()}
    return all_points, list(dict.fromkeys([*bars.split(), *mirrored]))


@dataclass(frozen=True)
class Truss:
    """A determinate truss, solved two ways. Each gives, for each case, bar forces ("A-B") and reactions ("A.y")."""

    points: twins.Points
    bars: Sequence[str]
    supports: Mapping[str, str]  # "pinned", "roller" (holds y) or "slider" (holds x)
    cases: Mapping[str, Loads]

    def by_joints(self) -> Forces:
        """The equilibrium of every joint, which is what a force diagram draws."""
        row = {name: 2 * i for i, name in enumerate(self.points)}
        unknowns = [*self.bars, *(f"{node}.{axis}" for node, axis in self._held())]
        matrix, loads = np.zeros((2 * len(row), len(unknowns))), np.zeros((2 * len(row), len(self.cases)))
        for column, bar in enumerate(self.bars):
            start, end = bar.split("-")
            along = np.subtract(self.points[end], self.points[start])
            for node, sense in ((start, 1), (end, -1)):
                matrix[row[node] : row[node] + 2, column] = sense * along / np.hypot(*along)
        for column, (node, axis) in enumerate(self._held(), len(self.bars)):
            matrix[row[node] + "xy".index(axis), column] = 1
        for column, case in enumerate(self.cases.values()):
            for node, force in case.items():
                loads[row[node] : row[node] + 2, column] = force
        solved = np.linalg.solve(matrix, -loads).T
        return {case: dict(zip(unknowns, found, strict=True)) for case, found in zip(self.cases, solved, strict=True)}

    def by_solver(self) -> Forces:
        supports = {node: {f"u{axis}": "fixed" for axis in _HELD[kind]} for node, kind in self.supports.items()}
        cases = {case: nodal_loads(loads) for case, loads in self.cases.items()}
        results = twins.solve_cases(twins.truss(self.points, self.bars, supports), **cases)
        return {
            case: dict(zip(self.bars, results[case].end_forces[:, 0], strict=True))
            | {f"{node}.{axis}": getattr(results[case].reaction(node), f"f{axis}") for node, axis in self._held()}
            for case in cases
        }

    def _held(self) -> list[tuple[str, str]]:
        return [(node, axis) for node, kind in self.supports.items() for axis in _HELD[kind]]


def beam_extremes(supports: Sequence[float], hinges: Sequence[float], load: float) -> list[tuple[float, float]]:
    """The least and the largest moment in each span of a hinged beam under a uniform load, by the solver."""
    stations = sorted([*supports, *hinges])
    free = [stations.index(x) for x in hinges]
    model = twins.beam(np.diff(stations), supports=dict.fromkeys(free), hinges=free)
    result = twins.solve(model, twins.distributed(list(model["members"]), qy=-load))
    found = [result.member(name).extreme("M") for name in model["members"]]
    spans = [found[stations.index(supports[i]) : stations.index(supports[i + 1])] for i in range(len(supports) - 1)]
    return [(min(part.min.value for part in span), max(part.max.value for part in span)) for span in spans]


def inner_hinges(start: float, span: float) -> list[float]:
    """The two hinges that leave a suspended beam with half the simple span's moment."""
    return [start + span * (1 + sense * 0.5**0.5) / 2 for sense in (-1, 1)]


def three_bay_purlin(span: float, load: float) -> float:
    """The largest moment of three bays, hinged in the outer two so that one section serves throughout."""
    suspended = span * (8**0.5 - 2)
    return float(np.abs(beam_extremes([0, span, 2 * span, 3 * span], [suspended, 3 * span - suspended], load)).max())
