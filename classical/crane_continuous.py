"""Continuous crane runway girders of equal spans under two wheels: the book's tables, computed.

Lengths are in spans, moments in units of R l and reactions in units of R, where R is one wheel's load.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, between, finite, single_count

__all__ = ["MomentEnvelope", "TwoWheelMaxima", "moment_influence", "two_wheel_envelope", "two_wheel_maxima"]

_NODES = np.linspace(0, 1, 5)
_TO_COEFFICIENTS = np.linalg.inv(np.vander(_NODES, increasing=True)).T
_NEWTON_STEPS = 8


@dataclass(frozen=True)
class MomentEnvelope:
    """The largest and the least moment at a section."""

    sagging: Real
    hogging: Real


@dataclass(frozen=True)
class TwoWheelMaxima:
    """The columns M1, M2, MI, MII, C0 and C1 of the book's table. Support moments are negative."""

    first_support: Real
    second_support: Real
    first_span: Real
    second_span: Real
    end_reaction: Real
    inner_reaction: Real


def moment_influence(*, x: ArrayLike, at: ArrayLike, spans: int = 4) -> Real:
    """Moment at x of an equal-span continuous girder from a unit load at `at`.

        M_(k-1) + 4 M_k + M_(k+1) = -t (1 - t) (2 - t)   at the loaded span's left support
                                  = -t (1 - t) (1 + t)   at its right support

    t is the load's place in its span. Constant EI and rigid supports. x and `at` count spans from the left end;
    a load off the girder gives nothing. The result is in units of load times span, sagging positive.

    Source: Bleich 1933, Abs. 77c, the basis of Tables 110 and 111.
    """
    n = single_count(1, spans=spans)
    return _moment(n, *between(0, n, x=x), *finite(at=at))[()]


def two_wheel_envelope(
    *, x: ArrayLike, spacing_ratio: ArrayLike, spans: int = 4, run_off: bool = False
) -> MomentEnvelope:
    """Moment envelope of an equal-span continuous girder under two equal moving wheels.

        M / (R l) = extremes over s of  moment_influence(x, s) + moment_influence(x, s + a/l)

    x counts spans from the left end. Both wheels stay on the girder unless `run_off` is set. Sagging is positive.
    The values are exact for any spacing; interpolating between the book's rows gives up to 9.4 % of the peak moment
    too much, and 0.6 % too little, which is unsafe.

    Source: Bleich 1933, Abs. 77c, Table 111.
    """
    n = single_count(2, spans=spans)
    x, a = np.broadcast_arrays(*between(0, n, x=x), *between(0, 1, spacing_ratio=spacing_ratio))
    section, gap = x[..., None, None], a[..., None, None]
    breaks = _breaks(n, a, run_off, x)

    def moment(s: Real) -> Real:
        return _moment(n, section, s) + _moment(n, section, s + gap)

    return MomentEnvelope(_largest(moment, breaks), -_largest(lambda s: -moment(s), breaks))


def two_wheel_maxima(*, spacing_ratio: ArrayLike, spans: int = 4) -> TwoWheelMaxima:
    """Largest moments and reactions of an equal-span continuous girder under two equal moving wheels.

        each value = the extreme over s of  eta(s) + eta(s + a/l)

    eta is the influence line, from `moment_influence`. Both wheels stay on the girder. Moments are in R l, sagging
    positive; reactions in R. The book uses the four-span values for any girder of three spans or more, which is
    off by up to 0.7 %, and 2.7 % in the middle one of three spans. Its printed M2 (from a/l = 0.45) and C1 are too
    small, by up to 45 % and 15 %.

    Source: Bleich 1933, Abs. 77c, Table 110.
    """
    n = single_count(3, spans=spans)
    (a,) = between(0, 1, spacing_ratio=spacing_ratio)
    gap = a[..., None, None]
    breaks = _breaks(n, a, run_off=False)

    def moment(x: Real, s: Real) -> Real:
        return _moment(n, x, s) + _moment(n, x, s + gap)

    def reaction(support: int, s: Real) -> Real:
        direct = np.maximum(1 - abs(s - support), 0) + np.maximum(1 - abs(s + gap - support), 0)
        return direct + (moment(2.0, s) - 2 * moment(1.0, s) if support else moment(1.0, s))

    def in_span(k: int) -> Real:
        wheels = np.stack([np.zeros_like(gap), gap])  # the peak lies under one or the other
        twice = np.stack([breaks, breaks])
        return _largest(lambda s: moment(np.clip(s + wheels, k, k + 1), s), twice).max(axis=0)

    return TwoWheelMaxima(
        first_support=-_largest(lambda s: -moment(1.0, s), breaks),
        second_support=-_largest(lambda s: -moment(2.0, s), breaks),
        first_span=in_span(0),
        second_span=in_span(1),
        end_reaction=_largest(lambda s: reaction(0, s), breaks),
        inner_reaction=_largest(lambda s: reaction(1, s), breaks),
    )


@cache
def _three_moment_inverse(n: int) -> Real:
    """Support moments for a unit right-hand side at each support; the end supports carry none."""
    return np.pad(np.linalg.inv(4 * np.eye(n - 1) + np.eye(n - 1, k=1) + np.eye(n - 1, k=-1)), 1)


def _locate(n: int, x: Real) -> tuple[Any, Real]:
    x = np.minimum(np.maximum(x, 0), n)
    span = np.minimum(x.astype(int), n - 1)
    return span, x - span


def _moment(n: int, x: Real, at: Real) -> Real:
    inverse = _three_moment_inverse(n)
    (i, u), (j, t) = _locate(n, x), _locate(n, at)
    left = (1 - u) * inverse[i, j] + u * inverse[i + 1, j]
    right = (1 - u) * inverse[i, j + 1] + u * inverse[i + 1, j + 1]
    return (i == j) * (np.minimum(u, t) - u * t) - t * (1 - t) * ((2 - t) * left + (1 + t) * right)


def _breaks(n: int, a: Real, run_off: bool, x: Real = 0.0) -> Real:
    """Places of the rear wheel between which an effect is one polynomial."""
    gap = a[..., None]
    fixed = np.broadcast_to(np.arange(n + 1.0), (*a.shape, n + 1))
    kinks = np.concatenate([fixed, np.broadcast_to(x, a.shape)[..., None]], axis=-1)
    both = np.sort(np.concatenate([kinks, kinks - gap], axis=-1))
    return both if run_off else np.clip(both, 0, n - gap)


def _largest(effect: Callable[[Real], Real], breaks: Real) -> Real:
    """The maximum of an effect that is a polynomial of at most the fourth degree between the breaks."""
    start, width = breaks[..., :-1, None], np.diff(breaks)[..., None]
    _, c1, c2, c3, c4 = np.moveaxis(effect(start + width * _NODES) @ _TO_COEFFICIENTS, -1, 0)[..., None]
    t = _NODES
    for _ in range(_NEWTON_STEPS):
        slope = c1 + t * (2 * c2 + t * (3 * c3 + t * 4 * c4))
        bend = 2 * c2 + t * (6 * c3 + t * 12 * c4)
        # Where the curve is not concave the step runs uphill to the end of the piece.
        t = np.minimum(np.maximum(t + slope / np.maximum(-bend, 1e-30), 0), 1)
    return effect(start + width * t).max(axis=(-2, -1))
