"""The span to which a member's sag belongs. A roof of several members sags far more than any one of them bends."""

from collections import defaultdict
from collections.abc import Iterable

from femcore.results.structure_view import MemberView, StructureView

_COLUMN, _POST = 0.27, 0.09  # the greatest run per rise of a beam that counts as a column, and of such a bar


class Spans:
    """A node is *propped* if a support holds it up, directly or through columns. What lies between propped nodes
    hangs together as one roof or floor, and spans between its own props, whatever else stands below it."""

    def __init__(self, structure: StructureView) -> None:
        self._x, y = structure.coordinates.T.tolist()
        self._margin = 1e-6 * structure.size
        parts = [(m.all_nodes, _COLUMN if m.type == "beam" and not m.given.arc else _POST) for m in structure.members]
        parts += [(link.nodes, _POST) for link in structure.links.values() if link.stiffness[1]]
        upright = [abs(self._x[n[0]] - self._x[n[-1]]) <= run * abs(y[n[0]] - y[n[-1]]) for n, run in parts]
        held = [node for node, support in structure.supports.items() if support.holds_vertically]
        held += [node for member in structure.members if member.on_ground for node in member.all_nodes]
        columns = _groups(len(y), (nodes for (nodes, _), steep in zip(parts, upright, strict=True) if steep))
        standing = {columns[node] for node in held}
        free = [[node for node in nodes if columns[node] not in standing] for nodes, _ in parts]
        roofs = _groups(len(y), free)
        self._supports, self._upright = structure.supports, upright
        self._propped = [column in standing for column in columns]
        props: dict[int, set[int]] = defaultdict(set)
        self._props: list[set[int]] = []
        for (nodes, _), loose, steep in zip(parts, free, upright, strict=True):
            own = props[roofs[loose[0]]] if loose else set()
            own.update(set(nodes).difference(loose) if loose or not steep else ())
            self._props.append(own)
        self._bedded = {member.index for member in structure.members if member.on_ground}

    def holds(self, member: MemberView, node: int) -> bool:
        """Whether the member rests on something at this node of it: on a support, or a beam on a column."""
        if member.on_ground:
            return False
        if not self._upright[member.index]:
            return self._propped[node]
        return node in self._supports and self._supports[node].holds_horizontally

    def inner_props(self, member: MemberView) -> list[float]:
        """The positions between the member's ends at which it rests on something."""
        return [x for x, node in member.inner_nodes if self.holds(member, node)]

    def around(self, member: int, x: float) -> float | None:
        """The distance between the member's props on either side of the global x; None on a cantilever."""
        gaps = [self._x[node] - x for node in self._props[member]]
        left, right = [gap for gap in gaps if gap < 0], [gap for gap in gaps if gap > 0]
        if not left or not right or min(map(abs, gaps)) <= self._margin or member in self._bedded:
            return None
        return min(right) - max(left)


def _groups(count: int, joined: Iterable[list[int]]) -> list[int]:
    """For each node, one node of all those that it is joined to."""
    leader = list(range(count))

    def find(node: int) -> int:
        while leader[node] != node:
            leader[node] = leader[leader[node]]
            node = leader[node]
        return node

    for nodes in joined:
        for node in nodes[1:]:
            leader[find(node)] = find(nodes[0])
    return [find(node) for node in range(count)]
