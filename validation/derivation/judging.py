"""Judges a formula from elsewhere against a parametric model: identical, approximate or wrong."""

import re
from dataclasses import dataclass, replace
from typing import Any, Literal

import femcore
from femcore.model.expressions import ExpressionError, Term, evaluate, parse, unknown_name
from femcore.model.quantities import shown
from validation.derivation.deriving import AGREEMENT, Formula, Parameters, derive
from validation.derivation.ratios import TooLargeError
from validation.engine.check import Check
from validation.engine.comparison import Comparison, describe
from validation.engine.discovery import InputError
from validation.engine.findings import APPROXIMATE, worst
from validation.engine.measure import Outcome, error_size, run_check
from validation.engine.sampling import parameter_sets

_LONGEST = 100_000
_SPREAD = 0.25  # by which the parameters vary where none has a range
_FLOOR = 0.1  # of the peak: a result that comes to zero is never measured against less
_BRANCHES = re.compile(r"\b(min|max|abs)\s*\(")


@dataclass(frozen=True)
class Judgement:
    """`proved` is true of an identity that was shown in symbols. Unless the formulas are identical, `check` and
    `outcome` hold the errors over the ranges, with the parameters in `held` at their values."""

    verdict: Literal["identical", "approximate", "wrong"]
    right: Formula
    proved: bool = False
    check: Check | None = None
    outcome: Outcome | None = None
    held: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def worst(self) -> Comparison | None:
        return worst(self.outcome.comparisons) if self.outcome else None

    def to_dict(self) -> dict[str, Any]:
        fields = {"verdict": self.verdict, "proved": self.proved, "notes": list(self.notes), **self.right.to_dict()}
        if self.check and self.outcome and (c := self.worst):
            errors = [each.error for each in self.outcome.comparisons]
            place = {"error": c.error, "parameters": dict(c.parameters), "given": c.formula, "right": c.reference}
            fields["error"] = {"low": min(errors), "high": max(errors), "worst": place}
            fields |= {"ranges": dict(self.check.ranges), "held": list(self.held)}
        return fields


def judge_formula(model: femcore.Model, path: str, expression: str, tolerance: float = APPROXIMATE) -> Judgement:
    """An error up to `tolerance`, as a fraction, makes an approximation. `expression` is never run as code."""
    try:
        given = parse(expression, _LONGEST)
        for name in given.names:
            if name not in model.parameters:
                raise unknown_name(name, model.parameters)
        parameters = Parameters(model)
        evaluate(given, parameters.completed({}))
    except ExpressionError as error:
        raise InputError(f"the formula {shown(expression)} {error}") from None
    right = derive(model, path)
    # The proof is made in the model's own state, so the ranges must bear it out: min and abs may turn within them.
    check, held = _as_check(given, right, parameters, tolerance)
    outcome = run_check(check, search=True, curves=True)
    reach = _beyond_the_conditions(check, right, parameters)
    if outcome.worst_error <= AGREEMENT and _agree_when_all_vary(given, right, parameters):
        if _BRANCHES.search(expression):
            reach += ("Its min, max or abs may turn outside the ranges. The verdict does not reach beyond them.",)
        return Judgement("identical", right, proved=_is_proved(given, right, parameters), notes=reach)
    verdict: Any = "approximate" if outcome.worst_error <= tolerance else "wrong"
    return Judgement(verdict, right, False, check, outcome, held, _notes(check, outcome) + reach)


def _beyond_the_conditions(check: Check, right: Formula, parameters: Parameters) -> tuple[str, ...]:
    """Past its conditions the derived formula is another, so that part of the ranges is not judged."""
    for point in parameter_sets(replace(check, valid=None), 0):
        if not right.holds_at(parameters.free | point):
            return (
                f"A part of the ranges was NOT judged, such as {describe(point)}: the derived formula's conditions do "
                "not hold there. Judge it with --set.",
            )
    return ()


def _value(term: Term, parameters: Parameters, values: dict[str, float]) -> float:
    try:
        return float(evaluate(term, parameters.completed(values)))
    except ExpressionError:
        return float("nan")


def _as_check(given: Term, right: Formula, parameters: Parameters, tolerance: float) -> tuple[Check, tuple[str, ...]]:
    used = {*right._term.names, *given.names}
    for _ in parameters.definitions:
        used |= {
            name for each in used & parameters.definitions.keys() for name in parse(parameters.definitions[each]).names
        }
    free = {name: value for name, value in parameters.free.items() if name in used} or parameters.free
    ranges: dict[str, Any] = {name: parameters.ranges[name] for name in free if name in parameters.ranges} or {
        name: tuple(sorted((value * (1 - _SPREAD), value * (1 + _SPREAD)))) for name, value in free.items()
    }

    def truth(**values: float) -> float:
        return _value(right._term, parameters, values)

    check = Check(
        id=right.path,
        kind="approximate",
        title="the formula given, against the one derived",
        formula=lambda **values: _value(given, parameters, values),
        twin=truth,
        twin_text=right.python,
        ranges=ranges,
        valid=lambda **values: right.holds_at(parameters.free | values) and abs(truth(**values)) >= 0,
        band=(-tolerance, tolerance),
    )
    try:
        truths = [truth(**point) for point in parameter_sets(check, 0)]
    except ValueError:
        raise InputError("the ranges lie outside the conditions of the derived formula. Narrow them.") from None
    peak = max(map(abs, truths))
    if min(truths) <= 1e-9 * peak and max(truths) >= -1e-9 * peak:
        # Against a result that is zero throughout, any other value is wholly wrong, however small.
        check = replace(check, scale=lambda **values: _FLOOR * peak or abs(_value(given, parameters, values)))
    return check, tuple(name for name in free if name not in ranges)


def _agree_when_all_vary(given: Term, right: Formula, parameters: Parameters) -> bool:
    pairs = [
        (_value(given, parameters, values), _value(right._term, parameters, values))
        for values in filter(right.holds_at, parameters.draws())
    ]
    peak = max((abs(truth) for _, truth in pairs if abs(truth) >= 0), default=0.0)
    return not any(abs(value - truth) > 1e-11 * peak for value, truth in pairs)


def _is_proved(given: Term, right: Formula, parameters: Parameters) -> bool:
    algebra = parameters.algebra(proving=True)
    try:
        return not algebra.reduced(algebra.read(given) - algebra.read(right._term))
    except (TooLargeError, ExpressionError):
        return False


def _notes(check: Check, outcome: Outcome) -> tuple[str, ...]:
    notes = []
    ratios = [c.formula / c.reference for c in outcome.comparisons if abs(c.reference) > 1e-9 * abs(c.formula)]
    if any(error_size(c) == float("inf") for c in outcome.comparisons):
        notes.append("It has no value in a part of the ranges.")
    elif ratios and max(abs(ratio + 1) for ratio in ratios) <= APPROXIMATE:
        notes.append(
            "Its sign is the opposite of the model's. If the handbook counts the other way, put a minus before it."
        )
    elif outcome.worst_error <= AGREEMENT:
        notes.append(
            "It agrees over these ranges, but is another formula: a number is rounded, or stands for a parameter."
        )
    elif ratios and max(ratios) - min(ratios) <= 1e-9:
        notes.append(f"It is {ratios[0]:.6g} times the right value throughout.")
    if check.scale:
        notes.append(f"The result comes to zero, so errors are measured against at least {_FLOOR:.0%} of its peak.")
    return tuple(notes)
