"""A published problem: its source, its printed values, and how femcore finds the same."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property


@dataclass
class Problem:
    title: str
    source: str
    solve: Callable[[], Iterable[tuple[str, str, float]]]
    relative: float
    absolute: float

    @property
    def description(self):
        return inspect.getdoc(self.solve)

    @cached_property
    def values(self):
        """What is compared, the value as it is printed, and femcore's."""
        return list(self.solve())


def published(title, source, relative=0.0, absolute=0.0):
    """Makes a problem of a function that yields its values. The docstring goes on the verification page."""
    return lambda solve: Problem(title, source, solve, relative, absolute)
