"""Rigid-plastic collapse by the static theorem: the largest load factor with equilibrium and no section overstressed.

A linear programme limits the forces at a few places. Wherever the true extreme then exceeds the limit, that place
is added, so hinges inside loaded members are found exactly. The multipliers of the limits are the mechanism.
"""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.plastic.capacities import capacities
from femcore.analysis.plastic.statics import Statics
from femcore.arrays import Floats, Ints
from femcore.builder import Model, structure_of
from femcore.errors import ConvergenceError, MechanismError, ModelError
from femcore.kernels import records as r
from femcore.kernels.polynomials import find_extremes
from femcore.results.results import heading
from femcore.structure.structure import Structure
from femcore.system.mechanism import require_stable

__all__ = ["Collapse", "Hinge", "collapse"]

_OVERSTRESS = 1e-9
_MOST_ROUNDS = 200
_FIRST_SHARES = (0.0, 0.25, 0.5, 0.75, 1.0)


class Hinge(NamedTuple):
    """A plastic hinge (`quantity` "M") or a bar that yields ("N"). `work` is its share of the plastic work."""

    member: str
    x: float
    quantity: str
    value: float
    work: float


@dataclass(frozen=True)
class Collapse:
    name: str
    factor: float
    hinges: list[Hinge]
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)

    def _repr_html_(self) -> str:
        from femcore.present.notebook import collapse_html

        return collapse_html(self)

    def to_dict(self) -> dict[str, Any]:
        return {
            **heading(self._structure),
            "case": self.name,
            "factor": self.factor,
            "hinges": [hinge._asdict() for hinge in self.hinges],
            "warnings": list(self.warnings),
        }


class _Limits(NamedTuple):
    """Places at which sign · force must stay within the capacity."""

    rows: Ints
    pieces: Ints
    shares: Floats
    signs: Floats


def collapse(model: Model, name: str) -> Collapse:
    """The factor on all loads of a case or combination at which a mechanism forms.

    Beams yield in bending alone and truss bars at their Np. Supports, springs and joints do not yield.
    Temperature, misfit and settlement do not change the factor.
    """
    structure = structure_of(model)
    frame, loads = structure.frame, structure.loads_of(name, "collapse")
    for member in [*frame.cables, *np.flatnonzero(frame.properties["ground"])]:
        what = "a cable" if member in frame.cables else "a foundation"
        raise ModelError(
            f"members.{frame.element_names[member]}: collapse does not support {what}. Use bars and supports."
        )
    require_stable(frame, structure.supports)
    statics = Statics(structure, loads)
    capacity, notes = capacities(structure, statics.mesh, statics.polynomials.shape[3])
    factor, hinges = _Programme(statics, capacity, name).solve()
    if structure.data.analysis.order == 2 or loads.table["values"][loads.table["kind"] == r.IMPERFECTION].any():
        notes.append("The collapse factor is of first order: it counts neither deflections nor imperfections.")
    if any(hinge.quantity == "N" and hinge.value < 0 for hinge in hinges):
        notes.append("A bar yields in compression; whether it buckles first is not checked.")
    notes = warnings.about_model(structure) + notes
    warnings.announce(notes)
    return Collapse(name, factor, hinges, tuple(notes), structure)


class _Programme:
    def __init__(self, statics: Statics, capacity: dict[int, Floats], name: str) -> None:
        self.statics, self.name = statics, name
        self.capacity = np.zeros_like(statics.polynomials[0])
        for row, polynomials in capacity.items():
            self.capacity[:, row] = polynomials
        self.limited = np.argwhere(self.capacity[..., 0] > 0)

    def solve(self) -> tuple[float, list[Hinge]]:
        grid = [
            (row, piece, share, sign) for piece, row in self.limited for share in _FIRST_SHARES for sign in (-1.0, 1.0)
        ]
        for _ in range(_MOST_ROUNDS):
            table = np.array(grid, dtype=float).reshape(-1, 4)
            limits = _Limits(table[:, 0].astype(int), table[:, 1].astype(int), table[:, 2], table[:, 3])
            unknowns, work = self._optimise(limits)
            added = self._overstressed(unknowns)
            if not added:
                return float(unknowns[-1]), self._hinges(limits, work)
            grid += added
        member = self.statics.mesh.frame.element_names[self.statics.member_of_piece[added[0][1]]]
        raise ConvergenceError(f"Under '{self.name}' the plastic hinge in member '{member}' keeps moving.")

    def _at(self, polynomials: Floats, limits: _Limits) -> Floats:
        powers = limits.shares[:, None] ** np.arange(polynomials.shape[-1])
        return np.asarray((polynomials[..., limits.pieces, limits.rows, :] * powers).sum(axis=-1))

    def _optimise(self, limits: _Limits) -> tuple[Floats, Floats]:
        from scipy.optimize import linprog
        from scipy.sparse import csr_array, vstack

        statics, count = self.statics, len(limits.rows)
        usage = self._at(statics.polynomials, limits) * limits.signs / self._at(self.capacity, limits)
        columns = statics.unknowns_of_pieces[limits.pieces].T
        scale = statics.scales(np.abs(usage).max(axis=1, initial=0.0))
        rows = np.broadcast_to(np.arange(count), columns.shape)
        within = csr_array(
            ((usage * scale[columns]).ravel(), (rows.ravel(), columns.ravel())), shape=(count, len(scale))
        )
        equal, one_way = statics.constraints(scale)
        found = linprog(
            -np.eye(1, len(scale), len(scale) - 1)[0],
            vstack([within, one_way]), np.append(np.ones(count), np.zeros(one_way.shape[0])),
            equal, np.zeros(equal.shape[0]), bounds=(None, None), method="highs-ds",
            options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
        )  # fmt: skip
        if found.status in (2, 3):  # zero load is always feasible, so either means unbounded
            raise ModelError(
                f"collapse: no factor on '{self.name}' makes a mechanism, since it needs no bending and no bar yields. "
                "Check its loads; axial force alone does not yield a beam here."
            )
        if found.status:
            raise ConvergenceError(f"Under '{self.name}' the collapse load was not found: {found.message}")
        if found.x[-1] < 1e-9:
            raise MechanismError(
                f"'{self.name}' cannot be carried at all: it acts on a hinge, or one-way parts give way."
            )
        return found.x * scale, -found.ineqlin.marginals[:count] / found.x[-1]

    def _overstressed(self, unknowns: Floats) -> list[tuple[int, int, float, float]]:
        forces = np.einsum("pk,kpqt->pqt", unknowns[self.statics.unknowns_of_pieces], self.statics.polynomials)
        pieces, rows = self.limited.T
        unit_pieces, found = np.array([(0, 1, 0, -1)] * len(pieces), r.PIECE), []
        for sign in (-1.0, 1.0):
            excess = (sign * forces[pieces, rows] - self.capacity[pieces, rows]) / self.capacity[pieces, rows, :1]
            out = np.zeros((len(pieces), 2, 4))
            find_extremes(unit_pieces, excess.reshape(1, len(pieces), 1, -1), np.arange(len(pieces) + 1), 0, out)
            found += [(rows[i], pieces[i], out[i, 1, 1], sign) for i in np.flatnonzero(out[:, 1, 0] > _OVERSTRESS)]
        return found

    def _hinges(self, limits: _Limits, work: Floats) -> list[Hinge]:
        """Limits on either side of one hinge share its work, and are merged."""
        frame, table = self.statics.mesh.frame, self.statics.mesh.pieces.table[limits.pieces]
        x = table["start"] + limits.shares * (table["end"] - table["start"])
        values, members = limits.signs * self._at(self.capacity, limits), self.statics.member_of_piece[limits.pieces]
        hinges: list[Hinge] = []
        for i in sorted(np.flatnonzero(work > 1e-7), key=lambda i: (members[i], limits.rows[i], x[i])):
            quantity, length = r.QUANTITIES[limits.rows[i]], frame.properties["length"][members[i]]
            hinge = Hinge(frame.element_names[members[i]], float(x[i]), quantity, float(values[i]), float(work[i]))
            last = hinges[-1] if hinges else None
            if (
                last
                and (last.member, last.quantity) == (hinge.member, quantity)
                and last.value * hinge.value > 0
                and hinge.x - last.x < 1e-3 * length
            ):
                total = last.work + hinge.work
                hinges[-1] = last._replace(x=(last.x * last.work + hinge.x * hinge.work) / total, work=total)
            else:
                hinges.append(hinge)
        return hinges
