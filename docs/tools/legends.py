"""The drawings of the reference: signs, member options, supports and loads. Each panel is a small model."""

import tomllib
from typing import Any

import numpy as np

import femcore
from docs.tools.sheet import sheet
from femcore.present.drawing import diagrams, loading, symbols
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import AMBER, GREEN, GREY, INK, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.results.view import view_of

_SECTIONS = {
    name: {"profile": profile, "material": "S235"} for name, profile in (("s", "IPE 300"), ("deep", "IPE 600"))
}
_PT = 0.04  # metres in a typographic point


def _keys(text: str) -> dict[str, Any]:
    return tomllib.loads(f"keys = {{ {text} }}")["keys"]


def _beam(member: str = "", rise: float = 0.0, **tables: Any) -> femcore.Model:
    data = {
        "sections": _SECTIONS,
        "nodes": {"A": [0, 0], "B": [5, rise]},
        "members": {"AB": {"nodes": ["A", "B"], "section": "s"} | _keys(member)},
        "supports": {"A": "pinned", "B": "roller"},
    }
    return femcore.Model.from_dict(data | tables)


def _structure(model: femcore.Model) -> Scene:
    sketch = Sketch(view_of(model), _PT)
    scene = sketch.scene("")
    sketch.describe(scene)
    scene.wishes = [wish for wish in scene.wishes if wish.text not in model.members]
    return place_labels(scene)


def members() -> str:
    clamped = {"supports": {"A": "fixed", "B": "fixed"}}
    pinned = {"supports": {"A": "pinned", "B": "pinned"}}
    panels = {
        "a plain beam": _beam(**clamped),
        'hinges = "end"': _beam('hinges = "end"', **clamped),
        'type = "truss"': _beam('type = "truss"', **pinned),
        "start = { rz = 5000 }": _beam("start = { rz = 5000 }", **clamped),
        'end = { uy = "free" }': _beam('end = { uy = "free" }', **clamped),
        "start = { offset = [1, 0] }": _beam("start = { offset = [1, 0] }", **clamped),
        'section = ["deep", "s"]': _beam('section = ["deep", "s"]', **clamped),
        "haunches = { start = { length = 2 } }": _beam("haunches = { start = { length = 2 } }", **clamped),
        'arc = { shape = "circle", rise = 1 }': _beam('arc = { shape = "circle", rise = 1 }', **pinned),
        "foundation = 45000": _beam("foundation = 45000", supports={"A": {"ux": "fixed"}}),
        'only = "tension"': _beam('type = "truss", only = "tension"', **pinned),
        'M = { on = "AB", at = 2 }': _beam().add_node("M", on="AB", at=2).add_support("M", "roller"),
    }
    return sheet({title: _structure(model) for title, model in panels.items()}, columns=3)


def supports() -> str:
    titles = [
        '"fixed"',
        '"pinned"',
        '"roller"',
        "{ uy = 2000 }",
        '{ uy = "fixed", angle = 30 }',
        '{ uy = "fixed", only = "compression" }',
    ]
    ends = {"nodes": {"A": [0, 0], "B": [0, 1.2]}}
    panels = {title: _structure(_beam(supports=_keys(f"A = {title}"), **ends)) for title in titles}
    return sheet(panels, columns=3)


def loads() -> str:
    listed = {
        "nodal: fx = 8, mz = 5": 'type = "nodal", node = "B", fx = 8, mz = 5',
        "point: at = 2, fy = -10": 'type = "point", at = 2, fy = -10',
        "distributed: qy = [0, -6], span = [1, 4]": 'type = "distributed", qy = [0, -6], span = [1, 4]',
        'qy = -4, axes = "global"': 'type = "distributed", qy = -4',
        'qy = -4, axes = "projected"': 'type = "distributed", qy = -4, axes = "projected"',
        'qy = -4, axes = "local"': 'type = "distributed", qy = -4, axes = "local"',
        "temperature: uniform = 30": 'type = "temperature", uniform = 30',
        "misfit: elongation = 0.005": 'type = "misfit", elongation = 0.005',
        "settlement: uy = -0.01": 'type = "settlement", node = "B", uy = -0.01',
    }
    panels = {}
    for title, text in listed.items():
        load = _keys(text) if "node" in text else _keys(text) | {"member": "AB"}
        model = _beam(rise=2, cases={"case": {"loads": [load]}})
        panels[title] = loading.loads_scene(Sketch(view_of(model), 1.25 * _PT), "case")
    return sheet(panels, columns=3)


def axes() -> str:
    """The global and the local axes, and the positive forces on a piece of a member."""
    model = _beam(rise=2)
    frame = _structure(model)
    along = (5 + 2j) / abs(5 + 2j)
    for origin, x, names, style, colour in (
        (-2.6 - 0.4j, 1, ("x", "y"), "reaction", GREEN),
        (2 * along + 0.3j * along, along, ("local x", "local y"), "load", AMBER),
    ):
        for direction, name in zip((x, 1j * x), names, strict=True):
            symbols.arrow(frame, origin, origin + 1.4 * direction, style)
            frame.wish(origin + 1.4 * direction, name, colour, 1j)
    symbols.couple(frame, -2.6 - 0.4j, True, "reaction")
    frame.wish(-2.2 + 0j, "rz, mz", GREEN, 1 + 1j)

    piece = Scene(_PT)
    piece.draw("depth", np.array([-1 - 0.3j, 1 - 0.3j, 1 + 0.3j, -1 + 0.3j]))
    piece.draw("beam", [-1, 1])
    piece.draw("link", [-1 - 0.3j, 1 - 0.3j])
    piece.wish(-0.3j, "local −y face", GREY, -1j)
    for side in (-1, 1):
        symbols.arrow(piece, 1.25 * side + 0.7j * side, 1.25 * side - 0.7j * side)
        symbols.arrow(piece, 2.3 * side, 3.2 * side)
        arc = side * (1.3 + 0.7 * np.cos(angle := np.linspace(-1, 1, 16))) + 0.7j * np.sin(angle)
        piece.draw("load", arc[:-1])
        symbols.arrow(piece, arc[-4], arc[-1])
        for at, name, towards in ((3.2 * side, "N", side), (1.25 * side + 0.7j, "V", 1j), (arc[-2], "M", side + 1j)):
            piece.wish(at, name, INK, towards)
    return sheet({"Global and local axes": place_labels(frame), "Positive N, V and M": place_labels(piece)}, columns=2)


def signs() -> str:
    """One frame, whose members run from A over B and C to D."""
    model = femcore.Model().add_section("s", **_SECTIONS["s"]).set_analysis(axial="rigid")
    for name, x, y in (("A", 0, 0), ("B", 0, 4), ("C", 8, 4), ("D", 8, 0)):
        model.add_node(name, x, y)
    for name in ("AB", "BC", "CD"):
        model.add_member(name, list(name), "s")
    model.add_support("A", "pinned").add_support("D", "pinned")
    model.add_case("roof").add_load("roof", "distributed", member="BC", qy=-10)
    result = femcore.solve(model)["roof"]
    sketch, readout = Sketch(view_of(result), 0.055), Readout(result)
    panels = {
        "The members' directions": loading.structure_scene(sketch),
        "The load": loading.loads_scene(sketch, "roof"),
        "Reactions": loading.reactions_scene(sketch, readout),
    }
    for quantity, unit in (("N", "kN"), ("V", "kN"), ("M", "kN·m")):
        panels[f"{quantity} in {unit}"] = diagrams.diagram_scene(sketch, readout, quantity)
    return sheet(panels, columns=2)
