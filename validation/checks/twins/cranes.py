"""What the twins of crane runways, walls and pylons share: a two-wheel train, and a rigid section on its webs."""

import math
from collections.abc import Sequence
from typing import Any

from validation.checks.twins.building import Table, frame, member, nodal, solve, solve_cases

Pair = Sequence[float]


def two_wheels(model: Table, spacing: float, load: float = 1.0, path: Sequence[str] = (), stay_on: bool = False) -> Any:
    """The envelope of two equal wheels that run along the path: by default all members, in their order."""
    wheels = [{"offset": 0.0, "fy": -load}, {"offset": spacing, "fy": -load}]
    train = {"path": list(path or model["members"]), "wheels": wheels, "stay_on": stay_on}
    return solve_cases(model | {"moving": {"crane": train}}).envelopes["crane"]


def web_loads(point: Pair, force: Pair, webs: Sequence[tuple[Pair, Pair]], stiffness: Any = "fixed") -> list[float]:
    """What each web, given by a point and a direction, takes from a rigid cross-section loaded at `point`."""
    angles = [math.atan2(dy, dx) for _, (dx, dy) in webs]
    points = {f"w{k}": place for k, (place, _) in enumerate(webs)}
    arms = {name: member("P", name, bending="rigid") for name in points}
    supports = {name: {"ux": stiffness, "angle": math.degrees(a)} for name, a in zip(points, angles, strict=True)}
    result = solve(frame(points | {"P": point}, arms, supports), nodal("P", fx=force[0], fy=force[1]))
    reactions = [result.reaction(name) for name in points]
    return [-r.fx * math.cos(a) - r.fy * math.sin(a) for r, a in zip(reactions, angles, strict=True)]
