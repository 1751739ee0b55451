"""Daylight against a quadrature, and the braking couple against the solver."""

from typing import Any

from scipy.integrate import quad

from classical import halls
from validation import Check
from validation.checks.twins import building as twins


def _sky_seen(x1: float, y1: float, x2: float, y2: float, share: float) -> float:
    """Each strip of the opening counts by its width across the line of sight, over its distance."""

    def seen(x1: float, y1: float, dx: float, dy: float, low: float, high: float) -> float:
        def strip(t: float) -> float:
            x, y = x1 + t * dx, y1 + t * dy
            return abs(x * dy - y * dx) / (x * x + y * y)

        return quad(strip, low, high, epsabs=0, epsrel=1e-12)[0]

    endless = float("inf")
    return share * seen(x1, y1, x2 - x1, y2 - y1, 0, 1) / seen(0, 1, 1, 0, -endless, endless)


def _braced_bay(force: float, offset: float, bay: float) -> Any:
    model = twins.frame(
        {"A": (0, 0), "B": (bay, 0), "rail": (bay, offset)},
        {"wall": twins.member("A", "B"), "bracket": twins.member("B", "rail")},
        {"A": "pinned", "B": "roller"},
    )
    result = twins.solve(model, twins.nodal("rail", fx=force))
    return [result.reaction("B").fy, -result.reaction("A").fy]


CHECKS = [
    Check(
        id="hall.daylight_ratio",
        kind="rule",
        title="Daylight ratio across a hall section",
        source="Bleich 1933, Abs. 65",
        functions=[halls.daylight_ratio],
        formula=halls.daylight_ratio,
        twin=_sky_seen,
        twin_text="The opening summed strip by strip as seen from the point, over the same sum for the open sky.",
        sort="quadrature",
        ranges={"x1": (-20.0, 20.0), "y1": (1.0, 12.0), "x2": (-20.0, 20.0), "y2": (1.0, 12.0), "share": (0.1, 1.0)},
        edges=[{"x1": -2.0, "x2": 2.0, "y1": 6.0, "y2": 6.0}, {"x1": 8.0, "x2": 8.0, "y1": 0.0}],
    ),
    Check(
        id="hall.braking_couple",
        title="Frame forces from a braking force offset from the wall bracing",
        source="Bleich 1933, Abs. 66, Abb. 488",
        functions=[halls.braking_couple],
        formula=lambda **p: [halls.braking_couple(**p)] * 2,
        twin=_braced_bay,
        twin_text="The braced bay in plan, as a simple beam with a stub to the rail; its two transverse reactions.",
        ranges={"force": (1.0, 200.0), "offset": (0.2, 2.0), "bay": (4.0, 15.0)},
    ),
]
