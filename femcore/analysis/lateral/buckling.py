"""`buckle_out_of_plane`: the factors on a load at which the frame bends sideways and twists."""

import math
from dataclasses import dataclass, field
from numbers import Integral
from typing import Any

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.lateral.forces import Forces, Sampler, lift_of
from femcore.analysis.lateral.loadings import Loadings, Placement, loadings_of
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.modes import LateralMode
from femcore.analysis.lateral.parts import Part
from femcore.analysis.lateral.system import LateralSystem
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import MechanismError, ModelError, listing
from femcore.model.torsion import ASYMMETRIC, outline_of
from femcore.results.fields import check_listing
from femcore.results.results import heading
from femcore.structure.restraints import place_restraints
from femcore.structure.structure import Structure
from femcore.system.mechanism import require_sound

__all__ = ["OutOfPlaneBuckling", "buckle_out_of_plane"]

ACCURACY = 1e-4
MOST_MODES = 50
_MOST_HALVINGS, _MOST_ELEMENTS = 5, 20_000
_AT_A_TIME = 200  # loadings


@dataclass(frozen=True)
class OutOfPlaneBuckling(Displayed):
    """Of an envelope, `name` is the combination that governs, and `wheels` where its trains stand. `accuracy` is the
    relative change of the factors when the elements were last halved; the error is less."""

    name: str
    factors: list[float]
    accuracy: float
    wheels: dict[str, Placement]
    shapes: list[LateralMode] = field(repr=False)
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._structure.frame, len(self.shapes))
        return {
            **heading(self._structure),
            "case": self.name,
            **({"position": {train: list(at) for train, at in self.wheels.items()}} if self.wheels else {}),
            "factors": list(self.factors),
            "accuracy": self.accuracy,
            "shapes": [shape.to_dict(stations) for shape in self.shapes],
            "warnings": list(self.warnings),
        }


def buckle_out_of_plane(model: Model, name: str, count: int = 3) -> OutOfPlaneBuckling:
    """The lowest positive factors on a case or combination, with its first-order forces.

    Of an envelope or a wheel train, the combination and the position with the least factor are taken.
    """
    structure = structure_of(model)
    if not isinstance(count, Integral) or not 1 <= count <= MOST_MODES:
        raise ModelError(f"count: give a whole number from 1 to {MOST_MODES}, not {count!r}.")
    require_sound(structure)
    loadings, holds = (
        loadings_of(structure, name, "buckle_out_of_plane"),
        place_restraints(structure.data, structure.frame),
    )
    mesh = LateralMesh(structure, holds, structure.loads)
    _require_constants(mesh)
    loading = loadings.take([_weakest(mesh, loadings)])
    sampler = Sampler(structure, loading.loads, loading.factors, loading.names)
    modes: list[tuple[float, LateralMode]] = []
    change = math.inf
    for halvings in range(_MOST_HALVINGS + 1):
        mesh = LateralMesh(structure, holds, loading.loads, halvings)
        forces = sampler.forces(mesh, lift_of(mesh, loading.raised, loading.factors))
        previous, modes = modes, _modes(mesh, forces, count, loading.names[0])
        if halvings:
            changes = [abs(old[0] / new[0] - 1) for old, new in zip(previous, modes, strict=False)]
            change = max(changes, default=0.0) if len(previous) == len(modes) else 1.0
            if change <= ACCURACY or len(mesh.member) > _MOST_ELEMENTS:
                break
    notes = warnings.about_model(structure) + _notes(mesh, forces)
    if len(modes) < count:
        notes.append(f"'{name}' has {f'only {len(modes)}' if modes else 'no'} buckling factor(s) out of the plane.")
    if change > ACCURACY:
        notes.append(f"The factors still changed by {change:.2%} on the finest mesh, and may be a little lower.")
    warnings.announce(notes)
    factors, shapes = [float(factor) for factor, _ in modes], [shape for _, shape in modes]
    return OutOfPlaneBuckling(
        loading.names[0], factors, float(change), loading.wheels[0], shapes, tuple(notes), structure
    )


def _weakest(mesh: LateralMesh, loadings: Loadings) -> int:
    if len(loadings.names) == 1:
        return 0
    system, least, weakest = LateralSystem(mesh), math.inf, 0
    for first in range(0, len(loadings.names), _AT_A_TIME):
        some = loadings.take(range(first, min(first + _AT_A_TIME, len(loadings.names))))
        sampler = Sampler(mesh.structure, some.loads, some.factors, some.labels)
        forces = sampler.forces(mesh, lift_of(mesh, some.raised, some.factors))
        for row in range(len(some.names)):
            for part in system.parts:
                if least and (factor := part.least_factor(forces, row, ACCURACY, below=least)) < least:
                    least, weakest = factor, first + row
    return weakest


def _modes(mesh: LateralMesh, forces: Forces, count: int, name: str) -> list[tuple[float, LateralMode]]:
    system, found = LateralSystem(mesh), []
    for part in system.parts:
        borne = part.least_factor(forces, 0, 0.01)
        if not borne:
            raise MechanismError(
                f"Under '{name}' nothing keeps {listing(members_of(system, part))} from moving out of the plane. "
                "Supports are only forks, and a hinge passes no lateral bending. Add what holds the frame to "
                "[restraints]: eaves struts, purlins, rails, or a clamped foot."
            )
        if borne < math.inf:
            found += [(factor, part, vector) for factor, vector in part.modes(forces, 0, borne, count)]
    modes = []
    for factor, part, vector in sorted(found, key=lambda mode: mode[0])[:count]:
        mode = LateralMode(mesh, forces, *system.movements(part, vector))
        scale = float(mode.sway.max())
        scale *= math.copysign(1.0, mode.lateral.flat[np.abs(mode.lateral / scale).round(6).argmax()])
        modes.append((factor, LateralMode(mesh, forces, mode.lateral / scale, mode.twist / scale)))
    return modes


def members_of(system: LateralSystem, part: Part) -> list[str]:
    return [system.mesh.frame.element_names[member] for member in np.unique(system.members[part.items]) if member >= 0]


def _require_constants(mesh: LateralMesh) -> None:
    for member in sorted(mesh.strings):
        name, section = mesh.frame.element_names[member], mesh.section_names[member]
        if mesh.structure.data.members[name].type == "beam":
            if mesh.frame.sections[section].material.G is None and outline_of(mesh.structure.data, section)[0]:
                raise ModelError(f"sections.{section}: its material has no G, which twisting needs. Add it.")
            raise ModelError(
                f"sections.{section}: beam '{name}' needs Iz, It and Iw to buckle out of the plane, and its material "
                "a G. Give them, or a shape or a profile."
            )


def _notes(mesh: LateralMesh, forces: Forces) -> list[str]:
    names, notes = mesh.frame.element_names, []
    if pushed := [names[member] for member in sorted(mesh.strings) if forces.N[0, mesh.of(member)].min() < 0]:
        notes.append(
            f"Bars {listing(pushed)} are in compression but have no Iz, It and Iw, so their own buckling is not "
            "counted. Give their sections these, or a shape or a profile."
        )
    if skew := sorted(name for name in mesh.prismatic if outline_of(mesh.structure.data, name)[0] in ASYMMETRIC):
        notes.append(
            f"Sections {listing(skew)} are not symmetric about the frame's plane, but are taken to be. Loads in the "
            "plane twist them from the start, and their true factor may be lower."
        )
    return notes
