"""Valid models, damaged at random: each ends in a result that passes the classical proof, or in a clear error."""

import copy
import functools
import json
import tomllib
from pathlib import Path
from random import Random

import pytest

import femcore
from tests import random_models
from tests.mutations.analyses import outcome
from tests.mutations.harness import RUBBISH, seeds
from tests.schema_keys import stored_models
from tests.solver.helpers import beam, nodal, point, portal, uniform

EXAMPLES = Path(__file__).parents[2] / "examples"
DAMAGE = ["scale"] * 12 + ["zero", "negate", "swap", "copy", "drop", "drop", "retype", "rename", "twice"]
ANALYSES = ["check"] * 5 + ["buckle", "modes", "collapse", "influence", "report"]


def small_models():
    wind = [nodal("B", fx=20), uniform("BC", qy=-10)]
    rods = {name: {"section": "rod", "type": "truss", "only": "tension"} for name in ("AC", "DB")}
    guys = {
        "AC": {"section": "rod", "type": "cable", "length": 12.999},
        "DB": {"section": "rod", "type": "cable", "pretension": {"force": 150, "case": "q"}},
    }
    lifting = {"ux": "fixed", "uy": 1e5, "only": "compression"}
    imperfect = [*wind, {"type": "sway", "angle": 0.005}, {"type": "bow", "member": "AB", "ratio": 200}]
    wheels = [{"offset": 0, "fy": -100, "fx": 5}, {"offset": 2.5, "fy": -80}]
    crane = {"path": ["BC"], "wheels": wheels, "second": {"wheels": wheels, "gap": 1.5}, "qy": -2, "reversible": True}
    linked = portal("fixed", wind, {"DE": {}}, links={"joint": {"nodes": ["C", "E"], "ux": "fixed", "uy": 5e4}})
    linked["nodes"]["E"] = [12, 5]
    post = {"MP": {"section": "tube"}, "BC": {"section": "ipe", "haunches": {"start": {"length": 2, "depth": 0.2}}}}
    drift = {"type": "area", "member": ["BC"], "qy": [-1, -2], "span": [{"x": 9}, {"x": 1}]}
    built = portal("fixed", [drift, uniform("AB", qx=2, mz=0.5, span="nodes")], post, spacing=6)
    built["sections"] |= {"ipe": {"material": "S355N", "profile": "IPE 300"}}
    built["sections"] |= {"tube": {"material": "S355J2H", "profile": "SHS 100x5"}}
    built["nodes"] |= {"M": {"on": "BC", "at": {"x": 7}}, "P": [7, 0]}
    built["members"]["MP"]["foundation"] = {"modulus": [0, 3e4]}
    stopped = copy.deepcopy(built)
    stopped["supports"]["P"] = {"ux": "fixed", "uy": "fixed", "only": "contact", "gap": 0.002}
    stopped["members"]["AC"] = rods["AC"] | {"nodes": ["A", "C"], "pretension": {"force": 20, "case": "q"}}
    return {
        "as built": built,
        "stopped": stopped,
        "portal": portal("fixed", [*wind, point(2, fx=5)], masses={"B": 2.0}),
        "rods": portal(lifting, imperfect, rods, analysis={"order": 2}),
        "cables": portal("pinned", [*wind, uniform(["AC", "DB"], qy=-0.5)], guys),
        "strip": beam(10, {"ux": "fixed"}, None, [point(3, fy=-100)], {"foundation": {"k": 2e4, "tension": False}}),
        "crane": portal("fixed", wind, moving={"crane": crane}, combinations={"both": {"q": 1.35, "crane": 1.5}}),
        "links": linked,
    }


@functools.cache
def valid_models():
    models = small_models()
    for path in sorted(EXAMPLES.glob("*.toml")):
        models[path.stem] = tomllib.loads(path.read_text(encoding="utf-8"))
    for seed, kind in enumerate(random_models.KINDS):
        models[kind] = frame = random_models.frame(seed, kind)
        if seed % 2:  # one case for all loads, since second order solves each by itself
            loads = [load for case in frame["cases"].values() for load in case.get("loads", [])]
            frame.update(cases={"all": {"loads": loads, "self_weight": True}}, combinations={})
            frame["analysis"]["order"] = 2
    return {name: json.dumps(data) for name, data in models.items()}


def places(data):
    """Every (container, key) in the tree."""
    for key in data if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from places(data[key])


def mutate(data, random):
    kind, found = random.choice(DAMAGE), list(places(data))
    # A table first, or the many loads would take most of the damage.
    table = random.choice([data, *(value for value in data.values() if isinstance(value, dict) and value)])
    chosen = list(places(table))
    numbers = [(owner, key) for owner, key in chosen if type(owner[key]) in (int, float) and abs(owner[key]) < 1e200]
    if numbers and kind in ("scale", "zero", "negate"):
        owner, key = random.choice(numbers)
        reach = random.choice([3, 10, 30])
        factor = {"scale": 10.0 ** random.randint(-reach, reach), "zero": 0, "negate": -1}[kind]
        owner[key] = (owner[key] or 1) * factor
        return
    if kind in ("scale", "zero", "negate"):
        return mutate(data, random)
    owner, key = random.choice(chosen)
    other, other_key = random.choice([(o, k) for o, k in found if type(o[k]) is type(owner[key])])
    mine, theirs = copy.deepcopy(owner[key]), copy.deepcopy(other[other_key])
    if kind == "swap":
        owner[key], other[other_key] = theirs, mine
    elif kind == "copy":
        owner[key] = theirs
    elif kind == "drop":
        del owner[key]
    elif kind == "retype":
        owner[key] = copy.deepcopy(random.choice([*RUBBISH, [mine], [mine, mine], str(mine)]))
    elif isinstance(owner, list):
        owner.insert(key, mine)
    elif kind == "rename":
        owner[random.choice([str(other_key), key.upper(), key + "x", "", "<b>"])] = owner.pop(key)
    else:
        owner[key + "2"] = mine


def mutant(random):
    data = json.loads(valid_models()[random.choice(list(valid_models()))])
    for _ in range(random.choice([1, 1, 2, 3])):
        mutate(data, random)
    return data


@pytest.mark.parametrize("seed", seeds(200))
def test_a_damaged_model_is_solved_rightly_or_refused(seed):
    random = Random(seed)
    assert outcome(mutant(random), random.choice(ANALYSES))


def test_the_small_models_are_valid_before_the_damage():
    assert {outcome(data, "check") for data in small_models().values()} == {"proved"}


def test_a_vanishing_haunch_does_not_taper_the_whole_member():
    data = random_models.frame(0, "haunch", "fixed")
    data["members"]["it"]["haunches"]["start"]["length"] = 1e-12
    with pytest.raises(femcore.ModelError, match="next to nothing"):
        femcore.solve(femcore.Model.from_dict(data))


def test_huge_wheel_loads_do_not_overflow():
    data = small_models()["crane"]
    data["combinations"]["both"]["crane"] = 1e15
    assert outcome(data, "check") == "proved"


def test_a_slack_cable_may_weigh_next_to_nothing():
    data = stored_models()["one-way"]
    data["combinations"]["ULS"]["dead"] = 1e-308
    assert outcome(data, "prove")


def test_a_cable_with_its_length_in_the_wrong_unit_can_be_drawn():
    data = small_models()["cables"]
    data["members"]["AC"]["length"] *= 1000
    assert outcome(data, "report") == "finite"


@pytest.mark.parametrize("share", [0.3, 0.6, 0.9])
@pytest.mark.parametrize("loaded", [0.4, 4])
def test_an_axial_force_that_varies_close_to_the_shear_stiffness(share, loaded):
    loads = [uniform(qx=-share * 8.1e7 * 1e-5 / loaded, span=[0, loaded]), uniform(qy=-0.01)]
    data = beam(4, "fixed", None, loads, section={"As": 1e-5, "I": 1e-2}, analysis={"order": 2, "shear": True})
    assert outcome(data, "check") == "proved"


def test_a_varying_axial_force_buckles_no_later_than_at_the_shear_stiffness():
    data = beam(4, "fixed", None, [uniform(qx=-8.1e7 * 1e-5 / 4)], section={"As": 1e-5, "I": 1e-2})
    with pytest.raises(femcore.MechanismError, match=r"buckles in shear.* factor 0\.99,"):
        femcore.buckle(femcore.Model.from_dict(data | {"analysis": {"shear": True}}), "q")


def test_a_cable_stretched_beyond_reason_is_refused():
    data = json.loads(valid_models()["guyed-mast-130m"])
    data["cases"]["storm"]["loads"][0]["qy"] = -2e13
    with pytest.raises(femcore.ModelError, match="the cable stretches by"):
        femcore.solve(femcore.Model.from_dict(data))


@pytest.mark.parametrize("share", [1e-28, 1e-12, 1e-9, 1e-8, 1e-6])
def test_a_vanishing_spring_raises_no_false_alarm(share):
    data = random_models.frame(8, "tapered arc")
    data["members"]["it"]["start"]["ux"] *= share
    assert outcome(data, "check") == "proved"
