"""What the page shows at once after every edit: the structure, one picture, and what is wrong."""

from contextlib import suppress
from functools import lru_cache
from itertools import islice

import numpy as np

from femcore.analysis.static import solve
from femcore.builder import Model, node_points
from femcore.caching import cached_property
from femcore.editor import previews
from femcore.editor.operations import apply
from femcore.editor.source import Plain, data_of, entries, line_in_message, line_of
from femcore.errors import FemcoreError, MechanismError, ModelError, find_path
from femcore.model.parsing import parse_model
from femcore.present.drawing import diagrams, layout, motions
from femcore.present.drawing.lettering import NO_ROOM, place_labels
from femcore.present.drawing.loading import loads_scene, reactions_scene, structure_scene
from femcore.present.drawing.scene import GREEN, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout, governed_by
from femcore.present.text import figure, recipe
from femcore.results.results import Results
from femcore.results.view import view_of

_OF_RESULTS = (*diagrams.KINDS, "reactions")
_MOST_LISTED = 500
_MOST_POINTS = 8000  # across the structure; closer in, the same scene is only magnified


class Solved:
    """A model, with its results worked out when first asked for."""

    def __init__(self, data: Plain) -> None:
        self.model = Model.from_dict(data)
        self.view = view_of(self.model)
        self._readouts: dict[str, Readout] = {}
        self._sketch: tuple[float | None, Sketch] | None = None

    @cached_property
    def results(self) -> Results:
        return solve(self.model)

    @cached_property
    def loadings(self) -> dict[str, list[str]]:
        view = self.view
        return {
            "Envelopes": [name for name in view.envelopes if name not in view.cases],
            "Cases": [*view.cases, *view.data.moving],
            "Combinations": list(islice(view.combinations, _MOST_LISTED)),
        }

    def chosen(self, name: str, single: bool = False) -> str:
        """The name if the model has it, or else the first that it has. A `single` one is no envelope."""
        names = [
            each for kind, group in self.loadings.items() if not (single and kind == "Envelopes") for each in group
        ]
        return name if name in names or name in self.view.combinations else next(iter(names), "")

    def spelt_out(self, name: str) -> str:
        return f"= {recipe(self.view.combinations[name])}" if name in self.view.combinations else ""

    def readout(self, name: str) -> Readout:
        if name not in self._readouts:
            results = self.results
            source = results.envelopes[name] if name in results.envelopes and name not in results else results[name]
            self._readouts[name] = Readout(source, self.view)
        return self._readouts[name]

    def sketch(self, pt: float | None) -> Sketch:
        if self._sketch is None or self._sketch[0] != pt:
            self._sketch = pt, Sketch(self.view, max(pt, self.view.size / _MOST_POINTS) if pt else None)
        return self._sketch[1]


@lru_cache(2)
def solved(text: str) -> Solved:
    return Solved(data_of(text))


def show(text: str, picture: str = "structure", loading: str = "", pt: float | None = None) -> Plain:
    """All that can be shown, however far the model gets."""
    shown: Plain = {}
    try:
        shown["data"] = data = data_of(text)
        if data.get("members") == {} and not data.get("nodes"):
            return shown | {"outline": _rough_outline(data), "remark": "Draw a member with two clicks."}
        found = solved(text)
        more = found.view.combination_count > len(found.loadings["Combinations"])
        shown |= _facts(found, pt) | {"loadings": found.loadings, "has_more": more}
        name = found.chosen(loading, single=picture == "loads")
        readout = _draw(shown, found, picture, name, pt)
        shown["basis"] = previews.basis_of(found.view, name, readout, picture)
    except FemcoreError as error:
        _add_error(shown, error, text)
    return shown


def preview(
    text: str, picture: str, basis: previews.Basis | None, pt: float | None = None, steps: list[Plain] | None = None
) -> Plain:
    """As `show`, but quick, and with a `caveat` where it is not exact. `steps` are tried without being written."""
    shown: Plain = {}
    try:
        shown["data"] = data = data_of(text)
        shown["note"] = apply(data, steps or [])
        if basis is None:  # the model had a fault, which the steps may mend
            shown |= _facts(found := Solved(data), pt)
            shown["scene"] = structure_scene(found.sketch(pt)).to_dict()
            return shown
        data, shown["caveat"] = previews.reduced(data, basis, picture)
        shown |= _facts(found := Solved(data), pt)
        _draw(shown, found, picture, basis.name, pt)
    except FemcoreError as error:
        _add_error(shown, error)
    return shown


def probe(text: str, loading: str, member: str, x: float) -> list[str]:
    """The values at one section, as lines of text."""
    found = solved(text)
    readout, index = found.readout(found.chosen(loading)), found.view.member_numbers[member]
    x = min(max(x, 0.0), found.view.members[index].length)

    def written(quantity: str, *values: float) -> str:
        figures = dict.fromkeys(figure(readout.shown(quantity, value)) for value in values)
        return f"{quantity} = {' … '.join(figures)} {readout.units[quantity].symbol}"

    lines = [f"{member} at {figure(x)} {found.view.units.length}: {readout.name}"]
    known = readout.members[index].quantities
    optional = ["stress"] * ("stress_top" in known) + ["pressure"] * ("pressure" in known)
    for quantity in ("N", "V", "M", "ux", "uy", *optional):
        low, high = readout.bounds(index, quantity, np.array([x]))
        lines.append(written(quantity, low[0], high[0]))
    if readout.is_envelope:
        for key, peak in readout.at(member, x, leading="M").items():
            lines.append(f"{key} by {governed_by(peak)} {found.spelt_out(peak.by or '')}")
    return lines


def locate(text: str, table: str, name: str) -> int | None:
    return line_of(text, (table, name))


def _add_error(shown: Plain, error: FemcoreError, text: str = "") -> None:
    data = shown.get("data", {})
    path = find_path(error, data)
    line = line_in_message(str(error)) or (line_of(text, path) if text else None)
    shown["error"] = {"message": str(error), "path": path, "line": line}
    if data and "outline" not in shown:
        shown["outline"] = _rough_outline(data)


def _facts(found: Solved, pt: float | None) -> Plain:
    view, weights = found.view, found.view.weights
    part = " (some members have none)" * (not weights.all())
    parameters = found.model.parameters.items()
    return {
        "outline": outline(found.sketch(pt)),
        "units": {"force": view.units.force, "length": view.units.length},
        "weight": f"{figure(weights.sum())} {view.units.force}{part}" if weights.any() else "not known",
        "parameters": {name: {"value": it.value, "range": it.range, "label": it.label} for name, it in parameters},
    }


def outline(sketch: Sketch) -> Plain:
    """What the pointer can pick: the nodes, and each member's axis as evenly spaced points."""
    view = sketch.structure
    members = [
        {"name": m.name, "nodes": m.given.nodes, "length": m.length, "points": axis.view(float).reshape(-1, 2)}
        for m, axis in zip(view.members, sketch.axes, strict=True)
    ]
    nodes = [{"name": name, "at": view.coordinates[node]} for name, node in view.node_numbers.items()]
    return {"nodes": nodes, "members": members}


def _rough_outline(data: Plain) -> Plain | None:
    """Of a model with a fault: straight lines between its nodes, if those can be read."""
    bare = {key: data[key] for key in ("units", "parameters", "nodes") if key in data}
    try:
        placed = parse_model(bare | {"sections": {}, "members": {}}).nodes
    except ModelError:
        return None
    nodes = {name: at for name, at in placed.items() if isinstance(at, tuple)}
    with suppress(ModelError):  # with those on members
        nodes = dict(node_points(bare | {"sections": {}, "members": data.get("members")}))
    members = []
    for name, member in entries(data, "members").items():
        ends = member.get("nodes") if isinstance(member, dict) else None
        if isinstance(ends, list) and len(ends) == 2 and all(end in nodes for end in ends):
            points = [nodes[end] for end in ends]
            length = abs(complex(*points[1]) - complex(*points[0]))
            members.append({"name": name, "nodes": ends, "length": length, "points": points})
    return {"nodes": [{"name": name, "at": at} for name, at in nodes.items()], "members": members}


def _draw(shown: Plain, found: Solved, picture: str, name: str, pt: float | None) -> Readout | None:
    sketch = found.sketch(pt)
    shown["loading"], shown["recipe"] = name, found.spelt_out(name)
    try:
        if picture in _OF_RESULTS or "caveat" not in shown:
            shown["warnings"] = found.results.warnings
        readout = found.readout(name) if name and picture in _OF_RESULTS else None
    except FemcoreError as error:
        # A frame that is still being drawn has no supports, and should hold still.
        motion = found.view.free_motion() if isinstance(error, MechanismError) and found.view.supports else None
        if motion is None:
            shown["scene"] = structure_scene(sketch).to_dict()
        else:
            shown["scene"], shown["swing"] = (motions.mechanism_scene(sketch, s * motion).to_dict() for s in (1, -1))
        raise
    try:
        scene = _scene(sketch, picture, name, readout)
    except ModelError as error:
        scene, remark = structure_scene(sketch), str(error).removeprefix("plot: ")
        shown["remark"] = remark[:1].upper() + remark[1:]
    scene.caption = scene.caption.replace(NO_ROOM, " Zoom in for the labels that found no room.")
    shown["scene"] = scene.to_dict()
    return readout


def _scene(sketch: Sketch, picture: str, name: str, readout: Readout | None) -> Scene:
    if picture == "layout":
        return layout.layout_scene(sketch)
    if picture not in (*_OF_RESULTS, "loads"):
        return structure_scene(sketch)
    if not name:
        raise ModelError("There is no load case yet. Place a load.")
    if readout is None:
        return loads_scene(sketch, name)
    if picture != "reactions":
        return diagrams.diagram_scene(sketch, readout, picture)
    return _reaction_ranges(sketch, readout) if readout.is_envelope else reactions_scene(sketch, readout)


def _reaction_ranges(sketch: Sketch, readout: Readout) -> Scene:
    units = readout.units
    title = f"Reactions in {units['fy'].symbol} and {units['mz'].symbol}: envelope of {readout.name}"
    scene = sketch.scene(title, "The least and the greatest of each, in global axes. They need not act together.")
    for node in sketch.structure.supports:
        for row, quantity in enumerate(("fx", "fy", "mz")):
            found = readout.source.reaction(sketch.structure.node_names[node], quantity)
            low, high = (readout.shown(quantity, peak.value) for peak in (found.min, found.max))
            if low or high:
                at = sketch.nodes[node] - 1j * sketch.pt * (18 + 14 * row)
                text = f"{quantity} {figure(low)} … {figure(high)}"
                sketch.on_node(scene, node).wish(at, text, GREEN, -1j, -row, kin=f"{node} {quantity}")
    return place_labels(scene)
