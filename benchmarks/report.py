"""The tables, for the terminal and for the manual."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib import metadata
from pathlib import Path

from benchmarks.contests import PACKAGES
from benchmarks.outcome import Line
from benchmarks.scaling import Step
from femcore.files import write_atomically

LINE_HEADS = ("workload", "beside", "femcore", "its time", "ratio", "at least", "aim", "difference", "notes")
PAGE_HEADS = tuple(head for head in LINE_HEADS if head not in ("at least", "aim"))
README_HEADS = LINE_HEADS[:5]
STEP_HEADS = ("unknowns", "femcore", "peak memory", "OpenSeesPy", "difference")


def duration(seconds: float | None) -> str:
    if seconds is None:
        return ""
    unit, size = ("s", 1.0) if seconds >= 1 else ("ms", 1e-3) if seconds >= 1e-3 else ("µs", 1e-6)
    return f"{_figures(seconds / size)} {unit}"


def _figures(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def line_cells(line: Line) -> list[str]:
    def target(value: float | None) -> str:
        if value is None:
            return ""
        verdict = "" if line.figure is None else " met" if line.meets(value) else " **missed**"
        return f"{'within ' * line.yardstick}{value:,g}{'×' if line.peer else ' s'}{verdict}"

    ratio = ""
    if line.peer and line.figure is not None:
        ratio = f"{_figures(line.figure)}× {'its time' if line.yardstick else 'as fast'}"
    times, targets = (duration(line.ours), duration(line.theirs)), (target(line.at_least), target(line.aim))
    return [line.workload, line.peer, *times, ratio, *targets, _difference(line.difference, line.agrees), line.note]


def result_table(lines: Iterable[Line], heads: Sequence[str]) -> str:
    """For the manual, which shows only some columns, and no targets."""
    rows = (dict(zip(LINE_HEADS, line_cells(line), strict=True)) for line in lines)
    return table(heads, ([row[head] for head in heads] for row in rows))


def step_cells(step: Step) -> list[str]:
    error = _difference(step.error, step.agrees) + " (equilibrium)" * (step.peer_seconds is None)
    memory = f"{step.peak_bytes / 1e9:.2f} GB"
    return [f"{step.unknowns:,}", duration(step.seconds), memory, duration(step.peer_seconds), error]


def _difference(value: float | None, agrees: bool) -> str:
    return "" if value is None else f"{value:.0e}" + " **DISAGREES**" * (not agrees)


def table_row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"


def table(heads: Sequence[str], rows: Iterable[Sequence[str]] = ()) -> str:
    return "\n".join(map(table_row, [heads, ["---"] * len(heads), *rows]))


def machine() -> str:
    from threadpoolctl import threadpool_info

    info = Path("/proc/cpuinfo")
    models = re.findall(r"model name\s*: (.*)", info.read_text()) if info.exists() else []
    kernels = sorted({str(pool["architecture"]) for pool in threadpool_info() if pool.get("architecture")})
    installed = {found.name.lower(): found.version for found in metadata.distributions()}
    packages = ("femcore", "numpy", "scipy", "numba", "scikit-sparse", *PACKAGES.values())
    versions = ", ".join(f"{name} {installed[name.lower()]}" for name in packages if name.lower() in installed)
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return (
        f"Measured on one of {os.cpu_count()} cores of an {models[0] if models else platform.machine()} machine with "
        f"{memory:.0f} GiB, under {platform.system()}, with OpenBLAS kernels for {' and '.join(kernels) or 'none'}.\n"
        f"Python {platform.python_version()}, {versions}."
    )


def write_section(page: Path, name: str, text: str) -> None:
    """Replace what stands between `<!-- name -->` and `<!-- /name -->`."""
    before, opening, rest = page.read_text(encoding="utf-8").partition(f"<!-- {name} -->")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise SystemExit(f"{page}: it lacks the lines <!-- {name} --> and <!-- /{name} -->. Add them.")
    write_atomically(page, f"{before}{opening}\n{text}\n{closing}{after}", True)
