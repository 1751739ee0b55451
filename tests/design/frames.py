"""Models for the tests of lateral buckling and of member checks, as plain data."""

import json
import math

import pytest

import femcore
from femcore.model.torsion import lateral_section

E, G = 2.1e8, 8.1e7
PLAIN = {"A": 0.0096, "I": 3.87e-4, "Iz": 1.74e-5, "It": 6.5e-7, "Iw": 8.6e-7, "h": 0.48}
ANSYS = {"materials": {"steel": {"E": E, "G": E / 2.6}}}
CLAMPED = {"node": "A", "twist": "fixed", "clamped": True}


def plates(h, b, tf, tw, b_bottom=None, tf_bottom=None):
    sizes = {"h": h, "b": b, "tf": tf, "tw": tw, "b_bottom": b_bottom or b, "tf_bottom": tf_bottom or tf}
    return {"shape": "i", "material": "steel"} | {key: size / 1000 for key, size in sizes.items()}


def beam(section, length, *loads, restraints=None, member=None, **tables):
    """Between forks, under the one combination ULS."""
    sections = section if isinstance(section, list) else [section]
    names = [f"s{number}" for number in range(len(sections))]
    return {
        "sections": {name: {"material": "S355", **each} for name, each in zip(names, sections, strict=True)},
        "nodes": {"A": [0, 0], "B": [length, 0]},
        "members": {"AB": {"nodes": ["A", "B"], "section": names if names[1:] else "s0", **(member or {})}},
        "supports": {"A": "pinned", "B": "roller"},
        "restraints": {
            name: {"member": "AB"} | keys if "node" not in keys else keys for name, keys in (restraints or {}).items()
        },
        "cases": {"q": {"loads": [load for each in loads for load in (each if isinstance(each, list) else [each])]}},
        "combinations": {"ULS": {"q": 1}},
    } | tables


def ends(start=0.0, end=0.0, compression=0.0):
    """Sagging end moments are positive."""
    return [{"type": "nodal", "node": "A", "mz": -start}, {"type": "nodal", "node": "B", "mz": end, "fx": -compression}]


def spread(q, level="axis", **keys):
    return {"type": "distributed", "member": "AB", "qy": -q, "level": level, **keys}


def point(force, at, level="axis"):
    return {"type": "point", "member": "AB", "at": at, "fy": -force, "level": level}


def steel(fy):
    return {"materials": {"steel": {"E": E, "G": G, "fy": fy * 1e3, "unit_weight": 78.5}}}


def factor(data, name="ULS"):
    return femcore.buckle_out_of_plane(femcore.Model.from_dict(data), name, 1).factors[0]


def designed(data):
    return femcore.design(femcore.Model.from_dict(data))


def checked(profile, fy, length, *loads, **keys):
    return designed(beam({"profile": profile, "material": "steel"}, length, *loads, **steel(fy), **keys))


def constants(data):
    return lateral_section(femcore.builder.structure_of(femcore.Model.from_dict(data)).data, "s0")


def steps(found, title, member="AB"):
    check = next(check for check in found.members[member].checks if check.title.startswith(title))
    return {step.symbol: step.value for step in check.working}


def portal(span=20.0, height=6.0, column="IPE 450", rafter="IPE 360", snow=4.0, wind=3.0, base="pinned", stays=(1, 3)):
    """With haunches, purlins, rails and stays. All its members have their top outside."""
    slope = math.hypot(span / 2, span / 20)
    purlins = [slope * step / 6 for step in range(7)]
    rafters, haunch = ["left", "right"], {"length": purlins[1]}
    restraints = {
        "eaves": {"node": ["B", "D"]},
        "purlins": {"member": rafters, "at": purlins, "level": "top"},
        "rails": {"member": ["west", "east"], "at": {"fraction": 0.5}, "level": "top"},
        "knees": {"member": ["west", "east"], "at": {"y": height - 0.8}, "twist": "fixed"},
    }
    for step in stays:
        restraints[f"left{step}"] = {"member": "left", "at": purlins[step], "twist": "fixed"}
        restraints[f"right{step}"] = {"member": "right", "at": purlins[6 - step], "twist": "fixed"}

    def load(members, q, axes, level="top"):
        return {"type": "distributed", "member": members, "qy": q, "axes": axes, "level": level}

    def gust(windward, leeward):
        loads = [load(windward, -wind, "local"), load(leeward, wind / 2, "local"), load(rafters, 1.2 * wind, "local")]
        return {"kind": "wind", "group": "wind", "loads": loads}

    return {
        "sections": {
            "column": {"profile": column, "material": "S355"},
            "rafter": {"profile": rafter, "material": "S355"},
        },
        "nodes": {
            "A": [0, 0],
            "B": [0, height],
            "C": [span / 2, height + span / 20],
            "D": [span, height],
            "E": [span, 0],
        },
        "members": {
            "west": {"nodes": ["A", "B"], "section": "column"},
            "left": {"nodes": ["B", "C"], "section": "rafter", "haunches": {"start": haunch}},
            "right": {"nodes": ["C", "D"], "section": "rafter", "haunches": {"end": haunch}},
            "east": {"nodes": ["D", "E"], "section": "column"},
        },
        "supports": {"A": base, "E": base},
        "restraints": restraints,
        "cases": {
            "dead": {"kind": "permanent", "self_weight": True, "loads": [load(rafters, -1.5, "global")]},
            "snow": {"kind": "snow", "group": "snow", "loads": [load(rafters, -snow, "projected")]},
            "drift": {"kind": "snow", "group": "snow", "loads": [load("left", -snow, "projected")]},
            "from west": gust("west", "east"),
            "from east": gust("east", "west"),
        },
    }


def value_of(numbers):
    for sign, plain in (("·", "*"), ("−", "-"), ("²", "**2"), ("^", "**"), ("√", "sqrt")):
        numbers = numbers.replace(sign, plain)
    return eval(numbers, {"sqrt": math.sqrt})


def assert_workings_add_up(found):
    for check in (check for member in found.members.values() for check in member.checks):
        assert check.working[-1].value == check.utilisation
        for step in check.working:
            if step.numbers:
                assert value_of(step.numbers) == pytest.approx(step.value, rel=4e-3), (check.title, step)
    json.dumps(found.to_dict(), allow_nan=False)
