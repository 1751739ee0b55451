"""Checks of the three-member joint in `classical.knees`."""

from dataclasses import asdict
from typing import Any

import numpy as np

from classical import knees
from validation import Check, Choice
from validation.checks.twins import building as twins
from validation.checks.twins.knees import integral


def _panel(
    width: float, slope: float, q1: float, q2: float, n1: float, n2: float, web_area: float, **_: float
) -> knees.PanelShear:
    """Rafters 2 long meet the sides of a panel 1 deep; the column's moment at its foot follows from statics."""
    cos, sin, q, n = np.cos(np.radians(slope)), np.sin(np.radians(slope)), q1 - q2, n1 - n2
    moment = 2 * q + (q * cos + n * sin) * width / 2 + (q * sin - n * cos) / 2
    return knees.joint_panel_shear(
        column_moment=moment,
        lever_arm=width,
        shear_difference=q,
        compression_difference=n,
        web_area=web_area,
        slope=slope,
    )


def _rafter_load(node: str, side: int, slope: float, shear: float, compression: float) -> twins.Table:
    cos, sin = np.cos(np.radians(slope)), np.sin(np.radians(slope))
    return twins.nodal(node, fx=side * (shear * sin - compression * cos), fy=-shear * cos - compression * sin)


def _panel_twin(
    flanges: float, width: float, slope: float, q1: float, q2: float, n1: float, n2: float, web_area: float
) -> dict[str, Any]:
    x, y = width / 2 + 2 * np.cos(np.radians(slope)), 0.5 + 2 * np.sin(np.radians(slope))
    points = {"a": (-width / 2, 0), "b": (width / 2, 0), "c": (width / 2, 1), "d": (-width / 2, 1)}
    bars = ["a-c", "a-b", "b-c", "c-d", "a-d", "b-r", "c-r", "a-l", "d-l"]
    model = twins.truss(points | {"r": (x, y), "l": (-x, y)}, bars, {"a": "pinned", "b": "roller"})
    result = twins.solve(model, _rafter_load("r", 1, slope, q1, n1), _rafter_load("l", -1, slope, q2, n2))
    force = result.member("a-c").N(0.0) / np.hypot(width, 1)
    first, second = flanges / 2 + integral(np.abs, 0, 0.5), 2 * (flanges / 4 + integral(np.square, 0, 0.5))
    return {"force": force, "stress": force * first / (second * web_area)}


def _joint_section_twin(
    moment: float, shear: float, compression: float, shear_arm: float, axial_arm: float, slope: float
) -> dict[str, Any]:
    cos, sin = np.cos(np.radians(slope)), np.sin(np.radians(slope))
    below = (axial_arm * sin, -axial_arm * cos)
    points = {"centroid": (0, 0), "end": (below[0] + shear_arm * cos, below[1] + shear_arm * sin)}
    rafter = twins.member("centroid", "end", EA=1.0) | {"start": {"offset": below}}
    model = twins.frame(points, {"rafter": rafter}, {"centroid": "fixed"})
    loads = _rafter_load("end", 1, slope, shear, compression), twins.nodal("end", mz=-moment)
    held = twins.solve(model, *loads).reaction("centroid")
    return {"moment": held.mz, "compression": held.fx}


_JOINT: dict[str, Any] = {"width": (0.5, 2), "slope": (-20, 40), "web_area": (0.005, 0.02)} | dict.fromkeys(
    ("q1", "q2", "n1", "n2"), (-50, 100)
)
_PANEL_TWIN = "The joint as a braced rectangle of bars with triangulated rafters; V is the diagonal's vertical force."

CHECKS = [
    Check(
        id="knee.joint_panel_shear",
        kind="approximate",
        title="Shear in the web panel of a three-member joint",
        source="Bleich 1933, Abs. 73b, eq. (36)",
        functions=[knees.joint_panel_shear],
        formula=lambda **joint: asdict(_panel(**joint)),
        twin=_panel_twin,
        twin_text=f"{_PANEL_TWIN} The stress is V S/(J t), with each flange `flanges` times the web's area.",
        ranges=_JOINT | {"flanges": (0, 2)},
        scale=lambda **_: 1.0,  # equal rafter loads leave no shear at all
        band={"stress": (-1e-9, 0.445)},
        unsafe="low",
        reason="The factor 1.5 ignores the flanges, which even out the shear stress in the web.",
    ),
    Check(
        id="knee.joint_panel_shear/limit",
        title="Panel shear of a web without flanges",
        source="Bleich 1933, Abs. 73b, eq. (36)",
        functions=[knees.joint_panel_shear],
        formula=lambda **joint: asdict(_panel(**joint)),
        twin=_panel_twin,
        twin_text=_PANEL_TWIN,
        ranges=_JOINT | {"flanges": Choice([0.0])},
        scale=lambda **_: 1.0,
    ),
    Check(
        id="knee.joint_panel_shear/symmetric",
        title="Moment and compression on the section through a joint",
        source="Bleich 1933, Abs. 73b",
        functions=[knees.joint_section_actions],
        formula=lambda **joint: asdict(knees.joint_section_actions(**joint)),
        twin=_joint_section_twin,
        twin_text="Half the joint: a rafter stub on a rigid arm, held at the centroid of the vertical section.",
        ranges={
            "moment": (-100, 300),
            "shear": (-50, 100),
            "compression": (-50, 200),
            "shear_arm": (0.2, 1.5),
            "axial_arm": (-0.3, 0.3),
            "slope": (-20, 40),
        },
    ),
]
