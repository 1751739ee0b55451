"""The report's account of the results."""

from femcore.present import findings, result_tables, summary
from femcore.present.drawing.diagrams import diagram_scene, telling
from femcore.present.drawing.motions import deflected_scene
from femcore.present.html import Block
from femcore.present.readout import Readout
from femcore.present.report.calculation import Calculation
from femcore.present.report.viewer import viewer
from femcore.present.table import Notice

_NO_CODE_CHECKS = (
    "This is a structural analysis, not a design: it makes no code checks of strength, stability or serviceability."
)


def governing(calculation: Calculation) -> list[Block]:
    blocks: list[Block] = [
        *findings.about_stability(calculation.results),
        *findings.about_stresses(calculation.leading),
    ]
    blocks += [Notice(f"Warning: {note}", "warning") for note in calculation.results.warnings]
    if not calculation.leading:
        return [*blocks, "The structure is stable. It has no load case yet."]
    sketch, first = calculation.sketch, calculation.leading[0]
    blocks += [_NO_CODE_CHECKS, diagram_scene(sketch, first, telling(sketch, first))]
    for readout in calculation.leading:
        blocks += [*summary.heading(readout), result_tables.governing(readout)]
    return [*blocks, summary.combinations_table(calculation.structure, summary.cited(calculation.structure, blocks))]


def diagrams(calculation: Calculation) -> list[Block]:
    if not calculation.leading:
        return []
    cited = summary.cited(calculation.structure, map(result_tables.governing, calculation.leading))
    blocks: list[Block] = [viewer(calculation, cited)]
    for readout in _detailed(calculation):
        quantities = ("pressure",) if summary.is_for_service(readout) else ("M", "V", "N", "pressure")
        scenes = [
            diagram_scene(calculation.sketch, readout, q) for q in quantities if readout.shown(q, readout.largest(q))
        ]
        if not readout.is_envelope:
            scenes.append(deflected_scene(calculation.sketch, readout))
        blocks += [summary.heading(readout)[0], *scenes] if scenes else []
    return blocks


def tables(calculation: Calculation) -> list[Block]:
    return [
        block
        for readout in _detailed(calculation)
        for block in (*summary.heading(readout), *result_tables.details(readout, not summary.is_for_service(readout)))
    ]


def _detailed(calculation: Calculation) -> list[Readout]:
    readouts = map(calculation.readout, summary.in_full(calculation.results, everything=False))
    return [readout for readout in readouts if not summary.is_minor(readout)]
