"""What the checks of roofs, purlins and trusses share: ranges, readers of results, and the test truss."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from validation import LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.building import Table

LOAD_AND_SPAN: dict[str, Any] = {"q": LogUniform(0.1, 20), "span": (2.0, 15.0)}

# The test truss, in t and cm: (A, I) of its chords and of its web.
E, PANEL, DEPTH = 2100.0, 250.0, 200.0
CHORD, WEB = (28.4, 282.0), (13.8, 45.6)


def fields(result: Any, *names: str) -> dict[str, Any]:
    """The named fields of a formula's result; all of them if none is named."""
    return {name: getattr(result, name) for name in names or vars(result)}


def uniform(model: Table, q: float) -> Table:
    """A downward load on every member."""
    return twins.distributed(list(model["members"]), qy=-q)


def sagging(result: Any, name: str) -> float:
    return result.member(name).extreme("M").max.value


def largest(result: Any, names: Iterable[str]) -> float:
    """The largest |M| in the named members."""
    extremes = (result.member(name).extreme("M") for name in names)
    return max(max(extreme.max.value, -extreme.min.value) for extreme in extremes)


def node_moments(result: Any) -> Any:
    """The moments at the nodes of a chain of members."""
    return np.append(result.end_forces[:, 2], result.end_forces[-1, 5])


def with_plastic_moments(model: Table, capacities: Iterable[float]) -> Table:
    for section, capacity in zip(model["sections"].values(), capacities, strict=True):
        section["Mp"] = capacity
    return model


def pratt_bars(panels: int) -> dict[str, list[str]]:
    """Bar names by group, from left to right. Upper nodes are T0, T1..., lower ones B0, B1..."""
    return {
        "top": [f"T{i}-T{i + 1}" for i in range(panels)],
        "bottom": [f"B{i}-B{i + 1}" for i in range(panels)],
        "diagonals": [f"T{i}-B{i + 1}" if 2 * i < panels else f"T{i + 1}-B{i}" for i in range(panels)],
        "posts": [f"B{i}-T{i}" for i in range(panels + 1)],
    }


def pratt(
    panels: int = 8,
    panel_length: float = PANEL,
    depth: float = DEPTH,
    *,
    end_depth: float | None = None,
    joined: Iterable[str] = (),
    inertias: Mapping[str, float] | None = None,
) -> Table:
    """The test truss. The groups in `joined` are rigidly joined; `inertias` replaces I, by group or by bar."""
    ends = depth if end_depth is None else end_depth
    heights = np.interp(range(panels + 1), [0, panels / 2, panels], [ends, depth, ends])
    points = {f"B{i}": (i * panel_length, 0.0) for i in range(panels + 1)}
    points |= {f"T{i}": (i * panel_length, height) for i, height in enumerate(heights) if height > 0}
    given, members = inertias or {}, {}
    for group, names in pratt_bars(panels).items():
        A, I = CHORD if group in ("top", "bottom") else WEB
        for name in names:
            if group in ("diagonals", "posts") and not points.keys() >= set(name.split("-")):
                continue
            start, end = (node if node in points else f"B{node[1:]}" for node in name.split("-"))
            EI = E * given.get(name, given.get(group, I))
            members[name] = twins.member(start, end, EI, E * A) if group in joined else twins.bar(start, end, E * A)
    return twins.frame(points, members, {"B0": "pinned", f"B{panels}": "roller"})


def rigid_pratt(panels: int = 8, panel_length: float = PANEL, depth: float = DEPTH, **inertias: float) -> Table:
    return pratt(panels, panel_length, depth, joined=tuple(pratt_bars(panels)), inertias=inertias)


def roof_loads(model: Table, loads: Iterable[float]) -> list[Table]:
    """Downward forces on the upper nodes of `pratt`."""
    return [twins.nodal(f"T{i}" if f"T{i}" in model["nodes"] else f"B{i}", fy=-P) for i, P in enumerate(loads)]


def even_loads(panels: int) -> Any:
    """A unit force on each upper node, and half of it at the ends."""
    return np.array([0.5, *np.ones(panels - 1), 0.5])


def end_forces(model: Table, result: Any) -> dict[str, Any]:
    """N, V and M at the start and at the end, by member."""
    return dict(zip(model["members"], result.end_forces, strict=True))


def joint_twin(M: float, inertias: Iterable[float], lengths: Iterable[float], far: str = "fixed") -> Any:
    """End moments of members that radiate from a held node under the couple M."""
    points = {f"far{i}": (l * np.cos(1.3 * i), l * np.sin(1.3 * i)) for i, l in enumerate(lengths)}
    members = {name: twins.member("node", name, I, EA=1.0) for name, I in zip(points, inertias, strict=True)}
    model = twins.frame(points | {"node": (0, 0)}, members, dict.fromkeys(points, far) | {"node": "pinned"})
    return -twins.solve(model, twins.nodal("node", mz=M)).end_forces[:, 2]
