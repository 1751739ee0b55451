"""Members cut into pieces on which everything is smooth, with Gauss points that integrate it to round-off."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import legendre

from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, BENDING, SHEAR, Array, Shape
from validation.model_check.proof.loads import Loads

_PLAIN_POINTS = 6  # a straight prismatic beam under a linear load deflects as a quintic
_FINE_POINTS = 20
_SAME_CUT = 1e-11  # of the member's length
_TAIL = 1e-12
_MOST_HALVINGS = 40
_WAVES = 3.0  # the length of a piece on a foundation, in decay lengths


class _Rule(NamedTuple):
    """On the interval from 0 to 1. Values at the points, times a matrix, give its name."""

    points: Array
    weights: Array
    running_integral: Array
    legendre_coefficients: Array


@cache
def _rule(count: int) -> _Rule:
    points, weights = legendre.leggauss(count)
    coefficients = np.linalg.inv(legendre.legvander(points, count - 1))
    running = legendre.legval(points, legendre.legint(coefficients, lbnd=-1)) / 2
    return _Rule((points + 1) / 2, weights / 2, running, coefficients.T)


class Pieces:
    """The pieces of some `members`, in order. Arrays are (pieces, points), after any axis of results."""

    def __init__(self, frame: Frame, members: Array, cuts: Mapping[int, Array], points: int) -> None:
        self.members, self.rule = members, _rule(points)
        self.counts = np.array([len(cuts[member]) - 1 if member in cuts else 1 for member in members.tolist()])
        self.first = np.cumsum(self.counts) - self.counts
        self.last = self.first + self.counts - 1
        self.member = members.repeat(self.counts)
        self.start, self.end = np.zeros(len(self.member)), frame.lengths[self.member]
        self.range_of: dict[int, slice] = {}  # of the members that have cuts
        for member, first, last in zip(members.tolist(), self.first.tolist(), self.last.tolist(), strict=True):
            if member in cuts:
                own = self.range_of[member] = slice(first, last + 1)
                self.start[own], self.end[own] = cuts[member][:-1], cuts[member][1:]
        self.width = (self.end - self.start)[:, None]
        self.s = self.start[:, None] + self.width * self.rule.points
        self.tangent = frame.tangents[0, self.member, None].repeat(points, axis=1)
        self.way = self.tangent * self.s
        self.numbers = frame.numbers[:, self.member, None].repeat(points, axis=2)
        self.centroid = np.zeros(self.s.shape)
        self.loads: dict[str, tuple[Array, Array]] = {}  # the forces and couples of the cases that were spread so far
        for member, own in self.range_of.items():
            if shape := frame.shapes.get(member):
                self.way[own], self.tangent[own] = shape.axis.at(self.s[own])
                self.numbers[:, own] = shape.numbers(self.s[own], self.tangent[own])
                self.centroid[own] = shape.centroid(self.s[own])

    def integral(self, values: Array) -> Array:
        """Over each member."""
        return np.add.reduceat(_times(values, self.rule.weights) * self.width[:, 0], self.first, axis=-1)

    def integral_up_to(self, values: Array, member: int, s: float) -> Any:
        """From a member's start to a cut."""
        before = slice(self.range_of[member].start, self.beginning_at(member, s))
        return values[..., before, :] @ self.rule.weights @ self.width[before, 0]

    def largest(self, values: Array) -> Array:
        """The greatest size on each member."""
        sizes = abs(values).reshape(*values.shape[:-2], -1)
        return np.maximum.reduceat(sizes, self.first * values.shape[-1], axis=-1)

    def mismatch(self, values: Array, rates: Array, ends: Array, jumps: Array | float = 0.0) -> Array:
        """For each member, how far `values` are from changing at `rates`, from ends[0] to ends[1].

        `jumps` are at each piece's start. Every piece starts afresh from its own values, so that round-off does not
        grow along a member on a foundation.
        """
        at_start = values - _times(rates, self.rule.running_integral) * self.width
        start = _times(at_start, self.rule.weights)
        end = start + _times(rates, self.rule.weights) * self.width[:, 0]
        arriving = np.roll(end, 1, axis=-1)
        arriving[..., self.first] = ends[0]
        at_start -= start[..., None]
        inside = np.maximum(self.largest(at_start), self.largest((arriving + jumps - start)[..., None]))
        return np.maximum(inside, abs(end[..., self.last] - ends[1]))

    def spread(self, loads: Array) -> Array:
        """Distributed loads at the points, per length of member, in global axes."""
        total = np.zeros(self.s.shape, complex)
        if not len(loads):
            return total
        forces, piece = self._covered(loads)
        forces, tangent = forces[:, None], self.tangent[piece]
        share = (self.s[piece] - forces["start"]) / (forces["end"] - forces["start"])
        load = forces["first"] + (forces["last"] - forces["first"]) * share
        load = np.where(forces["local"], load * tangent, load)
        load = np.where(forces["projected"], load.real * abs(tangent.imag) + 1j * load.imag * abs(tangent.real), load)
        np.add.at(total, piece, load * (abs(share.mean(axis=1, keepdims=True) - 0.5) < 0.5))
        return total

    def _covered(self, forces: Array) -> tuple[Array, Array]:
        """Every pair of a load and a piece of its member."""
        forces = forces[np.isin(forces["member"], self.members)]
        own = self.members.searchsorted(forces["member"])
        counts = self.counts[own]
        return forces.repeat(counts), (self.last[own] + 1 - counts.cumsum()).repeat(counts) + np.arange(counts.sum())

    def beginning_at(self, member: int, s: float) -> int | None:
        """The piece that begins at a cut; None if the member is not one of these."""
        own = self.range_of.get(member)
        return None if own is None else own.start + int(abs(self.start[own] - s).argmin())


def _times(values: Array, matrix: Array) -> Array:
    """As one product for all results, which is several times quicker than one for each."""
    return (values.reshape(-1, len(matrix)) @ matrix).reshape(*values.shape[:-1], *matrix.shape[1:])


def cut(frame: Frame, cases: Iterable[Loads], more: Mapping[int, list[float]] | None = None) -> list[Pieces]:
    """The pieces for these loads: those on which all is polynomial, and the rest. `more` are further cuts."""
    wanted = _load_edges(frame, cases)
    fine = is_fine(frame)
    for member in np.flatnonzero(fine).tolist():
        wanted[member].extend(more[member] if more else ())
    cuts = {member: _cuts(frame, member, places) for member, places in wanted.items()}
    groups = (np.flatnonzero(~fine), _PLAIN_POINTS), (np.flatnonzero(fine), _FINE_POINTS)
    return [Pieces(frame, members, cuts, points) for members, points in groups if len(members)]


def is_fine(frame: Frame) -> Array:
    """For each member, whether its results are more than polynomials of a low degree."""
    fine = (frame.ground > 0) | frame.second_order | frame.large
    fine[list(frame.shapes)] = True
    return fine


def _load_edges(frame: Frame, cases: Iterable[Loads]) -> defaultdict[int, list[float]]:
    edges = defaultdict(list, {member: [s for s, _ in nodes] for member, nodes in frame.inner.items()})
    for case in cases:
        for forces, side in ((case.distributed, "start"), (case.distributed, "end"), (case.points, "start")):
            inner = forces[(forces[side] > 0) & (forces[side] < frame.lengths[forces["member"]])]
            for member, s in zip(inner["member"].tolist(), inner[side].tolist(), strict=True):
                edges[member].append(s)
    return edges


def _cuts(frame: Frame, member: int, places: list[float]) -> Array:
    length, shape = frame.lengths[member], frame.shapes.get(member)
    cuts = np.sort([0.0, length, *places, *((*shape.knots, *shape.axis.turning_points) if shape else ())])
    cuts = cuts[np.diff(cuts, prepend=-length) > _SAME_CUT * length]
    cuts[-1] = length
    if shape:
        cuts = _halved_until_smooth(shape, cuts)
    if not (k := frame.ground[member]):
        return cuts
    numbers = shape.numbers(cuts, shape.axis.at(cuts)[1]).max(axis=1) if shape else frame.numbers[:, member]
    decay = math.sqrt(k * numbers[AXIAL]) if shape and shape.axis.arc and not frame.rigid_axial[member] else 0.0
    if not frame.rigid_bending[member]:
        decay = max(decay, (k * numbers[BENDING]) ** 0.25, math.sqrt(k * numbers[SHEAR]))
    parts = (np.linspace(a, b, 1 + int((b - a) * decay / _WAVES), endpoint=False) for a, b in pairwise(cuts))
    return np.concatenate([*parts, [length]])


def _halved_until_smooth(shape: Shape, cuts: Array) -> Array:
    rule = _rule(_FINE_POINTS)
    for _ in range(_MOST_HALVINGS):
        s = cuts[:-1, None] + np.diff(cuts)[:, None] * rule.points
        tangent = shape.axis.at(s)[1]
        # The integrands hold a flexibility and up to three tangents.
        spectrum = abs((shape.numbers(s, tangent) * tangent**3) @ rule.legendre_coefficients)
        rough = (spectrum[..., -2:].max(axis=2) > _TAIL * spectrum.max(axis=(1, 2))[:, None]).any(axis=0)
        if not rough.any() or len(cuts) > 10_000:
            break
        cuts = np.union1d(cuts, (cuts[:-1] + cuts[1:])[rough] / 2)
    return cuts
