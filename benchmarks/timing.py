"""Takes times so that a busy machine hurts all contenders alike."""

import gc
import math
import multiprocessing
import time
from collections.abc import Callable, Mapping
from multiprocessing.connection import Connection
from typing import Any

from benchmarks.answers import Answer, Run

_SAMPLE = 0.02  # seconds; a quicker run is repeated for about this long
_FEWEST_ROUNDS, _MOST_ROUNDS = 3, 40
_MEMORY_LIMIT = 8 << 30


def sample(run: Callable[[], Any], repeats: int = 1) -> float:
    """Seconds on the wall clock for one run."""
    start = time.perf_counter()
    for _ in range(repeats):
        run()
    return (time.perf_counter() - start) / repeats


def race(runs: Mapping[str, Callable[[], Any]], budget: float = 4.0, fewest: int = _FEWEST_ROUNDS) -> dict[str, float]:
    """The best time of each warm run, taking turns for about `budget` seconds."""
    gc.collect()
    gc.freeze()  # nobody pays for sweeping the workload and the other programs' modules
    start = time.perf_counter()
    best = {name: sample(run) for name, run in runs.items()}
    for done in range(1, _MOST_ROUNDS):
        if done >= fewest and time.perf_counter() - start > budget:
            break
        for name, run in runs.items():
            best[name] = min(best[name], sample(run, math.ceil(_SAMPLE / max(best[name], 1e-6))))
    gc.unfreeze()
    return best


def within(patience: float, run: Run) -> tuple[float, Answer] | None:
    """One run in a process of its own, or None if it runs out of time or memory. `run` must be picklable."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_report, args=(run, sender))
    process.start()
    sender.close()
    try:
        receiver.recv()  # its modules are loaded
        return receiver.recv() if receiver.poll(patience) else None
    finally:
        process.kill()
        process.join()


def _report(run: Run, sender: Connection) -> None:
    import resource

    resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_LIMIT, _MEMORY_LIMIT))
    sender.send(None)
    start = time.perf_counter()
    try:
        reading = run()
    except MemoryError:
        sender.send(None)
    else:
        sender.send((time.perf_counter() - start, reading()))
