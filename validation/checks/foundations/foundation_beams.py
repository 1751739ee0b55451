"""Hetényi's beams against a single member on a Winkler foundation."""

from typing import Any

import numpy as np

from classical import foundation_beams
from validation import Check, Choice, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import fields

_SOURCE = "Hetényi 1946, Beams on Elastic Foundation"
_SUPPORTS = {"free": {"ux": "fixed"}, "hinged": "pinned", "fixed": "fixed"}
_ENDS = Choice(tuple(_SUPPORTS))
_STATIONS = np.linspace(0, 1, 9)
# In units of 1/λ: the stretch that is loaded and compared, and how much further the twin runs (e^-30 is 1e-13).
_NEAR, _FAR = 6.0, 30.0
_RANGES: dict[str, Any] = {
    "k": LogUniform(1e2, 1e6),
    "EI": LogUniform(1e2, 1e6),
    "force": (-100.0, 300.0),
    "couple": (-50.0, 50.0),
    "at": (0.0, 1.0),
    "q": (50.0, 600.0),  # never zero: with the other loads on a fixed end, nothing would be left to compare
    "q_from": (0.0, 0.45),
    "q_to": (0.55, 1.0),
}


def _unit(k: float, EI: float, **_: Any) -> float:
    """The length over which a disturbance falls to 1/e. It only sizes the problem."""
    return (4 * EI / k) ** 0.25


def _placed(reach: float, **p: Any) -> dict[str, Any]:
    """The arguments, with the stations and the loads' fractions spread over `reach` units of length.

    The couple and q are drawn as forces and scaled by the length, so that no load drowns in another's round-off.
    """
    length = reach * _unit(**p)
    scaled = {name: p[name] * length for name in ("at", "q_from", "q_to", "couple")}
    return p | scaled | {"q": p["q"] / length, "x": _STATIONS * length}


def _twin(p: dict[str, Any], before: float, after: float, left: str, right: str) -> dict[str, Any]:
    """The stretch of the stations, lengthened by `before` and `after` units."""
    shift = before * _unit(**p)
    length = shift + p["x"][-1] + after * _unit(**p)
    beam = twins.solve(
        twins.beam([length], p["EI"], {0: _SUPPORTS[left], 1: _SUPPORTS[right]}, foundation=p["k"]),
        twins.point("s0", shift + p["at"], fy=-p["force"], mz=-p["couple"]),
        twins.distributed("s0", qy=-p["q"], span=[shift + p["q_from"], shift + p["q_to"]]),
    ).member("s0")
    x = shift + p["x"]
    return {
        "deflection": -beam.uy(x),
        "slope": -beam.rz(x),
        "moment": beam.M(x),
        "shear": beam.V(x),
        "pressure": beam.pressure(x),
    }


def _finite(reach: float, **p: Any) -> dict[str, Any]:
    placed = _placed(reach, **p)
    return fields(foundation_beams.finite_beam(length=placed["x"][-1], **placed))


def _half_loaded(k: float, EI: float, q: float) -> dict[str, Any]:
    x = np.array([-1.3, 0.4, 2.0]) * (4 * EI / k) ** 0.25
    sides = {"left": {"q_to": 0.0}, "right": {"q_from": 0.0}}
    return {
        name: foundation_beams.infinite_beam(x=x, k=k, EI=EI, q=q, **side).deflection for name, side in sides.items()
    }


def _half_loaded_twin(k: float, EI: float, q: float) -> dict[str, Any]:
    reach = (4 * EI / k) ** 0.25
    model = twins.beam([60 * reach], EI, {0: {"ux": "fixed"}, 1: None}, foundation=k)
    spans = {"left": [0, 30 * reach], "right": [30 * reach, 60 * reach]}
    results = twins.solve_cases(
        model, **{name: twins.distributed("s0", qy=-q, span=span) for name, span in spans.items()}
    )
    return {name: -results[name].member("s0").uy(np.array([28.7, 30.4, 32.0]) * reach) for name in spans}


CHECKS = [
    Check(
        id="foundation.infinite",
        title="Infinite beam on a Winkler foundation",
        source=_SOURCE,
        functions=[foundation_beams.infinite_beam, foundation_beams.characteristic],
        formula=lambda **p: fields(foundation_beams.infinite_beam(**_placed(_NEAR, **p))),
        twin=lambda **p: _twin(_placed(_NEAR, **p), _FAR, _FAR, "free", "free"),
        twin_text="One free member that runs on for 30/λ to each side, under a force, a couple and a partial load.",
        ranges=_RANGES,
    ),
    Check(
        id="foundation.semi_infinite",
        title="Semi-infinite beam on a Winkler foundation",
        source=_SOURCE,
        functions=[foundation_beams.semi_infinite_beam],
        formula=lambda **p: fields(foundation_beams.semi_infinite_beam(**_placed(_NEAR, **p))),
        twin=lambda **p: _twin(_placed(_NEAR, **p), 0.0, _FAR, p["end"], "free"),
        twin_text="One member with a free, hinged or fixed end, which runs on for 30/λ past the loads.",
        ranges=_RANGES | {"end": _ENDS},
        edges=[{"at": 0.0, "end": end} for end in _SUPPORTS],
    ),
    Check(
        id="foundation.finite",
        title="Finite beam on a Winkler foundation",
        source=_SOURCE,
        functions=[foundation_beams.finite_beam],
        formula=_finite,
        twin=lambda reach, **p: _twin(_placed(reach, **p), 0.0, 0.0, p["left"], p["right"]),
        twin_text="One member, 0.2/λ to 40/λ long, each end free, hinged or fixed, loaded anywhere.",
        ranges=_RANGES | {"reach": LogUniform(0.2, 40), "left": _ENDS, "right": _ENDS},
        edges=[{"at": at, "left": end, "right": end} for at in (0.0, 0.5, 1.0) for end in ("free", "hinged")],
    ),
    Check(
        id="foundation.half_loaded_beam",
        title="Endless beam on the ground, loaded all along one side",
        source=_SOURCE,
        functions=[foundation_beams.infinite_beam],
        formula=_half_loaded,
        twin=_half_loaded_twin,
        twin_text="A free beam whose ends lie thirty characteristic lengths away.",
        ranges={"k": (5e3, 1e5), "EI": (1e4, 1e6), "q": (5, 100)},
    ),
]
