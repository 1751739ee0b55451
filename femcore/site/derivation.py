"""How each load follows from the site, as data for the report. In kN and m, whatever the model's units."""

from collections.abc import Sequence
from typing import NamedTuple

from femcore.site.outline import Segment


class Figure(NamedTuple):
    """One step of a derivation. `source` is its clause or formula, or "given" or "guessed"."""

    what: str
    value: float
    unit: str
    source: str


class Strip(NamedTuple):
    """A load on a part of the skin: the zone's `coefficients` at its two ends, and the `loads` per length there.

    Wind presses onto the surface. The others act downwards.
    """

    segment: Segment
    zone: str
    coefficients: tuple[float, float]
    loads: tuple[float, float]


class NodeForce(NamedTuple):
    node: str
    fx: float
    fy: float
    mz: float = 0.0


class SiteCase(NamedTuple):
    """`axes` are those of its strips' loads: "local" for wind, "projected" for snow, and "global" for weights."""

    name: str
    meaning: str
    strips: tuple[Strip, ...] = ()
    axes: str = "global"
    forces: tuple[NodeForce, ...] = ()


class Action(NamedTuple):
    """The cases of one action, which exclude one another. `notes` say where the cautious course was taken."""

    title: str
    kind: str
    groups: tuple[str, ...]
    figures: list[Figure]
    notes: list[str]
    cases: list[SiteCase]
    set_aside: Sequence[SiteCase] = ()  # replaced or omitted by the model


class Place(NamedTuple):
    """The part of the hall's `length` that the frame carries, from the nearer gable wall."""

    first: float
    last: float
    length: float

    @property
    def width(self) -> float:
        return self.last - self.first

    def share(self, start: float, end: float) -> float:
        """Of the width, between these distances from the gable."""
        return max(min(end, self.last) - max(start, self.first), 0.0) / self.width

    def from_far_gable(self) -> "Place":
        return Place(self.length - self.last, self.length - self.first, self.length)


def distinct(cases: list[SiteCase], keep: tuple[str, ...]) -> list[SiteCase]:
    """Without those that repeat an earlier one's loads, unless they are to be kept."""
    found: dict[object, SiteCase] = {}
    for case in cases:
        loads = tuple((strip.segment, *(round(load, 9) for load in strip.loads)) for strip in case.strips)
        if loads not in found:
            found[loads] = case
        elif case.name in keep:
            found[case.name] = case
    return list(found.values())
