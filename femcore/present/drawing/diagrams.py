"""Forces, stresses and ground pressure drawn on the structure, for a result or an envelope."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Points
from femcore.errors import ModelError, unknown
from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.motions import deflected_scene
from femcore.present.drawing.scene import BLUE, RED, Scene, unit
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.present.text import figure

BAND = 4.5  # half the width, in points, of the most heavily loaded bar
_SMALLEST_LABEL = 0.015  # of the largest value: below it there is no ordinate to see
_NEGLIGIBLE = 0.01  # of the largest moment: not even the end of a beam is labelled below it
_INVISIBLE = 0.25  # points of ordinate, which the line of the member hides
_SMALLEST_END_LABEL = 0.18
_ELBOW_ROOM = 12.0  # points within which only the largest value of each sign is labelled
_STUB = 36.0  # points: a beam shorter than this has no room for labels of both signs at both ends
_MAY, _SHOULD, _MUST = range(3)  # the standing of a label
_MOST_BEAMS = 80  # with more, the moments at all their ends would hide the picture

_Values = list[tuple[float, float]]  # positions on a member, with the values there


class Kind(NamedTuple):
    """`side` is +1 if positive values are drawn towards local +y."""

    title: str
    side: int
    caption: str


KINDS = {
    "M": Kind(
        "Bending moment M",
        -1,
        "Drawn on the side that it stretches: blue is the underside or the inside, red the other. "
        "Signs follow each member's own axes.",
    ),
    "V": Kind("Shear force V", 1, "V = dM/dx. Blue is positive, and drawn towards local +y; red is negative."),
    "N": Kind("Axial force N", 1, "Blue is tension, red compression."),
    "stress": Kind("Edge stress", 1, "The greater and the lesser of N/A ± M/W. Blue is tension, red compression."),
    "pressure": Kind("Ground pressure", -1, "Per length of member. Blue pushes on the member, red pulls."),
    "deflection": Kind("Movement", 1, "From the unloaded position: uy on beams and roofs, ux on columns."),
    "bending": Kind("Bending", 1, "From the line between each member's displaced ends; positive towards local +y."),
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
    """The "deflection" of a single result is its deflected shape."""
    if quantity not in KINDS:
        raise unknown("plot", "diagram", quantity, KINDS)
    if quantity == "deflection" and not readout.is_envelope:
        return deflected_scene(sketch, readout)
    kind, drawn = KINDS[quantity], _drawn(sketch, readout, quantity)
    if not drawn and quantity in ("pressure", "stress"):
        lack = "lies on a foundation" if quantity == "pressure" else "has a section with a W, a shape or a profile"
        raise ModelError(f"plot: no member {lack}, so there is no {kind.title.lower()} to draw.")
    name, symbol = f"{'envelope of ' * readout.is_envelope}{readout.name}", readout.units[_read_as(quantity)].symbol
    scene = sketch.scene(f"{kind.title} in {symbol}: {name}", kind.caption)
    sizes = {member: abs(readout.extremes(read)[member].largest.value) for member, read in drawn.items()}
    largest = max(sizes.values(), default=0.0)
    if not readout.shown(_read_as(quantity), largest):
        scene.caption = "It is zero everywhere."
        return scene
    if quantity == "deflection" and (inner := _inner_bars(sketch, sizes)):
        drawn = {member: read for member, read in drawn.items() if member not in inner}
        scene.caption += " Of a truss, the top chord is drawn, and the bar that moves most."
    diagram = _Diagram(sketch, readout, quantity, largest)
    for member, read in drawn.items():
        if readout.shown(read, sizes[member]) and diagram.shows(member, read, sizes[member]):
            diagram.add(sketch.on_member(scene, member), member, read)
    if quantity == "M" and any(readout.shown("M", size) and size < _NEGLIGIBLE * largest for size in sizes.values()):
        scene.caption += f" Moments under {_NEGLIGIBLE:.0%} of the largest have no label."
    scene.caption += BAND_NOTE * bool({"tension", "compression"} & set(scene.shapes))
    scene.caption += " These loads are factored." * (readout.is_factored and quantity in ("deflection", "bending"))
    return place_labels(scene)


def _read_as(quantity: str) -> str:
    """The results call a member's bending its deflection."""
    return "deflection" if quantity == "bending" else quantity


def _drawn(sketch: Sketch, readout: Readout, quantity: str) -> dict[int, str]:
    """For each member that has this diagram, the quantity that is read for it. A cable's sag would dwarf all else."""
    if quantity not in ("deflection", "bending"):
        return dict.fromkeys(readout.extremes(quantity), quantity)
    chords = {
        m.index: axis[-1] - axis[0] for m, axis in zip(sketch.members, sketch.axes, strict=True) if m.type != "cable"
    }
    if quantity == "bending":
        return dict.fromkeys(chords, "deflection")
    return {member: "ux" if abs(chord.imag) > 1.8 * abs(chord.real) else "uy" for member, chord in chords.items()}


def _inner_bars(sketch: Sketch, sizes: dict[int, float]) -> set[int]:
    """The bars with another member above them, but for the one that moves most. Theirs would hide all movements."""
    starts, ends = (np.array([axis[side] for axis in sketch.axes]) for side in (0, -1))
    bars = [member for member in sizes if sketch.members[member].type == "truss"]
    middles, runs = ((starts + ends) / 2)[bars, None], ends - starts
    shares = (middles.real - starts.real) / np.where(abs(runs.real) > 1e-9 * abs(runs), runs.real, np.nan)
    is_above = (abs(shares - 0.5) <= 0.5 + 1e-9) & ((starts + shares * runs - middles).imag > 1e-6 * abs(runs))
    inner = {bar for bar, above in zip(bars, is_above.any(axis=1), strict=True) if above}
    return inner - {max(sizes, key=sizes.__getitem__)}


class _Diagram:
    def __init__(self, sketch: Sketch, readout: Readout, quantity: str, largest: float) -> None:
        self._sketch, self._readout, self._largest = sketch, readout, largest
        self._scale = KINDS[quantity].side * reach(sketch) * sketch.pt / largest
        self._all_ends = quantity == "M" and sum(member.type == "beam" for member in sketch.members) <= _MOST_BEAMS
        self._beams_at: dict[int | None, list[int]] = {}
        for member in (each for each in sketch.members if self._all_ends and each.type == "beam"):
            for node in member.nodes:
                self._beams_at.setdefault(node, []).append(member.index)

    def shows(self, member: int, quantity: str, size: float) -> bool:
        """Whether there is anything to see. An axial force counts however small, since it may change its sign."""
        is_visible = size * abs(self._scale) > _INVISIBLE * self._sketch.pt or size > _NEGLIGIBLE * self._largest
        return is_visible or quantity == "N" or is_band(self._sketch, member, quantity)

    def add(self, pen: Scene, member: int, quantity: str) -> None:
        sketch, readout = self._sketch, self._readout
        peaks, sense = readout.extremes(quantity)[member], sketch.senses[member] if quantity == "M" else 1
        x = np.union1d(sketch.positions[member], [peak.x or 0.0 for peak in peaks])
        low, high = readout.bounds(member, quantity, x)
        axis, tangents = sketch.points(member, x), sketch.tangents(member, x)
        across = {"ux": 1 + 0 * tangents, "uy": 1j + 0 * tangents}.get(quantity, 1j * tangents)
        if banded := is_band(sketch, member, quantity):
            for style, values in (("tension", high.clip(min=0)), ("compression", low.clip(max=0))):
                if readout.shown(quantity, abs(values).max()):
                    half = across * pen.pt * (0.6 + (BAND - 0.6) * abs(values) / self._largest)
                    pen.draw(style, np.concatenate([axis + half, (axis - half)[::-1]]))
        else:
            ordinates(pen, axis, across * self._scale, low, high, sense)
        chord = complex(axis[-1] - axis[0])
        for at, value, standing in self._worth_telling(member, quantity, low, high):
            index, text = min(int(x.searchsorted(at)), len(x) - 1), figure(readout.shown(quantity, value))
            base, ordinate = complex(sketch.points(member, at)), complex(across[index]) * self._scale * value
            colour, rank = BLUE if value * sense > 0 else RED, abs(value) / self._largest + standing
            if banded:
                pen.wish(base, text, colour, sketch.outward(base, complex(across[index])), rank, along=chord)
                continue
            inward = complex(tangents[index]) * (1 if at == 0 else -1 if at == x[-1] else 0)
            anchor, towards = base + ordinate + inward * min(5 * pen.pt, x[-1] / 4), unit(ordinate) + 0.6 * inward
            # What must be told gives way only to the same figure on a member that runs on in the same line.
            kin = (
                f"{text.lstrip('-')} {round(np.angle(tangents[index] ** 2))}"
                if standing == _MUST
                else colour + quantity
            )
            room = _ELBOW_ROOM * (5 if quantity in ("ux", "uy") else 2.5 if standing == _MAY else 1)
            pen.wish(anchor, text, colour, towards, rank, room, kin=kin)

    def _worth_telling(self, member: int, quantity: str, low: Floats, high: Floats) -> list[tuple[float, float, int]]:
        """Positions, values and their standing: the member's true extremes, and the values at its ends."""
        least, most = self._readout.extremes(quantity)[member]
        length, shown = self._sketch.lengths[member], self._readout.shown
        extremes = [
            (p.x or 0.0, p.value) for p, sign in ((most, 1), (least, -1)) if shown(quantity, p.value) * sign > 0
        ]
        ends = [(at, value) for at, i in ((0.0, 0), (length, -1)) for value in (max(high[i], 0.0), min(low[i], 0.0))]
        steady = max(most.value - high.min(), low.max() - least.value) <= 1e-6 * self._largest
        if (steady and quantity != "M") or is_band(self._sketch, member, quantity):
            extremes, ends = [(length / 2, value) for _, value in extremes], []
        if quantity in ("ux", "uy"):
            ends = []
        reverses = len(extremes) == 2 and (quantity == "N" or self._all_ends)
        found = {end: _MAY for end in ends if abs(end[1]) > _SMALLEST_END_LABEL * self._largest}
        found |= {each: _SHOULD for each in extremes if abs(each[1]) > _SMALLEST_LABEL * self._largest}
        floor, due = _NEGLIGIBLE * self._largest * (quantity == "M"), (*extremes * reverses, *ends * self._all_ends)
        found |= {each: _MUST for each in due if abs(each[1]) > floor and shown(quantity, each[1])}
        if self._all_ends:
            spare = [each for each in found if self._only_crowds(member, *each, ends, extremes)]
            found = {each: standing for each, standing in found.items() if each not in spare}
        once = {(at, figure(value)): (at, float(value), standing) for (at, value), standing in found.items()}
        return list(once.values())

    def _only_crowds(self, member: int, at: float, value: float, ends: _Values, extremes: _Values) -> bool:
        """Whether a moment beside a stub, as between a crane bracket and the knee, can go without a label.

        Those stay that govern an end of a whole column or rafter, or one of its two sides.
        """
        sketch, nodes = self._sketch, self._sketch.members[member].nodes
        node = {0.0: nodes[0], sketch.lengths[member]: nodes[1]}.get(at)
        if not any(sketch.lengths[beam] < _STUB * sketch.pt for beam in self._beams_at.get(node, ())):
            return False
        assert node is not None
        governs_end = all(abs(value) >= abs(other) for place, other in ends if place == at)
        if governs_end and not self._in_line(member, node):
            return False
        if not any(place == at and np.isclose(other, value) for place, other in extremes):
            return True
        beside = (each for end in nodes for each in self._in_line(member, end))
        peaks = (sense * peak.value for beam, sense in beside for peak in self._readout.extremes("M")[beam])
        return sketch.lengths[member] < _STUB * sketch.pt and any(peak / value > 1 + 1e-6 for peak in peaks)

    def _in_line(self, member: int, node: int) -> list[tuple[int, float]]:
        """The beams that continue the member beyond this node, each with +1 if it runs the same way, or else -1."""
        own, *others = (
            unit(complex(self._sketch.axes[beam][-1] - self._sketch.axes[beam][0]))
            for beam in (member, *self._beams_at.get(node, ()))
        )
        turns = zip(self._beams_at.get(node, ()), np.divide(others, own), strict=True)
        return [(beam, np.sign(turn.real)) for beam, turn in turns if beam != member and abs(turn.imag) < 1e-3]


def ordinates(scene: Scene, axis: Points, per_unit: Points, low: Floats, high: Floats, sense: int = 1) -> None:
    """The area between the axis and the values: `high` where it is positive, and `low` where it is negative.

    A `sense` of -1 exchanges the colours.
    """
    styles = ("positive", "negative")[::sense]
    for name, outer, inner, sign in ((styles[0], high, low, 1), (styles[1], low, high, -1)):
        for base, tips in _stretches(axis, per_unit * sign, outer * sign):
            scene.draw(name, np.concatenate([tips, base[::-1]]))
            scene.draw(f"{name} line", [base[0], *tips, base[-1]])
        # Where an envelope keeps one sign, its inner bound matters too.
        for _, tips in _stretches(axis, per_unit * sign, inner * sign) if low is not high else ():
            scene.draw(f"{name} line", tips)


def _stretches(axis: Points, per_unit: Points, values: Floats) -> list[tuple[Points, Points]]:
    """The axis and the ordinates' tips over each stretch of positive values, from one zero to the next."""
    if values.max() <= 0:
        return []
    if values.min() >= 0:
        return [(axis, axis + values * per_unit)]
    values = np.where(abs(values) > 1e-7 * abs(values).max(), values, 0.0)
    if values.min() >= 0 or values.max() <= 0:  # only round-off had the other sign, as at a hinge
        return _stretches(axis, per_unit, values)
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
