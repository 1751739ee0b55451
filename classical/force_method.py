"""The force method for any plane frame or truss: the primary structure, its states, and the integrals of their work.

The statics uses only the four operations, so its numbers may be floats, fractions or SymPy's expressions, and a load
may be an array of cases. x points right and y up, and couples are positive anticlockwise. N is positive in tension,
M when it stretches the right-hand face of a member seen from its start, and V = dM/dx.
"""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, finite, positive, require, single_count
from classical._elimination import Elimination

__all__ = ["Force", "Member", "PrimaryStructure", "Restraint", "product_integral", "simpson_weights"]

Number: TypeAlias = Any
Vector: TypeAlias = tuple[Number, Number]
Wrench: TypeAlias = tuple[Number, Number, Number]  # fx, fy and a couple

_ENDS = ("start", "end")
_PLUMB = 0.1  # the largest lean of what is taken for a column


class Force(NamedTuple):
    """A reaction, as ("A", "fx"), or a section force at a member's end, as ("rafter", "M", "start")."""

    part: str
    quantity: str
    end: str = ""

    @property
    def path(self) -> str:
        return ".".join(filter(None, self))


@dataclass(frozen=True)
class Member:
    """`tangents` are the unit vectors along it at its start and its end, and `arms` lead rigidly from the nodes to
    those ends. `released` holds what the ends do not pass, such as ("M", "start"). A `bedded` member lies on ground,
    which takes whatever its ends leave across it."""

    nodes: tuple[str, str]
    tangents: tuple[Vector, Vector]
    released: Collection[tuple[str, str]] = ()
    arms: tuple[Vector, Vector] = ((0, 0), (0, 0))
    bedded: bool = False


@dataclass(frozen=True)
class Restraint:
    """One direction of a support, rigid or sprung: a unit of its force puts `action` on `node`. A link has an
    `other` node, which takes the opposite."""

    node: str
    action: Wrench
    other: str | None = None


class PrimaryStructure:
    """What is left of a structure when just enough is cut for statics alone to give its forces.

    The `redundants` are chosen as by hand, in this order: the shear at the hinged head of a clamped column, the
    moments at the feet, thrusts, ties and surplus bars, the moments over supports and at joints. The forces in `keep`
    are cut only if nothing else will do. A state maps each `Force` to its value, and leaves out some that are zero.
    `unit_states[i]` is the one with redundant i equal to 1, the others 0, and no load.

    For symbols, `value` gives an expression's float in a typical structure, and `tidy` simplifies one far enough for
    a zero to show, as `sympy.cancel` does.

    Source: Müller-Breslau 1886, Die neueren Methoden der Festigkeitslehre.
    """

    def __init__(
        self,
        *,
        nodes: Mapping[str, Vector],
        members: Mapping[str, Member],
        restraints: Mapping[Force, Restraint],
        keep: Collection[Force] = (),
        value: Callable[[Number], float] = float,
        tidy: Callable[[Number], Number] | None = None,
    ) -> None:
        self.nodes, self.members, self.restraints = nodes, members, restraints
        columns: dict[Force, dict[Hashable, Number]] = {}
        for name, member in members.items():
            columns |= self._member_columns(name, member)
        for force, restraint in restraints.items():
            columns[force] = _at(restraint.node, restraint.action)
            if restraint.other is not None:
                columns[force] |= {row: -entry for row, entry in _at(restraint.other, restraint.action).items()}
        self.forces = list(columns)
        reach = max((abs(value(way)) for member in members.values() for way in self.chord(member)), default=1.0)

        def size(row: tuple[str, str, str], force: Force, entry: Number) -> float:
            return abs(value(entry)) * reach ** ((force.quantity in ("M", "mz")) - (row[2] == "mz"))

        readiness = _readiness_to_cut(members, restraints, value)
        order = sorted(columns, key=lambda force: 0 if force in keep and readiness(force) > 0 else readiness(force))
        self._equations = Elimination({force: columns[force] for force in order}, size, tidy)
        for kind, name, _ in self._equations.unmet[:1]:
            require(False, f"the structure is a mechanism: nothing keeps {kind} {name!r} in equilibrium")
        self.redundants: Sequence[Force] = sorted(self._equations.spare, key=lambda force: -readiness(force))
        self.unit_states = [self._equations.solve(columns[force]) | {force: 1} for force in self.redundants]

    def load_state(
        self, *, on_nodes: Mapping[str, Wrench] | None = None, on_members: Mapping[str, Wrench] | None = None
    ) -> dict[Force, Number]:
        """The forces under loads, with all redundants 0. A member's loads are given by their resultant, with its
        moment about the member's start."""
        constants: dict[Hashable, Number] = {}
        for node, wrench in (on_nodes or {}).items():
            constants |= _at(node, wrench)
        for name, wrench in (on_members or {}).items():
            constants |= self._on_member(name, wrench)
        return self._equations.solve(constants)

    def chord(self, member: Member) -> Vector:
        """From the member's start to its end."""
        (first, last), (near, far) = (self.nodes[node] for node in member.nodes), member.arms
        return last[0] + far[0] - first[0] - near[0], last[1] + far[1] - first[1] - near[1]

    def _member_columns(self, name: str, member: Member) -> dict[Force, dict[Hashable, Number]]:
        """What a unit of each end force adds to the equilibrium of the member and of the node."""
        columns = {}
        ends = zip(
            _ENDS, (-1, 1), member.nodes, member.tangents, member.arms, ((0, 0), self.chord(member)), strict=True
        )
        for end, sign, node, (cos, sin), arm, lever in ends:
            actions = {"N": (sign * cos, sign * sin, 0), "V": (sign * sin, -sign * cos, 0), "M": (0, 0, sign)}
            for quantity, (fx, fy, mz) in actions.items():
                if (quantity, end) not in member.released:
                    on_node = _at(node, _moved((-fx, -fy, -mz), arm))
                    columns[Force(name, quantity, end)] = on_node | self._on_member(name, _moved((fx, fy, mz), lever))
        return columns

    def _on_member(self, name: str, wrench: Wrench) -> dict[Hashable, Number]:
        if self.members[name].bedded:
            cos, sin = self.members[name].tangents[0]
            wrench = wrench[0] * cos + wrench[1] * sin, 0, 0
        return _at(name, wrench, "member")


def product_integral(
    *,
    length: ArrayLike,
    unit_start: ArrayLike,
    unit_end: ArrayLike,
    start: ArrayLike,
    middle: ArrayLike,
    end: ArrayLike,
) -> Real:
    """The integral of a straight diagram times a straight or parabolic one: the whole product table in one line.

        ∫ M1 M dx = l/6 (unit_start (start + 2 middle) + unit_end (2 middle + end))

    M1 runs straight from `unit_start` to `unit_end`. M has the ordinates `start`, `middle` and `end`. Divided by EI,
    it is a prismatic member's share of a displacement.

    Source: Simpson's rule, which is exact for a cubic.
    """
    (l,) = positive(length=length)
    first, last, a, m, b = finite(unit_start=unit_start, unit_end=unit_end, start=start, middle=middle, end=end)
    return l / 6 * (first * (a + 2 * m) + last * (2 * m + b))


def simpson_weights(*, length: ArrayLike, intervals: int) -> Real:
    """The weights of Simpson's rule at evenly spaced stations, along a new last axis.

        w = l / (3 n) · (1, 4, 2, 4, ..., 4, 1),   ∫ M1 M / EI dx = Σ (w / EI) M1 M

    n, the number of `intervals`, is even. w / EI is a station's elastic weight. With n = 2 this is `product_integral`.
    The error falls with the fourth power of n, if no kink or jump lies between the ends.

    Source: Simpson 1743, Mathematical Dissertations.
    """
    (l,), n = positive(length=length), single_count(2, intervals=intervals)
    require(n % 2 == 0, f"intervals must be even, not {n}")
    return np.multiply.outer(l / (3 * n), [1, *[4, 2] * (n // 2 - 1), 4, 1])


def _moved(wrench: Wrench, lever: Vector) -> Wrench:
    """The same action, referred to the point from which `lever` leads to it."""
    fx, fy, mz = wrench
    return fx, fy, mz + lever[0] * fy - lever[1] * fx


def _at(name: str, wrench: Wrench, kind: str = "node") -> dict[Hashable, Number]:
    """The entries in the three equations of a node or a member. An array of cases counts as not zero."""
    entries = zip(("fx", "fy", "mz"), wrench, strict=True)
    return {(kind, name, way): entry for way, entry in entries if getattr(entry, "ndim", 0) or entry != 0}


def _readiness_to_cut(
    members: Mapping[str, Member], restraints: Mapping[Force, Restraint], value: Callable[[Number], float]
) -> Callable[[Force], float]:
    """The higher, the sooner a person would take that force for a redundant."""
    stiff_ends = Counter(
        node
        for member in members.values()
        for node, end in zip(member.nodes, _ENDS, strict=True)
        if ("M", end) not in member.released
    )
    supported = {restraint.node for restraint in restraints.values() if restraint.other is None}
    clamped = {restraint.node for force, restraint in restraints.items() if force.quantity == "mz"}
    on_ground = {node for member in members.values() if member.bedded for node in member.nodes}

    def readiness(force: Force) -> float:
        if not force.end:
            return 0 if restraints[force].other is not None else {"mz": 9, "fx": 8}.get(force.quantity, 2)
        member, side = members[force.part], _ENDS.index(force.end)
        if member.bedded:
            return -1
        node, rise = member.nodes[side], value(member.tangents[side][1])
        column = abs(value(member.tangents[side][0])) < _PLUMB
        if force.quantity == "N":
            is_bar = all(("M", end) in member.released for end in _ENDS)
            return 7 - abs(rise) if is_bar and force.end == "start" else 1
        if force.quantity == "V":
            hinged = ("M", force.end) in member.released or (stiff_ends[node] == 1 and node not in clamped)
            if column and hinged and clamped and (rise > 0) == (force.end == "end"):
                return 10
            return 8 if column and node in on_ground else 1
        if node in on_ground:
            return 9
        return 5 if node in supported else 4 if stiff_ends[node] > 2 and not column else 3

    return readiness
