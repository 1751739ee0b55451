"""The book's worked column bases, in kg and cm."""

from collections.abc import Callable, Mapping
from dataclasses import asdict
from typing import Any, TypeAlias

import numpy as np

from classical import column_bases as bases
from classical import columns, footings
from validation import Check, Erratum, Evidence, Printed
from validation.checks.columns.lattice_columns import HALL_CASES, hall_frame, hall_link_forces
from validation.checks.foundations.column_bases import ON_BED, SOURCE, TILTED, unanchored_twin
from validation.checks.twins.columns import as_arguments
from validation.checks.twins.plates import anchored, designed, on_bed
from validation.checks.twins.rounded import rounded

_Inputs: TypeAlias = Mapping[str, Mapping[str, Any]]

_COEFFICIENTS = "The book works with k1 and k2 to three decimals, and with e and h to whole centimetres."


def _design(
    compression: float,
    moment: float,
    width: float,
    concrete: float,
    steel: float,
    end: float,
    axis: float | None = None,
) -> dict[str, Any]:
    return {"compression": compression, "moment": moment, "width": width, "concrete_stress": concrete,
            "steel_stress": steel, "anchor_to_end": end, "anchor_to_axis": axis}  # fmt: skip


def _plate(axis: float, edge: float, area: float) -> dict[str, Any]:
    return {"compression": 4e4, "moment": 6e6, "width": 50, "anchor_to_axis": axis, "anchor_to_edge": edge,
            "anchor_area": area}  # fmt: skip


def _lengths_and_forces(method: Callable[..., Mapping[str, Any]], designs: _Inputs) -> dict[str, Any]:
    found = {name: method(**design) for name, design in designs.items()}
    symbols = {"h": "anchor_to_edge", "Z": "anchor_force"}
    return {f"{symbol} {name}": found[name][key] for name in found for symbol, key in symbols.items()}


def _by_formula(**design: Any) -> dict[str, Any]:
    return asdict(bases.design_anchored_plate(**design))


_FORTY = {"1": _design(4e4, 6e6, 50, 35, 700, 10), "2": _design(4e4, 6e6, 50, 35, 700, 10, 50)}
# The second shank area is not printed: it is that of the two 1 3/4 inch anchors chosen.
_FORTY_BUILT = {"1": _plate(79.5, 169, 35.6), "2": _plate(50, 158, 31.0)}
_SMALL = {"at 400": _design(21e4, 225e5, 70, 40, 400, 15, 100)}
_UNANCHORED = {"compression": 21e4, "width": 70, "concrete_stress": 40, "anchor_to_axis": 100, "anchor_to_end": 15}
_HEAVY = {"round": _design(32e4, 78e6, 120, 50, 800, 20), "channel": _design(32e4, 78e6, 120, 50, 1200, 0)}
_HALL = {
    "left I": _design(53800, 66.60e5, 45, 35, 700, 10),
    "left II": _design(21200, 58.89e5, 45, 35, 700, 10),
    "right I": _design(36900, 43.51e5, 45, 35, 700, 10),
    "right II": _design(25000, 48.14e5, 45, 35, 700, 10),
    "right at 25": _design(25000, 48.14e5, 45, 25, 700, 10),
}
# The cases that turn the left column's base towards the hall; the first is permanent.
_TURNING = ("dead", "snow", "near in", "jib", "wind")


def _forty(design: Callable[..., Any], stresses: Callable[..., Any]) -> dict[str, Any]:
    built = {f"{key} {name}": value for name, plate in _FORTY_BUILT.items() for key, value in stresses(**plate).items()}
    return _lengths_and_forces(design, _FORTY) | built


def _small() -> dict[str, Any]:
    # At 700 kg/cm2 the design function refuses, so the book's negative force comes from the coefficients.
    k, about_anchor = bases.plate_coefficients(concrete_stress=40, steel_stress=700), 225e5 + 21e4 * 100
    h = np.sqrt(k.k1 * about_anchor / 70)
    unanchored = asdict(bases.design_unanchored_plate(moment=225e5, **_UNANCHORED))
    return (
        _lengths_and_forces(_by_formula, _SMALL)
        | {"h at 700": h, "Z at 700": k.k2 * about_anchor / h - 21e4}
        | unanchored
    )


def _small_twin() -> dict[str, Any]:
    designs = _SMALL | {"at 700": _SMALL["at 400"] | {"steel_stress": 700}}
    return _lengths_and_forces(designed, designs) | unanchored_twin(225e5 / 21e4, **_UNANCHORED)


def _hall() -> dict[str, Any]:
    values, link = _lengths_and_forces(_by_formula, _HALL), hall_link_forces()
    found = [
        columns.column_actions(height=12, top_force=link[name], at=0, **as_arguments(HALL_CASES[name][0]))
        for name in _TURNING
    ]
    cases = bases.governing_cases(
        permanent_compression=found[0].compression,
        permanent_moment=-found[0].moment,
        length=2.13,
        compressions=[case.compression for case in found[1:]],
        moments=[-case.moment for case in found[1:]],
    )
    scaled = bases.reduced_anchor_force(
        anchor_force=values["Z left II"], designed_length=values["h left II"], built_length=values["h left I"]
    )
    return values | asdict(cases) | {"Z scaled": scaled}


def _hall_twin() -> dict[str, Any]:
    values = _lengths_and_forces(designed, _HALL)
    for case, names in (("pressure", _TURNING), ("anchor", ("dead", "jib", "wind"))):
        reactions = [hall_frame()[name].reaction("A") for name in names]
        values |= {f"{case}_compression": sum(r.fy for r in reactions), f"{case}_moment": sum(r.mz for r in reactions)}
    return values


def _swapped_anchors() -> Evidence:
    """The force of load case II, reduced in proportion to the longer plate of case I, as the working has it."""
    twin = _lengths_and_forces(designed, {name: _HALL[name] for name in ("left I", "left II")})
    independent = twin["Z left II"] * twin["h left II"] / twin["h left I"]
    return Evidence("force in the left anchors, t", 15.1, float(_hall()["Z scaled"]) / 1000, independent / 1000)


CHECKS = [
    Check(
        id="base.example_plate_40t",
        kind="example",
        title="A base for 40 t and 60 t m, symmetric and unsymmetric",
        source=f"{SOURCE}, examples 1 and 2",
        functions=[bases.design_anchored_plate, bases.anchored_plate],
        formula=lambda: _forty(_by_formula, lambda **plate: asdict(bases.anchored_plate(**plate))),
        twin=lambda: _forty(designed, anchored),
        twin_text=f"{TILTED} Then: {ON_BED}",
        printed={
            "h 1": "169",
            "Z 1": "23.4e3",
            "contact_length 1": "74",
            "pressure 1": "34",
            "anchor_force 1": "23.6e3",
            "h 2": "158",
            "Z 2": Printed("19100", 70, _COEFFICIENTS),
            "contact_length 2": "70.5",
            "pressure 2": "33.7",
            "anchor_force 2": "19.5e3",
        },
    ),
    Check(
        id="base.example_small_eccentricity",
        kind="example",
        title="A base whose anchor force turns negative",
        source=f"{SOURCE}, example 3",
        formula=_small,
        twin=_small_twin,
        twin_text=TILTED,
        functions=[bases.plate_coefficients, bases.design_anchored_plate, bases.design_unanchored_plate],
        printed={
            "h at 700": "282",
            "Z at 700": "-27.7e3",
            "h at 400": "254",
            "contact_length": "150",
            "anchor_to_edge": "257",
            "length": "272",
            "nominal_anchor_force": "10.9e3",
            "Z at 400": Printed("3930", 220, "Rounding h to 254 cm alone moves this small difference by 360 kg."),
        },
    ),
    Check(
        id="base.example_heavy_column",
        kind="example",
        title="A heavy base under a reversing moment",
        source=f"{SOURCE}, example 4",
        functions=[bases.design_anchored_plate, footings.rectangular_pressure],
        formula=lambda: (
            _lengths_and_forces(_by_formula, _HEAVY)
            | {
                "reverse pressure": footings.rectangular_pressure(
                    compression=225e3, moment=18e6, length=343, width=120
                ).edge
            }
        ),
        twin=lambda: (
            _lengths_and_forces(designed, _HEAVY)
            | {"reverse pressure": on_bed([-171.5, 171.5], [120], 225e3, 18e6)["edge"]}
        ),
        twin_text=TILTED,
        printed={"reverse pressure": "13.7"}
        | rounded(1.2, _COEFFICIENTS, {"h round": "323", "h channel": "368"})
        | rounded(1000, _COEFFICIENTS, {"Z round": "147100", "Z channel": "106900"}),
    ),
    Check(
        id="base.example_hall_column",
        kind="example",
        title="The base of the fixed lattice column",
        source=f"{SOURCE}, closing example",
        formula=_hall,
        twin=_hall_twin,
        functions=[bases.governing_cases, bases.design_anchored_plate, bases.reduced_anchor_force],
        twin_text=f"Two cantilevers and a link give the actions. {TILTED}",
        printed={
            "pressure_compression": "53.8",
            "anchor_compression": "21.2",
            "h left II": "161",
            "Z left II": "33.1e3",
            "h right II": "151",
            "Z right II": "25.9e3",
            "Z right at 25": "15.1e3",
            "Z scaled": "26.3e3",
        }
        | rounded(1, _COEFFICIENTS, {"h left I": "203", "h right I": "157", "h right at 25": "205"})
        | rounded(
            0.15,
            "The sums carry the erratum -41.42 for the wind's -41.55 (column.example_fixed_lattice).",
            {"pressure_moment": "66.60", "anchor_moment": "58.89"},
        ),
        errata=[
            Erratum(
                place=f"{SOURCE}, summary of the closing example",
                reads="right anchor 26.3 t, left anchor 15.1 t",
                right="left anchor 26.3 t, right anchor 15.1 t, as the working has it",
                unsafe=True,
                nature="misprint",
                remark="The summary also gives the thinner shanks to the wrong side.",
                evidence=_swapped_anchors,
            )
        ],
    ),
]
