"""How models and results show themselves in Jupyter."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from femcore.builder import Model, structure_of
from femcore.errors import ModelError
from femcore.present import analysis_tables, digest, result_tables
from femcore.present.drawing import diagrams, loading, motions, special
from femcore.present.drawing.scene import Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.svg import to_figure_element
from femcore.present.selection import leading
from femcore.present.survey import Survey
from femcore.present.table import Heading, Table, as_html
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results

if TYPE_CHECKING:
    from femcore.analysis.modal.buckling import Buckling
    from femcore.analysis.modal.vibration import Modes
    from femcore.analysis.moving.influence_line import InfluenceLine
    from femcore.analysis.plastic.limit_load import Collapse

_MOST_ROWS = 40
_MOST_SHAPES = 3
_STYLE = """<style>
.femcore table td, .femcore table th { text-align: left }
.femcore table .n { text-align: right }
.femcore small { display: block }
</style>"""


def model_html(model: Model) -> str:
    """A model that is still being built shows what it lacks."""
    try:
        sketch = Sketch(structure_of(model))
    except ModelError as error:
        return _cell([repr(model), f"It cannot be drawn yet: {error}"])
    return _cell([repr(model)], [loading.structure_scene(sketch)])


def results_html(results: Results) -> str:
    blocks: list[Table | str] = [repr(results), *(f"Warning: {note}" for note in results.warnings)]
    surveys = [Survey(results._structure, source) for source in leading(results)[:1]]
    for survey in surveys:
        blocks += [Heading(digest.title_of(survey.structure, survey.source)), result_tables.governing(survey)]
    sketch = Sketch(results._structure)
    return _cell(blocks, [diagrams.diagram_scene(sketch, each, diagrams.telling(sketch, each)) for each in surveys])


def result_html(source: Result | Envelope) -> str:
    structure = source._structure
    survey, sketch = Survey(structure, source), Sketch(structure)
    scenes = [diagrams.diagram_scene(sketch, survey, diagrams.telling(sketch, survey))]
    if survey.is_envelope:
        reactions = result_tables.envelope_reactions(survey)
    else:
        reactions = result_tables.reactions(survey)
        scenes.append(motions.deflected_scene(sketch, survey))
    heading = [Heading(digest.title_of(structure, source)), *digest.describe(structure, source)]
    return _cell([*heading, result_tables.governing(survey), reactions], scenes)


def buckling_html(buckling: "Buckling") -> str:
    numbers = range(1, min(len(buckling.shapes), _MOST_SHAPES) + 1)
    return _cell(analysis_tables.buckling_tables(buckling), [motions.buckling_scene(buckling, n) for n in numbers])


def modes_html(modes: "Modes") -> str:
    numbers = range(1, min(len(modes.shapes), _MOST_SHAPES) + 1)
    return _cell(analysis_tables.modes_tables(modes), [motions.vibration_scene(modes, n) for n in numbers])


def collapse_html(collapse: "Collapse") -> str:
    return _cell(analysis_tables.collapse_tables(collapse), [special.collapse_scene(collapse)])


def influence_html(line: "InfluenceLine") -> str:
    return _cell([], [special.influence_scene(line)])


def _cell(blocks: Sequence[Table | str], scenes: Iterable[Scene] = ()) -> str:
    content = as_html(blocks, _MOST_ROWS, "") + "".join(map(to_figure_element, scenes))
    # Without these classes, Jupyter would typeset a name between dollar signs as a formula.
    return f'{_STYLE}<div class="femcore tex2jax_ignore mathjax_ignore">{content}</div>'
