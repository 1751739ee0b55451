"""Solves separate models in stacks, but only those of which `solve` would say nothing that `vet` does not."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from femcore.analysis import warnings
from femcore.analysis.batch.joining import can_be_joined, join, kind_of
from femcore.analysis.batch.stacked import in_second_order
from femcore.analysis.geometry_change import MATTERS, neglected_share
from femcore.analysis.non_linear.second_order_batch import FirstOrder
from femcore.analysis.static import vet
from femcore.arrays import Floats, Ints, superpose
from femcore.builder import Model, structure_of
from femcore.errors import FemcoreError
from femcore.results.fields import Fields, row_of
from femcore.results.values import Displacement, Force
from femcore.structure.structure import Structure
from femcore.system.condense import FORCE_ROWS, condense
from femcore.system.mechanism import free_motion
from femcore.system.solution import Solution

_FEWEST = 4  # fewer are as quickly solved one by one
_MOST_WORK = 100  # members times results; the time of a larger model is spent in the kernels already
_MOST_APART = 10  # a stack's accuracy is measured against its largest force and displacement
_NEAR = 0.95  # of the value at which `solve` warns
_FAR_TURNED = _NEAR * warnings.LARGE_ROTATION


class Alike:
    """The results of a stack. Each array has a row for each model that is flagged among its `copies`.

    `results` names the cases and combinations, and `envelopes` gives the parts of each envelope.
    """

    def __init__(self, structure: Structure, solution: Solution, factors: Floats, copies: NDArray[np.bool_]) -> None:
        self._frame, self._solution, self.copies = structure.frame, solution, copies
        self.results = dict(zip([*structure.cases, *structure.combinations], factors, strict=True))
        self.envelopes = structure.envelopes
        self._fields: dict[tuple[str, bool], Fields] = {}

    def extremes(self, name: str, members: Sequence[str], quantity: str) -> Floats:
        """(models, members, least and greatest)"""
        chosen = [self._frame.members[member] for member in members]
        row = max(row_of(self._frame, member, quantity) for member in chosen)
        if (key := (name, row < FORCE_ROWS)) not in self._fields:
            polynomials = self._solution.forces if row < FORCE_ROWS else self._solution.polynomials
            self._fields[key] = Fields(self._solution.mesh, superpose(self._factors(name), polynomials))
        return self._by_model(self._fields[key].all_extremes(row)[:, :, 0])[:, chosen]

    def at_nodes(self, name: str, nodes: Sequence[str], quantity: str) -> Floats:
        """(models, nodes, parts of the envelope or the one result). A rotation that nothing holds is NaN."""
        solution, is_force = self._solution, quantity in Force._fields
        direction = (Force if is_force else Displacement)._fields.index(quantity)
        values = self._factors(name) @ (solution.reactions if is_force else solution.displacements)[..., direction]
        if quantity == "rz":
            values[:, solution.pins] = np.nan
        return self._by_model(values.T)[:, [self._frame.nodes[node] for node in nodes]]

    def _factors(self, name: str) -> Floats:
        return np.array([self.results[part] for part in self.envelopes.get(name, (name,))])

    def _by_model(self, values: Floats) -> Floats:
        return values.reshape(len(self.copies), -1, values.shape[1])[self.copies]


class Solved(NamedTuple):
    warnings: dict[int, list[str]]  # by the number of each model, in the order of the rows of `results`
    results: Alike


def gains_from_stacks(model: Model) -> bool:
    structure = structure_of(model)
    if structure.paths or not can_be_joined(structure):
        return False
    return (len(structure.cases) + len(structure.combinations)) * len(structure.frame.members) <= _MOST_WORK


def solve_alike(models: Mapping[int, Model]) -> Iterator[Solved]:
    """Whichever of the numbered models is missing from the stacks is left to `solve`."""
    kinds: dict[Hashable, dict[int, Structure]] = {}
    notes = {}
    for number, model in models.items():
        try:
            structure = structure_of(model)
            if gains_from_stacks(model) and free_motion(structure.frame, structure.supports) is None:
                notes[number] = vet(structure)
                kinds.setdefault(kind_of(structure), {})[number] = structure
        except FemcoreError:
            continue
    for structures in kinds.values():
        for numbers, results in _in_stacks(structures, np.array(list(structures))):
            yield Solved({number: notes[number] for number in numbers}, results)


def _in_stacks(structures: Mapping[int, Structure], numbers: Ints) -> Iterator[tuple[list[int], Alike]]:
    if len(numbers) < _FEWEST:
        return
    try:
        results, again = _solve([structures[number] for number in numbers.tolist()])
    except FemcoreError:
        results, again = None, np.array_split(np.arange(len(numbers)), 2)
    if results and results.copies.any():
        yield numbers[results.copies].tolist(), results
    for copies in again:
        yield from _in_stacks(structures, numbers[copies])


def _solve(stack: list[Structure]) -> tuple[Alike | None, list[Ints]]:
    """The results, and the smaller stacks to try next. One model can spoil a stack, which is then halved."""
    structure, count = stack[0], len(stack)
    factors = structure.factor_rows([*structure.cases, *structure.combinations])
    start = None if structure.is_linear else FirstOrder(join(stack), factors)
    first = start.solution if start else join(stack).solve()
    alike, rotations = _of_like_size(first, count), _rotations(first, first, factors, count)
    halves, quiet = np.array_split(rotations.argsort(), 2), rotations <= _FAR_TURNED  # the softest buckle first
    if not alike.any():
        return None, halves
    sound, others = alike & quiet, np.flatnonzero(~alike & quiet)
    if start and not sound.all():  # spare the iteration those that it would not serve
        return None, [np.flatnonzero(sound), others]
    solution = in_second_order(start, factors) if start else first
    if solution is None or warnings.about_accuracy(_MOST_APART * solution.error):
        return None, halves
    if start:
        sound &= _rotations(first, solution, factors, count) <= _FAR_TURNED
        sound &= neglected_share(solution, count).reshape(-1, count).max(axis=0) <= _NEAR * MATTERS
    return Alike(structure, solution, np.eye(len(factors)) if start else factors, sound), [others]


def _of_like_size(first: Solution, count: int) -> NDArray[np.bool_]:
    """In each case that loads them at all."""
    alike, states, size = np.ones(count, bool), first.state.elements, first.mesh.frame.size
    for fields, lever in ((("start_move", "end_move"), size), (("start_force", "end_force"), 1 / size)):
        sizes = _largest(first, count, *(states[field] * [1.0, 1.0, lever] for field in fields))
        alike &= ((_MOST_APART * sizes >= sizes.max(axis=1, keepdims=True)) | (sizes == 0)).all(axis=0)
    return alike


def _rotations(first: Solution, solution: Solution, factors: Floats, count: int) -> Floats:
    """The largest of each copy, in any case or combination."""
    turns = [solution.state.elements[field][..., 2:] for field in ("start_move", "end_move")]
    if solution is first:
        turns = [superpose(factors, each) for each in turns]
    # As refinement counts it among the rotations: a clamped beam's slope is a twentieth of a cantilever's.
    bent = superpose(factors, condense(first.mesh, first.problem.loads).response.loading["deformation"][..., 2:] / 20)
    return np.asarray(_largest(first, count, bent, *turns).max(axis=0))


def _largest(solution: Solution, count: int, *values: Floats) -> Floats:
    """(cases, copies), of arrays (cases, spans, components)."""
    firsts = solution.mesh.first_span[: -1 : len(solution.mesh.frame.members) // count]
    return np.maximum.reduceat(np.abs(values).max(axis=(0, 3)), firsts, axis=1)
