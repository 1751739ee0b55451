"""What was released keeps working: its files open, and its names and arguments are still there."""

import json
from pathlib import Path

import pytest

import femcore
import validation
from tests.public_names import public_names
from tests.schema_keys import keys_in, schema_keys, stored_models
from tests.stored_results import reported_keys
from validation.model_check.proof import prove

FIXTURES = Path(__file__).parent / "fixtures"


def assert_contained(stored, now, place="", rel=1e-7, floor=1e-8):
    if isinstance(stored, dict):
        for key, value in stored.items():
            # Where an extreme is flat, round-off picks its place and what goes with it.
            if "extremes" in place and key in ("x", "forces", "position", "by"):
                assert key in now, f"{place}/{key}"
            else:
                assert_contained(value, now[key], f"{place}/{key}", rel, floor)
    elif stored is None or isinstance(stored, str):
        assert now == stored, place
    else:
        assert now == pytest.approx(stored, rel=rel, abs=floor), place


def test_a_model_of_format_1_opens_whole_and_gives_its_stored_result():
    model = femcore.load(FIXTURES / "format-1.toml")
    assert model == femcore.load(FIXTURES / "format-1.json")
    results = femcore.solve(model)
    assert validation.check_model(model, results).passed  # so the stored numbers are right, not merely ours
    assert_contained(json.loads((FIXTURES / "format-1.result.json").read_text()), results.to_dict(stations=3))


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
@pytest.mark.parametrize("path", sorted(FIXTURES.glob("release-*/*.toml")), ids=lambda path: path.stem)
def test_a_model_of_a_later_release_gives_its_stored_result(path):
    model = femcore.load(path)
    results = femcore.solve(model)
    assert prove(model, results).passed
    # A buckling mode as the initial shape is resolved to about 1e-5.
    has_mode = "BucklingMode.mode" in keys_in(stored_models()[path.stem])
    accuracy = (1e-4, 1e-6) if has_mode else (1e-6, 1e-7)
    stored = json.loads(path.with_suffix(".result.json").read_text())
    now = results.to_dict(3) | {"results": {name: results[name].to_dict(3) for name in stored["results"]}}
    assert_contained(stored, now, "", *accuracy)


@pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")
def test_the_analyses_of_release_1_1_still_report_what_they_did():
    now = reported_keys(FIXTURES / "release-1.1")
    for analysis, keys in json.loads((FIXTURES / "release-1.1/keys.json").read_text()).items():
        assert set(keys) - set(now[analysis]) == set(), analysis


def test_the_stored_models_use_every_key_of_the_schema():
    unused = schema_keys().keys() - set().union(*map(keys_in, stored_models().values()))
    assert unused == set(), "add a model with these keys to the next release's folder in tests/fixtures"


@pytest.mark.parametrize("path", sorted(FIXTURES.glob("names-*.json")), ids=lambda path: path.stem)
def test_released_names_and_arguments_are_still_there(path):
    now = public_names()
    for name, released in json.loads(path.read_text()).items():
        assert name in now
        if released is None:
            continue
        present = {argument.rstrip("*?"): argument for argument in now[name]}
        positional = [argument.rstrip("?") for argument in released if "*" not in argument]
        assert list(present)[: len(positional)] == positional, name
        for argument in released:
            today = present.pop(argument.rstrip("*?"))
            assert ("?" in today or "?" not in argument) and ("*" not in today or "*" in argument), (name, argument)
        assert all("?" in argument for argument in present.values()), name
