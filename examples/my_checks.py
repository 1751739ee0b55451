"""End-span deflection of a hinged purlin: as printed, as corrected, and as derived.

Run `crosscheck run my_checks.py`. The first check fails, because the book's constant is wrong.
"""

from dataclasses import replace

from validation import Check, solved


def purlin(q, l, EI, ratio):
    """Three spans l. A beam of 7/8 l, `ratio` times as stiff as the rest, hangs in each end span."""
    stations = {"A": 0, "hinge1": 7 / 8, "B": 1, "C": 2, "hinge2": 17 / 8, "D": 3}
    members = {
        "end1": {"nodes": ["A", "hinge1"], "section": "end", "hinges": "end"},
        "arm1": {"nodes": ["hinge1", "B"], "section": "inner"},
        "span": {"nodes": ["B", "C"], "section": "inner"},
        "arm2": {"nodes": ["C", "hinge2"], "section": "inner"},
        "end2": {"nodes": ["hinge2", "D"], "section": "end", "hinges": "start"},
    }
    return {
        "materials": {"unit": {"E": 1}},
        "sections": {
            "inner": {"material": "unit", "A": 1, "I": EI},
            "end": {"material": "unit", "A": 1, "I": ratio * EI},
        },
        "nodes": {name: [x * l, 0] for name, x in stations.items()},
        "members": members,
        "supports": {"A": "pinned", "B": "roller", "C": "roller", "D": "roller"},
        "cases": {"q": {"loads": [{"type": "distributed", "member": list(members), "qy": -q}]}},
    }


as_printed = Check(
    id="purlin.as_printed",
    formula=lambda q, l, EI, ratio: q * l**4 / EI * (0.0076 / ratio - 0.0007),
    twin=solved(purlin, lambda results, l: -results["q"].member("end1").uy(7 / 16 * l)),
    ranges={"q": (1, 5), "l": (4, 8), "EI": (1000, 5000), "ratio": (1, 2)},
    unsafe="low",
)
corrected = replace(
    as_printed,
    id="purlin.corrected",
    formula=lambda q, l, EI, ratio: q * l**4 / EI * (0.0076 / ratio - 0.0005),
    kind="approximate",
    band=(-0.01, 0.01),
)
derived = replace(
    as_printed,
    id="purlin.derived",
    formula=lambda q, l, EI, ratio: q * l**4 / EI * (5 / 384 * (7 / 8) ** 4 / ratio - 97 / 196608),
)

CHECKS = [as_printed, corrected, derived]
