"""Chooses the sections: from the lightest upwards by quick trials, and then on until the member checks pass."""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from femcore.analysis.design.checking import design_structure
from femcore.analysis.design.verdict import Design
from femcore.analysis.governing import first_order_choice, narrowed, nearest_to_buckling
from femcore.analysis.modal.least_factor import Least, least_factor
from femcore.builder import Model, structure_of
from femcore.system.solution import Problem
from femcore.templates.draft import Draft
from femcore.templates.restraints import RATIOS
from femcore.templates.sections import choices, section_table
from femcore.templates.trial import LEAST_CRITICAL_FACTOR, Trial, loading_of

_WELL_USED = 0.72  # below this utilisation, lighter sections are tried
_CLOSE = 0.97
_MOST_CHECKS = 8

Tables = dict[str, Any]


class Sizes(NamedTuple):
    """`shortfalls` name the limits that the sections miss. `utilisation` is that of the member checks and limits."""

    sections: dict[str, dict[str, Any]]
    shortfalls: list[str]
    critical_factor: float = math.inf
    utilisation: float = 0.0


def choose_sections(draft: Draft, tables: Tables, theory: Callable[[float], Tables]) -> Sizes:
    """`tables` is the model without its sections. `theory` gives the tables that a critical factor changes."""
    search = _Search(draft, tables, theory)
    for _ in range(_MOST_CHECKS):
        trial, factor = search.grow()
        found = search.check(factor)
        sizes = search.sizes(trial, factor, found)
        if not search.strengthen(trial, found):
            break
    while not sizes.shortfalls and sizes.utilisation < _WELL_USED and (lighter := search.lighten(found)):
        sizes, found = lighter
    return sizes


class _Search:
    """Each section stands on a rung of its ladder of choices."""

    def __init__(self, draft: Draft, tables: Tables, theory: Callable[[float], Tables]) -> None:
        self.draft, self.tables, self.theory = draft, tables, theory
        self.ladders = {name: choices(group) for name, group in draft.groups.items()}
        self.rungs = dict.fromkeys(self.ladders, 0)
        self.allowances = dict.fromkeys(RATIOS, 1.0)  # for what the trials do not see of a movement
        self.loading = loading_of(Model.from_dict(self._with_sections()))

    @property
    def free(self) -> set[str]:
        return {name for name, rung in self.rungs.items() if rung + 1 < len(self.ladders[name])}

    def grow(self) -> tuple[Trial, float]:
        """Until the quick measures hold, or nothing can help. Returns the last trial and its critical factor."""
        while True:
            trial, free = Trial(self.draft, self._with_sections(), self.loading), self.free
            excess = {name: use for name, use in trial.strength.items() if use > 1 and name in free}
            if not (excess := excess or trial.to_stiffen(free, self.allowances)):
                least = self._buckling()
                if least.factor >= LEAST_CRITICAL_FACTOR or not (excess := trial.to_steady(least, free)):
                    return trial, least.factor
            self._raise(excess)

    def check(self, factor: float) -> Design:
        structure = structure_of(Model.from_dict(self._with_sections() | self.theory(factor)))
        if structure.sets and structure.non_linear_parts():  # the first-order choice is quicker, and mostly enough
            first = Problem(structure.frame, structure.supports, structure.loads).solve()
            chosen = {name: first_order_choice(structure, first, each) for name, each in structure.sets.items()}
            found = design_structure(narrowed(structure, chosen))
            if not _CLOSE < found.utilisation <= 1:
                return found
        return design_structure(structure)

    def strengthen(self, trial: Trial, found: Design) -> bool:
        """Whether anything could be changed against what fails."""
        uses, free = _uses(found), self.free
        excess = {name: use for name, use in uses.items() if use > 1 and name in free}
        for name, limit in found.limits.items():
            if limit.utilisation > 1:
                kind = _kind_of(name)
                self.allowances[kind] = max(self.allowances[kind], limit.utilisation / trial.deflection_use(kind))
        excess = trial.to_stiffen(free, self.allowances) | excess
        if found.unchecked and found.order == 1:  # second order found no stable state: a slender bar has been pushed
            excess = {name: 1.1 for name in free if self.draft.groups[name].role == "bar"} | excess
        self._raise(excess)
        return bool(excess)

    def lighten(self, found: Design) -> tuple[Sizes, Design] | None:
        """One section a rung lighter, if all still holds. The best used are tried first, since they count most."""
        uses = _uses(found)
        for name in sorted((name for name in uses if self.rungs[name]), key=uses.__getitem__, reverse=True):
            self.rungs[name] -= 1
            if (factor := self._buckling().factor) >= LEAST_CRITICAL_FACTOR and (lighter := self.check(factor)).passed:
                return Sizes(self._with_sections()["sections"], [], factor, lighter.utilisation), lighter
            self.rungs[name] += 1
        return None

    def sizes(self, trial: Trial, factor: float, found: Design) -> Sizes:
        concrete = {name: use for name, use in trial.strength.items() if name not in _uses(found)}
        shortfalls = list(_shortfalls(concrete | _uses(found), factor, found))
        return Sizes(self._with_sections()["sections"], shortfalls, factor, found.utilisation)

    def _raise(self, excess: dict[str, float]) -> None:
        for name, use in excess.items():  # in short strides, since forces shift as sections grow
            stride = math.ceil(2.5 * math.log(min(use, 1e3)))
            self.rungs[name] = min(self.rungs[name] + stride, len(self.ladders[name]) - 1)

    def _buckling(self) -> Least:
        structure = structure_of(Model.from_dict(self._with_sections()))
        return least_factor(structure, list(nearest_to_buckling(structure, "ULS")))

    def _with_sections(self) -> Tables:
        chosen = {name: self.ladders[name][rung] for name, rung in self.rungs.items()}
        return self.tables | {"sections": section_table(self.draft, chosen)}


def _uses(found: Design) -> dict[str, float]:
    uses: dict[str, float] = {}
    for member in found.members.values():
        uses[member.section] = max(uses.get(member.section, 0.0), member.utilisation)
    return uses


def _kind_of(limit: str) -> str:
    return "sag" if limit.startswith("sag") else limit.replace("_", " ")


def _shortfalls(uses: dict[str, float], factor: float, found: Design) -> Iterator[str]:
    for name, use in uses.items():
        if use > 1:
            yield f"section '{name}' has a utilisation of {use:.2f}"
    for kind, ratio in RATIOS.items():
        if (use := max((each.utilisation for n, each in found.limits.items() if _kind_of(n) == kind), default=0)) > 1:
            yield f"the {kind} is {'span' if kind == 'sag' else 'height'}/{math.floor(ratio / use)}"
    if factor < LEAST_CRITICAL_FACTOR:
        yield f"the critical factor is {factor:.3g}"
    yield from (sentence.rstrip(".") for sentence in found.unchecked)
