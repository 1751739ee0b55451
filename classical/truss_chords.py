"""Continuous chords of trusses that bend: loaded between their nodes, or curved."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from classical._arguments import Real, finite, non_negative, one_of, positive, require, single_count
from classical._spans import along, at_nodes, crest
from classical.continuous_beams import three_moment
from classical.purlins import continuous

__all__ = [
    "CurvedChord",
    "PlasticChord",
    "curved_chord",
    "curved_chord_rule",
    "curved_chord_uniform",
    "loaded_chord_moment",
    "loaded_chord_plastic",
    "panel_rise",
]


@dataclass(frozen=True)
class PlasticChord:
    """Plastic moments needed in the two panels at each end, and in all others."""

    end: Real
    inner: Real


@dataclass(frozen=True)
class CurvedChord:
    """Moments are positive where they flatten the curve. The last axis runs over the nodes or the panels.

    A panel's moment is the crest of its parabola, at the fraction `positions` of its length; if the crest lies outside
    the panel, the nearer end is given, and for a straight panel its middle.
    """

    node_moments: Real
    positions: Real
    panel_moments: Real


def loaded_chord_moment(*, panel_length: ArrayLike, q: ArrayLike = 0.0, force: ArrayLike = 0.0, loads: int = 1) -> Real:
    """Local design moment of a continuous chord loaded between its nodes: sagging in the panels, hogging at the nodes.

        M = 0.8 M0

    M0 is the simple-beam moment of a panel under the uniform load q and a number of `loads` P that divide it evenly.
    Safe for a load at mid-panel. Unsafe by about 4 % for uniform load, or for loads at the third points.

    Source: Bleich 1933, Abs. 71; Abs. 68d for lattice purlins.
    """
    (q, force), (panel_length,) = non_negative(q=q, force=force), positive(panel_length=panel_length)
    return 0.8 * _simple_moment(0.5, q * panel_length**2, force * panel_length, single_count(1, loads=loads))


def loaded_chord_plastic(
    *, panel_length: ArrayLike, q: ArrayLike = 0.0, force: ArrayLike = 0.0, loads: int = 1
) -> PlasticChord:
    """Plastic moments that a continuous chord of equal, equally loaded panels needs.

        end = the largest M0(x) / (1 + x / l),    inner = M0(l / 2) / 2

    M0 is the simple-beam moment under the uniform load q and a number of `loads` P that divide the panel evenly, x
    being measured from the chord's end. One load gives P l / 6 and P l / 8, two P l / 4 and P l / 6, three P l / 3 and
    P l / 4, and q gives 0.0858 q l² and q l² / 16. The axial force is taken to leave the plastic moment whole.

    Source: Bleich 1933, Abs. 71, Tafel 104.
    """
    (q, force), (panel_length,), count = (
        non_negative(q=q, force=force),
        positive(panel_length=panel_length),
        single_count(1, loads=loads),
    )
    uniform, point = (value[..., None] for value in np.broadcast_arrays(q * panel_length**2, force * panel_length))
    # Past j loads, M0 = c + v ξ - uniform ξ²/2, and M0 / (1 + ξ) is stationary at (1 + ξ)² = 1 + 2 (v - c) / uniform.
    j = np.arange(count + 1)
    v, c = uniform / 2 + point * (count / 2 - j), point * j * (j + 1) / (2 * (count + 1))
    stationary = np.sqrt(np.maximum(1 + 2 * (v - c) / np.where(uniform == 0, np.inf, uniform), 0)) - 1
    hinges = np.clip(stationary, j / (count + 1), (j + 1) / (count + 1))
    end = (_simple_moment(hinges, uniform, point, count) / (1 + hinges)).max(-1)
    return PlasticChord(end, _simple_moment(0.5, q * panel_length**2, force * panel_length, count) / 2)


def panel_rise(*, length: ArrayLike, radius: ArrayLike) -> Real:
    """Rise of a flat circular arc over its chord.

        f = l² / (8 R)

    It is low by the share (l / 4R)² or so: 4 % where f / l = 1/10, the limit of `curved_chord`.

    Source: Bleich 1933, Abs. 71.
    """
    length, radius = positive(length=length, radius=radius)
    require(length <= 0.8 * radius, "the arc must be flat: length at most 0.8 radius")
    return length**2 / (8 * radius)


def curved_chord(
    *,
    axial: ArrayLike,
    rises: ArrayLike,
    lengths: ArrayLike,
    I: ArrayLike = 1.0,
    left: str = "pinned",
    right: str = "pinned",
) -> CurvedChord:
    """Moments in a chord that is curved between its nodes.

        M[k-1] v[k] + 2 M[k] (v[k] + v[k+1]) + M[k+1] v[k+1] = -2 S[k] f[k] v[k] - 2 S[k+1] f[k+1] v[k+1],   v = l / I
        ξ = 1/2 + (M[k] - M[k-1]) / (8 S f),    panel moment = 4 S f ξ (1 - ξ) + M[k-1] + (M[k] - M[k-1]) ξ

    The last axis runs over the panels, each with its force S (tension positive) and parabolic rise f of at most a
    tenth of its length. Each end is "pinned" or "fixed". The nodes do not move; first order. M is positive where it
    flattens the curve. Exact if I grows as 1 / cos of the slope; with a constant I, node moments are up to 1.6 % high.

    Source: Bleich 1933, Abs. 71, eq. (14) to (16).
    """
    (axial,), (f,), (l, I) = finite(axial=axial), non_negative(rises=rises), positive(lengths=lengths, I=I)
    axial, f, l, I = along(axial=axial, rises=f, lengths=l, I=I)
    require(f <= 0.1 * l * (1 + 1e-12), "rises must be at most a tenth of the lengths")
    return _with_panels(
        axial, f, three_moment(spans=l, EI=I, q=8 * axial * f / l**2, left=left, right=right).support_moments
    )


def curved_chord_uniform(*, axial: ArrayLike, rise: ArrayLike, panels: int) -> CurvedChord:
    """The chord of `curved_chord`, with equal panels and pinned ends.

        M[k] = (2/3) S f ((r^k + r^(n-k)) / (1 + r^n) - 1),    r = √3 - 2

    Far from the ends, or with fixed ends, the nodes carry -(2/3) S f and the panels S f / 3. The book drops r^n.

    Source: Bleich 1933, Abs. 71, eq. (17), (18).
    """
    (axial,), (f,) = finite(axial=axial), non_negative(rise=rise)
    nodes = continuous(q=8 * axial * f, span=1.0, spans=single_count(1, panels=panels)).support_moments
    return _with_panels(np.asarray(axial)[..., None], np.asarray(f)[..., None], nodes)


def curved_chord_rule(*, axial: ArrayLike, rises: ArrayLike, left: str = "fixed", right: str = "fixed") -> CurvedChord:
    """A quick estimate of `curved_chord`, with its symbols and signs.

        M[k] = -(2/3) mean(S) mean(f), over the two panels at the node

    Beside a straight panel S is that of the curved one; a fixed end takes the end panel's values. Exact for equal
    panels between fixed ends. Unsafe otherwise: with panel lengths and forces within 15 % of a common value, the
    largest node moment is up to 22 % low. Beside a pinned end it is 17 to 33 % low even with equal panels.

    Source: Bleich 1933, Abs. 71.
    """
    one_of(("pinned", "fixed"), left=left, right=right)
    (axial,), (f,) = finite(axial=axial), non_negative(rises=rises)
    axial, f = along(axial=axial, rises=f)
    curved, every = (f > 0).astype(float), np.ones_like(f)
    mean_force = at_nodes(axial * curved, axial * curved) / np.maximum(at_nodes(curved, curved), 1)
    nodes = -2 / 3 * mean_force * at_nodes(f, f) / at_nodes(every, every)
    for index, condition in ((0, left), (-1, right)):
        if condition == "pinned":
            nodes[..., index] = 0.0
    return _with_panels(axial, f, nodes)


def _with_panels(S: Real, f: Real, nodes: Real) -> CurvedChord:
    return CurvedChord(nodes, *crest(8 * S * f, nodes[..., :-1], nodes[..., 1:]))


def _simple_moment(xi: Real, uniform: Real, point: Real, count: int) -> Real:
    """Simple-beam moment at the fraction xi; `uniform` is q l² and `point` is P l."""
    places = np.arange(1, count + 1) / (count + 1)
    ordinates = np.minimum.outer(xi, places) * (1 - np.maximum.outer(xi, places))
    return uniform * xi * (1 - xi) / 2 + point * ordinates.sum(-1)
