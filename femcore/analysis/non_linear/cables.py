"""The cables of a frame under one load: their tangents for Newton's method, and their results."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.results.member import MemberState
from femcore.structure.structure import Frame, Loads
from femcore.system.catenary import Catenary
from femcore.system.condense import Elements
from femcore.system.fitting import fit, fit_points
from femcore.system.mesh import Mesh
from femcore.system.solution import Solution

_FIT_POINTS = fit_points(12)
_MOST_STRAIN = 100.0
_FULL_STEPS = 30


def catenary_of(frame: Frame, loads: Loads, member: int, length: float) -> Catenary:
    """In chord axes, under one case."""
    return catenary_under(frame, member, length, load_on_cable(frame, loads, member, length)[0])


def load_on_cable(frame: Frame, loads: Loads, member: int, length: float) -> Floats:
    """(cases, 3): the load along and across its chord, and its free strain."""
    (cos, sin), total = frame.chord(member), np.zeros((loads.cases, 3))
    for row in loads.table[loads.of_member[member] : loads.of_member[member + 1]]:
        first, _, third, _ = row["values"]
        if row["kind"] == r.STRAIN:
            total[row["case"], 2] += first + third / length
        elif row["kind"] in (r.DISTRIBUTED, r.SELF_WEIGHT):
            x, y = (
                (first, third) if row["kind"] == r.DISTRIBUTED else (0.0, -first * frame.properties["weight"][member])
            )
            total[row["case"], :2] += (x, y) if row["axes"] == r.LOCAL else (cos * x + sin * y, cos * y - sin * x)
    return total


def catenary_under(frame: Frame, member: int, length: float, load: Floats) -> Catenary:
    along, across, strain = load.tolist()
    if strain <= -1:
        raise ModelError(
            f"members.{frame.element_names[member]}: misfit and temperature leave the cable no length. Check them."
        )
    return Catenary(length, float(frame.properties["axial"][member]), 1 + strain, (along, across))


@dataclass(frozen=True)
class _Hanging:
    catenary: Catenary
    chord: Floats
    force: Floats  # at mid-length
    flexibility: Floats


class Cables:
    """Each cable hung between its nodes, which have moved apart by `shifts` (chord axes).

    An initial `sway` turns each chord by exactly that angle: turned to first order it would also grow longer.
    """

    def __init__(
        self,
        frame: Frame,
        catenaries: Mapping[int, Catenary],
        sway: float = 0.0,
        shifts: Mapping[int, Floats] | None = None,
    ) -> None:
        self.frame, self.catenaries, self._rounds = frame, catenaries, 0
        self._direction = np.array([np.cos(sway), -np.sin(sway)])
        self._hang(shifts or {member: np.zeros(2) for member in catenaries})

    def _hang(self, shifts: Mapping[int, Floats]) -> None:
        self.shifts, self.hanging = shifts, {}
        for member, catenary in self.catenaries.items():
            chord = shifts[member] + self.frame.properties["length"][member] * self._direction
            self.hanging[member] = _Hanging(catenary, chord, *catenary.hang(chord))

    def __call__(self, mesh: Mesh, elements: Elements) -> None:
        """Write the tangents into the elements."""
        self.stiffen(mesh, elements)
        loading = elements.response.loading
        for member, cable in self.hanging.items():
            row, catenary = mesh.last_element(member), cable.catenary
            loading["deformation"][:, row, :2] = self.shifts[member] - cable.flexibility @ catenary.force_at(
                cable.force, catenary.length
            )
            loading["resultant"][:, row, :2] = np.multiply(catenary.load, catenary.length)

    def stiffen(self, mesh: Mesh, elements: Elements) -> None:
        """Write their flexibilities alone, for small motions about the present state."""
        flexibility = elements.response.form["flexibility"]
        for member, cable in self.hanging.items():
            row = mesh.last_element(member)
            flexibility[row, :2, :2] = cable.flexibility
            flexibility[row, 2, 2] = cable.catenary.axial / cable.catenary.length  # any value: the end is hinged

    def update(self, solution: Solution) -> list[str]:
        """Hang them anew where the solution has moved their nodes; after many rounds, only half of the way."""
        rows = {member: solution.state.elements[0, solution.mesh.last_element(member)] for member in self.shifts}
        old, new = self.shifts, {member: (row["end_move"] - row["start_move"])[:2] for member, row in rows.items()}
        self._hang(new)
        unsettled = self._unsettled(solution) if new else []
        self._rounds = self._rounds + 1 if unsettled else 0
        if self._rounds > _FULL_STEPS:
            self._hang({member: (old[member] + new[member]) / 2 for member in new})
        return [self.frame.element_names[member] for member in unsettled]

    def _unsettled(self, solution: Solution) -> list[int]:
        """The cables whose force differs from the solution's by more than round-off."""
        scale, found = np.abs(solution.state.elements["end_force"][0, :, :2]).max(), []
        for member, cable in self.hanging.items():
            solved = solution.state.elements["end_force"][0, solution.mesh.last_element(member), :2]
            miss = np.abs(solved - cable.catenary.force_at(cable.force, cable.catenary.length)).max()
            if (
                not miss
                <= 1e-11 * max(scale, cable.catenary.weight * cable.catenary.length) + 4e-15 / cable.catenary.axial
            ):
                found.append(member)
        return found

    def start_tension(self, member: int) -> float:
        cable = self.hanging[member]
        return float(np.hypot(*cable.catenary.force_at(cable.force, 0.0)))

    def breaks(self) -> dict[int, Floats]:
        lengths = self.frame.properties["length"]
        return {
            m: cable.catenary.breaks(cable.force) * lengths[m] / cable.catenary.length
            for m, cable in self.hanging.items()
        }

    def states(self) -> dict[int, MemberState]:
        return {
            member: MemberState(cable.catenary.sag(cable.force, cable.chord), cable.catenary.length)
            for member, cable in self.hanging.items()
        }

    def on_nodes(self, member: int) -> Floats:
        """(2, 2): the forces that its nodes exert on a cable, in global axes."""
        cable, (cos, sin) = self.hanging[member], self.frame.chord(member)
        forces = cable.catenary.force_at(cable.force, np.array([0.0, cable.catenary.length]))
        return np.asarray(forces @ [[cos, sin], [-sin, cos]] * [[-1.0], [1.0]])

    def write_results(self, solution: Solution) -> None:
        for member in self.hanging:
            start = solution.state.elements["start_move"][0, solution.mesh.last_element(member), :2]
            self.write(member, start, solution.mesh.pieces, solution.polynomials[0])

    def write(self, member: int, start: Floats, pieces: r.Pieces, polynomials: Floats) -> None:
        """A position on a cable is the same share of its chord as of its unstressed length."""
        self._refuse_overstretched(member)
        for piece in range(pieces.of_member[member], pieces.of_member[member + 1]):
            first, last = pieces.table["start"][piece], pieces.table["end"][piece]
            values = self._values(member, start, first + (last - first) * _FIT_POINTS)
            polynomials[piece, :, : len(_FIT_POINTS)] = fit(values)

    def _refuse_overstretched(self, member: int) -> None:
        catenary, force = self.catenaries[member], self.hanging[member].force
        strain = catenary.axial * np.hypot(*catenary.force_at(force, np.array([0.0, catenary.length])).T).max()
        if strain > _MOST_STRAIN:
            raise ModelError(
                f"members.{self.frame.element_names[member]}: the cable stretches by {strain:.3g} times its length, "
                "which no material can. Check the units of its E, A and length, and of the loads."
            )

    def _values(self, member: int, start: Floats, x: Floats) -> Floats:
        cable, properties = self.hanging[member], self.frame.properties[member]
        (cos, sin), share = self.frame.chord(member), x / properties["length"]
        s = share * cable.catenary.length
        force, points = cable.catenary.force_at(cable.force, s), cable.catenary.points(cable.force, cable.chord, s)
        along, across = (start + points - np.outer(x, self._direction)).T
        values = np.zeros((len(r.QUANTITIES), len(x)))
        values[r.N] = np.hypot(*force.T)
        values[r.UX], values[r.UY] = cos * along - sin * across, sin * along + cos * across
        values[r.RZ] = np.unwrap(np.arctan2(force[:, 1], force[:, 0]))
        values[r.DEFLECTION] = (points[:, 1] * cable.chord[0] - points[:, 0] * cable.chord[1]) / (
            np.hypot(*cable.chord) or 1.0
        )
        values[r.STRESS_TOP] = values[r.STRESS_BOTTOM] = values[r.N] * properties["per_area"]
        return values
