"""Builders of femcore model dictionaries, shared by the twins.

Stiffnesses are given directly (E = 1). A member without EA is axially rigid, as the hand formulas assume.
Each builder returns a plain dictionary, which a twin may alter before it calls `solve`.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

import femcore

Table: TypeAlias = dict[str, Any]
Names: TypeAlias = str | Sequence[str]
Points: TypeAlias = Mapping[str, Sequence[float]]
Supports: TypeAlias = Mapping[str, Any]


def member(start: str, end: str, /, EI: float = 1.0, EA: float | None = None, **keys: Any) -> Table:
    """A beam for `frame`. `keys` are further member keys (hinges, arc, foundation...); `section` adds section keys."""
    section = {"material": "unit", "A": 1.0 if EA is None else float(EA), "I": float(EI)} | keys.pop("section", {})
    return {"nodes": [start, end], "section": section} | ({"axial": "rigid"} if EA is None else {}) | keys


def bar(start: str, end: str, /, EA: float | None = None, **keys: Any) -> Table:
    """A pin-ended bar for `frame`."""
    table = member(start, end, EA=EA, type="truss", **keys)
    del table["section"]["I"]
    return table


def frame(points: Points, members: Mapping[str, Table], supports: Supports, **tables: Any) -> Table:
    """A model of `member`s and `bar`s. The material has E = alpha = 1, so a temperature is a strain."""
    return {
        "materials": {"unit": {"E": 1.0, "G": 1.0, "alpha": 1.0}},
        "sections": {name: table["section"] for name, table in members.items()},
        "nodes": {name: [float(x), float(y)] for name, (x, y) in points.items()},
        "members": {name: table | {"section": name} for name, table in members.items()},
        "supports": dict(supports),
    } | tables


def beam(
    spans: Iterable[float],
    EI: ArrayLike = 1.0,
    supports: Mapping[int, Any] | None = None,
    hinges: Iterable[int] = (),
    **keys: Any,
) -> Table:
    """A straight beam along x: nodes "n0", "n1"..., and member "s0" from n0 to n1, and so on.

    n0 is pinned and every other node on a roller, except as `supports` says by node number (-1 is the last; None
    is no support). `hinges` lists inner nodes with a hinge. `keys` go to every member. EA is 1, not rigid, so that
    both ends may be held along x.
    """
    stations = [0.0, *accumulate(spans)]
    stiffnesses = np.broadcast_to(np.asarray(EI, dtype=float), len(stations) - 1)
    members = {f"s{i}": member(f"n{i}", f"n{i + 1}", ei, **{"EA": 1.0} | keys) for i, ei in enumerate(stiffnesses)}
    for node in hinges:
        members[f"s{node - 1}"]["hinges"] = "end"
    held: dict[int, Any] = dict.fromkeys(range(len(stations)), "roller") | {0: "pinned"}
    held |= {node % len(stations): support for node, support in (supports or {}).items()}
    points = {f"n{i}": (x, 0.0) for i, x in enumerate(stations)}
    return frame(points, members, {f"n{i}": support for i, support in held.items() if support is not None})


def truss(
    points: Points, bars: Iterable[str], supports: Supports, EA: float | Mapping[str, float] = 1.0, **tables: Any
) -> Table:
    """A pin-jointed truss. A bar is named for its nodes, as "A-B"; EA is one value, or one for each bar."""
    members = {}
    for name in bars:
        start, end = name.split("-")
        members[name] = bar(start, end, EA[name] if isinstance(EA, Mapping) else EA)
    return frame(points, members, supports, **tables)


def nodal(node: Names, **components: ArrayLike) -> Table:
    """Forces fx, fy and a couple mz on nodes."""
    return _load("nodal", node=node, **components)


def point(member: Names, at: float, **keys: Any) -> Table:
    """Forces fx, fy and a couple mz on a member; `axes` as in the model file."""
    return _load("point", member=member, at=at, **keys)


def distributed(member: Names, **keys: Any) -> Table:
    """A line load: qx, qy (upwards positive), `span` and `axes` as in the model file."""
    return _load("distributed", member=member, **keys)


def temperature(member: Names, **keys: float) -> Table:
    """`uniform` and `gradient`; with the builders' material, `uniform` is the free strain."""
    return _load("temperature", member=member, **keys)


def settlement(node: Names, **components: float) -> Table:
    """Support movements ux, uy, rz."""
    return _load("settlement", node=node, **components)


def build(model: Table, /, **cases: Table | Iterable[Table]) -> Any:
    """The femcore model, with a load case for each keyword: one load or several."""
    loaded = {name: {"loads": [loads] if isinstance(loads, dict) else list(loads)} for name, loads in cases.items()}
    return femcore.Model.from_dict(_plain(model | {"cases": model.get("cases", {}) | loaded}))


def solve_cases(model: Table, /, **cases: Table | Iterable[Table]) -> Any:
    """The results of several load cases, by name: ``solve_cases(model, dead=[...], wind=[...])["wind"]``."""
    return femcore.solve(build(model, **cases))


def solve(model: Table, *loads: Table) -> Any:
    """The result of one load case: ``solve(beam([4, 5]), distributed("s0", qy=-1)).member("s0").M(2.0)``."""
    return solve_cases(model, q=loads)["q"]


def _load(kind: str, **keys: Any) -> Table:
    return {"type": kind} | keys


def _plain(value: Any) -> Any:
    """Numpy values and tuples as the numbers and lists that a model file would hold."""
    if isinstance(value, dict):
        return {key: item if type(item) in (str, float) else _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [item if type(item) in (str, float) else _plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
