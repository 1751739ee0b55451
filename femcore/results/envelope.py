"""The least and greatest results over several combinations, and what governs them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats, superpose
from femcore.caching import cached_property
from femcore.display import Displayed
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.results.fields import Fields, as_extremes, check_listing, positions, row_of, station_fractions
from femcore.results.member import MemberAxis, Side, is_before
from femcore.results.result import Result, index_of
from femcore.results.values import FORCES, Displacement, Extremes, Force, Peak
from femcore.structure.structure import Frame, Structure
from femcore.system.condense import ALL_ROWS, FORCE_ROWS
from femcore.system.solution import Solution

__all__ = ["Envelope", "MemberEnvelope"]

_BATCH_VALUES = 4_000_000  # superposed at a time


class Bounds(Protocol):
    """One part of an envelope. Rows are those of `r.QUANTITIES`."""

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        """The least and the greatest values, each (rows, positions)."""

    def extremes(self, member: int, row: int) -> Extremes: ...

    def at(self, member: int, row: int, x: float, before: bool) -> Extremes: ...

    def reaction(self, node: int, direction: int) -> Extremes: ...

    def displacement(self, node: int, direction: int) -> Extremes: ...


class StandingLoads:
    """The bounds of combinations that are rows of `factors` on the cases of one solution."""

    def __init__(self, solution: Solution, factors: Floats, names: Sequence[str]) -> None:
        self._solution, self._factors, self._names = solution, factors, names

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        values = self._at(member, x, before, rows)
        return values.min(axis=0), values.max(axis=0)

    def extremes(self, member: int, row: int) -> Extremes:
        return outermost(batch.extremes(member, row) for batch in self._batches)

    def at(self, member: int, row: int, x: float, before: bool) -> Extremes:
        return self._governing(self._at(member, np.array([x]), before, [row, r.N, r.V, r.M])[..., 0], FORCES, x)

    def reaction(self, node: int, direction: int) -> Extremes:
        return self._governing(self._of_each(self._solution.reactions[:, node, [direction, 0, 1, 2]]), Force._fields)

    def displacement(self, node: int, direction: int) -> Extremes:
        moves = self._of_each(self._solution.displacements[:, node, [direction, 0, 1, 2]])
        return self._governing(moves, Displacement._fields)

    def _of_each(self, of_cases: Floats) -> Floats:
        return self._factors @ of_cases

    def _at(self, member: int, x: Floats, before: bool, rows: Sequence[int]) -> Floats:
        """(combinations, rows, positions)"""
        return superpose(self._factors, self._cases.at(member, x, before).take(rows, axis=1))

    def _governing(self, totals: Floats, keys: Sequence[str], x: float | None = None) -> Extremes:
        """`totals` has a row for each combination: the value that governs, then those that go with it."""
        low, high = (
            Peak(value, x, dict(zip(keys, others, strict=True)), self._names[int(chosen)])
            for chosen in (totals[:, 0].argmin(), totals[:, 0].argmax())
            for value, *others in [(totals[chosen] + 0.0).tolist()]
        )
        return Extremes(low, high)

    @cached_property
    def _cases(self) -> Fields:
        return Fields(self._solution.mesh, self._solution.polynomials)

    @cached_property
    def _batches(self) -> list[Fields]:
        mesh, polynomials = self._solution.mesh, self._solution.polynomials
        step = max(_BATCH_VALUES // math.prod(polynomials.shape[1:]), 1)
        batches = []
        for first in range(0, len(self._factors), step):
            batch = Fields(
                mesh, superpose(self._factors[first : first + step], polynomials), self._names[first : first + step]
            )
            batches.append(batch.only_extremes(range(ALL_ROWS)) if step < len(self._factors) else batch)
        return batches


class SolvedLoads(StandingLoads):
    """The bounds of some `cases` of one solution, each as it stands.

    Unless it is to `keep` their polynomials, it traces them anew for each question, and holds only the extremes.
    """

    def __init__(self, solution: Solution, cases: Sequence[int], names: Sequence[str], keep: bool) -> None:
        self._solution, self._chosen, self._names = solution, np.array(cases), names
        self._keep, self._peaks = keep and not solution.reads_cheaply, np.zeros(0)

    def extremes(self, member: int, row: int) -> Extremes:
        if self._keep and (row >= FORCE_ROWS or "_cases" in self.__dict__):
            return self._cases.extremes(member, row)
        if row >= len(self._peaks):
            self._peaks = self._solution.peaks(self._chosen, FORCE_ROWS if row < FORCE_ROWS else ALL_ROWS)
        return as_extremes(self._peaks[row, member], self._names)

    def _of_each(self, of_cases: Floats) -> Floats:
        return of_cases[self._chosen]

    def _at(self, member: int, x: Floats, before: bool, rows: Sequence[int]) -> Floats:
        if self._keep:
            return self._cases.at(member, x, before).take(rows, axis=1)
        return self._solution.values_at(self._chosen, np.full(len(x), member), x, before, np.array(rows))

    @cached_property
    def _cases(self) -> Fields:
        return Fields(self._solution.mesh, self._solution.traced(self._chosen), self._names)


def outermost(candidates: Iterable[Extremes]) -> Extremes:
    lows, highs = zip(*candidates, strict=True)
    return Extremes(min(lows, key=lambda peak: peak.value), max(highs, key=lambda peak: peak.value))


class MemberEnvelope(MemberAxis):
    def __init__(self, frame: Frame, index: int, parts: Sequence[Bounds]) -> None:
        super().__init__(frame, index)
        self._parts = parts

    def bounds(self, quantity: str, x: ArrayLike, side: Side = "after") -> tuple[Any, Any]:
        """The least and the greatest value at the positions x."""
        rows, at = [row_of(self._frame, self._index, quantity)], positions(self._frame, self._index, x)
        low, high = self._along(rows, at, is_before(side))
        return low.reshape(np.shape(x))[()], high.reshape(np.shape(x))[()]

    def at(self, quantity: str, x: float, side: Side = "after") -> Extremes:
        """The least and the greatest value at one section, each with what governs and the forces that go with it."""
        row, places = row_of(self._frame, self._index, quantity), positions(self._frame, self._index, x)
        if len(places) != 1:
            raise ModelError(f"member '{self.name}': `at` takes one position. For several, use `bounds`.")
        return outermost(part.at(self._index, row, float(places[0]), is_before(side)) for part in self._parts)

    def extreme(self, quantity: str) -> Extremes:
        """The true least and greatest value, each with what governs and the forces that go with it."""
        row = row_of(self._frame, self._index, quantity)
        return outermost(part.extremes(self._index, row) for part in self._parts)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        x, quantities = self.length * station_fractions(stations), self.quantities
        listed = ("N", "V", "M", "ux", "uy", *quantities[4:])
        low, high = self._along([r.QUANTITIES.index(quantity) for quantity in listed], x, False)
        bounds = zip(listed, (low + 0.0).tolist(), (high + 0.0).tolist(), strict=True)
        return {
            "x": x.tolist(),
            **{quantity: {"min": least, "max": most} for quantity, least, most in bounds},
            "extremes": {quantity: self.extreme(quantity).to_dict() for quantity in quantities},
        }

    def _along(self, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        low, high = self._parts[0].along(self._index, rows, x, before)
        for part in self._parts[1:]:
            least, most = part.along(self._index, rows, x, before)
            low, high = np.minimum(low, least), np.maximum(high, most)
        return low, high


class Envelope(Displayed):
    """Over a list of cases and combinations, or over all positions of a wheel train."""

    def __init__(self, name: str, structure: Structure, parts: Sequence[Bounds]) -> None:
        self.name, self._structure = name, structure
        self._frame, self._supported, self._parts = structure.frame, structure.supports.nodes, parts

    def member(self, name: str | int) -> MemberEnvelope:
        return MemberEnvelope(self._frame, index_of(self._frame.members, name, "member"), self._parts)

    def reaction(self, node: str | int, component: str) -> Extremes:
        """The extremes of "fx", "fy" or "mz", each with what governs and the whole reaction that goes with it."""
        if component not in Force._fields:
            raise unknown("reaction", "component", component, Force._fields)
        index, direction = index_of(self._frame.nodes, node, "node"), Force._fields.index(component)
        return outermost(part.reaction(index, direction) for part in self._parts)

    def displacement(self, node: str | int, component: str) -> Extremes:
        """The extremes of "ux", "uy" or "rz", each with what governs and the node's whole movement then."""
        if component not in Displacement._fields:
            raise unknown("displacement", "component", component, Displacement._fields)
        index, direction = index_of(self._frame.nodes, node, "node"), Displacement._fields.index(component)
        return outermost(part.displacement(index, direction) for part in self._parts)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._frame)
        supported = (self._frame.node_names[node] for node in self._supported)
        return {
            "displacements": {
                node: {key: _entry(self.displacement(node, key)) for key in ("ux", "uy")} for node in self._frame.nodes
            },
            "reactions": {node: {key: _entry(self.reaction(node, key)) for key in Force._fields} for node in supported},
            "members": {name: self.member(name).to_dict(stations) for name in self._frame.members},
        }

    def __repr__(self) -> str:
        return f"<Envelope '{self.name}'>"


def envelope_over(name: str, sources: Sequence[Result | Envelope]) -> Envelope:
    """One envelope of any results and envelopes of a model."""
    groups: dict[Solution, list[Result]] = {}
    for source in sources:
        if isinstance(source, Result):
            groups.setdefault(source._solution, []).append(source)
    parts: list[Bounds] = []
    for solution, group in groups.items():
        if solution.is_of_second_order:
            parts.append(
                SolvedLoads(solution, [int(each._share) for each in group], [each.name for each in group], False)
            )
            continue
        unit = np.eye(solution.problem.loads.cases)
        factors = np.array([result._own(unit) for result in group])
        parts.append(StandingLoads(solution, factors, [result.name for result in group]))
    parts += [part for source in sources if isinstance(source, Envelope) for part in source._parts]
    return Envelope(name, sources[0]._structure, parts)


def _entry(extremes: Extremes) -> dict[str, Any]:
    return {"min": extremes.min.value, "max": extremes.max.value, "extremes": extremes.to_dict()}
