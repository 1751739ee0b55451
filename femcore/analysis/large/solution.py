"""Points of load paths, in the form that results read."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.layout import Layout
from femcore.analysis.large.newton import Point
from femcore.analysis.non_linear.cables import Cables
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property
from femcore.kernels import records as r
from femcore.kernels.large.reading import read_ends, trace
from femcore.kernels.large.tables import POINTS
from femcore.results.member import MemberState
from femcore.system.condense import ALL_ROWS, FORCE_ROWS
from femcore.system.solution import Problem, Solution


class DeformedSolution(Solution):
    """Of some `cases` on one mesh, each in its row of `states`. It has no linear problem behind it, and so no
    numbering and no states of elements."""

    is_of_second_order = False

    def __init__(self, layout: Layout, cases: Sequence[Case], states: Floats, loose: bool = False) -> None:
        self._layout, self._setting, self._cases, self._states = layout, layout.setting, cases, states
        self.mesh, self.error, self._factors = layout.mesh, 0.0, np.array([case.factors for case in cases])
        self._loose = loose

    @classmethod
    def at(cls, point: Point) -> "DeformedSolution":
        return cls(point.system.layout, [point.system.case], point.state[None])

    @cached_property
    def unloaded(self) -> Problem:
        return Problem(self.mesh.frame, self._setting.structure.supports, self._setting.loads, loose=self._loose)

    @cached_property
    def problem(self) -> Problem:  # type: ignore[override]
        return replace(self.unloaded, loads=self._setting.loads.combined(self._factors))

    @cached_property
    def displacements(self) -> Floats:
        return self._states[:, : 3 * len(self.mesh.frame.nodes)].reshape(len(self._cases), -1, 3).copy()

    @cached_property
    def pins(self) -> Ints:
        return np.flatnonzero(~self._layout.free[: len(self.mesh.frame.nodes), 2])

    @cached_property
    def link_forces(self) -> Floats:
        return self._in_connectors[:, self._setting.connectors.links].copy()

    @cached_property
    def reactions(self) -> Floats:
        connectors, out = self._setting.connectors, np.zeros(self.displacements.shape)
        x, y, moment = np.moveaxis(-self._in_connectors[:, connectors.supports], 2, 0)
        cos, sin = (connectors.table[field][connectors.supports] for field in ("cos", "sin"))
        out[:, self.unloaded.supports.nodes] = np.stack([cos * x - sin * y, sin * x + cos * y, moment], axis=2) + 0.0
        return out

    @property
    def _in_connectors(self) -> Floats:
        first, count = 3 * self._layout.nodes, self._setting.connectors.count
        return self._states[:, first : first + 3 * count].reshape(len(self._cases), count, 3)

    @cached_property
    def state(self) -> r.State:  # type: ignore[override]
        count = len(self._cases)
        norms, nothing = np.zeros(count, r.NORMS), np.zeros((count, 0, 3))
        for row, case, state in zip(norms, self._cases, self._states, strict=True):
            system = Deformed(case, self._layout)
            motion, force = system.scales(state)
            row["move_scale"], row["force_scale"] = motion * self.mesh.frame.size, force
            row["residual"] = system.unbalance(state) / force
        return r.State(self.displacements, nothing, np.zeros((count, 0), r.ELEMENT_STATE), nothing, nothing[0], norms)

    def traced(self, cases: Ints, rows: int = ALL_ROWS, member: int | None = None) -> Floats:
        layout, frame = self._layout, self.mesh.frame
        out = np.zeros(
            (
                len(cases),
                len(self.mesh.pieces.table),
                ALL_ROWS if frame.cables else rows,
                POINTS + 2 * bool(frame.cables),
            )
        )
        of_member = layout.of_member if member is None else layout.of_member[member : member + 2]
        trace(layout.elements, of_member, layout.places, self._setting.cases, self._factors, self._states, cases, out)
        for case, polynomials in zip(cases.tolist(), out, strict=True) if frame.cables else ():
            cables = self.cables(case)
            for cable in frame.cables:
                (x, y, _), (cos, sin) = self.displacements[case, frame.ends[cable, 0]], frame.chord(cable)
                cables.write(cable, np.array([cos * x + sin * y, cos * y - sin * x]), self.mesh.pieces, polynomials)
        return out

    @cached_property
    def polynomials(self) -> Floats:
        return self.traced(np.arange(len(self._cases)))

    @cached_property
    def forces(self) -> Floats:
        return self.traced(np.arange(len(self._cases)), FORCE_ROWS)

    @cached_property
    def end_forces(self) -> Floats:
        layout, frame = self._layout, self.mesh.frame
        out = np.zeros((len(self._cases), len(frame.members), 6))
        read_ends(layout.elements, layout.of_member, self._setting.cases, self._factors, self._states, out)
        for case, forces in enumerate(out) if frame.cables else ():
            cables = self.cables(case)
            forces[frame.cables, ::3] = [np.hypot(*cables.on_nodes(cable).T) for cable in frame.cables]
        return out

    def cables(self, case: int) -> Cables:
        return self._cases[case].cables(self.displacements[case], self._states[case, -1])


def member_states(point: Point) -> dict[int, MemberState]:
    system, setting = point.system, point.system.case.setting
    frame, parts = setting.frame, setting.connectors.one_way
    off = system.parts_off(point.state) if parts else frozenset()
    bars = (part for part in parts if not part.is_support and part.number < len(frame.members))
    states = {bar.number: MemberState(active=bar not in off) for bar in bars}
    for bar in frame.tightened:
        states[bar] = states.get(bar, MemberState())._replace(unstressed_length=setting.lengths[bar])
    if frame.cables:
        states |= system.case.cables(system.layout.parts(point.state)[0], point.factor).states()
    return states
