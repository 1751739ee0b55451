"""The lattice column of Bleich's yard runway, and the bases of that column and of the workshop's."""

from typing import Any

import numpy as np
from scipy.optimize import brentq

from classical import column_bases
from validation import Check, Erratum, Evidence
from validation.checks.twins.worked import Forces, Truss, down, picked, table

_SOURCE = "Bleich 1933, Abs. 84 C"
# o is the inner chord, under the rail R, and u the outer one. Tonnes and metres.
_COLUMN = Truss(
    {f"{chord}{i}": (x, 2.1 * i) for i in range(6) for chord, x in (("o", 0), ("u", 1.5))} | {"R": (0, 11.7)},
    [
        *(f"{chord}{i}-{chord}{i + 1}" for i in range(5) for chord in "ou"),
        *(f"o{i}-u{i}" for i in range(1, 6)),
        *("o5-u4", "u4-o3", "o3-u2", "u2-o1", "o1-u0", "R-o5", "R-u5"),
    ],
    {"o0": "pinned", "u0": "pinned"},
    {
        "vertical": down(34.73, "R") | down(1 / 3, "o5") | down(2 / 3, "u5") | down(1.2, "o2") | down(0.7, "u2"),
        "horizontal": {"R": (-4.78, 0.0), "u5": (-1.5, 0.0)} | {f"u{i}": (-0.13, 0.0) for i in range(1, 5)},
    },
)
_BAR_FORCES = table(
    """
    bar    vertical  horizontal  worst
    o4-o5  -35.06    -12.61      -47.67
    o0-o1  -36.26    -49.60      -85.86
    u4-u5  -0.67     3.82        -4.49
    u0-u1  -1.37     40.08       -41.45
    o1-u0  .         11.70       .
    """,
    0.011,
    "the last figure is cut off, and the sums are of such values",
)


def _column_table(forces: Forces) -> dict[str, float]:
    worst = {bar: force - abs(forces["horizontal"][bar]) for bar, force in forces["vertical"].items()}
    return picked(forces | {"worst": worst}, _BAR_FORCES)


def _base_moment(forces: Forces) -> float:
    return sum(case["o0.y"] - case["u0.y"] for case in forces.values()) * 0.75


# In kg and cm.
_RUNWAY_PLATE = {"width": 55, "anchor_to_axis": 105, "anchor_to_edge": 220, "anchor_area": 63.3}
_WORKSHOP_PLATE = {"width": 50, "anchor_to_axis": 40, "anchor_to_edge": 95, "anchor_area": 12.8}
_BASES: dict[str, dict[str, Any]] = {
    "workshop": {"compression": 12530, "moment": 12.257e5, **_WORKSHOP_PLATE},
    "loaded": {"compression": 37430, "moment": 100.25e5, **_RUNWAY_PLATE},
    "empty": {"compression": 8900, "moment": 30.71e5, **_RUNWAY_PLATE},
}
_ROUNDED = "the eccentricity is rounded to whole centimetres, and the cubic solved by trial"
_BASE_RESULTS = table(
    """
    result          workshop  loaded  empty
    contact_length  34.35     93.8    88.6
    pressure        24.1      28.7    8.6
    """,
    0.1,
    _ROUNDED,
) | table(
    """
    result        workshop  loaded  empty
    anchor_force  8170      36600   12100
    """,
    90,
    _ROUNDED,
)


def _plate_by_equilibrium(
    compression: float, moment: float, width: float, anchor_to_axis: float, anchor_to_edge: float, anchor_area: float
) -> dict[str, float]:
    """The plate turns about a line x from its edge, until the resultant of bed and anchors lies under the load."""

    def forces(x: float) -> Any:
        return np.array([width * x / 2, -15 * anchor_area * (anchor_to_edge - x) / x])

    load_from_edge = anchor_to_edge - anchor_to_axis - moment / compression
    x = brentq(
        lambda x: forces(x) @ (np.array([x / 3, anchor_to_edge]) - load_from_edge), 1, anchor_to_edge, xtol=1e-13
    )
    pressure = compression / forces(x).sum()
    return {"contact_length": x, "pressure": pressure, "anchor_force": -pressure * forces(x)[1]}


CHECKS = [
    Check(
        id="worked.crane_runway_column",
        kind="example",
        title="Lattice column of the yard runway, 10.5 m high",
        source=_SOURCE,
        formula=lambda: _column_table(_COLUMN.by_joints()),
        twin=lambda: _column_table(_COLUMN.by_solver()),
        twin_text="The pin-jointed column by the solver, against the equilibrium of its joints; its web is inferred.",
        printed=_BAR_FORCES,
    ),
    Check(
        id="worked.column_base_anchorage",
        kind="example",
        title="Bearing pressure and anchor force under the workshop's and the runway's columns",
        source="Bleich 1933, Abs. 83 B 4 and Abs. 84 C",
        functions=[column_bases.anchored_plate],
        formula=lambda: picked(
            {name: vars(column_bases.anchored_plate(**base)) for name, base in _BASES.items()}, _BASE_RESULTS
        ),
        twin=lambda: picked({name: _plate_by_equilibrium(**base) for name, base in _BASES.items()}, _BASE_RESULTS),
        sort="equilibrium",
        twin_text="A rigid plate on a bed that takes no tension, turned until it balances the load; kg and cm.",
        printed=_BASE_RESULTS,
        errata=[
            Erratum(
                place=f"{_SOURCE}, anchorage a",
                reads="M = 100.25 tm, with 28.3 t for the wheels' 28.73 t; N = 37.43 t, though it adds to 37.63.",
                right="M = 100.6 tm and N = 37.63 t. The two slips nearly cancel in the anchor force.",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence(
                    "moment on the base, tm",
                    100.25,
                    _base_moment(_COLUMN.by_joints()),
                    _base_moment(_COLUMN.by_solver()),
                ),
            )
        ],
    ),
]
