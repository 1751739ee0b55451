"""The three-moment equation against the solver."""

from typing import Any

import numpy as np

from classical import continuous_beams
from validation import Check, Choice, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.roofs import fields, node_moments, sagging

_SPANS = range(1, 6)
_STATIONS = np.array([0.11, 0.37, 0.62, 0.93])


def _beam(count: int, **p: Any) -> dict[str, Any]:
    """The drawn numbers as a beam of `count` spans."""
    spans, EI, q = (np.array([p[f"{name}{i}"] for i in _SPANS[:count]]) for name in ("l", "EI", "q"))
    return {
        "spans": spans,
        "EI": EI,
        "q": q,
        "force": np.array([p["P1"], p["P2"], p["P3"]]),
        "at": np.array([p["at1"], p["at2"], p["at3"]]) * spans.sum(),
        "settlement": p["settlement"] * np.cos(2.0 * np.arange(count + 1)),
        "left": p["left"],
        "right": p["right"],
        "moment_left": p["moment_left"] * (p["left"] == "pinned"),
        "moment_right": p["moment_right"] * (p["right"] == "pinned"),
        "x": _STATIONS * spans.sum(),
    }


def _twin(**p: Any) -> dict[str, Any]:
    beam = _beam(**p)
    spans, count = beam["spans"], p["count"]
    starts = np.cumsum(spans) - spans

    def place(x: float) -> tuple[str, float]:
        i = np.searchsorted(starts, x, side="right") - 1
        return f"s{i}", min(x - starts[i], spans[i])

    loads = [twins.distributed(f"s{i}", qy=-q) for i, q in enumerate(beam["q"])]
    loads += [twins.point(*place(x), fy=-P) for P, x in zip(beam["force"], beam["at"], strict=True)]
    loads += [twins.settlement(f"n{i}", uy=-sink) for i, sink in enumerate(beam["settlement"])]
    loads += [twins.nodal("n0", mz=-beam["moment_left"]), twins.nodal(f"n{count}", mz=beam["moment_right"])]
    result = twins.solve(twins.beam(spans, beam["EI"], {0: p["left"], -1: p["right"]}), *loads)
    return {
        "support_moments": node_moments(result),
        "reactions": result.reactions[:, 1],
        "span_moments": [sagging(result, f"s{i}") for i in range(count)],
        "moments": [result.member(name).M(x) for name, x in map(place, beam["x"])],
    }


CHECKS = [
    Check(
        id="beam.three_moment",
        title="Continuous beam of unequal spans, by the three-moment equation",
        source="Clapeyron's theorem of three moments",
        functions=[continuous_beams.three_moment],
        formula=lambda **p: fields(continuous_beams.three_moment(**_beam(**p))),
        twin=_twin,
        twin_text="One to five spans with uniform and point loads, end moments, fixed ends and settling supports.",
        ranges={
            "count": Integers(1, 5),
            **{f"l{i}": (1.0, 12.0) for i in _SPANS},
            **{f"EI{i}": LogUniform(1e3, 1e5) for i in _SPANS},
            **{f"q{i}": (-5.0, 20.0) for i in _SPANS},
            **{f"P{i}": (-30.0, 80.0) for i in (1, 2, 3)},
            **{f"at{i}": (0.0, 1.0) for i in (1, 2, 3)},
            **dict.fromkeys(("moment_left", "moment_right"), (-40.0, 40.0)),
            **dict.fromkeys(("left", "right"), Choice(("pinned", "fixed"))),
            "settlement": (0.0, 0.01),
        },
        edges=[{"count": 2, "l1": 4.0, "l2": 4.0, "at1": 0.5}, {"count": 1, "q1": 0.0}, {"at1": 0.3, "at2": 0.3}],
    )
]
