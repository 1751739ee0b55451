"""Pictures of the structure with its names, its loads or its reactions."""

import math
from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from femcore.arrays import Floats
from femcore.errors import unknown
from femcore.model import schema
from femcore.present.drawing import symbols
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import AMBER, GREEN, Scene, dot, unit
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.present.text import figure, recipe
from femcore.present.units import handy_unit, own_unit
from femcore.results.values import Force
from femcore.results.view import AppliedLoads

_ARROW = 32.0  # points
_TALLEST, _LOWEST, _GAP = 24.0, 9.0, 4.0  # of a distributed load's band


def structure_scene(sketch: Sketch) -> Scene:
    width, height = np.ptp(np.concatenate([sketch.nodes, *sketch.axes]).view(float).reshape(-1, 2), axis=0)
    size = f"{figure(width)} {sketch.structure.units.length} wide"
    size += f" and {figure(height)} {sketch.structure.units.length} high" * bool(height)
    scene = sketch.scene("Structure", f"{size}.")
    sketch.describe(scene)
    if scene.wishes and any(member.type == "beam" for member in sketch.members):
        scene.caption += " An arrowhead on a beam points along its local x."
    return place_labels(scene)


def loads_scene(sketch: Sketch, name: str) -> Scene:
    """The loads of a case, a combination or a wheel train."""
    structure, data = sketch.structure, sketch.structure.data
    if not any(name in table for table in (structure.cases, structure.combinations, data.moving)):
        raise unknown("plot", "case, combination or train", name, [*structure.cases, *data.combinations, *data.moving])
    factors = structure.combinations.get(name, {name: 1.0})
    scene = sketch.scene(f"Loads: {name}", f"{recipe(factors)}." if name in structure.combinations else "")
    loads = structure.loads(name)
    _distributed(sketch, scene, loads)
    for node in np.flatnonzero(loads.nodal.any(axis=1)).tolist():
        _forces(sketch, sketch.on_node(scene, node), sketch.nodes[node], loads.nodal[node], node=node)
    for member, axes, at, _, values in loads.point:
        point, tangent = complex(sketch.points(member, at)), complex(sketch.tangents(member, at))
        _forces(
            sketch,
            sketch.on_member(scene, member),
            point,
            values[:3],
            tangent if axes == "local" else 1,
            tangent=tangent,
        )
    for member, _, start, end, values in loads.couples:
        middle, pen = complex(sketch.points(member, (start + end) / 2)), sketch.on_member(scene, member)
        pen.draw("path", sketch.points(member, np.linspace(start, end, 17)))
        symbols.couple(pen, middle, values[:2].sum() > 0)
        text = " to ".join(dict.fromkeys(map(figure, values[:2].tolist())))
        pen.wish(
            middle + 13j * scene.pt,
            f"mz = {text} {own_unit(data.units, 'M').symbol}/{data.units.length}",
            AMBER,
            rank=1,
        )
    _imposed(sketch, scene, factors, loads)
    for train, factor in factors.items():
        if train in data.moving:
            _train(sketch, scene, train, factor)
    if weight := sum(factor for case, factor in factors.items() if case in data.cases and data.cases[case].self_weight):
        scene.caption += " Self weight acts" + f", times {weight:g}" * (weight != 1) + ", and is not drawn."
    if loads.sway:
        scene.caption += (
            f" The structure leans by 1/{figure(1 / abs(loads.sway))} towards {'-+'[int(loads.sway > 0)]}x."
        )
    scene.caption = scene.caption.strip()
    return place_labels(scene)


def reactions_scene(sketch: Sketch, readout: Readout) -> Scene:
    scene = sketch.scene(f"Reactions: {readout.name}", "Each arrow shows what the support does to the structure.")
    for node in sketch.structure.supports:
        values = np.array(list(map(readout.shown, Force._fields, readout.source.reactions[node])))
        _forces(sketch, sketch.on_node(scene, node), sketch.nodes[node], values, node=node, style="reaction")
    return place_labels(scene)


def _forces(
    sketch: Sketch,
    scene: Scene,
    at: complex,
    values: Floats,
    axis: complex = 1,
    node: int | None = None,
    style: str = "load",
    tangent: complex = 0,
) -> None:
    units, colour = sketch.structure.units, AMBER if style == "load" else GREEN
    for value, direction in ((values[0], axis), (values[1], 1j * axis)):
        if not value:
            continue
        pointing = direction * math.copysign(1, value)
        side, gap = -pointing, 3.0
        if style == "reaction":
            side, gap = (-1j, 19.0) if direction == 1j else (sketch.outward(at, 1), 15.0)
        if node is not None and sketch.is_blocked(node, side) and not sketch.is_blocked(node, -side):
            side = -side
        near = at + gap * scene.pt * side
        if abs(dot(tangent, direction)) > 0.97:  # beside the member, which would hide it
            near = at - 5 * scene.pt * sketch.outward(at, 1j * tangent)
        far = near + _ARROW * scene.pt * side
        symbols.arrow(scene, *((near, far) if dot(side, pointing) > 0 else (far, near)), style, 7.0)
        scene.wish(far, f"{figure(abs(value))} {units.force}", colour, side, rank=2)
    if values[2]:
        symbols.couple(scene, at, values[2] > 0, style)
        text = f"{figure(abs(values[2]))} {own_unit(units, 'M').symbol}"
        scene.wish(at + 13 * scene.pt * unit(1 + 1j), text, colour, 1 + 1j, rank=2)


def _distributed(sketch: Sketch, scene: Scene, loads: AppliedLoads) -> None:
    """One band of arrows for each load, stacked outwards where several lie on the same stretch."""
    largest = max((abs(load.values).max() for load in loads.distributed), default=0.0)
    symbol = own_unit(sketch.structure.units, "pressure").symbol
    stacks: dict[int, list[tuple[float, float, float]]] = defaultdict(list)
    for member, axes, start, end, values in sorted(loads.distributed, key=lambda load: load.axes == "projected"):
        pen = sketch.on_member(scene, member)
        for q, turn in ((values[:2], 1), (values[2:], 1j)):
            if abs(q).max() <= 1e-12 * largest:
                continue
            base = max((top for low, high, top in stacks[member] if low < end and start < high), default=0.0) + _GAP
            height = max(_TALLEST * abs(q).max() / largest, _LOWEST)
            x = np.linspace(start, end, max(round((end - start) / scene.pt / 13), 2) + 1)
            directions = turn * (sketch.tangents(member, x) if axes == "local" else np.ones(len(x)))
            heights = np.linspace(q[0], q[1], len(x)) * height / abs(q).max()
            anchor, side = _band(sketch, pen, member, x, directions, heights, base, axes == "projected")
            stacks[member].append((start, end, base + height + 12))
            signed = q if q[0] * q[1] < 0 else abs(q)
            text = " to ".join(dict.fromkeys(map(figure, signed.tolist())))
            pen.wish(anchor, f"{text} {symbol}", AMBER, side, rank=1, alone=110)


def _band(
    sketch: Sketch,
    scene: Scene,
    member: int,
    x: Floats,
    directions: np.ndarray,
    heights: Floats,
    base: float,
    flat: bool,
) -> tuple[complex, complex]:
    """Draws the arrows, and returns the place for their label and the way out from there."""
    points, tangents, middle = sketch.points(member, x), sketch.tangents(member, x), len(x) // 2
    normal = sketch.outward(points[middle], 1j * tangents[middle])
    if abs(dot(directions[middle], normal)) < 0.3 and not sketch.members[member].given.arc:  # along the member
        line = points + (base + 2) * scene.pt * normal
        for first, second, height in zip(line, line[1:], (heights[:-1] + heights[1:]) / 2, strict=False):
            half = 0.4 * abs(second - first) * directions[middle] * np.sign(height)
            symbols.arrow(scene, (first + second) / 2 - half, (first + second) / 2 + half, head=4.0)
        return line[middle], normal
    sense = 1 if dot(directions[middle], normal) > 0 else -1
    sides = sense * directions
    if flat:  # per projected length, so drawn on the projection
        reach = dot(sketch.axes[member], sides[0]).max()
        points = points + (reach - dot(points, sides)) * sides
    near = points + base * scene.pt * sides
    far = near + abs(heights) * scene.pt * sides
    scene.draw("load area", np.concatenate([near, far[::-1]]))
    scene.draw("load", far)
    for inner, outer, height in zip(near, far, heights, strict=True):
        symbols.arrow(scene, *((inner, outer) if height * sense > 0 else (outer, inner)), head=4.0)
    return far[middle], sides[middle]


def _imposed(sketch: Sketch, scene: Scene, factors: Mapping[str, float], loads: AppliedLoads) -> None:
    """Temperature, misfit, bow and settlement, in words."""
    data = sketch.structure.data
    short, turn = handy_unit(data.units, "ux"), handy_unit(data.units, "rz")
    amounts: dict[tuple[str, str, str], float] = defaultdict(float)
    for case, factor in factors.items():
        for load in data.cases[case].loads if case in data.cases else ():
            if isinstance(load, schema.TemperatureLoad | schema.Misfit | schema.Bow):
                for name in _each(load.member):
                    length = sketch.lengths[sketch.structure.member_numbers[name]]
                    for what, value, symbol in _amounts(load, length, short.factor, short.symbol):
                        amounts[name, what, symbol] += factor * value
    for (name, what, symbol), value in amounts.items():
        if value:
            member = sketch.structure.member_numbers[name]
            at = complex(sketch.points(member, sketch.lengths[member] / 2))
            inward = -sketch.outward(at, 1j * complex(sketch.tangents(member, sketch.lengths[member] / 2)))
            pen = scene.on("members", name)
            pen.draw("path", sketch.axes[member])
            pen.wish(at, f"{what} {'+' * (value > 0)}{figure(value)} {symbol}", AMBER, inward, alone=110)
    for node, direction in np.argwhere(loads.settlement).tolist():
        shown = (short, short, turn)[direction]
        text = f"{figure(loads.settlement[node, direction] * shown.factor)} {shown.symbol}"
        text = f"settles {('ux', 'uy', 'rz')[direction]} = {text}"
        sketch.on_node(scene, node).wish(sketch.nodes[node], text, AMBER, -1j, rank=1)


def _amounts(
    load: schema.TemperatureLoad | schema.Misfit | schema.Bow, length: float, factor: float, symbol: str
) -> list[tuple[str, float, str]]:
    if isinstance(load, schema.TemperatureLoad):
        return [("ΔT", load.uniform, "K"), ("gradient", load.gradient, "K")]
    if isinstance(load, schema.Misfit):
        return [("misfit", load.elongation * factor, symbol)]
    return [("bow", (length / load.ratio if load.ratio else load.amplitude or 0.0) * factor, symbol)]


def _train(sketch: Sketch, scene: Scene, name: str, factor: float) -> None:
    """The path, with the wheels standing about its middle."""
    train, legs = sketch.structure.data.moving[name], sketch.structure.paths[name]
    length, wheels = legs[-1].start + legs[-1].length, [(wheel.offset, wheel) for wheel in train.wheels]
    if train.second:
        ahead = max(x for x, _ in wheels) + train.second.gap - min(wheel.offset for wheel in train.second.wheels)
        wheels += [(ahead + wheel.offset, wheel) for wheel in train.second.wheels]
    offsets = [x for x, _ in wheels] or [0.0]
    for x, wheel in wheels:
        x += (length - min(offsets) - max(offsets)) / 2
        leg = next((leg for leg in legs if x <= leg.start + leg.length), None)
        if leg is None or x < 0:  # the train is longer than its path
            continue
        along = leg.length - (x - leg.start) if leg.backwards else x - leg.start
        at = complex(sketch.points(leg.member, along)) if leg.member >= 0 else sketch.nodes[leg.node]
        scene.stamp("load", at + 4j * scene.pt, 3 * np.append(symbols.CIRCLE, 1))
        _forces(sketch, scene, at + 5j * scene.pt, factor * np.array([wheel.fx, wheel.fy, 0.0]))
    for leg in legs:
        if leg.member >= 0:
            sketch.on_member(scene, leg.member).draw("path", sketch.axes[leg.member])
    scene.caption += f" The train {name} travels along the shaded path."
    if train.qy:
        symbol = own_unit(sketch.structure.units, "pressure").symbol
        scene.caption += f" Its qy = {figure(factor * train.qy)} {symbol} stands wherever it is unfavourable."


def _each(names: schema.Names) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else names
