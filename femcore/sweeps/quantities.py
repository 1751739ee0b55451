"""The results that a sweep can ask of a variant, each by its path."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain
from typing import Any

from femcore.analysis.governing import candidates, nearest_to_buckling
from femcore.analysis.modal.buckling import buckle
from femcore.analysis.modal.vibration import modes
from femcore.analysis.plastic.limit_load import collapse
from femcore.analysis.static import solve
from femcore.builder import Model, structure_of
from femcore.caching import cached_property
from femcore.errors import ModelError, unknown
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
_FORMS = "weight, CASE.MEMBER.M, CASE.NODE.ux, buckle.CASE, modes.1, collapse.CASE or section.NAME"


class Variant:
    """One model, which is solved once and only if a result asks for it. `warnings` gathers those of all analyses."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.warnings: list[str] = []

    @cached_property
    def results(self) -> Results:
        return self.noted(solve(self.model))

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
            return partial(_static, path, steps, _REDUCTIONS[last[0]] if last else partial(max, key=abs))
    raise ModelError(f"'{path[:80]}' is not a result. Write {_FORMS}.")


def is_text(path: str) -> bool:
    steps = split(path)
    return len(steps) == 2 and steps[0].text == "section"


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


def _static(path: str, steps: list[Step], reduce: Callable[[list[float]], float], variant: Variant) -> float | None:
    load, place, quantity = steps[0], steps[1], steps[2].text
    nodes, members = _places(variant.model, place, quantity, path)
    results, values = variant.results, []
    named = not load.is_pattern and (load.text in results or load.text in results.envelopes)
    for name in [load.text] if named else load.among([*results, *results.envelopes], path, "case or envelope"):
        source = results.envelopes[name] if name in results.envelopes else results[name]
        values += [value for member in members for value in _on_member(source, member, quantity)]
        values += _at_nodes(variant, source, nodes, quantity, path)
    return float(reduce(values)) + 0.0 if values else None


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


def _on_member(source: Result | Envelope, member: str, quantity: str) -> Iterator[float]:
    for each in ("stress_top", "stress_bottom") if quantity == "stress" else (quantity,):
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
