"""One result as bytes for the page's script.

First come single-precision numbers: for each quantity and each member that has it, the least value and its x, then
the greatest and its x; then the reactions; then, unless it is an envelope, the displacements. Next come, for each
quantity, the values at those members' positions, as 16-bit steps from the least to the greatest value; an envelope
and the stress have a lower and then an upper bound. Each step is given as its difference from the straight line
through the two before, modulo 2¹⁶, which compresses well.
"""

import numpy as np

from femcore.arrays import Floats
from femcore.kernels.records import QUANTITIES as ROWS
from femcore.present.drawing.sketch import Sketch
from femcore.present.survey import Survey, parts_of
from femcore.results.values import Displacement, Force

QUANTITIES = ("M", "V", "N", "stress", "pressure", "ux", "uy")
_STEPS = 65535


class Packer:
    def __init__(self, sketch: Sketch, survey: Survey) -> None:
        self._sketch = sketch
        self.having = {quantity: list(survey.extremes(quantity)) for quantity in QUANTITIES}
        self._x = np.concatenate(sketch.positions)
        self._members = np.arange(len(sketch.positions)).repeat([len(x) for x in sketch.positions])
        self._wanted = {quantity: np.isin(self._members, having) for quantity, having in self.having.items()}

    def pack(self, survey: Survey) -> tuple[bytes, bytes]:
        """The numbers, and the steps."""
        numbers, steps = [], []
        for quantity in (quantity for quantity, having in self.having.items() if having):
            peaks = survey.peaks(quantity).copy()
            peaks[:, ::2] = survey.all_shown(quantity, peaks[:, ::2]).astype(np.float32)
            numbers.append(peaks[self.having[quantity]].ravel())
            least, _, most, _ = peaks[self._members[self._wanted[quantity]]].T
            per_step = np.where(most > least, (most - least) / _STEPS, np.inf)
            for values in self._curves(survey, quantity):
                steps.append(((values * survey.units[quantity].factor - least) / per_step).round().clip(0, _STEPS))
        differences = np.diff(np.concatenate(steps).astype(np.int64), 2, prepend=[0, 0])
        return np.concatenate([*numbers, _at_nodes(survey)]).astype("<f4").tobytes(), differences.astype(
            "<u2"
        ).tobytes()

    def _curves(self, survey: Survey, quantity: str) -> Floats:
        if survey.is_envelope:
            return np.hstack([survey.bounds(i, quantity, self._sketch.positions[i]) for i in self.having[quantity]])
        members, x = self._members[self._wanted[quantity]], self._x[self._wanted[quantity]]
        rows = np.array([ROWS.index(part) for part in parts_of(quantity)])
        return np.sort(survey.source._fields.rows_at(members, x, np.zeros_like(members), rows)[0][0], axis=0)


def _at_nodes(survey: Survey) -> Floats:
    source, supported = survey.source, survey.structure.supports.nodes
    if survey.is_envelope:
        names = [survey.frame.node_names[node] for node in supported]
        return np.array(
            [
                survey.shown(key, peak.value)
                for name in names
                for key in Force._fields
                for peak in source.reaction(name, key)
            ]
        )
    reactions, moves = (
        np.column_stack(list(map(survey.all_shown, keys, values.T)))
        for keys, values in ((Force._fields, source.reactions[supported]), (Displacement._fields, source.displacements))
    )
    moves[source._solution.pins, 2] = np.nan
    return np.append(reactions, moves)
