"""Measures of how hard a loading drives each length, in as many kinds as the checks have ways to be governed.

They stand in for the utilisations while the loadings are chosen, at a hundredth of the cost.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from femcore.analysis.design.lengths import Length, as_cantilever, bystanding_up_to
from femcore.analysis.lateral.forces import Forces
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.parts import AXIAL, BENDING, Part
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats, Ints
from femcore.eurocode.steel_buckling import reduction
from femcore.kernels.demands import add_demands
from femcore.kernels.octets import WIDTH

_STATIONS = [0, 2, 3, 4, 5, 7]  # of an element's eight
_WEIGHTS = np.array([0.085, 0.19, 0.225, 0.225, 0.19, 0.085])
# Weights on the compressive, the bending and the shear stress.
_MIXES = np.array([
    (1, 0, 0), (0, 1, 0), (0, -1, 0), (1, 1, 0), (1, -1, 0), (4, 1, 0), (4, -1, 0), (-1, 1, 0), (-1, -1, 0), (0, 0, 1),
    (0, 0, -1),
], dtype=float)  # fmt: skip
_AXIAL, _BENDING, _FLANGES = 0, slice(1, 3), slice(3, 5)
_PUSHED, _PULLED, _SHEAR = slice(0, 7), slice(7, 9), slice(9, 11)
_SLENDER = np.array([2.0, 4.0, 10.0])  # times that buckling can make compression count
_MATTERS = 0.1  # of the largest bending stress in a length
_NEAR = 0.7  # of a member's greatest: where only the section counts, a length below this cannot govern
_NEIGHBOURS = 0.4
_AT_A_TIME = 128  # loadings
_MODE_SHARES = np.array([0.15, 1.0])  # of a mode's greatest drive, against a length's greatest stress
_UNCERTAIN, _CLOSE_CALLS = 0.05, 6
_MOST_SEEDS = 5
_WEAK = 0.3  # one over a critical factor
_STEP_MARGINS = (0.98, 1.02)  # second order moves N a little


def stresses_of(mesh: LateralMesh, forces: Forces) -> Floats:
    """Compression, bending at the radius of gyration, and shear, as (3, elements, stations, loadings)."""
    s, (N, V, M) = mesh.sections, (values[..., _STATIONS].transpose(1, 2, 0) for values in forces[:3])
    A, I, centroid = (values[:, _STATIONS, None] for values in (s.A, s.I, s.centroid))
    return np.array([-N / A, (M + N * centroid) / np.sqrt(A * I), 4 * V / A])


class Mode(NamedTuple):
    """`drives` is (modes, cases), for the part that has these `lengths`."""

    lengths: np.ndarray
    is_of_bending: bool
    drives: Floats


class Demands:
    """On some lengths, which hold whole parts. A loading is a row of factors on the last axis of `stresses`.

    `steps` is, for each member, the compressive stress above which it is no longer plastic.
    """

    def __init__(self, system: LateralSystem, lengths: Sequence[Length], stresses: Floats, steps: Floats) -> None:
        self._system, mesh = system, system.mesh
        elements = np.concatenate([np.arange(each.elements.start, each.elements.stop) for each in lengths])
        counts = np.array([each.elements.stop - each.elements.start for each in lengths])
        self._stresses = stresses[:, elements].reshape(3, -1, stresses.shape[-1])
        self._starts = np.append(0, counts.cumsum()) * len(_STATIONS)
        weights = np.outer(mesh.length[elements], _WEIGHTS).ravel()
        self._weights = weights / np.add.reduceat(weights, self._starts[:-1]).repeat(np.diff(self._starts))
        self._members = np.array([each.member for each in lengths])
        self._steps = steps[self._members, None]
        self._fy = np.array([mesh.frame.section_of(each.member).material.fy or np.inf for each in lengths])[:, None]
        self._areas = mesh.sections.A[[each.elements.start for each in lengths], :1]
        self._cantilevers = np.array([[as_cantilever(mesh, each)] for each in lengths])
        alone = -1 - np.arange(len(lengths))
        parts = np.array([each.part for each in lengths])
        self._numbers, self._parts = np.unique(np.where(parts < 0, alone, parts), return_inverse=True)

    def objectives(self) -> Floats:
        """(cases, objectives): each mix at the ends and in the middle of each length, and on its average."""
        starts, stresses = self._starts, self._stresses
        means = np.add.reduceat(stresses * self._weights[:, None], starts[:-1], axis=1)
        places = np.concatenate([starts[:-1], (starts[:-1] + starts[1:]) // 2, starts[1:] - 1])
        return np.tensordot(_MIXES, np.hstack([stresses[:, places], means]), 1).reshape(-1, stresses.shape[-1]).T

    def measured(self, factors: Floats) -> Floats:
        """The peak and the root mean square of each mix, as (2, lengths, mixes, loadings)."""
        batches = np.split(factors, range(_AT_A_TIME, len(factors), _AT_A_TIME))
        return np.concatenate([self._measured(batch) for batch in batches], axis=-1)

    def _measured(self, factors: Floats) -> Floats:
        stresses = (self._stresses.reshape(-1, factors.shape[1]) @ factors.T).reshape(3, len(self._weights), -1)
        found = np.zeros((2, len(self._members), len(_MIXES), len(factors)))
        add_demands(stresses, self._weights, self._starts, _MIXES, found[0], found[1])
        np.sqrt(found[1], out=found[1])
        return found

    def modes(self, measured: Floats, factors: Floats, cases: Forces) -> list[Mode]:
        """Of the parts with several lengths, where stresses tell least about the critical factors."""
        found, of_whole = [], dict[tuple[Part, bool], Floats | None]()
        for number in np.flatnonzero(np.bincount(self._parts) > 1).tolist():
            own, part = self._parts == number, self._system.parts[self._numbers[number]]
            for is_of_bending, shares, mixes in ((False, AXIAL, slice(1)), (True, BENDING, _BENDING)):
                tried = factors[_leaders(measured[1, own, mixes])]
                drives, whole = part.drives(cases, tried, shares), self._system.uncut(part)
                driven = np.inf if drives is None else (drives @ tried.T).max(initial=0.0)
                if whole is not None and driven > _WEAK:  # the checks take the whole frame's factor if that is higher
                    if (whole, is_of_bending) not in of_whole:
                        everywhere = factors[_leaders(measured[1, :, mixes])]
                        of_whole[whole, is_of_bending] = whole.drives(cases, everywhere, shares)
                    both = of_whole[whole, is_of_bending], whole.drives(cases, tried, shares)
                    wholly = np.vstack([tried[:0], *(each for each in both if each is not None)])
                    drives = wholly if 1.2 * (wholly @ tried.T).max(initial=0.0) < driven else drives
                found += [Mode(own, is_of_bending, drives)] if drives is not None and len(drives) else []
        return found

    def objectives_in(self, modes: list[Mode], measured: Floats, factors: Floats) -> Floats:
        """(cases, objectives): the peak stress in each flange of a length, together with each mode of its part."""
        peaks = measured[0, :, _FLANGES]
        leading, lengths = factors[peaks.argmax(axis=2)], np.arange(len(peaks)).repeat(np.diff(self._starts))
        stresses = np.tensordot(_MIXES[_FLANGES], self._stresses, 1).swapaxes(0, 1)
        at_peak = np.einsum("sfc,sfc->sf", stresses, leading[lengths])
        stations = np.array([start + at_peak[start:stop].argmax(axis=0) for start, stop in pairwise(self._starts)])
        own = stresses[stations, [0, 1]] / np.maximum(peaks.max(axis=(1, 2)), 1e-300)[:, None, None]
        found = []
        for mode in modes:
            driven = mode.drives @ factors.T
            drives = mode.drives[np.unique(driven.argmax(axis=1), return_index=True)[1]] / driven.max()
            shares = (_MODE_SHARES[:, None, None] * drives).reshape(-1, own.shape[2])
            found += [drives, (own[mode.lengths][:, :, None] + shares).reshape(-1, own.shape[2])]
        return np.vstack(found).T

    def in_modes(self, modes: list[Mode], measured: Floats, factors: Floats) -> tuple[Floats, Ints]:
        """(targets, loadings): what (6.61) and (6.62) roughly give with these modes, over the greatest.

        And the leaders near which to look further, since no linear objective finds the best: those that are hemmed
        in by a step of the checks, and those of the lengths that are used most.
        """
        N, M = measured[0, :, _AXIAL] / self._fy, measured[0, :, _BENDING].max(axis=1) / self._fy
        driven = np.zeros((2, *N.shape))
        for mode in modes:
            driven[int(mode.is_of_bending), mode.lengths] = np.maximum((mode.drives @ factors.T).max(axis=0), 0.0)
        own = driven.any(axis=(0, 2))
        force = measured[0, :, _AXIAL] * self._areas
        least = bystanding_up_to(self._cantilevers, self._of_parts(force))
        N, M, driven, force, least = N[own], M[own], driven[:, own], force[own], least[own]
        nz = N / reduction(np.sqrt(driven[0] / np.maximum(N, 1e-30)), "b")
        my = M / reduction(np.sqrt(driven[1] / np.maximum(M, 1e-30)), "c", 0.4, 0.75)
        pushed = [np.where(force > at * least, nz, N) + my for at in _STEP_MARGINS]
        found, unstepped = np.vstack([(N > 0) * (2 * N + my), *pushed]), np.vstack([2 * N + my, *[driven[0] + my] * 2])
        best, hopes = found.max(axis=1), unstepped.max(axis=1)
        is_hemmed = (hopes > 1.02 * best) & np.tile((N > 0).any(axis=1), 3)
        leaders, seeds = found.argmax(axis=1), list[int]()
        for ranked in (leaders[is_hemmed][np.argsort(-hopes[is_hemmed])], leaders[np.argsort(-best)]):
            seeds += list(dict.fromkeys(ranked.tolist()))[:_MOST_SEEDS]
        return _over_greatest(found[best > 0]), np.array(seeds, dtype=np.int64)

    def shares(self, measured: Floats) -> Floats:
        """(targets, loadings): each demand that matters, over the greatest that any of the loadings gives."""
        peaks, means = measured
        floor = _MATTERS * peaks[:, _BENDING].max(axis=(1, 2))[:, None]
        N, bending = peaks[:, :1], peaks[:, _BENDING].max(axis=1, keepdims=True)
        # A length shares its critical factor with the rest of its part, so its peak is also tried with their means.
        around = _over_greatest(self._of_parts(means[:, [_AXIAL, *range(5)[_FLANGES]]]))
        flanges = _over_greatest(peaks[:, _FLANGES]) * (peaks[:, _FLANGES].max(axis=2) > floor)[..., None]
        blended = flanges[:, :, None] + _NEIGHBOURS * around[:, None] * flanges.any(axis=2)[..., None, None]
        # The checks take the largest N with the largest M, wherever in the length each acts.
        apart = (N[:, None] * _SLENDER[:, None, None] + peaks[:, None, _BENDING]).reshape(len(N), -1, N.shape[-1])
        # They step up with any compression at all, and again where it lowers the class.
        own, pushed = _over_greatest(bending), around[:, :1]
        stepped = [(N > 0) * each for each in (own, pushed, own + pushed, own + 3 * pushed)]
        stepped += [(margin * self._steps[..., None] < N) * (N + bending) for margin in _STEP_MARGINS]
        of_sections = np.hstack([peaks[:, _PULLED], peaks[:, _SHEAR].max(axis=1, keepdims=True)])
        greatest = np.zeros((self._members.max() + 1, of_sections.shape[1]))
        np.maximum.at(greatest, self._members, of_sections.max(axis=2))
        kinds = (
            (np.hstack([N, blended.reshape(len(N), -1, N.shape[-1]), *stepped]), 0.0),
            (np.hstack([peaks[:, _PUSHED], means[:, _PUSHED], apart]), floor),
            (of_sections, _NEAR * greatest[self._members]),
        )
        return _over_greatest(np.vstack([values[values.max(axis=2) > least] for values, least in kinds]))

    def close_calls(self, measured: Floats, in_first_order: Floats) -> Ints:
        """The loadings that compress a length nearly most, where second order changes that much, as in a hanger.

        `in_first_order` are their factors without what it adds, which is only estimated.
        """
        pushed = measured[0, :, _AXIAL]
        greatest, first = pushed.max(axis=1), self.measured(in_first_order[pushed.argmax(axis=1)])[0, :, _AXIAL]
        pushed = _over_greatest(pushed[np.abs(first.diagonal() - greatest) > _UNCERTAIN * greatest])
        leaders = np.argsort(-pushed, axis=1, kind="stable")[:, :_CLOSE_CALLS]
        return np.unique(leaders[np.take_along_axis(pushed, leaders, 1) > 0.9])

    def _of_parts(self, values: Floats) -> Floats:
        """For each length, the greatest of the values of its part's lengths."""
        order = self._parts.argsort(kind="stable")
        firsts = self._parts[order].searchsorted(np.arange(len(self._numbers)))
        return np.asarray(np.maximum.reduceat(values[order], firsts)[self._parts])


def _leaders(values: Floats) -> list[int]:
    """As many as are searched at once, for values (lengths, mixes, loadings): the most stressed lengths' first."""
    by_size = np.argsort(-values.max(axis=2), axis=0, kind="stable")
    return list(dict.fromkeys(np.take_along_axis(values.argmax(axis=2), by_size, 0).ravel().tolist()))[:WIDTH]


def _over_greatest(values: Floats) -> Floats:
    return np.asarray(values / np.maximum(values.max(axis=-1, keepdims=True), 1e-300))
