"""Bleich's fixed-base workshop frame of 20 m span, as a solid portal and with its lattice girder. Tonnes and metres."""

from collections.abc import Callable
from typing import Any

from classical import portals
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.gables import ROOF, gable, on_column, on_roof, read, warming
from validation.checks.twins.worked import Forces, Truss, down, nodal_loads, picked, table, with_mirror_image

_SOURCE = "Bleich 1933, Abs. 83 B"
_E, _STRAIN, _HEIGHT = 2.1e7, 20 / 80000, 6.75
_PORTAL = {"span": 20.0, "height": _HEIGHT, "inertia_ratio": 7 * 20 / _HEIGHT}
_BOTTOM, _TOP = 6.0, 7.5  # where the girder's chords meet the columns
_SYMBOLS = {
    "HA": "thrust_left",
    "HB": "thrust_right",
    "MA": "foot_left",
    "MB": "foot_right",
    "VA": "vertical_left",
    "VB": "vertical_right",
}
# The moment of each case's loads on the left column, about a point of it at height y.
_ON_COLUMN: dict[str, Callable[[float], float]] = {
    "wind": lambda y: -0.6 * _HEIGHT * (y - _HEIGHT / 2) - 1.05 * (y - _HEIGHT),
    "belt": lambda y: -0.9 * (y - 5),
    "shaft": lambda y: 1.8 * 0.68,
}
_REACTIONS = table(
    """
    at  snow   wall    eaves   belt    shaft  warm
    HA  0.370  -3.093  -0.525  -0.547  0.093  0.338
    HB  0.370  0.957   0.525   0.353   0.093  0.338
    MA  0.768  -5.875  -1.812  -1.638  0.064  1.216
    MB  0.899  3.344   1.812   1.237   0.314  1.216
    VA  3.381  -0.223  -0.173  -0.081  .      .
    VB  1.119  0.223   0.173   0.081   .      .
    """,
    0.003,
    "the belt's height is rounded to 0.74 h; elsewhere the last figure differs, for no cause that the text shows",
) | {"shaft VA": Printed("1.75"), "shaft VB": Printed("0.05")}
_DERIVED = table(
    """
    at  snow    wind    belt    shaft   warm    dead    most    least
    ME  -1.452  3.221   0.744   0.730   -0.812  -4.437  1.070   -12.883
    MF  -1.321  -3.736  -0.881  -0.244  -0.812  .       .       .
    HE  1.338   -1.300  -0.143  -0.394  0.879   .       .       .
    HD  -0.968  2.782   0.496   0.487   -0.541  .       .       .
    HF  1.250   3.971   0.940   0.256   .       .       .       .
    HC  -0.880  -2.489  -0.587  -0.163  .       .       .       .
    MA  .       .       .       .       .       2.667   12.257  -7.874
    """,
    0.015,
    "worked from the rounded reactions, on lever arms of 6 m and more",
)


def _portal_by_hand() -> dict[str, dict[str, float]]:
    found = {
        "snow": portals.fixed_beam_load(**_PORTAL, left=0.45, right=0),
        "dead": portals.fixed_beam_load(**_PORTAL, left=0.72, right=0.72),
        "wall": portals.fixed_wind_on_column(**_PORTAL, q=0.6),
        "eaves": portals.fixed_column_force(**_PORTAL, force=1.05),
        "belt": portals.fixed_column_force(**_PORTAL, force=0.9, level=5),
        "shaft": portals.fixed_bracket_load(**_PORTAL, force=1.8, reach=0.68, level=5.5),
        "warm": portals.fixed_temperature(**_PORTAL, EI_beam=_E * 0.0041, strain=_STRAIN),
    }
    return {case: vars(forces) for case, forces in (found | {"wind": found["wall"] + found["eaves"]}).items()}


def _portal_by_solver() -> dict[str, dict[str, float]]:
    wall, eaves = twins.distributed("left column", qx=0.6), twins.nodal("B", fx=1.05)
    cases: dict[str, Any] = {
        "snow": on_roof(0.45, ROOF[0]),
        "dead": on_roof(0.72),
        "wall": wall,
        "eaves": eaves,
        "wind": [wall, eaves],
        "belt": on_column(5 / _HEIGHT, fx=0.9),
        "shaft": on_column(5.5 / _HEIGHT, fy=-1.8, mz=-1.8 * 0.68),
        "warm": warming(_STRAIN),
    }
    results = twins.solve_cases(gable(system="fixed", stiffness=_E * 0.0041, **_PORTAL), **cases)
    return {case: read(results[case]) for case in cases}


def _column_statics(case: str, forces: dict[str, float]) -> dict[str, float]:
    """The reactions, the column moments at the bottom chord, and the columns' inward forces on the two chords."""
    found = {symbol: forces[name] for symbol, name in _SYMBOLS.items()}
    loads = _ON_COLUMN.get(case, lambda y: 0.0)
    left = [found["MA"] - found["HA"] * y + loads(y) for y in (_BOTTOM, _TOP)]
    right = [found["MB"] - found["HB"] * y for y in (_BOTTOM, _TOP)]
    wind_above = 0.6 * (_HEIGHT - _BOTTOM) ** 2 / 2 + 1.05 * (_HEIGHT - _BOTTOM) if case == "wind" else 0.0
    depth = _TOP - _BOTTOM
    pushes = {"HE": -left[1] / depth, "HD": left[0] / depth, "HF": -right[1] / depth, "HC": right[0] / depth}
    return found | pushes | {"ME": left[0] - wind_above, "MF": right[0]}


def _tabulated(reactions: dict[str, dict[str, float]]) -> dict[str, float]:
    found = {case: _column_statics(case, forces) for case, forces in reactions.items()}

    def total(item: str, cases: str) -> float:
        return sum(found[case][item] for case in cases.split())

    # The book's choice of cases. A load from the right does on the left what its mirror image does on the right.
    found["most"] = {
        "MA": total("MA", "dead snow warm") + total("MB", "snow wind belt shaft"),
        "ME": total("ME", "dead wind belt shaft") - total("ME", "warm"),
    }
    found["least"] = {
        "MA": total("MA", "dead wind belt") - total("MA", "warm"),
        "ME": total("ME", "dead snow warm") + total("MF", "snow wind belt shaft"),
    }
    return picked(found, _REACTIONS | _DERIVED)


_AREAS = {"t0-t1": 30.2, "t1-t2": 30.2, "t2-t3": 30.2, "t3-t4": 30.2, "t4-t5": 30.2, "b0-b1": 23, "b1-b3": 23}
_AREAS |= {"b3-b5": 23, "t0-b1": 17.3, "b1-t2": 20.2, "t2-b3": 9.6, "b3-t4": 12.6, "t4-b5": 9.6}
_AREAS |= {"b1-t1": 8.6, "b3-t3": 8.6, "b5-t5": 8.6}
_POINTS, _BARS = with_mirror_image(
    {f"t{i}": (2 * i, _TOP + 0.1 * i) for i in range(6)} | {f"b{i}": (2 * i, _BOTTOM) for i in (0, 1, 3, 5)},
    " ".join(_AREAS),
    axis=10,
)
_SNOW = down(0.9, "t1 t2 t3 t4") | down(0.45, "t0 b5")


def _pushes(case: str) -> dict[str, tuple[float, float]]:
    """The printed forces of the columns on the girder."""
    ends = {"b0": ("HE", 1), "t0": ("HD", 1), "b0r": ("HF", -1), "t0r": ("HC", -1)}
    return {node: (sense * float(_DERIVED[f"{case} {name}"].text), 0.0) for node, (name, sense) in ends.items()}


_GIRDER = Truss(
    _POINTS,
    _BARS,
    {"t0": "pinned", "t0r": "roller", "b0": "roller", "b0r": "roller"},
    {case: _pushes(case) for case in ("snow", "wind", "belt", "shaft")} | {"lying": _SNOW},
)
_BAR_FORCES = table(
    """
    bar    snow   snow'  wind   wind'  belt   belt'  shaft  shaft'
    t0-t1  -2.75  -0.71  -2.13  1.81   -0.36  0.45   -0.40  0.11
    t2-t3  -6.00  -3.10  -1.03  0.71   -0.14  0.22   -0.25  0.02
    t4-t5  -5.00  -5.00  -0.15  -0.15  0.04   0.04   -0.12  -0.12
    b0-b1  -1.34  -1.25  1.30   -3.97  0.15   -0.94  0.39   -0.27
    b1-b3  4.68   1.62   0.06   -2.72  -0.11  -0.67  0.21   -0.13
    b3-b5  5.52   3.72   -0.94  -1.71  -0.31  -0.47  0.09   -0.03
    t0-b1  4.66   1.95   -0.82  0.84   -0.17  0.18   -0.12  0.10
    b1-t2  -3.03  -1.68  0.76   -0.76  0.15   -0.16  0.11   -0.09
    t2-b3  1.28   1.45   -0.67  0.69   -0.14  0.14   -0.09  0.08
    b3-t4  0.12   -1.40  0.65   -0.64  0.13   -0.13  0.09   -0.07
    t4-b5  -1.30  1.20   -0.57  0.52   -0.12  0.12   -0.08  0.08
    b1-t1  -0.90  .      .      .      .      .      .      .
    """
)
_SCALED = {"snow": 0.15, "wind": 0.08, "belt": 0.02, "shaft": 0.05}


def _girder_table(forces: Forces) -> dict[str, float]:
    """A prime is the load from the right: the force in the bar's mirror image."""
    forces["snow"] = {bar: value + forces["lying"][bar] for bar, value in forces["snow"].items()}
    images = dict(zip(_AREAS, _BARS[len(_AREAS) :], strict=False))
    mirrored = {f"{case}'": {bar: forces[case][image] for bar, image in images.items()} for case in _SCALED}
    return picked(forces | mirrored, _BAR_FORCES)


def _whole_frame_by_solver() -> dict[str, float]:
    ends = {bar: bar.split("-") for bar in _BARS}
    members = {bar: twins.bar(a, b, _E * 1e-4 * _AREAS[bar.replace("r", "")]) for bar, (a, b) in ends.items()}
    for side in ("", "r"):
        members[f"column{side}"] = twins.member(f"A{side}", f"b0{side}", _E * 1.96e-4, _E * 97e-4)
        members[f"head{side}"] = twins.member(f"b0{side}", f"t0{side}", _E * 1.96e-4, _E * 97e-4)
    model = twins.frame(_POINTS | {"A": (0, 0), "Ar": (20, 0)}, members, {"A": "fixed", "Ar": "fixed"})
    wall = [twins.distributed("column", qx=0.6), twins.distributed("head", qx=0.6, span=[0, _HEIGHT - _BOTTOM])]
    cases: dict[str, Any] = {
        "snow": nodal_loads(_SNOW),
        "wind": [*wall, twins.nodal(("b0", "t0"), fx=0.525)],
        "belt": twins.point("column", 5, fx=0.9),
        "warm": twins.temperature(list(members), uniform=_STRAIN),
    }
    results = twins.solve_cases(model, **cases)
    feet = (("MA", "A", -1), ("MB", "Ar", 1))
    return {f"{case} {name}": sign * results[case].reaction(node).mz for case in cases for name, node, sign in feet}


def _foot_moments_by_hand() -> dict[str, Any]:
    found = _portal_by_hand()
    return {
        f"{case} {name}": found[case][_SYMBOLS[name]]
        for case in ("snow", "wind", "belt", "warm")
        for name in ("MA", "MB")
    }


_FUNCTIONS: list[Any] = [
    portals.fixed_beam_load,
    portals.fixed_wind_on_column,
    portals.fixed_column_force,
    portals.fixed_bracket_load,
    portals.fixed_temperature,
]

CHECKS = [
    Check(
        id="worked.workshop_frame_20m",
        kind="example",
        title="Fixed-base workshop frame, 20 m span, as a solid portal",
        source=f"{_SOURCE} 1, 2 and 4",
        functions=_FUNCTIONS,
        formula=lambda: _tabulated(_portal_by_hand()),
        twin=lambda: _tabulated(_portal_by_solver()),
        twin_text="An axially rigid portal with clamped feet, its columns chosen to make k exactly the book's 7.",
        printed=_REACTIONS | _DERIVED,
    ),
    Check(
        id="worked.workshop_truss_frame_20m",
        kind="example",
        title="The workshop's lattice girder under its roof load and the forces of its columns",
        source=f"{_SOURCE} 2 and 3",
        formula=lambda: _girder_table(_GIRDER.by_joints()),
        twin=lambda: _girder_table(_GIRDER.by_solver()),
        twin_text="The pin-jointed girder by the solver, against the equilibrium of its joints. The web is inferred.",
        scale=lambda: 1.0,
        printed={
            name: Printed(entry.text, _SCALED[name.split()[0].rstrip("'")], "scaled from a force diagram")
            for name, entry in _BAR_FORCES.items()
        },
        errata=[
            Erratum(
                place=f"{_SOURCE} 3",
                reads="Temperature gives the bottom chord 0.79 t, and the top chord 0.49 t.",
                right="They are 0.88 and 0.54 t, as the calculation before and the table after have them.",
                unsafe=True,
                nature="misprint",
                evidence=lambda: Evidence(
                    "force on the bottom chord, t",
                    0.79,
                    _tabulated(_portal_by_hand())["warm HE"],
                    _tabulated(_portal_by_solver())["warm HE"],
                ),
            )
        ],
    ),
    Check(
        id="worked.workshop_truss_frame_20m/whole",
        kind="approximate",
        title="Foot moments of the solid portal against those of the real lattice frame",
        source=f"{_SOURCE} 2",
        functions=_FUNCTIONS,
        formula=_foot_moments_by_hand,
        twin=_whole_frame_by_solver,
        twin_text="The lattice girder with its real areas, pinned at both chords to continuous, clamped columns.",
        band={
            "snow MA": (-0.104, -0.099),
            "snow MB": (-0.104, -0.099),
            "wind MA": (0.0046, 0.0047),
            "wind MB": (0.03, 0.031),
            "belt MA": (0.0069, 0.007),
            "belt MB": (0.02, 0.021),
            "warm MA": (-0.019, -0.018),
            "warm MB": (-0.019, -0.018),
        },
        unsafe="low",
        reason="a solid beam at mid-depth stands for a girder 1.5 m deep that meets each column at two levels",
    ),
]
