"""The stiffness out of the plane, and what the forces in the plane take from it.

The energy of a movement, with χ = θ' + κ·φ and a plate at the height z, is half of

    ∫ Σ E·I_plate (z·τ' + 2·z'·τ - χ)² + G·It·τ² ds  +  factor · ∫ N·θ² + V·φ·θ + M·(θ·τ - φ·χ) + W·τ² + q·z·φ² ds

with Wagner's W = ∫σ·(y² + z²) dA. This is the second variation in the rotation vector, so members may meet at any
angle without a term for the joint, and an applied couple is semitangential.
"""

import math

import numpy as np
from numpy.polynomial import Polynomial

from femcore.analysis.lateral.forms import Form, combine
from femcore.analysis.lateral.joints import Joints
from femcore.analysis.lateral.mesh import SHARES, LateralMesh
from femcore.analysis.lateral.parts import Part, Sources, split
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property
from femcore.kernels.lateral import GAUGES, NO_PIVOT, TERMS

# Quintics: the value and the slope at the start, the same at the end, and two bubbles.
_SHAPES = ([1, 0, -3, 2], [0, 1, -2, 1], [0, 0, 3, -2], [0, 0, -1, 1], [0, 0, 16, -32, 16], [0, 0, -48, 192, -240, 96])
_AT_STATIONS = np.array([[Polynomial(shape).deriv(n)(SHARES) for shape in _SHAPES] for n in range(3)]).swapaxes(1, 2)
_N, _V, _M, _LIFT = range(4)
_LOAD, _STRAIN = TERMS, TERMS + 2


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
        shapes, stiffness = self._bend(local)
        floor = NO_PIVOT * self._reference / mesh.frame.size**3
        self.parts = split(self.unknowns, shapes, stiffness, self._sources(), floor)

    def uncut(self, part: Part) -> Part | None:
        """The part of the frame that is not cut apart in which one of these lies. Strings alone lie in none."""
        elements = self.elements_of(part)
        return self._uncut.get(int(elements[0])) if len(elements) else None

    @cached_property
    def _uncut(self) -> dict[int, Part]:
        """By element."""
        system = LateralSystem(self.mesh)
        return {element: part for part in system.parts for element in system.elements_of(part).tolist()}

    def elements_of(self, part: Part) -> Ints:
        return np.asarray(self.elements[part.items[part.items < len(self.elements)]])

    def strings_of(self, part: Part) -> Ints:
        """As members."""
        number = part.items - len(self.elements)
        return np.asarray(self.members[part.items[(number >= 0) & (number < len(self._joints.strings))]])

    def is_forked(self, element: int, side: int) -> bool:
        end, free = self._joints.ends[element][side], self._joints.unknowns.free
        return not free(end.w) and not free(end.phi)

    def movements(self, part: Part, vector: Floats) -> tuple[Floats, Floats]:
        """w and φ at all stations of the mesh."""
        values, mesh = np.zeros(self._joints.unknowns.count + 1), self.mesh
        values[part.unknowns] = vector
        w, phi = np.zeros((2, *mesh.s.shape))
        local = values[self.unknowns[: len(self.elements)], None]
        w[self.elements], phi[self.elements] = (self._w @ local)[..., 0], (self._phi @ local)[..., 0]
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

    def _bend(self, local: Floats) -> tuple[Floats, Floats]:
        """θ, φ, χ and τ at each item's stations in terms of its unknowns, and its stiffness."""
        mesh, own, count, half = self.mesh, self.elements, len(self.elements), len(_SHAPES)
        length, s = mesh.length[own, None, None], mesh.sections
        w, slope, bend = (_AT_STATIONS[n] @ local[:count, :half] / length**n for n in range(3))
        phi, rate, change = (_AT_STATIONS[n] @ local[:count, half:] / length**n for n in range(3))
        kappa, kappa_change = mesh.curvature[own, :, None], mesh.slope(mesh.curvature)[own, :, None]
        chi, tau, warping = kappa * phi - bend, rate + kappa * slope, change + kappa * bend + kappa_change * slope
        rows = np.zeros((4, len(local), len(SHARES), local.shape[2]))
        rows[:, :count] = -slope, phi, chi, tau
        rows[0, count:, 0], rows[1, count:, 0] = local[count:, 0], local[count:, 1]
        self._w, self._phi = w, phi

        def energy(stiffness: Floats, strain: Floats) -> Floats:
            return np.asarray((strain * stiffness[..., None]).swapaxes(1, 2) @ strain)

        blocks = np.zeros((len(local), local.shape[2], local.shape[2]))
        blocks[:count] = energy((mesh.G * s.It * mesh.weight)[own], tau)
        rises = mesh.slope(s.plate_height)[own, :, :, None]
        for plate in np.flatnonzero(s.plate_inertia.any(axis=(0, 1))):
            curvature = s.plate_height[own, :, plate, None] * warping + 2 * rises[:, :, plate] * tau - chi
            blocks[:count] += energy((mesh.E * s.plate_inertia[..., plate] * mesh.weight)[own], curvature)
        for stretch, hold in self._joints.beds:
            items = np.searchsorted(own, np.arange(stretch.start, stretch.stop))
            z = mesh.heights(hold.level, stretch, f"restraints.{hold.name}.level")[..., None]
            for spring, moves in ((hold.lateral, w[items] + z * phi[items]), (hold.twist, phi[items])):
                if spring < math.inf:
                    blocks[items] += energy(spring * mesh.weight[stretch], moves)
        if springs := [spring for spring, _ in self._joints.springs]:
            blocks[-len(springs) :] = energy(np.array(springs)[:, None], rows[1, -len(springs) :, :1])
        self._reference = float((mesh.E * s.plate_inertia.sum(axis=2)).max() or (mesh.E * s.A**2).max())
        return rows.transpose(1, 3, 2, 0), blocks

    def _sources(self) -> Sources:
        """How the forces in the plane drive each item."""
        mesh, joints, own, stations = self.mesh, self._joints, self.elements, np.arange(len(SHARES))
        s = type(mesh.sections)(*(values[own] for values in mesh.sections))
        Iz, E, size, weight = s.plate_inertia.sum(axis=2), mesh.E[own], mesh.frame.size, mesh.weight[own]
        gauges = np.zeros((GAUGES, 4, *weight.shape))
        gauges[0, _N] = gauges[1, _V] = gauges[2, _M] = weight
        gauges[3, _M], gauges[4, _LIFT] = -s.wagner / s.I * weight, 1.0
        gauges[3, _N] = ((s.I + Iz) / s.A + s.centroid**2) * weight + gauges[3, _M] * s.centroid
        gauges[_LOAD, _N], gauges[_LOAD + 1, _M] = size**2 / (E * Iz), size / (E * Iz)
        gauges[_STRAIN, _N], gauges[_STRAIN + 1, _M] = 1 / (E * s.A), 1 / (E * np.sqrt(s.A * s.I))
        gauges[_STRAIN + 1, _N] = gauges[_STRAIN + 1, _M] * s.centroid
        found = [
            Sources(
                np.arange(len(own)).repeat(len(SHARES)),
                (own[:, None] * len(SHARES) + stations).ravel(),
                np.tile(stations, len(own)),
                gauges.reshape(GAUGES, 4, -1).transpose(2, 0, 1),
            )
        ]
        scale = size / self._reference
        for item, string in enumerate(joints.strings, len(own)):
            at = np.arange(string.elements.start * len(SHARES), string.elements.stop * len(SHARES))
            gauges = np.zeros((len(at), GAUGES, 4))
            gauges[:, 0, _N] = mesh.weight.ravel()[at]
            gauges[:, _LOAD] = scale * gauges[:, 0]
            found.append(Sources(np.full(len(at), item), at, 0 * at, gauges))
        for item, arm in enumerate(joints.arms, len(own) + len(joints.strings)):
            at, gauges = np.array([arm.element * len(SHARES) + stations[-arm.side]]), np.zeros((1, GAUGES, 4))
            along, across = (1 - 2 * arm.side) * arm.along, (1 - 2 * arm.side) * arm.across
            gauges[0, 0, _N], gauges[0, 1, _N], gauges[0, 1, _V], gauges[0, 4, _V] = along, -across, along, -across
            gauges[0, _LOAD, _N] = gauges[0, _LOAD + 1, _V] = scale * (abs(along) + abs(across))
            found.append(Sources(np.array([item]), at, 0 * at, gauges))
        return Sources(*map(np.concatenate, zip(*found, strict=True)))
