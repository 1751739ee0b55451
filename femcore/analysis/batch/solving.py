"""`solve_batch`: the kernel for all that it covers, on threads, and the general solver for the rest."""

import math
import os
import threading
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike

from femcore.analysis import warnings
from femcore.analysis.batch.general import GeneralSolver
from femcore.analysis.batch.plan import plan_for
from femcore.analysis.batch.results import Batch
from femcore.analysis.batch.variants import ByMember, Variants, check_variants
from femcore.analysis.static import solve_structure, vet
from femcore.builder import Model, structure_of
from femcore.errors import FemcoreError, ModelError
from femcore.kernels.batch.block import Chunk, Output, solve_chunk
from femcore.kernels.batch.lanes import LANES, allocate, work_shapes
from femcore.kernels.batch.plan import Plan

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
    threads: int | None = None,
) -> Batch:
    """Solve all cases and combinations for many variants of a model, each as `solve` would.

    `coordinates` is (variants, nodes, 2). `A` and `I` are (variants, members), or map some members' names to one
    value a variant. `factors` maps cases to one factor a variant on all their loads. A variant that cannot be solved
    gets NaN, and the others go on. `threads` defaults to all processors.
    """
    structure, threads = structure_of(model), _thread_count(threads)
    variants, notes = check_variants(structure, coordinates, A, I, factors), vet(structure)
    if structure.sets and not structure.is_linear:
        structure = solve_structure(structure)._structure
        notes.append("The batch holds the combinations that govern the model itself. Others may govern a variant.")
    stored = list(structure.cases) if structure.is_linear else [*structure.cases, *structure.combinations]
    frame, shape = structure.frame, (len(stored), variants.count)
    widths = 3 * len(frame.nodes), 6 * len(frame.members), 3 * len(structure.supports.nodes)
    output = Output._make([*(np.empty((*shape, width)) for width in widths), np.full(variants.count, np.nan)])
    loads_follow_nodes = structure.data.site is not None and coordinates is not None
    if not loads_follow_nodes and (plan := plan_for(structure)):
        _run_kernel(plan, variants, output, threads)
    errors, remarks = _solve_the_rest(model, variants, stored, output)
    notes += _summary(output, errors, remarks)
    warnings.announce(notes)
    return Batch(structure, output, stored, errors, notes)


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

    starts = range(0, variants.count, step)
    if min(threads, len(starts)) <= 1:
        for start in starts:
            run(start)
        return
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(run, starts))


def _solve_the_rest(
    model: Model, variants: Variants, stored: Sequence[str], output: Output
) -> tuple[dict[int, FemcoreError], dict[int, Sequence[str]]]:
    """Fill the variants that the kernel has left. Return their errors and their warnings."""
    errors: dict[int, FemcoreError] = {}
    remarks: dict[int, Sequence[str]] = {}
    left = np.flatnonzero(np.isnan(output.rotations))
    if not len(left):
        return errors, remarks
    solver, supported = GeneralSolver(model, variants), structure_of(model).supports.nodes
    for values in output[:3]:
        values[:, left] = np.nan
    for variant in left.tolist():
        try:
            results = solver.solve(variant)
        except FemcoreError as error:
            error.__context__ = None  # with the traceback, it would keep the variant's whole model alive
            errors[variant] = error.with_traceback(None)
            continue
        for row, name in enumerate(stored):
            if name in results:  # a case of a non-linear model may have a result only within its combinations
                output.displacements[row, variant] = results[name].displacements.ravel()
                output.end_forces[row, variant] = results[name].end_forces.ravel()
                output.reactions[row, variant] = results[name].reactions[supported].ravel()
        if results.warnings:
            remarks[variant] = results.warnings
    return errors, remarks


def _summary(output: Output, errors: Mapping[int, FemcoreError], remarks: Mapping[int, Sequence[str]]) -> list[str]:
    """One note for each kind of trouble, however many variants have it."""
    notes, count = [], len(output.rotations)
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
    if len(turned := np.flatnonzero(output.rotations > warnings.LARGE_ROTATION)):
        notes.append(
            f"In {len(turned)} of {count} variants members turn by more than {warnings.LARGE_ROTATION} rad, which is "
            f"beyond small-rotation theory. The first is variant {turned[0]}."
        )
    return notes
