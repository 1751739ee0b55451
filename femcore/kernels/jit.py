"""Declares numba code, without importing numba: an installed femcore brings its kernels already built."""

import functools
import importlib
import json
import os
import zlib
from collections.abc import Callable
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

_Function = TypeVar("_Function", bound=Callable[..., Any])

FOLDER = Path(__file__).parent
BUILD_RECORD = "built.json"

# These hide that a value is a constant, for which numba would compile the function that takes it once more.
variable = cast(Callable[[int], int], np.int64)
flag = cast(Callable[[bool], bool], np.bool_)

KERNELS: list[Callable[..., Any]] = []
# What goes by each kernel's name, with the kernel.
STAND_FOR: list[tuple[Callable[..., Any], Callable[..., Any]]] = []
# With their options. numba is told of them only when it has to compile.
SUBROUTINES: list[tuple[Callable[..., Any], dict[str, Any]]] = []
# The last is told before a kernel is compiled: why, and whether it can then be kept.
LISTENERS: list[Callable[[str, bool], None]] = []


class Build(NamedTuple):
    """The built kernels, or else why there are none."""

    module: ModuleType | None
    reason: str = ""


def kernel(function: _Function) -> _Function:
    """A function that Python calls. Its annotations are its one signature, which is checked at each call. It releases
    the GIL, and divides by zero as numpy does. Another kernel may call it too, and then compiles a copy of it."""
    KERNELS.append(function)
    STAND_FOR.append((called := _callable(function), function))
    return called


def _callable(function: _Function) -> _Function:
    if (module := build().module) is not None:
        return cast(_Function, getattr(module, symbol(function)))
    compiled = None

    @functools.wraps(function)
    def compile_on_first_call(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            from femcore.kernels.compiling import compile_kernel

            compiled = compile_kernel(function)
        return compiled(*arguments)

    return cast(_Function, compile_on_first_call)


def subroutine(function: _Function) -> _Function:
    """A function that only kernels call.

    It is compiled without reference counting, which would dominate its time: it may take views of the arrays
    it is given, but neither allocate nor return one.
    """
    SUBROUTINES.append((function, {}))
    return function


def summing_subroutine(function: _Function) -> _Function:
    """A `subroutine` whose sums may be reordered, as BLAS does, so that a dot product uses vector instructions.

    It can slow other loops badly, by moving a division into them.
    """
    SUBROUTINES.append((function, {"fastmath": {"reassoc", "contract"}}))
    return function


def symbol(function: Callable[..., Any]) -> str:
    return f"{function.__module__.removeprefix('femcore.kernels.')}.{function.__name__}".replace(".", "__")


def fingerprint() -> int:
    """Of all that kernels are made from."""
    checksum = 0
    for file in sorted(FOLDER.rglob("*.py")):
        checksum = zlib.crc32(file.read_bytes(), checksum)
    return checksum


@functools.cache
def build() -> Build:
    for switch in ("NUMBA_BOUNDSCHECK", "NUMBA_DISABLE_JIT"):
        if os.environ.get(switch, "0") not in ("", "0"):
            return Build(None, f"{switch} is set")
    try:
        record = json.loads((FOLDER / BUILD_RECORD).read_bytes())
    except (OSError, ValueError):
        return Build(None, "this is an editable install or a plain copy of the source")
    if "failure" in record:
        return Build(None, record["failure"])
    if record["fingerprint"] != fingerprint():
        return Build(None, "their source has changed since femcore was installed")
    if lacking := [feature for feature in record["features"] if not processor_features().get(feature)]:
        return Build(None, f"they were built for a processor with {', '.join(lacking)}")
    try:
        return Build(importlib.import_module("femcore.kernels._built"))
    except ImportError as error:
        return Build(None, f"the built ones do not load ({error})")


def processor_features() -> dict[str, bool]:
    """What both the processor and the operating system support. Empty if numpy no longer tells."""
    return getattr(np._core._multiarray_umath, "__cpu_features__", {})  # type: ignore[attr-defined]
