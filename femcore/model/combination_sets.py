"""Combinations that are too many to list: each is numbered, and made when it is asked for."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from femcore.arrays import Floats, Ints
from femcore.caching import cached_property

Factors = dict[str, float]


class Choice:
    """Alternatives, of which a combination takes exactly one. `rows` holds them as (alternatives, cases)."""

    def __init__(self, alternatives: Sequence[Factors], cases: Sequence[str]) -> None:
        self.alternatives, self.cases = alternatives, cases
        self.rows = np.array([[factors.get(case, 0.0) for case in cases] for factors in alternatives])

    def nearest(self, rows: Floats) -> Ints:
        """The alternatives whose factors are nearest to these."""
        return ((self.rows**2).sum(axis=1) - 2 * rows @ self.rows.T).argmin(axis=1)


class Block(NamedTuple):
    """Every way to make the `choices`, counted from `first`, with the last choice changing fastest."""

    choices: Sequence[Choice]
    first: int

    @property
    def size(self) -> int:
        return math.prod(len(choice.rows) for choice in self.choices)

    def indices(self, picks: Sequence[Any]) -> Any:
        """Of the combinations that take these alternatives."""
        index = 0
        for choice, pick in zip(self.choices, picks, strict=True):
            index = index * len(choice.rows) + pick
        return self.first + index

    def picks(self, indices: Any) -> list[Any]:
        """For each choice, the alternatives that these combinations take."""
        rest, picks = indices - self.first, []
        for choice in reversed(self.choices):
            rest, pick = divmod(rest, len(choice.rows))
            picks.append(pick)
        return picks[::-1]

    def rows(self, indices: Ints) -> Any:
        """The factors of these combinations, as (combinations, cases)."""
        return sum(choice.rows[pick] for choice, pick in zip(self.choices, self.picks(indices), strict=True))

    def nearest(self, rows: Floats) -> Ints:
        """The combinations whose factors are nearest to these."""
        return self.indices([choice.nearest(rows) for choice in self.choices])


class CombinationSet(Sequence[str]):
    """The names of an envelope's combinations. The name with the number n is item n - 1.

    The choices of a block share no case, so the worst combination at a point is the worst alternative of each.
    The rows leave out the wheel `trains` that take part.
    """

    def __init__(self, prefix: str, blocks: Sequence[Sequence[Choice]], trains: Sequence[str] = ()) -> None:
        self.trains = trains
        *firsts, self.size = accumulate((Block(choices, 0).size for choices in blocks), initial=0)
        self.prefix, self.blocks = prefix, [Block(*pair) for pair in zip(blocks, firsts, strict=True)]

    def __len__(self) -> int:
        return self.size

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return tuple(self[item] for item in range(self.size)[index])
        return f"{self.prefix}-{range(self.size)[index] + 1}"

    def __iter__(self) -> Iterator[str]:
        return (f"{self.prefix}-{number}" for number in range(1, self.size + 1))

    def __contains__(self, name: object) -> bool:
        return self.index_of(name) is not None

    def __add__(self, names: Sequence[str]) -> tuple[str, ...]:
        return (*self, *names)

    def __radd__(self, names: Sequence[str]) -> tuple[str, ...]:
        return (*names, *self)

    def __repr__(self) -> str:
        return f"<{self.size:,} combinations, from '{self[0]}' to '{self[-1]}'>"

    def with_trains(self) -> "CombinationSet":
        """The same, in whose rows the trains follow the cases."""
        wider = {choice: Choice(choice.alternatives, [*choice.cases, *self.trains]) for choice in self._choices}
        return CombinationSet(self.prefix, [[wider[choice] for choice in block.choices] for block in self.blocks])

    def index_of(self, name: object) -> int | None:
        prefix, _, digits = name.rpartition("-") if isinstance(name, str) else ("", "", "")
        proper = prefix == self.prefix and digits.isascii() and digits.isdecimal() and len(digits) < 20
        return int(digits) - 1 if proper and digits[0] != "0" and int(digits) <= self.size else None

    def factors(self, index: int) -> Factors:
        block = self.blocks[bisect_right(self.blocks, index, key=lambda each: each.first) - 1]
        picks = zip(block.choices, block.picks(index), strict=True)
        return {case: factor for choice, pick in picks for case, factor in choice.alternatives[pick].items()}

    def rows(self, indices: ArrayLike) -> Floats:
        """The factors of these combinations, as (combinations, cases)."""
        indices = np.asarray(indices, dtype=np.int64)
        rows = np.zeros((len(indices), self.blocks[0].choices[0].rows.shape[1]))
        for block in self.blocks:
            inside = (block.first <= indices) & (indices < block.first + block.size)
            if inside.any():
                rows[inside] = block.rows(indices[inside])
        return rows

    def find(self, rows: Floats) -> Ints:
        """The indices of the combinations with these factors, and -1 where there is none."""
        found = np.full(len(rows), -1)
        picks = {choice: choice.nearest(rows) for choice in self._choices}
        for block in reversed(self.blocks):
            nearest = block.indices([picks[choice] for choice in block.choices])
            found = np.where(np.abs(block.rows(nearest) - rows).max(axis=1) < 1e-9, nearest, found)
        return found

    def greatest(self, values: Floats) -> Floats:
        """For `values` (cases, points) of the cases, the greatest that any combination gives at each point."""
        best = {choice: (choice.rows @ values).max(axis=0) for choice in self._choices}
        return np.max([sum(best[choice] for choice in block.choices) for block in self.blocks], axis=0)

    def best_of_blocks(self, values: Floats) -> tuple[Floats, Ints]:
        """Each block's greatest value at each point and the combination that gives it, as (blocks, points)."""
        tried = {choice: values.T @ choice.rows.T for choice in self._choices}
        picks = {choice: table.argmax(axis=1) for choice, table in tried.items()}
        best = {choice: table[np.arange(len(table)), picks[choice]] for choice, table in tried.items()}
        return (
            np.array([sum(best[choice] for choice in block.choices) for block in self.blocks]),
            np.array([block.indices([picks[choice] for choice in block.choices]) for block in self.blocks]),
        )

    def governing(self, values: Floats) -> Ints:
        """The combination that gives the greatest value at each point."""
        best, indices = self.best_of_blocks(values)
        return indices[best.argmax(axis=0), np.arange(values.shape[1])]

    @cached_property
    def _choices(self) -> list[Choice]:
        return list(dict.fromkeys(choice for block in self.blocks for choice in block.choices))


class Combinations(Mapping[str, Factors]):
    """Those written out, and those of some sets. Any can be looked up; a loop meets those that `shown` names."""

    def __init__(
        self, written: Mapping[str, Factors], sets: Sequence[CombinationSet], shown: Sequence[Sequence[str]]
    ) -> None:
        self._written, self._sets, self._shown = written, sets, shown

    def __getitem__(self, name: str) -> Factors:
        for each in self._sets:
            if (index := each.index_of(name)) is not None:
                return each.factors(index)
        return dict(self._written[name])

    def __contains__(self, name: object) -> bool:
        return name in self._written or any(name in each for each in self._sets)

    def __iter__(self) -> Iterator[str]:
        yield from self._written
        for names in self._shown:
            yield from names

    def __len__(self) -> int:
        return len(self._written) + sum(map(len, self._shown))

    def __bool__(self) -> bool:
        return True


class Some(Mapping[str, Factors]):
    """Those of `combinations` whose names are `wanted`."""

    def __init__(self, combinations: Mapping[str, Factors], wanted: Callable[[str], bool]) -> None:
        self._combinations, self._wanted = combinations, wanted

    def __getitem__(self, name: str) -> Factors:
        if name not in self._combinations or not self._wanted(name):
            raise KeyError(name)
        return self._combinations[name]

    def __iter__(self) -> Iterator[str]:
        return filter(self._wanted, self._combinations)

    def __len__(self) -> int:
        return sum(1 for _ in self)
