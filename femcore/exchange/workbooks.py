"""Writing an Excel workbook, in which text stays text."""

import io
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from femcore.errors import ModelError
from femcore.present.text import printable

_MOST_ROWS = 1_048_576


class Sheet(NamedTuple):
    """One without headings runs downwards: a key and its value in each row."""

    headings: Sequence[str] | None
    rows: Sequence[Sequence[Any]]


def check_rows(name: str, count: int) -> None:
    if count >= _MOST_ROWS:
        raise ModelError(f"the table '{name}' has {count:,} rows, more than a sheet holds. Ask for less, or for CSV.")


def to_workbook(sheets: Mapping[str, Sheet]) -> bytes:
    import openpyxl
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    for name, table in sheets.items():
        check_rows(name, len(table.rows))
    book, bold = openpyxl.Workbook(write_only=True), Font(bold=True)

    def cell(sheet: Any, value: Any, heading: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, printable(value))
        text.data_type = "s"  # or openpyxl takes "=1+1" for a formula, and "#N/A" for an error
        if heading:
            text.font = bold
        return text

    for name, (headings, rows) in sheets.items():
        sheet = book.create_sheet(name)
        if headings:
            sheet.freeze_panes = "C2"
            sheet.auto_filter.ref = f"A1:{get_column_letter(len(headings))}{len(rows) + 1}"
            for number, heading in enumerate(headings, 1):
                sheet.column_dimensions[get_column_letter(number)].width = max(len(heading) + 4, 14)
            sheet.append([cell(sheet, heading, True) for heading in headings])
        for row in rows:
            sheet.append([cell(sheet, value, not (headings or column)) for column, value in enumerate(row)])
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()
