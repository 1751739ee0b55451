"""Exact quotients of polynomials, always in lowest terms: the numbers in which a formula is derived.

The polynomials are FLINT's, since SymPy's own take minutes over the common divisors that a two-bay frame brings.
"""

import time
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from validation.engine.discovery import InputError

Polynomial: TypeAlias = Any

MOST_SYMBOLS = 48
MOST_SECONDS = 60  # of CPU
_MOST_PRODUCTS = 10**8  # of single terms, in one multiplication
_CONTEXT = fmpq_mpoly_ctx.get(("x", MOST_SYMBOLS), "lex")
SYMBOLS = _CONTEXT.gens()
CURE = 'Give some parameters as plain numbers, make equal parts share theirs, or set axial = "rigid" in [analysis].'


class TooLargeError(InputError):
    """A formula has grown past what can be worked out, or read."""


class Ring:
    """What the numbers of one derivation share: its time limit."""

    def __init__(self) -> None:
        self._deadline = time.process_time() + MOST_SECONDS

    def number(self, value: "Ratio | float | Fraction") -> "Ratio":
        """A float is taken as the decimal that it prints as, or as the simple fraction that it comes from."""
        if isinstance(value, Ratio):
            return value
        exact = Fraction(value).limit_denominator(360) if isinstance(value, float) else Fraction(value)
        if isinstance(value, float) and float(exact) != value:
            exact = Fraction(repr(float(value)))
        return Ratio(self, _CONTEXT.constant(fmpq(exact.numerator, exact.denominator)))

    def times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        if len(first) * len(second) > _MOST_PRODUCTS:
            raise TooLargeError(f"the formula grows past tens of thousands of terms while it is worked out. {CURE}")
        if time.process_time() > self._deadline:
            raise TooLargeError(f"the formula takes longer than the limit of {MOST_SECONDS} s to work out. {CURE}")
        return first * second


class Ratio:
    """`top` over `bottom`, which have no common factor. The leading coefficient of `bottom` is 1."""

    __slots__ = ("bottom", "ring", "top")

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial | None = None) -> None:
        self.ring = ring
        if bottom is None or top.is_zero():
            self.top, self.bottom = top, _CONTEXT.constant(1)
        else:
            lead = bottom.leading_coefficient()
            self.top, self.bottom = top / lead, bottom / lead

    def __add__(self, other: Any) -> "Ratio":
        other, times = self.ring.number(other), self.ring.times
        shared = self.bottom.gcd(other.bottom)
        mine, theirs = self.bottom / shared, other.bottom / shared
        top = times(self.top, theirs) + times(other.top, mine)
        common = top.gcd(shared)
        return Ratio(self.ring, top / common, times(mine, other.bottom / common))

    def __mul__(self, other: Any) -> "Ratio":
        other, times = self.ring.number(other), self.ring.times
        first, second = self.top.gcd(other.bottom), other.top.gcd(self.bottom)
        return Ratio(
            self.ring, times(self.top / first, other.top / second), times(self.bottom / second, other.bottom / first)
        )

    def __pow__(self, power: int) -> "Ratio":
        if power < 0 and not self:
            raise ZeroDivisionError
        base, product = self if power > 0 else Ratio(self.ring, self.bottom, self.top or None), self.ring.number(1)
        for _ in range(abs(power)):
            product = Ratio(self.ring, *map(self.ring.times, (product.top, product.bottom), (base.top, base.bottom)))
        return product

    def __neg__(self) -> "Ratio":
        return Ratio(self.ring, -self.top, self.bottom)

    def __sub__(self, other: Any) -> "Ratio":
        return self + -other

    def __rsub__(self, other: Any) -> "Ratio":
        return -self + other

    def __truediv__(self, other: Any) -> "Ratio":
        return self * self.ring.number(other) ** -1

    def __rtruediv__(self, other: Any) -> "Ratio":
        return self**-1 * other

    __radd__, __rmul__ = __add__, __mul__

    def __bool__(self) -> bool:
        return not self.top.is_zero()

    def __eq__(self, other: Any) -> bool:
        other = self.ring.number(other)
        return bool(self.top == other.top and self.bottom == other.bottom)

    @property
    def constant(self) -> Fraction | None:
        if not (self.top.is_constant() and self.bottom.is_constant()):
            return None
        return as_fraction(self.top.leading_coefficient()) if self else Fraction(0)

    @property
    def symbols(self) -> list[int]:
        """The numbers of those that it holds."""
        return [
            i
            for i, degrees in enumerate(zip(self.top.degrees(), self.bottom.degrees(), strict=True))
            if max(degrees) > 0
        ]

    def factors(self) -> tuple[Fraction, list[tuple[Polynomial, int]]]:
        """A coefficient, and irreducible polynomials with their powers."""
        (above, upper), (below, lower) = self.top.factor(), self.bottom.factor()
        return as_fraction(above / below), [*upper, *((factor, -power) for factor, power in lower)]

    def with_powers(self, symbol: int, power: Callable[[int], "Ratio"]) -> "Ratio":
        """With `power(n)` in place of each n-th power of a symbol."""
        top, bottom = (
            sum((power(n) * Ratio(self.ring, part) for n, part in enumerate(by_powers(whole, symbol))), 0 * self)
            for whole in (self.top, self.bottom)
        )
        return top / bottom


def by_powers(polynomial: Polynomial, symbol: int) -> list[Polynomial]:
    """The coefficients of a symbol's powers, from the zeroth."""
    parts = []
    while not polynomial.is_zero():
        parts.append(polynomial.subs({symbol: 0}))
        polynomial = (polynomial - parts[-1]) / SYMBOLS[symbol]
    return parts


def as_fraction(number: Any) -> Fraction:
    return Fraction(int(number.p), int(number.q))
