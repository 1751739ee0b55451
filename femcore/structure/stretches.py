"""The section along a stretch of a member on which its dimensions vary linearly, as the kernels read it.

Each value of the section is there a ratio of two polynomials of at most the sixth degree. Both are kept as samples,
which do not depend on the stretch's length: so equal haunches share them, in a model and among its variants.
"""

import threading
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.model.shapes import HAUNCH, geometry, shear_divisor

_MOST_RATIO = 40  # within a polynomial's samples; beyond it the small ones would lose digits
_MOST_HALVINGS = 30
_MOST_KEPT = 4096


class Taper(NamedTuple):
    shape: str
    keys: tuple[str, ...]
    first: tuple[float, ...]  # the dimensions at its start
    last: tuple[float, ...]
    E: float
    G: float  # 0 without shear strain
    unit_weight: float


class Stretch(NamedTuple):
    start: float  # as a share of the taper
    end: float
    tapered: bool
    samples: Floats  # as in `records.STRETCH`
    largest: tuple[float, ...]  # of the fields `records.SECTION`


_kept: dict[Taper, list[Stretch]] = {}
_KEEPING = threading.Lock()


def constant_stretch(values: Sequence[float]) -> Stretch:
    samples = np.ones((2, r.SAMPLES, len(r.VARYING)))
    samples[0] = *values, 0.0
    return Stretch(0.0, 1.0, False, samples, tuple(values))


def stretches_of(tapers: Sequence[Taper]) -> list[list[Stretch]]:
    """One stretch for each taper, or several for a steep one, or none for one that is too steep to integrate."""
    found = {taper: _kept.get(taper) for taper in tapers}
    alike: dict[tuple[str, tuple[str, ...]], list[Taper]] = {}
    for taper, known in found.items():
        if known is None:
            alike.setdefault(taper[:2], []).append(taper)
    for group in alike.values():
        made = dict(zip(group, _sampled(group, 0.0, 1.0, 0), strict=True))
        found.update(made)
        with _KEEPING:
            if len(_kept) > _MOST_KEPT:
                _kept.clear()
            _kept.update(made)
    return [found[taper] or [] for taper in tapers]


def _sampled(tapers: list[Taper], start: float, end: float, halvings: int) -> list[list[Stretch]]:
    """Of tapers of one shape, between two shares of their length."""
    first, last = (np.array([taper[side] for taper in tapers]).T[..., None] for side in (2, 3))
    dimensions = dict(
        zip(tapers[0].keys, first + (last - first) * (start + (end - start) * r.SAMPLE_POINTS), strict=True)
    )
    constants = np.array([taper[4:] for taper in tapers]).T[..., None]
    ratios = polynomials(Taper(*tapers[0][:4], *constants), dimensions)
    samples = np.empty((len(tapers), 2, r.SAMPLES, len(r.VARYING)))
    for column, field in enumerate(r.VARYING):
        samples[:, 0, :, column], samples[:, 1, :, column] = ratios[field]
    largest = (samples[:, 0] / samples[:, 1]).max(axis=1)[:, : len(r.SECTION)].tolist()
    mild = (samples[:, 1].max(axis=1) <= _MOST_RATIO * samples[:, 1].min(axis=1)).all(axis=1).tolist()
    found = []
    for taper, own, most, is_mild in zip(tapers, samples, largest, mild, strict=True):
        if is_mild:
            found.append([Stretch(start, end, taper.first != taper.last, own, tuple(most))])
        elif halvings < _MOST_HALVINGS:
            (near,) = _sampled([taper], start, (start + end) / 2, halvings + 1)
            (far,) = _sampled([taper], (start + end) / 2, end, halvings + 1) if near else ([],)
            found.append(near + far if far else [])
        else:
            found.append([])
    return found


def polynomials(taper: Taper, dimensions: dict[str, Any]) -> dict[str, tuple[Any, Any]]:
    """The numerator and the denominator of each varying field. The taper's constants may be arrays too."""
    shape, (E, G, unit_weight) = taper.shape, taper[4:]
    g, divisor = geometry(shape, dimensions), shear_divisor(shape, dimensions)
    both_areas, centroid = g.A * g.A, 0.0
    if HAUNCH[0] in dimensions:
        both_areas = g.A * geometry(shape, {key: size for key, size in dimensions.items() if key not in HAUNCH}).A
        centroid = g.centroid * (sum(dimensions[key] for key in HAUNCH) > 0)  # without round-off beyond its toe
    AI = g.A * g.I
    return {
        "axial": (1 / E, g.A),
        "bending": (g.A / E, AI),
        "shear": (divisor / np.where(G > 0, G, np.inf), g.As * divisor),
        "weight": (unit_weight * g.A, 1.0),
        "per_depth": (1.0, g.h),
        "per_area": (1.0, g.A),
        "per_w_top": (g.A * g.top, AI),
        "per_w_bottom": (g.A * g.bottom, AI),
        "centroid": (centroid * both_areas, both_areas),
    }
