"""Arithmetic that users type, read into a tree and worked out from it. No part of the text is ever run as code."""

import math
import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from femcore.errors import suggestion
from femcore.model.limits import MAX_EXPRESSION_CHARACTERS, MAX_NESTING


class ExpressionError(Exception):
    """What is wrong, and its cure, in words that follow the quoted expression."""


class Term(NamedTuple):
    """A "number" or a "name" holds its text. Any other kind is an operator or a function, and holds its operands."""

    kind: str
    parts: tuple[Any, ...]

    @property
    def names(self) -> list[str]:
        """Those it uses, in order; `pi` is none."""
        if self.kind in ("number", "name"):
            return list(self.parts) if self.kind == "name" else []
        return list(dict.fromkeys(name for part in self.parts for name in part.names))


_OF_ONE_NUMBER = "sqrt sin cos tan asin acos atan sinh cosh tanh asinh exp log log10 radians degrees floor ceil"
FUNCTIONS: dict[str, Callable[..., Any]] = {name: getattr(math, name) for name in _OF_ONE_NUMBER.split()}
FUNCTIONS |= {"abs": abs, "atan2": math.atan2, "hypot": math.hypot, "min": min, "max": max}
_ARGUMENTS = {"atan2": (2, 2), "hypot": (2, 2), "min": (2, 100), "max": (2, 100)}

# What each kind of term means. Another table of the same keys works a tree out in another arithmetic.
FLOATS: dict[str, Callable[..., Any]] = FUNCTIONS | {
    "number": float,
    "pi": lambda: math.pi,
    "+": lambda *terms: math.fsum(terms),
    "-": lambda term: -term,
    "*": lambda first, second: first * second,
    "/": lambda first, second: first / second,
    "^": math.pow,
}

_TYPESET = str.maketrans(dict.fromkeys("−–", "-") | dict.fromkeys("·×⋅", "*") | dict(zip("[]", "()", strict=True)))
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789")
_TOKEN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?|[^\W\d]\w*|\*\*|\S")
_MOST_FACTORS = 100


def is_expression(value: Any) -> bool:
    return isinstance(value, str) and value.lstrip().startswith("=")


@lru_cache(maxsize=1024)
def parse(text: str, longest: int = MAX_EXPRESSION_CHARACTERS) -> Term:
    """The tree of an expression, with or without = before it."""
    if len(text) > longest:
        raise ExpressionError(f"is longer than {longest:,} characters. Give its parts names of their own.")
    typed = re.sub("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda power: f"^{power[0].translate(_RAISED)} ", text.translate(_TYPESET))
    reader = _Reader(_TOKEN.findall(typed.lstrip().removeprefix("=")))
    term = reader.sum(0)
    reader.expect("")
    return term


def evaluate(term: Term, values: Mapping[str, Any], arithmetic: Mapping[str, Callable[..., Any]] = FLOATS) -> Any:
    """The value of a tree, with `values` for its names."""
    try:
        return _value(term, values, arithmetic)
    except ZeroDivisionError:
        raise ExpressionError("divides by zero. Check the values of its parameters.") from None
    except OverflowError:
        raise ExpressionError("is too large to work out. Check its powers.") from None
    except ValueError:
        raise ExpressionError("has no real value, like the root of a negative number. Check its parameters.") from None


def unknown_name(name: str, known: Iterable[str]) -> ExpressionError:
    return ExpressionError(f"uses '{name[:60]}', which is no parameter. {suggestion(name, known)}")


def _value(term: Term, values: Mapping[str, Any], arithmetic: Mapping[str, Callable[..., Any]]) -> Any:
    if term.kind == "number":
        return arithmetic["number"](*term.parts)
    if term.kind != "name":
        return arithmetic[term.kind](*[_value(part, values, arithmetic) for part in term.parts])
    if (name := term.parts[0]) not in values:
        raise unknown_name(name, values)
    return values[name]


class _Reader:
    """Recursive descent, with Python's order of operations: -a^2 is -(a^2), and a^b^c is a^(b^c)."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = ["", *reversed(tokens)]  # the empty token is the end

    def sum(self, depth: int) -> Term:
        terms = [self._product(depth)]
        while sign := self._take("+", "-"):
            term = self._product(depth)
            terms.append(term if sign == "+" else Term("-", (term,)))
        return Term("+", tuple(terms)) if len(terms) > 1 else terms[0]

    def expect(self, wanted: str) -> None:
        token = self._tokens.pop()
        if token == wanted:
            return
        if not token or token == ")":
            raise ExpressionError("has brackets that do not pair up. Count them.")
        if token == ",":
            raise ExpressionError("has a comma out of place. Write a decimal point, as in 1.5.")
        if token[0].isalnum() or token in "(_":
            raise ExpressionError(
                f"lacks an operator before '{token[:60]}'. Write a product with *, and a number without a unit."
            )
        raise _stray(token)

    def _product(self, depth: int) -> Term:
        term = self._signed(depth)
        while operator := self._take("*", "/"):
            term = Term(operator, (term, self._signed(depth)))
            if _height(term) > _MOST_FACTORS:
                raise ExpressionError(f"has more than {_MOST_FACTORS} factors in a row. Give its parts names.")
        return term

    def _signed(self, depth: int) -> Term:
        if depth > MAX_NESTING:
            raise ExpressionError(f"is nested deeper than the limit of {MAX_NESTING}. Give its parts names.")
        if sign := self._take("+", "-"):
            term = self._signed(depth + 1)
            return term if sign == "+" else Term("-", (term,))
        base = self._atom(depth + 1)
        return Term("^", (base, self._signed(depth + 1))) if self._take("^", "**") else base

    def _atom(self, depth: int) -> Term:
        token = self._tokens.pop()
        if token == "(":
            term = self.sum(depth)
            self.expect(")")
            return term
        if re.match(r"\.?[0-9]", token):
            return Term("number", (token,))
        if not token.isidentifier():
            raise _stray(token)
        if token in FUNCTIONS:
            return self._call(token, depth)
        if self._tokens[-1] == "(":
            raise ExpressionError(
                f"calls '{token[:60]}', which is no function. For a product write *. {suggestion(token, FUNCTIONS)}"
            )
        return Term("pi", ()) if token in ("pi", "π") else Term("name", (token,))

    def _call(self, function: str, depth: int) -> Term:
        if not self._take("("):
            raise ExpressionError(f"has {function} without brackets. Write {function}(...).")
        arguments = [self.sum(depth)]
        while self._take(","):
            arguments.append(self.sum(depth))
        self.expect(")")
        fewest, most = _ARGUMENTS.get(function, (1, 1))
        if not fewest <= len(arguments) <= most:
            raise ExpressionError(
                f"gives {function} {len(arguments)} where it takes {fewest}. Commas part arguments, not decimals."
            )
        return Term(function, tuple(arguments))

    def _take(self, *tokens: str) -> str | None:
        return self._tokens.pop() if self._tokens[-1] in tokens else None


def _height(term: Term) -> int:
    """Bounded, so that walking a tree cannot exhaust the stack."""
    return 1 if term.kind in ("number", "name") else 1 + max(map(_height, term.parts), default=0)


def _stray(token: str) -> ExpressionError:
    if not token:
        return ExpressionError("ends where a number or a name is due. Complete it.")
    return ExpressionError(
        f"has {token[:60]!r} out of place. Use numbers, parameters, + - * / ^, brackets and functions such as sqrt."
    )
