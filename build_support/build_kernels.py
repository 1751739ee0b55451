"""Compiles all kernels into one extension module: python build_support/build_kernels.py FOLDER

It uses numba.pycc and reaches into it, which is why pyproject.toml pins the numba that builds. The module needs no
numba when it runs.
"""

import importlib
import json
import os
import pkgutil
import sys
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent))

from femcore.kernels import jit  # noqa: E402

# AVX2 and FMA double the speed of large models and batches. Nothing else beyond the first x86-64 processors is used
# that these do not imply, so asking for the two is a whole test of another processor.
_VECTOR_FEATURES = ["AVX2", "FMA3"]
_VECTOR_TARGET = "x86-64-v3", "-bmi,-bmi2,-f16c,-lzcnt,-movbe"


def build(folder: Path) -> None:
    features = _VECTOR_FEATURES if all(map(jit.processor_features().get, _VECTOR_FEATURES)) else []
    processor, switches = _VECTOR_TARGET if features else ("generic", "")
    for key in [key for key in os.environ if key.startswith("NUMBA_")]:
        del os.environ[key]
    os.environ.update(NUMBA_CPU_NAME=processor, NUMBA_CPU_FEATURES=switches, NUMBA_DISABLE_INTEL_SVML="1")
    from numba.pycc import CC, platform

    from femcore.kernels.compiling import register_subroutines, signature

    if not platform.external_compiler_works():
        sys.exit("no C and C++ compiler was found")
    _adapt_pycc(switches)
    for module in pkgutil.walk_packages([str(jit.FOLDER)], "femcore.kernels."):
        if not module.name.endswith("._built"):
            importlib.import_module(module.name)
    register_subroutines()
    extension = CC("_built")
    extension.output_dir, extension.target_cpu = str(folder), processor
    extension._mixin_sources = [*CC._mixin_sources, str(HERE / "arrays.c")]
    extension._extra_cflags = {"posix": ["-g0"]}
    for function in jit.KERNELS:
        extension.export(jit.symbol(function), signature(function))(function)
    extension.compile()
    (folder / jit.BUILD_RECORD).write_text(json.dumps({"fingerprint": jit.fingerprint(), "features": features}))


def _adapt_pycc(switches: str) -> None:
    """Make its exports behave as the kernels do when they are compiled at run time."""
    from numba import types
    from numba.core import boxing, codegen, compiler, pythonapi  # noqa: F401  (boxing registers what is replaced)
    from numba.pycc import compiler as pycc

    def flags() -> Any:
        made = compiler.Flags()
        made.release_gil, made.error_model, made.no_cfunc_wrapper = True, "numpy", True
        return made

    pycc.Flags = flags
    pythonapi._unboxers.functions[types.Array] = _take_array
    codegen.AOTCPUCodegen._customize_tm_features = lambda _: switches


def _take_array(kind: Any, given: Any, call: Any) -> Any:
    from llvmlite import ir
    from numba.core import cgutils, pythonapi
    from numba.np.numpy_support import as_dtype

    builder, dtype, whole = call.builder, as_dtype(kind.dtype), ir.IntType(32)
    array = call.context.make_array(kind)(call.context, builder)
    arguments = [given, builder.bitcast(array._getpointer(), cgutils.voidptr_t)]
    arguments += map(whole, (kind.ndim, ord(dtype.kind), dtype.itemsize))
    declared = ir.FunctionType(whole, [argument.type for argument in arguments])
    failed = builder.call(cgutils.get_or_insert_function(builder.module, declared, "femcore_take_array"), arguments)
    return pythonapi.NativeValue(array._getvalue(), is_error=cgutils.is_not_null(builder, failed))


if __name__ == "__main__":
    build(Path(sys.argv[1]))
