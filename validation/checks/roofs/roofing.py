"""Rafters, glass and glazing bars against the solver."""

from typing import Any

import numpy as np

import femcore
from classical import roofing
from validation import Check, Erratum, Evidence, Integers, LogUniform, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table
from validation.checks.twins.roofs import fields, largest, sagging, uniform, with_plastic_moments

_GLAZING = "Bleich 1933, Abs. 67f"
_SLOPE = {"w": (0.0, 1.0), "span": (1.0, 3.0), "slope": (0.0, 60.0)}
_BAR = _SLOPE | {"g": (0.0, 0.5), "s": (0.1, 1.0), "force": (0.5, 1.5)}
_WIRED_GLASS = {"pressure": 0.01, "thickness": 0.7, "E": 700_000.0}
# Where the person stands in the end span: around the worst places for the span, and the worst for the support.
_PLACES = (0.39, 0.41, 0.43, 0.45, 0.5, 3**-0.5)


def _sloping_beam(span: float, slope: float, spans: int = 1) -> Table:
    model = twins.beam([span] * spans, EA=None)
    model["nodes"] = {name: [x, x * np.tan(np.radians(slope))] for name, (x, _) in model["nodes"].items()}
    return model


def _weather(model: Table, q: float, w: float, slope: float) -> list[Table]:
    names = list(model["members"])
    wind = twins.distributed(names, qy=-w * np.sin(np.radians(slope)) ** 2, axes="local")
    return [twins.distributed(names, qy=-q, axes="projected"), wind]


def _person(model: Table, g: float, force: float, place: float) -> list[Table]:
    dead = twins.distributed(list(model["members"]), qy=-g, axes="projected")
    return [dead, twins.point("s0", place * np.hypot(*model["nodes"]["n1"]), fy=-force)]


def _rafter(q: float, w: float, span: float, slope: float) -> float:
    model = _sloping_beam(span, slope)
    return sagging(twins.solve(model, *_weather(model, q, w, slope)), "s0")


def _simple_beam(q: float, span: float, EI: float) -> tuple[float, float]:
    """Moment and deflection at midspan."""
    model = twins.beam([span], EI)
    beam = twins.solve(model, uniform(model, q)).member("s0")
    return beam.M(span / 2), -beam.uy(span / 2)


def _pane(pressure: float, span: float, thickness: float, E: float) -> dict[str, float]:
    I = thickness**3 / 12
    M, deflection = _simple_beam(pressure, span, E * I)
    stress = M * thickness / (2 * I)
    return {"stress": stress, "deflection": deflection, "radius": E * I / M, "span_ratio": span / thickness}


def _pane_formula(**p: float) -> dict[str, Any]:
    pane = roofing.glass_pane(**p)
    return fields(pane) | {"span_ratio": roofing.glass_span_ratio(pressure=p["pressure"], stress=pane.stress)}


def _pane_table() -> dict[str, Any]:
    panes = {b: fields(roofing.glass_pane(span=b, **_WIRED_GLASS)) for b in (50, 60, 70, 80, 90)}
    table = {f"{name} {b}": value for b, pane in panes.items() for name, value in pane.items()}
    table["span ratio"] = roofing.glass_span_ratio(pressure=0.01, stress=70)
    return {name: table[name] for name in _PANE_TABLE}


def _bent_to(span: float, radius: float) -> float:
    M, deflection = _simple_beam(1.0, span, 1.0)
    return deflection / (M * radius)


def _bar_results(g: float, s: float, w: float, force: float, span: float, slope: float, spans: int) -> tuple[Any, Any]:
    """The result under weather, and one for each place of the person."""
    model = _sloping_beam(span, slope, spans)
    people = {f"at{i}": _person(model, g, force, place) for i, place in enumerate(_PLACES if spans > 1 else [0.5])}
    results = twins.solve_cases(model, weather=_weather(model, g + s, w, slope), **people)
    return results["weather"], [results[name] for name in people]


def _bar_elastic(spans: int = 1, **p: float) -> dict[str, float]:
    weather, people = _bar_results(spans=spans, **p)
    return {"weather": largest(weather, ["s0"]), "person": max(largest(person, ["s0"]) for person in people)}


def _bar_shakedown(**p: float) -> float:
    """The least capacity for which one residual moment line keeps every elastic state within it (Melan)."""
    _, people = _bar_results(spans=2, **p)
    beams = [person.member("s0") for person in people]
    hogging = -min(person.end_forces[0, 5] for person in people)
    return max((beam.M(xi * beam.length) + hogging * xi) / (1 + xi) for beam, xi in zip(beams, _PLACES, strict=True))


def _bar_collapse(
    g: float, s: float, w: float, force: float, span: float, slope: float, spans: int
) -> dict[str, float]:
    model = with_plastic_moments(_sloping_beam(span, slope, spans), [1.0] * spans)
    built = twins.build(model, weather=_weather(model, g + s, w, slope), person=_person(model, g, force, 2**0.5 - 1))
    return {case: 1 / femcore.collapse(built, case).factor for case in ("weather", "person")}


def _wind_on_plan_span() -> Evidence:
    wind = 0.5 / np.sin(np.radians(40)) ** 2
    corrected = float(roofing.glazing_bar_moments(g=1, s=0, w=wind, force=0, span=1, slope=40).weather)
    return Evidence("M / ((g + s) l²) at 40°, with w' = (g + s) / 2", 1.5 / 8, corrected, _rafter(1, wind, 1, 40))


_PANE_TABLE = {
    "span ratio": "97",
    **{"stress 50": "38", "stress 60": "55", "stress 70": "75", "stress 80": "98", "stress 90": "124"},
    **{"radius 50": "6.4e3", "radius 60": "4.4e3", "radius 70": "3.3e3", "radius 80": "2.5e3", "radius 90": "2.0e3"},
    **{"deflection 50": "0.04", "deflection 60": "0.08"},
}
_ROUND_FRACTION = "the table gives round fractions: 192 as 200, and 128 as 120"

CHECKS = [
    Check(
        id="roofing.rafter_moment",
        title="Sloping rafter or sheet under vertical load and wind",
        source="Bleich 1933, Abs. 67a and 67e, Abb. 520",
        functions=[roofing.rafter_moment],
        formula=roofing.rafter_moment,
        twin=_rafter,
        twin_text="One sloping member on a pin and a roller, with a load per length in plan and one normal to it.",
        ranges=_SLOPE | {"q": (0.1, 3.0), "slope": (0.0, 80.0)},
    ),
    Check(
        id="roofing.glass_pane",
        title="Wired glass spanning between glazing bars",
        source=f"{_GLAZING}, eq. (1)",
        functions=[roofing.glass_pane, roofing.glass_span_ratio],
        formula=_pane_formula,
        twin=_pane,
        twin_text="A simply supported strip of unit width.",
        ranges={"pressure": LogUniform(0.002, 0.05), "span": (40.0, 120.0), "thickness": (0.4, 1.2), "E": (5e5, 8e5)},
    ),
    Check(
        id="roofing.glass_pane/table",
        kind="example",
        title="The table for 7 mm wired glass",
        source=_GLAZING,
        functions=[roofing.glass_pane, roofing.glass_span_ratio],
        formula=_pane_table,
        twin_text="The printed stresses, radii and deflections, in kg and cm.",
        sort="printed numbers",
        printed=_PANE_TABLE,
        errata=[
            Erratum(
                place="Abs. 67f, table of deflections",
                reads="0.15, 0.26 and 0.41 cm for spans of 70, 80 and 90 cm",
                right="0.16, 0.27 and 0.43 cm",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence(
                    "deflection of the 90 cm pane, cm",
                    0.41,
                    float(roofing.glass_pane(span=90, **_WIRED_GLASS).deflection),
                    _pane(span=90, **_WIRED_GLASS)["deflection"],
                ),
            )
        ],
    ),
    Check(
        id="roofing.glazing_bar_deflection_limit",
        title="Deflection limit of a glazing bar from the curvature the glass can take",
        source=_GLAZING,
        functions=[roofing.glazing_bar_deflection_limit],
        formula=roofing.glazing_bar_deflection_limit,
        twin=_bent_to,
        twin_text="A simple beam under the uniform load that bends its middle to the given radius.",
        ranges={"span": (50.0, 400.0), "radius": LogUniform(1e3, 1e4)},
    ),
    Check(
        id="roofing.glazing_bar_deflection_limit/table",
        kind="example",
        title="The table of span over deflection for glazing bars",
        source=_GLAZING,
        functions=[roofing.glazing_bar_deflection_limit],
        formula=lambda: {
            f"{l} cm": l / roofing.glazing_bar_deflection_limit(span=l, radius=4000) for l in range(100, 351, 50)
        },
        twin_text="The printed ratios, for a radius of 40 m.",
        sort="printed numbers",
        printed={
            **{"100 cm": "3.8e2", "150 cm": "2.6e2", "250 cm": "1.5e2", "350 cm": "1.1e2"},
            **{"200 cm": Printed("200", 10, _ROUND_FRACTION), "300 cm": Printed("120", 10, _ROUND_FRACTION)},
        },
    ),
    Check(
        id="roofing.glazing_bar_moments",
        kind="approximate",
        title="Elastic design moments of glazing bars",
        source=f"{_GLAZING}, eq. (2), (3)",
        functions=[roofing.glazing_bar_moments],
        formula=lambda **p: fields(roofing.glazing_bar_moments(**p)),
        twin=_bar_elastic,
        twin_text="A sloping continuous beam, with the person stepped along its end span; the largest moment.",
        ranges=_BAR | {"spans": Integers(2, 6)},
        edges=[{"spans": 4}, {"spans": 2, "g": 0.0}, {"spans": 2, "g": 0.5, "force": 0.75, "span": 3.0}],
        samples=20,
        band={"weather": (-0.0667, 1e-9), "person": (-0.036, 0.31)},
        unsafe="low",
        reason="The coefficients are rounded, and the largest moments of dead load and person are simply added.",
        errata=[
            Erratum(
                place="Abs. 67f, eq. (2) and the second eq. (3)",
                reads="the wind term as w' l², with the span in plan",
                right="w' l1², with the sloping span, since w' acts on the roof's area (as in Abs. 67a)",
                unsafe=True,
                nature="misprint",
                remark="It looks like a subscript lost in scanning.",
                evidence=_wind_on_plan_span,
            )
        ],
    ),
    Check(
        id="roofing.glazing_bar_moments/limit",
        title="Glazing bar of one span",
        source=f"{_GLAZING}, eq. (2), (3)",
        functions=[roofing.glazing_bar_moments],
        formula=lambda **p: fields(roofing.glazing_bar_moments(**p)),
        twin=_bar_elastic,
        twin_text="One sloping member, with the person at midspan.",
        ranges=_BAR,
    ),
    Check(
        id="roofing.glazing_bar_plastic",
        kind="approximate",
        title="Plastic design moment of a glazing bar under a travelling person",
        source=f"{_GLAZING}, second eq. (3)",
        functions=[roofing.glazing_bar_plastic],
        formula=lambda **p: roofing.glazing_bar_plastic(**p).person,
        twin=_bar_shakedown,
        twin_text="The capacity that two spans need to shake down, from the solver's elastic moments.",
        ranges=_BAR,
        edges=[{"g": 0.5, "force": 0.5, "span": 3.0}],
        samples=15,
        band=(-0.02, -0.007),
        unsafe="low",
        reason="The rule guards against collapse under one load, not against yielding anew at each passage.",
    ),
    Check(
        id="roofing.glazing_bar_plastic/limit",
        title="Collapse of a continuous glazing bar",
        source=f"{_GLAZING}, second eq. (3)",
        functions=[roofing.glazing_bar_plastic],
        formula=lambda spans, **p: fields(roofing.glazing_bar_plastic(**p)),
        twin=_bar_collapse,
        twin_text="Rigid-plastic collapse of the sloping beam, with the person at 0.414 of the end span.",
        ranges=_BAR | {"spans": Integers(2, 3)},
    ),
]
