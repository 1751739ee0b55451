"""The stiffness out of the plane, and the factor on the forces at which it is lost.

The energy of a movement, with χ = θ' + κ·φ and a plate at the height z, is half of

    ∫ Σ E·I_plate (z·τ' + 2·z'·τ - χ)² + G·It·τ² ds  +  factor · ∫ N·θ² + V·φ·θ + M·(θ·τ - φ·χ) + W·τ² + q·z·φ² ds

with Wagner's W = ∫σ·(y² + z²) dA. This is the second variation in the rotation vector, so members may meet at any
angle without a term for the joint, and an applied couple is semitangential.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from scipy.linalg import eigh
from scipy.linalg.lapack import dpbtrf, dpbtrs
from scipy.sparse import csr_array, diags_array
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee
from scipy.sparse.linalg import ArpackNoConvergence, LinearOperator, eigsh

from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.forms import Form, combine
from femcore.analysis.lateral.joints import Joints
from femcore.analysis.lateral.mesh import SHARES, LateralMesh
from femcore.arrays import Floats, Ints
from femcore.errors import ConvergenceError

# Quintics: the value and the slope at the start, the same at the end, and two bubbles.
_SHAPES = ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1], [0, 0, 16, -32, 16], [0, 0, -48, 192, -240, 96])
_AT_STATIONS = np.array([[Polynomial(shape).deriv(n)(SHARES) for shape in _SHAPES] for n in range(3)]).swapaxes(1, 2)
_NO_PIVOT = 1e-13  # of its diagonal term: what is left of a movement that nothing resists
# Bounds on the load as N·size²/EIz. Below the first the part is a mechanism; above the second it does not buckle.
_LOOSE, _NEVER = 1e-3, 1e10
_DENSE = 300  # unknowns


class Work(NamedTuple):
    """The coefficients of θ², φ·θ, θ·τ - φ·χ, τ² and φ², each (loadings, items, stations). `load` and `strain`,
    each (loadings, items), tell how hard an item is driven."""

    terms: Floats
    load: Floats
    strain: Floats


class LateralSystem:
    """Its items are the elements that bend, then strings, arms and springs, which use their first station alone."""

    def __init__(self, mesh: LateralMesh, apart: bool = False) -> None:
        self.mesh, self._joints = mesh, Joints(mesh, apart)
        joints = self._joints
        self.elements: Ints = np.array(sorted(joints.ends), dtype=np.int64)
        probes: list[list[Form]] = [[string.slope] for string in joints.strings]
        probes += [[arm.theta, arm.phi] for arm in joints.arms] + [[{}, form] for _, form in joints.springs]
        self.unknowns, local = self._gather([*map(self._element_forms, self.elements.tolist()), *probes])
        tied = [string.elements.start for string in joints.strings] + [arm.element for arm in joints.arms]
        self.members: Ints = np.array([*mesh.member[[*self.elements, *tied]], *[-1] * len(joints.springs)])
        self.string_count = len(joints.strings)
        self._bend(local)
        self.parts = self._split()

    def work(self, forces: Forces) -> Work:
        mesh, joints, own, count = self.mesh, self._joints, self.elements, len(self.elements)
        s = type(mesh.sections)(*(values[own] for values in mesh.sections))
        N, V, M, lift = (values[:, own] for values in forces)
        Iz, E, size = s.plate_inertia.sum(axis=2), mesh.E[own], mesh.frame.size
        bending = M + N * s.centroid
        wagner = N * ((s.I + Iz) / s.A + s.centroid**2) - bending * s.wagner / s.I
        terms = np.zeros((5, len(N), len(self.unknowns), len(SHARES)))
        terms[:4, :, :count], terms[4, :, :count] = np.array([N, V, M, wagner]) * mesh.weight[own], lift
        for item, string in enumerate(joints.strings, count):
            stretch = slice(string.elements.start, string.elements.stop)
            terms[0, :, item, 0] = (forces.N[:, stretch] * mesh.weight[stretch]).sum(axis=(1, 2))
        for item, arm in enumerate(joints.arms, count + len(joints.strings)):
            sense = 1 - 2 * arm.side
            pull, shear = sense * forces.N[:, arm.element, -arm.side], -sense * forces.V[:, arm.element, -arm.side]
            terms[0, :, item, 0], terms[4, :, item, 0] = pull * arm.along, shear * arm.across
            terms[1, :, item, 0] = -shear * arm.along - pull * arm.across
        load, strain = np.zeros((2, *terms.shape[1:3]))
        load[:, :count] = ((np.abs(N) * size + np.abs(M)) * (size / (E * Iz))).max(axis=2)
        strain[:, :count] = ((np.abs(N) + np.abs(bending) * np.sqrt(s.A / s.I)) / (E * s.A)).max(axis=2)
        load[:, count:] = np.abs(terms[:, :, count:, 0]).sum(axis=0) * size / self._reference
        return Work(terms, load, strain)

    def is_forked(self, element: int, side: int) -> bool:
        end, free = self._joints.ends[element][side], self._joints.unknowns.free
        return not free(end.w) and not free(end.phi)

    def movements(self, part: "Part", vector: Floats) -> tuple[Floats, Floats]:
        """w and φ at all stations of the mesh."""
        values, mesh = np.zeros(self._joints.unknowns.count + 1), self.mesh
        values[part.unknowns] = vector
        w, phi = np.zeros((2, *mesh.s.shape))
        local = values[self.unknowns[: len(self.elements)], None]
        w[self.elements], phi[self.elements] = (self._w @ local)[..., 0], (self.phi[: len(local)] @ local)[..., 0]
        for string in self._joints.strings:
            own = slice(string.elements.start, string.elements.stop)
            start, slope = (
                sum(value * values[key] for key, value in self._joints.unknowns.free(form).items())
                for form in (string.start, string.slope)
            )
            w[own] = start + slope * (mesh.s[own] - mesh.s[own.start, 0])
        return w, phi

    def _element_forms(self, element: int) -> list[Form]:
        (start, end), bubbles = self._joints.ends[element], self._joints.bubbles[element]
        length, (first, last) = float(self.mesh.length[element]), self.mesh.curvature[element, [0, -1]].tolist()

        def times(factor: float, form: Form) -> Form:
            return {unknown: factor * value for unknown, value in form.items()}

        rates = [
            combine((length, each.tau), (length * curvature, each.theta)) if curvature else times(length, each.tau)
            for each, curvature in ((start, first), (end, last))
        ]
        w = [start.w, times(-length, start.theta), end.w, times(-length, end.theta), *bubbles[:2]]
        return [*w, start.phi, rates[0], end.phi, rates[1], *bubbles[2:]]

    def _gather(self, items: list[list[Form]]) -> tuple[Ints, Floats]:
        """Each item's unknowns, filled up with -1, and its forms in them as (items, forms, unknowns)."""
        free, used, places, values = self._joints.unknowns.free, [], [], []
        for item, forms in enumerate(items):
            columns: dict[int, int] = {}
            for row, form in enumerate(forms):
                for unknown, value in free(form).items():
                    places.append((item, row, columns.setdefault(unknown, len(columns))))
                    values.append(value)
            used.append(list(columns))
        width = max([1, *map(len, used)])
        local = np.zeros((len(items), 2 * len(_SHAPES), width))
        local[tuple(np.array(places, dtype=np.int64).reshape(-1, 3).T)] = values
        return np.array([row + [-1] * (width - len(row)) for row in used], dtype=np.int64).reshape(-1, width), local

    def _bend(self, local: Floats) -> None:
        """Sets θ, φ, χ and τ at each item's stations in terms of its unknowns, and its stiffness."""
        mesh, own, count, half = self.mesh, self.elements, len(self.elements), len(_SHAPES)
        length, s = mesh.length[own, None, None], mesh.sections
        w, slope, bend = (_AT_STATIONS[n] @ local[:count, :half] / length**n for n in range(3))
        phi, rate, change = (_AT_STATIONS[n] @ local[:count, half:] / length**n for n in range(3))
        kappa, kappa_change = mesh.curvature[own, :, None], mesh.slope(mesh.curvature)[own, :, None]
        chi, tau, warping = kappa * phi - bend, rate + kappa * slope, change + kappa * bend + kappa_change * slope
        rows = np.zeros((4, len(local), len(SHARES), local.shape[2]))
        rows[:, :count] = -slope, phi, chi, tau
        rows[0, count:, 0], rows[1, count:, 0] = local[count:, 0], local[count:, 1]
        self._w, (self.theta, self.phi, self.chi, self.tau) = w, rows

        def energy(stiffness: Floats, strain: Floats) -> Floats:
            return np.asarray((strain * stiffness[..., None]).swapaxes(1, 2) @ strain)

        self.stiffness = np.zeros((len(local), local.shape[2], local.shape[2]))
        self.stiffness[:count] = energy((mesh.G * s.It * mesh.weight)[own], tau)
        rises = mesh.slope(s.plate_height)[own, :, :, None]
        for plate in np.flatnonzero(s.plate_inertia.any(axis=(0, 1))):
            curvature = s.plate_height[own, :, plate, None] * warping + 2 * rises[:, :, plate] * tau - chi
            self.stiffness[:count] += energy((mesh.E * s.plate_inertia[..., plate] * mesh.weight)[own], curvature)
        for stretch, hold in self._joints.beds:
            items = np.searchsorted(own, np.arange(stretch.start, stretch.stop))
            z = mesh.heights(hold.level, stretch, f"restraints.{hold.name}.level")[..., None]
            for spring, moves in ((hold.lateral, w[items] + z * phi[items]), (hold.twist, phi[items])):
                if spring < math.inf:
                    self.stiffness[items] += energy(spring * mesh.weight[stretch], moves)
        if springs := [spring for spring, _ in self._joints.springs]:
            self.stiffness[-len(springs) :] = energy(np.array(springs)[:, None], self.phi[-len(springs) :, :1])
        self._reference = float((mesh.E * s.plate_inertia.sum(axis=2)).max() or (mesh.E * s.A**2).max())

    def _split(self) -> list["Part"]:
        """The parts that share no unknown. Elements that are held altogether belong to none."""
        items, columns = np.nonzero(self.unknowns >= 0)
        if not len(items):
            return []
        used, numbers = np.unique(self.unknowns[items, columns], return_inverse=True)
        touching = csr_array((np.ones(len(items)), (items, numbers)), shape=(len(self.unknowns), len(used)))
        graph = (touching.T @ touching).tocsr()
        count, labels = connected_components(graph, directed=False)
        order = reverse_cuthill_mckee(graph, symmetric_mode=True)
        of_item = np.full(len(self.unknowns), -1)
        of_item[items] = labels[numbers]
        floor = _NO_PIVOT * self._reference / self.mesh.frame.size**3
        return [
            Part(self, np.flatnonzero(of_item == label), used[order[labels[order] == label]], floor)
            for label in range(count)
        ]


class Part:
    """Matrices are the lower band, as LAPACK keeps it, transposed."""

    def __init__(self, system: LateralSystem, items: Ints, unknowns: Ints, floor: float) -> None:
        self.items, self.unknowns = items, unknowns
        self.elements: Ints = system.elements[items[items < len(system.elements)]]
        self.strings: Ints = items[
            (items >= len(system.elements)) & (items < len(system.elements) + system.string_count)
        ]
        self._rows = system.theta[items], system.phi[items], system.chi[items], system.tau[items]
        numbers = np.full(system.unknowns.max() + 2, -1)
        numbers[unknowns] = np.arange(len(unknowns))
        local = numbers[system.unknowns[items]]
        below, column = local[:, :, None] - local[:, None, :], local[:, None, :].repeat(local.shape[1], axis=1)
        self._lower = (below >= 0) & (column >= 0)
        self._shape = (len(unknowns), int(below[self._lower].max()) + 1)
        self._places = (column * self._shape[1] + below)[self._lower]
        self.stiffness = self._band(system.stiffness[items])
        self._steady(floor)

    def geometric(self, work: Work, row: int) -> Floats:
        theta, phi, chi, tau = self._rows
        N, V, M, wagner, lift = work.terms[:, row, self.items, :, None]
        left = np.concatenate([theta, phi, tau], axis=1).swapaxes(1, 2)
        blocks = left @ np.concatenate([N * theta + V * phi + M * tau, lift * phi - M * chi, wagner * tau], axis=1)
        return self._band((blocks + blocks.swapaxes(1, 2)) / 2)

    def least_factor(
        self, work: Work, row: int, precision: float, above: float = 0.0, below: float = math.inf
    ) -> float:
        """A factor that the part still bears, within `precision` of the critical one; 0 for a mechanism.

        It is infinite if the part bears `below`, and `above` if it does not bear that.
        """
        load = float(work.load[row, self.items].max())
        if not load:
            return math.inf
        geometric, low, high = self.geometric(work, row), max(above, _LOOSE / load), min(below, _NEVER / load)
        if self._factorise(geometric, high) is not None:
            return math.inf
        if low >= high or self._factorise(geometric, low) is None:
            return above
        while high > low * (1 + precision):
            middle = math.sqrt(low * high)
            low, high = (low, middle) if self._factorise(geometric, middle) is None else (middle, high)
        return low

    def modes(self, work: Work, row: int, borne: float, count: int) -> list[tuple[float, Floats]]:
        """The lowest factors and their vectors. `borne` is a little below the first."""
        geometric, shift, size = self.geometric(work, row), 0.9 * borne, self._shape[0]
        driving, resisting = -self._full(geometric), self._full(self.stiffness + shift * geometric)
        if size <= max(_DENSE, 3 * count):
            values, vectors = eigh(
                driving.toarray(), resisting.toarray(), subset_by_index=(max(size - count, 0), size - 1)
            )
        else:
            factor = self._factorise(geometric, shift)
            inverse = LinearOperator((size, size), lambda load: dpbtrs(factor, load, lower=1)[0], dtype=float)
            try:
                values, vectors = eigsh(
                    driving, count, resisting, Minv=inverse, which="LA", v0=np.sin(np.arange(size) + 1.0), tol=1e-8,
                    ncv=min(size, 2 * count + 30), maxiter=300,
                )  # fmt: skip
            except ArpackNoConvergence:
                raise ConvergenceError(
                    f"The lowest {count} factors out of the plane could not be told apart. Ask for fewer."
                ) from None
        highest = _NEVER / work.load[row, self.items].max()
        return [
            (shift + 1 / value, vector) for value, vector in zip(values, vectors.T, strict=True) if value * highest > 1
        ]

    def _steady(self, floor: float) -> None:
        """A movement that nothing resists gets a faint spring: it is no buckling unless the forces drive it."""
        diagonal = self.stiffness[:, 0]
        diagonal += floor
        for _ in diagonal:
            lower, failed = dpbtrf(self.stiffness.T, lower=1)
            done = failed - 1 if failed else len(diagonal)
            weak = np.flatnonzero(lower[0, :done] ** 2 < _NO_PIVOT * diagonal[:done])
            if not failed and not len(weak):
                return
            diagonal[weak[0] if len(weak) else done] *= 1 + 10 * _NO_PIVOT

    def _band(self, blocks: Floats) -> Floats:
        summed = np.bincount(self._places, blocks[self._lower], math.prod(self._shape))
        return np.asarray(summed, dtype=float).reshape(self._shape)

    def _factorise(self, geometric: Floats, factor: float) -> Floats | None:
        lower, failed = dpbtrf((self.stiffness + factor * geometric).T, lower=1, overwrite_ab=1)
        return None if failed else lower

    def _full(self, band: Floats) -> csr_array:
        size, width = self._shape
        lower = diags_array([band[: size - i, i] for i in range(width)], offsets=-np.arange(width), shape=(size, size))
        return csr_array(lower + lower.T - diags_array(band[:, 0]))
