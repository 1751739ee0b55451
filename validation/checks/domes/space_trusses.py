"""Checks of `classical.space_trusses`."""

from functools import cache
from typing import Any

import numpy as np

import femcore
from classical import space_trusses as hand
from classical.trusses import virtual_work_deflection
from validation import Check, Choice, Erratum, Evidence, Integers
from validation.checks.twins import building as twins
from validation.checks.twins.domes import PATTERN, Dome, axial_forces, held_along, outward, plan, scatter
from validation.checks.twins.spatial import SpaceFrame, X, Y, Z
from validation.checks.twins.vaults import circular


def _counted(form: str, sides: int) -> Any:
    n = sides
    if form == "dome with a plane joint":  # the joint lies within a face, on three bars
        return hand.degree_of_indeterminacy(bars=4 * n + 3, support_links=2 * n, joints=2 * n, plane_joints=1)
    bars, links, joints = {
        "open dome": (4 * n, 2 * n, 2 * n),
        "closed dome": (5 * n, 2 * n, 2 * n + 1),
        "spire": (5 * n, n + 3, 2 * n + 1),
        "polyhedron": (3 * (2 * n + 1) - 6, 6, 2 * n + 1),
        "rafter dome": (3 * n + (n - 3) + 3, 2 * n, 2 * n),
    }[form]
    return hand.degree_of_indeterminacy(bars=bars, support_links=links, joints=joints)


@cache
def _rank_defects(form: str, sides: int) -> int:
    """Redundants and mechanisms are added, so that one of each cannot pass for none."""
    dome = Dome(sides, (1.0, 2.0), (1.5, 0.0))
    frame = (
        dome.joints()
        if form == "rafter dome"
        else dome.truss(closed=form not in ("open dome", "dome with a plane joint"))
    )
    if form == "rafter dome":
        for pair in dome.bars("ribs") + dome.bars("rings") + dome.bars("diagonals")[:3]:
            frame.bar(*pair)
    if form in ("rafter dome", "polyhedron"):
        ring = int(form == "polyhedron")
        for corner in range(2, sides - 1):
            frame.bar((ring, 0), (ring, corner))
    if form == "dome with a plane joint":
        corners = [(0, 0), (1, 0), (1, 1)]
        first, second, third = (frame.points[corner] for corner in corners)
        frame.node("m", *(first + second + third) / 3)
        normal = np.cross(second - first, third - first)
        frame.hold("m", normal / np.linalg.norm(normal))
        for joint in corners:
            frame.bar("m", joint)
    if form == "polyhedron":
        for corner in range(3):
            frame.hold((1, corner), Z, dome.along_side(corner))
    else:
        dome.support(frame, (0, 1, 2) if form == "spire" else None)
    return frame.redundants() + frame.mechanisms()


def _vault_bar_count() -> Evidence:
    vault, frame = circular(4, 60, 4, 4.0), SpaceFrame()
    for ridge, (y, z) in enumerate(vault.section):
        for i in range(5):
            frame.node((ridge, i), i, y, z)
            frame.hold((ridge, i), *[Z] * (ridge in (0, 4)))
    bars: list[Any] = [ends for kind in vault.stiffnesses() for _, *ends in vault.bars(kind)]
    for i in (0, 4):
        top = [(ridge, i) for ridge in range(5)]
        bottom = [top[0], *[("gable", ridge, i) for ridge in (1, 2, 3)], top[4]]
        for ridge in (1, 2, 3):
            frame.node(bottom[ridge], i, vault.section[ridge, 0], 0)
            bars.append((bottom[ridge], top[ridge]))
        bars += [(chord[k], chord[k + 1]) for chord in (top, bottom) for k in range(4)]
        bars += [(top[1], bottom[2]), (top[3], bottom[2])]
    for pair in bars:
        frame.bar(*pair)
    frame.hold((0, 0), X, Y)
    frame.hold((0, 4), Y)
    needed = len(bars) - frame.redundants() + frame.mechanisms()
    counted = -hand.degree_of_indeterminacy(bars=0, support_links=13, joints=25, plane_joints=6)
    return Evidence("bars of the determinate vault of 4 by 4 panels", 64, float(counted), needed)


@cache
def _ring_solves(sides: int, sliding: str) -> bool:
    points = {f"c{j}": plan(j / sides) for j in range(sides)}
    if sliding == "anchored":
        points |= {f"m{j}": plan((j + 0.5) / sides, np.cos(np.pi / sides)) for j in range(sides)}
        bars = [f"m{j}-c{(j + step) % sides}" for j in range(sides) for step in (0, 1)]
        supports: dict[str, Any] = {f"m{j}": "pinned" for j in range(sides)}
    else:
        held = {"radial": 0.25, "tangential": 0.0, "square_to_bar": 0.25 + 0.5 / sides}[sliding]
        bars = [f"c{j}-c{(j + 1) % sides}" for j in range(sides)]
        supports = {f"c{j}": held_along(j / sides + held) for j in range(sides)}
    try:
        twins.solve(twins.truss(points, bars, supports), twins.nodal("c0", fx=1.0, fy=0.7))
    except femcore.MechanismError:
        return False
    return True


@cache
def _network_is_stable(sides: int, top_radius: float) -> bool:
    frame = SpaceFrame()
    for j in range(sides):
        frame.node(("foot", j), *outward(j / sides))
        frame.node(("top", j), *(top_radius * outward((j + 0.5) / sides) + Z))
        frame.hold(("foot", j), X, Y, Z)
    for j in range(sides):
        for other in (("foot", j), ("foot", (j + 1) % sides), ("top", (j + 1) % sides)):
            frame.bar(("top", j), other)
    return frame.mechanisms() + frame.redundants() == 0


# A hexagon with its three long diagonals has no joint with only two bars.
HEXAGON = np.array([(0, 0), (4, -0.5), (7, 1), (6.5, 4), (3, 5.5), (-1, 3)])
SHARED = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 0), (0, 3), (1, 4)]
REMOVED, SUBSTITUTE = (2, 5), (0, 4)
BARS = [*SHARED, REMOVED]
LINKS = [(0, 1, 0), (0, 0, 1), (2, 0, 1)]


def _hexagon(pattern: int) -> tuple[Any, Any, Any]:
    """Joints, loads and bar stiffnesses."""
    shifts, loads, stiffnesses = scatter(pattern, 3, 6, 2)
    return HEXAGON + 0.08 * shifts, loads, 2 + stiffnesses.ravel()[: len(BARS)]


def _exchanged(pattern: int) -> Any:
    joints, loads, _ = _hexagon(pattern)
    pull = np.zeros((6, 2))
    chord = joints[REMOVED[1]] - joints[REMOVED[0]]
    pull[list(REMOVED)] = np.outer([1, -1], chord / np.hypot(*chord))
    S0, S1 = hand.joint_equilibrium(joints=joints, bars=[*SHARED, SUBSTITUTE], links=LINKS, loads=[loads, pull])
    found = hand.exchange_bars(forces=S0[:8], unit_forces=S1[:8], substitute_forces=S0[8], substitute_unit_forces=S1[8])
    return np.append(found.forces, found.removed)


def _solved_hexagon(pattern: int) -> Any:
    joints, loads, EA = _hexagon(pattern)
    stiffness = {f"n{a}-n{b}": value for (a, b), value in zip(BARS, EA, strict=True)}
    points = {f"n{j}": point for j, point in enumerate(joints)}
    model = twins.truss(points, stiffness, {"n0": "pinned", "n2": "roller"}, stiffness)
    return twins.solve(model, *[twins.nodal(f"n{j}", fx=fx, fy=fy) for j, (fx, fy) in enumerate(loads)])


def _exchange_sign() -> Evidence:
    right = _exchanged(0)[-1]
    return Evidence("force in the removed bar", -right, right, axial_forces(_solved_hexagon(0), ["n2-n5"])[0])


def _virtual_work(pattern: int, of_unit_load: bool = False) -> Any:
    """The movements of joint 4 along x and y."""
    joints, loads, EA = _hexagon(pattern)
    cases = np.zeros((3, 6, 2))
    cases[0], cases[1:, 4] = loads, np.eye(2)
    S = hand.joint_equilibrium(joints=joints, bars=BARS, links=LINKS, loads=cases)[:, : len(BARS)]
    lengths = [np.linalg.norm(joints[a] - joints[b]) for a, b in BARS]
    return virtual_work_deflection(forces=S[1:] if of_unit_load else S[0], unit_forces=S[1:], lengths=lengths, EA=EA)


def _denominator() -> Evidence:
    right, solved = _virtual_work(0)[1], _solved_hexagon(0).displacement("n4").uy
    return Evidence("movement of a truss joint", right / _virtual_work(0, of_unit_load=True)[1], right, solved)


CHECKS = [
    Check(
        id="space.determinacy_count",
        title="Bar count for a statically determinate space truss",
        source="Bleich 1933, Abs. 93, eq. (1), (2), (2'); Abs. 94; Abs. 97",
        functions=[hand.degree_of_indeterminacy],
        formula=_counted,
        twin=_rank_defects,
        twin_text="Redundants plus mechanisms, from the rank of PyNite's stiffness matrix; each truss is built once.",
        sort="3D solver",
        needs="Pynite",
        ranges={
            "form": Choice(
                ["open dome", "closed dome", "spire", "polyhedron", "rafter dome", "dome with a plane joint"]
            ),
            "sides": Integers(4, 8),
        },
        errata=[
            Erratum(
                place="Abs. 94, count for Abb. 866",
                reads="64 bars and 13 support links make 87 unknowns",
                right="74 bars",
                unsafe=False,
                nature="misprint",
                evidence=_vault_bar_count,
            )
        ],
    ),
    Check(
        id="space.foot_ring_stability",
        title="Stability of a pin-jointed polygonal foot ring on guided bearings",
        source="Bleich 1933, Abs. 93, Abb. 858-860",
        functions=[hand.foot_ring_is_stable],
        formula=lambda **ring: float(hand.foot_ring_is_stable(**ring)),
        twin=_ring_solves,
        twin_text="The ring in plan as a truss on inclined rollers: 1 if it solves, 0 if it is a mechanism.",
        ranges={"sides": Integers(3, 12), "sliding": Choice(["radial", "tangential", "square_to_bar", "anchored"])},
        edges=[{"sides": sides, "sliding": "radial"} for sides in range(3, 13)],
    ),
    Check(
        id="space.bar_exchange",
        title="Bar exchange method for trusses that cannot be solved joint by joint",
        source="Bleich 1933, Abs. 93, eq. (3)-(5)",
        functions=[hand.exchange_bars, hand.joint_equilibrium],
        formula=_exchanged,
        twin=lambda pattern: _solved_hexagon(pattern).end_forces[:, 0],
        twin_text="An irregular hexagon with its three long diagonals, solved directly, with random joints and loads.",
        ranges={"pattern": PATTERN},
        errata=[
            Erratum(
                place="Abs. 93, eq. (4)",
                reads="E' Z1 + E'' Z2 = +E^P",
                right="E' Z1 + E'' Z2 = -E^P, as eq. (3) requires; otherwise tension and compression change places",
                unsafe=True,
                nature="misprint",
                evidence=_exchange_sign,
            )
        ],
    ),
    Check(
        id="space.network_dome_parity",
        title="Regular network domes with an even number of sides are mechanisms",
        source="Bleich 1933, Abs. 93, Abb. 863",
        functions=[hand.network_dome_is_stable],
        formula=lambda sides, top_radius: float(hand.network_dome_is_stable(sides=sides)),
        twin=_network_is_stable,
        twin_text="One storey on fixed feet: 1 if PyNite's stiffness matrix has full rank. Each truss is built once.",
        sort="3D solver",
        needs="Pynite",
        ranges={"sides": Integers(3, 10), "top_radius": Choice([0.4, 0.65])},
    ),
    Check(
        id="space.unit_load_deflection",
        title="Joint deflection of a truss by the unit-load sum",
        source="Bleich 1933, Abs. 94, eq. (7)",
        functions=[virtual_work_deflection, hand.joint_equilibrium],
        formula=_virtual_work,
        twin=lambda pattern: _solved_hexagon(pattern).displacements[4, :2],
        twin_text="A joint's movement in a plane truss with random joints, bar stiffnesses and loads.",
        ranges={"pattern": PATTERN},
        errata=[
            Erratum(
                place="Abs. 94, eq. (7)",
                reads="delta = sum(S0 S' rho) / sum(S'^2 rho)",
                right="delta = sum(S0 S' rho); the quotient is a force, and its error depends on the units",
                unsafe=True,
                nature="error",
                remark="The units give it away.",
                evidence=_denominator,
            )
        ],
    ),
]
