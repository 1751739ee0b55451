"""The forces that members are checked for: the theory that the critical factor calls for, with the frame's lean."""

import math
from dataclasses import replace

import numpy as np

from femcore.analysis.design.lean import STEEP, angle_of, height_of, pushes_of
from femcore.analysis.design.screening import every_loading, screen
from femcore.analysis.design.system_lengths import Run, runs_of
from femcore.analysis.governing import nearest_to_buckling
from femcore.analysis.lateral.forces import Forces, Sampler, lift_of
from femcore.analysis.lateral.loadings import Loadings, Pool, with_cases
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.analysis.modal.least_factor import Least, least_factor
from femcore.analysis.modal.stability import FIRST_ORDER_SUFFICES
from femcore.arrays import Floats, Ints, superpose
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.structure.restraints import place_restraints
from femcore.structure.structure import Loads, Structure
from femcore.system.critical import pin_ended_bars

_FEW = 8  # so many loadings are all checked, without screening
_TAKES_PART = 0.15  # of a buckling mode's largest displacement


class GlobalAnalysis:
    """`loadings` are those that are checked, out of `considered`; `leans` is the sense of the lean in each.

    `rows` are, for each member, the loadings that can govern it.
    """

    def __init__(self, structure: Structure, screened: bool = True) -> None:
        self.structure, self.problems = structure, list[str]()
        pool = Pool(structure, structure.data.design.ultimate, "design.ultimate")
        self.considered = len(structure.sets.get(structure.data.design.ultimate) or set(pool.names))
        self._bars = pin_ended_bars(structure.frame, structure.supports)
        self.has_bars, self.least = len(self._bars) > 0, self._least(pool)
        holds = place_restraints(structure.data, structure.frame)
        self._set_mesh(LateralMesh(structure, holds, pool.loads))
        self.sways = any(run.is_curved or not run.supported for run in self.runs)
        self.order = self._order_due(pool.loads)
        leans = self.sways and structure.data.design.imperfections == "generated" and height_of(self.mesh) > 0
        if screened and len(pool) > _FEW:
            loadings, senses, self.rows = screen(pool, self.system, leans, self.least, self.order > 1)
        else:
            loadings, senses, self.rows = every_loading(pool, self.mesh, leans)
        if any(loadings.wheels):
            self._set_mesh(LateralMesh(structure, holds, loadings.loads))
        lift = lift_of(self.mesh, loadings.raised, loadings.factors)
        self.lean, self.leans = 0.0, senses.tolist()
        self.loadings = self._leaning(pool, loadings, senses) if senses.any() else loadings
        self.forces = self._as_strings(self._solve().forces(self.mesh, lift))
        self._compression = np.maximum(-self.forces.N.min(axis=2), 0.0)

    @property
    def critical_factor(self) -> float | None:
        """Of the frame as a whole, without the buckling of single bars between their hinges. None if not known."""
        return None if self.least is None else self.least.factor

    def compression_in(self, part: int) -> Floats:
        """The greatest in a part under each loading."""
        return np.asarray(self._compression[:, self.system.elements_of(self.system.parts[part])].max(axis=1))

    def critical_forces(self) -> tuple[Floats, Floats]:
        """Ncr in the plane (loadings, elements), and each element's system length; 0 where the frame's mode governs.

        Euler's force over the system length holds by 5.2.2(7). The frame's own critical state holds always.
        """
        mesh, compression = self.mesh, self._compression
        in_mode = np.zeros(compression.shape)
        if self.least is not None and self.least.factor < math.inf:
            in_mode = self.least.factor * np.maximum(compression, self.least.stressed.raised.compression[mesh.member])
        is_bar = np.isin(mesh.member, self._bars)  # kept straight in that mode
        critical, lengths, moves = in_mode.copy(), np.zeros(len(mesh.member)), self._mode()
        for run in self.runs:
            own = run.elements
            greatest = np.maximum(compression[:, own].max(axis=1, keepdims=True), 1e-300)
            euler = math.pi**2 * (mesh.E[own] * mesh.sections.I[own]).min() / run.length**2
            euler = euler * (compression[:, own] / greatest)
            if in_mode.any() and (run.is_curved or _escapes_the_lean(mesh, run, moves)):
                critical[:, own] = np.where(is_bar[own], np.minimum(euler, in_mode[:, own]), in_mode[:, own])
            else:
                critical[:, own] = np.where(is_bar[own], euler, np.maximum(euler, in_mode[:, own]))
                lengths[own] = run.length
        return critical, lengths

    def _set_mesh(self, mesh: LateralMesh) -> None:
        self.mesh, self.system, self.runs = mesh, LateralSystem(mesh, apart=True), runs_of(mesh)

    def _least(self, pool: Pool) -> Least | None:
        structure = self.structure
        if structure.frame.cables:
            return None
        ultimate = structure.data.design.ultimate
        is_numbered = ultimate in structure.sets and not structure.non_linear_parts()
        names = nearest_to_buckling(structure, ultimate) if is_numbered else tuple(dict.fromkeys(pool.names))
        try:
            return least_factor(structure, names, straight=self._bars.tolist())
        except (MechanismError, ConvergenceError):
            return None  # second-order theory then stands in, and refuses a load past buckling

    def _mode(self) -> Floats | None:
        """The nodes' movements in the frame's buckling mode, over its largest displacement anywhere."""
        if self.least is None or self.least.spectrum is None or self.least.factor >= FIRST_ORDER_SUFFICES:
            return None
        solution = self.least.spectrum.modes[0].solution
        along = Fields(solution.mesh, solution.polynomials).rows_at(*self.mesh.stations(), np.array([r.UX, r.UY]))[0]
        return np.asarray(solution.displacements[0, :, :2] / (np.abs(along).max() or 1.0))

    def _leaning(self, pool: Pool, loadings: Loadings, senses: Ints) -> Loadings:
        """With the forces that stand for the lean, as more cases: one for each loading, or else for each case."""
        structure, factors = self.structure, loadings.factors
        if structure.non_linear_parts():
            sampler, factors = Sampler(structure, loadings.loads, factors, loadings.labels), np.eye(len(factors))
        elif len(factors) < loadings.loads.cases:
            sampler, factors = pool.cases.combined(factors), np.eye(len(factors))
        else:
            sampler = pool.cases
        self.lean = angle_of(self.mesh, superpose(factors, sampler.reactions))
        loads = with_cases(loadings.loads, pushes_of(self.mesh, sampler.forces(self.mesh)))
        return replace(
            loadings, loads=loads, factors=np.hstack([loadings.factors, self.lean * senses[:, None] * factors])
        )

    def _order_due(self, loads: Loads) -> int:
        """First order cannot see a model's own imperfections."""
        factor, is_imperfect = self.critical_factor, (loads.table["kind"] == r.IMPERFECTION).any()
        is_due = factor is None or is_imperfect or (self.sways and factor < FIRST_ORDER_SUFFICES)
        return max(self.structure.data.analysis.order, 2 if is_due else 1)

    def _solve(self) -> Sampler:
        structure, loadings = self.structure, self.loadings
        if self.least is not None and self.least.factor <= 1:
            self.problems.append(
                f"The frame buckles in its plane at {self.least.factor:.3g} times '{self.least.name}', so the forces "
                "are of first order, and too small. Stiffen or brace it."
            )
        elif self.order > 1:
            try:
                return Sampler(structure, loadings.loads, loadings.factors, loadings.labels, self.order)
            except (MechanismError, ConvergenceError) as error:
                theory = "Second-order theory" if self.order == 2 else "The theory of large displacements"
                self.problems.append(f"{theory} has no result, so the forces are of first order. {error}")
        self.order = 1
        return Sampler(structure, loadings.loads, loadings.factors, loadings.labels)

    def _as_strings(self, forces: Forces) -> Forces:
        """A rod hangs under its own weight like a string, and a bar without an I has no moment to check."""
        frame, data, table = self.structure.frame, self.structure.data, self.loadings.loads.table
        self.loaded = set(table["member"][np.isin(table["kind"], (r.POINT, r.DISTRIBUTED, r.COUPLE))].tolist())
        for member, name in enumerate(frame.members):
            given, own = data.members[name], self.mesh.of(member)
            section = frame.section_of(member)
            is_rod = given.only == "tension" or section.I is None or section.shape in ("circle", "rectangle")
            is_rod = is_rod or given.type == "cable" or (section.shape is None and member in self.mesh.strings)
            if given.type != "beam" and is_rod and member not in self.loaded:
                taut = forces.N[:, own].mean(axis=(1, 2)) >= 0
                if given.only == "tension":
                    taut[:], forces.N[:, own] = True, np.maximum(forces.N[:, own], 0.0)
                forces.V[taut, own], forces.M[taut, own] = 0.0, 0.0
        return forces


def _escapes_the_lean(mesh: LateralMesh, run: Run, moves: Floats | None) -> bool:
    """Whether the frame's mode tilts a run that is no column, as in an arch with hangers: a lean does not start it."""
    first, last = run.nodes
    chord = mesh.frame.coordinates[last] - mesh.frame.coordinates[first]
    if moves is None or abs(chord[1]) > STEEP * np.hypot(*chord):
        return False
    shift = moves[last] - moves[first]
    return bool(abs(chord[0] * shift[1] - chord[1] * shift[0]) > _TAKES_PART * np.hypot(*chord))
