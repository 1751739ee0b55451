"""What a model has and SAF cannot hold. It goes on a sheet of its own, which other programs pass over."""

import json
from collections.abc import Collection, Mapping
from typing import Any

from femcore.exchange.saf.notes import Notes
from femcore.exchange.saf.sheets import Row, Workbook
from femcore.exchange.workbooks import Sheet

SHEET = "femcore"
Path = tuple[str, ...]


class Remainder:
    """Values by their path in the model, in kN and m. None removes an entry, and a list of loads joins the case's."""

    def __init__(self, notes: Notes) -> None:
        self._entries: list[tuple[Path, Any]] = []
        self._notes = notes

    def keep(self, path: Path, value: Any, what: str | None = None) -> None:
        """`what` names it to the user; "" if other programs lose nothing by it."""
        self._entries.append((path, value))
        if what is None:
            what = f"`{'.'.join(path[2:])}` of the {path[0]} @" if len(path) > 2 else f"`{path[0]}`"
        if what:
            self._notes.add(f"SAF cannot hold {what}.", *path[1:2] if "@" in what else ())

    def keep_others(self, path: Path, entry: Mapping[str, Any], held: Collection[str]) -> None:
        """Every key but those that the sheets hold, so that a new key of the model is never lost."""
        for key, value in entry.items():
            if key not in held:
                self.keep((*path, key), value)

    def sheet(self) -> Sheet:
        return Sheet(["Path", "Value"], [row for path, value in self._entries for row in _rows(path, value)])


def _rows(path: Path, value: Any) -> list[list[str]]:
    """A cell holds 32,767 letters, so a long value runs on in the next rows."""
    text = json.dumps(value)
    return [
        ["" if start else json.dumps(path), f"|{text[start : start + 30_000]}|"]
        for start in range(0, len(text), 30_000)
    ]


def read_remainder(book: Workbook) -> list[tuple[Row, Path, Any]]:
    texts: list[tuple[Row, list[str]]] = []
    for row in book.rows(SHEET):
        if row.has("Path") or not texts:
            texts.append((row, []))
        texts[-1][1].append(row.text("Value")[1:-1])
    entries = []
    for row, parts in texts:
        try:
            path, value = json.loads(row.text("Path")), json.loads("".join(parts))
        except (ValueError, RecursionError):
            path = value = None
        if not isinstance(path, list) or not path or not all(isinstance(key, str) for key in path):
            raise row.error("Path", "this row is damaged. Export the model again, or delete the sheet.")
        entries.append((row, tuple(path), value))
    return entries


def linked_nodes(entries: list[tuple[Row, Path, Any]]) -> set[str]:
    """Those at the ends of links. They belong to the frame, though no member may end there."""
    links = [
        link for _, path, table in entries if path == ("links",) and isinstance(table, dict) for link in table.values()
    ]
    ends = [link.get("nodes") for link in links if isinstance(link, dict)]
    return {str(node) for pair in ends if isinstance(pair, list) for node in pair}


def restore(data: dict[str, Any], entries: list[tuple[Row, Path, Any]], notes: Notes) -> None:
    for _, path, value in entries:
        table: Any = data
        for key in path[:-1]:
            table = table.get(key) if isinstance(table, dict) else None
        if not isinstance(table, dict):
            notes.add(f"Left out of the sheet {SHEET}, since the other sheets lack their entries: @.", ".".join(path))
            continue
        if value is None:
            table.pop(path[-1], None)
        elif path[-1] == "loads" and len(path) == 3 and isinstance(value, list):
            table["loads"] = [*table.get("loads", ()), *value]
        else:
            table[path[-1]] = value
        notes.add(f"The sheet {SHEET} adds to @ what SAF cannot hold.", path[0])
