"""The fit by which `screening` chooses combinations, and the search on it.

Each term of the fit is a left measure times a right one, and both follow from *forms* that are linear in the factors.
Left are 1, the forces, and the square of the first of them. Right are 1, the other smooth forms, and the gaps.
"""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints1, Ints2
from femcore.kernels.combinations.beams import clear, take_lanes
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.octets import WIDTH, load, store

_SWEEPS = 3
_GAP_SWEEPS = 12


class Measures(NamedTuple):
    """The forms are the forces, the other smooth ones, and what each one-way part would have to take the wrong way."""

    forces: int
    smooth: int  # with the forces
    offsets: Floats1  # of each part's force
    relief: Floats2  # of each part's force (columns), by a gap in each part that removes a unit of its own


class Choices(NamedTuple):
    """The alternatives of a block's choices, one after the other."""

    first: Ints1  # of each choice, and the total
    forms: Floats2  # (forms, alternatives and a spare octet)
    linear: Floats2  # (targets, alternatives): what first order gives


@kernel
def fill_terms(measures: Measures, forms: Floats2, out: Floats3) -> None:
    """Fill `out` (combinations, left, right) from `forms` (combinations, forms)."""
    lanes, left, right = (
        np.zeros((forms.shape[1], WIDTH)),
        np.ones((out.shape[1], WIDTH)),
        np.ones((out.shape[2], WIDTH)),
    )
    for first in range(0, len(forms), WIDTH):
        take_lanes(forms, first, lanes)
        _sides(measures, lanes, left, right)
        for lane in range(min(WIDTH, len(forms) - first)):
            for i in range(len(left)):
                for j in range(len(right)):
                    out[first + lane, i, j] = left[i, lane] * right[j, lane]


@kernel
def climb(measures: Measures, choices: Choices, weights: Floats3, picks: Ints2, promised: Floats1) -> None:
    """From its `picks` (targets, choices), change one choice at a time while a target's fit gains."""
    count, first, forms = len(choices.forms), choices.first, choices.forms
    left, right = np.ones((weights.shape[1], WIDTH)), np.ones((weights.shape[2], WIDTH))
    lanes, rest, tried = np.zeros((count, WIDTH)), np.zeros(count), np.zeros(WIDTH)
    for target in range(len(picks)):
        own, linear, fit, unchanged = picks[target], choices.linear[target], weights[target], 0
        for turn in range(_SWEEPS * len(own)):
            choice, others, best, before = turn % len(own), 0.0, -np.inf, own[turn % len(own)]
            for form in range(count):
                rest[form] = 0.0
            for other in range(len(own)):
                if other != choice:
                    others += linear[first[other] + own[other]]
                    for form in range(count):
                        rest[form] += forms[form, first[other] + own[other]]
            for start in range(first[choice], first[choice + 1], WIDTH):
                for form in range(count):
                    store(lanes[form], load(forms[form, start:]) + rest[form])
                _sides(measures, lanes, left, right)
                _weigh(fit, left, right, tried)
                for lane in range(min(WIDTH, first[choice + 1] - start)):
                    if tried[lane] + linear[start + lane] > best:
                        best, own[choice] = tried[lane] + linear[start + lane], start + lane - first[choice]
            promised[target], unchanged = best + others, unchanged + 1 if own[choice] == before else 1
            if unchanged == len(own):
                break


@subroutine
def _weigh(weights: Floats, left: Floats, right: Floats, out: Floats) -> None:
    total = 0.0 * load(left[0])
    for i in range(len(left)):
        row = weights[i, 0] * load(right[0])
        for j in range(1, len(right)):
            row = row + weights[i, j] * load(right[j])
        total = total + row * load(left[i])
    store(out, total)


@subroutine
def _sides(measures: Measures, forms: Floats, left: Floats, right: Floats) -> None:
    """The first row of each side is left at 1."""
    forces, smooth = measures.forces, measures.smooth
    for form in range(smooth):
        store(left[1 + form] if form < forces else right[1 + form - forces], load(forms[form]))
    if forces:
        store(left[1 + forces], load(forms[0]) * load(forms[0]))
    gaps = right[1 + smooth - forces :]
    clear(gaps)
    for _ in range(_GAP_SWEEPS if len(gaps) else 0):  # each gap in turn is opened until its part takes no force
        for part in range(len(gaps)):
            gap = load(gaps[part]) + load(forms[smooth + part]) + measures.offsets[part]
            for other in range(len(gaps)):
                gap = gap - load(gaps[other]) * measures.relief[other, part]
            store(gaps[part], gap)
            for lane in range(WIDTH):
                gaps[part, lane] = max(gaps[part, lane], 0.0)
