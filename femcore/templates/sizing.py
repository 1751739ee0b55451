"""Chooses the sections: from the lightest, upwards until stresses and deflections are within the limits below.

This is a first guess at a design, not a code check.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from femcore.analysis.linear import solve_linear
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.errors import MechanismError, ModelError
from femcore.system.mechanism import require_stable
from femcore.templates.draft import Draft
from femcore.templates.sections import choices, section_table

STRESS_SHARE = 0.75  # of fy, under the ultimate combinations
EULER_SHARE = 0.4  # of a member's Euler load between its nodes
RATIOS = {"sag": 200, "sway": 150, "rail sway": 300}  # length over deflection, under characteristic combinations
_CONCRETE_STRESS = 6e3
_FRACTIONS = np.linspace(0, 1, 17)


class Sizes(NamedTuple):
    """`shortfalls` name the limits that the sections miss."""

    sections: dict[str, dict[str, Any]]
    shortfalls: list[str]


def choose_sections(draft: Draft, tables: dict[str, Any]) -> Sizes:
    """`tables` is the model without its sections."""
    lists = {name: choices(group) for name, group in draft.groups.items()}
    rungs, factors = dict.fromkeys(lists, 0), None
    while True:
        sections = section_table(draft, {name: lists[name][rung] for name, rung in rungs.items()})
        factors = factors or _combination_factors(Model.from_dict(tables | {"sections": sections}))
        trial = _Trial(draft, tables | {"sections": sections}, *factors)
        free = {name for name, rung in rungs.items() if rung + 1 < len(lists[name])}
        excess = {name: use for name, use in trial.strength.items() if use > 1 and name in free}
        if not (excess := excess or trial.to_stiffen(free)):
            return Sizes(sections, list(trial.shortfalls()))
        for name, use in excess.items():  # in short strides, since forces shift as sections grow
            rungs[name] = min(rungs[name] + math.ceil(2.5 * math.log(use)), len(lists[name]) - 1)


def _combination_factors(model: Model) -> tuple[Floats, Floats]:
    """The ultimate and the characteristic combinations, each (combinations, cases)."""
    try:
        structure = structure_of(model)
        require_stable(structure.frame, structure.supports)
    except MechanismError:
        raise ModelError(
            "base: with these hinges nothing holds the hall upright. Give base = fixed, or fewer hinges "
            "(pin_ended, three_hinged)."
        ) from None
    combinations, envelopes, cases = model.combinations, model.envelopes, list(model.cases)
    ultimate, service = (
        np.array([[combinations[name].get(case, 0.0) for case in cases] for name in envelopes[envelope]])
        for envelope in ("ULS", "SLS-characteristic")
    )
    return ultimate, service


class _Trial:
    """The hall solved with one set of sections, and with a unit load for each gauge."""

    def __init__(self, draft: Draft, tables: dict[str, Any], ultimate: Floats, service: Floats) -> None:
        self._draft, self._service = draft, service
        cases = {
            name: {"self_weight": name == "dead", "loads": case["loads"]} for name, case in tables["cases"].items()
        }
        for number, gauge in enumerate(draft.gauges):
            force = ("fx", "fy")[gauge.axis]
            loads = [{"type": "nodal", "node": node, force: weight} for node, weight in gauge.weights.items()]
            cases[f"gauge {number}"] = {"loads": loads}
        model = Model.from_dict(tables | {"cases": cases, "rules": None})
        self._results = solve_linear(structure_of(model), [])  # `solve` would warn of the early, slender trials
        self._cases = [self._results[name] for name in tables["cases"]]
        self._sections = {name: model.section_properties(name) for name in draft.groups}
        self.strength = dict.fromkeys(draft.groups, 0.0)
        for member, keys in draft.members.items():
            self.strength[keys["section"]] = max(self.strength[keys["section"]], self._use(member, ultimate))
        rows = {node: row for row, node in enumerate(draft.nodes)}
        moves = np.array([case.displacements for case in self._cases])
        self._readings = [  # for each gauge, under each combination
            service @ sum(weight * moves[:, rows[node], gauge.axis] for node, weight in gauge.weights.items())
            for gauge in draft.gauges
        ]

    def to_stiffen(self, free: set[str]) -> dict[str, float]:
        """The sections that do most, for their weight, against each deflection that is too large; and by how much."""
        excess: dict[str, float] = {}
        for number, gauge in enumerate(self._draft.gauges):
            deflection, limit = np.abs(self._readings[number]).max(), gauge.length / RATIOS[gauge.kind]
            if deflection <= limit:
                continue
            parts, volumes = self._virtual_work(number)
            gains = {name: parts[name] / volumes[name] for name in parts if name in free and parts[name] > 0}
            beyond_reach = max(
                deflection - sum(parts[name] for name in gains), sum(parts[n] for n in parts.keys() - free)
            )
            if beyond_reach < 0.9 * limit:
                for name, gain in gains.items():
                    if gain >= 0.6 * max(gains.values()):
                        excess[name] = max(excess.get(name, 1.0), deflection / limit)
        return excess

    def shortfalls(self) -> Iterator[str]:
        for name, use in self.strength.items():
            if use > 1:
                yield f"section '{name}' carries {use:.2f} times what the template allows"
        ratios = dict.fromkeys(RATIOS, math.inf)
        for gauge, readings in zip(self._draft.gauges, self._readings, strict=True):
            ratios[gauge.kind] = min(ratios[gauge.kind], gauge.length / max(np.abs(readings).max(), 1e-12))
        for kind, ratio in ratios.items():
            if ratio < RATIOS[kind]:
                yield f"the {kind} is {'span' if kind == 'sag' else 'height'}/{math.floor(ratio)}"

    def _use(self, member: str, ultimate: Floats) -> float:
        """The share that the member takes of its allowed stress, or of its allowed compression."""
        section = self._sections[self._draft.members[member]["section"]]
        results = [case.member(member) for case in self._cases]
        length, material = results[0].length, section.material
        x = np.concatenate([length * _FRACTIONS, results[0].breaks])
        top, bottom = (ultimate @ [each.value(edge, x) for each in results] for edge in ("stress_top", "stress_bottom"))
        stress = max(np.abs(top).max(), np.abs(bottom).max())
        compression = -(top + bottom).min() / 2 * section.A
        euler = math.pi**2 * material.E * (section.I or 0.0) / length**2
        allowed = STRESS_SHARE * material.fy if material.fy else _CONCRETE_STRESS
        return float(max(stress / allowed, compression / (EULER_SHARE * euler)))

    def _virtual_work(self, gauge: int) -> tuple[dict[str, float], dict[str, float]]:
        """Each section's part in the gauge's largest reading, ignoring haunches; and its volume."""
        readings = self._readings[gauge]
        worst = np.abs(readings).argmax()
        real, unit = [case.along(_FRACTIONS) for case in self._cases], self._results[f"gauge {gauge}"].along(_FRACTIONS)
        factors = self._service[worst] * np.sign(readings[worst])
        axial, bending = (
            np.trapezoid(np.tensordot(factors, [case[force] for case in real], 1) * unit[force], _FRACTIONS)
            for force in "NM"
        )
        parts, volumes = dict.fromkeys(self._sections, 0.0), dict.fromkeys(self._sections, 0.0)
        for row, (member, keys) in enumerate(self._draft.members.items()):
            section, length = self._sections[keys["section"]], self._cases[0].member(member).length
            parts[keys["section"]] += length * (axial[row] / section.A + bending[row] / section.I) / section.material.E
            volumes[keys["section"]] += length * section.A * (1.0 if section.material.fy else 0.02)  # concrete is cheap
        return parts, volumes
