"""A quick look at a hall with one set of sections: a first-order solution, and rough measures of what it uses."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import msgspec
import numpy as np

from femcore.analysis.modal.least_factor import Least
from femcore.arrays import Floats
from femcore.builder import Model, structure_of
from femcore.errors import MechanismError, ModelError
from femcore.kernels import records as r
from femcore.model.combination_sets import CombinationSet
from femcore.model.combinations import combination_sets
from femcore.model.schema import Case
from femcore.model.torsion import lateral_constants
from femcore.results.fields import Fields
from femcore.structure.structure import Frame
from femcore.system.mechanism import require_stable
from femcore.system.solution import Problem, Solution
from femcore.templates.draft import Draft
from femcore.templates.restraints import RATIOS

LEAST_CRITICAL_FACTOR = 3.0
_STRESS_SHARE = 0.92  # of fy, for the stress and a rough allowance for buckling
_EULER_SHARE = 0.33  # of a member's Euler load between its nodes
_CONCRETE_STRESS = 6e3
_FRACTIONS = np.linspace(0, 1, 17)


class Loading(NamedTuple):
    """The cases written out, which do not depend on the sections, and their combinations."""

    cases: dict[str, Any]
    ultimate: CombinationSet
    service: CombinationSet


def loading_of(model: Model) -> Loading:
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
    return Loading(msgspec.to_builtins(cases), sets["ULS"], sets["SLS-characteristic"])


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
    return Fields(solution.mesh, solution.forces).rows_at(members, x, 0 * members, np.array([r.N, r.M]))[0]


def _edge_stresses(frame: Frame, member: int, x: Floats, N: Floats, M: Floats) -> Floats:
    """At the top and then at the bottom. Tracing them with the forces would take three times as long."""
    section = frame.section_of(member)
    if member in frame.shapes and frame.shapes[member].dimensions is not None:
        s = lateral_constants(str(section.shape), frame.dimensions_at(member, x))
        return np.hstack([N / s.A - (M + N * s.centroid) * (z - s.centroid) / s.I for z in (s.top, s.bottom)])
    return np.hstack([N / section.A - M / (section.W_top or np.inf), N / section.A + M / (section.W_bottom or np.inf)])


def _best_value(parts: dict[str, float], volumes: dict[str, float], free: set[str]) -> list[str]:
    """The sections that may grow and have the largest parts for their weight."""
    gains = {name: parts[name] / volumes[name] for name in parts if name in free and parts[name] > 0}
    return [name for name, gain in gains.items() if gain >= 0.6 * max(gains.values())]


class Trial:
    """The hall solved with one set of sections, and with a unit load for each gauge."""

    def __init__(self, draft: Draft, tables: dict[str, Any], loading: Loading) -> None:
        self._draft, self._loading, cases = draft, loading, dict(loading.cases)
        for number, gauge in enumerate(draft.gauges):
            force = ("fx", "fy")[gauge.axis]
            loads = [{"type": "nodal", "node": node, force: weight} for node, weight in gauge.weights.items()]
            cases[f"gauge {number}"] = {"loads": loads}
        model = Model.from_dict(tables | {"cases": cases, "rules": None, "site": None, "restraints": {}})
        structure = structure_of(model)
        solution, count = Problem(structure.frame, structure.supports, structure.loads).solve(), len(loading.cases)
        self._sections = {name: model.section_properties(name) for name in draft.groups}
        self._fields = Fields(solution.mesh, solution.forces)
        self._forces = _along(solution)
        self.strength = dict.fromkeys(draft.groups, 0.0)
        for row, keys in enumerate(draft.members.values()):
            self.strength[keys["section"]] = max(self.strength[keys["section"]], self._use(row, keys["section"]))
        readings = _readings(draft, solution.displacements[:count])
        readings[0] *= [gauge.kind == "sag" for gauge in draft.gauges]  # the first case is the dead load
        either_way = loading.service.greatest(np.hstack([-readings, readings])).reshape(2, -1)
        self._signs, self._deflections = 2 * either_way.argmax(axis=0) - 1, either_way.max(axis=0)
        self._readings = readings * self._signs  # of the cases

    def to_stiffen(self, free: set[str], allowances: Mapping[str, float]) -> dict[str, float]:
        """The sections that do most, for their weight, against each deflection that is too large; and by how much.

        `allowances` are by kind of gauge: what its reading is multiplied by.
        """
        excess: dict[str, float] = {}
        for number, gauge in enumerate(self._draft.gauges):
            deflection, limit = self._deflections[number], gauge.length / RATIOS[gauge.kind] / allowances[gauge.kind]
            if deflection <= limit:
                continue
            service, count = self._loading.service, len(self._loading.cases)
            factors = self._signs[number] * service.rows(service.governing(self._readings[:, [number]]))[0]
            factors[0] *= gauge.kind == "sag"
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

    def deflection_use(self, kind: str) -> float:
        """Of the gauges of this kind, the greatest share of its limit that one reads."""
        gauges = zip(self._draft.gauges, self._deflections, strict=True)
        return max(deflection * RATIOS[kind] / gauge.length for gauge, deflection in gauges if gauge.kind == kind)

    def _use(self, member: int, name: str) -> float:
        """The share that the member takes of its allowed stress, or of its allowed compression."""
        section, breaks = self._sections[name], self._fields.breaks(member)
        length, material = breaks[-1], section.material
        x = np.concatenate([length * _FRACTIONS, breaks])
        N, _, M = self._fields.at(member, x)[: len(self._loading.cases), :3].swapaxes(0, 1)
        edges = _edge_stresses(self._fields.frame, member, x, N, M)
        greatest = self._loading.ultimate.greatest(np.hstack([-N, -edges, edges]))
        compression, stress = greatest[: len(x)].max(), greatest[len(x) :].max()
        euler = math.pi**2 * material.E * (section.I or 0.0) / length**2
        if not material.fy:
            return float(stress / _CONCRETE_STRESS)
        return float(
            max((stress / material.fy + compression / euler) / _STRESS_SHARE, compression / (_EULER_SHARE * euler))
        )

    def _work(self, forces: Floats, others: Floats) -> tuple[dict[str, float], dict[str, float]]:
        """Each section's part in the work of two sets of forces, ignoring haunches; and its volume."""
        axial, bending = np.asarray(np.trapezoid((forces * others).reshape(2, -1, len(_FRACTIONS)), _FRACTIONS))
        parts, volumes = dict.fromkeys(self._sections, 0.0), dict.fromkeys(self._sections, 0.0)
        for row, keys in enumerate(self._draft.members.values()):
            section, length = self._sections[keys["section"]], self._fields.frame.properties["length"][row]
            parts[keys["section"]] += length * (axial[row] / section.A + bending[row] / section.I) / section.material.E
            volumes[keys["section"]] += length * section.A * (1.0 if section.material.fy else 0.02)  # concrete is cheap
        return parts, volumes
