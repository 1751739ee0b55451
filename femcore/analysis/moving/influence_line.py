"""Influence lines by reciprocity: each is the deflected path under one load, dislocation or settlement."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from femcore.analysis import warnings
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.model.parsing import parse_entry
from femcore.model.schema import Position
from femcore.results.fields import Fields, station_fractions
from femcore.results.member import Side
from femcore.results.results import heading
from femcore.results.values import Displacement, Extremes, Force, Peak
from femcore.structure.paths import path_of
from femcore.structure.positions import position_on
from femcore.structure.structure import Leg, Loads, Structure, load_rows
from femcore.system.mechanism import require_sound
from femcore.system.solution import Problem, Solution

__all__ = ["InfluenceLine", "influence"]

# What does work on each quantity of a member: the type of load, its axes, and its values.
_OF_FIRST_ORDER = "This line is of first order. The model asks for second, in which loads cannot be superposed."
_CONJUGATES = {
    "N": (r.DISLOCATION, r.LOCAL, (1, 0, 0)),
    "V": (r.DISLOCATION, r.LOCAL, (0, -1, 0)),
    "M": (r.DISLOCATION, r.LOCAL, (0, 0, 1)),
    "ux": (r.POINT, r.GLOBAL, (1, 0, 0)),
    "uy": (r.POINT, r.GLOBAL, (0, 1, 0)),
    "rz": (r.POINT, r.GLOBAL, (0, 0, 1)),
    "pressure": (r.POINT, r.LOCAL, (0, -1, 0)),
}


class InfluenceLine(Displayed):
    """Call it with positions along the path to get the quantity with the load standing there."""

    def __init__(
        self,
        structure: Structure,
        legs: list[Leg],
        solution: Solution,
        load: tuple[float, float],
        subject: dict[str, Any],
        notes: list[str],
    ) -> None:
        self._structure, self._legs, self._solution, self.load = structure, legs, solution, load
        line = np.zeros_like(solution.polynomials)
        line[:, :, 0] = load[0] * solution.polynomials[:, :, r.UX] + load[1] * solution.polynomials[:, :, r.UY]
        self._fields = Fields(solution.mesh, line)
        self.subject, self.warnings = subject, tuple(notes)
        self.length = legs[-1].start + legs[-1].length
        self.path = [structure.frame.element_names[leg.member] for leg in legs if leg.member >= 0]

    def __call__(self, positions: ArrayLike, side: Side = "after") -> Any:
        """Zero off the path. `side` picks the value on a jump."""
        at = np.array(positions, dtype=float).ravel()
        if np.isnan(at).any() or side not in ("after", "before"):
            raise ModelError('influence line: give numbers as positions, and "after" or "before" as the side.')
        slack, values = 1e-12 * self.length, np.zeros(len(at))
        number = np.searchsorted([leg.start for leg in self._legs[1:]], at + (slack if side == "after" else -slack))
        for index, leg in enumerate(self._legs):
            here = (number == index) & (at >= -slack) & (at <= self.length + slack)
            values[here] = self._on_leg(leg, at[here] - leg.start, side == "before")
        return values.reshape(np.shape(positions)) if np.ndim(positions) else float(values[0])

    @property
    def nodes(self) -> list[tuple[float, str]]:
        """The position along the path, and the node, of each member's two ends."""
        frame = self._structure.frame
        return [
            (leg.start + leg.length * (side != leg.backwards), frame.node_names[node])
            for leg in self._legs
            if leg.member >= 0
            for side, node in enumerate(frame.ends[leg.member])
        ]

    @property
    def breaks(self) -> Floats:
        """Positions, ends included, between which the line is smooth."""
        on_legs = [self._from_member(leg, self._fields.breaks(leg.member)) for leg in self._legs if leg.member >= 0]
        return np.unique(np.concatenate(on_legs))

    @property
    def extremes(self) -> Extremes:
        """The true least and greatest ordinate; `x` is the position along the path."""
        peaks = [
            Peak(value, float(self._from_member(leg, x)))
            for leg in self._legs
            if leg.member >= 0
            for value, x in self._fields.all_extremes(0)[leg.member, :, :2].tolist()
        ]
        peaks += [
            Peak(float(self._on_leg(leg, np.array([x]), False)[0]), leg.start + x)
            for leg in self._legs
            if leg.member < 0
            for x in (0.0, leg.length)
        ]
        return Extremes(min(peaks, key=lambda peak: peak.value), max(peaks, key=lambda peak: peak.value))

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        """With so many stations on each member. A position at which the line jumps is listed with both values."""
        on_legs = [leg.start + leg.length * station_fractions(stations) for leg in self._legs if leg.member >= 0]
        at = np.unique(np.concatenate([*on_legs, self._loaded_positions()]))
        at = at[np.append(True, np.diff(at) > 1e-9 * self.length)]
        before, after = self(at, "before"), self(at)
        keep = np.column_stack([np.abs(after - before) > 1e-9 * np.abs(after).max(), np.ones(len(at), bool)])
        return {
            **heading(self._structure),
            **self.subject,
            "path": self.path,
            "load": dict(zip(("fx", "fy"), self.load, strict=True)),
            "positions": at.repeat(2)[keep.ravel()].tolist(),
            "values": (np.column_stack([before, after])[keep] + 0.0).tolist(),
            "extremes": self.extremes.to_dict(),
            "warnings": list(self.warnings),
        }

    def _loaded_positions(self) -> Floats:
        table = self._solution.problem.loads.table
        return np.array(
            [self._from_member(leg, row["start"]) for row in table for leg in self._legs if leg.member == row["member"]]
        )

    @staticmethod
    def _from_member(leg: Leg, x: Any) -> Any:
        return leg.start + (leg.length - x if leg.backwards else x)

    def _on_leg(self, leg: Leg, along: Floats, before: bool) -> Floats:
        if leg.ends is None:
            return self._fields.at(leg.member, leg.length - along if leg.backwards else along, before != leg.backwards)[
                0, 0
            ]
        x, y, turn = self._solution.displacements[0, leg.node]
        arm = (
            leg.ends[0]
            + np.outer(along / leg.length, leg.ends[1] - leg.ends[0])
            - self._structure.frame.coordinates[leg.node]
        )
        return np.asarray(self.load[0] * (x - turn * arm[:, 1]) + self.load[1] * (y + turn * arm[:, 0]))


def influence(
    model: Model,
    path: str | Sequence[str],
    quantity: str,
    *,
    member: str | None = None,
    at: Any = None,
    node: str | None = None,
    load: tuple[float, float] = (0.0, -1.0),
) -> InfluenceLine:
    """The influence line, along a path of members, of a quantity `at` a position on a `member` (N, V, M, ux, uy,
    rz, pressure) or at a `node` (ux, uy, rz, or the reaction fx, fy, mz). `load` is the travelling fx and fy."""
    structure = structure_of(model)
    analysis = structure.data.analysis
    stands_in = analysis.order == 2 and analysis.moving == "first-order"
    theory = [] if stands_in else ([], ["second-order theory"], ["order = 3"])[analysis.order - 1]
    for cause in [*structure.non_linear_parts(), *theory]:
        raise ModelError(f"influence: a line needs superposition, which {cause} rules out. Use a linear model.")
    legs = path_of(structure.frame, path, "influence path")
    if not np.isfinite(load).all() or len(load) != 2:
        raise ModelError(f"influence: the load is {load}. Give its fx and fy as two numbers.")
    if member is not None and at is not None and node is None:
        loads, subject = _on_member(structure, str(member), at, quantity)
    elif node is not None and member is None and at is None:
        loads, subject = _at_node(structure, str(node), quantity), {"node": str(node)}
    else:
        raise ModelError("influence: say where the quantity acts. Give either a member and a position 'at', or a node.")
    require_sound(structure)
    try:
        solution = Problem(structure.frame, structure.supports, loads).solve()
    except ModelError as error:
        raise ModelError(
            f"influence: {quantity} is a redundant force between rigid parts ({str(error).partition(':')[0]}), "
            "for which there is no line by reciprocity. Make them elastic."
        ) from None
    notes = warnings.about_model(structure) + warnings.about_accuracy(solution.error)
    notes += [_OF_FIRST_ORDER] * stands_in
    warnings.announce(notes)
    return InfluenceLine(
        structure, legs, solution, (float(load[0]), float(load[1])), {"quantity": quantity, **subject}, notes
    )


def _on_member(structure: Structure, name: str, at: Any, quantity: str) -> tuple[Loads, dict[str, Any]]:
    frame = structure.frame
    if name not in frame.members:
        raise unknown("influence", "member", name, frame.members)
    if quantity not in _CONJUGATES:
        raise unknown("influence", "quantity of a member", quantity, _CONJUGATES)
    member = frame.members[name]
    x = position_on(frame, member, parse_entry(at, Position, structure.data.units, "influence.at"), "influence.at")
    kind, axes, values = _CONJUGATES[quantity]
    size = float(frame.ground_at(member, x)) if quantity == "pressure" else 1.0
    row = load_rows(member, kind, x, x, (*(size * value for value in values), 0), axes)
    return structure.loads.nothing(1).with_table(row), {"member": name, "at": x}


def _at_node(structure: Structure, name: str, quantity: str) -> Loads:
    if name not in structure.frame.nodes:
        raise unknown("influence", "node", name, structure.frame.nodes)
    node, loads = structure.frame.nodes[name], structure.loads.nothing(1)
    unit = np.zeros_like(loads.nodal)
    if quantity in Displacement._fields:
        unit[0, node, Displacement._fields.index(quantity)] = 1.0
        return loads._replace(nodal=unit)
    if quantity not in Force._fields:
        raise unknown("influence", "quantity of a node", quantity, Displacement._fields + Force._fields)
    cos, sin = structure.supports.axes[node]
    along = {"fx": (cos, -sin, 0.0), "fy": (sin, cos, 0.0), "mz": (0.0, 0.0, 1.0)}[quantity]
    unit[0, node] = np.where(structure.supports.stiffness[node] > 0, np.negative(along), 0.0)
    if not unit.any():
        raise ModelError(f"influence: no support at node '{name}' takes {quantity}. Name a supported direction.")
    return loads._replace(settlement=unit)
