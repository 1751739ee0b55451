"""Keeps a choice of combinations symmetric where the hall and its cases are, so that its envelopes are too."""

import numpy as np

from femcore.arrays import Floats, Ints
from femcore.model.actions import classify
from femcore.model.combination_sets import CombinationSet
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

_SAME_PLACE = 1e-4  # of the hall's size
_SAME_MOVEMENT = 1e-3
_MOST_NODES = 2000


def with_mirror_images(structure: Structure, first: Solution, combinations: CombinationSet, indices: Ints) -> Ints:
    """`first` is the first-order solution of the cases."""
    turn = _mirror_of_cases(structure, first)
    if turn is None:
        return indices
    images = combinations.find(combinations.rows(indices) @ turn)
    return np.union1d(indices, images[images >= 0])


def _mirror_of_cases(structure: Structure, first: Solution) -> Floats | None:
    """The matrix that turns a combination's factors into those of its mirror image."""
    frame, actions = structure.frame, classify(structure.data)
    if actions is None or len(frame.nodes) > _MOST_NODES:
        return None
    x, y = frame.coordinates.T
    gaps = np.hypot(x[:, None] + x - x.min() - x.max(), y[:, None] - y)
    if gaps.min(axis=1).max() > _SAME_PLACE * frame.size:
        return None
    moves = first.displacements * [1, 1, frame.size]
    own, images = (each.reshape(len(moves), -1) for each in (moves, moves[:, gaps.argmin(axis=1)] * [-1, 1, -1]))
    turn = np.zeros((len(moves), len(moves)))
    for name, case in structure.cases.items():
        misfits = np.abs(own - images[case]).max(axis=1)
        if name in actions.imperfections:
            turn[case, structure.cases[actions.mirrors.get(name, name)]] = 1.0 if name in actions.mirrors else -1.0
        elif misfits.min() <= _SAME_MOVEMENT * np.abs(own[case]).max():
            turn[case, case if misfits[case] == misfits.min() else misfits.argmin()] = 1.0
        else:
            turn[case, case] = 1.0
    return turn
