"""The tables of reactions, and of the loads that they balance."""

import math

from femcore.present.readout import Readout, governed_by
from femcore.present.table import Cell, Column, Table
from femcore.present.units import own_unit
from femcore.results.results import Results
from femcore.results.values import Force
from femcore.results.view import StructureView

_NODE = Column("node")
_SIDE_BY_SIDE = 9  # columns of reactions


def reactions(readout: Readout) -> Table:
    structure, forces = readout.structure, readout.source.reactions
    table = Table("Reactions", [_NODE, *map(readout.column, Force._fields)])
    for node in structure.supports:
        values = list(map(readout.shown, Force._fields, forces[node]))
        table.add([structure.node_names[node], *values], rank=math.hypot(*values[:2]))
    if len(table.groups) > 1:
        table.add(["(sum)", *map(readout.shown, ("fx", "fy"), forces.sum(axis=0)), None], rank=math.inf)
    loads, supports, _ = structure.equilibrium.of(readout.source)
    if _has_ground(structure):
        table.add(["(with ground)", *supports[:2], None], rank=math.inf)
    table.add(["(load)", *loads[:2], None], rank=math.inf)
    return table


def envelope_reactions(readout: Readout) -> Table:
    columns = [_NODE, Column("extreme"), *map(readout.column, Force._fields), Column("governed by")]
    table = Table("Reactions, each extreme with the forces that go with it", columns)
    for node in readout.structure.supports:
        name, rows = readout.structure.node_names[node], list[list[Cell]]()
        extremes = {component: readout.source.reaction(name, component) for component in Force._fields}
        for component, (low, high) in extremes.items():
            if readout.shown(component, low.value) or readout.shown(component, high.value):
                for side, peak in (("max", high), ("min", low)):
                    rows.append([name, f"{side} {component}", *readout.companions(peak), governed_by(peak)])
        table.add(*rows, rank=abs(extremes["fy"].largest.value))
    return table


def total_loads(structure: StructureView, results: Results) -> Table:
    columns = [Column(f"{side} {key}", structure.units.force) for key in ("fx", "fy") for side in ("load", "reactions")]
    note = "The reactions include the ground's pressure." * _has_ground(structure)
    table = Table("Total load of each case, and the sum of its reactions", [Column("case"), *columns], note)
    for name in (name for name in structure.cases if name in results):
        loads, supports, _ = structure.equilibrium.of(results[name])
        table.add([name, loads[0], supports[0], loads[1], supports[1]])
    return table


def reactions_by_case(structure: StructureView, results: Results) -> list[Table]:
    """A row for each case, unfactored, with its total load. Many supports take several tables."""
    readouts = [Readout(results[name], structure) for name in structure.cases if name in results]
    totals = [structure.equilibrium.of(readout.source).loads[:2] for readout in readouts]
    parts: list[list[tuple[int, int]]] = [[]]
    for node in structure.supports:
        acting = [
            (node, i)
            for i, key in enumerate(Force._fields)
            if any(r.shown(key, r.source.reactions[node, i]) for r in readouts)
        ]
        parts += [[]] * (len(parts[-1]) + len(acting) > _SIDE_BY_SIDE)
        parts[-1] = parts[-1] + acting
    tables = []
    for part in parts:
        headings = [("load", "fx"), ("load", "fy"), *((structure.node_names[n], Force._fields[i]) for n, i in part)]
        columns = [Column(f"{where} {key}", own_unit(structure.units, key).symbol, 4) for where, key in headings]
        table = Table("Each case, unfactored: its total load and its reactions", [Column("case"), *columns])
        for readout, total in zip(readouts, totals, strict=True):
            forces = (readout.shown(Force._fields[i], readout.source.reactions[node, i]) for node, i in part)
            table.add([readout.name, *total, *forces])
        table.note = "The ground's pressure carries the rest." * _has_ground(structure)
        tables.append(table)
    return tables


def _has_ground(structure: StructureView) -> bool:
    return any(member.on_ground for member in structure.members)
