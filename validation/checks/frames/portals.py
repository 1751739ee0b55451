"""Rectangular portals against the solver."""

from collections.abc import Callable
from typing import Any

from classical import portals
from validation import Check, Erratum, Evidence
from validation.checks.twins import building as twins
from validation.checks.twins.gables import (
    PORTAL_RANGES,
    ROOF,
    by_hand,
    by_solver,
    gable,
    on_column,
    on_roof,
    read,
    roof_force,
    unit_scale,
    warming,
)

_STIFFNESS, _STRAIN, _REACH = 2e5, 4e-4, 0.7
# The errata are shown on the workshop frame of Bleich's example, which has k = 7.
_L, _H, _K = 20.0, 6.75, 7.0
_WORKSHOP = {"span": _L, "height": _H, "inertia_ratio": _K * _L / _H}


def _two_hinged_by_hand(along: float, start: float, end: float, load: float, **frame: float) -> dict[str, list[float]]:
    span = frame["span"]
    return by_hand(
        point=portals.two_hinged_point_load(**frame, force=load, at=along * span),
        partial=portals.two_hinged_uniform_load(**frame, q=load, q_from=start * span, q_to=end * span),
        full=portals.two_hinged_uniform_load(**frame, q=1),
    )


def _two_hinged_by_solver(
    along: float, start: float, end: float, load: float, **frame: float
) -> dict[str, list[float]]:
    stretches = [(rafter, max(2 * start - i, 0.0), min(2 * end - i, 1.0)) for i, rafter in enumerate(ROOF)]
    partial = [
        twins.distributed(rafter, qy=-load, span=[{"fraction": first}, {"fraction": last}])
        for rafter, first, last in stretches
        if first < last
    ]
    return by_solver(gable(system="pinned", **frame), point=roof_force(load, along), partial=partial, full=on_roof(1))


def _six_by_hand(up: float, **frame: float) -> dict[str, list[float]]:
    level = up * frame["height"]
    return by_hand(
        a=portals.fixed_beam_load(**frame, left=1, right=0),
        b=portals.fixed_wind_on_column(**frame, q=1),
        c=portals.fixed_column_force(**frame, force=1),
        d=portals.fixed_column_force(**frame, force=1, level=level),
        e=portals.fixed_bracket_load(**frame, force=1, reach=_REACH, level=level),
        f=portals.fixed_temperature(**frame, EI_beam=_STIFFNESS, strain=_STRAIN),
    )


def _six_by_solver(up: float, **frame: float) -> dict[str, list[float]]:
    return by_solver(
        gable(system="fixed", stiffness=_STIFFNESS, **frame),
        a=on_roof(1, ROOF[0]),
        b=twins.distributed("left column", qx=1),
        c=twins.nodal("B", fx=1),
        d=on_column(up, fx=1),
        e=on_column(up, fy=-1, mz=-_REACH),
        f=warming(_STRAIN),
    )


def _evidence(
    name: str, text: float, formula: Callable[..., Any], load: twins.Table, /, **given: float
) -> Callable[[], Evidence]:
    def evidence() -> Evidence:
        solved = read(twins.solve(gable(system="fixed", **_WORKSHOP), load))
        quantity = f"{name.replace('_', ' ')}, for l = 20, h = 6.75 and k = 7"
        return Evidence(quantity, text, getattr(formula(**_WORKSHOP, **given), name), solved[name])

    return evidence


def _half_snow(name: str, text: float) -> Callable[[], Evidence]:
    return _evidence(name, text, portals.fixed_beam_load, on_roof(0.45, ROOF[0]), left=0.45, right=0)


def _full_load(name: str, text: float) -> Callable[[], Evidence]:
    return _evidence(name, text, portals.fixed_beam_load, on_roof(1), left=1, right=1)


_E = 5.5 / _H
_BRACKET_TERMS = 2 / _E - (6 + 4 * _K - 3 * (_K + 1) * _E) / (_K + 2) - 6 * _K / (1 + 6 * _K)

_SIX_CASES_ERRATA = [
    Erratum(
        place="Bleich 1933, Abs. 83 B 2 a, MB",
        reads="The text as we have it reads 14 + 45 k in the numerator.",
        right="It is 14 + 51 k, which the printed 0.899 tm follows.",
        unsafe=True,
        nature="misprint",
        evidence=_half_snow("foot_right", 0.45 * _L**2 / 192 * (14 + 45 * _K) / ((2 + _K) * (1 + 6 * _K))),
    ),
    Erratum(
        place="Bleich 1933, Abs. 83 B 2 a, B",
        reads="The text as we have it reads 3 p l^2/32 in the vertical reaction.",
        right="It is 3 p l/32, which the printed 1.119 t follows.",
        unsafe=False,
        nature="misprint",
        evidence=_half_snow("vertical_right", 3 * 0.45 * _L**2 / 32 * (1 + 8 * _K) / (1 + 6 * _K)),
    ),
    Erratum(
        place="Bleich 1933, Abs. 83 B 2 b, MB",
        reads="The text as we have it reads w h^2/2 before the bracket.",
        right="It is w h^2/24, which the printed 3.344 tm follows.",
        unsafe=False,
        nature="misprint",
        evidence=_evidence(
            "foot_right",
            0.6 * _H**2 / 2 * ((9 + 5 * _K) / (2 + _K) - 12 * _K / (1 + 6 * _K)),
            portals.fixed_wind_on_column,
            twins.distributed("left column", qx=0.6),
            q=0.6,
        ),
    ),
    Erratum(
        place="Bleich 1933, Abs. 83 B 2 e, MA",
        reads="The text as we have it reads +P a e/2 before the bracket.",
        right="It is -P a e/2, which the printed +0.064 tm follows. The wrong sign relieves a foot that it loads.",
        unsafe=True,
        nature="misprint",
        evidence=_evidence(
            "foot_left",
            1.8 * 0.68 * _E / 2 * _BRACKET_TERMS,
            portals.fixed_bracket_load,
            on_column(_E, fy=-1.8, mz=-1.8 * 0.68),
            force=1.8,
            reach=0.68,
            level=5.5,
        ),
    ),
]

_UNIFORM_LOAD_ERRATA = [
    Erratum(
        place="Glucksmann 1921, eq. (77)",
        reads="The text as we have it reads MB = MA - H h = p l^2/(6 (k + 2)).",
        right="MB = -p l^2/(6 (k + 2)): the outer face is in tension, and eq. (78) subtracts it.",
        unsafe=True,
        nature="misprint",
        evidence=_full_load("eaves_left", _L**2 / (6 * (_K + 2))),
    ),
    Erratum(
        place="Glucksmann 1921, eq. (80)",
        reads="The text as we have it reads M(y) = -p h l^2 (3 y - h)/(12 (k + 2)).",
        right="h belongs in the denominator: M(y) = -p l^2 (3 y - h)/(12 h (k + 2)).",
        unsafe=False,
        nature="misprint",
        evidence=_full_load("foot_left", _H**2 * _L**2 / (12 * (_K + 2))),
    ),
]

CHECKS = [
    Check(
        id="portal.two_hinged",
        title="Two-hinged portal under a point load, and a partial or full uniform load",
        source="Glucksmann 1921, sect. 5, eq. (59)-(73)",
        functions=[portals.two_hinged_point_load, portals.two_hinged_uniform_load],
        formula=_two_hinged_by_hand,
        twin=_two_hinged_by_solver,
        twin_text="An axially rigid portal on pins, free to sway; reactions, corner and midspan moments.",
        ranges=PORTAL_RANGES | {"along": (0, 1), "start": (0, 1), "end": (0, 1), "load": (0.5, 3)},
        valid=lambda start, end, **_: start < end,
        edges=[{"along": 0.5, "start": 0.0, "end": 0.5}],
        scale=unit_scale,
    ),
    Check(
        id="portal.fixed_uniform_load",
        title="Fixed portal under a uniform load on the whole beam",
        source="Glucksmann 1921, sect. 7, eq. (75)-(80)",
        functions=[portals.fixed_beam_load],
        formula=lambda **frame: by_hand(full=portals.fixed_beam_load(**frame, left=1, right=1)),
        twin=lambda **frame: by_solver(gable(system="fixed", **frame), full=on_roof(1)),
        twin_text="An axially rigid portal with clamped feet; reactions, foot, corner and midspan moments.",
        ranges=PORTAL_RANGES,
        errata=_UNIFORM_LOAD_ERRATA,
    ),
    Check(
        id="frame.fixed_portal_six_cases",
        title="Fixed portal: half-span load, wind, two horizontal forces, a bracket load and temperature",
        source="Bleich 1933, Abs. 83 B 2",
        functions=[
            portals.fixed_beam_load,
            portals.fixed_wind_on_column,
            portals.fixed_column_force,
            portals.fixed_bracket_load,
            portals.fixed_temperature,
        ],
        formula=_six_by_hand,
        twin=_six_by_solver,
        twin_text="An axially rigid portal with clamped feet; the bracket load is a force and a couple on the column.",
        ranges=PORTAL_RANGES | {"up": (0, 1)},
        scale=unit_scale,
        errata=_SIX_CASES_ERRATA,
    ),
]
