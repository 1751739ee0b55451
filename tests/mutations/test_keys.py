"""Each key of the schema, set to values that its type allows and to some that it does not."""

import copy
import functools
from random import Random

import pytest
from msgspec import inspect as types

import femcore
from tests.mutations.analyses import outcome
from tests.mutations.harness import RUBBISH, result_or_refusal, seeds
from tests.schema_keys import bare, options, records, schema_keys, stored_models

MODELS = stored_models()
KEYS = Random(0).sample(list(schema_keys()), len(schema_keys()))
ODD_NAMES = [
    "",
    " ",
    "=1+1",
    "<b>",
    "a.b",
    "a;b",
    "ULS",
    "dead",
    "Stütze",
    "x" * 40_000,
    "IPE 300",
    "CHS 9999x1",
    "S460",
]
# By how often they are drawn. The keys of member checks mean nothing to the other analyses.
ANY = {"prove": 12, "design": 4, "save": 4, "units": 2, "saf": 2, "buckle": 2, "collapse": 2, "modes": 2}
ANY |= {
    "influence": 1,
    "out of plane": 1,
    "limit load": 1,
    "check": 1,
    "csv": 0.5,
    "report": 0.5,
    "xlsx": 0.2,
    "dxf": 0.2,
}
OF_DESIGN = {"design": 10, "out of plane": 3, "units": 2, "saf": 1, "size": 1, "report": 0.3}


@functools.cache
def holders(key):
    """The models with a table in which the key may stand."""
    record = key.partition(".")[0]
    return [name for name, data in MODELS.items() if any(kind == record for kind, _ in records(data))]


def tables(data, key):
    record, _, name = key.partition(".")
    found = [table for kind, table in records(data) if kind == record]
    return [table for table in found if name in table] * 3 + found


def names_in(data):
    return [name for table in data.values() if isinstance(table, dict) for name in table]


def number(old, random):
    old = old if type(old) in (int, float) and old else 1.0
    reach = random.choice([1, 1, 3, 3, 9, 30])
    return random.choice([old * 10 ** random.uniform(-reach, reach)] * 8 + [0, -old, 1e30, 1e-30])


def drawn(kind, old, data, random):
    """A value of this type, which is often close to the old one."""
    kind = bare(random.choice(options(kind)))
    inner = random.choice(old) if isinstance(old, list) and old else old
    match kind:
        case types.FloatType():
            return number(inner, random)
        case types.IntType():
            return random.choice([kind.ge, kind.ge + 1, kind.le or 10**12, (kind.le or 99) + 1])
        case types.BoolType():
            return not old
        case types.LiteralType():
            return random.choice(kind.values)
        case types.StrType():
            alike = [names for names in data.values() if isinstance(names, dict) and str(inner) in names]
            return random.choice(list(random.choice([*alike * 4, names_in(data), ODD_NAMES])))
        case types.TupleType():
            return [drawn(each, inner, data, random) for each in kind.item_types]
        case types.VarTupleType():
            items = [drawn(kind.item_type, inner, data, random) for _ in range(random.choice([0, 1, 2, 2, 3]))]
            return items * random.choice([1, 1, 1, 1, 2, 300])
        case types.DictType():
            kept = old if isinstance(old, dict) else {}
            name = drawn(kind.key_type, next(iter(kept), None), data, random)
            return kept | {name: drawn(kind.value_type, next(iter(kept.values()), None), data, random)}
        case types.StructType():
            known = [
                table for each in MODELS.values() for record, table in records(each) if record == kind.cls.__name__
            ]
            field, table = random.choice(kind.fields), copy.deepcopy(random.choice(known))
            return table | {field.name: drawn(field.type, table.get(field.name), data, random)}
    return None


def mutant(key, random):
    data = copy.deepcopy(MODELS[random.choice(holders(key))])
    table, name = random.choice(tables(data, key)), key.partition(".")[2]
    table[name] = drawn(schema_keys()[key], table.get(name), data, random)
    if table[name] is None:
        del table[name]
    return data


@pytest.mark.parametrize("seed", seeds(30))
def test_any_value_of_a_key_is_solved_rightly_or_refused(seed):
    random, key = Random(seed), KEYS[seed % len(KEYS)]
    of_design = key.startswith(("DesignRules", "Limit", "LateralRestraint")) or key.endswith((".Iz", ".It", ".Iw"))
    weights = OF_DESIGN if of_design else ANY
    assert outcome(mutant(key, random), random.choices(list(weights), list(weights.values()))[0])


def test_rubbish_in_any_key_is_read_or_refused():
    random = Random(0)
    for key in KEYS:
        data = copy.deepcopy(MODELS["runway" if "runway" in holders(key) else holders(key)[-1]])
        table = tables(data, key)[0]
        for value in random.sample(RUBBISH, 2):
            table[key.partition(".")[2]] = value
            assert result_or_refusal(functools.partial(femcore.Model.from_dict, data))


@pytest.mark.parametrize(
    ("name", "analysis"), [("built", "units"), ("site", "units"), ("built", "saf"), ("one-way", "saf")]
)
def test_the_undamaged_models_pass(name, analysis):
    assert outcome(MODELS[name], analysis) == "the same"
