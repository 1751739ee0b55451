"""The solver's side of the checks on portals of several bays."""

from collections.abc import Sequence
from itertools import accumulate

from validation.checks.twins import building as twins
from validation.checks.twins.building import Table


def bays_frame(
    spans: Sequence[float], height: float, beams: Sequence[float], columns: Sequence[float], system: str
) -> Table:
    """Axially rigid. Column "c0" rises from "foot0" to "head0", where beam "b0" starts, and so on."""
    points: Table = {}
    members: Table = {}
    for i, x in enumerate(accumulate(spans, initial=0.0)):
        points |= {f"foot{i}": (x, 0.0), f"head{i}": (x, height)}
        members[f"c{i}"] = twins.member(f"foot{i}", f"head{i}", columns[i])
    members |= {f"b{i}": twins.member(f"head{i}", f"head{i + 1}", EI) for i, EI in enumerate(beams)}
    return twins.frame(points, members, {f"foot{i}": system for i in range(len(columns))})
