"""The compiled model."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from femcore.arrays import Records, superpose
from femcore.caching import cached_property
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.model.combination_sets import CombinationSet
from femcore.model.schema import BucklingMode, ModelData
from femcore.model.sections import SectionProperties
from femcore.structure.axis import Course, Line
from femcore.structure.section_table import SectionTable
from femcore.structure.shape import Shape, stretch_table

if TYPE_CHECKING:
    from femcore.site.derivation import Action


class Loads(NamedTuple):
    """The loads of several cases. Member m's rows of `table` run from `of_member[m]` to `of_member[m + 1]`."""

    table: Records
    of_member: NDArray[np.int64]
    nodal: NDArray[np.float64]  # (cases, nodes, 3), in global axes
    settlement: NDArray[np.float64]  # (cases, nodes, 3), in the supports' axes
    sway: NDArray[np.float64]  # (cases,): the initial lean

    @property
    def cases(self) -> int:
        return len(self.nodal)

    @property
    def on_members(self) -> r.MemberLoads:
        return r.MemberLoads(self.table, self.of_member)

    def nothing(self, cases: int) -> "Loads":
        """So many cases without any load."""
        zeros = np.zeros((cases, *self.nodal.shape[1:]))
        return Loads(self.table[:0], np.zeros_like(self.of_member), zeros, zeros, np.zeros(cases))

    def with_table(self, table: Records) -> "Loads":
        """The same nodal loads with other member loads, given in any order."""
        return Loads(*by_member(table, len(self.of_member) - 1), self.nodal, self.settlement, self.sway)

    def combined(self, factors: NDArray[np.float64]) -> "Loads":
        """A case for each row of `factors`, or for the one: the sum of all cases, each times its factor.

        On each member the new cases have equal runs of rows, one after the other.
        """
        factors = np.atleast_2d(factors)
        return self.with_values(factors, self.table["values"] * factors[:, self.table["case"], None])

    def with_values(self, factors: NDArray[np.float64], values: NDArray[np.float64]) -> "Loads":
        """As `combined`, with the values (cases, rows, 4) of the member loads given."""
        count, rows, member = len(factors), len(self.table), self.table["member"]
        first, run = self.of_member[member], self.of_member[member + 1] - self.of_member[member]
        place = (count - 1) * first + np.arange(rows) + np.arange(count)[:, None] * run
        source = np.empty(count * rows, np.int64)
        source[place.ravel()] = np.arange(count * rows)
        table = self.table.take(source % max(rows, 1))
        table["case"], table["values"] = source // max(rows, 1), values.reshape(-1, 4).take(source, axis=0)
        return Loads(table, count * self.of_member, *(superpose(factors, values) for values in self[2:]))

    def merged(self) -> tuple["Loads", NDArray[np.float64]]:
        """With one row for all member loads of one kind and place; and each case's values in those rows."""
        keys = np.array([self.table[key] for key in ("end", "start", "axes", "kind", "member")], float)
        order, is_new = np.lexsort(keys), np.ones(len(self.table), bool)
        is_new[1:] = np.diff(keys[:, order]).any(axis=0)
        values = np.zeros((self.cases, np.count_nonzero(is_new), 4))
        np.add.at(values, (self.table["case"][order], is_new.cumsum() - 1), self.table["values"][order])
        return self.with_table(self.table.take(order[is_new])), values


def load_rows(member: ArrayLike, kind: int, start: ArrayLike, end: ArrayLike, values: ArrayLike, axes: int) -> Records:
    """Member loads of case 0, one for each member."""
    rows = np.zeros(np.size(member), r.LOAD)
    rows["member"], rows["kind"], rows["axes"] = member, kind, axes
    rows["start"], rows["end"], rows["values"] = start, end, values
    return rows


def by_member(table: Records, members: int) -> tuple[Records, NDArray[np.int64]]:
    """Member loads sorted by member, and each member's first row."""
    owners = table["member"]
    return table.take(owners.argsort(kind="stable"), axis=0), np.bincount(owners + 1, minlength=members + 1).cumsum()


@dataclass(eq=False)
class Frame:
    """Nodes and elements. The rows of `ends` and `geometry` are the members, then the links."""

    nodes: dict[str, int]
    members: dict[str, int]
    links: dict[str, int]
    sections: dict[str, SectionProperties]
    coordinates: NDArray[np.float64]
    ends: NDArray[np.int64]
    geometry: Records
    properties: Records
    section_index: NDArray[np.int64]  # into `sections`; of a tapered member, the section at its start
    shapes: dict[int, Shape]
    cables: list[int]
    one_way: dict[int, float]  # element: +1 for tension only, -1 for compression only
    lifting_ground: list[int]  # members on ground without tension
    size: float  # the larger side of the box around the nodes
    section_table: SectionTable
    inner_nodes: dict[int, list[tuple[float, int]]] = field(
        default_factory=dict
    )  # member: positions and nodes, in order
    ground_shares: dict[int, tuple[float, float]] = field(default_factory=dict)  # of the largest, at a member's ends
    ground_widths: dict[int, float] = field(default_factory=dict)  # where the model tells
    haunched: dict[int, tuple[int, ...]] = field(default_factory=dict)  # member: 0 for its start, 1 for its end
    tightened: list[int] = field(default_factory=list)  # truss bars with a pretension

    @cached_property
    def node_names(self) -> list[str]:
        return list(self.nodes)

    @cached_property
    def element_names(self) -> list[str]:
        return [*self.members, *self.links]

    @cached_property
    def stretches(self) -> Records:
        return stretch_table(self.shapes)

    @property
    def has_ties_among_rigid_members(self) -> bool:
        if not self.links or not np.isinf(self.geometry["joint"][len(self.members) :, 1]).any():
            return False
        p = self.properties
        return bool(p["rigid_axial"].any() or p["rigid_bending"][p["kind"] != r.BAR].any())

    def parts(self) -> tuple[NDArray[np.int64], NDArray[np.float64], NDArray[np.int64]]:
        """The stretches of members from node to node, in order: each one's member, its start on that, and its node."""
        count = len(self.members)
        inner = np.array([(member, *on) for member, nodes in self.inner_nodes.items() for on in nodes]).reshape(-1, 3)
        rows = np.vstack([np.column_stack([np.arange(count), np.zeros(count), self.ends[:count, 0]]), inner])
        members, starts, nodes = rows[rows[:, 0].argsort(kind="stable")].T
        return members.astype(np.int64), starts, nodes.astype(np.int64)

    def ground_at(self, member: int, s: ArrayLike) -> NDArray[np.float64]:
        """The modulus of a member's foundation at positions on it."""
        (first, last), row = self.ground_shares.get(member, (1.0, 1.0)), self.properties[member]
        return np.asarray(row["ground"] * (first + (last - first) * np.asarray(s) / row["length"]))

    def section_of(self, member: int) -> SectionProperties:
        """Of a tapered member, the section at its start."""
        return list(self.sections.values())[self.section_index[member]]

    def dimensions_at(self, member: int, s: ArrayLike) -> dict[str, Any]:
        """The arguments of `model.shapes` at positions on a member; none if its section has no shape."""
        if member in self.shapes:
            return self.shapes[member].dimensions_at(np.asarray(s, dtype=float))
        return dict(self.section_of(member).dimensions)

    def course(self, member: int) -> Course:
        row = self.geometry[member]
        axis = self.shapes[member].axis if member in self.shapes else Line(float(self.properties["length"][member]))
        origin = self.coordinates[self.ends[member, 0]] + row["arm"][0]
        return Course(self.element_names[member], origin, row["cos"], row["sin"], axis)

    def chord(self, element: int) -> tuple[float, float]:
        """Its cosine and sine."""
        row = self.geometry[element]
        return row["cos"], row["sin"]

    def curvature(self, member: int) -> float:
        """A bound on it: 0 for a straight member."""
        return float(self.properties["curvature"][member])

    def points(self, member: int, s: ArrayLike) -> NDArray[np.float64]:
        """The global x and y, along a new last axis, of positions on a member."""
        return self.course(member).points(s)

    def tangents(self, member: int, s: ArrayLike) -> NDArray[np.float64]:
        """The global components, along a new last axis, of a member's local x axis."""
        return self.course(member).tangents(s)


class Leg(NamedTuple):
    """A part of a path. Across the rigid arms at a `node` there is no member, and `ends` are the two points."""

    start: float
    length: float
    member: int = -1
    backwards: bool = False
    node: int = -1
    ends: tuple[NDArray[np.float64], NDArray[np.float64]] | None = None


class Bearing(NamedTuple):
    """A support that acts one way along its y axis, once the node has crossed the `gap`."""

    sign: float  # of the reaction that it can give
    gap: float
    lets_go: bool  # of all directions, once it has lifted


class Supports(NamedTuple):
    stiffness: NDArray[np.float64]  # (nodes, 3) in the support's axes: inf is fixed, 0 is free
    axes: NDArray[np.float64]  # (nodes, 2): cos and sin
    nodes: list[int]
    lifting: dict[int, Bearing]


@dataclass(eq=False)
class Structure:
    data: ModelData
    frame: Frame
    supports: Supports
    loads: Loads
    cases: dict[str, int]
    combinations: Mapping[str, dict[str, float]]
    envelopes: Mapping[str, Sequence[str]]
    sets: dict[str, CombinationSet]  # by envelope, where they are too many to list: look names up, and never loop
    paths: dict[str, list[Leg]]
    site_actions: Sequence["Action"] = ()  # their cases are among those of `data`
    mode_slopes: Mapping[BucklingMode, Records] = field(default_factory=dict)  # what each has added to `loads`

    @property
    def listed_combinations(self) -> Mapping[str, dict[str, float]]:
        """Those that a loop can go through: all but the ones in `sets`."""
        return self.data.combinations if self.sets else self.combinations

    def factors(self, name: str) -> NDArray[np.float64]:
        """The factor of each case in a case or combination. Wheel trains are left to the caller."""
        return self.factor_rows([name])[0]

    def factor_rows(self, names: Sequence[str]) -> NDArray[np.float64]:
        parts = (self.combinations.get(name, {name: 1.0}) for name in names)
        values = chain.from_iterable(map(factors.get, self.cases, repeat(0.0)) for factors in parts)
        return np.fromiter(values, float, len(names) * len(self.cases)).reshape(len(names), len(self.cases))

    def loads_of(self, name: str, analysis: str) -> Loads:
        return self.loads.combined(self.standing_factors(name, analysis))

    def standing_factors(self, name: str, analysis: str) -> NDArray[np.float64]:
        """Of one case or combination, for an analysis that cannot take a wheel train."""
        if self.is_moving(name):
            raise ModelError(
                f"'{name}' holds a wheel train, which {analysis} does not support. "
                "Put the wheels at their governing position into a case, as point loads."
            )
        if name not in self.cases and name not in self.combinations:
            raise unknown(analysis, "case or combination", name, chain(self.cases, self.combinations))
        return self.factors(name)

    def is_moving(self, name: str) -> bool:
        """Whether the name is a wheel train, or a combination that holds one."""
        moving = self.data.moving
        return bool(moving) and any(part in moving for part in self.combinations.get(name, (name,)))

    @property
    def names_a_mode(self) -> bool:
        """Whether a buckling mode is among the imperfections."""
        for case in self.data.cases.values():  # noqa: SIM110 (a generator takes twice as long)
            if BucklingMode in map(type, case.loads):
                return True
        return False

    @property
    def is_linear(self) -> bool:
        return self.data.analysis.order == 1 and not self.non_linear_parts()

    def non_linear_parts(self) -> list[str]:
        """What makes results depend on the load level, second-order theory aside, named for a message."""
        frame = self.frame
        if not (frame.cables or frame.tightened or frame.one_way or frame.lifting_ground or self.supports.lifting):
            return []
        return [
            *(f"cable '{frame.element_names[member]}'" for member in frame.cables),
            *(f"the pretension of '{frame.element_names[bar]}'" for bar in frame.tightened),
            *(f"one-way part '{frame.element_names[element]}'" for element in frame.one_way),
            *(f"the ground without tension under '{frame.element_names[member]}'" for member in frame.lifting_ground),
            *(f"the one-way support at '{frame.node_names[node]}'" for node in self.supports.lifting),
        ]
