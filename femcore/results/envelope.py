"""The least and greatest results over several combinations, and what governs them."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats, superpose
from femcore.caching import cached_property
from femcore.errors import unknown
from femcore.kernels import records as r
from femcore.results.fields import Fields, check_listing, positions, row_of, station_fractions
from femcore.results.member import MemberAxis
from femcore.results.result import index_of
from femcore.results.values import Extremes, Force, Peak
from femcore.structure.structure import Frame, Structure
from femcore.system.solution import Solution

__all__ = ["Envelope", "MemberEnvelope"]

_BATCH_VALUES = 4_000_000  # superposed at a time


class Bounds(Protocol):
    """One part of an envelope. Rows are those of `r.QUANTITIES`."""

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        """The least and the greatest values, each (rows, positions)."""

    def extremes(self, member: int, row: int) -> Extremes: ...

    def reaction(self, node: int, direction: int) -> Extremes: ...


class StandingLoads:
    """The bounds of combinations that are rows of `factors` on the cases of one solution."""

    def __init__(self, solution: Solution, factors: Floats, names: Sequence[str]) -> None:
        self._solution, self._factors, self._names = solution, factors, names

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        values = superpose(self._factors, self._cases.at(member, x, before).take(rows, axis=1))
        return values.min(axis=0), values.max(axis=0)

    def extremes(self, member: int, row: int) -> Extremes:
        return outermost(batch.extremes(member, row) for batch in self._batches)

    def reaction(self, node: int, direction: int) -> Extremes:
        reactions = self._factors @ self._solution.reactions[:, node]
        low, high = (
            Peak(forces[direction], None, Force(*forces)._asdict(), self._names[int(case)])
            for case in (reactions[:, direction].argmin(), reactions[:, direction].argmax())
            for forces in [reactions[case].tolist()]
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
            if step < len(self._factors):  # keep the extremes, and let the memory go
                for row in range(len(r.QUANTITIES)):
                    batch.all_extremes(row)
                batch.polynomials = batch.polynomials[:0].copy()
            batches.append(batch)
        return batches


def outermost(candidates: Iterable[Extremes]) -> Extremes:
    lows, highs = zip(*candidates, strict=True)
    return Extremes(min(lows, key=lambda peak: peak.value), max(highs, key=lambda peak: peak.value))


class MemberEnvelope(MemberAxis):
    def __init__(self, frame: Frame, index: int, parts: Sequence[Bounds]) -> None:
        super().__init__(frame, index)
        self._parts = parts

    def bounds(self, quantity: str, x: ArrayLike, side: str = "after") -> tuple[Any, Any]:
        """The least and the greatest value at the positions x."""
        rows, at = [row_of(self._frame, self._index, quantity)], positions(self._frame, self._index, x)
        low, high = self._along(rows, at, side == "before")
        return low.reshape(np.shape(x))[()], high.reshape(np.shape(x))[()]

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


class Envelope:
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

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._frame)
        supported = (self._frame.node_names[node] for node in self._supported)
        return {
            "reactions": {node: {key: self._reaction_entry(node, key) for key in Force._fields} for node in supported},
            "members": {name: self.member(name).to_dict(stations) for name in self._frame.members},
        }

    def _repr_html_(self) -> str:
        from femcore.present.notebook import result_html

        return result_html(self)

    def __repr__(self) -> str:
        return f"<Envelope '{self.name}'>"

    def _reaction_entry(self, node: str, component: str) -> dict[str, Any]:
        extremes = self.reaction(node, component)
        return {"min": extremes.min.value, "max": extremes.max.value, "extremes": extremes.to_dict()}
