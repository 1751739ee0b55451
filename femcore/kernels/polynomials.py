"""Values, zeros and true extremes of piecewise polynomials. Each piece runs from 0 to 1 in its own variable."""

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Floats4, Ints1, Ints2
from femcore.kernels.jit import kernel, subroutine, variable
from femcore.kernels.records import PieceTable

_ON_JUMP = 1e-12  # of the member's length
_TIE = 1e-13  # a later extreme must beat an earlier one by this share, so that round-off does not pick the place


@subroutine
def horner(coefficients: Floats, terms: int, t: float) -> float:
    value = 0.0
    for j in range(terms - 1, -1, -1):
        value = value * t + coefficients[j]
    return value


@subroutine
def _zero_between(p: Floats, terms: int, low: float, high: float, at_low: float) -> float:
    """The zero of a polynomial that is monotonic between low and high, by Newton's method kept in the bracket."""
    t = (low + high) / 2
    for _ in range(100):
        value = slope = 0.0
        for j in range(terms - 1, -1, -1):
            slope = slope * t + value
            value = value * t + p[j]
        if value == 0:
            break
        if (value > 0) == (at_low > 0):
            low = t
        else:
            high = t
        following = t - value / slope if slope != 0 else low - 1
        if not low <= following <= high:
            following = (low + high) / 2
        if abs(following - t) < 1e-14:
            return following
        t = following
    return t


@subroutine
def sign_changes(coefficients: Floats, derivative: int, work: Floats, zeros: Floats) -> int:
    """Fill `zeros` with the places in (0, 1), in order, at which the polynomial (derivative 0) or its slope (1)
    changes sign, and count them. `work` is (terms + 1, terms), and `zeros` has room for `terms` values.

    Between the zeros of one derivative the next lower one is monotonic, so none is missed.
    """
    terms, size = len(coefficients) - derivative, 0.0
    for j in range(terms):
        work[0, j] = coefficients[j + derivative] * (j + 1 if derivative else 1)
        size += abs(work[0, j])
    while terms > 0 and abs(work[0, terms - 1]) <= 1e-16 * size:
        terms -= 1
    level = 0
    while level < terms - 1:
        rest = 0.0
        for j in range(1, terms - level):
            rest += abs(work[level, j])
            work[level + 1, j - 1] = j * work[level, j]
        if abs(work[level, 0]) > rest:
            break
        level += 1
    count = 0
    for lower in range(level - 1, -1, -1):
        p, found, low = work[lower], 0, 0.0
        at_low = p[0]
        for i in range(count + 1):
            high = zeros[i] if i < count else 1.0
            at_high = horner(p, terms - lower, high)
            if at_high == 0 and i < count:
                continue
            if (at_low < 0 < at_high) or (at_high < 0 < at_low):
                zeros[found] = _zero_between(p, terms - lower, low, high, at_low)
                found += 1
            low, at_low = high, at_high
        count = found
    return count


@subroutine
def _locate(pieces: PieceTable, first: int, last: int, at: float, before: bool) -> tuple[int, float]:
    slack = _ON_JUMP * pieces[last - 1].end
    sought, low, high = at + (-slack if before else slack), first, last - 1
    while low < high:
        middle = (low + high + 1) // 2
        if pieces[middle].start <= sought:
            low = middle
        else:
            high = middle - 1
    return low, min(max((at - pieces[low].start) / (pieces[low].end - pieces[low].start), 0.0), 1.0)


@kernel
def evaluate_rows(
    pieces: PieceTable,
    polynomials: Floats4,
    first_piece: Ints1,
    members: Ints1,
    at: Floats1,
    before: Ints1,
    rows: Ints2,
    found: Ints1,
    out: Floats3,
) -> None:
    """As `evaluate`, for some rows at positions on any members. `found` gets each position's piece.

    `rows` has one column for all positions, or a column for each.
    """
    for number in range(len(at)):
        member = members[number]
        found[number], t = _locate(pieces, first_piece[member], first_piece[member + 1], at[number], before[number] > 0)
        for case in range(len(out)):
            for row in range(len(rows)):
                quantity = rows[row, number if rows.shape[1] > 1 else 0]
                out[case, row, number] = horner(polynomials[case, found[number], quantity], polynomials.shape[3], t)


@kernel
def evaluate(
    pieces: PieceTable, polynomials: Floats4, first: int, last: int, at: Floats1, before: bool, out: Floats3
) -> None:
    """Fill `out` (cases, quantities, positions) on the member whose pieces run from first to last.

    On a jump the value is that just after it, or just `before`; at the ends it is that inside the member.
    """
    terms = polynomials.shape[3]
    for number in range(len(at)):
        piece, t = _locate(pieces, first, last, at[number], before)
        for case in range(len(out)):
            for quantity in range(out.shape[1]):
                out[case, quantity, number] = horner(polynomials[case, piece, quantity], terms, t)


@kernel
def find_extremes(pieces: PieceTable, polynomials: Floats4, first_piece: Ints1, quantity: int, out: Floats3) -> None:
    """Fill `out` (members, 2, 3 + quantities) with each member's least and greatest value over all cases: the
    value, the position, the case, and all quantities there."""
    terms = polynomials.shape[3]
    work, zeros = np.empty((terms + 1, terms)), np.empty(terms + 2)
    best_piece, best_t = np.zeros(2, np.int64), np.zeros(2)
    for member in range(len(first_piece) - 1):
        best = out[member]
        best[0, 0], best[1, 0] = np.inf, -np.inf
        for case in range(len(polynomials)):
            for piece in range(first_piece[member], first_piece[member + 1]):
                p, reach = polynomials[case, piece, quantity], 0.0
                for j in range(1, terms):
                    reach += abs(p[j])
                if p[0] - reach >= best[0, 0] and p[0] + reach <= best[1, 0]:
                    continue
                count, margin = sign_changes(p, variable(1), work, zeros), _TIE * (abs(p[0]) + reach)
                for i in range(-1, count + 1):
                    t = 0.0 if i < 0 else (zeros[i] if i < count else 1.0)
                    value = horner(p, terms, t)
                    for side in range(2):
                        if value + margin < best[0, 0] if side == 0 else value - margin > best[1, 0]:
                            best[side, 0], best[side, 2], best_piece[side], best_t[side] = value, case, piece, t
        for side in range(2):
            piece, t = best_piece[side], best_t[side]
            best[side, 1] = (1 - t) * pieces[piece].start + t * pieces[piece].end
            for other in range(polynomials.shape[2]):
                best[side, 3 + other] = horner(polynomials[int(best[side, 2]), piece, other], terms, t)


@kernel
def find_zeros(pieces: PieceTable, polynomials: Floats2, out: Floats1) -> int:
    """Fill `out` with the positions inside the pieces at which polynomials (pieces, terms) change sign."""
    terms, count = polynomials.shape[1], 0
    work, zeros = np.empty((terms + 1, terms)), np.empty(terms + 2)
    for piece in range(len(pieces)):
        for i in range(sign_changes(polynomials[piece], variable(0), work, zeros)):
            out[count] = (1 - zeros[i]) * pieces[piece].start + zeros[i] * pieces[piece].end
            count += 1
    return count
