"""Finds checks as a person looks for them: by words, or by the name of a function."""

import inspect
import re
from collections.abc import Callable, Sequence
from typing import Any

from validation.engine.discovery import Entry, InputError

_SYNONYMS = {
    "simply": "simple",
    "clamped": "fixed",
    "encastre": "fixed",
    "udl": "uniform",
    "pitched": "gable",
    "concentrated": "point",
    "gantry": "crane",
    "multibay": "bay",
}
_FILLERS = {"a", "an", "the", "of", "on", "in", "with", "under", "for", "and", "s", "formula", "supported"}


def by_words(entries: Sequence[Entry], text: str) -> list[Entry]:
    """Those that mention every word. A word in the id or title counts for more than one in a formula's text."""
    wanted = _stems(text)
    scores = {entry.check.id: _score(entry, wanted) for entry in entries}
    return sorted((entry for entry in entries if scores[entry.check.id]), key=lambda entry: -scores[entry.check.id])


def by_function(entries: Sequence[Entry], name: str) -> tuple[list[Entry], Callable[..., Any] | None]:
    """The function of this name, with or without its module, and the checks that test it."""
    functions = dict.fromkeys(f for entry in entries for f in entry.check.functions if is_called(f, name))
    if len(functions) > 1:
        names = ", ".join(f"{function.__module__}.{function.__name__}" for function in functions)
        raise InputError(f"several functions are called '{name}'. Give one of {names}.")
    function = next(iter(functions), None)
    return [entry for entry in entries if function in entry.check.functions], function


def is_called(function: Callable[..., Any], name: str) -> bool:
    return f".{function.__module__}.{function.__qualname__}".endswith(f".{name}")


def _score(entry: Entry, wanted: set[str]) -> int:
    check = entry.check
    names = " ".join(f"{function.__module__} {function.__name__}" for function in check.functions)
    prose = " ".join(inspect.getdoc(function) or "" for function in check.functions)
    places = {3: f"{check.id} {check.title}", 2: f"{names} {check.source} {entry.subject_title}", 1: prose}
    stems = {weight: _stems(text) for weight, text in places.items()}
    hits = [
        max((weight for weight, found in stems.items() if any(stem.startswith(word) for stem in found)), default=0)
        for word in wanted
    ]
    return sum(hits) if all(hits) else 0


def _stems(text: str) -> set[str]:
    words = (_SYNONYMS.get(word, word) for word in re.findall(r"[^\W_]+", text.casefold()) if word not in _FILLERS)
    return {re.sub(r"(?<=\w{3})(sses|ss|s|ing)$", "", word) for word in words}
