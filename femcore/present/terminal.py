"""Tables and paragraphs as text for a terminal.

rich measures, wraps and styles the text. The columns are padded here: its own tables take longer than solving does.
"""

import io
import sys
from collections.abc import Sequence
from itertools import zip_longest

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from femcore.present.table import Heading, Table
from femcore.present.text import printable

_MOST_ROWS = 100
_FILE_WIDTH = 120
_GAP = "  "
_NARROWEST_TEXT = 10
_PLAIN_SIGNS = str.maketrans({"·": "*", "×": "x", "²": "2", "─": "-", "±": "+/-", "π": "pi", "√": "sqrt"})


def render(blocks: Sequence[Table | str], for_file: bool = False, whole: bool = False) -> str:
    """Fitted to standard output, unless `for_file`. Long tables are cut, with a note, unless `whole`."""
    screen = Console(file=io.StringIO(), width=_FILE_WIDTH, force_terminal=False) if for_file else Console()
    lines: list[str] = []
    for block in blocks:
        if isinstance(block, Table):
            if block.groups:
                table = block if whole else block.cut(_MOST_ROWS, "--all shows every one.")
                lines += ["", *_table_lines(screen, table.trimmed())]
        elif isinstance(block, Heading):
            rule = "=" * min(cell_len(printable(block)), screen.width)
            lines += ["", "", *_paragraph(screen, block, "bold"), rule]
        else:
            lines += _paragraph(screen, block, "")
    text = "\n".join(lines).lstrip("\n") + "\n"
    plain = not for_file and not (sys.stdout.encoding or "utf").lower().startswith("utf")
    return text.translate(_PLAIN_SIGNS) if plain else text


def _paragraph(screen: Console, text: str, style: str) -> list[str]:
    return _styled(screen, _wrapped(screen, printable(text), screen.width), style)


def _wrapped(screen: Console, text: str, width: int) -> list[str]:
    if cell_len(text) <= width:
        return [text]
    return [line.plain.rstrip() for line in Text(text).wrap(screen, width, overflow="fold")]


def _styled(screen: Console, lines: list[str], style: str) -> list[str]:
    if not style or not screen.is_terminal:
        return lines
    with screen.capture() as capture:
        screen.print(Text("\n".join(lines), style=style), soft_wrap=True)
    return capture.get().splitlines()


def _table_lines(screen: Console, table: Table) -> list[str]:
    headings, units = (
        [printable(column.heading) for column in table.columns],
        [column.unit or "" for column in table.columns],
    )
    rows = table.texts()
    widths = _widths(table, [headings, units, *rows], screen.width)

    def set_row(cells: list[str]) -> list[str]:
        folded = [_wrapped(screen, cell, width) for cell, width in zip(cells, widths, strict=True)]
        return [
            _GAP.join(
                text + " " * (width - cell_len(text)) if column.unit is None else " " * (width - cell_len(text)) + text
                for text, width, column in zip(line, widths, table.columns, strict=True)
            ).rstrip()
            for line in zip_longest(*folded, fillvalue="")
        ]

    return [
        *(_paragraph(screen, table.title, "bold") if table.title else ()),
        *set_row(headings),
        *(_styled(screen, set_row(units), "dim") if any(units) else ()),
        *_styled(screen, ["─" * (sum(widths) + len(_GAP) * (len(widths) - 1))], "dim"),
        *(line for row in rows for line in set_row(row)),
        *(_paragraph(screen, table.note, "dim") if table.note else ()),
    ]


def _widths(table: Table, rows: list[list[str]], room: int) -> list[int]:
    """Long names fold, the widest first. A number is never cut: the table rather runs over."""
    widths = [max(map(cell_len, cells)) for cells in zip(*rows, strict=True)]
    texts = [i for i, column in enumerate(table.columns) if column.unit is None]
    for _ in range(sum(widths) + len(_GAP) * (len(widths) - 1) - room):
        widest = max(texts, key=widths.__getitem__, default=None)
        if widest is None or widths[widest] <= _NARROWEST_TEXT:
            break
        widths[widest] -= 1
    return widths
