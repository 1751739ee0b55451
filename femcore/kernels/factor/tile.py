"""The innermost product of the sparse factorisation, held in vector registers.

BLAS is no quicker on these many small products, and its threads make them several times slower on a busy machine.
The compiled form is in `registers`.
"""

import numpy as np

from femcore.arrays import Floats

ROWS, COLUMNS = 3, 12  # one node by four, which leaves room for the operands in sixteen registers


def multiply_tile(left: Floats, right: Floats, stride: int, depth: int, out: Floats) -> None:
    """out[i · COLUMNS + j] = Σ left[p · ROWS + i] · right[p · stride + j], over p < depth.

    This body runs only where numba is switched off.
    """
    columns = right[stride * np.arange(depth)[:, None] + np.arange(COLUMNS)]
    out[: ROWS * COLUMNS] = (left[: depth * ROWS].reshape(depth, ROWS).T @ columns).ravel()
