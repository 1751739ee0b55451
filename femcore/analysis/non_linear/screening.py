"""Finds the combinations that govern a non-linear analysis, without solving all of them.

A sample is solved first. What the non-linear analysis adds to first order is then fitted for each target, as products
of axial forces and slopes. A search on that fit proposes the combinations that govern. They are solved and join the
fit, until it promises no gain worth having. The fit only chooses: every result comes from the analysis itself.
"""

from collections.abc import Callable, Sequence
from itertools import cycle, islice
from typing import Any

import numpy as np

from femcore.analysis.governing import Targets, cover, either_way, most_compressed, readings, targets_of
from femcore.analysis.mirror import with_mirror_images
from femcore.analysis.non_linear.gaps import Gaps
from femcore.arrays import Floats, Ints
from femcore.kernels import records as r
from femcore.model.combination_sets import Block, CombinationSet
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
_SWEEPS = 3
_MARGIN = 2.0  # times the fit's error: a combination that comes this near to the best is solved too
_RIDGE = 1e-9


def screen(structure: Structure, first: Solution, combinations: CombinationSet, solve: Solver) -> list[str]:
    """The names that were solved. `first` is the first-order solution of the cases."""
    targets = targets_of(first, combinations)
    terms = _Terms(structure, first)
    wanted = np.union1d(most_compressed(first, combinations), _sample(combinations, terms))
    indices, found = np.empty(0, np.int64), np.empty((0, len(targets.columns)))
    best = np.full(len(targets.tolerances), -np.inf)
    for _ in range(_MOST_ROUNDS):
        wanted = np.setdiff1d(with_mirror_images(structure, first, combinations, wanted), indices)
        if not len(wanted):
            break
        solved = solve([combinations[index] for index in wanted.tolist()])
        read = {each: readings(each)[:, targets.columns] for each in dict.fromkeys(each for each, _ in solved)}
        indices, found = np.append(indices, wanted), np.vstack([found, [read[each][case] for each, case in solved]])
        fit = _Fit(terms, targets, combinations.rows(indices), found)
        # A target is settled once a round has added nothing to it, and the fit is good enough to be believed.
        gained = fit.best > best + targets.tolerances
        if not (gained.any() or terms.has_kinks):
            break
        open_ = gained | (_MARGIN * fit.error > targets.tolerances) | terms.has_kinks
        wanted, best = fit.proposals(combinations, indices, open_), fit.best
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
        self._forces, self._linear = forces.shape[1], smooth.shape[1]
        self.has_kinks = bool(self.gaps.forms.size)
        self.count = int(np.prod([side.shape[-1] for side in self.sides(self.forms[:1])]))

    def sides(self, forms: Floats) -> tuple[Floats, Floats]:
        """The left and the right measures, from the values of the forms along the last axis."""
        one, forces = np.ones_like(forms[..., :1]), forms[..., : self._forces]
        left = np.concatenate([one, forces, forces[..., :1] ** 2], axis=-1)
        right = [one, forms[..., self._forces : self._linear], self.gaps(forms[..., self._linear :])]
        return left, np.concatenate(right, axis=-1)


def _main_patterns(values: Floats, most: int) -> Floats:
    """How much each case has of the patterns that make up most of `values` (cases, places)."""
    shares, sizes, _ = np.linalg.svd(values, full_matrices=False)
    return shares[:, : min(most, np.count_nonzero(sizes > 1e-6 * sizes[0]))]


def _single(values: Floats) -> Any:
    """Single precision is ample for the search, and quicker."""
    return np.ascontiguousarray(values, np.float32)


class _Fit:
    """Of what the analysis adds to first order, for combinations with the factors `rows` that gave `found`."""

    def __init__(self, terms: _Terms, targets: Targets, rows: Floats, found: Floats) -> None:
        self.terms, self.targets = terms, targets
        self.best = np.append(-found.min(axis=0), found.max(axis=0))
        added, products = found - rows @ targets.values, self._products(rows)
        gram = products.T @ products
        self.weights: Any = np.linalg.solve(gram + _RIDGE * np.diag(gram.diagonal() + 1), products.T @ added)
        self.leaders = rows[np.append(found.argmin(axis=0), found.argmax(axis=0))] if terms.has_kinks else None
        self.spread = np.tile(_SPREAD * np.ptp(added, axis=0), 2)
        added -= products @ self.weights
        self.error = np.tile(np.sqrt(np.einsum("ct,ct->t", added, added) / len(added)), 2)

    def proposals(self, combinations: CombinationSet, solved: Ints, open_: np.ndarray) -> Ints:
        """A few combinations that promise all the gain that the search finds."""
        to_beat = self.best + np.maximum(self.targets.tolerances - _MARGIN * self.error, 0)
        linear, starts = combinations.best_of_blocks(either_way(self.targets.values))
        # Where the analysis adds next to nothing, first order has the answer.
        matters = open_ & (self.spread > self.targets.tolerances / 2)
        reached = [starts[linear.argmax(axis=0), np.arange(linear.shape[1])][open_ & ~matters]]
        for block, values, start in zip(combinations.blocks, linear, starts, strict=True):
            hopeful = np.flatnonzero(matters & (values + self.spread >= linear.max(axis=0)))
            # Each lean, the last choice, has a summit of its own. So has each side of a kink.
            leans = len(block.choices[-1].rows)
            begins = [start[hopeful] - start[hopeful] % leans + lean for lean in range(leans)]
            for begin in begins + ([] if self.leaders is None else [block.nearest(self.leaders[hopeful])]):
                indices, promised = self._climb(block, begin, hopeful)
                reached.append(indices[promised > to_beat[hopeful]])
        new = np.setdiff1d(np.concatenate(reached), solved)
        rows = combinations.rows(new)
        promised = either_way(rows @ self.targets.values + self._products(rows) @ self.weights)
        top = promised.max(axis=0, initial=-np.inf)
        return new[cover((promised >= top - self.targets.tolerances / 2) & (top > to_beat))]

    def _climb(self, block: Block, starts: Ints, targets: Ints) -> tuple[Ints, Floats]:
        """From each start, changes one choice at a time while its target's fit gains."""
        picks, values = block.picks(starts), either_way(self.targets.values)[:, targets].T
        of_choices = [(_single(choice.rows @ self.terms.forms), values @ choice.rows.T) for choice in block.choices]
        left, right = self.terms.sides(self.terms.forms[:1])
        weights = _single(either_way(self.weights)[:, targets].T).reshape(len(targets), left.shape[1], right.shape[1])
        active, promised = np.arange(len(targets)), np.zeros(len(targets))
        for _ in range(_SWEEPS):
            before = block.indices([pick[active] for pick in picks])
            for number, (forms, linear) in enumerate(of_choices):
                if len(forms) == 1 and number < len(picks) - 1:  # the last one also works out what is promised
                    continue
                others = [(each, pick[active]) for each, pick in zip(of_choices, picks, strict=True)]
                del others[number]
                rest = sum(
                    (each[0][pick] for each, pick in others), np.zeros((len(active), forms.shape[1]), forms.dtype)
                )
                left, right = self.terms.sides(rest[:, None] + forms)
                tried = linear[active] + np.einsum("tab,tab->ta", left @ weights[active], right)
                picks[number][active] = tried.argmax(axis=1)
                promised[active] = tried.max(axis=1) + sum(each[1][active, pick] for each, pick in others)
            active = active[before != block.indices([pick[active] for pick in picks])]
        return block.indices(picks), promised

    def _products(self, rows: Floats) -> Floats:
        left, right = self.terms.sides(rows @ self.terms.forms)
        return (left[:, :, None] * right[:, None]).reshape(len(rows), self.terms.count)
