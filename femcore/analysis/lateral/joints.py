"""How the elements are joined and held.

A point moves sideways by w, and turns by a vector in the plane: the twist φ about the axis, and θ = -w' about local
y. A fibre at the height z moves by w + z·φ. Warping is the rate of twist τ = φ' + κ·w'.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from femcore.analysis.lateral.forms import Form, Unknowns, combine
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.structure.restraints import Hold

RUNS_ON = math.cos(math.radians(30))  # members that meet at a smaller angle continue one another
_STATION = (0, -1)  # of an element's start and end


@dataclass(eq=False)
class End:
    """Of an element, at its start (`side` 0) or its end. `partner` continues it."""

    element: int
    side: int
    w: Form
    theta: Form
    phi: Form
    tau: Form
    hinged: bool = False
    partner: "End | None" = None


class Arm(NamedTuple):
    """A rigid offset, `along` and `across` the member's axis, and the rotations of its node in those axes."""

    element: int
    side: int
    along: float
    across: float
    theta: Form
    phi: Form


class String(NamedTuple):
    """Elements that stay straight from node to node, with w at their start and their slope."""

    elements: range
    start: Form
    slope: Form


class Joints:
    """With `apart`, the frame is cut wherever that leaves each part a fork, so that the parts buckle one by one.

    A cut only ever releases, so the weakest part is no stronger than the whole.
    """

    def __init__(self, mesh: LateralMesh, apart: bool = False) -> None:
        self.mesh, self.frame, self.unknowns = mesh, mesh.frame, Unknowns()
        self.ends: dict[int, list[End]] = {}
        self.bubbles: dict[int, list[Form]] = {}  # two of w, and two of φ
        self.arms: list[Arm] = []
        self.strings: list[String] = []
        self.springs: list[tuple[float, Form]] = []
        self.beds: list[tuple[slice, Hold]] = []  # springs all along
        self._nodes = [[self.unknowns.new() for _ in range(3)] for _ in self.frame.nodes]
        self._at_node: dict[int, list[End]] = defaultdict(list)
        self._points: list[list[End]] = []
        self._seen: dict[tuple[End, str], int] = {}
        self._tangents = mesh.tangent[:, _STATION].tolist()
        section = mesh.sections
        self._warps = ((section.plate_inertia * section.plate_height**2).sum(axis=(1, 2)) > 0).tolist()
        self._connect()
        self._hold_points()
        if apart:
            self._cut_at_forks()
            self._cut_out_bars()
        for hold in mesh.holds:
            if hold.end > hold.start and hold.member not in mesh.strings:
                self._hold_between_points(hold)

    def _connect(self) -> None:
        mesh, new = self.mesh, self.unknowns.new
        for member in range(len(self.frame.members)):
            first, stop = mesh.first[member : member + 2].tolist()
            nodes = {first: int(self.frame.ends[member, 0]), stop: int(self.frame.ends[member, 1])}
            nodes |= {sum(mesh.point(member, s)): node for s, node in self.frame.inner_nodes.get(member, ())}
            if member in mesh.strings:
                self._add_strings(member, nodes)
                continue
            for point in range(first, stop + 1):
                meeting = [(element, point - element) for element in (point - 1, point) if first <= element < stop]
                if point in nodes:
                    ends = [self._end_on(nodes[point], *end, len(meeting) == 1) for end in meeting]
                    self._at_node[nodes[point]] += ends
                else:
                    shared = new(), new(), new()
                    ends = [End(*end, *shared, new()) for end in meeting]
                    self._points.append(ends)
                if len(ends) == 2:
                    self._pair(*ends)
                for end in ends:
                    self.ends.setdefault(end.element, []).append(end)
            self.bubbles |= {element: [new(), new(), new(), new()] for element in range(first, stop)}
        for ends in self._at_node.values():
            self._points.append(ends)
            self._pair_at_node(ends)
            for end in ends:
                if end.hinged:
                    end.theta = new()

    def _add_strings(self, member: int, nodes: dict[int, int]) -> None:
        first, stop = min(nodes), max(nodes)
        moves = {point: self._nodes[node][0] for point, node in nodes.items()}
        for point, element, side in ((first, first, 0), (stop, stop - 1, 1)):
            moves[point] = self._end_on(nodes[point], element, side, True).w
        for low, high in pairwise(sorted(nodes)):
            length = float(self.mesh.length[low:high].sum())
            slope = combine((1 / length, moves[high]), (-1 / length, moves[low]))
            self.strings.append(String(range(low, high), moves[low], slope))

    def _end_on(self, node: int, element: int, side: int, ends_member: bool) -> End:
        (w, about_x, about_y), (cos, sin) = self._nodes[node], self._tangents[element][side]
        phi, theta = combine((cos, about_x), (sin, about_y)), combine((-sin, about_x), (cos, about_y))
        row = self.frame.geometry[self.mesh.member[element]]
        x, y = row["arm"][side].tolist() if ends_member else (0.0, 0.0)
        if x or y:
            w = combine((1.0, w), (y, about_x), (-x, about_y))
            self.arms.append(Arm(element, side, cos * x + sin * y, cos * y - sin * x, theta, phi))
        return End(element, side, w, theta, phi, self.unknowns.new(), ends_member and row["joint"][side, 2] == 0)

    def _pair(self, first: End, second: End) -> None:
        first.partner, second.partner, first.hinged, second.hinged = second, first, False, False
        if self._warps[first.element] and self._warps[second.element]:
            second.tau = first.tau

    def _pair_at_node(self, ends: list[End]) -> None:
        """Warping runs on only where the member does. Truss bars of one section in line are one chord."""

        def straightness(pair: tuple[End, End]) -> float:
            (ax, ay), (bx, by) = (self._tangents[end.element][end.side] for end in pair)
            return float((ax * bx + ay * by) * (1 if pair[0].side != pair[1].side else -1))

        for pair in sorted(combinations(ends, 2), key=straightness, reverse=True):
            if straightness(pair) < RUNS_ON:
                break
            one, other = (self.frame.element_names[self.mesh.member[end.element]] for end in pair)
            a, b = self.mesh.structure.data.members[one], self.mesh.structure.data.members[other]
            is_chord = a.type == b.type == "truss" and a.section == b.section
            if not any(end.partner or (end.hinged and not is_chord) for end in pair) and pair[0].w == pair[1].w:
                self._pair(*pair)

    def _hold_points(self) -> None:
        mesh = self.mesh
        stated = {hold.node for hold in mesh.holds}
        forks = [
            Hold("support", -1, node, 0.0, 0.0, "axis", math.inf, math.inf, False)
            for node in mesh.structure.supports.nodes
            if node not in stated
        ]
        for hold in (*forks, *mesh.holds):
            if hold.node >= 0:
                self._hold_node(hold)
            elif hold.member in mesh.strings:
                self._hold_string(hold)
            elif hold.end == hold.start:
                element, side = mesh.point(hold.member, hold.start)
                self._hold_end(hold, self.ends[element][side], self.ends[element][side])
            else:
                self._hold_along(hold)

    def _hold_string(self, hold: Hold) -> None:
        length = float(self.frame.properties["length"][hold.member])
        nodes = [(0.0, self.frame.ends[hold.member, 0]), (length, self.frame.ends[hold.member, 1])]
        for s, node in (*nodes, *self.frame.inner_nodes.get(hold.member, ())):
            if hold.start <= s <= hold.end and (hold.start == hold.end or hold.lateral == math.inf):
                self._restrain(hold.lateral, self._nodes[node][0])

    def _hold_node(self, hold: Hold) -> None:
        """Twist and level refer to the stiffest member that is rigidly joined there."""
        ends = self._at_node.get(hold.node)
        if not ends:
            self._restrain(hold.lateral, self._nodes[hold.node][0])
            return
        inertia = self.mesh.sections.I
        leading = max(ends, key=lambda end: (not end.hinged, float(inertia[end.element, _STATION[end.side]])))
        self._hold_end(hold, leading, self._end_on(hold.node, leading.element, leading.side, False))
        for end in ends if hold.clamped else ():
            if not end.hinged:
                self._clamp(end)

    def _hold_end(self, hold: Hold, end: End, moves: End) -> None:
        own = slice(end.element, end.element + 1)
        z = float(self.mesh.heights(hold.level, own, f"restraints.{hold.name}.level")[0, _STATION[end.side]])
        upright = 1 if end.partner is None or end.partner.side != end.side or end.element < end.partner.element else -1
        if hold.lateral and not self._repeats(end, f"lateral {np.sign(z * upright)}", hold.lateral):
            self._restrain(hold.lateral, combine((1.0, moves.w), (z, moves.phi)))
        if hold.twist and not self._repeats(end, "twist", hold.twist):
            self._restrain(hold.twist, moves.phi)
        if hold.clamped:
            self._clamp(end)

    def _repeats(self, end: End, what: str, stiffness: float) -> bool:
        """One purlin on the ridge, listed with both rafters, must not count as two that clamp it between them."""
        if stiffness < math.inf:
            return False
        member = int(self.mesh.member[end.element])
        self._seen[end, what] = member
        return end.partner is not None and self._seen.get((end.partner, what), member) != member

    def _restrain(self, stiffness: float, form: Form) -> None:
        if stiffness == math.inf:
            self.unknowns.hold(form)
        elif stiffness:
            self.springs.append((stiffness, form))

    def _clamp(self, end: End) -> None:
        self.unknowns.hold(end.theta)
        if self._warps[end.element]:
            self.unknowns.hold(end.tau)

    def _heights(self, hold: Hold) -> tuple[slice, np.ndarray]:
        own = slice(*(sum(self.mesh.point(hold.member, s)) for s in (hold.start, hold.end)))
        return own, self.mesh.heights(hold.level, own, f"restraints.{hold.name}.level")

    def _hold_along(self, hold: Hold) -> None:
        own, heights = self._heights(hold)
        if any(0 < stiffness < math.inf for stiffness in (hold.lateral, hold.twist)):
            self.beds.append((own, hold))
        for element, zs in enumerate(heights[:, _STATION].tolist(), own.start):
            for end, z in zip(self.ends[element], zs, strict=True):
                if hold.lateral == math.inf:
                    self.unknowns.hold(combine((1.0, end.w), (z, end.phi)))
                if hold.twist == math.inf:
                    self.unknowns.hold(end.phi)

    def _hold_between_points(self, hold: Hold) -> None:
        mesh, hold_fast = self.mesh, self.unknowns.hold
        own, heights = self._heights(hold)
        everywhere = np.zeros(mesh.s.shape)
        everywhere[own] = heights
        rises, previous = mesh.slope(everywhere), (None, None, 0.0)
        for element in range(own.start, own.stop):
            for end in self.ends[element]:
                at = element, _STATION[end.side]
                z, rise = float(everywhere[at]), float(rises[at])
                twisting = combine((1.0, end.tau), (float(mesh.curvature[at]), end.theta))
                # Both sides of a point ask the same, but for round-off that must not pass for a second restraint.
                if previous[0] is not end.tau or previous[1] != end.theta or abs(previous[2] - rise) > 1e-3:
                    if hold.lateral == math.inf:
                        hold_fast(combine((-1.0, end.theta), (z, twisting), (rise, end.phi)))
                    if hold.twist == math.inf:
                        hold_fast(twisting)
                previous = (end.tau, end.theta, rise)  # type: ignore[assignment]
            bubbles = self.bubbles[element]
            for w, phi in zip(bubbles[:2], bubbles[2:], strict=True):
                if hold.lateral == math.inf:
                    hold_fast(combine((1.0, w), (float(everywhere[element].mean()), phi)))
                if hold.twist == math.inf:
                    hold_fast(phi)

    def _cut_at_forks(self) -> None:
        free = self.unknowns.free
        for ends in self._points:
            forks = [end for end in ends if not free(end.w) and not free(end.phi)]
            forks += [end.partner for end in forks if end.partner and end.partner not in forks]
            for end in forks[1:]:
                self._make_fork(end)

    def _cut_out_bars(self) -> None:
        """A bar with two hinges buckles by itself, and leans on the rest of the frame as a string."""
        mesh = self.mesh
        length = self.frame.properties["length"]
        held = {hold.member for hold in mesh.holds if hold.end > 0 and hold.start < length[hold.member]}
        for member in set(range(len(self.frame.members))) - mesh.strings - held - set(self.frame.inner_nodes):
            first, stop = mesh.first[member : member + 2].tolist()
            start, end = self.ends[first][0], self.ends[stop - 1][1]
            if start.hinged and end.hinged and not self.frame.curvature(member):
                slope = combine((1 / length[member], end.w), (-1 / length[member], start.w))
                self.strings.append(String(range(first, stop), start.w, slope))
                self._make_fork(start)
                self._make_fork(end)

    def _make_fork(self, end: End) -> None:
        """What was clamped stays so."""
        free, new = self.unknowns.free, self.unknowns.new
        end.w, end.phi = {}, {}
        end.theta, end.tau = new() if free(end.theta) else {}, new() if free(end.tau) else {}
