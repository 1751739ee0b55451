"""Numbers and names as people read them."""

import math
from collections.abc import Iterable, Mapping
from typing import Any


def printable(name: str) -> str:
    """The name with its control characters spelt out, so that it cannot steer a terminal or break a file."""
    if name.isprintable():
        return name
    return "".join(letter if letter.isprintable() or letter == "\xa0" else repr(letter)[1:-1] for letter in name)


def figure(value: float, digits: int = 4) -> str:
    """A number to so many significant digits, without trailing zeros, and without an exponent if that is handy."""
    if value == 0 or not math.isfinite(value):
        return f"{value + 0.0:g}"
    if not 1e-4 <= abs(value) < 1e9:
        return f"{value:.{digits}g}"
    text = f"{value:.{_decimals(abs(value), digits)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def aligned(values: Iterable[float], digits: int = 5) -> list[str]:
    """Numbers with the same decimals: `digits` of the largest. One too small for those gets two digits of its own."""
    values = list(values)
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    if not 1e-4 <= largest < 1e10:
        return [figure(value, digits) for value in values]
    decimals = _decimals(largest, digits)
    return [f"{value:.{decimals}f}" if abs(value) >= 10.0**-decimals else figure(value, 2) for value in values]


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def recipe(factors: Mapping[str, float]) -> str:
    """A combination as a sum."""
    terms = (f"{'-' if factor < 0 else '+'} {abs(factor):g} × {name}" for name, factor in factors.items())
    return " ".join(terms).removeprefix("+ ") or "no load"


def spelt(value: Any) -> str:
    """Plain data on one line."""
    if isinstance(value, Mapping):
        entries = (
            f"{key} ({spelt(item)})" if isinstance(item, Mapping) else f"{key} = {spelt(item)}"
            for key, item in value.items()
        )
        return ", ".join(entries)
    if isinstance(value, list | tuple):
        return "[" + ", ".join(f"({spelt(item)})" if isinstance(item, Mapping) else spelt(item) for item in value) + "]"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return figure(value, 6) if isinstance(value, float) else str(value)


def _decimals(size: float, digits: int) -> int:
    return max(digits - 1 - math.floor(math.log10(size * (1 + 1e-9))), 0)
