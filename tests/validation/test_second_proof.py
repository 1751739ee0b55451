"""The exact frame formulas of `classical`, proved in symbols: its own functions run on them, beside a derivation.

The checks show agreement at some fifty points. This shows it at all of them.
"""

import numpy as np
import pytest

import femcore
from classical import _arguments, columns, fixity, gables, lanterns, portals
from validation.derivation.deriving import Parameters
from validation.derivation.frame import Frame
from validation.derivation.paths import ResultPath
from validation.derivation.ratios import Ratio
from validation.derivation.solving import Solution

VALUES = {
    "l": 20,
    "h": 6,
    "f": 2,
    "ratio": 1.5,
    "EI": 4e4,
    "p": 3,
    "w": 2,
    "a": 4,
    "b": 13,
    "e": 0.5,
    "y": 5,
    "strain": 4e-4,
}
MEMBERS = ("AB", "BC", "CD", "DE")
FIELDS = {
    "thrust_left": (1, "A", "fx"),
    "thrust_right": (-1, "E", "fx"),
    "vertical_left": (1, "A", "fy"),
    "vertical_right": (1, "E", "fy"),
    "foot_left": (1, "AB", "M", "start"),
    "eaves_left": (1, "BC", "M", "start"),
    "ridge": (1, "BC", "M", "end"),
    "eaves_right": (1, "CD", "M", "end"),
    "foot_right": (1, "DE", "M", "end"),
}


def line(member, **keys):
    return {"type": "distributed", "member": member, "axes": "projected"} | keys


def point(member, at, **keys):
    return {"type": "point", "member": member, "at": at} | keys


# Each load, and its arguments in `classical`.
LOADS = {
    "halves": ([line("BC", qy="= -p"), line("CD", qy="= -w")], {"left": "p", "right": "w"}),
    "left force": ([point("BC", {"x": "= a"}, fy="= -p")], {"force": "p", "at": "a"}),
    "right force": ([point("CD", {"x": "= b"}, fy="= -p")], {"force": "p", "at": "b"}),
    "stretch": (
        [line("BC", qy="= -p", span=[{"x": "= a"}, {"fraction": 1}]), line("CD", qy="= -p", span=[0, {"x": "= b"}])],
        {"q": "p", "q_from": "a", "q_to": "b"},
    ),
    "wind": ([line("AB", qx="= w")], {"q": "w"}),
    "column force": ([point("AB", "= y", fx="= p")], {"force": "p", "level": "y"}),
    "bracket": ([point("AB", "= y", fy="= -p", mz="= -p * e")], {"force": "p", "reach": "e", "level": "y"}),
    "warming": ([{"type": "temperature", "member": MEMBERS, "uniform": "= strain"}], {"strain": "strain"}),
}
GABLES = {
    "halves": gables.roof_load,
    "left force": gables.roof_point_load,
    "right force": gables.roof_point_load,
    "wind": gables.wind_on_column,
    "column force": gables.column_force,
    "bracket": gables.bracket_load,
    "warming": gables.temperature,
}
PORTALS = [
    ("pinned", "left force", portals.two_hinged_point_load),
    ("pinned", "right force", portals.two_hinged_point_load),
    ("pinned", "stretch", portals.two_hinged_uniform_load),
    ("fixed", "halves", portals.fixed_beam_load),
    ("fixed", "wind", portals.fixed_wind_on_column),
    ("fixed", "column force", portals.fixed_column_force),
    ("fixed", "bracket", portals.fixed_bracket_load),
    ("fixed", "warming", portals.fixed_temperature),
]


@pytest.fixture(autouse=True)
def _symbols_pass_for_numbers(monkeypatch):
    monkeypatch.setattr(_arguments, "_checked", lambda arguments, *_: tuple(arguments.values()))
    methods = {
        "__le__": lambda a, b: a.ring.is_ordered(a, b),
        "__ge__": lambda a, b: a.ring.is_ordered(b, a),
        "__lt__": lambda a, b: not a >= b,
        "__gt__": lambda a, b: not a <= b,
        "hypot": lambda a, b: a.ring.sqrt(a**2 + b**2),
    }
    for name, method in methods.items():
        monkeypatch.setattr(Ratio, name, method, raising=False)


def frame_model(system, load, rise):
    members = {name: {"nodes": list(name), "section": "beam" if "C" in name else "column"} for name in MEMBERS}
    members["BC"] |= {"hinges": "end"} if system == "three_hinged" else {}
    inertias = {"beam": "= EI", "column": "= EI / ratio"}
    return femcore.Model.from_dict(
        {
            "parameters": VALUES,
            "materials": {"unit": {"E": 1, "alpha": 1}},
            "sections": {name: {"material": "unit", "A": 1, "I": I} for name, I in inertias.items()},
            "nodes": {
                "A": [0, 0],
                "B": [0, "= h"],
                "C": ["= l / 2", f"= h + {rise}"],
                "D": ["= l", "= h"],
                "E": ["= l", 0],
            },
            "members": members,
            "supports": dict.fromkeys("AE", "fixed" if system == "fixed" else "pinned"),
            "cases": {"load": {"loads": LOADS[load][0]}},
            "analysis": {"axial": "rigid"},
        }
    )


def differing(function, system, load, rise="0"):
    """The fields of the function's result that are not identical with the derived ones."""
    model = frame_model(system, load, rise)
    algebra = Parameters(model).algebra(proving=True)
    solution = Solution(Frame(model, algebra), "load")
    names = {"span": "l", "height": "h", "inertia_ratio": "ratio"} | LOADS[load][1]
    names |= {"EI_beam" if rise == "0" else "EI_rafter": "EI"} if load == "warming" else {}
    shape = {} if rise == "0" else {"rise": algebra.read(rise), "system": system}
    found = function(**{key: algebra.read(name) for key, name in names.items()}, **shape)
    return [
        field
        for field, (sign, *path) in FIELDS.items()
        if algebra.reduced(sign * solution.result(ResultPath("load", *path)) - getattr(found, field))
    ]


@pytest.mark.parametrize("system", ["pinned", "fixed", "three_hinged"])
@pytest.mark.parametrize("load", GABLES)
def test_gables(system, load):
    assert differing(GABLES[load], system, load, "f") == []


@pytest.mark.parametrize(("system", "load", "function"), PORTALS)
def test_portals(system, load, function):
    assert differing(function, system, load) == []


def derived(nodes, members, supports, loads, *paths):
    """The algebra and the results of any frame in the same parameters. Members are named by their nodes."""
    tables = {
        "nodes": nodes,
        "members": {name: {"nodes": list(name), "section": "beam"} | keys for name, keys in members.items()},
        "supports": supports,
        "cases": {"load": {"loads": loads}},
    }
    model = femcore.Model.from_dict(frame_model("fixed", "wind", "0").to_dict() | tables)
    algebra = Parameters(model).algebra(proving=True)
    solution = Solution(Frame(model, algebra), "load")
    return algebra, *(solution.result(ResultPath("load", *path.split("."))) for path in paths)


def test_the_lantern_with_a_propped_ridge():
    nodes = {"A": ["= e - a", 0], "B": ["= -a", "= h"], "C": [0, "= h + f"], "D": ["= a", "= h"], "E": ["= a - e", 0]}
    members = {"AB": {}, "BC": {"hinges": "end"}, "CD": {}, "DE": {}}
    loads = [point(["BC", "CD"], {"fraction": 0.5}, fy="= -p")]
    algebra, corner = derived(nodes, members, {"A": "pinned", "C": "roller", "E": "pinned"}, loads, "BC.M.start")
    given = {"force": "p", "leg_length": "hypot(e, h)", "rafter_length": "hypot(a, f)", "rafter_plan_length": "a"}
    formula = lanterns.propped_ridge_corner_moment(**{key: algebra.read(text) for key, text in given.items()})
    assert corner and not algebra.reduced(formula - corner)


def test_two_fixed_columns_with_a_link():
    nodes = {"A": [0, 0], "B": [0, "= h"], "D": ["= l", "= h"], "E": ["= l", 0]}
    members = {"AB": {}, "BD": {"type": "truss"}, "ED": {"section": "column"}}
    loads = [point("AB", "= y", fx="= w", fy="= -p", mz="= -p * e - b")]
    algebra, link = derived(nodes, members, dict.fromkeys("AE", "fixed"), loads, "BD.N.start")
    given = {"levels": "y", "horizontal": "w", "vertical": "p", "eccentricity": "e", "couple": "b"}
    arrays = {key: np.array([algebra.read(name)]) for key, name in given.items()}
    assert columns.link_force(height=algebra.read("h"), stiffness_ratio=algebra.read("ratio"), **arrays) == -link


def test_the_partly_fixed_beam():
    end = {"uy": "fixed", "rz": "= b * EI"}
    loads = [line("AB", qy="= -w"), point("AB", {"fraction": 0.5}, fy="= -p")]
    algebra, *results = derived(
        {"A": [0, 0], "B": ["= l", 0]},
        {"AB": {}},
        {"A": end | {"ux": "fixed"}, "B": end},
        loads,
        "AB.M.start",
        "AB.M.mid",
        "B.rz",
    )
    beam, spring = {"span": algebra.read("l"), "EI": algebra.read("EI")}, algebra.read("b * EI")
    degree = fixity.spring_fixity(**beam, spring=spring)
    found = fixity.partly_fixed_beam(**beam, fixity=degree, q=algebra.read("w"), force=algebra.read("p"))
    assert [found.end_moment, found.midspan_moment, found.end_slope] == results
    assert fixity.end_spring(**beam, fixity=degree) == spring


def test_the_proof_can_fail():
    def doubled(**frame):
        return portals.fixed_wind_on_column(**frame | {"inertia_ratio": 2 * frame["inertia_ratio"]})

    assert differing(doubled, "fixed", "wind") == list(FIELDS)
