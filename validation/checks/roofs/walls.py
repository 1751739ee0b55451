"""Framed walls, roof wind bracing and battened head rails."""

from typing import Any

import numpy as np

from classical import walls
from validation import Check, Choice, Integers, LogUniform, Printed
from validation.checks.twins.building import Table, bar, beam, distributed, frame, member, nodal, solve
from validation.checks.twins.cranes import web_loads
from validation.checks.twins.spatial import SpaceFrame, X, Y, Z

_SOURCE = "Bleich 1933, Abs. 79b"
# Diagonals of a panel, by their ends: a and b are the chords, m a post's middle, 0 and 1 the panel's two ends, and
# h its middle. The first of each pattern is in tension under a positive shear.
_DIAGONALS = {
    "single": ["b0 a1"],
    "crossed": ["b0 a1", "a0 b1"],
    "k": ["m0 a1", "m0 b1"],
    "diamond": ["m0 ah", "m0 bh", "ah m1", "bh m1"],
}
# The book's roof, from the eaves to the ridge (t, m).
_LENGTHS = [2.50, 2.03, 2.03, 2.03]
_WIND = [1.15, 1.18, 1.22, 1.24, 1.22, 1.18, 1.15]
_WIDTH = 4.5
_D1 = Printed("3.11", 0.01, "the author uses the rounded length 3.36")


def _wall(slope: float, wall_weight: float, **wall: float) -> Table:
    lintel = walls.lintel_load(wall_weight=wall_weight, span=wall["post_spacing"], height=wall["rail_spacing"])
    girder = walls.sloping_wind_girder_load(load=wall["pressure"], slope=slope)
    return vars(walls.wind_on_wall(**wall)) | {"lintel": lintel, "girder": girder}


def _wall_twin(
    pressure: float, post_spacing: float, rail_spacing: float, height: float, slope: float, wall_weight: float
) -> Table:
    masonry = wall_weight * min(rail_spacing, post_spacing)
    lines = {"s0": pressure * rail_spacing, "s1": pressure * post_spacing, "s2": masonry}
    model = beam([post_spacing, height, post_spacing], hinges=[1, 2])
    result = solve(model, *(distributed(name, qy=-load) for name, load in lines.items()))
    rail, post, lintel = (result.member(name) for name in lines)
    roof = np.cos(np.radians(slope)), np.sin(np.radians(slope))
    girder = web_loads((0, 0), (pressure, 0), [(roof, roof), ((0, -1), (0, 1)), ((2, -1), (0, 1))])[0]
    return {
        **{"rail_load": 2 * rail.V(0.0), "post_load": 2 * post.V(0.0), "lintel": 2 * lintel.V(0.0), "girder": girder},
        **{"rail_moment": rail.M(post_spacing / 2), "post_moment": post.M(height / 2)},
    }


def _panel_twin(shear: float, chord_length: float, width: float, pattern: str) -> Table:
    """One unrolled panel as a cantilever. Its bars do not stretch, so the stiff frame round it takes no shear."""
    xs, ys = {"0": 0, "h": chord_length / 2, "1": chord_length}, {"a": 0, "m": width / 2, "b": width}
    ring = ["a0", "ah", "a1", "m1", "b1", "bh", "b0", "m0"]
    points = {name: (xs[name[1]], ys[name[0]]) for name in ring}
    members = {f"r{k}": member(ring[k - 1], ring[k]) for k in range(8)}
    members |= {f"d{k}": bar(ends[:2], ends[3:]) for k, ends in enumerate(_DIAGONALS[pattern])}
    supports = {"a0": {"ux": "fixed"}, "m0": {"uy": "fixed"}, "b0": {"ux": "fixed"}}
    result = solve(frame(points, members, supports), nodal("m1", fy=-shear))
    diagonals = [result.member(f"d{k}") for k in range(len(_DIAGONALS[pattern]))]
    # What the diagonals pull along the chord a, wherever they meet it.
    pulls = [
        diagonal.N(0.0) * (points[other][0] - points[end][0]) / diagonal.length
        for diagonal, ends in zip(diagonals, _DIAGONALS[pattern], strict=True)
        for end, other in (ends.split(), ends.split()[::-1])
        if end[0] == "a"
    ]
    return {"length": diagonals[0].length, "diagonal": diagonals[0].N(0.0), "chord_load": -sum(pulls)}


def _roof() -> Table:
    shears = sum(_WIND) / 2 - np.cumsum([0, *_WIND[:3]])
    forces = walls.roof_bracing(shear=shears, chord_length=_LENGTHS, width=_WIDTH, pattern="k")
    return _numbered(d=forces.length, D=forces.diagonal, K=forces.chord_load)


def _roof_twin() -> Table:
    lengths = _LENGTHS + _LENGTHS[::-1]
    rows = {"a": 0, "m": _WIDTH / 2, "b": _WIDTH}
    points = {f"{row}{k}": (x, y) for k, x in enumerate(np.cumsum([0, *lengths])) for row, y in rows.items()}
    del points["m4"]
    members = {f"{a}-{b}": bar(a, b, 1.0) for a, b in _k_bracing()}
    model = frame(points, members, {"a0": "pinned", "a8": "roller"})
    result = solve(model, *(nodal(f"b{k + 1}", fy=-load) for k, load in enumerate(_WIND)))
    return _numbered(D=[result.member(f"m{k}-a{k + 1}").N(0.0) for k in range(4)])


def _k_bracing() -> list[tuple[str, str]]:
    """Chords, posts and diagonals of eight panels whose Ks open towards the middle."""
    bars = [(f"{row}{k}", f"{row}{k + 1}") for row in "ab" for k in range(8)] + [("a4", "b4")]
    for k in (0, 1, 2, 3, 5, 6, 7, 8):
        bars += [(f"m{k}", f"{row}{end}") for row in "ab" for end in (k, k + (1 if k < 4 else -1))]
    return bars


def _kinked_roof_twin() -> Table:
    """Two roof trusses on plan panels of 2 m, with a fan of web bars; the wind blows along -y."""
    heights = np.cumsum([0, *np.sqrt(np.square(_LENGTHS) - 4)])
    space, bars = SpaceFrame(), _k_bracing()
    for k, z in enumerate([*heights, *heights[-2::-1]]):
        for row, y in (("a", 0), ("b", _WIDTH), ("m", _WIDTH / 2))[: 2 if k == 4 else 3]:
            space.node(f"{row}{k}", 2 * k, y, z)
    for row, y in (("a", 0), ("b", _WIDTH)):
        space.node(row, 8, y, 0)
        bars += [(row, f"{row}{k}") for k in range(9)]
        space.hold(f"{row}0", Z)
        space.hold(f"{row}8", Z)
    for ends in bars:
        space.bar(*ends)
    space.hold("a0", X, Y)
    space.hold("a8", Y)
    solution = space.solve([{f"b{k + 1}": (0, -load, 0) for k, load in enumerate(_WIND)}])
    return _numbered(D=[solution.force(f"m{k}", f"a{k + 1}")[0] for k in range(4)])


def _numbered(**values: Any) -> Table:
    return {f"{name}{k + 1}": value for name, row in values.items() for k, value in enumerate(row)}


def _ladder(loads: Any, lengths: Any, depth: float, I_top: float, I_bottom: float = 1.0, **batten: Any) -> Table:
    """No member stretches."""
    count = len(lengths)
    points = {
        f"{row}{k}": (x, y) for k, x in enumerate(np.cumsum([0, *lengths])) for row, y in (("u", 0), ("o", depth))
    }
    chords = (("u", I_bottom), ("o", I_top))
    members = {f"{row}{k}": member(f"{row}{k}", f"{row}{k + 1}", I) for row, I in chords for k in range(count)}
    members |= {f"p{k}": member(f"u{k}", f"o{k}", **batten) for k in range(count + 1)}
    model = frame(points, members, {"u0": "pinned", f"u{count}": "roller"})
    ends = solve(model, *(nodal(f"o{k + 1}", fy=-load) for k, load in enumerate(loads))).end_forces
    bottom, top, battens = np.split(ends, [count, 2 * count])
    return {"chord_force": bottom[:, 0], "top_moment": top[:, 5], "bottom_moment": bottom[:, 5]} | {
        "batten_top": -battens[:, 5],
        "batten_bottom": battens[:, 2],
        "top_left": top[:, 2],
        "bottom_left": bottom[:, 2],
    }


def _rail(panels: int, unevenness: float = 0.0) -> tuple[Any, Any]:
    return 1 + unevenness * np.sin(np.arange(panels - 1)), 1 + unevenness * np.cos(np.arange(panels))


def _battened(
    panels: int, depth: float, I_top: float, unevenness: float = 0.0, I_bottom: float = 1.0, **_: float
) -> Table:
    loads, lengths = _rail(panels, unevenness)
    girder = walls.battened_girder(loads=loads, panel_lengths=lengths, depth=depth, I_top=I_top, I_bottom=I_bottom)
    return vars(girder) | {"top_left": -girder.top_moment, "bottom_left": -girder.bottom_moment}


def _design_values(forces: Table) -> Table:
    groups = {
        "chord_force": ["chord_force"],
        "strong_chord": ["top_moment", "top_left"],
        "weak_chord": ["bottom_moment", "bottom_left"],
        "batten": ["batten_top", "batten_bottom"],
    }
    return {name: max(np.abs(forces[part]).max() for part in parts) for name, parts in groups.items()}


_RAIL: Table = {"depth": (0.4, 0.8), "I_top": (1, 4)}

CHECKS = [
    Check(
        id="wall.member_loads",
        kind="rule",
        title="Wind and masonry on the members of a framed wall",
        source=f"{_SOURCE}, eq. (1), (2)",
        functions=[walls.wind_on_wall, walls.lintel_load, walls.sloping_wind_girder_load],
        formula=_wall,
        twin=_wall_twin,
        twin_text="Simple beams under their tributary strips, and a joint held in the roof's plane and by a post.",
        ranges={"pressure": (0.4, 1.5), "post_spacing": (2, 6), "rail_spacing": (1.5, 4), "height": (4, 12)}
        | {"slope": (0, 45), "wall_weight": (1.5, 4)},
    ),
    Check(
        id="wall.roof_wind_bracing",
        title="Wind bracing in a kinked roof",
        source=f"{_SOURCE}, eq. (3)-(10)",
        functions=[walls.roof_bracing],
        formula=lambda **panel: vars(walls.roof_bracing(**panel)),
        twin=_panel_twin,
        twin_text="One panel of each pattern, unrolled into the plane, with bars that do not stretch.",
        ranges={"shear": (1, 100), "chord_length": (1.5, 4), "width": (3, 8), "pattern": Choice(list(_DIAGONALS))},
    ),
    Check(
        id="wall.example_roof_bracing",
        kind="example",
        title="K-bracing of a 16 m roof under gable wind",
        source=f"{_SOURCE}, Abb. 758",
        functions=[walls.roof_bracing],
        formula=_roof,
        twin=_roof_twin,
        twin_text="The unrolled K-truss of eight panels (t, m).",
        printed=_numbered(
            d=["3.36", "3.03", "3.03", "3.03"], D=[_D1, "2.03", "1.24", "0.42"], K=["2.32", "1.36", "0.83", "0.28"]
        ),
    ),
    Check(
        id="wall.example_roof_bracing/space_truss",
        kind="example",
        title="The same K-bracing in the kinked roof itself",
        source=f"{_SOURCE}, Abb. 758",
        functions=[walls.roof_bracing],
        formula=lambda: {name: value for name, value in _roof().items() if name[0] == "D"},
        twin=_kinked_roof_twin,
        twin_text="A space truss of two roof trusses and the bracing between their top chords.",
        sort="3D solver",
        needs="Pynite",
    ),
    Check(
        id="wall.battened_head_rail",
        kind="approximate",
        title="Battened girder with hinges assumed at mid-panel",
        source="Bleich 1933, Abs. 80, eq. (11)-(13)",
        functions=[walls.battened_girder],
        formula=lambda **rail: _design_values(_battened(**rail)),
        twin=lambda panels, depth, I_top, I_batten: _design_values(_ladder(*_rail(panels), depth, I_top, EI=I_batten)),
        twin_text="The largest forces in a rigid-jointed ladder of unit panels under equal loads. Second moments are "
        "multiples of the weaker chord's.",
        ranges=_RAIL | {"panels": Integers(6, 8), "I_batten": LogUniform(2, 50)},
        samples=8,
        edges=[
            {"panels": 8, "depth": 0.8, "I_top": 4, "I_batten": 2},
            {"panels": 6, "depth": 0.8, "I_top": 4, "I_batten": 2},
            {"panels": 6, "depth": 0.8, "I_top": 1, "I_batten": 2},
            {"depth": 0.8, "I_top": 1, "panels": 8, "I_batten": 2},
        ],
        band={"chord_force": (0, 0.05), "strong_chord": (-0.04, 0.258), "weak_chord": (-0.53, 0), "batten": (0, 0.61)},
        unsafe="low",
        reason="Flexible battens move the chords' points of contraflexure, and shift shear to the weaker chord.",
    ),
    Check(
        id="wall.battened_head_rail/limit",
        title="Battened girder with rigid battens",
        source="Bleich 1933, Abs. 80, eq. (11)-(13)",
        functions=[walls.battened_girder],
        formula=_battened,
        twin=lambda panels, unevenness, **rail: _ladder(*_rail(panels, unevenness), bending="rigid", **rail),
        twin_text="A ladder of unequal panels and loads, with rigid battens and chords that do not stretch.",
        ranges=_RAIL | {"panels": Integers(2, 5), "unevenness": (0, 0.5), "I_bottom": (0.5, 3)},
    ),
]
