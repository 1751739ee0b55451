"""What a worker does: makes variants, and turns each into a row, whatever becomes of it."""

import json
import os
import warnings
from typing import Any

from femcore.builder import Model
from femcore.errors import ConvergenceError, FemcoreWarning, MechanismError, ModelError
from femcore.model.parameters import assign_parameter
from femcore.present.text import printable
from femcore.sweeps.paths import assign
from femcore.sweeps.plan import Recipe, Row
from femcore.sweeps.quantities import Variant, reader
from femcore.templates.hall import compose

_STATUSES = ((MechanismError, "mechanism"), (ConvergenceError, "unconverged"), (ModelError, "invalid"))
_LONGEST_MESSAGE = 2000


def solve_rows(recipe: Recipe, variants: dict[int, dict[str, Any]], caller: int) -> list[Row]:
    """`caller` is the id of the process that asks, which silences its own warnings."""
    if os.getpid() != caller:
        warnings.simplefilter("ignore", FemcoreWarning)  # they are in the rows
    return [solve_row(recipe, number, values) for number, values in variants.items()]


def solve_row(recipe: Recipe, number: int, values: dict[str, Any]) -> Row:
    """A result that cannot be found stays empty, and the others are still looked for."""
    row = {"variant": number, **values, **dict.fromkeys(recipe.results)}
    try:
        variant = _make(recipe.source, recipe.fixed | values)
    except Exception as error:
        return row | _verdict([error], [])
    failures = []
    for column, path in recipe.results.items():
        try:
            value = reader(path)(variant)
            row[column] = float(value) if isinstance(value, float) else value  # not numpy's kind of float
        except Exception as error:
            failures.append(error)
    return row | _verdict(failures, variant.warnings)


def _make(source: str | dict[str, Any], values: dict[str, Any]) -> Variant:
    notes: list[str] = []
    if isinstance(source, str):
        source, _, notes = compose(source, {name: value for name, value in values.items() if "." not in name})
    data = _copy(source)
    of_cases = [path for path in values if path.startswith("cases.")]
    for path in sorted(values, key=of_cases.__contains__):
        value = values[path]
        if "site" in data and path in of_cases[:1]:  # last, so that they are those of this variant's site and frame
            data = Model.from_dict(data).to_dict()
        if "." in path:
            assign(data, path, _copy(value))
        elif path in data.get("parameters", ()):
            assign_parameter(data, path, value)
    variant = Variant(Model.from_dict(data))
    variant.warnings += notes
    return variant


def _copy(data: Any) -> Any:
    """Unlike `deepcopy`, this parts two entries that share one list, so that setting one leaves the other."""
    return json.loads(json.dumps(data))


def _verdict(failures: list[Exception], notes: list[str]) -> Row:
    statuses = [next((status for kind, status in _STATUSES if isinstance(error, kind)), "error") for error in failures]
    causes = [
        f"{type(error).__name__}: {error}" if status == "error" else str(error)
        for error, status in zip(failures, statuses, strict=True)
    ]
    message = " ".join(" ".join(dict.fromkeys(causes + notes)).split())
    return {"status": statuses[0] if statuses else "ok", "message": printable(message)[:_LONGEST_MESSAGE]}
