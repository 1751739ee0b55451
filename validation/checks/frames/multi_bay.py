"""Portals of several bays against the solver."""

from dataclasses import asdict

import numpy as np

from classical import multi_bay
from validation import Check, Choice, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.bays import bays_frame
from validation.checks.twins.building import Table

_FEET = Choice(["pinned", "fixed"])


def _uneven(bays: int, span: float, growth: float, ratio: float, q: float, **rest: float) -> Table:
    """Spans, stiffnesses and loads that all differ from bay to bay."""
    steps = growth ** np.arange(bays + 1)
    sizes = {"spans": span * steps[1:], "EI_beam": 1e4 * ratio / steps[1:], "EI_column": 1e4 * steps**2}
    return sizes | {"q": q * steps[:-1]} | rest


def _portal_twin(**point: float) -> Table:
    given = _uneven(**point)  # type: ignore[arg-type]
    model = bays_frame(given["spans"], given["height"], given["EI_beam"], given["EI_column"], given["system"])
    roof = [twins.distributed(f"b{i}", qy=-q) for i, q in enumerate(given["q"])]
    result = twins.solve(model, twins.nodal("head0", fx=given["force"]), *roof)
    count = len(given["EI_column"])
    reactions = np.array([result.reaction(f"foot{i}") for i in range(count)])
    columns, beams = result.end_forces[:count], result.end_forces[count:]
    return {
        "horizontal": reactions[:, 0],
        "vertical": reactions[:, 1],
        "feet": columns[:, 2],
        "heads": columns[:, 5],
        "beam_left": beams[:, 2],
        "beam_right": beams[:, 5],
        "drift": result.displacement("head0").ux,
    }


def _shears(bays: int, force: float, **_: object) -> Table:
    shears = multi_bay.portal_method(bays=bays, force=force)
    return {"left": shears[0], "inner": shears[1:-1], "right": shears[-1]}


def _shears_twin(bays: int, force: float, k: float, system: str, inner: float = 1.0) -> Table:
    model = bays_frame([1.0] * bays, 1.0, [k] * bays, [1.0, *[inner] * (bays - 1), 1.0], system)
    result = twins.solve(model, twins.nodal("head0", fx=force))
    shears = [-result.reaction(f"foot{i}").fx for i in range(bays + 1)]
    return {"left": shears[0], "inner": shears[1:-1], "right": shears[-1]}


_SWAYED: Table = {"bays": Integers(2, 6), "force": (1, 50), "k": LogUniform(0.1, 10), "system": _FEET}

CHECKS = [
    Check(
        id="portal.multi_bay",
        title="Multi-bay portal under roof loads and a force at the eaves",
        source="the slope-deflection method",
        functions=[multi_bay.portal],
        formula=lambda **point: asdict(multi_bay.portal(**_uneven(**point))),
        twin=_portal_twin,
        twin_text="An axially rigid frame, whose spans, stiffnesses and loads change by `growth` from bay to bay.",
        ranges={
            "bays": Integers(1, 5),
            "span": (8, 25),
            "height": (4, 12),
            "growth": (0.8, 1.25),
            "ratio": LogUniform(0.2, 5),
            "q": (1, 15),
            "force": (5, 50),
            "system": _FEET,
        },
        scale=lambda **_: {"feet": 1.0},  # a pinned foot has no moment
    ),
    Check(
        id="portal.portal_method",
        kind="approximate",
        title="Wind shears in the columns of a multi-bay portal, by the portal method",
        source="the portal method",
        functions=[multi_bay.portal_method],
        formula=_shears,
        twin=_shears_twin,
        twin_text="Equal bays on columns that are all alike; k is (I_beam/I_column) h/l.",
        ranges=_SWAYED,
        edges=[{"bays": bays, "k": k, "system": feet} for bays in (2, 6) for k in (0.1, 10) for feet in _FEET.options],
        band={"left": (-0.42, 0), "inner": (0, 0.44), "right": (-0.42, 0)},
        unsafe="low",
        reason="Under stiff beams, equal columns take equal shears.",
    ),
    Check(
        id="portal.portal_method/limit",
        title="The portal method, with inner columns twice as stiff as the outer ones",
        source="the portal method",
        functions=[multi_bay.portal_method],
        formula=_shears,
        twin=lambda **point: _shears_twin(**point, inner=2.0),
        twin_text="Equal bays, which then act as so many single portals side by side.",
        ranges=_SWAYED,
    ),
]
