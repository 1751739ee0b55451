"""Checks of `classical.rafter_domes`."""

from functools import cache
from typing import Any

import numpy as np

from classical import rafter_domes as hand
from validation import Check, Integers, LogUniform
from validation.checks.twins import building as twins
from validation.checks.twins.domes import PATTERN, forces, held_along, outward, plan, ring_spring, scatter
from validation.checks.twins.spatial import SpaceFrame, Z

RAFTER = np.array([(0, 0), (1, 4), (3, 3.5), (4, 7.5), (6, 7), (10, 10)], dtype=float)
BARS = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (2, 4), (3, 4), (3, 5), (4, 5)]


def _rafter(pattern: int) -> dict[str, Any]:
    """The foot's own load is left out, as it goes straight to the ring and the prop."""
    shifts, loads = scatter(pattern, 2, 6, 2)
    return {"joints": RAFTER + 0.2 * shifts, "bars": BARS, "loads": loads * (np.arange(6) > 0)[:, None]}


def _hand_symmetric(rafters: int, ring_EA: float, pattern: int) -> dict[str, Any]:
    rafter = _rafter(pattern)
    split, (run, rise) = hand.split_rafter(**rafter), rafter["joints"][-1] - rafter["joints"][0]
    space = hand.vertical_apex_load(
        force=rafters * split.apex_down, rafters=rafters, slope=np.degrees(np.arctan2(rise, run))
    )
    return {"bars": split.beam_forces + space.chords * split.unit_forces, "ring": space.ring}


def _one_rafter(rafters: int, ring_EA: float, joints: Any, bars: Any, loads: Any) -> dict[str, Any]:
    """A dome whose rafters all carry the same loads."""
    radius, apex = joints[-1][0] - joints[0][0], f"n{len(joints) - 1}"
    supports = {"n0": {"ux": ring_spring(rafters, radius, ring_EA), "uy": "fixed"}, apex: {"ux": "fixed"}}
    model = twins.truss({f"n{j}": xy for j, xy in enumerate(joints)}, [f"n{a}-n{b}" for a, b in bars], supports)
    result = twins.solve(model, *[twins.nodal(f"n{j}", fx=fx, fy=fy) for j, (fx, fy) in enumerate(loads)])
    return {"bars": result.end_forces[:, 0], "ring": -ring_EA * result.displacement("n0").ux / radius}


def apex_vertical_twin(force: float, rafters: int, slope: float) -> dict[str, Any]:
    found = _one_rafter(rafters, 0.7, [(0, 0), plan(slope / 360)], [(0, 1)], [(0, 0), (0, -force / rafters)])
    return {"chords": found["bars"], "ring": found["ring"]}


def apex_horizontal_twin(force: float, slope: float, direction: float) -> dict[str, Any]:
    points = {f"f{j}": plan(j / 8) for j in range(8)} | {"hub": (0, 0)}
    stiffness = {f"hub-f{j}": 1.0 for j in range(8)} | {f"f{j}-f{(j + 1) % 8}": 0.4 for j in range(8)}
    model = twins.truss(points, stiffness, {f"f{j}": held_along(j / 8 + 0.25) for j in range(0, 8, 2)}, stiffness)
    fx, fy = plan(direction / 360, -force)
    spokes, rim = twins.solve(model, twins.nodal("hub", fx=fx, fy=fy)).end_forces[:, 0].reshape(2, 8)
    return {"chords": spokes / np.cos(np.radians(slope)), "ring": rim}


def _hand_one_sided(rafter: int, loads: Any) -> dict[str, Any]:
    """Rafter 0 has a guided foot, and rafter 1 an unguided one."""
    split = hand.split_rafter(joints=RAFTER, bars=BARS, loads=loads)
    down = hand.vertical_apex_load(force=split.apex_down, rafters=8, slope=45)
    across = hand.horizontal_apex_load(force=split.apex_inward, slope=45, direction=45 * rafter)
    bars = np.outer(down.chords + across.chords, split.unit_forces) + np.outer(
        np.arange(8) == rafter, split.beam_forces
    )
    return {"bars": bars, "ring": down.ring + across.ring}


@cache
def _unit_octagon() -> dict[str, Any]:
    frame = SpaceFrame()
    frame.node("apex", 0, 0, 10)
    joints: list[list[Any]] = [[*((j, k) for k in range(5)), "apex"] for j in range(8)]
    for j, k in np.ndindex(8, 5):
        frame.node((j, k), *((10 - RAFTER[k, 0]) * outward(j / 8) + (0, 0, RAFTER[k, 1])))
    bars = [(joints[j][a], joints[j][b]) for j in range(8) for a, b in BARS]
    ring = [((j, 0), ((j + 1) % 8, 0)) for j in range(8)]
    for pair in bars + ring:
        frame.bar(*pair)
    for j in range(8):
        frame.hold((j, 0), Z)
        if j % 2 == 0:
            frame.hold((j, 0), outward(j / 8 + 0.25))
    solution = frame.solve([{joint: way} for j in (0, 1) for joint in joints[j] for way in (-outward(j / 8), Z)])
    return {"bars": forces(solution, bars), "ring": forces(solution, ring)}


def _solved_one_sided(rafter: int, loads: Any) -> dict[str, Any]:
    return {name: unit @ np.kron(np.eye(2)[rafter], np.ravel(loads)) for name, unit in _unit_octagon().items()}


def _even(inward: float, down: float) -> Any:
    return np.outer([0, 1, 0, 1, 0, 0.5], [inward, -down])


CHECKS = [
    Check(
        id="dome.rafter_split",
        title="Rafter dome: each rafter as a plane beam plus a chord force",
        source="Bleich 1933, Abs. 97",
        functions=[hand.split_rafter, hand.vertical_apex_load],
        formula=_hand_symmetric,
        twin=lambda rafters, ring_EA, pattern: _one_rafter(rafters, ring_EA, **_rafter(pattern)),
        twin_text="One trussed rafter of an evenly loaded dome: the apex held sideways, the foot on the ring's spring.",
        ranges={"rafters": Integers(3, 24), "ring_EA": LogUniform(0.1, 10), "pattern": PATTERN},
        scale=lambda **_: 0.1,
    ),
    Check(
        id="dome.rafter_split/spatial",
        title="Octagonal rafter dome with a load on one rafter whose foot is guided",
        source="Bleich 1933, Abs. 97; Abs. 103 D b",
        functions=[hand.split_rafter, hand.vertical_apex_load, hand.horizontal_apex_load],
        formula=lambda pattern: _hand_one_sided(0, _rafter(pattern)["loads"]),
        twin=lambda pattern: _solved_one_sided(0, _rafter(pattern)["loads"]),
        twin_text="The space truss, solved once in PyNite for unit loads; the draws combine those with random loads.",
        sort="3D solver",
        needs="Pynite",
        ranges={"pattern": PATTERN},
    ),
    Check(
        id="dome.rafter_split/unguided",
        kind="approximate",
        title="Octagonal rafter dome with a load on one rafter whose foot is not guided",
        source="Bleich 1933, Abs. 97; Abs. 103 D b",
        functions=[hand.split_rafter, hand.vertical_apex_load, hand.horizontal_apex_load],
        formula=lambda **load: _hand_one_sided(1, _even(**load)),
        twin=lambda **load: _solved_one_sided(1, _even(**load)),
        twin_text="The space truss with all bars of one section, and equal loads on the top chord of one rafter.",
        sort="3D solver",
        needs="Pynite",
        edges=[{"inward": 1, "down": 0}, {"inward": 1, "down": 1}, {"inward": 0, "down": 1}],
        band={"bars": (-0.17, 0.17), "ring": (-0.57, 0.22)},
        unsafe="low",
        reason="On four guided bearings the dome has one redundant. The loaded rafter's chord changes in length, "
        "which stresses it; the split ignores that.",
    ),
    Check(
        id="dome.rafter_apex_vertical",
        title="Regular rafter pyramid under a vertical apex load",
        source="Bleich 1933, Abs. 103 D b",
        functions=[hand.vertical_apex_load],
        formula=lambda **dome: vars(hand.vertical_apex_load(**dome)),
        twin=apex_vertical_twin,
        twin_text="One chord with its share of the load: the apex held sideways, the foot on the ring's spring.",
        ranges={"force": (-50, 50), "rafters": Integers(3, 36), "slope": (5, 85)},
    ),
    Check(
        id="dome.rafter_apex_horizontal_octagon",
        title="Octagonal rafter pyramid under a horizontal apex load",
        source="Bleich 1933, Abs. 103 D b, eq. (a)-(e)",
        functions=[hand.horizontal_apex_load],
        formula=lambda **dome: vars(hand.horizontal_apex_load(**dome)),
        twin=apex_horizontal_twin,
        twin_text="The plan as a spoked wheel, with every other corner on a radially sliding roller.",
        ranges={"force": (-50, 50), "slope": (5, 85), "direction": (0, 360)},
    ),
]
