"""What is asked of a damaged model, and how each answer is judged."""

import csv
import json
import re
import tempfile
from itertools import islice
from pathlib import Path

import numpy as np

import femcore
import validation
from femcore.model.parsing import parse_model
from femcore.model.rescaling import in_units
from femcore.model.schema import Units
from femcore.model.units import newtons
from femcore.model.writing import to_plain
from tests.mutations.harness import result_or_refusal
from validation.model_check.proof import prove


def outcome(data, analysis):
    return result_or_refusal(lambda: ANALYSES[analysis](femcore.Model.from_dict(data)))


def first_load(model):
    return next(iter([*islice(model.combinations, 1), *model.cases, ""]))


def finite(data):
    json.dumps(data, allow_nan=False)
    return "finite"


def lost_digits(results):
    lost = re.search(r"hold only to about (\S+)", " ".join(results.warnings))
    return float(lost[1]) if lost else 0.0


def judged(results, passed, proof, text):
    if passed:
        return "proved"
    assert lost_digits(results), text()
    assert all(failure.residual <= 100 * lost_digits(results) for failure in proof.failures), text()
    return "warned of lost digits"


def proved(model):
    results = femcore.solve(model)
    proof = prove(model, results)
    return judged(results, proof.passed, proof, proof.text)


def checked(model):
    """By all the classical means, which takes some five times as long as the proof alone."""
    results = femcore.solve(model)
    finite(results.to_dict(3))
    check = validation.check_model(model, results)
    return judged(results, check.passed, check.proof, check.text)


def report(model):
    assert not re.search(r">[-−]?(nan|inf)\b", femcore.report(model))
    return "finite"


def influence(model):
    member = next(iter([*model.members, ""]))
    return finite(femcore.influence(model, [member], "M", member=member, at={"fraction": 0.4}).to_dict(3))


def modes(model):
    return finite(femcore.modes(model, 2, mass_cases=dict.fromkeys(list(model.cases)[:1], 1.0)).to_dict(3))


def design(model):
    found = femcore.design(model)
    assert not found.passed or all(member.utilisation <= 1 for member in found.members.values())
    return finite(found.to_dict())


def size(model):
    sizing = femcore.size(model)
    assert femcore.design(sizing.model).passed == sizing.design.passed
    return finite(sizing.to_dict())


def assert_same_forces(model, other, force=1.0):
    """`force` is the other model's unit, in that of the first."""
    ours = femcore.solve(model)
    try:
        theirs = femcore.solve(other)
    except femcore.ModelError as error:
        raise AssertionError("the same model is now refused") from error
    for name in (name for name in islice(ours, 60) if name in model.cases or name in theirs):
        mine, same = (
            np.array([[each[name].member(member).value(key, 0.0) for key in "NV"] for member in model.members])
            for each in (ours, theirs)
        )
        tolerance = max(1e-6, 100 * lost_digits(ours), 100 * lost_digits(theirs))
        np.testing.assert_allclose(force * same, mine, rtol=0, atol=tolerance * (abs(mine).max() + 1e-3), err_msg=name)
    return "the same"


def in_other_units(model):
    """The forces and the utilisations do not depend on the units."""
    units = Units("N" if model.units.force == "kN" else "kN", "mm")
    other = femcore.Model.from_dict(
        to_plain(in_units(parse_model(model.to_dict(expressions=False, derived=False)), units))
    )
    assert_same_forces(model, other, newtons(units) / newtons(model.units))
    ours, theirs = femcore.design(model), femcore.design(other)
    np.testing.assert_allclose(
        *([member.utilisation for member in found.members.values()] for found in (theirs, ours)), rtol=2e-3, atol=1e-4
    )
    return "the same"


def saved(model):
    with tempfile.TemporaryDirectory() as folder:
        for name in ("model.toml", "model.json"):
            model.save(Path(folder, name))
            try:
                assert femcore.load(Path(folder, name)) == model
            except femcore.ModelError as error:
                raise AssertionError("a saved model does not open") from error
    return "the same"


def through_saf(model):
    with tempfile.TemporaryDirectory() as folder:
        femcore.export_saf(model, path := Path(folder, "model.xlsx"), results=False)
        femcore.solve(model)
        try:
            other = femcore.import_saf(path)
        except femcore.ModelError as error:
            raise AssertionError("an exported model does not open") from error
    return assert_same_forces(model, other)


def as_spreadsheet(model):
    results = femcore.solve(model)
    with tempfile.TemporaryDirectory() as folder:
        femcore.export(results, path := Path(folder, "reactions.csv"), stations=2, table="reactions")
        rows = list(csv.reader(path.read_text("utf-8").splitlines()))[1:]
    reactions = [each for result in results.to_dict(2)["results"].values() for each in result["reactions"].values()]
    assert [[float(cell) for cell in row[2:]] for row in rows] == [list(each.values()) for each in reactions]
    assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for row in rows for cell in row[:2])
    return "the same"


def exported(ending):
    def export(model):
        with tempfile.TemporaryDirectory() as folder:
            femcore.export(femcore.solve(model), Path(folder, f"results.{ending}"), stations=2)
        return "written"

    return export


ANALYSES = {
    "prove": proved,
    "check": checked,
    "report": report,
    "influence": influence,
    "modes": modes,
    "buckle": lambda model: finite(femcore.buckle(model, first_load(model)).to_dict(3)),
    "collapse": lambda model: finite(femcore.collapse(model, first_load(model)).to_dict()),
    "out of plane": lambda model: finite(femcore.buckle_out_of_plane(model, first_load(model), 1).to_dict()),
    "limit load": lambda model: finite(femcore.limit_load(model, first_load(model)).to_dict()),
    "design": design,
    "size": size,
    "units": in_other_units,
    "save": saved,
    "saf": through_saf,
    "csv": as_spreadsheet,
    "xlsx": exported("xlsx"),
    "dxf": exported("dxf"),
}
