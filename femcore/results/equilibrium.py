"""The loads, added up from the input alone, against what the supports and the ground give back."""

from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Points, as_points
from femcore.kernels import records as r
from femcore.results.result import Result
from femcore.results.results import Results
from femcore.structure.structure import Frame, Structure

_ABSCISSAE, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class Balance(NamedTuple):
    """Sums of fx and fy, and of the moment about the first node where that must balance; round-off is made 0.
    `error` is their misfit over the size of the forces."""

    loads: list[float]
    supports: list[float]
    error: float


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
        sizes = _size(result, loads) * np.array([1, 1, frame.size])
        acting, resisting = (
            np.where(abs(each) > 1e-9 * sizes, each, 0.0)[:compared].tolist() for each in (loads, supports)
        )
        found[name] = Balance(acting, resisting, float((abs(loads + supports) / sizes)[:compared].max()))
    return found


def greatest_flexibility(frame: Frame) -> float:
    length, axial, bending = (frame.properties[field] for field in ("length", "axial", "bending"))
    return float(np.maximum(length * axial, length**3 * bending / 3).max())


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
