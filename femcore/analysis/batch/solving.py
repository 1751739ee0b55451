"""`solve_batch`: the kernel for all that it covers, then stacks of variants, and `solve` for the rest."""

import math
import os
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from copy import deepcopy
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from femcore.analysis import warnings
from femcore.analysis.batch.general import GeneralSolver
from femcore.analysis.batch.plan import plan_for
from femcore.analysis.batch.request import Findings, Request, check_request
from femcore.analysis.batch.results import Batch, BatchResult
from femcore.analysis.batch.stack import can_be_stacked
from femcore.analysis.batch.stacked import solve_stacked, stack_size
from femcore.analysis.batch.variants import ByMember, BySection, Variants, check_variants
from femcore.analysis.static import solve_structure, vet
from femcore.builder import Model, structure_of
from femcore.errors import FemcoreError, ModelError
from femcore.kernels.batch.block import Chunk, Output, solve_chunk
from femcore.kernels.batch.lanes import LANES, allocate, work_shapes
from femcore.kernels.batch.plan import Plan
from femcore.progress import counted_off
from femcore.results.results import Results
from femcore.structure.structure import Structure

__all__ = ["solve_batch"]

_MOST_WORK = 16_000_000  # numbers a thread; a model that needs more gains little from the kernel
_CHUNK_WORK = 4_000_000  # a chunk has as many blocks as fit their work into this, which keeps an interrupt prompt


def solve_batch(
    model: Model,
    coordinates: ArrayLike | None = None,
    A: ByMember | None = None,
    I: ByMember | None = None,
    factors: Mapping[str, ArrayLike] | None = None,
    *,
    sections: BySection | None = None,
    extremes: Mapping[str, str | Sequence[str]] | None = None,
    stability: bool = False,
    threads: int | None = None,
) -> Batch:
    """Solve all cases and combinations for many variants of a model, each as `solve` would.

    `coordinates` is (variants, nodes, 2). `A` and `I` are (variants, members), or map some members' names to one
    value a variant. `factors` maps cases to one factor a variant on all their loads. `sections` gives, by section and
    key, one profile or one size of a plate a variant. `extremes` names the quantities whose true extremes are wanted
    of a case, combination or envelope, and `stability` asks for the least critical factor. A variant that cannot be
    solved gets NaN, and the others go on. `threads` defaults to all processors.
    """
    structure, threads = structure_of(model), _thread_count(threads)
    variants, notes = check_variants(structure, coordinates, A, I, factors, sections), vet(structure)
    other = None
    if structure.sets and not structure.is_linear:
        other = partial(_solve_later, model.copy(), deepcopy(variants), threads)
        structure = solve_structure(structure)._structure
        notes.append("The batch holds the combinations that govern the model itself. Others may govern a variant.")
    stored = list(structure.cases) if structure.is_linear else [*structure.cases, *structure.combinations]
    request = check_request(structure, variants, stored, extremes, stability)
    found = Findings(structure, request, variants.count)
    if request.is_plain and (plan := plan_for(structure, variants)):
        _run_kernel(plan, variants, found.output, threads)
        found.complete = ~np.isnan(found.output.rotations)
    errors, remarks = _solve_what_is_left(model, structure, variants, request, threads, found)
    notes += _summary(found, errors, remarks)
    warnings.announce(notes)
    return Batch(structure, found.output, stored, errors, notes, found, other)


def _solve_later(model: Model, variants: Variants, threads: int, name: str) -> BatchResult:
    """A combination that the batch left out, since it does not govern."""
    structure = structure_of(model)
    request = check_request(structure, variants, [name], None, False)
    found = Findings(structure, request, variants.count)
    errors, _ = _solve_what_is_left(model, structure, variants, request, threads, found)
    return BatchResult(name, structure, found.output, 0, list(errors))


def _thread_count(threads: int | None) -> int:
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(threads, bool) or not isinstance(threads, int | np.integer) or threads < 1:
        raise ModelError(f"threads: {threads!r} is no number of threads. Give a whole number from 1, or leave it out.")
    return int(threads)


def _run_kernel(plan: Plan, variants: Variants, output: Output, threads: int) -> None:
    shapes = work_shapes(len(plan.slots), len(plan.ends), len(plan.reach), int(plan.reach.max(initial=1)))
    size = sum(map(math.prod, shapes))
    if size > _MOST_WORK:
        return
    own, step = threading.local(), LANES * max(_CHUNK_WORK // size, 1)
    tables = variants.coordinates, variants.areas, variants.inertias, variants.factors

    def run(start: int) -> None:
        if not hasattr(own, "work"):
            own.work = allocate(shapes)
        stop = min(start + step, variants.count)
        solve_chunk(plan, Chunk(*(table.rows(start, stop) for table in tables)), start, stop - start, own.work, output)

    _on_threads(run, range(0, variants.count, step), threads)


def _on_threads(run: Callable[[Any], None], tasks: Sequence[Any], threads: int) -> None:
    with ExitStack() as stack:
        alone = min(threads, len(tasks)) <= 1
        done = map(run, tasks) if alone else stack.enter_context(ThreadPoolExecutor(threads)).map(run, tasks)
        list(counted_off(done, "groups of variants", len(tasks)))


def _solve_what_is_left(
    model: Model, structure: Structure, variants: Variants, request: Request, threads: int, found: Findings
) -> tuple[dict[int, FemcoreError], dict[int, Sequence[str]]]:
    """In stacks where that is possible, and then one after another. Return the errors and warnings of those."""
    if not found.complete.all() and can_be_stacked(structure, variants, request):
        left, size = np.flatnonzero(~found.complete), stack_size(structure)
        stacks = [left[first : first + size] for first in range(0, len(left), size)]
        _on_threads(lambda stack: solve_stacked(structure, variants, request, stack, found), stacks, threads)
    errors: dict[int, FemcoreError] = {}
    remarks: dict[int, Sequence[str]] = {}
    left = np.flatnonzero(~found.complete)
    if not len(left):
        return errors, remarks
    solver, supported = GeneralSolver(model, variants), structure.supports.nodes
    found.forget(left)
    for variant in counted_off(left.tolist(), "variants", len(left)):
        try:
            results = solver.solve(variant)
            notes = [
                *solver.about_cases(results),
                *results.warnings,
                *_take(results, request, supported, found, variant),
            ]
        except FemcoreError as error:
            error.__context__ = None  # with the traceback, it would keep the variant's whole model alive
            errors[variant] = error.with_traceback(None)
            found.forget(np.array([variant]))
        else:
            remarks |= {variant: notes} if notes else {}
    return errors, remarks


def _take(results: Results, request: Request, supported: list[int], found: Findings, variant: int) -> list[str]:
    for row, name in enumerate(request.stored):
        if name in results:  # a case of a non-linear model may have a result only within its combinations
            found.output.displacements[row, variant] = results[name].displacements.ravel()
            found.output.end_forces[row, variant] = results[name].end_forces.ravel()
            found.output.reactions[row, variant] = results[name].reactions[supported].ravel()
    for name, arrays in found.extremes.items():
        source = results.envelopes[name] if name in results.envelopes else results[name]
        for quantity, values in arrays.items():
            peaks = (source.member(member).extreme(quantity) for member in results._structure.frame.members)
            values[variant] = [(low.value, high.value) for low, high in peaks]
    if request.stability is None:
        return []
    stability = results.stability
    known = stability.factor is not None or stability.combinations
    found.critical_factors[variant] = (stability.factor or np.inf) if known else np.nan
    return [] if known else [f"It has no critical factor. {stability.reason}"]


def _summary(found: Findings, errors: Mapping[int, FemcoreError], remarks: Mapping[int, Sequence[str]]) -> list[str]:
    """One note for each kind of trouble, however many variants have it."""
    notes, count = [], len(found.complete)
    if errors:
        first = min(errors)
        notes.append(
            f"{len(errors)} of {count} variants have no result, and hold NaN; see `status` and `errors`. "
            f"The first is variant {first}: {errors[first]}"
        )
    if remarks:
        first = min(remarks)
        notes.append(
            f"{len(remarks)} of {count} variants have warnings. "
            f"The first is variant {first}: {' '.join(remarks[first])}"
        )
    if len(weak := np.flatnonzero(found.critical_factors <= 1)):
        notes.append(f"{len(weak)} of {count} variants buckle under their loads. The first is variant {weak[0]}.")
    if len(turned := np.flatnonzero(found.output.rotations > warnings.LARGE_ROTATION)):
        notes.append(
            f"In {len(turned)} of {count} variants members turn by more than {warnings.LARGE_ROTATION} rad, which is "
            f"beyond small-rotation theory. The first is variant {turned[0]}."
        )
    return notes
