"""Pictures of models and results. Each function returns a matplotlib `Figure`, and leaves pyplot alone.

Save one with `figure.savefig("name.png")`. Its one pair of axes is in the model's coordinates.
"""

from typing import TYPE_CHECKING

from matplotlib.figure import Figure

from femcore.builder import Model
from femcore.errors import ModelError
from femcore.present.drawing import diagrams, lateral_mode, loading, motions, special
from femcore.present.drawing.figures import to_figure
from femcore.present.drawing.load_path import load_path_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.utilisation import utilisation_scene
from femcore.present.readout import Readout
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.design.verdict import Design
    from femcore.analysis.large.limit import LimitLoad
    from femcore.analysis.lateral.buckling import OutOfPlaneBuckling
    from femcore.analysis.modal.buckling import Buckling
    from femcore.analysis.modal.vibration import Modes
    from femcore.analysis.moving.influence_line import InfluenceLine
    from femcore.analysis.plastic.limit_load import Collapse

__all__ = [
    "buckling",
    "collapse",
    "deflected",
    "diagram",
    "influence",
    "load_path",
    "loads",
    "mechanism",
    "out_of_plane",
    "reactions",
    "structure",
    "utilisation",
    "vibration",
]


def structure(model: Model) -> Figure:
    """The members to scale, with their names, joints and supports."""
    return to_figure(loading.structure_scene(Sketch(view_of(model))))


def loads(model: Model, name: str) -> Figure:
    """The loads of a case, a combination or a wheel train."""
    return to_figure(loading.loads_scene(Sketch(view_of(model)), name))


def diagram(result: Result | Envelope, quantity: str = "M") -> Figure:
    """One of "M", "V", "N", "stress", "pressure", "deflection" and "bending", with its extremes.

    "deflection" is the movement from the unloaded position; "bending" is measured from each member's chord.
    """
    return to_figure(diagrams.diagram_scene(*_prepared(result, envelopes=True), quantity))


def deflected(result: Result) -> Figure:
    """The true deflected curves, magnified by a round factor."""
    return to_figure(motions.deflected_scene(*_prepared(result)))


def reactions(result: Result) -> Figure:
    """What the supports do to the structure."""
    return to_figure(loading.reactions_scene(*_prepared(result)))


def buckling(found: "Buckling", mode: int = 1) -> Figure:
    """A buckling mode, counted from 1."""
    return to_figure(motions.buckling_scene(found, mode))


def out_of_plane(found: "OutOfPlaneBuckling", mode: int = 1) -> Figure:
    """A mode of buckling out of the plane, counted from 1, in three dimensions."""
    return to_figure(lateral_mode.out_of_plane_scene(found, mode))


def utilisation(found: "Design") -> Figure:
    """The members in the colours of their utilisation."""
    return to_figure(utilisation_scene(found))


def vibration(found: "Modes", mode: int = 1) -> Figure:
    """A mode of vibration, counted from 1."""
    return to_figure(motions.vibration_scene(found, mode))


def collapse(found: "Collapse") -> Figure:
    """The plastic hinges, and the bars that yield."""
    return to_figure(special.collapse_scene(found))


def load_path(found: "LimitLoad", node: str | None = None, direction: str | None = None) -> Figure:
    """The load factor against a displacement, by default the largest, and the shapes along the way."""
    return to_figure(load_path_scene(found, node, direction))


def influence(line: "InfluenceLine") -> Figure:
    """An influence line over its path, laid out straight."""
    return to_figure(special.influence_scene(line))


def mechanism(model: Model) -> Figure:
    """How a model that `solve` refuses as a mechanism can move."""
    compiled = view_of(model)
    found = compiled.free_motion()
    if found is None:
        raise ModelError("plot: the structure is no mechanism, so it has no free motion to draw.")
    return to_figure(motions.mechanism_scene(Sketch(compiled), found))


def _prepared(result: Result | Envelope, envelopes: bool = False) -> tuple[Sketch, Readout]:
    if isinstance(result, Envelope) and not envelopes:
        raise ModelError(
            f"plot: '{result.name}' is an envelope, which has no single state. Pick a case or combination."
        )
    if not isinstance(result, Result | Envelope):
        raise ModelError('plot: give one result, such as results["dead"] or results.envelopes["ULS"].')
    return Sketch(view_of(result)), Readout(result)
