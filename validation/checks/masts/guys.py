"""One level of guys against elastic catenaries, in t and cm."""

from typing import Any

import numpy as np

from classical import guys
from validation import Check, Choice, Erratum, Evidence
from validation.checks.twins.building import Table, bar, frame, nodal, solve, temperature
from validation.checks.twins.cables import Strung, guyed_mast
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 107b"
_PLAN_ANGLES = {
    "two": (180, 0),
    "four": (135, 45, 225, 315),
    "two_windward": (120, 0, 240),
    "one_windward": (180, 60, 300),
}
_E, _AREA = 1800.0, 11.81
# The book's 130 m mast: a chord of 8565 cm at cos(alpha) = 0.6775.
_GUY = {"run": 8565 * 0.6775, "rise": 8565 * (1 - 0.6775**2) ** 0.5, "unit_weight": 1.72e-5, "prestress": 20 / _AREA}
_FROST = -33 / 80000
_GRAPH = "read off a graph"


def _response(load: float, layout: str, strain: float = 0.0, **guy: Any) -> Table:
    if strain:
        guy["prestress"] = guys.prestress_after_temperature(strain=strain, E=_E, **guy)
    return vars(guys.level_response(force=load, layout=layout, area=_AREA, E=_E, **guy))


def _response_twin(load: float, layout: str, strain: float = 0.0, **guy: float) -> Table:
    found = guyed_mast([Strung(E=_E, area=_AREA, **guy)], layout, head_load=load, strain=strain)
    level = {name: found[name][0] for name in ("windward", "leeward", "sway")}
    return level | {"stiffness": load / level["sway"] if load else np.nan}


def _picked(way: Any, *names: str) -> Any:
    return lambda **level: {name: value for name, value in way(**level).items() if name in names}


def _straight(strain: float = 0.0, **level: Any) -> Table:
    found = _response(unit_weight=0.0, strain=strain, **level)
    gap = found["windward"] - found["leeward"]
    shape = {name: level[name] for name in ("layout", "run", "rise")}
    return {name: found[name] for name in ("windward", "leeward", "sway")} | {
        "area": guys.guy_area(force=level["load"], stress_difference=gap, **shape)
    }


def _plan_twin(load: float, layout: str, run: float, rise: float, prestress: float) -> Table:
    """Straight guys seen from above: a guy's projection is a bar of EA cos(alpha)^3 that carries S cos(alpha)."""
    cosine, angles = run / np.hypot(run, rise), np.radians(_PLAN_ANGLES[layout])
    anchors = {f"g{k}": (run * np.cos(angle), run * np.sin(angle)) for k, angle in enumerate(angles)}
    bars = {name: bar(name, "head", _E * _AREA * cosine**3) for name in anchors}
    model = frame(anchors | {"head": (0, 0)}, bars, dict.fromkeys(anchors, "pinned") | {"head": "roller"})
    result = solve(model, nodal("head", fx=load))
    windward, leeward = prestress + result.end_forces[:2, 0] / (_AREA * cosine)
    sway = result.displacement("head").ux
    return {"windward": windward, "leeward": leeward, "sway": sway, "area": _AREA}


def _straight_warmed_twin(strain: float, run: float, rise: float, prestress: float) -> float:
    points = {"foot": (0, 0), "head": (0, rise), "w": (-run, 0), "l": (run, 0)}
    bars = {"w": bar("w", "head", _E), "l": bar("l", "head", _E), "mast": bar("foot", "head")}
    model = frame(points, bars, dict.fromkeys(["foot", "w", "l"], "pinned"))
    return prestress + solve(model, temperature(list(bars), uniform=strain)).member("w").N(0.0)


def _four_guy_evidence() -> Evidence:
    found, twin = (way(37.45, "four", **_GUY) for way in (_response, _response_twin))
    text = _AREA * 0.6775 * (found["windward"] - found["leeward"]) / found["sway"]
    return Evidence("spring constant of the 130 m mast, t/cm", text, found["stiffness"], twin["stiffness"])


def _example_values(way: Any) -> Table:
    wind, frost, both = (
        way(load, "four", strain, **_GUY) for load, strain in ((37.45, 0), (0, _FROST), (37.45, _FROST))
    )
    return {name: wind[name] for name in ("windward", "leeward", "sway")} | {
        "frost_prestress": frost["windward"],
        "frost_windward": both["windward"],
        "frost_leeward": both["leeward"],
    }


def _example() -> Table:
    law = guys.guy_law(run=_GUY["run"], rise=_GUY["rise"], E=_E, unit_weight=_GUY["unit_weight"])
    return _example_values(_response) | {"A": law.sag_term, "C": law.stretch_term}


def _weight_evidence() -> Evidence:
    text, corrected = (
        guys.guy_law(run=_GUY["run"], rise=_GUY["rise"], E=_E, unit_weight=weight).sag_term
        for weight in (0.000172, 0.0000172)
    )
    # A is the slack that sag takes up at unit stress, over cos(alpha).
    line = Strung(_GUY["run"], _GUY["rise"], 1e12, _GUY["unit_weight"], 1.0)
    return Evidence("sag term A", float(text), float(corrected), (line.length() - line.chord) / 0.6775)


_SHAPE: Table = {"run": (5000, 10000), "rise": (5000, 12000)}
_LEVEL = _SHAPE | {"unit_weight": (1e-5, 2.5e-5), "prestress": (1.4, 2.0), "load": (2, 20)}
_LEVEL |= {"layout": Choice(list(_PLAN_ANGLES))}
_CORNERS = [
    {"run": run, "rise": 12000, "unit_weight": weight, "prestress": 1.4, "load": 20, "layout": layout}
    for run, weight, layout in ((5000, 2.5e-5, "two_windward"), (5000, 1e-5, "two"), (10000, 2.5e-5, "one_windward"))
]
_CATENARIES = (
    "A rigid second-order strut on two catenaries. Four guys act as a pair under the load over sqrt(2); "
    "two of three act as one of half the modulus and sqrt(2) times the weight."
)
_IN_PLAN: Table = {
    "twin_text": "The two, three or four weightless guys in plan, each at its true angle to the wind.",
    "ranges": _SHAPE | {"prestress": (1.6, 2.0), "load": (1, 10), "layout": _LEVEL["layout"]},
}
_NEGLECTED = "The guys are taken as parabolas, and their slope as constant while the mast sways."

_EDGES = [
    *_CORNERS,
    {
        "run": 10000,
        "rise": 5000,
        "unit_weight": 2.5e-05,
        "prestress": 1.4,
        "load": 20,
        "layout": "two_windward",
    },
]

CHECKS = [
    Check(
        id="mast.guy_level_response",
        kind="approximate",
        title="Stresses and sway of one level of sagging guys",
        source=f"{_SOURCE}, eq. (4)-(12)",
        functions=[guys.level_response, guys.guy_law],
        formula=_picked(_response, "windward", "leeward", "sway"),
        twin=_picked(_response_twin, "windward", "leeward", "sway"),
        twin_text=_CATENARIES,
        ranges=_LEVEL,
        samples=10,
        edges=_EDGES,
        band={"windward": (-0.0066, 0.0), "leeward": (-0.001, 0.012), "sway": (-0.0017, 0.0079)},
        unsafe="low",
        reason=_NEGLECTED,
    ),
    Check(
        id="mast.guy_level_response/limit",
        title="Stresses and sway of straight guys in each layout",
        source=f"{_SOURCE}, eq. (8)-(13)",
        functions=[guys.level_response, guys.guy_area],
        formula=_straight,
        twin=_plan_twin,
        **_IN_PLAN,
    ),
    Check(
        id="mast.guy_spring_stiffness",
        kind="approximate",
        title="Secant spring constant of a guy level",
        source=f"{_SOURCE}, eq. (13)",
        functions=[guys.level_response],
        formula=_picked(_response, "stiffness"),
        twin=_picked(_response_twin, "stiffness"),
        twin_text=_CATENARIES,
        ranges=_LEVEL | {"load": (0.01, 20)},
        samples=6,
        edges=_EDGES,
        band={"stiffness": (-0.0078, 0.0017)},
        unsafe="high",
        reason=_NEGLECTED,
        errata=[
            Erratum(
                place="Abs. 107b, refined calculation, spring constant",
                reads="T = F B cos(alpha), in a method that the text extends to four guys.",
                right="Four guys have T = sqrt(2) F B cos(alpha), by eq. (9).",
                unsafe=False,
                nature="limit",
                evidence=_four_guy_evidence,
                tolerance=0.01,
            )
        ],
    ),
    Check(
        id="mast.guy_spring_stiffness/limit",
        title="Spring constant of straight guys in each layout",
        source=f"{_SOURCE}, eq. (13)",
        functions=[guys.level_response],
        formula=lambda **level: _response(unit_weight=0.0, **level)["stiffness"],
        twin=lambda **level: level["load"] / _plan_twin(**level)["sway"],
        **_IN_PLAN,
    ),
    Check(
        id="mast.guy_temperature",
        kind="approximate",
        title="Guy stresses after mast and guys have warmed or cooled",
        source=f"{_SOURCE}, eq. (14)",
        functions=[guys.prestress_after_temperature],
        formula=_picked(lambda **level: _response(layout="two", **level), "windward", "leeward"),
        twin=_picked(lambda **level: _response_twin(layout="two", **level), "windward", "leeward"),
        twin_text="A mast on a pair of catenaries, all with the same thermal strain, without and with wind.",
        ranges={name: span for name, span in _LEVEL.items() if name != "layout"}
        | {"load": (0, 20), "strain": (-5e-4, 5e-4)},
        samples=6,
        edges=[
            *(
                {"run": 5000, "rise": 12000, "unit_weight": weight, "prestress": 1.4, "load": 20, "strain": strain}
                for weight, strain in ((1e-5, -5e-4), (2.5e-5, 5e-4))
            ),
            {"run": 10000, "rise": 12000, "unit_weight": 2.5e-05, "prestress": 1.4, "load": 0, "strain": 0.0005},
            {"run": 10000, "rise": 12000, "unit_weight": 2.5e-05, "prestress": 1.4, "load": 0, "strain": -0.0005},
        ],
        band={"windward": (-0.0031, 0.0006), "leeward": (-0.0007, 0.0075)},
        unsafe="low",
        reason=_NEGLECTED,
    ),
    Check(
        id="mast.guy_temperature/limit",
        title="Temperature stress of straight guys",
        source=f"{_SOURCE}, eq. (14)",
        functions=[guys.prestress_after_temperature],
        formula=lambda strain, **guy: guys.prestress_after_temperature(strain=strain, E=_E, unit_weight=0, **guy),
        twin=_straight_warmed_twin,
        twin_text="A rigid strut on two weightless bars, all with the same thermal strain.",
        ranges=_SHAPE | {"prestress": (1.4, 2.0), "strain": (-5e-4, 5e-4)},
    ),
    Check(
        id="mast.example_single_guyed",
        kind="example",
        title="130 m four-sided mast on one guy level, in wind and frost",
        source=f"{_SOURCE}, example 1",
        functions=[guys.guy_law, guys.level_response, guys.prestress_after_temperature],
        formula=_example,
        twin=lambda: _example_values(_response_twin),
        twin_text="A strut 63 m high on two catenaries, under the wind over sqrt(2) (t, cm).",
        band={
            "windward": (-0.0013, -0.0012),
            "leeward": (0.0029, 0.003),
            "sway": (-0.00013, -0.00012),
            "frost_prestress": (-0.0002, -0.00019),
            "frost_windward": (-0.0013, -0.0012),
            "frost_leeward": (0.0021, 0.0022),
        },
        reason=_NEGLECTED,
        printed={"A": "5.25", "C": "7.02", "frost_prestress": "1.97", "frost_windward": "4.08", "frost_leeward": "0.77"}
        | rounded(0.015, _GRAPH, windward="3.98", leeward="0.67")
        | rounded(0.3, _GRAPH, sway="24.5"),
        errata=[
            Erratum(
                place="Abs. 107b, examples 1 and 2, weight of the guys",
                reads="The text as we have it gives gamma0 as 0.000172 t/cm3, and likewise in example 2.",
                right="It is ten times smaller, 0.0000172 t/cm3, as the printed sag terms have it.",
                unsafe=False,
                nature="misprint",
                evidence=_weight_evidence,
                tolerance=0.002,
            )
        ],
    ),
]
