"""The small records in which results are handed out."""

from dataclasses import dataclass
from typing import Any, NamedTuple

RESULT_FORMAT = 1
FORCES = ("N", "V", "M")


class Displacement(NamedTuple):
    """`rz` is None where nothing holds the node's rotation."""

    ux: float
    uy: float
    rz: float | None


class Force(NamedTuple):
    fx: float
    fy: float
    mz: float


@dataclass(frozen=True)
class Peak:
    """An extreme value.

    `x` is its position on a member, and `forces` are the section forces there, or the node's whole reaction or
    displacement. In an envelope, `by` names what governs; `position` is where a wheel train then stands.
    """

    value: float
    x: float | None = None
    forces: dict[str, float] | None = None
    by: str | None = None
    position: dict[str, Any] | None = None

    def to_dict(self) -> dict[str, Any]:
        return {key: value for key, value in vars(self).items() if value is not None}


class Extremes(NamedTuple):
    min: Peak
    max: Peak

    @property
    def largest(self) -> Peak:
        """The one of greater magnitude."""
        return self.max if abs(self.max.value) >= abs(self.min.value) else self.min

    def to_dict(self) -> dict[str, Any]:
        return {"min": self.min.to_dict(), "max": self.max.to_dict()}
