"""A hall while its parts are being put together."""

import math
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from femcore.templates.layout import Bay
from femcore.templates.options import Options


class Gauge(NamedTuple):
    """A deflection to keep small: the sum of the nodes' displacements along `axis`, each times its weight."""

    kind: str
    axis: int
    weights: dict[str, float]
    length: float


class Group(NamedTuple):
    """A section that is still to be chosen from the list for its `role`, no shallower than `least_depth`."""

    role: str
    least_depth: float = 0.0
    profile: str | None = None


def tidy(value: float) -> float:
    """Short enough to read in a file: to 0.1 mm, or 0.1 N."""
    rounded = round(value, 4)
    return int(rounded) if rounded == int(rounded) else rounded


@dataclass
class Draft:
    options: Options
    nodes: dict[str, list[float]] = field(default_factory=dict)
    members: dict[str, dict[str, Any]] = field(default_factory=dict)
    supports: dict[str, Any] = field(default_factory=dict)
    groups: dict[str, Group] = field(default_factory=dict)
    walls: dict[str, list[str]] = field(default_factory=dict)  # by column, its members behind cladding, upwards
    cranes: dict[str, dict[str, Any]] = field(default_factory=dict)
    gauges: list[Gauge] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _first_of_kind: dict[tuple[Any, ...], Bay] = field(default_factory=dict)

    def node(self, name: str, x: float, y: float) -> str:
        self.nodes[name] = [tidy(x), tidy(y)]
        return name

    def member(self, name: str, start: str, end: str, section: str, /, **keys: Any) -> str:
        self.members[name] = {"nodes": [start, end], "section": section, **keys}
        return name

    def length(self, member: str) -> float:
        """Between its nodes."""
        return math.dist(*(self.nodes[node] for node in self.members[member]["nodes"]))

    def hinge(self, member: str, end: str) -> None:
        keys = self.members[member]
        keys["hinges"] = "both" if keys.get("hinges", end) != end else end

    def section(self, name: str, group: Group, bay: Bay | None = None) -> str:
        """The section's name. Bays that are alike share the first one's sections."""
        if bay is not None:
            kind = (name, bay.roof, bay.span, min(bay.heights), bay.lantern, bay.crane)
            name = self._first_of_kind.setdefault(kind, bay).name(name)
        self.groups[name] = max(self.groups.get(name, group), group, key=lambda each: each.least_depth)
        return name

    def assume(self, sentence: str) -> None:
        if sentence not in self.assumptions:
            self.assumptions.append(sentence)
