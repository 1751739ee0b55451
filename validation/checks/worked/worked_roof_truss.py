"""Bleich's roof of 27.2 m span: the tied three-hinged truss, its lantern and its purlins. Tonnes and metres."""

from collections.abc import Callable, Mapping
from typing import Any

from classical import arches, continuous_beams, purlins, trusses
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins.rounded import UNTRACED, rounded
from validation.checks.twins.worked import (
    Forces,
    Truss,
    beam_extremes,
    down,
    inner_hinges,
    picked,
    table,
    three_bay_purlin,
    with_mirror_image,
)

_SOURCE = "Bleich 1933, Abs. 81"
_DRAWN = "scaled from a force diagram"
_TWIN = "The pin-jointed truss by the solver, against the equilibrium of its joints. "

# The book's bottom nodes 2', 3', 5' and 6' are u2, u3, u5 and u6 here.
_POINTS, _BARS = with_mirror_image(
    {str(2 * i): (3.4 * i, 1.325 * i) for i in range(5)}
    | {"u2": (3.4, -0.5), "u3": (5.1, 0.1625), "u5": (8.5, 1.4875), "u6": (10.2, 2.15)},
    "0-2 2-4 4-6 6-8 0-u2 u2-u3 u3-u5 u5-u6 u6-8 2-u3 u3-4 4-u5 u5-6 2-u2 6-u6",
    axis=3.4 * 4,
)
_TIE = "u2-u2r"
_SLOPE_WIND = dict.fromkeys("246", (0.174, -0.447)) | dict.fromkeys("08", (0.087, -0.2235))
_ROOF = Truss(
    _POINTS,
    [*_BARS, _TIE],
    {"0": "pinned", "0r": "roller"},
    {
        "snow": down(2.55, "2 4 6") | down(1.275, "0 8"),
        "roof": down(2.38, "2 4 6 8 6r 4r 2r") | down(1.19, "0 0r"),
        "walls": down(0.75, "6 6r"),
        # The two columns share the horizontal reaction equally.
        "slope_wind": _SLOPE_WIND | {"0r": (-0.348, 0.0)},
        "lantern_wind": {"6": (1.25, 0.432), "8": (1.25, -0.432), "0r": (-1.25, 0.0)},
    },
)
_BAR_FORCES = table(
    """
    bar     snow    far_snow  full_snow  dead    windward  leeward  design
    0-2     -12.65  -5.20     -17.85     -18.15  -0.75     -2.50    -38.50
    2-4     -14.15  -5.45     -19.60     -20.05  -1.25     -2.50    -42.15
    4-6     -14.50  -5.90     -20.40     -21.30  -1.60     -2.55    -44.25
    6-8     -13.35  -6.15     -19.50     -20.70  -2.90     -2.60    -43.10
    0-u2    11.95   4.85      16.80      17.10   2.25      0.70     36.15
    u2-u3   6.25    -1.30     4.95       4.70    1.50      -0.20    12.45
    u3-u5   9.15    -0.80     8.35       8.40    2.10      -0.15    19.65
    u5-u6   6.90    -0.35     6.55       7.20    1.70      -0.10    15.80
    u6-8    8.90    -0.50     8.40       9.20    2.05      -0.10    20.15
    2-u3    1.65    0.30      1.95       2.10    0.35      .        4.40
    u3-4    -2.45   -0.40     -2.85      -3.05   -0.55     .        -6.45
    4-u5    -1.25   0.30      -0.95      -0.60   -0.25     .        -2.10
    u5-6    1.90    -0.35     1.55       1.05    0.35      .        3.30
    2-u2    -4.00   -0.25     -4.25      -4.25   -0.85     .        -9.35
    6-u6    -3.70   0.25      -3.45      -3.75   -0.70     .        -8.15
    u2-u2r  6.00    6.00      12.00      12.50   .         .        25.55
    """,
    0.35,
    f"{_DRAWN}, to under 1 % of its largest force",
)


def _columns(forces: Forces, design: Callable[..., float]) -> Forces:
    """The columns of the book's table, for the bars of the left half and the tie."""
    half = len(_BARS) // 2
    found: Forces = {}
    for bar, image in (*zip(_BARS[:half], _BARS[half:], strict=True), (_TIE, _TIE)):
        dead, snow = forces["roof"][bar] + forces["walls"][bar], [forces["snow"][name] for name in (bar, image)]
        wind = [forces["slope_wind"][name] + forces["lantern_wind"][name] for name in (bar, image)]
        row = {"snow": snow[0], "far_snow": snow[1], "full_snow": sum(snow), "dead": dead}
        for column, value in (
            row | {"windward": wind[0], "leeward": wind[1], "design": design(dead, snow, wind)}
        ).items():
            found.setdefault(column, {})[bar] = value
    return found


def _design_by_rule(dead: float, snow: list[float], wind: list[float]) -> Any:
    sums = trusses.force_envelope(
        dead=dead, snow_left=snow[0], snow_right=snow[1], wind_left=wind[0], wind_right=wind[1]
    )
    return max(sums.least_with_wind, sums.greatest_with_wind, key=abs)


def _design_by_trial(dead: float, snow: list[float], wind: list[float]) -> float:
    return max((dead + lying + blowing for lying in (0, *snow, sum(snow)) for blowing in (0, *wind)), key=abs)


def _roof_by_hand() -> dict[str, Any]:
    forces = _ROOF.by_joints()
    snow = arches.three_hinged_thrust(span=27.2, rise=5.8, left=0.75, right=0)
    return picked(_columns(forces, _design_by_rule), _BAR_FORCES) | {"Z snow": snow, "Z walls": forces["walls"][_TIE]}


def _roof_by_solver() -> dict[str, float]:
    forces = _ROOF.by_solver()
    ties = {"Z snow": forces["snow"][_TIE], "Z walls": forces["walls"][_TIE]}
    return picked(_columns(forces, _design_by_trial), _BAR_FORCES) | ties


_WIND, _PULL = (0.713, 0.0), (1.55 * 0.931, 1.55 * 0.364)
_LANTERN_LOADS: dict[str, Any] = {
    "ridge": down(2.5, "10"),
    "pull": {"6": (-_PULL[0], -_PULL[1]), "6r": (_PULL[0], -_PULL[1])},
    "upper_wind": {"9": _WIND},
    "lower_wind": {"6": _WIND},
}
_ALL_TOGETHER = {"10": (0.0, -2.5), "9": _WIND, "6": (_WIND[0] - _PULL[0], -_PULL[1]), "6r": (_PULL[0], -_PULL[1])}
_LANTERN = Truss(
    *with_mirror_image(
        {"6": (0, 0), "9": (0, 2.5), "8": (3.4, 1.325), "10": (3.4, 3.825)}, "9-10 6-8 9-8 6-9 8-10", 3.4
    ),
    {"6": "roller", "6r": "roller", "8": "slider"},
    _LANTERN_LOADS | {"all": _ALL_TOGETHER},
)
_LANTERN_PRINTED = table(
    """
    at    ridge  pull   upper_wind  lower_wind  all
    6.y   1.250  0.564  -0.123      0.139       1.830
    6r.y  1.250  0.564  0.123       -0.139      1.798
    8.x   .      .      .           .           -1.426
    """
) | rounded(0.1, _DRAWN, {"all 9-10": "-2.55", "all 6r-8": "1.52", "all 9r-8": "2.50", "all 8-10": "-0.52"})

_GIRDER = Truss(
    *with_mirror_image(
        {f"{chord}{i}": (2.5 * i, y) for i in range(3) for chord, y in (("b", 0), ("t", 2.5))},
        "b0-b1 b1-b2 t0-t1 t1-t2 b0-t0 b1-t1 b2-t2 t0-b1 b1-t2",
        axis=5,
    ),
    {"b0": "pinned", "b0r": "roller"},
    {"all": down(0.75, "t1 t1r") | down(2.58, "t2") | down(0.77, "b1 b2 b1r")},
)
_GIRDER_PRINTED = rounded(
    0.01,
    "the reaction 3.195 is cut to 3.19",
    {"all b0.y": "3.19", "all t0-t1": "-3.19", "all b1-b2": "4.86", "all t0-b1": "4.51", "all b1-t2": "-2.36"},
) | {"all b1-t1": Printed("-0.75"), "all b2-t2": Printed("0.77")}

_K_TRUSS = Truss(
    *with_mirror_image(
        {f"{row}{i}": (2.5 * i, y) for i in range(3) for row, y in (("a", 0), ("b", 6.8))}
        | {"c0": (0, 3.4), "c1": (2.5, 3.4)},
        "a0-a1 a1-a2 b0-b1 b1-b2 a0-c0 c0-b0 a1-c1 c1-b1 a2-b2 c0-a1 c0-b1 c1-a2 c1-b2",
        axis=5,
    ),
    {"a0": "pinned", "a0r": "roller"},
    {"all": down(1.1, "b1 b2 b1r")},
)


def _folded(forces: Forces) -> dict[str, float]:
    """The bracing is folded over the ridge, which lengthens a diagonal from its plan length to 4.42 m."""
    found, factor = forces["all"], 4.42 / (2.5**2 + 3.4**2) ** 0.5
    return {"end shear": found["a0.y"], "tie": found["c0-a1"] * factor, "strut": found["c0-b1"] * factor}


def _purlins_by_hand() -> dict[str, Any]:
    return {
        "main purlin": purlins.gerber(q=0.446, span=10).inner_span,
        "main purlin, support": purlins.gerber(q=0.446, span=10).inner_support,
        "weak axis": purlins.sag_rod_moment(q=0.155, spacing=2.5),
        "lantern ridge": purlins.gerber(q=0.447, span=5, end_hinge=purlins.ONE_SECTION_HINGE).end_span,
        "gable bay": continuous_beams.three_moment(spans=[5], q=0.447).span_moments[0],
    }


def _purlins_by_solver() -> dict[str, float]:
    hinges = [x for start in (5, 25, 45) for x in inner_hinges(start, 10)]
    support, span = beam_extremes([0, 5, 15, 25, 35, 45, 55, 60], hinges, 0.446)[2]
    return {
        "main purlin": span,
        "main purlin, support": support,
        "lantern ridge": three_bay_purlin(5, 0.447),
        "gable bay": beam_extremes([0, 5], [], 0.447)[0][1],
    }


def _plain_truss(name: str, title: str, place: str, truss: Truss, printed: Mapping[str, str | Printed]) -> Check:
    return Check(
        id=f"worked.roof_truss_27m_{name}",
        kind="example",
        title=title,
        source=f"{_SOURCE} {place}",
        formula=lambda: picked(truss.by_joints(), printed),
        twin=lambda: picked(truss.by_solver(), printed),
        twin_text=_TWIN + "The layout is inferred from the bars' names, lever arms and signs.",
        printed=printed,
    )


CHECKS = [
    Check(
        id="worked.roof_truss_27m",
        kind="example",
        title="Three-hinged roof truss with a tie, 27.2 m span",
        source=f"{_SOURCE} C",
        functions=[arches.three_hinged_thrust, trusses.force_envelope],
        formula=_roof_by_hand,
        twin=_roof_by_solver,
        twin_text=_TWIN + "The web is inferred, and the nodes that take the lantern's loads are chosen to fit.",
        scale=lambda: 1.0,
        printed=_BAR_FORCES | {"Z snow": Printed("5.98"), "Z walls": Printed("1.32")},
        errata=[
            Erratum(
                place=f"{_SOURCE} C, tie force from wind",
                reads="Z = 1.05 t, from a reaction of 1.22 t and a lever arm of 6.43 m.",
                right="The stated loads give 1.27 t, 7.30 m and Z = 0.89 t.",
                unsafe=False,
                nature="minor",
                remark="The slip is 0.16 t, on the safe side.",
                evidence=lambda: Evidence(
                    "tie force from wind on the slope, t",
                    1.05,
                    _ROOF.by_joints()["slope_wind"][_TIE],
                    _ROOF.by_solver()["slope_wind"][_TIE],
                ),
            ),
            Erratum(
                place=f"{_SOURCE} C, table b",
                reads="The bottom chord from 2' to 8 is sized for 19.65 t.",
                right="Its last bar carries more, 20.15 t by the book's own table a. The stress is still allowable.",
                unsafe=True,
                nature="minor",
                evidence=lambda: Evidence(
                    "design force in 6'-8, t", 19.65, _roof_by_hand()["design u6-8"], _roof_by_solver()["design u6-8"]
                ),
            ),
        ],
    ),
    _plain_truss("lantern", "Lantern truss of the 27.2 m roof", "B a", _LANTERN, _LANTERN_PRINTED),
    _plain_truss("lantern_girder", "Longitudinal truss in the lantern wall", "B b", _GIRDER, _GIRDER_PRINTED),
    Check(
        id="worked.roof_truss_27m_ridge_bracing",
        kind="example",
        title="Ridge bracing of the 27.2 m roof",
        source=f"{_SOURCE} B c",
        formula=lambda: _folded(_K_TRUSS.by_joints()),
        twin=lambda: _folded(_K_TRUSS.by_solver()),
        twin_text=_TWIN + "A K-truss in plan is assumed; any web whose two diagonals share the shear would fit.",
        printed={"end shear": "1.65", "tie": "1.07", "strut": "-1.07"},
    ),
    Check(
        id="worked.roof_truss_27m_purlins",
        kind="example",
        title="Hinged purlins of the 27.2 m roof",
        source=f"{_SOURCE} A b-d",
        functions=[purlins.gerber, purlins.sag_rod_moment, continuous_beams.three_moment],
        formula=_purlins_by_hand,
        twin=_purlins_by_solver,
        twin_text="Hinged beams, with the hinges where the printed coefficients put them.",
        printed={"weak axis": "0.0969", "lantern ridge": "0.959"}
        | rounded(0.003, UNTRACED, {"main purlin": "2.785", "gable bay": "1.398"}),
    ),
]
