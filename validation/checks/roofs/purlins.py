"""Hinged, continuous and lapped purlins against the solver."""

from typing import Any

import femcore
from classical import purlins
from validation import Check, Choice, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.purlins import continuous_purlin, hinged_purlin, lapped_purlin
from validation.checks.twins.roofs import (
    LOAD_AND_SPAN,
    fields,
    largest,
    node_moments,
    sagging,
    uniform,
    with_plastic_moments,
)

_HINGED, _CONTINUOUS = "Bleich 1933, Abs. 68a", "Bleich 1933, Abs. 68b"
_HINGES = {"end_hinge": (0.05, 0.25)}
_LAYOUTS = [{"end_hinge": 0.125}, {"end_hinge": 3 - 8**0.5}]
_UNIT: dict[str, Any] = {"q": 1.0, "span": 1.0}
_LONG = 31  # spans: the ends' effect on the middle is then 3e-9


def _gerber(q: float, span: float, end_hinge: float) -> dict[str, float]:
    result = hinged_purlin(q, span, end_hinge)
    moments, reactions = node_moments(result), result.reactions[:, 1]
    return {
        "inner_hinge": result.member("s3").length,
        "end_span": sagging(result, "s0"),
        "first_support": moments[2],
        "second_span": sagging(result, "s2"),
        "inner_support": moments[6],
        "inner_span": sagging(result, "s4"),
        "end_reaction": reactions[0],
        "first_reaction": reactions[2],
        "second_reaction": reactions[3],
        "inner_reaction": reactions[6],
    }


def _deflections(**p: float) -> dict[str, float]:
    result = hinged_purlin(**p)
    beams = {"suspended": "s0", "second_span": "s2", "unhinged_end_span": "s10"}
    return {name: -result.member(beam).uy(result.member(beam).length / 2) for name, beam in beams.items()}


def _deflection_evidence(quantity: str, text: float, name: str) -> Evidence:
    purlin = {**_UNIT, "EI": 1.0, "EI_end": 2.0}
    return Evidence(quantity, text, getattr(purlins.gerber_deflection(**purlin), name), _deflections(**purlin)[name])


def _continuous(q: float, span: float, spans: int) -> dict[str, Any]:
    result = continuous_purlin(q, span, spans)
    return {
        "support_moments": node_moments(result),
        "span_moments": [sagging(result, f"s{i}") for i in range(spans)],
        "reactions": result.reactions[:, 1],
    }


def _lapped(q: float, span: float, spans: int) -> dict[str, float]:
    result, doubled, single = lapped_purlin(q, span, spans)
    return {"doubled": largest(result, doubled), "single": largest(result, single)}


def _plastic(q: float, span: float, design: str) -> dict[str, float]:
    ends = 1.0 if design == "one section" else 10.0
    model = with_plastic_moments(twins.beam([span] * 3), [ends, 1.0, ends])
    inner = 1 / femcore.collapse(twins.build(model, q=uniform(model, q)), "q").factor
    end_span = twins.solve(twins.beam([span]), twins.distributed("s0", qy=-q), twins.nodal("n1", mz=-inner))
    return {"inner": inner, "end_span": sagging(end_span, "s0")}


def _sag_rods(q: float, spacing: float, bays: int = 3) -> float:
    return largest(continuous_purlin(q, spacing, bays), [f"s{i}" for i in range(bays)])


def _coefficients() -> dict[str, Any]:
    a, c = purlins.gerber(**_UNIT), purlins.gerber(**_UNIT, end_hinge=purlins.ONE_SECTION_HINGE)
    long, stronger = purlins.continuous(**_UNIT, spans=_LONG), purlins.plastic(**_UNIT, design="stronger end spans")
    return {
        "hinged, inner": a.inner_span,
        "hinged, end over inner": a.end_span / a.inner_span,
        "hinged, one section": c.end_span,
        "hinged, one section, deflection": purlins.gerber_deflection(
            **_UNIT, EI=1, end_hinge=purlins.ONE_SECTION_HINGE
        ).suspended,
        "continuous, first support": -long.support_moments[1],
        "continuous, far support": -long.support_moments[_LONG // 2],
        "continuous, far span": long.span_moments[_LONG // 2],
        "plastic, inner": stronger.inner,
        "plastic, end span": stronger.end_span,
        "plastic, one section": purlins.plastic(**_UNIT).inner,
    }


_SAG_RODS: dict[str, Any] = {
    "source": f"{_HINGED}, eq. (8)",
    "functions": [purlins.sag_rod_moment],
    "formula": lambda q, spacing, bays=3: purlins.sag_rod_moment(q=q, spacing=spacing),
    "twin": _sag_rods,
    "twin_text": "A continuous beam over the lateral supports; its largest moment.",
}
_BAYS: dict[str, Any] = {"q": LogUniform(0.05, 5), "spacing": (1.0, 4.0)}

CHECKS = [
    Check(
        id="purlin.gerber",
        title="Hinged (Gerber) purlin: hinge positions, moments and reactions",
        source=f"{_HINGED}, Abb. 551",
        functions=[purlins.gerber],
        formula=lambda **p: fields(purlins.gerber(**p)),
        twin=_gerber,
        twin_text="Six spans on rigid supports, with five hinges.",
        ranges=LOAD_AND_SPAN | _HINGES,
        edges=_LAYOUTS,
        errata=[
            Erratum(
                place="Abs. 68a, Abb. 551",
                reads="0.0958 q l² in the end span",
                right="49/512 = 0.0957",
                unsafe=False,
                nature="minor",
                evidence=lambda: Evidence(
                    "M / (q l²)", 0.0958, float(purlins.gerber(**_UNIT).end_span), _gerber(1, 1, 0.125)["end_span"]
                ),
            )
        ],
    ),
    Check(
        id="purlin.gerber/coefficients",
        kind="example",
        title="The printed coefficients of hinged, continuous and plastic purlins",
        source="Bleich 1933, Abs. 68a and 68b",
        functions=[purlins.gerber, purlins.gerber_deflection, purlins.continuous, purlins.plastic],
        formula=_coefficients,
        twin_text="The printed moments over q l², and the deflection over q l⁴ / EI.",
        sort="printed numbers",
        printed={
            "hinged, inner": "0.0625",
            "hinged, end over inner": "1.53",
            "hinged, one section": "0.0858",
            "hinged, one section, deflection": "0.0063",
            "continuous, first support": "0.1057",
            "continuous, far support": "0.0833",
            "continuous, far span": "0.0417",
            "plastic, inner": "0.063",
            "plastic, end span": "0.096",
            "plastic, one section": "0.086",
        },
    ),
    Check(
        id="purlin.gerber_deflection",
        title="Deflections near the end of a hinged purlin",
        source=f"{_HINGED}, eq. (6), (7)",
        functions=[purlins.gerber_deflection],
        formula=lambda **p: fields(purlins.gerber_deflection(**p)),
        twin=_deflections,
        twin_text="Six spans with five hinges, the suspended end beam having its own stiffness.",
        ranges=LOAD_AND_SPAN | _HINGES | {"EI": (1e3, 3e3), "EI_end": (1e3, 6e3)},
        edges=_LAYOUTS,
        errata=[
            Erratum(
                place="Abs. 68a, eq. (6)",
                reads="0.0076 J/J1 - 0.0007",
                right="0.0076 J/J1 - 0.0005",
                unsafe=True,
                nature="minor",
                evidence=lambda: _deflection_evidence("y EJ / (q l⁴) at J1 = 2 J", 0.0076 / 2 - 0.0007, "suspended"),
            ),
            Erratum(
                place="Abs. 68a, before eq. (6)",
                reads="that the suspended end beam deflects most",
                right="the second span deflects more once J1 > 1.34 J",
                unsafe=True,
                nature="limit",
                evidence=lambda: _deflection_evidence(
                    "largest y EJ / (q l⁴) of the first two spans at J1 = 2 J", 0.0076 / 2 - 0.0007, "second_span"
                ),
            ),
        ],
    ),
    Check(
        id="purlin.continuous",
        title="Continuous purlin of equal spans: elastic moments",
        source=f"{_CONTINUOUS}, eq. (9), (9')",
        functions=[purlins.continuous],
        formula=lambda **p: fields(purlins.continuous(**p)),
        twin=_continuous,
        twin_text="A continuous beam on rigid supports.",
        ranges=LOAD_AND_SPAN | {"spans": Integers(2, 9)},
        errata=[
            Erratum(
                place="Abs. 68b, lapped purlins",
                reads="0.0774 q l² in the end span",
                right="0.0778 q l²; 0.0774 belongs to the second inner support",
                unsafe=True,
                nature="minor",
                evidence=lambda: Evidence(
                    "M / (q l²)",
                    0.0774,
                    purlins.continuous(**_UNIT, spans=_LONG).span_moments[0],
                    sagging(continuous_purlin(1, 1, _LONG), "s0"),
                ),
            )
        ],
    ),
    Check(
        id="purlin.lapped",
        kind="approximate",
        title="Continuous purlin of channels lapped over the supports",
        source=f"{_CONTINUOUS}, Abb. 556",
        functions=[purlins.lapped],
        formula=lambda spans, **p: fields(purlins.lapped(**p)),
        twin=_lapped,
        twin_text="A stepped beam, twice as stiff in the end spans and laps; the largest moment in each section.",
        ranges=LOAD_AND_SPAN | {"spans": Integers(5, 10)},
        edges=[{"spans": spans} for spans in range(6, 10)],
        samples=5,
        band={"doubled": (-0.0141, -0.007), "single": (0.119, 0.213)},
        unsafe="low",
        reason="The moments are those of a beam of one section, but the doubled parts attract more.",
    ),
    Check(
        id="purlin.lapped/limit",
        title="The lapped purlin's design moment on a long beam of one section",
        source=f"{_CONTINUOUS}, Abb. 556",
        functions=[purlins.lapped],
        formula=lambda **p: purlins.lapped(**p).doubled,
        twin=lambda **p: -continuous_purlin(**p, spans=18).end_forces[0, 5],
        twin_text="Eighteen spans of one section; the moment at the first inner support.",
        ranges=LOAD_AND_SPAN,
    ),
    Check(
        id="purlin.plastic",
        title="Continuous purlin by plastic design",
        source=f"{_CONTINUOUS}, eq. (12), (13)",
        functions=[purlins.plastic],
        formula=lambda **p: fields(purlins.plastic(**p)),
        twin=_plastic,
        twin_text="Rigid-plastic collapse of three spans; then the end span alone, under the support's hinge moment.",
        ranges=LOAD_AND_SPAN | {"design": Choice(("one section", "stronger end spans"))},
    ),
    Check(
        id="purlin.sag_rod_moment",
        kind="approximate",
        title="Weak-axis moment of a purlin held by sag rods",
        ranges=_BAYS | {"bays": Integers(2, 9)},
        edges=[{"bays": 3}, {"bays": 4}],
        samples=10,
        band=(-0.2001, 1e-9),
        unsafe="low",
        reason="One coefficient serves any number of bays: 20 % low for two, which the book also uses, 6.7 % for four.",
        **_SAG_RODS,
    ),
    Check(id="purlin.sag_rod_moment/limit", title="Sag rods at the third points", ranges=_BAYS, **_SAG_RODS),
]
