"""The octagonal dome of 23 m in Bleich 1933, Abs. 103."""

from typing import Any

import numpy as np

from classical import dome_cladding as cladding
from classical import rafter_domes as rafters
from validation import Check, Erratum, Evidence, Printed
from validation.checks.domes.dome_cladding import polygon_twin
from validation.checks.domes.rafter_domes import apex_horizontal_twin, apex_vertical_twin
from validation.checks.twins import building as twins
from validation.checks.twins.rounded import rounded

SLOPE = 49 + 44 / 60
# The figure is missing: 18.3 degrees follows from the spans' length of 4 m and rise of 0.16 m.
RAFTER: dict[str, Any] = {"lowest_slope": SLOPE + 2 * 18.3, "span_angle": 18.3}
JOINT_LOADS: dict[str, dict[str, Any]] = {
    "dead": {"vertical": [520, 440, 320, 170, 40]},
    "snow": {"vertical": [0, 0, 160, 210, 50]},
    "total": {"vertical": [520, 440, 480, 380, 90], "radial": [1660, 1260, 720, 250, 30]},
}
TABLE_1 = {
    "dead compression": "1190 670 280 70 0",
    "snow compression": "190 190 190 80 0",
    "total compression": "1380 860 470 150 0",
    "dead purlin_loads": "-170 90 180 150 40",
    "snow purlin_loads": "-50 -60 80 180 50",
    "total purlin_loads": "1440 1290 980 580 120",
}
PURLINS = [(1.44, 322, 217, 109), (1.29, 283, 188, 94.5), (0.98, 209.5, 138, 65), (0.58, 112, 73, 36)]
# The apex loads, in t, are the book's: they come from a figure that is missing.
APEX = {
    "dead": (8 * (0.69 + 1.98), 0, 0),
    "snow": (8 * 0.92, 0, 0),
    "guided": (-4.88 * (1 + np.sqrt(2)), 2 * 14.32, 0),
    "unguided": (-4.88 * (1 + np.sqrt(2)), 2 * 14.32, 45),
}
# Table 3, in t: dead, snow and windward forces as a plane truss; windward force in space; max; min.
# It stands as we have it, but for the misprinted windward force of U3.
TABLE_3 = {
    "O1": (-1.78, 0, -15.18, -3.04, "1.43", "-19.29"),
    "O2": (-1.80, 0, -15.30, -2.98, "1.35", "-19.38"),
    "O3": (-1.95, -0.09, -15.90, -3.66, "1.83", "-20.65"),
    "O4": (-2.63, -0.48, -14.10, -2.76, "0", "-19.17"),
    "O5": (-3.53, -1.04, -12.12, -3.66, "-0.04", "-19.19"),
    "O6": (-3.75, -1.10, -10.65, -2.98, "-0.84", "-17.54"),
    "O7": (-3.56, -1.07, -10.26, -3.04, "-0.60", "-16.91"),
    "U1": (0.10, 0, 0.60, 17.46, "14.07", "-18.34"),
    "U2": (0.26, 0, 2.25, 17.75, "16.09", "-18.50"),
    "U3": (1.63, 0.32, 0.15, 17.67, "15.31", "-16.72"),
    "U4": (2.70, 0.80, -1.85, 17.67, "14.38", "-15.17"),
    "U5": (3.66, 1.46, -4.12, 17.75, "13.14", "-13.66"),
    "U6": (4.24, 1.32, -5.70, 17.46, "11.91", "-12.88"),
    "d1": (0.19, 0, 1.64, 0.33, "2.09", "-0.14"),
    "d2": (-0.18, 0, -1.50, -0.30, "0.13", "-1.91"),
    "d3": (1.20, 0.23, -1.72, 1.12, "1.08", "0.11"),
    "d4": (-0.95, -0.22, 1.75, 1.34, "0.82", "-2.60"),
    "d5": (0.96, 0.51, -1.80, 0, "1.47", "-0.84"),
    "d6": (-0.96, -0.51, 1.80, 0, "0.84", "-1.47"),
    "d7": (1.03, 0.52, -1.94, 1.34, "1.12", "0.29"),
    "d8": (-0.63, -0.40, 1.68, 1.12, "1.91", "-2.21"),
    "d9": (0.49, -0.13, -1.45, 0.30, "0.42", "0.88"),
    "d10": (-0.64, 0.18, 1.90, 0.33, "1.68", "-0.95"),
}
# Entries that their own rows contradict: the row's terms, what is wrong, and whether it is unsafe.
SLIPS = {
    "d4 max": ((-1.27, 1.75, 1.34), "the wind forces 1.75 and 1.34 t are summed as 2.09 t", True),
    "d7 min": ((0.71, -1.00), "the sign is lost, and with it the compression", True),
    "d9 min": ((0.42, -0.15, -1.15), "the sign is lost, and with it the compression", True),
    "O7 min": ((-2.85, -0.82, -13.30), "a digit is wrong", True),
    "O5 max": ((-2.67, 2.71), "the sign is wrong", False),
    "O4 min": ((-2.63, 2.76 * 3.50 / 14.91, -0.26, -16.86), "the dead force in space is 0.65 t, not 0.58 t", False),
}
_CARRIED = {"d4 max": "The slip is 1 t, in a rafter whose chords carry up to 19 t.", "O4 min": ""}


def _table_1(solve: Any) -> dict[str, Any]:
    found = {case: solve(**RAFTER, **loads) for case, loads in JOINT_LOADS.items()}
    rows = {f"{case} {name}": row for case in found for name, row in found[case].items()}
    return {f"{name} {k}": value for name, row in rows.items() for k, value in enumerate(row, 1)}


def _hand_rafter() -> dict[str, Any]:
    moments = cladding.rafter_moments(beam_moment=1.808 * 400 / 8, compression=1.380, rise=16)
    values = {"M load": moments.load_span, "M curvature": moments.curvature_span, "M": moments.design}
    return values | _table_1(lambda **rafter: vars(cladding.rafter_polygon(**rafter)))


def _hand_purlins() -> dict[str, Any]:
    values: dict[str, Any] = {}
    for ring, (load, inner, spacing, depth) in enumerate(PURLINS, 1):
        found = cladding.purlin_forces(force=load, inner=inner, spacing=spacing, depth=depth)
        values |= {f"{name} {ring}": value for name, value in vars(found).items()}
    return values


def _solved_purlins() -> dict[str, Any]:
    values: dict[str, Any] = {}
    for ring, (load, x, e, depth) in enumerate(PURLINS, 1):
        loads = [twins.point("s0", at, fy=-load) for at in (x - e, x, 1.6 * x, 1.6 * x + e)]
        result = twins.solve(twins.beam([2.6 * x]), *loads)
        moment = result.member("s0").extreme("M").max.value
        values |= {
            f"reaction {ring}": result.reaction("n0").fy,
            f"moment {ring}": moment,
            f"chord {ring}": moment / depth,
        }
    return values


def _space_forces(vertical: Any, horizontal: Any) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for case, (down, across, direction) in APEX.items():
        first, second = (
            vertical(force=down, rafters=8, slope=SLOPE),
            horizontal(force=across, slope=SLOPE, direction=direction),
        )
        S, R = (first[name] + second[name] for name in ("chords", "ring"))
        if across:
            values |= {f"{case} windward S": S.max(), f"{case} windward R": R.min()}
            values |= {f"{case} leeward S": S.min(), f"{case} leeward R": R.max()}
        else:
            values |= {f"{case} S": S[0], f"{case} R": R[0]}
    return values


def _hand_space() -> dict[str, Any]:
    return _space_forces(
        lambda **apex: vars(rafters.vertical_apex_load(**apex)),
        lambda **apex: vars(rafters.horizontal_apex_load(**apex)),
    )


def _solved_space() -> dict[str, Any]:
    return _space_forces(apex_vertical_twin, apex_horizontal_twin)


def _table_3() -> dict[str, Any]:
    """Each bar's force under a unit chord force is taken from its windward column, which has the most digits."""
    space, cases = _hand_space(), ("dead", "snow", "unguided windward", "unguided leeward")
    S, R = (np.array([space[f"{case} {name}"] for case in cases]) for name in "SR")
    totals = {bar: np.array([*row[:3], 0]) + row[3] / 14.91 * S for bar, row in TABLE_3.items()} | {"ring": R}
    values: dict[str, Any] = {}
    for bar, (dead, snow, windward, leeward) in totals.items():
        found = rafters.design_forces(dead=dead, snow=snow, windward=windward, leeward=leeward)
        values |= {f"{bar} max": found.max, f"{bar} min": found.min}
    return values


PRINTED_3 = {f"{bar} {end}": str(row[k]) for bar, row in TABLE_3.items() for k, end in ((4, "max"), (5, "min"))}
PRINTED_3 |= {"ring max": "13.29", "ring min": "-9.63"}
# The largest force of O4 carries the same slip as its smallest.
SOUND_3 = [name for name in PRINTED_3 if name not in SLIPS and name != "O4 max"]


def _table_slip(name: str) -> Erratum:
    terms, cause, unsafe = SLIPS[name]
    return Erratum(
        place=f"Abs. 103, table 3, {name}",
        reads=f"{PRINTED_3[name]} t",
        right=f"{sum(terms):.2f} t by the terms of its own row: {cause}",
        unsafe=unsafe,
        nature="minor" if name in _CARRIED else "misprint",
        remark=_CARRIED.get(name, ""),
        evidence=lambda: Evidence("bar force, t", float(PRINTED_3[name]), _table_3()[name], sum(terms)),
        tolerance=0.02 / abs(sum(terms)),
    )


MISPRINTS = [
    Erratum(
        place="Abs. 103, table 3, U3 under wind as a plane truss",
        reads="0.95 t",
        right="0.15 t, as the sums in its row require",
        unsafe=False,
        nature="misprint",
        evidence=lambda: Evidence("largest force, t", -2.51 + 0.95 + 17.67, _table_3()["U3 max"], 15.31),
        tolerance=0.002,
    ),
    Erratum(
        place="Abs. 103, table 3, U6 on the leeward side",
        reads="+12.93 t",
        right="-12.93 t, as the smallest force in its row requires",
        unsafe=False,
        nature="misprint",
        evidence=lambda: Evidence("smallest force, t", 0.15 - 0.10, _table_3()["U6 min"], -12.88),
        tolerance=0.002,
    ),
]


def _three_digits(texts: dict[str, str], within: float) -> dict[str, str | Printed]:
    reason = "the book works with factors of three digits, and adds terms that it has rounded to 0.01 t"
    return rounded(within, reason, texts)


WIND = [f"{case} {side} {name}" for case in ("guided", "unguided") for name in "SR" for side in ("windward", "leeward")]

CHECKS = [
    Check(
        id="dome.example_23m_secondary_rafter",
        kind="example",
        title="23 m octagonal dome: loads and forces of a secondary rafter",
        source="Bleich 1933, Abs. 103 A, B, table 1",
        functions=[cladding.rafter_polygon, cladding.rafter_moments],
        formula=_hand_rafter,
        twin=lambda: _table_1(polygon_twin),
        twin_text="Pinned bars on radial rollers under the printed joint loads, in kg. Moments are in cmt.",
        printed={"M load": "72.32", "M curvature": "-7.36", "M": "64.96"}
        | {
            f"{name} {k}": Printed(text, 20, "the book scales its forces from a drawing, to 10 kg")
            for name, row in TABLE_1.items()
            for k, text in enumerate(row.split(), 1)
            if text != "0"
        },
    ),
    Check(
        id="dome.example_23m_purlins",
        kind="example",
        title="23 m octagonal dome: trussed ring purlins",
        source="Bleich 1933, Abs. 103 C, table 2",
        functions=[cladding.purlin_forces],
        formula=_hand_purlins,
        twin=_solved_purlins,
        twin_text="A simple beam under the four loads, in t and cm. The diagonals' layout is in a missing figure.",
        printed={
            **{"moment 1": "614.9", "moment 2": "487.6", "moment 3": "275.4", "moment 4": "87.6"},
            **{"chord 1": "5.64", "chord 3": "4.24", "chord 4": "2.43"},
            "chord 2": Printed("5.17", 0.011, "the book's own quotient, 487.6 / 94.5, is 5.16"),
        },
    ),
    Check(
        id="dome.example_23m_space_forces",
        kind="example",
        title="23 m octagonal dome: chord and foot-ring forces under dead load, snow and wind",
        source="Bleich 1933, Abs. 103 D b",
        functions=[rafters.vertical_apex_load, rafters.horizontal_apex_load],
        formula=_hand_space,
        twin=_solved_space,
        twin_text="The chord on the ring's spring and the spoked wheel, superposed, in t.",
        printed={"dead S": "-3.50", "snow S": "-1.21", "snow R": "1.02", "dead R": "2.95"}
        | _three_digits(
            dict(zip(WIND, ["11.11", "-7.25", "-9.38", "6.12", "14.91", "-11.05", "-12.58", "9.32"], strict=True)),
            0.011,
        ),
        errata=[
            Erratum(
                place="Abs. 103 D b, ring force under dead load",
                reads="R = 2.97 t",
                right="R = 2.95 t, as its own factors and table 3 give",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence("ring force, t", 2.97, _hand_space()["dead R"], _solved_space()["dead R"]),
                tolerance=0.002,
            )
        ],
    ),
    Check(
        id="dome.example_23m_main_rafter",
        kind="example",
        title="23 m octagonal dome: force table of the trussed main rafter",
        source="Bleich 1933, Abs. 103 D a, table 3",
        functions=[rafters.design_forces, rafters.vertical_apex_load, rafters.horizontal_apex_load],
        formula=lambda: {name: force for name, force in _table_3().items() if name in SOUND_3},
        twin_text="The table's extreme forces, rebuilt from its plane-truss columns and the computed chord forces. "
        "The truss itself stands only in missing figures.",
        sort="printed numbers",
        printed=_three_digits({name: PRINTED_3[name] for name in SOUND_3}, 0.025),
        errata=[*map(_table_slip, SLIPS), *MISPRINTS],
    ),
]
