"""Four halls that Bleich describes but does not calculate. Tonnes and metres, under 1 t per metre of plan.

The book gives their systems and some dimensions; the rest is assumed. So nothing printed is compared: each is solved
by hand and by the solver.
"""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.integrate import quad

from classical import arches, continuous_beams
from validation import Check
from validation.checks.twins import building as twins
from validation.checks.twins.worked import beam_extremes


@dataclass(frozen=True)
class _WeldedFrame:
    """A two-hinged frame of I section, whose columns taper below `taper_height`; it may carry side aisles."""

    span: float
    height: float
    rise: float
    plates: dict[str, float]  # b, tf and tw
    depth: float
    foot_depth: float
    taper_height: float
    cantilever: float = 0.0
    side_span: float = 0.0

    def by_quadrature(self) -> dict[str, float]:
        half, slope = self.span / 2, math.atan2(self.rise, self.span / 2)
        root = -self.cantilever * (self.cantilever + self.side_span) / 2
        area, inertia = self._section(self.depth)

        def column(y: float) -> float:
            depth = np.interp(y, (0, self.taper_height), (self.foot_depth, self.depth))
            return y**2 / self._section(depth)[1]

        def rafter(x: float, loaded: bool) -> float:
            y, normal = self.height + x * math.tan(slope), -math.cos(slope)
            moment, axial = (root + x * (half - x / 2), (half - x) * math.sin(slope)) if loaded else (y, normal)
            return (moment * y / inertia + axial * normal / area) / math.cos(slope)

        flexibility = quad(column, 0, self.height, points=[self.taper_height], epsrel=1e-12)[0]
        thrust = quad(rafter, 0, half, args=(True,))[0] / (flexibility + quad(rafter, 0, half, args=(False,))[0])
        ridge = root + half**2 / 2 - thrust * (self.height + self.rise)
        vertical = half + self.cantilever + self.side_span / 2
        return {"vertical": vertical, "thrust": thrust, "eaves": root - thrust * self.height, "ridge": ridge}

    def by_solver(self) -> dict[str, float]:
        model: dict[str, Any] = {"materials": {"steel": {"E": 2.1e7}}, "nodes": {}, "members": {}, "supports": {}}
        depths = {"foot": self.foot_depth, "full": self.depth}
        model["sections"] = {
            name: {"material": "steel", "shape": "i", "h": h, **self.plates} for name, h in depths.items()
        }
        for side, sense in (("", -1), ("'", 1)):
            self._add_half(model, side, sense)
        roof = [name for name in model["members"] if not name.startswith("column")]
        result = twins.solve(model, twins.distributed(roof, qy=-1, axes="projected"))
        foot, rafter = result.reaction("foot"), result.member("rafter")
        return {"vertical": foot.fy, "thrust": foot.fx, "eaves": rafter.M(0.0), "ridge": rafter.M(rafter.length)}

    def _add_half(self, model: dict[str, Any], side: str, sense: int) -> None:
        def add(name: str, start: str, end: str, **keys: Any) -> None:
            model["members"][name + side] = {"nodes": [start, end], "section": "full", **keys}

        def on_roof(x: float) -> tuple[float, float]:
            return sense * x, self.height + self.rise * (1 - 2 * x / self.span)

        foot, eaves, hinge, wall = (name + side for name in ("foot", "eaves", "hinge", "wall"))
        model["nodes"] |= {foot: (sense * self.span / 2, 0), eaves: on_roof(self.span / 2), "ridge": on_roof(0)}
        model["supports"][foot] = "pinned"
        add("rafter", eaves, "ridge")
        if not self.side_span:
            add("column", foot, eaves, section=["foot", "full"])
            return
        add("column", foot, eaves, haunches={"start": {"length": self.taper_height, "section": "foot"}})
        reach = self.span / 2 + self.cantilever
        model["nodes"] |= {hinge: on_roof(reach), wall: on_roof(reach + self.side_span)}
        model["supports"][wall] = "roller"
        add("cantilever", eaves, hinge, hinges="end")
        add("side beam", hinge, wall)

    def _section(self, depth: float) -> tuple[float, float]:
        b, tf, tw = (self.plates[name] for name in ("b", "tf", "tw"))
        web = depth - 2 * tf
        return b * depth - (b - tw) * web, (b * depth**3 - (b - tw) * web**3) / 12


_WASHERY = _WeldedFrame(30, 10.5, 1.5, {"b": 0.36, "tf": 0.03, "tw": 0.012}, 1.29, 0.32, 10.5)
_THREE_AISLES = _WeldedFrame(20, 10, 2, {"b": 0.25, "tf": 0.016, "tw": 0.01}, 1.032, 0.452, 6.8, 2, 16)

_SPAN, _RISE = 42.5, 19.8
_RADIUS = _SPAN**2 / (8 * _RISE) + _RISE / 2


def _station_by_hand() -> dict[str, Any]:
    thrust = arches.three_hinged_thrust(span=_SPAN, rise=_RISE, left=1, right=1)
    # The moment is least where the axis stands H/q above the circle's centre.
    least = (_SPAN**2 / 4 - _RADIUS**2 + thrust**2) / 2 - thrust * (thrust - _RADIUS + _RISE)
    half = arches.three_hinged_thrust(span=_SPAN, rise=_RISE, left=1, right=0)
    return {"thrust": thrust, "least moment": least, "thrust, one half loaded": half}


def _station_by_solver() -> dict[str, float]:
    arc = {"shape": "circle", "rise": _RADIUS - math.sqrt(_RADIUS**2 - (_SPAN**2 / 4 + _RISE**2) / 4)}
    members = {"left": twins.member("A", "C", arc=arc, hinges="end"), "right": twins.member("C", "B", arc=arc)}
    model = twins.frame({"A": (0, 0), "C": (_SPAN / 2, _RISE), "B": (_SPAN, 0)}, members, dict.fromkeys("AB", "pinned"))
    cases = {"full": ["left", "right"], "half": ["left"]}
    results = twins.solve_cases(
        model, **{case: twins.distributed(on, qy=-1, axes="projected") for case, on in cases.items()}
    )
    return {
        "thrust": results["full"].reaction("A").fx,
        "least moment": results["full"].member("left").extreme("M").min.value,
        "thrust, one half loaded": results["half"].reaction("A").fx,
    }


_AISLE, _CANTILEVER = 19.5, 3.0


def _hinged_beam_by_hand() -> dict[str, Any]:
    suspended = continuous_beams.three_moment(spans=[_AISLE - _CANTILEVER], q=1)
    support = -suspended.reactions[1] * _CANTILEVER - _CANTILEVER**2 / 2
    middle = continuous_beams.three_moment(spans=[_AISLE], q=1, moment_left=support, moment_right=support)
    return {"outer span": suspended.span_moments[0], "support": support, "middle span": middle.span_moments[0]}


def _hinged_beam_by_solver() -> dict[str, float]:
    hinges = [_AISLE - _CANTILEVER, 2 * _AISLE + _CANTILEVER]
    outer, middle, _ = beam_extremes([_AISLE * i for i in range(4)], hinges, 1)
    return {"outer span": outer[1], "support": middle[0], "middle span": middle[1]}


CHECKS = [
    Check(
        id="worked.welded_frame_30m",
        kind="example",
        title="Welded two-hinged frame with tapered columns, 30 m span",
        source="Bleich 1933, Abs. 85",
        formula=_WASHERY.by_quadrature,
        twin=_WASHERY.by_solver,
        twin_text="Four members, the columns tapered, against the unit-load integrals with axial strain. "
        "The heights and the load are assumed; the book prints no forces.",
    ),
    Check(
        id="worked.station_arch_42m",
        kind="example",
        title="Three-hinged arch of a station hall, 42.5 m span",
        source="Bleich 1933, Abs. 87",
        functions=[arches.three_hinged_thrust],
        formula=_station_by_hand,
        twin=_station_by_solver,
        twin_text="Two circular members. The shape and the load are assumed; the book prints no forces.",
    ),
    Check(
        id="worked.three_aisle_frame_56m",
        kind="example",
        title="Two-hinged frame with cantilevers and suspended side spans, 56 m wide",
        source="Bleich 1933, Abs. 88",
        formula=_THREE_AISLES.by_quadrature,
        twin=_THREE_AISLES.by_solver,
        twin_text="The whole cross-section, with haunched columns, against the unit-load integrals with axial strain. "
        "The aisles' widths, the heights, the flanges and the load are assumed; the book prints no forces.",
    ),
    Check(
        id="worked.three_aisle_gerber_59m",
        kind="example",
        title="Hinged roof beam over three aisles, 59 m wide",
        source="Bleich 1933, Abs. 90",
        functions=[continuous_beams.three_moment],
        formula=_hinged_beam_by_hand,
        twin=_hinged_beam_by_solver,
        twin_text="A beam hinged in the outer aisles. Spans, hinges and load are assumed; no forces are printed.",
    ),
]
