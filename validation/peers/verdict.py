"""The outcome of a second opinion, for programs and for people."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from femcore.present.text import counted, figure
from validation.model_check.page import Block, Table, Verdict, as_html, as_text, for_json, number

_MOST_MESH_ERROR = 0.01  # a mesh that still changes by more is no witness


class Agreement(NamedTuple):
    """A quantity where the two programs differ most. `difference`, and the `mesh_change` of the peer's last
    refinement, are shares of that quantity's largest value in the same result."""

    quantity: str
    place: str
    ours: float
    theirs: float
    difference: float
    mesh_change: float
    tolerance: float

    @property
    def passed(self) -> bool:
        return self.mesh_change <= _MOST_MESH_ERROR and self.difference <= self.tolerance + 2 * self.mesh_change

    @property
    def verdict(self) -> str:
        return "agrees" if self.passed else "NOT SETTLED" if self.mesh_change > _MOST_MESH_ERROR else "DIFFERS"


@dataclass(frozen=True)
class SecondOpinion:
    """`script` builds and solves the finest mesh in the peer. The times are those of the processor, in seconds."""

    peer: str
    compared: list[str]
    agreements: list[Agreement]
    notes: list[str]
    elements: int
    our_seconds: float
    their_seconds: float
    script: str = field(repr=False)

    @property
    def passed(self) -> bool:
        return all(each.passed for each in self.agreements)

    def to_dict(self) -> dict[str, Any]:
        return {
            "passed": self.passed,
            "peer": self.peer,
            "compared": self.compared,
            "quantities": [for_json(each._asdict()) | {"passed": each.passed} for each in self.agreements],
            "notes": self.notes,
            "elements": self.elements,
            "seconds": {"femcore": self.our_seconds, "peer": self.their_seconds},
        }

    def verdict(self) -> Verdict:
        outcome = (
            f"{self.peer} {'agrees' if self.passed else 'DOES NOT AGREE'} on {counted(len(self.compared), 'result')}."
        )
        return Verdict(" ".join(["Second opinion:", outcome, *self.notes]), self.passed)

    def text(self) -> str:
        return as_text(self._blocks())

    def html(self) -> str:
        return as_html(self._blocks())

    def _blocks(self) -> list[Block]:
        table = Table(
            f"femcore and {self.peer}, where they differ most",
            ["quantity", "where", "femcore", self.peer, "difference", "mesh", "verdict"],
            note="In the model's units. The difference, and the change by the last refinement of the mesh, are shares "
            "of the quantity's largest value in the same result.",
        )
        for each in self.agreements:
            shares = [number(share, 1) for share in (each.difference, each.mesh_change)]
            table.rows.append([each.quantity, each.place, each.ours, each.theirs, *shares, each.verdict])
        times = (
            f"femcore took {figure(self.our_seconds, 2)} s; {self.peer} took {figure(self.their_seconds, 2)} s "
            f"for its finest mesh, of {counted(self.elements, 'element')}."
        )
        return [self.verdict(), table, times]
