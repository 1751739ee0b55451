"""How far a long piece of work has come. A command shows it; in a program it costs next to nothing."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

_Item = TypeVar("_Item")

UNDER_WAY: dict[object, str] = {}  # of each running loop, the outermost first


def counted_off(items: Iterable[_Item], what: str, total: int, each: int = 1) -> Iterator[_Item]:
    """The items, of which `each` counts as so many of the total."""
    loop = object()
    try:
        for number, item in enumerate(items):
            UNDER_WAY[loop] = f"{number * each:,} of {total:,} {what}"
            yield item
    finally:
        UNDER_WAY.pop(loop, None)
