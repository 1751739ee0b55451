"""Linear buckling: the factors on a load at which its first-order axial forces make the structure unstable."""

import math
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

from femcore.analysis import warnings
from femcore.analysis.non_linear.settling import settle
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.errors import MechanismError, ModelError
from femcore.results.fields import check_listing
from femcore.results.mode_shape import ModeShape
from femcore.results.results import heading
from femcore.structure.structure import Frame, Structure
from femcore.system.axial_forces import axial_forces
from femcore.system.critical import critical_modes
from femcore.system.mechanism import require_stable
from femcore.system.solution import Solution

__all__ = ["Buckling", "buckle"]

MOST_MODES = 1000


@dataclass(frozen=True)
class Buckling:
    """`buckling_lengths` are π √(EI / |N|) at the first factor, with each compressed member's largest compression
    and its smallest EI."""

    name: str
    factors: list[float]
    shapes: list[ModeShape] = field(repr=False)
    buckling_lengths: dict[str, float] = field(repr=False)
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)

    def _repr_html_(self) -> str:
        from femcore.present.notebook import buckling_html

        return buckling_html(self)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._structure.frame, len(self.shapes))
        return {
            **heading(self._structure),
            "case": self.name,
            "factors": list(self.factors),
            "buckling_lengths": dict(self.buckling_lengths),
            "shapes": [shape.to_dict(stations) for shape in self.shapes],
            "warnings": list(self.warnings),
        }


def buckle(model: Model, name: str, count: int = 3) -> Buckling:
    """The lowest positive factors on a case or combination, with one-way parts as that load leaves them."""
    structure = structure_of(model)
    check_request(structure, count, "buckle")
    solution = braced_state(structure, name, "buckle", order=1)
    spectrum = critical_modes(solution, count)
    modes = spectrum.modes if spectrum else []
    notes = warnings.about_model(structure) + warnings.about_sliding_joints(structure.frame)
    if spectrum is None:
        notes.append(f"Under '{name}' no member is in compression, so there is no buckling factor.")
    elif len(modes) < count:
        found = f"only {len(modes)}" if modes else "no"
        notes.append(f"'{name}' has {found} buckling factor(s) below {spectrum.searched_to:.3g}.")
    compression = axial_forces(solution).compression
    notes += warnings.about_bars_in_compression(structure.frame, compression)
    warnings.announce(notes)
    return Buckling(
        name,
        [mode.value for mode in modes],
        [ModeShape(f"mode {number}", structure, mode.solution) for number, mode in enumerate(modes, 1)],
        _buckling_lengths(structure.frame, modes[0].value * compression) if modes else {},
        tuple(notes),
        structure,
    )


def check_request(structure: Structure, count: int, analysis: str) -> None:
    """What buckling and vibration both ask of a structure."""
    frame = structure.frame
    if not isinstance(count, Integral) or not 1 <= count <= MOST_MODES:
        raise ModelError(f"count: give a whole number from 1 to {MOST_MODES}, not {count!r}.")
    for cable in frame.cables:
        raise ModelError(
            f"members.{frame.element_names[cable]}: {analysis} does not support a cable. "
            "Replace it by a truss bar or a spring of its tangent stiffness."
        )
    require_stable(frame, structure.supports)


def braced_state(structure: Structure, name: str, analysis: str, order: int) -> Solution:
    """The solution about which the structure buckles or vibrates."""
    solution = settle(structure, name, structure.loads_of(name, analysis), order, {}).solution
    if solution.problem.loose:
        raise MechanismError(
            f"Under '{name}' so many one-way parts are off that the structure has free play, and so no stiffness. "
            "Add a side load, or pretension the bracing."
        )
    return solution


def _buckling_lengths(frame: Frame, compression: Floats) -> dict[str, float]:
    return {
        name: math.pi / math.sqrt(compression[member] * frame.properties["bending"][member])
        for name, member in frame.members.items()
        if compression[member] and not frame.properties["rigid_bending"][member]
    }
