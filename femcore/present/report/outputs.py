"""The report's account of the results."""

from collections.abc import Sequence
from contextlib import suppress

from femcore.analysis.design.verdict import NOT_COVERED
from femcore.analysis.modal.buckling import buckle
from femcore.errors import FemcoreError, listing
from femcore.present import design_tables, findings, result_tables, summary, support_tables
from femcore.present.drawing.diagrams import diagram_scene, telling
from femcore.present.drawing.motions import buckling_scene
from femcore.present.drawing.utilisation import utilisation_scene
from femcore.present.html import Block
from femcore.present.readout import Readout
from femcore.present.report.calculation import Calculation
from femcore.present.table import Heading, Notice, Table

_MOST_ROWS = 130
_CURE = "`femcore solve --all` gives every one."
_NO_CODE_CHECKS = "This is a structural analysis, not a design: it holds no code checks of the members."
_NO_SERVICE_LOAD = "No movement is given, since every combination is factored. Add one at service level."


def verdict(calculation: Calculation) -> list[Block]:
    results, sketch = calculation.results, calculation.sketch
    if not calculation.leading:
        return ["The structure is stable. It has no load case yet."]
    first = calculation.leading[0]
    design = calculation.design
    if isinstance(design, str):
        blocks: list[Block] = [Notice(f"{_NO_CODE_CHECKS} {design}", "plain")]
        picture, warnings = diagram_scene(sketch, first, telling(sketch, first)), results.warnings
    else:
        blocks = [*design_tables.verdict_blocks(design), NOT_COVERED]
        picture, warnings = utilisation_scene(design, sketch), (*results.warnings, *design.warnings)
    blocks += [notice for notice in findings.about_stability(results) if notice.level != "fail"]
    blocks += findings.about_strength(calculation.for_strength, checked=not isinstance(design, str))
    blocks += [Notice(f"Warning: {note}", "warning") for note in dict.fromkeys(warnings)]
    blocks.append(picture)
    for readout in (readout for readout in calculation.leading if not summary.is_minor(readout)):
        table = result_tables.governing(readout, readout in calculation.for_strength)
        table.title = f"Governing values: {_title(readout)}"
        blocks.append(table)
    return [*blocks, _NO_SERVICE_LOAD * (not calculation.for_service)]


def stability(calculation: Calculation) -> list[Block]:
    found = calculation.results.stability
    if found.factor is None or found.by is None:
        return []  # the head of the report says why
    blocks: list[Block] = [" ".join([found.summary, *found.notes])]
    blocks.append(
        "The critical factor is that by which all loads of the combination can grow until the perfect, elastic "
        "structure buckles in its plane. From 10 upwards, first-order theory is enough (EN 1993-1-1, 5.2.1)."
    )
    with suppress(FemcoreError):  # a combination with a wheel train has a bound, but no mode
        mode = buckle(calculation.model, found.by, count=1)
        fresh = (note for note in mode.warnings if note not in (*calculation.results.warnings, *found.warnings))
        blocks += [Notice(f"Warning: {note}", "warning") for note in fresh]
        blocks += [buckling_scene(mode, 1)] if mode.factors else []
    return blocks


def forces(calculation: Calculation) -> list[Block]:
    blocks: list[Block] = []
    for readout in calculation.for_strength:
        blocks += [*summary.heading(readout), *_diagrams(calculation, readout)]
        blocks += _cut(result_tables.member_tables(readout))
    return blocks


def members(calculation: Calculation) -> list[Block]:
    design = calculation.design
    if isinstance(design, str):
        return []
    blocks: list[Block] = ["By EN 1993-1-1. A utilisation above 1 fails."]
    if design.lean or design.order != calculation.structure.data.analysis.order:
        blocks.append(
            f"The checks use forces of their own, of {('first', 'second', 'third')[design.order - 1]} order"
            f"{' and with a lean of the frame' * bool(design.lean)}, so those differ from the envelopes above."
        )
    blocks += [
        design_tables.member_table(design, each_check=True),
        Heading("The working for the worst of each section"),
    ]
    for member in design_tables.worst_of_each_section(design):
        name = f"{member.name}, {design_tables.profile_of(design, member)}"
        blocks.append(design_tables.working_table(member.governing, name))
    return blocks


def serviceability(calculation: Calculation) -> list[Block]:
    blocks: list[Block] = [] if isinstance(calculation.design, str) else [design_tables.limit_table(calculation.design)]
    for readout in calculation.for_service:
        blocks += [*summary.heading(readout), diagram_scene(calculation.sketch, readout, "deflection")]
        blocks += _cut(result_tables.movement_tables(readout), 44)
    return blocks


def foundations(calculation: Calculation) -> list[Block]:
    structure, results = calculation.structure, calculation.results
    if not calculation.leading:
        return []
    tables = support_tables.reactions_by_case(structure, results)
    blocks: list[Block] = ["Each is what the support does to the frame. The foundation takes the opposite.", *tables]
    if not structure.is_linear:
        blocks.append("The analysis is not linear, so the cases' reactions do not add up to those of a combination.")
    if missing := [name for name in structure.cases if name not in results]:
        blocks.append(f"There is no result for {listing(missing)} without the other loads.")
    leading = [each for each in calculation.leading if not summary.is_minor(each) and each.name not in structure.cases]
    for readout in dict.fromkeys([*map(calculation.named, structure.paths), *leading]):
        table = (support_tables.envelope_reactions if readout.is_envelope else support_tables.reactions)(readout)
        table.title = f"{table.title}: {_title(readout)}"
        blocks.append(table.cut(_MOST_ROWS, _CURE))
        if readout in calculation.for_service and readout.extremes("pressure"):
            blocks.append(diagram_scene(calculation.sketch, readout, "pressure"))
    return blocks


def single_results(calculation: Calculation) -> list[Block]:
    """Those asked for; and the cases of a small model that does not combine them."""
    structure, readouts = calculation.structure, list(calculation.chosen)
    if not (structure.combination_count or summary.is_many(structure)):
        readouts += [calculation.named(name) for name in summary.singles(calculation.results)]
    blocks: list[Block] = []
    for readout in dict.fromkeys(each for each in readouts if each not in calculation.leading):
        blocks += [*summary.heading(readout), *_diagrams(calculation, readout)]
        blocks += [diagram_scene(calculation.sketch, readout, "deflection"), *result_tables.details(readout)]
    return blocks


def _diagrams(calculation: Calculation, readout: Readout) -> list[Block]:
    shown = (each for each in ("M", "V", "N", "pressure") if readout.shown(each, readout.largest(each)))
    return [diagram_scene(calculation.sketch, readout, quantity) for quantity in shown]


def _cut(tables: Sequence[Table], most_rows: int = _MOST_ROWS) -> list[Table]:
    return [table.cut(most_rows, _CURE) for table in tables]


def _title(readout: Readout) -> str:
    title = summary.heading(readout)[0]
    return title[0].lower() + title[1:]
