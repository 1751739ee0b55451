"""Statics and unit-load integrals within each member, from its published values."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any, NamedTuple

import numpy as np

import femcore
from validation.model_check.proof.batch import QUANTITIES, Batch, sample
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AT_THE_END, AXIAL, BENDING, PER_DEPTH, SHEAR, WEIGHT, Array
from validation.model_check.proof.loads import GRADIENT, STRAIN
from validation.model_check.proof.pieces import Pieces

_ROD_RULE = np.polynomial.legendre.leggauss(4)


class Values(NamedTuple):
    """`force` and `moment` act on the face that looks towards the member's end; `force` and `shift` are global."""

    force: Array
    moment: Array
    shift: Array
    turn: Array


class InnerNode(NamedTuple):
    """`force` and `moment` are what the member does to the node: the jump in its section forces, less its own point
    loads. `miss` is how far the node's published motion, or its place, is from the member's."""

    member: int
    node: int
    force: Array
    moment: Array
    shift: Array
    turn: Array
    miss: tuple[Array, Array]


class Members:
    """What a batch of results shows of every member, as arrays (results, members).

    `ends` are (2, results, members), between the member and its joints. `misses` tell how far the published values are
    from their equations, and `sizes` how large the terms of those equations are. `shift` and `turn` are the unit-load
    integrals: the motion of the end if the start were clamped. `inner` has the same for each node on a member.
    """

    def __init__(self, frame: Frame, groups: Iterable[Pieces], batch: Batch) -> None:
        self._frame, self._batch, shape = frame, batch, (len(batch), len(frame.names))
        self._rod_forces = _hanging_rods(frame, batch.results)
        self.misses, self.sizes = Values(*np.zeros((4, *shape))), Values(*np.zeros((4, *shape)))
        self.shift, self.nominal_shift = np.zeros((2, *shape), complex)
        self.turn, self.nominal_turn, self.stretching_force, self.pressure_miss = np.zeros((4, *shape))
        self.largest_shift, self.largest_turn = np.zeros((2, *shape))
        inner = self._inner_ends()
        self.ends = inner._replace(force=inner.force.copy(), moment=inner.moment.copy())
        self._jumps: list[tuple[int, float, Array, Array]] = []
        self._place_point_loads()
        self.inner: list[InnerNode] = []
        self._at_nodes = {
            member: [self._inner_node(member, *on) for on in nodes] for member, nodes in frame.inner.items()
        }
        for pieces in groups:
            published = sample(frame, pieces, batch.results)
            ends = Values(*(value[..., pieces.members] for value in inner))
            self._statics(pieces, published, ends)
            self._deformation(pieces, published, ends)
            self._ground(pieces, published)

    def _inner_ends(self) -> Values:
        frame, batch = self._frame, self._batch
        along = [result.along([0.0, 1.0]) for result in batch.results]
        at = {quantity: np.array([each[quantity] for each in along])[:, frame.rows] for quantity in QUANTITIES}
        listed = {force: batch.end_forces[:, frame.rows, column::3] for column, force in enumerate("NVM")}
        self.misses.force[:] = np.hypot(at["N"] - listed["N"], at["V"] - listed["V"]).max(axis=2)
        self.misses.moment[:] = abs(at["M"] - listed["M"]).max(axis=2)
        shear = np.tile(frame.numbers[SHEAR, :, None], 2)
        for member, shape in frame.shapes.items() if frame.second_order and frame.model.analysis.shear else ():
            shear[member] = shape.numbers(shape.knots[[0, -1]], frame.tangents[:, member])[SHEAR]
        members = np.arange(len(frame.names))[:, None]
        across = self._across(at | listed, members, frame.lengths[members] * [0, 1], shear, [1, -1])
        ends = (listed["N"] + 1j * across) * frame.tangents.T, listed["M"], at["ux"] + 1j * at["uy"], at["rz"]
        return Values(*(values.transpose(2, 0, 1) for values in ends))

    def _inner_node(self, member: int, s: float, node: int) -> tuple[float, InnerNode]:
        frame = self._frame
        found = [result.at(frame.rows[member], s, [True, False]) for result in self._batch.results]
        at = {quantity: np.array([each[quantity] for each in found]) for quantity in QUANTITIES}
        axis, shape = frame.axis(member), frame.shapes.get(member)
        way, tangent = axis.at(np.array(s))
        shear = (shape.numbers(np.array(s), tangent) if shape else frame.numbers[:, member])[SHEAR]
        forces = (at["N"] + 1j * self._across(at, np.array([member]), np.full(2, s), shear, [-1, 1])) * tangent
        force, moment = forces[:, 1] - forces[:, 0], at["M"][:, 1] - at["M"][:, 0]
        for loaded, where, point_force, couple in self._jumps:
            if loaded == member and abs(where - s) <= AT_THE_END * frame.lengths[member]:
                force, moment = force + point_force, moment + couple
        self._jumps.append((member, s, -force, -moment))
        ux, uy, rz = self._batch.displacements[:, node].T[..., None]
        astray = max(abs(axis.start + way - frame.points[node]) - AT_THE_END * frame.size, 0.0)
        miss = np.hypot(at["ux"] - ux, at["uy"] - uy).max(axis=1) + astray, abs(at["rz"] - rz).max(axis=1)
        return s, InnerNode(member, node, force, moment, np.zeros_like(force), np.zeros_like(moment), miss)

    def _across(self, published: dict[str, Array], member: Array, s: Array, shear: Array, side: Any = 0) -> Array:
        """The section force on the undeformed normal: -V, and in second-order theory N·w' as well."""
        if not self._frame.second_order:
            return -published["V"]
        N, slope = published["N"], published["rz"] + self._batch.lean(member, s, side)
        if shear.any():
            slope -= published["V"] * (shear * ~self._frame.rigid_bending[member])
        if not np.isnan(self._rod_forces).all():
            N = np.where(np.isnan(self._rod_forces[:, member]), N, self._rod_forces[:, member])
        return N * slope - published["V"]

    def _place_point_loads(self) -> None:
        """A load on a member's very end lies between the published end force and the joint."""
        for member, s, force, couple, local in self._batch.point_loads():
            force *= complex(self._frame.axis(member).at(s)[1]) if local else 1
            self.sizes.force[:, member] += abs(force)
            self.sizes.moment[:, member] += abs(couple)
            if 0 < s < self._frame.lengths[member]:
                self._jumps.append((member, s, force, couple))
            else:
                side, sign = (1, -1) if s else (0, 1)
                self.ends.force[side, :, member] += sign * force
                self.ends.moment[side, :, member] += sign * couple

    def _statics(self, pieces: Pieces, published: dict[str, Array], ends: Values) -> None:
        own, member = np.s_[:, pieces.members], pieces.member[:, None]
        across = self._across(published, member, pieces.s, pieces.numbers[SHEAR])
        force = (published["N"] + 1j * across) * pieces.tangent
        applied, couples = self._batch.spread(pieces)
        applied.imag -= self._batch.weight[:, None, None] * pieces.numbers[WEIGHT]
        load = applied + 1j * pieces.tangent * published["pressure"]
        force_jumps, moment_jumps = np.zeros(force.shape[:2], complex), np.zeros(force.shape[:2])
        for loaded, s, point_force, couple in self._jumps:
            if (piece := pieces.beginning_at(loaded, s)) is not None:
                force_jumps[:, piece] -= point_force
                moment_jumps[:, piece] -= couple
        force_miss = pieces.mismatch(force, -load, ends.force, force_jumps)
        moment_miss = pieces.mismatch(published["M"], published["V"] - couples, ends.moment, moment_jumps)
        self.misses.force[own] = np.maximum(self.misses.force[own], force_miss)
        self.misses.moment[own] = np.maximum(self.misses.moment[own], moment_miss)
        self.sizes.force[own] += pieces.largest(force) + pieces.largest(applied * pieces.width)
        self.sizes.moment[own] += pieces.largest(published["M"]) + pieces.largest(published["V"] * pieces.width)
        self.sizes.moment[own] += pieces.largest(couples * pieces.width)

    def _deformation(self, pieces: Pieces, published: dict[str, Array], ends: Values) -> None:
        frame, own, member, numbers = self._frame, np.s_[:, pieces.members], pieces.member[:, None], pieces.numbers
        stretch, slide, bend = (
            published["N"] * numbers[AXIAL],
            -published["V"] * numbers[SHEAR],
            (published["M"] + published["N"] * pieces.centroid) * numbers[BENDING],
        )
        stretches, bends = ~frame.rigid_axial[member], ~frame.rigid_bending[member]
        free_strain = self._batch.whole[STRAIN][:, member]
        free_curvature = -self._batch.whole[GRADIENT][:, member] * numbers[PER_DEPTH]
        curvature = bend * bends + free_curvature
        strain = (stretch * stretches + free_strain + curvature * pieces.centroid + 1j * slide * bends) * pieces.tangent
        shift, turn = published["ux"] + 1j * published["uy"], published["rz"]
        self.misses.turn[own] = pieces.mismatch(turn, curvature, ends.turn)
        self.misses.shift[own] = pieces.mismatch(shift, strain + 1j * turn * pieces.tangent, ends.shift)
        lever = 1j * (frame.chords[member] - pieces.way)
        self.shift[own], self.turn[own] = pieces.integral(strain + curvature * lever), pieces.integral(curvature)
        self.sizes.turn[own] = pieces.integral(abs(bend) * bends + abs(free_curvature))
        self.sizes.shift[own] = pieces.integral(abs(strain) + abs(free_strain))
        self.sizes.shift[own] += self.sizes.turn[own] * pieces.largest(pieces.width)
        self.largest_shift[own], self.largest_turn[own] = pieces.largest(shift), pieces.largest(turn)
        for carrier in self._at_nodes.keys() & pieces.range_of.keys():
            for s, node in self._at_nodes[carrier]:
                lever_to_node = 1j * (frame.axis(carrier).at(s)[0] - pieces.way)
                moved, turned = (
                    pieces.integral_up_to(rate, carrier, s) for rate in (strain + curvature * lever_to_node, curvature)
                )
                self.inner.append(node._replace(shift=moved, turn=turned))
                self.misses.shift[:, carrier] = np.maximum(self.misses.shift[:, carrier], node.miss[0])
                self.misses.turn[:, carrier] = np.maximum(self.misses.turn[:, carrier], node.miss[1])
        if not frame.linear:
            self.stretching_force[own] = pieces.integral(stretch) / pieces.integral(numbers[AXIAL])
        if not (stretches.all() and bends.all()):
            nominal = (stretch * ~stretches + 1j * slide * ~bends) * pieces.tangent
            nominal += bend * ~bends * (lever + pieces.centroid * pieces.tangent)
            self.nominal_shift[own], self.nominal_turn[own] = pieces.integral(nominal), pieces.integral(bend * ~bends)

    def _ground(self, pieces: Pieces, published: dict[str, Array]) -> None:
        member, miss = pieces.member[:, None], published["pressure"]
        if self._frame.ground.any():
            sinking = published["ux"] * pieces.tangent.imag - published["uy"] * pieces.tangent.real
            sinking = np.where(self._frame.lifts[member], np.maximum(sinking, 0), sinking)
            miss = miss - self._frame.ground_at(member, pieces.s) * sinking
        self.pressure_miss[:, pieces.members] = pieces.largest(miss)


def _hanging_rods(frame: Frame, results: Sequence["femcore.Result"]) -> Array:
    """The mean tension of each tension rod that its own load partly compresses: that alone acts on its slope."""
    forces, (points, weights) = np.full((len(results), len(frame.names)), np.nan), _ROD_RULE
    members = frame.model.members
    rods = [name for name in frame.names if members[name].only == "tension"] if frame.second_order else []
    for (number, result), name in product(enumerate(results), rods):
        if (rod := result.member(name)).extreme("N").min.value < 0:
            half = np.diff(rod.breaks)[:, None] / 2
            integral = (rod.N(rod.breaks[:-1, None] + half * (1 + points)) * half * weights).sum()
            forces[number, frame.index[name]] = max(integral, 0.0) / rod.length
    return forces
