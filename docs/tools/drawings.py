"""Every drawing of the manual, as SVG text by its file's name."""

import tempfile
import tomllib
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path

import femcore
import femcore.cli
from docs.tools import legends
from docs.tools.pages import DOCS, first_command, model_file
from docs.tools.sheet import sheet
from femcore import templates
from femcore.present.drawing import diagrams, lateral_mode, loading, motions
from femcore.present.drawing.layout import layout_scene
from femcore.present.drawing.load_path import load_path_scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.utilisation import utilisation_scene
from femcore.present.readout import Readout
from femcore.results.view import view_of


@cache
def hall_text() -> str:
    """The file that the first tutorial's `femcore new` writes."""
    _, *words, _, name = first_command("halls/tutorial.md", "femcore", "new")
    with tempfile.TemporaryDirectory() as folder:
        femcore.cli.main([*words, "-o", str(Path(folder, name))])
        return Path(folder, name).read_text(encoding="utf-8")


def _model(text: str) -> femcore.Model:
    return femcore.Model.from_dict(tomllib.loads(text))


def _sketch(model: femcore.Model, points: float) -> Sketch:
    """With the structure so many typographic points wide."""
    across = [x for x, _ in model.nodes.values()]
    return Sketch(view_of(model), (max(across) - min(across)) / points)


def _template(name: str) -> str:
    model = getattr(templates, name.replace("-", "_"))()
    sketch = _sketch(model, 400)
    scene = layout_scene(sketch)
    for style in ("lateral restraint", "twist restraint", "restraint line"):
        scene.shapes.pop(style, None)
    return sheet({"": scene})


def _hall_names() -> str:
    return sheet({"": loading.structure_scene(_sketch(_model(hall_text()), 400))})


def _hall_restraints() -> str:
    return sheet({"": layout_scene(_sketch(_model(hall_text()), 440))})


def _hall_loads() -> str:
    sketch = _sketch(_model(hall_text()), 190)
    cases = ("dead", "snow_left", "wind_left", "crane_A_left")
    return sheet({name: loading.loads_scene(sketch, name) for name in cases}, columns=2)


def _hall_moments() -> str:
    model = _model(hall_text())
    envelope = femcore.solve(model).envelopes["ULS"]
    return sheet({"M in kN·m: envelope ULS": diagrams.diagram_scene(_sketch(model, 400), Readout(envelope), "M")})


def _hall_utilisation() -> str:
    model = _model(hall_text())
    scene = utilisation_scene(femcore.design(model), _sketch(model, 400))
    return sheet({"": scene}, caption=scene.caption)


def _portal() -> str:
    model = _model(model_file("checks/tutorial.md", "portal.toml"))
    sketch, roof = _sketch(model, 170), Readout(femcore.solve(model)["roof"])
    panels = {
        "The structure": loading.structure_scene(sketch),
        "The case roof": loading.loads_scene(sketch, "roof"),
        "M in kN·m": diagrams.diagram_scene(sketch, roof, "M"),
        "The deflected shape, magnified": motions.deflected_scene(sketch, roof),
    }
    return sheet(panels, columns=2)


def _out_of_plane() -> str:
    found = femcore.buckle_out_of_plane(femcore.load(DOCS.parent / "examples/portal-30m.toml"), "ULS", count=1)
    scene = lateral_mode.out_of_plane_scene(found, 1)
    scene.labels = []  # both columns move alike, so round-off would choose which one is named
    return sheet({scene.title: scene}, caption=scene.caption)


def _load_path() -> str:
    model = _model(model_file("reference/large-displacements.md", "roof.toml"))
    scene = load_path_scene(femcore.limit_load(model, "snow"), "B", "uy")
    return sheet({scene.title: scene}, caption=scene.caption)


DRAWINGS: dict[str, Callable[[], str]] = {
    "axes.svg": legends.axes,
    "signs.svg": legends.signs,
    "members.svg": legends.members,
    "supports.svg": legends.supports,
    "loads.svg": legends.loads,
    "hall-names.svg": _hall_names,
    "hall-restraints.svg": _hall_restraints,
    "hall-loads.svg": _hall_loads,
    "hall-moments.svg": _hall_moments,
    "hall-utilisation.svg": _hall_utilisation,
    "portal.svg": _portal,
    "out-of-plane.svg": _out_of_plane,
    "load-path.svg": _load_path,
    **{f"template-{name}.svg": partial(_template, name) for name in templates.NAMES},
}
