"""The report's account of what went in."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from femcore.errors import ModelError
from femcore.model.torsion import lateral_section
from femcore.model.units import metres
from femcore.model.writing import to_plain
from femcore.present.drawing.layout import layout_scene
from femcore.present.drawing.loading import structure_scene
from femcore.present.html import Block
from femcore.present.parameter_tables import parameter_tables
from femcore.present.report.calculation import Calculation
from femcore.present.table import Cell, Column, Heading, Item, Table
from femcore.present.text import figure, spelt
from femcore.present.units import handy_unit, own_unit
from femcore.results.view import MemberView, StructureView

_SIGNS = (
    "Global x points right and y up. Rotations and applied moments are positive anticlockwise.",
    "A member's local x runs from its start to its end, and local y is local x turned 90° anticlockwise. "
    "A position x is the length along the member's flexible part, from its start.",
    "N is positive in tension. M is positive when it stretches the local -y face, and is drawn on the side that it "
    "stretches. V = dM/dx.",
    "A reaction is what the support does to the structure, in global axes. Displacements are global too.",
    "Extremes are the true ones, wherever on a member they lie. Round-off is shown as 0.",
)


def assumptions(calculation: Calculation) -> list[Block]:
    units = calculation.structure.units
    kinds = {"force": "N", "length": "x", "moment": "M", "line load": "pressure", "displacement": "ux"}
    kinds |= {"rotation": "rz", "stress": "stress"}
    table = Table("", [Column(""), *map(Column, kinds)])
    table.add(["input", *(own_unit(units, quantity).symbol for quantity in kinds.values())])
    table.add(["results", *(handy_unit(units, quantity).symbol for quantity in kinds.values())])
    stated = map(Item, calculation.model.assumptions)
    checked = map(Item, () if isinstance(calculation.design, str) else calculation.design.assumptions)
    return [
        Heading("Of the model"),
        *stated,
        Heading("Of the member checks"),
        *checked,
        Heading("Units and signs"),
        *map(Item, _SIGNS),
        table,
    ]


def structure(calculation: Calculation) -> list[Block]:
    view, sketch = calculation.structure, calculation.sketch
    plain = to_plain(view.data, expressions=False)
    named = structure_scene(sketch)
    named.title = "Nodes and members"
    listed = (("links", "link"), ("restraints", "restraint"), ("masses", "node"))
    others = [_listing(table.capitalize(), what, plain.get(table, {})) for table, what in listed]
    tables = [_materials(view), _sections(view, plain), _nodes(view, plain), _members(view, plain), *others]
    parameters = [table.cut(30, "") for table in parameter_tables(view.data) if isinstance(table, Table)]
    return [layout_scene(sketch), named, *tables, *parameters]


def _nodes(structure: StructureView, plain: dict[str, Any]) -> Table:
    length = structure.units.length
    columns = [Column("node"), Column("x", length), Column("y", length), Column("on member"), Column("support")]
    table = Table("Nodes and supports", columns)
    carriers = {node: member.name for member in structure.members for _, node in member.inner_nodes}
    for node, (name, point) in enumerate(zip(structure.node_names, structure.coordinates.tolist(), strict=True)):
        table.add([name, *point, carriers.get(node), spelt(plain.get("supports", {}).get(name, ""))])
    return table


def _materials(structure: StructureView) -> Table:
    units = structure.units
    stress = handy_unit(units, "stress")
    columns = [Column(key, stress.symbol, 0) for key in ("E", "G", "fy")]
    columns += [Column("α", "1/K", 0), Column("unit weight", f"{units.force}/{units.length}³", 0)]
    table = Table("Materials", [Column("material"), *columns])
    used = ((structure.data.sections[name].material, each.material) for name, each in structure.sections.items())
    for name, material in dict.fromkeys(used):  # a built-in steel's fy depends on the thickness
        stresses = (value and value * stress.factor for value in (material.E, material.G, material.fy))
        table.add([name, *stresses, material.alpha, material.unit_weight])
    return table


def _sections(structure: StructureView, plain: dict[str, Any]) -> Table:
    units = structure.units
    symbol, size = ("in", 0.0254) if units.length in ("in", "ft") else ("cm", 0.01)
    scale = metres(units) / size
    powers = {"A": 2, "I": 4, "W": 3, "Iz": 4, "It": 4, "Iw": 6}
    columns = [Column(key, symbol + "⁰¹²³⁴⁵⁶"[power], 0) for key, power in powers.items()]
    table = Table("Sections", [Column("section"), Column("material"), Column("given as"), *columns])
    for name, section in structure.sections.items():
        given = _without(plain["sections"][name], "material", "A", "I", "W")
        words = [given.pop(key) for key in ("profile", "shape") if key in given] + [spelt(given)] * bool(given)
        modulus = section.W_top and section.W_bottom and min(section.W_top, section.W_bottom)
        constants = zip((section.A, section.I, modulus, *_sideways(structure, name)), powers.values(), strict=True)
        values = (value and value * scale**power for value, power in constants)
        table.add([name, structure.data.sections[name].material, ", ".join(words), *values])
    return table


def _sideways(structure: StructureView, name: str) -> list[float | None]:
    """Iz, It and Iw, which Mcr rests on."""
    try:
        section = lateral_section(structure.data, name)
    except ModelError:  # the verdict says what is missing
        section = None
    return [float(value) for value in (section.Iz, section.It, section.Iw)] if section else [None] * 3


def _members(structure: StructureView, plain: dict[str, Any]) -> Table:
    units, weights = structure.units, structure.weights.tolist()
    columns = [Column(key) for key in ("member", "start", "end", "section")] + [Column("length", units.length)]
    table = Table("Members", [*columns, *[Column("weight", units.force, 4)] * any(weights), Column("details")])
    for member, weight in zip(structure.members, weights, strict=True):
        given = plain["members"][member.name]
        row: list[Cell] = [member.name, *given["nodes"], " → ".join(member.section_names), member.length]
        details = [*_haunches(member, given), spelt(_without(given, "nodes", "section", "haunches"))]
        table.add([*row, *[weight or None] * any(weights), "; ".join(filter(None, details))])
    if any(weights):
        table.note = f"Together they weigh {figure(sum(weights))} {units.force}."
    return table


def _haunches(member: MemberView, given: dict[str, Any]) -> Iterator[str]:
    for end, haunch in given.get("haunches", {}).items():
        faces = member.faces(np.array([member.length * (end == "end")]))
        depth = f", {figure(float(faces[0][0] - faces[1][0]))} deep in all" if faces else ""
        kind = f"to section {haunch['section']}" if "section" in haunch else "on top" * (haunch.get("side") == "top")
        yield f"haunch at the {end}, {figure(haunch['length'])} long{depth} {kind}".strip()


def _listing(title: str, what: str, entries: Mapping[str, Any]) -> Table:
    table = Table(title, [Column(what), Column("values")])
    for name, entry in entries.items():
        table.add([name, spelt(entry)])
    return table


def _without(entry: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    return {key: value for key, value in entry.items() if key not in keys}
