"""Models that several of these tests share."""

import itertools
from pathlib import Path

import femcore

SAMPLER = Path(__file__).with_name("sampler.toml")
EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.toml"))
AWKWARD = ["</script><b id=broken>", "$x^$", "=1+1", "[bold]", "#N/A", "a\x1b[31m\nb", "Stütze 梁"]


def beam(name="AB", node="A", case="q", title=""):
    """Simply supported, 6 m long, under 10 kN/m: M = 45, V = 30, and 5 q l⁴ / 384 EI = 8.4375 mm."""
    return femcore.Model.from_dict(
        {
            "title": title,
            "materials": {"steel": {"E": 2e8, "alpha": 1e-5, "unit_weight": 80}},
            "sections": {"s": {"material": "steel", "A": 0.01, "I": 1e-4, "W": 1e-3, "h": 0.2, "Mp": 90}},
            "nodes": {node: [0, 0], "B": [6, 0]},
            "members": {name: {"nodes": [node, "B"], "section": "s"}},
            "supports": {node: "pinned", "B": "roller"},
            "cases": {case: {"loads": [{"type": "distributed", "member": name, "qy": -10}]}},
        }
    )


def crane_hall(combinations=200):
    """Three gabled bays on stepped columns with brackets."""
    model = femcore.Model("Three-bay crane hall")
    for name, profile in {"lower": "HEB 600", "upper": "HEB 340", "rafter": "IPE 600", "bracket": "HEB 300"}.items():
        model.add_section(name, profile=profile, material="S355")
    model.add_case("dead", self_weight=True).add_case("wind left").add_case("wind right")
    for i in range(4):
        model.add_node(f"F{i}", 24 * i, 0).add_node(f"S{i}", 24 * i, 7).add_node(f"E{i}", 24 * i, 10)
        model.add_member(f"lower{i}", [f"F{i}", f"S{i}"], "lower").add_member(f"upper{i}", [f"S{i}", f"E{i}"], "upper")
        model.add_support(f"F{i}", "fixed")
    for i in range(3):
        rafters = [f"rafter{i}a", f"rafter{i}b"]
        model.add_node(f"R{i}", 24 * i + 12, 12).add_case(f"snow {i}")
        model.add_member(rafters[0], [f"E{i}", f"R{i}"], "rafter").add_member(
            rafters[1], [f"R{i}", f"E{i + 1}"], "rafter"
        )
        model.add_load("dead", "distributed", member=rafters, qy=-2.4)
        model.add_load(f"snow {i}", "distributed", member=rafters, qy=-4.8, axes="projected")
        for side, column, x, heavy in (("a", i, 0.8, "ab"), ("b", i + 1, 23.2, "ba")):
            model.add_node(f"K{i}{side}", 24 * i + x, 7).add_member(
                f"bracket{i}{side}", [f"S{column}", f"K{i}{side}"], "bracket"
            )
            model.add_case(f"crane {i}{side}")
            model.add_load(f"crane {i}{side}", "nodal", node=f"K{i}{heavy[0]}", fx=18, fy=-210)
            model.add_load(f"crane {i}{side}", "nodal", node=f"K{i}{heavy[1]}", fy=-60)
    model.add_load("wind left", "distributed", member=["lower0", "upper0"], qx=3.5)
    model.add_load("wind right", "distributed", member=["lower3", "upper3"], qx=-3.5)
    choices = itertools.product(
        (1.35, 1), range(8), ("wind left", "wind right"), ("0a", "0b", "1a", "1b", "2a", "2b", "")
    )
    for number, (dead, snow, wind, crane) in enumerate(itertools.islice(choices, combinations), 1):
        factors = {"dead": dead, wind: 0.9} | {f"snow {i}": 1.5 for i in range(3) if snow >> i & 1}
        model.add_combination(f"C{number}", factors | ({f"crane {crane}": 1.35} if crane else {}))
    return model.add_envelope("ULS", list(model.combinations))


def portal(**rafter):
    """24 m wide under snow. Both columns run upwards, so their local axes face the same way."""
    model = femcore.Model().add_section("s", profile="IPE 500", material="S355")
    for name, (x, y) in {"A": (0, 0), "B": (0, 7), "C": (12, 8.2), "D": (24, 7), "E": (24, 0)}.items():
        model.add_node(name, x, y)
    model.add_member("left", ["A", "B"], "s").add_member("right", ["E", "D"], "s")
    model.add_member("r1", ["B", "C"], "s", **rafter).add_member("r2", ["C", "D"], "s")
    model.add_support("A", "pinned").add_support("E", "pinned").add_case("snow")
    return model.add_load("snow", "distributed", member=["r1", "r2"], qy=-4.5, axes="projected")
