"""The frame in the colours of its members' utilisation."""

from typing import TYPE_CHECKING

from femcore.analysis.design.working import shown_utilisation
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import GREY, INK, RED, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.design.verdict import Design

_BANDS = ((0.5, "lightly used"), (0.9, "well used"), (1.0, "fully used"))
_CAPTION = "Blue up to 0.5, green up to 0.9, amber up to 1, red above. A dot marks the worst place."


def utilisation_scene(design: "Design", sketch: Sketch | None = None) -> Scene:
    sketch = sketch or Sketch(view_of(design))
    scene = sketch.scene("Utilisation", _CAPTION, faint=True)
    for index, (view, axis) in enumerate(zip(sketch.members, sketch.axes, strict=True)):
        pen, member = sketch.on_member(scene, index), design.members.get(view.name)
        is_open = view.name in design.unchecked_members
        if member is None or (is_open and member.utilisation <= 1):
            style, text, x = "not checked", "not checked" if is_open else "", view.length / 2
        else:
            style = next((style for limit, style in _BANDS if member.utilisation <= limit), "overused")
            text, x = shown_utilisation(member.utilisation), member.x
            pen.stamp("dot", complex(sketch.points(index, x)), [2.2, 2.2j, -2.2, -2.2j])
        pen.draw(style, axis)
        if text:
            x = min(max(x, 0.15 * view.length), 0.85 * view.length)
            at, colour = complex(sketch.points(index, x)), {"overused": RED, "not checked": GREY}.get(style, INK)
            rank = member.utilisation if member and not is_open else 1.0
            pen.wish(at, text, colour, sketch.outward(at, 1j * complex(sketch.tangents(index, x))), rank, kin=view.name)
    if "not checked" in scene.shapes:
        scene.caption += " Grey members are not checked."
    return place_labels(scene)
