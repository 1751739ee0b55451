"""Single truss members against the solver, geometry and the book's examples."""

from typing import Any

import numpy as np

import femcore
from classical import truss_members
from validation import Check, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import (
    CHORD,
    DEPTH,
    PANEL,
    WEB,
    E,
    even_loads,
    fields,
    rigid_pratt,
    roof_loads,
    sagging,
)

_SOURCE = "Bleich 1933, Abs. 71"


def _curved_chord_stresses() -> dict[str, Any]:
    node = truss_members.edge_stresses(axial=-54.2, area=96.8, moment=376, W=460, W_bottom=216.5)
    panel = truss_members.edge_stresses(axial=-51.2, area=126.8, moment=-290, W=540, W_bottom=307.3, omega=1.278)
    chord = truss_members.buckling_lengths(member="chord", length=220, restraint_spacing=220)
    stresses = {
        "node, top": node.top,
        "node, bottom": node.bottom,
        "panel, top": panel.top,
        "panel, bottom": panel.bottom,
    }
    return stresses | {"slenderness": chord.in_plane / 3.15}


def _post_load(depth: float, reserve: float) -> Any:
    return np.pi**2 * E * WEB[1] / truss_members.buckling_lengths(member="web", length=depth).in_plane ** 2


def _post_load_in_truss(depth: float, reserve: float) -> float:
    """Four panels; the chords' Euler load is `reserve` times what they carry when the pinned end post would buckle."""
    post_force, chord_force = 2.0, 2 * PANEL / depth
    chords = reserve * WEB[1] * chord_force / post_force * (PANEL / depth) ** 2
    model = rigid_pratt(4, PANEL, depth, top=chords, bottom=chords)
    return post_force * femcore.buckle(twins.build(model, q=roof_loads(model, even_loads(4))), "q", count=1).factors[0]


def _panel_in_truss(ratio: float, number: int) -> float:
    name = f"B{number - 1}-B{number}"
    return sagging(
        twins.solve(rigid_pratt(8, PANEL, DEPTH, **{name: ratio * CHORD[1]}), twins.point(name, PANEL / 2, fy=-1)), name
    )


def _offset_panel(P: float, panel: float, N: float, offset: float) -> float:
    arm = {"offset": [0, offset]}
    result = twins.solve(
        twins.beam([panel], start=arm, end=arm), twins.point("s0", panel / 2, fy=-P), twins.nodal("n1", fx=N)
    )
    return result.member("s0").M(panel / 2)


def _isolated_by_hand(P: float, panel: float, N: float, offset: float, arm: float) -> dict[str, Any]:
    return fields(truss_members.overhang(force=P, length=arm, panel_length=panel)) | {
        "panel": truss_members.stiff_panel_moment(force=P, panel_length=panel, axial=N, offset=offset),
        "bracket": truss_members.bracket_force(force=P, arm=arm, height=panel),
    }


def _isolated(P: float, panel: float, N: float, offset: float, arm: float) -> dict[str, float]:
    overhang = twins.solve(twins.beam([panel, arm], supports={2: None}), twins.nodal("n2", fy=-P))
    post = twins.frame(
        {"foot": (0, 0), "root": (0, 0.4 * panel), "head": (0, panel), "tip": (arm, 0.4 * panel)},
        {end: twins.member("root", end) for end in ("foot", "head", "tip")},
        {"foot": "pinned", "head": {"ux": "fixed"}},
    )
    return {
        "near": overhang.reaction("n1").fy,
        "far": overhang.reaction("n0").fy,
        "moment": overhang.end_forces[0, 5],
        "panel": _offset_panel(P, panel, N, offset),
        "bracket": twins.solve(post, twins.nodal("tip", fy=-P)).reaction("foot").fx,
    }


def _hoist() -> dict[str, Any]:
    M = truss_members.stiff_panel_moment(force=5.6, panel_length=250, axial=24.2, offset=13.5)
    return {"M": M, "stress": truss_members.edge_stresses(axial=24.2, area=64.64, moment=M, W=658).bottom}


def _halved(h: float, b: float, tf: float, tw: float) -> dict[str, Any]:
    web = h - 2 * tf
    A, I, S = b * h - (b - tw) * web, (b * h**3 - (b - tw) * web**3) / 12, (b * h**2 - (b - tw) * web**2) / 8
    return fields(truss_members.half_i_section(area=A, I=I, S=S))


def _tee(h: float, b: float, tf: float, tw: float) -> dict[str, float]:
    depths = np.array([h / 2 - tf, tf])
    areas, centres = depths * [tw, b], np.cumsum(depths) - depths / 2
    centroid = areas @ centres / areas.sum()
    return {"A": areas.sum(), "centroid": centroid, "I": areas @ (depths**2 / 12 + (centres - centroid) ** 2)}


def _lengths(panel: float, panels: int) -> dict[str, Any]:
    chord = truss_members.buckling_lengths(member="chord", length=panel, restraint_spacing=panels * panel)
    return vars(chord) | {"web, out of plane": truss_members.buckling_lengths(member="web", length=panel).out_of_plane}


def _lengths_twin(panel: float, panels: int) -> dict[str, float]:
    def length(spans: list[float]) -> float:
        bar = twins.build(twins.beam(spans, EA=None), q=twins.nodal(f"n{len(spans)}", fx=-1))
        return np.pi / femcore.buckle(bar, "q", count=1).factors[0] ** 0.5

    return {
        "in_plane": length([panel] * 2),
        "out_of_plane": length([panels * panel] * 2),
        "web, out of plane": length([panel]),
    }


CHECKS = [
    Check(
        id="truss.member_checks",
        kind="rule",
        title="Stress checks and buckling lengths of truss members",
        source="Bleich 1933, Abs. 68d, 70a and 71",
        functions=[truss_members.edge_stresses, truss_members.buckling_lengths],
        formula=_curved_chord_stresses,
        twin_text="Edge stresses of the book's curved chord, in t/cm², and a top chord's slenderness; ω is given.",
        sort="printed numbers",
        printed={
            **{"node, top": "-1.38", "node, bottom": "1.18", "panel, top": "0.02", "panel, bottom": "-1.46"},
            "slenderness": "70",
        },
    ),
    Check(
        id="truss.member_checks/web_buckling",
        kind="approximate",
        title="Buckling load of a web member from 0.8 of its length",
        source=_SOURCE,
        functions=[truss_members.buckling_lengths],
        formula=_post_load,
        twin=_post_load_in_truss,
        twin_text="The end post's force when a rigid-jointed truss buckles. The chords' Euler load is `reserve` times "
        "their force at the post's Euler load, so that from 1/0.8² on they are sized by the same rule.",
        ranges={"depth": (150.0, 300.0), "reserve": (1 / 0.64, 5.0)},
        samples=5,
        edges=[{"depth": depth, "reserve": reserve} for depth in (150.0, 300.0) for reserve in (1 / 0.64, 5.0)],
        band=(-0.58, -0.26),
        unsafe="high",
        reason="The restraint that a web member gets depends on the stiffness and the forces of its neighbours.",
    ),
    Check(
        id="truss.single_stiff_member",
        kind="approximate",
        title="One stiff, loaded panel in a rigid-jointed truss",
        source=f"{_SOURCE}, Abb. 594",
        functions=[truss_members.stiff_panel_moment],
        formula=lambda **_: truss_members.stiff_panel_moment(force=1.0, panel_length=PANEL),
        twin=_panel_in_truss,
        twin_text="A Pratt truss of eight panels, whose bottom panel `number` has `ratio` times the chords' inertia.",
        ranges={"ratio": LogUniform(5, 100), "number": Integers(1, 4)},
        samples=12,
        edges=[{"ratio": 5.0, "number": 4}, {"ratio": 100.0, "number": 4}],
        band=(-0.011, 0.181),
        unsafe="low",
        reason="The neighbouring bars restrain the panel's ends, or turn them further as the truss deflects.",
    ),
    Check(
        id="truss.single_stiff_member/limit",
        title="Loaded panel, overhang and bracket between pin joints",
        source=f"{_SOURCE}, Abb. 594, 595",
        functions=[truss_members.stiff_panel_moment, truss_members.overhang, truss_members.bracket_force],
        formula=_isolated_by_hand,
        twin=_isolated,
        twin_text="Each of the three members alone, on pins at its nodes.",
        ranges={"P": (1.0, 10.0), "panel": (1.5, 4.0), "N": (0.0, 50.0), "offset": (0.0, 0.2), "arm": (0.3, 2.0)},
    ),
    Check(
        id="truss.stiff_panel_example",
        kind="example",
        title="Hoist load on a stiffened bottom-chord panel",
        source=f"{_SOURCE}, example 1",
        functions=[truss_members.stiff_panel_moment, truss_members.edge_stresses],
        formula=_hoist,
        twin=lambda: {"M": _offset_panel(5.6, 250, 24.2, 13.5)},
        twin_text="A simple beam on rigid offsets of 13.5 cm, through which the chord force acts; t and cm.",
        printed={"M": "676.7", "stress": "1.40"},
    ),
    Check(
        id="truss.half_i_section",
        title="Properties of a T cut from an I-beam",
        source="Bleich 1933, Abs. 72b",
        functions=[truss_members.half_i_section],
        formula=_halved,
        twin=_tee,
        twin_text="A T built of two rectangles.",
        sort="geometry",
        ranges={"h": (10.0, 60.0), "b": (5.0, 30.0), "tf": (0.6, 3.0), "tw": (0.4, 2.0)},
    ),
    Check(
        id="truss.member_checks/buckling_lengths",
        kind="rule",
        title="Buckling lengths of a chord, and of a web member out of the plane",
        source=_SOURCE,
        functions=[truss_members.buckling_lengths],
        formula=_lengths,
        twin=_lengths_twin,
        twin_text="A continuous bar held at every node, or only at its lateral restraints; and a pinned one.",
        ranges={"panel": (1.5, 3), "panels": Integers(1, 4)},
        samples=4,
    ),
]
