"""Eight numbers in vector registers, with +, - and * among each other and with plain numbers.

numba keeps sums in vector registers only for the simplest loops. The bodies here run only where it is switched off;
`registers` has the compiled form.
"""

from typing import Any, TypeAlias

from femcore.arrays import Floats

WIDTH = 8
Octet: TypeAlias = Any


def load(values: Floats) -> Octet:
    """The first eight of a contiguous array."""
    return values[:WIDTH].copy()


def store(values: Floats, octet: Octet) -> None:
    values[:WIDTH] = octet
