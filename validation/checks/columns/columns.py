"""Checks of `classical.columns`; the lattice examples are in `lattice_columns`."""

from dataclasses import asdict
from functools import cache
from typing import Any

import numpy as np

from classical import columns
from validation import Check, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.columns import Load, as_arguments, combinations, fixed_pair, on_member, pinned_column
from validation.checks.twins.rounded import rounded
from validation.engine.check import Range

_SOURCE = "Bleich 1933, Abs. 75a"
_BRACKETS: dict[str, Range] = {
    "height": (5, 20), "low": (0.05, 0.5), "high": (0.55, 1), "push": (-20, 20), "pull": (-20, 20), "crane": (0, 300),
    "eccentricity": (-1, 1), "couple": (-30, 30),
}  # fmt: skip


def _brackets(
    height: float, low: float, high: float, push: float, pull: float, crane: float, eccentricity: float, couple: float
) -> list[Load]:
    return [Load(low * height, push, crane, eccentricity), Load(high * height, pull, crane / 3, 0.4, couple)]


def _pinned(**given: float) -> dict[str, Any]:
    loads = as_arguments(_brackets(**given), height=given["height"])
    reactions = columns.pinned_column_reactions(**loads)
    at = [loads["levels"][0], 0.52 * given["height"]]
    below = columns.column_actions(top_force=reactions.top, at=at, **loads)
    above = columns.column_actions(top_force=reactions.top, at=at, side="above", **loads)
    return {"reactions": [reactions.base, reactions.top]} | {
        name: [getattr(below, name), getattr(above, name)] for name in asdict(below)
    }


def _pinned_twin(**given: float) -> dict[str, Any]:
    loads = _brackets(**given)
    result = twins.solve(pinned_column(given["height"]), *on_member("column", loads))
    column, at = result.member("column"), np.array([loads[0].level, 0.52 * given["height"]])
    return {
        "reactions": [-result.reaction("base").fx, -result.reaction("top").fx],
        "moment": [column.M(at, side="before"), column.M(at)],
        "shear": [-column.V(at, side="before"), -column.V(at)],
        "compression": [-column.N(at, side="before"), -column.N(at)],
    }


def _pair(stiffness_ratio: float, **given: float) -> dict[str, Any]:
    left, right = _brackets(**given), [Load(0.7 * given["height"], 3, 50, 0.5)]
    sides = [as_arguments(loads, height=given["height"]) for loads in (left, right)]
    ratios = (stiffness_ratio, 1 / stiffness_ratio)
    force = sum(columns.link_force(stiffness_ratio=ratio, **side) for ratio, side in zip(ratios, sides, strict=True))
    return {"link": force, "bases": [columns.column_actions(top_force=force, at=0, **side).moment for side in sides]}


def _pair_twin(stiffness_ratio: float, **given: float) -> dict[str, Any]:
    loads = on_member("left", _brackets(**given)) + on_member("right", [Load(0.7 * given["height"], 3, 50, 0.5)], -1)
    result = twins.solve(fixed_pair(given["height"], stiffness_ratio), *loads)
    return {"link": -result.member("link").N(0.0), "bases": [-result.reaction("A").mz, result.reaction("D").mz]}


def _lattice(
    panels: int, width: float, rise: float, head: float, push: float, top: float, load: float
) -> dict[str, Any]:
    """Node i lies i rises up, on the inner chord if i is odd; the head stands on the last two."""
    height, levels = (2 * panels + 1) * rise + head, np.arange(1, 2 * panels + 1) * rise
    actions = columns.column_actions(
        height=height,
        top_force=top,
        at=levels,
        levels=[rise, height],
        horizontal=[push, 0],
        vertical=[0, load],
        eccentricity=-width / 2,
    )
    chords = columns.chord_forces(moment=actions.moment, compression=actions.compression, width=width)
    return {
        "chords": np.r_[chords.outer[::2], chords.inner[1::2]],
        "diagonals": columns.diagonal_force(
            shear=actions.shear, width=width, rise=rise * (-1) ** np.arange(2 * panels)
        ),
        "head": list(asdict(columns.head_forces(top_force=top, top_load=load, height=head, width=width)).values()),
    }


def _lattice_twin(
    panels: int, width: float, rise: float, head: float, push: float, top: float, load: float
) -> dict[str, Any]:
    last = 2 * panels + 1
    points = {str(i): (width * (i % 2), i * rise) for i in range(last + 1)}
    points |= {"foot": (width, 0), "top": (0, last * rise + head)}
    chords = [f"{i}-{i + 2}" for start in (0, 1) for i in range(start, last - 1, 2)]
    diagonals, crown = [f"{i}-{i + 1}" for i in range(last)], [f"{last}-top", f"{last - 1}-top"]
    model = twins.truss(points, [*chords, *diagonals, *crown, "foot-1"], {"0": "pinned", "foot": "pinned"})
    forces = twins.solve(model, twins.nodal("1", fx=push), twins.nodal("top", fx=-top, fy=-load)).end_forces[:, 0]
    return {"chords": forces[: len(chords)], "diagonals": forces[len(chords) : -4], "head": forces[-3:-1]}


def _lacing_twin(
    shear: float, width: float, rise: float, offset: float, gyration: float = 0.0, panels: int = 12
) -> float:
    """The jump in chord moment at mid-height of a cantilever; without a radius of gyration no bar stretches."""
    points = {str(i): (width * (i % 2), i * rise) for i in range(panels + 1)} | {"foot": (width, 0)}
    area = (gyration * width) ** -2 if gyration else None
    members = {f"chord{i}": twins.member(str(i), str(i + 2), 1.0, area) for i in range(panels - 1)}
    members["foot"] = twins.member("foot", "1", 1.0, area)
    for i in range(panels):
        stub = offset * width * (-1) ** i
        ends = {"start": {"offset": [stub, 0]}, "end": {"offset": [-stub, 0]}}
        members[f"diagonal{i}"] = twins.bar(str(i), str(i + 1), area and area / 3) | ends
    result = twins.solve(
        twins.frame(points, members, {"0": "pinned", "foot": "pinned"}), twins.nodal(str(panels), fx=shear)
    )
    below, above = (result.member(f"chord{i}") for i in (panels // 2 - 2, panels // 2))
    return float(abs(above.M(0.0) - below.M(below.length)))


def _lacing(shear: float, width: float, rise: float, offset: float, **_: float) -> Any:
    return columns.eccentric_lacing_moment(shear=shear, width=width, rise=rise, eccentricity=offset * width)


# The 13 m wall column. The jib crane's upper force acts at 6.65 m and enters the column at 7 m.
_SINGLE = {
    "P2 dead": [Load(10, 0, 2.5, 0.4)], "P2": [Load(10, 0, 24.5, 0.4)], "S1": [Load(10, 1.2)],
    "P3 dead": [Load(3, 0, 1.8, 0.5)], "P3": [Load(3, 0, 8.8, 0.5)], "S2": [Load(7, 6.35, couple=-6.35 * 0.35)],
    "S3": [Load(3, -6.35)], "wind": [Load(3, 2.8), Load(7, 2.8), Load(10, 2.4), Load(13, 1.2)],
}  # fmt: skip
# Self-weight, 0.25 t/m, is lumped between the sections that are read.
_WEIGHT = [Load(13, 0, 16.2), Load(11.5, 0, 0.75), Load(8.5, 0, 0.75), Load(5, 0, 1.0)]
_CASES = _SINGLE | {
    "dead": _WEIGHT + _SINGLE["P2 dead"] + _SINGLE["P3 dead"],
    "crane in": _SINGLE["P2"] + _SINGLE["S1"],
    "crane out": _SINGLE["P2"] + [Load(10, -1.2)],
    "jib": _SINGLE["P3"] + _SINGLE["S2"] + _SINGLE["S3"],
    "none": [],
}
_GROUPS = [("crane in", "crane out"), ("jib", "none"), ("wind", "none")]
_POINTS = {"1": 3.0, "2": 7.0, "3": 10.0}


def _wall_column() -> dict[str, Any]:
    cases = {name: as_arguments(loads, height=13) for name, loads in _CASES.items()}
    reactions = {name: columns.pinned_column_reactions(**loads) for name, loads in cases.items()}
    values = {f"{end} {name}": value for name in _SINGLE for end, value in asdict(reactions[name]).items()}
    for side in ("below", "above"):
        for point, at in _POINTS.items():
            found = {
                name: columns.column_actions(top_force=reactions[name].top, at=at, side=side, **cases[name])
                for name in ("dead", "none", *(name for group in _GROUPS for name in group))
            }
            envelope = columns.column_envelope(
                permanent=found["dead"].moment,
                variable=[[found[name].moment for name in group] for group in _GROUPS],
                permanent_companion=found["dead"].compression,
                variable_companion=[[found[name].compression for name in group] for group in _GROUPS],
            )
            names = (f"{kind}{end} {side} {point}" for kind in ("", "N with ") for end in ("max", "min"))
            values |= dict(zip(names, asdict(envelope).values(), strict=True))
    return values


@cache
def _wall_column_twin() -> dict[str, Any]:
    combined = combinations([[name for name in group if name != "none"] for group in _GROUPS])
    cases = {name: on_member("column", loads) for name, loads in _CASES.items() if loads}
    results = twins.solve_cases(pinned_column(13) | {"combinations": combined}, **cases)
    values = {f"{end} {name}": -results[name].reaction(end).fx for name in _SINGLE for end in ("base", "top")}
    members = [results[name].member("column") for name in combined]
    for side, keys in (("below", {"side": "before"}), ("above", {})):
        for point, at in _POINTS.items():
            pairs = [(member.M(at, **keys), -member.N(at, **keys)) for member in members]
            for end, (moment, compression) in (("max", max(pairs)), ("min", min(pairs))):
                values |= {f"{end} {side} {point}": moment, f"N with {end} {side} {point}": compression}
    return values


def _slip(name: str, text: float, reads: str, right: str, unsafe: bool, **weight: Any) -> Erratum:
    return Erratum(
        place=f"{_SOURCE}, solid-web example, {name}",
        reads=reads,
        right=right,
        unsafe=unsafe,
        **weight,
        evidence=lambda: Evidence(f"moment, {name}, t m", text, _wall_column()[name], _wall_column_twin()[name]),
    )


_LACING: dict[str, Range] = {"shear": (1, 50), "width": (0.8, 1.2), "rise": (0.6, 1.5), "offset": (0.03, 0.1)}
_LACING_TWIN = (
    "A lattice cantilever with continuous chords and pin-ended diagonals on rigid stubs `offset` widths long."
)

CHECKS = [
    Check(
        id="column.pinned_reactions_moments",
        title="Pin-ended column under bracket loads and horizontal loads",
        source=_SOURCE,
        functions=[columns.pinned_column_reactions, columns.column_actions],
        formula=_pinned,
        twin=_pinned_twin,
        ranges=_BRACKETS,
        scale=lambda **_: 1.0,
        twin_text="A vertical beam, pinned at its base and held at its top, with each bracket as a force and a couple.",
    ),
    Check(
        id="column.example_pinned_solid",
        kind="example",
        title="A 13 m wall column under two cranes and wind",
        source=f"{_SOURCE}, solid-web example",
        formula=_wall_column,
        twin=_wall_column_twin,
        functions=[columns.pinned_column_reactions, columns.column_actions, columns.column_envelope],
        twin_text="A vertical beam, solved for every combination of the load groups.",
        printed={
            "base P2 dead": "-0.077",
            "top P2 dead": "0.077",
            "base P2": "-0.754",
            "top P2": "0.754",
            "base S1": "0.277",
            "top S1": "0.923",
            "base P3 dead": "-0.069",
            "top P3 dead": "0.069",
            "base P3": "-0.338",
            "top P3": "0.338",
            "base S2": "3.102",
            "top S2": "3.248",
            "base S3": "-4.885",
            "top S3": "-1.465",
            "base wind": "4.00",
            "top wind": "5.20",
            "N with max below 1": "23.0",
            "N with min below 1": "56.3",
            "N with max below 2": "20.2",
            "N with min below 2": "44.7",
            "N with max above 3": "16.95",
            "N with min below 3": "43.95",
        }
        | rounded(
            0.02,
            "The book adds up to seven moments, each rounded to 0.01.",
            {
                "max below 1": "11.56",
                "min below 1": "-9.89",
                "min above 1": "-4.60",
                "max below 2": "31.61",
                "min below 2": "-7.35",
                "max above 2": "29.39",
                "min above 2": "-7.35",
                "max below 3": "17.80",
                "min below 3": "-10.87",
                "max above 3": "23.83",
            },
        ),
        errata=[
            _slip(
                "max above 1", 11.56, "+11.56, repeating the line for the section below", "+12.46", True, nature="minor"
            ),
            _slip(
                "min above 3",
                -0.28,
                "-0.28, without the dead load's +0.21",
                "-0.07",
                False,
                nature="minor",
                remark="The slip is 0.2 t m, in a column whose moments exceed 12 t m.",
            ),
        ],
    ),
    Check(
        id="column.lattice_member_forces",
        title="Chord, diagonal and head forces of a lattice column",
        source="Bleich 1933, Abs. 75a and 75b",
        formula=_lattice,
        twin=_lattice_twin,
        functions=[columns.chord_forces, columns.diagonal_force, columns.head_forces, columns.column_actions],
        twin_text="A pin-jointed cantilever with zigzag lacing and a triangular head.",
        ranges={
            "panels": Integers(1, 4),
            "width": (0.6, 2),
            "rise": (0.6, 2),
            "head": (1.5, 4),
            "push": (-20, 20),
            "top": (-20, 20),
            "load": (0, 200),
        },
    ),
    Check(
        id="column.fixed_pair_link_force",
        title="Link force between two fixed-base columns",
        source="Bleich 1933, Abs. 75b",
        functions=[columns.link_force, columns.column_actions],
        formula=_pair,
        twin=_pair_twin,
        twin_text="Two cantilevers of unequal stiffness, joined by a rigid pin-ended link.",
        ranges=_BRACKETS | {"stiffness_ratio": LogUniform(0.1, 10)},
        edges=[{"stiffness_ratio": 1.0}],
    ),
    Check(
        id="column.eccentric_lacing_moment",
        kind="approximate",
        title="Chord moment from diagonals that meet off its axis",
        source="Bleich 1933, Abs. 76",
        functions=[columns.eccentric_lacing_moment],
        formula=_lacing,
        twin=_lacing_twin,
        twin_text=f"{_LACING_TWIN} The chords' radius of gyration is `gyration` widths.",
        ranges=_LACING | {"gyration": (0.02, 0.08)},
        samples=25,
        band=(0.003, 0.038),
        edges=[
            {"width": 0.8, "rise": 1.5, "offset": 0.1, "gyration": 0.08},
            {"shear": 1, "width": 1.2, "rise": 0.6, "offset": 0.03, "gyration": 0.02},
        ],
        unsafe="low",
        reason="Once the bars stretch the chords take some shear in bending, and the ends disturb the pattern.",
    ),
    Check(
        id="column.eccentric_lacing_moment/limit",
        title="Eccentric lacing far from the ends, without axial strain",
        source="Bleich 1933, Abs. 76",
        functions=[columns.eccentric_lacing_moment],
        formula=_lacing,
        twin=_lacing_twin,
        twin_text=_LACING_TWIN,
        ranges=_LACING,
        refine=("panels", (8, 24, 84)),
    ),
]
