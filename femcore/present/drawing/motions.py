"""Displaced shapes: under load, in a mode, and of a mechanism."""

import math
from typing import TYPE_CHECKING, Any

import numpy as np

from femcore.arrays import Floats, Points, as_points
from femcore.errors import ModelError
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import BLUE, INK, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.present.text import figure
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.modal.buckling import Buckling
    from femcore.analysis.modal.vibration import Modes

SWING = 34.0  # the largest displacement on the page, in points


def deflected_scene(sketch: Sketch, readout: Readout) -> Scene:
    result, unit_of = readout.source, readout.units["ux"]
    scene = sketch.scene(f"Deflected shape in {unit_of.symbol}: {result.name}", faint=True)
    moves = member_moves(sketch, result)
    sags = _take_sags(sketch, moves)
    largest = max(float(abs(move).max()) for move in moves)
    scale = magnification(sketch, largest) if readout.shown("ux", largest) else 0.0
    if scale and scale < 2 and sketch.structure.data.analysis.order > 2:
        scale = 1.0  # large rotations have no other true picture
    scene.caption = f"Displacements are drawn {figure(scale)} times their size." if scale else "Nothing moves."
    scene.caption += " These loads are factored." * readout.is_factored
    scene.caption += " The sag of cables and slender rods is to scale." * bool(sags)
    _displaced(sketch, scene, result, moves, scale, sags)
    for quantity, direction in (("ux", 1), ("uy", 1j)):
        extremes = {i: each for i, each in readout.extremes(quantity).items() if i not in sags}
        for side, sign in (("max", 1), ("min", -1)) if extremes else ():
            index, peak = max(
                ((i, getattr(each, side)) for i, each in extremes.items()), key=lambda p: sign * p[1].value
            )
            if sign * peak.value > 0.02 * largest and scale:
                member = readout.members[index]
                at = sketch.points(index, peak.x) + scale * complex(member.ux(peak.x), member.uy(peak.x))
                text = f"{quantity} = {figure(readout.shown(quantity, peak.value))}"
                pen = sketch.on_member(scene, index)
                pen.stamp("dot", complex(at), 1.6 * np.array([1, 1j, -1, -1j]))
                pen.wish(complex(at), text, BLUE, sign * direction, abs(peak.value))
    return place_labels(scene)


def buckling_scene(buckling: "Buckling", mode: int, sketch: Sketch | None = None) -> Scene:
    _check_mode(mode, len(buckling.shapes))
    title = f"Buckling mode {mode} under {buckling.name}: factor {figure(buckling.factors[mode - 1])}"
    return _mode_scene(sketch or Sketch(view_of(buckling)), buckling.shapes[mode - 1], title)


def vibration_scene(modes: "Modes", mode: int, sketch: Sketch | None = None) -> Scene:
    _check_mode(mode, len(modes.shapes))
    title = f"Vibration mode {mode}: {figure(modes.frequencies[mode - 1])} Hz"
    return _mode_scene(sketch or Sketch(view_of(modes)), modes.shapes[mode - 1], title)


def mechanism_scene(sketch: Sketch, motion: Floats) -> Scene:
    """`motion` is (nodes, 3); each member follows its two nodes without straining."""
    scene = sketch.scene("Mechanism", "The structure can move like this without resistance.", faint=True)
    shifts, ends = as_points(motion), [member.nodes for member in sketch.members]
    moves = []
    for axis, (first, second) in zip(sketch.axes, ends, strict=False):
        chord = sketch.nodes[second] - sketch.nodes[first]
        turn = (shifts[second] - shifts[first]) / chord if chord else 1j * motion[first, 2]
        moves.append(shifts[first] + turn * (axis - sketch.nodes[first]))
    largest = max(abs(shifts).max(), *(abs(move).max() for move in moves))
    if largest < 1e-9:
        scene.caption = "A node turns, or a member slides between its own releases, while no node shifts."
    scale = SWING * scene.pt / largest if largest >= 1e-9 else 0.0
    axes = [axis + scale * move for axis, move in zip(sketch.axes, moves, strict=True)]
    _draw_members(sketch, scene, axes, sketch.nodes + scale * shifts, [True] * len(axes))
    for name, node in sketch.structure.node_numbers.items():
        if abs(shifts[node]) > 1e-6 * largest or (not scale and motion[node, 2]):
            at = sketch.nodes[node] + scale * shifts[node]
            scene.on("nodes", name).wish(at, name, INK, sketch.away(node), abs(shifts[node]))
    return place_labels(scene)


def magnification(sketch: Sketch, largest: float) -> float:
    """A round factor that makes the largest displacement easy to see."""
    wanted = SWING * 1.3 * sketch.pt / largest
    power = 10.0 ** math.floor(math.log10(wanted))
    return power * max(step for step in (1, 1.5, 2, 3, 5, 7.5) if step <= wanted / power * (1 + 1e-9))


def member_moves(sketch: Sketch, source: Any) -> list[Points]:
    members = map(source.member, sketch.structure.member_numbers)
    return [member.ux(x) + 1j * member.uy(x) for member, x in zip(members, sketch.positions, strict=True)]


def _take_sags(sketch: Sketch, moves: list[Points]) -> dict[int, Points]:
    """Take out of `moves` what is not to be magnified, since it would dwarf all else: the sag of each cable, and
    of each bar that moves far more than the frame."""
    chords = {
        index: move[0] + (move[-1] - move[0]) * sketch.positions[index] / sketch.lengths[index]
        for index, move in enumerate(moves)
        if sketch.members[index].type != "beam"
    }
    if any(abs(moves[index] - chord).max() > 2 * sketch.structure.size for index, chord in chords.items()):
        return {}  # to scale, it would run far off the page
    of_frame = max(abs(chords.get(index, move)).max() for index, move in enumerate(moves))
    sags = {}
    for index, chord in chords.items():
        if index in sketch.structure.cables or abs(moves[index]).max() > 2 * of_frame > 0:
            sags[index], moves[index] = moves[index] - chord, chord
    return sags


def _check_mode(mode: int, count: int) -> None:
    if mode not in range(1, count + 1):
        cure = f"Give a number from 1 to {count}, or ask for more modes." if count else "None was found."
        raise ModelError(f"plot: there is no mode {mode} to draw. {cure}")


def _mode_scene(sketch: Sketch, shape: Any, title: str) -> Scene:
    scene = sketch.scene(title, "A mode has a shape, but no size and no sign.", faint=True)
    for index, name in enumerate(sketch.structure.member_numbers):  # a high mode has many waves, each a few pieces long
        breaks = shape.member(name).breaks
        finer = np.interp(np.arange(4 * len(breaks) - 3) / 4, np.arange(len(breaks)), breaks)
        sketch.positions[index] = np.union1d(sketch.positions[index], finer)
    moves = member_moves(sketch, shape)
    _displaced(sketch, scene, shape, moves, SWING * scene.pt / (max(abs(move).max() for move in moves) or 1.0), {})
    return scene


def _displaced(
    sketch: Sketch, scene: Scene, source: Any, moves: list[Points], scale: float, sags: dict[int, Points]
) -> None:
    axes = [sketch.points(i, sketch.positions[i]) + scale * move + sags.get(i, 0) for i, move in enumerate(moves)]
    active = [source.member(name).active for name in sketch.structure.member_numbers]
    _draw_members(sketch, scene, axes, sketch.nodes + scale * as_points(source.displacements), active)
    scene.caption += " Slack bars are dashed." * (not all(active))


def _draw_members(sketch: Sketch, scene: Scene, axes: list[Points], nodes: Points, active: list[bool]) -> None:
    for index, axis in enumerate(axes):
        solid = "deformed" if sketch.members[index].type == "beam" else "deformed bar"
        pen, nodes_of = sketch.on_member(scene, index), sketch.members[index].nodes
        pen.draw(solid if active[index] else "slack", axis)
        for node, end, rest in zip(nodes_of, axis[[0, -1]], sketch.axes[index][[0, -1]], strict=True):
            if abs(rest - sketch.nodes[node]) > 0.1 * scene.pt:
                pen.draw("offset", [nodes[node], end])
    sketch.joints(scene, axes)
