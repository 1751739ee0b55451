"""One load on a structure in its deformed position. `kernels.large` has the equations, and says what a state is."""

from typing import NamedTuple

import numpy as np

from femcore.analysis.large.layout import Layout, Setting
from femcore.analysis.non_linear.cables import Cables, catenary_under
from femcore.analysis.non_linear.one_way import Off
from femcore.arrays import Floats, blank, superpose
from femcore.errors import MechanismError
from femcore.kernels.large import tables as t
from femcore.kernels.large.measures import measure
from femcore.kernels.large.reading import balance
from femcore.kernels.large.setting_up import apply_loads
from femcore.kernels.records import IMPERFECTION


class Case(NamedTuple):
    """A case or combination, by its `factors` on the setting's loads."""

    setting: Setting
    name: str
    factors: Floats

    @property
    def sway(self) -> float:
        return float(self.factors.dot(self.setting.loads.sway))

    @property
    def has_load(self) -> bool:
        """Imperfections are none."""
        loads, factors, table = self.setting.loads, self.factors, self.setting.loads.table
        if any(np.count_nonzero(superpose(factors, each)) for each in (loads.nodal, loads.settlement)):
            return True
        return bool(np.count_nonzero(table["values"].T * factors[table["case"]] * (table["kind"] != IMPERFECTION)))

    def cables(self, moves: Floats, factor: float) -> Cables:
        """Hung between nodes that have moved so."""
        frame, lengths, shifts, catenaries = self.setting.frame, self.setting.lengths, {}, {}
        for cable, load in zip(
            frame.cables, factor * np.tensordot(self.factors, self.setting.cases.cables, 1), strict=True
        ):
            (x, y, _), (cos, sin) = moves[frame.ends[cable, 1]] - moves[frame.ends[cable, 0]], frame.chord(cable)
            shifts[cable] = np.array([cos * x + sin * y, cos * y - sin * x])
            catenaries[cable] = catenary_under(frame, cable, lengths[cable], load)
        return Cables(frame, catenaries, self.sway, shifts)


class Deformed:
    """A case on one mesh."""

    def __init__(self, case: Case, layout: Layout) -> None:
        setting = case.setting
        self.case, self.layout, self.elements = case, layout, layout.elements
        self.loading = t.Loading(
            blank(t.ROD_LOAD, len(layout.rods)), np.zeros((layout.nodes, 3)),
            np.zeros((setting.connectors.count, 6)), np.zeros((len(setting.cables), 3)), case.sway, blank(t.WORK, 1),
        )  # fmt: skip
        if (node := apply_loads(self.elements, setting.cases, case.factors, self.loading)) >= 0:
            raise MechanismError(
                f"A moment acts on node '{setting.frame.node_names[node]}', where every member is hinged, so nothing "
                "can carry it. Join a member rigidly there, or put the moment on a member as a point load."
            )

    def largest(self, state: Floats) -> tuple[float, float]:
        """The largest movement, as an angle, and the largest force."""
        return measure(self.elements, state)[0]

    def scales(self, state: Floats) -> tuple[float, float]:
        """As `largest`, but each at least so large that the round-off of the other does not count."""
        return measure(self.elements, state)[1]

    def parts_off(self, state: Floats) -> Off:
        flags = self._balanced(state)[1].tolist()
        return frozenset(part for part, row in self.case.setting.connectors.one_way.items() if flags[row])

    def unbalance(self, state: Floats) -> float:
        """The largest force that is out of balance at a node."""
        frame, left = self.case.setting.frame, self._balanced(state)[0]
        if frame.cables:
            cables = self.case.cables(self.layout.parts(state)[0], state[-1])
            for cable in frame.cables:
                left[frame.ends[cable], :2] -= cables.on_nodes(cable)
        return float(np.abs(left * self.layout.free * [1, 1, 1 / frame.size]).max())

    def _balanced(self, state: Floats) -> tuple[Floats, np.ndarray]:
        left, off = state[-1] * self.loading.nodal, np.empty(len(self.loading.connectors), np.int64)
        balance(self.elements, self.loading, state, left, off)
        return left, off
