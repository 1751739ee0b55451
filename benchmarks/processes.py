"""The rows that time whole processes, on a copy of the package as pip installs it."""

import compileall
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import femcore
from benchmarks.answers import difference, static_answer
from benchmarks.outcome import Line
from femcore.kernels.jit import build

_YARDSTICK = ("-c", "import numpy")
_PEER = "`import numpy`"
_NEW = ("new", "gable", "--span", "24", "--eaves", "7")


def command(rounds: int = 7) -> Iterator[Line]:
    with _fresh_install() as home:
        for title, options in (("a gable", ()), ("a gable with a crane", ("--crane", "10t"))):
            _femcore(home, *_NEW, *options, "-o", "hall.toml", "--force")
            gap = _difference(home / "hall.toml", _femcore(home, "solve", "hall.toml", "--format", "json")[1])
            pairs = [(_femcore(home, "solve", "hall.toml")[0], _python(home, *_YARDSTICK)[0]) for _ in range(rounds)]
            our_time, their_time = map(min, zip(*pairs, strict=True))
            line = Line(f"`femcore solve` on {title}", _PEER, our_time, their_time, 5, 3, yardstick=True)
            line.difference, line.tolerance, line.note = gap, 1e-12, build().reason
            yield line


def first_run(rounds: int = 7) -> Iterator[Line]:
    with _fresh_install() as home:
        yardstick = min(_python(home, *_YARDSTICK)[0] for _ in range(rounds))
        seconds = _femcore(home, *_NEW, "--crane", "10t", "-o", "hall.toml")[0]
        seconds += _femcore(home, "report", "hall.toml", "-o", "hall.html")[0]
    title = "the README's two commands, the first time"
    yield Line(title, _PEER, seconds, yardstick, 40, yardstick=True, note=build().reason)


@contextmanager
def _fresh_install() -> Iterator[Path]:
    """An empty home folder with the package in it, and no cache of any kind."""
    with tempfile.TemporaryDirectory() as folder:
        package = Path(folder, "femcore")
        shutil.copytree(Path(femcore.__file__).parent, package, ignore=shutil.ignore_patterns("__pycache__"))
        compileall.compile_dir(package, quiet=1)
        yield Path(folder)


def _difference(model: Path, output: str) -> float:
    """Of the command's output from the answer in this process, for the model's first case."""
    case, result = next(iter(json.loads(output)["results"].items()))
    moves = [list(node.values()) for node in result["displacements"].values()]
    forces = [[member[key][end] for end in (0, -1) for key in "NVM"] for member in result["members"].values()]
    own = femcore.solve(femcore.load(model))[case]
    return difference(static_answer(own.displacements, own.end_forces), static_answer(moves, forces))


def _femcore(home: Path, *arguments: str) -> tuple[float, str]:
    return _python(home, "-m", "femcore", *arguments)


def _python(home: Path, *arguments: str) -> tuple[float, str]:
    """Seconds on the wall clock, and standard output."""
    caches = ("NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "MPLCONFIGDIR", "PYTHONPATH")
    env = {key: value for key, value in os.environ.items() if key not in caches} | {"HOME": str(home)}
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, cwd=home, env=env)
    if done.returncode:
        raise RuntimeError(f"python {' '.join(arguments)} failed:\n{done.stderr}")
    return time.perf_counter() - start, done.stdout
