"""The words and figures that terminal, page and docs share. Figures are rounded to read the same on any machine."""

import inspect
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from validation.engine.check import Check, Printed
from validation.engine.comparison import Comparison, describe
from validation.engine.discovery import Entry
from validation.engine.findings import NOISE, ErrorRange, error_range, install_command, verdict, worst
from validation.engine.measure import Outcome, error_size

Facts: TypeAlias = list[tuple[str, str]]

RESULT_HEADINGS = ("result", "formula", "twin or print", "error", "allowed")
_FAULTS_SHOWN = 5


class Result(NamedTuple):
    """A check that has been run."""

    entry: Entry
    outcome: Outcome

    @property
    def check(self) -> Check:
        return self.entry.check


def figure(value: float, digits: int = 4) -> str:
    # Rounding twice keeps 0.125 - 1e-16 and 0.125 + 1e-16 on the same side.
    rounded = float(f"{float(f'{value:.{digits + 3}g}'):.{digits}g}") + 0.0
    return f"{rounded:.{max(digits, 7)}g}"


def percent(error: float, signed: bool = True) -> str:
    if abs(error) < NOISE:
        return "0 %"
    return f"{'+' if signed and error > 0 else ''}{figure(100 * error, 3)} %"


def error_text(error: float) -> str:
    """Round-off as a power of ten, anything larger in per cent."""
    return "0" if error == 0 else f"{abs(error):.0e}" if abs(error) < 1e-4 else percent(error)


def status(outcome: Outcome) -> str:
    return "skipped" if outcome.skipped else "passed" if outcome.passed else "FAILED"


def tally(results: Sequence[Result]) -> str:
    counts = Counter(status(result.outcome) for result in results)
    return f"{counts['passed']} passed, {counts['FAILED']} failed, {counts['skipped']} skipped"


def twin_sort(check: Check) -> str:
    return check.sort if check.twin else "printed numbers"


def function_name(function: Callable[..., Any]) -> str:
    return f"{function.__module__}.{function.__qualname__}".removeprefix("<run_path>.")


def signature(function: Callable[..., Any]) -> str:
    """The call, without annotations."""
    full = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in full.parameters.values()]
    return f"{function_name(function)}{full.replace(parameters=bare, return_annotation=full.empty)}"


def span_text(found: ErrorRange) -> str:
    low, high = percent(found.low), percent(found.high)
    return low if low == high else f"{low} to {high}"


def safety(found: ErrorRange) -> str:
    if found.unsafe is None:
        return "no unsafe side stated"
    return f"UNSAFE by up to {percent(found.unsafe, signed=False)}" if found.unsafe else "on the safe side"


def worst_place(found: ErrorRange) -> str:
    point = describe(found.worst.parameters)
    return f"{percent(found.worst.error)} in {found.worst.name}" + (f" at {point}" if point else "")


def facts(check: Check, outcome: Outcome) -> Facts:
    """What a check states and what its run found, as labelled lines."""
    lines = [
        ("Source", check.source),
        ("Twin", twin_sort(check) + (f": {check.twin_text}" if check.twin_text else "")),
        ("Ranges", "; ".join(f"{name} {_range_text(span)}" for name, span in check.ranges.items())),
        ("Skipped", f"install what it needs with: {install_command(check)}" if outcome.skipped else ""),
        ("Verdict", _verdict_text(check, outcome)),
    ]
    found = error_range(check, outcome.comparisons)
    if found and error_size(found.worst) >= NOISE:
        lines += [("Error", f"{span_text(found)}; {safety(found)}"), ("Worst", worst_place(found))]
    if check.refine and outcome.convergence:
        errors = ", ".join("under 1e-06" if error < NOISE else figure(error, 2) for error in outcome.convergence)
        lines.append(("Convergence", f"{check.refine[0]} = {', '.join(map(str, check.refine[1]))}: errors {errors}"))
    lines.append(("Reason", check.reason))
    return [(label, text) for label, text in lines if text] + [("Fault", fault) for fault in faults(outcome)]


def faults(outcome: Outcome) -> list[str]:
    """The worst fault of each of the first few results, and a count of the rest."""
    first: dict[str, str] = {}
    for fault in outcome.faults:
        first.setdefault(fault.partition(" is ")[0], fault)
    shown = list(first.values())[:_FAULTS_SHOWN]
    more = len(outcome.faults) - len(shown)
    return [*shown, *([f"and {more} more"] if more > 0 else [])]


def by_name(comparisons: Sequence[Comparison]) -> dict[str, list[Comparison]]:
    groups: dict[str, list[Comparison]] = {}
    for comparison in comparisons:
        groups.setdefault(comparison.name, []).append(comparison)
    return groups


def result_rows(check: Check, outcome: Outcome) -> list[tuple[str, ...]]:
    """A row under RESULT_HEADINGS for each named result, at its worst sample."""
    rows: list[tuple[str, ...]] = []
    for name, group in by_name(outcome.comparisons).items():
        c = worst([c for c in group if not c.passed] or group)
        rows.append((name, figure(c.formula, 7), figure(c.reference, 7), error_text(c.error), allowed_text(check, c)))
    return rows


def printed_of(check: Check, comparison: Comparison) -> Printed:
    given = check.printed[comparison.name.removesuffix(" (printed)")]
    return given if isinstance(given, Printed) else Printed(given)


def allowed_text(check: Check, comparison: Comparison) -> str:
    if comparison.basis == "printed":
        printed = printed_of(check, comparison)
        return f"±{printed.allowance:g}" + (f" ({printed.reason})" if printed.reason else "")
    low, high = comparison.allowed
    return f"{percent(low)} to {percent(high)}" if comparison.basis == "band" else f"{high:g}"


def _range_text(span: Any) -> str:
    if hasattr(span, "options"):
        return "one of " + ", ".join(describe({"": option}).removeprefix(" = ") for option in span.options)
    low, high = span if isinstance(span, tuple | list) else (span.low, span.high)
    return f"{low:.4g} to {high:.4g}"


def _verdict_text(check: Check, outcome: Outcome) -> str:
    found = verdict(check, outcome)
    if found is None:
        return ""
    text = f"exact to {check.tolerance:g}" if found == "exact" else found
    if outcome.samples > 1:
        text += f", over {outcome.samples} samples"
    if check.printed and found in ("exact", "approximate"):
        text += " against the twin; the printed numbers are met"
    if found == "approximate" and not all(c.passed for c in outcome.comparisons):
        text += "; it fails until the check accepts that error with band=(low, high)"
    return text
