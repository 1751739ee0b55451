"""The blocks of a written calculation, set for a terminal or for the report."""

import math
import sys
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import Any, NamedTuple, TypeAlias

from femcore.present import table as report
from femcore.present.table import Column, Heading, Notice
from femcore.present.text import counted, printable

Cell: TypeAlias = str | float | None

_WIDTH = 120
_NARROWEST = 30  # to which a column of text is wrapped
_DENSE = 12  # columns, from which a table takes smaller type


class Verdict(NamedTuple):
    text: str
    passed: bool


class Figures(NamedTuple):
    """Captions, each with what draws its SVG. A terminal leaves them out, so they are drawn only for a page."""

    pictures: Sequence[tuple[str, Callable[[], str]]]


@dataclass
class Table:
    title: str
    headings: Sequence[str]
    rows: list[Sequence[Cell]] = field(default_factory=list)
    note: str = ""
    digits: int = 5

    def columns(self) -> list[tuple[bool, list[str]]]:
        """For each that is not empty, whether it holds numbers, and its heading and cells as text."""
        found = []
        for heading, cells in zip(self.headings, zip(*self.rows, strict=True), strict=True):
            texts = [number(cell, self.digits) if isinstance(cell, float) else printable(cell or "") for cell in cells]
            if any(texts):
                numeric = any(isinstance(cell, float) for cell in cells) or all(x.endswith(" %") for x in texts if x)
                found.append((numeric, [printable(heading), *texts]))
        return found

    def for_report(self) -> report.Table:
        columns = self.columns() if self.rows else []
        table = report.Table(self.title, [Column(texts[0], "" if numeric else None) for numeric, texts in columns])
        for row in zip(*(texts[1:] for _, texts in columns), strict=True):
            table.add(row)
        table.note = self.note
        return table


Block: TypeAlias = str | Verdict | Figures | Table  # a str is a paragraph, unless it is a Heading


def number(value: float, digits: int = 5) -> str:
    if 10**digits <= abs(value) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}".replace("e-0", "e-").replace("e+0", "e").replace("e+", "e")


def numbers(values: Iterable[float], digits: int = 5) -> str:
    return "; ".join(number(value, digits) for value in values)


def some_of(some: int, every: int, thing: str) -> str:
    """How far a check reaches."""
    return f"{some:,} of " * (some < every) + counted(every, thing)


def percent(share: float, signed: bool = False) -> str:
    return f"{round(100 * share, 2) + 0.0:{'+' if signed else ''}.2f} %" if math.isfinite(share) else "no number"


def for_json(value: Any) -> Any:
    """JSON has neither infinity nor NaN."""
    if isinstance(value, dict):
        return {key: for_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [for_json(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def as_text(blocks: Iterable[Block]) -> str:
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Heading):
            lines += ["", printable(block), "-" * min(len(block), _WIDTH)]
        elif isinstance(block, Table):
            lines += ["", *_table_lines(block), ""] if block.rows else []
        elif not isinstance(block, Figures):
            lines += _wrapped(block if isinstance(block, str) else block.text)
    return "\n".join(lines).replace("\n\n\n", "\n\n").strip("\n")


def as_html(blocks: Iterable[Block]) -> str:
    """Set by the report's own templates."""
    from markupsafe import Markup

    from femcore.present import html

    def for_report(block: Block) -> "html.Block":
        if isinstance(block, Verdict):
            return Notice(block.text, "pass" if block.passed else "fail")
        if isinstance(block, Figures):
            figure = Markup("<figure>{}<figcaption>{}</figcaption></figure>")
            figures = (figure.format(Markup(draw()), printable(caption)) for caption, draw in block.pictures)
            return Markup('<div class="sketches">{}</div>').format(Markup().join(figures))
        if isinstance(block, Table):
            table = block.for_report()
            if len(table.columns) >= _DENSE:
                return Markup('<div class="dense">{}</div>').format(html.as_html([table], sys.maxsize))
            return table
        return block

    return f'<div class="working">{html.as_html(map(for_report, blocks), sys.maxsize)}</div>'


def folded(verdict: Verdict, working: str) -> str:
    """The working opens on a click, and is printed only then."""
    note = '<p class="note">The working is in this page on a screen. <code>--working</code> also prints it.</p>'
    return f'{as_html([verdict])}{note}<details class="screen"><summary>The working</summary>{working}</details>'


def safe(text: str) -> str:
    return escape(printable(text))


def _wrapped(text: str, indent: str = "", width: int = _WIDTH) -> list[str]:
    glued = printable(text).replace(" %", "\0%")
    lines = textwrap.wrap(glued, width, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace("\0", " ") for line in lines]


def _table_lines(table: Table) -> list[str]:
    """Unlike femcore's tables for a terminal, it runs over the width before it folds a name or a list of ordinates."""
    columns, given = [], table.columns()
    widths = sorted(max(map(len, texts)) + 2 for _, texts in given)
    widest = max(_WIDTH - sum(widths[:-1]) - 2, _NARROWEST)
    for numeric, texts in given:
        cells = [_wrapped(text, width=widest) if len(text) > widest else [text] for text in texts]
        columns.append((">" if numeric else "<", max(len(line) for cell in cells for line in cell), cells))
    lines = _wrapped(table.title)
    for row in range(len(table.rows) + 1):
        for line in range(max(len(cells[row]) for _, _, cells in columns)):
            texts = [f"{''.join(cells[row][line : line + 1]):{side}{width}}" for side, width, cells in columns]
            lines.append(f"  {'  '.join(texts)}".rstrip())
    return lines + _wrapped(table.note, "  ")
