"""Follows the path of equilibrium by arc length, and finds the points on it at which stability changes.

A step counts only if its end lies near the tangent, in movements and in forces alike. The count of negative
eigenvalues shows each limit point and bifurcation, and the search for it must close on one point of one branch.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femcore.analysis.large.deformed import Deformed
from femcore.analysis.large.newton import Point, corrected, counted
from femcore.analysis.large.refining import refined, with_spans_for
from femcore.analysis.large.start import first_point
from femcore.arrays import Floats
from femcore.errors import ConvergenceError
from femcore.kernels.large.stepping import astray, predict

LIMIT_POINT, BIFURCATION = "limit point", "bifurcation"

_AIMED, _ALLOWED = 0.15, 0.35  # the distance from the tangent, as a share of the step
_MOST_STEPS, _MOST_CUTS = 1000, 30
_ON_THE_WAY = 1e-6  # the accuracy along members; at their ends it is far better
_RESERVE = 1e4  # errors grow with a high power of the load, and a new mesh costs more than many rods
_CLOSED = 2.0**-12  # of a step: nearer to a bifurcation the path is straight, and Newton's method singular


class Found(NamedTuple):
    point: Point
    kind: str | None = None


class Path:
    """Up to the load factor `end`. It stops at a bifurcation."""

    def __init__(self, system: Deformed, end: float = np.inf, first: Point | None = None) -> None:
        self._case, self._end = system.case, end
        self.point = first or first_point(system, end)
        self._length, self._reach = np.inf, np.zeros(2)

    def __iter__(self) -> Iterator[Found]:
        yield Found(self.point)
        for _ in range(_MOST_STEPS):
            point, critical = self._advance()
            if critical is not None:
                yield critical
                if critical.kind == BIFURCATION:
                    return
            self.point = point
            if point.factor < self._end and (finer := refined(point, _ON_THE_WAY, _RESERVE)):
                self.point = point.on(finer)
            yield Found(self.point)
            if point.factor >= self._end:
                return
        raise self._lost()

    def _lost(self) -> ConvergenceError:
        return ConvergenceError(
            f"Under '{self._case.name}' the load path cannot be followed beyond the factor {self.point.factor:.6g}. "
            "The structure may lift off or turn into a mechanism there, or rigid members may have to stretch. "
            "Look at the shape under a smaller load."
        )

    def _advance(self) -> tuple[Point, Found | None]:
        for _ in range(_MOST_CUTS):
            start = self.point
            system, layout = start.system, start.system.layout
            guess, normal = np.empty(layout.size), np.empty(layout.size)
            length, weight, spans_suffice = predict(
                system.elements, system.loading, layout.setting.frame.properties, layout.mesh.span_counts,
                layout.metric, start.state, start.tangent, (self._length, self._end), self._reach, guess, normal,
            )  # fmt: skip
            if not spans_suffice and (finer := with_spans_for(layout, guess)):
                self.point = start.on(finer)
                continue
            point = corrected(system, guess) if guess.item(-1) == self._end else corrected(system, guess, normal)
            self._length = length / 2
            if point is None or point.factor > self._end:
                continue
            point, distance = point.heading(normal), astray(system.elements, start.state, guess, point.state)
            if distance > _ALLOWED:
                self._length = length * max(_AIMED / distance, 0.2)
                continue
            critical = None
            if point.negative != start.negative:
                critical = _critical(start, point, np.append(layout.metric[:-1], weight))
                if critical is None or critical.point.factor > self._end:
                    continue
            self._length = length * min(_AIMED / max(distance, 1e-3), 3.0)
            return point, critical
        raise self._lost()


def _critical(low: Point, high: Point, metric: Floats) -> Found | None:
    """The first change of stability between two points; None if they do not lie on one branch."""
    whole = np.sqrt((high.state - low.state) ** 2 @ metric)
    for _ in range(80):
        chord = high.state - low.state
        length = np.sqrt(chord**2 @ metric)
        before, after = (each.tangent[-1] / np.sqrt(each.tangent**2 @ metric) for each in (low, high))
        turns, share = before * after < 0, 0.5
        if turns and abs(high.negative - low.negative) == 1:
            share = before / (before - after)
            to_gain, nearer = min((abs(before) * share, 0), (abs(after) * (1 - share), 1))
            if to_gain * length <= 1e-10 * abs(low.factor) or length <= 1e-9 * whole:
                return Found((low, high)[nearer], LIMIT_POINT)
            share = min(max(share, 1e-3), 1 - 1e-3)
        elif length <= _CLOSED * whole:
            return Found(_by_counting(low, high), LIMIT_POINT if turns else BIFURCATION)
        guess = low.state + share * chord
        middle = corrected(low.system, guess, chord * metric)
        if middle is None or np.sqrt((middle.state - guess) ** 2 @ metric) > 0.6 * length:
            return None
        middle = middle.heading(chord * metric)
        low, high = (middle, high) if middle.negative == low.negative else (low, middle)
    return None


def _by_counting(low: Point, high: Point) -> Point:
    first, last = low.state, high.state
    while abs(last[-1] - first[-1]) > 1e-9 * abs(last[-1]):
        middle = (first + last) / 2
        first, last = (middle, last) if counted(low.system, middle) == low.negative else (first, middle)
    return low._replace(state=(first + last) / 2)
