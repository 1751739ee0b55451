"""Flat tables as CSV, as an Excel workbook and as pandas frames. A name never becomes a formula."""

import csv
import io
from typing import TYPE_CHECKING, Any

from femcore.errors import ModelError, unknown
from femcore.exchange.extras import require
from femcore.exchange.records import COLUMNS, Records, joined, records
from femcore.present.text import printable
from femcore.results.results import Results

if TYPE_CHECKING:
    import pandas

__all__ = ["to_frames"]

_MOST_SHEET_ROWS = 1_048_576


def to_frames(results: Results, stations: int = 11) -> dict[str, "pandas.DataFrame"]:
    """The results as pandas frames, by table name. Each frame's `attrs["units"]` gives its columns' units."""
    pandas = require("pandas", "pandas", "Data frames")
    frames = {}
    for name, table in records(results, stations).items():
        frame = pandas.DataFrame(list(table.cells()), columns=table.columns)
        frames[name] = frame.astype(dict.fromkeys(table.units, float))
        frames[name].attrs["units"] = table.units
    return frames


def to_csv(results: Results, stations: int, table: str | None) -> bytes:
    if table is not None and table not in COLUMNS:
        raise unknown("table", "table", table, COLUMNS)
    tables = records(results, stations)
    chosen = joined(tables) if table is None else tables.get(table, Records(list(COLUMNS[table]), {}, []))
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    # Plain letters in the headings, since Excel does not take a CSV file for UTF-8 unasked.
    writer.writerow(map(_plain, chosen.headings))
    for row in chosen.cells():
        writer.writerow(csv_cell(key, cell) for key, cell in zip(chosen.columns, row, strict=True))
    return text.getvalue().encode()


def to_xlsx(results: Results, stations: int) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    tables = records(results, stations)
    for name, table in tables.items():
        if len(table.rows) >= _MOST_SHEET_ROWS:
            raise ModelError(
                f"the table '{name}' has {len(table.rows):,} rows, more than a sheet holds. "
                "Ask for fewer stations or cases, or for CSV."
            )
    book, bold = openpyxl.Workbook(write_only=True), Font(bold=True)

    def text_cell(sheet: Any, text: str, font: Any = None) -> Any:
        cell = WriteOnlyCell(sheet, printable(text))
        cell.data_type = "s"  # or openpyxl takes "=1+1" for a formula, and "#N/A" for an error
        if font:
            cell.font = font
        return cell

    for name, table in tables.items():
        sheet = book.create_sheet(name)
        sheet.freeze_panes = "C2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(table.columns))}{len(table.rows) + 1}"
        for number, heading in enumerate(table.headings, 1):
            sheet.column_dimensions[get_column_letter(number)].width = max(len(heading) + 4, 14)
        sheet.append([text_cell(sheet, heading, bold) for heading in table.headings])
        for row in table.cells():
            sheet.append([text_cell(sheet, cell) if isinstance(cell, str) else cell for cell in row])
    about = book.create_sheet("about")
    data = results._structure.data
    facts = [("title", data.title), ("force", data.units.force), ("length", data.units.length)]
    for key, fact in [*facts, *(("warning", note) for note in results.warnings)]:
        about.append([text_cell(about, key, bold), text_cell(about, fact)])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def _plain(unit: str) -> str:
    return unit.replace("·", "*").replace("²", "2")


def csv_cell(column: str, cell: Any) -> Any:
    """CSV cannot mark a cell as text, so what a spreadsheet would calculate gets the apostrophe that does."""
    if not isinstance(cell, str):
        return cell
    text = _plain(cell) if column == "unit" else printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
