"""The load factor against a displacement, under the shapes along the way."""

import math
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from femcore.arrays import Floats, Points
from femcore.present.analysis_tables import limit_load_title
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.motions import magnification, member_moves
from femcore.present.drawing.scene import BLUE, GREY, INK, RED, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.symbols import CIRCLE
from femcore.present.text import figure
from femcore.present.units import own_unit
from femcore.results.view import view_of

if TYPE_CHECKING:
    from femcore.analysis.large.limit import LimitLoad, PathPoint

_WIDTH, _HEIGHT, _GAP = 460.0, 220.0, 70.0  # of the graph, in points
_MOST_SHAPES = 5


def load_path_scene(found: "LimitLoad", node: str | None = None, direction: str | None = None) -> Scene:
    sketch, path = Sketch(view_of(found)), found.path
    node, direction, values = found.curve(node, direction)
    scene, shown = sketch.scene(limit_load_title(found), faint=True), _shown(path)
    scale = _draw_shapes(sketch, scene, [path[index] for index in shown])
    scene.caption = f"Shapes are drawn {'to scale' if scale == 1 else f'{figure(scale)} times their size'}."
    scene.caption += " Dashed is unstable." * any(not (point.stable or point.kind) for point in path)
    around = scene.all_points()
    corner = complex((around.real.min() + around.real.max()) / 2, around.imag.min())
    corner -= scene.pt * complex(_WIDTH / 2, _HEIGHT + _GAP)
    # The displacement grows to the right, whatever its sign.
    sign = math.copysign(1.0, max(values, key=abs))
    title = f"{direction} at {node} in {own_unit(sketch.structure.units, direction).symbol}"
    curve = _draw_axes(scene, corner, sign * np.array(values), np.array([point.factor for point in path]), sign, title)
    for (first, second), ends in zip(pairwise(path), pairwise(curve), strict=True):
        scene.draw("deformed" if first.stable or second.stable else "slack", ends)
    for number, index in enumerate(shown, 1):
        point = path[index]
        scene.stamp("plastic hinge" if point.kind else "dot", curve[index], (3.6 if point.kind else 2.2) * CIRCLE)
        text = f"{number}: {point.kind} at {figure(point.factor)}" if point.kind else str(number)
        scene.wish(curve[index], text, RED if point.kind else BLUE, 1j, rank=2)
    return place_labels(scene)


def _shown(path: "list[PathPoint]") -> list[int]:
    """The first critical points, the last point, and one on the way to each."""
    marked = sorted({*[index for index, point in enumerate(path) if point.kind][:2], len(path) - 1})
    between = [(first + second) // 2 for first, second in pairwise([0, *marked]) if second - first > 3]
    return sorted([*marked, *between][:_MOST_SHAPES])


def _draw_shapes(sketch: Sketch, scene: Scene, points: "list[PathPoint]") -> float:
    shapes = [member_moves(sketch, point.result) for point in points]
    largest = max(float(abs(move).max()) for moves in shapes for move in moves)
    scale = magnification(sketch, largest) if largest > 1e-9 * sketch.structure.size else 1.0
    scale = 1.0 if scale < 3 else scale
    for number, (point, moves) in enumerate(zip(points, shapes, strict=True), 1):
        axes = [sketch.points(i, sketch.positions[i]) + scale * move for i, move in enumerate(moves)]
        for axis in axes:
            scene.draw("negative line" if point.kind else "deformed bar" if point.stable else "slack", axis)
        farthest = int(abs(np.concatenate(moves)).argmax())
        at, towards = np.concatenate(axes)[farthest], np.concatenate(moves)[farthest]
        scene.wish(at, str(number), RED if point.kind else BLUE, towards, rank=1)
    return scale


def _draw_axes(scene: Scene, corner: complex, x: Floats, y: Floats, sign: float, title: str) -> Points:
    """Returns where the points lie."""
    across, up = _ticks(x), _ticks(y)

    def place(x: Floats | float, y: Floats | float) -> Points:
        shares = (x - across[0]) / np.ptp(across), (y - up[0]) / np.ptp(up)
        return np.asarray(corner + scene.pt * (_WIDTH * shares[0] + 1j * _HEIGHT * shares[1]))

    for tick in across:
        scene.draw("dimension" if tick else "joint", place(tick, up[[0, -1]]))
        scene.wish(complex(place(tick, up[0])) - 3j * scene.pt, f"{sign * tick + 0.0:g}", GREY, -1j, rank=3)
    for tick in up:
        scene.draw("dimension" if tick else "joint", place(across[[0, -1]], tick))
        scene.wish(complex(place(across[0], tick)) - 3 * scene.pt, f"{tick + 0.0:g}", GREY, -1, rank=3)
    scene.wish(corner + scene.pt * complex(_WIDTH / 2, -20), title, INK, -1j, rank=3)
    scene.wish(corner + scene.pt * 1j * (_HEIGHT + 10), "load factor", INK, 1j, rank=3)
    return place(x, y)


def _ticks(values: Floats) -> Floats:
    """Round numbers around the values and zero."""
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    wanted = (high - low or 1.0) / 6
    power = 10.0 ** math.floor(math.log10(wanted))
    step = power * min(step for step in (1, 2, 5, 10) if step * power >= wanted)
    first = math.floor(low / step + 1e-6)
    return step * np.arange(first, max(math.ceil(high / step - 1e-6), first + 1) + 1)
