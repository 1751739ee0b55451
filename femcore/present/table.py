"""A table for people, which the terminal, the report and Jupyter each set in their own way."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from femcore.present.text import aligned, figure, printable

Cell = str | float | None


class Column(NamedTuple):
    """It holds numbers if it has a unit, which may be empty. With `digits` 0 each number is set on its own."""

    heading: str
    unit: str | None = None
    digits: int = 5


class Heading(str):
    """A line among tables and paragraphs that opens a new part."""


class Item(str):
    """A line of a list."""


class Notice(str):
    """A paragraph that stands out. Its level is "pass", "warning" or "fail"."""

    level: str

    def __new__(cls, text: str, level: str) -> "Notice":
        notice = super().__new__(cls, text)
        notice.level = level
        return notice


@dataclass
class Table:
    """Rows come in groups, one for each member or node. A group's `rank` decides whether it survives a cut."""

    title: str
    columns: Sequence[Column]
    note: str = ""
    groups: list[list[Sequence[Cell]]] = field(default_factory=list)
    ranks: list[float] = field(default_factory=list)

    def add(self, *rows: Sequence[Cell], rank: float = 0.0) -> None:
        if rows:
            self.groups.append(list(rows))
            self.ranks.append(rank)

    def cut(self, most_rows: int, cure: str) -> "Table":
        """At most about so many rows: the groups of highest rank, in their order, with a note that says so."""
        rows = sum(map(len, self.groups))
        if rows <= most_rows:
            return self
        count = max(len(self.groups) * most_rows // rows, 1)
        kept = sorted(sorted(range(len(self.groups)), key=lambda group: -self.ranks[group])[:count])
        which = f"the {count} with the largest values" if any(self.ranks) else f"the first {count}"
        note = f"{self.note} Of {len(self.groups):,} entries, these are {which}. {cure}".strip()
        return replace(self, note=note, groups=[self.groups[i] for i in kept], ranks=[self.ranks[i] for i in kept])

    def trimmed(self) -> "Table":
        """Without the columns that are empty throughout."""
        rows = [row for group in self.groups for row in group]
        kept = [i for i in range(len(self.columns)) if any(row[i] not in (None, "") for row in rows)]
        groups: list[list[Sequence[Cell]]] = [[[row[i] for i in kept] for row in group] for group in self.groups]
        return replace(self, columns=[self.columns[i] for i in kept], groups=groups)

    def texts(self) -> list[list[str]]:
        """The rows as text. A group's name stands in its first row only."""
        rows = [[row[0] if i == 0 else None, *row[1:]] for group in self.groups for i, row in enumerate(group)]
        columns = [_set_column([row[i] for row in rows], column.digits) for i, column in enumerate(self.columns)]
        return [list(row) for row in zip(*columns, strict=True)]

    def grouped_texts(self) -> list[list[list[str]]]:
        rows = iter(self.texts())
        return [[next(rows) for _ in group] for group in self.groups]


def _set_column(cells: list[Cell], digits: int) -> list[str]:
    values = [cell for cell in cells if isinstance(cell, float)]
    numbers = iter(aligned(values, digits) if digits else [figure(value, 5) for value in values])
    return [
        next(numbers) if isinstance(cell, float) else printable("" if cell is None else str(cell)) for cell in cells
    ]
