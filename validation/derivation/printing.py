"""A formula as a handbook would print it: factored, with names for the lengths and the stiffness ratios."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from itertools import count
from operator import pow
from typing import Any, NamedTuple

import sympy

from validation.derivation.frame import Frame
from validation.derivation.ratios import CURE, SYMBOLS, Polynomial, Ratio, TooLargeError, as_fraction, by_powers

MOST_TERMS = 5000
_SHORT_SUM = 4
_GREEK = ("mu", "nu", "xi")
_LONG_SUM = 40
_LONG_NUMBER = 10**12


class Printed(NamedTuple):
    """`text` and `latex` use the names in `where`, whose definitions may use earlier ones. `python` uses none."""

    text: str
    where: dict[str, str]
    latex: str
    python: str


class Printer:
    def __init__(self, frame: Frame) -> None:
        self._frame, self._algebra = frame, frame.algebra
        self._names: dict[int, str] = {}
        self._in_decimals = False
        self._defined = {name: frame.algebra.parameter(name) for name in frame.algebra.definitions}
        # Terms are gathered by the stiffnesses, as the members' shares in the work are.
        self._leading = [i for bar in frame.bars.values() for each in bar.stiffness.values() for i in each.symbols]
        self._leading += [i for each in frame.flexibility.values() for i in each.symbols]

    def print(self, formula: Ratio) -> Printed:
        _refuse_long(len(formula.top) + len(formula.bottom), 40 * MOST_TERMS)
        formula = min(formula, self._algebra.reduced(formula), key=_terms)
        self._in_decimals = any(
            abs(each) > _LONG_NUMBER for factor, _ in formula.factors()[1] for each in factor.coeffs()
        )
        formula = self._with_numbers(formula) if self._in_decimals else formula
        _refuse_long(_terms(formula), MOST_TERMS)
        python = self.python(formula)
        short = self._abbreviated(formula)
        defined = self._name_symbols(short)
        shown, where = self._expression(short), {self._names[i]: self._definition(i) for i in defined}
        lines = [_latex(shown), *(f"{_latex(sympy.Symbol(name))} = {_latex(each)}" for name, each in where.items())]
        return Printed(
            _text(shown), {name: _text(each) for name, each in where.items()}, r",\quad ".join(lines), python
        )

    def python(self, formula: Ratio) -> str:
        """In the parameters alone."""
        names, self._names = self._names, {}
        try:
            return str(self._expression(formula))
        finally:
            self._names = names

    def _with_numbers(self, formula: Ratio) -> Ratio:
        """Coordinates with many digits make exact fractions unreadable. Then all that is no parameter is worked out."""
        varying: set[int] = set()
        for index, symbol in enumerate(self._algebra.symbols):
            if symbol.kind == "parameter" or any(varying.intersection(each.symbols) for each in symbol.arguments):
                varying.add(index)
            elif index in formula.symbols:
                formula = formula.with_powers(index, partial(pow, self._algebra.number(Fraction(symbol.value))))
        return formula

    def _abbreviated(self, formula: Ratio) -> Ratio:
        """With k for a member's bending flexibility over that of the first beam, where this shortens the formula."""
        bars = [bar for bar in self._frame.bars.values() if bar.stiffness["M"] and "M" not in bar.rigid]
        if not bars:
            return formula
        beam = next((bar for bar in bars if abs(self._algebra.value(bar.chord[0] / bar.length)) > 0.5), bars[0])
        taken, short = set(beam.stiffness["M"].symbols), formula
        for bar in bars:
            stiffness = bar.stiffness["M"]
            own = [i for i in stiffness.symbols if i not in taken and i in formula.symbols]
            ratio = bar.length * beam.stiffness["M"] / (beam.length * stiffness)
            if (scale := ratio.factors()[0]) in (2, Fraction(1, 2)) and len(ratio.top) == len(ratio.bottom) == 1:
                ratio /= scale  # a beam that is drawn in two halves is still one beam
            if len(own) == 1 and own[0] not in (rest := ratio * Ratio(self._algebra, SYMBOLS[own[0]])).symbols:
                k = self._algebra.symbol("short", "", self._algebra.value(ratio), ratio)
                short = short.with_powers(own[0], partial(pow, rest / k))
                self._leading = [*k.symbols, *self._leading]
                taken.add(own[0])
        return min(formula, short, key=_letters)

    def _name_symbols(self, formula: Ratio) -> list[int]:
        symbols, used = self._algebra.symbols, set(formula.symbols)
        for index in reversed(range(len(symbols))):
            used |= {i for each in symbols[index].arguments for i in each.symbols} if index in used else set()
        taken = set(self._frame.model.parameters)
        for name, meaning in self._defined.items():  # the model may have its own name for a length or a ratio
            for index in used:
                if symbols[index].kind in ("sqrt", "short") and meaning == self._meaning(index):
                    self._names[index] = name
        for kind, letter in (("sqrt", "s"), ("short", "k"), ("constant", "")):
            group = [index for index in sorted(used) if symbols[index].kind == kind and index not in self._names]
            for index in group:
                stem = letter or re.sub(r"\W+|[^\x00-\x7f]", "", symbols[index].name)
                numbered = (f"{stem}{n}" for n in count(1))
                is_alone = not letter or len(group) == 1
                self._names[index] = (
                    stem if is_alone and stem not in taken else next(n for n in numbered if n not in taken)
                )
                taken.add(self._names[index])
        return sorted(self._names)

    def _meaning(self, index: int) -> Ratio:
        symbol = self._algebra.symbols[index]
        return symbol.arguments[0] if symbol.kind == "short" else Ratio(self._algebra, SYMBOLS[index])

    def _definition(self, index: int) -> Any:
        symbol = self._algebra.symbols[index]
        if symbol.kind == "sqrt":  # as a sum of squares
            return sympy.Pow(sympy.expand(self._expression(*symbol.arguments)), sympy.S.Half, evaluate=False)
        arguments = [self._expression(each) for each in symbol.arguments]
        match symbol.kind:
            case "parameter":
                return sympy.Symbol(symbol.name)
            case "constant":
                return sympy.Symbol(repr(symbol.value))  # a Float would spread over the sums, and be rounded
            case "short":
                return arguments[0]
            case "pi":
                return sympy.pi
            case "^":
                return sympy.Pow(*arguments, evaluate=False)
        return sympy.Function(symbol.kind)(*arguments)

    def _symbol(self, index: int) -> Any:
        return sympy.Symbol(self._names[index]) if index in self._names else self._definition(index)

    def _expression(self, formula: Ratio) -> Any:
        coefficient, factors = formula.factors()
        parts = []
        for factor, power in factors:
            if 2 * sum(each < 0 for each in factor.coeffs()) > len(factor):
                factor, coefficient = -factor, coefficient * (-1) ** (power % 2)
            if self._in_decimals:
                lead = abs(factor.leading_coefficient())
                factor, coefficient = factor / lead, coefficient * as_fraction(lead) ** power
            parts.append(self._sum(factor) ** power)
        return _times(coefficient, parts)

    def _sum(self, polynomial: Polynomial) -> Any:
        held = Ratio(self._algebra, polynomial).symbols
        gathering = [i for i in self._leading if i in held] if len(polynomial) > _SHORT_SUM else []
        if gathering := gathering or held * (len(polynomial) > _LONG_SUM):
            base, parts = self._symbol(gathering[0]), enumerate(by_powers(polynomial, gathering[0]))
            return sympy.Add(*(_scaled(self._expression(Ratio(self._algebra, part)), base**n) for n, part in parts))
        symbols = {index: self._symbol(index) for index in held}
        return sympy.Add(
            *(
                _times(as_fraction(coefficient), (symbols[index] ** int(powers[index]) for index in held))
                for powers, coefficient in polynomial.terms()
            )
        )


def _times(coefficient: Fraction, parts: Iterable[Any]) -> Any:
    """SymPy would multiply a lone sum out."""
    number, rest = sympy.Rational(coefficient.numerator, coefficient.denominator), sympy.Mul(*parts)
    if max(abs(coefficient.numerator), coefficient.denominator) > _LONG_NUMBER:
        number = sympy.Float(number, 13)
    return sympy.Mul(number, rest, evaluate=False) if rest.is_Add and number != 1 else number * rest


def _scaled(expression: Any, factor: Any) -> Any:
    return expression if factor == 1 else expression * factor


def _terms(formula: Ratio) -> int:
    return sum(len(factor) for factor, _ in formula.factors()[1])


def _letters(formula: Ratio) -> int:
    return sum(power > 0 for factor, _ in formula.factors()[1] for powers in factor.monoms() for power in powers)


def _refuse_long(terms: int, most: int) -> None:
    if terms > most:
        raise TooLargeError(f"the formula has {terms:,} terms, and the limit is {MOST_TERMS:,}. {CURE}")


def _text(expression: Any) -> str:
    return str(expression).replace("**", "^")


def _latex(expression: Any) -> str:
    numbers = {
        symbol: re.sub(r"e\+?(-?)0*(\d+)", r" \\cdot 10^{\1\2}", symbol.name)
        for symbol in expression.free_symbols
        if symbol.name[0].isdigit()
    }
    # Ic would read as a product of two.
    names = {
        each: "{}_{{{}}}".format(*each.name)
        for each in expression.free_symbols
        if re.fullmatch("[A-Za-z][a-z]", each.name) and each.name not in _GREEK
    }
    return str(sympy.latex(expression, symbol_names=numbers | names))
