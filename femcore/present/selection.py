"""Which results to put first, and picking some by name."""

from collections.abc import Iterable, Sequence

import numpy as np

from femcore.arrays import Floats
from femcore.builder import Model
from femcore.errors import unknown
from femcore.kernels.records import QUANTITIES
from femcore.results.envelope import Bounds, Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.values import Extremes, Peak


def require_known(model: Model, names: Iterable[str]) -> None:
    for name in names:
        known = [*model.cases, *model.combinations, *model.envelopes, *model.moving]
        if name not in known:
            raise unknown("--case", "case, combination, envelope or train", name, known)


def select(results: Results, names: Sequence[str]) -> Results:
    """Only the named results and envelopes. A case and an envelope may share a name: then both."""
    envelopes = {name: results.envelopes[name] for name in names if name in results.envelopes}
    standing = {name: results[name] for name in names if name in results or name not in envelopes}
    return Results(results._structure, standing, envelopes, results.warnings)


def leading(results: Results) -> list[Result | Envelope]:
    """What governs: the model's envelopes, and one over the combinations that they leave out.

    Without combinations and envelopes, the cases and trains take the combinations' place.
    """
    structure = results._structure
    found: list[Result | Envelope] = [results.envelopes[name] for name in structure.envelopes]
    covered = {name for names in structure.envelopes.values() for name in names}
    what, rest = "combinations", [name for name in structure.combinations if name not in covered]
    if not found and not rest:
        what, rest = "load cases", [*results, *structure.data.moving]
    parts = [results[name] if name in results else results.envelopes[name] for name in rest]
    if len(parts) > 1:
        bounds = [bound for part in parts for bound in (part._parts if isinstance(part, Envelope) else [_One(part)])]
        parts = [Envelope(f"{'other' if found else 'all'} {what}", structure, bounds)]
    return found + parts


def is_for_service(results: Results, name: str) -> bool:
    """Whether this is a generated serviceability envelope beside the ultimate one, whose forces then govern."""
    generated = results._structure.envelopes.keys() - results._structure.data.envelopes.keys()
    return name in generated and "ULS" in generated - {name}


def is_minor(results: Results, name: str) -> bool:
    """Whether this is a generated serviceability envelope beside a more severe one."""
    structure = results._structure
    generated = [each for each in structure.envelopes if each not in structure.data.envelopes]
    return name in generated[2:]


class _One(Bounds):
    """A single result as a part of an envelope."""

    def __init__(self, result: Result) -> None:
        self._result, self._names = result, result._frame.element_names

    def along(self, member: int, rows: Sequence[int], x: Floats, before: bool) -> tuple[Floats, Floats]:
        along = self._result.member(self._names[member])
        values = np.array([along.value(QUANTITIES[row], x, "before" if before else "after") for row in rows])
        return values, values

    def extremes(self, member: int, row: int) -> Extremes:
        low, high = self._result.member(self._names[member]).extreme(QUANTITIES[row])
        return Extremes(*(Peak(peak.value, peak.x, peak.forces, self._result.name) for peak in (low, high)))

    def reaction(self, node: int, direction: int) -> Extremes:
        force = self._result.reaction(self._result._frame.node_names[node])
        peak = Peak(force[direction], None, force._asdict(), self._result.name)
        return Extremes(peak, peak)
