"""Pin-jointed hand calculations against pin-jointed and rigid-jointed trusses."""

from collections.abc import Callable
from itertools import product
from typing import Any

import numpy as np

from classical import trusses
from validation import Check, Choice, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table
from validation.checks.twins.roofs import (
    CHORD,
    WEB,
    E,
    end_forces,
    even_loads,
    fields,
    pratt,
    pratt_bars,
    rigid_pratt,
    roof_loads,
)

_JOINTS, _LOADS = "Bleich 1933, Abs. 70a", "Bleich 1933, Abs. 71"
_SHAPE = {"panel_length": (200.0, 300.0), "depth": (150.0, 300.0)}


def _triangle(force: float, base: float, height: float, EA: float, EI: float) -> dict[str, float]:
    points = {"A": (0, 0), "B": (base, 0), "apex": (base / 2, height)}
    supports, load = {"A": "fixed", "B": "fixed"}, twins.nodal("apex", fy=-force)
    result = twins.solve(twins.frame(points, {n: twins.member(n, "apex", EI, EA) for n in "AB"}, supports), load)
    deflection = -result.displacement("apex").uy
    leg = result.member("A")
    return {
        "relief": abs(leg.V(0.0) * base / 2 / (leg.N(0.0) * height)),  # the load that shear carries, over that of N
        "rotation": deflection * base / (2 * result.member("A").length ** 2),
        "deflection": deflection,
        "end_moment": abs(result.end_forces[0, 2]),
    }


def _all_bars(**truss: Any) -> Any:
    return np.concatenate(list(fields(trusses.pratt_truss(**truss)).values()))


def _solved_bars(model: Table, result: Any, panels: int) -> Any:
    """In the order of `_all_bars`, with zero for a bar that a triangular truss lacks."""
    forces = end_forces(model, result)
    return np.array(
        [forces[name][0] if name in forces else 0.0 for bars in pratt_bars(panels).values() for name in bars]
    )


def _by_hand(panels: int, panel_length: float, depth: float, **_: float) -> dict[str, Any]:
    forces = _all_bars(loads=even_loads(panels), panel_length=panel_length, depth=depth)
    unit = _all_bars(loads=np.eye(panels + 1)[panels // 2], panel_length=panel_length, depth=depth)
    counts = [2 * panels, panels, panels + 1]
    lengths, areas = (
        np.repeat([panel_length, np.hypot(panel_length, depth), depth], counts),
        np.repeat([CHORD[0], WEB[0], WEB[0]], counts),
    )
    deflection = trusses.virtual_work_deflection(forces=forces, unit_forces=unit, lengths=lengths, EA=E * areas)
    return {"forces": forces, "deflection": deflection}


def _by_solver(model: Table, panels: int) -> dict[str, Any]:
    result = twins.solve(model, *roof_loads(model, even_loads(panels)))
    return {"forces": _solved_bars(model, result, panels), "deflection": -result.displacement(f"T{panels // 2}").uy}


def _load_cases(panels: int, snow: float, wind: float, hung: float) -> dict[str, Any]:
    """Vertical forces on the upper nodes, for a dead load of 1."""
    dead = even_loads(panels)
    left = dead * np.heaviside(panels / 2 - np.arange(panels + 1), 0.5)
    halves = {"snow_left": snow * left, "snow_right": snow * left[::-1]}
    winds = {"wind_left": wind * left, "wind_right": wind * left[::-1]}
    return {"dead": dead, "hung": hung * np.eye(panels + 1)[1], **halves, **winds}


def _envelope_by_hand(panels: int, snow: float, wind: float, hung: float, **shape: float) -> dict[str, Any]:
    forces = {name: _all_bars(loads=loads, **shape) for name, loads in _load_cases(panels, snow, wind, hung).items()}
    return fields(trusses.force_envelope(**forces))


def _solved_cases(cases: dict[str, Any], panels: int, **shape: Any) -> dict[str, Any]:
    model = pratt(panels, **shape)
    results = twins.solve_cases(model, **{name: roof_loads(model, loads) for name, loads in cases.items()})
    return {name: _solved_bars(model, results[name], panels) for name in cases}


def _envelope_by_trial(panels: int, snow: float, wind: float, hung: float, **shape: float) -> dict[str, Any]:
    S = _solved_cases(_load_cases(panels, snow, wind, hung), panels, **shape)
    calm = [
        S["dead"] + a * S["snow_left"] + b * S["snow_right"] + c * S["hung"] for a, b, c in product((0, 1), repeat=3)
    ]
    windy = [forces + gust for forces in calm for gust in (0, S["wind_left"], S["wind_right"])]
    return {
        "least": np.min(calm, axis=0),
        "greatest": np.max(calm, axis=0),
        "least_with_wind": np.min(windy, axis=0),
        "greatest_with_wind": np.max(windy, axis=0),
    }


def _worst_snow(panels: int, **shape: float) -> Any:
    cases = _load_cases(panels, 1.0, 0.0, 0.0)
    left, right = _solved_cases(
        {n: cases[n] for n in ("snow_left", "snow_right")}, panels, end_depth=0.0, **shape
    ).values()
    options = np.array([left, right, left + right])
    return options[np.abs(options).argmax(axis=0), np.arange(left.size)]


def _rigid(panels: int, panel_length: float, depth: float, stoutness: float) -> dict[str, Any]:
    chords, web = stoutness * CHORD[1], stoutness * WEB[1]
    return _by_solver(
        rigid_pratt(panels, panel_length, depth, top=chords, bottom=chords, diagonals=web, posts=web), panels
    )


_PINNED: list[Callable[..., Any]] = [trusses.pratt_truss, trusses.virtual_work_deflection]

CHECKS = [
    Check(
        id="truss.rigid_triangle",
        title="Member rotation in a rigid-jointed triangle",
        source=f"{_JOINTS}, Abb. 566",
        functions=[trusses.rigid_triangle],
        formula=lambda **p: fields(trusses.rigid_triangle(**p), "rotation", "deflection", "end_moment", "relief"),
        twin=_triangle,
        twin_text="Two members with axial strain, fixed at the base and rigidly joined at the apex.",
        ranges={
            **{"force": (1.0, 100.0), "base": (1.0, 6.0), "height": (0.3, 4.0)},
            **{"EA": LogUniform(1e5, 1e7), "EI": LogUniform(1e1, 1e5)},
        },
    ),
    Check(
        id="truss.pin_joint_idealisation",
        kind="approximate",
        title="Rigid joints hardly change the forces and deflections of a triangulated truss",
        source=_JOINTS,
        functions=_PINNED,
        formula=_by_hand,
        twin=_rigid,
        twin_text="A rigid-jointed Pratt truss of double angles; `stoutness` multiplies the inertia of all its bars.",
        ranges={"panels": Choice((6, 8, 10)), **_SHAPE, "stoutness": (0.5, 2.0)},
        edges=[
            {"panels": 6, "panel_length": 200.0, "depth": 150.0, "stoutness": 2.0},
            {"panels": 6, "panel_length": 300.0, "depth": 150.0, "stoutness": 2.0},
            {"panels": 10, "panel_length": 300, "depth": 300, "stoutness": 0.5},
        ],
        samples=12,
        band={"forces": (-0.007, 0.018), "deflection": (0.0006, 0.0123)},
        unsafe="low",
        reason="The bars' bending carries a little of the load. Force errors are relative to the largest chord force.",
    ),
    Check(
        id="truss.pin_joint_idealisation/limit",
        title="Forces and deflection of a pin-jointed Pratt truss",
        source=_JOINTS,
        functions=_PINNED,
        formula=_by_hand,
        twin=lambda panels, **shape: _by_solver(pratt(panels, **shape), panels),
        twin_text="The same truss with pin joints.",
        ranges={"panels": Choice((2, 4, 6)), **_SHAPE},
    ),
    Check(
        id="truss.load_cases",
        kind="rule",
        title="Load cases and force envelope of a roof truss",
        source=_LOADS,
        functions=[trusses.force_envelope, trusses.pratt_truss],
        formula=_envelope_by_hand,
        twin=_envelope_by_trial,
        twin_text="A trapezoidal truss solved for six load cases, and all 24 sums of them tried for each bar.",
        ranges={
            **{"panels": Choice((4, 6, 8)), **_SHAPE, "end_depth": (30.0, 150.0)},
            **{"snow": (0.2, 3.0), "wind": (-1.0, 1.0), "hung": (0.0, 5.0)},
        },
    ),
    Check(
        id="truss.load_cases/triangular",
        kind="rule",
        title="Full snow governs every bar of a triangular truss",
        source=_LOADS,
        functions=[trusses.pratt_truss],
        formula=lambda panels, **shape: _all_bars(loads=even_loads(panels), end_depth=0.0, **shape),
        twin=_worst_snow,
        twin_text="Each bar's largest force from snow on the left half, the right half, or both.",
        ranges={"panels": Choice((4, 6, 8)), **_SHAPE},
    ),
]
