"""Curved chords against the solver's curved members, and against the equivalent straight beam."""

from typing import Any

import numpy as np

from classical import truss_chords
from validation import Check, Choice, Erratum, Evidence, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import fields, node_moments

_SOURCE = "Bleich 1933, Abs. 71"
_PANELS = range(1, 4)
_ENDS = Choice(("pinned", "fixed"))
_CHORD: dict[str, Any] = {
    "sign": Choice((-1, 1)),
    **{f"S{i}": (30.0, 70.0) for i in _PANELS},
    **{f"l{i}": (200.0, 300.0) for i in _PANELS},
    **{f"flatness{i}": (0.01, 0.1) for i in _PANELS},
    **{f"I{i}": LogUniform(1000, 4000) for i in _PANELS},
    **{"left": _ENDS, "right": _ENDS},
}
_EQUAL = {"axial": (-70.0, -10.0), "rise": (2.0, 20.0)}
_EXAMPLE: dict[str, Any] = {
    "axial": [-62.0, -54.2, -51.2, -44.4, 0.0],
    "rises": [6.9, 8.4, 13.0, 10.5, 0.0],
    "lengths": [214, 237, 295, 265, 250],
    "I": [2208, 2208, 2938, 2208, 2208],
    "left": "fixed",
    "right": "pinned",
}


def _chord(sign: int, left: str, right: str, **p: float) -> dict[str, Any]:
    axial, lengths, flatness, I = (np.array([p[f"{name}{i}"] for i in _PANELS]) for name in ("S", "l", "flatness", "I"))
    return {
        "axial": sign * axial,
        "rises": flatness * lengths,
        "lengths": lengths,
        "I": I,
        "left": left,
        "right": right,
    }


def _equal(axial: float, rise: float, panels: int, ends: str) -> dict[str, Any]:
    return {
        "axial": [axial] * panels,
        "rises": [rise] * panels,
        "lengths": [250.0] * panels,
        "I": 1.0,
        "left": ends,
        "right": ends,
    }


def _beam(lengths: Any, I: Any, left: str, right: str, **keys: Any) -> twins.Table:
    return twins.beam(lengths, I, {0: left, -1: {"uy": "fixed", "rz": "fixed" if right == "fixed" else "free"}}, **keys)


def _read(result: Any, axial: Any) -> dict[str, Any]:
    beams = [result.member(f"s{i}") for i in range(len(axial))]
    crests = [
        getattr(beam.extreme("M"), "max" if force > 0 else "min") for beam, force in zip(beams, axial, strict=True)
    ]
    return {
        "node_moments": node_moments(result),
        "positions": [crest.x / beam.length for crest, beam in zip(crests, beams, strict=True)],
        "panel_moments": [crest.value for crest in crests],
    }


def _straight(axial: Any, rises: Any, lengths: Any, I: Any, left: str, right: str) -> dict[str, Any]:
    deviation = 8 * np.multiply(axial, rises) / np.square(lengths)
    loads = [twins.distributed(f"s{i}", qy=-q) for i, q in enumerate(deviation)]
    return _read(twins.solve(_beam(lengths, I, left, right), *loads), axial)


def _curved(axial: Any, rises: Any, lengths: Any, I: Any, left: str, right: str, **arc: str) -> Any:
    """Node moments of parabolic members, each pulled by a pair of forces along its chord."""
    model, loads = _beam(lengths, I, left, right), []
    for i, (force, rise) in enumerate(zip(axial, rises, strict=True)):
        model["members"][f"s{i}"] |= {"arc": {"shape": "parabola", "rise": rise, **arc}, "axial": "rigid"}
        loads += [twins.nodal(f"n{i}", fx=-force), twins.nodal(f"n{i + 1}", fx=force)]
    return node_moments(twins.solve(model, *loads))


def _on_circle(**p: float) -> dict[str, Any]:
    """Four panels of one circle between fixed ends; lengths and forces are given as multiples of a common value."""
    axial, lengths = (np.array([p[f"{name}{i}"] for i in range(1, 5)]) for name in ("S", "l"))
    return {
        "axial": 50 * axial,
        "rises": 10 * lengths**2,
        "lengths": 250 * lengths,
        "I": 1.0,
        "left": "fixed",
        "right": "fixed",
    }


def _rule(axial: Any, rises: Any, left: str, right: str, **_: Any) -> dict[str, Any]:
    return fields(truss_chords.curved_chord_rule(axial=axial, rises=rises, left=left, right=right))


def _governing(chord: dict[str, Any]) -> dict[str, float]:
    return {"node": np.abs(chord["node_moments"]).max(), "panel": np.abs(chord["panel_moments"]).max()}


def _transition(axial: float, rise: float) -> dict[str, Any]:
    return _equal(axial, rise, 32, "fixed") | {"rises": [rise] * 16 + [0.0] * 16}


def _numbered(label: str, values: Any) -> dict[str, Any]:
    return {f"{label}{i}": value for i, value in enumerate(values, 1)}


def _example() -> dict[str, Any]:
    rule = _rule(**_EXAMPLE)
    return {
        **_numbered("f", truss_chords.panel_rise(length=_EXAMPLE["lengths"][:4], radius=835)),
        **_numbered("M", rule["node_moments"][:5]),
        **_numbered("x", rule["positions"][:4]),
        **_numbered("MF", rule["panel_moments"][:4]),
        "by eq. (14)": truss_chords.curved_chord(**_EXAMPLE).node_moments,
    }


def _wrong_constant() -> Evidence:
    r, n, k = 3**0.5 - 2, 4, 3
    text = 2 / 3 * (((r**-n - 1) * r**k + (r**n - 1) * r**-k) / (r**-n - r**n) - 1)
    corrected = truss_chords.curved_chord_uniform(axial=1, rise=1, panels=n).node_moments[k]
    return Evidence(
        "M3 / (S f) of four panels", text, corrected, _straight(**_equal(1, 1, n, "pinned"))["node_moments"][k]
    )


CHECKS = [
    Check(
        id="truss.curved_chord",
        title="Three-moment equation for a continuously curved chord",
        source=f"{_SOURCE}, eq. (14) to (16)",
        functions=[truss_chords.curved_chord],
        formula=lambda **p: fields(truss_chords.curved_chord(**_chord(**p))),
        twin=lambda **p: _straight(**_chord(**p)),
        twin_text="A straight continuous beam under the deviation forces 8 S f / l².",
        ranges=_CHORD,
    ),
    Check(
        id="truss.curved_chord/arcs",
        title="The curved chord as parabolic members with I / cos",
        source=f"{_SOURCE}, eq. (14)",
        functions=[truss_chords.curved_chord],
        formula=lambda **p: truss_chords.curved_chord(**_chord(**p)).node_moments,
        twin=lambda **p: _curved(**_chord(**p), inertia="secant"),
        twin_text="Curved members on rollers, pulled along their chords, whose inertia grows as 1 / cos of the slope.",
        ranges=_CHORD,
    ),
    Check(
        id="truss.curved_chord/constant_section",
        kind="approximate",
        title="The curved chord as parabolic members of constant section",
        source=f"{_SOURCE}, eq. (14)",
        functions=[truss_chords.curved_chord],
        formula=lambda flatness, **p: -truss_chords.curved_chord(**_equal(1, 250 * flatness, **p)).node_moments.min(),
        twin=lambda flatness, **p: -_curved(**_equal(1, 250 * flatness, **p)).min(),
        twin_text="Equal curved members on rollers, pulled along their chords; the largest node moment.",
        ranges={"flatness": (0.01, 0.1), "panels": Integers(2, 4), "ends": _ENDS},
        edges=[{"flatness": 0.1, "panels": 2, "ends": ends} for ends in ("pinned", "fixed")],
        samples=10,
        band=(0.0, 0.016),
        unsafe="low",
        reason="The equation integrates along the chord, not along the arc.",
    ),
    Check(
        id="truss.curved_chord_uniform",
        title="Curved chord of equal panels",
        source=f"{_SOURCE}, eq. (17), (18)",
        functions=[truss_chords.curved_chord_uniform],
        formula=lambda **p: fields(truss_chords.curved_chord_uniform(**p)),
        twin=lambda **p: _straight(**_equal(**p, ends="pinned")),
        twin_text="A straight continuous beam with pinned ends under the deviation forces.",
        ranges=_EQUAL | {"panels": Integers(2, 7)},
        errata=[
            Erratum(
                place="Abs. 71, before eq. (17)",
                reads="ξ1ⁿ - 1 in the numerator of C2",
                right="1 - ξ1ⁿ, as the next formula has it",
                unsafe=True,
                nature="misprint",
                evidence=_wrong_constant,
            )
        ],
    ),
    Check(
        id="truss.curved_chord_uniform/printed",
        kind="example",
        title="The first node moments of a long curved chord",
        source=f"{_SOURCE}, after eq. (17)",
        functions=[truss_chords.curved_chord_uniform],
        formula=lambda: _numbered("M", truss_chords.curved_chord_uniform(axial=1, rise=1, panels=30).node_moments[1:4]),
        twin_text="The printed moments over S f.",
        sort="printed numbers",
        printed={"M1": "-0.85", "M2": "-0.62", "M3": "-0.68"},
    ),
    Check(
        id="truss.curved_chord_rule",
        kind="approximate",
        title="Quick moments of a curved chord with unequal panels",
        source=_SOURCE,
        functions=[truss_chords.curved_chord_rule],
        formula=lambda **p: _governing(_rule(**_on_circle(**p))),
        twin=lambda **p: _governing(_straight(**_on_circle(**p))),
        twin_text="Four panels of a circle between fixed ends, as a straight beam; the largest node and panel moment.",
        ranges={f"{name}{i}": (0.85, 1.15) for name in ("l", "S") for i in range(1, 5)},
        samples=25,
        edges=[
            *(
                {"l1": 0.85, "l2": 1.15, "l3": 0.85, "l4": l4, "S1": 0.85, "S2": 1.15, "S3": 0.85, "S4": 0.85}
                for l4 in (0.85, 1.096)
            ),
            {"l1": 1.15, "l2": 0.995, "l3": 1.15, "l4": 1.15, "S1": 0.85, "S2": 1.15, "S3": 0.85, "S4": 0.85},
            {"l1": 1.15, "l2": 1.0, "l3": 1.15, "l4": 1.15, "S1": 0.856, "S2": 1.15, "S3": 0.85, "S4": 0.85},
        ],
        band={"node": (-0.218, 0.025), "panel": (-0.038, 0.239)},
        unsafe="low",
        reason="Each node is treated alone, from the mean of its two panels.",
    ),
    Check(
        id="truss.curved_chord_rule/limit",
        title="The quick rule on equal panels between fixed ends",
        source=f"{_SOURCE}, eq. (18)",
        functions=[truss_chords.curved_chord_rule],
        formula=lambda **p: _rule(**_equal(**p, ends="fixed")),
        twin=lambda **p: _straight(**_equal(**p, ends="fixed")),
        twin_text="A straight continuous beam with fixed ends under the deviation forces.",
        ranges=_EQUAL | {"panels": Integers(1, 4)},
    ),
    Check(
        id="truss.curved_chord_rule/transition",
        kind="example",
        title="Where a long curved chord runs into a long straight one",
        source=f"{_SOURCE}, after eq. (18)",
        functions=[truss_chords.curved_chord_rule],
        formula=lambda: _rule(**_transition(1, 1))["node_moments"][16],
        twin=lambda: _straight(**_transition(1, 1))["node_moments"][16],
        twin_text="Sixteen curved and sixteen straight panels; the moment between them is -S f / 3.",
    ),
    Check(
        id="truss.curved_chord_example",
        kind="example",
        title="Curved compression chord of a frame truss",
        source=f"{_SOURCE}, Abb. 600, 601",
        functions=[truss_chords.panel_rise, truss_chords.curved_chord_rule, truss_chords.curved_chord],
        formula=_example,
        twin=lambda: {"by eq. (14)": _straight(**_EXAMPLE)["node_moments"]},
        twin_text="The straight beam, fixed at node 1 and taken as pinned at the end of the straight panel; t and cm.",
        printed={
            **_numbered("f", ["6.9", "8.4", "13.0", "10.5"]),
            **_numbered("M", ["285", "296", "376", "374", "155"]),
            **_numbered("x", ["0.497", "0.478", "0.500", "0.559"]),
            **_numbered("MF", ["-137", "-120", "-290", "-208"]),
        },
        errata=[
            Erratum(
                place="Abs. 71, example of the curved chord",
                reads="376 t·cm at node 3 as the governing node moment, by the quick rule",
                right="435 t·cm at node 4, by eq. (14): a limit of the rule, not a misprint",
                unsafe=True,
                nature="limit",
                evidence=lambda: Evidence(
                    "largest node moment, t·cm",
                    376,
                    truss_chords.curved_chord(**_EXAMPLE).node_moments.max(),
                    _straight(**_EXAMPLE)["node_moments"].max(),
                ),
            )
        ],
    ),
    Check(
        id="truss.curved_chord_rule/pinned_ends",
        kind="approximate",
        title="The quick rule for a curved chord of equal panels between pinned ends",
        source="Bleich 1933, Abs. 71",
        functions=[truss_chords.curved_chord_rule],
        formula=lambda **p: _rule(**_equal(**p, ends="pinned"))["node_moments"],
        twin=lambda **p: _straight(**_equal(**p, ends="pinned"))["node_moments"],
        twin_text="A straight continuous beam with pinned ends under the deviation forces.",
        ranges=_EQUAL | {"panels": Integers(2, 5)},
        samples=6,
        band=(-0.34, 0.115),
        unsafe="low",
        reason="A pinned end throws more moment onto the next node.",
    ),
    Check(
        id="truss.curved_chord_rule/rise",
        kind="approximate",
        title="Rise of a flat circular panel",
        source="Bleich 1933, Abs. 71",
        functions=[truss_chords.panel_rise],
        formula=lambda radius, ratio: truss_chords.panel_rise(length=ratio * radius, radius=radius),
        twin=lambda radius, ratio: radius * (1 - np.cos(np.arcsin(ratio / 2))),
        twin_text="The circle's own rise; `ratio` is the chord over the radius.",
        sort="geometry",
        ranges={"radius": (500, 3000), "ratio": (0.05, 0.79)},
        band=(-0.042, 0),
        unsafe="low",
        reason="The circle is taken for a parabola.",
    ),
]
