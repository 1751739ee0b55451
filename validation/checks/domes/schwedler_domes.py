"""Checks of `classical.schwedler_domes`."""

from functools import cache
from typing import Any

import numpy as np

from classical import schwedler_domes as hand
from classical.space_trusses import joint_equilibrium
from validation import Check, Choice, Integers
from validation.checks.twins import building as twins
from validation.checks.twins import domes as _domes
from validation.checks.twins.domes import CACHED, PATTERN, Dome, joint_loads, outward, scatter
from validation.checks.twins.spatial import Z

DOMES = {
    "triangle": Dome(3, (1, 2.5, 3), (3, 2, 0)),
    "hexagon": Dome(6, (2, 5, 8, 10), (6, 5, 3, 0)),
    "bulb": Dome(7, (1, 4, 3.5), (6, 3, 0)),
    "octagon": Dome(8, (2, 5, 8, 10), (6, 5, 3, 0)),
}
ZONES = {"sides": Integers(3, 36), "storeys": Integers(1, 5), "pattern": PATTERN}


def _convex(sides: int, storeys: int, pattern: int) -> dict[str, Any]:
    lengths, slopes, loads = scatter(pattern, 3, storeys)
    angles = np.radians(48 + 38 * np.sort(slopes))
    radii, drops = (np.cumsum([1, *(2 + lengths) * part(angles)]) for part in (np.cos, np.sin))
    return {"sides": sides, "radii": radii, "heights": -drops, "loads": 1.1 + loads}


def _meridian_on_springs(**shape: Any) -> tuple[Any, Any]:
    """Rib and ring forces, with a row for the load of each zone. The rings have EA = 1."""
    dome, m = _convex(**shape), shape["storeys"]
    points = {f"n{k}": point for k, point in enumerate(zip(dome["radii"], dome["heights"], strict=True))}
    supports: Any = {name: {"ux": _domes.ring_spring(dome["sides"], r, 1.0)} for name, (r, _) in points.items()}
    supports[f"n{m}"]["uy"] = "fixed"
    model = twins.truss(points, [f"n{k}-n{k + 1}" for k in range(m)], supports)
    cases = {f"zone{k}": twins.nodal(f"n{k}", fy=-load) for k, load in enumerate(dome["loads"])}
    solved = twins.solve_cases(model, **cases)
    rings = [solved[case].displacements[:, 0] / dome["radii"] for case in cases]
    return np.array([solved[case].end_forces[:, 0] for case in cases]), np.array(rings)


def _all_zones(**shape: Any) -> dict[str, Any]:
    ribs, rings = _meridian_on_springs(**shape)
    return {"ribs": ribs.sum(axis=0), "rings": rings.sum(axis=0)}


def _worst_zones(**shape: Any) -> dict[str, Any]:
    ribs, rings = _meridian_on_springs(**shape)
    extremes = {"ribs": ribs.clip(max=0), "ring_tension": rings.clip(min=0), "ring_compression": rings.clip(max=0)}
    return {name: values.sum(axis=0) for name, values in extremes.items()}


@cache
def _unit_forces(dome: Dome) -> dict[str, Any]:
    return dome.influences(dome.support(dome.truss()))


def _loads(dome: str, pattern: int) -> Any:
    return scatter(pattern, 3, len(DOMES[dome].radii), DOMES[dome].sides)


def _cap(sides: int) -> Dome:
    """A spherical cap, 40 m across and 8 m high."""
    radii = (2.0, 6.5, 11.0, 15.5, 20.0)
    return Dome(sides, radii, tuple(float(np.sqrt(29**2 - r**2)) - 21 for r in radii))


def _zone_loads(dome: Dome) -> Any:
    """Each joint's share of a unit pressure on plan; the lantern ring takes the opening's."""
    r = np.array(dome.radii)
    return np.pi * np.diff(((r[:-1] + r[1:]) / 2) ** 2, prepend=0) / dome.sides


def _rule(sides: int) -> Any:
    return hand.diagonal_rule(**_cap(sides).arguments, loads=_zone_loads(_cap(sides)))


@cache
def _half_loaded(sides: int, gyration: float = 0) -> Any:
    """The largest diagonal force of each storey. With a radius of gyration, ribs and rings are stiff I sections."""
    dome = _cap(sides)
    frame = dome.joints() if gyration else dome.truss()
    if gyration:
        for pair in dome.bars("ribs") + dome.bars("rings"):
            normal = frame.points[pair[0]] + frame.points[pair[1]] + (0, 0, 42)
            frame.beam(*pair, EA=1, EI=gyration**2, EI_side=gyration**2 / 19, GJ=gyration**2 / 450, up=normal)
        for pair in dome.bars("diagonals"):
            frame.bar(*pair, 1 / 3)
    loads = {(k, j): (0, 0, -load) for k, load in enumerate(_zone_loads(dome)) for j in range(sides // 2)}
    diagonals = _domes.forces(dome.support(frame).solve([loads]), dome.bars("diagonals"))
    return np.abs(diagonals).reshape(-1, sides).max(axis=1)


def _by_storey(forces: Any) -> dict[str, Any]:
    return {f"storey {k}": force for k, force in enumerate(forces, 1)}


# Two storeys; side 0 of the middle ring has an intermediate joint, tied to the far corners of both its faces.
SHEETS = {"steep": Dome(4, (2.0, 5.0, 6.5), (6.0, 4.0, 0.0)), "flat": Dome(4, (3.0, 7.0, 10.0), (4.0, 3.0, 0.0))}
WEB = [("m", corner) for corner in ((0, 0), (0, 1), (2, 0), (2, 1), (1, 0), (1, 1))]
REPLACED = [((0, 0), (1, 1)), ((1, 0), (2, 1)), ((1, 0), (1, 1))]


def _face(far: float, near: float, depth: float, offset: float, loads: Any) -> Any:
    """Joints: the far ring's ends, the near ring's ends, m. Bars: two webs, two halves of the ring, two ribs."""
    joints = np.array([(-far / 2, depth), (far / 2, depth), (-near / 2, 0), (near / 2, 0), (offset, 0)])
    left, right, diagonal, (start, end) = loads
    apart = diagonal * (joints[end] - joints[start]) / np.linalg.norm(joints[end] - joints[start])
    forces = np.array([(0, -left), (0, -right), (0, 0), (0, 0), (0, left + right)])
    forces[[start, end]] += -apart, apart
    bars = [(4, 0), (4, 1), (4, 2), (4, 3), (0, 2), (1, 3), (0, 1)]
    return joint_equilibrium(joints=joints, bars=bars, links=[(0, 1, 0), (0, 0, 1), (1, 0, 1)], loads=forces)[:6]


def _hand_sheet(shape: str, offset: float, vertical: float, inward: float) -> Any:
    dome = SHEETS[shape]
    widths, run, rise = np.sqrt(2) * np.array(dome.radii), np.diff(dome.radii) / np.sqrt(2), -np.diff(dome.heights)
    slopes, depths = np.arctan2(rise, run), np.hypot(run, rise)
    S = hand.share_ring_load(
        upper_slope=np.degrees(slopes[0]),
        lower_slope=np.degrees(slopes[1]),
        upper_width=widths[0],
        lower_width=widths[2],
        offset=offset,
        vertical=vertical,
        inward=inward,
    )
    loads = np.zeros((3, 3, 4))
    for ring, slope, down in (
        (0, slopes[0], (-S.upper_left, -S.upper_right)),
        (2, slopes[1], (S.lower_left, S.lower_right)),
    ):
        level = np.cos(slope) / np.sqrt(2)
        loads[:, ring, :2] = np.array([(np.sin(slope), np.sin(slope)), (-level, -level), (level, -level)]) * down
    main = hand.dome_forces(**dome.arguments, **joint_loads(loads))
    upper = _face(widths[0], widths[1], depths[0], offset, (S.upper_left, S.upper_right, main.diagonals[0, 0], (0, 3)))
    lower = _face(widths[2], widths[1], depths[1], offset, (S.lower_left, S.lower_right, main.diagonals[1, 0], (2, 1)))
    ribs = main.ribs + np.pad([upper[4:], lower[4:]], ((0, 0), (0, 2)))
    return np.concatenate([upper[:2], lower[:2], main.rings[1, 0] + upper[2:4] + lower[2:4], ribs], axis=None)


@cache
def _unit_sheet(shape: str, offset: float) -> Any:
    dome = SHEETS[shape]
    frame = dome.joints()
    frame.node("m", *((frame.points[1, 0] + frame.points[1, 1]) / 2 + offset * dome.along_side(0)))
    for pair in dome.bars("ribs") + dome.bars("rings") + dome.bars("diagonals") + WEB:
        if pair not in REPLACED:
            frame.bar(*pair)
    solution = dome.support(frame).solve([{"m": -np.array(Z)}, {"m": -outward(1 / 8)}])
    return _domes.forces(solution, WEB + dome.bars("ribs"))


IN_SPACE: dict[str, Any] = {"sort": "3D solver", "needs": "Pynite"}
RULE: dict[str, Any] = IN_SPACE | {
    "kind": "approximate",
    "source": "Bleich 1933, Abs. 96a, eq. (23)",
    "functions": [hand.diagonal_rule],
    "formula": lambda sides, **_: _by_storey(_rule(sides)),
}

CHECKS = [
    Check(
        id="dome.schwedler_symmetric",
        title="Schwedler dome under rotationally symmetric load",
        source="Bleich 1933, Abs. 96a, Abb. 883",
        functions=[hand.symmetric_forces],
        formula=lambda **shape: vars(hand.symmetric_forces(**_convex(**shape))),
        twin=_all_zones,
        twin_text="One meridian as a chain of pinned bars, with each ring as a horizontal spring.",
        ranges=ZONES,
    ),
    Check(
        id="dome.schwedler_envelope",
        title="Schwedler's ring-zone load patterns for extreme rib and ring forces",
        source="Bleich 1933, Abs. 96a, Abb. 884",
        functions=[hand.zone_envelope],
        formula=lambda **shape: vars(hand.zone_envelope(**_convex(**shape))),
        twin=_worst_zones,
        twin_text="The meridian on springs with a load case for each zone, enveloped over all their combinations.",
        ranges=ZONES,
    ),
    Check(
        id="dome.schwedler_general",
        title="Schwedler dome under any joint loads, storey by storey",
        source="Bleich 1933, Abs. 96a, eq. (19)-(22)",
        functions=[hand.dome_forces, hand.resolve_joint_load],
        formula=lambda dome, pattern: vars(
            hand.dome_forces(**DOMES[dome].arguments, **joint_loads(_loads(dome, pattern)))
        ),
        twin=lambda dome, pattern: {
            name: unit @ _loads(dome, pattern).ravel() for name, unit in _unit_forces(DOMES[dome]).items()
        },
        twin_text=f"All bar forces and reactions of the space truss on guided bearings. {CACHED}",
        ranges={"dome": Choice(list(DOMES)), "pattern": PATTERN},
        **IN_SPACE,
    ),
    Check(
        id="dome.schwedler_diagonal_rule",
        title="Schwedler's estimate of the largest diagonal force",
        twin=lambda sides: _by_storey(_half_loaded(sides)),
        twin_text="A pin-jointed spherical cap of four storeys, 40 m by 8 m, with snow on half its ribs.",
        edges=[{"sides": sides} for sides in (6, 8, 12, 16)],
        band={
            "storey 1": (-0.788, 0.188),
            "storey 2": (-0.892, 0.445),
            "storey 3": (-0.948, 0.628),
            "storey 4": (-0.98, 0.8),
        },
        unsafe="low",
        reason="The rule ignores how each storey magnifies a one-sided load from the one above.",
        **RULE,
    ),
    Check(
        id="dome.schwedler_diagonal_rule/rigid_joints",
        title="Schwedler's estimate of the largest diagonal force, with stiff ribs and rings",
        twin=lambda sides, gyration: _by_storey(_half_loaded(sides, gyration)),
        twin_text="The same cap with rigidly joined ribs and rings (I sections 240 or 100 mm deep), and "
        "diagonals of a third of their area.",
        edges=[{"sides": 8, "gyration": 0.096}, {"sides": 24, "gyration": 0.096}, {"sides": 24, "gyration": 0.04}],
        band={"storey 1": (-0.323, 0.783), "storey 2": (0.1, 2.2), "storey 3": (0.3, 2.0), "storey 4": (0.2, 2.4)},
        unsafe="low",
        reason="Bending relieves the diagonals. With the stiff members that the book asks for the rule is safe; "
        "with light ones and many sides it is not.",
        **RULE,
    ),
    Check(
        id="dome.sheet_dome",
        kind="approximate",
        title="Dome of trussed plane faces reduced to a Schwedler dome",
        source="Bleich 1933, Abs. 96b",
        functions=[hand.share_ring_load, hand.dome_forces, joint_equilibrium],
        formula=_hand_sheet,
        twin=lambda shape, offset, vertical, inward: _unit_sheet(shape, offset) @ (vertical, inward),
        twin_text=f"Webs, ring and ribs of a square dome of two storeys, loaded on an intermediate joint. {CACHED}",
        ranges={
            "shape": Choice(list(SHEETS)),
            "offset": Choice([-2.5, 0.0, 0.8, 2.0]),
            "vertical": (-5, 5),
            "inward": (-5, 5),
        },
        band=(-1e-9, 1e-9),
        unsafe="low",
        reason="The book calls the lever rule approximate. With lever arms along the ring its shares are statically "
        "equivalent to the load, so a determinate dome shows no error.",
        **IN_SPACE,
    ),
]
