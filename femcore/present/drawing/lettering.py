"""Finds each label a free place, and lays out the page around the picture. All sizes here are in points."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Points
from femcore.present.drawing.scene import FONT_SIZE, STYLES, TITLE_SIZE, Label, Scene, Wish, dot, unit
from femcore.present.text import printable

LINE = 1.3  # a line's height, in font sizes
NO_ROOM = " Some labels found no room; the tables hold every value."
_MOST_LABELS = 400
_LONGEST_LABEL = 48
_CELL = 1.5
_MARGIN = 6.0
_NARROWEST_PAGE = 400.0
_TURNS = np.exp(2j * np.pi * np.arange(16) / 16)
_GAPS = np.array([2.5, 6.0, 12.0, 21.0, 33.0])
_EACH_TURN, _EACH_GAP = np.tile(_TURNS, len(_GAPS)), _GAPS.repeat(len(_TURNS))
_NEEDS_LEADER = 10.0
_UNOBTRUSIVE = ("depth", "path", "positive", "negative", "load area")
# Letters' widths in DejaVu Sans, in font sizes, rounded up. It is a wide font, so a browser's stand-in fits too.
_WIDTHS = {0.32: " ,.IJ·'ijl", 0.44: "/:;f|()-[]t!r²³", 0.64: "*_°?LcszFkvxy0123456789EPSTYabdeghnopqu"}
_WIDTHS |= {0.72: "KABCRVXZ", 0.88: "M#+<=>^w~×±", 1.0: "%@Wm…"}
_ADVANCES = {letter: width for width, letters in _WIDTHS.items() for letter in letters}


class Page(NamedTuple):
    """`corner` is the lower left one, in the model's units; each line has its left end's middle, size and text."""

    corner: complex
    pt: float
    width: float
    height: float
    lines: list[tuple[complex, float, str]]


def text_width(text: str, size: float = FONT_SIZE) -> float:
    return size * sum(_ADVANCES.get(letter, 0.8 if letter < "\u2000" else 1.2) for letter in text)


def place_labels(scene: Scene) -> Scene:
    """Grant the scene's wishes: no label on another, and as few lines as may be through any."""
    wishes = sorted(scene.wishes, key=lambda wish: -wish.rank)
    ink, taken = _Ink(scene), np.empty((0, 3), complex)  # centres, half sizes and directions
    anchors: dict[str, list[complex]] = {}
    left_out = max(len(wishes) - _MOST_LABELS, 0)
    for wish in wishes[:_MOST_LABELS]:
        anchor = wish.anchor / scene.pt
        if any(abs(anchor - other) < wish.alone for other in anchors.get(wish.kin, ())):
            continue
        text = wish.text if len(wish.text) <= _LONGEST_LABEL else wish.text[: _LONGEST_LABEL - 1] + "…"
        half, direction = _half_size(text), _reading(wish.along)
        centre = _beside_bar(wish, anchor, half, abs(wish.along) / scene.pt, ink, taken)
        if centre is None and (found := _around_anchor(wish, anchor, half, ink, taken)):
            (centre, edge), direction = found, 1
            if wish.along or abs(edge - anchor) > _NEEDS_LEADER:
                replace(scene, owner=wish.owner).draw("leader", [wish.anchor, edge * scene.pt])
        if centre is None:
            left_out += 1
            continue
        taken = np.vstack([taken, [centre, half, direction]])
        anchors.setdefault(wish.kin, []).append(anchor)
        scene.labels.append(Label(centre * scene.pt, text, wish.colour, direction, wish.owner))
    if left_out:
        scene.caption += NO_ROOM
    scene.wishes = []
    return scene


def lay_out(scene: Scene, with_text: bool = True, narrowest: float = 0.0) -> Page:
    """The page that holds the picture and its labels, with the title above and the caption below."""
    corners = [
        label.centre / scene.pt + label.direction * np.array([half, -half, half.conjugate(), -half.conjugate()])
        for label in scene.labels
        for half in [_half_size(label.text)]
    ]
    points = np.concatenate([scene.all_points() / scene.pt, *corners])
    width = max(float(np.ptp(points.real)), _NARROWEST_PAGE * with_text, narrowest)
    left, bottom, top = (points.real.min() + points.real.max() - width) / 2, points.imag.min(), points.imag.max()
    lines = []
    if with_text:
        top, bottom = top + _MARGIN, bottom - _MARGIN
        for text in reversed(_wrapped(scene.title, width, TITLE_SIZE)):
            lines.append((complex(left, top + TITLE_SIZE * LINE / 2) * scene.pt, TITLE_SIZE, text))
            top += TITLE_SIZE * LINE
        for text in _wrapped(scene.caption, width, FONT_SIZE):
            lines.append((complex(left, bottom - FONT_SIZE * LINE * 0.55) * scene.pt, FONT_SIZE, text))
            bottom -= FONT_SIZE * LINE * 1.1
    corner = complex(left - _MARGIN, bottom - _MARGIN) * scene.pt
    return Page(corner, scene.pt, width + 2 * _MARGIN, float(top - bottom) + 2 * _MARGIN, lines)


def _half_size(text: str) -> complex:
    return complex(text_width(text) / 2 + 1.5, FONT_SIZE * LINE / 2)


def _reading(along: complex) -> complex:
    """The direction of a line in which text is read from the left, or from below."""
    direction = unit(along) if along else 1
    return -direction if (direction.real if abs(direction.real) > 1e-6 else direction.imag) < 0 else direction


def _collides(centres: Points, half: complex, direction: complex, taken: Points) -> NDArray[np.bool_]:
    """For each centre, whether the box there overlaps a taken one: whether none of their four axes parts the two."""

    def extent(half: Any, direction: Any, axis: Any) -> Any:
        turned = direction * np.conj(axis)
        return half.real * abs(turned.real) + half.imag * abs(turned.imag)

    reach = abs(centres - centres[0]).max() + abs(half)
    others, halves, directions = taken[abs(taken[:, 0] - centres[0]) < reach + abs(taken[:, 1])].T
    apart, overlap = centres[:, None] - others, np.ones((len(centres), len(others)), bool)
    if direction == 1 and (directions == 1).all():  # the usual case
        sizes = half + halves
        return np.asarray(((abs(apart.real) < sizes.real) & (abs(apart.imag) < sizes.imag)).any(axis=1))
    axes: list[Any] = [direction, 1j * direction, directions, 1j * directions]
    for axis in axes:
        overlap &= abs(dot(apart, axis)) < extent(half, direction, axis) + extent(halves, directions, axis)
    return np.asarray(overlap.any(axis=1))


def _beside_bar(
    wish: Wish, anchor: complex, half: complex, length: float, ink: "_Ink", taken: Points
) -> complex | None:
    spare = length / 2 - half.real
    if spare < 0:
        return None
    direction = _reading(wish.along)
    across = 1j * direction * (half.imag + 1.5) * (1 if dot(1j * direction, wish.towards) >= 0 else -1)
    shifts, sides = np.tile([0, 0.4, -0.4, 0.8, -0.8], 2), np.repeat([1, -1], 5)
    centres = anchor + shifts * spare * direction + sides * across
    probes = centres[:, None] + np.linspace(-1, 1, 9) * (half.real - 3) * direction
    cost = ink.within(probes - (3 + 3j), probes + (3 + 3j)).sum(axis=1) + 3 * abs(shifts) + 2 * (sides < 0)
    cost[_collides(centres, half, direction, taken)] = np.inf
    return complex(centres[cost.argmin()]) if np.isfinite(cost).any() else None


def _around_anchor(
    wish: Wish, anchor: complex, half: complex, ink: "_Ink", taken: Points
) -> tuple[complex, complex] | None:
    """The label's centre, and the point of its edge that is nearest to the anchor."""
    directions, gaps = wish.towards * _EACH_TURN, _EACH_GAP
    edges = anchor + gaps * directions
    lean = (2 * directions.view(float)).clip(-1, 1).view(complex)
    centres = edges + lean.real * half.real + 1j * lean.imag * half.imag
    blocked = _collides(centres, half, 1, taken)
    if blocked.all():
        return None
    crossed = ink.within(centres - half, centres + half)
    cost = (abs(gaps - 12) if wish.along else gaps) + 7 * (1 - _EACH_TURN.real) + 1.5 * crossed + 12 * (crossed > 0)
    best = int(np.where(blocked, np.inf, cost).argmin())
    return complex(centres[best]), complex(edges[best])


class _Ink:
    """Counts the cells of a fine grid that lines pass through, in any box, from a summed-area table."""

    def __init__(self, scene: Scene) -> None:
        paths = [
            np.concatenate([path, path[:1]]) if STYLES[name].fill else path
            for name, group in scene.shapes.items()
            if name not in _UNOBTRUSIVE
            for path, _ in group
        ]
        starts = np.concatenate([path[:-1] for path in paths]) / scene.pt
        steps = np.concatenate([path[1:] for path in paths]) / scene.pt - starts
        self._cell = max(_CELL, float(abs(starts - starts[0]).max()) / 1000)  # a picture may be zoomed far in
        counts = (np.abs(steps) / self._cell).astype(int) + 2
        owner = np.arange(len(counts)).repeat(counts)
        share = (np.arange(len(owner)) - (counts.cumsum() - counts)[owner]) / (counts[owner] - 1)
        points = starts[owner] + share * steps[owner]
        self._corner = complex(points.real.min(), points.imag.min())
        self._last = (int(np.ptp(points.real) / self._cell) + 2, int(np.ptp(points.imag) / self._cell) + 2)
        grid = np.zeros((self._last[0] + 1, self._last[1] + 1), np.int32)
        grid[self._cells(points)] = 1
        self._sums = grid.cumsum(axis=0, dtype=int).cumsum(axis=1)

    def within(self, low: Points, high: Points) -> NDArray[np.int64]:
        (left, bottom), (right, top), sums = self._cells(low), self._cells(high - self._cell * (1 + 1j) / 2), self._sums
        return sums[right, top] - sums[left, top] - sums[right, bottom] + sums[left, bottom]

    def _cells(self, points: Points) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
        cells = (points - self._corner) / self._cell + (1 + 1j)
        x, y = np.maximum(cells.real, 0).astype(int), np.maximum(cells.imag, 0).astype(int)
        return np.minimum(x, self._last[0]), np.minimum(y, self._last[1])


def _wrapped(text: str, width: float, size: float) -> list[str]:
    lines: list[str] = []
    for word in printable(text).split():
        if lines and text_width(f"{lines[-1]} {word}", size) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
