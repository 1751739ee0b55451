"""The compiled forms of `octets` and of `factor.tile`, written out for LLVM."""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, overload, register_model, type_callable

from femcore.kernels import octets
from femcore.kernels.factor.tile import COLUMNS, ROWS, multiply_tile

_OCTET = ir.VectorType(ir.DoubleType(), octets.WIDTH)
_LANES = 4


class _OctetType(types.Type):
    pass


_octet = _OctetType("octet")
register_model(_OctetType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _OCTET))


def _spread(builder: Any, number: Any, vector: Any) -> Any:
    first = builder.insert_element(vector(None), number, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), vector.count)(None))


def _define(operation: Any, instruction: str) -> None:
    def emit(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        both = (value if value.type == _OCTET else _spread(builder, value, _OCTET) for value in arguments)
        return getattr(builder, instruction)(*both, flags=["contract"])

    pairs = (_octet, _octet), (_octet, types.float64), (types.float64, _octet)
    type_callable(operation)(lambda _: lambda left, right: _octet if (left, right) in pairs else None)
    for pair in pairs:
        lower_builtin(operation, *pair)(emit)


for _operation, _instruction in ((operator.add, "fadd"), (operator.sub, "fsub"), (operator.mul, "fmul")):
    _define(_operation, _instruction)

type_callable(octets.load)(lambda _: lambda values: _octet if values.layout == "C" else None)
type_callable(octets.store)(lambda _: lambda values, octet: types.none if values.layout == "C" else None)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.bitcast(array.data, _OCTET.as_pointer())


@lower_builtin(octets.load, types.Array)
def _load(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.load(_address(context, builder, signature, arguments), align=8)


@lower_builtin(octets.store, types.Array, _octet)
def _store(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    builder.store(arguments[1], _address(context, builder, signature, arguments), align=8)
    return context.get_dummy_value()


@overload(multiply_tile, inline="always")
def _compiled(left, right, stride, depth, out):  # type: ignore[no-untyped-def]
    return lambda left, right, stride, depth, out: _in_registers(left, right, stride, depth, out)


@intrinsic
def _in_registers(_: Any, left: Any, right: Any, stride: Any, depth: Any, out: Any) -> Any:
    return types.void(left, right, types.intp, types.intp, out), _emit


def _emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
    left, right, out = (context.make_array(signature.args[n])(context, builder, arguments[n]).data for n in (0, 1, 4))
    stride, depth = arguments[2:4]
    vector, whole = ir.VectorType(ir.DoubleType(), _LANES), depth.type
    parts = range(0, COLUMNS, _LANES)

    def vector_at(data: Any, index: int) -> Any:
        return builder.bitcast(builder.gep(data, [whole(index)]), vector.as_pointer())

    sums = {(i, j): cgutils.alloca_once_value(builder, vector(None)) for i in range(ROWS) for j in parts}
    with cgutils.for_range(builder, depth) as loop:
        factors = builder.gep(left, [builder.mul(loop.index, whole(ROWS))])
        row = builder.gep(right, [builder.mul(loop.index, stride)])
        for (i, j), total in sums.items():
            spread = _spread(builder, builder.load(builder.gep(factors, [whole(i)])), vector)
            product = builder.fmul(spread, builder.load(vector_at(row, j), align=8), flags=["contract"])
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
    for (i, j), total in sums.items():
        builder.store(builder.load(total), vector_at(out, i * COLUMNS + j), align=8)
