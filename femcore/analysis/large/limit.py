"""`limit_load`: the first limit point or bifurcation on the geometrically exact load path."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from msgspec.structs import replace as changed

from femcore.analysis import warnings
from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.layout import Layout, Setting
from femcore.analysis.large.linear_buckling import critical_factor_below
from femcore.analysis.large.newton import Point, corrected
from femcore.analysis.large.path import BIFURCATION, Found, Path
from femcore.analysis.large.solution import DeformedSolution, member_states
from femcore.analysis.modal.least_factor import standing_candidates
from femcore.analysis.non_linear.pretension import unstressed_lengths
from femcore.builder import Model, structure_of
from femcore.caching import cached_property
from femcore.display import Displayed
from femcore.errors import FemcoreError, ModelError, unknown
from femcore.kernels.large.surveying import largest_strains
from femcore.progress import counted_off
from femcore.results.result import Result, index_of
from femcore.results.results import heading
from femcore.structure.structure import Structure

__all__ = ["LimitLoad", "PathPoint", "limit_load"]

_DIRECTIONS = ("ux", "uy", "rz")
_MOST_STRAIN, _MOST_TURN = 0.8, 4 * np.pi  # where the search ends
_MOST_BEYOND = 150  # steps after the first limit point
_REVERSED = 1.1  # of the limit load, the other way
_ROUND_OFF = 1e-14  # of the largest displacement
_DRAWN_STEP = 0.1  # of the largest factor
_ELASTIC = 2.5e-3  # a strain at which structural steel has yielded


class PathPoint(NamedTuple):
    """`kind` is "limit point" or "bifurcation" where the point is one."""

    factor: float
    result: Result
    stable: bool
    kind: str | None


class LimitLoad(Displayed):
    """`factor` and `kind` are those of the first limit point or bifurcation, and `result` is the state there.

    All three are None if the structure carries ever more load. Of an `envelope`, `name` is the combination that
    governs.
    """

    def __init__(self, structure: Structure, name: str, envelope: str | None = None) -> None:
        self._structure, self.name, self.envelope = structure, name, envelope
        case = Case(
            Setting(structure, structure.loads, unstressed_lengths(structure)),
            name,
            structure.standing_factors(name, "limit_load"),
        )
        if not case.has_load:
            raise ModelError(f"limit_load: '{name}' has no load to raise. Name a case or combination with loads.")
        self._onwards: Iterator[Found] = iter(Path(Deformed(case, Layout(case.setting))))
        self._found: list[Found] = []
        for found in self._onwards:
            self._found.append(found)
            if found.kind or _is_far(found.point):
                break
        self._first, self.kind = found.point, found.kind
        self.factor = found.point.factor if found.kind else None
        self.warnings = (*warnings.about_model(structure), *self._notes())

    @cached_property
    def result(self) -> Result | None:
        return self._result(self._first) if self.kind else None

    @property
    def path(self) -> list[PathPoint]:
        """It goes on past a limit point until the load is carried again. It is worked out when first asked for."""
        return self._whole[0]

    @property
    def ending(self) -> str:
        """Why the path ends where it does."""
        return self._whole[1]

    def curve(self, node: str | int | None = None, direction: str | None = None) -> tuple[str, str, list[float]]:
        """A node, one of "ux", "uy" and "rz", and that displacement at each point of the path.

        What is not given is chosen by the largest movement at the limit.
        """
        frame, layout = self._structure.frame, self._first.system.layout
        if direction is not None and direction not in _DIRECTIONS:
            raise unknown("limit_load", "direction", direction, _DIRECTIONS)
        nodes = list(range(len(frame.nodes))) if node is None else [index_of(frame.nodes, node, "node")]
        columns = [0, 1, 2] if direction is None else [_DIRECTIONS.index(direction)]
        sizes = np.abs(layout.parts(self._first.state)[0] * [1, 1, 0.02 * frame.size])[np.ix_(nodes, columns)]
        row, column = divmod(int(sizes.argmax()), len(columns))
        moved = np.array([point.result.displacements for point in self.path])
        values = moved[:, nodes[row], columns[column]]
        values = np.where(np.abs(values) > _ROUND_OFF * np.abs(moved).max(), values, 0.0)
        return frame.node_names[nodes[row]], _DIRECTIONS[columns[column]], values.tolist()

    def to_dict(self, stations: int = 11, node: str | None = None, direction: str | None = None) -> dict[str, Any]:
        node, direction, values = self.curve(node, direction)
        points = [
            {"factor": point.factor, "displacement": value, "stable": point.stable, "kind": point.kind}
            for point, value in zip(self.path, values, strict=True)
        ]
        return {
            **heading(self._structure),
            "case": self.name,
            **({"envelope": self.envelope} if self.envelope else {}),
            "factor": self.factor,
            "kind": self.kind,
            "node": node,
            "direction": direction,
            "path": points,
            "ending": self.ending,
            "result": self.result and self.result.to_dict(stations),
            "warnings": list(self.warnings),
        }

    def __repr__(self) -> str:
        found = f"{self.kind} at {self.factor:.6g}" if self.kind else "no limit"
        return f"<LimitLoad '{self.name}': {found}>"

    def _result(self, point: Point) -> Result:
        return Result(self.name, self._structure, DeformedSolution.at(point), 0, member_states(point))

    @cached_property
    def _whole(self) -> tuple[list[PathPoint], str]:
        ending = self._go_on()
        reach = max(abs(found.point.factor) for found in self._found)
        filled = [each for pair in pairwise(self._found) for each in (pair[0], *_between(*pair, reach))]
        points = [
            PathPoint(point.factor, self._result(point), not point.negative and not kind, kind)
            for point, kind in (*filled, self._found[-1])
        ]
        return points, ending

    def _go_on(self) -> str:
        if self.factor is None:
            return "The path ends where strains or rotations have lost all meaning for a structure."
        try:
            for steps, found in enumerate(self._onwards):
                self._found.append(found)
                if found.point.factor > self.factor and not found.point.negative:
                    return "The path ends where the structure carries more than at its first limit point."
                if found.point.factor < -_REVERSED * self.factor:
                    return "The path ends where the load would have to act the other way, and by more than its limit."
                if steps == _MOST_BEYOND or _is_far(found.point):
                    return "The path ends before the structure carries its limit load again."
        except FemcoreError:
            return f"The path could not be followed beyond the factor {self._found[-1].point.factor:.6g}."
        return "The path ends at a bifurcation. The branches that leave it are not followed."

    def _notes(self) -> list[str]:
        if self.kind is None:
            return [
                f"'{self.name}' has no limit point or bifurcation up to the factor {self._first.factor:.4g}. That is "
                "no measure of safety: a frame may sway ever further until it yields. Check it with buckle and design."
            ]
        notes = []
        if self.kind == BIFURCATION:
            notes.append(
                "A bifurcation belongs to the perfect structure. A real one may fail well below it: add an "
                "imperfection, and solve with order = 3."
            )
        if (strain := max(_cable_strain(self._first), _strains(self._first)[1])) > _ELASTIC:
            notes.append(f"At the limit a member is strained by {100 * strain:.2g} %: steel yields before that.")
        return notes


def limit_load(model: Model, name: str) -> LimitLoad:
    """Raise a case or combination from nothing, with large displacements whatever the model's `order`.

    Imperfections, pretension and gaps take no factor. The material stays elastic. Of an envelope, the combination with
    the least factor is taken.
    """
    structure = structure_of(model)
    if structure.data.analysis.order != 3:  # pretension is to be reached in this theory
        structure = replace(structure, data=changed(structure.data, analysis=changed(structure.data.analysis, order=3)))
    names = standing_candidates(structure, name, "limit_load")
    envelope = None if names == (name,) else name
    each = (LimitLoad(structure, part, envelope) for part in counted_off(names, "combinations", len(names)))
    least = min(each, key=lambda found: np.inf if found.factor is None else found.factor)
    least.warnings += _about_buckling(least)
    warnings.announce(list(least.warnings))
    return least


def _about_buckling(found: LimitLoad) -> tuple[str, ...]:
    """A frame may pass its critical load by swaying far, which no steel survives."""
    if (critical := critical_factor_below(found._first, 0.95 * (found.factor or np.inf))) is None:
        return ()
    return (
        f"The critical factor of linear buckling is less, {critical}. The structure passes it only by deflecting "
        "far: do not count on the load above it.",
    )


def _between(first: Found, second: Found, reach: float) -> Iterator[Found]:
    """More points within a long step, so that the path can be drawn."""
    start, end = first.point, second.point
    count = int(abs(end.factor - start.factor) / (_DRAWN_STEP * reach or 1.0))
    if count and start.system is not end.system:
        start = start.on(end.system.layout)
    for share in np.arange(1, count + 1) / (count + 1):
        chord = end.state - start.state
        guess, moves = start.state + share * chord, end.system.largest(chord)[0] > 1e-9
        if (
            point := corrected(end.system, guess, chord * end.system.layout.metric)
            if moves
            else corrected(end.system, guess)
        ):
            yield Found(point)


def _strains(point: Point) -> tuple[float, float, float, float]:
    return largest_strains(point.system.elements, point.system.loading, point.state)


def _cable_strain(point: Point) -> float:
    frame = point.system.case.setting.frame
    if not frame.cables:
        return 0.0
    cables = point.system.case.cables(point.system.layout.parts(point.state)[0], point.factor)
    return float(max(cables.start_tension(cable) * frame.properties["axial"][cable] for cable in frame.cables))


def _is_far(point: Point) -> bool:
    axis, _, nominal, turn = _strains(point)
    return max(axis, nominal, _cable_strain(point)) > _MOST_STRAIN or turn > _MOST_TURN
