"""Bleich's yard runway for a 15 t crane: the continuous girder and its horizontal bracing. Tonnes and metres."""

from typing import Any

import numpy as np

import femcore
from classical import continuous_beams, crane_continuous
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.rounded import rounded
from validation.checks.twins.worked import table

_SOURCE = "Bleich 1933, Abs. 84"
_SPAN, _DEAD, _WHEEL, _WHEELBASE = 20.0, 0.35, 15.7, 3.4
_SIDE_FORCE, _WIND = 1.32, 0.144
_TENTHS = np.arange(1, 21) / 10
_MOMENTS = """
    point  dead    max     min
    1      4.80    48.29   -4.77
    2      8.20    81.23   -9.48
    3      10.20   99.82   -14.24
    4      10.80   105.25  -19.00
    5      10.00   102.27  -23.77
    6      7.80    92.44   -28.51
    7      4.20    72.63   -33.28
    8      -0.80   45.12   -37.99
    9      -7.20   12.78   -42.77
    10     -15.0   .       -62.77
    11     -8.20   17.80   -54.35
    12     -2.80   48.10   -46.47
    13     1.20    70.43   -38.62
    14     3.80    82.96   -30.71
    15     5.00    85.06   -22.83
    16     4.80    82.05   -25.84
    17     3.20    68.64   -32.28
    18     0.20    45.69   -38.56
    19     -4.20   15.48   -45.18
    20     -10.00  .       -51.62
"""
# At points 9 and 19 the table that the book starts from is wrong: see crane.four_span_envelope.
_SOUND_SAGGING = [f"max {point}" for point in (*range(1, 9), *range(11, 19))]
_INTERPOLATED = "interpolated on a straight line between the rows for a/l = 0.1 and 0.2 of Table 111, with its errata"


def _by_hand(spans: int = 4, at: Any = _TENTHS) -> dict[str, Any]:
    wheels = crane_continuous.two_wheel_envelope(x=at, spacing_ratio=_WHEELBASE / _SPAN, spans=spans)
    dead = continuous_beams.three_moment(spans=[_SPAN] * spans, q=_DEAD, x=at * _SPAN).moments
    return {"dead": dead, "max": wheels.sagging * _WHEEL * _SPAN, "min": wheels.hogging * _WHEEL * _SPAN}


def _solved(spans: int) -> tuple[dict[str, Any], Any]:
    """The three lines of moments at all the tenth points but the first, and the wheels' reactions."""
    model = twins.beam([_SPAN] * spans)
    path = list(model["members"])
    wheels = [{"offset": offset, "fy": -_WHEEL} for offset in (0.0, _WHEELBASE)]
    model["moving"] = {"crane": {"path": path, "wheels": wheels, "stay_on": True}}
    results = femcore.solve(twins.build(model, dead=twins.distributed(path, qy=-_DEAD)))
    crane = results.envelopes["crane"].to_dict(stations=11)
    lines = {side: np.concatenate([crane["members"][name]["M"][side][1:] for name in path]) for side in ("max", "min")}
    dead = np.concatenate([results["dead"].member(name).M(_TENTHS[:10] * _SPAN) for name in path])
    return {"dead": dead} | lines, crane["reactions"]


def _by_point(lines: dict[str, Any]) -> dict[str, float]:
    return {f"{name} {point}": line[point - 1] for name, line in lines.items() for point in range(1, 21)}


def _interpolated() -> dict[str, float]:
    rows = crane_continuous.two_wheel_envelope(x=_TENTHS, spacing_ratio=[[0.1], [0.2]]).sagging
    share = (_WHEELBASE / _SPAN - 0.1) / 0.1
    line = _by_point({"max": [1 - share, share] @ rows * _WHEEL * _SPAN})
    return {name: line[name] for name in _SOUND_SAGGING}


def _middle_support() -> Evidence:
    hand, solved = _by_hand(6, np.array([3.0])), _solved(6)[0]
    found = hand["dead"][0] + hand["min"][0], solved["dead"][29] + solved["min"][29]
    return Evidence("least moment over the middle support, tm", -61.62, *found)


def _column_load() -> Evidence:
    hand = crane_continuous.two_wheel_maxima(spacing_ratio=_WHEELBASE / _SPAN, spans=6).inner_reaction * _WHEEL
    return Evidence("wheel load on the first inner column, t", 28.73, float(hand), _solved(6)[1]["n1"]["fy"]["max"])


def _dead_shear() -> Evidence:
    hand = continuous_beams.three_moment(spans=[_SPAN], q=0.3).reactions[0]
    solved = twins.solve(twins.beam([_SPAN]), twins.distributed("s0", qy=-0.3)).member("s0").V(0.0)
    return Evidence("shear of a simple span from dead load, t", 6.0, hand, solved)


_SECTIONS = (8, 20, 30, 40)


def _bracing_by_hand() -> dict[str, Any]:
    """The truss is 1 m deep, so a chord force is a moment."""
    wheels = _by_hand(at=np.array(_SECTIONS) / _SPAN)
    chord = np.maximum(wheels["max"], -wheels["min"]) * _SIDE_FORCE / _WHEEL
    wind = continuous_beams.three_moment(spans=[_SPAN] * 4, q=_WIND)
    shear = continuous_beams.three_moment(spans=[_SPAN], force=[_SIDE_FORCE] * 2, at=[1, 1 + _WHEELBASE]).reactions[0]
    return {f"chord at {x} m, wheels": force for x, force in zip(_SECTIONS, chord, strict=True)} | {
        "chord in the span, wind": wind.span_moments[0],
        "chord at the support, wind": -wind.support_moments[1],
        "diagonal, wheels": shear * 2**0.5,
    }


def _bracing_by_solver() -> dict[str, float]:
    points = {f"g{i}": (2 * i, 0) for i in range(61)} | {f"o{i}": (2 * i + 1, 1) for i in range(60)}
    outer = {f"o{i - 1}-o{i}": 17.4 for i in range(1, 60)}  # bar i - 1 lies opposite the girder's node i
    diagonals = {f"g{i + side}-o{i}": 9.6 for i in range(60) for side in (0, 1)}
    areas = outer | diagonals | {f"g{i}-g{i + 1}": 60.0 for i in range(60)}
    supports = {f"g{i}": "roller" for i in range(0, 61, 10)} | {"g30": "pinned"}
    cases = {f"g{i}": twins.nodal(f"g{i}", fy=-1) for i in range(61)}
    results = twins.solve_cases(twins.truss(points, areas, supports, areas), **cases)
    influence = np.transpose([results[case].end_forces[:, 0] for case in cases])
    # The influence lines are straight between the nodes, so the worst is with one wheel on a node.
    nodes = 2.0 * np.arange(61)
    rear = np.clip([*nodes, *(nodes - _WHEELBASE)], 0, 120 - _WHEELBASE)
    pairs = [np.interp(rear, nodes, line) + np.interp(rear + _WHEELBASE, nodes, line) for line in influence]
    wheels, wind = _SIDE_FORCE * np.abs(pairs).max(axis=1), 2 * _WIND * np.abs(influence.sum(axis=1))
    return {f"chord at {x} m, wheels": wheels[x // 2 - 1] for x in _SECTIONS} | {
        "chord in the span, wind": wind[3],
        "chord at the support, wind": wind[9],
        "diagonal, wheels": wheels[len(outer) : len(outer) + len(diagonals)].max(),
    }


CHECKS = [
    Check(
        id="worked.crane_runway_15t",
        kind="example",
        title="Continuous yard runway of 20 m spans under two wheels",
        source=f"{_SOURCE} A",
        functions=[crane_continuous.two_wheel_envelope, continuous_beams.three_moment],
        formula=lambda: _by_point(_by_hand()),
        twin=lambda: _by_point(_solved(4)[0]),
        twin_text="Four spans, as in the book's tables, with a wheel train that stays on the girder; six are built.",
        printed={
            name: entry if name.startswith("dead") else Printed(entry.text, 0.4, _INTERPOLATED)
            for name, entry in table(_MOMENTS).items()
        },
        errata=[
            Erratum(
                place=f"{_SOURCE} A, table b",
                reads="The wheels' largest moment over the supports is 0.",
                right="Wheels in a farther span give +13.0 and +16.7 tm; the second outweighs the dead load.",
                unsafe=True,
                nature="minor",
                remark="The girder is sized there for -61.62 tm.",
                evidence=lambda: Evidence(
                    "largest moment at point 20, tm", 0.0, _by_hand()["max"][-1], _solved(4)[0]["max"][19]
                ),
            ),
            Erratum(
                place=f"{_SOURCE} A, first sentences",
                reads="The middle spans are sized like the second, for -61.62 tm over the supports.",
                right="The middle support of the six spans has 3 % more.",
                unsafe=True,
                nature="minor",
                evidence=_middle_support,
            ),
            Erratum(
                place=f"{_SOURCE} C, loads",
                reads="The wheels put 28.73 t on a column: the end reaction of one simple span.",
                right="An inner column takes load from both sides, and the girder is continuous: 31.2 t.",
                unsafe=True,
                nature="minor",
                evidence=_column_load,
            ),
            Erratum(
                place=f"{_SOURCE} A, web buckling",
                reads="The shear from dead load is 0.30 * 20.0/2 = 6.00 t, and the web's stress carries that.",
                right="It is 3.00 t.",
                unsafe=False,
                nature="minor",
                remark="The slip is on the safe side, and small beside the wheels' shear.",
                evidence=_dead_shear,
            ),
        ],
    ),
    Check(
        id="worked.crane_runway_15t/interpolated",
        kind="example",
        title="The runway's sagging moments, interpolated as the book does it",
        source=f"{_SOURCE} A",
        functions=[crane_continuous.two_wheel_envelope],
        formula=_interpolated,
        sort="printed numbers",
        printed=rounded(
            0.045,
            "R l = 314 tm on table values that are up to 0.0002 out",
            {name: table(_MOMENTS)[name].text for name in _SOUND_SAGGING},
        ),
    ),
    Check(
        id="worked.crane_runway_bracing",
        kind="approximate",
        title="Horizontal bracing of the yard runway, as a continuous beam",
        source=f"{_SOURCE} B",
        functions=[crane_continuous.two_wheel_envelope, continuous_beams.three_moment],
        formula=_bracing_by_hand,
        twin=_bracing_by_solver,
        twin_text="A Warren truss of six spans in plan, with a unit force on each node of the girder in turn.",
        band={
            "chord at 8 m, wheels": (-0.012, -0.011),
            "chord at 20 m, wheels": (0.053, 0.055),
            "chord at 30 m, wheels": (-0.011, -0.01),
            "chord at 40 m, wheels": (0.034, 0.035),
            "chord in the span, wind": (-0.025, -0.024),
            "chord at the support, wind": (0.047, 0.048),
            "diagonal, wheels": (-0.017, -0.016),
        },
        unsafe="low",
        reason="the beam has no shear strain, and the diagonals are sized from the shear of a simple span",
        printed=rounded(
            0.035,
            _INTERPOLATED,
            {
                f"chord at {x} m, wheels": text
                for x, text in zip(_SECTIONS, ("8.85", "5.28", "7.16", "4.34"), strict=True)
            },
        )
        | rounded(
            0.015,
            "from coefficients of three figures",
            {"chord in the span, wind": "4.44", "chord at the support, wind": "6.16", "diagonal, wheels": "3.23"},
        ),
    ),
]
