"""The geometrically exact equations of beams and bars, on all pieces at once.

A point has the state (ux, uy, rz, Fx, Fy, M) in global axes. With the deformed axis's tangent t and normal n,
N = F·t, Q = F·n, and the centroid's height e:

    rz' = (M + N e)/EI + κ0        u' = (1 + ε) t - t0        ε = N/EA + ε0 + e rz'
    M' = -(1 + ε) Q - couple       F' = -q + k (u·n0) n0

Shear strain turns the axis against the section by (1 + ε) Q/GAs, as in second-order theory. A vector of the plane is
a complex number. A linearised quantity has eight columns: per change of a state's six values, per change of the load
factor, and the rest.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.large.collocation import INTEGRAL, POINTS, STAGES
from femcore.analysis.large.stand_ins import StandIns
from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.structure.structure import Frame, Loads
from femcore.system.mesh import Mesh

UX, UY, RZ, FX, FY, MOMENT, FACTOR, REST = range(8)
TRACE = 1e-10  # of its stiffness: what a part that is off keeps, in the matrix alone
_POWERS = np.vander(POINTS, r.TERMS, increasing=True).T
_UNIT = np.eye(8)
_TURNING = slice(RZ, 6, MOMENT - RZ)
# Rigid parts are this much less flexible in the matrix alone; Newton's method removes the rest.
_RIGID_AXIAL, _RIGID_BENDING, _RIGID_BAR = 1e-4, 1e-7, 1e-3


class Strained(NamedTuple):
    """At each point. `force` is N + iQ, and `turn` is that of the axis."""

    turn: Floats
    tangent: Any
    force: Any
    curvature: Floats
    strain: Floats


class Rods:
    """The pieces of all members but cables. Each array is (pieces, points), and loads are per unit load factor."""

    def __init__(self, mesh: Mesh, loads: Loads, lengths: Mapping[int, float], stand_ins: StandIns) -> None:
        frame, pieces = mesh.frame, mesh.pieces
        span = np.arange(len(mesh.member_of)).repeat(np.diff(pieces.of_span))
        self.rows = np.flatnonzero(frame.properties["kind"][mesh.member_of[span]] != r.CABLE)
        table, span = pieces.table[self.rows], span[self.rows]
        self.count, self.member, self.length = len(table), mesh.member_of[span], table["end"] - table["start"]
        self.at = table["start"][:, None] + self.length[:, None] * POINTS
        self.at[:, -1] = table["end"]
        rank = self.rows - pieces.of_span[span]
        self.first, self.last = np.flatnonzero(rank == 0), np.flatnonzero(self.rows + 1 == pieces.of_span[span + 1])
        self.spans, self.span = span[self.first], (rank == 0).cumsum() - 1
        self.by_rank = [np.flatnonzero(rank == each) for each in range(1, rank.max(initial=0) + 1)]
        self._set_sections(mesh, table)
        self._set_flexibilities(frame, stand_ins)
        self.ground = table["ground"][:, :1] + table["ground"][:, 1:] * POINTS
        self.lifts = np.isin(self.member, frame.lifting_ground)[:, None]
        self._grounded, self._sheared = bool(self.ground.any()), bool(self.shear.any())
        self._set_loads(frame, loads)
        self.tightening = np.zeros((self.count, 1))
        for bar in frame.tightened:
            self.tightening[self.member == bar] = lengths[bar] / frame.properties["length"][bar] - 1

    def _set_sections(self, mesh: Mesh, table: Any) -> None:
        frame, shaped = mesh.frame, table["series"] >= 0
        own, series = frame.properties[self.member], mesh.pieces.shapes[table["series"][shaped]]
        self.section = {name: own[name][:, None].repeat(len(POINTS), axis=1) for name in r.SECTION}
        self.section["centroid"], self.direction = np.zeros(self.at.shape), np.ones(self.at.shape, complex)
        if len(series):
            for name, values in self.section.items():
                values[shaped] = series[name] @ _POWERS
            self.direction[shaped] = (series["tangent_x"] + 1j * series["tangent_y"]) @ _POWERS
        self.direction *= (frame.geometry["cos"] + 1j * frame.geometry["sin"])[self.member, None]

    def _set_flexibilities(self, frame: Frame, stand_ins: StandIns) -> None:
        p, section = frame.properties, self.section
        rigid_axial, rigid_bending = p["rigid_axial"][self.member, None], p["rigid_bending"][self.member, None]
        self.axial, self.centroid = section["axial"] * (1 - rigid_axial), section["centroid"]
        self.bending, self.shear = section["bending"] * (1 - rigid_bending), section["shear"] * (1 - rigid_bending)
        self.nominal_axial = section["axial"] * stand_ins.axial[self.member, None]
        self._axial = self.axial + rigid_axial * self.nominal_axial * _RIGID_AXIAL
        softness = np.where(p["kind"] == r.BAR, _RIGID_BAR * stand_ins.axial, _RIGID_BENDING * stand_ins.bending)[
            self.member, None
        ]
        self._bending = self.bending + rigid_bending * section["bending"] * softness

    def _set_loads(self, frame: Frame, loads: Loads) -> None:
        table = loads.table[loads.table["values"].any(axis=1)]
        firsts = self.member.searchsorted(table["member"])
        counts = self.member.searchsorted(table["member"], side="right") - firsts
        pieces = np.arange(counts.sum()) + (firsts - counts.cumsum() + counts).repeat(counts)
        rows = table.repeat(counts)
        self._set_point_loads(frame, rows[rows["kind"] == r.POINT], pieces[rows["kind"] == r.POINT])
        covered = (rows["start"] <= self.at[pieces, 0]) & (rows["end"] >= self.at[pieces, -1])
        rows, pieces = rows[covered], pieces[covered]
        kind, axes, start, end = (rows[field][:, None] for field in ("kind", "axes", "start", "end"))
        (a, b, c, d), share = rows["values"].T[..., None], (self.at[pieces] - start) / (end - start)
        first, second, tangent = a + (b - a) * share, c + (d - c) * share, self.direction[pieces]
        force = np.where(axes == r.LOCAL, tangent, 1.0) * (first + 1j * second)
        force = np.where(axes == r.PROJECTED, first * abs(tangent.imag) + 1j * second * abs(tangent.real), force)

        def summed(of_kind: int, values: Any) -> Any:
            total, chosen = np.zeros(self.at.shape, values.dtype), kind[:, 0] == of_kind
            np.add.at(total, pieces[chosen], values[chosen])
            return total

        self.load = summed(r.DISTRIBUTED, force) - 1j * summed(r.SELF_WEIGHT, a) * self.section["weight"]
        self.couple, self.free_strain = summed(r.COUPLE, first), summed(r.STRAIN, a)
        self.free_curvature = -summed(r.STRAIN, b) * self.section["per_depth"]
        self.imperfect = self.direction * np.exp(1j * summed(r.IMPERFECTION, first))

    def _set_point_loads(self, frame: Frame, rows: Any, pieces: Any) -> None:
        """`at_ends` acts at the end of each piece, and `at_starts` at the start of a member's first."""
        self.at_starts, self.at_ends = np.zeros((2, self.count, 3))
        for total, point, there in ((self.at_starts, 0, rows["start"] == 0), (self.at_ends, -1, rows["start"] > 0)):
            chosen = there & (rows["start"] == self.at[pieces, point])
            (x, y, moment, _), on = rows["values"][chosen].T, pieces[chosen]
            force = (x + 1j * y) * np.where(rows["axes"][chosen] == r.LOCAL, self.direction[on, point], 1.0)
            np.add.at(total, on, np.column_stack([force.real, force.imag, moment]))

    def strained(self, states: Floats, factor: float) -> Strained:
        force, turn, e = states[..., FX] + 1j * states[..., FY], states[..., RZ], self.centroid
        for _ in range(30):
            tangent = self.imperfect * np.exp(1j * turn)
            local = force * tangent.conj()
            curvature = self.bending * (states[..., MOMENT] + e * local.real) + factor * self.free_curvature
            strain = self.axial * local.real + factor * self.free_strain + self.tightening + e * curvature
            if not self._sheared:
                break
            miss = states[..., RZ] + self.shear * (1 + strain) * local.imag - turn
            if np.abs(miss).max() <= 1e-15 * np.abs(turn).max():
                break
            turn = turn + miss / (1 + self.shear * (1 + strain) * local.real)
        return Strained(turn, tangent, local, curvature, strain)

    def pressure(self, states: Floats) -> tuple[Floats, Floats]:
        """The ground's push along the undeformed normal, and its modulus where it touches."""
        height = states[..., UY] * self.direction.real - states[..., UX] * self.direction.imag
        lifted = self.lifts & (height > 0)
        return -self.ground * height * ~lifted, self.ground * np.where(lifted, TRACE, 1.0)

    def _slopes(self, states: Floats, factor: float) -> Floats:
        """(pieces, points, 6, 8): the right sides of the equations, linearised."""
        turn, tangent, force, curvature, strain = self.strained(states, factor)
        N, Q, stretch, e = force.real[..., None], force.imag[..., None], 1 + strain[..., None], self.centroid[..., None]
        cos, sin, axial, bending = (x[..., None] for x in (tangent.real, tangent.imag, self._axial, self._bending))
        # First at a fixed direction of the axis, then with its turning.
        normal, across = cos * _UNIT[FX] + sin * _UNIT[FY], cos * _UNIT[FY] - sin * _UNIT[FX]
        bend = bending * (_UNIT[MOMENT] + e * normal)
        bend[..., FACTOR] = self.free_curvature
        extend = axial * normal + e * bend
        extend[..., FACTOR] += self.free_strain
        extend_by_turn = (axial + e * e * bending) * Q
        lever, lever_by_turn = stretch * across + Q * extend, Q * extend_by_turn - stretch * N
        turning = _UNIT[RZ]
        if self._sheared:
            turning = (turning + self.shear[..., None] * lever) / (1 - self.shear[..., None] * lever_by_turn)
        extend, swing = extend + extend_by_turn * turning, stretch * turning
        out = np.zeros((*self.at.shape, 6, 8))
        out[:, :, UX], out[:, :, UY] = cos * extend - sin * swing, sin * extend + cos * swing
        out[:, :, RZ], out[:, :, MOMENT] = bend + bending * e * Q * turning, -lever - lever_by_turn * turning
        out[..., FX, FACTOR], out[..., FY, FACTOR] = -self.load.real, -self.load.imag
        out[..., MOMENT, FACTOR] -= self.couple
        drift, load = self.imperfect * np.expm1(1j * turn) + strain * tangent, factor * self.load
        if self._grounded:
            (pressure, modulus), up = self.pressure(states), np.stack([-self.direction.imag, self.direction.real], -1)
            out[..., FX:MOMENT, :RZ] = modulus[..., None, None] * up[..., None] * up[..., None, :]
            load = load + 1j * pressure * self.direction
        moment = -(1 + strain) * force.imag - factor * self.couple
        for row, values in enumerate((drift.real, drift.imag, curvature, -load.real, -load.imag, moment)):
            out[..., row, REST] = values
        return out

    def _weights(self, states: Floats) -> Floats:
        """Of the six equations. They keep the pivots on the diagonal, and so the digits of small flexibilities."""
        h = self.length
        force = np.abs(states[:, 0, FX:MOMENT]).sum(axis=1) + np.abs(states[:, -1, FX:MOMENT]).sum(axis=1)
        force += self.ground.max(axis=1) * h**2 + 1e-30
        return np.asarray(1 / np.column_stack([h, h, np.ones_like(h), force, force, force * h]))

    def changes(self, states: Floats, factor: float) -> Floats:
        """(pieces, points, 6, 8): Newton's step at each point, linear in that at the start of its piece."""
        slopes = self._slopes(states, factor)[:, 1:-1] * self.length[:, None, None, None]
        jacobian, count = slopes[..., :6].copy(), self.count

        def integrated(values: Floats) -> Floats:
            rows = values.shape[2]
            return np.asarray(INTEGRAL @ values.reshape(count, STAGES, rows * 8)).reshape(count, len(POINTS), rows, 8)

        slopes[..., :6] = 0.0
        known = integrated(slopes) + _UNIT[:6]
        known[..., REST] += states[:, :1] - states
        # Without ground, only rotation and moment act back on each other.
        rows, size = (slice(6), 6) if self._grounded else (_TURNING, 2)
        stages = known[:, 1:-1].copy()
        if not self._grounded:
            stages[:, :, rows] += integrated(jacobian[:, :, rows, FX:MOMENT] @ stages[:, :, FX:MOMENT])[:, 1:-1]
        coupling = INTEGRAL[1:-1, None, :, None] * jacobian[:, None, :, rows, rows].swapaxes(2, 3)
        matrix = np.eye(STAGES * size) - coupling.reshape(count, STAGES * size, STAGES * size)
        weights = np.tile(self._weights(states)[:, rows], STAGES)[..., None]
        solved = np.linalg.solve(weights * matrix, weights * stages[:, :, rows].reshape(count, STAGES * size, 8))
        stages[:, :, rows] = solved.reshape(count, STAGES, size, 8)
        return known + integrated(jacobian @ stages)
