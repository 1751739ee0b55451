"""Connections, supports and links: each obeys its spring law, and together they hold every node in balance."""

import numpy as np

import femcore
from validation.model_check.proof.findings import Ledger
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array, cross
from validation.model_check.proof.loads import Loads
from validation.model_check.proof.members import Members
from validation.model_check.proof.tolerances import Tolerances

_FORCES, _MOTIONS = ("fx", "fy", "mz"), ("ux", "uy", "rz")


def vectors(rows: Array) -> Array:
    """The first two columns, as complex numbers."""
    return rows[..., 0] + 1j * rows[..., 1]


def columns(vector: Array, third: Array) -> Array:
    return np.stack([vector.real, vector.imag, third], axis=-1)


class Joints:
    """Arrays (joints, 3) in each joint's axes. A positive `force` goes with the second side moving ahead of the first.

    `slip` is that relative motion by the joint's law. Where the joint is free, the law says nothing, and the published
    motion stands as a witness: any value that closes the loops proves the result, provided the force there is zero.
    """

    def __init__(
        self, frame: Frame, loads: Loads, result: "femcore.Result", members: Members, tolerances: Tolerances
    ) -> None:
        self._frame, self._loads, self._members, self._tolerances = frame, loads, members, tolerances
        self._reactions, count = result.reactions, 2 * len(frame.names)
        self._supports = slice(count, count + len(frame.supports))
        links = np.array([result.link(name) for name in frame.model.links], float).reshape(-1, 3)
        ends = columns(members.ends.force.ravel(), members.ends.moment.ravel())
        self.force = self._turned(np.vstack([ends, -result.reactions[frame.supported], links]))
        self.force[self._supports.stop :] = links
        self._published = self._turned(self._published_slips(result.displacements))
        self._yielding = 1 / np.where(frame.stiffness > 0, frame.stiffness, np.inf)
        self._lawful = self.force * self._yielding
        self._lawful[self._supports] += loads.settlement[frame.supported]
        self._lawful[:, 1] += frame.one_way[:, 1] * frame.gaps
        self._set_tolerances()
        lifted = frame.lets_go & ((self._published - self._lawful)[:, 1] > self.slip_tolerance[:, 1])
        self._free = (frame.stiffness == 0) | np.outer(lifted, [True, False, True])
        self._witnessed = self._free | (frame.one_way != 0)
        self.slip = np.where(self._witnessed, self._published, self._lawful)

    def check_laws(self, ledger: Ledger) -> None:
        frame = self._frame
        free, excess = self._free, self._published - self._lawful
        for column, (force, motion) in enumerate(zip(_FORCES, _MOTIONS, strict=True)):
            passed, tolerance = (self.force * free)[:, column], self._force_tolerance[:, column]
            ledger.enter("joints", f"it is free in {motion}, yet passes {force}", passed, tolerance, frame.joint_place)
            miss, tolerance = (excess * ~self._witnessed)[:, column], self.slip_tolerance[:, column]
            ledger.enter("joints", f"the published {motion} does not fit", miss, tolerance, frame.joint_place)
        if frame.one_way.any():
            self._check_one_way(ledger, excess)

    def check_nodes(self, ledger: Ledger, from_cables: Array) -> None:
        """`from_cables` is the cables' pull on each node."""
        frame, count = self._frame, len(self._frame.names)
        force, arms = vectors(self.force) * frame.joint_axes, np.zeros(len(self.force), complex)
        arms[: 2 * count] = frame.arms.ravel() * self._arm_turn
        actions = columns(force, self.force[:, 2] + cross(arms, force))
        allowed = self._force_tolerance.copy()
        allowed[:, 2] += abs(arms) * allowed[:, 0]
        first, second = np.r_[:count, 2 * count : len(force)], np.arange(count, len(force))
        applied = self._loads.nodal + columns(from_cables, np.zeros(len(frame.nodes)))
        total, tolerance = np.zeros((2, len(frame.nodes) + 1, 3))
        total[:-1], tolerance[:-1] = applied, self._tolerances.share * abs(applied)
        for nodes, joints, sign in ((frame.edges[0], first, 1), (frame.edges[1], second, -1)):
            np.add.at(total, nodes, sign * actions[joints])
            np.add.at(tolerance, nodes, allowed[joints])
        own = self._tolerances.members
        for inner in self._members.inner:
            total[inner.node] += inner.force.real, inner.force.imag, inner.moment
            tolerance[inner.node] += own.force[inner.member], own.force[inner.member], own.moment[inner.member]
        tolerance[:, :2] += self._tolerances.floor.force
        stray = self._reactions.copy()
        stray[frame.supported] = 0.0
        for column, name in enumerate(_FORCES):
            limit = tolerance[:-1, column]
            ledger.enter("nodes", f"{name} is out of balance", total[:-1, column], limit, frame.node_place)
            ledger.enter(
                "nodes", f"it has no support, yet a reaction {name}", stray[:, column], limit, frame.node_place
            )

    def _turned(self, rows: Array) -> Array:
        return columns(vectors(rows) / self._frame.joint_axes, rows[:, 2])

    def _published_slips(self, displacements: Array) -> Array:
        frame, ends = self._frame, self._members.ends
        turn = displacements[frame.ends, 2]
        tips = vectors(displacements)[frame.ends] + 1j * turn * frame.arms
        # In second-order theory a force acts on the turned arm.
        self._arm_turn = 1 + 1j * (turn.ravel() - self._loads.sway) * frame.second_order
        ahead = np.array([[1], [-1]])  # the member is the second side of its start, and the first of its end
        at_ends = columns((ahead * (ends.shift - tips)).ravel(), (ahead * (ends.turn - turn)).ravel())
        moved, (first, second) = np.vstack([displacements, np.zeros(3)]), frame.edges[:, len(frame.names) :]
        return np.vstack([at_ends, moved[second] - moved[first]])

    def _set_tolerances(self) -> None:
        own, floor, share = self._tolerances.members, self._tolerances.floor, self._tolerances.share
        others = len(self.force) - self._supports.start

        def per_joint(of_members: Array, otherwise: float) -> Array:
            return np.concatenate([of_members, of_members, np.full(others, otherwise)])

        force = per_joint(own.force, floor.force) + share * abs(vectors(self.force))
        moment = per_joint(own.moment, floor.moment) + share * abs(self.force[:, 2])
        self._force_tolerance = np.column_stack([force, force, moment])
        shift, turn = per_joint(own.shift, floor.shift), per_joint(own.turn, floor.turn)
        self.slip_tolerance = np.column_stack([shift, shift, turn]) + share * abs(self._lawful)
        self.slip_tolerance += np.array([floor.force, floor.force, floor.moment]) * self._yielding

    def _check_one_way(self, ledger: Ledger, excess: Array) -> None:
        """Each has a force of the right sign or a gap of the right sign, and not both."""
        frame, count = self._frame, len(self._frame.names)
        force = self.force.copy()
        force[count : 2 * count, 0] = self._members.stretching_force  # a slack bar still carries its own load
        joints, _ = where = np.nonzero(frame.one_way)
        force, gap = (frame.one_way * force)[where], (-frame.one_way * excess)[where]
        force_limit, gap_limit = self._force_tolerance[where], self.slip_tolerance[where]

        def place(index: int) -> str:
            return frame.edge_place(joints[index] - count)

        ledger.enter("one-way", "its force has the wrong sign", np.minimum(force, 0), force_limit, place)
        idle = abs(force) <= force_limit
        ledger.enter("one-way", "it is idle, but should be engaged", np.minimum(gap, 0) * idle, gap_limit, place)
        ledger.enter("one-way", "it carries force across a gap", gap * ~idle, gap_limit, place)
