"""The masses of a vibration analysis, and how much of them each mode moves."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from femcore.analysis.non_linear.cables import catenary_of
from femcore.analysis.non_linear.pretension import unstressed_lengths
from femcore.arrays import Floats, numbers, superpose
from femcore.errors import ModelError, listing
from femcore.kernels import records as r
from femcore.kernels.elements.march import weigh_pieces
from femcore.kernels.records import State
from femcore.model.units import GRAVITY, metres
from femcore.structure.structure import Structure, load_rows
from femcore.system.axial_forces import Effects
from femcore.system.eigen import Spectrum
from femcore.system.mesh import Mesh
from femcore.system.solution import Solution

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(16)
_AT_POINTS = np.vander(np.append((_POINTS + 1) / 2, [0.0, 1.0]), r.TERMS, increasing=True).T


class Masses:
    """`per_length` and `in_points` bound what each member carries, and `bound` bounds the total. Point masses
    alone have no ω² above `ceiling`."""

    def __init__(self, structure: Structure, cases: Mapping[str, float]) -> None:
        self.frame = frame = structure.frame
        self.gravity, members = float(GRAVITY) / metres(structure.data.units), len(frame.members)
        factors = np.zeros(len(structure.cases))
        for name, factor in cases.items():
            structure.loads_of(name, "modes")
            if not 0 <= factor < np.inf:
                raise ModelError(f"modes: the mass factor of '{name}' is {factor}. Give a factor of zero or more.")
            factors += factor * structure.factors(name)
        loads = structure.loads.combined(factors)
        own = load_rows(np.arange(members), r.SELF_WEIGHT, 0.0, frame.properties["length"], (1, 0, 0, 0), r.GLOBAL)
        carried = loads.table[(loads.table["kind"] < r.SELF_WEIGHT) & loads.table["values"].any(axis=1)]
        self.loads = loads.with_table(np.concatenate([own, carried]))
        self.at_nodes = -loads.nodal[0, :, 1] / self.gravity
        self._refuse_uplift([frame.node_names[node] for node in np.flatnonzero(self.at_nodes < 0)])
        for node, mass in structure.data.masses.items():
            self.at_nodes[frame.nodes[node]] += mass
        self._lump_cables(structure)
        self._measure()
        used = [list(frame.sections.items())[number] for number in np.unique(frame.section_index)]
        weightless = [name for name, section in used if section.material.unit_weight is None]
        self.notes = [f"The sections {listing(weightless)} have no unit_weight, and so no mass."] if weightless else []

    def _lump_cables(self, structure: Structure) -> None:
        frame, loads = self.frame, self.loads
        for cable in frame.cables:
            hung, (cos, sin) = (
                catenary_of(frame, loads, cable, unstressed_lengths(structure)[cable]),
                frame.chord(cable),
            )
            weight = -(sin * hung.load[0] + cos * hung.load[1]) * hung.length
            self._refuse_uplift([frame.element_names[cable]] if weight < 0 else [])
            self.at_nodes[frame.ends[cable]] += weight / self.gravity / 2
        if frame.cables:
            self.loads = loads.with_table(loads.table[~np.isin(loads.table["member"], frame.cables)])

    def breaks(self) -> dict[int, Floats]:
        table, pointer = self.loads.table, self.loads.of_member
        loaded = np.flatnonzero(np.diff(pointer) > 1).tolist()
        reach = np.column_stack([table["start"], table["end"]])
        return {member: reach[pointer[member] : pointer[member + 1]].ravel() for member in loaded}

    def effects(self, mesh: Mesh) -> Effects:
        """Of ω² = 1."""
        effects = Effects.none(mesh)
        weigh_pieces(mesh.spans, mesh.pieces, self.loads.on_members, effects.pieces)
        numbers(effects.pieces)[...] /= self.gravity
        effects.nodes[: len(self.at_nodes), :2] = -self.at_nodes[:, None]
        return effects

    def participation(self, spectrum: Spectrum) -> tuple[list[Solution], list[dict[str, float]], float]:
        """The modes made orthogonal, as repeated ones are not yet; their effective masses; the total mass."""
        mass = np.append(self._at_points(spectrum.pencil.mesh), self.at_nodes)
        solutions = [mode.solution for mode in spectrum.modes]
        if not solutions:
            return [], [], float(mass.sum())
        shapes = np.array([_motion(solution) for solution in solutions])
        mixes = np.linalg.inv(np.linalg.cholesky(np.einsum("adp,bdp,p->ab", shapes, shapes, mass)))
        shares = (mixes @ (shapes @ mass)) ** 2 / mass.sum()
        states = [np.concatenate(parts) for parts in zip(*(solution.state for solution in solutions), strict=True)]
        orthogonal = [
            replace(solution, state=State(*(superpose(mix[None], part) for part in states)))
            for solution, mix in zip(solutions, mixes, strict=True)
        ]
        return orthogonal, [{"x": x, "y": y} for x, y in shares.tolist()], float(mass.sum())

    def _at_points(self, mesh: Mesh) -> Floats:
        """(pieces, points): the masses at Gauss points, then at the piece's two ends."""
        effects, table = self.effects(mesh).pieces, mesh.pieces.table
        spread = effects["inertia"] @ _AT_POINTS[:, :-2] * np.outer(table["end"] - table["start"], _WEIGHTS / 2)
        return np.hstack([spread, effects["lumps"]])

    def _measure(self) -> None:
        mesh = Mesh(self.frame, self.loads.table)
        first, effects, masses = mesh.pieces.of_member[:-1], self.effects(mesh).pieces, self._at_points(mesh)
        lightest = np.minimum.reduceat(masses.min(axis=1), first)
        self._refuse_uplift(
            [self.frame.element_names[m] for m in np.flatnonzero(lightest < -1e-12 * np.abs(masses).max())]
        )
        self.per_length = np.maximum.reduceat(np.abs(effects["inertia"] @ _AT_POINTS).max(axis=1), first)
        self.in_points = np.abs(np.add.reduceat(masses[:, -2:].sum(axis=1), first))
        self.bound = float(masses.sum() + self.at_nodes.sum())
        self.ceiling = np.inf
        if self.in_points.any():  # ω² well above that of the lightest point mass on the stiffest piece
            p, length = (
                self.frame.properties.repeat(np.diff(mesh.pieces.of_member), axis=0),
                mesh.pieces.table["end"] - mesh.pieces.table["start"],
            )
            flexibility = np.minimum(p["axial"] * length, p["bending"] * length**3 / 12).min()
            points = np.append(masses[:, -2:], self.at_nodes)
            self.ceiling = 100 / (flexibility * points[points > 0].min())
        if not self.bound > 0:
            raise ModelError("modes: the structure has no mass. Give its materials a unit_weight, or add [masses].")

    @staticmethod
    def _refuse_uplift(names: list[str]) -> None:
        if names:
            raise ModelError(
                f"modes: the mass cases load {listing(names)} upwards, which is no mass. Name gravity loads only."
            )


def _motion(solution: Solution) -> Floats:
    """(2, points): ux and uy at the points of `Masses._at_points`, then at the nodes."""
    along = (solution.polynomials[0, :, r.UX : r.UY + 1] @ _AT_POINTS).transpose(1, 0, 2).reshape(2, -1)
    return np.hstack([along, solution.displacements[0, :, :2].T])
