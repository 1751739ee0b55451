"""The errors and the warning that femcore raises."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from itertools import islice
from typing import Any, TypeAlias

Path: TypeAlias = tuple[str | int, ...]

_STEP = re.compile(r"\[(\d+)\]|\.([^.\[:]+)")

_MOST_KNOWN = 5000  # generated combinations may be millions


class FemcoreError(Exception):
    """Base of every error that femcore raises.

    `path` leads to the entry of the model that is at fault, as ("cases", "snow", "loads", 0, "qy"); it may be empty.
    """

    @cached_property
    def path(self) -> Path:
        return find_path(self, {})


class ModelError(FemcoreError):
    """Bad input. The message names the place, the cause and the cure."""


class MechanismError(FemcoreError):
    """The structure can move freely, or a load lies past buckling.

    `motion` holds one free motion as an array (nodes, 3), where one is known.
    """

    def __init__(self, message: str, motion: Any = None) -> None:
        super().__init__(message)
        self.motion = motion


class ConvergenceError(FemcoreError):
    """An iteration did not settle, so there is no result."""


class UnknownNameError(ModelError, KeyError):
    """A look-up by a name that the model does not have."""

    __str__ = ModelError.__str__


class FemcoreWarning(UserWarning):
    """The result stands, but something about it deserves a look."""


def listing(names: Iterable[str], most: int = 8) -> str:
    """Names for a message: quoted, and cut short if there are many."""
    quoted = [f"'{name}'" for name in names]
    return ", ".join(quoted[:most]) + (f" and {len(quoted) - most} more" if len(quoted) > most else "")


def suggestion(name: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else the known ones."""
    import difflib

    names = list(islice(known, _MOST_KNOWN))
    folded = {candidate.casefold(): candidate for candidate in names}
    if nearest := difflib.get_close_matches(str(name)[:200].casefold(), folded, n=1):
        return f"Did you mean '{folded[nearest[0]]}'?"
    if len(names) == _MOST_KNOWN:
        return f"Known: {listing(names[:16], 16)} and many more."
    return f"Known: {listing(names, 16)}." if names else "There are none yet: add one."


def unknown(place: str, what: str, name: str, known: Iterable[str]) -> UnknownNameError:
    return UnknownNameError(f"{place}: there is no {what} '{name}'. {suggestion(name, known)}")


def find_path(error: FemcoreError, model: Any) -> Path:
    """Find the error's `path` with the help of the model as plain data, in which a name may hold a dot or a colon."""
    error.path = _place(str(error), model) or _first_named(str(error))
    return error.path


def _place(message: str, model: Any) -> Path:
    """A message about an entry begins with its place, as in "cases.snow.loads[0].qy: ..."."""
    path: list[str | int] = []
    step: str | int
    rest, entry = f".{message}", model
    while not rest.startswith(": "):
        keys = (
            [key for key in entry if rest.startswith((f".{key}.", f".{key}[", f".{key}: "))]
            if isinstance(entry, Mapping)
            else []
        )
        if keys:
            key = max(keys, key=lambda key: len(str(key)))
            step, rest, entry = str(key), rest[len(str(key)) + 1 :], entry[key]
        elif match := _STEP.match(rest):
            step, rest, entry = match[2] or int(match[1]), rest[match.end() :], None
        else:
            return ()
        path.append(step)
    # A single word may as well be a function's name or an argument's.
    return tuple(path) if str(path[0]).isidentifier() and (len(path) > 1 or entry is not None) else ()


def _first_named(message: str) -> Path:
    match = re.search(r"\b(?<!no )(node|member|link)s?(?: can [a-z ]+:)? '([^']*)'", message, re.IGNORECASE)
    return (f"{match[1].lower()}s", match[2]) if match else ()
