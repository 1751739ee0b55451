"""Printed numbers that share one allowance for the author's rounding."""

from collections.abc import Mapping

from validation import Printed

# The reason for a small allowance in the last printed place, where no rounding can be shown to cause it.
UNTRACED = "the last figure differs, and the text shows too little working to say why"


def rounded(
    within: float, reason: str, numbers: Mapping[str, str] | None = None, /, **named: str
) -> dict[str, str | Printed]:
    """The numbers come as a mapping, by keyword, or both."""
    return {name: Printed(text, within, reason) for name, text in {**(numbers or {}), **named}.items()}
