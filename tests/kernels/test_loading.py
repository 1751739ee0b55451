"""Where the kernels come from: built with the wheel, or compiled at run time and kept on disk."""

import json
import os
import shutil
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import femcore
from femcore.kernels import jit, records
from femcore.kernels.factor import band
from femcore.kernels.stiffness import find_releases
from tests import random_models

built = pytest.mark.skipif(jit.build().module is None, reason=f"no built kernels: {jit.build().reason}")

# One small kernel: an element with a hinge has a release.
SCRIPT = """
import sys, numpy as np
from femcore.cli.compiling import announce_compiling
from femcore.kernels import records, stiffness
with announce_compiling():
    print(stiffness.find_releases(np.zeros(3, records.GEOMETRY), np.zeros(3, np.int64)), "numba" in sys.modules)
"""


@pytest.fixture
def install(tmp_path):
    """A copy of the package, and a way to run the script on it."""
    shutil.copytree(Path(femcore.__file__).parent, tmp_path / "femcore", ignore=shutil.ignore_patterns("__pycache__"))
    clean = {key: value for key, value in os.environ.items() if not key.startswith(("NUMBA_", "PYTHONPATH"))}

    def run(**variables):
        command = [sys.executable, "-B", "-c", SCRIPT]
        done = subprocess.run(command, cwd=tmp_path, env=clean | variables, capture_output=True, text=True, check=True)
        return done.stdout.strip(), done.stderr

    run.kernels = tmp_path / "femcore" / "kernels"
    return run


def rewrite_record(install, **changes):
    record = install.kernels / jit.BUILD_RECORD
    record.write_text(json.dumps(json.loads(record.read_text()) | changes))


@built
def test_built_kernels_need_no_numba(install):
    assert install() == ("3 False", "")


@built
def test_kernels_built_for_another_processor_or_from_other_source_are_not_run(install):
    rewrite_record(install, features=["AVX9000"])
    out, said = install()
    assert out == "3 True" and "a processor with AVX9000" in said
    rewrite_record(install, features=[])
    with (install.kernels / "stiffness.py").open("a") as source:
        source.write("# changed\n")
    out, said = install()
    assert out == "3 True" and "source has changed" in said


def test_without_built_kernels_it_says_why_compiles_once_and_mends_a_damaged_file(install):
    (install.kernels / jit.BUILD_RECORD).write_text(json.dumps({"failure": "no compiler was found"}))
    out, said = install()
    assert out == "3 True" and said.count("compiling") == 1 and "no compiler was found" in said and "only once" in said
    (kept,) = install.kernels.glob("__pycache__/*.kernel")
    kept.write_bytes(kept.read_bytes()[:1000])
    assert install() == (out, said)
    assert install() == (out, "")


def test_with_nowhere_to_write_it_does_not_promise_to_compile_only_once(install):
    (install.kernels / jit.BUILD_RECORD).unlink(missing_ok=True)
    (blocked := install.kernels / "__pycache__").write_text("a file, where a folder would be needed")
    out, said = install(XDG_CACHE_HOME=str(blocked))
    assert out == "3 True" and "every run compiles" in said and "only once" not in said


@pytest.mark.skipif("NUMBA_DISABLE_JIT" in os.environ, reason="plain Python checks no types")
@pytest.mark.parametrize(
    "geometry",
    [
        np.zeros((2, 18)),
        np.zeros(2, records.PROPERTIES),
        np.zeros((2, 1), records.GEOMETRY),
        np.zeros(4, records.GEOMETRY)[::2],
        np.frombuffer(bytes(2 * records.GEOMETRY.itemsize), records.GEOMETRY),
        None,
    ],
    ids=["numbers", "other records", "two axes", "strided", "read-only", "no array"],
)
def test_a_kernel_refuses_an_array_of_another_type(geometry):
    with pytest.raises(TypeError):
        find_releases(geometry, np.zeros(2, np.int64))


def test_a_kernel_divides_by_zero_as_numpy_does():
    loads = np.ones((1, 1))
    with np.errstate(all="ignore"):
        band.solve(np.zeros(4), 4, loads)
    assert not np.isfinite(loads).any()


@pytest.mark.skipif("NUMBA_DISABLE_JIT" in os.environ, reason="plain Python holds the lock")
def test_other_threads_run_while_a_kernel_does():
    band.factorise(np.ones(4), 4)
    width = 600
    values = np.full((6000, width), 1e-4)
    values[:, 0] = 1.0
    worker, half_done = threading.Thread(target=band.factorise, args=(values.reshape(-1), width)), False
    worker.start()
    while worker.is_alive():
        half_done |= values[10, 0] != 1.0 and values[-1, 0] == 1.0
    assert half_done


def test_kernels_run_as_plain_python_for_debugging(tmp_path):
    data = random_models.frame(1, "cut haunch", "hinge")
    data |= {"cases": {"all": data["cases"]["point"]}, "combinations": {}, "analysis": {"order": 2}}
    (model := femcore.Model.from_dict(data)).save(tmp_path / "frame.toml")
    script = "import femcore, sys; print(femcore.solve(femcore.load(sys.argv[1]))['all'].end_forces.tolist())"
    command = [sys.executable, "-c", script, tmp_path / "frame.toml"]
    done = subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True, check=True)
    np.testing.assert_allclose(json.loads(done.stdout), femcore.solve(model)["all"].end_forces, atol=1e-8)
