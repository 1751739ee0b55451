"""Statics and unit-load integrals within each member, from its published values."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

import femcore
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AT_THE_END, AXIAL, BENDING, PER_DEPTH, SHEAR, WEIGHT, Array
from validation.model_check.proof.loads import GRADIENT, STRAIN, Loads
from validation.model_check.proof.pieces import Pieces

_QUANTITIES = ("N", "V", "M", "ux", "uy", "rz", "pressure")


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
    force: complex
    moment: float
    shift: complex
    turn: float
    miss: tuple[float, float]


class Members:
    """What one result shows of every member.

    `ends` are (2, members), between the member and its joints. `misses` tell how far the published values are from
    their equations, and `sizes` how large the terms of those equations are. `shift` and `turn` are the unit-load
    integrals: the motion of the end if the start were clamped. `inner` has the same for each node on a member.
    """

    def __init__(self, frame: Frame, groups: Iterable[Pieces], loads: Loads, result: "femcore.Result") -> None:
        self._frame, self._loads, count = frame, loads, len(frame.names)
        self._rod_forces = _hanging_rods(frame, result)
        self.misses, self.sizes = Values(*np.zeros((4, count))), Values(*np.zeros((4, count)))
        self.shift, self.nominal_shift = np.zeros((2, count), complex)
        self.turn, self.nominal_turn, self.stretching_force, self.pressure_miss = np.zeros((4, count))
        self.largest_shift, self.largest_turn = np.zeros((2, count))
        inner = self._inner_ends(result)
        self.ends = inner._replace(force=inner.force.copy(), moment=inner.moment.copy())
        self._jumps: list[tuple[int, float, complex, float]] = []
        self._place_point_loads()
        self.inner: list[InnerNode] = []
        self._at_nodes = {
            member: [self._inner_node(result, member, *on) for on in nodes] for member, nodes in frame.inner.items()
        }
        for pieces in groups:
            published = sample(frame, pieces, result)
            ends = Values(*(value[:, pieces.members] for value in inner))
            self._statics(pieces, published, ends)
            self._deformation(pieces, published, ends)
            self._ground(pieces, published)

    def _inner_ends(self, result: "femcore.Result") -> Values:
        frame, along = self._frame, result.along([0.0, 1.0])
        at = {quantity: along[quantity][frame.rows].T for quantity in _QUANTITIES}
        listed = dict(zip("NVM", result.end_forces[frame.rows].reshape(-1, 2, 3).T, strict=True))
        self.misses.force[:] = np.hypot(at["N"] - listed["N"], at["V"] - listed["V"]).max(axis=0)
        self.misses.moment[:] = abs(at["M"] - listed["M"]).max(axis=0)
        shear = np.tile(frame.numbers[SHEAR], (2, 1))
        for member, shape in frame.shapes.items() if frame.second_order else ():
            shear[:, member] = shape.numbers(shape.knots[[0, -1]], frame.tangents[:, member])[SHEAR]
        across = self._across(at | listed, np.arange(len(frame.names)), frame.lengths * [[0], [1]], shear, [[1], [-1]])
        return Values((listed["N"] + 1j * across) * frame.tangents, listed["M"], at["ux"] + 1j * at["uy"], at["rz"])

    def _inner_node(self, result: "femcore.Result", member: int, s: float, node: int) -> tuple[float, InnerNode]:
        frame, found = self._frame, result.member(self._frame.names[member])
        at = {key: np.array([found.value(key, s, side) for side in ("before", "after")]) for key in _QUANTITIES}
        axis, shape = frame.axis(member), frame.shapes.get(member)
        way, tangent = axis.at(np.array(s))
        shear = (shape.numbers(np.array(s), tangent) if shape else frame.numbers[:, member])[SHEAR]
        forces = (at["N"] + 1j * self._across(at, np.array(member), np.array(s), shear, [-1, 1])) * tangent
        force, moment = forces[1] - forces[0], at["M"][1] - at["M"][0]
        for loaded, where, point_force, couple in self._jumps:
            if loaded == member and abs(where - s) <= AT_THE_END * frame.lengths[member]:
                force, moment = force + point_force, moment + couple
        self._jumps.append((member, s, -force, -moment))
        ux, uy, rz = result.displacements[node]
        astray = max(abs(axis.start + way - frame.points[node]) - AT_THE_END * frame.size, 0.0)
        miss = abs(at["ux"] + 1j * at["uy"] - complex(ux, uy)).max() + astray, abs(at["rz"] - rz).max()
        return s, InnerNode(member, node, force, moment, 0j, 0.0, miss)

    def _across(self, published: dict[str, Array], member: Array, s: Array, shear: Array, side: Any = 0) -> Array:
        """The section force on the undeformed normal: -V, and in second-order theory N·w' as well."""
        if not self._frame.second_order:
            return -published["V"]
        slope = published["rz"] - published["V"] * shear * ~self._frame.rigid_bending[member]
        initial = self._loads.lean(self._frame, member, s, side)
        N = np.where(np.isnan(self._rod_forces[member]), published["N"], self._rod_forces[member])
        return N * (slope + initial) - published["V"]

    def _place_point_loads(self) -> None:
        """A load on a member's very end lies between the published end force and the joint."""
        for member, s, _, force, _, couple, local, _ in self._loads.points.tolist():
            force *= complex(self._frame.axis(member).at(s)[1]) if local else 1
            self.sizes.force[member] += abs(force)
            self.sizes.moment[member] += abs(couple)
            if 0 < s < self._frame.lengths[member]:
                self._jumps.append((member, s, force, couple))
            else:
                side, sign = (1, -1) if s else (0, 1)
                self.ends.force[side, member] += sign * force
                self.ends.moment[side, member] += sign * couple

    def _statics(self, pieces: Pieces, published: dict[str, Array], ends: Values) -> None:
        own, member = pieces.members, pieces.member[:, None]
        across = self._across(published, member, pieces.s, pieces.numbers[SHEAR])
        force = (published["N"] + 1j * across) * pieces.tangent
        applied = spread(pieces, self._loads.distributed) - 1j * self._loads.weight * pieces.numbers[WEIGHT]
        load = applied + 1j * pieces.tangent * published["pressure"]
        couples = spread(pieces, self._loads.couples).real
        force_jumps, moment_jumps = np.zeros(len(member), complex), np.zeros(len(member))
        for loaded, s, point_force, couple in self._jumps:
            if (piece := pieces.beginning_at(loaded, s)) is not None:
                force_jumps[piece] -= point_force
                moment_jumps[piece] -= couple
        force_miss = pieces.mismatch(force, -load, ends.force, force_jumps)
        moment_miss = pieces.mismatch(published["M"], published["V"] - couples, ends.moment, moment_jumps)
        self.misses.force[own] = np.maximum(self.misses.force[own], force_miss)
        self.misses.moment[own] = np.maximum(self.misses.moment[own], moment_miss)
        self.sizes.force[own] += pieces.largest(force) + pieces.largest(applied * pieces.width)
        self.sizes.moment[own] += pieces.largest(published["M"]) + pieces.largest(published["V"] * pieces.width)
        self.sizes.moment[own] += pieces.largest(couples * pieces.width)

    def _deformation(self, pieces: Pieces, published: dict[str, Array], ends: Values) -> None:
        frame, own, member, numbers = self._frame, pieces.members, pieces.member[:, None], pieces.numbers
        stretch, slide, bend = (
            published["N"] * numbers[AXIAL],
            -published["V"] * numbers[SHEAR],
            (published["M"] + published["N"] * pieces.centroid) * numbers[BENDING],
        )
        stretches, bends = ~frame.rigid_axial[member], ~frame.rigid_bending[member]
        free_strain = self._loads.whole[STRAIN, member]
        free_curvature = -self._loads.whole[GRADIENT, member] * numbers[PER_DEPTH]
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
                self.misses.shift[carrier] = np.maximum(self.misses.shift[carrier], node.miss[0])
                self.misses.turn[carrier] = np.maximum(self.misses.turn[carrier], node.miss[1])
        if not frame.linear:
            self.stretching_force[own] = pieces.integral(stretch) / pieces.integral(numbers[AXIAL])
        if not (stretches.all() and bends.all()):
            nominal = (stretch * ~stretches + 1j * slide * ~bends) * pieces.tangent
            nominal += bend * ~bends * (lever + pieces.centroid * pieces.tangent)
            self.nominal_shift[own], self.nominal_turn[own] = pieces.integral(nominal), pieces.integral(bend * ~bends)

    def _ground(self, pieces: Pieces, published: dict[str, Array]) -> None:
        member = pieces.member[:, None]
        sinking = published["ux"] * pieces.tangent.imag - published["uy"] * pieces.tangent.real
        sinking = np.where(self._frame.lifts[member], np.maximum(sinking, 0), sinking)
        self.pressure_miss[pieces.members] = pieces.largest(
            published["pressure"] - self._frame.ground_at(member, pieces.s) * sinking
        )


def sample(frame: Frame, pieces: Pieces, result: "femcore.Result") -> dict[str, Array]:
    """The published values at the pieces' points: of uncut members all at once."""
    along, rows = result.along(pieces.rule.points), frame.rows[pieces.member]
    published = {quantity: along[quantity][rows] for quantity in _QUANTITIES}
    for member, own in pieces.range_of.items():
        if own.stop - own.start > 1:
            # On a very short piece the outer points count as lying on its ends, so each half looks inwards.
            found, (near, far) = result.member(frame.names[member]), np.hsplit(pieces.s[own], 2)
            for quantity, values in published.items():
                values[own] = np.hstack([found.value(quantity, near, "after"), found.value(quantity, far, "before")])
    return published


def spread(pieces: Pieces, loads: Array) -> Array:
    """Per length of member, in global axes."""
    total = np.zeros(pieces.s.shape, complex)
    forces, piece = pieces.covered(loads)
    forces, tangent = forces[:, None], pieces.tangent[piece]
    share = (pieces.s[piece] - forces["start"]) / (forces["end"] - forces["start"])
    load = forces["first"] + (forces["last"] - forces["first"]) * share
    load = np.where(forces["local"], load * tangent, load)
    load = np.where(forces["projected"], load.real * abs(tangent.imag) + 1j * load.imag * abs(tangent.real), load)
    np.add.at(total, piece, load * (abs(share.mean(axis=1, keepdims=True) - 0.5) < 0.5))
    return total


def _hanging_rods(frame: Frame, result: "femcore.Result") -> Array:
    """The mean tension of each tension rod that its own load partly compresses: that alone acts on its slope."""
    forces, (points, weights) = np.full(len(frame.names), np.nan), np.polynomial.legendre.leggauss(4)
    for index, name in enumerate(frame.names if frame.second_order else ()):
        if frame.model.members[name].only == "tension" and (rod := result.member(name)).extreme("N").min.value < 0:
            half = np.diff(rod.breaks)[:, None] / 2
            integral = (rod.N(rod.breaks[:-1, None] + half * (1 + points)) * half * weights).sum()
            forces[index] = max(integral, 0.0) / rod.length
    return forces
