"""Chords loaded between their nodes, against the solver."""

from typing import Any

import femcore
from classical import truss_chords, truss_members
from validation import Check, Choice, Integers
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table
from validation.checks.twins.roofs import PANEL, fields, largest, pratt, pratt_bars, with_plastic_moments

_SOURCE = "Bleich 1933, Abs. 71"
_TOP = pratt_bars(8)["top"]
_JOINED = {"all rigid": tuple(pratt_bars(8)), "chord only": ("top",)}


def _rule(**_: Any) -> dict[str, Any]:
    return {
        "third points": truss_chords.loaded_chord_moment(panel_length=PANEL / 100, force=1.0, loads=2) * 100,  # in m
        "uniform": truss_chords.loaded_chord_moment(panel_length=PANEL, q=1.0),
        "mid-panel": truss_chords.loaded_chord_moment(panel_length=PANEL, force=1.0),
    }


def _loaded_truss(depth: float, inertia: float, joints: str) -> dict[str, float]:
    model = pratt(8, PANEL, depth, joined=_JOINED[joints], inertias={"top": inertia})
    cases: Table = {"uniform": twins.distributed(_TOP, qy=-1.0), "mid-panel": twins.point(_TOP, PANEL / 2, fy=-1.0)}
    cases["third points"] = [twins.point(_TOP, PANEL * i / 3, fy=-1.0) for i in (1, 2)]
    results = twins.solve_cases(model, **cases)
    return {case: largest(results[case], _TOP[:4]) for case in cases}


def _panel_loads(model: Table, panel_length: float, q: float, force: float, loads: int) -> list[Table]:
    names = list(model["members"])
    points = [twins.point(names, panel_length * i / (loads + 1), fy=-force) for i in range(1, loads + 1)]
    return [twins.distributed(names, qy=-q), *points]


def _collapse(panel_length: float, q: float, force: float, loads: int) -> dict[str, float]:
    needed = {}
    for name, capacities in {"end": [1.0, 1.0], "inner": [10.0, 1.0, 10.0]}.items():
        model = with_plastic_moments(twins.beam([panel_length] * len(capacities)), capacities)
        needed[name] = (
            1 / femcore.collapse(twins.build(model, q=_panel_loads(model, panel_length, q, force, loads)), "q").factor
        )
    return needed


def _example() -> dict[str, Any]:
    moments = fields(truss_chords.loaded_chord_plastic(panel_length=220, force=0.9))
    stresses = truss_members.edge_stresses(
        axial=[-12.7, -14.7], area=28.4, moment=list(moments.values()), W=42.2, omega=1.39
    ).top
    return moments | {"end stress": -stresses[0], "inner stress": -stresses[1]}


CHECKS = [
    Check(
        id="truss.loaded_chord_rule",
        kind="approximate",
        title="Local moment in a continuous chord loaded between nodes",
        source=_SOURCE,
        functions=[truss_chords.loaded_chord_moment],
        formula=_rule,
        twin=_loaded_truss,
        twin_text="A Pratt truss of eight 250 cm panels, loaded on its top chord; the largest moment in that chord.",
        ranges={"depth": (150.0, 300.0), "inertia": (150.0, 600.0), "joints": Choice(tuple(_JOINED))},
        samples=12,
        edges=[
            {"depth": 300.0, "inertia": 150.0, "joints": "chord only"},
            *({"depth": 150.0, "inertia": I, "joints": joints} for I in (150.0, 600.0) for joints in _JOINED),
        ],
        band={"uniform": (-0.041, 0.1), "mid-panel": (0.128, 0.355), "third points": (-0.045, 0.08)},
        unsafe="low",
        reason="One factor stands for continuity, the web's restraint and the bending from the truss's deflection.",
    ),
    Check(
        id="truss.loaded_chord_plastic",
        title="Plastic design moments of a continuous chord loaded between nodes",
        source=f"{_SOURCE}, Tafel 104",
        functions=[truss_chords.loaded_chord_plastic],
        formula=lambda **p: fields(truss_chords.loaded_chord_plastic(**p)),
        twin=_collapse,
        twin_text="Rigid-plastic collapse of a continuous beam: of one section, and with stronger end panels.",
        ranges={"panel_length": (1.5, 4.0), "q": (0.0, 10.0), "force": (0.0, 20.0), "loads": Integers(1, 4)},
        valid=lambda q, force, **_: q + force > 0,
        edges=[{"q": 0.0, "loads": loads} for loads in (1, 2, 3)],
    ),
    Check(
        id="truss.loaded_chord_example",
        kind="example",
        title="Top chord with a purlin at each mid-panel",
        source=f"{_SOURCE}, example 2",
        functions=[truss_chords.loaded_chord_plastic, truss_members.edge_stresses],
        formula=_example,
        twin=lambda: _collapse(220, 0.0, 0.9, 1),
        twin_text="Rigid-plastic collapse of the chord as a continuous beam; t and cm. Chord forces and ω are given.",
        printed={"end": "33.0", "inner": "24.75", "end stress": "1.40", "inner stress": "1.31"},
    ),
]
