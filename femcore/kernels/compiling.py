"""Compiles a kernel when it is first called, where none was built at installation, and keeps it on disk."""

import ast
import contextlib
import functools
import hashlib
import os
import pickle
import sys
import tempfile
import threading
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, get_args, get_origin, get_type_hints

import numba
import numpy as np
from numba import types
from numba.core import serialize
from numba.core.compiler import CompileResult
from numba.extending import overload, register_jitable

from femcore.kernels import jit, registers

_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean, type(None): types.none}
_CONFIG: Any = numba.config
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
_ONE_AT_A_TIME = threading.Lock()


def compile_kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    if _CONFIG.DISABLE_JIT:
        return function
    with _ONE_AT_A_TIME:
        register_subroutines()
        dispatcher: Any = numba.njit(**_OPTIONS)(function)
        dispatcher._cache = _Cache(function)
        dispatcher.compile(signature(function))
        dispatcher.disable_compile()
    return dispatcher


def register_subroutines() -> None:
    while jit.SUBROUTINES:
        function, options = jit.SUBROUTINES.pop()
        register_jitable(error_model="numpy", _nrt=False, no_cfunc_wrapper=True, **options)(function)
    while jit.STAND_FOR:
        _let_kernels_call(*jit.STAND_FOR.pop())


def _let_kernels_call(called: Callable[..., Any], function: Callable[..., Any]) -> None:
    allocates = not {"arange", "empty", "full", "zeros"}.isdisjoint(function.__code__.co_names)
    options: Any = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": allocates}  # see `jit.subroutine`
    overload(called, jit_options=options, strict=False)(lambda *_: function)


def signature(function: Callable[..., Any]) -> Any:
    hints = get_type_hints(function, include_extras=True)
    returned = _numba_type(hints.pop("return"))
    return returned(*map(_numba_type, hints.values()))


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is Annotated:
        _, dtype, axes = get_args(hint)
        return types.Array(numba.from_dtype(np.dtype(dtype)), axes, "C")
    if get_origin(hint) is tuple:
        return types.BaseTuple.from_types([_numba_type(part) for part in get_args(hint)])
    if hasattr(hint, "_fields"):
        parts = get_type_hints(hint, include_extras=True).values()
        return types.BaseTuple.from_types([_numba_type(part) for part in parts], hint)
    if hint not in _SCALARS:
        raise TypeError(f"A kernel cannot take {hint}. Give an array's type its axes, as in Floats2.")
    return _SCALARS[hint]


class _Cache:
    """In place of numba's own, which watches only a kernel's own file and stops at a damaged one."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.function, self.cache_path = function, cache_folder()

    def load_overload(self, _: Any, context: Any) -> Any:
        context.refresh()
        with contextlib.suppress(OSError):
            if self.cache_path and _is_whole(data := self._file(context.codegen()).read_bytes()):
                return CompileResult._rebuild(context, *pickle.loads(data[4:]))
        for listener in jit.LISTENERS[-1:]:
            listener(jit.build().reason, self.cache_path is not None)
        return None

    def save_overload(self, _: Any, compiled: Any) -> None:
        if self.cache_path:
            data, file = serialize.dumps(compiled._reduce()), self._file(compiled.codegen)
            draft = file.with_suffix(f".{os.getpid()}")
            with contextlib.suppress(OSError):
                draft.write_bytes(_checksum(data) + data)
                draft.replace(file)

    def _file(self, codegen: Any) -> Path:
        versions = numba.__version__, np.__version__, sys.version, _CONFIG.BOUNDSCHECK, codegen.magic_tuple()
        sources = [_source(module) for module in sorted({registers.__name__, *_needed_by(self.function.__module__)})]
        key = hashlib.sha256(repr((versions, sources)).encode()).hexdigest()[:20]
        return Path(str(self.cache_path), f"{jit.symbol(self.function)}-{key}.kernel")


@functools.cache
def cache_folder() -> Path | None:
    """The first that can be written: the one that NUMBA_CACHE_DIR names, the package's, or the user's."""
    home = os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or os.path.expanduser("~/.cache")
    named = [Path(_CONFIG.CACHE_DIR)] if _CONFIG.CACHE_DIR else []
    for folder in (*named, jit.FOLDER / "__pycache__", Path(home, "femcore")):
        with contextlib.suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            return folder
    return None


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(4)


def _is_whole(data: bytes) -> bool:
    return len(data) > 4 and data[:4] == _checksum(data[4:])


@functools.cache
def _source(module: str) -> bytes:
    return Path(str(sys.modules[module].__file__)).read_bytes()


@functools.cache
def _needed_by(module: str) -> frozenset[str]:
    """The module, and all of the kernels' modules that it imports, directly or through others."""
    found = {module}
    for node in ast.parse(_source(module)).body:
        if isinstance(node, ast.ImportFrom) and str(node.module).startswith("femcore.kernels"):
            for name in (str(node.module), *(f"{node.module}.{alias.name}" for alias in node.names)):
                found |= _needed_by(name) if name in sys.modules else set()
    return frozenset(found)
