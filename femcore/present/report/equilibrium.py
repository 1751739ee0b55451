"""The loads, added up from the input alone, against what the supports and the ground give back."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.present.drawing.scene import Points, as_points
from femcore.present.survey import greatest_flexibility
from femcore.present.table import Column, Table
from femcore.present.text import counted
from femcore.present.units import own_unit
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.structure.structure import Frame, Structure

TOLERANCE = 1e-6
_ABSCISSAE, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_MOST_COMBINATIONS = 12  # to list beside the cases


class Balance(NamedTuple):
    """Sums of fx, fy and the moment about the first node. `error` is their misfit over the size of the forces."""

    loads: Floats
    supports: Floats
    error: float


def equilibrium(results: Results, most_rows: int) -> str:
    structure, found = results._structure, balances(results)
    trains = "<p>Wheel trains have no single position, and are not part of this check.</p>" * bool(
        structure.data.moving
    )
    if not found:
        return trains
    keys = ("fx", "fy", "mz") if _moments_balance(structure) else ("fx", "fy")
    columns = [
        Column(f"{side} {key}", own_unit(structure.data.units, key).symbol)
        for key in keys
        for side in ("load", "support")
    ]
    table = Table("", [Column("result"), *columns, Column("misfit", ""), Column("residual", "")])
    for name, balance in found.items():
        pairs = np.column_stack([balance.loads, balance.supports])[: len(keys)]
        noise = 1e-9 * _size(results[name], balance.loads) * np.array([1, 1, structure.frame.size])[: len(keys), None]
        row = [name, *np.where(abs(pairs) > noise, pairs, 0.0).ravel().tolist()]
        errors = (f"{error:.0e}" if error else "0" for error in (balance.error, results[name].residual))
        table.add([*row, *errors], rank=balance.error + (name in structure.cases))
    worst = max(found, key=lambda name: found[name].error)
    passed = all(balance.error <= TOLERANCE for balance in found.values())
    verdict = (
        f'<p class="verdict"><b class="{"pass" if passed else "fail"}">{"In" if passed else "NOT in"} equilibrium.</b> '
        f"Over {counted(len(found), 'result')}, loads and supports differ by at most {found[worst].error:.0e} of the "
        f"forces' size; the limit is {TOLERANCE:.0e}.</p>"
    )
    table.note = (
        "The loads are added up from the input, apart from the solver. The supports include the ground's pressure. "
        "The residual is the largest force out of balance at any node, over the largest force. "
    ) + ("Moments are about the first node." if len(keys) == 3 else
         "Moments are left out, since links, cables or second-order theory change the lever arms.")  # fmt: skip
    rows = min(len(structure.cases) + _MOST_COMBINATIONS, most_rows)
    if len(found) > rows:
        note = f"{table.note} Listed are the cases, and the combinations with the greatest misfit."
        table = replace(table.cut(rows, ""), note=note)
    return verdict + table.html() + trains


def balances(results: Results) -> dict[str, Balance]:
    structure = results._structure
    frame, compared = structure.frame, 3 if _moments_balance(structure) else 2
    of_members, nodes = _member_loads(structure), as_points(frame.coordinates)
    of_cases = np.delete(of_members, frame.cables, axis=1).sum(axis=1)
    for sums, nodal in zip(of_cases, structure.loads.nodal, strict=True):
        sums += _sums(frame, nodes, nodal)
    found = {}
    for name, result in results.items():
        factors = structure.factors(name)
        loads = factors @ of_cases
        for cable in frame.cables:  # loaded per unstressed length
            member = result.member(frame.element_names[cable])
            loads += factors @ of_members[:, cable] * (member.unstressed_length or member.length) / member.length
        supports = _sums(frame, nodes, result.reactions) + _ground(frame, result)
        misfit = abs(loads + supports) / (1, 1, frame.size)
        found[name] = Balance(loads, supports, float(misfit[:compared].max() / _size(result, loads)))
    return found


def _moments_balance(structure: Structure) -> bool:
    """On the undeformed structure. A link may carry a force between two nodes without the moment that it makes."""
    return structure.data.analysis.order == 1 and not structure.frame.cables and not structure.frame.links


def _size(result: Result, loads: Floats) -> float:
    """Of the forces; where a strain causes none, a small share of what it would cause in the softest member."""
    frame = result._frame
    per_size = np.array([1, 1, 1 / frame.size])
    forces = np.vstack([result.reactions, result.end_forces.reshape(-1, 3), loads]) * per_size
    strain = abs(result.displacements / per_size).max() / greatest_flexibility(frame)
    return float(max(abs(forces).max(), strain)) or 1.0


def _sums(frame: Frame, points: Points, forces: Floats) -> Floats:
    """Of forces (points, 3)."""
    arms = points - complex(*frame.coordinates[0])
    moment = arms.real @ forces[:, 1] - arms.imag @ forces[:, 0] + forces[:, 2].sum()
    return np.array([*forces[:, :2].sum(axis=0), moment])


def _spread(frame: Frame, member: int, x: Floats, forces: Points, couple: float = 0.0) -> Floats:
    vectors = np.column_stack([forces.real, forces.imag, np.full(len(x), couple)])
    return _sums(frame, as_points(frame.points(member, x)), vectors)


def _gauss(breaks: Floats) -> tuple[Floats, Floats]:
    halves = np.diff(breaks)[:, None] / 2
    return (breaks[:-1, None] + halves * (1 + _ABSCISSAE)).ravel(), (halves * _WEIGHTS).ravel()


def _member_loads(structure: Structure) -> Floats:
    """(cases, members, 3)"""
    frame = structure.frame
    sums = np.zeros((len(structure.cases), len(frame.members), 3))
    for row in structure.loads.table[structure.loads.table["kind"] <= r.SELF_WEIGHT]:
        member, shape, values = int(row["member"]), frame.shapes.get(int(row["member"])), row["values"]
        if row["kind"] == r.POINT:
            x, weights = np.array([row["start"]]), np.ones(1)
            forces = np.array([complex(*values[:2])])
        else:
            breaks = np.union1d(
                [row["start"], row["end"]], shape.breaks.clip(row["start"], row["end"]) if shape else []
            )
            x, weights = _gauss(breaks)
            if row["kind"] == r.SELF_WEIGHT:
                weight = shape.values(x)["weight"] if shape else np.full(len(x), frame.properties["weight"][member])
                forces = -1j * values[0] * weight
            else:
                forces = np.interp(x, [row["start"], row["end"]], values[:2] + 1j * values[2:])
        if row["axes"] != r.GLOBAL:
            tangents = as_points(frame.tangents(member, x))
            projected = forces.real * abs(tangents.imag) + 1j * forces.imag * abs(tangents.real)
            forces = forces * tangents if row["axes"] == r.LOCAL else projected
        couple = values[2] if row["kind"] == r.POINT else 0.0
        sums[int(row["case"]), member] += _spread(frame, member, x, forces * weights, couple)
    return sums


def _ground(frame: Frame, result: Result) -> Floats:
    sums = np.zeros(3)
    for index in np.flatnonzero(frame.properties["ground"]).tolist():
        member = result.member(frame.element_names[index])
        x, weights = _gauss(member.breaks)
        sums += _spread(frame, index, x, member.pressure(x) * weights * 1j * as_points(member.tangent(x)))
    return sums
