"""Horne's estimate against the solver's critical factor."""

from functools import partial

import femcore
from classical import multi_bay, sway
from validation import Check, Choice, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.bays import bays_frame
from validation.checks.twins.building import Table


def _estimate(bays: int, span: float, height: float, ratio: float, system: str, load: float) -> float:
    frame: Table = {"spans": [span] * bays, "height": height, "EI_beam": ratio, "EI_column": 1.0, "system": system}
    notional = load / 200
    drift = multi_bay.portal(**frame, force=notional).drift
    return float(sway.horne_factor(horizontal=notional, vertical=load, height=height, drift=drift))


def _critical(on_beams: bool, bays: int, span: float, height: float, ratio: float, system: str, load: float) -> float:
    model = bays_frame([span] * bays, height, [ratio] * bays, [1.0] * (bays + 1), system)
    loads = (
        twins.distributed([f"b{i}" for i in range(bays)], qy=-load / (span * bays))
        if on_beams
        else twins.nodal([f"head{i}" for i in range(bays + 1)], fy=-load / (bays + 1))
    )
    return float(femcore.buckle(twins.build(model, q=loads), "q", count=1).factors[0])


def _sprung_post(stiffness: float, height: float, load: float) -> float:
    model = twins.frame(
        {"foot": (0, 0), "head": (0, height)},
        {"post": twins.bar("foot", "head", 1e3)},
        {"foot": "pinned", "head": {"ux": stiffness}},
    )
    return float(femcore.buckle(twins.build(model, q=twins.nodal("head", fy=-load)), "q", count=1).factors[0])


_HALLS: Table = {
    "bays": Integers(1, 3),
    "span": (10, 30),
    "height": (4, 10),
    "ratio": LogUniform(0.3, 30),
    "system": Choice(["pinned", "fixed"]),
    "load": (0.005, 0.02),
}
_CORNERS = [
    {"bays": bays, "system": system} | shape
    for bays in (1, 3)
    for system in ("pinned", "fixed")
    for shape in ({"span": 30, "height": 4, "ratio": 0.3}, {"span": 10, "height": 10, "ratio": 30})
]
_HORNE: Table = {"source": "Horne 1975; EN 1993-1-1, eq. (5.2)", "functions": [sway.horne_factor]}
_ESTIMATED: Table = {"kind": "approximate", "formula": _estimate, "ranges": _HALLS, "edges": _CORNERS, "samples": 8}


def _under_roof_load(system: str, band: tuple[float, float]) -> Check:
    ranges = {"span": (12, 30), "height": (6, 10), "ratio": (0.5, 2), "system": Choice([system])}
    shapes = ({"span": 30, "height": 6, "ratio": 0.5}, {"span": 12, "height": 10, "ratio": 2})
    drawn: Table = {"ranges": _HALLS | ranges, "edges": [{"bays": bays} | shape for bays in (1, 3) for shape in shapes]}
    return Check(
        id=f"stability.horne_factor/{system}_roof_load",
        title=f"Horne's critical factor of a portal with {system} feet, loaded on its beams",
        twin=partial(_critical, True),
        twin_text="The lowest buckling factor of the same portal, whose beams now carry a thrust.",
        band=band,
        unsafe="high",
        reason="The thrust softens the beams, and a long and slender one buckles before the frame sways.",
        **_HORNE | _ESTIMATED | drawn,
    )


CHECKS = [
    Check(
        id="stability.horne_factor",
        title="Horne's critical factor of a portal in sway buckling, loaded on its columns",
        twin=partial(_critical, False),
        twin_text="The lowest buckling factor of an axially rigid portal; `ratio` is I_beam/I_column.",
        band=(0, 0.22),
        unsafe="high",
        reason="It takes the columns to stay straight between their ends.",
        **_HORNE | _ESTIMATED,
    ),
    _under_roof_load("pinned", (0.07, 0.33)),
    _under_roof_load("fixed", (0.1, 6.0)),
    Check(
        id="stability.horne_factor/limit",
        title="Horne's critical factor of a straight post held by a spring",
        formula=lambda stiffness, height, load: sway.horne_factor(
            horizontal=2, vertical=load, height=height, drift=2 / stiffness
        ),
        twin=_sprung_post,
        twin_text="The buckling factor of a pin-ended bar with a spring at its head.",
        ranges={"stiffness": (10, 500), "height": (3, 12), "load": (10, 900)},
        **_HORNE,
    ),
]
