"""The quick reader: clean data, converted by msgspec alone."""

from typing import Any

import msgspec
import numpy as np

# Kept as they are, and so refused: `to_builtins` would turn them into text.
_NOT_TEXT = (bytes, bytearray, memoryview)
_encode = msgspec.msgpack.encode


def convert_clean(value: Any, kind: Any, unproved: Any = None) -> Any:
    """`value` as the schema's type `kind`, or None if it needs the patient reader.

    A caller who knows most of `value` to be plain data gives the rest as `unproved`.
    """
    try:
        try:
            # Encoding is the quickest proof that all is plain data. `convert` would take anything with square
            # brackets for a table, and miss its misspelt keys.
            _encode(unproved or value)
        except TypeError:
            value = msgspec.to_builtins(value, builtin_types=_NOT_TEXT, enc_hook=_from_numpy)
        return msgspec.convert(value, kind)
    except (TypeError, ValueError, OverflowError, RecursionError, msgspec.MsgspecError):
        return None


def _from_numpy(value: Any) -> Any:
    if type(value) is np.float64:
        return float(value)
    if isinstance(value, np.ndarray | np.generic) and value.dtype != np.longdouble:
        return value.tolist()
    raise TypeError
