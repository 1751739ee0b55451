"""Gusset plates against geometry, equilibrium and the book's examples."""

from typing import Any

import numpy as np

from classical import gussets, truss_members
from validation import Check, Erratum, Evidence, Integers, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import end_forces, fields, pratt, roof_loads

_SOURCE = "Bleich 1933, Abs. 70b"
_ACTIONS = {"thickness": (0.8, 2.0), "axial": (1.0, 40.0), "moment": (20.0, 400.0)}


def _spread(length: float, gauge: float, S: float, thickness: float) -> dict[str, float]:
    """The rays from the two outer first fasteners, cut with the line through the last ones."""
    edges = []
    for side in (-1, 1):
        ray = np.exp(1j * np.radians(30 * side))
        edges.append(np.linalg.solve([[ray.real, 0], [-ray.imag, 1]], [length, side * gauge / 2])[1])
    return {"width": edges[1] - edges[0], "stress": S / thickness / (edges[1] - edges[0])}


def _spread_by_hand(length: float, gauge: float, S: float, thickness: float) -> dict[str, Any]:
    width = gussets.effective_width(length=length, gauge=gauge)
    return {"width": width, "stress": gussets.spread_stress(force=S, width=width, thickness=thickness)}


def _joint_forces(panel: float, depth: float, P: float) -> dict[str, Any]:
    model = pratt(4, panel, depth)
    return {
        name: row[0] for name, row in end_forces(model, twins.solve(model, *roof_loads(model, [0, 1, P, 1, 0]))).items()
    }


def _web_resultant(panel: float, depth: float, P: float) -> Any:
    """At the first inner bottom node, the diagonal lifts the whole end shear and the post takes it back."""
    shear, slope = 1 + P / 2, np.arctan2(depth, -panel)
    return gussets.chord_connection_force(forces=[shear / np.sin(slope), -shear], angles=[np.degrees(slope), 90])


def _chord_difference(**p: float) -> float:
    forces = _joint_forces(**p)
    return forces["B1-B2"] - forces["B0-B1"]


def _fibres(depth: float, holes: int = 0, diameter: float = 0.0, pitch: float | None = None) -> tuple[Any, Any]:
    """Gauss points and weights over the metal between evenly spread holes."""
    centres = (pitch or depth / max(holes, 1)) * (np.arange(holes) - (holes - 1) / 2)
    lows, highs = np.append(-depth / 2, centres + diameter / 2), np.append(centres - diameter / 2, depth / 2)
    points, weights = np.polynomial.legendre.leggauss(2)
    half = (highs - lows)[:, None] / 2
    return (lows[:, None] + half * (1 + points)).ravel(), (half * weights).ravel()


def _cut(
    depth: float,
    thickness: float,
    axial: float,
    moment: float,
    holes: int = 0,
    diameter: float = 0.0,
    pitch: float | None = None,
) -> dict[str, float]:
    """The linear stress field that is in equilibrium with N and M."""
    y, dy = _fibres(depth, holes, diameter, pitch)
    area, first, second = (thickness * dy @ y**power for power in range(3))
    mean, gradient = np.linalg.solve([[area, first], [first, second]], [axial, -moment])
    return {
        "A": area,
        "W": 2 * second / depth,
        "top": mean + gradient * depth / 2,
        "bottom": mean - gradient * depth / 2,
    }


def _holed(pitch: float, **p: Any) -> dict[str, Any]:
    return {"depth": p["holes"] * pitch, **p}


def _solid(depth: float, thickness: float, axial: float, moment: float, shear: float) -> dict[str, float]:
    y, dy = _fibres(depth)
    parabola = 1 - (2 * y / depth) ** 2
    return _cut(depth, thickness, axial, moment) | {"shear": shear / (thickness * dy @ parabola)}


def _examples() -> dict[str, Any]:
    cuts = {
        "case 1": (18.6, 39.0, 236.7, 258),
        "case 3": (22.45, 39.0, 323.4, 258),
        "case 7a": (5.0, 27.4, 144.4, 145),
        "case 7b": (10.6, 27.4, 50, 145),
        "case 8": (0.9, 44.5, 248, 329),
    }
    edges = {name: truss_members.edge_stresses(axial=N, area=A, moment=M, W=W) for name, (N, A, M, W) in cuts.items()}
    solid = gussets.cut_stresses(depth=33, thickness=1, axial=21.7, moment=138.6)
    return {name: stresses.bottom for name, stresses in edges.items()} | {
        "case 1, top": edges["case 1"].top,
        "case 2": gussets.spread_stress(force=17.6, width=29, thickness=1.2),
        "case 4": solid.bottom,
        "case 4, W": solid.W,
    }


CHECKS = [
    Check(
        id="gusset.effective_width",
        kind="rule",
        title="Effective width of a gusset from a 30° spread",
        source=f"{_SOURCE}, rules 1 and 2",
        functions=[gussets.effective_width, gussets.spread_stress],
        formula=_spread_by_hand,
        twin=_spread,
        twin_text="The spread lines drawn from the first fasteners to the last. The angle of 30° is the book's rule.",
        sort="geometry",
        ranges={"length": (5.0, 50.0), "gauge": (0.0, 15.0), "S": (1.0, 60.0), "thickness": (0.8, 2.0)},
    ),
    Check(
        id="gusset.effective_width/chord",
        kind="rule",
        title="Force between a gusset and a continuous chord",
        source=f"{_SOURCE}, rules 3 and 4",
        functions=[gussets.chord_connection_force],
        formula=_web_resultant,
        twin=_chord_difference,
        twin_text="The difference of the chord forces at a bottom node of a pin-jointed Pratt truss.",
        ranges={"panel": (150.0, 300.0), "depth": (100.0, 300.0), "P": (0.0, 5.0)},
    ),
    Check(
        id="gusset.section_stress",
        kind="approximate",
        title="Linear stress check on a cut through a gusset",
        source=_SOURCE,
        functions=[gussets.cut_stresses],
        formula=lambda **p: fields(gussets.cut_stresses(**_holed(**p)), "A", "W", "bottom"),
        twin=lambda **p: {name: value for name, value in _cut(**_holed(**p)).items() if name != "top"},
        twin_text="The linear stress field in equilibrium with N and M on the true net section; no plane stress.",
        sort="equilibrium",
        ranges=_ACTIONS | {"holes": Integers(3, 8), "pitch": (6.0, 12.0), "diameter": (1.4, 2.3)},
        edges=[{"holes": 3, "pitch": 6.0, "diameter": 2.3, "axial": 1.0, "moment": 400.0}],
        band={"W": (-0.056, -0.002), "bottom": (0.0, 0.059)},
        reason="The section modulus smears the holes over the depth, which errs on the safe side.",
    ),
    Check(
        id="gusset.section_stress/limit",
        title="Stresses on a solid cut or a butt weld",
        source="Bleich 1933, Abs. 72b, Abb. 631",
        functions=[gussets.cut_stresses],
        formula=lambda **p: fields(gussets.cut_stresses(**p)),
        twin=_solid,
        twin_text="The linear and the parabolic stress field that are in equilibrium with N, M and V.",
        sort="equilibrium",
        ranges=_ACTIONS | {"depth": (15.0, 60.0), "axial": (-40.0, 40.0), "shear": (1.0, 30.0)},
    ),
    Check(
        id="gusset.examples",
        kind="example",
        title="Edge stresses in six gusset plates",
        source=f"{_SOURCE}, cases 1 to 4, 7 and 8",
        functions=[truss_members.edge_stresses, gussets.cut_stresses, gussets.spread_stress],
        formula=_examples,
        twin_text="The printed stresses in t/cm². Forces and net sections are given, as they come from the figures.",
        sort="printed numbers",
        printed={
            **{"case 1": "1.39", "case 1, top": "-0.44", "case 3": "1.83", "case 4": "1.42", "case 4, W": "181.5"},
            **{"case 7a": "1.18", "case 8": "0.77"},
            "case 2": Printed("0.50", 0.01, "17.6 / 34.8 = 0.506 is cut off, not rounded"),
            "case 7b": Printed("0.74", 0.01, "the book adds 0.39 and 0.35, rounded up from 0.387 and 0.345"),
        },
        errata=[
            Erratum(
                place="Abs. 70b, case 3",
                reads="σ = 17.6 / 20.0 = 0.88 t/cm², a force over a width",
                right="17.6 / (20.0 · 1.2) = 0.73 t/cm², with the plate's thickness",
                unsafe=False,
                nature="error",
                evidence=lambda: Evidence(
                    "σ in t/cm²",
                    0.88,
                    float(gussets.spread_stress(force=17.6, width=20, thickness=1.2)),
                    _cut(20, 1.2, 17.6, 0)["top"],
                ),
            )
        ],
    ),
    Check(
        id="gusset.section_stress/close_holes",
        kind="approximate",
        title="Section modulus of a gusset whose holes do not reach its edges",
        source=_SOURCE,
        functions=[gussets.cut_stresses],
        formula=lambda **cut: gussets.cut_stresses(**cut).W,
        twin=lambda **cut: _cut(**cut, axial=0, moment=1)["W"],
        twin_text="The true net section, with its row of holes in the middle.",
        sort="equilibrium",
        edges=[{"depth": 50, "thickness": 1.2, "holes": 5, "diameter": 2, "pitch": pitch} for pitch in (7, 9)],
        band=(-0.215, -0.075),
        unsafe="high",
        reason="The holes are smeared over the whole depth at their own pitch.",
    ),
]
