"""The models that are timed, as plain dictionaries in kN and m.

Those for the slower peers keep to what all can read: prismatic beams, fixed or pinned feet, nodal loads and uniform
global loads, each on a list of nodes or members.
"""

from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

Workload = dict[str, Any]
Variants = dict[str, NDArray[np.float64]]

# Bays and storeys of the frames with about so many unknowns.
FRAMES = {100: (3, 8), 1_000: (10, 30), 10_000: (30, 108), 100_000: (100, 330), 1_000_000: (315, 1055)}

_STEEL = {
    "materials": {"steel": {"E": 2.1e8}},
    "sections": {
        "column": {"material": "steel", "A": 0.0149, "I": 2.517e-4},
        "beam": {"material": "steel", "A": 0.0116, "I": 4.82e-4},
    },
}


def frame(bays: int, storeys: int) -> Workload:
    """Fixed feet, a uniform load on every beam, and wind at every floor."""
    lines, floors = range(bays + 1), range(1, storeys + 1)
    columns = {
        f"c{line}_{floor}": {"nodes": [f"n{line}_{floor - 1}", f"n{line}_{floor}"], "section": "column"}
        for floor in floors
        for line in lines
    }
    beams = {
        f"b{bay}_{floor}": {"nodes": [f"n{bay}_{floor}", f"n{bay + 1}_{floor}"], "section": "beam"}
        for floor in floors
        for bay in range(bays)
    }
    loads = [_uniform(list(beams), qy=-12.0), _nodal([f"n0_{floor}" for floor in floors], fx=8.0)]
    return _STEEL | {
        "nodes": {f"n{line}_{floor}": [6.0 * line, 3.5 * floor] for floor in (0, *floors) for line in lines},
        "members": columns | beams,
        "supports": {f"n{line}_0": "fixed" for line in lines},
        "cases": {"load": {"loads": loads}},
    }


def portal() -> Workload:
    return frame(3, 1)


def portal_with_combinations(count: int = 100) -> Workload:
    cases = _seven_cases([["b0_1"], ["b1_1"], ["b2_1"]], ["c0_1", "c3_1"], ["n1_1", "n2_1"])
    combinations = _combinations(list(cases), count)
    return portal() | {"cases": cases, "combinations": combinations, "envelopes": {"all": list(combinations)}}


def portal_variants(count: int) -> Variants:
    """The arguments of `solve_batch`: every node and every section differs from one variant to the next."""
    model, random = portal(), np.random.default_rng(9)
    sections = [model["sections"][member["section"]] for member in model["members"].values()]
    nodes = np.array(list(model["nodes"].values()))
    return {
        "coordinates": nodes + random.uniform(-0.5, 0.5, (count, *nodes.shape)),
        **{
            key: np.array([section[key] for section in sections]) * random.uniform(0.5, 2.0, (count, len(sections)))
            for key in ("A", "I")
        },
    }


def second_order_hall(count: int = 50) -> Workload:
    """Three gables of 18 m on pinned columns 8 m high."""
    nodes = {f"{name}{line}": [18.0 * line, y] for line in range(4) for name, y in (("foot", 0.0), ("eaves", 8.0))}
    members = {f"column{line}": {"nodes": [f"foot{line}", f"eaves{line}"], "section": "column"} for line in range(4)}
    for bay in range(3):
        nodes[f"ridge{bay}"] = [18.0 * bay + 9.0, 9.5]
        members[f"up{bay}"] = {"nodes": [f"eaves{bay}", f"ridge{bay}"], "section": "beam"}
        members[f"down{bay}"] = {"nodes": [f"ridge{bay}", f"eaves{bay + 1}"], "section": "beam"}
    cases = _seven_cases([[f"up{bay}", f"down{bay}"] for bay in range(3)], ["column0", "column3"], ["eaves1", "eaves2"])
    return _STEEL | {
        "nodes": nodes,
        "members": members,
        "supports": {f"foot{line}": "pinned" for line in range(4)},
        "cases": cases,
        "combinations": _combinations(list(cases), count),
        "analysis": {"order": 2},
    }


def haunched_gable() -> Workload:
    roof, wall = _uniform(["up0", "down0"], qy=-9.0), _uniform(["column0"], qx=4.0)
    return _haunched_bays(1) | {"cases": {"load": {"loads": [roof, wall]}}}


def ridge_variants(count: int) -> Variants:
    nodes = np.tile(list(haunched_gable()["nodes"].values()), (count, 1, 1))
    nodes[:, -1, 1] = np.linspace(7.5, 9.5, count)
    return {"coordinates": nodes}


def haunched_hall(count: int = 2000) -> Workload:
    cases = _seven_cases([[f"up{bay}", f"down{bay}"] for bay in range(3)], ["column0", "column3"], ["eaves1", "eaves2"])
    combinations = _combinations(list(cases), count)
    tables = {"cases": cases, "combinations": combinations, "envelopes": {"all": list(combinations)}}
    return _haunched_bays(3) | tables | {"analysis": {"order": 2}}


def lees_frame() -> Workload:
    """Lee, Manuel and Rossow (1968), in their units."""
    return {
        "materials": {"own": {"E": 720.0}},
        "sections": {"bar": {"material": "own", "A": 6.0, "I": 2.0}},
        "nodes": {"A": [0.0, 0.0], "B": [0.0, 120.0], "P": [24.0, 120.0], "C": [120.0, 120.0]},
        "members": {name: {"nodes": list(name), "section": "bar"} for name in ("AB", "BP", "PC")},
        "supports": {"A": "pinned", "C": "pinned"},
        "cases": {"load": {"loads": [_nodal(["P"], fy=-1.0)]}},
    }


def _haunched_bays(bays: int) -> Workload:
    """Welded gables of 20 m on pinned columns 7 m high. Each rafter deepens from 450 to 800 mm over 2 m at its knee."""
    plates, haunch = (
        {"material": "steel", "shape": "i", "b": 0.19, "tw": 0.01, "tf": 0.015},
        {"length": 2.0, "section": "knee"},
    )
    lines = range(bays + 1)
    nodes = {f"{name}{line}": [20.0 * line, y] for line in lines for name, y in (("foot", 0.0), ("eaves", 7.0))}
    members: Workload = {f"column{n}": {"nodes": [f"foot{n}", f"eaves{n}"], "section": "column"} for n in lines}
    for bay in range(bays):
        nodes[f"ridge{bay}"] = [20.0 * bay + 10.0, 8.5]
        for name, ends, knee in (
            ("up", (f"eaves{bay}", f"ridge{bay}"), "start"),
            ("down", (f"ridge{bay}", f"eaves{bay + 1}"), "end"),
        ):
            members[f"{name}{bay}"] = {"nodes": list(ends), "section": "rafter", "haunches": {knee: haunch}}
    return {
        "materials": _STEEL["materials"],
        "sections": {name: plates | {"h": h} for name, h in (("column", 0.55), ("rafter", 0.45), ("knee", 0.8))},
        "nodes": nodes,
        "members": members,
        "supports": {f"foot{line}": "pinned" for line in lines},
    }


def runway(spans: int = 6) -> Workload:
    """A continuous beam of 10 m spans under the four wheels of two cranes."""
    members = {f"span{span}": {"nodes": [f"n{span}", f"n{span + 1}"], "section": "beam"} for span in range(spans)}
    offsets, forces = accumulate([0.0, 3.2, 1.5, 3.2]), [-120.0, -95.0, -110.0, -80.0]
    wheels = [{"offset": offset, "fy": fy} for offset, fy in zip(offsets, forces, strict=True)]
    return _STEEL | {
        "nodes": {f"n{node}": [10.0 * node, 0.0] for node in range(spans + 1)},
        "members": members,
        "supports": {f"n{node}": "roller" if node else "pinned" for node in range(spans + 1)},
        "moving": {"crane": {"path": list(members), "wheels": wheels}},
    }


def _uniform(members: list[str], **intensity: float) -> Workload:
    return {"type": "distributed", "member": members, **intensity}


def _nodal(nodes: list[str], **forces: float) -> Workload:
    return {"type": "nodal", "node": nodes, **forces}


def _seven_cases(roofs: list[list[str]], walls: list[str], crane_nodes: list[str]) -> Workload:
    loads = {
        "dead": [_uniform([member for roof in roofs for member in roof], qy=-6.0)],
        **{f"snow{bay}": [_uniform(roof, qy=-7.5)] for bay, roof in enumerate(roofs)},
        "wind_left": [_uniform(walls[:1], qx=4.0), _uniform(walls[1:], qx=2.0)],
        "wind_right": [_uniform(walls[:1], qx=-2.0), _uniform(walls[1:], qx=-4.0)],
        "crane": [_nodal(crane_nodes, fx=9.0, fy=-180.0)],
    }
    return {name: {"loads": entries} for name, entries in loads.items()}


def _combinations(cases: list[str], count: int) -> Workload:
    random = np.random.default_rng(7)
    return {
        f"C{number}": {
            case: round(float(random.uniform(1.0, 1.35) if case == "dead" else random.uniform(0.0, 1.5)), 2)
            for case in cases
        }
        for number in range(count)
    }
