"""Chooses the sections: from the lightest, upwards until stresses and deflections are within the limits below.

This is a first guess at a design, not a code check.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import msgspec
import numpy as np

from femcore.analysis.governing import candidates
from femcore.analysis.modal.least_factor import Least, least_factor
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.errors import MechanismError, ModelError
from femcore.kernels import records as r
from femcore.model.combination_sets import CombinationSet
from femcore.model.combinations import combination_sets
from femcore.model.schema import Case
from femcore.results.fields import Fields
from femcore.system.mechanism import require_stable
from femcore.system.solution import Problem, Solution
from femcore.templates.draft import Draft
from femcore.templates.sections import choices, section_table

STRESS_SHARE = 0.75  # of fy, under the ultimate combinations
LEAST_CRITICAL_FACTOR = 3.0
EULER_SHARE = 0.33  # of a member's Euler load between its nodes
RATIOS = {"sag": 200, "sway": 150, "rail sway": 300}  # length over deflection, under characteristic combinations
_CONCRETE_STRESS = 6e3
_FRACTIONS = np.linspace(0, 1, 17)


class Sizes(NamedTuple):
    """`shortfalls` name the limits that the sections miss."""

    sections: dict[str, dict[str, Any]]
    shortfalls: list[str]
    critical_factor: float = math.inf


def aims(draft: Draft) -> str:
    rails = f" (height/{RATIOS['rail sway']} at a crane rail)" if draft.cranes else ""
    return (
        f"Sections that you did not name are a first guess, not a code check. They aim at stresses within "
        f"{STRESS_SHARE:g} fy and a critical factor of {LEAST_CRITICAL_FACTOR:g} under ULS, and at a sag within "
        f"span/{RATIOS['sag']} and a sway within height/{RATIOS['sway']}{rails} under SLS."
    )


def choose_sections(draft: Draft, tables: dict[str, Any]) -> Sizes:
    """`tables` is the model without its sections."""
    lists = {name: choices(group) for name, group in draft.groups.items()}
    rungs, loading = dict.fromkeys(lists, 0), None
    while True:
        sections = section_table(draft, {name: lists[name][rung] for name, rung in rungs.items()})
        loading = loading or _loading(Model.from_dict(tables | {"sections": sections}))
        trial = _Trial(draft, tables | {"sections": sections}, loading)
        free = {name for name, rung in rungs.items() if rung + 1 < len(lists[name])}
        excess = {name: use for name, use in trial.strength.items() if use > 1 and name in free}
        if not (excess := excess or trial.to_stiffen(free)):
            structure = structure_of(Model.from_dict(tables | {"sections": sections}))
            least = least_factor(structure, list(candidates(structure, "ULS")))
            if least.factor >= LEAST_CRITICAL_FACTOR:
                return Sizes(sections, list(trial.shortfalls()), least.factor)
            if not (excess := trial.to_steady(least, free)):
                shortfall = f"the critical factor is {least.factor:.3g}"
                return Sizes(sections, [*trial.shortfalls(), shortfall], least.factor)
        for name, use in excess.items():  # in short strides, since forces shift as sections grow
            rungs[name] = min(rungs[name] + math.ceil(2.5 * math.log(use)), len(lists[name]) - 1)


class _Loading(NamedTuple):
    """The cases written out, which do not depend on the sections, and their combinations."""

    cases: dict[str, Any]
    ultimate: CombinationSet
    service: CombinationSet


def _loading(model: Model) -> _Loading:
    try:
        structure = structure_of(model)
        require_stable(structure.frame, structure.supports)
    except MechanismError:
        raise ModelError(
            "base: with these hinges nothing holds the hall upright. Give base = fixed, or fewer hinges "
            "(pin_ended, three_hinged)."
        ) from None
    sets = combination_sets(structure.data)
    cases = {name: Case(case.self_weight, case.loads) for name, case in model.cases.items()}
    return _Loading(msgspec.to_builtins(cases), sets["ULS"], sets["SLS-characteristic"])


def _readings(draft: Draft, moves: Floats) -> Floats:
    """(cases, gauges)"""
    rows = {node: row for row, node in enumerate(draft.nodes)}
    return np.column_stack(
        [moves[:, [rows[node] for node in each.weights], each.axis] @ [*each.weights.values()] for each in draft.gauges]
    )


def _along(solution: Solution) -> Floats:
    """N and M as (cases, 2, stations of all members)."""
    lengths = solution.problem.frame.properties["length"]
    members, x = np.arange(len(lengths)).repeat(len(_FRACTIONS)), np.outer(lengths, _FRACTIONS).ravel()
    return Fields(solution.mesh, solution.polynomials).rows_at(members, x, 0 * members, np.array([r.N, r.M]))[0]


def _best_value(parts: dict[str, float], volumes: dict[str, float], free: set[str]) -> list[str]:
    """The sections that may grow and have the largest parts for their weight."""
    gains = {name: parts[name] / volumes[name] for name in parts if name in free and parts[name] > 0}
    return [name for name, gain in gains.items() if gain >= 0.6 * max(gains.values())]


class _Trial:
    """The hall solved with one set of sections, and with a unit load for each gauge."""

    def __init__(self, draft: Draft, tables: dict[str, Any], loading: _Loading) -> None:
        self._draft, self._loading, cases = draft, loading, dict(loading.cases)
        for number, gauge in enumerate(draft.gauges):
            force = ("fx", "fy")[gauge.axis]
            loads = [{"type": "nodal", "node": node, force: weight} for node, weight in gauge.weights.items()]
            cases[f"gauge {number}"] = {"loads": loads}
        model = Model.from_dict(tables | {"cases": cases, "rules": None, "site": None})
        structure = structure_of(model)
        solution, count = Problem(structure.frame, structure.supports, structure.loads).solve(), len(loading.cases)
        self._sections = {name: model.section_properties(name) for name in draft.groups}
        self._fields = Fields(solution.mesh, solution.polynomials)
        self._forces = _along(solution)
        self.strength = dict.fromkeys(draft.groups, 0.0)
        for row, keys in enumerate(draft.members.values()):
            self.strength[keys["section"]] = max(self.strength[keys["section"]], self._use(row, keys["section"]))
        readings = _readings(draft, solution.displacements[:count])
        either_way = loading.service.greatest(np.hstack([-readings, readings])).reshape(2, -1)
        self._signs, self._deflections = 2 * either_way.argmax(axis=0) - 1, either_way.max(axis=0)
        self._readings = readings * self._signs  # of the cases

    def to_stiffen(self, free: set[str]) -> dict[str, float]:
        """The sections that do most, for their weight, against each deflection that is too large; and by how much."""
        excess: dict[str, float] = {}
        for number, gauge in enumerate(self._draft.gauges):
            deflection, limit = self._deflections[number], gauge.length / RATIOS[gauge.kind]
            if deflection <= limit:
                continue
            service, count = self._loading.service, len(self._loading.cases)
            factors = self._signs[number] * service.rows(service.governing(self._readings[:, [number]]))[0]
            parts, volumes = self._work(np.tensordot(factors, self._forces[:count], 1), self._forces[count + number])
            within_reach = sum(part for name, part in parts.items() if name in free and part > 0)
            if max(deflection - within_reach, sum(parts[name] for name in parts.keys() - free)) < 0.9 * limit:
                for name in _best_value(parts, volumes, free):
                    excess[name] = max(excess.get(name, 1.0), deflection / limit)
        return excess

    def to_steady(self, least: Least, free: set[str]) -> dict[str, float]:
        """The sections that do most against buckling: those that the mode strains most."""
        if least.spectrum is None:
            return {}
        mode = _along(least.spectrum.modes[0].solution)[0]
        parts, volumes = self._work(mode, mode)
        fixed_share = sum(parts[name] for name in parts.keys() - free) / sum(parts.values())
        if least.factor < 1.1 * LEAST_CRITICAL_FACTOR * fixed_share:  # even rigid sections would not do
            return {}
        return dict.fromkeys(_best_value(parts, volumes, free), LEAST_CRITICAL_FACTOR / least.factor)

    def shortfalls(self) -> Iterator[str]:
        for name, use in self.strength.items():
            if use > 1:
                yield f"section '{name}' carries {use:.2f} times what the template allows"
        ratios = dict.fromkeys(RATIOS, math.inf)
        for gauge, deflection in zip(self._draft.gauges, self._deflections, strict=True):
            ratios[gauge.kind] = min(ratios[gauge.kind], gauge.length / max(deflection, 1e-12))
        for kind, ratio in ratios.items():
            if ratio < RATIOS[kind]:
                yield f"the {kind} is {'span' if kind == 'sag' else 'height'}/{math.floor(ratio)}"

    def _use(self, member: int, name: str) -> float:
        """The share that the member takes of its allowed stress, or of its allowed compression."""
        section, breaks = self._sections[name], self._fields.breaks(member)
        length, material = breaks[-1], section.material
        values = self._fields.at(member, np.concatenate([length * _FRACTIONS, breaks]))[: len(self._loading.cases)]
        edges = np.hstack([values[:, r.STRESS_TOP], values[:, r.STRESS_BOTTOM]])
        stress = self._loading.ultimate.greatest(np.hstack([-edges, edges])).max()
        compression = self._loading.ultimate.greatest(-values[:, r.N]).max()
        euler = math.pi**2 * material.E * (section.I or 0.0) / length**2
        allowed = STRESS_SHARE * material.fy if material.fy else _CONCRETE_STRESS
        return float(max(stress / allowed, compression / (EULER_SHARE * euler)))

    def _work(self, forces: Floats, others: Floats) -> tuple[dict[str, float], dict[str, float]]:
        """Each section's part in the work of two sets of forces, ignoring haunches; and its volume."""
        axial, bending = np.trapezoid((forces * others).reshape(2, -1, len(_FRACTIONS)), _FRACTIONS)
        parts, volumes = dict.fromkeys(self._sections, 0.0), dict.fromkeys(self._sections, 0.0)
        for row, keys in enumerate(self._draft.members.values()):
            section, length = self._sections[keys["section"]], self._fields.frame.properties["length"][row]
            parts[keys["section"]] += length * (axial[row] / section.A + bending[row] / section.I) / section.material.E
            volumes[keys["section"]] += length * section.A * (1.0 if section.material.fy else 0.02)  # concrete is cheap
        return parts, volumes
