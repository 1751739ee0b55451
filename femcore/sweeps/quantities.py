"""The results that a sweep can ask of a variant, each by its path."""

import math
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from femcore.analysis.batch.alike import Alike
from femcore.analysis.governing import candidates, nearest_to_buckling
from femcore.analysis.modal.buckling import buckle
from femcore.analysis.modal.vibration import modes
from femcore.analysis.plastic.limit_load import collapse
from femcore.analysis.static import solve
from femcore.builder import Model, structure_of
from femcore.caching import cached_property
from femcore.errors import FemcoreError, ModelError, unknown
from femcore.present.text import spelt
from femcore.results.envelope import Envelope
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.results.values import Displacement, Force
from femcore.results.view import view_of
from femcore.sweeps.paths import Step, split

_MEMBER_QUANTITIES = ("N", "V", "M", "deflection", "stress", "stress_top", "stress_bottom", "pressure")
_QUANTITIES = (*_MEMBER_QUANTITIES, *Displacement._fields, *Force._fields)
_REDUCTIONS: dict[str, Callable[[list[float]], float]] = {
    "min": min,
    "max": max,
    "abs": lambda values: max(map(abs, values)),
}
_EQUALLY_LARGE = 1e-8
_FORMS = "weight, CASE.MEMBER.M, CASE.NODE.ux, buckle.CASE, modes.1, collapse.CASE or section.NAME"


class Variant:
    """One model, which is solved once and only if a result asks for it. `warnings` gathers those of all analyses."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.warnings: list[str] = []

    @property
    def results(self) -> Results:
        if isinstance(self._outcome, FemcoreError):
            raise self._outcome
        return self._outcome

    @cached_property
    def _outcome(self) -> Results | FemcoreError:
        """A failure is kept too, since it takes longest to find."""
        try:
            return self.noted(solve(self.model))
        except FemcoreError as error:
            return error

    def noted(self, outcome: Any) -> Any:
        self.warnings += outcome.warnings
        return outcome

    def loads(self, step: Step, path: str, choose: Callable[..., tuple[str, ...]] = candidates) -> list[str]:
        """The cases and combinations that a step names; an envelope stands for those in it that can govern."""
        model, structure = self.model, structure_of(self.model)
        if step.text in model.combinations:
            return [step.text]
        governing = {name: choose(structure, name) for name in model.envelopes}
        known = [*model.cases, *model.moving, *structure.data.combinations, *chain(*governing.values()), *governing]
        names = step.among(known, path, "case or envelope")
        return list(dict.fromkeys(load for name in names for load in governing.get(name, (name,))))


Reader = Callable[[Variant], float | str | None]


def reader(path: str) -> Reader:
    """The function that finds this result. The syntax is checked now, and the names when it is called."""
    steps = split(path)
    match [step.text for step in steps]:
        case ["weight"]:
            return lambda variant: float(view_of(variant.model).weights.sum())
        case ["section", _]:
            return partial(_section, path, steps[1].text)
        case ["collapse", _]:
            return partial(_collapse, path, steps[1])
        case ["buckle", _]:
            return partial(_buckling, path, steps[1], 1)
        case ["buckle", _, number] if number.isdecimal():
            return partial(_buckling, path, steps[1], int(number))
        case ["modes", number, *masses] if number.isdecimal() and len(masses) <= 1:
            return partial(_frequency, int(number), masses)
        case [_, _, quantity, *last] if len(last) <= 1:
            if quantity not in _QUANTITIES:
                raise unknown(path, "quantity", quantity, _QUANTITIES)
            if last and last[0] not in _REDUCTIONS:
                raise unknown(path, "ending", last[0], _REDUCTIONS)
            return Static(path, steps[0], steps[1], quantity, _REDUCTIONS[last[0]] if last else _largest_with_its_sign)
    raise ModelError(f"'{path[:80]}' is not a result. Write {_FORMS}.")


def is_text(path: str) -> bool:
    steps = split(path)
    return len(steps) == 2 and steps[0].text == "section"


def is_of_the_model(path: str) -> bool:
    """Whether the result needs no analysis."""
    return is_text(path) or [step.text for step in split(path)] == ["weight"]


def _section(path: str, name: str, variant: Variant) -> str:
    sections = variant.model.to_dict(expressions=False, derived=False)["sections"]
    if name not in sections:
        raise unknown(path, "section", name, sections)
    return str(sections[name].get("profile") or spelt(sections[name]))


def _collapse(path: str, load: Step, variant: Variant) -> float:
    return min(variant.noted(collapse(variant.model, name)).factor for name in variant.loads(load, path))


def _buckling(path: str, load: Step, number: int, variant: Variant) -> float | None:
    names = variant.loads(load, path, nearest_to_buckling)
    found = [variant.noted(buckle(variant.model, name, number)).factors for name in names]
    return min((factors[-1] for factors in found if len(factors) == number), default=None)


def _frequency(number: int, masses: list[str], variant: Variant) -> float | None:
    found = variant.noted(modes(variant.model, number, mass_cases=dict.fromkeys(masses, 1.0))).frequencies
    return found[-1] if len(found) == number else None


def _largest_with_its_sign(values: list[float]) -> float:
    """Of two that are equal and opposite, as in a symmetric frame, round-off must not choose: the first counts."""
    largest = max(map(abs, values))
    return math.copysign(largest, next((v for v in values if abs(v) >= (1 - _EQUALLY_LARGE) * largest), largest))


@dataclass(frozen=True)
class Static:
    """Reads a result of `solve`, from one variant or from a stack of them."""

    path: str
    load: Step
    place: Step
    quantity: str
    reduce: Callable[[list[float]], float]

    def __call__(self, variant: Variant) -> float | None:
        nodes, members = _places(variant.model, self.place, self.quantity, self.path)
        results, values = variant.results, []
        for name in self._names(results, results.envelopes):
            source = results.envelopes[name] if name in results.envelopes else results[name]
            values += [value for member in members for value in _on_member(source, member, self.quantity)]
            values += _at_nodes(variant, source, nodes, self.quantity, self.path)
        return self._reduced(values)

    def of_stack(self, model: Model, stack: Alike) -> list[float | None]:
        """`model` is any one of the stack. The values are gathered in the same order as those of one variant."""
        nodes, members = _places(model, self.place, self.quantity, self.path)
        parts = []
        for name in self._names(stack.results, stack.envelopes):
            if members:
                parts.append(np.dstack([stack.extremes(name, members, each) for each in _faces(self.quantity)]))
            if nodes and self.quantity == "rz":
                parts.append(stack.at_nodes(name, nodes, "rz").swapaxes(1, 2))
            elif nodes:
                values = stack.at_nodes(name, nodes, self.quantity)
                parts.append(np.dstack([values.min(axis=2), values.max(axis=2)]))
        rows = np.hstack([part.reshape(len(part), -1) for part in parts]).tolist()
        return [self._reduced([value for value in row if not math.isnan(value)]) for row in rows]

    def _names(self, results: Collection[str], envelopes: Collection[str]) -> list[str]:
        load = self.load
        if not load.is_pattern and (load.text in results or load.text in envelopes):
            return [load.text]
        return load.among([*results, *envelopes], self.path, "case or envelope")

    def _reduced(self, values: list[float]) -> float | None:
        return float(self.reduce(values)) + 0.0 if values else None


def _places(model: Model, place: Step, quantity: str, path: str) -> tuple[list[str], list[str]]:
    """The nodes and the members that a step names, of those that have the quantity."""
    if quantity in Force._fields:
        return place.among(model.supports, path, "support"), []
    if quantity == "pressure":
        bedded = [name for name, member in model.members.items() if member.foundation]
        return [], place.among(bedded, path, "member on a foundation")
    if quantity in _MEMBER_QUANTITIES:
        return [], place.among(model.members, path, "member")
    kind, colon, name = place.text.partition(":")
    if colon and kind == "node":
        return place._replace(text=name).among(model.nodes, path, kind), []
    if colon and kind == "member":
        return [], place._replace(text=name).among(model.members, path, kind)
    names = place.among([*model.nodes, *model.members], path, "node or member")
    for name in names:
        if name in model.nodes and name in model.members and place.text != "*":
            raise ModelError(f"{path}: '{name}' is both a node and a member. Write node:{name} or member:{name}.")
    return [name for name in names if name in model.nodes], [name for name in names if name in model.members]


def _faces(quantity: str) -> tuple[str, ...]:
    return ("stress_top", "stress_bottom") if quantity == "stress" else (quantity,)


def _on_member(source: Result | Envelope, member: str, quantity: str) -> Iterator[float]:
    for each in _faces(quantity):
        yield from (peak.value for peak in source.member(member).extreme(each))


def _at_nodes(variant: Variant, source: Result | Envelope, nodes: list[str], quantity: str, path: str) -> list[float]:
    if quantity in Force._fields:
        if isinstance(source, Envelope):
            return [peak.value for node in nodes for peak in source.reaction(node, quantity)]
        return [getattr(source.reaction(node), quantity) for node in nodes]
    if isinstance(source, Envelope) and quantity != "rz":
        return [peak.value for node in nodes for peak in source.displacement(node, quantity)]
    values = []
    for name in view_of(variant.results).envelopes.get(source.name, (source.name,)) if nodes else ():
        if name not in variant.results:
            raise ModelError(
                f"{path}: under a wheel train, rotations are known on members. Write member:NAME, or member:*."
            )
        values += [getattr(variant.results[name].displacement(node), quantity) for node in nodes]
    return [value for value in values if value is not None]
