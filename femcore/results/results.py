"""Everything that `solve` returns."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, TypeVar

import numpy as np

from femcore.caching import cached_property
from femcore.display import Displayed
from femcore.errors import FemcoreError, UnknownNameError, unknown
from femcore.results.envelope import Envelope
from femcore.results.fields import check_listing
from femcore.results.result import Result
from femcore.results.stability import Stability
from femcore.results.values import RESULT_FORMAT
from femcore.structure.structure import Frame, Structure

__all__ = ["Results"]

_Value = TypeVar("_Value")


class OnDemand(Mapping[str, _Value]):
    """A mapping whose values are made when first asked for."""

    def __init__(self, what: str, names: Iterable[str], make: Callable[[str], _Value]) -> None:
        """A mapping of `names` is taken as it is, since it may know more names than a loop over it meets."""
        self._what, self._make = what, make
        self._names = dict.fromkeys(names) if type(names) is list or not isinstance(names, Mapping) else names
        self._values: dict[str, _Value] = {}

    def __getitem__(self, name: str) -> _Value:
        if name not in self._names:
            raise unknown("results", self._what, name, self._names)
        if name not in self._values:
            self._values[name] = self._make(name)
        return self._values[name]

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Results(Mapping[str, Result], Displayed):
    """The `Result` of each case and combination, by name.

    `envelopes` holds the model's envelopes, its wheel trains, and the combinations that hold a train.
    `warnings` lists what deserves a look.
    """

    def __init__(
        self,
        structure: Structure,
        results: Mapping[str, Result],
        envelopes: Mapping[str, Envelope],
        warnings: Iterable[str],
        unsolved: Mapping[str, FemcoreError] | None = None,
        stability: Callable[[], Stability] = lambda: Stability(reason="It was not worked out for these results."),
    ) -> None:
        self._find_stability = stability
        self._structure, self._results, self._unsolved = structure, results, unsolved or {}
        self.envelopes, self.warnings = envelopes, tuple(warnings)

    def __getitem__(self, name: str) -> Result:
        if name in self._results:
            return self._results[name]
        if name in self._unsolved:
            raise self._unsolved[name]
        if name in self.envelopes:
            raise UnknownNameError(f"results: '{name}' is an envelope. Ask for results.envelopes['{name}'].")
        raise unknown("results", "case or combination", name, self._results)

    def __contains__(self, name: object) -> bool:
        return name in self._results

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    @cached_property
    def stability(self) -> Stability:
        """The least critical factor, with warnings of its own. It is worked out when first asked for."""
        return self._find_stability()

    @property
    def weight(self) -> float:
        """Of all members whose material has a unit weight, without their rigid offsets."""
        return float(member_weights(self._structure.frame).sum())

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        """Plain data, ready for JSON, with `stations` evenly spaced values along each member."""
        check_listing(stations, self._structure.frame, len(self) + len(self.envelopes))
        return {
            **heading(self._structure),
            "results": {name: result.to_dict(stations) for name, result in self.items()},
            "envelopes": {name: envelope.to_dict(stations) for name, envelope in self.envelopes.items()},
            "weight": self.weight,
            "stability": self.stability.to_dict(),
            "warnings": [*self.stability.warnings, *self.warnings],
        }

    def __repr__(self) -> str:
        return f"<Results: {len(self)} cases and combinations, {len(self.envelopes)} envelopes>"


def heading(structure: Structure) -> dict[str, Any]:
    """The keys with which every result dictionary begins."""
    units = structure.data.units
    return {"format": RESULT_FORMAT, "units": {"force": units.force, "length": units.length}}


def member_weights(frame: Frame) -> np.ndarray:
    weights = frame.properties["weight"] * frame.properties["length"]
    for member, shape in frame.shapes.items():
        weights[member] = shape.weight
    return weights
