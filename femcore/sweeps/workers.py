"""Where the variants are solved: in this process, in local ones, on any executor, or on a Dask cluster."""

import os
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from concurrent.futures import CancelledError, Executor, Future
from contextlib import contextmanager
from itertools import islice
from typing import NamedTuple

from femcore.errors import FemcoreError
from femcore.exchange.extras import require
from femcore.sweeps.plan import Plan, Row
from femcore.sweeps.variants import solve_row, solve_rows

TASKS_PER_WORKER = 4  # in flight: enough to keep it busy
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
def open_pool(executor: Executor | None, scheduler: str | None, workers: int | None, variants: int) -> Iterator[Pool]:
    # loky's processes, unlike multiprocessing's, start safely from a notebook or a script without a main guard.
    import loky

    if scheduler is not None:
        with _cluster(scheduler, workers) as pool:
            yield pool
    elif executor is not None:
        yield Pool(executor, workers or loky.cpu_count())
    elif (count := min(workers or loky.cpu_count(), variants)) <= 1:
        yield Pool(None, 1)
    else:
        processes = loky.ProcessPoolExecutor(
            count, timeout=_IDLE_SECONDS, initializer=_leave_interrupts, env=_ONE_THREAD
        )
        try:
            yield Pool(processes, count, shared=False)
        finally:
            processes.shutdown(kill_workers=True)


def solve_all(plan: Plan, variants: Iterable[int], count: int, pool: Pool) -> Generator[list[Row], None, None]:
    """The rows of `count` variants, in their order. However many there are, only a few tasks exist at a time."""
    if pool.executor is None:
        yield from ([solve_row(plan.recipe, variant, plan.values(variant))] for variant in variants)
        return
    window, waiting = TASKS_PER_WORKER * pool.workers, iter(variants)
    size = min(max(count // (4 * window), 1), _MOST_PER_TASK)
    flying: deque[Future[list[Row]]] = deque()
    try:
        while True:
            try:
                while len(flying) < window and (task := {each: plan.values(each) for each in islice(waiting, size)}):
                    flying.append(pool.executor.submit(solve_rows, plan.recipe, task, os.getpid()))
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
