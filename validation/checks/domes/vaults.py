"""Checks of `classical.vaults`, and the book's pin-jointed example."""

from functools import cache
from typing import Any

import numpy as np

from classical import vault_deflections as bending
from classical import vaults as hand
from validation import Check, Erratum, Evidence, Integers, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.domes import PATTERN, plan, scatter
from validation.checks.twins.rounded import rounded
from validation.checks.twins.vaults import EXAMPLE, EXAMPLE_LOADS, EXAMPLE_WIND, Unfolded, Vault, node, space_forces

SHAPES: dict[str, Any] = {"facets": Integers(2, 4), "panels": Integers(2, 5), "length": (2.0, 12.0), "pattern": PATTERN}


def irregular(facets: int, panels: int, length: float, pattern: int) -> tuple[Vault, Any]:
    """A vault with unequal facets, and its vertical and horizontal loads."""
    slopes, depths, *loads = scatter(pattern, 4, facets + 1)
    uneven = np.linspace(60, -60, facets) + 8 * slopes[1:]
    return Vault(tuple(uneven), tuple(1 + depths[1:] / 2), panels, length), loads


def _two_bars(left_slope: float, right_slope: float, vertical: float, horizontal: float) -> Any:
    points = {"L": plan(left_slope / 360, -1), "J": (0, 0), "R": plan(right_slope / 360)}
    model = twins.truss(points, ["L-J", "J-R"], {"L": "pinned", "R": "pinned"})
    return -twins.solve(model, twins.nodal("J", fx=horizontal, fy=-vertical)).end_forces[:, 0]


def _hand_forces(**shape: Any) -> Any:
    vault, (vertical, horizontal) = irregular(**shape)
    return vars(hand.vault_forces(**vault.statics, vertical=vertical, horizontal=horizontal))


def _unfolded_forces(**shape: Any) -> Any:
    vault, loads = irregular(**shape)
    unfolded = Unfolded(vault)
    return unfolded.forces(unfolded.solve(*loads))


def _hand_lengthwise(ridge: int, load: float, **shape: Any) -> Any:
    vault, _ = irregular(**shape)
    size = hand.longitudinal_diagonal_force(force=load, panels=vault.panels, length=vault.length, depth=vault.depths)
    diagonals = np.repeat(size * (np.arange(len(size)) < ridge), vault.panels)
    return np.append(diagonals, np.zeros(len(size) * (vault.panels - 1)))


def _unfolded_lengthwise(ridge: int, load: float, **shape: Any) -> Any:
    unfolded = Unfolded(irregular(**shape)[0])
    found = unfolded.forces(twins.solve(unfolded.model, twins.nodal(node(ridge - 1, (ridge, 1)), fx=load)))
    return np.abs(np.append(found["diagonals"], found["posts"]))


def _named(prefix: str, values: Any, first: int = 1) -> dict[str, Any]:
    return {f"{prefix}{number}": value for number, value in enumerate(values, first)}


def _table(forces: Any) -> dict[str, Any]:
    """The book's table: half of the ridges, and the diagonals of the first facet."""
    table = _named("D", np.ravel(forces["diagonals"])[:4])
    for ridge, row in enumerate(np.reshape(forces["ridges"], (7, 8))[:4]):
        table |= _named(f"ridge {ridge}, panel ", row[:4])
    return table


def _example_forces() -> Any:
    return hand.vault_forces(**EXAMPLE.statics, vertical=EXAMPLE_LOADS)


def _hand_example() -> dict[str, Any]:
    slopes, forces = EXAMPLE.slopes, vars(_example_forces())
    net = hand.facet_loads(slopes=slopes, vertical=EXAMPLE_LOADS)
    wind = hand.facet_loads(slopes=slopes, vertical=0, horizontal=EXAMPLE_WIND)
    y = bending.facet_deflections(net_loads=[net, wind], **EXAMPLE.bending)
    moved = bending.ridge_movements(slopes=slopes, depths=EXAMPLE.depths, deflections=y)
    edge = hand.resolve_ridge_load(left_slope=90, right_slope=slopes[0], vertical=0, horizontal=1.5)
    values = forces | _table(forces) | _named("Sbar", net[:3]) | _named("y", y[0, :3]) | _named("wind y", y[1, :2])
    values |= _named("delta", moved.down[0, 1:4]) | _named("wind delta", moved.down[1, 1:3])
    return values | {"edge movement": -moved.right[0, 0], "wind Sl0": edge.left, "wind Sr0": edge.right}


@cache
def _unfolded_example() -> dict[str, Any]:
    unfolded = Unfolded(EXAMPLE)
    forces = unfolded.forces(unfolded.solve(EXAMPLE_LOADS))
    return forces | _table(forces)


def _slip(quantity: str, text: float, kind: str, bar: tuple[int, int]) -> Evidence:
    right = getattr(_example_forces(), kind)
    return Evidence(quantity, text, right[bar], _unfolded_example()[kind].reshape(right.shape)[bar])


def _rounded(texts: dict[str, str], within: float) -> dict[str, str | Printed]:
    reason = "the book rounds the joint loads to 0.01 t and their factors to four digits, and then takes differences"
    return rounded(within, reason, texts)


# Rounding moves Sbar by up to 0.012 t, and a chord force is 8.2 Sbar from each of two facets.
PRINTED = {
    **_rounded(_named("Sbar", ["6.05", "1.73", "0.62"]), 0.012),
    **_rounded(_named("D", ["-30.37", "21.72", "-13.01", "4.36"]), 0.06),
    **_rounded({"ridge 0, panel 1": "21.82", "ridge 0, panel 3": "46.74", "ridge 0, panel 4": "46.74"}, 0.09),
    **_rounded(_named("ridge 1, panel ", ["6.24", "-31.15", "-24.02", "-36.49"]), 0.17),
    **_rounded(_named("ridge 2, panel ", ["2.24", "-8.46", "-5.91", "-9.48"]), 0.05),
    **_rounded({"ridge 3, panel 2": "-7.66", "ridge 3, panel 3": "-7.66"}, 0.12),
    **_rounded(_named("y", ["3.41", "-1.06", "0.04"]), 0.012),
    **_rounded(_named("delta", ["16.8", "-4.5", "0.3"]), 0.11),
    **_rounded({"edge movement": "4.2"}, 0.06),
    **_named("wind y", ["-1.20", "0.60"]),
    **_named("wind delta", ["-6.7", "2.5"]),
    "wind Sl0": "1.044",
    "wind Sr0": "1.828",
}

CHECKS = [
    Check(
        id="vault.load_resolution",
        title="Resolving ridge loads of a braced barrel vault into its facet planes",
        source="Bleich 1933, Abs. 94, eq. (6), (6')",
        functions=[hand.resolve_ridge_load],
        formula=lambda **joint: list(vars(hand.resolve_ridge_load(**joint)).values()),
        twin=_two_bars,
        twin_text="One joint held by two pinned bars along the facets.",
        ranges={"left_slope": (-90, 90), "right_slope": (-90, 90), "vertical": (-5, 5), "horizontal": (-5, 5)},
        valid=lambda left_slope, right_slope, **_: 3 < abs(left_slope - right_slope) < 177,
    ),
    Check(
        id="vault.facet_forces",
        title="Bar forces of a pin-jointed barrel vault from its plane facet trusses",
        source="Bleich 1933, Abs. 94",
        functions=[hand.vault_forces],
        formula=_hand_forces,
        twin=_unfolded_forces,
        twin_text="The vault unfolded into one plane, its unequal facets tied along the ridges only.",
        ranges=SHAPES,
        scale=lambda **_: 1.0,
    ),
    Check(
        id="vault.facet_forces/spatial",
        title="Bar forces of the example vault in space, under any ridge loads",
        source="Bleich 1933, Abs. 94",
        functions=[hand.vault_forces],
        formula=lambda pattern: vars(
            hand.vault_forces(**EXAMPLE.statics, vertical=scatter(pattern, 14)[:7], horizontal=scatter(pattern, 14)[7:])
        ),
        twin=lambda pattern: {kind: unit @ scatter(pattern, 14) for kind, unit in space_forces(EXAMPLE).items()},
        twin_text="The space truss, solved once in PyNite for unit loads; the draws combine those with random loads.",
        sort="3D solver",
        needs="Pynite",
        ranges={"pattern": PATTERN},
    ),
    Check(
        id="vault.longitudinal_load",
        title="Diagonal forces of a barrel vault under a load along a ridge",
        source="Bleich 1933, Abs. 94, Abb. 868",
        functions=[hand.longitudinal_diagonal_force],
        formula=_hand_lengthwise,
        twin=_unfolded_lengthwise,
        twin_text="All diagonals and posts of the unfolded vault, held lengthwise on one edge ridge.",
        ranges=SHAPES | {"facets": Integers(2, 3), "ridge": Integers(1, 3), "load": (-5, 5)},
        valid=lambda ridge, facets, **_: ridge <= facets,
    ),
    Check(
        id="vault.example_pinned",
        kind="example",
        title="Six-facet barrel vault, 20 m by 30 m, pin-jointed",
        source="Bleich 1933, Abs. 94, first example",
        functions=[hand.vault_forces, hand.facet_loads, bending.facet_deflections, bending.ridge_movements],
        formula=_hand_example,
        twin=_unfolded_example,
        twin_text="All bar forces of the unfolded vault, in t. The deflections, in cm, meet the printed ones only.",
        scale=lambda: 1.0,
        printed=PRINTED,
        errata=[
            Erratum(
                place="Abs. 94, first example, posts of facet 2-3",
                reads="V = -0.62 t, the net facet load",
                right="-7.26 and -6.63 t in turn: a post carries the push of one ridge",
                unsafe=True,
                nature="error",
                evidence=lambda: _slip("midspan post of facet 2-3, t", -0.62, "posts", (2, 3)),
            ),
            Erratum(
                place="Abs. 94, first example, posts of facet 1-2",
                reads="V = -1.73 t, the net facet load",
                right="-7.04 and -5.31 t in turn",
                unsafe=True,
                nature="error",
                evidence=lambda: _slip("midspan post of facet 1-2, t", -1.73, "posts", (1, 3)),
            ),
            Erratum(
                place="Abs. 94, first example, ridge 0, panel I-II",
                reads="-21.82 t",
                right="+21.82 t, the chord force U2 of the same table",
                unsafe=False,
                nature="misprint",
                evidence=lambda: _slip("ridge force, t", -21.82, "ridges", (0, 1)),
                tolerance=0.005,
            ),
            Erratum(
                place="Abs. 94, first example, ridge 3, panel III-IV",
                reads="-11.22 t, and the second example uses it again",
                right="2 (-5.11) = -10.22 t, or -10.36 t without rounding",
                unsafe=False,
                nature="minor",
                evidence=lambda: _slip("ridge force, t", -11.22, "ridges", (3, 3)),
                tolerance=0.02,
            ),
        ],
    ),
]
