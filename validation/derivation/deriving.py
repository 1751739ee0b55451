"""Derives a formula, and holds what will be printed against the solver."""

import random
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import femcore
from classical import OutOfRangeError
from femcore.builder import structure_of
from femcore.model.expressions import ExpressionError, Term, evaluate, parse
from femcore.model.parameters import definition_of
from validation.derivation.algebra import Algebra
from validation.derivation.frame import Frame
from validation.derivation.paths import ResultPath, by_solver, read_path
from validation.derivation.printing import Printer
from validation.derivation.ratios import TooLargeError
from validation.derivation.solving import MOST_MEMBERS, Solution
from validation.engine.discovery import InputError

AGREEMENT = 1e-7
_TRIALS = 5
_DRAWS = 40
_LONGEST = 10**7  # characters of a formula of our own


@dataclass(frozen=True)
class Formula:
    """`python` is in the parameters alone. `text` and `latex` also use the names that `where` defines.

    It holds while each of the `conditions` is zero or more. `value` is that for the model's own parameters, and
    `difference` the largest relative one from the solver, over so many `trials`.
    """

    path: str
    python: str
    text: str
    where: Mapping[str, str]
    latex: str
    conditions: tuple[str, ...]
    redundants: tuple[str, ...]
    value: float = 0.0
    trials: int = 0
    difference: float = 0.0

    def __call__(self, **values: float) -> float:
        return float(evaluate(self._term, values))

    @property
    def _term(self) -> Term:
        return parse(self.python, _LONGEST)

    def holds_at(self, values: Mapping[str, float]) -> bool:
        try:
            return all(evaluate(parse(condition, _LONGEST), values) >= -1e-12 for condition in self.conditions)
        except ExpressionError:
            return False

    def to_dict(self) -> dict[str, Any]:
        fields = {key: value for key, value in vars(self).items() if key != "python"}
        return {"formula": self.python, **fields, "conditions": [f"{each} >= 0" for each in self.conditions]}


class Parameters:
    """A model's `free` parameters with their values, and the `definitions` of those that follow from them."""

    def __init__(self, model: femcore.Model) -> None:
        data = structure_of(model).data
        self.definitions = {name: text for name in model.parameters if (text := definition_of(data, name))}
        self.free = {name: each.value for name, each in model.parameters.items() if name not in self.definitions}
        self.ranges = {name: limits for name in self.free if (limits := model.parameters[name].range)}

    def algebra(self, proving: bool = False) -> Algebra:
        """A parameter that is zero is taken as a little more, since a formula is for the general case."""
        small = {name: 1e-3 * (self.ranges.get(name, (0, 1))[1] or self.ranges[name][0]) for name in self.free}
        return Algebra({name: value or small[name] for name, value in self.free.items()}, self.definitions, proving)

    def draws(self) -> Iterator[dict[str, float]]:
        """The model's own values; then others within the ranges or near by; then others nearer still."""
        yield dict(self.free)
        chance = random.Random(0)
        for draw in range(_DRAWS):
            reach = 1.0 if draw < _DRAWS / 2 else 0.02
            ends = {
                name: self.ranges.get(name) or (0.8 * value, 1.2 * value or 0.01) for name, value in self.free.items()
            }
            yield {name: value + reach * (chance.uniform(*ends[name]) - value) for name, value in self.free.items()}

    def completed(self, values: Mapping[str, float]) -> dict[str, float]:
        """With the parameters that follow from these."""
        known = dict(self.free) | dict(values)
        while waiting := [name for name in self.definitions if name not in known]:
            for name in waiting:
                term = parse(self.definitions[name])
                if all(other in known for other in term.names):
                    known[name] = evaluate(term, known)
        return known


def derive(model: femcore.Model, path: str) -> Formula:
    """The closed formula for a result such as "snow.A.fx" or "snow.rafter.M.mid", in the model's parameters."""
    result = read_path(model, path)
    if not model.parameters:
        raise InputError("the model has no [parameters], so its results are just numbers. Name those of the formula.")
    if len(model.members) > MOST_MEMBERS:
        raise TooLargeError(
            f"the model has more than the limit of {MOST_MEMBERS} members. Derive a formula for a part."
        )
    parameters = Parameters(model)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", femcore.FemcoreWarning)
        frame = Frame(model, parameters.algebra())
        by_solver(model, result)  # the solver has the better words for a mechanism
        try:
            solution = Solution(frame, result.case)
        except OutOfRangeError as error:
            raise InputError(f"{error}. Hold it, even where no load moves it.") from None
        printer = Printer(frame)
        printed = printer.print(solution.result(result))
        conditions = tuple(map(printer.python, frame.algebra.conditions))
        found = Formula(path, printed.python, *printed[:3], conditions, tuple(solution.redundants))
        return _tested(found, model, result, parameters)


def _tested(formula: Formula, model: femcore.Model, path: ResultPath, parameters: Parameters) -> Formula:
    differences: list[float] = []
    for values in filter(formula.holds_at, parameters.draws()):
        try:
            expected, scale = by_solver(model.with_parameters(**values), path)
            named = dict(values)
            for name, text in formula.where.items():
                named[name] = evaluate(parse(text, _LONGEST), named)
            both = formula(**values), evaluate(parse(formula.text, _LONGEST), named)
        except (femcore.FemcoreError, ExpressionError):
            continue  # these values make no structure
        differences.append(max(abs(each - expected) for each in both) / (max(abs(expected), 1e-3 * scale) or 1.0))
        if len(differences) == _TRIALS:
            break
    if len(differences) < 2:
        raise InputError(
            "the formula cannot be tested: other values of the parameters make no valid model. Give ranges."
        )
    if not max(differences) <= AGREEMENT:
        raise InputError(
            f"the formula for {formula.path} differs from the solver by {max(differences):.2g}, so it is not shown. "
            "Please report this model."
        )
    return replace(formula, value=by_solver(model, path)[0], trials=len(differences), difference=max(differences))
