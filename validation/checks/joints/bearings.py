"""Bearings and end connections against the solver and the elastic half-plane."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from scipy.integrate import quad

from classical import bearings, truss_joints
from validation import Check, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import fields, joint_twin

_SOURCE = "Bleich 1933, Abs. 72a"


def _offset_reaction(share: Callable[..., Any]) -> dict[str, float]:
    values: dict[str, float] = {}
    for h in (34, 24):
        top, bottom = share(0.4 * h, (276, 82.6), (157, 230))
        values |= {f"top stress, h = {h}": top / 43.2, f"bottom stress, h = {h}": bottom / 18.1}
        if h == 34:
            values |= {"top": top, "bottom": bottom}
    return values


def _bolt_on_springs(moment: float, rows: int, height: float, per_row: int = 2) -> float:
    springs = {row: {"uy": float(per_row)} for row in range(1, rows)}
    plate = twins.beam([height / (rows - 1)] * (rows - 1), supports=springs, bending="rigid")
    return -twins.solve(plate, twins.nodal("n0", mz=moment)).reaction(f"n{rows - 1}").fy / per_row


def _bolted_end() -> dict[str, Any]:
    Z = bearings.bolt_tension(moment=12.8 * 10, rows=4, height=22.5)
    return {"Z": Z, "phi": Z * 2 * 22.5 / 128, "tensile stress": Z / 1.96}


@cache
def _contact_integrals() -> tuple[float, float]:
    """For the pressure sqrt(1 - s²) on a half-plane: its resultant, and Flamant's dent from the edge to the middle."""

    def integral(function: Callable[[float], float]) -> float:
        return sum(quad(function, low, low + 1, epsabs=1e-12, epsrel=1e-12, limit=200)[0] for low in (-1, 0))

    return integral(lambda s: (1 - s * s) ** 0.5), integral(lambda s: (1 - s * s) ** 0.5 * np.log(abs((1 - s) / s)))


def _roller(force: float, length: float, pressure: float, E: float, rollers: int, poisson: float) -> float:
    """The diameter whose gap b²/d, at the edge of the contact, the dents of roller and plate just close."""
    resultant, dent = _contact_integrals()
    b = force / (rollers * length * pressure * resultant)
    each_body = 2 * (1 - poisson**2) / (np.pi * E) * pressure * b * dent
    return b**2 / (2 * each_body)


def _leaf(rotation: float, length: float, thickness: float, width: float, E: float) -> dict[str, float]:
    I = width * thickness**3 / 12
    model = twins.beam([length], E * I, {0: "fixed", 1: {"rz": "fixed"}})
    M = twins.solve(model, twins.settlement("n1", rz=rotation)).end_forces[0, 2]
    return {"stiffness": M / rotation, "moment": M, "stress": M * thickness / (2 * I)}


CHECKS = [
    Check(
        id="bearing.offset_reaction_example",
        kind="example",
        title="Chord moments from a horizontal reaction below the end node",
        source=f"{_SOURCE}, Abb. 608",
        functions=[truss_joints.share_joint_moment],
        formula=lambda: _offset_reaction(lambda M, I, l: truss_joints.share_joint_moment(moment=M, I=I, lengths=l)),
        twin=lambda: _offset_reaction(joint_twin),
        twin_text="The two chords from one held node, their far ends fixed; t and cm.",
        printed={
            **{"top": "11.3", "bottom": "2.3", "top stress, h = 34": "0.26", "bottom stress, h = 34": "0.13"},
            **{"top stress, h = 24": "0.18", "bottom stress, h = 24": "0.09"},
        },
    ),
    Check(
        id="bearing.bolted_end_example",
        kind="example",
        title="Bolt tension in an eccentric truss-to-column connection",
        source=f"{_SOURCE}, Abb. 609",
        functions=[bearings.bolt_tension],
        formula=_bolted_end,
        twin=lambda: {"Z": _bolt_on_springs(128, 4, 22.5)},
        twin_text="A rigid plate on a pivot and three rows of springs; t and cm.",
        printed={"Z": "1.83", "phi": "0.643", "tensile stress": "0.93"},
    ),
    Check(
        id="bearing.bolted_end_example/any_rows",
        title="Bolt tension for any number of rows",
        source=f"{_SOURCE}, Abb. 609",
        functions=[bearings.bolt_tension],
        formula=bearings.bolt_tension,
        twin=_bolt_on_springs,
        twin_text="A rigid plate on a pivot and equal springs.",
        ranges={"moment": (10.0, 1000.0), "rows": Integers(2, 7), "height": (10.0, 80.0), "per_row": Integers(1, 4)},
    ),
    Check(
        id="bearing.roller_diameter",
        title="Roller diameter from Hertz line contact",
        source=_SOURCE,
        functions=[bearings.roller_diameter],
        formula=bearings.roller_diameter,
        twin=_roller,
        twin_text="The dent of an elliptical pressure in two elastic half-planes, equated to the roller's gap.",
        sort="quadrature",
        ranges={
            **{"force": LogUniform(5, 300), "length": (10.0, 60.0), "pressure": (5.0, 12.0)},
            **{"E": (1000.0, 2150.0), "rollers": Integers(1, 2), "poisson": (0.2, 0.35)},
        },
    ),
    Check(
        id="bearing.roller_diameter/constant",
        kind="example",
        title="The constant of the roller formula",
        source=_SOURCE,
        functions=[bearings.roller_diameter],
        formula=lambda: {"constant": bearings.roller_diameter(force=1, length=1, pressure=1, E=1)},
        twin_text="The printed constant.",
        sort="printed numbers",
        printed={"constant": "0.350"},
    ),
    Check(
        id="bearing.leaf_spring_hinge",
        title="Bending stress in a leaf-spring hinge",
        source=f"{_SOURCE}, eq. (19)",
        functions=[bearings.leaf_spring_hinge],
        formula=lambda **p: fields(bearings.leaf_spring_hinge(**p)),
        twin=_leaf,
        twin_text="A member fixed at one end, whose other end is turned and free to move sideways.",
        ranges={
            **{"rotation": LogUniform(1e-4, 0.02), "length": (5.0, 40.0), "thickness": (0.8, 3.0)},
            **{"width": (10.0, 50.0), "E": (2000.0, 2200.0)},
        },
    ),
]
