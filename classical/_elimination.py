"""Gauss's elimination on the sparse equations of statics, in any kind of number."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

# A pivot is a lever arm over the structure's size, or the sine of an angle. A smaller one than the first is taken
# only if nothing else will do, since the structure would nearly be a mechanism.
_PIVOTS = (2e-2, 1e-3, 1e-10)
_CANCELLED = 1e-13


class Elimination:
    """Takes the columns in their order, and leaves `spare` those that depend on earlier ones.

    `size(row, column, entry)` is an entry's magnitude without units. Without `tidy` the entries are floats.
    """

    def __init__(
        self,
        columns: Mapping[Any, Mapping[Hashable, Any]],
        size: Callable[[Any, Any, Any], float],
        tidy: Callable[[Any], Any] | None,
    ) -> None:
        self._tidy = tidy
        self._open: dict[Hashable, dict[Any, Any]] = {}
        self._rows_of = {column: dict.fromkeys(entries) for column, entries in columns.items()}
        for column, entries in columns.items():
            for row, entry in entries.items():
                self._open.setdefault(row, {})[column] = entry
        self._steps: list[tuple[Hashable, Any, dict[Any, Any], list[tuple[Hashable, Any]]]] = []
        self.spare: Sequence[Any] = list(columns)
        for least in _PIVOTS:
            self.spare = [column for column in self.spare if not self._eliminate(column, size, least)]
        self.unmet: list[Any] = list(self._open)

    def solve(self, constants: Mapping[Hashable, Any]) -> dict[Any, Any]:
        """The unknowns for which each row and its constant add up to nothing. Those left out are zero."""
        rest = dict(constants)
        for row, _, _, multiples in self._steps:
            if row in rest:
                for other, multiple in multiples:
                    rest[other] = self._tidied(rest.get(other, 0) - multiple * rest[row])
        found: dict[Any, Any] = {}
        for row, column, entries, _ in reversed(self._steps):
            known = [entry * found[other] for other, entry in entries.items() if other in found]
            if known or row in rest:
                found[column] = self._tidied(-sum(known, rest.get(row, 0)) / entries[column])
        return found

    def _eliminate(self, column: Any, size: Callable[[Any, Any, Any], float], least: float) -> bool:
        rows = [row for row in self._rows_of[column] if column in self._open.get(row, ())]
        sizes = {row: size(row, column, self._open[row][column]) for row in rows}
        largest = max(sizes.values(), default=0.0)
        if largest < least:
            return False
        pivot = min((row for row in rows if sizes[row] >= largest / 4), key=lambda row: len(self._open[row]))
        entries, multiples = self._open.pop(pivot), []
        for row in rows:
            if row != pivot:
                multiple = self._tidied(self._open[row][column] / entries[column])
                multiples.append((row, multiple))
                self._subtract(row, multiple, entries, column)
        self._steps.append((pivot, column, entries, multiples))
        return True

    def _subtract(self, row: Hashable, multiple: Any, entries: Mapping[Any, Any], eliminated: Any) -> None:
        target = self._open[row]
        for column, entry in entries.items():
            before = target.pop(column, 0)
            if column == eliminated:
                continue
            after = self._tidied(before - multiple * entry)
            if after != 0 if self._tidy else abs(after) > _CANCELLED * abs(before):
                target[column] = after
                self._rows_of[column][row] = None

    def _tidied(self, number: Any) -> Any:
        return self._tidy(number) if self._tidy else number
