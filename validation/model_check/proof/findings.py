"""What the proof found, as data, as text and as a part of a page."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from femcore.present.table import Item
from femcore.present.text import printable
from validation.model_check.page import Block, Table, Verdict, as_html, for_json
from validation.model_check.proof.geometry import Array

CHECKS = {
    "nodes": "Equilibrium of the nodes",
    "members": "N, V and M along the members",
    "loops": "Compatibility of the loops",
    "displacements": "Displacements along the members",
    "joints": "Connections, supports and links",
    "ground": "Pressure of the foundations",
    "sharing": "Sharing between rigid members",
    "one-way": "One-way parts",
    "cables": "Cables",
    "sums": "Combinations as sums of cases",
}
_KEPT = 3  # failures of one equation in one result
_SHOWN = 20


@dataclass(frozen=True)
class Failure:
    """`residual` and `tolerance` are in the model's units."""

    result: str
    check: str
    place: str
    fault: str
    residual: float
    tolerance: float

    def __str__(self) -> str:
        return (
            f"'{self.result}', {self.place}: {self.fault}: {self.residual:.4g}, where {self.tolerance:.2g} is allowed."
        )


@dataclass
class Ledger:
    """The checks of one result. `worst` is, for each check, the largest residual over its tolerance."""

    result: str
    worst: dict[str, float] = field(default_factory=dict)
    failed: dict[str, int] = field(default_factory=dict)
    failures: list[Failure] = field(default_factory=list)

    def enter(self, check: str, fault: str, residual: Array, tolerance: Array, place: Callable[[int], str]) -> None:
        if not len(residual):
            return
        size = abs(residual)
        ratio = _ratios(size, tolerance)
        self.worst[check] = max(self.worst.get(check, 0.0), float(ratio.max()))
        if wrong := int(np.count_nonzero(ratio > 1)):
            self.failed[check] = self.failed.get(check, 0) + wrong
            for at in np.argsort(-ratio, kind="stable")[: min(wrong, _KEPT)].tolist():
                self.failures.append(
                    Failure(self.result, check, place(at), fault, float(size[at]), float(tolerance[at]))
                )

    def enter_one(self, check: str, fault: str, residual: complex, tolerance: float, place: str) -> None:
        self.enter(check, fault, np.array([residual]), np.array([tolerance]), lambda _: place)


class Ledgers:
    """Those of a batch of results. A residual is (results, places)."""

    def __init__(self, names: Iterable[str]) -> None:
        self.each = [Ledger(name) for name in names]

    def enter(self, check: str, fault: str, residual: Array, tolerance: Array, place: Callable[[int], str]) -> None:
        if not residual.size:
            return
        worst = _ratios(abs(residual), tolerance).max(axis=1).tolist()
        for number, (ledger, ratio) in enumerate(zip(self.each, worst, strict=True)):
            if ratio > 1:
                ledger.enter(check, fault, residual[number], tolerance[number], place)
            elif ratio > ledger.worst.get(check, -1.0):
                ledger.worst[check] = ratio


def _ratios(size: Array, tolerance: Array) -> Array:
    ratio = np.divide(size, tolerance, out=np.zeros(size.shape), where=size != 0)
    ratio[np.isnan(ratio)] = math.inf
    return ratio


@dataclass(frozen=True)
class Proof:
    """`failures` holds the worst few of each kind for each result. `not_checked` says what the proof leaves open."""

    linear: bool
    counts: Mapping[str, int]
    ledgers: tuple[Ledger, ...]
    not_checked: tuple[str, ...]
    extent: str = ""

    @property
    def passed(self) -> bool:
        return not self.failures

    @property
    def failures(self) -> list[Failure]:
        return [failure for ledger in self.ledgers for failure in ledger.failures]

    def to_dict(self) -> dict[str, Any]:
        results = {
            ledger.result: {
                "passed": not ledger.failed,
                "worst": for_json(ledger.worst),
                "failed": dict(ledger.failed),
            }
            for ledger in self.ledgers
        }
        return {
            "passed": self.passed,
            "linear": self.linear,
            "verdict": self.verdict(),
            **self.counts,
            "results": results,
            "failures": [for_json(asdict(each)) for each in self.failures],
            "not_checked": list(self.not_checked),
        }

    def text(self) -> str:
        lines = [self.verdict()]
        lines += [f"  {state:<5}{title:<33} {ratio}" for title, state, ratio in self._rows()]
        for heading, items in self._lists():
            lines += [f"{heading}:", *(f"  {item}" for item in items)]
        return "\n".join(map(printable, lines))

    def html(self) -> str:
        table = Table("", ["check", "outcome", "largest residual"], list(self._rows()))
        blocks: list[Block] = [Verdict(self.verdict(), self.passed), table]
        for heading, items in self._lists():
            blocks += [f"{heading}:", *map(Item, items)]
        return as_html(blocks)

    def verdict(self) -> str:
        extent = ", ".join(f"{what}: {count}" for what, count in self.counts.items())
        if not self.ledgers:
            return "Nothing to prove: the model has no load case without a wheel train."
        if not self.passed:
            wrong = sum(bool(ledger.failed) for ledger in self.ledgers)
            return f"FAILED: the equations do not hold for {wrong} of {len(self.ledgers)} results ({extent})."
        subject = "Proved: equilibrium and compatibility" if self.linear else "Passed: the non-linear equations"
        return f"{subject} hold for {self.extent or f'{len(self.ledgers)} results'} ({extent})."

    def _rows(self) -> list[tuple[str, str, str]]:
        rows = []
        for check, title in CHECKS.items():
            if found := [(ledger.worst[check], ledger.result) for ledger in self.ledgers if check in ledger.worst]:
                ratio, name = max(found)
                rows.append((title, "ok" if ratio <= 1 else "FAIL", f"{ratio:.2g} × the tolerance, in '{name}'"))
        return rows

    def _lists(self) -> list[tuple[str, list[str]]]:
        shown = [str(failure) for failure in self.failures[:_SHOWN]]
        if rest := sum(sum(ledger.failed.values()) for ledger in self.ledgers) - len(shown):
            shown.append(f"And {rest} more.")
        lists = ("Failures", shown), ("Not covered by this proof", list(self.not_checked))
        return [(heading, items) for heading, items in lists if items]
