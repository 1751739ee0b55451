"""The sheets of a SAF workbook as rows, read within limits and without evaluating a cell."""

import math
import os
import re
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from femcore.errors import FemcoreError, ModelError, listing

MOST_BYTES = 256 << 20  # unpacked
MOST_ROWS = 500_000
MOST_CELLS = 10_000_000
_LONGEST_TITLE = 31  # Excel cuts a sheet's name here
_DOWNWARDS = ("model", "project")

_KIP, _FOOT, _INCH, _DEGREE = 4.4482216152605, 0.3048, 0.0254, math.pi / 180
# For each kind of number, its unit in kN, m and radians: in a metric file, and in an imperial one.
UNITS = {
    "number": (1.0, 1.0),
    "length": (1.0, _FOOT),
    "dimension": (1e-3, _INCH),
    "area": (1.0, _INCH**2),
    "inertia": (1.0, _INCH**4),
    "force": (1.0, _KIP),
    "moment": (1.0, _KIP * _FOOT),
    "line load": (1.0, _KIP / _FOOT),
    "stress": (1e3, _KIP / _INCH**2),
    "unit weight": (9.80665e-3, _KIP / 1e3 / _FOOT**3),
    "spring": (1e3, _KIP / _FOOT),
    "rotational spring": (1e3, _KIP * _FOOT / _DEGREE),
    "ground": (1e3, _KIP / _FOOT**2),
    "rotation": (1e-3, _DEGREE),
    "temperature": (1.0, 5 / 9),
    "expansion": (1.0, 9 / 5),
}


def folded(text: object) -> str:
    """Writers differ in letter case, spaces, punctuation and the bracketed unit."""
    return re.sub(r"\[.*|[\W_]", "", str(text).casefold())


@dataclass(frozen=True)
class Row:
    """`cells` holds those that are not blank, by folded heading; `ordered` has them from left to right."""

    place: str
    cells: Mapping[str, Any]
    imperial: bool
    ordered: tuple[tuple[str, Any], ...] = ()

    @property
    def name(self) -> str:
        return self.required("Name")

    def has(self, heading: str) -> bool:
        return folded(heading) in self.cells

    def text(self, heading: str) -> str:
        value = self.cells.get(folded(heading), "")
        return str(int(value) if isinstance(value, float) and value.is_integer() else value).strip()

    def required(self, heading: str) -> str:
        if not self.has(heading):
            raise self.error(heading, "it is blank. Fill it in.")
        return self.text(heading)

    def word(self, heading: str) -> str:
        return folded(self.text(heading))

    def choice(self, heading: str, *choices: str) -> str:
        """The one of the choices that the cell names; the first, if it is blank."""
        for choice in choices:
            if self.word(heading) in (folded(choice), ""):
                return choice
        raise self.error(heading, f"femcore cannot read '{self.text(heading)[:60]}'. It knows {listing(choices, 12)}.")

    def names(self, heading: str) -> list[str]:
        return [name.strip() for name in self.text(heading).split(";") if name.strip()]

    def number(self, heading: str, kind: str = "number", default: float | None = None) -> float:
        if default is not None and not self.has(heading):
            return default
        return self.parsed(heading, self.required(heading), kind)

    def numbers(self, heading: str, kind: str, count: int) -> list[float]:
        values = [self.parsed(heading, part, kind) for part in self.required(heading).strip("(); ").split(";")]
        if len(values) < count:
            raise self.error(heading, f"it has {len(values)} numbers. Give {count}, parted by semicolons.")
        return values[:count]

    def parsed(self, heading: str, text: str, kind: str = "number") -> float:
        try:
            if abs(value := float(text)) < 1e20:
                return value * UNITS[kind][self.imperial] + 0.0
        except ValueError:
            pass
        raise self.error(heading, f"'{text[:60]}' is not a number. Give one, with a decimal point.")

    def find(self, heading: str, among: Mapping[str, Any], name: str | None = None) -> Any:
        name = self.required(heading) if name is None else name
        if name not in among:
            raise self.error(heading, f"the file defines no '{name[:60]}'. Add it, or correct the name.")
        return among[name]

    def error(self, heading: str, message: str) -> ModelError:
        return ModelError(f"{self.place}, '{heading}': {message}")


@dataclass
class Workbook:
    """It remembers which sheets were asked for, so that the others can be named as left out."""

    sheets: dict[str, tuple[str, list[Row]]]
    settings: Row
    _asked: set[str] = field(default_factory=set)

    def rows(self, sheet: str) -> list[Row]:
        """With those of the sheets that continue it, whose names end in a number."""
        stem = re.escape(folded(sheet[:_LONGEST_TITLE]))
        keys = [key for key in self.sheets if re.fullmatch(rf"{stem}\d*", key)]
        self._asked.update(keys)
        return [row for key in keys for row in self.sheets[key][1]]

    def named(self, sheet: str) -> dict[str, Row]:
        rows: dict[str, Row] = {}
        for row in self.rows(sheet):
            if rows.setdefault(row.name, row).cells != row.cells:
                raise row.error("Name", f"'{row.name}' stands in an earlier row too. Rename one of them.")
        return rows

    def unread(self) -> dict[str, int]:
        return {title: len(rows) for key, (title, rows) in self.sheets.items() if rows and key not in self._asked}


def read_workbook(path: str | os.PathLike[str]) -> Workbook:
    if not os.path.isfile(path):
        raise ModelError("there is no such file. Check the name and the folder.")
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            tables = _tables(path)
    except FemcoreError:
        raise
    except Exception as error:  # a damaged file fails in many ways inside the parser
        cause = getattr(error, "strerror", None) or "it is no Excel workbook, or a damaged one"
        raise ModelError(f"cannot be read ({cause}). Export it again as SAF, in .xlsx form.") from None
    model = next((table for title, table in tables.items() if folded(title) == "model"), None)
    if model is None:
        raise ModelError("it has no sheet 'Model', so it is no SAF workbook. Export it again as SAF.")
    settings = Row("sheet Model", {folded(r[0]): r[1] for r in model if len(r) > 1 and not _blank(r[1])}, False)
    settings.required("System of units")
    imperial = "Imperial" in settings.choice("System of units", "Metric", "Metric units", "Imperial", "Imperial units")
    sheets = {
        folded(title[:_LONGEST_TITLE]): (title, list(_rows(title, table, imperial)))
        for title, table in tables.items()
        if folded(title) not in _DOWNWARDS
    }
    return Workbook(sheets, settings)


def _blank(value: Any) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def _rows(title: str, table: list[tuple[Any, ...]], imperial: bool) -> Iterator[Row]:
    headings = [folded(heading) for heading in table[0]] if table else []
    for number, values in enumerate(table[1:], 2):
        if cells := tuple(pair for pair in zip(headings, values, strict=False) if not _blank(pair[1])):
            yield Row(f"sheet {title}, row {number}", dict(cells), imperial, cells)


def _tables(path: str | os.PathLike[str]) -> dict[str, list[tuple[Any, ...]]]:
    with zipfile.ZipFile(path) as archive:  # which unpacks no more of an entry than its stated size
        if sum(entry.file_size for entry in archive.infolist()) > MOST_BYTES:
            raise ModelError(f"it unpacks to more than {MOST_BYTES >> 20} MiB. Export it without results, or a part.")
    tables = _values(path, stored=False)
    if not any(_may_be_formula(cell) for table in tables.values() for row in table for cell in row):
        return tables
    stored = _values(path, stored=True)
    for title, table in tables.items():
        for number, (row, values) in enumerate(zip(table, stored[title], strict=True), 1):
            if any(cell is not None and value is None for cell, value in zip_longest(row, values)):
                raise ModelError(
                    f"sheet {title}, row {number}: a formula has no stored value, and femcore evaluates none. "
                    "Put a number in its place."
                )
    return stored


def _may_be_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else type(cell).__name__.endswith("Formula")


def _values(path: str | os.PathLike[str], stored: bool) -> dict[str, list[tuple[Any, ...]]]:
    """A formula gives its text, or with `stored` the value that its writer saved."""
    from openpyxl import load_workbook

    tables: dict[str, list[tuple[Any, ...]]] = {}
    rows = cells = 0
    # As an open file, since openpyxl refuses the ending .saf.
    with open(path, "rb") as file, closing(load_workbook(file, True, data_only=stored, keep_links=False)) as book:
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state too few rows
            tables[sheet.title] = []
            for row in sheet.iter_rows(values_only=True):
                rows, cells = rows + 1, cells + len(row)
                if rows > MOST_ROWS or cells > MOST_CELLS:
                    raise ModelError(
                        f"it has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. Export it without results."
                    )
                tables[sheet.title].append(row)
    return tables
