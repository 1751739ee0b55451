"""Pictures of an influence line and of plastic collapse."""

from typing import TYPE_CHECKING

import numpy as np

from femcore.present.analysis_tables import influence_floor, influence_title, influence_unit
from femcore.present.drawing.diagrams import ordinates
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import BLUE, GREY, RED, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.symbols import CIRCLE
from femcore.present.text import figure
from femcore.present.units import own_unit
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.moving.influence_line import InfluenceLine
    from femcore.analysis.plastic.limit_load import Collapse

_TALLEST = 90.0  # ordinate, in points


def influence_scene(line: "InfluenceLine") -> Scene:
    """Over the path, laid out straight."""
    unit, length = influence_unit(line), view_of(line).units.length
    caption = f"Along the path, laid out straight, {figure(line.length)} {length} long. Ordinates in {unit.symbol}."
    scene = Scene.around(np.array([0, line.length], complex), influence_title(line), caption)
    scene.draw("beam", [0, line.length])
    for mark, node in line.nodes:
        scene.on("nodes", node).stamp("joint", mark, [-3j, 3j])
        scene.on("nodes", node).wish(mark, node, GREY, -1j, alone=30)
    at = np.union1d(np.linspace(0, line.length, 241), [*line.breaks, *(peak.x or 0.0 for peak in line.extremes)])
    values = np.column_stack([line(at, "before"), line(at)]).ravel()
    at, largest = at.repeat(2), abs(values).max()
    if largest <= influence_floor(line):
        scene.caption += " It is zero everywhere."
        return place_labels(scene)
    scale = 1j * _TALLEST * scene.pt / largest
    ordinates(scene, at + 0j, np.full(len(at), scale), values, values)
    for peak, colour, sign in zip(line.extremes, (RED, BLUE), (-1, 1), strict=True):
        if peak.value * sign > 1e-6 * largest:
            text = f"{figure(peak.value * unit.factor)} at {figure(peak.x or 0.0)} {length}"
            scene.wish((peak.x or 0.0) + scale * peak.value, text, colour, 1j * sign, rank=1)
    return place_labels(scene)


def collapse_scene(collapse: "Collapse") -> Scene:
    sketch, units = Sketch(view_of(collapse)), view_of(collapse).units
    title = f"Collapse under {collapse.name}: factor {figure(collapse.factor)}"
    scene = sketch.scene(title, "Red dots are plastic hinges, each with its moment.")
    for hinge in collapse.hinges:
        member, pen = sketch.structure.member_numbers[hinge.member], scene.on("members", hinge.member)
        x = hinge.x if hinge.quantity == "M" else sketch.lengths[member] / 2
        at, normal = complex(sketch.points(member, x)), 1j * complex(sketch.tangents(member, x))
        if hinge.quantity == "M":
            pen.stamp("plastic hinge", at, 4.2 * CIRCLE)
        else:
            ends, half = sketch.axes[member], 3 * scene.pt * normal
            pen.draw("tension" if hinge.value > 0 else "compression", [*(ends + half), *(ends - half)[::-1]])
        text = f"{figure(hinge.value)} {own_unit(units, hinge.quantity).symbol}"
        pen.wish(at, text, BLUE if hinge.value > 0 else RED, -normal * hinge.value, hinge.work, alone=9)
    if any(hinge.quantity == "N" for hinge in collapse.hinges):
        scene.caption = scene.caption * ("plastic hinge" in scene.shapes) + " Coloured bars yield."
    return place_labels(scene)
