"""Several results of one model, with their loads. All arrays have the results along their first axis."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

import femcore
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import Array
from validation.model_check.proof.loads import BOW, STRAIN, Loads, misfit_of
from validation.model_check.proof.pieces import Pieces

QUANTITIES = ("N", "V", "M", "ux", "uy", "rz", "pressure")


class Batch:
    """`nodal` and `settlement` are (results, nodes, 3), and `whole` is (3, results, members)."""

    def __init__(
        self,
        frame: Frame,
        cases: Mapping[str, Loads],
        factors: Sequence[Mapping[str, float]],
        results: Sequence["femcore.Result"],
    ) -> None:
        self._frame, self.results, count = frame, results, len(results)
        self.cases = {name: cases[name] for each in factors for name in each}
        self._factors = np.array([[each.get(name, 0.0) for name in self.cases] for each in factors], float)
        self.displacements = np.array([result.displacements for result in results])
        self.reactions = np.array([result.reactions for result in results])
        self.end_forces = np.array([result.end_forces for result in results])
        links = [[result.link(name) for name in frame.model.links] for result in results]
        self.links = np.array(links, float).reshape(count, len(frame.model.links), 3)
        loads = self.cases.values()
        self.nodal = self._summed([case.nodal for case in loads], len(frame.nodes), 3)
        self.settlement = self._summed([case.settlement for case in loads], len(frame.nodes), 3)
        self.whole = self._summed([case.whole for case in loads], 3, len(frame.names)).swapaxes(0, 1)
        self.weight = self._summed([case.weight for case in loads])
        self.sway = self._summed([case.sway for case in loads])
        for bar in frame.tightened:
            self.whole[STRAIN, :, bar] += [misfit_of(frame, bar, result) for result in results]

    def __len__(self) -> int:
        return len(self.results)

    def point_loads(self) -> Iterator[tuple[int, float, Array, Array, bool]]:
        """The member, the position, the force and the couple in each result, and whether the axes are local."""
        for factors, case in zip(self._factors.T, self.cases.values(), strict=True):
            for member, s, _, force, _, couple, local, _ in case.points.tolist():
                yield member, s, factors * force, factors * couple, local

    def lean(self, member: Array, s: Array, side: Array | float) -> Array:
        """The initial slope of each result, as `Loads.lean` gives it."""
        total = np.zeros((len(self), *s.shape))
        for factors, case in zip(self._factors.T, self.cases.values(), strict=True):
            if case.sway or len(case.slopes) or case.whole[BOW].any():
                total += np.multiply.outer(factors, case.lean(self._frame, member, s, side))
        return total

    def spread(self, pieces: Pieces) -> tuple[Array, Array]:
        """The distributed forces, and the distributed couples, at the pieces' points."""
        for name, case in self.cases.items():
            if name not in pieces.loads:
                pieces.loads[name] = pieces.spread(case.distributed), pieces.spread(case.couples).real
        forces, couples = ([pieces.loads[name][kind] for name in self.cases] for kind in range(2))
        return self._summed(forces, *pieces.s.shape), self._summed(couples, *pieces.s.shape)

    def _summed(self, of_cases: Sequence[Array | float], *shape: int) -> Array:
        terms = np.array(of_cases).reshape(len(of_cases), math.prod(shape))
        return (self._factors @ terms.view(float)).view(terms.dtype).reshape(len(self), *shape)


def sample(frame: Frame, pieces: Pieces, results: Sequence["femcore.Result"]) -> dict[str, Array]:
    """The published values (results, pieces, points): of uncut members at shares of their lengths."""
    published = np.empty((len(QUANTITIES), len(results), *pieces.s.shape))
    is_cut, rows = (pieces.counts > 1).repeat(pieces.counts), frame.rows[pieces.member]
    uncut, cut, points = np.flatnonzero(~is_cut), np.flatnonzero(is_cut), pieces.rule.points
    # On a very short piece the outer points count as lying on its ends, so each half looks inwards.
    members, before = rows[cut, None], points > 0.5
    for number, result in enumerate(results):
        if len(uncut):
            along = result.along(points)
            published[:, number, uncut] = np.array([along[quantity] for quantity in QUANTITIES])[:, rows[uncut]]
        if len(cut):
            found = result.at(members, pieces.s[cut], before)
            published[:, number, cut] = [found[quantity] for quantity in QUANTITIES]
    return dict(zip(QUANTITIES, published, strict=True))
