"""Seeded random frames that cross every member kind with every end condition and load."""

import math

import numpy as np

KINDS = ["plain", "truss", "bar", "foundation", "taper", "haunch", "circle", "parabola", "tapered arc", "bedded arc",
         "rigid axial", "rigid arc", "rigid bending", "rigid footing", "cut haunch", "stiffening ground"]  # fmt: skip
ENDS = ["fixed", "hinge", "springs", "slide x", "slide y", "offsets", "offset hinge springs"]
LOADS = [
    "weight",
    "point",
    "point local",
    "global",
    "local",
    "projected",
    "temperature",
    "misfit",
    "nodal",
    "settlement",
]


def frame(seed, kind=None, ends=None, shear=None):
    """A two-bay frame on fixed feet. Its member "it" has the given kind and ends; the others are drawn at random.

    Each of LOADS is a case. The columns alone are stable, so no end condition makes a mechanism.
    """
    random = np.random.default_rng(seed)

    def between(low, high):
        return float(random.uniform(low, high))

    def plate(depth):
        return {
            "material": "steel",
            "shape": "i",
            "h": depth,
            "b": between(0.18, 0.3),
            "tw": 0.01,
            "tf": between(0.012, 0.02),
        }

    nodes = {}
    for bay in range(3):
        nodes[f"F{bay}"] = [9 * bay + between(-1, 1), between(-0.5, 0.5)]
        nodes[f"E{bay}"] = [9 * bay + between(-1, 1), between(4, 8)]
    members = {f"column{bay}": {"nodes": [f"F{bay}", f"E{bay}"], "section": "deep"} for bay in range(3)}
    members["column1"]["section"] = ["deep", "slim"] if random.random() < 0.3 else "slim"
    members["it"] = _member(["E0", "E1"], kind or random.choice(KINDS), ends or random.choice(ENDS), between)
    members["other"] = _member(["E2", "E1"], random.choice(KINDS), random.choice(ENDS), between)
    loaded = ["it", "other", "column0"]

    def spread(axes):
        first = between(0, 0.4)
        values = {key: [between(-9, 9), between(-9, 9)] for key in ("qx", "qy")}
        span = [{"fraction": first}, {"fraction": between(first + 0.1, 1)}]
        return [
            {"type": "distributed", "member": loaded, "axes": axes, "span": span, **values},
            {"type": "distributed", "member": "it", "axes": axes, "qy": between(-9, 0)},
        ]

    def forces():
        return {key: between(-30, 30) for key in ("fx", "fy", "mz")}

    cases = {
        "point": [{"type": "point", "member": loaded, "at": {"fraction": between(0.05, 0.95)}, **forces()}],
        "point local": [
            {"type": "point", "member": "it", "at": {"fraction": at}, "axes": "local", **forces()}
            for at in (0.0, between(0.05, 0.95), 1.0)
        ],
        **{axes: spread(axes) for axes in ("global", "local", "projected")},
        "temperature": [
            {"type": "temperature", "member": loaded, "uniform": between(-30, 30), "gradient": between(-9, 9)}
        ],
        "misfit": [{"type": "misfit", "member": "it", "elongation": between(-0.004, 0.004)}],
        "nodal": [{"type": "nodal", "node": node, **forces()} for node in ("E0", "E1", "F2")],
        "settlement": [
            {"type": "settlement", "node": ["F0", "F2"], "ux": 0.002, "uy": between(-0.01, 0), "rz": 0.0005}
        ],
    }
    return {
        "materials": {"steel": {"E": 2.1e8, "G": 8.1e7, "alpha": 1.2e-5, "unit_weight": 78.5, "fy": 2.35e5}},
        "sections": {
            "slim": plate(between(0.25, 0.4)),
            "deep": plate(between(0.5, 1.0)),
            "rod": {"material": "steel", "A": between(0.001, 0.004), "h": 0.1},
        },
        "nodes": nodes,
        "members": members,
        "supports": {
            "F0": "fixed",
            "F1": {"ux": "fixed", "uy": "fixed", "rz": between(2e4, 9e4)},
            "F2": {"ux": between(1e4, 1e5), "uy": "fixed", "rz": "fixed", "angle": between(-40, 40)},
        },
        "cases": {"weight": {"self_weight": True}} | {name: {"loads": loads} for name, loads in cases.items()},
        "combinations": {"all": {name: between(-1, 1.5) for name in LOADS}},
        "analysis": {"shear": bool(random.random() < 0.5) if shear is None else shear},
    }


def as_built(data):
    """Add a post at a node on "it", unless that is a bar without I; and couples, arms and a zone under load."""
    if data["members"]["it"]["section"] != "rod":
        data["nodes"]["on it"] = {"on": "it", "at": {"fraction": 0.44}}
        data["members"]["post"] = {"nodes": ["on it", "F1"], "section": "slim"}
        data["cases"]["nodal"]["loads"].append({"type": "nodal", "node": "on it", "fx": 9.0, "fy": -20.0, "mz": 4.0})
    data["cases"]["point"]["loads"].append({"type": "point", "member": "it", "at": {"fraction": 0.44}, "fy": 7.0})
    curved = any("arc" in member for member in data["members"].values())
    for axes in ("global", "local", "projected"):
        spread = {"type": "distributed", "member": ["it", "other"], "axes": axes}
        zone = {"span": [{"x": 15.0}, {"x": 2.5}], "qy": -3.0 if curved else [-1.0, -6.0], "mz": 0.7}
        arms = {"span": "nodes", "qx": [2.0, -1.0], "qy": [-4.0, 1.5], "mz": [3.0, -1.0]}
        data["cases"][axes]["loads"] += [spread | zone, spread | arms]
    return data


def _member(nodes, kind, ends, between):
    rise = math.copysign(between(0.5, 3.5), between(-1, 1))
    circle, parabola = ({"shape": shape, "rise": rise} for shape in ("circle", "parabola"))
    member = {"nodes": nodes, "section": "slim"} | {
        "plain": {},
        "truss": {"type": "truss"},
        "bar": {"type": "truss", "section": "rod"},
        "foundation": {"foundation": 10 ** between(1, 5.5)},
        "taper": {"section": ["deep", "slim"]},
        "haunch": {"haunches": {side: {"length": between(1, 2.5), "section": "deep"} for side in ("start", "end")}},
        "cut haunch": {"haunches": {"start": {"length": 2.1}, "end": {"length": 1.4, "depth": 0.2, "side": "top"}}},
        "stiffening ground": {"foundation": [0.0, 6e4 * abs(rise)]},
        "circle": {"arc": circle},
        "parabola": {"arc": parabola | {"inertia": "secant"}},
        "tapered arc": {"arc": parabola, "section": ["slim", "deep"]},
        "bedded arc": {"arc": circle, "foundation": 10 ** between(2, 4)},
        "rigid axial": {"axial": "rigid"},
        "rigid arc": {"axial": "rigid", "arc": circle},
        "rigid bending": {"bending": "rigid"},
        "rigid footing": {"bending": "rigid", "axial": "rigid", "foundation": 10 ** between(2, 4.5)},
    }[str(kind)]

    def springs():
        turning = {} if member.get("type") else {"rz": between(3e3, 9e4)}
        return {"ux": between(2e4, 5e5), "uy": between(2e4, 5e5), **turning}

    def arm():
        return {"offset": [between(-0.4, 0.4), between(-0.4, 0.4)]}

    return (
        member
        | {
            "fixed": {},
            "hinge": {"hinges": "end"},
            "springs": {"start": springs(), "end": springs()},
            "slide x": {"end": {"ux": "free"}},
            "slide y": {"start": {"uy": between(10, 99) if member.get("type") else "free"}},
            "offsets": {"start": arm(), "end": arm()},
            "offset hinge springs": {"start": arm() | {"rz": "free"}, "end": arm() | springs()},
        }[str(ends)]
    )
