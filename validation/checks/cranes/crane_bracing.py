"""Horizontal crane forces and the braced bays that take them."""

from typing import Any

from classical import crane_bracing as bracing
from validation import Check, Erratum, Evidence, LogUniform
from validation.checks.twins.building import Table, bar, frame, member, nodal, point, solve
from validation.checks.twins.rounded import rounded

_SOURCE = "Bleich 1933, Abs. 77c"
_FEET = {"A": "pinned", "B": "pinned"}


def _crane_loads() -> Table:
    loads = bracing.horizontal_loads(trolley=3.8, payload=10, wheel_load=10.4)
    other = bracing.horizontal_loads(trolley=9, payload=30, wheel_load=25, all_wheels_braked=False)
    rates = {"Q over one axle's braking": 39 / other.trolley_braking, "R over braking along": 25 / other.longitudinal}
    return (
        {"braking": loads.trolley_braking, "oblique": loads.oblique_pull, "per_wheel": loads.lateral / 2}
        | rates
        | {"oblique pull over P": other.lateral / 30}
    )


def _cross(width: float, height: float, column_area: float, diagonal_area: float, top_area: float | None) -> Table:
    areas = {"AC": column_area, "BD": column_area, "AD": diagonal_area, "BC": diagonal_area, "CD": top_area}
    points = {"A": (0, 0), "B": (width, 0), "C": (0, height), "D": (width, height)}
    return frame(points, {name: bar(name[0], name[1], area) for name, area in areas.items()}, _FEET)


def _braking_twin(force: float, **bay: float) -> list[float]:
    result = solve(_cross(top_area=None, **bay), nodal("C", fx=force))
    return [result.member("AD").N(0.0), -result.member("BC").N(0.0)]


def _shortening_twin(column_load: float, **bay: float) -> float:
    return solve(_cross(**bay), nodal(["C", "D"], fy=-column_load)).member("AD").N(0.0)


def _shortening_evidence() -> Evidence:
    bay = {"column_load": 1, "width": 8, "height": 6, "column_area": 80, "diagonal_area": 20, "top_area": 120}
    quantity = "diagonal force per unit load on each column, in a bay 8 m by 6 m"
    return Evidence(quantity, 0.0, float(bracing.cross_bracing_from_columns(**bay)), _shortening_twin(**bay))


def _portal_twin(
    loads: list[Table], span: float, height: float, reach: float, I: float, column_area: float, strut_area: float
) -> Table:
    points: Table = {"A": (0, 0), "B": (span, 0)}
    points |= {name: (x, height) for name, x in zip("CDEF", (0, reach, span - reach, span), strict=True)}
    areas = {"AC": column_area, "BF": column_area, "AD": strut_area, "BE": strut_area}
    members = {name: bar(name[0], name[1], area) for name, area in areas.items()}
    members |= {name: member(name[0], name[1], I) for name in ("CD", "DE", "EF")}
    result = solve(frame(points, members, _FEET), *loads)
    bars = {"strut": result.member("AD").N(0.0), "column": result.member("AC").N(0.0)}
    return bars | {"thrust": result.reaction("A").fx, "moment": result.member("DE").M(0.0)}


def _wheels_twin(wheel_load: float, spacing: float, **bay: float) -> Table:
    middle = bay["span"] / 2 - bay["reach"]
    return _portal_twin([point("DE", middle + side * spacing / 2, fy=-wheel_load) for side in (-1, 1)], **bay)


def _portal_braking(force: float, span: float, height: float, reach: float, **_: float) -> Table:
    return vars(bracing.strutted_portal_under_braking(force=force, span=span, height=height, reach=reach))


_AREA = LogUniform(1e-3, 2e-2)
_BAY: dict[str, Any] = {"width": (4, 12), "height": (4, 12), "column_area": _AREA, "diagonal_area": _AREA}
_PORTAL: dict[str, Any] = {"span": (7, 14), "height": (4, 10), "reach": (1, 3), "I": LogUniform(1e-4, 3e-3)}
_PORTAL |= {"column_area": _AREA, "strut_area": _AREA}

CHECKS = [
    Check(
        id="crane.horizontal_loads",
        kind="rule",
        title="Lateral and longitudinal forces from an overhead crane",
        source="Bleich 1933, Abs. 77a, eq. (1)-(3)",
        functions=[bracing.horizontal_loads],
        formula=_crane_loads,
        sort="printed numbers",
        twin_text="The book's 10 t crane with a trolley of 3.8 t, and its stated rates on a 30 t crane.",
        printed={
            "braking": "1.97",
            "oblique": "1.80",
            "Q over one axle's braking": "14",
            "R over braking along": "7",
            "oblique pull over P": "0.18",
        }
        | rounded(0.001, "half of the rounded 1.97", per_wheel="0.985"),
    ),
    Check(
        id="crane.braking_cross_bracing",
        title="Cross bracing under the braking force",
        source=f"{_SOURCE}, Abb. 723",
        functions=[bracing.cross_bracing_under_braking],
        formula=lambda force, width, height, **_: (
            [bracing.cross_bracing_under_braking(force=force, width=width, height=height)] * 2
        ),
        twin=_braking_twin,
        twin_text="A pin-jointed bay with a rigid top bar, loaded at one corner.",
        ranges=_BAY | {"force": (5, 100)},
        errata=[
            Erratum(
                place="Abs. 77c, Abb. 723",
                reads="Vertical loads leave the diagonals unstressed.",
                right="A cross between the column heads shortens with the columns, and both diagonals are compressed.",
                unsafe=True,
                nature="limit",
                evidence=_shortening_evidence,
            )
        ],
    ),
    Check(
        id="crane.braking_cross_bracing/column_shortening",
        title="Cross bracing under the shortening of its columns",
        source=f"{_SOURCE}, Abb. 723",
        functions=[bracing.cross_bracing_from_columns],
        formula=bracing.cross_bracing_from_columns,
        twin=_shortening_twin,
        twin_text="A pin-jointed bay of elastic bars, with a load on each column.",
        ranges=_BAY | {"column_load": (50, 1000), "top_area": _AREA},
    ),
    Check(
        id="crane.strutted_portal",
        title="Runway bay on two struts under two wheels",
        source=f"{_SOURCE}, eq. (25)",
        functions=[bracing.strutted_portal_under_wheels],
        formula=lambda **bay: vars(bracing.strutted_portal_under_wheels(**bay)),
        twin=_wheels_twin,
        twin_text="An axially rigid beam on four elastic bars.",
        ranges=_PORTAL | {"wheel_load": (20, 300), "spacing": (0, 5)},
        valid=lambda spacing, span, reach, **_: spacing <= span - 2 * reach,
        scale=lambda wheel_load, **_: wheel_load,
    ),
    Check(
        id="crane.strutted_portal/braking",
        title="Runway bay on two struts under the braking force",
        source=f"{_SOURCE}, eq. (25)",
        functions=[bracing.strutted_portal_under_braking],
        formula=_portal_braking,
        twin=lambda force, **bay: _portal_twin([nodal("C", fx=force)], **bay),
        twin_text="An axially rigid beam on four elastic bars.",
        ranges=_PORTAL | {"force": (5, 100)},
    ),
]
