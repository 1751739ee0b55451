"""Flat tables as CSV, as an Excel workbook and as pandas frames. A name never becomes a formula."""

import csv
import io
from typing import TYPE_CHECKING, Any

from femcore.errors import unknown
from femcore.exchange.extras import require
from femcore.exchange.records import COLUMNS, Records, joined, records
from femcore.exchange.workbooks import Sheet, to_workbook
from femcore.present.text import printable
from femcore.results.results import Results
from femcore.results.view import view_of

if TYPE_CHECKING:
    import pandas

__all__ = ["to_frames"]

# The separator, the decimal mark and the encoding. Excel knows UTF-8 only by the mark at a file's start.
_DIALECTS = {"plain": (",", ".", "utf-8"), "excel": (",", ".", "utf-8-sig"), "excel-semicolon": (";", ",", "utf-8-sig")}


def to_frames(results: Results, stations: int = 11) -> dict[str, "pandas.DataFrame"]:
    """The results as pandas frames, by table name. Each frame's `attrs["units"]` gives its columns' units."""
    pandas = require("pandas", "pandas", "Data frames")
    frames = {}
    for name, table in records(results, stations).items():
        frame = pandas.DataFrame(list(table.cells()), columns=table.columns)
        frames[name] = frame.astype(dict.fromkeys(table.units, float))
        frames[name].attrs["units"] = table.units
    return frames


def to_csv(results: Results, stations: int, table: str | None, dialect: str = "plain") -> bytes:
    if table is not None and table not in COLUMNS:
        raise unknown("table", "table", table, COLUMNS)
    if dialect not in _DIALECTS:
        raise unknown("dialect", "dialect of CSV", dialect, _DIALECTS)
    separator, decimal_mark, encoding = _DIALECTS[dialect]
    tables = records(results, stations)
    chosen = joined(tables) if table is None else tables.get(table, Records(list(COLUMNS[table]), {}, []))
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    # Plain letters in the headings, since Excel does not take a CSV file for UTF-8 unasked.
    writer.writerow(map(_plain, chosen.headings))
    for row in chosen.cells():
        writer.writerow(
            str(cell).replace(".", decimal_mark) if isinstance(cell, float) else csv_cell(key, cell)
            for key, cell in zip(chosen.columns, row, strict=True)
        )
    return text.getvalue().encode(encoding)


def to_xlsx(results: Results, stations: int) -> bytes:
    sheets = {name: Sheet(table.headings, list(table.cells())) for name, table in records(results, stations).items()}
    data = view_of(results).data
    facts = [("title", data.title), ("force", data.units.force), ("length", data.units.length)]
    notes = [("warning", note) for note in (*results.stability.warnings, *results.warnings)]
    sheets["about"] = Sheet(None, [*facts, *notes])
    return to_workbook(sheets)


def _plain(unit: str) -> str:
    return unit.replace("·", "*").replace("²", "2")


def csv_cell(column: str, cell: Any) -> Any:
    """CSV cannot mark a cell as text, so what a spreadsheet would calculate gets the apostrophe that does."""
    if not isinstance(cell, str):
        return cell
    text = _plain(cell) if column == "unit" else printable(cell)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
