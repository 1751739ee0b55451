"""How stiff each member is taken to be where only the order of magnitude counts."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.structure.structure import Structure

_USUAL = 1e3  # EA L² over EI of a usual beam


class StandIns(NamedTuple):
    """The factors on each member's flexibilities: 1, but for rigid parts, whose sections may be anything.

    These become as stiff as the stiffest around, all by one factor, so that they share a redundant force as in the
    other theories. `stiffness` (members, 3) is then each member's own, roughly.
    """

    axial: Floats
    bending: Floats
    stiffness: Floats


def stand_ins(structure: Structure) -> StandIns:
    p = structure.frame.properties
    length, axial, bending = p["length"], np.ones(len(p)), np.ones(len(p))
    along, turning = 1 / (p["axial"] * length), 1 / (np.where(p["bending"] > 0, p["bending"], np.inf) * length)
    if np.count_nonzero(p["rigid_axial"] + p["rigid_bending"]):
        springs = structure.supports.stiffness
        springs = np.where(np.isfinite(springs), springs, 0.0).max(axis=0)
        ground = np.maximum(p["ground"] * length, springs[:2].max())
        is_bar, bends, stretches = p["kind"] == r.BAR, p["rigid_bending"] == 0, p["rigid_axial"] == 0
        around = np.maximum(max(turning[bends].max(initial=0.0), springs[2]), ground * length**2 / _USUAL)
        bending = _factors(turning, around, ~bends & ~is_bar)
        around = np.maximum(along[stretches].max(initial=0.0), ground)
        axial = _factors(along, np.maximum(around, _USUAL * turning * ~is_bar / length**2), ~stretches)
    shifting = np.maximum(along / axial, 12 * turning / length**2)
    return StandIns(axial, bending, np.array([shifting, shifting, 4 * turning / bending]).T)


def _factors(own: Floats, around: Floats, rigid: np.ndarray) -> Floats:
    return np.where(rigid, 1 / (around[rigid] / own[rigid]).max(initial=1.0), 1.0)
