"""Finds the combinations that govern a non-linear analysis, without solving all of them.

A sample is solved first. What the non-linear analysis adds to first order is then fitted for each target, as products
of axial forces and slopes. A search on that fit proposes the combinations that govern. They are solved and join the
fit, until it promises no gain worth having. The fit only chooses: every result comes from the analysis itself.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice

import numpy as np

from femcore.analysis.governing import Targets, cover, either_way, most_compressed, readings, targets_of
from femcore.analysis.mirror import with_mirror_images
from femcore.analysis.non_linear.gaps import Gaps
from femcore.arrays import Floats, Ints
from femcore.kernels import records as r
from femcore.kernels.combinations.climbing import Choices, Measures, climb, fill_terms
from femcore.kernels.octets import WIDTH
from femcore.model.combination_sets import Block, CombinationSet
from femcore.progress import counted_off
from femcore.results.fields import Fields
from femcore.structure.structure import Structure
from femcore.system.solution import Solution

Solver = Callable[[list[str]], Sequence[tuple[Solution, int]]]
"""Gives each name's solution, and its case in that."""

_FORCE_PATTERNS = 4
_SLOPE_PATTERNS = 8
_SAMPLES_PER_TERM = 1.5
_SPREAD = 1.0  # times the range of what the analysis adds: a block this far behind in first order is searched too
_MOST_ROUNDS = 8
_MARGIN = 2.0  # times the fit's error: a combination that comes this near to the best is solved too
_RIDGE = 1e-9
_READINGS_AT_A_TIME = 1_000_000


def screen(structure: Structure, first: Solution, combinations: CombinationSet, solve: Solver) -> list[str]:
    """The names that were solved. `first` is the first-order solution of the cases."""
    targets = targets_of(first, combinations)
    terms = _Terms(structure, first)
    wanted = np.union1d(most_compressed(first, combinations), _sample(combinations, terms))
    indices, fit = np.empty(0, np.int64), _Fit(terms, targets, combinations)
    step = max(_READINGS_AT_A_TIME // max(len(targets.columns), 1), WIDTH)
    for _ in range(_MOST_ROUNDS):
        wanted = np.setdiff1d(with_mirror_images(structure, first, combinations, wanted), indices)
        if not len(wanted):
            break
        indices, best = np.append(indices, wanted), fit.best
        for start in counted_off(range(0, len(wanted), step), "combinations that may govern", len(wanted), step):
            some = wanted[start : start + step]
            solved = solve([combinations[index] for index in some.tolist()])
            read = {each: readings(each, targets.columns) for each in dict.fromkeys(each for each, _ in solved)}
            fit.add(combinations.rows(some), np.array([read[each][case] for each, case in solved]))
        fit.renew()
        # A target is settled once a round has added nothing to it, and the fit is good enough to be believed.
        gained = fit.best > best + targets.tolerances
        if not (gained.any() or terms.has_kinks):
            break
        open_ = gained | (_MARGIN * fit.error > targets.tolerances) | terms.has_kinks
        wanted = fit.proposals(indices, open_)
    return [combinations[index] for index in np.sort(indices).tolist()]


def _sample(combinations: CombinationSet, terms: "_Terms") -> Ints:
    """Drawn at random, but always the same, from each block in turn; and those that open each one-way part most."""
    random, blocks = np.random.default_rng(0), islice(cycle(combinations.blocks), int(_SAMPLES_PER_TERM * terms.count))
    drawn = [block.first + random.integers(block.size) for block in blocks]
    return np.append(drawn, combinations.best_of_blocks(terms.gaps.forms)[1])


class _Terms:
    """Each term of the fit is a left measure times a right one. Both follow from `forms`, linear in the factors.

    Left are the main patterns of axial force. Right are those of slope, the imperfections, and the gaps of the
    one-way parts.
    """

    def __init__(self, structure: Structure, first: Solution) -> None:
        frame, count = structure.frame, len(structure.frame.members)
        members, x = np.arange(count).repeat(5), np.outer(frame.properties["length"], np.linspace(0, 1, 5)).ravel()
        rows, weights = np.array([r.N, r.RZ]), np.sqrt(frame.properties["length"]).repeat(5)
        values, _ = Fields(first.mesh, first.polynomials).rows_at(members, x, np.zeros_like(members), rows)
        curved = structure.data.analysis.order > 1
        forces = _main_patterns(values[:, 0] * weights, _FORCE_PATTERNS * curved)
        slopes = _main_patterns(values[:, 1] * weights, _SLOPE_PATTERNS)
        leans = np.array([case.kind == "imperfection" for case in structure.data.cases.values()])
        self.gaps = Gaps(structure, first)
        smooth = np.column_stack([forces, slopes, np.eye(len(leans))[:, leans]])
        self.forms = np.hstack([smooth / np.abs(smooth).max(axis=0, initial=1e-300), self.gaps.forms])
        self.measures = Measures(forces.shape[1], smooth.shape[1], self.gaps.offsets, self.gaps.relief)
        self.has_kinks = bool(self.gaps.forms.size)
        self.shape = 1 + forces.shape[1] + bool(forces.shape[1]), 1 + self.forms.shape[1] - forces.shape[1]
        self.count = self.shape[0] * self.shape[1]

    def of(self, rows: Floats) -> Floats:
        """(combinations, terms), for the combinations with these factors."""
        out = np.empty((len(rows), *self.shape))
        fill_terms(self.measures, rows @ self.forms, out)
        return out.reshape(len(rows), self.count)


def _main_patterns(values: Floats, most: int) -> Floats:
    """How much each case has of the patterns that make up most of `values` (cases, places)."""
    shares, sizes, _ = np.linalg.svd(values, full_matrices=False)
    return shares[:, : min(most, np.count_nonzero(sizes > 1e-6 * sizes[0]))]


class _Fit:
    """Of what the analysis adds to first order. It keeps sums over the solved combinations, and none of these."""

    def __init__(self, terms: _Terms, targets: Targets, combinations: CombinationSet) -> None:
        self.terms, self.targets, self._set, count = terms, targets, combinations, len(targets.columns)
        self.best, self._added_range = np.full((2, 2 * count), -np.inf)
        self._gram, self._moments = np.zeros((terms.count, terms.count)), np.zeros((terms.count, count))
        self._squares, self._count = np.zeros(count), 0
        self._leaders = np.zeros((2 * count * terms.has_kinks, len(terms.forms)))
        self._values = np.ascontiguousarray(either_way(targets.values).T)
        self._linear, self._starts = combinations.best_of_blocks(self._values.T)

    def add(self, rows: Floats, found: Floats) -> None:
        """Combinations with the factors `rows`, whose readings are `found`."""
        best = np.append(-found.min(axis=0), found.max(axis=0))
        if self.terms.has_kinks:
            ahead = best > self.best
            self._leaders[ahead] = rows[np.append(found.argmin(axis=0), found.argmax(axis=0))[ahead]]
        self.best = np.maximum(self.best, best)
        added, products = found - rows @ self.targets.values, self.terms.of(rows)
        self._added_range = np.maximum(self._added_range, np.append(-added.min(axis=0), added.max(axis=0)))
        self._gram += products.T @ products
        self._moments += products.T @ added
        self._squares += np.einsum("ct,ct->t", added, added)
        self._count += len(rows)

    def renew(self) -> None:
        """Fit all that has been added."""
        ridged = self._gram + _RIDGE * np.diag(self._gram.diagonal() + 1)
        self._weights = np.linalg.solve(ridged, self._moments)
        left = self._squares + np.einsum("pt,pt->t", self._weights, self._gram @ self._weights - 2 * self._moments)
        self.error = np.tile(np.sqrt(np.maximum(left, 0.0) / self._count), 2)

    def proposals(self, solved: Ints, open_: np.ndarray) -> Ints:
        """A few combinations that promise all the gain that the search finds."""
        to_beat = self.best + np.maximum(self.targets.tolerances - _MARGIN * self.error, 0)
        linear, starts, weights = self._linear, self._starts, np.ascontiguousarray(either_way(self._weights).T)
        spread = np.tile(_SPREAD * self._added_range.reshape(2, -1).sum(axis=0), 2)
        # Where the analysis adds next to nothing, first order has the answer.
        matters = open_ & (spread > self.targets.tolerances / 2)
        reached = [starts[linear.argmax(axis=0), np.arange(linear.shape[1])][open_ & ~matters]]
        for block, values, start in zip(self._set.blocks, linear, starts, strict=True):
            hopeful = np.flatnonzero(matters & (values + spread >= linear.max(axis=0)))
            # Each lean, the last choice, has a summit of its own. So has each side of a kink.
            leans = len(block.choices[-1].rows)
            begins = [start[hopeful] - start[hopeful] % leans + lean for lean in range(leans)]
            begins += [block.nearest(self._leaders[hopeful])] if self.terms.has_kinks else []
            for indices, promised in self._climbs(block, begins, self._values[hopeful], weights[hopeful]):
                reached.append(indices[promised > to_beat[hopeful]])
        new = np.setdiff1d(np.concatenate(reached), solved)
        return new[cover(self._near_the_top(self._set.rows(new), to_beat))]

    def _near_the_top(self, rows: Floats, to_beat: Floats) -> np.ndarray:
        """(combinations, targets on which one of them promises a gain): whether it promises nearly the most."""
        measures, near = np.hstack([rows, self.terms.of(rows)]), []
        weights, step = np.vstack([self.targets.values, self._weights]), 1 + _READINGS_AT_A_TIME // (len(rows) + 1)
        beaten, tolerances = to_beat.reshape(2, -1), self.targets.tolerances.reshape(2, -1)
        for start in range(0, max(weights.shape[1], 1), step):
            some = slice(start, start + step)
            promised = weights[:, some].T @ measures.T
            tops = -promised.min(axis=1, initial=np.inf), promised.max(axis=1, initial=-np.inf)
            for side, (sign, top) in enumerate(zip((-1, 1), tops, strict=True)):
                gains = top > beaten[side, some]
                near.append(sign * promised[gains] >= (top - tolerances[side, some] / 2)[gains, None])
        return np.vstack(near).T

    def _climbs(
        self, block: Block, begins: list[Ints], values: Floats, weights: Floats
    ) -> Iterator[tuple[Ints, Floats]]:
        """From each set of beginnings: the summit of each target, and what it promises."""
        rows = np.vstack([choice.rows for choice in block.choices])
        first = np.cumsum([0, *(len(choice.rows) for choice in block.choices)])
        forms = np.zeros((self.terms.forms.shape[1], len(rows) + WIDTH))
        forms[:, : len(rows)] = (rows @ self.terms.forms).T
        choices = Choices(first, forms, values @ rows.T)
        for begin in begins:
            picks, promised = np.column_stack(block.picks(begin)), np.zeros(len(begin))
            climb(self.terms.measures, choices, weights.reshape(len(begin), *self.terms.shape), picks, promised)
            yield block.indices(list(picks.T)), promised
