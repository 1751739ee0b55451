"""The tables of member checks, of sizing, and of buckling out of the plane."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from femcore.analysis.design.working import Check, shown_utilisation
from femcore.present.table import Cell, Column, Heading, Item, Notice, Table
from femcore.present.text import figure
from femcore.present.units import handy_unit
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.design.sizing import Sizing
    from femcore.analysis.design.verdict import Design, MemberDesign
    from femcore.analysis.lateral.buckling import OutOfPlaneBuckling

Blocks = list[Table | str]

_KINDS = {
    "section": ("Section", "Stated capacity"),
    "shear": ("Shear", "Shear buckling"),
    "in plane": ("Buckling in the plane",),
    "lateral": ("Buckling out of the plane", "Buckling, by the general method"),
}
_CLAUSES = {
    "6.2.3": "tension",
    "6.2.4": "compression",
    "6.2.5": "bending",
    "6.2.6": "shear",
    "6.2.8": "bending with shear",
    "6.2.9": "bending with axial force",
    "6.2.10": "bending with shear and axial force",
    "EN 1993-1-5, 5.2": "shear buckling",
    "6.3.1": "flexural or torsional buckling",
    "6.3.2": "lateral-torsional buckling",
    "6.3.3": "buckling under compression and bending, in the plane (6.61) or out of it (6.62)",
    "6.3.4": "buckling of a taper, a haunch or an arc, in the plane and out of it",
}


def design_tables(design: "Design", working: Iterable[str] = ()) -> Blocks:
    """The verdict, the members, the limits and the assumptions; and the whole working of the members named."""
    blocks: Blocks = [Heading("Member checks by EN 1993-1-1"), *verdict_blocks(design), member_table(design)]
    blocks += [limit_table(design), Heading("Assumptions"), *map(Item, design.assumptions)]
    for name in working:
        member = design.members[name]
        blocks += [Heading(f"{name}: {profile_of(design, member)}"), *(working_table(check) for check in member.checks)]
    return blocks


def verdict_blocks(design: "Design") -> Blocks:
    blocks: Blocks = [Notice(design.verdict, "pass" if design.passed else "fail")]
    blocks += [Item(f"Not checked. {text}") for text in design.unchecked]
    if design.out_of_scope:
        blocks.append(Item(f"Of concrete or timber, and outside the scope: {', '.join(design.out_of_scope)}."))
    return blocks


def profile_of(design: "Design", member: "MemberDesign") -> str:
    return view_of(design).data.sections[member.section].profile or member.section


def member_table(design: "Design", each_check: bool = False) -> Table:
    """With `each_check` it is wider, and also has the utilisation in each kind of check."""
    kinds = _KINDS if each_check else {}
    columns = [Column("member"), Column("profile"), Column("class", ""), *(Column(kind, "") for kind in kinds)]
    columns += [Column("utilisation", ""), Column("by"), Column("under"), Column("x", view_of(design).units.length, 3)]
    table = Table("Members", [*columns, Column("")])
    for name, member in design.members.items():
        found = {check.title: shown_utilisation(check.utilisation) for check in member.checks}
        row: list[Cell] = [name, profile_of(design, member), str(member.section_class or "")]
        row += [
            max((found[title] for title in titles if title in found), key=float, default=None)
            for titles in kinds.values()
        ]
        row += [shown_utilisation(member.utilisation), member.clause, member.by, round(member.x, 2)]
        remark = "FAILS" if member.utilisation > 1 else "" if member.complete else "incomplete"
        table.add([*row, remark], rank=member.utilisation)
    used = {member.clause.split(" (")[0] for member in design.members.values()}
    table.note = " ".join(f"{clause}: {meaning}." for clause, meaning in _CLAUSES.items() if clause in used)
    return table


def limit_table(design: "Design") -> Table:
    unit = handy_unit(view_of(design).units, "ux")
    columns = [Column("limit"), Column("of"), Column("at"), Column("loads"), Column("under")]
    columns += [Column("movement", unit.symbol, 4), Column("allowed", unit.symbol, 4), Column("rule")]
    table = Table("Sag, sway and spread", [*columns, Column("utilisation", ""), Column("")])
    for name, limit in design.limits.items():
        rule = f"{figure(limit.length)}/{limit.ratio:g}" if limit.length else None
        sizes = [limit.value * unit.factor, limit.limit * unit.factor]
        verdict = [shown_utilisation(limit.utilisation), "FAILS" if limit.utilisation > 1 else ""]
        table.add(
            [name, limit.kind, limit.place, limit.loads, limit.by, *sizes, rule, *verdict], rank=limit.utilisation
        )
    return table


def working_table(check: Check, member: str = "") -> Table:
    title = f"{check.title} ({check.clause}), {check.place}"
    columns = [Column(""), Column("formula or source"), Column("value", ""), Column("unit")]
    table = Table(f"{member}: {title}" if member else title, columns)
    for step in check.working:
        formula = " = ".join(filter(None, (step.formula, step.numbers)))
        table.add([step.symbol, ", ".join(filter(None, (formula, step.note))), figure(step.value), step.unit])
    return table


def worst_of_each_section(design: "Design") -> list["MemberDesign"]:
    worst: dict[str, MemberDesign] = {}
    for member in design.members.values():
        if member.section not in worst or member.utilisation > worst[member.section].utilisation * (1 + 1e-9):
            worst[member.section] = member
    return list(worst.values())


def sizing_tables(sizing: "Sizing") -> Blocks:
    design, force = sizing.design, view_of(sizing.design).units.force
    worst = {member.section: member.utilisation for member in worst_of_each_section(design)}
    table = Table(
        "",
        [Column("section"), Column("was"), Column("is" if design.passed else "last tried"), Column("utilisation", "")],
    )
    for name, profile in sizing.profiles.items():
        table.add([name, sizing.before[name], profile, shown_utilisation(worst[name]) if name in worst else None])
    table.note = (
        f"The members weigh {figure(sizing.weight)} {force}, and weighed {figure(sizing.weight_before)} {force}."
    )
    return [Heading("The lightest profiles that pass" if design.passed else "No profiles were found that pass"), table]


def out_of_plane_tables(found: "OutOfPlaneBuckling") -> Blocks:
    heading = Heading(f"Buckling out of the plane under {found.name}")
    if not found.factors:
        return [heading, "There is no buckling factor."]
    columns = [
        Column("mode", ""),
        Column("factor", "", 0),
        Column("moves most"),
        Column("x", view_of(found).units.length, 3),
    ]
    table = Table("Critical factors on this load", columns)
    for number, (factor, shape) in enumerate(zip(found.factors, found.shapes, strict=True), 1):
        table.add([str(number), factor, *shape.place])
    notes = [f"The wheels of {name} stand at {', '.join(map(figure, at))}." for name, at in found.wheels.items()]
    notes.append(f"Halving the elements changed the factors by less than {max(found.accuracy, 1e-6) * 100:.1g} %.")
    if found.factors[0] <= 1:
        notes.append("The first factor is not above 1: the structure cannot carry this load.")
    else:
        notes.append("These are elastic factors, not resistances: `femcore design` checks the members.")
    table.note = " ".join(notes)
    return [heading, table]
