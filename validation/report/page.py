"""A run as one self-contained HTML page."""

import inspect
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from urllib.parse import quote

from validation.engine.findings import error_range
from validation.report import errata, plots, wording
from validation.report.wording import Facts, Result

_GUIDE = (
    "Each formula stands beside a twin that shares no code with it. In a check's first plot, points on the diagonal"
    " agree. An error is relative to the twin, and positive where the formula's magnitude is too large. In an error"
    " plot, faint dots are all the samples, the line runs through the worst case with the other parameters held,"
    " and dashed lines are the allowed band."
)
_UNSAFE = '<span class="tag unsafe">unsafe</span>'


def page(results: Sequence[Result], seed: int) -> str:
    parts = {
        "Not passed": _not_passed(results),
        "Approximations": _approximations(results),
        "Errata": _errata(results),
    }
    chapters = [(title, body) for title, body in parts.items() if body]
    for subject, group in groupby(results, key=lambda result: result.entry.subject):
        chapters.append((subject.replace("_", " ").capitalize(), "".join(map(_section, group))))
    links = " ".join(f'<a href="#part-{i}">{escape(title)}</a>' for i, (title, _) in enumerate(chapters))
    body = "\n".join(f'<h2 id="part-{i}">{escape(title)}</h2>\n{text}' for i, (title, text) in enumerate(chapters))
    style = files("validation.report").joinpath("page.css").read_text(encoding="utf-8")
    return (
        '<!doctype html>\n<html lang="en-GB"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>Hand formulas against the solver</title><style>\n{style}</style></head><body>\n"
        f"<h1>Hand formulas against the solver</h1><p><b>{wording.tally(results)}</b>; seed {seed}.</p>"
        f'<p class="note">{_GUIDE}</p><nav>{links}</nav>\n{body}\n</body></html>\n'
    )


def _link(id: str) -> str:
    return f'<a href="#check-{quote(id)}">{escape(id)}</a>'


def _status(result: Result) -> str:
    status = wording.status(result.outcome).lower()
    return f'<span class="tag {status}">{status}</span>'


def _table(headings: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """The cells are HTML already."""
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    head = "".join(f"<th>{heading}</th>" for heading in headings)
    return f'<div class="scroll"><table><tr>{head}</tr>{body}</table></div>' if body else ""


def _facts(facts: Facts) -> str:
    return f"<dl>{''.join(f'<dt>{label}</dt><dd>{escape(text)}</dd>' for label, text in facts)}</dl>"


def _not_passed(results: Sequence[Result]) -> str:
    rows = (
        (_link(r.check.id), _status(r), escape(r.outcome.faults[0] if r.outcome.faults else f"needs {r.check.needs}"))
        for r in results
        if not r.outcome.passed
    )
    return _table(("check", "status", "why"), rows)


def _approximations(results: Sequence[Result]) -> str:
    ranges = [
        (result.check, found)
        for result in results
        if result.check.band and (found := error_range(result.check, result.outcome.comparisons))
    ]
    rows = (
        (
            f"{_link(check.id)}<br>{escape(check.title)}",
            wording.span_text(found),
            wording.safety(found).replace("UNSAFE", _UNSAFE),
        )
        for check, found in sorted(ranges, key=lambda item: -(item[1].unsafe or 0.0))
    )
    return _table(("check", "error", "side"), rows)


def _errata(results: Sequence[Result]) -> str:
    listed = errata.errata(results)
    parts = [f"<p>{errata.headline([found.erratum for found in listed])}.</p>"] if listed else []
    for grade, group in groupby(listed, key=lambda found: errata.grade(found.erratum)):
        parts += [f"<p><b>{grade.heading}.</b> {grade.meaning}</p>", *map(_erratum, group)]
    return "".join(parts)


def _erratum(found: errata.FoundErratum) -> str:
    heading = f"{_UNSAFE if errata.matters(found.erratum) else ''} {escape(found.erratum.place)} ({_link(found.id)})"
    return f"<section><h3>{heading}</h3>{_facts(errata.erratum_facts(found.erratum, found.evidence))}</section>\n"


def _section(result: Result) -> str:
    check, outcome = result.check, result.outcome
    heading = escape(check.id + (f": {check.title}" if check.title else ""))
    faults = [("Erratum", f"{e.place} ({errata.grade(e).one}): {e.right}") for e in check.errata]
    colour = plots.colours(outcome.comparisons)
    rows = (
        (f'<span style="color:{colour[name]}">●</span> {escape(name)}', *map(escape, cells))
        for name, *cells in wording.result_rows(check, outcome)
    )
    return (
        f'<section id="check-{escape(check.id)}"><h3>{heading} {_status(result)}</h3>'
        f"{_facts(wording.facts(check, outcome) + faults)}{''.join(_formulas(result))}"
        f"<div>{plots.agreement(outcome.comparisons, wording.twin_sort(check))}"
        f"{''.join(plots.error_plots(check, outcome.comparisons))}</div>"
        f"{_table(wording.RESULT_HEADINGS, rows)}</section>\n"
    )


def _formulas(result: Result) -> Iterator[str]:
    for function in result.check.functions:
        text = escape(inspect.getdoc(function) or "")
        yield f"<details><summary>{escape(wording.signature(function))}</summary><pre>{text}</pre></details>"
