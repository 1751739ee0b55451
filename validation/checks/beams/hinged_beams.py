"""Statically determinate beams against the solver."""

from typing import Any

import numpy as np

from classical import hinged_beams
from validation import Check, Choice, Integers
from validation.checks.twins import building as twins

_ENDS = Choice(("pinned", "fixed"))


def _beam(spans: int, left: str, right: str, pattern: int) -> dict[str, Any]:
    """A hinge beside each support that holds a moment; `pattern` seeds the lengths and the loads."""
    random = np.random.default_rng(pattern)
    supports = (left == "pinned") * 1.5 + np.cumsum([0, *random.uniform(3, 10, spans)])
    length = supports[-1] + (right == "pinned") * 2.0
    hinges = [supports[i] + random.uniform(0.3, 1.4) for i in range(left == "pinned", spans)]
    hinges += [supports[-1] - random.uniform(0.3, 1.4)] * (right == "fixed")
    at, x = random.uniform(0, length, (2, 6))
    loads = {"force": random.uniform(-20, 60, 6), "couple": random.uniform(-30, 30, 6), "at": at}
    return {"supports": supports, "hinges": hinges, "left": left, "right": right, "x": x, **loads}


def _by_hand(**p: Any) -> dict[str, Any]:
    found = hinged_beams.hinged_beam(**_beam(**p))
    return {
        "forces": [*found.reactions, *found.hinge_shears],
        "moments": [found.left_moment, found.right_moment, *found.moments],
    }


def _by_solver(**p: Any) -> dict[str, Any]:
    beam = _beam(**p)
    end = beam["supports"][-1] + (p["right"] == "pinned") * 2.0
    nodes = sorted({0.0, end, *beam["supports"], *beam["hinges"]})
    held, hinges = ([nodes.index(x) for x in beam[key]] for key in ("supports", "hinges"))
    supports = dict.fromkeys(range(len(nodes))) | dict.fromkeys(held, "roller")
    supports |= {held[0]: p["left"], held[-1]: p["right"]}

    def place(x: float) -> tuple[str, float]:
        i = np.searchsorted(nodes, x) - 1
        return f"s{i}", x - nodes[i]

    loads = zip(beam["at"], beam["force"], beam["couple"], strict=True)
    result = twins.solve(
        twins.beam(np.diff(nodes), supports=supports, hinges=hinges),
        *(twins.point(*place(x), fy=-force, mz=-couple) for x, force, couple in loads),
    )
    clamping = -result.reactions[held[0], 2], result.reactions[held[-1], 2]
    return {
        "forces": [*result.reactions[held, 1], *(result.member(f"s{i}").V(0.0) for i in hinges)],
        "moments": [*clamping, *(result.member(name).M(x) for name, x in map(place, beam["x"]))],
    }


CHECKS = [
    Check(
        id="beam.hinged",
        title="Statically determinate beam of any layout, by equilibrium",
        source="derived by statics",
        functions=[hinged_beams.hinged_beam],
        formula=_by_hand,
        twin=_by_solver,
        twin_text="One to five spans with hinges, each end fixed or overhanging, under six forces and couples.",
        ranges={"spans": Integers(1, 5), "left": _ENDS, "right": _ENDS, "pattern": Integers(0, 10**6)},
    )
]
