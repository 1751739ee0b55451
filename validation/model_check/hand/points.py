"""Where sag and sway are worked out: where the structure moves most."""

from dataclasses import dataclass

import numpy as np

import femcore
from femcore.model import schema
from validation.model_check.hand.statics import Statics
from validation.model_check.proof.geometry import Array

_CLEARLY_MORE = 1.2  # by which the middle of a member must sag more than any node to be chosen


@dataclass(frozen=True)
class Movement:
    """The displacement `way`, "ux" or "uy", of a node, or of the middle of a member."""

    name: str
    way: str
    place: str
    on_member: bool = False

    @property
    def path(self) -> str:
        return f"{self.place}.{self.way}{'.mid' * self.on_member}"

    @property
    def where(self) -> str:
        return f"the middle of {self.place}" if self.on_member else f"node {self.place}"

    @property
    def unit_load(self) -> schema.Case:
        fx, fy = (1.0, 0.0) if self.way == "ux" else (0.0, 1.0)
        if self.on_member:
            return schema.Case(loads=(schema.PointLoad(self.place, schema.Place(fraction=0.5), fx, fy),))
        return schema.Case(loads=(schema.NodalLoad(self.place, fx, fy),))

    def read(self, result: "femcore.Result") -> float:
        if self.on_member:
            member = result.member(self.place)
            return float(member.value(self.way, member.length / 2))
        return float(getattr(result.displacement(self.place), self.way))


def sag_and_sway(statics: Statics, results: "list[femcore.Result]") -> list[Movement]:
    """The solver's results choose the places, and have no other part in the calculation."""
    frame = statics.frame
    sags, sways = np.zeros(len(frame.nodes) + len(frame.names)), np.zeros(len(frame.nodes))
    for result in results:
        moves = np.nan_to_num(abs(result.displacements))
        sags += _shares(np.append(moves[:, 1], np.nan_to_num(abs(result.along([0.5])["uy"][:, 0])) / _CLEARLY_MORE))
        sways += _shares(moves[:, 0])
    beams = [part for part in statics.parts if not part.is_bar]
    if len(frame.names) > 1 and not all(abs(part.tangents.imag).max() < 1e-9 for part in statics.parts):
        sags[[len(frame.nodes) + part.member for part in statics.parts if part.is_bar]] = 0.0
    # The ridge, where there is one, rather than its neighbour that sags a little more.
    near_most = np.flatnonzero(sags[: len(frame.nodes)] >= 0.9 * sags.max())
    most = int(max(near_most, key=lambda node: (frame.points[node].imag, sags[node]), default=sags.argmax()))
    found = []
    if sags[most] and most < len(frame.nodes):
        found.append(Movement("sag", "uy", statics.node_names[most]))
    elif sags[most]:
        found.append(Movement("sag", "uy", frame.names[most - len(frame.nodes)], on_member=True))
    columns = [part.nodes[:: int(np.sign(part.tangents[0].imag))] for part in beams if part.is_column]
    heads = sorted(frame.nodes[node] for node in {upper for _, upper in columns} - {lower for lower, _ in columns})
    head = max(heads or range(len(sways)), key=lambda node: sways[node].round(6))
    if sways[head]:
        found.append(Movement("sway", "ux", statics.node_names[head]))
    return found


def _shares(values: Array) -> Array:
    return values / (values.max() or 1.0)
