"""The elastic critical factor of a frame that buckles by swaying."""

from numpy.typing import ArrayLike

from classical._arguments import Real, positive

__all__ = ["horne_factor"]


def horne_factor(*, horizontal: ArrayLike, vertical: ArrayLike, height: ArrayLike, drift: ArrayLike) -> Real:
    """Horne's estimate of a storey's critical factor in sway buckling, from its first-order drift.

        alpha_cr = (H/V) (h/delta)

    H is the storey's shear, V the vertical load that it carries, h its height, and delta the movement of its top
    against its foot under H. The least value over the storeys stands for the frame.

    The estimate is too high, which is unsafe: by up to 22 % (12/pi^2) where stiff beams make the columns bow. It also
    ignores the compression in beams and rafters. Under a roof load, with span/height up to 5 and a beam half as stiff
    as the columns, it is 32 % too high on pins, and seven times the true factor on fixed feet.

    Source: Horne 1975, without his factor 0.9, as in EN 1993-1-1, eq. (5.2).
    """
    H, V, h, delta = positive(horizontal=horizontal, vertical=vertical, height=height, drift=drift)
    return H / V * h / delta
