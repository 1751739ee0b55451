"""The one way in which tables, pictures, exports and commands read a model's structure and its results."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.caching import cached_property
from femcore.results.envelope import Envelope, envelope_over, outermost
from femcore.results.equilibrium import Balance, greatest_flexibility
from femcore.results.fields import station_fractions
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.structure_view import FACTORED, AppliedLoads, MemberView, StructureView
from femcore.results.values import FORCES, Extremes, Peak

__all__ = [
    "AppliedLoads",
    "Balance",
    "MemberView",
    "ResultView",
    "StructureView",
    "leading",
    "select",
    "station_fractions",
    "view_of",
]

_ROUND_OFF = 1e-9  # of the largest value
_EDGES = ("stress_top", "stress_bottom")


def view_of(subject: Any) -> StructureView:
    """The structure of a model, or the one that the results of any analysis belong to."""
    return StructureView(structure_of(subject) if isinstance(subject, Model) else subject._structure)


class ResultView:
    """A `Result` or an `Envelope`, read alike. Members go by number, and "stress" stands for both edges."""

    def __init__(self, source: Any, structure: StructureView | None = None) -> None:
        self.source, self.name, self.structure = source, source.name, structure or view_of(source)
        self.is_envelope = isinstance(source, Envelope)
        self.is_factored = self.structure.is_factored(self.name)
        self._extremes: dict[str, dict[int, Extremes]] = {}

    @cached_property
    def members(self) -> list[Any]:
        return [self.source.member(name) for name in self.structure.member_numbers]

    def extremes(self, quantity: str) -> dict[int, Extremes]:
        """For the members that have the quantity."""
        if quantity not in self._extremes:
            parts = _EDGES if quantity == "stress" else (quantity,)
            optional = parts[0] in (*_EDGES, "pressure")
            self._extremes[quantity] = {
                index: outermost(map(member.extreme, parts)) if len(parts) > 1 else member.extreme(quantity)
                for index, member in enumerate(self.members)
                if not optional or parts[0] in member.quantities
            }
        return self._extremes[quantity]

    def largest(self, *quantities: str) -> float:
        """The greatest magnitude on any member."""
        peaks = (each.largest for quantity in quantities for each in self.extremes(quantity).values())
        return max((abs(peak.value) for peak in peaks), default=0.0)

    def bounds(self, index: int, quantity: str, x: Floats) -> tuple[Floats, Floats]:
        """The least and the greatest value along a member; for a single result they are the same."""
        member = self.members[index]
        if quantity == "stress":
            top, bottom = (self.bounds(index, edge, x) for edge in _EDGES)
            return np.minimum(top[0], bottom[0]), np.maximum(top[1], bottom[1])
        if self.is_envelope:
            return member.bounds(quantity, x)
        values = member.value(quantity, x)
        return values, values

    def at(self, member: str, x: float, side: str = "after", leading: Iterable[str] = "MVN") -> dict[str, Peak]:
        """The forces at a section: under "" for a result, and for an envelope under each extreme, such as "max M"."""
        along = self.source.member(member)
        if not self.is_envelope:
            forces = {key: along.value(key, x, side) for key in FORCES}
            return {"": Peak(forces["M"], x, forces)}
        found = {key: along.at(key, x, side) for key in leading}
        return {f"{end} {key}": getattr(each, end) for key, each in found.items() for end in ("max", "min")}

    @cached_property
    def round_off(self) -> dict[str, float]:
        """For each kind of quantity, the size below which a value is only round-off."""
        # Heating a determinate frame leaves only round-off as forces, and a load on rigid members only round-off
        # as displacements. So each of the two is also judged by the other, through the softest member.
        frame = self.source._frame
        size, give = frame.size, greatest_flexibility(frame)
        # A generated envelope holds the dead load, which spares searching it for what no table asks.
        generated = self.is_envelope and self.name in self.structure.generated
        move = 0.0 if generated and self.is_factored else self.largest("ux", "uy")
        if generated and not self.is_factored:
            supported = (self.structure.node_names[node] for node in self.structure.supports)
            force = max((abs(self.source.reaction(node, "fy").largest.value) for node in supported), default=0.0)
        else:
            force = max(self.largest("N", "V"), self.largest("M") / size)
        force, move = _ROUND_OFF * max(force, move / give), _ROUND_OFF * max(move, 1e-3 * force * give)
        return {
            "force": force,
            "moment": force * size,
            "line load": force / size,
            "stress": force * float(frame.properties["per_area"].min()),
            "displacement": move,
            "rotation": move / size,
            "length": _ROUND_OFF * size,
        }


def select(results: Results, names: Sequence[str]) -> Results:
    """Only the named results and envelopes. A case and an envelope may share a name: then both."""
    envelopes = {name: results.envelopes[name] for name in names if name in results.envelopes}
    standing = {name: results[name] for name in names if name in results or name not in envelopes}
    return Results(results._structure, standing, envelopes, results.warnings, stability=lambda: results.stability)


def leading(results: Results) -> list[Result | Envelope]:
    """What governs: the model's envelopes, and what they leave out, with factored and unfactored combinations apart.

    Without combinations and envelopes, the cases and trains take the combinations' place.
    """
    structure = view_of(results)
    data, is_factored = structure.data, structure.is_factored
    found: list[Result | Envelope] = [results.envelopes[name] for name in structure.envelopes]
    rest = [name for name in data.combinations if name in results or name in results.envelopes]
    for envelope, listed in data.envelopes.items():
        # An envelope that mixes the two gives no movements, so its unfactored combinations still need their own.
        mixed, covered = is_factored(envelope) and not envelope.upper().startswith("ULS"), set(listed)
        rest = [name for name in rest if name not in covered or (mixed and not is_factored(name))]
    groups = {
        FACTORED: [name for name in rest if is_factored(name)],
        "unfactored combinations": [name for name in rest if not is_factored(name)],
        "all load cases": [] if found or rest else [*results, *data.moving],
    }
    for title, names in groups.items():
        parts = [results[name] if name in results else results.envelopes[name] for name in names]
        found += [envelope_over(title, parts)] if len(parts) > 1 else parts
    return found
