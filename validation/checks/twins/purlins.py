"""Solved purlins, for the checks of purlins and of their details."""

from itertools import pairwise
from typing import Any

import numpy as np

from validation.checks.twins import building as twins
from validation.checks.twins.roofs import uniform

# The book's layout. That these hinges equalise the moments is what the checks show.
INNER_HINGE = 0.5 - 0.125**0.5


def hinged_purlin(q: float, span: float, end_hinge: float = 0.125, EI: float = 1.0, EI_end: float | None = None) -> Any:
    """Six spans: a hinge in the first, two in the third and fifth, and an end span with none.

    s0 is the suspended end beam, s2 the second span, s4 and s8 the other suspended beams, s10 the last span.
    """
    c = INNER_HINGE
    stations = span * np.array([0, 1 - end_hinge, 1, 2, 2 + c, 3 - c, 3, 4, 4 + c, 5 - c, 5, 6])
    hinges = [1, 4, 5, 8, 9]
    model = twins.beam(np.diff(stations), [EI_end or EI] + [EI] * 10, dict.fromkeys(hinges), hinges)
    return twins.solve(model, uniform(model, q))


def continuous_purlin(q: float, span: float, spans: int) -> Any:
    model = twins.beam([span] * spans)
    return twins.solve(model, uniform(model, q))


def lapped_purlin(q: float, span: float, spans: int) -> tuple[Any, list[str], list[str]]:
    """The result, and the names of the doubled and of the single members."""
    laps = {k: 0.15 if k in (1, spans - 1) else 0.1 for k in range(1, spans)}
    single = [(k + laps[k], k + 1 - laps[k + 1]) for k in range(1, spans - 1)]
    stations = sorted({*range(spans + 1), *(x for stretch in single for x in stretch)})
    inertias = [1.0 if stretch in single else 2.0 for stretch in pairwise(stations)]
    model = twins.beam(span * np.diff(stations), inertias, {i: None for i, x in enumerate(stations) if x % 1})
    doubled, plain = ([f"s{i}" for i, I in enumerate(inertias) if wanted == I] for wanted in (2.0, 1.0))
    return twins.solve(model, uniform(model, q)), doubled, plain


def knee_braced_purlin(q: float, span: float, reach: float, drop: float, spans: int) -> dict[str, Any]:
    """Each span is three members, hinged over the supports. The braces' feet are held vertically only."""
    model = twins.beam([reach, span - 2 * reach, reach] * spans, hinges=range(3, 3 * spans, 3), EA=None)
    load = uniform(model, q)
    inner = range(1, spans)
    braces = twins.frame(
        {f"foot{k}": (k * span, -drop) for k in inner},
        {f"brace{j}": twins.bar(f"foot{k}", f"n{j}") for k in inner for j in (3 * k - 1, 3 * k + 1)},
        {f"foot{k}": "roller" for k in inner},
    )
    model["supports"] = {name: held for name, held in model["supports"].items() if int(name[1:]) % 3 == 0}
    result = twins.solve({key: table | braces[key] for key, table in model.items()}, load)
    extremes = [result.member(f"s{i}").extreme("M") for i in range(3 * spans)]
    return {
        "largest_moments": np.abs([(e.min.value, e.max.value) for e in extremes]).reshape(spans, 6).max(axis=1),
        "brace_compression": -result.end_forces[3 * spans :: 2, 0],
        "bearing_forces": result.reactions[3 : 3 * spans : 3, 1],
        "splice_tension": result.end_forces[3 : 3 * spans : 3, 0],
    }
