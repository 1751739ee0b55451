"""What the hand calculation found, as data, as text and as a part of a page."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

import femcore
from femcore.present.table import Heading
from femcore.present.text import counted
from validation.model_check.hand import comparing, second_order, writing
from validation.model_check.hand.calculation import ROUND_OFF, Calculation
from validation.model_check.hand.statics import NotByHand, Statics, require_small
from validation.model_check.page import Block, Verdict, as_html, as_text, for_json, number, percent, some_of
from validation.model_check.proof.frame import Frame
from validation.model_check.twins import first_order

_SHOWN = 10


class HandCalculation:
    """A model that the force method does not cover has a `reason`, and does not fail."""

    def __init__(
        self,
        calculation: Calculation | None = None,
        reason: str | None = None,
        gains: Mapping[str, second_order.Gain] | None = None,
    ) -> None:
        self._gains = dict(gains or {})
        self.reason, self._calculation = reason, calculation
        self._governing = comparing.governing(calculation) if calculation else []
        for _, name in self._governing if calculation else ():
            calculation.compare(name)  # type: ignore[union-attr]
        self._comparisons = calculation.comparisons if calculation else {}

    @property
    def passed(self) -> bool:
        return all(comparison.passed for comparison in self._comparisons.values())

    @property
    def largest_difference(self) -> float:
        """Between the written values and the solver's, in the cases and the governing values of the combinations."""
        cases = self._calculation.solutions if self._calculation else ()
        differences = [abs(self._comparisons[name].differences).max() for name in cases]
        differences += [abs(self._comparisons[name].differences[value.place]) for value, name in self._governing]
        return float(np.max(differences, initial=0.0))

    @property
    def failures(self) -> list[str]:
        """The worst value of each result that disagrees."""
        return list(self._failures(self._calculation)) if self._calculation else []

    def verdict(self) -> str:
        found = self._calculation
        if found is None:
            return f"No hand calculation: {self.reason}."
        method = f"the force method with {counted(found.count, 'redundant')}" if found.count else "statics"
        compared, every = len(self._comparisons) - len(found.solutions), len(found.model.combinations)
        extent = counted(len(found.solutions), "case")
        if every:
            extent += f" and {some_of(compared, every, 'combination')}"
        if found.model.analysis.order != 1:
            extent += ", solved again in first order and without imperfections"
        if not self.passed:
            return f"FAILED: by hand, {method} DISAGREES with the solver in {len(self.failures)} of {extent}."
        return f"By hand, {method} agrees with the solver to {percent(max(self.largest_difference, 1e-4))} in {extent}."

    def to_dict(self) -> dict[str, Any]:
        found = self._calculation
        head = {"passed": self.passed, "reason": self.reason, "verdict": self.verdict()}
        if found is None:
            return head | {"redundants": [], "flexibility": [], "cases": {}}
        count = found.count
        cases = {
            name: {
                "passed": self._comparisons[name].passed,
                "order": 1,
                "load_terms": solution.terms[:count].tolist(),
                "values": solution.values.tolist(),
                "displacements": dict(
                    zip((m.path for m in found.movements), solution.displacements.tolist(), strict=True)
                ),
            }
            for name, solution in found.solutions.items()
        }
        for name, gain in self._gains.items():
            first, solution = dict(cases[name]), found.solutions[name]
            terms, values = solution.terms[:count] + gain.terms, solution.values + gain.values
            cases[name] = {
                "passed": first.pop("passed"),
                "order": 2,
                "load_terms": terms.tolist(),
                "values": values.tolist(),
                "first_order": first,
            }
        governing = [
            {
                "quantity": value.label,
                "by": name,
                "hand": float(own.hand[value.place]),
                "solver": float(own.solver[value.place]),
            }
            for value, name in self._governing
            for own in [self._comparisons[name]]
        ]
        body = {
            "largest_difference": self.largest_difference,
            "redundants": [
                {"path": found.statics.path(force), "meaning": writing.meaning(found.statics, force)}
                for force in found.redundants.forces
            ],
            "flexibility": found.work.flexibility[:count, :count].tolist(),
            "cases": cases,
            "governing": governing,
            "failures": self.failures,
        }
        return for_json(head | body)

    def text(self) -> str:
        return as_text(self._blocks())

    def html(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> Iterator[Block]:
        found = self._calculation
        if found is None:
            yield self.verdict()
            return
        yield Verdict(self.verdict(), self.passed)
        yield from self.failures[:_SHOWN]
        if self.passed:
            remainder = max(comparison.largest_remainder for comparison in self._comparisons.values())
            cause = (
                f"The difference comes from Simpson's rule, with {found.work.intervals} intervals on each stretch that "
                "is shaped or whose load varies. With exact integrals"
                if self.largest_difference >= 5e-5
                else "In full figures"
            )
            yield (
                f"{cause} the values agree to {remainder:.0e} of the largest of their kind; more than {ROUND_OFF:.0e} "
                "would fail. Compared are the reactions, N, V and M at 21 stations of each member, a sag and a sway."
            )
        yield from writing.working(found, self._governing)
        if self._gains:
            yield Heading("Second order")
            yield second_order.table(found, self._gains)

    def _failures(self, found: Calculation) -> Iterator[str]:
        for name, own in self._comparisons.items():
            if not own.passed:
                at = int(own.remainders.argmax())
                values = f"{number(own.exact[at], 8)} by hand and {number(own.solver[at], 8)} by the solver"
                yield f"{name!r}: {found.quantity(at).label} is {values}."


def calculate(model: "femcore.Model", results: "femcore.Results") -> HandCalculation:
    """Work every case by the force method, and compare it with `results`.

    The method is of first order. A model of second order is solved again in first order, and compared with that.
    """
    try:
        if not model.cases:
            raise NotByHand("the model has no load case")
        require_small(model)
        statics = Statics(Frame(model))
        _, linear = first_order(model, results)
        with np.errstate(invalid="ignore", over="ignore"):  # what is not finite fails
            calculation = Calculation(statics, linear)
            return HandCalculation(calculation, gains=second_order.gains(calculation, results))
    except NotByHand as reason:
        return HandCalculation(reason=str(reason))
