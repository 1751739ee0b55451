"""The tables of one case, combination or envelope."""

import math

import numpy as np

from femcore.errors import listing
from femcore.present.survey import Survey, governed_by, span_ratio
from femcore.present.table import Cell, Column, Table
from femcore.present.text import figure
from femcore.results.fields import station_fractions
from femcore.results.values import FORCES, Displacement, Force, Peak

_MEMBER, _NODE, _BY = Column("member"), Column("node"), Column("governed by")
_SPAN_NOTE = "Deflection is measured from the line between the member's displaced ends."
_STRESS_NOTE = "Edge stresses N/A ± M/W, positive in tension."


def governing(survey: Survey) -> Table:
    """The extremes of the whole structure."""
    columns = [Column("extreme"), Column("value", "", 0), Column("unit"), _MEMBER, survey.column("x")]
    table = Table("Governing values", [*columns, *([_BY] if survey.is_envelope else [])])
    for quantity in ("M", "V", "N", "stress", "pressure", "ux", "uy"):
        extremes = _structural(survey, quantity)
        for side, pick in (("max", max), ("min", min)) if extremes else ():
            index, peak = pick(((i, getattr(each, side)) for i, each in extremes.items()), key=lambda p: p[1].value)
            value = survey.shown(quantity, peak.value)
            if value > 0 if side == "max" else value < 0:
                table.add(
                    _governing_row(survey, f"{side} {quantity}", value, survey.units[quantity].symbol, index, peak)
                )
    bent = {i: each.largest for i, each in _structural(survey, "deflection").items()}
    if bent := {i: peak for i, peak in bent.items() if survey.shown("deflection", peak.value)}:
        index = max(bent, key=lambda i: abs(bent[i].value) / survey.members[i].length)
        ratio = span_ratio(survey.members[index].length, bent[index].value)
        table.add(_governing_row(survey, "length/deflection", ratio, "", index, bent[index]))
    if bays := _in_bays(survey):
        span, index, peak = min(bays, key=lambda bay: bay[0] / abs(bay[2].value))
        table.add(_governing_row(survey, "span/uy", span_ratio(span, peak.value), "", index, peak))
    return table


def _in_bays(survey: Survey) -> list[tuple[float, int, Peak]]:
    """Each member's largest uy, with the distance between the supports on either side of it.

    A roof of several members sags far more than any one of them bends.
    """
    supports = survey.structure.supports
    holds = (supports.stiffness[:, :2] > 0) & (np.abs(supports.axes[:, ::-1]) > 0.1)
    lines, bays = np.unique(survey.frame.coordinates[holds.any(axis=1), 0]), []
    for index, extremes in _structural(survey, "uy").items():
        peak = extremes.largest
        x = survey.members[index].point(peak.x)[0]
        right, margin = int(lines.searchsorted(x)), 1e-6 * survey.frame.size
        between = 0 < right < len(lines) and lines[right - 1] + margin < x < lines[right] - margin
        if between and survey.shown("uy", peak.value):
            bays.append((float(lines[right] - lines[right - 1]), index, peak))
    return bays


def details(survey: Survey, forces: bool = True) -> list[Table]:
    """Without `forces`, an envelope gives only what serviceability and footings need."""
    if survey.is_envelope and not forces:
        ground = _envelope_of(survey, "pressure", "Ground pressure", "")
        return [envelope_reactions(survey), _envelope_deflections(survey), ground]
    if survey.is_envelope:
        tables = [envelope_reactions(survey), _envelope_forces(survey), _envelope_deflections(survey)]
        tables += [_envelope_of(survey, "stress", "Stresses", _STRESS_NOTE)]
        return [*tables, _envelope_of(survey, "pressure", "Ground pressure", "")]
    tables = [reactions(survey), _forces(survey), _displacements(survey), _stresses(survey)]
    return [*tables, _ground(survey), _cables(survey), _links(survey)]


def stations(survey: Survey, count: int) -> Table:
    """Values at evenly spaced points; in an envelope, the least and the greatest forces."""
    if survey.is_envelope:
        wanted = [(quantity, side, f"{('min', 'max')[side]} {quantity}") for quantity in FORCES for side in (0, 1)]
    else:
        wanted = [(quantity, 0, quantity) for quantity in (*FORCES, "ux", "uy")]
    table = Table(
        "Along the members", [_MEMBER, survey.column("x"), *(survey.column(q, name) for q, _, name in wanted)]
    )
    for index, member in enumerate(survey.members):
        x = member.length * station_fractions(count)
        values = [[survey.shown(q, value) for value in survey.bounds(index, q, x)[side]] for q, side, _ in wanted]
        table.add(*([member.name, *row] for row in zip(x.tolist(), *values, strict=True)))
    return table


def reactions(survey: Survey) -> Table:
    table = Table("Reactions", [_NODE, *map(survey.column, Force._fields)])
    forces = survey.source.reactions
    for node in survey.structure.supports.nodes:
        values = list(map(survey.shown, Force._fields, forces[node]))
        table.add([survey.frame.node_names[node], *values], rank=math.hypot(*values[:2]))
    if len(table.groups) > 1:
        table.add(["(sum)", *map(survey.shown, ("fx", "fy"), forces.sum(axis=0)), None], rank=math.inf)
    return table


def envelope_reactions(survey: Survey) -> Table:
    columns = [_NODE, Column("extreme"), *map(survey.column, Force._fields), _BY]
    table = Table("Reactions, each extreme with the forces that go with it", columns)
    for node in survey.structure.supports.nodes:
        name, rows = survey.frame.node_names[node], []
        extremes = {component: survey.source.reaction(name, component) for component in Force._fields}
        for component, (low, high) in extremes.items():
            if survey.shown(component, low.value) or survey.shown(component, high.value):
                for side, peak in (("max", high), ("min", low)):
                    rows.append([name, f"{side} {component}", *_with(survey, peak, Force._fields), governed_by(peak)])
        table.add(*rows, rank=abs(extremes["fy"].largest.value))
    return table


def _structural(survey: Survey, quantity: str) -> dict:
    """A cable's sag is no deformation of the structure, so it governs none."""
    hanging = survey.frame.cables if quantity in ("ux", "uy", "deflection") else ()
    return {index: each for index, each in survey.extremes(quantity).items() if index not in hanging}


def _governing_row(survey: Survey, name: str, value: Cell, unit: str, index: int, peak: Peak) -> list[Cell]:
    row = [name, value, unit, survey.members[index].name, survey.shown("x", peak.x or 0.0)]
    return [*row, governed_by(peak)] if survey.is_envelope else row


def _with(survey: Survey, peak: Peak, keys: tuple[str, ...]) -> list[Cell]:
    return [survey.shown(key, peak.forces[key]) if peak.forces else None for key in keys]


def _value_and_place(survey: Survey, quantity: str, peak: Peak) -> list[Cell]:
    return [survey.shown(quantity, peak.value), survey.place(quantity, peak)]


def _force_ranks(survey: Survey) -> list[float]:
    """Each member's largest share of the structure's largest N, V or M."""
    sizes = np.abs([[survey.shown(q, each.largest.value) for each in survey.extremes(q).values()] for q in FORCES])
    return (sizes / np.maximum(sizes.max(axis=1, keepdims=True), 1e-300)).max(axis=0).tolist()


def _forces(survey: Survey) -> Table:
    columns = [column for quantity in FORCES for column in (survey.column(quantity), survey.column("x", "at x"))]
    slack = [member.name for member in survey.members if not member.active]
    table = Table("Member forces", [_MEMBER, Column(""), *columns], f"Slack: {listing(slack, 40)}." * bool(slack))
    for (index, member), rank in zip(enumerate(survey.members), _force_ranks(survey), strict=True):
        extremes = {quantity: survey.extremes(quantity)[index] for quantity in FORCES}
        steady = {q: not survey.shown(q, each.max.value - each.min.value) for q, each in extremes.items()}
        rows = []
        for side in ("max",) if all(steady.values()) else ("max", "min"):
            row: list[Cell] = [member.name, "" if all(steady.values()) else side]
            for quantity, each in extremes.items():
                value, place = _value_and_place(survey, quantity, getattr(each, side))
                row += [value, None if steady[quantity] else place]
            rows.append(row)
        table.add(*rows, rank=rank)
    return table


def _displacements(survey: Survey) -> Table:
    table = Table("Displacements", [_NODE, *map(survey.column, Displacement._fields)])
    for node in survey.frame.nodes:
        ux, uy, rz = survey.source.displacement(node)
        turn = "free" if rz is None else survey.shown("rz", rz)
        table.add([node, survey.shown("ux", ux), survey.shown("uy", uy), turn], rank=math.hypot(ux, uy))
    return table


def _stresses(survey: Survey) -> Table:
    stresses, bent, at = survey.extremes("stress"), _structural(survey, "deflection"), survey.column("x", "at x")
    columns = [survey.column("stress", "max"), at, survey.column("stress", "min"), at] if stresses else []
    columns += [survey.column("deflection"), at, Column("length/defl.", "")]
    title, note = (
        ("Stresses and deflections", f"{_STRESS_NOTE} {_SPAN_NOTE}") if stresses else ("Deflections", _SPAN_NOTE)
    )
    table = Table(title, [_MEMBER, *columns], note)
    for index, member in enumerate(survey.members):
        row: list[Cell] = [None] * 4 if stresses else []
        if index in stresses:
            row = [cell for peak in reversed(stresses[index]) for cell in _value_and_place(survey, "stress", peak)]
        peak = bent[index].largest if index in bent else Peak(0.0)
        deflection, place = _value_and_place(survey, "deflection", peak)
        if index in stresses or deflection:
            shape = [deflection, place, span_ratio(member.length, peak.value)] if deflection else [None] * 3
            rank = stresses[index].largest.value if index in stresses else peak.value / member.length
            table.add([member.name, *row, *shape], rank=abs(rank))
    return table


def _ground(survey: Survey) -> Table:
    at = survey.column("x", "at x")
    columns = [_MEMBER, survey.column("pressure", "max"), at, survey.column("pressure", "min"), at]
    table = Table("Ground pressure", [*columns, Column("in contact")])
    for index, (low, high) in survey.extremes("pressure").items():
        member = survey.members[index]
        stretches = ", ".join(f"{figure(first)} to {figure(last)}" for first, last in member.contact or ())
        cells = [cell for peak in (high, low) for cell in _value_and_place(survey, "pressure", peak)]
        table.add([member.name, *cells, "throughout" if member.contact is None else stretches or "nowhere"])
    return table


def _cables(survey: Survey) -> Table:
    tensions = [survey.column("N", "N at start"), survey.column("N", "N at end")]
    length = survey.units["x"].symbol
    table = Table("Cables", [_MEMBER, *tensions, Column("sag", length), Column("unstressed length", length, 7)])
    for cable in (survey.members[index] for index in survey.frame.cables):
        table.add(
            [cable.name, *(survey.shown("N", force) for force in cable.tensions), cable.sag, cable.unstressed_length]
        )
    return table


def _links(survey: Survey) -> Table:
    table = Table("Links, in their own axes", [Column("link"), *map(survey.column, Force._fields)])
    for name in survey.frame.links:
        table.add([name, *map(survey.shown, Force._fields, survey.source.link(name))])
    return table


def _envelope_forces(survey: Survey) -> Table:
    columns = [_MEMBER, Column("extreme"), survey.column("x"), *map(survey.column, FORCES), _BY]
    table = Table("Member forces, each extreme with the forces that go with it", columns)
    for (index, member), rank in zip(enumerate(survey.members), _force_ranks(survey), strict=True):
        rows = []
        for quantity in ("M", "V", "N"):
            low, high = extremes = survey.extremes(quantity)[index]
            for side, peak in (("max", high), ("min", low)) if survey.shown(quantity, extremes.largest.value) else ():
                place = survey.shown("x", peak.x or 0.0)
                rows.append([member.name, f"{side} {quantity}", place, *_with(survey, peak, FORCES), governed_by(peak)])
        table.add(*rows, rank=rank)
    return table


def _envelope_deflections(survey: Survey) -> Table:
    columns = [_MEMBER, survey.column("deflection"), survey.column("x", "at x"), Column("length/defl.", ""), _BY]
    table = Table("Deflections", columns, _SPAN_NOTE)
    for index, extremes in _structural(survey, "deflection").items():
        member, peak = survey.members[index], extremes.largest
        if survey.shown("deflection", peak.value):
            cells = [*_value_and_place(survey, "deflection", peak), span_ratio(member.length, peak.value)]
            table.add([member.name, *cells, governed_by(peak)], rank=abs(peak.value) / member.length)
    return table


def _envelope_of(survey: Survey, quantity: str, title: str, note: str) -> Table:
    table = Table(title, [_MEMBER, Column(""), survey.column(quantity), survey.column("x", "at x"), _BY], note)
    for index, extremes in survey.extremes(quantity).items():
        rows = (
            [survey.members[index].name, side, *_value_and_place(survey, quantity, peak), governed_by(peak)]
            for side, peak in (("max", extremes.max), ("min", extremes.min))
        )
        table.add(*rows, rank=abs(extremes.largest.value))
    return table
