"""`sweep`: takes up where its file ends, and sees the remaining variants through."""

import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, field
from typing import Any

from femcore.errors import FemcoreWarning, ModelError
from femcore.results.values import RESULT_FORMAT
from femcore.sweeps.plan import Plan, Row, Source, make_plan
from femcore.sweeps.record import open_record
from femcore.sweeps.variants import go_together, solve_row
from femcore.sweeps.workers import STACK, open_pool, solve_all, stacks_left

__all__ = ["Sweep", "sweep"]

_PROBES = 8
_MOST_WORKERS = 32  # on this computer, or twice its cores


@dataclass(frozen=True)
class Sweep:
    """`rows` has a dictionary for each variant, in their order; `pandas.DataFrame(rows)` is the table."""

    columns: list[str]
    rows: list[dict[str, Any]] = field(repr=False)
    units: dict[str, str]

    @property
    def failed(self) -> list[dict[str, Any]]:
        """The rows whose status is not "ok"."""
        return [row for row in self.rows if row["status"] != "ok"]

    def to_dict(self) -> dict[str, Any]:
        rows = [dict(row) for row in self.rows]
        return {"format": RESULT_FORMAT, "units": dict(self.units), "columns": list(self.columns), "rows": rows}


def sweep(
    source: Source,
    vary: Mapping[str, Any],
    results: str | Sequence[str] | Mapping[str, str],
    *,
    fixed: Mapping[str, Any] | None = None,
    samples: int | None = None,
    seed: int | None = None,
    output: str | os.PathLike[str] | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: bool = False,
) -> Sweep:
    """Solve variants of a model, a model file or a named template.

    `vary` gives the values of each parameter or dotted path: all their combinations are taken, or else
    so many random `samples`. `fixed` holds values that do not vary. `results` are paths such as "ULS.*.stress.abs",
    or a mapping from column names to them. Rows go to `output`, a .csv or .xlsx file, and an interrupted sweep
    resumes. The work goes to `workers` local processes, to your `executor`, or to the Dask `scheduler` at an address.
    """
    plan = make_plan(source, vary, results, fixed or {}, samples, seed)
    rows: list[Row] = []
    carry_out(plan, rows.append, output, workers, executor, scheduler, progress)
    return Sweep(plan.columns, sorted(rows, key=lambda row: row["variant"]), plan.units)


def carry_out(
    plan: Plan,
    take: Callable[[Row], None],
    output: str | os.PathLike[str] | None,
    workers: int | None,
    executor: Executor | None,
    scheduler: str | None,
    progress: bool,
) -> int:
    """Hands each row to `take`, and returns how many of them the file held already."""
    _check_pool(workers, executor, scheduler)
    with ExitStack() as stack:
        record = None if output is None else stack.enter_context(open_record(output, plan))
        done = bytearray(plan.count)
        for row in record.earlier_rows() if record else ():
            done[row["variant"]] = True
            take(row)
        left = done.count(False)
        if left:
            stack.enter_context(warnings.catch_warnings(action="ignore", category=FemcoreWarning))  # rows hold them
            _probe(plan)
            together = plan.count >= STACK and go_together(plan.recipe, map(plan.values, _probes(plan)))
            stacks = stacks_left(done) if together else []
            pool = stack.enter_context(open_pool(executor, scheduler, workers, len(stacks) or left))
            advance = stack.enter_context(_progress_bar(plan.count, plan.count - left, progress))
            for rows in stack.enter_context(closing(solve_all(plan, done, stacks, pool))):
                if record:
                    record.append(rows)
                for row in rows:
                    take(row)
                advance(len(rows))
    return plan.count - left


def _check_pool(workers: int | None, executor: Executor | None, scheduler: str | None) -> None:
    if workers is not None and (not isinstance(workers, int) or workers < 1):
        raise ModelError(f"workers: give a whole number of at least 1, not {workers!r}.")
    if (
        executor is None
        and scheduler is None
        and (workers or 0) > (most := max(_MOST_WORKERS, 2 * (os.cpu_count() or 1)))
    ):
        raise ModelError(f"workers: {workers:,} processes would fill this computer's memory. Give {most} or fewer.")
    if executor is not None and scheduler is not None:
        raise ModelError("give either an executor or a scheduler, not both.")
    if scheduler is not None and not (isinstance(scheduler, str) and scheduler.strip()):
        raise ModelError("scheduler: give the address that `dask scheduler` prints, as in tcp://HOST:PORT.")
    if hasattr(executor, "get_executor"):
        raise ModelError("executor: this is a Dask client. Pass client.get_executor(pure=False).")


def _probes(plan: Plan) -> list[int]:
    return list(dict.fromkeys(i * (plan.count - 1) // (_PROBES - 1) for i in range(_PROBES)))


def _probe(plan: Plan) -> None:
    """A fault that variants from end to end share word for word lies in the request, such as a misspelt name.

    Solving one here also compiles the kernels once, not once in each worker.
    """
    verdicts = set()
    for variant in _probes(plan):
        row = solve_row(plan.recipe, variant, plan.values(variant))
        verdicts.add(row["message"])
        if row["status"] != "invalid" or len(verdicts) > 1:
            return
    raise ModelError(verdicts.pop())


@contextmanager
def _progress_bar(total: int, done: int, shown: bool) -> Iterator[Callable[[int], None]]:
    if not shown:
        yield lambda _: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    columns = BarColumn(), MofNCompleteColumn(), "variants", TimeRemainingColumn(elapsed_when_finished=True)
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
        task = bar.add_task("sweep", total=total, completed=done)
        yield lambda count: bar.advance(task, count)
