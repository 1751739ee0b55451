"""Which one-way parts are off, and which of them a solution contradicts."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.polynomials import evaluate, find_zeros
from femcore.results.member import MemberState
from femcore.structure.structure import Frame, Loads, Structure, load_rows
from femcore.system.condense import condense
from femcore.system.mesh import Mesh
from femcore.system.solution import Problem, Solution

Stretches = list[tuple[float, float]]

_NOISE = 1e-11  # of the largest force or displacement
_CONTACT_SETTLED = 1e-7  # of the member's length; forces depend on its square


@dataclass(frozen=True)
class Engagement:
    """`slack` elements and `raised` supports carry nothing in their one-way direction."""

    slack: frozenset[int] = frozenset()
    raised: frozenset[int] = frozenset()
    lifted: Mapping[int, Stretches] = field(default_factory=dict)

    def contact(self, frame: Frame, member: int) -> list[list[float]]:
        ends = [0.0, *np.ravel(self.lifted.get(member, [])).tolist(), float(frame.properties["length"][member])]
        return [[first, last] for first, last in zip(ends[::2], ends[1::2], strict=True) if last > first]

    def contact_share(self, frame: Frame, member: int) -> float:
        return float(
            sum(last - first for first, last in self.contact(frame, member)) / frame.properties["length"][member]
        )

    def member_states(self, frame: Frame) -> dict[int, MemberState]:
        return {
            **{element: MemberState(active=element not in self.slack) for element in frame.one_way},
            **{member: MemberState(contact=self.contact(frame, member)) for member in frame.lifting_ground},
        }


class OneWayParts:
    """The one-way parts of a structure under one case.

    A bar is judged by the force that goes with its change of length. Its own load along it goes to both its nodes
    whether it is slack or not, so nothing jumps as it switches.
    """

    def __init__(self, structure: Structure, loads: Loads) -> None:
        self.frame, self.supports, self.loads = structure.frame, structure.supports, loads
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

    def problem(self, engagement: Engagement) -> Problem:
        frame, supports, loads, on_arms = self.frame, self.supports, self.loads, None
        if engagement.slack:
            frame = replace(frame, geometry=frame.geometry.copy())
            frame.geometry["joint"][list(engagement.slack), 1, 0] = 0.0
            loads, on_arms = self._with_own_loads_handed_on(engagement.slack)
        if engagement.raised:
            supports = supports._replace(stiffness=supports.stiffness.copy())
            supports.stiffness[list(engagement.raised), 1] = 0.0
        return Problem(frame, supports, loads, engagement.lifted, pull_on_arms=on_arms)

    def contradicted(self, engagement: Engagement, solution: Solution) -> tuple[list[int], list[int]]:
        """The elements and the supports that should switch."""
        norms = solution.state.norms[0]
        force, shift = _NOISE * norms["force_scale"], _NOISE * norms["move_scale"]
        elements = []
        for element, sign in self.frame.one_way.items():
            row = solution.mesh.last_element(element)
            if element in engagement.slack:
                wrong = sign * _opening(solution, row) > shift
            else:
                wrong = sign * (solution.state.elements["end_force"][0, row, 0] - self.own_load[element]) < -force
            if wrong:
                elements.append(element)
        nodes = []
        for node in self.supports.lifting:
            up = self.supports.axes[node, ::-1] * [-1, 1]
            if node in engagement.raised:
                wrong = solution.displacements[0, node, :2] @ up - self.loads.settlement[0, node, 1] < -shift
            else:
                wrong = solution.reactions[0, node, :2] @ up < -force
            if wrong:
                nodes.append(node)
        return elements, nodes

    def lifted(self, solution: Solution) -> dict[int, Stretches]:
        """Where the solution has each member above its ground."""
        return {member: _above_ground(solution, member) for member in self.frame.lifting_ground}

    def shifted_contact(self, old: Mapping[int, Stretches], new: Mapping[int, Stretches]) -> list[int]:
        return [
            member
            for member, stretches in new.items()
            if len(stretches) != len(old.get(member, []))
            or np.abs(np.subtract(stretches, old.get(member, []))).max(initial=0.0)
            > _CONTACT_SETTLED * self.frame.properties["length"][member]
        ]

    def _with_own_loads_handed_on(self, slack: frozenset[int]) -> tuple[Loads, Floats]:
        """A slack bar is released at its end, so the share of its load that belongs there bypasses the release."""
        frame, nodal, rows = self.frame, self.loads.nodal.copy(), [self.loads.table]
        on_arms = np.zeros(len(frame.nodes))
        for bar in sorted(slack):
            if force := self.own_load[bar]:
                length, (arm_x, arm_y) = frame.properties["length"][bar], frame.geometry["arm"][bar, 1]
                rows.append(load_rows(bar, r.POINT, length, length, (force, 0, 0, 0), r.LOCAL))
                x, y = np.multiply(-force, frame.chord(bar))
                nodal[0, frame.ends[bar, 1]] += x, y, arm_x * y - arm_y * x
                on_arms[frame.ends[bar, 1]] += arm_x * x + arm_y * y
        return self.loads._replace(nodal=nodal).with_table(np.concatenate(rows)), on_arms


def _opening(solution: Solution, row: int) -> float:
    """How far the node has moved ahead of the element's released end."""
    geometry, (x, y, turn) = solution.mesh.geometry[row], solution.state.moves[0, solution.mesh.ends[row, 1]]
    tip = geometry["cos"] * (x - turn * geometry["arm"][1, 1]) + geometry["sin"] * (y + turn * geometry["arm"][1, 0])
    return float(tip - solution.state.elements["end_move"][0, row, 0])


def _above_ground(solution: Solution, member: int) -> Stretches:
    pieces = solution.mesh.pieces
    first, last = pieces.of_member[member : member + 2]
    table, height = pieces.table[first:last], _normal_displacement(solution, member, first, last)
    height[:, 0] -= _NOISE * solution.state.norms["move_scale"][0]
    zeros = np.empty(height.size)
    zeros = zeros[: find_zeros(table, height, zeros)]
    ends = np.union1d(np.append(zeros, table["end"][-1]), table["start"])
    middles = np.empty((1, 1, len(ends) - 1))
    evaluate(table, height[None, :, None], 0, len(table), (ends[:-1] + ends[1:]) / 2, False, middles)
    stretches: Stretches = []
    for (low, high), above in zip(pairwise(ends.tolist()), middles[0, 0] > 0, strict=True):
        if above and stretches and low - stretches[-1][1] < 1e-12 * ends[-1]:
            stretches[-1] = stretches[-1][0], high
        elif above and high - low > 1e-12 * ends[-1]:
            stretches.append((low, high))
    return stretches


def _normal_displacement(solution: Solution, member: int, first: int, last: int) -> Floats:
    pieces, (cos, sin) = solution.mesh.pieces, solution.mesh.frame.chord(member)
    ux, uy = solution.polynomials[0, first:last, r.UX], solution.polynomials[0, first:last, r.UY]
    along, across = cos * ux + sin * uy, cos * uy - sin * ux
    if member not in solution.mesh.frame.shapes:
        return np.asarray(across)
    series = pieces.shapes[pieces.table["shape"][first:last]]
    return np.array(
        [
            (np.convolve(y, shape["tangent_x"]) - np.convolve(x, shape["tangent_y"]))[: r.TERMS]
            for x, y, shape in zip(along, across, series, strict=True)
        ]
    )
