"""The circular tied arch against the solver, and the camber of its tie against exact geometry."""

import math
from typing import Any

from scipy.optimize import brentq

from classical import circular_arches
from validation import Check, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.arches import (
    SECTION_RANGES,
    arch_data,
    crown_moment,
    free_strain,
    inextensible,
    on_plan,
    shortened,
    tie_force,
    tied_arch,
    unit_force,
    without_bending,
)

_SOURCE = "Beyer 1956, sect. 55, table 41 and the hall example"
_RANGES = SECTION_RANGES | {"rise_ratio": (0.05, 0.5)}
_LOAD, _STRAIN, _SHORTENING = 30.0, -1.5e-4, 0.02
_CASES = {
    "half load": ({"left": _LOAD}, on_plan(_LOAD, end=0.5)),
    "full load": ({"left": _LOAD, "right": _LOAD}, on_plan(_LOAD)),
    "shrinkage": ({"strain": _STRAIN}, free_strain(_STRAIN)),
    "shortening": ({"tie_shortening": _SHORTENING}, shortened(_SHORTENING)),
    "roller force": ({"roller_force": 50.0}, twins.nodal("B", fx=-50)),
    "end moment": ({"end_moment": 80.0}, twins.nodal("B", mz=80)),
}


def _by_hand(**point: float) -> dict[str, Any]:
    found = {case: circular_arches.tied(**arch_data(**point), **loads) for case, (loads, _) in _CASES.items()}
    return {f"{case}: {name}": value for case, forces in found.items() for name, value in vars(forces).items()}


def _by_solver(**point: float) -> dict[str, Any]:
    loads = {case: load for case, (_, load) in _CASES.items()}
    results = twins.solve_cases(tied_arch("circle", **arch_data(**point)), **loads)
    return {f"{case}: {read.__name__}": read(results[case]) for case in loads for read in (tie_force, crown_moment)}


def _weight_and_force_by_hand(along: float, **point: float) -> dict[str, Any]:
    data = arch_data(**point)
    weight = circular_arches.tied_weight_and_force(**data, weight=_LOAD)
    force = circular_arches.tied_weight_and_force(**data, force=1, at=along * data["span"])
    return {
        "weight": [weight.tie_force * data["rise"], weight.crown_moment],
        "force": [force.tie_force * data["rise"], force.crown_moment],
    }


def _weight_and_force_by_solver(along: float, **point: float) -> dict[str, Any]:
    data = arch_data(**point)
    loads = {"weight": twins.distributed("arch", qy=-_LOAD), "force": unit_force(along * data["span"])}
    results = twins.solve_cases(tied_arch("circle", **data), **loads)
    return {case: [tie_force(results[case]) * data["rise"], crown_moment(results[case])] for case in loads}


def _shortening_by_hand(strain: float, **point: float) -> Any:
    return circular_arches.tied_shortening(**without_bending(arch_data(**point)), q=_LOAD, strain=strain)


def _shortening_by_solver(strain: float, **point: float) -> float:
    data = arch_data(**point)
    rigid = tied_arch("circle", **inextensible(data, "arch", "tie"))
    target = tie_force(twins.solve(rigid, on_plan(_LOAD)))
    elastic = twins.solve_cases(tied_arch("circle", **data), q=[on_plan(_LOAD), free_strain(strain)], dz=shortened(1))
    return (target - tie_force(elastic["q"])) / tie_force(elastic["dz"])


def _cambers_by_hand(length: float, strain: float) -> dict[str, Any]:
    return {
        "kinked": circular_arches.kinked_tie_camber(end_length=length / 2, shortening=strain * length),
        "curved": circular_arches.curved_tie_camber(length=length, shortening=strain * length),
    }


def _cambers_by_geometry(length: float, strain: float) -> dict[str, float]:
    half_angle = brentq(lambda angle: angle / math.sin(angle) - 1 - strain, 1e-6, 1.0, xtol=1e-15)
    return {"kinked": length / 2 * math.sqrt((1 + strain) ** 2 - 1), "curved": length / 2 * math.tan(half_angle / 2)}


CHECKS = [
    Check(
        id="arch.tied_circular",
        title="Circular tied arch: half and full load, shrinkage, tie shortening, force or moment at a springing",
        source=_SOURCE,
        functions=[circular_arches.integrals, circular_arches.tied],
        formula=_by_hand,
        twin=_by_solver,
        twin_text="One circular member and a bar on a pin and a roller, with axial strain; tie force and crown moment.",
        ranges=_RANGES,
    ),
    Check(
        id="arch.tied_circular/weight_and_force",
        title="Circular tied arch under its own weight, and under a force anywhere",
        source="derived by the force method",
        functions=[circular_arches.tied_weight_and_force],
        formula=_weight_and_force_by_hand,
        twin=_weight_and_force_by_solver,
        twin_text="One circular member and a bar on a pin and a roller; tie force times rise, and crown moment.",
        ranges=_RANGES | {"along": (0.02, 0.98)},
    ),
    Check(
        id="arch.tie_shortening_by_sag",
        kind="approximate",
        title="The camber that shortens a tie by a given length",
        source=_SOURCE,
        functions=[circular_arches.kinked_tie_camber, circular_arches.curved_tie_camber],
        formula=_cambers_by_hand,
        twin=_cambers_by_geometry,
        sort="geometry",
        twin_text="The camber at which the exact length of the polygon, or of the circular arc, has grown by dz.",
        ranges={"length": (15, 100), "strain": LogUniform(1e-4, 0.00999)},
        band={"kinked": (-0.0025, 0.0), "curved": (-0.0015, 0.0)},
        unsafe="low",
        reason="the lengths are expanded to second order in the slope",
    ),
    Check(
        id="arch.tie_shortening_by_sag/shortening",
        title="The tie shortening that cancels axial strain and shrinkage",
        source=_SOURCE,
        functions=[circular_arches.tied_shortening],
        formula=_shortening_by_hand,
        twin=_shortening_by_solver,
        twin_text="The misfit that gives the elastic, shrunken arch the tie force of the same arch made axially rigid.",
        ranges=_RANGES | {"strain": (-3e-4, 0)},
    ),
]
