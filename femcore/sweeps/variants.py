"""What a worker does: makes variants, and turns each into a row, whatever becomes of it."""

import json
import os
import warnings
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from femcore.analysis.batch.alike import gains_from_stacks, solve_alike
from femcore.builder import Model
from femcore.errors import ConvergenceError, FemcoreWarning, MechanismError, ModelError
from femcore.model.parameters import assign_parameter
from femcore.present.text import printable
from femcore.sweeps.paths import assign
from femcore.sweeps.plan import Recipe, Row
from femcore.sweeps.quantities import Reader, Static, Variant, is_of_the_model, reader
from femcore.templates.hall import compose

_STATUSES = ((MechanismError, "mechanism"), (ConvergenceError, "unconverged"), (ModelError, "invalid"))
_LONGEST_MESSAGE = 2000


def solve_rows(recipe: Recipe, variants: dict[int, dict[str, Any]], caller: int, together: bool = False) -> list[Row]:
    """`caller` is the id of the process that asks, which silences its own warnings.

    Each variant is made and checked by itself, even if they are then solved `together`.
    """
    if os.getpid() != caller:
        warnings.simplefilter("ignore", FemcoreWarning)  # they are in the rows
    if not together:
        return [solve_row(recipe, number, values) for number, values in variants.items()]
    readers = _readers(recipe)
    made = {number: _attempt(recipe, values) for number, values in variants.items()}
    found = _from_stacks(readers, {number: each for number, each in made.items() if isinstance(each, Variant)})
    return [_row(readers, number, values, made[number], found.get(number, {})) for number, values in variants.items()]


def solve_row(recipe: Recipe, number: int, values: dict[str, Any]) -> Row:
    return _row(_readers(recipe), number, values, _attempt(recipe, values), {})


def go_together(recipe: Recipe, samples: Iterable[dict[str, Any]]) -> bool:
    """Whether stacks are quicker, by the first valid sample. A template's time goes into choosing its sections."""
    solved = [reader(path) for path in recipe.results.values() if not is_of_the_model(path)]
    if isinstance(recipe.source, str) or not solved or not all(isinstance(each, Static) for each in solved):
        return False
    for values in samples:
        with suppress(Exception):  # its row will tell
            return gains_from_stacks(_make(recipe.source, recipe.fixed | values).model)
    return False


def _readers(recipe: Recipe) -> dict[str, Reader]:
    return {column: reader(path) for column, path in recipe.results.items()}


def _from_stacks(readers: Mapping[str, Reader], variants: Mapping[int, Variant]) -> dict[int, Row]:
    """The results of `solve` for those variants that give no trouble, which also get their warnings."""
    found: dict[int, Row] = {}
    statics = {column: read for column, read in readers.items() if isinstance(read, Static)}
    for notes, stack in solve_alike({number: variant.model for number, variant in variants.items()}):
        model = variants[next(iter(notes))].model
        try:
            columns = [read.of_stack(model, stack) for read in statics.values()]
        except ModelError:  # such as a name that these variants lack, which each will say for itself
            continue
        for number, *values in zip(notes, *columns, strict=True):
            found[number] = dict(zip(statics, values, strict=True))
            variants[number].warnings += notes[number]
    return found


def _row(
    readers: Mapping[str, Reader], number: int, values: dict[str, Any], variant: Variant | Exception, found: Row
) -> Row:
    """A result that cannot be found stays empty, and the others are still looked for."""
    row = {"variant": number, **values, **dict.fromkeys(readers)}
    if isinstance(variant, Exception):
        return row | _verdict([variant], [])
    failures = []
    for column, read in readers.items():
        try:
            value = found[column] if column in found else read(variant)
            row[column] = float(value) if isinstance(value, float) else value  # not numpy's kind of float
        except Exception as error:
            failures.append(error)
    return row | _verdict(failures, variant.warnings)


def _attempt(recipe: Recipe, values: dict[str, Any]) -> Variant | Exception:
    try:
        return _make(recipe.source, recipe.fixed | values)
    except Exception as error:
        return error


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
