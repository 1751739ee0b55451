"""Orders the nodes of a large structure so that its factor stays sparse."""

import numpy as np

from femcore.arrays import Ints
from femcore.kernels.dissection import PLACED, Incidence, connect, cut_up, peel
from femcore.kernels.factor.pattern import Pattern, list_columns


def dissect(ends: Ints, unknowns: Ints) -> tuple[Ints, Ints, Incidence]:
    """The order of the nodes; where in it each group that is eliminated together starts, and the last one stops.

    Nodes without an unknown come after that.
    """
    count, node_at = len(unknowns), ends.reshape(-1)
    incidence = Incidence(np.zeros(count + 1, np.int64), np.empty(len(node_at), np.int64))
    order, seen, degree = np.empty(count, np.int64), np.zeros(count, np.int64), np.zeros(count, np.int64)
    twin, neighbours = np.empty_like(node_at), np.empty_like(node_at)
    connect(node_at, unknowns, incidence, twin, degree, seen)
    held = np.flatnonzero(seen)
    peeled = peel(node_at, incidence, twin, degree, seen, order, neighbours)
    # A hub brings all nodes close together, which spoils the levels. It goes last.
    hubs = np.flatnonzero((degree > max(16, count**0.5)) & (seen == 0))
    seen[hubs] = PLACED
    order[peeled:] = np.concatenate([np.flatnonzero(seen == 0), hubs, held])
    free = count - len(held)
    starts = np.zeros(count + 1, np.int64)
    starts[: peeled + 1] = starts[free - len(hubs)] = starts[free] = 1
    cut_up(
        incidence.pointer, neighbours, seen, peeled, free - len(hubs), order, starts, np.empty((4, count + 2), np.int64)
    )
    return order, np.flatnonzero(starts), incidence


def find_pattern(ends: Ints, unknowns: Ints, order: Ints, first_node: Ints, incidence: Incidence) -> Pattern:
    groups = len(first_node) - 1
    group_of = np.full(len(order), groups)
    group_of[order[: first_node[-1]]] = np.arange(groups).repeat(np.diff(first_node))
    first_unknown, first_column, first_value = np.zeros((3, groups + 1), np.int64)
    pattern = Pattern(first_unknown, first_column, first_value, order[:0], first_node, order, incidence)
    list_columns(ends.reshape(-1), unknowns, group_of, pattern, first_column[1:], np.full((2, groups), -1))
    first_value[1:] = (np.diff(first_unknown) * first_column[1:]).cumsum()
    first_column[:] = first_column.cumsum()
    pattern = pattern._replace(columns=np.empty(first_column[-1], np.int64))
    list_columns(ends.reshape(-1), unknowns, group_of, pattern, first_column[:-1].copy(), np.full((2, groups), -1))
    return pattern
