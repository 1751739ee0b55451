"""The bars, links and supports that act one way only: which are off, and which a solution contradicts."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.structure.structure import Loads, Structure, load_rows
from femcore.system.condense import condense
from femcore.system.mesh import Mesh
from femcore.system.solution import Problem, Solution

_NOISE = 1e-11  # of the largest force or displacement
_BALANCED = 1e-7  # of the work that the released forces could do: less does not drive a motion


class Part(NamedTuple):
    """A bar or link by its element, or a support by its node. `sign` is that of the force which it can carry."""

    is_support: bool
    number: int
    sign: float


Off = frozenset[Part]


class OneWayParts:
    """The one-way parts of a structure under one case. Those that are `off` carry nothing in their direction.

    A bar is judged by the force that goes with its change of length. Its own load along it goes to both its nodes
    whether it is slack or not, so nothing jumps as it switches.
    """

    def __init__(self, structure: Structure, loads: Loads) -> None:
        self.frame, self.supports, self.loads = structure.frame, structure.supports, loads
        self.parts = [Part(False, element, sign) for element, sign in self.frame.one_way.items()]
        self.parts += [Part(True, node, bearing.sign) for node, bearing in self.supports.lifting.items()]
        self.off: Off = frozenset(p for p in self.parts if p.is_support and self.supports.lifting[p.number].gap)
        if self.off:  # a support beyond a gap is one that has settled by so much, under any load factor
            self.loads = loads._replace(settlement=loads.settlement.copy())
            for part in self.off:
                self.loads.settlement[:, part.number, 1] -= part.sign * self.supports.lifting[part.number].gap
        self.margins = dict.fromkeys(self.parts, 0.0)
        for bar in self.frame.one_way:
            if not self.frame.geometry["joint"][bar, :, 0].all():
                raise ModelError(
                    f"members.{self.frame.element_names[bar]}.only: the bar slides freely at one end, so it never "
                    "carries a force. Remove 'only', or hold ux at both ends."
                )
        self.own_load: dict[int, float] = dict.fromkeys(self.frame.one_way, 0.0)
        forces = loads.table[loads.table["kind"] <= r.SELF_WEIGHT]
        if bars := [bar for bar in self.frame.one_way if (forces["member"] == bar).any()]:
            elastic = self.frame.properties.copy()
            elastic["rigid_axial"] = elastic["ground"] = 0.0
            whole = replace(self.frame, properties=elastic, inner_nodes={})
            form, loading = condense(Mesh(whole, forces), loads.with_table(forces)).response
            self.own_load.update(
                (bar, -loading["deformation"][0, bar, 0] / form["flexibility"][bar, 0, 0]) for bar in bars
            )

    def name(self, part: Part) -> str:
        return (self.frame.node_names if part.is_support else self.frame.element_names)[part.number]

    def problem(self, off: Off) -> Problem:
        frame, supports, loads, on_arms = self.frame, self.supports, self.loads, None
        if slack := [part.number for part in self.parts if part in off and not part.is_support]:
            frame = replace(frame, geometry=frame.geometry.copy())
            frame.geometry["joint"][slack, 1, 0] = 0.0
            loads, on_arms = self._with_own_loads_handed_on(slack)
        if raised := [part.number for part in off if part.is_support]:
            supports = supports._replace(stiffness=supports.stiffness.copy())
            for node in raised:
                supports.stiffness[node, slice(None) if supports.lifting[node].lets_go else 1] = 0.0
        return Problem(frame, supports, loads, pull_on_arms=on_arms)

    def contradicted(self, solution: Solution) -> list[Part]:
        """Note the `margins`, which are the force of a part that is on and the clearance of one that is off."""
        norms = solution.state.norms[0]
        for part in self.parts:
            measure, scale = (self._clearance, "move_scale") if part in self.off else (self._force, "force_scale")
            self.margins[part] = measure(part, solution) / (norms[scale] or 1.0)
        return [part for part in self.parts if self.margins[part] < -_NOISE]

    def idle(self) -> list[Part]:
        """The parts that are on, and carry nothing."""
        return [part for part in self.parts if part not in self.off and abs(self.margins[part]) <= 100 * _NOISE]

    def take_up_play(self, off: Off, free_motion: Callable[[Off], Floats | None], opening: Part | None = None) -> Off:
        """Move the structure along the motions that are free with these parts `off`, until parts engage that stop it.

        The forces just released drive the motion, or else it opens the part `opening`, or goes the way of the lean.
        """
        released = {part: -self.margins[part] for part in off - self.off} | ({opening: 1.0} if opening else {})
        clearances = {part: max(self.margins[part], 0.0) * (part in self.off) for part in self.parts if part in off}
        while clearances and (motion := free_motion(frozenset(clearances))) is not None:
            motion = motion / (np.abs(motion[:, :2]).max() or 1.0)
            rates = {part: self._opening_rate(part, motion) for part in clearances}
            work = sum(force * rates.get(part, 0.0) for part, force in released.items())
            if abs(work) > _BALANCED * sum(map(abs, released.values())) + 10 * _NOISE:
                sense = np.sign(work)
            else:
                sense = np.sign((motion[:, 0].sum() or 1.0) * (self.loads.sway[0] or 1.0))
                sense *= 1 if any(sense * rate < -_BALANCED for rate in rates.values()) else -1
            ways = {part: -clearances[part] / rate * sense for part, rate in rates.items() if sense * rate < -_BALANCED}
            if not ways:
                break
            first = min(ways, key=ways.__getitem__)
            clearances = {p: gap + ways[first] * sense * rates[p] for p, gap in clearances.items() if p != first}
        return frozenset(clearances)

    def _force(self, part: Part, solution: Solution) -> float:
        if part.is_support:
            return float(part.sign * solution.reactions[0, part.number, :2] @ self._up(part.number))
        force = solution.state.elements["end_force"][0, solution.mesh.last_element(part.number), 0]
        return float(part.sign * (force - self.own_load[part.number]))

    def _clearance(self, part: Part, solution: Solution) -> float:
        moves = solution.displacements[0]
        if part.is_support:
            return self._opening_rate(part, moves) - part.sign * float(self.loads.settlement[0, part.number, 1])
        released_end = solution.state.elements["end_move"][0, solution.mesh.last_element(part.number), 0]
        return float(part.sign * (released_end - self._along(part.number, 1, moves)))

    def _opening_rate(self, part: Part, moves: Floats) -> float:
        """How much clearance a part that is off gains as the nodes move."""
        if part.is_support:
            return float(part.sign * moves[part.number, :2] @ self._up(part.number))
        return part.sign * (self._along(part.number, 0, moves) - self._along(part.number, 1, moves))

    def _up(self, node: int) -> Floats:
        return np.asarray(self.supports.axes[node, ::-1] * [-1, 1])

    def _along(self, element: int, side: int, moves: Floats) -> float:
        """How far the joint at that side of an element moves along its chord."""
        row, (x, y, turn) = self.frame.geometry[element], moves[self.frame.ends[element, side]]
        return float(row["cos"] * (x - turn * row["arm"][side, 1]) + row["sin"] * (y + turn * row["arm"][side, 0]))

    def _with_own_loads_handed_on(self, slack: Collection[int]) -> tuple[Loads, Floats]:
        """A slack bar is released at its end, so the share of its load that belongs there bypasses the release."""
        frame, nodal, rows = self.frame, self.loads.nodal.copy(), [self.loads.table]
        on_arms = np.zeros(len(frame.nodes))
        for bar in slack:
            if force := self.own_load[bar]:
                length, (arm_x, arm_y) = frame.properties["length"][bar], frame.geometry["arm"][bar, 1]
                rows.append(load_rows(bar, r.POINT, length, length, (force, 0, 0, 0), r.LOCAL))
                x, y = np.multiply(-force, frame.chord(bar))
                nodal[0, frame.ends[bar, 1]] += x, y, arm_x * y - arm_y * x
                on_arms[frame.ends[bar, 1]] += arm_x * x + arm_y * y
        return self.loads._replace(nodal=nodal).with_table(np.concatenate(rows)), on_arms
