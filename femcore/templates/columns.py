"""Columns, and what they stand on."""

from itertools import pairwise
from typing import Any

from femcore.templates.draft import Draft, Gauge, Group, tidy
from femcore.templates.layout import LEAN_TO, Bay, Line

FOUNDATION_WIDTH = 1.2
_OVERHANG = 1.0
_STEP = 0.2  # from the axis of a stepped column's upper part to that of its shaft
_SLENDERNESS = 40  # height over depth, at most


def add_columns(draft: Draft, bays: list[Bay], lines: list[Line]) -> None:
    for line, sides in zip(lines, pairwise([None, *bays, None]), strict=True):
        _add_column(draft, line, *sides)
    if draft.options.foundation:
        _add_foundation_beam(draft, lines)
    else:
        draft.supports.update({line.node(0): "fixed" if line.fixed else "pinned" for line in lines})
    if draft.options.pin_ended == "all":
        head = lines[bays[0].roof == LEAN_TO].letter
        draft.supports[head] = {"ux": "fixed"}
        draft.assume(f"A wind girder, taken as rigid, holds node {head} sideways and carries that force to the gables.")


def shaft_offset(draft: Draft, before: Bay | None, after: Bay | None) -> float:
    """A stepped column's shaft stands towards its crane, or centrally between two."""
    return draft.options.stepped * _STEP * (bool(after and after.crane) - bool(before and before.crane))


def _add_column(draft: Draft, line: Line, before: Bay | None, after: Bay | None) -> None:
    neighbours = [bay for bay in (before, after) if bay]
    step = max(bay.rail for bay in neighbours) if draft.options.stepped else 0.0
    offset = shaft_offset(draft, before, after)
    for height in line.levels:
        node = draft.node(line.node(height), line.x + (0 if height else offset), height)
        if height and (height in line.roofs or height in (bay.rail for bay in neighbours)):
            kind = "sway" if height in line.roofs else "rail sway"
            draft.gauges.append(Gauge(kind, 0, {node: 1, line.node(0): -1}, height))
    for number, (low, high) in enumerate(pairwise(line.levels), 1):
        keys: dict[str, Any] = {}
        if high <= step and offset:
            keys = {end: {"offset": [offset, 0]} for end in (("start", "end") if low else ("end",))}
        section = _section(draft, line, neighbours, shaft=high <= step)
        name = f"column{line.letter}{number if len(line.levels) > 2 else ''}"
        draft.member(name, line.node(low), line.node(high), section, **keys)
        if low >= min(line.roofs):
            draft.walls.setdefault(line.letter, []).append(name)
        if not low and draft.options.foundation and not line.fixed:
            draft.hinge(name, "start")
    if offset:
        draft.assume(f"A stepped column's shaft stands {_STEP:g} m nearer to its crane than the upper part does.")


def _section(draft: Draft, line: Line, neighbours: list[Bay], shaft: bool) -> str:
    main = sum(bay.roof != LEAN_TO for bay in neighbours)
    depth = line.levels[-1] / _SLENDERNESS
    if not main:
        return draft.section("lean_to_post", Group("column", depth))
    prefix = "inner_" if main == 2 else "pin_ended_" if line.pin_ended and draft.options.pin_ended != "all" else ""
    if shaft:
        return draft.section(f"{prefix}shaft", Group("column", 2 * depth))
    return draft.section(f"{prefix}column", Group("column", depth, draft.options.column))


def _add_foundation_beam(draft: Draft, lines: list[Line]) -> None:
    widest = max(right.x - left.x for left, right in pairwise(lines))
    section = draft.section("foundation", Group("foundation", widest / 25))
    toes = draft.node("toe1", -_OVERHANG, 0), draft.node("toe2", lines[-1].x + _OVERHANG, 0)
    modulus = tidy(draft.options.foundation * FOUNDATION_WIDTH)
    feet, centre = [line.node(0) for line in lines], lines[-1].x / 2
    held = next((line.node(0) for line in lines if abs(line.x - centre) < 0.5), None) or draft.node("middle", centre, 0)
    nodes = sorted({*toes, *feet, held}, key=lambda node: draft.nodes[node][0])
    for number, (start, end) in enumerate(pairwise(nodes), 1):
        draft.member(f"foundation{number}", start, end, section, foundation=modulus)
    draft.supports[held] = {"ux": "fixed"}
    draft.assume(
        f"The foundation beam is uncracked and {FOUNDATION_WIDTH:g} m wide, held sideways at its middle, on ground of "
        f"{draft.options.foundation:g} kN/m³ that can also pull. To let it lift off, write "
        f"foundation = {{ k = {modulus}, tension = false }}."
    )
