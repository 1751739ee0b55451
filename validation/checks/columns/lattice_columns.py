"""The book's two lattice columns, worked by `classical.columns` and by the solver."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from typing import Any

import numpy as np

from classical import columns
from validation import Check, Erratum, Evidence
from validation.checks.twins import building as twins
from validation.checks.twins.columns import (
    Load,
    as_arguments,
    bar_forces,
    fixed_pair,
    lattice_column,
    on_lattice,
    on_member,
)
from validation.checks.twins.rounded import rounded

_PINNED = "Bleich 1933, Abs. 75a, lattice example"
_FIXED = "Bleich 1933, Abs. 75b, example"
_FUNCTIONS: list[Callable[..., Any]] = [
    columns.column_actions,
    columns.chord_forces,
    columns.diagonal_force,
    columns.head_forces,
    columns.column_envelope,
]


def _crane(wheel: float, thrust: float = 0.0) -> list[Load]:
    return [Load(9, 0, wheel, 0.5, node="6p"), Load(9.7, thrust, node="7p")]


def _wind(top: float) -> list[Load]:
    return [Load(3, 2.4, node="2"), Load(6, 2.4, node="4"), Load(9, 2.4, node="6"), Load(12, top, node="9")]


_ROOF = [Load(12, 0, 8.1, -0.5, node="9")]
_RUNWAYS = [Load(9, 0, 2.5, 0.5, node="6p"), Load(3, 0, 1.8, 1.0, node="2p")]
_P3, _JIB_THRUST = [Load(3, 0, 8.8, 1.0, node="2p")], [Load(5.65, 6.35, node="4p"), Load(3, -6.35, node="2p")]
_PINNED_CASES = {
    "dead": 2 * _ROOF + _RUNWAYS + [Load(3 * i, 0, 0.6, -0.5, node=str(2 * i)) for i in (1, 2, 3)],
    "P2": _crane(24.5), "S1": _crane(0, 1.2), "in": _crane(24.5, 1.2), "out": _crane(24.5, -1.2),
    "jib": _P3 + _JIB_THRUST, "wind": _wind(1.2),
}  # fmt: skip
_PINNED_GROUPS = [["in", "out"], ["jib"], ["wind"]]
# The loads on the left column and on the right one.
HALL_CASES: dict[str, tuple[list[Load], list[Load]]] = {
    "dead": (_ROOF + _RUNWAYS, _ROOF + _RUNWAYS), "snow": (_ROOF, _ROOF), "P2": (_crane(24.5), _crane(12.6)),
    "S1": (_crane(0, 1.2), []), "P3": (_P3, []), "S2 S3": (_JIB_THRUST, []), "jib": (_P3 + _JIB_THRUST, []),
    "wind": (_wind(2.2), []), "leeward": ([], _wind(2.2)),
    "near in": (_crane(24.5, 1.2), _crane(12.6)), "near out": (_crane(24.5, -1.2), _crane(12.6)),
    "far in": (_crane(12.6), _crane(24.5, 1.2)), "far out": (_crane(12.6), _crane(24.5, -1.2)),
}  # fmt: skip
_HALL_GROUPS = [["snow"], ["near in", "near out", "far in", "far out"], ["jib"], ["wind", "leeward"]]
_SINGLE = ("dead", "snow", "P2", "S1", "P3", "S2 S3", "wind")
# Each chord with the level of the node opposite it. Where a bracket divides a chord, the book gives both parts as one.
_OUTER = {"0-2": 1.5, "2-4": 4.5, "4-6": 7.5}
_INNER = {"0p-1": 0.0, "1-2p": 3.0, "2p-3": 3.0, "3-4p": 6.0, "4p-5": 6.0, "5-6p": 9.0}
_SECTIONS: dict[Any, list[str]] = {"below": ["1-2p", "3-4p", "5-6p", *_OUTER], "above": ["0p-1", "2p-3", "4p-5"]}
_JOINED = {"1-3": ("1-2p", "2p-3"), "3-5": ("3-4p", "4p-5")}
_DIAGONALS = [f"{i}-{i + 1}" for i in range(6)]


def _forces(loads: Sequence[Load], top_force: Any) -> dict[str, Any]:
    """Bar forces by sections. The strut 4-4' carries the jib crane's upper force to the level of node 4."""
    moved = [load._replace(level=6, couple=-0.35 * load.horizontal) if load.node == "4p" else load for load in loads]
    given = as_arguments(moved, height=12, top_force=top_force)
    forces: dict[str, Any] = {}
    for side, names in _SECTIONS.items():
        actions = columns.column_actions(at=[(_OUTER | _INNER)[name] for name in names], side=side, **given)
        chords = columns.chord_forces(moment=actions.moment, compression=actions.compression, width=1)
        forces |= {name: (chords.outer if name in _OUTER else chords.inner)[i] for i, name in enumerate(names)}
    shear = columns.column_actions(at=0.75 + 1.5 * np.arange(6), **given).shear
    forces |= dict(zip(_DIAGONALS, columns.diagonal_force(shear=shear, width=1, rise=3 * [1.5, -1.5]), strict=True))
    top = columns.column_actions(at=11, **given)
    head = columns.head_forces(top_force=top.shear, top_load=top.compression, height=3, width=0.8)
    return forces | {"6-9": head.outer, "7p-9": head.inner}


def _extremes(found: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    """The largest and least of each bar's values, and of each chord that has two parts."""
    found = dict(found) | {name: [found[part] for part in parts] for name, parts in _JOINED.items()}
    return {
        f"{prefix}{end} {bar}": pick(found[bar]) for bar in found for end, pick in (("max", np.max), ("min", np.min))
    }


def _envelopes(forces: Mapping[str, Mapping[str, float]], groups: list[list[str]], prefix: str = "") -> dict[str, Any]:
    found = {}
    for bar in forces["dead"]:
        variable = [[forces[case][bar] for case in group] + [0] * (4 - len(group)) for group in groups]
        envelope = columns.column_envelope(permanent=forces["dead"][bar], variable=variable)
        found[bar] = (envelope.maximum, envelope.minimum)
    return _extremes(found, prefix)


def _read(forces: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    bars = (*_OUTER, *_INNER, *_DIAGONALS, "6-9", "7p-9")
    return _extremes({bar: forces[bar] for bar in bars if bar in forces}, prefix)


def _pinned() -> dict[str, Any]:
    values, forces = {}, {}
    for name, loads in _PINNED_CASES.items():
        about_pin = [load._replace(eccentricity=load.eccentricity + 0.5) for load in loads]
        reactions = columns.pinned_column_reactions(height=12, **as_arguments(about_pin))
        values[f"A_h {name}"] = reactions.base
        forces[name] = {bar: force for bar, force in _forces(loads, reactions.top).items() if bar != "0p-1"}
    return values | _envelopes(forces, _PINNED_GROUPS)


@cache
def _pinned_twin() -> dict[str, Any]:
    cases = {name: on_lattice(loads) for name, loads in _PINNED_CASES.items()}
    results, forces = bar_forces(twins.frame(*lattice_column(fixed=False)), cases, _PINNED_GROUPS)
    reactions = {f"A_h {name}": -results[name].reaction("0").fx for name in cases}
    return reactions | _read(forces) | {"max 6-7p": forces["6-7p"].max()}


def hall_link_forces() -> dict[str, Any]:
    return {
        name: sum(columns.link_force(height=12, **as_arguments(loads)) for loads in sides)
        for name, sides in HALL_CASES.items()
    }


@cache
def hall_frame() -> Any:
    """The hall as two prismatic cantilevers and a link, solved for every case."""
    cases = {
        name: on_member("left", left) + on_member("right", right, -1) for name, (left, right) in HALL_CASES.items()
    }
    return twins.solve_cases(fixed_pair(12), **cases)


def _fixed() -> dict[str, Any]:
    link = hall_link_forces()
    values = {f"X {name}": link[name] for name in _SINGLE}
    for side, prefix in enumerate(("left ", "right ")):
        forces = {name: _forces(loads[side], link[name]) for name, loads in HALL_CASES.items()}
        values |= _envelopes(forces, _HALL_GROUPS, prefix)
        values |= {f"{prefix}0p-1 {name}": forces[name]["0p-1"] for name in _SINGLE}
    return values


@cache
def _fixed_twin() -> dict[str, Any]:
    link = {name: -hall_frame()[name].member("link").N(0.0) for name in HALL_CASES}
    values = {f"X {name}": link[name] for name in _SINGLE}
    for side, prefix in enumerate(("left ", "right ")):
        cases = {
            name: on_lattice([*loads[side], Load(12, -link[name], node="9")]) for name, loads in HALL_CASES.items()
        }
        results, forces = bar_forces(twins.frame(*lattice_column(fixed=True)), cases, _HALL_GROUPS)
        values |= _read(forces, prefix)
        values |= {f"{prefix}0p-1 {name}": results[name].member("0p-1").N(0.0) for name in _SINGLE}
    return values


def _whole_bent() -> dict[str, Any]:
    left, right = lattice_column(True, "L"), lattice_column(True, "R", 31, -1)
    points, members, supports = (first | second for first, second in zip(left, right, strict=True))
    model = twins.frame(points, members | {"link": twins.bar("L9", "R9")}, supports)
    cases = {name: on_lattice(HALL_CASES[name][0], "L") + on_lattice(HALL_CASES[name][1], "R", -1) for name in _SINGLE}
    results = twins.solve_cases(model, **cases)
    return {name: -results[name].member("link").N(0.0) for name in _SINGLE}


def _slip(fixed: bool, name: str, text: float, reads: str, right: str, unsafe: bool, **weight: Any) -> Erratum:
    formula, twin = (_fixed, _fixed_twin) if fixed else (_pinned, _pinned_twin)
    quantity = name.replace("p-", "'-")
    return Erratum(
        place=f"{_FIXED if fixed else _PINNED}, {quantity}",
        reads=reads,
        right=right,
        unsafe=unsafe,
        **weight,
        evidence=lambda: Evidence(f"{quantity}, t", text, formula()[name], twin()[name]),
    )


_SUMS = "The book adds single cases that it rounded to 0.01"

CHECKS = [
    Check(
        id="column.example_pinned_lattice",
        kind="example",
        title="A 12 m pin-ended lattice wall column",
        source=_PINNED,
        functions=[columns.pinned_column_reactions, *_FUNCTIONS],
        formula=_pinned,
        twin=_pinned_twin,
        twin_text="The truss, with its cap beam in bending, solved for every combination. A p marks a primed node.",
        scale=lambda: 1.0,
        printed={
            "A_h dead": "-0.433",
            "A_h P2": "-2.042",
            "A_h S1": "0.23",
            "A_h wind": "3.60",
            "min 6-9": "-52.0",
            "max 6-7p": "1.4",
        }
        | rounded(0.001, "The book rounds 2.5023 up.", {"A_h jib": "-2.503"})
        | rounded(
            0.02,
            f"{_SUMS}, and takes 1.80 for the diagonals' secant.",
            {
                "min 0-2": "-53.88",
                "min 2-4": "-61.07",
                "min 4-6": "-53.51",
                "max 1-3": "17.89",
                "min 1-3": "-15.62",
                "max 3-5": "31.73",
                "min 3-5": "-13.53",
                "max 5-6p": "17.11",
                "min 5-6p": "-21.65",
                "max 0-1": "5.70",
                "max 2-3": "8.31",
            },
        ),
        errata=[
            _slip(
                False,
                "min 3-4",
                -4.95,
                "all diagonals have the sign of the shear",
                "the sign alternates: 1-2, 3-4 and 5-6 are reversed, so 3-4 takes -8.32 t",
                True,
                nature="error",
            ),
            _slip(
                False,
                "min 0-1",
                -9.45,
                "-2.312 for -2.042 - 0.230, which the diagonals' forces carry",
                "-2.272, and -9.39 t in the diagonal",
                False,
                nature="minor",
            ),
            _slip(False, "max 7p-9", 36.0, "+36.0 t, read from a force diagram", "+37.05 t", True, nature="minor"),
        ],
    ),
    Check(
        id="column.example_fixed_lattice",
        kind="example",
        title="A 30 m hall on two fixed-base lattice columns",
        source=_FIXED,
        functions=[columns.link_force, *_FUNCTIONS],
        formula=_fixed,
        twin=_fixed_twin,
        scale=lambda: 1.0,
        twin_text="Two cantilevers and a link give X; each column is then a truss under its loads and X, solved for "
        "every combination. A p marks a primed node.",
        printed={
            "X dead": "-0.261",
            "X snow": "-0.506",
            "X P2": "1.087",
            "X S1": "0.430",
            "X P3": "0.241",
            "X S2 S3": "0.617",
            "X wind": "2.34",
        }
        | rounded(
            0.031,
            "The book's rounded X acts on a lever of 12 m.",
            {
                "left 0p-1 dead": "-8.33",
                "left 0p-1 snow": "-6.07",
                "left 0p-1 P2": "-11.46",
                "right 0p-1 P2": "0.44",
                "left 0p-1 S1": "-6.48",
                "right 0p-1 S1": "5.16",
                "left 0p-1 P3": "-10.31",
                "right 0p-1 P3": "2.89",
                "left 0p-1 S2 S3": "-9.43",
                "right 0p-1 S2 S3": "7.40",
                "right 0p-1 wind": "28.08",
            },
        )
        | rounded(
            0.05,
            f"{_SUMS}, from a rounded X.",
            {
                "left max 0p-1": "25.35",
                "left max 0-2": "38.69",
                "left min 0-2": "-48.56",
                "left min 1-3": "-73.64",
                "left max 2-4": "8.08",
                "left min 2-4": "-39.38",
                "left max 3-5": "17.35",
                "left min 3-5": "-33.31",
                "left min 4-6": "-33.97",
                "left max 5-6p": "6.31",
                "left min 5-6p": "-26.49",
                "right max 0-2": "26.47",
                "right min 0-2": "-57.57",
                "left max 0-1": "14.09",
                "left min 0-1": "-8.62",
                "left max 7p-9": "17.26",
                "left min 7p-9": "-2.97",
            },
        ),
        errata=[
            _slip(
                True,
                "left 0p-1 wind",
                -41.42,
                "-41.42 for the windward base moment, which the later sums carry",
                "-41.55, so that the chord's minimum is -93.64 t",
                True,
                nature="minor",
            ),
            _slip(
                True,
                "left min 6-9",
                -16.70,
                "-16.70 t, without the roof load that stands on the chord",
                "-30.99 t",
                True,
                nature="error",
            ),
            _slip(
                True,
                "left max 1-3",
                16.21,
                "+16.21 t and +23.93 t, without the crane case worth +1.05 t",
                "+17.23 t and +24.96 t",
                True,
                nature="minor",
            ),
            _slip(
                True,
                "left max 2-3",
                20.09,
                "20.09 t, taking the jib crane's thrust without its weight",
                "19.69 t",
                False,
                nature="minor",
            ),
        ],
    ),
    Check(
        id="column.fixed_pair_link_force/lattice",
        kind="approximate",
        source=_FIXED,
        functions=[columns.link_force],
        title="The prismatic link force as a model of the book's lattice columns",
        formula=lambda: {name: force for name, force in hall_link_forces().items() if name in _SINGLE},
        twin=_whole_bent,
        twin_text="The whole bent as a truss, with the book's chords and diagonals; struts and cap beam are assumed.",
        band={
            "dead": (-0.26, -0.24),
            "snow": (-0.014, -0.013),
            "P2": (0.44, 0.46),
            "S1": (0.102, 0.103),
            "P3": (0.5, 0.53),
            "S2 S3": (0.135, 0.137),
            "wind": (0.036, 0.037),
        },
        unsafe="low",
        reason="The lattice has shear strain, unequal chords and a tapering head.",
    ),
]
