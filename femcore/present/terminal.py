"""Tables and paragraphs as text for a terminal. Importing a library for this would take longer than solving does."""

import os
import shutil
import sys
import unicodedata
from collections.abc import Sequence
from itertools import zip_longest
from typing import NamedTuple

from femcore.present.table import Heading, Item, Notice, Table
from femcore.present.text import printable

_MOST_ROWS = 100
_FILE_WIDTH = 120
_GAP = "  "
_NARROWEST_TEXT = 10
_PLAIN_SIGNS = str.maketrans({"·": "*", "×": "x", "²": "2", "─": "-", "±": "+/-", "π": "pi", "√": "sqrt"})
_STYLES = {"bold": "1", "dim": "2", "pass": "1;32", "warning": "1;33", "fail": "1;31"}


class _Screen(NamedTuple):
    width: int
    has_styles: bool = False

    def paragraph(self, text: str, style: str = "") -> list[str]:
        return self.styled(_wrapped(printable(text), self.width), style)

    def styled(self, lines: list[str], style: str) -> list[str]:
        return [f"\x1b[{_STYLES[style]}m{line}\x1b[0m" for line in lines] if style and self.has_styles else lines


def render(blocks: Sequence[Table | str], for_file: bool = False, whole: bool = False) -> str:
    """Fitted to standard output, unless `for_file`. Long tables are cut, with a note, unless `whole`."""
    screen = _Screen(_FILE_WIDTH) if for_file else _Screen(max(shutil.get_terminal_size().columns, 20), _has_styles())
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Table):
            if block.groups:
                table = block if whole else block.cut(_MOST_ROWS, "--all shows every one.")
                lines += ["", *_table_lines(screen, table.trimmed())]
        elif isinstance(block, Heading):
            lines += ["", "", *screen.paragraph(block, "bold"), "=" * min(_cells(printable(block)), screen.width)]
        elif isinstance(block, Notice):
            lines += ["", *screen.paragraph(block, block.level)]
        elif isinstance(block, Item):
            first, *rest = _wrapped(printable(block), screen.width - 2)
            lines += [f"- {first}", *(f"  {line}" for line in rest)]
        else:
            lines += screen.paragraph(block)
    text = "\n".join(lines).lstrip("\n") + "\n"
    plain = not for_file and not (sys.stdout.encoding or "utf").lower().startswith("utf")
    return text.translate(_PLAIN_SIGNS) if plain else text


def _has_styles() -> bool:
    if os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return False
    understands = os.name != "nt" or "WT_SESSION" in os.environ  # the old Windows console prints the codes
    return bool(os.environ.get("FORCE_COLOR")) or (sys.stdout.isatty() and understands)


def _cells(text: str) -> int:
    """Its width on the screen."""
    if text.isascii() or max(text) < "\u0300":
        return len(text)
    return sum(1 + (unicodedata.east_asian_width(each) in "WF") for each in text if not unicodedata.combining(each))


def _wrapped(text: str, width: int) -> list[str]:
    if _cells(text) <= width:
        return [text]
    lines = [""]
    for word in text.split():
        if lines[-1] and _cells(lines[-1]) + 1 + _cells(word) <= width:
            lines[-1] += f" {word}"
            continue
        lines += [""] * bool(lines[-1])
        for part in (word,) if _cells(word) <= width else word:  # a word that is too long is folded
            lines += [""] * (_cells(lines[-1] + part) > width)
            lines[-1] += part
    return lines


def _table_lines(screen: _Screen, table: Table) -> list[str]:
    headings = [printable(column.heading) for column in table.columns]
    units, rows = [column.unit or "" for column in table.columns], table.texts()
    widths = _widths(table, [headings, units, *rows], screen.width)
    whole = sum(widths) + len(_GAP) * (len(widths) - 1)
    pads = [str.ljust if column.unit is None else str.rjust for column in table.columns]

    def set_row(cells: list[str]) -> list[str]:
        padded = _GAP.join([pad(text, width) for text, width, pad in zip(cells, widths, pads, strict=True)])
        if len(padded) == _cells(padded) == whole:  # nothing folds
            return [padded.rstrip()]
        return [
            _GAP.join(
                [
                    pad(text, width + len(text) - _cells(text))
                    for text, width, pad in zip(line, widths, pads, strict=True)
                ]
            ).rstrip()
            for line in zip_longest(*map(_wrapped, cells, widths), fillvalue="")
        ]

    return [
        *(screen.paragraph(table.title, "bold") if table.title else ()),
        *set_row(headings),
        *(screen.styled(set_row(units), "dim") if any(units) else ()),
        *screen.styled(["─" * whole], "dim"),
        *(line for row in rows for line in set_row(row)),
        *(screen.paragraph(table.note, "dim") if table.note else ()),
    ]


def _widths(table: Table, rows: list[list[str]], room: int) -> list[int]:
    """Long names fold, the widest first. A number is never cut: the table rather runs over."""
    widths = [max(map(_cells, cells)) for cells in zip(*rows, strict=True)]
    texts = [i for i, column in enumerate(table.columns) if column.unit is None]
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - room):
        widest = max(texts, key=widths.__getitem__, default=None)
        if widest is None or widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1
    return widths
