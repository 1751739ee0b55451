"""The structure and its loads, as tables, pictures and exports see them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.model import schema
from femcore.model.sections import SectionProperties
from femcore.model.shapes import HAUNCH, geometry
from femcore.results.equilibrium import Equilibrium
from femcore.results.member import MemberAxis
from femcore.results.results import member_weights
from femcore.structure.positions import position_on
from femcore.structure.restraints import Hold, place_restraints
from femcore.structure.spans import OnArm, arm_load, stretches
from femcore.structure.structure import Leg, Loads, Structure
from femcore.system.mechanism import free_motion

FACTORED = "factored combinations"  # the name of an envelope of those that the model's own leave out
_AXES = {r.GLOBAL: "global", r.LOCAL: "local", r.PROJECTED: "projected"}


class Support(NamedTuple):
    """`stiffness` is in the support's axes, whose x is `axis`: inf is fixed, 0 is free."""

    stiffness: list[float]
    axis: list[float]

    @property
    def holds_vertically(self) -> bool:
        return any(k and abs(share) > 0.1 for k, share in zip(self.stiffness, self.axis[::-1], strict=False))

    @property
    def holds_horizontally(self) -> bool:
        return any(k and abs(share) > 0.1 for k, share in zip(self.stiffness, self.axis, strict=False))


class Link(NamedTuple):
    nodes: list[int]
    stiffness: list[float]


class MemberLoad(NamedTuple):
    """`values` are fx, fy, mz of a point load; the first and last qx, then qy; or the first and last mz."""

    member: int
    axes: str
    start: float
    end: float
    values: Floats


class AppliedLoads(NamedTuple):
    """Of one case or combination. Loads that act at the same place in the same axes are added up."""

    nodal: Floats  # (nodes, 3)
    settlement: Floats  # (nodes, 3)
    sway: float
    point: list[MemberLoad]
    distributed: list[MemberLoad]
    couples: list[MemberLoad]


class MemberView(MemberAxis):
    """`given` is its entry in the model, and `nodes` are the numbers of its start and end."""

    def __init__(self, structure: Structure, index: int) -> None:
        super().__init__(structure.frame, index)
        self.index, self.given, self._loads = index, structure.data.members[self.name], structure.loads
        self.type, self.nodes = self.given.type, self._frame.ends[index].tolist()
        self._properties, self._shape = self._frame.properties[index], self._frame.shapes.get(index)

    @property
    def joints(self) -> list[list[float]]:
        """At the start and at the end, the stiffnesses in that end's axes: inf is fixed, 0 is free."""
        return self._frame.geometry["joint"][self.index].tolist()

    @property
    def inner_nodes(self) -> list[tuple[float, int]]:
        """The position and the number of each node on the member, in order."""
        return self._frame.inner_nodes.get(self.index, [])

    @property
    def all_nodes(self) -> list[int]:
        return [self.nodes[0], *(node for _, node in self.inner_nodes), self.nodes[1]]

    @property
    def section_names(self) -> list[str]:
        """Its own, or the two of a taper."""
        return [self.given.section] if isinstance(self.given.section, str) else list(self.given.section)

    @property
    def fy(self) -> float | None:
        return min(self._frame.sections[name].material.fy or 0.0 for name in self.section_names) or None

    @property
    def on_ground(self) -> bool:
        return bool(self._properties["ground"])

    def position(self, place: schema.Position) -> float:
        """The x of a position in any of the model file's forms."""
        return position_on(self._frame, self.index, place, self.name)

    def faces(self, x: Floats, haunched: bool = True) -> tuple[Floats, Floats] | None:
        """The local y of the top and the bottom face, with or without a cut haunch; None if there is no depth."""
        section = self._frame.section_of(self.index)
        if section.shape is None:
            return (section.h / 2 + 0 * x, -section.h / 2 + 0 * x) if section.h else None
        sizes = self._frame.dimensions_at(self.index, x)
        found = geometry(section.shape, {key: size for key, size in sizes.items() if haunched or key not in HAUNCH})
        return found.centroid + found.top + 0 * x, found.centroid - found.bottom + 0 * x

    @property
    def knots(self) -> Floats:
        """Where the law of the section changes."""
        return np.array(self._shape.knots if self._shape else [], float)

    def positions(self, steps: int) -> Floats:
        """Where to read results for a curve: in so many steps, at every kink, and on both sides of every jump."""
        rows = self._loads.table[self._loads.of_member[self.index] : self._loads.of_member[self.index + 1]]
        joined = [x for x, _ in self.inner_nodes]
        parts = [np.linspace(0, self.length, steps + 1), rows["start"], rows["end"], self.knots, joined]
        if self.on_ground:  # results may die away within a short reach of any load
            reach = (4 / (self._properties["bending"] * self._properties["ground"])) ** 0.25
            if reach < 3 * self.length / steps:
                loaded = np.unique([0, self.length, *rows["start"], *rows["end"], *joined])
                parts.append((loaded[:, None] + reach * np.linspace(-5, 5, 31)).ravel())
        before_jumps = np.append(rows["start"][rows["kind"] == r.POINT], joined) - 1e-9 * self.length
        return np.unique(np.concatenate([*parts, before_jumps]).clip(0, self.length))


class StructureView:
    """Nodes and members are numbered in the model's order. `data` is the model as typed records.

    `combinations` and `envelopes` may be very long: look names up in them. `generated` names the envelopes that
    the rules of EN 1990 make, the most severe first.
    """

    def __init__(self, structure: Structure) -> None:
        self._structure, self._frame, self.data = structure, structure.frame, structure.data
        self.units, self.size = self.data.units, self._frame.size
        self.node_numbers, self.member_numbers = self._frame.nodes, self._frame.members
        self.node_names, self.coordinates = self._frame.node_names, self._frame.coordinates
        self.sections: Mapping[str, SectionProperties] = self._frame.sections
        self.cases: Mapping[str, schema.Case] = self.data.cases
        self.combinations: Mapping[str, Mapping[str, float]] = structure.combinations
        self.envelopes: Mapping[str, Sequence[str]] = structure.envelopes
        self.paths: Mapping[str, list[Leg]] = structure.paths
        self.generated = [name for name in self.envelopes if name not in self.data.envelopes]
        self.is_linear = structure.is_linear
        self.site_actions = structure.site_actions
        self.is_moving, self.non_linear_parts = structure.is_moving, structure.non_linear_parts

    @cached_property
    def members(self) -> list[MemberView]:
        return [MemberView(self._structure, index) for index in self.member_numbers.values()]

    @cached_property
    def supports(self) -> dict[int, Support]:
        """By the node's number."""
        held = self._structure.supports
        return {node: Support(held.stiffness[node].tolist(), held.axes[node].tolist()) for node in held.nodes}

    @cached_property
    def links(self) -> dict[str, Link]:
        ends, joints = self._frame.ends, self._frame.geometry["joint"]
        return {name: Link(ends[row].tolist(), joints[row, 1].tolist()) for name, row in self._frame.links.items()}

    @property
    def cables(self) -> list[int]:
        return self._frame.cables

    @property
    def weights(self) -> Floats:
        """Of each member; 0 without a unit weight."""
        return member_weights(self._frame)

    @cached_property
    def restraints(self) -> list[Hold]:
        """Where the frame is held out of its plane."""
        return place_restraints(self.data, self._frame)

    @cached_property
    def equilibrium(self) -> Equilibrium:
        """`equilibrium.of(result)` sets the total load against the sum of the reactions."""
        return Equilibrium(self._structure)

    @property
    def sways(self) -> dict[str, float]:
        """The angle of each case that leans the structure."""
        return {
            case: angle for case, angle in zip(self.cases, self._structure.loads.sway.tolist(), strict=True) if angle
        }

    @property
    def combination_count(self) -> int:
        sets = self._structure.sets
        return len(self.data.combinations) + sum(map(len, sets.values())) if sets else len(self.combinations)

    def enveloped(self, name: str) -> Sequence[str]:
        """All that an envelope covers, where `envelopes` may hold only those that can govern."""
        return self._structure.sets[name] if name in self._structure.sets else self.envelopes[name]

    def is_factored(self, name: str) -> bool:
        """Whether a combination, or any in an envelope, has a factor above 1. A name that begins with ULS or SLS
        tells it by itself."""
        for part in (name, *self.data.envelopes.get(name, ())):
            if part.upper().startswith("ULS") or part == FACTORED:
                return True
            if part.upper().startswith("SLS"):
                if part == name:
                    return False
            elif any(abs(factor) > 1 for factor in self.data.combinations.get(part, {}).values()):
                return True
        return False

    def loads(self, name: str) -> AppliedLoads:
        """Wheel trains are left out."""
        loads = self._structure.loads.combined(self._structure.factors(name))
        on_members = (_added_up(loads, kind) for kind in (r.POINT, r.DISTRIBUTED, r.COUPLE))
        return AppliedLoads(loads.nodal[0], loads.settlement[0], float(loads.sway[0]), *on_members)

    def member_by_member(self, load: schema.DistributedLoad) -> Iterator[schema.DistributedLoad | schema.NodalLoad]:
        """The same load, with a span in lengths on each member. What lies on a rigid arm acts on its node."""
        names = [load.member] if isinstance(load.member, str) else load.member
        first, last = np.array([np.broadcast_to(values, 2) for values in (load.qx, load.qy, load.mz)], float).T
        for stretch in stretches(self._frame, [self.member_numbers[name] for name in names], load, "span"):
            values = first + np.outer(stretch.shares, last - first)
            if isinstance(stretch, OnArm):
                yield schema.NodalLoad(self.node_names[stretch.node], *arm_load(stretch, values, load.axes).tolist())
            else:
                qx, qy, mz = (pair[0] if pair[0] == pair[1] else tuple(pair) for pair in values.T.tolist())
                span = tuple(map(float, stretch.ends))
                yield replace(load, member=self.members[stretch.member].name, span=span, qx=qx, qy=qy, mz=mz)

    def free_motion(self) -> Floats | None:
        """(nodes, 3): one way in which a mechanism can move."""
        found = free_motion(self._frame, self._structure.supports)
        return None if found is None else found[0]


def _added_up(loads: Loads, kind: int) -> list[MemberLoad]:
    sums: dict[tuple[int, str, float, float], Floats] = defaultdict(lambda: np.zeros(loads.table["values"].shape[1]))
    for row in loads.table[(loads.table["kind"] == kind) & loads.table["values"].any(axis=1)]:
        sums[int(row["member"]), _AXES[row["axes"]], row["start"], row["end"]] += row["values"]
    return [MemberLoad(*place, values) for place, values in sums.items()]
