import copy
import gc
import json
import re
import tomllib
from pathlib import Path
from types import MappingProxyType

import jsonschema
import numpy as np
import pytest

from femcore.errors import ModelError
from femcore.model.json_schema import json_schema
from femcore.model.normalising import normalise
from femcore.model.parsing import parse_model
from femcore.model.plausibility import likely_slips
from femcore.model.schema import ModelData, Units

ROOT = Path(__file__).parents[2]


def put(model, path, value):
    *parents, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in parents:
        model = model[key] if isinstance(key, int) else model.setdefault(key, {})
    model[last] = value


def test_the_patient_reader_agrees_with_the_fast_one(rich):
    assert normalise(rich, ModelData, Units(), "") == parse_model(rich)
    gc.collect()  # walks msgspec's type tables, which some unions corrupt


@pytest.mark.parametrize("also_a_unit", [False, True])
def test_numpy_values_are_plain_numbers(portal, also_a_unit):
    clean = parse_model(portal)
    portal["nodes"] |= {"B": np.array([0, 5]), "C": (np.float64(12), np.int32(5))}
    portal["members"]["AB"]["nodes"] = np.array(["A", "B"])
    portal["analysis"] = {"order": np.int64(1), "shear": np.False_}
    if also_a_unit:
        portal["sections"]["s"]["A"] = "100 cm2"
    parsed = parse_model(portal)
    assert parsed == clean
    assert type(parsed.nodes["C"][0]) is float


def test_letter_case_and_spaces_in_keys_and_keywords(portal):
    clean = parse_model(portal)
    portal["materials"]["steel"] = {"e": 2.1e8, "g": 8.1e7, "Alpha": 1.2e-5, "Unit weight": 78.5}
    portal["members"]["BC"]["hinges"] = " END "
    portal["Supports "] = {"A": "Ｆixed", "D": {"UX": "FIXED", "uy": " fixed", "rz": "5000"}}
    del portal["supports"]
    portal["cases"]["q"] = {"Self-Weight": "False", "loads": [{"Type": "Distributed ", "member": "BC", "QY": -7.5}]}
    portal |= {"units": {"Force": " KN", "length": "Metres"}, "$schema": "femcore.schema.json", "format": 1.0}
    assert parse_model(portal) == clean


def test_whole_numbers_are_names():
    parsed = parse_model(
        {"sections": {}, "nodes": {1: [0, 0], "2": [1, 0]}, "members": {7: {"nodes": [1, 2.0], "section": 3}}}
    )
    assert list(parsed.nodes) == ["1", "2"]
    assert (parsed.members["7"].nodes, parsed.members["7"].section) == (("1", "2"), "3")


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("members.BC.hinge", "end", "members.BC.hinge: unknown key 'hinge'. Did you mean 'hinges'?"),
        ("supports.D", MappingProxyType({"rzz": 1}), "supports.D.rzz: unknown key"),
        ("members.BC.Hinges", "end", "members.BC.Hinges: the key 'hinges' is given twice"),
        ("members.BC.hinges", "ends", "members.BC.hinges: 'ends' is not known here. Did you mean 'end'?"),
        ("members.BC", {"nodes": ["B", "C"]}, "members.BC: the key 'section' is missing"),
        ("members.BC.nodes", ["B", 1.5], "members.BC.nodes[1]: 1.5 is not a name"),
        ("members.BC.nodes", "BC", "members.BC.nodes: 'BC' does not fit here. Give a list of 2"),
        ("nodes.B", [0, 5, 0], "nodes.B: a list of 3 does not fit here"),
        ("nodes.B", [0, float("nan")], "nodes.B[1]: nan is not a number"),
        ("nodes.B", np.array([0, np.inf]), "nodes.B[1]: inf is too large"),
        ("nodes.B", [0, 10**400], "nodes.B[1]: a huge number is too large"),
        ("nodes.B", [0, True], "nodes.B[1]: true is not a number"),
        ("nodes.B", [0, np.complex128(1j)], "nodes.B[1]: a value of type complex is not a number"),
        ("nodes", {1: [0, 0], "1": [1, 0]}, "nodes.1: the name is given twice"),
        ("materials.steel.E", 0, "materials.steel.E: 0 is not possible here. Give a value above zero."),
        ("supports.A", "hinged", "supports.A: 'hinged' is not known here. "),
        ("supports.D.rz", -1, "supports.D.rz: -1 is not possible here"),
        ("supports.D.rz", True, "supports.D.rz: true does not fit here. Give a number (moment per radian) or 'fixed'"),
        ("cases.q.loads.0.type", "distribute", "cases.q.loads[0].type: 'distribute' is not known here. Did you mean"),
        ("cases.q.loads.0", {"member": "BC"}, "cases.q.loads[0]: the key 'type' is missing"),
        ("cases.q.loads.0.qy", [1, 2, 3], "cases.q.loads[0].qy: a list of 3 does not fit here"),
        ("cases.q.loads.0.qy", [1], "cases.q.loads[0].qy: a list of 1 does not fit here"),
        ("cases.q.loads.0.fy", 1, "cases.q.loads[0].fy: unknown key 'fy'"),
        ("analysis.order", 4, "analysis.order: 4 is not known here. Use 1 or 2 or 3."),
        ("units.force", "m", "units.force: 'm' is not a unit of force"),
        ("units.length", "furlong", "units.length: 'furlong' is not a unit of length"),
        ("rules.psi.snw", [1, 1, 1], "rules.psi: 'snw' is not known here. Did you mean 'snow'?"),
        ("rules.xi", 85, "rules.xi: 85 is too large"),
    ],
)
def test_errors_name_the_place_and_the_cause(portal, path, value, message):
    put(portal, path, value)
    with pytest.raises(ModelError, match="^" + re.escape(message)):
        parse_model(portal)


def test_a_later_format_is_named_before_its_new_keys(portal):
    with pytest.raises(ModelError, match="has format 2"):
        parse_model({"plates": {}, **portal, "format": 2})


def places(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from places(item, (*path, key))


def test_rubbish_anywhere_is_read_or_refused_by_place(rich):
    loop = []
    loop.append(loop)
    refusals = 0
    for *parents, last in list(places(rich))[1:]:
        for rubbish in (None, "\ud800", b"x", float("nan"), loop, {None: 1}, np.zeros((2, 2)), object()):
            table = model = copy.deepcopy(rich)
            for key in parents:
                table = table[key]
            table[last] = rubbish
            try:
                parse_model(model)
            except ModelError as error:
                assert str(error).startswith(parents[0] if parents else last)
                refusals += 1
    assert refusals > 500


@pytest.mark.parametrize(
    ("path", "value", "words"),
    [
        ("materials.steel.E", 210_000, 'write "210000 MPa"'),
        ("materials.steel.E", 210, 'write "210 GPa"'),
        ("materials.steel.E", 2.1e11, "Pa is meant"),
        ("materials.steel.fy", 235, "materials.steel.fy"),
        ("materials.steel.unit_weight", 7850, "materials.steel.unit_weight"),
        ("materials.steel.alpha", 12, "materials.steel.alpha"),
        ("sections.s.A", 53.8, "sections.s.A"),
        ("sections.s.I", 8356, "sections.s.I"),
        ("sections.s.h", 300, "sections.s.h"),
    ],
)
def test_likely_unit_slips_are_doubted(portal, path, value, words):
    assert likely_slips(parse_model(portal)) == []
    put(portal, path, value)
    (doubt,) = likely_slips(parse_model(portal))
    assert words in doubt


def test_other_units_and_abstract_models_raise_no_doubt(portal):
    portal |= {"units": {"force": "N", "length": "mm"}, "materials": {"steel": {"E": 210_000, "unit_weight": 78.5e-6}}}
    portal["sections"]["s"] |= {"A": 5380, "I": 8.356e7}
    assert likely_slips(parse_model(portal)) == []
    portal |= {"units": {}, "materials": {"steel": {"E": 1}}}
    assert likely_slips(parse_model(portal)) == []


@pytest.fixture(scope="module")
def validator():
    schema = json.loads(json.dumps(json_schema()))
    jsonschema.Draft202012Validator.check_schema(schema)
    return jsonschema.Draft202012Validator(schema)


def test_the_json_schema_accepts_real_models(validator, rich):
    rich["materials"]["steel"]["E"] = "210 GPa"
    rich["members"]["BC"]["nodes"] = [1, 2]
    validator.validate(rich | {"$schema": "femcore.schema.json"})
    for example in ROOT.glob("examples/*.toml"):
        validator.validate(tomllib.loads(example.read_text("utf-8")))


@pytest.mark.parametrize(
    ("path", "value"),
    [("members.BC.hinge", "end"), ("supports.D.rz", "fix"), ("materials.steel.E", -1), ("cases.q.loads.0.fy", 1)],
)
def test_the_json_schema_rejects_slips(validator, portal, path, value):
    put(portal, path, value)
    assert not validator.is_valid(portal)


def test_the_manual_names_every_key():
    manual = "".join(page.read_text("utf-8") for page in ROOT.glob("docs/*/*.md"))
    schema = json_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table["properties"]}
    assert {key for key in keys if f"`{key}`" not in manual} == set()
