"""Follows the path of equilibrium by arc length, and finds the points on it at which stability changes.

A step counts only if its end lies near the tangent, in movements and in forces alike. The count of negative
eigenvalues shows each limit point and bifurcation, and the search for it must close on one point of one branch.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.newton import Point, corrected
from femcore.analysis.large.refining import refined, waves, with_spans_for
from femcore.analysis.large.rods import FX, FY, RZ
from femcore.analysis.large.start import first_point
from femcore.arrays import Floats
from femcore.errors import ConvergenceError

LIMIT_POINT, BIFURCATION = "limit point", "bifurcation"

_MOST_TURN, _MOST_STRAIN, _MOST_WAVE = 0.3, 0.1, 3.0  # that one step adds
_AIMED, _ALLOWED = 0.15, 0.35  # the distance from the tangent, as a share of the step
_CORNER = 0.02  # of the state: a step that is shorter may turn a corner, as where a gap closes
_MOST_STEPS, _MOST_CUTS = 1000, 30
_ON_THE_WAY = 1e-5  # the accuracy along members; at their ends it is far better
_CLOSED = 2.0**-12  # of a step: nearer to a bifurcation the path is straight, and Newton's method singular


class Found(NamedTuple):
    point: Point
    kind: str | None = None


class Path:
    """Up to the load factor `end`. It stops at a bifurcation."""

    def __init__(self, case: Case, end: float = np.inf) -> None:
        self._case, self._end = case, end
        self.point = first_point(case, end)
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
            if point.factor < self._end and (finer := refined(point, _ON_THE_WAY)):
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

    def _metric(self) -> Floats:
        """The squared weights of a length, in which movement and load factor have counted alike so far."""
        system, state = self.point.system, self.point.state
        measured = state if state[-1] else self.point.tangent
        motion = max(float(np.linalg.norm(measured * system.of_motion)), system.scales(measured)[0])
        reach = np.array([motion, abs(measured[-1])])
        if state[-1]:
            reach = self._reach = np.maximum(self._reach, reach)
        metric = system.of_motion**2
        metric[-1] = (reach[0] / reach[1]) ** 2
        return metric

    def _advance(self) -> tuple[Point, Found | None]:
        for _ in range(_MOST_CUTS):
            start, metric = self.point, self._metric()
            tangent = start.tangent / np.sqrt(start.tangent**2 @ metric)
            length = min(self._length, _longest(start, tangent))
            lands = start.factor + length * tangent[-1] >= self._end
            if lands:
                length = (self._end - start.factor) / tangent[-1]
            guess = start.state + length * tangent
            if finer := with_spans_for(start.system, guess):
                self.point = start.on(finer)
                continue
            if lands:
                guess[-1] = self._end
            point = corrected(start.system, guess, None if lands else tangent * metric)
            self._length = length / 2
            if point is None or point.factor > self._end:
                continue
            point, astray = point.heading(tangent * metric), _astray(start, guess, point)
            if astray > _ALLOWED:
                self._length = length * max(_AIMED / astray, 0.2)
                continue
            critical = None
            if point.negative != start.negative:
                critical = _critical(start, point, metric)
                if critical is None or critical.point.factor > self._end:
                    continue
            self._length = length * min(_AIMED / max(astray, 1e-3), 3.0)
            return point, critical
        raise self._lost()


def _longest(start: Point, tangent: Floats) -> float:
    """Of a step: so that no member turns, strains or nears its own buckling by too much."""
    system, rods = start.system, start.system.rods
    moves, _, points = system.parts(tangent)
    turn = max(np.abs(points[..., RZ]).max(initial=0.0), np.abs(moves * system.parts(system.of_motion)[0]).max())
    along = (points[..., FX] - 1j * points[..., FY]) * rods.strained(system.parts(start.state)[2], start.factor).tangent
    strain = np.abs(rods.nominal_axial * along.real + tangent[-1] * rods.free_strain).max(initial=0.0)
    span = system.case.frame.properties["length"][rods.member, None]
    pushing = (np.maximum(-along.real, 0.0) * rods.bending * span**2).max(axis=1, initial=0.0)
    room = (waves(system, start.state)[rods.member] + _MOST_WAVE) ** 2
    doubling = abs(tangent[-1]) / (1e6 * max(abs(start.factor), 1.0))
    return float(1 / max(turn / _MOST_TURN, strain / _MOST_STRAIN, (pushing / room).max(initial=0.0), doubling))


def _astray(start: Point, guess: Floats, point: Point) -> float:
    system = start.system
    step = system.scales(guess - start.state) + _CORNER * system.scales(start.state)
    return float((system.largest(point.state - guess) / step).max())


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
    system: Deformed = low.system
    first, last = low.state, high.state
    while abs(last[-1] - first[-1]) > 1e-9 * abs(last[-1]):
        middle = (first + last) / 2
        first, last = (middle, last) if system.step(middle).negative == low.negative else (first, middle)
    return low._replace(state=(first + last) / 2)
