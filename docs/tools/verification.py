"""The verification page, from the published problems that the tests hold."""

import inspect
from collections.abc import Iterable, Sequence
from types import ModuleType

from docs.tools.pages import DOCS
from tests.published import books, frames, lateral, loads, members
from tests.published.problem import Problem

PAGE = DOCS / "checks" / "verification.md"
TOPICS = (frames, books, lateral, members, loads)

_OPENING = """\
<!-- Written by `python -m docs.tools verification`: change tests/published, not this page. -->

# Verification

This page sets femcore beside published problems and worked examples. Each table gives the printed value and femcore's.
The tests solve every problem again. They fail if a difference is larger than allowed, or if this page is out of date.

The text of the Eurocodes was not read. Their clauses are checked only against examples such as these.
Three more comparisons have their own pages: [a whole portal frame](../halls/design.md#a-published-portal-frame),
[the tables of profiles](../reference/sections.md#how-exact-the-profiles-are) and
[the hand formulas](../reference/validation.md)."""


def problems(topic: ModuleType) -> list[Problem]:
    return [value for value in vars(topic).values() if isinstance(value, Problem)]


def page() -> str:
    rows = []
    blocks = []
    for topic in TOPICS:
        heading, _, text = (inspect.getdoc(topic) or "").partition("\n\n")
        blocks += [f"## {heading}", text, *map(_section, problems(topic))]
        values = [value for problem in problems(topic) for value in problem.values]
        largest = max(abs(_difference(printed, found)) for _, printed, found in values)
        rows.append((heading, str(len(problems(topic))), str(len(values)), f"{largest:.2f} %"))
    summary = _table(("topic", "problems", "values", "largest difference"), rows)
    return "\n\n".join([_OPENING, summary, *blocks]) + "\n"


def _section(problem: Problem) -> str:
    limits = [f"{100 * problem.relative:g} %"] if problem.relative else []
    limits += [f"{problem.absolute:f}".rstrip("0")] if problem.absolute else []
    rows = [
        (name, printed, _like(printed, found), f"{round(_difference(printed, found), 2) + 0.0:.2f} %")
        for name, printed, found in problem.values
    ]
    facts = f"Source: {problem.source}. Allowed difference: {' or '.join(limits)}."
    table = _table(("value", "printed", "femcore", "difference"), rows)
    return "\n\n".join([f"### {problem.title}", problem.description, facts, table])


def _difference(printed: str, found: float) -> float:
    """In per cent. The first rounding keeps round-off from deciding the last digit."""
    return round(100 * (found / float(printed) - 1), 5) if float(printed) else 0.0


def _like(printed: str, found: float) -> str:
    """With the printed decimals, and with more where those give fewer than four digits."""
    if found == float(printed):
        return printed
    whole_digits = len(str(int(abs(float(printed)))))
    decimals = max(len(printed.partition(".")[2]), 4 - whole_digits)
    return f"{round(float(f'{found:.9g}'), decimals) + 0.0:.{decimals}f}"


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---", *["---:"] * (len(heads) - 1)]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [heads, rule, *rows])
