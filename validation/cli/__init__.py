"""The `crosscheck` command."""

from collections.abc import Sequence

from femcore.cli.program import Program

__all__ = ["main"]

_COMMANDS = {
    "run": ("run", "hold the hand formulas, or your own, against their twins"),
    "list": ("listing", "list the checks"),
    "show": ("show", "show one check: formula, twin, errors and errata"),
    "eval": ("calculate", "calculate with a check's formulas"),
    "model": ("model", "check a model of your own by classical means"),
    "derive": ("derive", "derive the closed formula for a result of a parametric model"),
    "formula": ("formula", "judge a formula from a handbook against a parametric model"),
    "docs": ("docs", "write the formula reference and the errata as Markdown"),
}
_STATUSES = "Exit status: 0 done, 1 a check disagreed, 2 bad input, 3 a mechanism, instability or no convergence."


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    return Program("crosscheck", "Hand formulas against the femcore solver.", _STATUSES, __name__, _COMMANDS).main(argv)
