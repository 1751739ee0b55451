"""How models and results show themselves in Jupyter."""

from functools import singledispatch

from femcore.analysis.design.sizing import Sizing
from femcore.analysis.design.verdict import Design
from femcore.analysis.large.limit import LimitLoad
from femcore.analysis.lateral.buckling import OutOfPlaneBuckling
from femcore.analysis.modal.buckling import Buckling
from femcore.analysis.modal.vibration import Modes
from femcore.analysis.moving.influence_line import InfluenceLine
from femcore.analysis.plastic.limit_load import Collapse
from femcore.builder import Model
from femcore.errors import ModelError
from femcore.present import analysis_tables, design_tables, findings, result_tables, summary, support_tables
from femcore.present.drawing import diagrams, lateral_mode, loading, motions, special
from femcore.present.drawing.load_path import load_path_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.utilisation import utilisation_scene
from femcore.present.html import Block, as_html, render
from femcore.present.readout import Readout
from femcore.present.table import Notice
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.view import leading, view_of

_MOST_ROWS = 40
_MOST_SHAPES = 3


def to_html(subject: object) -> str:
    return str(render("cell.html", content=as_html(blocks_of(subject), _MOST_ROWS)))


@singledispatch
def blocks_of(subject: object) -> list[Block]:
    return [repr(subject)]


@blocks_of.register
def _model(model: Model) -> list[Block]:
    """A model that is still being built shows what it lacks."""
    try:
        return [repr(model), loading.structure_scene(Sketch(view_of(model)))]
    except ModelError as error:
        return [repr(model), f"It cannot be drawn yet: {error}"]


@blocks_of.register
def _results(results: Results) -> list[Block]:
    structure, sources = view_of(results), leading(results)
    readouts = [Readout(source, structure) for source in sources]
    blocks: list[Block] = [*findings.about_stability(results), repr(results), results.stability.summary]
    blocks += [
        *findings.about_strength(each for each in readouts if not summary.is_for_service(each)),
        *(Notice(f"Warning: {note}", "warning") for note in results.warnings),
    ]
    for readout in (readout for readout in readouts if not summary.is_minor(readout)):
        blocks += [*summary.heading(readout), result_tables.governing(readout, not summary.is_for_service(readout))]
    blocks.append(summary.combinations_table(structure, summary.cited(structure, blocks)))
    sketch = Sketch(structure)
    return [*blocks, *(diagrams.diagram_scene(sketch, each, diagrams.telling(sketch, each)) for each in readouts[:1])]


@blocks_of.register
def _result(source: Result | Envelope) -> list[Block]:
    readout = Readout(source)
    sketch = Sketch(readout.structure)
    reactions = (support_tables.envelope_reactions if readout.is_envelope else support_tables.reactions)(readout)
    blocks: list[Block] = [*summary.heading(readout), result_tables.governing(readout), reactions]
    cited = summary.cited(readout.structure, blocks[1:]) if readout.is_envelope else []
    blocks.append(summary.combinations_table(readout.structure, cited))
    blocks.append(diagrams.diagram_scene(sketch, readout, diagrams.telling(sketch, readout)))
    return blocks if readout.is_envelope else [*blocks, motions.deflected_scene(sketch, readout)]


@blocks_of.register
def _buckling(found: Buckling) -> list[Block]:
    numbers = range(1, min(len(found.shapes), _MOST_SHAPES) + 1)
    return [*analysis_tables.buckling_tables(found), *(motions.buckling_scene(found, n) for n in numbers)]


@blocks_of.register
def _out_of_plane(found: OutOfPlaneBuckling) -> list[Block]:
    numbers = range(1, min(len(found.shapes), _MOST_SHAPES) + 1)
    return [*design_tables.out_of_plane_tables(found), *(lateral_mode.out_of_plane_scene(found, n) for n in numbers)]


@blocks_of.register
def _design(found: Design) -> list[Block]:
    return [utilisation_scene(found), *design_tables.design_tables(found)]


@blocks_of.register
def _sizing(found: Sizing) -> list[Block]:
    return [*design_tables.sizing_tables(found), *_design(found.design)]


@blocks_of.register
def _modes(found: Modes) -> list[Block]:
    numbers = range(1, min(len(found.shapes), _MOST_SHAPES) + 1)
    return [*analysis_tables.modes_tables(found), *(motions.vibration_scene(found, n) for n in numbers)]


@blocks_of.register
def _collapse(found: Collapse) -> list[Block]:
    return [*analysis_tables.collapse_tables(found), special.collapse_scene(found)]


@blocks_of.register
def _limit_load(found: LimitLoad) -> list[Block]:
    return [*analysis_tables.limit_load_tables(found), load_path_scene(found)]


@blocks_of.register
def _influence(line: InfluenceLine) -> list[Block]:
    return [special.influence_scene(line)]
