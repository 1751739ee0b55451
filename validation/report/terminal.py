"""Outcomes as tables for a person."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from validation.engine.findings import error_range, install_command, verdict, worst
from validation.report import errata, wording
from validation.report.wording import Facts, Result

_STYLES = {"passed": "green", "FAILED": "bold red", "skipped": "yellow"}
_PIPE_WIDTH = 160


def console() -> Console:
    """Standard output. Text is never read as markup: formulas are full of brackets."""
    out = Console(markup=False, highlight=False, emoji=False)
    if not out.is_terminal:
        out.width = _PIPE_WIDTH
    return out


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> Table:
    grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for heading in headings:
        grid.add_column(heading, overflow="fold")
    for row in rows:
        grid.add_row(*row)
    return grid


def print_run(results: Sequence[Result]) -> None:
    """One line a check; then the approximations, what went wrong or was skipped, and the count."""
    out = console()
    out.print(table(("check", "kind", "twin", "samples", "worst error", "status"), map(_row, results)))
    if rows := [row for result in results if not result.entry.own and (row := _approximation_row(result))]:
        out.print("\nApproximations (positive: the formula's magnitude is too large)", style="bold")
        out.print(table(("check", "error", "worst"), rows))
    for result in results:
        if result.entry.own or result.outcome.faults:
            _print_heading(out, result)
            _print_facts(out, wording.facts(result.check, result.outcome))
    out.print()
    for command in sorted({install_command(result.check) for result in results if result.outcome.skipped}):
        out.print(f"To run the skipped checks: {command}", style="yellow")
    if listed := [found.erratum for found in errata.errata(results)]:
        out.print(f"Errata in the sources: {errata.headline(listed)}")
    out.print(wording.tally(results), style="bold")


def print_details(results: Sequence[Result], only: Callable[..., Any] | None = None) -> None:
    """The formulas of the checks, or `only` that one; then each one's twin, errors and errata."""
    out = console()
    functions = dict.fromkeys(function for result in results for function in result.check.functions)
    for function in [only] if only else functions:
        out.print(wording.signature(function), style="bold")
        out.print(Padding(inspect.getdoc(function) or "", (0, 0, 1, 2), expand=False))
    for result in results:
        _print_heading(out, result)
        _print_facts(out, wording.facts(result.check, result.outcome))
        if rows := wording.result_rows(result.check, result.outcome):
            out.print(Padding(table(wording.RESULT_HEADINGS, rows), (1, 0, 0, 2), expand=False))
        for _, erratum, evidence in errata.errata([result]):
            style = "bold red" if errata.matters(erratum) else "bold"
            out.print(f"\n  Erratum ({errata.grade(erratum).one}): {erratum.place}", style=style)
            _print_facts(out, errata.erratum_facts(erratum, evidence))


def _status(result: Result) -> Text:
    status = wording.status(result.outcome)
    return Text(status, _STYLES[status])


def _row(result: Result) -> list[str | Text]:
    check, outcome = result.check, result.outcome
    # A user asks what kind the formula is; the suite knows already.
    kind = verdict(check, outcome) or "" if result.entry.own else check.kind
    error = wording.error_text(worst(outcome.comparisons).error) if outcome.comparisons else ""
    return [check.id, kind, wording.twin_sort(check), str(outcome.samples), error, _status(result)]


def _approximation_row(result: Result) -> list[str | Text]:
    found = error_range(result.check, result.outcome.comparisons)
    if found is None or result.check.band is None:
        return []
    error = Text.assemble(wording.span_text(found), "\n", (wording.safety(found), "red" if found.unsafe else "dim"))
    return [result.check.id, error, wording.worst_place(found)]


def _print_heading(out: Console, result: Result) -> None:
    title = f": {result.check.title}" if result.check.title else ""
    out.print(Text.assemble("\n", (result.check.id + title, "bold"), " (", _status(result), ")"))


def _print_facts(out: Console, facts: Facts) -> None:
    grid = Table.grid(padding=(0, 2))
    grid.add_column(style="dim", no_wrap=True)
    grid.add_column(overflow="fold")
    for label, text in facts:
        grid.add_row(label, text)
    out.print(Padding(grid, (0, 0, 0, 2), expand=False))
