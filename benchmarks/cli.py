"""`python -m benchmarks [ROW ...]`"""

import argparse
import warnings
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from pathlib import Path

from benchmarks import contests, processes, report, scaling
from benchmarks.outcome import Line

_PATIENCE_FOR_DOCS = 120.0
_PAGE = "speed/benchmarks.md"
# The README shows the first line of each: real halls, whether femcore wins or not.
_HEADLINES = ("haunched", "haunched-batch", "haunched-hall", "large-hall", "frame-10k")


def rows(patience: float) -> dict[str, Callable[[], Iterator[Line]]]:
    return {
        "haunched": contests.haunched_gable,
        "haunched-batch": contests.haunched_batch,
        "haunched-hall": contests.haunched_hall,
        "portal": contests.portal,
        **{f"frame-{size}k": partial(contests.frame, 1000 * size, patience) for size in (1, 10, 100)},
        "envelope": contests.envelope,
        "batch": contests.batch,
        "train": contests.wheel_train,
        "second-order": contests.second_order,
        "lee": contests.lees_frame,
        "large-hall": contests.large_hall,
        "proof": contests.proof,
        "command": processes.command,
        "first-run": processes.first_run,
    }


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit status 1 means that answers disagree. A missed target is shown, but is no failure."""
    options = _options(arguments)
    # The tallest frames sway far, which makes no difference to the arithmetic.
    warnings.filterwarnings("ignore", message=".*small-rotation theory")
    known, steps = rows(options.patience), []
    lines: dict[str, list[Line]] = {}
    if names := options.rows or ([] if options.scaling else list(known)):
        print(report.table(report.LINE_HEADS), flush=True)
    for name in names:
        for line in known[name]():
            lines.setdefault(name, []).append(line)
            print(report.table_row(report.line_cells(line)), flush=True)
    if options.scaling:
        print("\n" + report.table(report.STEP_HEADS), flush=True)
        for step in scaling.steps(options.scaling):
            steps.append(step)
            print(report.table_row(report.step_cells(step)), flush=True)
    if not all(line.agrees for line in chain(*lines.values())) or not all(step.agrees for step in steps):
        print("\nSome answers disagree" + ", so nothing is written" * bool(options.write) + ".")
        return 1
    if options.write:
        _write(options.write, lines, steps)
    return 0


def _options(arguments: Sequence[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m benchmarks", description="Time femcore beside its peers.")
    parser.add_argument("rows", nargs="*", metavar="ROW", help=f"{', '.join(rows(0))}; all by default")
    parser.add_argument(
        "--scaling", nargs="?", type=int, const=1_000_000, metavar="UNKNOWNS",
        help="time and memory at each tenfold step, up to a million unknowns by default; no rows unless named",
    )  # fmt: skip
    parser.add_argument(
        "--patience", type=float, metavar="SECONDS",
        help=f"for anaStruct and PyNite on each large frame (default 0; {_PATIENCE_FOR_DOCS:g} with --write)",
    )  # fmt: skip
    parser.add_argument("--write", type=Path, metavar="FOLDER", help=f"put what is run into FOLDER/{_PAGE}")
    options = parser.parse_args(arguments)
    for name in options.rows:
        if name not in rows(0):
            parser.error(f"there is no row '{name}'. Choose from {', '.join(rows(0))}.")
    if options.scaling is not None and options.scaling < 100:
        parser.error("--scaling: the smallest frame has 100 unknowns. Give at least that.")
    if options.write and not (options.write / _PAGE).is_file():
        parser.error(f"--write: there is no {options.write / _PAGE}. Name the folder of the manual.")
    if options.write and options.rows:
        parser.error("--write replaces the whole table. Name no rows.")
    if options.write and not options.scaling:
        options.rows, options.scaling = list(rows(0)), 1_000_000
    if options.patience is None:
        options.patience = _PATIENCE_FOR_DOCS if options.write else 0.0
    return options


def _write(folder: Path, lines: dict[str, list[Line]], steps: list[scaling.Step]) -> None:
    page = folder / _PAGE
    if lines:
        table = report.result_table(chain(*lines.values()), report.PAGE_HEADS)
        report.write_section(page, "table", f"{table}\n\n{report.machine()}")
        headlines = report.result_table((lines[name][0] for name in _HEADLINES), report.README_HEADS)
        report.write_section(folder.resolve().parent / "README.md", "headlines", headlines)
    scaling.plot(steps, page.with_name("scaling.png"))
    table = report.table(report.STEP_HEADS, map(report.step_cells, steps))
    report.write_section(page, "scaling", f"{table}\n\nMeasured {scaling.factorisation()}.")
