"""Results as a file, in the format that its name tells."""

import json
import os
from pathlib import Path

from femcore.errors import ModelError
from femcore.exchange.spreadsheets import to_csv, to_xlsx
from femcore.files import write_atomically
from femcore.results.results import Results

__all__ = ["export"]


def export(
    results: Results,
    path: str | os.PathLike[str],
    *,
    stations: int = 11,
    table: str | None = None,
    dialect: str = "plain",
) -> None:
    """Write the results as .csv, .xlsx or .json, or their diagrams as .dxf.

    For CSV, `table` picks one table, and `dialect` is "plain", "excel", or "excel-semicolon" with decimal commas.
    """
    kind = Path(path).suffix[1:].lower()
    if kind not in ("csv", "xlsx", "json", "dxf"):
        raise ModelError(f"{path}: the name does not tell the file's format. End it in .csv, .xlsx, .json or .dxf.")
    if table is not None and kind != "csv":
        raise ModelError(f"{path}: `table` picks one table of a CSV file. Leave it out, or end the name in .csv.")
    if dialect != "plain" and kind != "csv":
        raise ModelError(f"{path}: `dialect` is that of a CSV file. Leave it out, or end the name in .csv.")
    write_atomically(path, encode(results, kind, stations, table, dialect=dialect))


def encode(
    results: Results,
    kind: str,
    stations: int,
    table: str | None = None,
    everything: bool = False,
    dialect: str = "plain",
) -> bytes:
    """With `everything`, a drawing holds each of the results, however many there are."""
    if kind == "dxf":
        from femcore.exchange.dxf_writing import to_dxf

        return to_dxf(results, everything)
    if kind == "json":
        return json.dumps(results.to_dict(stations)).encode()
    return to_csv(results, stations, table, dialect) if kind == "csv" else to_xlsx(results, stations)
