"""How hard many loadings stress each length of a frame, by which those are chosen that member checks work through."""

from femcore.arrays import Floats1, Floats2, Floats3, Ints1
from femcore.kernels.jit import kernel


@kernel
def add_demands(
    stresses: Floats3, weights: Floats1, starts: Ints1, mixes: Floats2, peaks: Floats3, squares: Floats3
) -> None:
    """Raise `peaks` to the greatest of each mix of the three `stresses`, and add its positive part's weighted squares.

    `stresses` is (3, stations, loadings), and the results are (lengths, mixes, loadings). Length i has the stations
    from `starts[i]` to `starts[i + 1]`.
    """
    for length in range(len(starts) - 1):
        for mix in range(len(mixes)):
            peak, square = peaks[length, mix], squares[length, mix]
            a, b, c = mixes[mix, 0], mixes[mix, 1], mixes[mix, 2]
            for station in range(starts[length], starts[length + 1]):
                axial, bending, shear = stresses[0, station], stresses[1, station], stresses[2, station]
                weight = weights[station]
                for loading in range(len(peak)):
                    stress = max(a * axial[loading] + b * bending[loading] + c * shear[loading], 0.0)
                    peak[loading] = max(peak[loading], stress)
                    square[loading] += weight * stress * stress
