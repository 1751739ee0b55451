"""The symbols of one derivation: parameters, and the roots and functions that stand as symbols of their own.

Each symbol also has a value in a typical structure. That settles what algebra cannot, such as the sign under `abs`,
or on which side of a section a load stands; what was assumed is kept in `conditions`.
"""

import math
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial, reduce
from operator import add, mul, neg, truediv
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from femcore.model.expressions import FLOATS, FUNCTIONS, Term, evaluate, parse
from validation.derivation.ratios import CURE, MOST_SYMBOLS, SYMBOLS, Ratio, Ring, TooLargeError

_HIGHEST_POWER = 64
_MOST_DIGITS = 2000


class Symbol(NamedTuple):
    """`kind` is "parameter", "constant", "sqrt", "pi", a function's name, or "short" for an abbreviation."""

    kind: str
    name: str
    value: float
    arguments: tuple[Ratio, ...] = ()


class Algebra(Ring):
    """`definitions` are the parameters that are expressions in others.

    For `proving`, equal expressions are brought to one form as far as possible, at the cost of their looks.
    """

    def __init__(self, values: Mapping[str, float], definitions: Mapping[str, str], proving: bool = False) -> None:
        super().__init__()
        self.symbols: list[Symbol] = []
        self.conditions: list[Ratio] = []  # each is zero or more
        self._values, self.definitions, self._proving = values, definitions, proving
        self._named: dict[str, Ratio] = {}
        self._roots: list[tuple[Ratio, Ratio]] = []  # of irreducible polynomials and of whole numbers
        self._sample = [fmpq(0)] * MOST_SYMBOLS
        self._arithmetic: dict[str, Callable[..., Any]] = {name: partial(self.call, name) for name in FUNCTIONS} | {
            "number": lambda text: self.number(Fraction(text)),
            "pi": lambda: self.symbol("pi", "", math.pi),
            "+": lambda *terms: reduce(add, terms),
            "-": neg,
            "*": mul,
            "/": truediv,
            "^": self._power,
            "sqrt": self.sqrt,
            "abs": self.abs,
            "hypot": lambda x, y: self.sqrt(x**2 + y**2),
            "min": lambda *terms: reduce(lambda a, b: a if self.is_ordered(a, b) else b, terms),
            "max": lambda *terms: reduce(lambda a, b: b if self.is_ordered(a, b) else a, terms),
            "radians": lambda angle: angle * math.pi / 180,
            "degrees": lambda angle: angle * 180 / math.pi,
        }

    def number(self, value: Any) -> Ratio:
        return self._arithmetic["pi"]() if isinstance(value, float) and value == math.pi else super().number(value)

    def read(self, given: str | float | Term) -> Ratio:
        """A number, or an expression in the parameters."""
        if not isinstance(given, str | Term):
            return self.number(given)
        term = parse(given) if isinstance(given, str) else given
        return evaluate(term, {name: self.parameter(name) for name in term.names}, self._arithmetic)

    def parameter(self, name: str) -> Ratio:
        if name not in self._named:
            text = self.definitions.get(name)
            self._named[name] = self.read(text) if text else self.symbol("parameter", name, self._values[name])
        return self._named[name]

    def symbol(self, kind: str, name: str, value: float, *arguments: Ratio) -> Ratio:
        """The symbol with this meaning, which is made if it is new."""
        new = Symbol(kind, name, value, arguments)
        if new not in self.symbols:
            if len(self.symbols) == MOST_SYMBOLS:
                raise TooLargeError(
                    f"the formula needs more than {MOST_SYMBOLS} parameters, lengths and sections. {CURE}"
                )
            self._sample[len(self.symbols)] = fmpq(*value.as_integer_ratio())
            self.symbols.append(new)
        return Ratio(self, SYMBOLS[self.symbols.index(new)])

    def value(self, number: Ratio | float) -> float:
        number = self.number(number)
        return float(number.top(*self._sample) / number.bottom(*self._sample))

    def is_ordered(self, first: Ratio | float, second: Ratio | float) -> bool:
        """Whether the first is at most the second, which is from now on taken to stay so."""
        difference = self.number(second) - first
        holds = self.value(difference) >= 0
        if difference.constant is None:
            coefficient, factors = (difference if holds else -difference).factors()
            rest = self.number(1 if coefficient > 0 else -1)
            for factor in (Ratio(self, polynomial) for polynomial, power in factors if power % 2):
                if value := self.value(factor):
                    self._assume(factor if value > 0 else -factor)
                rest *= math.copysign(1, value) if value else factor
            self._assume(rest)
        return holds

    def abs(self, number: Ratio) -> Ratio:
        return number if self.is_ordered(0, number) else -number

    def sqrt(self, square: Ratio) -> Ratio:
        """Roots of the same thing share one symbol, so that a member and its half have lengths in a ratio of 2."""
        square = self.reduced(square) if self._proving else square
        if not square:
            return square
        coefficient, polynomials = square.factors()
        whole_numbers = fmpz(abs(coefficient.numerator) * coefficient.denominator).factor_smooth(20)
        factors = [(Ratio(self, each), power) for each, power in polynomials]
        factors += [(self.number(int(each)), power) for each, power in whole_numbers]
        root, new = self.number(Fraction(1, coefficient.denominator)), []
        for factor, power in factors:
            factor = (
                self.abs(factor) if power % 4 and power % 2 == 0 else factor if self.value(factor) >= 0 else -factor
            )
            root *= factor ** (power // 2)
            if power % 2:
                known = next((found for under, found in self._roots if under == factor), None)
                new += [] if known else [factor]
                root *= known or 1
        if new and not self._proving:  # one symbol for the whole root, as a handbook has one for a rafter's length
            whole = self.symbol("sqrt", "", math.sqrt(self.value(square)), square)
            if len(new) == 1:
                self._roots.append((new[0], whole / root))
            return whole
        for factor in new:
            self._roots.append((factor, self.symbol("sqrt", "", math.sqrt(self.value(factor)), factor)))
            root *= self._roots[-1][1]
        return root

    def call(self, function: str, *arguments: Ratio) -> Ratio:
        value = float(FLOATS[function](*map(self.value, arguments)))
        if function in ("sin", "cos", "tan"):
            turn = (arguments[0] / math.pi).constant
            if turn is not None and turn.denominator in (1, 2, 3, 4, 6) and abs(value) < 2:
                return self.sqrt(self.number(Fraction(value**2).limit_denominator(4))) * math.copysign(1, value)
            if self._proving and function == "tan":
                return self.call("sin", *arguments) / self.call("cos", *arguments)
            if self._proving and function == "cos":
                return self.sqrt(1 - self.call("sin", *arguments) ** 2) * math.copysign(1, value)
        return self.symbol(function, "", value, *arguments)

    def reduced(self, number: Ratio) -> Ratio:
        """With the square of each root replaced by what stands under it."""
        for index, symbol in reversed(list(enumerate(self.symbols))):
            if symbol.kind == "sqrt" and max(number.top.degrees()[index], number.bottom.degrees()[index]) > 1:
                number = number.with_powers(
                    index, partial(_root_to_the, Ratio(self, SYMBOLS[index]), symbol.arguments[0])
                )
        return number

    def _assume(self, condition: Ratio) -> None:
        is_a_root = any(
            self.symbols[i].kind == "sqrt" and condition == Ratio(self, SYMBOLS[i]) for i in condition.symbols
        )
        if condition.constant is None and not is_a_root and condition not in self.conditions:
            self.conditions.append(condition)

    def _power(self, base: Ratio, exponent: Ratio) -> Ratio:
        power = exponent.constant
        if power is None or power.denominator > 2:
            return self.call("^", base, exponent)
        digits = (
            len(str(base.constant))
            if base.constant is not None
            else int(base.top.total_degree() + base.bottom.total_degree())
        )
        if abs(power) > _HIGHEST_POWER or abs(power) * digits > _MOST_DIGITS:
            raise OverflowError
        return (self.sqrt(base) if power.denominator == 2 else base) ** power.numerator


def _root_to_the(root: Ratio, square: Ratio, power: int) -> Ratio:
    return square ** (power // 2) * root ** (power % 2)
