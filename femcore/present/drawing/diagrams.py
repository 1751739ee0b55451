"""Forces, stresses and ground pressure drawn on the structure, for a result or an envelope."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Points
from femcore.errors import ModelError, unknown
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import BLUE, RED, Scene, unit
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.present.text import figure

BAND = 4.5  # half the width, in points, of the most heavily loaded bar
SMALLEST_LABEL = 0.015  # of the largest value: below it there is no ordinate to see
ELBOW_ROOM = 12.0  # points within which only the largest value of each sign is labelled
SMALLEST_LESSER_LABEL = 0.18  # for an end value, and for a bar's force of the other sign


class Kind(NamedTuple):
    """`side` is +1 if positive values are drawn towards local +y."""

    title: str
    side: int
    caption: str


KINDS = {
    "M": Kind("Bending moment M", -1, "Drawn on the tension side; blue is positive, red negative."),
    "V": Kind("Shear force V", 1, "V = dM/dx. Blue is positive, and drawn towards local +y; red is negative."),
    "N": Kind("Axial force N", 1, "Blue is tension, red compression."),
    "stress": Kind("Edge stress", 1, "The greater and the lesser of N/A ± M/W. Blue is tension, red compression."),
    "pressure": Kind("Ground pressure", -1, "Per length of member. Blue pushes on the member, red pulls."),
    "deflection": Kind("Deflection", 1, "From the line between each member's ends; positive towards local +y."),
}
BAND_NOTE = " On bars and cables the width of the band shows the size."


def reach(sketch: Sketch) -> float:
    """The largest ordinate, in points: less among short beams, whose diagrams would run into one another."""
    beams = np.array([length for length, m in zip(sketch.lengths, sketch.members, strict=True) if m.type == "beam"])
    usual = (beams @ beams / beams.sum() if len(beams) else float(np.median(sketch.lengths))) / sketch.pt
    points = np.concatenate(sketch.axes)
    spacing = np.ptp(points.real) * np.ptp(points.imag) / sum(sketch.lengths) / sketch.pt
    return float(np.clip(0.4 * max(usual, spacing), 5.0, 44.0))


def telling(sketch: Sketch, readout: Readout) -> str:
    """The diagram that says most: N for a truss, or else M."""
    beams = sum(length for length, member in zip(sketch.lengths, sketch.members, strict=True) if member.type == "beam")
    return "M" if beams > 0.1 * sum(sketch.lengths) and readout.shown("M", readout.largest("M")) else "N"


def is_band(sketch: Sketch, member: int, quantity: str) -> bool:
    """Ordinates across the bars of a truss would hide it."""
    return quantity in ("N", "stress") and sketch.members[member].type != "beam"


def diagram_scene(sketch: Sketch, readout: Readout, quantity: str) -> Scene:
    if quantity not in KINDS:
        raise unknown("plot", "diagram", quantity, KINDS)
    kind, extremes = KINDS[quantity], readout.extremes(quantity)
    if not extremes:
        lack = "lies on a foundation" if quantity == "pressure" else "has a section with a W, a shape or a profile"
        raise ModelError(f"plot: no member {lack}, so there is no {kind.title.lower()} to draw.")
    name = f"{'envelope of ' * readout.is_envelope}{readout.name}"
    scene = sketch.scene(f"{kind.title} in {readout.units[quantity].symbol}: {name}", kind.caption)
    if quantity == "deflection":
        extremes = {member: each for member, each in extremes.items() if member not in sketch.structure.cables}
    largest = max((abs(each.largest.value) for each in extremes.values()), default=0.0)
    if not readout.shown(quantity, largest):
        scene.caption = "It is zero everywhere."
        return scene
    scale = kind.side * reach(sketch) * scene.pt / largest
    for member, peaks in extremes.items():
        if not readout.shown(quantity, peaks.largest.value):
            continue
        x = np.union1d(sketch.positions[member], [peak.x or 0.0 for peak in peaks])
        low, high = readout.bounds(member, quantity, x)
        pen = sketch.on_member(scene, member)
        axis, normals = sketch.points(member, x), 1j * sketch.tangents(member, x)
        if banded := is_band(sketch, member, quantity):
            for style, values in (("tension", high.clip(min=0)), ("compression", low.clip(max=0))):
                if readout.shown(quantity, abs(values).max()):
                    half = normals * scene.pt * (0.6 + (BAND - 0.6) * abs(values) / largest)
                    pen.draw(style, np.concatenate([axis + half, (axis - half)[::-1]]))
        else:
            ordinates(pen, axis, normals * scale, low, high)
        for at, value, is_extreme in _worth_telling(readout, member, quantity, low, high, largest):
            normal = 1j * complex(sketch.tangents(member, at))
            tip = complex(sketch.points(member, at)) + normal * scale * value * (not banded)
            inward = -1j * normal * (0.5 if at == 0 else -0.5 if at == x[-1] else 0.0)
            towards = unit(normal * scale * value) + inward
            text = figure(readout.shown(quantity, value))
            colour, bar = BLUE if value > 0 else RED, complex(axis[-1] - axis[0])
            if banded:
                pen.wish(tip, text, colour, sketch.outward(tip, normal), abs(value) / largest, along=bar)
            else:
                rank = abs(value) / largest + is_extreme
                pen.wish(tip, text, colour, towards, rank, ELBOW_ROOM * (1 if is_extreme else 2.5), kin=colour)
    scene.caption += BAND_NOTE * bool({"tension", "compression"} & set(scene.shapes))
    return place_labels(scene)


def ordinates(scene: Scene, axis: Points, per_unit: Points, low: Floats, high: Floats) -> None:
    """The area between the axis and the values: `high` where it is positive, and `low` where it is negative."""
    for name, values, sign in (("positive", high, 1), ("negative", low, -1)):
        for base, tips in _stretches(axis, per_unit * sign, values * sign):
            scene.draw(name, np.concatenate([tips, base[::-1]]))
            scene.draw(f"{name} line", [base[0], *tips, base[-1]])
    if low is not high:  # where an envelope keeps one sign, its inner bound matters too
        for name, values, sign in (("positive", low, 1), ("negative", high, -1)):
            for _, tips in _stretches(axis, per_unit * sign, values * sign):
                scene.draw(f"{name} line", tips)


def _stretches(axis: Points, per_unit: Points, values: Floats) -> list[tuple[Points, Points]]:
    """The axis and the ordinates' tips over each stretch of positive values, from one zero to the next."""
    steps = np.arange(len(values))
    crossing = np.flatnonzero(values[:-1] * values[1:] < 0)
    zeros = crossing + values[crossing] / (values[crossing] - values[crossing + 1])
    at = np.insert(steps.astype(float), crossing + 1, zeros)
    heights = np.insert(values, crossing + 1, 0.0).clip(min=0)
    base = np.interp(at, steps, axis)
    tips = base + heights * np.interp(at, steps, per_unit)
    visible = heights > 1e-7 * abs(values).max()
    edges = np.flatnonzero(np.diff(np.concatenate([[0], visible, [0]]))).reshape(-1, 2)
    return [(base[max(first - 1, 0) : last + 1], tips[max(first - 1, 0) : last + 1]) for first, last in edges]


def _worth_telling(
    readout: Readout, member: int, quantity: str, low: Floats, high: Floats, largest: float
) -> list[tuple[float, float, bool]]:
    """Positions and values: the member's true extremes (True), and the values at its ends (False)."""
    least, most = readout.extremes(quantity)[member]
    length = readout.members[member].length
    extremes = [(peak.x or 0.0, peak.value) for peak, sign in ((most, 1), (least, -1)) if peak.value * sign > 0]
    is_bar = readout.structure.members[member].type != "beam"
    steady = max(most.value - high.min(), low.max() - least.value) <= 1e-6 * largest
    if steady or (is_bar and quantity in ("N", "stress")):
        found = [(length / 2, value) for _, value in extremes]
        extremes = sorted(found, key=lambda each: abs(each[1]))[-1:] if is_bar else found
    else:
        ends = [(0.0, high[0], low[0]), (length, high[-1], low[-1])]
        found = extremes + [(at, value) for at, up, down in ends for value in (max(up, 0.0), min(down, 0.0))]
    return [
        (at, float(value), (at, value) in extremes)
        for at, value in dict.fromkeys(found)
        if abs(value) > largest * (SMALLEST_LABEL if (at, value) in extremes else SMALLEST_LESSER_LABEL)
    ]
