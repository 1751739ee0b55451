"""The solver's side of the polygonal two-hinged frames."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from validation.checks.twins import building as twins


def solve_polygon(x: Any, y: Any, inertia: Any, cases: Mapping[str, tuple[Any, Any]]) -> dict[str, dict[str, Any]]:
    """For each case of nodal forces (fx, fy), the fields of `PolygonalFrame` and each segment's normal force."""
    nodes = [f"n{i}" for i in range(len(x))]
    members = {f"s{i}": twins.member(nodes[i], nodes[i + 1], value) for i, value in enumerate(inertia)}
    points = dict(zip(nodes, np.transpose([x, y]), strict=True))
    model = twins.frame(points, members, dict.fromkeys((nodes[0], nodes[-1]), "pinned"))
    loads = {
        case: [twins.nodal(node, fx=fx, fy=fy) for node, fx, fy in zip(nodes, *forces, strict=True) if fx or fy]
        for case, forces in cases.items()
    }
    results = twins.solve_cases(model, **loads)
    return {case: _read(results[case]) for case in cases}


def _read(result: Any) -> dict[str, Any]:
    left, right, ends = result.reactions[0], result.reactions[-1], result.end_forces
    return {
        "thrust_left": left[0],
        "thrust_right": -right[0],
        "vertical_left": left[1],
        "vertical_right": right[1],
        "moments": np.append(ends[:, 2], ends[-1, 5]),
        "normal": ends[:, 0],
    }
