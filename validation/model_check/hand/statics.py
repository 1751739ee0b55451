"""A model as the force method sees it: parts, a primary structure, and states of force in equilibrium."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np

import femcore
from classical import OutOfRangeError
from classical.force_method import Force, Member, PrimaryStructure, Restraint
from validation.model_check.hand.parts import BeddedPart, Part, PartLoads
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AT_THE_END, SHEAR, Array, cross
from validation.model_check.proof.loads import GRADIENT, STRAIN, Loads, combine, read_case

MOST_MEMBERS, MOST_REDUNDANTS = 1000, 300
END_FORCES = [(quantity, end) for end in ("start", "end") for quantity in "NVM"]
WAYS = ("fx", "fy", "mz")
_SOFTEST_SPRING = 1e-6  # of the stiffness of the softest section over the size of the frame


class NotByHand(Exception):
    """The message says what the method does not cover."""


@dataclass(frozen=True)
class State:
    """Forces in equilibrium with loads. `forces` follows `Statics.index`, and so does `settlement`."""

    forces: Array
    loads: Mapping[Part, PartLoads] = field(default_factory=dict)
    settlement: Array | float = 0.0
    nodal: Array | None = None

    def plus(self, forces: Array) -> "State":
        return replace(self, forces=self.forces + forces)


class Statics:
    """`index` numbers the reactions and the parts' end forces; one more place, always zero, stands for all that are
    released. `give` holds the flexibility of the spring that each passes through."""

    def __init__(self, frame: Frame) -> None:
        _require_covered(frame)
        self.frame, self.node_names = frame, list(frame.nodes)
        self._stiffness: dict[Force, float] = {}
        self._unnamed: set[Force] = set()  # no path names them in the results
        self.parts = [part for member in range(len(frame.names)) for part in self._parts_of(member)]
        members = {part.key: self._member(part) for part in self.parts}
        self.restraints = dict(self._restraints())
        self._refuse_vanishing_springs()
        nodes = {name: (point.real, point.imag) for name, point in zip(frame.nodes, frame.points.tolist(), strict=True)}
        if len(self._stiffness) - 3 * (len(nodes) + len(members)) > MOST_REDUNDANTS:
            raise NotByHand(f"it has more than {MOST_REDUNDANTS} redundants")
        try:
            self.primary = PrimaryStructure(
                nodes=nodes, members=members, restraints=self.restraints, keep=self._unnamed
            )
        except OutOfRangeError as error:
            raise NotByHand(str(error)) from None
        self.index = {force: place for place, force in enumerate(self.primary.forces)}
        self.size = len(self.index) + 1
        self.give = self.vector({force: 1 / stiffness for force, stiffness in self._stiffness.items()})
        self.ends = {
            part: np.array([self.index.get(Force(part.key, *key), -1) for key in END_FORCES]) for part in self.parts
        }
        self.named = {part.key: part for part in self.parts}
        self.units = np.array([self.vector(state) for state in self.primary.unit_states]).reshape(-1, self.size).T

    def vector(self, state: Mapping[Force, Any], *shape: int) -> Array:
        forces = np.zeros((self.size, *shape))
        for force, value in state.items():
            forces[self.index[force]] = value
        return forces

    def loaded(self, loads: Loads) -> State:
        """The primary structure under these loads."""
        nodal, on_parts, resultants = loads.nodal.copy(), {}, {}
        loaded = np.asarray(loads.whole.any(axis=0) | bool(loads.weight))
        for rows in (loads.distributed, loads.points, loads.couples):
            loaded[rows["member"]] = True
        for part in self.parts:
            if loaded[part.member] and (own := self._loads_on(part, loads, nodal)):
                (force,), (moment,) = part.loads_up_to(own, np.array([part.end]), True)
                on_parts[part], resultants[part.key] = own, (float(force.real), float(force.imag), float(moment))
        on_nodes = {self.node_names[node]: tuple(nodal[node].tolist()) for node in np.flatnonzero(nodal.any(axis=1))}
        settlement = {
            force: loads.settlement[self.frame.nodes[restraint.node], WAYS.index(force.quantity)]
            for force, restraint in self.restraints.items()
            if restraint.other is None
        }
        forces = self.vector(self.primary.load_state(on_nodes=on_nodes, on_members=resultants))
        return State(forces, on_parts, self.vector(settlement), nodal)

    def along(self, state: State, part: Part, s: Array, after: Any = True) -> Array:
        """(4, stations): N, V, M and the ground's push."""
        forces = part.from_ends(s) @ state.forces[self.ends[part]]
        return forces + part.from_loads(state.loads[part], s, after) if part in state.loads else forces

    def reactions(self, forces: Array) -> Array:
        """(nodes, 3, ...), in global axes."""
        found = np.zeros((len(self.node_names), 3, *forces.shape[1:]))
        for force, restraint in self.restraints.items():
            if restraint.other is None:
                found[self.frame.nodes[restraint.node]] += np.multiply.outer(
                    restraint.action, forces[self.index[force]]
                )
        return found

    def path(self, force: Force) -> str:
        """As the results name it. A force at a node on a member has no such name, and gives the node instead."""
        if not force.end:
            return force.path
        part, side = self.named[force.part], int(force.end == "end")
        where = force.end if part.outer[side] else f"{('after', 'before')[side]} {part.nodes[side]}"
        return f"{part.name}.{force.quantity}.{where}"

    def _parts_of(self, member: int) -> Iterator[Part]:
        frame, kind = self.frame, BeddedPart if self.frame.ground[member] else Part
        first, last = frame.ends[:, member]
        stops = [(0.0, first), *frame.inner.get(member, ()), (float(frame.lengths[member]), last)]
        for (start, near), (end, far) in pairwise(stops):
            part = kind(frame, member, (self.node_names[near], self.node_names[far]), start, end)
            if isinstance(part, BeddedPart) and not 0.05 <= part.characteristic * part.length <= 100:
                raise NotByHand(f"λ·l of member {part.name!r} is outside 0.05 to 100, where Hetényi's formulas serve")
            yield part

    def _refuse_vanishing_springs(self) -> None:
        """Such a spring's flexibility would drown the members' in every δ."""
        size, sections = self.frame.size, self.frame.sections.values()
        softest = min(s.material.E * min(s.A / size, (s.I or math.inf) / size**3) for s in sections)
        for force, stiffness in self._stiffness.items():
            if stiffness / (size**2 if force.quantity in ("M", "mz") else 1) < _SOFTEST_SPRING * softest:
                raise NotByHand(f"a spring of {stiffness:.3g} is too soft beside the members. Make it free")

    def _joint(self, part: Part, side: int) -> Array:
        """The stiffnesses of the connection at the part's start (0) or end (1)."""
        if not part.outer[side]:
            return np.full(3, math.inf)
        return self.frame.stiffness[part.member + side * len(self.frame.names)]

    def _member(self, part: Part) -> Member:
        released = set()
        for key, stiffness in zip(END_FORCES, [*self._joint(part, 0), *self._joint(part, 1)], strict=True):
            if stiffness:
                self._stiffness[Force(part.key, *key)] = stiffness
            else:
                released.add(key)
            if not part.outer[key[1] == "end"]:
                self._unnamed.add(Force(part.key, *key))
        first, last = ((way.real, way.imag) for way in part.tangents.tolist())
        near, far = ((arm.real, arm.imag) for arm in self._arms(part).tolist())
        return Member(part.nodes, (first, last), released, (near, far), isinstance(part, BeddedPart))

    def _arms(self, part: Part) -> Array:
        arms = part.tips - self.frame.points[[self.frame.nodes[node] for node in part.nodes]]
        return np.where((abs(arms) > 1e-12 * self.frame.size) & part.outer, arms, 0)

    def _restraints(self) -> Iterator[tuple[Force, Restraint]]:
        frame = self.frame
        holders = [(name, name, None) for name in frame.supports]
        holders += [(f"link {name}", *link.nodes) for name, link in frame.model.links.items()]  # type: ignore[misc]
        for joint, (name, node, other) in enumerate(holders, 2 * len(frame.names)):
            axis = complex(frame.joint_axes[joint])
            actions = (axis.real, axis.imag, 0.0), (-axis.imag, axis.real, 0.0), (0.0, 0.0, 1.0)
            for way, action, stiffness in zip(WAYS, actions, frame.stiffness[joint], strict=True):
                if stiffness:
                    self._stiffness[Force(name, way)] = stiffness
                    if axis != 1 and way != "mz":
                        self._unnamed.add(Force(name, way))
                    yield Force(name, way), Restraint(node, action, other)

    def _loads_on(self, part: Part, loads: Loads, nodal: Array) -> PartLoads | None:
        """What stands on a rigidly joined end is added to `nodal`, since results are read just inside the ends."""
        points, slack = loads.points[loads.points["member"] == part.member], AT_THE_END * part.length
        points["start"][abs(points["start"] - part.start) <= slack] = part.start
        points = points[(points["start"] >= part.start) & ((points["start"] < part.end - slack) | part.outer[1])]
        for side, at in enumerate((part.start, part.end)):
            for row in np.flatnonzero(points["start"] == at):
                node, joint = self.frame.nodes[part.nodes[side]], self._joint(part, side)
                if math.isinf(joint[:2].min()):
                    force = part.point_forces(points[[row]])[1][0]
                    nodal[node] += force.real, force.imag, cross(self._arms(part)[side], force)
                    points["first"][row] = 0
                if math.isinf(joint[2]):
                    nodal[node, 2] += points["couple"][row]
                    points["couple"][row] = 0
        distributed, couples = (
            rows[(rows["member"] == part.member) & (rows["start"] < part.end) & (rows["end"] > part.start)]
            for rows in (loads.distributed, loads.couples)
        )
        if len(couples) and isinstance(part, BeddedPart):
            raise NotByHand(f"Hetényi's formulas take no distributed couple, such as that on member {part.name!r}")
        strain, gradient = loads.whole[[STRAIN, GRADIENT], part.member].tolist()
        if len(points) or len(distributed) or len(couples) or loads.weight or strain or gradient:
            return PartLoads(distributed, points, couples, loads.weight, strain, gradient)
        return None


def loads_of(frame: Frame, name: str) -> Loads:
    """Of a case, or of a combination of cases."""
    cases = frame.model.cases
    factors = {name: 1.0} if name in cases else frame.model.combinations[name]
    return combine(frame, {case: read_case(frame, cases[case]) for case in factors}, factors)


def require_small(model: "femcore.Model") -> None:
    if len(model.members) > MOST_MEMBERS:
        raise NotByHand(f"it has more than {MOST_MEMBERS:,} members")


def _require_covered(frame: Frame) -> None:
    if frame.cables:
        raise NotByHand(f"the cable {next(iter(frame.cables))!r} is not linear")
    for bar in frame.tightened:
        raise NotByHand(f"the pretension of {frame.member_place(bar)} takes no load factor, which is not linear")
    for joint in np.flatnonzero(frame.one_way.any(axis=1))[:1]:
        raise NotByHand(
            f"{frame.joint_place(joint).removeprefix('the end of ')} acts one way only, which is not linear"
        )
    for member in np.flatnonzero(frame.ground).tolist():
        place = frame.member_place(member)
        if frame.lifts[member]:
            raise NotByHand(f"{place} can lift off the ground, which is not linear")
        if np.ptp(frame.ground_ends[:, member]):
            raise NotByHand(f"the ground under {place} varies, and under Hetényi's beam it does not")
        if member in frame.shapes or frame.numbers[SHEAR, member] or frame.rigid_bending[member]:
            raise NotByHand(f"{place} lies on ground, and Hetényi's beam is straight, prismatic and only bends")
