"""Linear buckling: the factors on a load at which its first-order axial forces make the structure unstable."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from femcore.analysis import warnings
from femcore.analysis.modal.least_factor import about_shortlist, about_snapping, least_factor, standing_candidates
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import ModelError
from femcore.results.fields import check_listing
from femcore.results.mode_shape import ModeShape
from femcore.results.results import heading
from femcore.structure.structure import Frame, Structure
from femcore.system.mechanism import require_sound

__all__ = ["Buckling", "buckle"]

MOST_MODES = 1000


@dataclass(frozen=True)
class Buckling(Displayed):
    """`buckling_lengths` are π √(EI / |N|) at the first factor, with each compressed member's largest compression
    and its smallest EI. Of an `envelope`, `name` is the combination that governs.
    `notes` say if not all were tried."""

    name: str
    factors: list[float]
    shapes: list[ModeShape] = field(repr=False)
    buckling_lengths: dict[str, float] = field(repr=False)
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)
    envelope: str | None = None
    constant: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._structure.frame, len(self.shapes))
        return {
            **heading(self._structure),
            "case": self.name,
            **({"envelope": self.envelope} if self.envelope else {}),
            **({"constant": list(self.constant)} if self.constant else {}),
            "factors": list(self.factors),
            "buckling_lengths": dict(self.buckling_lengths),
            "shapes": [shape.to_dict(stations) for shape in self.shapes],
            **({"notes": list(self.notes)} if self.notes else {}),
            "warnings": list(self.warnings),
        }


def buckle(model: Model, name: str, count: int = 3, *, constant: str | Sequence[str] = ()) -> Buckling:
    """The lowest positive factors on a case or combination, with one-way parts as that load leaves them.

    Of an envelope, the combination with the least factor is taken. The cases or combinations named as `constant`
    are held while the rest is raised; where a combination has such a case, it is held at the factor it has there.
    """
    structure = structure_of(model)
    check_request(structure, count, "buckle")
    held = (constant,) if isinstance(constant, str) else tuple(constant or ())
    names = standing_candidates(structure, name, "buckle")
    least = least_factor(structure, names, held)
    spectrum = least.stressed.modes(count)
    modes = spectrum.modes if spectrum else []
    notes = warnings.about_model(structure) + warnings.about_sliding_joints(structure.frame)
    if spectrum is None:
        notes.append(f"Under '{name}' no member is in compression, so there is no buckling factor.")
    elif len(modes) < count:
        found = f"only {len(modes)}" if modes else "no"
        notes.append(f"'{name}' has {found} buckling factor(s) below {spectrum.searched_to:.3g}.")
    notes += warnings.about_bars_in_compression(structure.frame, least.compressed) + about_snapping(structure, least)
    warnings.announce(notes)
    return Buckling(
        least.name,
        [mode.value for mode in modes],
        [ModeShape(f"mode {number}", structure, mode.solution) for number, mode in enumerate(modes, 1)],
        _buckling_lengths(structure.frame, least.stressed.forces_at(least.factor).compression) if modes else {},
        tuple(notes),
        structure,
        None if names == (name,) else name,
        held,
        about_shortlist(structure, name, names, "that compress the members most"),
    )


def check_request(structure: Structure, count: int, analysis: str) -> None:
    """What buckling and vibration both ask of a structure."""
    if not isinstance(count, Integral) or not 1 <= count <= MOST_MODES:
        raise ModelError(f"count: give a whole number from 1 to {MOST_MODES}, not {count!r}.")
    require_sound(structure)


def _buckling_lengths(frame: Frame, compression: Floats) -> dict[str, float]:
    return {
        name: math.pi / math.sqrt(compression[member] * frame.properties["bending"][member])
        for name, member in frame.members.items()
        if compression[member] and not frame.properties["rigid_bending"][member]
    }
