"""The checks leave no corner of `classical` dark: every argument varies, every branch runs, every field counts.

Only the formulas run here. The engine sees to it that whatever they return is compared with a twin or a print.
"""

import ast
import dataclasses
import importlib
import inspect
import pickle
import sys
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

import coverage
import numpy as np
import pytest

import classical
from validation.engine.discovery import suite
from validation.engine.sampling import parameter_sets

FOLDER = Path(classical.__file__).parent
CHECKS = [entry.check for entry in suite()]
SUBJECTS = [importlib.import_module(f"classical.{name}") for name in classical.__all__ if name.islower()]
PUBLIC = {getattr(module, name) for module in SUBJECTS for name in module.__all__ if callable(getattr(module, name))}
FUNCTIONS = {inspect.unwrap(each).__code__: each for each in PUBLIC if inspect.isfunction(inspect.unwrap(each))}
RESULTS = {
    kind
    for function in FUNCTIONS.values()
    if dataclasses.is_dataclass(kind := inspect.signature(function).return_annotation)
}
# Guards; and the choice of redundants, which changes no result.
TESTED_APART = ("__init__", "_arguments", "_elimination", "force_method")
RANDOM_DRAWS = 3  # of each check, besides its edges and the ends of its ranges

pytestmark = pytest.mark.filterwarnings("ignore::femcore.FemcoreWarning")


def points(check):
    return parameter_sets(dataclasses.replace(check, samples=min(check.samples, RANDOM_DRAWS)), 0)


def name_of(thing):
    return f"{thing.__module__.removeprefix('classical.')}.{thing.__name__}"


class Watcher:
    """A profile function that notes the values of each argument, and which checks make each kind of result."""

    def __init__(self):
        self.check, self.values, self.makers = None, defaultdict(set), defaultdict(dict)
        self.called = set()

    def constants(self, function):
        return [name for name in inspect.signature(function).parameters if len(self.values[function, name]) < 2]

    def __call__(self, frame, event, result):
        if (function := FUNCTIONS.get(frame.f_code)) is None:
            return
        if event == "call":
            self.called.add(function)
            for name, value in frame.f_locals.items():
                if len(seen := self.values[function, name]) < 2:
                    seen.update(distinct(value))
        elif event == "return":
            self.makers[type(result)][self.check.id] = self.check


@contextmanager
def watching(watcher):
    sys.setprofile(watcher)
    try:
        yield
    finally:
        sys.setprofile(None)


def distinct(value):
    """An array counts with each of its numbers."""
    try:
        return set(np.asarray(value, dtype=float).ravel().tolist()) if value is not None else {None}
    except (TypeError, ValueError):
        return {repr(value)}


@pytest.fixture(scope="module")
def watched():
    watcher, branches = (
        Watcher(),
        coverage.Coverage(data_file=None, branch=True, include=f"{FOLDER}/*", config_file=False),
    )
    for check in CHECKS:
        watcher.check, drawn = check, points(check)
        with branches.collect():
            for number, point in enumerate(drawn):
                # Watching is slow, and soon has nothing more to learn.
                with watching(watcher if number == 0 or any(map(watcher.constants, check.functions)) else None):
                    check.formula(**point)
            for erratum in check.errata if not watcher.called.issuperset(check.functions) else ():
                with watching(watcher):
                    erratum.evidence()
    return watcher, branches


def test_every_argument_varies(watched):
    constant = [f"{name_of(each)}: {name}" for each in FUNCTIONS.values() for name in watched[0].constants(each)]
    assert not constant, "\n".join(sorted(constant))


def test_every_branch_runs(watched):
    """But for those that refuse bad input, which tests/classical tries."""
    missed = []
    for path in sorted(path for path in FOLDER.glob("*.py") if path.stem not in TESTED_APART):
        unrun, branches = set(watched[1].analysis2(str(path))[3]), watched[1].branch_stats(str(path))
        tree = ast.parse(path.read_text(encoding="utf-8"))
        functions = [node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)]
        for node in (node for function in functions for top in function.body for node in statements(top)):
            ways, taken = branches.get(node.lineno, (0, 0))
            one_way = isinstance(node, ast.If) and taken < ways and not isinstance(node.body[0], ast.Raise)
            if one_way or node.lineno in unrun:
                missed.append(f"{path.name}:{node.lineno}")
    assert not missed, "\n".join(missed)


def statements(node):
    if isinstance(node, ast.stmt) and not isinstance(node, ast.Raise):
        yield node
        for child in ast.iter_child_nodes(node):
            yield from statements(child)


def test_every_field_of_a_result_is_compared(watched, monkeypatch):
    ignored = [
        f"{name_of(kind)}.{field.name}"
        for kind in RESULTS
        for field in dataclasses.fields(kind)
        if not any(notices(check, kind, field.name, monkeypatch) for check in watched[0].makers[kind].values())
    ]
    assert not ignored, "\n".join(sorted(ignored))


def notices(check, kind, field, monkeypatch):
    """Whether the check's formula gives something else when this field is falsified."""
    honest = kind.__init__

    def falsifying(self, *arguments, **keywords):
        honest(self, *arguments, **keywords)
        object.__setattr__(self, field, falsified(getattr(self, field)))

    def outputs(point):
        return pickle.dumps(check.formula(**point))

    for point in points(check)[:RANDOM_DRAWS]:
        before = outputs(point)
        with monkeypatch.context() as patch:
            patch.setattr(kind, "__init__", falsifying)
            if outputs(point) != before:
                return True
    return False


def falsified(value):
    if dataclasses.is_dataclass(value):
        return dataclasses.replace(value, **{name: falsified(item) for name, item in vars(value).items()})
    if isinstance(value, dict):
        return {key: falsified(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [falsified(item) for item in value]
    return ~np.asarray(value) if np.asarray(value).dtype == bool else value * 1.01 + 1e-9
