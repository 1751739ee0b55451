"""How the loads follow from the site, step by step."""

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

from femcore.present.table import Cell, Column, Heading, Item, Table
from femcore.present.text import figure

if TYPE_CHECKING:
    from femcore.site.derivation import Action, Strip

_ZONES = "From left to right: each zone, how far it reaches (x on a roof, y on a wall, in m), and its {}."


def derivation(actions: Sequence["Action"]) -> list[Table | str]:
    """Actions with the same steps, as cranes have, stand side by side."""
    blocks: list[Table | str] = []
    for _, group in groupby(actions, key=lambda action: [(each.what, each.unit) for each in action.figures]):
        alike = list(group)
        blocks += [Heading("; ".join(action.title for action in alike)), _figures(alike)]
        blocks += map(Item, dict.fromkeys(note for action in alike for note in action.notes))
        blocks += [table for action in alike for table in (_on_the_skin(action), _on_nodes(action))]
    return blocks


def _figures(actions: list["Action"]) -> Table:
    names = [action.title.partition(",")[0] if len(actions) > 1 else "value" for action in actions]
    table = Table("", [Column("step"), *(Column(name, "") for name in names), Column("unit"), Column("source")])
    for steps in zip(*(action.figures for action in actions), strict=True):
        sources = "; ".join(dict.fromkeys(step.source for step in steps))
        table.add([steps[0].what, *(figure(step.value) for step in steps), steps[0].unit, sources])
    return table


def _on_the_skin(action: "Action") -> Table:
    by_coefficient = any(strip.coefficients != (1, 1) for case in action.cases for strip in case.strips)
    note = _ZONES.format("coefficient" if by_coefficient else "load in kN/m")
    table, first_with = Table("", [Column("case"), Column("meaning, and zones")], note), dict[str, str]()
    for case in (case for case in action.cases if case.strips):
        zones = _zones(case.strips, by_coefficient)
        first = first_with.setdefault(zones, case.name)
        table.add(
            [case.name, f"{case.meaning}. " + (f"Zones: {zones}" if first == case.name else f"Zones as {first}.")]
        )
    return table


def _zones(strips: Sequence["Strip"], by_coefficient: bool) -> str:
    def told(strip: "Strip") -> tuple[str, bool, str]:
        values = strip.coefficients if by_coefficient else strip.loads
        return strip.zone, strip.segment.is_wall, " to ".join(dict.fromkeys(figure(value, 3) for value in values))

    parts = []
    for (zone, is_wall, values), run in groupby(sorted(strips, key=lambda strip: strip.segment.middle), key=told):
        segments = [strip.segment for strip in run]
        end = max(point[is_wall] for segment in segments for point in (segment.start, segment.end))
        parts.append(f"{zone} ({'xy'[is_wall]} {figure(end, 3)}) {values}")
    return "; ".join(parts)


def _on_nodes(action: "Action") -> Table:
    cases = [case for case in action.cases if case.forces]
    acting = dict.fromkeys(
        (force.node, key)
        for case in cases
        for force in case.forces
        for key in ("fx", "fy", "mz")
        if getattr(force, key)
    )
    columns = [Column(f"{node} {key}", "kN·m" if key == "mz" else "kN", 4) for node, key in sorted(acting)]
    table = Table("", [Column("case"), Column("meaning"), *columns])
    for case in cases:
        forces: list[Cell] = [
            float(sum(getattr(force, key) for force in case.forces if force.node == node))
            for node, key in sorted(acting)
        ]
        table.add([case.name, case.meaning, *forces])
    return table
