"""The results along one member."""

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.results.fields import Fields, positions, reported_quantities, row_of, station_fractions
from femcore.results.values import FORCES, Extremes
from femcore.structure.faces import Face, faces
from femcore.structure.structure import Frame

__all__ = ["MemberResult"]

Side = Literal["after", "before"]


def is_before(side: str) -> bool:
    if side not in ("after", "before"):
        raise ModelError(f'side: give "after" or "before", not {side!r}.')
    return side == "before"


class MemberState(NamedTuple):
    """What a non-linear analysis found out about a member."""

    sag: float | None = None
    unstressed_length: float | None = None
    active: bool | None = None
    contact: list[list[float]] | None = None


class MemberAxis:
    """The name and the undeformed axis of a member, shared by results and envelopes."""

    def __init__(self, frame: Frame, index: int) -> None:
        self._frame, self._index = frame, index
        self.name = frame.element_names[index]
        self.length = float(frame.properties["length"][index])

    @property
    def quantities(self) -> tuple[str, ...]:
        """Those of N, V, M, deflection, pressure and the edge stresses that this member has."""
        return reported_quantities(self._frame, self._index)

    def point(self, x: ArrayLike) -> Floats:
        """The global x and y, along a new last axis, of positions on the undeformed member."""
        return self._frame.points(self._index, x)

    def tangent(self, x: ArrayLike) -> Floats:
        """The global components, along a new last axis, of the local x axis."""
        return self._frame.tangents(self._index, x)

    @property
    def column_faces(self) -> dict[str, Face]:
        """By "start" and "end": the position `x` at which a haunch meets the face `of` a column."""
        return faces(self._frame, self._index)

    @property
    def ground_width(self) -> float | None:
        """`pressure` over this is the ground's pressure per area. None if the foundation does not tell."""
        return self._frame.ground_widths.get(self._index)

    def extreme(self, quantity: str) -> Extremes:
        raise NotImplementedError

    @property
    def span_over_deflection(self) -> float:
        """The n of "span / n": the length over the largest deflection from the line between the member's ends."""
        deflection = abs(self.extreme("deflection").largest.value)
        return self.length / deflection if deflection else math.inf


def _reader(quantity: str, meaning: str) -> Callable[..., Any]:
    def read(self: "MemberResult", x: ArrayLike, side: Side = "after") -> Any:
        return self.value(quantity, x, side)

    read.__name__, read.__doc__ = quantity, f"{meaning} at the positions x; see `value`."
    return read


class MemberResult(MemberAxis):
    """Exact at every position x, which is the length along the flexible part from its start."""

    def __init__(self, fields: Fields, index: int, state: MemberState) -> None:
        super().__init__(fields.frame, index)
        self._fields, self._state = fields, state

    N = _reader("N", "The axial force, positive in tension,")
    V = _reader("V", "The shear force, which is dM/dx but for a distributed couple,")
    M = _reader("M", "The moment, positive when it stretches the local -y face,")
    ux = _reader("ux", "The displacement in global x")
    uy = _reader("uy", "The displacement in global y")
    rz = _reader("rz", "The rotation of the section (at a hinge, on this member's side)")
    pressure = _reader("pressure", "The ground's push per length towards local +y")
    deflection = _reader("deflection", "The displacement across the chord, from the line between the displaced ends,")
    stress_top = _reader("stress_top", "N/A - M/W on the local +y face")
    stress_bottom = _reader("stress_bottom", "N/A + M/W on the local -y face")

    def value(self, quantity: str, x: ArrayLike, side: Side = "after") -> Any:
        """A number for a number, an array for an array. `side` picks the value on a jump."""
        row, at = row_of(self._frame, self._index, quantity), positions(self._frame, self._index, x)
        values = self._fields.at(self._index, at, is_before(side))[0, row]
        return values.reshape(np.shape(x)) if np.ndim(x) else float(values[0])

    def extreme(self, quantity: str) -> Extremes:
        """The true least and greatest value, wherever they lie."""
        return self._fields.extremes(self._index, row_of(self._frame, self._index, quantity))

    @property
    def breaks(self) -> Floats:
        """Positions, ends included, between which every result is smooth."""
        return self._fields.breaks(self._index)

    @property
    def tensions(self) -> tuple[float, float]:
        """N at the start and at the end."""
        return self.N(0.0), self.N(self.length)

    @property
    def sag(self) -> float | None:
        """A cable's largest distance from its chord, measured along its load."""
        return self._state.sag

    @property
    def unstressed_length(self) -> float | None:
        """A cable's or a tightened bar's; as given, or as found from its pretension."""
        return self._state.unstressed_length

    @property
    def active(self) -> bool:
        """False for a one-way bar that is slack."""
        return self._state.active is not False

    @property
    def contact(self) -> list[list[float]] | None:
        """On ground without tension, the stretches [from, to] that touch it."""
        return self._state.contact

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        x, quantities = self.length * station_fractions(stations), self.quantities
        values = dict(zip(r.QUANTITIES, (self._fields.at(self._index, x)[0] + 0.0).tolist(), strict=True))
        listed = ("N", "V", "M", "ux", "uy", "rz", *quantities[4:])
        result: dict[str, Any] = {"x": x.tolist(), **{quantity: values[quantity] for quantity in listed}}
        result["extremes"] = {quantity: self.extreme(quantity).to_dict() for quantity in quantities}
        result.update((key, value) for key, value in self._state._asdict().items() if value is not None)
        if found := self.column_faces:
            result["faces"] = {
                end: face._asdict() | {force: self.value(force, face.x) for force in FORCES}
                for end, face in found.items()
            }
        if self.ground_width:
            result["ground_width"] = self.ground_width
        if self.sag is not None:
            result["tensions"] = list(self.tensions)
        return result
