"""The purlins and the line-shaft girder of Bleich's workshop. Tonnes and metres."""

from typing import Any

import numpy as np

from classical import continuous_beams, purlins
from validation import Check, Erratum, Evidence
from validation.checks.twins import building as twins
from validation.checks.twins.worked import beam_extremes, inner_hinges

_SOURCE = "Bleich 1933, Abs. 83"
_PANELS, _PANEL, _DEPTH, _PULL = 8, 0.75, 0.393, 0.15


def _purlin_by_solver() -> dict[str, float]:
    spans = beam_extremes([0, 6, 12, 18, 24, 30], [5.25, *inner_hinges(12, 6), 24.75], 0.342)
    return {"end_span": spans[0][1], "inner": float(np.abs(spans[1:4]).max())}


def _shaft_girder_by_hand() -> dict[str, Any]:
    """Two planes of battens share the shear; the chord force is that of both together."""
    beam = continuous_beams.three_moment(spans=[_PANELS * _PANEL], q=_PULL)
    return {"chord force": beam.span_moments[0] / _DEPTH, "chord moment": beam.reactions[0] / 2 * _PANEL / 4}


def _shaft_girder_by_solver() -> dict[str, float]:
    posts = range(_PANELS + 1)
    points = {f"{row}{i}": (_PANEL * i, y) for i in posts for row, y in (("a", 0), ("b", _DEPTH))}
    chords = {
        f"{row}{i}": twins.member(f"{row}{i - 1}", f"{row}{i}", 98.5e-8, 18.7e-4) for i in posts[1:] for row in "ab"
    }
    battens = {f"batten{i}": twins.member(f"a{i}", f"b{i}", 533e-8, 16e-4) for i in posts}
    model = twins.frame(points, chords | battens, {"a0": "pinned", f"a{_PANELS}": "roller"})
    result = twins.solve(model, twins.nodal([f"a{i}" for i in posts[1:-1]], fy=-_PULL / 2 * _PANEL))
    ends = np.abs(result.end_forces[: len(chords)])
    return {"chord force": 2 * ends[:, 0].max(), "chord moment": ends[:, [2, 5]].max()}


CHECKS = [
    Check(
        id="worked.workshop_purlin",
        kind="example",
        title="Continuous purlin sized by equalised moments, 6 m bays",
        source=f"{_SOURCE} A",
        functions=[purlins.plastic],
        formula=lambda: vars(purlins.plastic(q=0.342, span=6, design="stronger end spans")),
        twin=_purlin_by_solver,
        twin_text="Five bays, hinged where the redistributed moments vanish.",
        printed={"inner": "0.770", "end_span": "1.178"},
    ),
    Check(
        id="worked.workshop_shaft_girder",
        kind="approximate",
        title="Battened line-shaft girder under the pull of the belts",
        source=f"{_SOURCE} C",
        functions=[continuous_beams.three_moment],
        formula=_shaft_girder_by_hand,
        twin=_shaft_girder_by_solver,
        twin_text="One plane of battens as a rigid-jointed frame of eight panels, with its real sections.",
        band={"chord force": (0.048, 0.049), "chord moment": (0.135, 0.137)},
        unsafe="low",
        reason="the hand values take the moment at midspan and the support's reaction, not those at mid-panel",
        printed={"chord moment": "0.0422"},
        errata=[
            Erratum(
                place=f"{_SOURCE} C, horizontal moment",
                reads="0.15 * 6^2/8 = 0.625 tm, and the chord force of 1.60 t follows from it.",
                right="It is 0.675 tm, and the chord force by the same rule 1.72 t.",
                unsafe=True,
                nature="minor",
                evidence=lambda: Evidence(
                    "horizontal moment, tm",
                    0.625,
                    _shaft_girder_by_hand()["chord force"] * _DEPTH,
                    beam_extremes([0, 6], [], _PULL)[0][1],
                ),
            )
        ],
    ),
]
