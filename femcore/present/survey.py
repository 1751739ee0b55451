"""One result or envelope as tables and pictures see it: its extremes, in handy units, with round-off made 0."""

from typing import Any

import numpy as np

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels.records import QUANTITIES
from femcore.present.table import Column
from femcore.present.text import figure
from femcore.present.units import KINDS, handy_units
from femcore.results.envelope import Envelope, outermost
from femcore.results.values import Extremes, Peak
from femcore.structure.structure import Frame, Structure

_ROUND_OFF = 1e-9  # of the largest value
_EDGES = ("stress_top", "stress_bottom")


class Survey:
    """`source` is a `Result` or an `Envelope`. The quantity "stress" stands for both edges."""

    def __init__(self, structure: Structure, source: Any) -> None:
        self.structure, self.frame, self.source = structure, structure.frame, source
        self.is_envelope = isinstance(source, Envelope)
        self.units = handy_units(structure.data.units)
        self._extremes: dict[str, dict[int, Extremes]] = {}

    @cached_property
    def members(self) -> list[Any]:
        return [self.source.member(name) for name in self.frame.members]

    def extremes(self, quantity: str) -> dict[int, Extremes]:
        """By member number, for the members that have the quantity."""
        if quantity not in self._extremes:
            parts = parts_of(quantity)
            optional = parts[0] in (*_EDGES, "pressure")
            self._extremes[quantity] = {
                index: outermost(map(member.extreme, parts)) if len(parts) > 1 else member.extreme(quantity)
                for index, member in enumerate(self.members)
                if not optional or parts[0] in member.quantities
            }
        return self._extremes[quantity]

    def peaks(self, quantity: str) -> Floats:
        """(members, 4): the least value and its x, then the greatest and its x. Quicker than `extremes`."""
        if self.is_envelope:
            peaks = np.zeros((len(self.members), 4))
            for index, (low, high) in self.extremes(quantity).items():
                peaks[index] = low.value, low.x, high.value, high.x
            return peaks
        first, *others = (
            self.source._fields.all_extremes(QUANTITIES.index(part))[..., :2] for part in parts_of(quantity)
        )
        for other in others:
            first = np.where((other - first)[..., :1] * [[-1], [1]] > 0, other, first)
        return np.asarray(first).reshape(-1, 4)

    def largest(self, *quantities: str) -> float:
        return max(float(abs(self.peaks(quantity)[:, ::2]).max()) for quantity in quantities)

    def bounds(self, index: int, quantity: str, x: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest value along a member; for a single result they are the same."""
        member = self.members[index]
        if quantity == "stress":
            top, bottom = (self.bounds(index, edge, x) for edge in _EDGES)
            return np.minimum(top[0], bottom[0]), np.maximum(top[1], bottom[1])
        if self.is_envelope:
            return member.bounds(quantity, x)
        values = member.value(quantity, x)
        return values, values

    def shown(self, quantity: str, value: float) -> float:
        return float(value * self.units[quantity].factor) if abs(value) > self.floor(quantity) else 0.0

    def all_shown(self, quantity: str, values: Floats) -> Floats:
        return np.where(abs(values) > self.floor(quantity), values * self.units[quantity].factor, 0.0)

    def floor(self, quantity: str) -> float:
        """What is smaller than this is round-off."""
        return self._floors[KINDS[quantity]]

    def column(self, quantity: str, heading: str | None = None) -> Column:
        return Column(
            quantity if heading is None else heading, self.units[quantity].symbol, 4 if quantity == "x" else 5
        )

    def place(self, quantity: str, peak: Peak) -> float | None:
        """Where on the member the peak lies; nowhere, if it is 0."""
        return self.shown("x", peak.x) if peak.x is not None and self.shown(quantity, peak.value) else None

    @cached_property
    def _floors(self) -> dict[str, float]:
        # Heating a determinate frame leaves only round-off as forces, and a load on rigid members only round-off
        # as displacements. So each of the two is also judged by the other, through the softest member.
        size, give = self.frame.size, greatest_flexibility(self.frame)
        force, move = max(self.largest("N", "V"), self.largest("M") / size), self.largest("ux", "uy")
        force, move = _ROUND_OFF * max(force, move / give), _ROUND_OFF * max(move, 1e-3 * force * give)
        return {
            "force": force,
            "moment": force * size,
            "line load": force / size,
            "stress": force * float(self.frame.properties["per_area"].min()),
            "displacement": move,
            "rotation": move / size,
            "length": _ROUND_OFF * size,
        }


def parts_of(quantity: str) -> tuple[str, ...]:
    return _EDGES if quantity == "stress" else (quantity,)


def governed_by(peak: Peak) -> str:
    """The combination, and where along their paths the wheels then stand."""
    trains = [
        f"{train} at {', '.join(figure(round(x, 6)) for x in wheels)}"
        for train, wheels in (peak.position or {}).items()
        if wheels
    ]
    if len(trains) == 1 and peak.by in (peak.position or ()):
        return trains[0]
    return f"{peak.by} ({'; '.join(trains)})" if trains else peak.by or ""


def span_ratio(length: float, deflection: float) -> str:
    """The n of "span / n", rounded down."""
    if not deflection:
        return ""
    ratio = length / abs(deflection) * (1 + 1e-9)
    return "> 99999" if ratio >= 1e5 else str(int(ratio)) if ratio >= 10 else figure(ratio, 2)


def greatest_flexibility(frame: Frame) -> float:
    length, axial, bending = (frame.properties[field] for field in ("length", "axial", "bending"))
    return float(np.maximum(length * axial, length**3 * bending / 3).max())
