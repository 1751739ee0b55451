"""The closed ring against the solver."""

import math
from typing import Any

import numpy as np
from scipy.optimize import brentq

from classical import rings
from validation import Check, Erratum, Evidence, LogUniform, Printed
from validation.checks.twins import building as twins

_SOURCE = "Glucksmann 1921, sect. 4, eq. (55)-(58)"
_TWIN = "Four axially rigid quarter circles, pinned at the bottom, and guided and loaded at the top."
_TABLE = {0: "-0.182", 15: "-0.165", 30: "-0.115", 45: "-0.035", 60: "0.068", 90: "0.318"}
_SQUEEZED = {"bottom": "pinned", "top": {"ux": "fixed"}}


def _ring(radius: float = 1.0, force: float = 1.0, stiffness: float = 1.0, supports: Any = _SQUEEZED) -> Any:
    """Drawn clockwise, so that a positive moment stretches the inner face."""
    points = {"left": (-radius, 0), "top": (0, radius), "right": (radius, 0), "bottom": (0, -radius)}
    arc, names = {"shape": "circle", "rise": radius * (1 - math.sqrt(0.5))}, list(points)
    members = {name: twins.member(name, names[(i + 1) % 4], stiffness, arc=arc) for i, name in enumerate(names)}
    return twins.solve(twins.frame(points, members, supports), twins.nodal("top", fy=-force))


def _by_hand(radius: float, force: float, stiffness: float, angle: float) -> dict[str, Any]:
    forces = rings.diametral_load(radius=radius, force=force, angle=[0, angle, 90, 90 + angle])
    changes = rings.diameter_changes(radius=radius, force=force, EI=stiffness)
    return vars(forces) | vars(changes)


def _by_solver(radius: float, force: float, stiffness: float, angle: float) -> dict[str, Any]:
    result = _ring(radius, force, stiffness)
    quarters = result.member("left"), result.member("top")
    along = np.array([0, angle / 90 * quarters[0].length])
    return {
        "moment": [quarter.M(along) for quarter in quarters],
        "normal": [quarter.N(along) for quarter in quarters],
        "shortening": -result.displacement("top").uy,
        "lengthening": result.displacement("right").ux - result.displacement("left").ux,
    }


def _table_by_hand() -> dict[str, Any]:
    table = {f"M at {angle}": rings.diametral_load(radius=1, force=1, angle=angle).moment for angle in (*_TABLE, 75)}
    return table | {"lengthening": rings.diameter_changes(radius=1, force=1, EI=1).lengthening}


def _zero_moment() -> Evidence:
    found = brentq(_ring().member("left").M, 0.1, 1.5, xtol=1e-13)
    return Evidence("angle of zero moment, degrees", 47.5, rings.zero_moment_angle(), math.degrees(found))


def _flattening() -> Evidence:
    corrected = rings.diameter_changes(radius=1, force=1, EI=1).shortening
    return Evidence("shortening E I/(P r^3)", 0.152, float(corrected), -_ring().displacement("top").uy)


def _on_side_supports() -> Evidence:
    solved = _ring(supports={"left": "pinned", "right": "roller"}).member("top").M(0.0)
    return Evidence("moment under the load, over P r", 0.318, 0.25, solved)


_ROUNDED = "the text works with 0.318 for 1/pi, and doubles a rounded 0.068"

CHECKS = [
    Check(
        id="ring.diametral_load",
        title="Thin ring squeezed by two opposite forces",
        source=_SOURCE,
        functions=[rings.diametral_load, rings.diameter_changes, rings.zero_moment_angle],
        formula=_by_hand,
        twin=_by_solver,
        twin_text=_TWIN,
        ranges={"radius": LogUniform(0.2, 20), "force": (1, 100), "stiffness": LogUniform(1e2, 1e6), "angle": (0, 90)},
        errata=[
            Erratum(
                place="Glucksmann 1921, after eq. (58)",
                reads="cos(phi0) = 0.636 gives 47 degrees 30 minutes and x0 = 0.737 r; the second follows the first.",
                right="The moment changes sign at 50 degrees 28 minutes, where x0 = 0.771 r.",
                unsafe=False,
                nature="minor",
                evidence=_zero_moment,
            ),
            Erratum(
                place="Glucksmann 1921, eq. (56)",
                reads="The ring flattens by 0.152 P r^3/(E I), from an integral rounded to 0.36.",
                right="The integral is 0.3562, and the flattening 0.1488 P r^3/(E I).",
                unsafe=False,
                nature="minor",
                evidence=_flattening,
            ),
            Erratum(
                place="Glucksmann 1921, sect. 4, first sentence",
                reads="Two reactions P/2 at the sides may stand for the opposite force.",
                right="That is another problem: on a pin and a roller the moment under the load is P r/4.",
                unsafe=False,
                nature="error",
                evidence=_on_side_supports,
            ),
        ],
    ),
    Check(
        id="ring.diametral_load/table",
        kind="example",
        title="The printed moments round the ring",
        source=_SOURCE,
        functions=[rings.diametral_load, rings.diameter_changes],
        formula=_table_by_hand,
        sort="printed numbers",
        printed={f"M at {angle}": text for angle, text in _TABLE.items()}
        | {"M at 75": Printed("0.188", 0.001, _ROUNDED), "lengthening": Printed("0.136", 0.001, _ROUNDED)},
    ),
]
