"""`crosscheck list`: the checks, without running them."""

import argparse
import re
from collections.abc import Sequence

from validation.cli import _shared
from validation.engine.discovery import Entry, InputError, select
from validation.engine.lookup import by_words
from validation.report.records import to_json
from validation.report.terminal import console, table
from validation.report.wording import function_name, twin_sort


def add_arguments(parser: argparse.ArgumentParser) -> None:
    _shared.add_selection(parser, also=", or words such as: simple beam deflection")
    _shared.add_format(parser)


def run(arguments: argparse.Namespace) -> int:
    checks = [entry.check for entry in _found(*_shared.entries_and_patterns(arguments.selection))]
    headings = ("id", "kind", "twin", "title")
    rows = [(check.id, check.kind, twin_sort(check), check.title) for check in checks]
    if arguments.format == "json":
        records = [
            dict(zip(headings, row, strict=True), functions=list(map(function_name, check.functions)))
            for row, check in zip(rows, checks, strict=True)
        ]
        print(to_json({"checks": records}))
    else:
        console().print(table(headings, rows))
    return 0


def _found(entries: Sequence[Entry], patterns: Sequence[str]) -> list[Entry]:
    """Words find the best matches first. Where they also begin ids, those checks follow."""
    if not patterns or any(re.search(r"[.*?\[]", pattern) for pattern in patterns):
        try:
            return select(entries, patterns)
        except InputError:
            if found := by_words(entries, " ".join(patterns)):  # such as the name of a function
                return found
            raise
    found = by_words(entries, " ".join(patterns))
    if all(any(entry.check.id.startswith(pattern) for entry in entries) for pattern in patterns):
        found += [entry for entry in select(entries, patterns) if entry not in found]
    if not found:
        raise InputError(f"no check matches '{' '.join(patterns)}'. Try fewer or other words.")
    return found
