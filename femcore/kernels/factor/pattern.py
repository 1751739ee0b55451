"""Where the factor of a dissected structure is not zero. One pattern serves every matrix of a numbering."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Ints1, Ints2
from femcore.kernels.dissection import Incidence
from femcore.kernels.jit import kernel


class Pattern(NamedTuple):
    """Each group of nodes owns a dense panel of the upper factor, with a row for each of its unknowns.

    The panel's columns are those unknowns, then the later ones that they touch, ascending. Arrays by group have
    one more entry, the total.
    """

    first_unknown: Ints1
    first_column: Ints1  # into `columns`
    first_value: Ints1  # into the factor's values
    columns: Ints1
    first_node: Ints1  # into `order`
    order: Ints1
    incidence: Incidence

    @property
    def work(self) -> float:
        """About how many multiplications a factorisation takes."""
        rows, width = np.diff(self.first_unknown), np.diff(self.first_column).astype(float)
        return float((width**3 - (width - rows) ** 3).sum() / 6)


@kernel
def list_columns(
    node_at: Ints1, unknowns: Ints2, group_of: Ints1, pattern: Pattern, cursor: Ints1, work: Ints2
) -> None:
    """Append each node's unknowns to the groups that it touches, or only move their `cursor` if `columns` is empty.

    Those are its own, and all on the way up the elimination tree from its earlier neighbours.
    """
    order, first_node, columns, (pointer, ends) = pattern.order, pattern.first_node, pattern.columns, pattern.incidence
    parent, met, unknown = work[0], work[1], 0
    for own in range(len(parent)):
        for at in range(first_node[own], first_node[own + 1]):
            node = order[at]
            count = int(unknowns[node, 0] >= 0) + int(unknowns[node, 1] >= 0) + int(unknowns[node, 2] >= 0)
            for slot in range(pointer[node] - 1, pointer[node + 1]):
                group = own if slot < pointer[node] else group_of[node_at[ends[slot] ^ 1]]
                while group <= own and met[group] != node:
                    met[group] = node
                    if len(columns):
                        for i in range(count):
                            columns[cursor[group] + i] = unknown + i
                    cursor[group] += count
                    if group < own:
                        if parent[group] < 0:
                            parent[group] = own
                        group = parent[group]
            unknown += count
        pattern.first_unknown[own + 1] = unknown
