"""The forces in the plane at the stations of a mesh, and the work of loads that act above or below the axis."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import msgspec
import numpy as np

from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.non_linear.solving import solve_named
from femcore.arrays import Floats, Ints, Records, superpose
from femcore.kernels import records as r
from femcore.model.schema import Level
from femcore.results.fields import Fields
from femcore.structure.structure import Loads, Structure
from femcore.system.axial_forces import AxialForces
from femcore.system.condense import FORCE_ROWS
from femcore.system.equilibrium import equilibrate
from femcore.system.mesh import span_counts
from femcore.system.solution import Problem, Solution

Stations = tuple[Ints, Floats, Ints]
_FORCES = np.array([r.N, r.V, r.M])
_ROUND_OFF = 1e-9  # of the largest force


class Forces(NamedTuple):
    """Each (loadings, elements, stations). `lift` is the load towards local +y that a station stands for, times its
    height above the axis."""

    N: Floats
    V: Floats
    M: Floats
    lift: Floats

    def take(self, rows: Sequence[int] | Ints) -> "Forces":
        return Forces(*(values[rows] for values in self))


class Sampler:
    """Reads the results of several loadings of one structure, each a row of `factors` on the cases of `loads`."""

    def __init__(
        self, structure: Structure, loads: Loads, factors: Floats, names: Sequence[str], order: int = 1
    ) -> None:
        self._factors: Floats | None = None
        self._fields: dict[int, list[Fields]] = {}
        if order == 1:
            loads = loads.with_table(loads.table[loads.table["kind"] != r.IMPERFECTION])._replace(sway=0 * loads.sway)
        if order == 1 and not structure.non_linear_parts():
            solution = Problem(structure.frame, structure.supports, loads).solve()
            self._runs, self._factors = [(solution, np.arange(loads.cases))], factors if len(names) else None
        else:
            solved = solve_named(_as_combinations(structure, loads, factors, names, order), list(names), {})
            self._runs = [(each, np.array([case for _, case in run])) for each, run in groupby(solved, itemgetter(0))]

    @classmethod
    def of_cases(cls, structure: Structure, loads: Loads) -> "Sampler":
        """Each case by itself in first order, for a structure whose results can be superposed."""
        return cls(structure, loads, np.empty(0), ())

    def stiffened(self, forces: AxialForces) -> "Sampler":
        """Of one that is `of_cases`: in second order, with these axial forces held. Raises `UnstableError`."""
        (first, cases), other = self._runs[0], copy(self)
        problem, mesh, numbering = first.problem, first.mesh, first.numbering
        if ((counts := span_counts(problem.frame, forces.largest, forces.compression)) > mesh.span_counts).any():
            mesh, numbering = problem.discretise(np.maximum(counts, mesh.span_counts))
        effects = forces.on(mesh)
        elements = problem.elements(mesh, problem.loads, effects.pieces)
        state, error = equilibrate(mesh, numbering, elements, problem.loads, effects.nodes)
        other._runs, other._fields = [(Solution(problem, mesh, numbering, effects.pieces, state, error), cases)], {}
        return other

    def combined(self, factors: Floats) -> "Sampler":
        """Of one that is `of_cases`."""
        other = copy(self)
        other._factors = factors
        return other

    @property
    def displacements(self) -> Floats:
        return self._joined([solution.displacements[cases] for solution, cases in self._runs])

    @property
    def reactions(self) -> Floats:
        return self._joined([solution.reactions[cases] for solution, cases in self._runs])

    def at(self, stations: Stations, rows: Ints) -> Floats:
        """(loadings, rows, stations)"""
        count = max(int(rows.max()) + 1, FORCE_ROWS)
        if count not in self._fields:
            self._fields[count] = [Fields(each.mesh, _traced(each, cases, count)) for each, cases in self._runs]
        return self._joined([fields.rows_at(*stations, rows)[0] for fields in self._fields[count]])

    def _joined(self, runs: list[Floats]) -> Floats:
        values = runs[0] if len(runs) == 1 else np.concatenate(runs)
        return values if self._factors is None else superpose(self._factors, values)

    def forces(self, mesh: LateralMesh, lift: Floats | None = None) -> Forces:
        stations = mesh.stations()
        N, V, M = found = [self.at(stations, row)[:, 0] for row in _FORCES[:, None]]
        levers = (1.0, 1.0, mesh.frame.size)
        greatest = np.max([np.abs(values).max(axis=1) / lever for values, lever in zip(found, levers, strict=True)], 0)
        for values, lever in zip(found, levers, strict=True):
            values[np.abs(values) < _ROUND_OFF * lever * greatest[:, None]] = 0.0
        shape = (len(N), *mesh.s.shape)
        return Forces(N.reshape(shape), V.reshape(shape), M.reshape(shape), np.zeros(shape) if lift is None else lift)


def _traced(solution: Solution, cases: Ints, rows: int) -> Floats:
    if len(cases) < len(solution.state.elements) or (np.diff(cases) != 1).any():
        return solution.traced(cases, rows)
    return solution.forces if rows <= FORCE_ROWS else solution.polynomials


def _as_combinations(
    structure: Structure, loads: Loads, factors: Floats, names: Sequence[str], order: int
) -> Structure:
    """The structure under these loadings alone, and those under which its bars and cables are tightened."""
    data = structure.data
    tightened = {member.pretension.case for member in data.members.values() if member.pretension}
    extra = sorted(tightened - set(names))
    rows = np.pad(structure.factor_rows(extra), ((0, 0), (0, loads.cases - len(structure.cases))))
    cases = {f"\0{number}": number for number in range(loads.cases)}  # named as no loading can be
    combinations = [dict(zip(cases, row, strict=True)) for row in np.vstack([factors, rows]).tolist()]
    analysis = msgspec.structs.replace(data.analysis, order=order)
    return replace(
        structure,
        data=msgspec.structs.replace(data, analysis=analysis, moving={}, combinations={}, envelopes={}),
        loads=loads,
        cases=cases,
        combinations=dict(zip([*names, *extra], combinations, strict=True)),
        envelopes={},
        sets={},
        paths={},
    )


def lift_of(mesh: LateralMesh, raised: Sequence[tuple[Level, Records]], factors: Floats) -> Floats:
    """For each row of factors on the cases. `raised` holds the load table of each level."""
    lift = np.zeros((factors.shape[1], *mesh.s.shape))
    for level, table in raised:
        table = table[np.abs(factors).sum(axis=0)[table["case"]] > 0]
        for load in table[table["kind"] == r.POINT]:
            element, side = mesh.point(load["member"], load["start"])
            height = mesh.heights(level, slice(element, element + 1), "a load's level")[0, -side]
            across = _across(load["axes"], *load["values"][:2], *mesh.tangent[element, -side])
            lift[load["case"], element, -side] += height * across
        spread = table[table["kind"] == r.DISTRIBUTED]
        for member in np.unique(spread["member"]):
            own, rows = mesh.of(member), spread[spread["member"] == member][:, None, None]
            share = (mesh.s[own] - rows["start"]) / (rows["end"] - rows["start"])
            qx, qy = (rows["values"][..., i] * (1 - share) + rows["values"][..., i + 1] * share for i in (0, 2))
            across = _across(rows["axes"], qx, qy, mesh.tangent[own, :, 0], mesh.tangent[own, :, 1])
            work = across * (np.abs(share - 0.5) <= 0.5) * mesh.weight[own] * mesh.heights(level, own, "a load's level")
            np.add.at(lift[:, own], rows["case"].ravel(), work)
    return superpose(factors, lift)


def _across(axes: Ints, x: Floats, y: Floats, cos: Floats, sin: Floats) -> Floats:
    projected = axes == r.PROJECTED
    x, y = np.where(projected, x * np.abs(sin), x), np.where(projected, y * np.abs(cos), y)
    return np.where(axes == r.LOCAL, y, y * cos - x * sin)
