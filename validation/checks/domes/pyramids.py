"""Checks of `classical.pyramids`."""

from functools import cache
from typing import Any

import numpy as np

from classical import pyramids as hand
from classical.schwedler_domes import dome_forces, resolve_joint_load
from classical.space_trusses import exchange_bars
from classical.trusses import virtual_work_deflection
from validation import Check, Choice, Erratum, Evidence, Integers, Printed
from validation.checks.twins import building as twins
from validation.checks.twins.domes import CACHED, PATTERN, Dome, held_along, joint_loads, plan, pyramid, scatter

HEIGHT = 15 * (1 - 0.242**2) ** 0.5  # of the book's spire, for ribs 15 long; its forces do not depend on the scale
# Sides, foot radius, height, ring heights, guided foot bars.
SPIRES = {
    "square": (4, 2.0, 5.0, (3.0, 1.8, 0.0), (0, 1, 2)),
    "pentagon": (5, 3.0, 9.0, (6.0, 2.5, 0.0), (0, 2, 3)),
    "hexagon": (6, 15 * 0.242, HEIGHT, tuple(HEIGHT * k / 5 for k in range(4, -1, -1)), (1, 3, 5)),
    "octagon": (8, 4.0, 7.0, (4.0, 0.0), (0, 3, 5)),
}
WIND = np.array([0.11, 0.23, 0.34, 0.45, 0.0])
DIAGONAL_EA = 0.4


def _dome(spire: str) -> Dome:
    return pyramid(*SPIRES[spire][:4])


def _loads(spire: str, pattern: int) -> Any:
    return scatter(pattern, 3, len(_dome(spire).radii), _dome(spire).sides)


def _facet(storeys: int, top_width: float, pattern: int) -> dict[str, Any]:
    depths, left, right = scatter(pattern, 3, storeys)
    return {"top_width": top_width, "base_width": 4.0, "depths": 2 + depths, "left_loads": left, "right_loads": right}


def _plane_facet(**shape: Any) -> Any:
    facet, m = _facet(**shape), shape["storeys"]
    levels = -np.cumsum([0, *facet["depths"]])
    widths = np.interp(-levels, [0, -levels[-1]], [facet["top_width"], facet["base_width"]])
    points = {
        f"{end}{k}": (side * widths[k] / 2, levels[k]) for k in range(m + 1) for end, side in (("L", -1), ("R", 1))
    }
    kinds = [("L", "L", 1), ("R", "R", 1), ("L", "R", 1), ("L", "R", 0)]
    bars = [f"{a}{k}-{b}{k + down}" for a, b, down in kinds for k in range(m)]
    loads = [twins.nodal(f"L{k}", fx=load) for k, load in enumerate(facet["left_loads"])]
    loads += [twins.nodal(f"R{k}", fx=-load) for k, load in enumerate(facet["right_loads"])]
    result = twins.solve(twins.truss(points, bars, {f"L{m}": "pinned", f"R{m}": "pinned"}), *loads)
    return result.end_forces[:, 0]


def _superposed_facets(spire: str, pattern: int) -> Any:
    dome, (n, radius, height, *_) = _dome(spire), SPIRES[spire]
    slope = np.degrees(np.arctan2(height, radius))
    pushes = resolve_joint_load(sides=n, rib_slope=slope, **joint_loads(_loads(spire, pattern)[:, :-1]))
    top, base = 2 * np.sin(np.pi / n) * np.array(dome.radii)[[0, -1]]
    depths = np.hypot(np.diff(dome.heights), np.diff(dome.radii) * np.cos(np.pi / n))
    facets = [
        hand.facet_forces(top_width=top, base_width=base, depths=depths, left_loads=left, right_loads=right)
        for left, right in zip(pushes.right.T, np.roll(pushes.left.T, -1, axis=0), strict=True)
    ]
    ribs = np.transpose([facets[j].left_rib + facets[j - 1].right_rib for j in range(n)]) - pushes.rib.cumsum(axis=0)
    return {"ribs": ribs, "diagonals": np.transpose([facet.diagonals for facet in facets])}


@cache
def _unit_forces(spire: str, closed: bool) -> dict[str, Any]:
    dome = _dome(spire)
    return dome.influences(dome.support(dome.truss(closed), SPIRES[spire][4] if closed else None))


def _space_truss(spire: str, loads: Any, closed: bool = True) -> dict[str, Any]:
    return {name: unit @ np.ravel(loads) for name, unit in _unit_forces(spire, closed).items()}


def _strained(dome: Dome, loads: Any) -> Any:
    """The forces of the bars that stretch: all but the top ring and the fixed foot ring."""
    found = dome_forces(**dome.arguments, **joint_loads(loads))
    return np.concatenate([found.ribs, found.rings[1:-1], found.diagonals], axis=None)


def _hand_ring(spire: str, EI_ring: float, pattern: int) -> Any:
    dome = _dome(spire)
    n, sides = dome.sides, 2 * np.sin(np.pi / dome.sides) * np.array(dome.radii)
    ribs = np.hypot(np.diff(dome.radii), np.diff(dome.heights))
    lengths = np.repeat([*ribs, *sides[1:-1], *np.sqrt(ribs**2 + sides[:-1] * sides[1:]) / DIAGONAL_EA], n)
    along = np.zeros((3, len(sides), n))
    along[1:, 0, 0] = -np.sin(np.pi / n), -np.cos(np.pi / n)
    first = _strained(dome, along).reshape(-1, n)
    unit = np.array([np.roll(first, side, axis=1).ravel() for side in range(n)])
    states = np.array([_strained(dome, _loads(spire, pattern)), unit[0]])[:, None]
    y0, flexibility = virtual_work_deflection(forces=states, unit_forces=unit, lengths=lengths, EA=1)
    return hand.top_ring_moments(
        deflections=y0,
        side=sides[0],
        EI_ring=EI_ring,
        own_flexibility=flexibility[0],
        neighbour_flexibility=-flexibility[1],
    )


@cache
def _unit_ring_moments(spire: str, EI_ring: float) -> Any:
    dome = _dome(spire)
    solution = dome.stiff_top_ring(EI_ring, DIAGONAL_EA).solve(dome.unit_loads())
    return np.array([solution.moments(*pair)[:, 0] for pair in dome.bars("rings")[: dome.sides]])


def _hand_spire(spire: str, loads: Any) -> dict[str, Any]:
    shape = dict(zip(("sides", "radius", "height", "ring_heights", "guided"), SPIRES[spire], strict=True))
    return vars(hand.spire_forces(**shape, **joint_loads(loads)))  # type: ignore[arg-type]


def _wind(side: int) -> Any:
    """The example's loads, square to a side of the hexagon, on its two ribs."""
    loads = np.zeros((3, 5, 6))
    loads[1, :, side] = loads[1, :, side + 1] = WIND * np.cos(np.pi / 6)
    loads[2, :, side], loads[2, :, side + 1] = -WIND / 2, WIND / 2
    return loads


def _hexagon_states() -> hand.ApexStates:
    return hand.apex_states(sides=6, rib_slope=np.degrees(np.arccos(0.242)), kept=(1, 3, 5))


def _hand_example() -> dict[str, Any]:
    unit, loads = _hexagon_states(), _wind(1)
    facet = resolve_joint_load(sides=6, rib_slope=90, **joint_loads(loads[:, :4, 1])).left
    values = {f"G{rib}": unit.ribs[0, rib - 1] for rib in (1, 2, 4, 6)} | {f"S{k + 1}": facet[k] for k in range(4)}
    values |= {f"E{k + 1}": unit.links[0, 2 * k] for k in range(3)}
    return values | _hand_spire("hexagon", loads) | {"apex, second case": _hand_spire("hexagon", _wind(0))["apex"]}


def _transposed() -> Evidence:
    links = _hexagon_states().links[:, ::2]
    E0 = np.array([1.30, -1.30, 0])
    Z = exchange_bars(forces=E0, unit_forces=links, substitute_forces=E0, substitute_unit_forces=links).removed
    # Loads on the feet, against the substitute links, give just the book's E0.
    loads = np.zeros((3, 5, 6))
    loads[1:, 4, 1::2] = np.outer([np.sin(np.pi / 6), -np.cos(np.pi / 6)], E0)
    return Evidence("Z1 from the book's own load terms, t", 1.80, Z[0], _space_truss("hexagon", loads)["apex"][0])


def _largest_apex_force(text: float, side: int) -> Evidence:
    by_hand, in_space = (np.abs(solve("hexagon", _wind(side))["apex"]).max() for solve in (_hand_spire, _space_truss))
    return Evidence("largest force in an apex bar, t", text, by_hand, in_space)


def _hand_square(slope: float) -> dict[str, Any]:
    unit = hand.apex_states(sides=4, rib_slope=slope, kept=(1, 2, 3))
    return {"ring": unit.foot_ring[0], "links": unit.links[0]}


def _square_ring(slope: float) -> dict[str, Any]:
    pulls = [plan(j / 4, -((-1) ** j) * np.cos(np.radians(slope))) for j in range(4)]
    supports = {f"c{(j + 1) % 4}": held_along(j / 4 + 3 / 8) for j in range(4)}
    model = twins.truss({f"c{j}": plan(j / 4) for j in range(4)}, [f"c{j}-c{(j + 1) % 4}" for j in range(4)], supports)
    result = twins.solve(model, *[twins.nodal(f"c{j}", fx=fx, fy=fy) for j, (fx, fy) in enumerate(pulls)])
    links = [result.reactions[(j + 1) % 4, :2] @ plan(j / 4 + 3 / 8) for j in range(4)]
    return {"ring": result.end_forces[:, 0], "links": links}


def _square_link() -> Evidence:
    by_hand, solved = (abs(solve(60)["links"][0]) for solve in (_hand_square, _square_ring))
    return Evidence("substitute link at a rib slope of 60 degrees", 2 * np.sqrt(2) * 0.5, by_hand, solved)


IN_SPACE: dict[str, Any] = {"sort": "3D solver", "needs": "Pynite"}
ANY_SPIRE: dict[str, Any] = {"spire": Choice(list(SPIRES)), "pattern": PATTERN}

CHECKS = [
    Check(
        id="pyramid.open_facets",
        title="Open braced pyramid as a set of plane cantilever facets",
        source="Bleich 1933, Abs. 95a, eq. (18)",
        functions=[hand.facet_forces],
        formula=lambda **shape: list(vars(hand.facet_forces(**_facet(**shape))).values()),
        twin=_plane_facet,
        twin_text="One trapezoidal facet in its true shape, with random storeys and loads along its ring bars.",
        ranges={"storeys": Integers(1, 5), "top_width": (0.5, 4.0), "pattern": PATTERN},
    ),
    Check(
        id="pyramid.open_facets/spatial",
        title="Joint loads resolved and facets superposed, against the whole open pyramid",
        source="Bleich 1933, Abs. 95a, eq. (18)",
        functions=[resolve_joint_load, hand.facet_forces],
        formula=_superposed_facets,
        twin=lambda spire, pattern: {
            name: _space_truss(spire, _loads(spire, pattern), closed=False)[name] for name in ("ribs", "diagonals")
        },
        twin_text=f"The space truss on guided bearings. {CACHED}",
        ranges=ANY_SPIRE,
        **IN_SPACE,
    ),
    Check(
        id="pyramid.stiff_top_ring",
        title="Open pyramid with a top ring that is stiff in plan",
        source="Bleich 1933, Abs. 95a, eq. (19), with eq. (10), (12)-(14)",
        functions=[hand.top_ring_moments, dome_forces, virtual_work_deflection],
        formula=_hand_ring,
        twin=lambda spire, EI_ring, pattern: _unit_ring_moments(spire, EI_ring) @ _loads(spire, pattern).ravel(),
        twin_text=f"The space truss on fixed feet, its top ring an inextensible frame that bends in plan. {CACHED}",
        ranges=ANY_SPIRE | {"EI_ring": Choice([1e-3, 0.1])},
        **IN_SPACE,
    ),
    Check(
        id="pyramid.closed_spire",
        title="Closed braced pyramid (spire) by bar exchange",
        source="Bleich 1933, Abs. 95b, eq. (a)-(c')",
        functions=[hand.spire_forces, hand.apex_states],
        formula=lambda spire, pattern: _hand_spire(spire, _loads(spire, pattern)),
        twin=lambda spire, pattern: _space_truss(spire, _loads(spire, pattern)),
        twin_text=f"All bar forces and reactions of the space truss on three guided bearings. {CACHED}",
        ranges=ANY_SPIRE,
        **IN_SPACE,
    ),
    Check(
        id="pyramid.example_hexagonal_spire",
        kind="example",
        title="Hexagonal five-storey spire under wind",
        source="Bleich 1933, Abs. 95b, example, eq. (a)-(e)",
        functions=[hand.spire_forces, hand.apex_states, resolve_joint_load],
        formula=_hand_example,
        twin=lambda: (
            _space_truss("hexagon", _wind(1)) | {"apex, second case": _space_truss("hexagon", _wind(0))["apex"]}
        ),
        twin_text="The space truss, in t. The figure is missing: equal storeys are inferred from the loads' 1:2:3:4.",
        printed={
            **{"G1": "1", "G2": "-0.67", "G4": "0.33", "G6": "-0.67", "E1": "-0.40", "E2": "0.08", "E3": "-0.16"},
            **{"S1": "0.13", "S3": "0.39", "S4": "0.52"},
            "S2": Printed("0.26", 0.006, "the book cuts 1.155 x 0.23 = 0.266 short"),
        },
        errata=[
            Erratum(
                place="Abs. 95b, eq. (e)",
                reads="the transpose of the coefficients (c), (c'), and hence Z = 1.80, -3.60, 1.80 t",
                right="Z = 3.58, -1.79, -1.79 t from the same load terms: the largest force is in another rib",
                unsafe=True,
                nature="error",
                evidence=_transposed,
            ),
            Erratum(
                place="Abs. 95b, eq. (d)",
                reads="E0 = 1.30 t, the facet's shear, and hence apex bars of 3.60 t at most",
                right="E0 = 1.83 t with the thrust of the inclined ribs on the foot ring, and apex bars of 5.03 t",
                unsafe=True,
                nature="error",
                remark="The size rests on equal storeys, which are inferred: the figure is missing.",
                evidence=lambda: _largest_apex_force(3.60, side=1),
            ),
            Erratum(
                place="Abs. 95b, wind on ribs 1 and 2",
                reads="E0 = 0, so that the apex bars carry nothing",
                right="the ribs' thrust gives E0 = 0, 0.52, -0.52 t, and apex bars of up to 1.44 t",
                unsafe=True,
                nature="error",
                remark="The size rests on equal storeys, which are inferred: the figure is missing.",
                evidence=lambda: _largest_apex_force(0.0, side=0),
            ),
        ],
        **IN_SPACE,
    ),
    Check(
        id="pyramid.example_square_stability",
        kind="example",
        title="Stability test of a closed square pyramid on three guided bearings",
        source="Bleich 1933, Abs. 93, Abb. 864",
        functions=[hand.apex_states],
        formula=_hand_square,
        twin=_square_ring,
        twin_text="The foot ring in plan, with a link along each bar, under the ribs' alternating radial pulls.",
        ranges={"slope": (10, 85)},
        samples=5,
        errata=[
            Erratum(
                place="Abs. 93, Abb. 864",
                reads="ring force sqrt(2) cos(alpha), and hence E' = 2 sqrt(2) cos(alpha)",
                right="half of each, with the links along the ring bars",
                unsafe=False,
                nature="minor",
                remark="The conclusion, that the pyramid is stable, stands.",
                evidence=_square_link,
            )
        ],
    ),
]
