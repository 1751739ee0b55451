"""Beyer's two tied arches: a bridge of 68 m and a hall roof of 30 m. Tonnes and metres."""

from collections.abc import Callable
from typing import Any

from scipy.integrate import quad

from classical import arches, circular_arches
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.arches import (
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
from validation.checks.twins.rounded import rounded

_SOURCE = "Beyer 1956, sect. 55"
_E, _STRAIN = 2.1e6, -1.5e-4
_L, _F, _LOAD = 68.0, 11.33, 10.7
_BRIDGE: dict[str, Any] = {"span": _L, "rise": _F, "EI": _E * 0.47, "EA_arch": _E * 1.39}
_STEEL, _CRACKED, _UNCRACKED = 10 * _E * 0.045, 10 * _E * 0.0566, _E * 1.85
_HALL: dict[str, Any] = {"span": 30.0, "rise": 5.6, "EI": _E * 0.017, "EA_arch": _E * 0.32, "EA_tie": 10 * _E * 0.00687}
_INEXTENSIBLE = inextensible(_HALL, "arch", "tie")


def _bridge_by_hand() -> dict[str, Any]:
    steel, loads = _BRIDGE | {"EA_tie": _STEEL}, {"q": _LOAD, "strain": _STRAIN}
    first, second = (arches.tied_parabolic(**_BRIDGE, EA_tie=tie, **loads) for tie in (_STEEL, _CRACKED))
    shortening = arches.tied_parabolic_shortening(**without_bending(steel), **loads)
    third = arches.tied_parabolic(**steel, **loads, tie_shortening=shortening)
    sag = arches.tied_parabolic_deflection(**steel, **loads)
    lines = [arches.tied_parabolic_influence(**_BRIDGE, EA_tie=tie, at=_L / 2) for tie in (_STEEL, _UNCRACKED)]
    sickle = arches.tied_parabolic_influence(**_BRIDGE, EA_tie=_UNCRACKED, at=_L / 2, sickle=True)
    return {
        "1: nu": first.nu,
        "1: Z": first.tie_force,
        "1: M/y": first.crown_moment / _F,
        "1: tie extension": first.tie_extension,
        "1: deflection from bending": sag.bending,
        "1: deflection from axial force": sag.axial,
        "1: deflection from shrinkage": sag.free_strain,
        "1: deflection": sag.total,
        "1: midspan ordinate": lines[0].tie_force,
        "2: tie area": arches.concrete_tie_area(
            force=third.tie_force, steel_area=0.045, concrete_area=1.4, concrete_stress=80
        ),
        "2: M/y": second.crown_moment / _F,
        "2: tie extension": second.tie_extension,
        "3: Z": third.tie_force,
        "3: shortening": shortening,
        "3: deflection": arches.tied_parabolic_deflection(**steel, **loads, tie_shortening=shortening).total,
        "3: nu": lines[1].nu,
        "3: midspan ordinate": lines[1].tie_force,
        "C: nu": sickle.nu,
        "C: midspan ordinate": sickle.tie_force,
    }


def _bridge_results(tie: float) -> Any:
    """The text's assumption as a model: the arch is inextensible, and its axial flexibility is added to the tie's."""
    model = tied_arch("parabola", **inextensible(_BRIDGE, "arch"), EA_tie=1 / (1 / tie + 1 / _BRIDGE["EA_arch"]))
    return twins.solve_cases(model, q=[on_plan(_LOAD), free_strain(_STRAIN)], unit=unit_force(_L / 2), dz=shortened(1))


def _bridge_by_solver() -> dict[str, float]:
    first, second, third = (_bridge_results(tie) for tie in (_STEEL, _CRACKED, _UNCRACKED))
    bending = quad(lambda x: 4 * _F * x * (_L - x) / _L**2 * _F / _BRIDGE["EI"], 0, _L)[0]
    return {
        "1: Z": tie_force(first["q"]),
        "1: M/y": crown_moment(first["q"]) / _F,
        "1: midspan ordinate": tie_force(first["unit"]),
        "2: M/y": crown_moment(second["q"]) / _F,
        "2: tie extension": tie_force(second["q"]) * _L / _CRACKED,
        "3: shortening": -crown_moment(first["q"]) / crown_moment(first["dz"]),
        "3: midspan ordinate": tie_force(third["unit"]),
        "C: nu": _L * (1 / _UNCRACKED + 1 / _BRIDGE["EA_arch"]) / bending,
    }


def _hall_by_hand() -> dict[str, Any]:
    shape, dead = circular_arches.integrals(span=30, rise=5.6), {"left": 3.6, "right": 3.6}
    found = {
        "snow": circular_arches.tied(**_HALL, left=0.375),
        "dead": circular_arches.tied(**_HALL, **dead),
        "dead and shrinkage": circular_arches.tied(**_HALL, **dead, strain=_STRAIN),
        "inextensible": circular_arches.tied(**_INEXTENSIBLE, **dead),
    }
    return {f"{case}: {name}": value for case, forces in found.items() for name, value in vars(forces).items()} | {
        "radius": shape.radius,
        "half angle": shape.half_angle,
        "axial term": shape.axial * 0.017 / 0.32,
        "axial load term": shape.half_load_axial * 0.017 / 0.32,
        "shrinkage term": circular_arches.tied(**_INEXTENSIBLE, strain=_STRAIN).tie_force * shape.bending,
        "shortening": circular_arches.tied_shortening(**without_bending(_HALL), q=3.6, strain=_STRAIN),
        "kinked camber": circular_arches.kinked_tie_camber(end_length=10, shortening=0.023),
        "curved camber": circular_arches.curved_tie_camber(length=30, shortening=0.023),
    }


def _hall_by_solver() -> dict[str, float]:
    cases: dict[str, Any] = {
        "snow": on_plan(0.375, end=0.5),
        "dead": on_plan(3.6),
        "dead and shrinkage": [on_plan(3.6), free_strain(_STRAIN)],
    }
    results = twins.solve_cases(tied_arch("circle", **_HALL), **cases)
    found = {case: results[case] for case in cases}
    found["inextensible"] = twins.solve(tied_arch("circle", **_INEXTENSIBLE), on_plan(3.6))
    untied = tied_arch("circle", **_HALL)
    del untied["members"]["tie"]
    return {f"{case}: {read.__name__}": read(found[case]) for case in found for read in (tie_force, crown_moment)} | {
        "shrinkage term": twins.solve(untied, free_strain(_STRAIN)).displacement("B").ux * _HALL["EI"]
    }


def _evidence(name: str, quantity: str, text: float, hall: bool = False) -> Callable[[], Evidence]:
    by_hand, by_solver = (_hall_by_hand, _hall_by_solver) if hall else (_bridge_by_hand, _bridge_by_solver)
    return lambda: Evidence(quantity, text, by_hand()[name], by_solver()[name])


_FOUR_FIGURES = "the bending term is 0.36 % low, from angle functions of four figures"

CHECKS = [
    Check(
        id="arch.example_bridge_68m",
        kind="example",
        title="Tied-arch bridge of 68 m with a steel, a concrete and a pre-stretched tie",
        source=f"{_SOURCE}, Abb. 499",
        functions=[
            arches.tied_parabolic,
            arches.tied_parabolic_shortening,
            arches.tied_parabolic_deflection,
            arches.tied_parabolic_influence,
            arches.concrete_tie_area,
        ],
        formula=_bridge_by_hand,
        twin=_bridge_by_solver,
        twin_text="One parabolic member and a bar. As the text assumes, the arch shortens like a straight extra tie.",
        printed={
            "1: nu": Printed("0.02020", 0.00001, "the sum of two rounded parts"),
            "1: tie extension": "0.0383",
            "1: deflection from bending": "0.0715",
            "1: deflection from axial force": "0.0024",
            "1: deflection from shrinkage": "0.0017",
            "1: deflection": Printed("0.0756", 0.0001, "the sum of three rounded parts"),
            "1: midspan ordinate": "1.1490",
            "2: tie area": "0.0566",
            "3: Z": "545.861",
            "3: shortening": "0.0622",
            "3: deflection": "0.0041",
            "3: nu": "0.00865",
            "3: midspan ordinate": "1.1622",
            "C: midspan ordinate": Printed("1.1175", 0.0002, "carries the slip in nu"),
            **rounded(0.005, "nu is 0.00001 high, on a thrust of 546 t", {"1: Z": "532.933", "1: M/y": "12.928"}),
        },
        errata=[
            Erratum(
                place=f"{_SOURCE}, bridge, solution 2",
                reads="The tie's part of nu is 0.01192, and the forces, with M = 11.177 y, carry that.",
                right="It is 0.01213, so nu = 0.01707 and M = 11.29 y.",
                unsafe=True,
                nature="minor",
                evidence=_evidence("2: M/y", "moment over height, t", 11.177),
            ),
            Erratum(
                place=f"{_SOURCE}, bridge, solution 2, tie extension",
                reads="The tie stretches by 0.0385 m, which is the bare steel's extension.",
                right="With this solution's effective area it is 0.0306 m.",
                unsafe=False,
                nature="error",
                evidence=_evidence("2: tie extension", "tie extension, m", 0.0385),
            ),
            Erratum(
                place=f"{_SOURCE}, bridge, solution 3",
                reads="The text as we have it gives the shrinkage term as +10067.4, and then subtracts it.",
                right="It is -10067.4, which the printed shortening of 0.0622 m follows.",
                unsafe=True,
                nature="misprint",
                evidence=_evidence(
                    "3: shortening", "tie shortening, m", (545.861 * (22.9928 + 71.0222) - 10067.4) / _BRIDGE["EI"]
                ),
            ),
            Erratum(
                place=f"{_SOURCE}, bridge, part C",
                reads="The tie's part of nu is 0.00302, and the ordinates carry that.",
                right="It is 0.00297, so nu = 0.00692; the ordinates change in their fifth figure.",
                unsafe=False,
                nature="minor",
                evidence=_evidence("C: nu", "nu", 0.00697),
            ),
        ],
    ),
    Check(
        id="arch.example_hall_30m",
        kind="example",
        title="Circular tied arch over a hall of 30 m: snow, dead load, shrinkage and tie shortening",
        source=f"{_SOURCE}, Abb. 501-503",
        functions=[
            circular_arches.integrals,
            circular_arches.tied,
            circular_arches.tied_shortening,
            circular_arches.kinked_tie_camber,
            circular_arches.curved_tie_camber,
        ],
        formula=_hall_by_hand,
        twin=_hall_by_solver,
        twin_text="One circular member and a bar on a pin and a roller, with axial strain.",
        printed={
            "radius": "22.89",
            "half angle": Printed("0.7145", 0.00015, "read from a sine of four figures"),
            "axial term": "1.471",
            "axial load term": "-2.61",
            "snow: tie_force": Printed("3.640", 0.012, _FOUR_FIGURES),
            "shortening": Printed("0.0230", 0.00035, "carries both errata"),
            "kinked camber": "0.480",
            "curved camber": "0.509",
            **rounded(
                0.22,
                _FOUR_FIGURES,
                {
                    "dead: tie_force": "69.890",
                    "dead and shrinkage: tie_force": "69.579",
                    "inextensible: tie_force": "71.079",
                },
            ),
        },
        errata=[
            Erratum(
                place=f"{_SOURCE}, hall, bending term",
                reads="The bending term is 538.497, from angle functions of four figures; all that follows carries it.",
                right="It is 540.417. The tie forces fall by 0.3 %, and the printed crown moments are 6 to 15 % low.",
                unsafe=True,
                nature="minor",
                evidence=_evidence("dead: crown_moment", "crown moment from dead load, tm", 13.62, hall=True),
            ),
            Erratum(
                place=f"{_SOURCE}, hall, shrinkage",
                reads="The shrinkage term is -170.10, which belongs to I = 0.018; the shortening carries it.",
                right="With the stated I = 0.017 it is -160.65.",
                unsafe=False,
                nature="minor",
                evidence=_evidence("shrinkage term", "E I times the free shortening of the span", -170.1, hall=True),
            ),
        ],
    ),
]
