"""Continuous crane runway girders: the computed tables against the solver, and against the printed ones."""

from typing import Any

import numpy as np

from classical import crane_continuous as girders
from validation import Check, Choice, Erratum, Evidence, Integers
from validation.checks.twins.building import Table, beam, point, solve
from validation.checks.twins.crane_tables import HOGGING, MAXIMA, SAGGING
from validation.checks.twins.cranes import two_wheels

_TABLE_110, _TABLE_111 = "Bleich 1933, Abs. 77c, Table 110", "Bleich 1933, Abs. 77c, Table 111"
_COLUMNS = ("first_support", "second_support", "first_span", "second_span", "end_reaction", "inner_reaction")
_POINTS = np.arange(1, 21)
_IN_SPAN = _POINTS[_POINTS % 10 != 0]


def _maxima(ratio: float, spans: int = 4) -> Table:
    return vars(girders.two_wheel_maxima(spacing_ratio=ratio, spans=spans))


def _maxima_twin(ratio: float, spans: int = 4) -> Table:
    envelope = two_wheels(beam([1.0] * spans), ratio, stay_on=True).to_dict(stations=2)
    first, second = envelope["members"]["s0"], envelope["members"]["s1"]
    supports = second["M"]["min"]
    peaks = [span["extremes"]["M"]["max"]["value"] for span in (first, second)]
    reactions = [envelope["reactions"][node]["fy"]["max"] for node in ("n0", "n1")]
    return dict(zip(_COLUMNS, [*supports, *peaks, *reactions], strict=True))


def _four_span_values(ratio: float, spans: int) -> Table:
    values = _maxima(ratio)
    # Of three spans, both inner supports are first ones.
    return values | {"second_support": values["first_support"]} if spans == 3 else values


def _sound_maxima(ratio: float, values: Any) -> Table:
    """A row of Table 110 as magnitudes, without the cells that the errata cover."""
    wrong = {"inner_reaction": True, "second_support": ratio > 0.4, "first_span": ratio == 0.05}
    return {name: abs(value) for name, value in zip(_COLUMNS, values, strict=True) if not wrong.get(name)}


def _maxima_evidence(ratio: float, column: str) -> Evidence:
    corrected, independent = (abs(way(ratio)[column]) for way in (_maxima, _maxima_twin))
    quantity = f"{column.replace('_', ' ')} at a/l = {ratio}"
    return Evidence(quantity, MAXIMA[ratio][_COLUMNS.index(column)], corrected, independent)


def _envelope(ratio: Any, run_off: bool = False, spans: int = 4) -> Table:
    return vars(girders.two_wheel_envelope(x=_POINTS / 10, spacing_ratio=ratio, run_off=run_off, spans=spans))


def _envelope_twin(ratio: float, run_off: bool = False, spans: int = 4) -> Table:
    members = two_wheels(beam([1.0] * spans), ratio, stay_on=not run_off).to_dict(stations=11)["members"]
    sides = {"sagging": "max", "hogging": "min"}
    return {name: [*members["s0"]["M"][side][1:], *members["s1"]["M"][side][1:]] for name, side in sides.items()}


def _interpolated(ratio: float) -> Table:
    row = min(int(10 * ratio), 9)
    share = 10 * ratio - row
    rows = _envelope(np.array([[row], [row + 1]]) / 10)
    return {name: (1 - share) * lower + share * upper for name, (lower, upper) in rows.items()}


def _sound_envelope(ratio: float, sagging: Any, hogging: Any) -> Table:
    """A row of Table 111 as magnitudes, without the cells that the errata cover."""
    return {
        "sagging": np.asarray(sagging)[(_IN_SPAN % 10 != 9) | (not 0.2 <= ratio <= 0.6)],
        "hogging": np.abs(hogging)[(_POINTS != 19) | (ratio != 0.9)],
    }


def _computed_row(ratio: float) -> Table:
    envelope = _envelope(ratio)
    return _sound_envelope(ratio, envelope["sagging"][_IN_SPAN - 1], envelope["hogging"])


def _envelope_evidence(ratio: float, side: str, text: float) -> Evidence:
    corrected, independent = (abs(way(ratio)[side][18]) for way in (_envelope, _envelope_twin))
    return Evidence(f"{side} moment at point 19, a/l = {ratio}", text, corrected, independent)


def _influence_twin(spans: int, x: float, at: float) -> float:
    loaded, cut = (min(int(share * spans), spans - 1) for share in (at, x))
    result = solve(beam([1.0] * spans), point(f"s{loaded}", at * spans - loaded, fy=-1.0))
    return result.member(f"s{cut}").M(x * spans - cut)


CHECKS = [
    Check(
        id="crane.continuous_two_wheel_maxima",
        kind="approximate",
        title="Four-span maxima under two wheels, used for any continuous girder",
        source=_TABLE_110,
        functions=[girders.two_wheel_maxima],
        formula=_four_span_values,
        twin=_maxima_twin,
        twin_text="Three to six equal spans under two wheels that stay on; `ratio` is their spacing over the span.",
        ranges={"ratio": (0, 1), "spans": Integers(3, 6)},
        samples=4,
        edges=[
            {"ratio": 0.0, "spans": 3},
            {"ratio": 1.0, "spans": 3},
            {"ratio": 1.0, "spans": 6},
            {"ratio": 0.651, "spans": 3},
            {"ratio": 0.651, "spans": 6},
        ],
        band={
            "first_support": (-0.0051, 0.0045),
            "second_support": (-0.0052, 0.007),
            "first_span": (-0.0011, 0.0017),
            "second_span": (-0.014, 0.027),
            "end_reaction": (-0.00036, 3e-05),
            "inner_reaction": (-0.0039, 0.0008),
        },
        unsafe="low",
        reason="One table serves for every number of spans.",
        errata=[
            Erratum(
                place="Abs. 77c, Table 110, column M2, from a/l = 0.45",
                reads="The text as we have it keeps falling, to 0.095 at a/l = 0.8.",
                right="Wheels on both sides of the support govern: 0.171 at a/l = 0.8, as Table 111 has it.",
                unsafe=True,
                nature="misprint",
                remark="The column runs on smoothly where it should turn, which looks like damage in transcription.",
                evidence=lambda: _maxima_evidence(0.8, "second_support"),
            ),
            Erratum(
                place="Abs. 77c, Table 110, column C1",
                reads="The text as we have it runs from 2.000 down to 1.100.",
                right="The reaction runs from 2.013 down to 1.297; every row is too small, by up to 15 %.",
                unsafe=True,
                nature="error",
                remark="Whether this comes from the author or from the scan cannot be told.",
                evidence=lambda: _maxima_evidence(1.0, "inner_reaction"),
            ),
            Erratum(
                place="Abs. 77c, Table 110, column MI, a/l = 0.05",
                reads="The text as we have it reads 0.396.",
                right="0.386",
                unsafe=False,
                nature="misprint",
                evidence=lambda: _maxima_evidence(0.05, "first_span"),
            ),
        ],
    ),
    Check(
        id="crane.continuous_two_wheel_maxima/limit",
        title="Maxima under two wheels, computed for the true number of spans",
        source=_TABLE_110,
        functions=[girders.two_wheel_maxima],
        formula=_maxima,
        twin=_maxima_twin,
        twin_text="Envelope peaks of equal spans under two wheels that stay on.",
        ranges={"ratio": (0, 1), "spans": Integers(3, 4)},
    ),
    Check(
        id="crane.continuous_two_wheel_maxima/influence_line",
        title="Influence line of a moment in a girder of equal spans",
        source=_TABLE_110,
        functions=[girders.moment_influence],
        formula=lambda spans, x, at: girders.moment_influence(x=x * spans, at=at * spans, spans=spans),
        twin=_influence_twin,
        twin_text="Equal spans under one point load; x and `at` are shares of the whole length.",
        ranges={"spans": Integers(1, 5), "x": (0, 1), "at": (0, 1)},
        scale=lambda **_: 1e-3,
    ),
    Check(
        id="crane.continuous_two_wheel_maxima/table",
        kind="example",
        title="Table 110 as printed",
        source=_TABLE_110,
        functions=[girders.two_wheel_maxima],
        formula=lambda ratio: _sound_maxima(ratio, _maxima(ratio).values()),
        twin=lambda ratio: _sound_maxima(ratio, MAXIMA[ratio]),
        twin_text="All 21 printed rows, but for the cells under the errata.",
        sort="printed numbers",
        edges=[{"ratio": ratio} for ratio in MAXIMA],
        band={
            "first_support": (-0.0032, 0.0039),
            "second_support": (-0.0097, -0.0019),
            "first_span": (-0.0026, 0.002),
            "second_span": (-0.0032, 0.0074),
            "end_reaction": (-0.00028, 0.0004),
        },
        reason="The table has three decimals, and does not say for how many spans it was worked out.",
    ),
    Check(
        id="crane.four_span_envelope",
        kind="approximate",
        title="Moment envelope of four spans, interpolated between the table's rows",
        source=_TABLE_111,
        functions=[girders.two_wheel_envelope],
        formula=_interpolated,
        twin=_envelope_twin,
        twin_text="Four equal spans under two wheels that stay on, at the tenth points. Errors are of the peak moment.",
        ranges={"ratio": (0.1, 1)},
        samples=4,
        edges=[{"ratio": ratio} for ratio in (0.45, 0.852, 0.931, 0.941)],
        band={"sagging": (-0.003, 0.096), "hogging": (-0.0058, 0.048)},
        unsafe="low",
        reason="Linear interpolation cuts the corners where another wheel position starts to govern.",
        errata=[
            Erratum(
                place="Abs. 77c, Table 111, sagging at points 9 and 19, a/l = 0.2 to 0.6",
                reads="The values are those with a wheel at the point: 0.0214 at point 19 for a/l = 0.4.",
                right="Wheels in a farther span give more: 0.0397 there.",
                unsafe=True,
                nature="minor",
                remark="These moments are a small part of the hogging ones at the same points.",
                evidence=lambda: _envelope_evidence(0.4, "sagging", SAGGING[0.4][-1] / 1e4),
            ),
            Erratum(
                place="Abs. 77c, Table 111, hogging at point 19, a/l = 0.9",
                reads="The text as we have it reads 0.1146.",
                right="0.1053",
                unsafe=False,
                nature="minor",
                evidence=lambda: _envelope_evidence(0.9, "hogging", HOGGING[0.9][18] / 1e4),
            ),
        ],
    ),
    Check(
        id="crane.four_span_envelope/limit",
        title="Moment envelope of three or four spans, computed for the true wheel spacing",
        source=_TABLE_111,
        functions=[girders.two_wheel_envelope],
        formula=_envelope,
        twin=_envelope_twin,
        twin_text="Equal spans under two wheels, staying on or running off, at the tenth points.",
        ranges={"ratio": (0, 1), "run_off": Choice([False, True]), "spans": Integers(3, 4)},
    ),
    Check(
        id="crane.four_span_envelope/table",
        kind="example",
        title="Table 111 as printed",
        source=_TABLE_111,
        functions=[girders.two_wheel_envelope],
        formula=_computed_row,
        twin=lambda ratio: _sound_envelope(ratio, np.divide(SAGGING[ratio], 1e4), np.divide(HOGGING[ratio], 1e4)),
        twin_text="The 380 printed cells, but for the 11 under the errata. Errors are of the peak moment.",
        sort="printed numbers",
        edges=[{"ratio": ratio} for ratio in SAGGING],
        band={"sagging": (-0.0009, 0.0006), "hogging": (-0.0004, 0.0185)},
        reason="The author moved the wheels in steps of a tenth of the span, and so missed the hogging peaks a little.",
    ),
]
