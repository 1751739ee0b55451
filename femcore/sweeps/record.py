"""The CSV file of a sweep, which grows row by row and is its only memory.

Every row ends in the sweep's fingerprint, by which a file is known again.
"""

import csv
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, Self

from femcore.errors import ModelError
from femcore.exchange.spreadsheets import csv_cell
from femcore.exchange.workbooks import Sheet, check_rows, to_workbook
from femcore.files import unwritable, write_atomically
from femcore.sweeps.plan import Plan, Row
from femcore.sweeps.quantities import is_text

_LONGEST_LINE = 1 << 20


def heading_line(plan: Plan) -> bytes:
    return _line([*plan.columns, "sweep"])


def row_line(plan: Plan, row: Row) -> bytes:
    return _line([*(row[column] for column in plan.columns), plan.fingerprint])


def _line(cells: Iterable[Any]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(csv_cell("", _spelt(cell)) for cell in cells)
    return text.getvalue().encode()


def _spelt(cell: Any) -> Any:
    return json.dumps(cell, ensure_ascii=False) if isinstance(cell, list | dict | bool) else cell


@contextmanager
def open_record(path: str | os.PathLike[str], plan: Plan) -> Iterator["Record"]:
    """A workbook cannot grow row by row, so its rows wait in a CSV file beside it until all are there."""
    if not os.fspath(path).lower().endswith(".xlsx"):
        with Record(path, plan) as record:
            yield record
        return
    check_rows("sweep", plan.count)
    waiting = f"{os.fspath(path)}.csv"
    with Record(waiting, plan) as record:
        yield record
    with Record(waiting, plan) as record:
        rows = sorted([_spelt(row[column]) for column in plan.columns] for row in record.earlier_rows())
    write_atomically(
        path, to_workbook({"sweep": Sheet(plan.columns, rows), "about": Sheet(None, list(plan.units.items()))})
    )
    os.remove(waiting)


class Record:
    """Within `with`, no other sweep writes to the file. Nothing in it changes before the first `append`."""

    def __init__(self, path: str | os.PathLike[str], plan: Plan) -> None:
        self._path, self._plan = os.fspath(path), plan
        self._file: BinaryIO | None = None
        self._sound_bytes, self._mended = 0, False
        self._texts = {"status", "message", *(column for column, path in plan.recipe.results.items() if is_text(path))}

    def __enter__(self) -> Self:
        if not self._path.lower().endswith(".csv"):
            raise ModelError(f"{self._path}: a sweep is written as CSV or XLSX. End the name in .csv or .xlsx.")
        if not os.path.isdir(os.path.dirname(self._path) or "."):
            raise ModelError(f"{self._path}: its folder does not exist. Create the folder, or choose another.")
        if os.path.exists(self._path):
            if not os.path.isfile(self._path):
                raise ModelError(f"{self._path}: this is not an ordinary file. Choose another name.")
            self._open("r+b")
        return self

    def __exit__(self, *_: object) -> None:
        if self._file:
            self._file.close()

    def earlier_rows(self) -> Iterator[Row]:
        """Those of an earlier run. A last line that was cut short does not count."""
        file = self._file
        if file is None:
            return
        heading, seen = heading_line(self._plan), set()
        for number, line in enumerate(iter(lambda: file.readline(_LONGEST_LINE), b""), 1):
            text = line.removeprefix(b"\xef\xbb\xbf").replace(b"\r\n", b"\n")
            if number == 1 and not heading.startswith(text):
                raise self._refusal("its columns are not those of this sweep")
            if not text.endswith(b"\n"):
                if number > 1 and (file.read(1) or not self._could_be_ours(text)):
                    raise self._refusal(f"line {number} is not of this sweep")
                return
            if number > 1 and text.strip():
                row = self._parse(text, number)
                if row["variant"] in seen:
                    raise self._refusal(f"line {number} repeats variant {row['variant']}")
                seen.add(row["variant"])
                yield row
            self._sound_bytes += len(line)

    def append(self, rows: Iterable[Row]) -> None:
        file = self._file or self._open("xb")
        if not self._mended:
            file.seek(self._sound_bytes)
            file.truncate()
            file.write(b"" if self._sound_bytes else heading_line(self._plan))
            self._mended = True
        file.write(b"".join(row_line(self._plan, row) for row in rows))
        file.flush()

    def _open(self, binary_mode: str) -> Any:
        try:
            file = self._file = open(self._path, binary_mode)  # type: ignore[assignment]  # noqa: SIM115
        except FileExistsError:
            raise self._busy() from None
        except OSError as error:
            raise unwritable(self._path, error) from None
        if sys.platform != "win32":
            import fcntl

            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                file.close()
                raise self._busy() from None
            except OSError:
                pass  # not every network drive has locks
        return file

    def _could_be_ours(self, torn: bytes) -> bool:
        cells = _cells(torn.rstrip(b"\0\r"))  # a power cut can leave zeros
        return len(cells) <= len(self._plan.columns) or self._plan.fingerprint.startswith(cells[-1])

    def _parse(self, line: bytes, number: int) -> Row:
        plan, cells = self._plan, _cells(line)
        if len(cells) != len(plan.columns) + 1 or not cells[0].isdecimal():
            raise self._refusal(f"line {number} is damaged")
        if cells[-1] != plan.fingerprint:
            raise self._refusal("it is from another sweep, whose model, values, results or femcore version differ")
        if (variant := int(cells[0])) >= plan.count:
            raise self._refusal(f"it holds a larger sample than {plan.count:,}")
        row: Row = {"variant": variant, **plan.values(variant)}
        for column, cell in list(zip(plan.columns, cells, strict=False))[len(row) :]:
            if column in self._texts:
                text = cell[1:] if csv_cell("", cell[1:]) == cell else cell
                row[column] = text if text or column == "message" else None
                continue
            try:
                row[column] = float(cell) if cell else None
            except ValueError:
                raise self._refusal(f"line {number} is damaged") from None
        return row

    def _refusal(self, cause: str) -> ModelError:
        return ModelError(f"{self._path}: {cause}. It is left as it is: choose another name, or delete it.")

    def _busy(self) -> ModelError:
        return ModelError(f"{self._path}: another sweep is writing to it. Wait for that one, or choose another name.")


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader([line.decode(errors="replace")]), [])
    except csv.Error:
        return []
