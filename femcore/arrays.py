"""The types of arrays. Those that end in a number say how many axes they have, as a kernel's arguments must."""

import math
import struct
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Points: TypeAlias = NDArray[np.complex128]  # x + iy
Records: TypeAlias = NDArray[Any]  # of a dtype in `kernels.records`
Record: TypeAlias = Any  # one of them
Vector: TypeAlias = tuple[float, float, float]

Floats1: TypeAlias = Annotated[Floats, np.float64, 1]
Floats2: TypeAlias = Annotated[Floats, np.float64, 2]
Floats3: TypeAlias = Annotated[Floats, np.float64, 3]
Floats4: TypeAlias = Annotated[Floats, np.float64, 4]
Floats5: TypeAlias = Annotated[Floats, np.float64, 5]
Ints1: TypeAlias = Annotated[Ints, np.int64, 1]
Ints2: TypeAlias = Annotated[Ints, np.int64, 2]
Ints3: TypeAlias = Annotated[Ints, np.int64, 3]

_array = np.ndarray

# glibc hands large freed blocks back to the system, and a solve then pays for fresh pages: a third of its time at a
# thousand unknowns. Once it has freed one block of this size, it keeps up to twice as much for reuse.
np.empty(30 << 20, np.uint8)


@lru_cache(maxsize=64)
def _packing(kind: str, count: int) -> tuple[Callable[..., bytes], np.dtype[Any]]:
    return struct.Struct(f"{count}{kind}").pack, np.dtype(np.float64 if kind == "d" else np.int64)


def packed(values: Sequence[Any], kind: str, shape: tuple[int, ...]) -> NDArray[Any]:
    """A flat list of floats ("d") or whole numbers ("q") as an array, in half the time that numpy takes."""
    pack, dtype = _packing(kind, len(values))
    return _array(shape, dtype, bytearray(pack(*values)))


def blank(dtype: np.dtype[Any], rows: int, sets: int | None = None) -> Records:
    """A table of zeros, or so many `sets` of it. `np.zeros` and `np.empty` first go through the record's fields."""
    if sets is None:
        return _array(rows, dtype, bytearray(rows * dtype.itemsize))
    return _array((sets, rows), dtype, bytearray(sets * rows * dtype.itemsize))


def numbers(records: Records) -> Floats:
    """A view of records that hold only floats, with their fields along a new last axis."""
    return records[..., None].view(np.float64)


def superpose(factors: Floats, values: Records) -> Records:
    """The sum over the first axis of numbers or records, for one row of factors or for several."""
    flat = values.reshape(len(values), math.prod(values.shape[1:]))
    total = factors @ flat if values.dtype.names is None else (factors @ flat.view(np.float64)).view(values.dtype)
    return total.reshape(*factors.shape[:-1], *values.shape[1:])


def as_points(pairs: Any) -> Any:
    """x and y along the last axis, as complex numbers."""
    return pairs[..., 0] + 1j * pairs[..., 1]
