"""Checks of `classical.ribbed_domes`."""

from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from classical import ribbed_domes as hand
from validation import Check, Erratum, Evidence, Integers, LogUniform, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.domes import outward, plan
from validation.checks.twins.spatial import RIGID, SpaceFrame, X, Y, Z

SPAN = 20.0
STATIONS = SPAN * np.array([0.25, 0.75])
CROWN_LOADS: list[dict[str, Any]] = [{"down": 1.0}, {"right": 1.0}, {"couple": 1.0}]


def _anchored_ring(ribs: int, diameter: float, EA: float, other: float) -> dict[str, Any]:
    """A unit thrust at corner 0 and another at all other corners; each bar is anchored at its middle."""
    corners: dict[str, Any] = {f"c{j}": plan(j / ribs, diameter / 2) for j in range(ribs)}
    middles = {f"m{j}": np.add(corners[f"c{j}"], corners[f"c{(j + 1) % ribs}"]) / 2 for j in range(ribs)}
    bars = [f"m{j}-c{(j + step) % ribs}" for j in range(ribs) for step in (0, 1)]
    thrusts = [plan(j / ribs, other if j else 1) for j in range(ribs)]
    loads = [twins.nodal(f"c{j}", fx=fx, fy=fy) for j, (fx, fy) in enumerate(thrusts)]
    result = twins.solve(twins.truss(corners | middles, bars, dict.fromkeys(middles, "pinned"), EA), *loads)
    moved = result.displacement("c0").ux
    return {"force_per_thrust": result.end_forces[0, 0], "spring": 1 / moved, "EA_tie": diameter / 2 / moved}


def _arch(rise: float, supports: dict[str, Any], EA: float | None = None, **others: Any) -> dict[str, Any]:
    """A parabola of EI cos(phi) = 1."""
    rib = twins.member("A", "B", EA=EA, arc={"shape": "parabola", "rise": rise, "inertia": "secant"})
    return twins.frame({"A": (0, 0), "B": (SPAN, 0)}, {"rib": rib} | others, supports)


def _point(at: float, down: float = 0, right: float = 0, couple: float = 0) -> dict[str, Any]:
    return {"type": "point", "member": "rib", "at": {"x": at}, "fx": right, "fy": -down, "mz": couple}


def _triangle() -> list[dict[str, Any]]:
    """The unit triangular load at Gauss points either side of the quarter point: exact for an inextensible rib."""
    nodes, weights = np.polynomial.legendre.leggauss(3)
    x = SPAN / 8 * np.concatenate([1 + nodes, 3 + nodes])
    return [_point(at, down) for at, down in zip(x, SPAN / 8 * np.tile(weights, 2) * (1 - 2 * x / SPAN), strict=True)]


def _state(result: Any, rise: float) -> Any:
    """The moments at the stations, the two thrusts, and the crown's three movements."""
    rib = result.member("rib")
    slope = 8 * rise / SPAN**2 * np.abs(STATIONS - SPAN / 2)
    along = rib.length / 2 + np.array([-1, 1]) * SPAN**2 / (16 * rise) * (
        slope * np.hypot(1, slope) + np.arcsinh(slope)
    )
    crown = [-rib.uy(rib.length / 2), rib.ux(rib.length / 2), rib.rz(rib.length / 2)]
    return np.array([*rib.M(along), result.reaction("A").fx, -result.reaction("B").fx, *crown])


def _lone_arch(rise: float, spring: Any, loads: Any) -> Any:
    """A row of `_state` for the loads, and for each unit load on the crown."""
    model = _arch(rise, {end: {"ux": spring, "uy": "fixed"} for end in "AB"})
    cases = {"P": loads} | {f"X{j}": _point(SPAN / 2, **load) for j, load in enumerate(CROWN_LOADS)}
    solved = twins.solve_cases(model, **cases)
    return np.array([_state(solved[case], rise) for case in cases])


def _joined(states: Any, angles: Any, loaded: Any) -> Any:
    """Moments and thrusts of arches that share one crown, by assembling their stiffnesses in its five freedoms."""
    stiffness, alone = np.linalg.inv(states[1:, 4:]), np.outer(loaded, states[0])
    turns = np.array([[(1, 0, 0, 0, 0), (0, c, s, 0, 0), (0, 0, 0, c, s)] for c, s in map(plan, angles / 360)])
    matrix = np.einsum("aij,ik,akl->jl", turns, stiffness, turns)
    crown = np.linalg.solve(matrix, np.einsum("aij,ik,ak->j", turns, stiffness, alone[:, 4:]))
    return (alone + (turns @ crown - alone[:, 4:]) @ stiffness @ states[1:])[:, :4]


def _hand_dome(arches: int, rise: float, spring: Any, unit: float = 1.0, **load: Any) -> dict[str, Any]:
    """Worked with all lengths `unit` times as large a number, which must not change the result."""
    arch: dict[str, Any] = {"span": SPAN * unit, "rise": rise * unit, "x": STATIONS * unit}
    arch |= {"EI": unit**2, "foot_spring": spring / unit}
    alone = hand.parabolic_rib_pair(**arch, **load | {key: load.get(key, 0) * unit for key in ("at", "couple")})
    units = [hand.parabolic_rib_pair(**arch, at=arch["span"] / 2, **each) for each in CROWN_LOADS]
    X = hand.crown_forces(arches=arches, flexibility=[each.crown for each in units], movements=alone.crown)
    first = np.arange(arches)[:, None] == 0
    return {
        name: (first * getattr(alone, name) + X @ [getattr(each, name) for each in units]) / size
        for name, size in (("moments", unit), ("thrusts", 1))
    }


def _solved_dome(arches: int, rise: float, spring: float, **load: Any) -> dict[str, Any]:
    numbers = np.arange(arches)
    found = _joined(_lone_arch(rise, spring, _point(**load)), 180 * numbers / arches, numbers == 0)
    return {"moments": found[:, :2], "thrusts": found[:, 2:]}


def _frame_dome(chords: int) -> Any:
    """Three arches, 4 high, each a polygon of this many chords, on a ring of EA = 0.05 anchored at mid-bar."""
    frame, xi = SpaceFrame(), np.linspace(0, 1, chords + 1)
    frame.node("crown", 0, 0, 4)
    arches: list[list[Any]] = [[(a, i) if 2 * i != chords else "crown" for i in range(chords + 1)] for a in range(3)]
    for a, joints in enumerate(arches):
        for joint, t in zip(joints, xi, strict=True):
            if joint != "crown":
                frame.node(joint, *(SPAN * (t - 0.5) * outward(a / 6) + (0, 0, 16 * t * (1 - t))))
        for start, end in pairwise(joints):
            secant = np.linalg.norm(frame.points[end] - frame.points[start]) * chords / SPAN
            frame.beam(start, end, EA=RIGID, EI=float(secant), up=Z)
    feet = [joints[end] for end in (-1, 0) for joints in arches]
    for side, ends in enumerate(pairwise([*feet, feet[0]])):
        frame.node(side, *((frame.points[ends[0]] + frame.points[ends[1]]) / 2))
        frame.hold(side, X, Y, Z)
        frame.hold(ends[0], Z)
        for end in ends:
            frame.bar(side, end, 0.05)
    solution = frame.solve([{(0, chords // 4): (0.4, 0, -1)}])
    return [solution.moments(*joints[i : i + 2])[0, 0] for joints in arches for i in (chords // 4, 3 * chords // 4)]


def _ring_term() -> Evidence:
    """With the right foot alone held sideways, as the book allows, a unit side load gives H' = 1."""
    arch: dict[str, Any] = {"span": SPAN, "rise": 4, "EI": 1, "foot_spring": 0.01, "x": 0}
    right = hand.parabolic_rib_pair(**arch, at=5, right=1).crown[0]
    ring = hand.parabolic_rib_pair(**arch, at=10, down=1).thrusts[1] / 0.01
    solved = _lone_arch(4, 0.01, _point(5, right=1))[0, 4]
    return Evidence("crown's drop under a side load, on a soft ring", right - 2 * ring, right, solved)


def _hand_tied(rise: float, tie: float, rib: float = 0) -> dict[str, Any]:
    """`rib` and `tie` are J / F over the square of the rise."""
    stretch = {"I_over_rib_area": rib * rise**2, "I_over_tie_area": tie * rise**2}
    forces = hand.triangular_load(q=rise, span=SPAN, rise=rise, x=STATIONS, **stretch)
    return {name: value / rise for name, value in vars(forces).items()}  # any load will do


def _solved_tied(rise: float, tie: float, rib: float = 0) -> dict[str, Any]:
    EA = 1 / (rib * rise**2) if rib else None
    model = _arch(rise, {"A": "pinned", "B": "roller"}, EA, tie=twins.bar("A", "B", 1 / (tie * rise**2)))
    result = twins.solve(model, *_triangle())
    return {"thrust": result.member("tie").N(0.0), "moment": _state(result, rise)[:2]}


def _coefficients(moments: Any, thrusts: Any) -> dict[str, Any]:
    quarter = {f"M{arch + 1}": moment / SPAN**2 for arch, moment in enumerate(moments[:, 0])}
    return quarter | {"moments": moments, "thrusts": thrusts}


def _hand_half(arches: int = 5, rise: float = 4.0) -> dict[str, Any]:
    dome = hand.half_loaded_dome(arches=arches, q=rise, span=SPAN, rise=rise, x=STATIONS)
    return _coefficients(dome.moments / rise, dome.thrusts / rise)


@cache
def _solved_half(arches: int = 5, rise: float = 4.0) -> dict[str, Any]:
    angles = 180 * (np.arange(arches) - arches // 2) / arches
    found = _joined(_lone_arch(rise, "fixed", _triangle()), angles, np.ones(arches))[arches // 2 :]
    return _coefficients(found[:, :2], found[:, 2:])


def _hand_example() -> dict[str, Any]:
    dome = hand.half_loaded_dome(arches=5, q=1, span=1, rise=1, x=0.25)
    values = {"X2": dome.crown_force, "X3": dome.crown_moment, "k1": dome.factors[0], "k2": dome.factors[1]}
    return _hand_half() | values | {"free arch": hand.triangular_load(q=1, span=1, rise=1, x=0.25).moment}


def _quarter_point(arch: int, text: str, right: str) -> Erratum:
    name = f"M{arch}"
    return Erratum(
        place=f"Abs. 98, example, quarter point of arch {arch}",
        reads=f"M = {text} q l^2",
        right=f"M = {right} q l^2, the sum of the book's own terms",
        unsafe=False,
        nature="misprint",
        evidence=lambda: Evidence("M / (q l^2)", float(text), _hand_half()[name], _solved_half()[name]),
        tolerance=1e-3,
    )


TIED: dict[str, Any] = {
    "source": "Bleich 1933, Abs. 98",
    "functions": [hand.triangular_load],
    "formula": _hand_tied,
    "twin": _solved_tied,
}
JOINED = "femcore solves one parabolic arch; the arches are then joined by assembling their stiffnesses at the crown."

CHECKS = [
    Check(
        id="dome.ring_equivalent_tie",
        title="Polygonal foot ring as an equivalent tie or radial spring",
        source="Bleich 1933, Abs. 98",
        functions=[hand.foot_ring],
        formula=lambda other, **ring: vars(hand.foot_ring(**ring)),
        twin=_anchored_ring,
        twin_text="The ring in plan, each bar anchored at its middle, under equal and unequal radial thrusts.",
        ranges={"ribs": Integers(3, 12), "diameter": (5, 80), "EA": LogUniform(1, 1e6), "other": (-1, 1)},
    ),
    Check(
        id="dome.frame_crown_redundants",
        title="Ribbed dome with rigidly joined crown: sharing of load between the arches",
        source="Bleich 1933, Abs. 98, eq. (24)-(30)",
        functions=[hand.crown_forces, hand.parabolic_rib_pair],
        formula=lambda **dome: _hand_dome(unit=1 / 0.3048, **dome),  # in feet
        twin=_solved_dome,
        twin_text=JOINED,
        ranges={
            "arches": Integers(3, 12),
            "rise": (2, 10),
            "spring": LogUniform(0.01, 10),
            "at": (0.5, 19.5),
            "down": (-2, 2),
            "right": (-2, 2),
            "couple": (-2, 2),
        },
        errata=[
            Erratum(
                place="Abs. 98, eq. (24), d_1P",
                reads="- (Z_P Z_1 + Z'_P Z'_1) a / EF",
                right="+ (Z_P Z_1 + Z'_P Z'_1) a / EF, with tension positive as in d_2P",
                unsafe=False,
                nature="misprint",
                evidence=_ring_term,
            )
        ],
    ),
    Check(
        id="dome.frame_crown_redundants/spatial",
        title="A six-rib dome with one rib loaded, in space",
        source="Bleich 1933, Abs. 98, eq. (24)-(30)",
        functions=[hand.crown_forces, hand.parabolic_rib_pair, hand.foot_ring],
        formula=lambda: _hand_dome(
            3, 4, hand.foot_ring(ribs=6, diameter=SPAN, EA=0.05).spring, at=SPAN / 4, down=1, right=0.4
        )["moments"],
        twin=_frame_dome,
        twin_text="Quarter-point moments of the space frame, with ribs that are stiff only in their own planes.",
        sort="3D solver",
        needs="Pynite",
        refine=("chords", [4, 8, 16]),
        tolerance=0.0005,
        reason="PyNite's ribs are polygons; the error falls with the square of the number of chords.",
    ),
    Check(
        id="dome.tied_arch_triangular_load",
        kind="approximate",
        title="Parabolic dome rib pair under a triangular load on one half",
        twin_text="A tied parabolic arch of constant EI cos(phi) and area; `rib` and `tie` are J / (F f^2).",
        ranges={"rise": (2, 10), "rib": (0.001, 0.02), "tie": (0.001, 0.05)},
        samples=20,
        edges=[{"rise": rise, "rib": 0.02, "tie": tie} for rise in (2, 10) for tie in (0.001, 0.05)],
        band={"thrust": (0, 0.02), "moment": (-0.03, 0.03)},
        unsafe="low",
        reason="The rib's shortening is taken as that of a flat arch under its thrust alone.",
        **TIED,
    ),
    Check(
        id="dome.tied_arch_triangular_load/limit",
        title="The tied arch under a triangular load, with a rib that keeps its length",
        twin_text="A tied parabolic arch with EI cos(phi) constant; the load is entered at its Gauss points.",
        ranges={"rise": (2, 10), "tie": LogUniform(1e-4, 1)},
        **TIED,
    ),
    Check(
        id="dome.example_frame_half_load",
        kind="example",
        title="Ten-rib frame dome with half the plan loaded",
        source="Bleich 1933, Abs. 98, example",
        functions=[hand.half_loaded_dome, hand.triangular_load],
        formula=_hand_example,
        twin=_solved_half,
        twin_text=JOINED,
        printed={
            **{"X2": "0.04167", "X3": "0.00167", "k1": "-0.491", "k2": "-0.0787", "free arch": "0.00895"},
            "M2": Printed("0.00932", 1e-5, "the book adds terms that it has rounded to five decimals"),
        },
        errata=[_quarter_point(1, "0.01140", "0.01130"), _quarter_point(3, "0.00516", "0.00416")],
    ),
    Check(
        id="dome.example_frame_half_load/any_odd",
        title="Frame domes of other rib counts with half the plan loaded",
        source="Bleich 1933, Abs. 98, example",
        functions=[hand.half_loaded_dome],
        formula=_hand_half,
        twin=_solved_half,
        twin_text=JOINED,
        edges=[{"arches": arches, "rise": rise} for arches in (3, 7, 11) for rise in (2.5, 9.0)],
    ),
]
