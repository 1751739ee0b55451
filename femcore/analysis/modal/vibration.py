"""Natural frequencies, from the members' exact dynamic stiffness."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from femcore.analysis import warnings
from femcore.analysis.modal.buckling import check_request
from femcore.analysis.modal.least_factor import braced_states
from femcore.analysis.modal.masses import Masses
from femcore.analysis.non_linear.second_order import past_buckling
from femcore.arrays import Ints
from femcore.builder import Model, structure_of
from femcore.display import Displayed
from femcore.errors import ModelError, listing
from femcore.results.fields import check_listing
from femcore.results.mode_shape import ModeShape
from femcore.results.results import heading
from femcore.structure.structure import Structure
from femcore.system.axial_forces import axial_forces
from femcore.system.critical import Stressed
from femcore.system.eigen import Spectrum, lowest_modes
from femcore.system.mesh import span_counts
from femcore.system.pencil import Pencil
from femcore.system.solution import Problem

__all__ = ["Modes", "modes"]


@dataclass(frozen=True)
class Modes(Displayed):
    """`frequencies` are in Hz. `participation` gives each mode's effective mass in "x" and "y", as a share of
    `mass`, which is the whole structure's in force·s²/length."""

    frequencies: list[float]
    shapes: list[ModeShape] = field(repr=False)
    participation: list[dict[str, float]] = field(repr=False)
    mass: float
    warnings: tuple[str, ...]
    _structure: Structure = field(repr=False)

    @property
    def periods(self) -> list[float]:
        return [1 / frequency for frequency in self.frequencies]

    def to_dict(self, stations: int = 11) -> dict[str, Any]:
        check_listing(stations, self._structure.frame, len(self.shapes))
        return {
            **heading(self._structure),
            "frequencies": list(self.frequencies),
            "periods": self.periods,
            "mass": self.mass,
            "participation": [dict(shares) for shares in self.participation],
            "shapes": [shape.to_dict(stations) for shape in self.shapes],
            "warnings": list(self.warnings),
        }


def modes(
    model: Model, count: int = 3, *, mass_cases: Mapping[str, float] | None = None, preload: str | None = None
) -> Modes:
    """The lowest natural frequencies.

    The mass is the members' own, the node masses, and the downward loads of `mass_cases` times their factors.
    With a `preload` the structure vibrates about that case or combination: its axial forces change the stiffness,
    and one-way parts stay as it leaves them.
    """
    structure = structure_of(model)
    check_request(structure, count, "modes")
    masses = Masses(structure, mass_cases or {})
    spectrum = _spectrum(structure, masses, count, preload)
    solutions, participation, total = masses.participation(spectrum)
    notes = warnings.about_model(structure) + masses.notes
    if len(solutions) < count:
        highest = math.sqrt(spectrum.searched_to) / (2 * math.pi)
        notes.append(
            f"There are only {len(solutions)} mode(s) below {highest:.3g} Hz: the masses cannot move in more ways."
        )
    if structure.data.analysis.order > 1 and preload is None:
        notes.append("The frequencies are those of the unloaded structure. To count axial forces, name a preload.")
    if cables := [structure.frame.element_names[cable] for cable in structure.frame.cables]:
        notes.append(
            f"The cables {listing(cables)} act as springs, with half of their mass at each end. Their own swinging "
            "between the ends is left out, and is often slower than these modes."
        )
    warnings.announce(notes)
    return Modes(
        [math.sqrt(mode.value) / (2 * math.pi) for mode in spectrum.modes],
        [ModeShape(f"mode {number}", structure, solution) for number, solution in enumerate(solutions, 1)],
        participation,
        total,
        tuple(notes),
        structure,
    )


def _spectrum(structure: Structure, masses: Masses, count: int, preload: str | None) -> Spectrum:
    frame, breaks = structure.frame, masses.breaks()
    largest = compression = np.zeros(len(frame.members))
    if preload is None:
        for part in structure.non_linear_parts():
            raise ModelError(
                f"modes: with {part} the stiffness depends on the load. Name a case or combination as the preload."
            )
        problem = Problem(frame, structure.supports, structure.loads.nothing(1))
    else:
        state = next(braced_states(structure, preload, structure.loads_of(preload, "modes")))
        problem, forces = state.problem, axial_forces(state)
        if not Stressed(problem, forces).is_stable(1.0):
            raise past_buckling(problem, preload, forces)
        largest, compression = forces.largest, forces.compression
    problem = replace(problem, extra_breaks=breaks)

    def counts_at(omega_squared: float) -> Ints:
        inertia = omega_squared * masses.per_length
        counts = span_counts(frame, 1.02 * largest, compression, inertia)
        for _ in range(4):  # a point mass weighs the more, the shorter its span
            spread = masses.in_points * counts / frame.properties["length"]
            counts = span_counts(frame, 1.02 * largest, compression, inertia + 4 * omega_squared * spread)
        return counts

    def pencil_on(counts: Ints) -> Pencil:
        if frame.cables:  # whose loads the problem no longer holds
            mesh, numbering = problem.discretise(counts)
            return Pencil(problem, mesh, numbering, masses.effects(mesh), forces.on(mesh))
        loaded = problem.solve(counts)
        return Pencil(problem, loaded.mesh, loaded.numbering, masses.effects(loaded.mesh), axial_forces(loaded).effects)

    p = frame.properties
    flexibility = np.maximum(p["bending"] * p["length"] ** 3, p["axial"] * p["length"]).max()
    guess = 1 / (masses.bound * flexibility)
    spread_mass = (masses.per_length * (p["rigid_axial"] * p["rigid_bending"] == 0)).any()
    ceiling = np.inf if spread_mass else min(1e18 * guess, masses.ceiling)
    return lowest_modes(counts_at, pencil_on, count, guess, ceiling)
