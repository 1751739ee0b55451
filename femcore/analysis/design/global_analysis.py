"""The forces that members are checked for: the theory that the critical factor calls for, with the frame's lean."""

import math
from dataclasses import replace

import numpy as np

from femcore.analysis.design.screening import demands, lengths_of, most_demanding
from femcore.analysis.design.system_lengths import Run, runs_of, stretches_of
from femcore.analysis.governing import nearest_to_buckling
from femcore.analysis.lateral.forces import Forces, Sampler, lift_of
from femcore.analysis.lateral.loadings import Loadings, loadings_of, with_cases
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.analysis.modal.least_factor import Least, least_factor
from femcore.analysis.modal.stability import FIRST_ORDER_SUFFICES
from femcore.arrays import Floats, Ints
from femcore.errors import ConvergenceError, MechanismError
from femcore.kernels import records as r
from femcore.model.units import metres
from femcore.results.fields import Fields
from femcore.structure.loads import en_1993_sway
from femcore.structure.restraints import place_restraints
from femcore.structure.structure import Structure
from femcore.system.critical import pin_ended_bars

FEW = 8  # so many loadings are all checked, without screening
_VALUES_AT_A_TIME = 500_000
_STEEP = math.sin(math.radians(60))
_TAKES_PART = 0.15  # of a buckling mode's largest displacement


class GlobalAnalysis:
    """`loadings` are those that are checked, out of `considered`; `leans` is the sense of the lean in each.

    `x` holds the positions at which `peaks` act: the forces, with each peak of M between stations moved to one.
    """

    def __init__(self, structure: Structure, screened: bool = True) -> None:
        self.structure, self.problems = structure, list[str]()
        loadings = loadings_of(structure, structure.data.design.ultimate, "design.ultimate")
        self.considered, self.screened = len(set(loadings.names)), screened
        self.least = self._least(loadings)
        holds = place_restraints(structure.data, structure.frame)
        self.system = LateralSystem(LateralMesh(structure, holds, loadings.loads), apart=True)
        if screened and len(loadings.names) > FEW:
            loadings = loadings.take(self._screen(loadings))
        if any(loadings.wheels):
            self.system = LateralSystem(LateralMesh(structure, holds, loadings.loads), apart=True)
        self.mesh = mesh = self.system.mesh
        self.runs = runs_of(mesh)
        self.sways = any(run.is_curved or not run.supported for run in self.runs)
        self.lean, self.leans = 0.0, [0] * len(loadings.names)
        lift = lift_of(mesh, loadings.raised, loadings.factors)
        if self.sways and structure.data.design.imperfections == "generated":
            loadings, rows = self._leaning(loadings)
            lift = lift[rows]
        self.loadings = loadings
        self.forces = self._as_strings(self._solve().forces(mesh, lift))
        self.peaks, self.x = _with_peaks(mesh, self.forces)

    @property
    def critical_factor(self) -> float | None:
        """Of the frame as a whole, without the buckling of single bars between their hinges. None if not known."""
        return None if self.least is None else self.least.factor

    def critical_forces(self) -> tuple[Floats, Floats]:
        """Ncr in the plane (loadings, elements), and each element's system length; 0 where the frame's mode governs.

        Euler's force over the system length holds by 5.2.2(7). The frame's own critical state holds always.
        """
        mesh, frame = self.mesh, self.structure.frame
        compression = np.maximum(-self.forces.N.min(axis=2), 0.0)
        in_mode = np.zeros(compression.shape)
        if self.least is not None and self.least.factor < math.inf:
            in_mode = self.least.factor * np.maximum(compression, self.least.stressed.raised.compression[mesh.member])
        is_bar = np.isin(mesh.member, pin_ended_bars(frame, self.structure.supports))  # kept straight in that mode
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

    def _least(self, loadings: Loadings) -> Least | None:
        structure = self.structure
        if structure.frame.cables:
            return None
        ultimate, names = structure.data.design.ultimate, tuple(dict.fromkeys(loadings.names))
        if ultimate in structure.sets and not structure.non_linear_parts():
            names = nearest_to_buckling(structure, ultimate)
        bars = pin_ended_bars(structure.frame, structure.supports).tolist()
        try:
            return least_factor(structure, names, straight=bars)
        except (MechanismError, ConvergenceError):
            return None  # second-order theory then stands in, and refuses a load past buckling

    def _mode(self) -> Floats | None:
        """The nodes' movements in the frame's buckling mode, over its largest displacement anywhere."""
        if self.least is None or self.least.spectrum is None or self.least.factor >= FIRST_ORDER_SUFFICES:
            return None
        solution = self.least.spectrum.modes[0].solution
        along = Fields(solution.mesh, solution.polynomials).rows_at(*self.mesh.stations(), np.array([r.UX, r.UY]))[0]
        return np.asarray(solution.displacements[0, :, :2] / (np.abs(along).max() or 1.0))

    def _screen(self, loadings: Loadings) -> Ints:
        mesh, lengths, found = self.system.mesh, lengths_of(self.system), []
        step = max(_VALUES_AT_A_TIME // mesh.s.size, 1)
        for first in range(0, len(loadings.names), step):
            some = loadings.take(range(first, min(first + step, len(loadings.names))))
            found.append(
                demands(mesh, lengths, Sampler(self.structure, some.loads, some.factors, some.labels).forces(mesh))
            )
        rows = {*most_demanding(np.concatenate(found), lengths).tolist()}
        if self.least is not None and self.least.name in loadings.names:
            rows.add(loadings.names.index(self.least.name))
        # First-order forces do not show a model's own imperfections, so all that differ in these alone are kept.
        loads = loadings.loads
        real = np.setdiff1d(np.arange(loads.cases), loads.table["case"][loads.table["kind"] == r.IMPERFECTION])
        chosen = {loadings.factors[row, real].tobytes() for row in rows}
        return np.flatnonzero([factors.tobytes() in chosen for factors in loadings.factors[:, real]])

    def _leaning(self, loadings: Loadings) -> tuple[Loadings, Ints]:
        """Each loading twice, with the forces that stand for a lean to either side: 5.3.2(7)."""
        structure, mesh, frame = self.structure, self.mesh, self.structure.frame
        rows = np.arange(len(loadings.names))
        plumb = rows[loadings.factors @ loadings.loads.sway == 0]
        tops = frame.coordinates[
            frame.ends[np.unique(mesh.member[np.abs(mesh.tangent[..., 1]).min(axis=1) > _STEEP])], 1
        ]
        feet = frame.coordinates[structure.supports.nodes, 1]
        height = (tops if tops.size else frame.coordinates[:, 1]).max() - (feet.min() if feet.size else 0.0)
        if height <= 0 or not len(plumb):
            return loadings, rows
        sampler = Sampler(structure, loadings.loads, loadings.factors, loadings.labels)
        forces, borne = (
            sampler.forces(mesh),
            np.maximum(sampler.reactions[:, structure.supports.nodes, 1], 0).sum(axis=0),
        )
        columns = max(int((borne >= borne.mean() / 2).sum()), 1) if borne.size else 1
        self.lean = en_1993_sway(height * metres(structure.data.units), columns)
        upward = ((forces.N * mesh.tangent[..., 1] - forces.V * mesh.tangent[..., 0]) * mesh.weight).sum(axis=2)
        pushes = structure.loads.nothing(len(plumb))._replace(nodal=np.zeros((len(plumb), len(frame.nodes), 3)))
        for _, own, (start, end) in stretches_of(mesh):
            push = self.lean * upward[plumb][:, own].sum(axis=1) / mesh.length[own].sum()
            pushes.nodal[:, start, 0] += push
            pushes.nodal[:, end, 0] -= push
        leaning = np.setdiff1d(rows, plumb)
        rows = np.concatenate([leaning, plumb.repeat(2)])
        senses = np.vstack([np.zeros((len(leaning), len(plumb))), np.kron(np.eye(len(plumb)), [[1], [-1]])])
        self.leans = senses.sum(axis=1).astype(int).tolist()
        both = loadings.take(rows)
        return replace(both, loads=with_cases(both.loads, pushes), factors=np.hstack([both.factors, senses])), rows

    def _solve(self) -> Sampler:
        structure, loadings, factor = self.structure, self.loadings, self.critical_factor
        self.order: int = structure.data.analysis.order
        if factor is None or (self.sways and factor < FIRST_ORDER_SUFFICES):
            self.order = max(self.order, 2)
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
    if moves is None or abs(chord[1]) > _STEEP * np.hypot(*chord):
        return False
    shift = moves[last] - moves[first]
    return bool(abs(chord[0] * shift[1] - chord[1] * shift[0]) > _TAKES_PART * np.hypot(*chord))


def _with_peaks(mesh: LateralMesh, forces: Forces) -> tuple[Forces, Floats]:
    V, M, x = forces.V, forces.M.copy(), mesh.s + 0 * forces.M
    rows, elements, stations = np.nonzero(V[..., :-1] * V[..., 1:] < 0)
    before, after = (rows, elements, stations), (rows, elements, stations + 1)
    share = V[before] / (V[before] - V[after])
    reach = share * (x[after] - x[before])
    peak = M[before] + V[before] * reach / 2
    nearer = (rows, elements, np.clip(stations + (share > 0.5), 1, V.shape[2] - 2))
    higher = np.abs(peak) > np.abs(M[nearer])
    x[nearer], M[nearer] = np.where(higher, x[before] + reach, x[nearer]), np.where(higher, peak, M[nearer])
    return forces._replace(M=M), x
