"""Expressions and parameters: grown at random and set beside Python's own arithmetic, or damaged letter by letter."""

import copy
import math
from random import Random

import pytest

import femcore
from tests.mutations.analyses import outcome, proved
from tests.mutations.harness import RUBBISH, result_or_refusal, seeds
from tests.schema_keys import stored_models
from tests.solver.helpers import beam, nodal

VALUES = {"a": 2.5, "b": -0.75, "zero": 0.0}
ATOMS = [*VALUES, "1.0", "3.", ".5", "1e3", "2e-2", "pi"]
FUNCTIONS = "sqrt sin cos tan asin atan sinh exp log log10 radians floor ceil abs".split()  # noqa: SIM905
PYTHON = {name: getattr(math, name, abs) for name in FUNCTIONS} | {"pi": math.pi, "min": min, "hypot": math.hypot}
LETTERS = [*"()[]^*/+-,.=e_ '\"\\\n\0%;:@{}²⁻½٣π−×", "**", "9" * 400, "(" * 200, "__import__", "1e999", "nan", "a.real"]


def grown(random, depth):
    if not depth or random.random() < 0.2:
        return random.choice(ATOMS)
    first, second = grown(random, depth - 1), grown(random, depth - 1)
    return random.choice(
        [f"{first} {sign} {second}" for sign in ("+", "-", "*", "/", "**")]
        + [f"-{first}", f"({first})", f"{random.choice(FUNCTIONS)}({first})", f"min({first}, {second})"]
    )


def as_force(text, parameters=VALUES):
    data = beam(4, "fixed", None, [nodal("B", fy=f"= {text}")], parameters=parameters)
    return result_or_refusal(lambda: [femcore.Model.from_dict(data).cases["q"].loads[0].fy])


def by_python(text):
    rounding = {name: lambda x, name=name: float(PYTHON[name](x)) for name in ("floor", "ceil")}
    try:
        value = eval(text, PYTHON | rounding | VALUES)
    except (ArithmeticError, ValueError, TypeError):
        return None
    return value if isinstance(value, float) and abs(value) <= 1e30 else None


@pytest.mark.parametrize("seed", seeds(3))
def test_an_expression_has_the_value_that_python_gives_it(seed):
    random, compared = Random(seed), 0
    for text in (grown(random, 3) for _ in range(100)):
        found, expected = as_force(text.replace("**", random.choice(["**", "^"]))), by_python(text)
        if found != "refused":
            assert found == [pytest.approx(expected, rel=1e-9, abs=1e-12)], text
            compared += 1
        else:
            assert expected is None or "**" in text, text  # Python goes on through complex powers
    assert compared > 50


@pytest.mark.parametrize("seed", seeds(3))
def test_a_damaged_expression_is_finite_or_refused(seed):
    random = Random(seed)
    for _ in range(100):
        text = list(grown(random, 3))
        for _ in range(random.choice([1, 1, 3])):
            at = random.randrange(len(text))
            text[at : at + random.choice([0, 1])] = [random.choice(LETTERS)]
        found = as_force("".join(text))
        assert found == "refused" or math.isfinite(found[0]), text


@pytest.mark.parametrize("seed", seeds(3))
def test_another_value_of_a_parameter_is_the_model_written_with_it(seed):
    random, data = Random(seed), stored_models()["built"]
    name = random.choice(["span", "eaves", "ridge", "snow"])
    value = random.choice([10 ** random.uniform(0.7, 1.5)] * 20 + ["= span / 2", "= ridge", "7 kN", "900 cm", *RUBBISH])
    written = copy.deepcopy(data)
    written["parameters"][name] = data["parameters"][name] | {"value": value} if name == "span" else value
    changed = result_or_refusal(lambda: femcore.Model.from_dict(data).with_parameters(**{name: value}))
    if changed == "refused" or result_or_refusal(lambda: proved(changed)) == "refused":
        assert outcome(written, "prove") == "refused"
    else:
        assert changed.to_dict(expressions=False) == femcore.Model.from_dict(written).to_dict(expressions=False)


@pytest.mark.parametrize(
    "parameters",
    [
        {f"p{i}": f"= p{i + 1} + p{i + 1}" for i in range(900)} | {"p900": 1},
        {"p900": 1} | {f"p{i}": f"= p{i + 1} * p{i + 1} + 1" for i in reversed(range(900))},
        {f"p{i}": f"= p{(i + 1) % 20}" for i in range(20)},
        {f"p{i}": 1 for i in range(100_000)},
        {"p0": "= 9^9^9^9"},
        {"p0": "= " + "-" * 900 + "1"},
        {f"p{i}": "= " + "sin(" * 14 + f"p{i + 1}" + ")" * 14 + "*1" * 80 for i in range(40)} | {"p40": 1},
    ],
    ids=["long chain", "squares", "circle", "many", "tower", "signs", "deep chain"],
)
def test_runaway_parameters_are_refused(parameters):
    assert as_force("p0", parameters) == "refused"
