"""The formula reference and the errata as Markdown pages, from the same outcomes as a run."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from validation.engine.discovery import Entry
from validation.engine.findings import error_range
from validation.report import errata, wording
from validation.report.wording import Facts, Result

MARK = "<!-- Written by `crosscheck docs`: change the docstrings and the checks, not this page. -->"

_ERRATA_PREFACE = (
    "Places where a source, as we have it, gives a wrong number or formula. `classical` holds the corrected form."
    " The texts were read by OCR and without their figures, so an author's slip often cannot be told from damage in"
    " scanning. Each run of the suite computes the evidence anew: one quantity by the text, by the corrected form"
    " and by independent means. The size is that quantity's. The classes are model-labelled."
)
_INDEX_PREFACE = (
    "Every function of `classical`, and the checks that hold it against an independent twin."
    " [The validation suite](../validation.md) says how to read the figures, and the [errata](../errata.md) list"
    " what the sources get wrong. Errors are those that `crosscheck run` measures over each check's ranges;"
    " a positive one means that the formula's magnitude is too large."
)


def pages(results: Sequence[Result]) -> dict[str, str]:
    """The text of each page, by its path in the docs folder."""
    subjects = {subject: list(group) for subject, group in groupby(results, key=lambda result: result.entry.subject)}
    texts = {f"formulas/{subject}.md": _subject_page(group) for subject, group in subjects.items()}
    texts |= {"formulas/index.md": _index(subjects), "errata.md": _errata_page(results)}
    return {path: "\n\n".join([MARK, *blocks]) + "\n" for path, blocks in texts.items()}


def excerpts(result: Result) -> Iterator[tuple[str, str]]:
    """The path and text of everything that the pages say about one check."""
    path = f"formulas/{result.entry.subject}.md"
    yield path, _check_section(result)
    yield from ((path, _function_section(function)) for function in result.check.functions)
    yield from (("errata.md", _erratum_section(result.entry, found)) for found in errata.errata([result]))
    if row := _unsafe_row(result):
        yield "formulas/index.md", _row(row)


def _escaped(text: str) -> str:
    # An underscore within a word, as in most ids and symbols, is not markup.
    return re.sub(r"[\\`*<\[\]|$~&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w-]", "", heading.lower())


def _check_link(entry: Entry, folder: str = "") -> str:
    return f"[{_escaped(entry.check.id)}]({folder}{entry.subject}.md#{_anchor(entry.check.id)})"


def _title(entry: Entry) -> str:
    return entry.subject.replace("_", " ").capitalize()


def _covers(entry: Entry) -> str:
    """The summary of the module of `classical` that the checks mirror, or else their own."""
    mirrored = sys.modules.get(f"classical.{entry.subject}")
    summary = (inspect.getdoc(mirrored) or "").partition("\n")[0].rstrip(".") if mirrored else entry.subject_title
    return summary.replace("`", "") or _title(entry)


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    return ["\n".join(map(_row, [headings, ["---"] * len(headings), *rows]))] if rows else []


def _bullets(facts: Facts) -> str:
    return "\n".join(f"- **{label}:** {_escaped(text)}" for label, text in facts)


def _subject_page(results: Sequence[Result]) -> list[str]:
    functions = dict.fromkeys(function for result in results for function in result.check.functions)
    first = results[0].entry
    return [
        f"# {_title(first)}",
        f"{_escaped(_covers(first))}. All subjects are in the [index](index.md).",
        *(["## Formulas", *map(_function_section, functions)] if functions else []),
        "## Checks",
        *map(_check_section, results),
    ]


def _function_section(function: Callable[..., Any]) -> str:
    text = f"{wording.signature(function)}\n\n{inspect.getdoc(function) or ''}"
    return f"### {wording.function_name(function)}\n\n```text\n{text}\n```"


def _check_section(result: Result) -> str:
    check, outcome = result.check, result.outcome
    lines = [_bullets(wording.facts(check, outcome))]
    if names := [wording.function_name(function) for function in check.functions]:
        lines.append(f"- **Functions:** {', '.join(f'[{name}](#{_anchor(name)})' for name in names)}")
    for erratum in check.errata:
        lines.append(f"- **[Erratum](../errata.md), {errata.grade(erratum).one}:** {_escaped(erratum.place)}")
    blocks = [f"### {_escaped(check.id)}", f"{_escaped(check.title or check.id)} ({check.kind}).", "\n".join(lines)]
    return "\n\n".join(blocks + _band_table(result) + _printed_table(result))


def _band_table(result: Result) -> list[str]:
    rows = [
        (_escaped(name), wording.span_text(found), wording.allowed_text(result.check, group[0]))
        for name, group in wording.by_name(result.outcome.comparisons).items()
        if (found := error_range(result.check, group))
    ]
    return _table(("result", "measured error", "allowed"), rows)


def _printed_table(result: Result) -> list[str]:
    rows = []
    for c in result.outcome.comparisons:
        if c.basis == "printed":
            printed = wording.printed_of(result.check, c)
            # One digit beyond the printed ones, which also turns round-off into zero.
            decimals = len(printed.text.partition(".")[2]) + 1
            computed = wording.figure(c.formula, 5)
            if "e" not in printed.text.lower():
                computed = f"{round(float(wording.figure(c.formula, 8)), decimals) + 0.0:.{decimals}f}"
            allowed = _escaped(wording.allowed_text(result.check, c))
            rows.append((_escaped(c.name.removesuffix(" (printed)")), printed.text, computed, allowed))
    return _table(("result", "printed", "computed", "allowed"), rows)


def _unsafe_row(result: Result) -> list[str]:
    found = error_range(result.check, result.outcome.comparisons)
    if not found or not found.unsafe:
        return []
    return [_check_link(result.entry), _escaped(result.check.title), wording.percent(found.unsafe, signed=False)]


def _index(subjects: dict[str, list[Result]]) -> list[str]:
    rows = [
        (f"[{_title(group[0].entry)}]({subject}.md)", _escaped(_covers(group[0].entry)), str(len(group)))
        for subject, group in subjects.items()
    ]
    unsafe = [row for group in subjects.values() for result in group if (row := _unsafe_row(result))]
    return [
        "# Formula reference",
        _INDEX_PREFACE,
        *_table(("subject", "covers", "checks"), rows),
        *(["## Approximations that can be unsafe"] if unsafe else []),
        *_table(("check", "formula", "unsafe by up to"), unsafe),
    ]


def _errata_page(results: Sequence[Result]) -> list[str]:
    entries, listed = {result.check.id: result.entry for result in results}, errata.errata(results)
    summary = f"The checks find {errata.headline([found.erratum for found in listed]) or 'none'}."
    blocks = ["# Errata", summary, _ERRATA_PREFACE]
    for grade, group in groupby(listed, key=lambda found: errata.grade(found.erratum)):
        blocks += [f"## {grade.heading}", grade.meaning]
        blocks += [_erratum_section(entries[found.id], found) for found in group]
    return blocks


def _erratum_section(entry: Entry, found: errata.FoundErratum) -> str:
    facts = _bullets(errata.erratum_facts(found.erratum, found.evidence))
    return f"### {_escaped(found.erratum.place)}\n\nChecked by {_check_link(entry, 'formulas/')}.\n\n{facts}"
