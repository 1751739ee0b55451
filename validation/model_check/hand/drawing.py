"""Sketches of the primary structure and of its diagrams, as SVG."""

from typing import Any

import numpy as np

from classical.force_method import Force
from validation.model_check.hand.parts import BeddedPart, M, N, Part
from validation.model_check.hand.statics import State, Statics
from validation.model_check.page import number, safe
from validation.model_check.proof.geometry import Array

_INK, _GREY, _BLUE, _RED = "#1c2733", "#5b6774", "#17507f", "#c0392b"
_MARGIN, _ORDINATE, _TYPE = 38, 22, 9
_MOST_NAMES, _MOST_BAR_LABELS = 80, 6
_AROUND = np.exp(2j * np.pi * np.array([0, 1, -1, 2, -2, 3, -3, 4]) / 8)


class _Sheet:
    """Places are complex, in pixels, with y up."""

    def __init__(self, statics: Statics, width: float, height: float) -> None:
        points = np.concatenate([statics.frame.points, *(_axis(part, 9)[0] for part in statics.parts)])
        reach = complex(np.ptp(points.real), np.ptp(points.imag))
        self._scale = 1 / max(reach.real / (width - 2 * _MARGIN), reach.imag / (height - 2 * _MARGIN))
        self._corner = complex(points.real.min(), points.imag.min())
        self._size = reach * self._scale + 2 * _MARGIN * (1 + 1j)
        self._shapes: list[str] = []
        self._words: list[str] = []
        self._taken: list[tuple[complex, float]] = []

    def place(self, point: Any) -> Array:
        return np.asarray((point - self._corner) * self._scale + _MARGIN * (1 + 1j))

    def line(self, places: Any, colour: str = _INK, width: float = 1.0, fill: str = "none") -> None:
        path = " ".join(f"{place.real:.1f},{self._size.imag - place.imag:.1f}" for place in places)
        self._shapes.append(f'<polyline points="{path}" stroke="{colour}" stroke-width="{width}" fill="{fill}"/>')

    def ring(self, place: Any, colour: str = _INK, radius: float = 2.2) -> None:
        centre = f'cx="{place.real:.1f}" cy="{self._size.imag - place.imag:.1f}"'
        self._shapes.append(f'<circle {centre} r="{radius}" fill="#fff" stroke="{colour}"/>')

    def arrow(self, places: Any) -> None:
        way = (places[-1] - places[-2]) / abs(places[-1] - places[-2])
        self.line(places, _RED, 1.2)
        self.line([places[-1] - way * (5 + 2j), places[-1], places[-1] - way * (5 - 2j)], _RED, 1.0, _RED)

    def write(self, text: str, place: Any, way: complex, colour: str, tries: int = 8) -> None:
        """Beside the place, if possible on that side, and not at all where it would cover other words."""
        half = 0.29 * _TYPE * len(text) + 1
        for turned in way * _AROUND[:tries]:
            centre = complex(place + turned.real * (half + 3) + 1j * turned.imag * (_TYPE / 2 + 3))
            if all(
                abs((centre - at).real) > half + wide or abs((centre - at).imag) > _TYPE for at, wide in self._taken
            ):
                self._taken.append((centre, half))
                where = f'x="{centre.real:.1f}" y="{self._size.imag - centre.imag + 0.35 * _TYPE:.1f}"'
                self._words.append(f'<text {where} fill="{colour}">{safe(text)}</text>')
                return

    def svg(self) -> str:
        width, height = f"{self._size.real:.0f}", f"{self._size.imag:.0f}"
        words = f'font-size="{_TYPE}" text-anchor="middle" stroke="#fff" stroke-width="2" paint-order="stroke"'
        return (
            f'<svg role="img" viewBox="0 0 {width} {height}" width="{width}" style="max-width:100%;overflow:visible">'
            f"{''.join(self._shapes)}<g {words}>{''.join(self._words)}</g></svg>"
        )


def primary_structure(statics: Statics, redundants: list[Force]) -> str:
    """With the names of nodes and members, and each redundant where it acts."""
    sheet, frame = _Sheet(statics, 660, 400), statics.frame
    _structure(sheet, statics, redundants)
    for count, force in enumerate(redundants, 1):
        _redundant(sheet, statics, force, f"X{count}")
    if len(statics.parts) <= _MOST_NAMES:
        for name, place in zip(frame.nodes, sheet.place(frame.points), strict=True):
            sheet.write(name, place, (-1 + 1j) / 2**0.5, _INK)
        for part in statics.parts:
            if part.outer[0] and (not part.is_bar or len(statics.parts) < 20):
                point, tangent = part.at((part.start + part.end) / 2)
                sheet.write(part.name, sheet.place(point), complex(-1j * tangent), _GREY)
    return sheet.svg()


def diagram(statics: Statics, state: State, cuts: list[Force]) -> str:
    """M on the side that it stretches, and N in the bars: blue in tension, red in compression."""
    points = statics.frame.points
    wide = np.ptp(points.real) > 3 * np.ptp(points.imag)
    sheet = _Sheet(statics, 620 if wide else 305, 220)
    forces = {}
    for part in statics.parts:
        cut = part.cuts(state.loads[part].breaks if part in state.loads else ())
        s = np.linspace(cut[:-1], cut[1:], 13).T
        forces[part] = s.ravel(), statics.along(state, part, s.ravel(), (s < s[:, -1:]).ravel())
    pull = max(abs(values[N]).max() for _, values in forces.values())
    moment = max(1e-9 * pull * statics.frame.size, *(abs(values[M]).max() for _, values in forces.values()), 1e-300)
    labels = []
    for part, (s, values) in forces.items():
        points, tangents = part.at(s)
        places, ordinates = sheet.place(points), values[M] / moment
        tips = places - 1j * tangents * ordinates * _ORDINATE
        if abs(ordinates).max() > 1e-3:
            sheet.line([places[0], *tips, *places[::-1]], _BLUE, 0.7, "#17507f26")
        for at in {0, len(s) - 1, int(abs(ordinates).argmax())}:
            if abs(ordinates[at]) > 0.02 and not part.is_bar:
                side = -1j * tangents[at] * np.sign(ordinates[at])
                labels.append((-abs(ordinates[at]), number(abs(values[M, at]), 3), tips[at], side, _INK))
    _structure(sheet, statics, cuts)
    for part, (_, values) in forces.items():
        if part.is_bar and abs(axial := values[N].mean()) > 1e-3 * pull:
            colour = _BLUE if axial > 0 else _RED
            sheet.line(sheet.place(part.tips), colour, round(0.8 + 1.8 * abs(axial) / pull, 1))
            if sum(other.is_bar for other in statics.parts) <= _MOST_BAR_LABELS:
                middle, side = sheet.place(part.tips.mean()), -1j * part.tangents[0]
                labels.append((-abs(axial) / pull, number(axial, 3), middle, side, colour))
    written: set[tuple[str, complex]] = set()
    for _, text, place, side, colour in sorted(labels, key=lambda label: label[0]):
        if not any(text == other and abs(place - at) < 1.6 * _ORDINATE and colour == _INK for other, at in written):
            written.add((text, complex(place)))
            sheet.write(text, place, side, colour, tries=3)
    return sheet.svg()


def _axis(part: Part, count: int) -> tuple[Array, Array]:
    return part.at(np.linspace(part.start, part.end, count if part.axis.arc else 2))


def _structure(sheet: _Sheet, statics: Statics, cuts: list[Force]) -> None:
    frame = statics.frame
    hinges = []
    for part in statics.parts:
        places = sheet.place(_axis(part, 25)[0])
        first, last = sheet.place(frame.points[[frame.nodes[node] for node in part.nodes]])
        sheet.line([first, *places, last], _INK, 0.8 if part.is_bar else 1.7)
        if isinstance(part, BeddedPart):
            for foot in np.linspace(places[0], places[-1], int(abs(places[-1] - places[0]) / 6) + 2):
                sheet.line([foot, foot - part.tangents[0] * (4 + 6j)], _GREY, 0.6)
        for end, place, inwards in zip(("start", "end"), places[[0, -1]], part.tangents * [1, -1], strict=True):
            force = Force(part.key, "M", end)
            if force in cuts or force not in statics.index:
                hinges.append((place + (0 if part.is_bar else 4 * inwards), _RED if force in cuts else _INK))
    for node in frame.supports:
        held = {way for way in ("fx", "fy", "mz") if Force(node, way) in statics.index and Force(node, way) not in cuts}
        _support(sheet, complex(sheet.place(frame.points[frame.nodes[node]])), held)
    for place, colour in hinges:
        sheet.ring(place, colour, 2.2 if colour == _RED else 1.6)


def _support(sheet: _Sheet, place: complex, held: set[str]) -> None:
    if not held:
        return
    turn = -1j if "fx" in held and "fy" not in held else 1
    depth = 0 if "mz" in held else 9
    sheet.line(place + turn * np.array([-8, 8] if "mz" in held else [0, -6 - 9j, 6 - 9j, 0]), _INK, 1.2, "#fff")
    depth += 0 if {"fx", "fy"} <= held else 3  # a gap: it slides
    sheet.line(place + turn * (np.array([-9, 9]) - 1j * depth), _INK, 0.8)
    for along in range(-6, 10, 4):
        sheet.line(place + turn * (np.array([along, along - 3 - 4j]) - 1j * depth), _GREY, 0.6)


def _redundant(sheet: _Sheet, statics: Statics, force: Force, name: str) -> None:
    """Its arrow shows a positive value, as it acts on the structure, or on the member's end."""
    if force.end:
        part, side = statics.named[force.part], int(force.end == "end")
        outwards = complex(part.tangents[side]) * (2 * side - 1)
        place, turn = complex(sheet.place(part.tips[side])) - 9 * outwards, 2 * side - 1
        way = {"N": outwards, "V": -1j * outwards}.get(force.quantity, 0j)
        if way:
            for gap in (-1.5, 1.5):
                sheet.line(place + outwards * (gap + np.array([-5j, 5j])), _RED, 1.0)
            place -= outwards * (24 if force.quantity == "N" else 5)
    else:
        restraint = statics.restraints[force]
        place, turn = complex(sheet.place(statics.frame.points[statics.frame.nodes[restraint.node]])), 1
        way = complex(*restraint.action[:2])
    if way:
        sheet.arrow([place + 2 * way, place + 24 * way])
        sheet.write(name, place + 24 * way, way if force.quantity != "N" else 1j * way, _RED)
    else:
        arc = place + 14 * np.exp(1j * np.radians(180 + turn * np.linspace(-70, 60, 9)))
        sheet.arrow(arc)
        sheet.write(name, arc[4], -1 + 0j, _RED)
