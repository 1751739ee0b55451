"""All results along all members, for one or more cases, as piecewise polynomials."""

from collections.abc import Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats, Ints
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.kernels.polynomials import evaluate, evaluate_rows, find_extremes
from femcore.model.limits import MAX_LISTED_STATIONS, MAX_STATIONS, check_count
from femcore.results.values import FORCES, Extremes, Peak
from femcore.structure.structure import Frame
from femcore.system.mesh import Mesh

_ROWS = {name: row for row, name in enumerate(r.QUANTITIES)}


def row_of(frame: Frame, member: int, quantity: str) -> int:
    """The quantity's row in the polynomials."""
    name = frame.element_names[member]
    if quantity not in _ROWS:
        raise unknown(f"member '{name}'", "quantity", quantity, _ROWS)
    if _ROWS[quantity] >= r.STRESS_TOP and not has_stress(frame, member):
        raise ModelError(
            f"member '{name}': its section has no W, so no edge stress. Give it a W, a shape or a profile."
        )
    return _ROWS[quantity]


def has_stress(frame: Frame, member: int) -> bool:
    """Bars without I and cables have the stress N/A alone."""
    properties = frame.properties[member]
    return bool(properties["per_w_top"] or properties["kind"] in (r.BAR, r.CABLE))


def reported_quantities(frame: Frame, member: int) -> tuple[str, ...]:
    """The quantities whose extremes a result dictionary lists."""
    ground = ("pressure",) if frame.properties["ground"][member] else ()
    return (*FORCES, "deflection", *ground, *(("stress_top", "stress_bottom") if has_stress(frame, member) else ()))


def positions(frame: Frame, member: int, x: ArrayLike) -> Floats:
    """Positions as a flat array, refused if they lie off the member."""
    at, length = np.array(x, dtype=float).ravel(), frame.properties["length"][member]
    if not (np.abs(at - length / 2) <= length * (0.5 + 1e-6)).all():
        raise ModelError(f"member '{frame.element_names[member]}': positions run from 0 to {length:.9g}, not to {x!r}.")
    return at


def station_fractions(stations: int) -> Floats:
    if not isinstance(stations, Integral) or not 2 <= stations <= MAX_STATIONS:
        raise ModelError(f"stations: give a whole number from 2 to {MAX_STATIONS:,}, not {stations!r}.")
    return np.arange(stations) / (stations - 1)


def check_listing(stations: int, frame: Frame, results: int = 1) -> None:
    """Refuse a listing that would fill the memory, before any of it is made."""
    listed = len(station_fractions(stations)) * len(frame.members) * results
    cure = "Ask for fewer stations, or for one result or member at a time."
    check_count("stations", listed, MAX_LISTED_STATIONS, "stations on all members in all results", cure)


def as_extremes(pair: Floats, names: Sequence[str] | None) -> Extremes:
    """From a member's two rows, as `find_extremes` fills them."""
    low, high = (
        Peak(value, x, {"N": normal, "V": shear, "M": moment}, names[int(case)] if names else None)
        for value, x, case, normal, shear, moment in pair[:, :6].tolist()
    )
    return Extremes(low, high)


class Fields:
    """`polynomials` is (cases, pieces, quantities, terms). With `names`, each extreme tells which case governs."""

    def __init__(self, mesh: Mesh, polynomials: Floats, names: Sequence[str] | None = None) -> None:
        self.frame, self.pieces, self.polynomials, self.names = mesh.frame, mesh.pieces, polynomials, names
        self._extremes: dict[int, Floats] = {}

    def at(self, member: int, x: Floats, before: bool = False) -> Floats:
        """(cases, quantities, positions)"""
        out = np.empty((len(self.polynomials), self.polynomials.shape[2], len(x)))
        first = self.pieces.of_member
        evaluate(self.pieces.table, self.polynomials, first[member], first[member + 1], x, before, out)
        return out

    def rows_at(self, members: Ints, x: Floats, before: Ints, rows: Ints) -> tuple[Floats, Ints]:
        """The values (cases, rows, positions) on any members, and the piece of each position.

        `rows` is the same for all positions, or is (rows, positions).
        """
        rows = rows if rows.ndim == 2 else rows.reshape(-1, 1)
        out, found = np.empty((len(self.polynomials), len(rows), len(x))), np.empty(len(x), np.int64)
        evaluate_rows(self.pieces.table, self.polynomials, self.pieces.of_member, members, x, before, rows, found, out)
        return out, found

    def all_extremes(self, row: int) -> Floats:
        """For every member, as `find_extremes` fills them."""
        if row not in self._extremes:
            out = np.zeros((len(self.frame.members), 2, 3 + len(r.QUANTITIES)))
            find_extremes(self.pieces.table, self.polynomials, self.pieces.of_member, row, out)
            self._extremes[row] = out
        return self._extremes[row]

    def only_extremes(self, rows: range) -> "Fields":
        """Find the extremes of these rows, and let the memory of the polynomials go."""
        for row in rows:
            self.all_extremes(row)
        self.polynomials = self.polynomials[:0].copy()
        return self

    def extremes(self, member: int, row: int) -> Extremes:
        return as_extremes(self.all_extremes(row)[member], self.names)

    def breaks(self, member: int) -> Floats:
        """The positions, ends included, between which all results are smooth."""
        first, last = self.pieces.of_member[member : member + 2].tolist()
        return np.concatenate((self.pieces.table["start"][first:last], self.pieces.table["end"][last - 1 : last]))
