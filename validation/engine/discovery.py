"""Finds checks, in the suite or in a user's file, and selects among them."""

import difflib
import importlib
import pkgutil
import runpy
import sys
import traceback
from collections.abc import Iterable, Mapping, Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from femcore.errors import FemcoreError
from validation.engine.check import Check


class InputError(FemcoreError):
    """Bad input to a command. The message names the place, the cause and the cure."""


@dataclass(frozen=True)
class Entry:
    """A check and its origin: a module's name, or the path of a user's file."""

    check: Check
    origin: str | Path
    subject_title: str = ""

    @property
    def own(self) -> bool:
        return isinstance(self.origin, Path)

    @property
    def subject(self) -> str:
        return self.origin.stem if isinstance(self.origin, Path) else self.origin.rpartition(".")[2]


def suite(package: str = "validation.checks") -> list[Entry]:
    """The checks of every public module in the package and its subjects' folders, by the modules' own names."""
    found = pkgutil.walk_packages(importlib.import_module(package).__path__, f"{package}.")
    names = sorted(module.name.rpartition(".")[::-2] for module in found if not module.ispkg)
    return gather(f"{folder}.{name}" for name, folder in names if name[0] != "_" and folder != f"{package}.twins")


def gather(origins: Iterable[str | Path]) -> list[Entry]:
    """The checks of these modules and files. No id may occur twice."""
    entries: dict[str, Entry] = {}
    for origin in origins:
        namespace = _namespace(origin)
        checks = namespace.get("CHECKS")
        if not (isinstance(checks, list | tuple) and checks and all(isinstance(check, Check) for check in checks)):
            raise InputError(f"{origin}: no list of checks found. End the file with CHECKS = [Check(...), ...].")
        title = (namespace.get("__doc__") or "").strip().partition("\n")[0].rstrip(".")
        for check in checks:
            if other := entries.get(check.id):
                raise InputError(f"{origin}: the id '{check.id}' is already used in {other.origin}. Rename one.")
            entries[check.id] = Entry(check, origin, title)
    return list(entries.values())


def select(entries: Sequence[Entry], patterns: Sequence[str]) -> list[Entry]:
    """Those whose id starts with one of the patterns or matches it as a glob; all, if there is no pattern."""
    chosen: set[str] = set()
    for pattern in patterns:
        ids = {e.check.id for e in entries if e.check.id.startswith(pattern) or fnmatchcase(e.check.id, pattern)}
        if not ids:
            raise _unknown(pattern, entries)
        chosen |= ids
    return [entry for entry in entries if not patterns or entry.check.id in chosen]


def family(entries: Sequence[Entry], id: str) -> list[Entry]:
    """The check of this id, and those named `id/...`."""
    found = [entry for entry in entries if id in (entry.check.id, entry.check.id.partition("/")[0])]
    if not found:
        raise _unknown(id, entries)
    return sorted(found, key=lambda entry: entry.check.id != id)


def explain(error: BaseException, origin: str | Path) -> str:
    """An exception in one line, with the line of a user's file that it came through."""
    places = list(getattr(error, "__notes__", ()))
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(origin)]
    if lines:
        places.append(f"line {lines[-1]}")
    return f"{type(error).__name__}: {error}" + (f" ({'; '.join(places)})" if places else "")


def _unknown(pattern: str, entries: Sequence[Entry]) -> InputError:
    nearest = difflib.get_close_matches(pattern, [entry.check.id for entry in entries], n=1)
    cure = f"Did you mean '{nearest[0]}'?" if nearest else "`crosscheck list WORDS` finds ids."
    return InputError(f"no check matches '{pattern}'. {cure}")


def _namespace(origin: str | Path) -> Mapping[str, Any]:
    if isinstance(origin, Path) and not origin.is_file():
        raise InputError(f"{origin}: there is no such file.")
    try:
        if isinstance(origin, str):
            return vars(importlib.import_module(origin))
        # As for a script, the file may import its neighbours.
        if (folder := str(origin.resolve().parent)) not in sys.path:
            sys.path.append(folder)
        with redirect_stdout(sys.stderr):
            return runpy.run_path(str(origin))
    except (Exception, SystemExit) as error:
        raise InputError(f"{origin}: {explain(error, origin)}") from error
