"""Connections, supports and links: each obeys its spring law, and together they hold every node in balance."""

import numpy as np

from validation.model_check.proof.batch import Batch
from validation.model_check.proof.findings import Ledgers
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array, cross
from validation.model_check.proof.members import Members
from validation.model_check.proof.tolerances import Tolerances

_FORCES, _MOTIONS = ("fx", "fy", "mz"), ("ux", "uy", "rz")


def vectors(rows: Array) -> Array:
    """The first two columns, as complex numbers."""
    return rows[..., 0] + 1j * rows[..., 1]


def columns(vector: Array, third: Array) -> Array:
    return np.stack([vector.real, vector.imag, third], axis=-1)


class Joints:
    """Arrays (results, joints, 3) in each joint's axes. `force` is positive with the second side ahead of the first.

    `slip` is that relative motion by the joint's law. Where the joint is free, the law says nothing, and the published
    motion stands as a witness: any value that closes the loops proves the result, provided the force there is zero.
    """

    def __init__(self, frame: Frame, batch: Batch, members: Members, tolerances: Tolerances) -> None:
        self._frame, self._batch, self._members, self._tolerances = frame, batch, members, tolerances
        count = 2 * len(frame.names)
        self._supports = slice(count, count + len(frame.supports))
        ends = np.hstack(list(columns(members.ends.force, members.ends.moment)))
        self.force = self._turned(np.hstack([ends, -batch.reactions[:, frame.supported], batch.links]))
        self.force[:, self._supports.stop :] = batch.links
        self._published = self._turned(self._published_slips(batch.displacements))
        self._yielding = 1 / np.where(frame.stiffness > 0, frame.stiffness, np.inf)
        self._lawful = self.force * self._yielding
        self._lawful[:, self._supports] += batch.settlement[:, frame.supported]
        self._lawful[..., 1] += frame.one_way[:, 1] * frame.gaps
        self._set_tolerances()
        lifted = frame.lets_go & ((self._published - self._lawful)[..., 1] > self.slip_tolerance[..., 1])
        self._free = (frame.stiffness == 0) | (lifted[..., None] & [True, False, True])
        self._witnessed = self._free | (frame.one_way != 0)
        self.slip = np.where(self._witnessed, self._published, self._lawful)

    def check_laws(self, ledgers: Ledgers) -> None:
        frame, excess = self._frame, self._published - self._lawful
        passed, miss = self.force * self._free, excess * ~self._witnessed
        for column, (force, motion) in enumerate(zip(_FORCES, _MOTIONS, strict=True)):
            fault, tolerance = f"it is free in {motion}, yet passes {force}", self._force_tolerance[..., column]
            ledgers.enter("joints", fault, passed[..., column], tolerance, frame.joint_place)
            fault, tolerance = f"the published {motion} does not fit", self.slip_tolerance[..., column]
            ledgers.enter("joints", fault, miss[..., column], tolerance, frame.joint_place)
        if frame.one_way.any():
            self._check_one_way(ledgers, excess)

    def check_nodes(self, ledgers: Ledgers, from_cables: Array) -> None:
        """`from_cables` is the cables' pull on each node."""
        frame, count = self._frame, len(self._frame.names)
        force, arms = vectors(self.force) * frame.joint_axes, np.zeros(self.force.shape[:2], complex)
        arms[:, : 2 * count] = frame.arms.ravel() * self._arm_turn
        actions = columns(force, self.force[..., 2] + cross(arms, force))
        allowed = self._force_tolerance.copy()
        allowed[..., 2] += abs(arms) * allowed[..., 0]
        first, second = np.r_[:count, 2 * count : len(frame.stiffness)], np.arange(count, len(frame.stiffness))
        applied = self._batch.nodal + columns(from_cables, np.zeros(from_cables.shape))
        total, tolerance = np.zeros((2, len(self._batch), len(frame.nodes) + 1, 3))
        total[:, :-1], tolerance[:, :-1] = applied, self._tolerances.share * abs(applied)
        for nodes, joints, sign in ((frame.edges[0], first, 1), (frame.edges[1], second, -1)):
            np.add.at(total.swapaxes(0, 1), nodes, sign * actions.swapaxes(0, 1)[joints])
            np.add.at(tolerance.swapaxes(0, 1), nodes, allowed.swapaxes(0, 1)[joints])
        own = self._tolerances.members
        for inner in self._members.inner:
            total[:, inner.node] += columns(inner.force, inner.moment)
            tolerance[:, inner.node, :2] += own.force[:, inner.member, None]
            tolerance[:, inner.node, 2] += own.moment[:, inner.member]
        tolerance[..., :2] += self._tolerances.floor.force[..., None]
        stray = self._batch.reactions.copy()
        stray[:, frame.supported] = 0.0
        for column, name in enumerate(_FORCES):
            limit, place = tolerance[:, :-1, column], frame.node_place
            ledgers.enter("nodes", f"{name} is out of balance", total[:, :-1, column], limit, place)
            ledgers.enter("nodes", f"it has no support, yet a reaction {name}", stray[..., column], limit, place)

    def _turned(self, rows: Array) -> Array:
        return columns(vectors(rows) / self._frame.joint_axes, rows[..., 2])

    def _published_slips(self, displacements: Array) -> Array:
        frame, ends = self._frame, self._members.ends
        at_nodes = displacements[:, frame.ends.ravel()]
        turn = at_nodes[..., 2]
        tips = vectors(at_nodes) + 1j * turn * frame.arms.ravel()
        # In second-order theory a force acts on the turned arm.
        self._arm_turn = 1 + 1j * (turn - self._batch.sway[:, None]) * frame.second_order
        # The member is the second side of its start, and the first of its end.
        ahead = np.repeat([1, -1], len(frame.names))
        at_ends = columns(ahead * (np.hstack(list(ends.shift)) - tips), ahead * (np.hstack(list(ends.turn)) - turn))
        moved = np.hstack([displacements, np.zeros((len(displacements), 1, 3))])
        first, second = frame.edges[:, len(frame.names) :]
        return np.hstack([at_ends, moved[:, second] - moved[:, first]])

    def _set_tolerances(self) -> None:
        own, floor, share = self._tolerances.members, self._tolerances.floor, self._tolerances.share
        others = len(self._frame.stiffness) - self._supports.start

        def per_joint(of_members: Array, otherwise: Array) -> Array:
            return np.hstack([of_members, of_members, otherwise.repeat(others, axis=1)])

        force = per_joint(own.force, floor.force) + share * abs(vectors(self.force))
        moment = per_joint(own.moment, floor.moment) + share * abs(self.force[..., 2])
        self._force_tolerance = np.stack([force, force, moment], axis=-1)
        shift, turn = per_joint(own.shift, floor.shift), per_joint(own.turn, floor.turn)
        self.slip_tolerance = np.stack([shift, shift, turn], axis=-1) + share * abs(self._lawful)
        self.slip_tolerance += np.stack([floor.force, floor.force, floor.moment], axis=-1) * self._yielding

    def _check_one_way(self, ledgers: Ledgers, excess: Array) -> None:
        """Each has a force of the right sign or a gap of the right sign, and not both."""
        frame, count = self._frame, len(self._frame.names)
        force = self.force.copy()
        force[:, count : 2 * count, 0] = self._members.stretching_force  # a slack bar still carries its own load
        joints, directions = np.nonzero(frame.one_way)
        where = np.s_[:, joints, directions]
        force, gap = (frame.one_way * force)[where], (-frame.one_way * excess)[where]
        force_limit, gap_limit = self._force_tolerance[where], self.slip_tolerance[where]

        def place(index: int) -> str:
            return frame.edge_place(joints[index] - count)

        ledgers.enter("one-way", "its force has the wrong sign", np.minimum(force, 0), force_limit, place)
        idle = abs(force) <= force_limit
        ledgers.enter("one-way", "it is idle, but should be engaged", np.minimum(gap, 0) * idle, gap_limit, place)
        ledgers.enter("one-way", "it carries force across a gap", gap * ~idle, gap_limit, place)
