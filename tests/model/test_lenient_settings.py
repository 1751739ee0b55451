"""A slip that makes the checks kinder gets a warning."""

import pytest

import femcore
from tests.schema_keys import stored_models


def warnings_with(path, value):
    table = data = stored_models()["built"]
    *tables, key = path.split(".")
    for name in tables:
        table = table[name]
    table[key] = value
    with pytest.warns(femcore.FemcoreWarning) as caught:
        femcore.solve(femcore.Model.from_dict(data))
    return [str(each.message) for each in caught]


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("sections.column.Iz", 6310),
        ("sections.column.It", 85.2),
        ("sections.column.Iw", 1.2e6),
        ("design.eta", 12),
        ("design.lambda_LT0", 0.9),
        ("rules.gamma_q", 0.15),
        ("rules.gamma.storage", 0.7),
        ("limits.gutters.limit", 30),
        ("limits.roof.ratio", 1 / 200),
        ("limits.floor.length", 5200),
        ("restraints.deck.level", 150),
        ("spacing", 0.005),
    ],
)
def test_a_slip_is_named_and_nothing_else(path, value):
    (note,) = warnings_with(path, value)
    assert note.startswith(f"{path}: ")
