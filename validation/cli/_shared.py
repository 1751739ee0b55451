"""Arguments and steps that several commands have in common."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

from femcore.cli.shared import whole_number
from validation.engine.discovery import Entry, family, gather, select, suite
from validation.engine.lookup import by_function
from validation.engine.runner import Options, run_all
from validation.report.wording import Result


def add_selection(parser: argparse.ArgumentParser, also: str = "") -> None:
    parser.add_argument(
        "selection",
        nargs="*",
        metavar="PATTERN|FILE.py",
        help=f"the start of an id, or a glob{also}; a Python file with CHECKS takes the place of the suite",
    )


def add_format(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--format", choices=("table", "json"), default="table", help="default: table")


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=whole_number(0), default=0, help="seed of the random draws (default: 0)")


def add_jobs(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--jobs", type=whole_number(1), help="worker processes (default: up to one a core)")


def selected(words: Sequence[str]) -> list[Entry]:
    return select(*entries_and_patterns(words))


def entries_and_patterns(words: Sequence[str]) -> tuple[list[Entry], list[str]]:
    files = dict.fromkeys(Path(word) for word in words if word.endswith(".py"))
    return gather(files) if files else suite(), [word for word in words if not word.endswith(".py")]


def named(name: str) -> tuple[list[Entry], Callable[..., Any] | None]:
    """The checks of an id; or else those of a function, and that function."""
    entries = suite()
    found, function = by_function(entries, name)
    if function is None or any(name in (entry.check.id, entry.check.id.partition("/")[0]) for entry in entries):
        return family(entries, name), None
    return found, function


def run_with_progress(entries: Sequence[Entry], options: Options, jobs: int | None = None) -> list[Result]:
    """The results in the order of the entries, with a progress bar where standard error is a terminal."""
    console = Console(stderr=True)
    console.quiet = not console.is_terminal  # an older rich ends even a disabled bar with a new line
    columns = ("Checking", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as progress:
        outcomes = {outcome.id: outcome for outcome in progress.track(run_all(entries, options, jobs), len(entries))}
    return [Result(entry, outcomes[entry.check.id]) for entry in entries]


def exit_status(results: Sequence[Result]) -> int:
    return int(any(result.outcome.faults for result in results))
