"""The tables of one case, combination or envelope."""

import math

import numpy as np

from femcore.errors import listing
from femcore.present.readout import Readout, governed_by, span_ratio
from femcore.present.table import Cell, Column, Table
from femcore.present.text import figure
from femcore.results.values import FORCES, Displacement, Force, Peak
from femcore.results.view import station_fractions

_MEMBER, _NODE, _BY = Column("member"), Column("node"), Column("governed by")
_SPAN_NOTE = "Deflection is measured from the line between the member's displaced ends."
_STRESS_NOTE = "Edge stresses N/A ± M/W, positive in tension."


def governing(readout: Readout) -> Table:
    """The extremes of the whole structure."""
    columns = [Column("extreme"), Column("value", "", 0), Column("unit"), _MEMBER, readout.column("x")]
    table = Table("Governing values", [*columns, *([_BY] if readout.is_envelope else [])])
    for quantity in ("M", "V", "N", "stress", "pressure", "ux", "uy"):
        extremes = _structural(readout, quantity)
        for side, pick in (("max", max), ("min", min)) if extremes else ():
            index, peak = pick(((i, getattr(each, side)) for i, each in extremes.items()), key=lambda p: p[1].value)
            value = readout.shown(quantity, peak.value)
            if value > 0 if side == "max" else value < 0:
                table.add(
                    _governing_row(readout, f"{side} {quantity}", value, readout.units[quantity].symbol, index, peak)
                )
    bent = {i: each.largest for i, each in _structural(readout, "deflection").items()}
    if bent := {i: peak for i, peak in bent.items() if readout.shown("deflection", peak.value)}:
        index = max(bent, key=lambda i: abs(bent[i].value) / readout.members[i].length)
        ratio = span_ratio(readout.members[index].length, bent[index].value)
        table.add(_governing_row(readout, "length/deflection", ratio, "", index, bent[index]))
    if bays := _in_bays(readout):
        span, index, peak = min(bays, key=lambda bay: bay[0] / abs(bay[2].value))
        table.add(_governing_row(readout, "span/uy", span_ratio(span, peak.value), "", index, peak))
    return table


def _in_bays(readout: Readout) -> list[tuple[float, int, Peak]]:
    """Each member's largest uy, with the distance between the supports on either side of it.

    A roof of several members sags far more than any one of them bends.
    """
    supports = readout.structure.supports.items()
    holding = [node for node, (k, axis) in supports if (k[0] and abs(axis[1]) > 0.1) or (k[1] and abs(axis[0]) > 0.1)]
    lines, bays = np.unique(readout.structure.coordinates[holding, 0]), []
    for index, extremes in _structural(readout, "uy").items():
        peak = extremes.largest
        x = readout.members[index].point(peak.x)[0]
        right, margin = int(lines.searchsorted(x)), 1e-6 * readout.structure.size
        between = 0 < right < len(lines) and lines[right - 1] + margin < x < lines[right] - margin
        if between and readout.shown("uy", peak.value):
            bays.append((float(lines[right] - lines[right - 1]), index, peak))
    return bays


def details(readout: Readout, forces: bool = True) -> list[Table]:
    """Without `forces`, an envelope gives only what serviceability and footings need."""
    if readout.is_envelope and not forces:
        ground = _envelope_of(readout, "pressure", "Ground pressure", "")
        return [envelope_reactions(readout), _envelope_deflections(readout), ground]
    if readout.is_envelope:
        tables = [envelope_reactions(readout), _envelope_forces(readout), _envelope_deflections(readout)]
        tables += [_envelope_of(readout, "stress", "Stresses", _STRESS_NOTE)]
        return [*tables, _envelope_of(readout, "pressure", "Ground pressure", "")]
    tables = [reactions(readout), _forces(readout), _displacements(readout), _stresses(readout)]
    return [*tables, _ground(readout), _cables(readout), _links(readout)]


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


def reactions(readout: Readout) -> Table:
    table = Table("Reactions", [_NODE, *map(readout.column, Force._fields)])
    forces = readout.source.reactions
    for node in readout.structure.supports:
        values = list(map(readout.shown, Force._fields, forces[node]))
        table.add([readout.structure.node_names[node], *values], rank=math.hypot(*values[:2]))
    if len(table.groups) > 1:
        table.add(["(sum)", *map(readout.shown, ("fx", "fy"), forces.sum(axis=0)), None], rank=math.inf)
    return table


def envelope_reactions(readout: Readout) -> Table:
    columns = [_NODE, Column("extreme"), *map(readout.column, Force._fields), _BY]
    table = Table("Reactions, each extreme with the forces that go with it", columns)
    for node in readout.structure.supports:
        name, rows = readout.structure.node_names[node], []
        extremes = {component: readout.source.reaction(name, component) for component in Force._fields}
        for component, (low, high) in extremes.items():
            if readout.shown(component, low.value) or readout.shown(component, high.value):
                for side, peak in (("max", high), ("min", low)):
                    rows.append([name, f"{side} {component}", *_with(readout, peak, Force._fields), governed_by(peak)])
        table.add(*rows, rank=abs(extremes["fy"].largest.value))
    return table


def _structural(readout: Readout, quantity: str) -> dict:
    """A cable's sag is no deformation of the structure, so it governs none."""
    hanging = readout.structure.cables if quantity in ("ux", "uy", "deflection") else ()
    return {index: each for index, each in readout.extremes(quantity).items() if index not in hanging}


def _governing_row(readout: Readout, name: str, value: Cell, unit: str, index: int, peak: Peak) -> list[Cell]:
    row = [name, value, unit, readout.members[index].name, readout.shown("x", peak.x or 0.0)]
    return [*row, governed_by(peak)] if readout.is_envelope else row


def _with(readout: Readout, peak: Peak, keys: tuple[str, ...]) -> list[Cell]:
    return [readout.shown(key, peak.forces[key]) if peak.forces else None for key in keys]


def _value_and_place(readout: Readout, quantity: str, peak: Peak) -> list[Cell]:
    return [readout.shown(quantity, peak.value), readout.place(quantity, peak)]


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
                value, place = _value_and_place(readout, quantity, getattr(each, side))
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
    stresses, bent, at = readout.extremes("stress"), _structural(readout, "deflection"), readout.column("x", "at x")
    columns = [readout.column("stress", "max"), at, readout.column("stress", "min"), at] if stresses else []
    columns += [readout.column("deflection"), at, Column("length/defl.", "")]
    title, note = (
        ("Stresses and deflections", f"{_STRESS_NOTE} {_SPAN_NOTE}") if stresses else ("Deflections", _SPAN_NOTE)
    )
    table = Table(title, [_MEMBER, *columns], note)
    for index, member in enumerate(readout.members):
        row: list[Cell] = [None] * 4 if stresses else []
        if index in stresses:
            row = [cell for peak in reversed(stresses[index]) for cell in _value_and_place(readout, "stress", peak)]
        peak = bent[index].largest if index in bent else Peak(0.0)
        deflection, place = _value_and_place(readout, "deflection", peak)
        if index in stresses or deflection:
            shape = [deflection, place, span_ratio(member.length, peak.value)] if deflection else [None] * 3
            rank = stresses[index].largest.value if index in stresses else peak.value / member.length
            table.add([member.name, *row, *shape], rank=abs(rank))
    return table


def _ground(readout: Readout) -> Table:
    at = readout.column("x", "at x")
    columns = [_MEMBER, readout.column("pressure", "max"), at, readout.column("pressure", "min"), at]
    table = Table("Ground pressure", [*columns, Column("in contact")])
    for index, (low, high) in readout.extremes("pressure").items():
        member = readout.members[index]
        stretches = ", ".join(f"{figure(first)} to {figure(last)}" for first, last in member.contact or ())
        cells = [cell for peak in (high, low) for cell in _value_and_place(readout, "pressure", peak)]
        table.add([member.name, *cells, "throughout" if member.contact is None else stretches or "nowhere"])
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
                rows.append(
                    [member.name, f"{side} {quantity}", place, *_with(readout, peak, FORCES), governed_by(peak)]
                )
        table.add(*rows, rank=rank)
    return table


def _envelope_deflections(readout: Readout) -> Table:
    columns = [_MEMBER, readout.column("deflection"), readout.column("x", "at x"), Column("length/defl.", ""), _BY]
    table = Table("Deflections", columns, _SPAN_NOTE)
    for index, extremes in _structural(readout, "deflection").items():
        member, peak = readout.members[index], extremes.largest
        if readout.shown("deflection", peak.value):
            cells = [*_value_and_place(readout, "deflection", peak), span_ratio(member.length, peak.value)]
            table.add([member.name, *cells, governed_by(peak)], rank=abs(peak.value) / member.length)
    return table


def _envelope_of(readout: Readout, quantity: str, title: str, note: str) -> Table:
    table = Table(title, [_MEMBER, Column(""), readout.column(quantity), readout.column("x", "at x"), _BY], note)
    for index, extremes in readout.extremes(quantity).items():
        rows = (
            [readout.members[index].name, side, *_value_and_place(readout, quantity, peak), governed_by(peak)]
            for side, peak in (("max", extremes.max), ("min", extremes.min))
        )
        table.add(*rows, rank=abs(extremes.largest.value))
    return table
