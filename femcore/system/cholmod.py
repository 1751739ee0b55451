"""CHOLMOD, from the optional scikit-sparse. Its minimum-degree order copes with graphs that have no small cuts."""

import numpy as np
from scipy.sparse import csc_matrix

from femcore.arrays import Floats
from femcore.system.numbering import Numbering


class Cholmod:
    negative = 0

    def __init__(self, numbering: Numbering, blocks: Floats, diagonal: Floats) -> None:
        from sksparse.cholmod import cholesky

        self.factor = cholesky(_lower_triangle(numbering, blocks, diagonal), mode="supernodal")

    def solve(self, loads: Floats) -> None:
        if len(loads):
            loads[:] = self.factor(loads.T).T


def try_cholmod(numbering: Numbering, blocks: Floats, diagonal: Floats) -> Cholmod | None:
    """None if it is not installed, or if the matrix is not positive definite."""
    try:
        from sksparse.cholmod import CholmodNotPositiveDefiniteError
    except ImportError:
        return None
    try:
        return Cholmod(numbering, blocks, diagonal)
    except CholmodNotPositiveDefiniteError:
        return None


def _lower_triangle(numbering: Numbering, blocks: Floats, diagonal: Floats) -> csc_matrix:
    unknowns, free = numbering.unknowns[numbering.ends].reshape(-1, 6), numbering.unknowns >= 0
    rows, columns = np.broadcast_arrays(unknowns[:, :, None], unknowns[:, None, :])
    lower, own = (rows >= columns) & (columns >= 0), numbering.unknowns[free]
    places = np.append(rows[lower], own), np.append(columns[lower], own)
    return csc_matrix((np.append(blocks[lower], diagonal[free]), places), shape=(numbering.count,) * 2)
