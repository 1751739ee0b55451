"""The lantern, purlins and rails of Bleich's hall of 19 m span. Tonnes and metres."""

import math
from typing import Any

import numpy as np

from classical import continuous_beams, lanterns, purlins
from validation import Check, Erratum, Evidence, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.lanterns import at_middle, lantern
from validation.checks.twins.rounded import rounded
from validation.checks.twins.worked import beam_extremes, inner_hinges, three_bay_purlin

_SOURCE = "Bleich 1933, Abs. 82"
_SPLAY, _HEIGHT, _RUN, _RISE = 0.8, 1.8, 2.4, 1.08
_FORCE, _WIND = 1.38, 0.48
_BAY, _REACH, _BAYS, _LOAD = 6.4, 0.8, 10, 0.255


def _lantern_by_hand() -> dict[str, Any]:
    leg, rafter = math.hypot(_SPLAY, _HEIGHT), math.hypot(_RUN, _RISE)
    directions = np.transpose([(_SPLAY / leg, -_HEIGHT / leg), (_RUN / rafter, _RISE / rafter)])
    in_leg, in_rafter = np.linalg.solve(directions, (0, _FORCE / 2))
    corner = lanterns.propped_ridge_corner_moment(
        force=_FORCE, leg_length=leg, rafter_length=rafter, rafter_plan_length=_RUN
    )
    # The foot's upward and outward forces, from the moments about the corner and about the ridge.
    arms = np.array([(-_SPLAY, _HEIGHT), (_RUN - _SPLAY, _HEIGHT + _RISE)])
    up, out = np.linalg.solve(arms, np.array([corner, _FORCE * _RUN / 2]))
    uplift = _WIND * _HEIGHT / 2 / (_RUN - _SPLAY)
    return {
        "corner loads: leg": in_leg,
        "corner loads: rafter": in_rafter,
        "rafter loads: corner": corner,
        "rafter loads: mid-rafter": up * (_RUN / 2 - _SPLAY) + out * (_HEIGHT + _RISE / 2),
        "rafter loads: foot, upward": up,
        "rafter loads: foot, outward": out,
        "rafter loads: post": -2 * (_FORCE - up),
        "rafter loads: leg": -(up * _HEIGHT + out * _SPLAY) / leg,
        "wind: foot, upward": -uplift,
        "wind: corner": uplift * _SPLAY + _WIND * _HEIGHT / 2,
        "all gravity: post": -2 * in_rafter * _RISE / rafter - _FORCE - 2 * (_FORCE - up),
    }


def _lantern_by_solver() -> dict[str, float]:
    cases = {
        "corners": twins.nodal(("corner", "far corner"), fy=-_FORCE / 2),
        "ridge": twins.nodal("ridge", fy=-_FORCE),
        "rafters": at_middle(("rafter", "far rafter"), fy=-_FORCE),
        "wind": at_middle(("leg", "far leg"), fx=_WIND),
    }
    results = twins.solve_cases(lantern(_SPLAY, _HEIGHT, _RUN, _RISE, post=2.17), **cases)
    corners, ridge, rafters, wind = (results[case] for case in cases)
    rafter = rafters.member("rafter")
    return {
        "corner loads: leg": corners.member("leg").N(0.0),
        "corner loads: rafter": corners.member("rafter").N(0.0),
        "rafter loads: corner": rafter.M(0.0),
        "rafter loads: mid-rafter": rafter.M(rafter.length / 2),
        "rafter loads: foot, upward": rafters.reaction("foot").fy,
        "rafter loads: foot, outward": -rafters.reaction("foot").fx,
        "rafter loads: post": rafters.member("post").N(0.0),
        "rafter loads: leg": rafters.member("leg").N(0.0),
        "wind: foot, upward": wind.reaction("foot").fy,
        "wind: corner": wind.member("rafter").M(0.0),
        "all gravity: post": sum(result.member("post").N(0.0) for result in (corners, ridge, rafters)),
    }


def _braced_by_hand() -> dict[str, Any]:
    found = purlins.knee_braced(q=_LOAD, span=_BAY, reach=_REACH, drop=_REACH, spans=_BAYS)
    return {"largest moment": found.largest_moments.max(), "first brace": found.brace_compression[0]}


def _braced_by_solver() -> dict[str, float]:
    stations = [_BAY * bay + x for bay in range(_BAYS) for x in (0, _REACH, _BAY - _REACH)] + [_BAY * _BAYS]
    points = {f"n{i}": (x, 0.0) for i, x in enumerate(stations)}
    purlin = {f"s{i}": twins.member(f"n{i}", f"n{i + 1}") for i in range(3 * _BAYS)}
    supports = {f"n{3 * k}": "roller" for k in range(_BAYS + 1)} | {"n0": "pinned"}
    braces: dict[str, twins.Table] = {}
    for k in range(1, _BAYS):
        purlin[f"s{3 * k}"]["hinges"] = "start"
        points[f"foot{k}"], supports[f"foot{k}"] = (_BAY * k, -_REACH), "roller"
        braces |= {f"brace{i}": twins.bar(f"foot{k}", f"n{i}") for i in (3 * k - 1, 3 * k + 1)}
    result = twins.solve(twins.frame(points, purlin | braces, supports), twins.distributed(list(purlin), qy=-_LOAD))
    extremes = [result.member(name).extreme("M") for name in purlin]
    largest = max(max(found.max.value, -found.min.value) for found in extremes)
    return {"largest moment": largest, "first brace": -result.member("brace2").N(0.0)}


_POINT_LOADS = {"eaves purlin": (1.66, [3.2]), "wall rail": (0.688, [2.1, 4.3])}


def _rails_by_hand() -> dict[str, Any]:
    return {
        "6.0 m bays": purlins.gerber(q=_LOAD, span=6, end_hinge=purlins.ONE_SECTION_HINGE).end_span,
        "6.4 m bays": purlins.gerber(q=_LOAD, span=_BAY).inner_span,
    } | {
        name: continuous_beams.three_moment(spans=[_BAY], force=[force] * len(at), at=at).span_moments[0]
        for name, (force, at) in _POINT_LOADS.items()
    }


def _rails_by_solver() -> dict[str, float]:
    hinges = [5.6, *inner_hinges(2 * _BAY, _BAY), 26.4]
    cases = {name: [twins.point("s0", x, fy=-force) for x in at] for name, (force, at) in _POINT_LOADS.items()}
    results = twins.solve_cases(twins.beam([_BAY]), **cases)
    return {
        "6.0 m bays": three_bay_purlin(6, _LOAD),
        "6.4 m bays": beam_extremes([_BAY * i for i in range(6)], hinges, _LOAD)[2][1],
    } | {name: results[name].member("s0").extreme("M").max.value for name in cases}


CHECKS = [
    Check(
        id="worked.frame_hall_19m_lantern",
        kind="example",
        title="Lantern frame with splayed legs and a propped ridge hinge",
        source=f"{_SOURCE} B",
        functions=[lanterns.propped_ridge_corner_moment],
        formula=_lantern_by_hand,
        twin=_lantern_by_solver,
        twin_text="Two axially rigid bent halves on pins, and a post; the shape is read from the text's lever arms.",
        printed={
            "corner loads: leg": "-0.63",
            "corner loads: rafter": "0.28",
            "rafter loads: foot, upward": "0.772",
            "rafter loads: foot, outward": "0.146",
            "wind: foot, upward": "-0.27",
            "wind: corner": "0.648",
            "rafter loads: leg": Printed("-0.76", 0.006, "from rounded angle functions"),
            **rounded(
                0.0015,
                "the leg's length of 1.97 m is entered as 1.96",
                {"rafter loads: corner": "-0.356", "rafter loads: mid-rafter": "0.651", "rafter loads: post": "-1.216"},
            ),
        },
        errata=[
            Erratum(
                place=f"{_SOURCE} B, post 11-14",
                reads="The post carries -(1.38 + 0.76) = -2.14 t, and its stress is worked from that.",
                right="0.76 is the leg's force. The post takes 1.38 + 1.22 + 0.23 t.",
                unsafe=True,
                nature="minor",
                remark="The post's section is still enough.",
                evidence=lambda: Evidence(
                    "force in the post, t",
                    -2.14,
                    _lantern_by_hand()["all gravity: post"],
                    _lantern_by_solver()["all gravity: post"],
                ),
            )
        ],
    ),
    Check(
        id="worked.frame_hall_19m_knee_braced_purlin",
        kind="example",
        title="Purlin with knee braces, 6.4 m bays",
        source=f"{_SOURCE} A b",
        functions=[purlins.knee_braced],
        formula=_braced_by_hand,
        twin=_braced_by_solver,
        twin_text="Ten axially rigid bays, hinged over the frames, with 45 degree braces on feet that slide.",
        printed={
            "largest moment": "0.743",
            "first brace": Printed("2.46", 0.03, "the lever arm of 0.566 m is rounded down to 0.56"),
        },
    ),
    Check(
        id="worked.frame_hall_19m_purlins_and_rails",
        kind="example",
        title="Hinged purlins, eaves purlin and wall rail of the 19 m hall",
        source=f"{_SOURCE} A a, d and e",
        functions=[purlins.gerber, continuous_beams.three_moment],
        formula=_rails_by_hand,
        twin=_rails_by_solver,
        twin_text="Hinged beams, with the hinges where the printed coefficients put them, and two simple spans.",
        printed={"6.0 m bays": "0.788", "6.4 m bays": "0.653", "eaves purlin": "2.656", "wall rail": "1.445"},
    ),
]
