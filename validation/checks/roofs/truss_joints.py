"""Eccentric joints against the solver."""

from typing import Any

import numpy as np

from classical import truss_joints
from validation import Check, Choice, Erratum, Evidence, Integers, LogUniform, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import CHORD, end_forces, fields, joint_twin, rigid_pratt

_SOURCE = "Bleich 1933, Abs. 70a"
_MEMBERS = range(1, 5)
_EXAMPLE_I, _EXAMPLE_LENGTHS = (682, 682, 276, 85), (360, 360, 384, 562)


def _shares_by_hand(panel_length: float, depth: float, web: float, node: int) -> dict[str, Any]:
    lengths = [panel_length, panel_length, np.hypot(panel_length, depth), depth]
    moments = truss_joints.share_joint_moment(moment=1.0, I=[CHORD[1], CHORD[1], web, web], lengths=lengths)
    return dict(zip(("outer chord", "inner chord", "diagonal", "post"), moments, strict=True))


def _shares_in_truss(panel_length: float, depth: float, web: float, node: int) -> dict[str, float]:
    model = rigid_pratt(8, panel_length, depth, diagonals=web, posts=web)
    forces = end_forces(model, twins.solve(model, twins.nodal(f"T{node}", mz=1.0)))
    return {
        "outer chord": forces[f"T{node - 1}-T{node}"][5],
        "inner chord": -forces[f"T{node}-T{node + 1}"][2],
        "diagonal": -forces[f"T{node}-B{node + 1}"][2],
        "post": forces[f"B{node}-T{node}"][5],
    }


def _listed(letter: str, p: dict[str, Any]) -> list[float]:
    return [p[f"{letter}{i}"] for i in _MEMBERS]


def _example(moments: Any) -> dict[str, float]:
    _, chord, strut, tie = moments
    stresses = {"chord stress": chord / 79.0, "strut stress": strut / 43.2, "tie stress": tie / 16.86}
    return {"chord": chord, "strut": strut, "tie": tie, **stresses, "strut's rivets": 10.3 * 2.38 - strut}


def _stepped(axial_1: float, axial_2: float, step: float) -> float:
    members = {
        "left": twins.member("A", "node", end={"offset": [0, -step / 2]}),
        "right": twins.member("node", "B", start={"offset": [0, step / 2]}),
    }
    points = {"A": (-200, -step / 2), "node": (0, 0), "B": (250, step / 2)}
    model = twins.frame(points, members, {"A": "roller", "node": "pinned", "B": "roller"})
    forces = twins.solve(model, twins.nodal("A", fx=-axial_1), twins.nodal("B", fx=axial_2)).end_forces
    return forces[1, 2] - forces[0, 5]


def _riveted(axial: float, offset: float, length: float, area: float, W: float) -> dict[str, Any]:
    points = {f"n{i}": ((i - 1) * length / 2, 0.0) for i in range(4)}
    points |= {f"rivet{i}": (points[f"n{i}"][0], offset) for i in (1, 2, 3)}
    members = {f"s{i}": twins.member(f"n{i}", f"n{i + 1}") for i in range(3)}
    members |= {f"stub{i}": twins.member(f"n{i}", f"rivet{i}") for i in (1, 2, 3)}
    model = twins.frame(points, members, {"n0": {"ux": "fixed"}, "rivet1": "roller", "rivet3": "roller"})
    result = twins.solve(model, twins.nodal(["rivet1", "rivet2", "rivet3"], fx=axial / 3))
    N, _, M = result.end_forces[1, :3]
    return {
        "transverse_force": result.reaction("rivet3").fy,
        "moments": result.end_forces[1:3, [2, 5]],
        "edge_stress": N / area + M / W,
    }


CHECKS = [
    Check(
        id="truss.rivet_line_offset",
        title="Moments inside a three-rivet connection offset from the member axis",
        source=f"{_SOURCE}, Abb. 570a",
        functions=[truss_joints.rivet_line_offset],
        formula=lambda **p: fields(truss_joints.rivet_line_offset(**p)),
        twin=_riveted,
        twin_text="The bar with a stub to each rivet, the outer two held sideways.",
        ranges={
            "axial": (1.0, 40.0),
            "offset": (0.3, 4.0),
            "length": (8.0, 30.0),
            "area": (5.0, 50.0),
            "W": (5.0, 100.0),
        },
    ),
    Check(
        id="truss.joint_eccentricity",
        kind="approximate",
        title="Sharing an eccentricity moment among the members of a joint",
        source=f"{_SOURCE}, Abb. 570",
        functions=[truss_joints.share_joint_moment],
        formula=_shares_by_hand,
        twin=_shares_in_truss,
        twin_text="A couple on an upper node of a whole rigid-jointed Pratt truss; `web` is the web's inertia in cm⁴.",
        ranges={"panel_length": (200.0, 300.0), "depth": (150.0, 300.0), "web": (25.0, 140.0), "node": Integers(2, 3)},
        samples=12,
        edges=[
            {"panel_length": 200.0, "depth": 300.0, "web": 25.0, "node": 3},
            {"panel_length": 200.0, "depth": 190.0, "web": 140.0, "node": 3},
            {"panel_length": 300.0, "depth": 150.0, "web": 140.0, "node": 2},
            {"panel_length": 200, "depth": 287, "web": 140, "node": 2},
            {"panel_length": 200, "depth": 300, "web": 25.0, "node": 2},
        ],
        band={
            "outer chord": (0.004, 0.025),
            "inner chord": (0.004, 0.036),
            "diagonal": (-0.13, -0.05),
            "post": (-0.131, 0.0),
        },
        unsafe="low",
        reason="The far ends are not held alike: the stiff chords hold the web members more firmly.",
    ),
    Check(
        id="truss.joint_eccentricity/limit",
        title="A joint whose members' far ends are held alike",
        source=f"{_SOURCE}, Abb. 570",
        functions=[truss_joints.share_joint_moment],
        formula=lambda M, **p: truss_joints.share_joint_moment(moment=M, I=_listed("I", p), lengths=_listed("l", p)),
        twin=lambda M, far, **p: joint_twin(M, _listed("I", p), _listed("l", p), far),
        twin_text="Four members from one held node, their far ends all fixed or all pinned.",
        ranges={
            **{"M": (-100.0, 100.0), "far": Choice(("fixed", "pinned"))},
            **{f"I{i}": LogUniform(20, 2000) for i in _MEMBERS},
            **{f"l{i}": (100.0, 600.0) for i in _MEMBERS},
        },
    ),
    Check(
        id="truss.joint_eccentricity_example",
        kind="example",
        title="Top-chord joint set out on the rivet lines",
        source=f"{_SOURCE}, Abb. 570b",
        functions=[truss_joints.share_joint_moment],
        formula=lambda: _example(
            truss_joints.share_joint_moment(moment=14.1 * 4.1, I=_EXAMPLE_I, lengths=_EXAMPLE_LENGTHS)
        ),
        twin=lambda: _example(joint_twin(14.1 * 4.1, _EXAMPLE_I, _EXAMPLE_LENGTHS)),
        twin_text="Four members from one held node, their far ends fixed; t and cm.",
        printed={
            **{"chord": "23.51", "strut": "8.92"},
            "tie": Printed("1.87", 0.01, "the book rounds κ to 0.151 first, which gives 1.874"),
            **{"chord stress": "0.30", "strut stress": "0.21", "tie stress": "0.11"},
            "strut's rivets": Printed("15.59", 0.01, "the book subtracts the rounded 8.92, which gives 15.594"),
        },
    ),
    Check(
        id="truss.chord_axis_step",
        title="Joint moment from a step in the chord axis",
        source=f"{_SOURCE}, Abb. 572c",
        functions=[truss_joints.chord_step_moment],
        formula=truss_joints.chord_step_moment,
        twin=_stepped,
        twin_text="Two chord members joined to a pinned node by opposite rigid offsets; the sum of their end moments.",
        ranges={"axial_1": (5.0, 80.0), "axial_2": (5.0, 80.0), "step": (0.5, 5.0)},
        edges=[{"axial_1": 30.0, "axial_2": 30.0}, {"axial_1": -30.0, "axial_2": -40.0}],
        errata=[
            Erratum(
                place="Abs. 70a, Abb. 572c",
                reads="M = (S' - S) e / 2",
                right="M = (S' + S) e / 2, for the geometry as it is worded (the figure is missing)",
                unsafe=True,
                nature="misprint",
                remark="It is one sign, but nothing nearby gives the right form.",
                evidence=lambda: Evidence(
                    "M in t·cm, for 30 t, 40 t and e = 3 cm",
                    (40 - 30) * 3 / 2,
                    float(truss_joints.chord_step_moment(axial_1=30, axial_2=40, step=3)),
                    _stepped(30, 40, 3),
                ),
            )
        ],
    ),
]
