"""Tells the user why a run takes long, where the kernels were not built at installation."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["announce_compiling"]


@contextmanager
def announce_compiling(program: str = "femcore") -> Iterator[None]:
    """Say once, on standard error, if a kernel is compiled within the block. Loading one from disk is silent."""
    from femcore.kernels.jit import LISTENERS

    said = False

    def announce(reason: str, kept: bool) -> None:
        nonlocal said
        outlook = "Each is compiled only once." if kept else "No folder can be written, so every run compiles them."
        if not said:
            print(f"{program}: compiling the kernels that this needs, because {reason}. {outlook}", file=sys.stderr)
            sys.stderr.flush()
        said = True

    LISTENERS.append(announce)
    try:
        yield
    finally:
        LISTENERS.remove(announce)
