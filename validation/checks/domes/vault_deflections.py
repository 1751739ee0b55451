"""Checks of `classical.vault_deflections`."""

from functools import cache
from typing import Any

import numpy as np

from classical import vault_deflections as hand
from classical.vaults import facet_loads, vault_forces
from validation import Check, Choice, Erratum, Evidence, Integers, Printed
from validation.checks.domes.vaults import irregular
from validation.checks.twins import building as twins
from validation.checks.twins import vaults as _vaults
from validation.checks.twins.domes import CACHED, PATTERN, scatter
from validation.checks.twins.vaults import (
    EXAMPLE,
    EXAMPLE_EI_RING,
    EXAMPLE_LOADS,
    EXAMPLE_WIND,
    Unfolded,
    Vault,
    circular,
)

# Vaults with the example's steel, and the stiffness of their rings.
RINGED = {
    "example": (EXAMPLE, EXAMPLE_EI_RING),
    "four facets": (circular(4, 45, 6, 2000, 900, EA=6e4, diagonal_EA=3e4, post_EA=4e4), 1.5e6),
    "five facets": (circular(5, 55, 6, 2400, 1000, EA=8e4, diagonal_EA=4e4, post_EA=6e4), 6e6),
}


def _hand_movements(facets: int, pattern: int) -> Any:
    vault = irregular(facets, 2, 1, pattern)[0]
    return vars(
        hand.ridge_movements(slopes=vault.slopes, depths=vault.depths, deflections=scatter(pattern + 1, facets))
    )


def _imposed_movements(facets: int, pattern: int) -> Any:
    vault, y = irregular(facets, 2, 1, pattern)[0], np.pad(scatter(pattern + 1, facets), 1)
    points, bars, shifts = {}, [], []
    for k, joint in enumerate(vault.section):
        points[f"j{k}"] = joint
        for side, direction in enumerate(vault.planes(k)):
            end, (ux, uy) = f"s{k}_{side}", -y[k + side] * direction
            points[end] = joint + 0.2 * (2 * side - 1) * direction
            bars.append(f"j{k}-{end}")
            shifts.append(twins.settlement(end, ux=ux, uy=uy))
    model = twins.truss(points, bars, {name: "pinned" for name in points if name[0] == "s"})
    moved = twins.solve(model, *shifts).displacements[::3, :2]
    inward = np.vstack([(0, 1), vault.directions, (0, -1)]) @ [(0, -1), (1, 0)]
    return {
        "down": -moved[:, 1],
        "right": moved[:, 0],
        "normal_left": np.sum(moved * inward[:-1], axis=1),
        "normal_right": np.sum(moved * inward[1:], axis=1),
        "rotations": np.sum(np.diff(moved, axis=0) * inward[1:-1], axis=1) / vault.depths,
    }


def _slender(facets: int, half_angle: float, slenderness: float, panels: int, web: float | None) -> Vault:
    depth = circular(facets, half_angle, panels, 1).depths[0]
    return circular(facets, half_angle, panels, slenderness * depth, diagonal_EA=web, post_EA=web)


def _hand_drops(vault: Vault, web_factor: float = 0.8) -> Any:
    net = facet_loads(slopes=vault.slopes, vertical=_vaults.plan_loads(vault, 1))
    y = hand.facet_deflections(net_loads=net, **vault.bending, web_factor=web_factor)
    return hand.ridge_movements(slopes=vault.slopes, depths=vault.depths, deflections=y).down


def _truss_drops(vault: Vault) -> Any:
    unfolded = Unfolded(vault)
    return unfolded.drops(unfolded.solve(_vaults.plan_loads(vault, 1)))


def _drops(drops: Any) -> dict[str, Any]:
    return {"largest": np.abs(drops).max(), "all ridges": drops}


def _ring_loads(vault: Vault, left: float, right: float, wind: float) -> dict[str, Any]:
    """A pressure on plan that differs between the halves, and wind on one edge as a share of a joint load."""
    full = _vaults.plan_loads(vault, 0.130e-4)
    side = np.sign(np.arange(len(full)) - (len(full) - 1) / 2)
    horizontal = wind * full[1] * np.eye(len(full))[0]
    return {"vertical": full * (left + right + (right - left) * side) / 2, "horizontal": horizontal}


def _bending(vault: Vault) -> dict[str, Any]:
    """The web's allowance of 0.8 is given as such for the book's six facets, and within EA for the others."""
    return vault.bending | ({} if len(vault.slopes) == 6 else {"web_factor": 1.0, "EA": 0.8 * vault.EA})


def _hand_rings(vault: Vault, EI_ring: float, **loads: Any) -> hand.StiffRings:
    return hand.stiff_rings(slopes=vault.slopes, **_bending(vault), EI_ring=EI_ring, **loads)


def _hand_moments(vault: str, **pressures: float) -> Any:
    moments = _hand_rings(*RINGED[vault], **_ring_loads(RINGED[vault][0], **pressures)).moments[1:-1]
    return {"peak": np.abs(moments).max(), "first harmonic": moments}


def _frame_moments(vault: str, **pressures: float) -> Any:
    shape, EI_ring = RINGED[vault]
    loads = np.concatenate(list(_ring_loads(shape, **pressures).values()))
    moments = _vaults.space_ring_moments(shape, EI_ring)[:-1] @ loads
    sine = np.sin(np.pi * np.arange(1, shape.panels) / shape.panels)
    return {"peak": np.abs(moments).max(), "first harmonic": moments @ sine / (sine @ sine)}


def _hand_example() -> dict[str, Any]:
    rings = _hand_rings(EXAMPLE, EXAMPLE_EI_RING, vertical=EXAMPLE_LOADS)
    wind = _hand_rings(EXAMPLE, EXAMPLE_EI_RING, vertical=0, horizontal=EXAMPLE_WIND)
    loads = EXAMPLE_LOADS + np.outer(np.sin(np.pi * np.arange(1, 8) / 8), rings.ridge_loads)
    ridges = vault_forces(**EXAMPLE.statics, vertical=loads).ridges[:4, 3]
    return {"M1": rings.moments[1], "wind M1": wind.moments[1], "ridges": ridges, "largest drop": rings.down.max()}


def _frame_example() -> dict[str, Any]:
    solution = _vaults.unit_solution(EXAMPLE, EXAMPLE_EI_RING)
    moments = _vaults.space_ring_moments(EXAMPLE, EXAMPLE_EI_RING)[0]
    return {
        "M1": (moments[:, :7] @ EXAMPLE_LOADS).max(),
        "wind M1": (moments[:, 7:] @ EXAMPLE_WIND).min(),
        "ridges": [solution.force((k, 3), (k, 4))[:7] @ EXAMPLE_LOADS for k in range(4)],
        "largest drop": max(-solution.displacements[k, 4][:7, 2] @ EXAMPLE_LOADS for k in range(7)),
    }


def _moments_from_printed_equations() -> Any:
    """Eq. (d) and (f) with their printed coefficients, and with 1 / l2 in its right place."""
    rotations = 0.0007096 * np.array([(97.13, -69.77, 17.10), (-146.64, 180.14, -84.51), (85.98, -242.64, 168.00)])
    a, b, c = 1 / 298.7, 1 / 340.1, 1 / 361.2
    reactions = np.array([(-a - b, b, 0), (b, -b - c, c), (0, 2 * c, -2 * c)])
    kinks = np.array([(1, -1, 0), (0, 1, -1), (0, 0, 2)])
    ring = 0.00001998 * np.array([(4, 1, 0), (1, 4, 1), (0, 2, 4)])
    return np.linalg.solve(ring - kinks @ rotations @ reactions, kinks @ [0.05635, -0.06280, 0.01341])


def _second_reaction() -> Evidence:
    widths, moments = [298.7, 340.1, 361.2], [0, 111.1, 10.76, -62.64]
    model = twins.beam(widths, hinges=[1, 2])
    couples = [twins.point(f"s{k}", 1.0, mz=moments[k + 1] - moments[k]) for k in range(3)]
    right = hand.ring_reactions(widths=widths, moments=moments)[2]
    return Evidence("C2 from the printed moments, t", 0.136, right, twins.solve(model, *couples).reaction("n2").fy)


def _hand_folding(vault: str, rings: bool) -> Any:
    shape, EI_ring = RINGED[vault]
    loads = _vaults.plan_loads(shape, 0.130e-4)
    return hand.folding_factor(slopes=shape.slopes, **_bending(shape), vertical=loads, EI_ring=EI_ring * rings)


@cache
def _frame_folding(vault: str, rings: bool) -> float:
    shape, EI_ring = RINGED[vault]
    loads = _vaults.space_loads(shape, _vaults.plan_loads(shape, 0.130e-4))
    return _vaults.in_space(shape, EI_ring * rings).buckling_factor(loads)


CHECKS = [
    Check(
        id="vault.ridge_kinematics",
        title="Ridge displacements and facet rotations from in-plane facet deflections",
        source="Bleich 1933, Abs. 94, eq. (10)-(12)",
        functions=[hand.ridge_movements],
        formula=_hand_movements,
        twin=_imposed_movements,
        twin_text="Each ridge as a joint on two bars along its facets, whose far ends are moved by the deflections.",
        ranges={"facets": Integers(2, 5), "pattern": PATTERN},
    ),
    Check(
        id="vault.deflection_sine",
        kind="approximate",
        title="Approximate facet deflections of a pin-jointed barrel vault",
        source="Bleich 1933, Abs. 94, eq. (8), (9)",
        functions=[hand.facet_deflections, hand.ridge_movements, facet_loads],
        formula=lambda **shape: _drops(_hand_drops(_slender(**shape))),
        twin=lambda **shape: _drops(_truss_drops(_slender(**shape))),
        twin_text="Midspan drops of the unfolded circular vault under a load on plan; `web` is web over ridge area.",
        ranges={
            "facets": Choice([4, 6]),
            "half_angle": (35, 55),
            "slenderness": (6, 10),
            "panels": Choice([6, 8]),
            "web": (0.4, 0.8),
        },
        samples=12,
        edges=[
            {"facets": 4, "half_angle": 55, "slenderness": 6, "panels": 6, "web": 0.4},
            {"facets": 4, "half_angle": 55, "slenderness": 6, "panels": 8, "web": 0.4},
            {"facets": 4, "half_angle": 35, "slenderness": 6, "panels": 8, "web": 0.4},
            {"facets": 6, "half_angle": 35, "slenderness": 10, "panels": 8, "web": 0.8},
            {"facets": 4, "half_angle": 37.5, "slenderness": 6, "panels": 8, "web": 0.4},
        ],
        band={"largest": (-0.365, 0.13), "all ridges": (-0.588, 0.338)},
        unsafe="low",
        reason="One factor, 0.8, stands for the strain of the web bars, which is not shared like that of the chords.",
    ),
    Check(
        id="vault.deflection_sine/limit",
        title="Facet deflections with a rigid web and ever more panels",
        source="Bleich 1933, Abs. 94, eq. (8), (9)",
        functions=[hand.facet_deflections],
        formula=lambda: _hand_drops(_slender(3, 50, 8, 8, None), web_factor=1),
        twin=lambda panels: _truss_drops(_slender(3, 50, 8, panels, None)),
        twin_text="The unfolded vault with inextensible web bars.",
        refine=("panels", [8, 16, 32]),
        tolerance=0.005,
        reason="The formula is the limit of endlessly many panels; the error falls with the square of their number.",
    ),
    Check(
        id="vault.stiff_rings",
        kind="approximate",
        title="Barrel vault with bending-stiff transverse rings",
        source="Bleich 1933, Abs. 94, eq. (13)-(15)",
        functions=[hand.stiff_rings, hand.ring_reactions],
        formula=_hand_moments,
        twin=_frame_moments,
        twin_text=f"The space truss with continuous rings: largest moment, and first sine harmonic. {CACHED}",
        sort="3D solver",
        needs="Pynite",
        ranges={"vault": Choice(list(RINGED)), "left": (0.5, 1), "right": (0.5, 1), "wind": (0, 0.5)},
        edges=[
            {"vault": "example", "left": 0.594, "right": 0.5, "wind": 0.45},
            {"vault": "five facets", "left": 0.795, "right": 0.57, "wind": 0.48},
            {"vault": "five facets", "left": 0.625, "right": 0.5, "wind": 0.3},
            {"vault": "five facets", "left": 0.875, "right": 0.688, "wind": 0.45},
        ],
        band={"peak": (-0.46, 0.02), "first harmonic": (-0.52, 0.5)},
        unsafe="low",
        reason="The method takes the moments as a sine along the vault, and one factor for the strain of the web.",
    ),
    Check(
        id="vault.example_stiff_rings",
        kind="example",
        title="The 20 m by 30 m vault with I 18 rings: vertical load and edge wind",
        source="Bleich 1933, Abs. 94, second example, eq. (a)-(h)",
        functions=[hand.stiff_rings, vault_forces],
        formula=_hand_example,
        twin=_frame_example,
        twin_text="The space truss with continuous rings, in t and cm, with diagonals assumed to be of 19.2 cm2.",
        sort="3D solver",
        needs="Pynite",
        band={
            "M1": (-0.0021, -0.002),
            "wind M1": (0.006, 0.0061),
            "ridges": (-0.1, 0.1),
            "largest drop": (-0.44, -0.43),
        },
        unsafe="low",
        reason="The method is approximate: it finds the peak moment, but only 57 % of the largest deflection.",
        printed={"M1": Printed("111.1", 0.2, "the book's equations (g) have four digits and are ill-conditioned")},
        errata=[
            Erratum(
                place="Abs. 94, second example, C2",
                reads="C2 = 0.00334 M1 + ..., carried into every result of both load cases",
                right="C2 = 0.00294 M1 + ..., which is 1 / l2; then M = 111.2, 8.7 and -59.4 cmt",
                unsafe=False,
                nature="error",
                evidence=_second_reaction,
            ),
            Erratum(
                place="Abs. 94, second example, total force of ridge 2",
                reads="-11.79 - 9.48 = -20.27 t",
                right="-21.27 t",
                unsafe=True,
                nature="minor",
                evidence=lambda: Evidence("ridge force, t", -20.27, _hand_example()["ridges"][2], -11.79 - 9.48),
                tolerance=0.005,
            ),
        ],
    ),
    Check(
        id="vault.example_stiff_rings/equations",
        kind="example",
        title="Ring moments of the 20 m by 30 m vault from the book's own equations",
        source="Bleich 1933, Abs. 94, second example, eq. (d), (f)",
        functions=[hand.stiff_rings],
        formula=lambda: _hand_rings(EXAMPLE, EXAMPLE_EI_RING, vertical=EXAMPLE_LOADS).moments[1:4],
        twin=_moments_from_printed_equations,
        twin_text="The printed equations (d) and (f), solved with the coefficient of M1 in C2 corrected.",
        sort="printed numbers",
        band=(-0.0062, 0.0008),
        reason="The printed equations start from deflections that are rounded to 0.01 cm, the smallest being 0.04 cm.",
    ),
    Check(
        id="vault.stability",
        kind="approximate",
        title="Buckling factor of a barrel vault by folding of its cross-section",
        source="Bleich 1933, Abs. 94, eq. (16), (17)",
        functions=[hand.folding_factor],
        formula=_hand_folding,
        twin=_frame_folding,
        twin_text="Linear buckling of three vaults in space, with and without stiff rings: PyNite's elastic stiffness "
        "and its beams' geometric stiffness, with that of the pinned bars added.",
        sort="3D solver",
        needs="Pynite",
        edges=[{"vault": vault, "rings": rings} for vault in RINGED for rings in (False, True)],
        band=(-0.21, 0.23),
        unsafe="high",
        reason="The method assumes one sine wave along the vault, and ignores the forces in ridges and diagonals.",
        errata=[
            Erratum(
                place="Abs. 94, stability of the pin-jointed vault",
                reads="nu = 0.84, without working",
                right="0.19 by the method and 0.23 in space, with the web assumed",
                unsafe=True,
                nature="minor",
                remark="The conclusion, that the vault is unstable, stands.",
                evidence=lambda: Evidence(
                    "buckling factor", 0.84, _hand_folding("example", False), _frame_folding("example", False)
                ),
                tolerance=0.21,
            )
        ],
    ),
]
