"""The frame as a drawing for a checker: dimensioned, with its profiles and restraints."""

from itertools import pairwise
from typing import Any

import numpy as np

from femcore.present.drawing import symbols
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import GREY, INK, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.text import figure
from femcore.results.view import MemberView, StructureView

_CLEAR = 34.0  # points between the frame and its dimensions
_CLOSEST = 13.0  # points between two levels
_TICK = np.array([-2 - 2j, 2 + 2j])
_RESTRAINT_MARKS = {
    "lateral restraint": "A ring holds that level sideways.",
    "twist restraint": "A square holds the section against twisting.",
    "restraint line": "A dashed violet line holds all along.",
}


def layout_scene(sketch: Sketch) -> Scene:
    structure = sketch.structure
    scene = sketch.scene("Dimensions, profiles and restraints", f"In {structure.units.length}, to the members' axes.")
    scene.shapes["bar"] = [*scene.shapes.get("bar", ()), *scene.shapes.pop("beam", ())]  # so that the depth shows
    for member in sketch.members:
        pen = scene.on("members", member.name)
        sketch.depth(pen, member.index)
        at, tangent = (complex(of(member.index, member.length / 2)) for of in (sketch.points, sketch.tangents))
        text, side = profile_of(structure, member), -sketch.outward(at, 1j * tangent)
        along = 0 if member.given.arc else tangent * member.length
        faces = member.faces(np.array([member.length / 2])) if member.type == "beam" else None
        clear = max(abs(face[0]) for face in faces) if faces else 0.0
        pen.wish(at + clear * side, text, INK, side, member.length / structure.size, 110, along)
    _dimensions(sketch, scene)
    _restraints(sketch, scene)
    scene.caption += "".join(f" {words}" for style, words in _RESTRAINT_MARKS.items() if style in scene.shapes)
    return place_labels(scene)


def profile_of(structure: StructureView, member: MemberView) -> str:
    """The catalogue's name, or else the section's own."""
    return " → ".join(structure.data.sections[name].profile or name for name in member.section_names)


def _dimensions(sketch: Sketch, scene: Scene) -> None:
    """Spans between the supports, below the frame; and the nodes' levels, to its right."""
    points, pt = np.concatenate([sketch.nodes, *sketch.axes]), scene.pt
    line, ends = points.imag.min() - _CLEAR * pt, [points.real.min(), points.real.max()]
    marks = sorted(_apart([*sketch.nodes[list(sketch.structure.supports)].real, *ends], _CLOSEST * pt))
    for chain in (chain for chain in dict.fromkeys([tuple(marks), tuple(ends)]) if chain[-1] - chain[0] > pt):
        scene.draw("dimension", [complex(chain[0], line), complex(chain[-1], line)])
        for x in chain:
            scene.stamp("dimension", complex(x, line), [-3j, 9j])
            scene.stamp("joint", complex(x, line), _TICK)
        for first, last in pairwise(chain):
            scene.wish(complex((first + last) / 2, line), figure(last - first, 5), GREY, rank=3)
        line -= 17 * pt
    side = ends[1] + _CLEAR * pt
    joints = sorted(
        range(len(sketch.nodes)), key=lambda node: -max(abs(each.imag) for each in [0j, *sketch.spokes[node]])
    )
    levels = _apart([points.imag.min(), points.imag.max(), *sketch.nodes[joints].imag], _CLOSEST * pt)
    for y in levels if len(levels) > 1 else ():
        scene.stamp("dimension", complex(side, y), [-9, 3])
        scene.stamp("joint", complex(side, y), _TICK)
        scene.wish(complex(side + 2 * pt, y), f"{'+' * bool(y > 0)}{figure(y, 5)}", GREY, 1, rank=3)
    if len(levels) > 1:
        scene.draw("dimension", [complex(side, min(levels)), complex(side, max(levels))])


def _apart(values: list[float], gap: float) -> list[float]:
    """Those that keep the gap to all before them."""
    kept: list[float] = []
    for value in dict.fromkeys(values):
        kept += [value] if all(abs(value - other) >= gap for other in kept) else []
    return kept


def _restraints(sketch: Sketch, scene: Scene) -> None:
    for hold in sketch.structure.restraints:
        pen = scene.on("restraints", hold.name)
        if hold.member < 0:
            points = sketch.nodes[[hold.node]]
        else:
            x = np.linspace(hold.start, hold.end, 17 if hold.end > hold.start else 1)
            # A thin member's faces are drawn further out, so that the side shows.
            top, bottom = sketch.members[hold.member].faces(x) or (0 * x, 0 * x)
            heights: dict[str, Any] = {"top": top + 2 * scene.pt, "bottom": bottom - 2 * scene.pt, "axis": 0.0}
            height: Any = heights[hold.level] if isinstance(hold.level, str) else hold.level
            points = sketch.points(hold.member, x) + 1j * sketch.tangents(hold.member, x) * height
        if len(points) > 1:
            pen.draw("restraint line", points)
        elif hold.twist:
            pen.stamp("twist restraint", points[0], 2.2 * symbols.SQUARE)
        elif hold.lateral:
            pen.stamp("lateral restraint", points[0], 1.8 * symbols.CIRCLE)
