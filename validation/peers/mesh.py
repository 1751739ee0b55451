"""A model as straight prismatic elements, which any frame program has. A plane vector is a complex number x + iy.

Each hinge and each point load gets a node of its own, since the peers go wrong where a release meets a member load,
and where P-Delta meets a release.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

import femcore
from femcore.model.units import metres
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, PER_DEPTH, SHEAR, WEIGHT
from validation.model_check.proof.loads import Loads, read_case
from validation.peers.coverage import BeyondPeerError, require_known

RIGID = 1e6  # times the stiffness that it stands beside
_RIGID_ARM = 1e4  # less, since an arm is short
_GRAVITY = 9.80665


class Element(NamedTuple):
    """It is the stretch `along` of its member, or a rigid arm, whose member is -1. `GAs` is 0 without shear strain.

    Its centroid lies `eccentricity` above the line between its nodes.
    """

    nodes: tuple[int, int]
    E: float
    A: float
    I: float
    GAs: float = 0.0
    weight: float = 0.0
    per_depth: float = 0.0
    member: int = -1
    along: tuple[float, float] = (0.0, 0.0)
    eccentricity: float = 0.0


class Joint(NamedTuple):
    """Springs along, across and about `axis`, from the first node, or the ground if that is None, to the second.

    `one_way` is 1 for a spring that only pulls, and -1 for one that only pushes.
    """

    nodes: tuple[int | None, int]
    axis: complex
    stiffness: Sequence[float]
    one_way: Sequence[float]
    place: str
    element: int | None = None  # that ends in the second node, which is then that element's own


class Station(NamedTuple):
    """An element's end that every refinement has: 0 is its start, 1 its end."""

    element: int
    end: int


class Mesh:
    """A stretch lies between a member's ends, changes of section, ends of loads and `stations`, given as fractions.

    It gets `steps` elements if its section, axis, load or ground varies along it, and else `pieces`.
    The first nodes are the model's. A bar, which has no I or acts one way, takes loads only if it is left whole.
    """

    def __init__(
        self,
        model: "femcore.Model",
        pieces: int = 1,
        steps: int = 1,
        stations: Iterable[float] = (),
        whole_bars: bool = True,
    ) -> None:
        require_known(model)
        frame = self.frame = Frame(model)
        self.cases: Mapping[str, Loads] = {name: read_case(frame, case) for name, case in model.cases.items()}
        self.points: list[complex] = frame.points.tolist()
        self.elements: list[Element] = []
        self.joints: list[Joint] = []
        self.ground: list[tuple[Station, Joint]] = []
        self.stations: list[Station] = []
        self.fixed: dict[int, list[bool]] = {}
        self.support_joints: dict[int, Joint] = {}
        self.of_member: list[range] = []
        self.outer_nodes: list[tuple[int, int]] = []  # of each member, on the structure's side of its joints
        self.masses = {frame.nodes[name]: mass for name, mass in model.masses.items()}
        self.gravity = _GRAVITY / metres(model.units)
        count = len(frame.names)
        one_way = frame.one_way[count : 2 * count, 0] != 0
        self.is_one_way: list[bool] = one_way.tolist()
        self.is_bar: list[bool] = ((frame.numbers[BENDING] == 0) | one_way).tolist()
        self._moduli = [self._modulus(name) for name in frame.names]
        bending = frame.numbers[BENDING][frame.numbers[BENDING] > 0]
        self._most_EA = float(1 / frame.numbers[AXIAL].min())
        self._most_EI = float(1 / bending.min()) if bending.size else self._most_EA * float(frame.lengths.min()) ** 2
        shortest = float(frame.lengths.min())
        self.penalty = (RIGID * self._most_EA / shortest,) * 2 + (RIGID * self._most_EI / shortest,)
        self._whole_bars = whole_bars
        self._breaks, self._varying = self._load_breaks()
        self._counts, self._fractions = (pieces, max(steps, pieces)), list(stations)
        for member in range(count):
            self._add_member(member)
        self._add_supports_and_links()
        self._hold_loose_rotations()

    def chord(self, element: Element) -> complex:
        return self.points[element.nodes[1]] - self.points[element.nodes[0]]

    def is_stiff(self, member: int) -> bool:
        """A plain member that does not bend. Short elements of it would drown the peer's matrix in round-off."""
        return (
            bool(self.frame.rigid_bending[member] and not self.frame.ground[member]) and member not in self.frame.shapes
        )

    def _modulus(self, name: str) -> float:
        section = self.frame.model.members[name].section
        return self.frame.sections[section if isinstance(section, str) else section[0]].material.E

    def _load_breaks(self) -> tuple[dict[int, set[float]], set[int]]:
        breaks: dict[int, set[float]] = defaultdict(set)
        varying = set()
        for loads in self.cases.values():
            for table in (loads.points, loads.distributed, loads.couples):
                for member, start, end in zip(
                    *(table[key].tolist() for key in ("member", "start", "end")), strict=True
                ):
                    breaks[member].update((start, end))
            varying.update(
                loads.distributed["member"][loads.distributed["first"] != loads.distributed["last"]].tolist()
            )
            varying.update(loads.couples["member"].tolist())
        return breaks, varying

    def _node(self, point: complex) -> int:
        self.points.append(complex(point))
        return len(self.points) - 1

    def _stops(self, member: int) -> list[float]:
        length, shape = float(self.frame.lengths[member]), self.frame.shapes.get(member)
        inner = [s for s, _ in self.frame.inner.get(member, ())]
        if self.is_bar[member]:
            if inner:
                raise BeyondPeerError(f"a node on the bar {self.frame.member_place(member)}")
            return [0.0, length]
        places = {*self._breaks[member], *([*shape.knots.tolist(), *shape.axis.turning_points] if shape else ())}
        places = {s for s in places if all(abs(s - at) > 1e-6 * length for at in inner)} | {0.0, *inner, length}
        places |= {f * length for f in self._fractions if all(abs(f * length - s) > length / 20 for s in places)}
        between = [s for before, s in pairwise(sorted(places)) if min(s - before, length - s) > 1e-6 * length]
        return [0.0, *between, length]

    def _add_member(self, member: int) -> None:
        frame, stops = self.frame, self._stops(member)
        ends = [self._end(member, end) for end in (0, 1)]
        self.outer_nodes.append((ends[0][0], ends[1][0]))
        first, node, axis = len(self.elements), ends[0][1], frame.axis(member)
        given = {**dict(frame.inner.get(member, ())), stops[-1]: ends[1][1]}
        for low, high in pairwise(stops):
            count = self._count(member, low, high)
            self.stations += [Station(len(self.elements), 0), Station(len(self.elements) + count - 1, 1)]
            cuts = [low + (high - low) * step / count for step in range(count)] + [high]
            for along in pairwise(cuts):
                following = given[along[1]] if along[1] in given else self._node(axis.start + axis.at(along[1])[0])
                self.elements.append(self._element(member, (node, following), along))
                node = following
        self.of_member.append(range(first, len(self.elements)))
        for end, (outer, inner) in enumerate(ends):
            if outer != inner:
                joint = member + end * len(frame.names)
                self.joints.append(self._joint(joint, (outer, inner))._replace(element=self.of_member[-1][-end]))
        if frame.ground[member]:
            self._add_ground(member)

    def _count(self, member: int, low: float, high: float) -> int:
        frame, shape = self.frame, self.frame.shapes.get(member)
        if (self.is_bar[member] and self._whole_bars) or high - low < frame.lengths[member] / 500:
            return 1
        if self.is_stiff(member):
            return 1
        varies = member in self._varying or bool(frame.ground[member])
        if shape and not varies:
            numbers = shape.numbers(np.array([0.75 * low + 0.25 * high, 0.25 * low + 0.75 * high]), np.ones(2))
            varies = bool(shape.axis.arc) or not np.allclose(numbers[:, 0], numbers[:, 1], rtol=1e-12, atol=0)
        return self._counts[varies]

    def _end(self, member: int, end: int) -> tuple[int, int]:
        """The nodes on the structure's and on the member's side of its joint, which are one if that is rigid."""
        frame = self.frame
        outer = int(frame.ends[end, member])
        if frame.arms[end, member]:
            tip, E = self._node(frame.tips[end, member]), self._moduli[member]
            self.elements.append(
                Element((outer, tip), E, _RIGID_ARM * self._most_EA / E, _RIGID_ARM * self._most_EI / E)
            )
            outer = tip
        is_rigid = frame.stiffness[member + end * len(frame.names)].min() == math.inf
        return outer, outer if is_rigid else self._node(self.points[outer])

    def _element(self, member: int, nodes: tuple[int, int], along: tuple[float, float]) -> Element:
        frame, E, middle = self.frame, self._moduli[member], np.array(sum(along) / 2)
        shape = frame.shapes.get(member)
        numbers = (shape.numbers(middle, shape.axis.at(middle)[1]) if shape else frame.numbers[:, member]).tolist()
        A = 1 / numbers[AXIAL] / E
        I = (
            30 * A * float(frame.lengths[member]) ** 2 if self.is_bar[member] else 1 / numbers[BENDING] / E
        )  # a bar stays straight
        A *= RIGID if frame.rigid_axial[member] else 1
        if frame.rigid_bending[member]:  # short elements bear less before round-off shows
            share = min(5 * (along[1] - along[0]) / float(frame.lengths[member]), 1.0)
            I *= 5 * RIGID * share if self.is_stiff(member) else RIGID / 5
        GAs = 1 / numbers[SHEAR] if numbers[SHEAR] and not (self.is_bar[member] or frame.rigid_bending[member]) else 0.0
        centroid = round(float(shape.centroid(middle)), 12) if shape else 0.0
        return Element(nodes, E, A, I, GAs, numbers[WEIGHT], numbers[PER_DEPTH], member, along, centroid)

    def _joint(self, joint: int, nodes: tuple[int | None, int]) -> Joint:
        frame = self.frame
        stiffness, one_way = frame.stiffness[joint].tolist(), frame.one_way[joint].tolist()
        return Joint(nodes, complex(frame.joint_axes[joint]), stiffness, one_way, frame.joint_place(joint))

    def _add_ground(self, member: int) -> None:
        """A spring at each end of each element."""
        frame = self.frame
        for number in self.of_member[member]:
            element = self.elements[number]
            k = float(frame.ground_at(member, sum(element.along) / 2)) * (element.along[1] - element.along[0]) / 2
            for end, node in enumerate(element.nodes):
                tangent = complex(frame.axis(member).at(element.along[end])[1])
                one_way, place = (0, -int(frame.lifts[member]), 0), f"the ground of {frame.member_place(member)}"
                self.joints.append(Joint((None, node), tangent, (0.0, k, 0.0), one_way, place))
                self.ground.append((Station(number, end), self.joints[-1]))

    def _add_supports_and_links(self) -> None:
        frame, count = self.frame, len(self.frame.names)
        for edge in range(count, frame.edges.shape[1]):
            first, node = frame.edges[:, edge].tolist()
            joint = self._joint(edge + count, (None if first == len(frame.nodes) else first, node))
            if joint.nodes[0] is None:
                # What is inclined, lifts off or settles stays a spring, if a very stiff one.
                moved = any(loads.settlement[node].any() for loads in self.cases.values())
                plain = [not moved and not joint.one_way[n] and (n == 2 or joint.axis == 1) for n in range(3)]
                fixed = self.fixed[node] = [k == math.inf and ok for k, ok in zip(joint.stiffness, plain, strict=True)]
                joint = joint._replace(stiffness=[0.0 if f else k for k, f in zip(joint.stiffness, fixed, strict=True)])
                self.support_joints[node] = joint
            if any(joint.stiffness):
                self.joints.append(joint)

    def _hold_loose_rotations(self) -> None:
        held = {node for element in self.elements for node in element.nodes}
        held.update(node for joint in self.joints if joint.stiffness[2] for node in joint.nodes if node is not None)
        for node in set(range(len(self.points))) - held:
            self.fixed[node] = [*self.fixed.get(node, [False, False])[:2], True]
