"""The outcome of one further check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from validation.model_check.page import Block, number


class NotChecked(Exception):
    """The message says why."""


@dataclass(frozen=True)
class Finding:
    """`passed` is None where nothing was checked, and `summary` then says why. `figures` go into the JSON."""

    passed: bool | None
    summary: str
    working: Sequence[Block] = ()
    figures: Mapping[str, Any] = field(default_factory=dict)


class Faults(list[str]):
    """Collects what does not hold, in words."""

    def equal(self, place: str, published: Any, expected: Any, slack: float) -> None:
        are_numbers = isinstance(published, float) and isinstance(expected, float)
        miss = abs(published - expected) if are_numbers else abs(np.subtract(published, expected)).max(initial=0.0)
        if miss <= slack:
            return
        published, expected = map(np.ravel, np.broadcast_arrays(published, expected))
        misses = np.nan_to_num(abs(published - expected), nan=np.inf)
        at = misses.argmax()
        self.append(f"{place} is {number(published[at], 8)}, and should be {number(expected[at], 8)}.")

    def within(self, place: str, low: Any, high: Any, values: Any, slack: float) -> None:
        """The published bounds must hold all the values."""
        self.equal(f"{place}: the least", low, np.minimum(low, values), slack)
        self.equal(f"{place}: the greatest", high, np.maximum(high, values), slack)

    def finding(self, summary: str, working: Sequence[Block] = (), **figures: Any) -> Finding:
        if self:
            summary = f"{self[0]}{f' And {len(self) - 1} more.' * (len(self) > 1)}"
        return Finding(not self, summary, working, figures | {"failures": self[:20]})
