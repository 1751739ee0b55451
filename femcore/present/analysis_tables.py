"""The tables of buckling, vibration, collapse, limit loads and influence lines."""

from itertools import zip_longest
from typing import TYPE_CHECKING

from femcore.errors import listing
from femcore.present.table import Column, Heading, Table
from femcore.present.text import figure
from femcore.present.units import KINDS, Unit, handy_unit, own_unit
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.large.limit import LimitLoad
    from femcore.analysis.modal.buckling import Buckling
    from femcore.analysis.modal.vibration import Modes
    from femcore.analysis.moving.influence_line import InfluenceLine
    from femcore.analysis.plastic.limit_load import Collapse


def _governing(name: str, envelope: str | None) -> str:
    return f"{name}, which governs {envelope}" if envelope else name


def buckling_tables(buckling: "Buckling") -> list[Table | str]:
    structure = view_of(buckling)
    unit = structure.units.length
    held = f", with {listing(buckling.constant)} held" * bool(buckling.constant)
    heading = Heading(f"Buckling under {_governing(buckling.name, buckling.envelope)}{held}")
    if not buckling.factors:
        return [heading, "There is no buckling factor.", *buckling.notes]
    factors = Table("Critical factors on this load", [Column("mode", ""), Column("factor", "", 0)])
    for number, factor in enumerate(buckling.factors, 1):
        factors.add([str(number), float(factor)])
    if buckling.factors[0] <= 1:
        factors.note = "The first factor is not above 1: the structure cannot carry this load."
    lengths = Table(
        "Buckling lengths at the first factor",
        [Column("member"), Column("length", unit), Column("buckling length", unit), Column("ratio", "", 4)],
        "π √(EI / |N|), with the member's largest compression and its smallest EI. "
        "A lightly loaded member gets a long one that says little.",
    )
    for name, value in buckling.buckling_lengths.items():
        length = structure.members[structure.member_numbers[name]].length
        lengths.add([name, length, float(value), float(value / length)], rank=length / value)
    return [heading, *buckling.notes, factors, lengths]


def modes_tables(modes: "Modes") -> list[Table | str]:
    units = view_of(modes).units
    shares = [Column(heading, "%") for heading in ("mass in x", "mass in y", "sum in x", "sum in y")]
    table = Table(
        "Natural frequencies", [Column("mode", ""), Column("frequency", "Hz", 0), Column("period", "s", 0), *shares]
    )
    table.note = f"Participating masses are shares of the whole, {figure(modes.mass)} {units.force}·s²/{units.length}."
    total_x = total_y = 0.0
    for number, (frequency, share) in enumerate(zip(modes.frequencies, modes.participation, strict=True), 1):
        total_x, total_y = total_x + share["x"], total_y + share["y"]
        percentages = (f"{100 * each:.1f}" for each in (share["x"], share["y"], total_x, total_y))
        table.add([str(number), float(frequency), 1 / frequency, *percentages])
    return [table]


def collapse_tables(collapse: "Collapse") -> list[Table | str]:
    units = view_of(collapse).units
    forces = [Column(quantity, own_unit(units, quantity).symbol) for quantity in ("M", "N")]
    columns = [Column("member"), Column("x", units.length, 4), *forces, Column("share of work", "%")]
    table = Table("Plastic hinges (M) and bars that yield (N)", columns)
    for hinge, axial in zip_longest(collapse.hinges, collapse.axial_forces):
        value = float(hinge.value)
        cells = [float(hinge.x), value, axial] if hinge.quantity == "M" else [None, None, value]
        table.add([hinge.member, *cells, f"{100 * hinge.work:.1f}"], rank=hinge.work)
    verdict = " It is below 1: the structure cannot carry this load." * (collapse.factor < 1)
    verdict += " The axial forces lower the plastic moments." if collapse.interaction else " It counts bending alone."
    return [
        Heading(f"Collapse under {_governing(collapse.name, collapse.envelope)}"),
        f"The load factor is {figure(collapse.factor, 5)}.{verdict}",
        *collapse.notes,
        table,
    ]


def limit_load_title(found: "LimitLoad") -> str:
    outcome = "no limit" if found.factor is None else f"{found.kind} at factor {figure(found.factor)}"
    return f"Load path of {_governing(found.name, found.envelope)}: {outcome}"


def limit_load_tables(found: "LimitLoad", node: str | None = None, direction: str | None = None) -> list[Table | str]:
    node, direction, values = found.curve(node, direction)
    moved = Column(f"{direction} at {node}", own_unit(view_of(found).units, direction).symbol)
    table = Table("The path", [Column("factor", "", 5), moved, Column("state")], found.ending)
    every, first = max(len(values) // 15, 1), next((at for at, point in enumerate(found.path) if point.kind), 0)
    for index, (point, value) in enumerate(zip(found.path, values, strict=True)):
        if point.kind or index < first or index % every == 0 or index == len(values) - 1:
            state = point.kind or ("stable" if point.stable else "unstable")
            table.add([point.factor, value, state], rank=float(bool(point.kind)))
    verdict = "The path has neither a limit point nor a bifurcation."
    if found.factor is not None:
        verdict = f"The first {found.kind} is at the load factor {figure(found.factor, 6)}."
        verdict += " It is below 1: the structure cannot carry this load." * (found.factor < 1)
    return [
        Heading(limit_load_title(found)),
        f"{verdict} The material is taken as elastic: it may yield sooner.",
        table,
    ]


def influence_tables(line: "InfluenceLine", stations: int = 11) -> list[Table | str]:
    unit, floor, listed = influence_unit(line), influence_floor(line), line.to_dict(stations)
    columns = [Column("load at", view_of(line).units.length, 4), Column(line.subject["quantity"], unit.symbol)]

    def shown(value: float) -> float:
        return value * unit.factor if abs(value) > floor else 0.0

    extremes = Table("Extremes", [Column(""), *columns])
    for side, peak in (("max", line.extremes.max), ("min", line.extremes.min)):
        extremes.add([side, peak.x, shown(peak.value)])
    table = Table("Ordinates", columns, "A position at which the line jumps is listed twice.")
    for position, value in zip(listed["positions"], listed["values"], strict=True):
        table.add([position, shown(value)])
    path = f"The load travels along {', '.join(line.path)}."
    return [Heading(influence_title(line)), path, extremes, table]


def influence_title(line: "InfluenceLine") -> str:
    subject, units = line.subject, view_of(line).units
    if "node" in subject:
        place = f"at node {subject['node']}"
    else:
        place = f"in {subject['member']} at {figure(subject['at'])} {units.length}"
    load = ", ".join(f"{key} = {value:g}" for key, value in zip(("fx", "fy"), line.load, strict=True) if value)
    return f"Influence line of {subject['quantity']} {place}, for {load or 0} {units.force}"


def influence_unit(line: "InfluenceLine") -> Unit:
    return handy_unit(view_of(line).units, line.subject["quantity"])


def influence_floor(line: "InfluenceLine") -> float:
    """What is smaller than this is round-off: of the line itself, or, for a force, of the travelling load."""
    size = {"force": 1.0, "moment": view_of(line).size}.get(KINDS[line.subject["quantity"]], 0.0)
    return 1e-10 * max(abs(line.extremes.largest.value), size * max(map(abs, line.load)))
