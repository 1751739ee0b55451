"""With large displacements: the exact equations of members, joints and nodes, on the published deformed shape."""

from collections.abc import Callable

import numpy as np

import femcore
from validation.model_check.proof.batch import sample
from validation.model_check.proof.cables import check_cables
from validation.model_check.proof.findings import Ledger
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, PER_DEPTH, SHEAR, WEIGHT, Array, cross
from validation.model_check.proof.joints import columns, vectors
from validation.model_check.proof.loads import GRADIENT, STRAIN, Loads
from validation.model_check.proof.pieces import Pieces
from validation.model_check.proof.tolerances import Scales

_SHARE = 1e-6  # of the largest value of a kind; the solver resolves members to a hundredth of it
_TRACE = 1e-6  # of what the other kind would cause: a settlement may cause no force, and a force no motion
_NOTHING = 1e-100  # keeps the limits of an unloaded case above zero


class DeformedProof:
    """Of one result. Arrays of ends are (2, members); forces act on the face that looks towards the member's end."""

    def __init__(self, frame: Frame, loads: Loads, result: "femcore.Result", ledger: Ledger) -> None:
        self._frame, self._loads, self._result, self._ledger = frame, loads, result, ledger
        along = result.along(np.linspace(0, 1, 9))
        largest = {
            key: float(np.abs(values).max(where=np.isfinite(values), initial=0)) for key, values in along.items()
        }
        force = max(largest["N"], largest["V"], largest["M"] / frame.size, np.abs(loads.nodal[:, :2]).max())
        shift = max(largest["ux"], largest["uy"], largest["rz"] * frame.size)
        if len(flexibility := frame.numbers[AXIAL] * frame.lengths):
            force, shift = (
                max(force, _TRACE * shift / flexibility.min()),
                max(shift, _TRACE * force * flexibility.max()),
            )
        self.share, self.floor = (
            _SHARE,
            Scales(*_NOTHING + _SHARE * np.array([force, force * frame.size, shift, shift / frame.size])),
        )
        at = {key: values[frame.rows][:, [0, -1]].T for key, values in along.items()}
        self._turn, self._shift, self._moment = at["rz"], at["ux"] + 1j * at["uy"], at["M"]
        lean = loads.lean(frame, np.arange(len(frame.names)), frame.lengths * [[0], [1]], np.array([[1], [-1]]))
        self._force = (at["N"] - 1j * at["V"]) * frame.tangents * np.exp(1j * (lean + at["rz"]))
        self._on_nodes = loads.nodal.copy()
        self._mean_force = np.zeros(len(frame.names))
        listed = result.end_forces[frame.rows].reshape(-1, 2, 3).T - [at[key] for key in "NVM"]
        miss = np.abs(listed * np.array([1, 1, 1 / frame.size])[:, None, None]).max(axis=(0, 1))
        self._enter("members", "its end forces are not those at its ends", miss, self.floor.force, frame.member_place)

    def check(self, groups: list[Pieces]) -> None:
        frame, (jumps, beyond_ends) = self._frame, self._point_loads()
        jumps = self._inner_nodes(jumps)
        for pieces in groups:
            self._members(pieces, jumps)
        self._joints(columns(self._force, self._moment) + beyond_ends)
        pull = check_cables(self._ledger, frame, self._loads, self._result, self)
        stray = np.delete(self._result.reactions, frame.supported, axis=0)
        total = self._on_nodes + columns(pull, 0 * pull.real) + self._result.reactions
        for column, name in enumerate(("fx", "fy", "mz")):
            limit = self.floor.moment if name == "mz" else self.floor.force
            self._enter("nodes", f"{name} is out of balance", total[:, column], limit, frame.node_place)
            self._enter("nodes", f"it has a reaction {name}", stray[:, column], limit, lambda _: "an unsupported node")

    def _enter(self, check: str, fault: str, miss: Array, limit: Array | float, place: Callable[[int], str]) -> None:
        self._ledger.enter(check, fault, miss, np.broadcast_to(limit, miss.shape), place)

    def _point_loads(self) -> tuple[list[tuple[int, float, Array]], Array]:
        """The jumps of the forces within members, and what lies between the published ends and the joints."""
        frame, jumps, at_ends = self._frame, [], np.zeros((2, len(self._frame.names), 3))
        for member, s, _, force, _, couple, local, _ in self._loads.points.tolist():
            force *= complex(frame.axis(member).at(s)[1]) if local else 1
            load = np.array([force.real, force.imag, couple])
            if 0 < s < frame.lengths[member]:
                jumps.append((member, s, -load))
            else:
                at_ends[int(s > 0), member] += -load if s else load
        return jumps, at_ends

    def _inner_nodes(self, jumps: list[tuple[int, float, Array]]) -> list[tuple[int, float, Array]]:
        """Each takes the published jump of its member's forces, less the member's own loads there."""
        frame, passed = self._frame, []
        for member, nodes in frame.inner.items():
            found, length = self._result.member(frame.names[member]), frame.lengths[member]
            for s, node in nodes:
                N, V, M, ux, uy, rz = (
                    np.array([found.value(key, s, side) for side in ("before", "after")])
                    for key in ("N", "V", "M", "ux", "uy", "rz")
                )
                lean = self._loads.lean(frame, np.array(member), s, np.array([-1, 1]))
                forces = columns((N - 1j * V) * frame.axis(member).at(np.array(s))[1] * np.exp(1j * (lean + rz)), M)
                own = sum(jump for on, at, jump in jumps if on == member and abs(at - s) <= 1e-9 * length)
                passed.append((member, s, forces[1] - forces[0] - own))
                self._on_nodes[node] += passed[-1][2]
                miss = np.abs((np.column_stack([ux, uy, rz]) - self._result.displacements[node]) * [1, 1, frame.size])
                place = frame.node_place(node)
                self._ledger.enter_one("joints", "it leaves its member", miss.max(), self.floor.shift, place)
        return jumps + passed

    def _members(self, pieces: Pieces, jumps: list[tuple[int, float, Array]]) -> None:
        frame, loads, own, member = self._frame, self._loads, pieces.members, pieces.member[:, None]
        at = {quantity: values[0] for quantity, values in sample(frame, pieces, [self._result]).items()}
        numbers, floor = pieces.numbers, self.floor
        stretches, bends = ~frame.rigid_axial[member], ~frame.rigid_bending[member]
        lean = loads.lean(frame, member, pieces.s)
        unloaded = pieces.tangent * np.exp(1j * lean)
        force, slide = (at["N"] - 1j * at["V"]) * unloaded * np.exp(1j * at["rz"]), np.zeros(pieces.s.shape)
        for _ in range(50 if numbers[SHEAR].any() else 1):  # shear strain turns the axis, across which it is measured
            tangent = unloaded * np.exp(1j * (at["rz"] + slide))
            local = force / tangent
            curvature = (at["M"] + local.real * pieces.centroid) * numbers[BENDING] * bends
            curvature = curvature - loads.whole[GRADIENT, member] * numbers[PER_DEPTH]
            strain = local.real * numbers[AXIAL] * stretches + loads.whole[STRAIN, member] + curvature * pieces.centroid
            slide = (1 + strain) * local.imag * numbers[SHEAR] * bends
        load = pieces.spread(loads.distributed) - 1j * loads.weight * numbers[WEIGHT]
        load += 1j * pieces.tangent * at["pressure"]
        steps = np.zeros((len(member), 3))
        for loaded, s, jump in jumps:
            if (piece := pieces.beginning_at(loaded, s)) is not None:
                steps[piece] += jump
        shift, turning = at["ux"] + 1j * at["uy"], -(1 + strain) * local.imag - pieces.spread(loads.couples).real
        sinking = -(shift / pieces.tangent).imag
        pressure = frame.ground_at(member, pieces.s) * np.where(frame.lifts[member], np.maximum(sinking, 0), sinking)
        self._mean_force[own] = pieces.integral(local.real * numbers[AXIAL]) / pieces.integral(numbers[AXIAL])

        def place(index: int) -> str:
            return frame.member_place(own[index])

        miss = pieces.mismatch(force, -load, self._force[:, own], vectors(steps))
        self._enter("members", "N and V do not balance its load", miss, floor.force, place)
        miss = pieces.mismatch(at["M"], turning, self._moment[:, own], steps[:, 2])
        self._enter("members", "M does not balance on its deformed axis", miss, floor.moment, place)
        miss = pieces.mismatch(shift, (1 + strain) * tangent - unloaded, self._shift[:, own])
        self._enter("displacements", "ux and uy do not follow from its strains", miss, floor.shift, place)
        miss = pieces.mismatch(at["rz"], curvature, self._turn[:, own])
        self._enter("displacements", "rz does not follow from its curvature", miss, floor.turn, place)
        if frame.ground.any() or at["pressure"].any():
            miss, limit = pieces.largest(at["pressure"] - pressure), 10 * frame.ground[own] * floor.shift
            self._enter("ground", "the pressure is not k times the sinking", miss, limit, place)

    def _joints(self, at_ends: Array) -> None:
        """Each passes its force on to the nodes, and obeys its law. A member's joint turns with the member's end."""
        frame, result, loads, count = self._frame, self._result, self._loads, len(self._frame.names)
        moved, ahead, lean = result.displacements, np.array([[1], [-1]]), np.exp(-1j * loads.sway)
        arms, turn = frame.arms * lean * np.exp(1j * moved[frame.ends, 2]), moved[frame.ends, 2]
        slip = self._shift - vectors(moved)[frame.ends] - (arms - frame.arms * lean)
        force = vectors(at_ends)
        moment = at_ends[..., 2] + cross(slip, force)  # at the node's side of the joint
        np.add.at(self._on_nodes, frame.ends, ahead[..., None] * columns(force, moment + cross(arms, force)))
        axes = frame.joint_axes.copy()
        axes[: 2 * count] *= lean * np.exp(1j * self._turn.ravel())
        supports, (first, second) = slice(2 * count, 2 * count + len(frame.supports)), frame.edges[:, count:]
        links = np.array([result.link(name) for name in frame.model.links], float).reshape(-1, 3)
        links = columns(vectors(links) * axes[supports.stop :], links[:, 2])
        np.add.at(self._on_nodes, first[len(frame.supports) :], links)
        np.add.at(self._on_nodes, second[len(frame.supports) :], -links)
        grounded = np.vstack([moved, np.zeros(3)])
        slips = columns((ahead * slip).ravel(), (ahead * (self._turn - turn)).ravel())
        slips = np.vstack([slips, grounded[second] - grounded[first]])
        forces = np.vstack([columns(force.ravel(), moment.ravel()), -result.reactions[frame.supported], links])
        slips, forces = (columns(vectors(rows) / axes, rows[:, 2]) for rows in (slips, forces))
        slips[supports] -= loads.settlement[frame.supported]
        slips[:, 1] -= frame.one_way[:, 1] * frame.gaps
        self._laws(slips, forces)

    def _laws(self, slips: Array, forces: Array) -> None:
        frame, floor, count = self._frame, self.floor, len(self._frame.names)
        yielding = 1 / np.where(frame.stiffness > 0, frame.stiffness, np.inf)
        force_limit = np.array([floor.force, floor.force, floor.moment])
        slip_limit = np.array([floor.shift, floor.shift, floor.turn]) + force_limit * yielding
        excess = (slips - forces * yielding) / slip_limit
        opened = -frame.one_way * excess > 1
        free = (frame.stiffness == 0) | opened | (frame.lets_go & opened[:, 1])[:, None]
        carried = forces / force_limit
        # A slack bar still carries its own load, and is judged by its mean force. Its sag turns that load a little.
        bars = count + np.flatnonzero(frame.one_way[count : 2 * count, 0])
        own_load = np.abs(self._force[1] - self._force[0])[bars - count] * np.abs(self._turn).max(axis=0)[bars - count]
        carried[bars, 0] = self._mean_force[bars - count] / (floor.force + own_load)
        self._enter("joints", "it is open, yet passes a force", abs(carried * free).max(axis=1), 1.0, frame.joint_place)
        self._enter("joints", "its motion does not fit", abs(excess * ~free).max(axis=1), 1.0, frame.joint_place)
        if frame.one_way.any():
            wrong = np.minimum(frame.one_way * carried, 0.0).min(axis=1)
            self._enter("one-way", "its force has the wrong sign", wrong, 1.0, frame.joint_place)
