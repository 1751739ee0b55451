"""Where the variants are solved: in this process, in local ones, on any executor, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Executor, Future
from contextlib import closing, contextmanager
from functools import partial
from itertools import islice
from typing import NamedTuple

from femcore.errors import FemcoreError
from femcore.exchange.extras import require
from femcore.sweeps.plan import Plan, Recipe, Row
from femcore.sweeps.variants import solve_rows

TASKS_PER_WORKER = 4  # in flight: enough to keep it busy
STACK = 64  # variants that are solved together
_MOST_PER_TASK = 32
_IDLE_SECONDS = 30  # after which a worker whose sweep was killed goes too
_CONNECT_SECONDS = 10
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Pool(NamedTuple):
    """Without an executor, the work is done in this process. One that is not `shared` ends with the sweep."""

    executor: Executor | None
    workers: int
    shared: bool = True


@contextmanager
def open_pool(executor: Executor | None, scheduler: str | None, workers: int | None, tasks: int) -> Iterator[Pool]:
    # loky's processes, unlike multiprocessing's, start safely from a notebook or a script without a main guard.
    import loky

    if scheduler is not None:
        with _cluster(scheduler, workers) as pool:
            yield pool
    elif executor is not None:
        yield Pool(executor, workers or loky.cpu_count())
    elif (count := min(workers or loky.cpu_count(), tasks)) <= 1:
        yield Pool(None, 1)
    else:
        processes = loky.ProcessPoolExecutor(
            count, timeout=_IDLE_SECONDS, initializer=_leave_interrupts, env=_ONE_THREAD
        )
        try:
            yield Pool(processes, count, shared=False)
        finally:
            processes.shutdown(kill_workers=True)


def stacks_left(done: bytearray) -> list[range]:
    """The last digits of a variant depend on its stack. So that no row depends on the workers or on an interruption,
    the stacks are always the same, and one that lacks a row is solved whole."""
    firsts = (first for first in range(0, len(done), STACK) if not all(done[first : first + STACK]))
    return [range(first, min(first + STACK, len(done))) for first in firsts]


def solve_all(plan: Plan, done: bytearray, stacks: Sequence[range], pool: Pool) -> Generator[list[Row], None, None]:
    """The rows that are not `done`, in their order: from the `stacks`, or without any from each variant alone."""
    groups: Iterator[Sequence[int]] = iter(stacks)
    if not stacks:
        size = min(done.count(False) // (4 * TASKS_PER_WORKER * pool.workers), _MOST_PER_TASK) if pool.executor else 1
        missing = (variant for variant in range(plan.count) if not done[variant])
        groups = iter(lambda: list(islice(missing, size or 1)), [])
    tasks = ({variant: plan.values(variant) for variant in group} for group in groups)
    with closing(_in_order(partial(solve_rows, together=bool(stacks)), plan.recipe, tasks, pool)) as solved:
        yield from ([row for row in rows if not done[row["variant"]]] for rows in solved)


def _in_order(
    solve: Callable[..., list[Row]], recipe: Recipe, tasks: Iterator[dict[int, Row]], pool: Pool
) -> Generator[list[Row], None, None]:
    """However many tasks there are, only a few exist at a time."""
    if pool.executor is None:
        yield from (solve(recipe, task, os.getpid()) for task in tasks)
        return
    flying: deque[Future[list[Row]]] = deque()
    try:
        while True:
            try:
                for task in islice(tasks, TASKS_PER_WORKER * pool.workers - len(flying)):
                    flying.append(pool.executor.submit(solve, recipe, task, os.getpid()))
                if not flying:
                    return
                rows = flying[0].result()
            except (Exception, CancelledError) as error:  # a variant's own failure is a row, so this is the pool's
                cause = f"{type(error).__name__}: {str(error).strip().partition(chr(10))[0]}"
                raise FemcoreError(
                    f"the workers failed ({cause}). They need femcore, and enough memory. A sweep with an output "
                    "file goes on from here when it is run again."
                ) from error
            flying.popleft()
            yield rows
    finally:
        for future in flying if pool.shared else ():  # loky, when it kills its workers, trips over a cancelled task
            future.cancel()


def _leave_interrupts() -> None:
    """Ctrl-C reaches every process of the terminal, and the first one is to deal with it."""
    import signal

    signal.signal(signal.SIGINT, signal.SIG_IGN)


@contextmanager
def _cluster(address: str, workers: int | None) -> Iterator[Pool]:
    distributed = require("distributed", "dask", "Sweeps on a Dask cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise FemcoreError(
            f"scheduler: no Dask scheduler answers at '{address}' ({error}). Check the address, and that it runs."
        ) from None
    with client:
        yield Pool(client.get_executor(pure=False), workers or sum(client.nthreads().values()) or 1)
