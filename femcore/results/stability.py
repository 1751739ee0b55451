"""How far a structure is from buckling in its plane."""

from dataclasses import asdict, dataclass
from typing import Any

__all__ = ["Stability"]


@dataclass(frozen=True)
class Stability:
    """The least critical `factor` of so many `combinations`, and the one that gives it, `by`.

    Where a pin-ended `bar` buckles by itself, it is named, and `frame_factor` and `frame_by` are those of the frame
    with all such bars kept straight; otherwise they repeat `factor` and `by`. Without a factor, `reason` says why.
    `notes` say how far the factor reaches, and `warnings` what to do about it.
    """

    factor: float | None = None
    by: str | None = None
    bar: str | None = None
    frame_factor: float | None = None
    frame_by: str | None = None
    reason: str | None = None
    combinations: int = 0
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def buckles(self) -> bool:
        """Whether it does so before it carries the load."""
        return self.factor is not None and self.factor <= 1

    @property
    def summary(self) -> str:
        if self.factor is None:
            return f"There is no critical factor. {self.reason}"
        text = f"The least critical factor in the plane is {self.factor:.3g}, under '{self.by}'"
        if self.bar is None:
            return f"{text}."
        text += f", where bar '{self.bar}' buckles by itself."
        if self.frame_factor is None:
            return text
        return f"{text} That of the frame is {self.frame_factor:.3g}, under '{self.frame_by}'."

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"notes": list(self.notes), "warnings": list(self.warnings)}
