"""The tables of one case, combination or envelope."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from femcore.errors import listing
from femcore.present.readout import Readout, governed_by, span_ratio
from femcore.present.support_tables import envelope_reactions, reactions
from femcore.present.table import Cell, Column, Table
from femcore.present.text import figure
from femcore.results.spans import Spans
from femcore.results.values import FORCES, Displacement, Force, Peak
from femcore.results.view import station_fractions

_MEMBER, _NODE, _BY = Column("member"), Column("node"), Column("governed by")
_BENDING_NOTE = "Bending is a member's deflection from the line between its displaced ends."
_CONTINUOUS_NOTE = " A member that also rests on something between them has no one length: read span/uy."
_BAY_STEPS = 200
_STRESS_NOTE = "Edge stresses N/A ± M/W, positive in tension."


def governing(readout: Readout, forces: bool = True) -> Table:
    """The extremes of the whole structure. Movements under factored loads answer no question, and are left out."""
    columns = [Column("extreme"), Column("value", "", 0), Column("unit"), _MEMBER, readout.column("x")]
    table = Table("Governing values", [*columns, *([_BY] if readout.is_envelope else [])])
    for quantity in (*("M", "V", "N", "stress") * forces, "pressure", *("ux", "uy") * (not readout.is_factored)):
        extremes = _structural(readout, quantity)
        for side, pick in (("max", max), ("min", min)) if extremes else ():
            index, peak = pick(((i, getattr(each, side)) for i, each in extremes.items()), key=lambda p: p[1].value)
            value, symbol = readout.shown(quantity, peak.value), readout.units[quantity].symbol
            if value > 0 if side == "max" else value < 0:
                table.add(_governing_row(readout, f"{side} {quantity}", value, symbol, index, peak))
    if readout.is_factored:
        return table
    continuous = _continuous(readout)
    bent = {i: each.largest for i, each in _structural(readout, "deflection").items() if i not in continuous}
    if bent := {i: peak for i, peak in bent.items() if readout.shown("deflection", peak.value)}:
        index = max(bent, key=lambda i: abs(bent[i].value) / readout.members[i].length)
        ratio = span_ratio(readout.members[index].length, bent[index].value)
        table.add(_governing_row(readout, "length/bending", ratio, "", index, bent[index]))
        table.note = _BENDING_NOTE
    if bays := _in_bays(readout, continuous):
        span, index, peak = min(bays, key=lambda bay: bay[0] / abs(bay[2].value))
        table.add(_governing_row(readout, "span/uy", span_ratio(span, peak.value), "", index, peak))
        table.note = f"{table.note} The span of span/uy is {figure(span)} {readout.units['x'].symbol}.".strip()
    return table


def _continuous(readout: Readout) -> dict[int, list[float]]:
    """The members that rest on something between their ends, with those positions."""
    carrying = [member for member in readout.structure.members if member.inner_nodes]
    if not carrying:
        return {}
    spans = Spans(readout.structure)
    return {member.index: props for member in carrying if (props := spans.inner_props(member))}


def _between_props(readout: Readout, index: int, props: list[float]) -> Iterator[Peak]:
    """The largest uy of each bay: a short bay may move less than a long one, and yet more for its span."""
    member = readout.members[index]
    for first, last in pairwise([0.0, *props, member.length]):
        x = np.linspace(first, last, _BAY_STEPS + 1)
        at = float(x[np.abs(readout.bounds(index, "uy", x)).max(axis=0).argmax()])
        yield member.at("uy", at).largest if readout.is_envelope else Peak(member.value("uy", at), at)


def _in_bays(readout: Readout, continuous: dict[int, list[float]]) -> list[tuple[float, int, Peak]]:
    """Each member's largest uy in each span, with that span."""
    spans = Spans(readout.structure)
    return [
        (span, index, peak)
        for index, extremes in _structural(readout, "uy").items()
        for peak in (*extremes, *(_between_props(readout, index, continuous[index]) if index in continuous else ()))
        if readout.shown("uy", peak.value) and (span := spans.around(index, readout.members[index].point(peak.x)[0]))
    ]


def details(readout: Readout, forces: bool = True, movements: bool = True) -> list[Table]:
    """The members' `forces` or the `movements` can be left out."""
    tables = [(envelope_reactions if readout.is_envelope else reactions)(readout)]
    tables += member_tables(readout) if forces else [_ground(readout)]
    return tables + (movement_tables(readout) if movements else [])


def member_tables(readout: Readout) -> list[Table]:
    faces = [(member.name, face.x) for member in readout.members for face in member.column_faces.values()]
    at_faces = sections(readout, faces, "Forces where a haunch meets the face of a column", "MV")
    if readout.is_envelope:
        return [_envelope_forces(readout), at_faces, _stresses(readout), _ground(readout)]
    return [_forces(readout), at_faces, _stresses(readout), _ground(readout), _cables(readout), _links(readout)]


def movement_tables(readout: Readout) -> list[Table]:
    return [(_envelope_displacements if readout.is_envelope else _displacements)(readout), _bending(readout)]


def sections(readout: Readout, places: Sequence[tuple[str, float]], title: str, leading: str = "MVN") -> Table:
    """The forces at the places, each a member and an x. Of an envelope, the extremes of the `leading`
    forces, each with those that go with it."""
    columns = [_MEMBER, readout.column("x"), Column("side"), Column("extreme"), *map(readout.column, FORCES), _BY]
    table = Table(title, columns)
    # A force that is zero everywhere has no extreme to list.
    wanted = [key for key in leading if key == "M" or readout.shown(key, readout.largest(key))]
    for name, x in places:
        before, after = (readout.at(name, x, side, wanted) for side in ("before", "after"))
        sides = {"just before": before, "just after": after} if _jumps(readout, before, after) else {"": after}
        rows: list[list[Cell]] = [
            [name, x, side, extreme, *readout.companions(peak), governed_by(peak)]
            for side, peaks in sides.items()
            for extreme, peak in peaks.items()
        ]
        table.add(*rows)
    return table


def _jumps(readout: Readout, before: dict[str, Peak], after: dict[str, Peak]) -> bool:
    if readout.is_envelope:
        return any(readout.shown(extreme[-1], peak.value - after[extreme].value) for extreme, peak in before.items())
    first, second = (readout.companions(side[""]) for side in (before, after))
    changes = zip(FORCES, np.subtract(first, second), strict=True)
    return any(readout.shown(key, change) for key, change in changes)


def stations(readout: Readout, count: int) -> Table:
    """Values at evenly spaced points; in an envelope, the least and the greatest forces."""
    if readout.is_envelope:
        wanted = [(quantity, side, f"{('min', 'max')[side]} {quantity}") for quantity in FORCES for side in (0, 1)]
    else:
        wanted = [(quantity, 0, quantity) for quantity in (*FORCES, "ux", "uy")]
    table = Table(
        "Along the members", [_MEMBER, readout.column("x"), *(readout.column(q, name) for q, _, name in wanted)]
    )
    for index, member in enumerate(readout.members):
        x = member.length * station_fractions(count)
        values = [[readout.shown(q, value) for value in readout.bounds(index, q, x)[side]] for q, side, _ in wanted]
        table.add(*([member.name, *row] for row in zip(x.tolist(), *values, strict=True)))
    return table


def _envelope_displacements(readout: Readout) -> Table:
    columns = [_NODE, Column(""), readout.column("ux"), _BY, readout.column("uy"), _BY]
    table = Table("Displacements of the nodes", columns)
    for node in readout.structure.node_names:
        rows: list[list[Cell]] = [[node, "max"], [node, "min"]]
        for key in ("ux", "uy"):
            for row, peak in zip(rows, reversed(readout.source.displacement(node, key)), strict=True):
                row += [value := readout.shown(key, peak.value), governed_by(peak) if value else ""]
        if size := max(abs(cell) for row in rows for cell in row if isinstance(cell, float)):
            table.add(*rows, rank=size)
    return table


def _structural(readout: Readout, quantity: str) -> dict:
    """A cable's sag is no deformation of the structure, so it governs none."""
    hanging = readout.structure.cables if quantity in ("ux", "uy", "deflection") else ()
    return {index: each for index, each in readout.extremes(quantity).items() if index not in hanging}


def _governing_row(readout: Readout, name: str, value: Cell, unit: str, index: int, peak: Peak) -> list[Cell]:
    row = [name, value, unit, readout.members[index].name, readout.shown("x", peak.x or 0.0)]
    return [*row, governed_by(peak)] if readout.is_envelope else row


def _peak_cells(readout: Readout, quantity: str, peak: Peak) -> list[Cell]:
    """Its value and its place; in an envelope, also what governs."""
    value = readout.shown(quantity, peak.value)
    return [value, readout.place(quantity, peak), *[governed_by(peak) if value else ""] * readout.is_envelope]


def _force_ranks(readout: Readout) -> list[float]:
    """Each member's largest share of the structure's largest N, V or M."""
    sizes = np.abs([[readout.shown(q, each.largest.value) for each in readout.extremes(q).values()] for q in FORCES])
    return (sizes / np.maximum(sizes.max(axis=1, keepdims=True), 1e-300)).max(axis=0).tolist()


def _forces(readout: Readout) -> Table:
    columns = [column for quantity in FORCES for column in (readout.column(quantity), readout.column("x", "at x"))]
    slack = [member.name for member in readout.members if not member.active]
    table = Table("Member forces", [_MEMBER, Column(""), *columns], f"Slack: {listing(slack, 40)}." * bool(slack))
    for (index, member), rank in zip(enumerate(readout.members), _force_ranks(readout), strict=True):
        extremes = {quantity: readout.extremes(quantity)[index] for quantity in FORCES}
        steady = {q: not readout.shown(q, each.max.value - each.min.value) for q, each in extremes.items()}
        rows = []
        for side in ("max",) if all(steady.values()) else ("max", "min"):
            row: list[Cell] = [member.name, "" if all(steady.values()) else side]
            for quantity, each in extremes.items():
                value, place = _peak_cells(readout, quantity, getattr(each, side))
                row += [value, None if steady[quantity] else place]
            rows.append(row)
        table.add(*rows, rank=rank)
    return table


def _displacements(readout: Readout) -> Table:
    table = Table("Displacements", [_NODE, *map(readout.column, Displacement._fields)])
    for node in readout.structure.node_numbers:
        ux, uy, rz = readout.source.displacement(node)
        turn = "free" if rz is None else readout.shown("rz", rz)
        table.add([node, readout.shown("ux", ux), readout.shown("uy", uy), turn], rank=math.hypot(ux, uy))
    return table


def _stresses(readout: Readout) -> Table:
    at = [readout.column("x", "at x"), *[_BY] * readout.is_envelope]
    table = Table("Stresses", [_MEMBER, readout.column("stress", "max"), *at, readout.column("stress", "min"), *at])
    table.note = _STRESS_NOTE
    for index, extremes in readout.extremes("stress").items():
        cells = [cell for peak in reversed(extremes) for cell in _peak_cells(readout, "stress", peak)]
        table.add([readout.members[index].name, *cells], rank=abs(extremes.largest.value))
    return table


def _bending(readout: Readout) -> Table:
    columns = [_MEMBER, readout.column("deflection", "bending"), readout.column("x", "at x")]
    table = Table("Bending", [*columns, *[_BY] * readout.is_envelope, Column("length/bending", "")], _BENDING_NOTE)
    continuous = _continuous(readout)
    table.note += _CONTINUOUS_NOTE * bool(continuous)
    for index, extremes in _structural(readout, "deflection").items():
        member, peak = readout.members[index], extremes.largest
        if readout.shown("deflection", peak.value):
            ratio = "" if index in continuous else span_ratio(member.length, peak.value)
            cells = [*_peak_cells(readout, "deflection", peak), ratio]
            table.add([member.name, *cells], rank=abs(peak.value) / member.length)
    return table


def _ground(readout: Readout) -> Table:
    units = readout.structure.units
    columns = [_MEMBER, Column(""), Column("per area", f"{units.force}/{units.length}²")]
    columns += [readout.column("pressure", "per length"), readout.column("x", "at x")]
    table = Table("Ground pressure", [*columns, _BY if readout.is_envelope else Column("in contact")])
    for index, (low, high) in readout.extremes("pressure").items():
        member, rows = readout.members[index], []
        for side, peak in (("max", high), ("min", low)):
            per_area = member.ground_width and readout.shown("pressure", peak.value) / member.ground_width
            rows.append([member.name, side, per_area, *_peak_cells(readout, "pressure", peak)])
        if not readout.is_envelope:
            stretches = ", ".join(f"{figure(first)} to {figure(last)}" for first, last in member.contact or ())
            rows = [[*rows[0], "throughout" if member.contact is None else stretches or "nowhere"], [*rows[1], None]]
        table.add(*rows, rank=abs(high.value))
    return table


def _cables(readout: Readout) -> Table:
    tensions = [readout.column("N", "N at start"), readout.column("N", "N at end")]
    length = readout.units["x"].symbol
    table = Table("Cables", [_MEMBER, *tensions, Column("sag", length), Column("unstressed length", length, 7)])
    for cable in (readout.members[index] for index in readout.structure.cables):
        table.add(
            [cable.name, *(readout.shown("N", force) for force in cable.tensions), cable.sag, cable.unstressed_length]
        )
    return table


def _links(readout: Readout) -> Table:
    table = Table("Links, in their own axes", [Column("link"), *map(readout.column, Force._fields)])
    for name in readout.structure.links:
        table.add([name, *map(readout.shown, Force._fields, readout.source.link(name))])
    return table


def _envelope_forces(readout: Readout) -> Table:
    columns = [_MEMBER, Column("extreme"), readout.column("x"), *map(readout.column, FORCES), _BY]
    table = Table("Member forces, each extreme with the forces that go with it", columns)
    for (index, member), rank in zip(enumerate(readout.members), _force_ranks(readout), strict=True):
        rows = []
        for quantity in ("M", "V", "N"):
            low, high = extremes = readout.extremes(quantity)[index]
            for side, peak in (("max", high), ("min", low)) if readout.shown(quantity, extremes.largest.value) else ():
                place = readout.shown("x", peak.x or 0.0)
                rows.append([member.name, f"{side} {quantity}", place, *readout.companions(peak), governed_by(peak)])
        table.add(*rows, rank=rank)
    return table
