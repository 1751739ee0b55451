"""The combinations of an envelope that can govern, for analyses that must take them one by one.

A *target* is a result of which the greatest is wanted: a force, a stress or a movement at a station, with either sign.
"""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from msgspec import structs

from femcore.analysis.mirror import with_mirror_images
from femcore.arrays import Floats, Ints
from femcore.caching import cached_property
from femcore.errors import ConvergenceError, MechanismError, ModelError
from femcore.kernels import records as r
from femcore.model.combination_sets import Combinations, CombinationSet, Some
from femcore.model.limits import MAX_GENERATED_COMBINATIONS
from femcore.structure.members import compile_frame
from femcore.structure.structure import Frame, Structure
from femcore.system.mechanism import free_motion
from femcore.system.solution import Problem, Solution

TOLERANCE = 2e-3  # of a target's own greatest value: by this much a combination that is left out may exceed the rest
_FLOOR = 0.1  # of the quantity's greatest on its member: a smaller target is measured against this
_NOTHING = 1e-7  # of the quantity's greatest anywhere
_MOST_STEPS, _LEAST_STEPS = 12, 4  # between the stations of the longest member, and of any
_ROWS = np.array([r.N, r.V, r.M, r.UX, r.UY, r.DEFLECTION, r.PRESSURE, r.STRESS_TOP, r.STRESS_BOTTOM])
_AXIAL_WEIGHT = 3.0  # about 1/χ: member checks weigh compression more than a stress does
_BUCKLING_MIXES = 200
_AT_A_TIME = 128  # combinations, each with a value for every target


def candidates(structure: Structure, name: str) -> tuple[str, ...]:
    """Those of the envelope `name` that can govern a force, a stress, a movement or buckling.

    A case or combination stands for itself, and so does a list. Choosing takes the model's own analysis, unless
    the structure is that of its results.
    """
    names = structure.envelopes.get(name, (name,))
    if isinstance(names, Shortlist):
        names = structure.sets[name]
    if not isinstance(names, CombinationSet):
        return tuple(names)
    guide = with_rods_for_cables(structure)
    if structure.frame.cables and free_motion(guide.frame, guide.supports) is not None:
        return every_name(names)
    first = Problem(guide.frame, guide.supports, guide.loads).solve()
    if not (structure.is_linear or names.trains):
        from femcore.analysis.non_linear.solving import screened

        with suppress(MechanismError, ConvergenceError):  # whoever solves the first-order choice will say why
            return tuple(screened(structure, first, names, {}))
    return first_order_choice(structure, first, names)


def with_rods_for_cables(structure: Structure) -> Structure:
    """A cable has no linear solution to choose by. A rod that takes only tension guides the choice in its place."""
    if not structure.frame.cables:
        return structure
    data = copy(structure.data)
    rod = partial(structs.replace, type="truss", only="tension", length=None)
    data.members = {name: rod(each) if each.type == "cable" else each for name, each in data.members.items()}
    return replace(structure, frame=compile_frame(data, False))


def first_order_choice(structure: Structure, first: Solution, combinations: CombinationSet) -> tuple[str, ...]:
    """With each imperfection, which first order cannot tell apart. They are each block's last choice."""
    indices, leans = linear_shortlist(structure, first, combinations), len(combinations.blocks[0].choices[-1].rows)
    every_way = np.unique((indices - indices % leans)[:, None] + np.arange(leans))
    return tuple(combinations[index] for index in every_way.tolist())


def nearest_to_buckling(structure: Structure, name: str) -> tuple[str, ...]:
    """Of the `candidates`, those that can have the least critical factor: far fewer, where all are too many to list."""
    combinations = structure.sets.get(name)
    if combinations is None or structure.non_linear_parts():
        return candidates(structure, name)
    first = Problem(structure.frame, structure.supports, structure.loads).solve()
    if combinations.trains:
        from femcore.analysis.moving.picked import PickedMovingLoads

        indices = PickedMovingLoads(structure, first, combinations, {}).most_compressed()
    else:
        indices = most_compressed(first, combinations)
    return tuple(combinations[index] for index in np.unique(indices).tolist())


def every_name(combinations: CombinationSet) -> tuple[str, ...]:
    """For a mechanism that carries its load by changing its shape, and so has no linear solution to choose by."""
    if len(combinations) > MAX_GENERATED_COMBINATIONS:
        raise ModelError(
            f"rules: of a mechanism, every combination is solved, and {len(combinations):,} are more than the limit of "
            f"{MAX_GENERATED_COMBINATIONS:,}. Brace it, or put cases into one `group`."
        )
    return tuple(combinations)


def narrowed(structure: Structure, shortlists: Mapping[str, Sequence[str]]) -> Structure:
    """The structure in which a loop over the combinations, or over an envelope, meets only these."""
    combinations = Combinations(structure.data.combinations, list(structure.sets.values()), list(shortlists.values()))
    return replace(structure, combinations=combinations, envelopes={**structure.envelopes, **shortlists})


def names_of_results(structure: Structure, left_out: Container[str] = ()) -> Iterable[str]:
    """The cases and all combinations. Of a narrowed structure's, a loop meets only the shortlists."""
    if not structure.sets:
        listed = [*structure.cases, *structure.combinations]
        return [name for name in listed if name not in left_out] if left_out else listed
    every = {name: {name: 1.0} for name in structure.cases} | structure.data.combinations
    written = {name: factors for name, factors in every.items() if name not in left_out}
    names = Combinations(written, list(structure.sets.values()), [structure.envelopes[name] for name in structure.sets])
    return Some(names, lambda name: not structure.is_moving(name)) if structure.paths else names


class Shortlist(Sequence[str]):
    """Some names of a set, which are chosen when they are first asked for."""

    def __init__(self, combinations: CombinationSet, choose: Callable[[], Ints]) -> None:
        self._set, self._choose = combinations, choose

    @cached_property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._set[index] for index in self._choose().tolist())

    def __getitem__(self, index: Any) -> Any:
        return self._names[index]

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)


class Targets(NamedTuple):
    """The `columns` of `readings` that are not nil, with the `values` that the cases give them in first order.

    Each is a target twice, for its least and its greatest value: `tolerances` has the former first.
    """

    columns: Ints
    values: Floats
    tolerances: Floats


def either_way(values: Floats) -> Floats:
    """Readings as targets."""
    return np.hstack([-values, values])


def readings(solution: Solution, columns: Ints | None = None) -> Floats:
    """(cases, readings): each quantity at the stations of each member, then the reactions and the links' forces."""
    (members, x), cases = stations(solution.mesh.frame), len(solution.displacements)
    values = solution.values_at(np.arange(cases), members, x, False, _ROWS)
    stresses = values[:, -2:] + (_AXIAL_WEIGHT - 1) / 2 * (values[:, -2:-1] + values[:, -1:])
    parts = (values, stresses, solution.reactions, solution.link_forces)
    every = np.hstack([part.reshape(cases, -1) for part in parts])
    return every if columns is None else every.take(columns, axis=1)


def stations(frame: Frame) -> tuple[Ints, Floats]:
    lengths = frame.properties["length"]
    steps = 2 * np.ceil(np.maximum(_MOST_STEPS * lengths / lengths.max() - 1e-3, _LEAST_STEPS) / 2).astype(np.int64)
    members = np.arange(len(lengths)).repeat(steps + 1)
    return members, (np.arange(len(members)) - np.searchsorted(members, members)) * (lengths / steps)[members]


def targets_of(first: Solution, combinations: CombinationSet) -> Targets:
    values, members = readings(first), stations(first.problem.frame)[0]
    best = np.abs(combinations.greatest(either_way(values))).reshape(2, -1)
    along, others = np.split(best.max(axis=0), [(len(_ROWS) + 2) * len(members)])
    of_members = np.maximum.reduceat(along.reshape(-1, len(members)), np.unique(members, return_index=True)[1], axis=1)
    own = np.append(of_members[:, members], others)
    anywhere = np.append(of_members.max(axis=1).repeat(len(members)), np.full(len(others), others.max()))
    columns = np.flatnonzero(own > _NOTHING * anywhere)
    return Targets(columns, values[:, columns], TOLERANCE * np.maximum(best[:, columns], _FLOOR * own[columns]).ravel())


def linear_shortlist(structure: Structure, first: Solution, combinations: CombinationSet) -> Ints:
    """Enough combinations to come within the tolerance of every target, and those that are nearest to buckling."""
    if combinations.trains:
        from femcore.analysis.moving.picked import PickedMovingLoads

        return PickedMovingLoads(structure, first, combinations, {}).shortlist()
    targets = targets_of(first, combinations)
    chosen = enough(combinations, either_way(targets.values), targets.tolerances)
    return with_mirror_images(structure, first, combinations, np.union1d(chosen, most_compressed(first, combinations)))


def enough(combinations: CombinationSet, values: Floats, tolerances: Floats) -> Ints:
    """A few combinations that come within the tolerance of the greatest of each column of the cases' `values`."""
    winners, wanted = np.unique(combinations.governing(values)), combinations.greatest(values) - tolerances
    meets = np.empty((len(winners), len(wanted)), bool)
    for start in range(0, len(winners), _AT_A_TIME):
        some = slice(start, start + _AT_A_TIME)
        meets[some] = combinations.rows(winners[some]) @ values >= wanted
    return winners[cover(meets)]


def cover(meets: np.ndarray) -> Ints:
    """A few rows of `meets` (combinations, targets), which meet every target that any row does."""
    chosen, counts, unmet = [], meets.sum(axis=1), np.ones(meets.shape[1], dtype=bool)
    while counts.any():
        chosen.append(row := int(counts.argmax()))
        counts -= meets[:, meets[row] & unmet].sum(axis=1)
        unmet &= ~meets[row]
    return np.array(chosen, dtype=np.int64)


def most_compressed(first: Solution, combinations: CombinationSet) -> Ints:
    frame = first.problem.frame
    objectives = buckling_objectives(frame, -(first.end_forces[..., 0] + first.end_forces[..., 3]))
    if frame.one_way:  # first order is only a rough guide then, so each block's best are taken
        return combinations.best_of_blocks(objectives)[1].ravel()
    return combinations.governing(objectives)


def buckling_objectives(frame: Frame, compression: Floats) -> Floats:
    """The reciprocal of a mode's critical factor is a sum of the members' compressions, each with a positive weight.

    These are such sums for each case: of each member alone, for sway, and for many mixes.
    """
    sway = (frame.geometry["sin"][: len(frame.members)] ** 2 * frame.properties["length"])[:, None]
    mixes = np.random.default_rng(0).exponential(size=(len(sway), _BUCKLING_MIXES))
    weights = np.hstack([sway, sway * mixes[:, ::2], mixes[:, 1::2] ** 3])
    return np.hstack([compression, compression @ weights])
