"""Bleich's two-hinged gable frame of 19 m span. Tonnes and metres."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from classical import elastic_weights
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins.polygons import solve_polygon
from validation.checks.twins.rounded import rounded
from validation.checks.twins.worked import table

_SOURCE = "Bleich 1933, Abs. 82 C"
_TWIN = "28 axially rigid members of stepped stiffness on two pins. "
_LEFT = ["0", "1", "(1)", "2", "(2)", "3", "(3)", "4", "5", "6", "7", "8", "9", "10"]
_NODES = [*_LEFT, "11", *(name + "'" for name in reversed(_LEFT))]
_RUN, _STEP = 9.5 / 6, 0.71
_X = np.concatenate([np.zeros(8), _RUN * np.arange(13), np.full(8, 19.0)])
_Y = np.concatenate([1.6 * np.arange(8), 17.06 - _STEP * np.abs(np.arange(-6, 7)), 1.6 * np.arange(7, -1, -1)])
_SEGMENT = math.hypot(_RUN, _STEP)
# The book enters a column segment as 1.08 rafter segments long, where it is 1/1.08 of one.
_SLIP = 1.08 * _SEGMENT / 1.6


def _inertia(column_factor: float) -> Any:
    """From the book's Jc/J, with Jc = 1."""
    half = np.array(
        [*(column_factor * np.array([6.7, 2.3, 1.3, 1, 0.74, 0.74, 0.54, 0.25])), 0.25, 0.74, 0.74, 1, 1, 1]
    )
    return 1 / np.concatenate([half, half[::-1]])


def _at(nodes: str) -> Any:
    return np.isin(_NODES, nodes.split()).astype(float)


_NONE, _INNER_ROOF, _LANTERN = _at(""), _at("6 7 8 9 10 11 10' 9' 8' 7' 6'"), _at("10 10'")
_ROOF = _INNER_ROOF + _at("5 5'") / 2
_CASES = {
    "dead": (_NONE, -1.27 * _ROOF - 0.38 * _LANTERN),
    "snow": (_NONE, -0.76 * _ROOF),
    "wall": (1.54 * _at("1 4") + 2.05 * _at("2 3") + 0.83 * _at("5"), _NONE),
    # The table of moments spreads the same wind over all the column's points, as its second differences show.
    "spread": (1.024 * _at("1 (1) 2 (2) 3 (3) 4") + 0.83 * _at("5"), _NONE),
    "lantern": (0.48 * _LANTERN, _NONE),
    "unit_roof": (_NONE, -_INNER_ROOF),
    "unit_lantern": (_NONE, -_LANTERN),
} | {f"unit_{node}": (_at(node), _NONE) for node in "12345"}

_MOMENTS = """
    point  dead    spread  spread'  lantern
    1      -2.50   9.47    -3.33    0.77
    (1)    -4.99   17.31   -6.66    1.54
    2      -7.49   23.50   -9.98    2.30
    (2)    -9.98   28.06   -13.31   3.07
    3      -12.48  30.98   -16.64   3.84
    (3)    -14.98  32.26   -19.97   4.61
    4      -17.47  31.90   -23.30   5.38
    5      -19.97  29.90   -26.62   6.14
    6      -9.42   23.71   -23.39   5.18
    7      -0.87   17.53   -20.15   4.21
    8      5.66    11.34   -16.92   3.24
    9      10.18   5.15    -13.69   2.28
    10     12.69   -1.03   -10.46   1.31
    11     12.60   -7.22   .        .
"""
_DEAD, _SPREAD, _LANTERN_WIND = (
    {name: entry.text for name, entry in table(_MOMENTS).items() if name.startswith(case)}
    for case in ("dead", "spread", "lantern")
)
_PRINTED = (
    rounded(0.02, "the thrust is rounded to 1.56 t, on lever arms of up to 17 m", _DEAD)
    | _LANTERN_WIND
    | table(
        """
        force           dead  snow  lantern
        vertical_left   8.00  4.56  -0.83
        thrust_right    1.56  0.87  0.48
        """
    )
    | {"wall vertical_right": Printed("2.97", 0.01, "2.978 is cut off")}
    | rounded(0.024, "8 t on ordinates scaled to 0.003", {"wall thrust_left": "-5.93", "wall thrust_right": "2.08"})
    | table(
        """
        force        unit_roof  unit_lantern  unit_1  unit_2  unit_3  unit_4  unit_5
        thrust_left  1.142      0.286         -0.932  -0.810  -0.701  -0.606  -0.565
        """,
        0.003,
        "scaled from a funicular polygon",
    )
)
_PRINTED_WEIGHTS = "39.1 35.5 35.2 35.6 38.6 39.5 28.1 20.4 40.7 63.1 78.1 93.8 98.1 101.0"
_WEIGHTS = dict(zip(_NODES[1:15], _PRINTED_WEIGHTS.split(), strict=True))


def _by_hand(column_factor: float = 1.0) -> dict[str, dict[str, Any]]:
    frame = {"x": _X, "y": _Y, "I": _inertia(column_factor)}
    found = {case: vars(elastic_weights.two_hinged_frame(**frame, fx=fx, fy=fy)) for case, (fx, fy) in _CASES.items()}
    # The normal force at the foot of the right rafter follows from that side's reactions.
    return {
        case: forces | {"rafter": -(forces["thrust_right"] * _RUN + _rafter_lift(case, forces) * _STEP) / _SEGMENT}
        for case, forces in found.items()
    }


def _rafter_lift(case: str, forces: dict[str, Any]) -> float:
    return forces["vertical_right"] + _CASES[case][1][_NODES.index("5'")]


def _by_solver(column_factor: float = 1.0) -> dict[str, dict[str, Any]]:
    found = solve_polygon(_X, _Y, _inertia(column_factor), _CASES)
    return {case: forces | {"rafter": forces["normal"][_NODES.index("6'")]} for case, forces in found.items()}


def _value(found: dict[str, dict[str, Any]], name: str) -> float:
    """By "case item", where the item is a force or a point; a prime on the case means the right half."""
    column, item = name.split()
    case = column.rstrip("'")
    return found[case]["moments"][_NODES.index(item + column[len(case) :])] if item in _NODES else found[case][item]


def _named(solve: Callable[[float], Any], column_factor: float) -> Callable[[], dict[str, float]]:
    def values() -> dict[str, float]:
        found = solve(column_factor)
        return {name: _value(found, name) for name in (*_PRINTED, *_SPREAD, "dead rafter")}

    return values


def _evidence(quantity: str, text: float, *names: str) -> Callable[[], Evidence]:
    def evidence() -> Evidence:
        corrected, independent = (sum(_value(found, name) for name in names) for found in (_by_hand(), _by_solver()))
        return Evidence(quantity, text, corrected, independent)

    return evidence


def _with_the_books_thrust() -> dict[str, float]:
    found = _by_hand(_SLIP)
    found["spread"]["moments"] += (found["spread"]["thrust_right"] - 2.08) * _Y
    return {name: _value(found, name) for name in _SPREAD}


def _eaves_under_wind() -> Evidence:
    corrected, independent = (_value(solve(_SLIP), "spread 5") for solve in (_by_hand, _by_solver))
    return Evidence("windward eaves moment with the book's weights, tm", 29.90, corrected, independent)


def _weights() -> dict[str, float]:
    found = elastic_weights.weights(x=_X, y=_Y, I=_inertia(_SLIP)) / _SEGMENT
    return {f"weight {node}": found[_NODES.index(node)] for node in _WEIGHTS}


CHECKS = [
    Check(
        id="worked.frame_hall_19m",
        kind="example",
        title="Two-hinged plate-girder gable frame, 19 m span, with the book's own elastic weights",
        source=_SOURCE,
        functions=[elastic_weights.two_hinged_frame],
        formula=_named(_by_hand, _SLIP),
        twin=_named(_by_solver, _SLIP),
        twin_text=_TWIN + "The columns are made 17 % too flexible, as they are in the book's table.",
        printed=_PRINTED | {"dead rafter": Printed("-4.43", 0.01, "from rounded reactions and angle functions")},
        errata=[
            Erratum(
                place=f"{_SOURCE} b, table a",
                reads="The column segments have s/sc = 1.08, and the products and the thrust of 1.56 t carry that.",
                right="They are 1.60 m long and sc is 1.73 m, so the ratio is 0.92. Under gravity the thrust and the "
                "eaves moments are 3 % larger.",
                unsafe=True,
                nature="minor",
                evidence=_evidence("thrust from dead load, t", 1.56, "dead thrust_right"),
            ),
            Erratum(
                place=f"{_SOURCE} c, table b",
                reads="The snow moments are 0.6 times those of the dead load.",
                right="The dead load includes the lantern's weight, and the snow does not; the moments are smaller.",
                unsafe=False,
                nature="limit",
                evidence=_evidence("ridge moment from snow, tm", 7.56, "snow 11"),
            ),
            Erratum(
                place=f"{_SOURCE} d",
                reads="The text as we have it gives -2.50 t as the rafters' largest normal force from wind.",
                right="The leeward rafter carries -3.85 t.",
                unsafe=True,
                nature="minor",
                remark="Bending governs, so the stress changes little.",
                evidence=_evidence("normal force in the leeward rafter, t", -2.5, "wall rafter", "lantern rafter"),
            ),
        ],
    ),
    Check(
        id="worked.frame_hall_19m/wind",
        kind="example",
        title="Wind moments of the 19 m frame, with the book's thrust of 2.08 t",
        source=f"{_SOURCE} c, table b",
        functions=[elastic_weights.two_hinged_frame],
        formula=_with_the_books_thrust,
        sort="printed numbers",
        printed=rounded(0.026, "the reactions are rounded to 0.01 t, on lever arms of up to 17 m", _SPREAD),
        errata=[
            Erratum(
                place=f"{_SOURCE} c, wind moments",
                reads="The wind moments are worked with a thrust of 2.08 t.",
                right="The table's own loads give 2.06 t, so the windward moments are up to 0.3 tm larger.",
                unsafe=True,
                nature="minor",
                evidence=_eaves_under_wind,
            )
        ],
    ),
    Check(
        id="worked.frame_hall_19m/as_built",
        kind="example",
        title="The 19 m frame with its true column stiffness",
        source=_SOURCE,
        functions=[elastic_weights.two_hinged_frame],
        formula=_named(_by_hand, 1.0),
        twin=_named(_by_solver, 1.0),
        twin_text=_TWIN + "The lengths are the true ones.",
    ),
    Check(
        id="frame.two_hinged_elastic_weights/printed",
        kind="example",
        title="The elastic weights of the 19 m frame, with the book's length ratio of 1.08",
        source=f"{_SOURCE} b, table a",
        functions=[elastic_weights.weights],
        formula=_weights,
        sort="printed numbers",
        printed=rounded(0.25, "sums of rounded products", {f"weight {node}": text for node, text in _WEIGHTS.items()})
        | {"weight 5": Printed("20.4", 0.7, "the rafter's term takes the column's factor 0.27 for its own 0.25")},
    ),
]
