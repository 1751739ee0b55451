"""Properties of the profiles with sloping flanges (IPN and UPN), and of an angle on edge, from their outline."""

import cmath
import math
from collections.abc import Sequence

import numpy as np

from femcore.model.shapes import Geometry

_ARC_STEPS = 48


def sloped_profile(is_channel: bool, weak: bool, dimensions: Sequence[float]) -> tuple[Geometry, float]:
    """The geometry and plastic modulus, in mm. About its weak axis a channel has its web on the -y side."""
    h, b, tw, tf, root, toe = dimensions
    # The slope, and how far from the flange's tip its thickness is tf (DIN 1025-1 and DIN 1026-1).
    if not is_channel:
        half = _leg(h, b / 2, tw / 2, tf, root, toe, 0.14, b / 4)
        outline = np.concatenate([half, -half.conj()[::-1]])
    elif h <= 300:
        outline = _leg(h, b, tw, tf, root, toe, 0.08, b / 2)
    else:
        outline = _leg(h, b, tw, tf, root, toe, 0.05, (b - tw) / 2)
    if weak:
        outline = outline * 1j
    return _properties(outline, 5 / 3 * b * tf if weak else h * tw)


def weakest_angle(dimensions: Sequence[float]) -> tuple[Geometry, float]:
    """As `sloped_profile`, for an angle about its minor principal axis."""
    h, b, t, root, toe = dimensions
    corners = [complex(b, 0), complex(b, t), complex(t, t), complex(t, h), complex(0, h)]
    arcs = [_rounded(corners[i], corners[i + 1], corners[i + 2], radius) for i, radius in enumerate((toe, root, toe))]
    outline = np.concatenate([[0, corners[0]], *arcs, corners[-1:]])
    upright, diagonal, flat = (_properties(outline * turn, 0.0)[0].I for turn in (1, cmath.sqrt(1j), 1j))
    # I varies as a cosine of twice the angle, whose least value lies opposite its phase.
    turn = (math.atan2(2 * diagonal - upright - flat, upright - flat) + math.pi) / 2
    return _properties(outline * cmath.rect(1, turn), (h + b) * t / 2 * 5 / 6)


def _properties(outline: np.ndarray, As: float) -> tuple[Geometry, float]:
    A = _moment(outline, 0)
    outline = outline - 1j * _moment(outline, 1) / A
    top, bottom = float(outline.imag.max()), -float(outline.imag.min())
    return Geometry(A, _moment(outline, 2), As, top + bottom, top, bottom), _plastic_modulus(outline, A, -bottom, top)


def _leg(h: float, b: float, tw: float, tf: float, root: float, toe: float, slope: float, gauge: float) -> np.ndarray:
    """A channel with its back on x = 0, anticlockwise, as points x + iy."""
    heel, edge, middle = complex(0, -h / 2), complex(b, -h / 2), complex(tw, 0)
    tip = edge + 1j * (tf - slope * gauge)
    corner = complex(tw, tip.imag + slope * (b - tw))
    lower = np.array([heel, edge, *_rounded(edge, tip, corner, toe), *_rounded(tip, corner, middle, root)])
    return np.concatenate([lower, lower.conj()[::-1]])


def _rounded(before: complex, corner: complex, after: complex, radius: float) -> np.ndarray:
    incoming = (corner - before) / abs(corner - before)
    turn = cmath.phase((after - corner) / incoming)
    start = corner - incoming * radius * math.tan(abs(turn) / 2)
    centre = start + 1j * incoming * math.copysign(radius, turn)
    return centre + (start - centre) * np.exp(1j * np.linspace(0, turn, _ARC_STEPS + 1))


def _moment(outline: np.ndarray, power: int, above: float = -math.inf) -> float:
    """The integral of y^power over the area above a level: that of x·y^power·dy round the outline."""
    start, end = outline, np.roll(outline, -1)
    rising = start.imag != end.imag
    start, end = start[rising], end[rising]
    first, last = np.maximum(start.imag, above), np.maximum(end.imag, above)
    y = np.array([first, (first + last) / 2, last])
    x = start.real + (y - start.imag) * (end - start).real / (end - start).imag
    return float(np.array([1, 4, 1]) @ (x * y**power) @ (last - first) / 6)


def _plastic_modulus(outline: np.ndarray, A: float, low: float, high: float) -> float:
    """For an outline about its centroid."""
    for _ in range(30):
        level = (low + high) / 2
        low, high = (level, high) if _moment(outline, 0, level) > A / 2 else (low, level)
    return 2 * _moment(outline, 1, level)
