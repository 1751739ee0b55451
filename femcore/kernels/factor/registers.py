"""`multiply_tile`, written out for LLVM: numba does not keep sums in vector registers by itself."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, overload

from femcore.kernels.factor.tile import COLUMNS, ROWS, multiply_tile

_LANES = 4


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
    first_lane, parts = ir.VectorType(ir.IntType(32), _LANES)(None), range(0, COLUMNS, _LANES)

    def vector_at(data: Any, index: int) -> Any:
        return builder.bitcast(builder.gep(data, [whole(index)]), vector.as_pointer())

    sums = {(i, j): cgutils.alloca_once_value(builder, vector(None)) for i in range(ROWS) for j in parts}
    with cgutils.for_range(builder, depth) as loop:
        factors = builder.gep(left, [builder.mul(loop.index, whole(ROWS))])
        row = builder.gep(right, [builder.mul(loop.index, stride)])
        for (i, j), total in sums.items():
            factor = builder.insert_element(vector(None), builder.load(builder.gep(factors, [whole(i)])), whole(0))
            spread = builder.shuffle_vector(factor, factor, first_lane)
            product = builder.fmul(spread, builder.load(vector_at(row, j), align=8), flags=["contract"])
            builder.store(builder.fadd(builder.load(total), product, flags=["contract"]), total)
    for (i, j), total in sums.items():
        builder.store(builder.load(total), vector_at(out, i * COLUMNS + j), align=8)
