"""Removing and renaming entries."""

import json

import pytest
from msgspec import inspect

import femcore
from femcore.model.editing import REFERENCES
from femcore.model.schema import ModelData
from tests import random_models
from tests.solver.helpers import assert_close, build, portal, uniform


@pytest.fixture
def hall():
    data = random_models.as_built(random_models.frame(2, "haunch", "fixed"))
    data["links"], data["masses"] = {"tie": {"nodes": ["E0", "E2"], "rz": 1e3}}, {"E1": 2.0}
    data["moving"] = {"crane": {"path": "it", "wheels": [{"fy": -9}]}}
    data["envelopes"], data["limits"] = {"both": ["all", "weight"]}, {"l": {"sag": "it", "ratio": 200, "under": "both"}}
    return build(data)


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
def test_renaming_everything_changes_no_result(hall):
    before, original = femcore.solve(hall), hall.to_dict()
    names = [(table, name) for table in REFERENCES.keys() - {"supports", "masses"} for name in original.get(table, ())]
    for table, name in names:
        hall.rename(table, name, f"{name}′")
    assert_close(femcore.solve(hall)["all′"].end_forces, before["all"].end_forces)
    assert hall.limits["l′"].under == "both′" and "it" in before["all"].to_dict()["members"]
    assert json.dumps(hall.to_dict(), ensure_ascii=False).replace("′", "") == json.dumps(original, ensure_ascii=False)


def test_a_refusal_names_the_users_and_changes_nothing(hall):
    original = hall.copy()
    with pytest.raises(
        femcore.ModelError, match=r"members\.it: it is used by 'nodes\.on it\.on', 'cases\.point\.loads"
    ):
        hall.remove("members", "it")
    with pytest.raises(femcore.ModelError, match=r"combinations\.all: this name is in use"):
        hall.rename("cases", "weight", "all")
    with pytest.raises(femcore.ModelError, match="Did you mean 'post'"):
        hall.remove("members", "posts")
    assert hall == original


def test_an_entry_goes_once_nothing_uses_it():
    model = build(portal(loads=[uniform("AC", qy=-1), uniform("BC", qy=-2)], keys={"AC": {}}))
    assert model.remove_load("q", 0).remove("members", "AC") == build(portal(loads=[uniform("BC", qy=-2)]))


def test_a_parameter_is_renamed_in_its_expressions():
    model = femcore.Model().add_parameter("e", 4).add_parameter("ee", "= 2 * e").add_node("A", "= e * 1.e0 + ee", 0)
    with pytest.raises(femcore.ModelError, match=r"used by 'parameters\.ee', 'nodes\.A'"):
        model.remove("parameters", "e")
    assert model.rename("parameters", "e", "l").with_parameters(l=1).nodes["A"] == (3, 0)


def test_a_material_cannot_take_the_place_of_a_built_in_one():
    model = femcore.Model().add_material("soft", E=1).add_section("s", material="S235", A=1)
    with pytest.raises(femcore.ModelError, match="already means something else"):
        model.rename("materials", "soft", "S235")


def texts(kind, key):
    """The keys of the schema that hold free text."""
    if isinstance(kind, inspect.StrType):
        yield key
    for field in getattr(kind, "fields", ()):
        yield from texts(field.type, field.name)
    inner = [getattr(kind, name) for name in ("type", "item_type", "value_type") if hasattr(kind, name)]
    for part in (*inner, *getattr(kind, "types", ()), *getattr(kind, "item_types", ())):
        yield from texts(part, key)


def test_every_key_that_holds_a_name_is_followed():
    followed = {pattern.rstrip(".*#").split(".")[-1] for patterns in REFERENCES.values() for pattern in patterns}
    words = {"title", "project", "author", "date", "assumptions", "force", "length", "label", "profile"}
    words |= {"omitted", "parts", "checksum", "kind"}  # of the site's own cases, and of a snapshot of them
    assert set(texts(inspect.type_info(ModelData), "")) <= followed | words | {"group", "source", "sides"}
