"""What `recognise` found."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

from validation.model_check.textbook.comparing import ROUND_OFF, Comparison
from validation.model_check.textbook.sheet import Block


@dataclass(frozen=True)
class CaseCheck:
    """One load case: its working and comparisons, or the `reason` why no formula covers it."""

    name: str
    working: Sequence[Block] = ()
    comparisons: Sequence[Comparison] = ()
    reason: str | None = None

    @property
    def covered(self) -> bool:
        return self.reason is None

    @property
    def passed(self) -> bool:
        return all(comparison.passed for comparison in self.comparisons)

    @property
    def formulas(self) -> list[str]:
        return list(dict.fromkeys(block.id for block in self.working if block.id))

    def to_dict(self) -> dict[str, Any]:
        return {
            "covered": self.covered,
            "passed": self.passed,
            "reason": self.reason,
            "formulas": self.formulas,
            "working": [asdict(block) for block in self.working],
            "comparisons": [_comparison(comparison) for comparison in self.comparisons],
        }


@dataclass(frozen=True)
class Recognition:
    """The `system` by name, or None and the `reason`. Only a disagreement fails: a model need not be in a textbook."""

    system: str | None = None
    reason: str | None = None
    description: str = ""
    neglects: Sequence[str] = ()
    constants: Sequence[Block] = ()
    cases: Sequence[CaseCheck] = ()
    not_compared: Sequence[str] = ()
    tolerance: float = ROUND_OFF

    @property
    def passed(self) -> bool:
        return all(case.passed for case in self.cases)

    def to_dict(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "system": self.system,
            "reason": self.reason,
            "description": self.description,
            "neglects": list(self.neglects),
            "tolerance": self.tolerance,
            "constants": [asdict(block) for block in self.constants],
            "cases": {case.name: case.to_dict() for case in self.cases},
            "not_compared": list(self.not_compared),
        }

    def verdict(self) -> str:
        from validation.model_check.textbook.showing import as_verdict

        return as_verdict(self)

    def text(self) -> str:
        """Plain lines for a terminal."""
        from validation.model_check.textbook.showing import as_text

        return as_text(self)

    def html(self) -> str:
        """An escaped fragment for femcore's report."""
        from validation.model_check.textbook.showing import as_html

        return as_html(self)


def _comparison(comparison: Comparison) -> dict[str, Any]:
    found = asdict(comparison) | {key: getattr(comparison, key) for key in ("difference", "remainder", "passed")}
    return {key: None if isinstance(x, float) and not math.isfinite(x) else x for key, x in found.items()}
