"""Reinforcements and fasteners of purlins against the solver's moments and shears."""

from typing import Any

import numpy as np

from classical import purlin_details, purlins
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins.purlins import continuous_purlin, hinged_purlin, lapped_purlin
from validation.checks.twins.roofs import LOAD_AND_SPAN, fields, sagging

_HINGED = "Bleich 1933, Abs. 68a"
_I_10 = {"span": 400.0, "h": 10.0, "b": 5.0, "tf": 0.68, "tw": 0.45}
_I_24 = {"span": 800.0, "h": 24.0, "b": 10.6, "tf": 1.31, "tw": 0.87}


def _crossings(beam: Any, moment: float) -> Any:
    """Where a uniformly loaded member's moment line, a parabola, has the given value."""
    x = np.linspace(0, beam.length, 3)
    return np.sort(np.roots(np.polyfit(x, beam.M(x) - moment, 2)))


def _reinforced(span: float) -> dict[str, float]:
    result = hinged_purlin(1.0, span)
    inner = sagging(result, "s4")
    first, last = _crossings(result.member("s0"), inner)
    return {"centre": (first + last) / 2, "needed_length": last - first, "modulus_ratio": sagging(result, "s0") / inner}


def _plated(span: float) -> float:
    result = continuous_purlin(1.0, span, 36)
    far = result.end_forces[18, 2]
    return span - _crossings(result.member("s0"), far)[1] + _crossings(result.member("s1"), far)[0]


def _fastener_formula(q: float, span: float, spacings: float, share: float) -> dict[str, Any]:
    purlin = {"q": q, "span": span, "spacing": span / spacings}
    shares = {"gerber": share, "plates": None, "lap": None}
    return {name: purlin_details.end_fastener_force(detail=name, share=part, **purlin) for name, part in shares.items()}


def _fastener_twin(q: float, span: float, spacings: float, share: float) -> dict[str, float]:
    def force(beam: Any, x: float, shear_share: float, moment_share: float) -> float:
        return abs(beam.V(x)) * shear_share + abs(beam.M(x)) * moment_share * spacings / span

    hinged, plated, (lapped, _, single) = (
        hinged_purlin(q, span),
        continuous_purlin(q, span, 7),
        lapped_purlin(q, span, 7),
    )
    end_beam = hinged.member("s0")
    plate_ends = [(plated.member("s0"), 0.9 * span), (plated.member("s1"), 0.1 * span)]
    lap_ends = [(beam, x) for beam in map(lapped.member, single) for x in (0.0, beam.length)]
    return {
        "gerber": force(end_beam, _crossings(end_beam, sagging(hinged, "s4"))[0], share, share),
        "plates": max(force(beam, x, 0.25, 0.25) for beam, x in plate_ends),
        "lap": max(force(beam, x, 0.5, 1.0) for beam, x in lap_ends),
    }


def _example() -> dict[str, Any]:
    share = 1210 / (1450 + 1210)
    N = purlin_details.end_fastener_force(detail="gerber", q=0.6, span=8.0, spacing=0.5, share=share)
    return {"M": purlins.gerber(q=0.6, span=8.0).inner_span, "share": share, "N": N, "bearing": N / (0.69 * 2.3)}


def _thin_flanges(flange_area: float, **purlin: float) -> dict[str, float]:
    return purlin | {"b": flange_area / 1e-10, "tf": 1e-10}


def _junction(span: float, h: float, b: float, tf: float, tw: float) -> float:
    """E times the largest strain (ν = 1/4) at the junction of three rectangles, over the edge stress."""
    _, V, M = hinged_purlin(1.0, span).end_forces[6, :3]
    direct, shear = -M * (h / 2 - tf), V * b * tf * (h - tf) / (2 * tw)
    least, greatest = np.linalg.eigvalsh([[direct, shear], [shear, 0]])
    return (greatest - least / 4) / (-M * h / 2)


def _provided() -> dict[str, Any]:
    bare, deep = (purlin_details.gerber_end_reinforcement(span=7, depth=depth).provided_length for depth in (0, 0.16))
    return {"share of the span": bare / 7, "depths added": (deep - bare) / 0.16}


CHECKS = [
    Check(
        id="purlin.gerber_end_reinforcement",
        title="Length and size of the end-span reinforcement of a hinged purlin",
        source=f"{_HINGED}, eq. (4)",
        functions=[purlin_details.gerber_end_reinforcement],
        formula=lambda span: fields(
            purlin_details.gerber_end_reinforcement(span=span), "centre", "needed_length", "modulus_ratio"
        ),
        twin=_reinforced,
        twin_text="The points of the end span at which the moment equals that of the inner spans.",
        ranges={"span": (2.0, 15.0)},
        errata=[
            Erratum(
                place="Abs. 68a, before eq. (4)",
                reads="x = 0.295 l",
                right="x = 0.295 l' = 0.258 l, with the suspended length l' = 7 l / 8",
                unsafe=False,
                nature="misprint",
                evidence=lambda: Evidence(
                    "x / l",
                    0.295,
                    float(purlin_details.gerber_end_reinforcement(span=1).needed_length) / 2,
                    _reinforced(1.0)["needed_length"] / 2,
                ),
            )
        ],
    ),
    Check(
        id="purlin.continuous/plated_length",
        kind="example",
        title="Length to be plated over the first inner support",
        source="Bleich 1933, Abs. 68b, Abb. 554",
        functions=[purlin_details.plated_length],
        formula=lambda: {
            "length": purlin_details.plated_length(span=1.0),
            "of a 6 m span": purlin_details.plated_length(span=6.0),
        },
        twin=lambda: {"length": _plated(1.0), "of a 6 m span": _plated(6.0)},
        twin_text="Thirty-six spans; where the moment beside the first inner support equals that of the middle one.",
        printed={"length": Printed("0.083", 0.001, "the book gives it as a round figure")},
    ),
    Check(
        id="purlin.reinforcement_fasteners",
        kind="approximate",
        title="End fastener force of purlin reinforcements and laps",
        source="Bleich 1933, Abs. 68a and 68b, eq. (5), (10), (11)",
        functions=[purlin_details.end_fastener_force],
        formula=_fastener_formula,
        twin=_fastener_twin,
        twin_text="The book's sharing, with the solver's shear and moment where the reinforcement or lap ends.",
        ranges=LOAD_AND_SPAN | {"spacings": (8.0, 40.0), "share": (0.3, 0.6)},
        samples=10,
        band={"gerber": (0.0008, 0.0031), "plates": (-0.029, 0.022), "lap": (0.284, 0.298)},
        unsafe="low",
        reason="Shear and moment are round figures. How the fasteners share them is assumed, not checked.",
    ),
    Check(
        id="purlin.gerber_example",
        kind="example",
        title="Hinged purlin of 8 m span with a reinforced end span",
        source=f"{_HINGED}, example",
        functions=[purlins.gerber, purlin_details.end_fastener_force],
        formula=_example,
        twin=lambda: {"M": -hinged_purlin(0.6, 8.0).end_forces[6, 2]},
        twin_text="The hinged purlin under 0.6 t/m; the moment at an inner support.",
        printed={"M": "2.40", "share": "0.455", "N": "2.75", "bearing": "1.73"},
    ),
    Check(
        id="purlin.web_flange_stress",
        kind="approximate",
        title="Combined stress at the web-flange junction of a purlin over a support",
        source=f"{_HINGED}, Abb. 553",
        functions=[purlin_details.web_flange_factor],
        formula=purlin_details.web_flange_factor,
        twin=_junction,
        twin_text="Principal stresses in an I of three rectangles, from the solver's moment and shear.",
        ranges={"span": (400.0, 900.0), "h": (10.0, 24.0), "b": (5.0, 11.0), "tf": (0.6, 1.3), "tw": (0.45, 0.9)},
        edges=[
            {"span": 400.0, "h": 10.0, "b": 11.0, "tf": 1.3, "tw": 0.45},
            {"span": 900.0, "h": 24.0, "b": 5.0, "tf": 0.6, "tw": 0.9},
        ],
        samples=15,
        band=(0.0, 0.08),
        unsafe="low",
        reason="The flange's lever arm is taken as half the depth.",
        errata=[
            Erratum(
                place="Abs. 68a, Abb. 553",
                reads="Q = A = q l, which gives the 1024 under the root",
                right="Q = q l / 2 on each side of the support, which gives 256",
                unsafe=False,
                nature="minor",
                remark="The conclusion, that shear may be ignored, stands.",
                evidence=lambda: Evidence(
                    "Q / (q l)",
                    1.0,
                    float(purlins.gerber(q=1, span=1).inner_reaction) / 2,
                    hinged_purlin(1, 1).end_forces[6, 1],
                ),
            )
        ],
    ),
    Check(
        id="purlin.web_flange_stress/limit",
        title="Combined stress at the web-flange junction when the flanges have no thickness",
        source="Bleich 1933, Abs. 68a, Abb. 553",
        functions=[purlin_details.web_flange_factor],
        formula=lambda **purlin: purlin_details.web_flange_factor(**_thin_flanges(**purlin)),
        twin=lambda **purlin: _junction(**_thin_flanges(**purlin)),
        twin_text="The same principal stresses, with each flange's area gathered at the edge.",
        ranges={"span": (400.0, 900.0), "h": (10.0, 24.0), "flange_area": (3.0, 14.0), "tw": (0.45, 0.9)},
    ),
    Check(
        id="purlin.web_flange_stress/printed",
        kind="example",
        title="The web-flange factors of I 10 and I 24",
        source=f"{_HINGED}, Abb. 553",
        functions=[purlin_details.web_flange_factor],
        formula=lambda: {
            name: purlin_details.web_flange_factor(shear=1, **size) for name, size in (("I 10", _I_10), ("I 24", _I_24))
        },
        twin_text="The printed factors, with the book's shear of q l.",
        sort="printed numbers",
        printed={"I 10": "0.983", "I 24": Printed("1.018", 0.0015, "the book does not print the dimensions it used")},
    ),
    Check(
        id="purlin.gerber_end_reinforcement/provided",
        kind="rule",
        title="Length of the channels added to a hinged purlin's end span",
        source="Bleich 1933, Abs. 68a",
        functions=[purlin_details.gerber_end_reinforcement],
        formula=_provided,
        sort="printed numbers",
        twin_text="The two numbers of the book's rule, found again from a 7 m span.",
        printed={"share of the span": "0.6", "depths added": "4"},
    ),
]
