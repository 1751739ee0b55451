"""Lattice pylons and free-standing towers."""

from typing import Any

import numpy as np

from classical import pylons
from validation import Check, Choice, Erratum, Evidence, Integers
from validation.checks.twins.building import Table, nodal, solve, truss
from validation.checks.twins.cranes import web_loads
from validation.checks.twins.towers import lattice_tube, staggered_leg, wall_shear

_SOURCE, _TOWERS = "Bleich 1933, Abs. 105", "Bleich 1933, Abs. 107a"


def _panels(count: int, panel: float, unevenness: float) -> Table:
    steps = np.arange(count)
    return {"loads": 1 + unevenness * np.sin(2.0 * steps), "panel_heights": panel * (1 + unevenness * steps / count)}


def _zigzag(top_width: float, taper: float, **panels: Any) -> Table:
    forces = pylons.tapered_wall_forces(top_width=top_width, taper=taper, **_panels(**panels))
    return vars(forces) | ({"by_apex": _by_apex(top_width, taper, **panels)} if taper else {})


def _zigzag_twin(top_width: float, taper: float, **panels: Any) -> Table:
    loads, heights = _panels(**panels).values()
    count, depths = len(loads), np.cumsum([0, *heights, 0])
    points = {f"n{k}": (-((-1) ** k) * (top_width + taper * z) / 2, -z) for k, z in enumerate(depths)}
    bars = [f"n{k}-n{k + step}" for step in (1, 2) for k in range(count)]
    model = truss(points, bars, {f"n{count}": "pinned", f"n{count + 1}": "pinned"})
    forces = solve(model, *(nodal(f"n{k}", fx=load) for k, load in enumerate(loads))).end_forces[:, 0]
    return {"diagonals": forces[:count], "legs": forces[count:]} | (
        {"by_apex": abs(forces[count - 1])} if taper else {}
    )


def _by_apex(top_width: float, taper: float, **panels: Any) -> Any:
    loads, heights = _panels(**panels).values()
    z = top_width / taper + np.cumsum([0, *heights])
    length = np.hypot(heights[-1], taper * (z[-2] + z[-1]) / 2)
    return pylons.diagonal_force(loads=loads, depths=z[:-1], lever_arm=z[-2] * taper * z[-1] / length)


def square_walls_twin(pull: float, arm: float, a: float) -> Table:
    """The plan bracing of a square pylon as a rigid body on four equal springs."""
    half = a / 2
    walls = [((half, 0), (0, 1)), ((-half, 0), (0, 1)), ((0, -half), (1, 0)), ((0, half), (1, 0))]
    near, far, sides, _ = web_loads((arm, 0), (0, pull), walls, stiffness=1.0)
    return {"near": near, "far": far, "sides": sides}


def _tube_twin(a: float, panels: int) -> Table:
    tube = lattice_tube([(1.1 * (panels - k), a, 1.0) for k in range(panels + 1)], crossed=True, leg_area=3.0)
    for corner in (0, 1):
        tube.bar((0, corner), (0, corner + 2), 100.0)
    # A unit pull along y, 4 from the axis, as forces on the two walls that run that way.
    near, far = (0.25 + 2 / a, 0.25 - 2 / a)
    solution = tube.solve([{(0, k): (0, near if k in (0, 3) else far, 0) for k in range(4)}])
    shears = [wall_shear(tube, solution, wall) for wall in (0, 2, 3)]
    return {"near": shears[0][1], "far": shears[1][1], "sides": shears[2][0]}


def _customary_evidence() -> Evidence:
    customary = np.pi**2 * 2.4 / 2**2
    corrected = pylons.staggered_leg_buckling(E=1, I_min=1, node_spacing=2) / customary
    return Evidence("buckling load over the customary one", 0.6, float(corrected), staggered_leg(8) / customary)


def _tower(count: int, base: float, curvature: float, unevenness: float) -> Table:
    panels = _panels(count, 7.0, unevenness)
    depth = np.cumsum([0, *panels["panel_heights"]]) / panels["panel_heights"].sum()
    return panels | {"widths": 1.5 + (base - 1.5) * depth * (1 - curvature + curvature * depth)}


def _tower_twin(bracing: str, **shape: Any) -> Table:
    loads, heights, widths = _tower(**shape).values()
    count, levels = len(loads), enumerate(zip(np.cumsum([0, *heights]), widths, strict=True))
    points = {f"{leg}{k}": (side * b / 2, -z) for k, (z, b) in levels for leg, side in (("w", -1), ("l", 1))}
    pairs = [("w", "w"), ("l", "l"), ("l", "w")] + [("w", "l")] * (bracing == "crossed")
    bars = [f"{a}{k}-{b}{k + 1}" for a, b in pairs for k in range(count)] + [f"w{k}-l{k}" for k in range(count)]
    model = truss(points, bars, {f"w{count}": "pinned", f"l{count}": "pinned"})
    forces = solve(model, *(nodal([f"w{k}", f"l{k}"], fx=load / 2) for k, load in enumerate(loads))).end_forces[:, 0]
    return {"windward": forces[:count], "leeward": forces[count : 2 * count]}


def _square_tower(bracing: str, **shape: Any) -> Any:
    return pylons.tower_leg_forces(bracing=bracing, square=True, **_tower(**shape)).leeward[-1]


def _square_tower_twin(bracing: str, **shape: Any) -> float:
    loads, heights, widths = _tower(**shape).values()
    levels = [(-z, b, b) for z, b in zip(np.cumsum([0, *heights]), widths, strict=True)]
    tube = lattice_tube(levels, crossed=bracing == "crossed", leg_area=10.0)
    solution = tube.solve([{(level, k): (load / 2, 0, 0) for level, load in enumerate(loads) for k in range(4)}])
    return float(np.mean([solution.force((len(loads) - 1, k), (len(loads), k)) for k in (0, 3)]))


def _three_sided_twin(load: float, side: float) -> list[float]:
    rise = side * np.sqrt(3) / 2
    walls = [((x, 0), (-x, rise)) for x in (-side / 2, side / 2)] + [((0, 0), (1, 0))]
    return web_loads((0, rise / 3), (0, load), walls)[:2]


_WALL: Table = {"count": Integers(2, 8), "panel": (0.5, 2), "unevenness": (0, 0.8), "top_width": (0.4, 2)}
_TOWER: Table = {"count": Integers(2, 5), "base": (3, 12), "curvature": (0, 1), "unevenness": (0, 0.8)}
_SPATIAL: Table = {"sort": "3D solver", "needs": "Pynite"}

CHECKS = [
    Check(
        id="pylon.tapered_wall_forces",
        title="Legs and diagonals of a straight-tapered lattice wall",
        source=f"{_SOURCE}, eq. (4), (5)",
        functions=[pylons.tapered_wall_forces, pylons.diagonal_force],
        formula=_zigzag,
        twin=_zigzag_twin,
        twin_text="A pin-jointed cantilever with zigzag diagonals and a horizontal load at every joint.",
        ranges=_WALL | {"taper": (0.01, 0.15)},
        edges=[{"taper": 0.0}],
    ),
    Check(
        id="pylon.torsion_wall_shares",
        kind="approximate",
        title="A broken conductor's torque shared among four walls",
        source=f"{_SOURCE}, eq. (3), (3')",
        functions=[pylons.torsion_wall_shares],
        formula=lambda a, panels: vars(pylons.torsion_wall_shares(pull=1, arm=4, a=a, b=1)),
        twin=_tube_twin,
        twin_text="A straight lattice tube, a by 1 in plan, in crossed panels 1.1 high, with plan bracing at the top "
        "and pinned feet. The arm is 4 long.",
        edges=[{"a": a, "panels": panels} for a, panels in ((1, 3), (1.5, 3), (2, 3), (2, 6), (0.5, 3))],
        band={"near": (-0.14, 0.06), "far": (-0.33, 0.08), "sides": (-0.06, 0.32)},
        unsafe="low",
        reason="The feet restrain the warping of an oblong section, which loads its narrow walls more.",
        **_SPATIAL,
    ),
    Check(
        id="pylon.torsion_wall_shares/limit",
        title="A broken conductor's torque on a square pylon",
        source=f"{_SOURCE}, eq. (3), (3')",
        functions=[pylons.torsion_wall_shares],
        formula=lambda pull, arm, a: vars(pylons.torsion_wall_shares(pull=pull, arm=arm, a=a, b=a)),
        twin=square_walls_twin,
        twin_text="Rigid plan bracing on four equally stiff walls.",
        ranges={"pull": (5, 50), "arm": (2, 8), "a": (0.5, 2.5)},
    ),
    Check(
        id="pylon.staggered_leg_buckling",
        kind="approximate",
        title="Buckling of an angle leg braced alternately in two planes",
        source=f"{_SOURCE}, eq. (11), (12)",
        functions=[pylons.staggered_leg_buckling],
        formula=lambda half_spacings, **leg: pylons.staggered_leg_buckling(**leg),
        twin=staggered_leg,
        twin_text="Linear buckling of a bar with its principal axes at 45 degrees to the walls and I_max = 3.8 I_min.",
        edges=[{"half_spacings": n, "E": 7 * n, "I_min": 40 / n, "node_spacing": n / 4} for n in (5, 6, 7, 8, 21)],
        band=(-0.083, -0.016),
        unsafe="high",
        reason="One factor serves for legs of any length.",
        errata=[
            Erratum(
                place="Abs. 105, after eq. (12)",
                reads="The buckling load is about 40 % below the customary one.",
                right="It is 29 % below; the customary load is 42 % above it.",
                unsafe=False,
                nature="minor",
                remark="The two loads are right; only the base of the percentage is not.",
                evidence=_customary_evidence,
                tolerance=0.04,
            )
        ],
        **_SPATIAL,
    ),
    Check(
        id="mast.tower_leg_forces",
        title="Leg forces of a tower wall with a curved outline",
        source=f"{_TOWERS}, eq. (1), (2)",
        functions=[pylons.tower_leg_forces],
        formula=lambda bracing, **shape: vars(pylons.tower_leg_forces(bracing=bracing, **_tower(**shape))),
        twin=_tower_twin,
        twin_text="A pin-jointed plane wall with polygonal legs, each load shared equally by the two.",
        ranges=_TOWER | {"bracing": Choice(["single", "crossed"])},
    ),
    Check(
        id="mast.tower_leg_forces/square_single",
        kind="approximate",
        title="Leg forces of a square tower with single diagonals",
        source=f"{_TOWERS}, eq. (1)",
        functions=[pylons.tower_leg_forces],
        formula=lambda **shape: _square_tower("single", **shape),
        twin=lambda **shape: _square_tower_twin("single", **shape),
        twin_text="The mean force at the foot of the two leeward legs of a space truss.",
        edges=[{"count": 4, "base": base, "curvature": bow, "unevenness": 0} for base, bow in ((5, 0), (7, 0.5))],
        band=(0.0, 0.00017),
        unsafe="low",
        reason="The leg's two slopes are allowed for one after the other.",
        **_SPATIAL,
    ),
    Check(
        id="mast.tower_leg_forces/square_crossed",
        kind="approximate",
        title="Leg forces of a square tower crossed on all faces",
        source=f"{_TOWERS}, eq. (2)",
        functions=[pylons.tower_leg_forces],
        formula=lambda **shape: _square_tower("crossed", **shape),
        twin=lambda **shape: _square_tower_twin("crossed", **shape),
        twin_text="The foot of a leeward leg of a space truss whose legs have ten times the bracing's area.",
        edges=[{"count": 4, "base": base, "curvature": bow, "unevenness": 0} for base, bow in ((5, 0), (7, 0.5))],
        band=(0.035, 0.055),
        unsafe="low",
        reason="The diagonals of the faces across the wind shorten with the legs, and so carry part of their force.",
        **_SPATIAL,
    ),
    Check(
        id="mast.tower_leg_forces/three_sided",
        kind="rule",
        title="Wall loads of a three-sided tower",
        source=_TOWERS,
        functions=[pylons.three_sided_wall_load],
        formula=lambda load, side: [pylons.three_sided_wall_load(force=load)] * 2,
        twin=_three_sided_twin,
        twin_text="The rigid plan section, held along its three walls.",
        ranges={"load": (1, 100), "side": (1, 10)},
        samples=3,
    ),
]
