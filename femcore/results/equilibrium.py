"""The loads, added up from the input alone, against what the supports and the ground give back."""

from functools import cache
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Points, Records, as_points
from femcore.kernels import records as r
from femcore.results.result import Result
from femcore.structure.structure import Frame, Structure


class Balance(NamedTuple):
    """Sums of fx and fy, and of the moment about the first node where that must balance; round-off is made 0.
    `error` is their misfit over the size of the forces."""

    loads: list[float]
    supports: list[float]
    error: float


class Equilibrium:
    def __init__(self, structure: Structure) -> None:
        frame, of_members = structure.frame, _member_loads(structure)
        self._structure, self._nodes = structure, as_points(frame.coordinates)
        self._on_cables = {cable: of_members[:, cable] for cable in frame.cables}
        self._of_cases = np.delete(of_members, frame.cables, axis=1).sum(axis=1)
        for sums, nodal in zip(self._of_cases, structure.loads.nodal, strict=True):
            sums += _sums(frame, self._nodes, nodal)

    def of(self, result: Result) -> Balance:
        frame, factors = self._structure.frame, self._structure.factors(result.name)
        loads, compared = factors @ self._of_cases, 3 if _moments_balance(self._structure) else 2
        for cable, on_chord in self._on_cables.items():  # loaded per unstressed length
            member = result.member(frame.element_names[cable])
            loads += factors @ on_chord * (member.unstressed_length or member.length) / member.length
        supports = _sums(frame, self._nodes, result.reactions) + _ground(frame, result)
        sizes = _size(result, loads) * np.array([1, 1, frame.size])
        acting, resisting = (np.where(abs(each) > 1e-9 * sizes, each, 0.0)[:compared] for each in (loads, supports))
        return Balance(acting.tolist(), resisting.tolist(), float((abs(loads + supports) / sizes)[:compared].max()))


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


def _gauss(breaks: Floats, order: int) -> tuple[Floats, Floats]:
    """Positions and weights, for the stretches between breaks along the last axis."""
    abscissae, weights = _rule(order)
    halves, shape = np.diff(breaks)[..., None] / 2, (*breaks.shape[:-1], (breaks.shape[-1] - 1) * order)
    return (breaks[..., :-1, None] + halves * (1 + abscissae)).reshape(shape), (halves * weights).reshape(shape)


@cache
def _rule(order: int) -> tuple[Floats, Floats]:
    """Gauss's, by Golub and Welsch."""
    steps = np.arange(1, order)
    abscissae, vectors = np.linalg.eigh(np.diag(steps / np.sqrt(4 * steps**2 - 1), -1))
    return abscissae, 2 * vectors[0] ** 2


def _member_loads(structure: Structure) -> Floats:
    """(cases, members, 3)"""
    frame, table = structure.frame, structure.loads.table
    table = table[(table["kind"] <= r.SELF_WEIGHT) | (table["kind"] == r.COUPLE)]
    shaped = np.zeros(len(frame.members), bool)
    shaped[list(frame.shapes)] = True
    sums, rows = np.zeros((len(structure.cases), len(frame.members), 3)), table[~shaped[table["member"]]]
    members, geometry = rows["member"], frame.geometry[rows["member"]]
    x, weights = _samples(rows, np.empty(0), 2)
    tangents = (geometry["cos"] + 1j * geometry["sin"])[:, None]
    points = as_points(frame.coordinates[frame.ends[members, 0]] + geometry["arm"][:, 0])[:, None] + x * tangents
    groups = [(rows, x, weights, points, tangents, frame.properties["weight"][members, None])]
    for member, shape in frame.shapes.items():
        rows = table[table["member"] == member]
        x, weights = _samples(rows, shape.breaks, 12)
        points, tangents = as_points(frame.points(member, x)), as_points(frame.tangents(member, x))
        groups.append((rows, x, weights, points, tangents, shape.values(x)["weight"]))
    for rows, x, weights, points, tangents, own_weight in groups:
        forces, couples = _intensities(rows, x, tangents, own_weight)
        moments = ((points - complex(*frame.coordinates[0])).conj() * forces).imag + couples
        totals = (np.stack([forces.real, forces.imag, moments]) * weights).sum(axis=2)
        np.add.at(sums, (rows["case"], rows["member"]), totals.T)
    return sums


def _samples(rows: Records, breaks: Floats, order: int) -> tuple[Floats, Floats]:
    """Positions and weights, each (loads, samples). A point load is spread over its own."""
    start, end, is_point = rows["start"][:, None], rows["end"][:, None], rows["kind"][:, None] == r.POINT
    x, weights = _gauss(np.hstack([start, breaks.clip(start, end), end]), order)
    return np.where(is_point, start, x), np.where(is_point, 1 / x.shape[1], weights)


def _intensities(rows: Records, x: Floats, tangents: Points, own_weight: Floats) -> tuple[Points, Floats]:
    """The forces, in global axes, and the couples."""
    kind, axes, start, end = (rows[field][:, None] for field in ("kind", "axes", "start", "end"))
    a, b, c, d = rows["values"].T[..., None]
    share = (x - start) / np.where(end > start, end - start, 1.0)
    first, second = a + (b - a) * share, c + (d - c) * share
    kinds = [kind == r.POINT, kind == r.DISTRIBUTED, kind == r.SELF_WEIGHT]
    forces = np.select(kinds, [a + 1j * b, first + 1j * second, -1j * a * own_weight])
    projected = forces.real * abs(tangents.imag) + 1j * forces.imag * abs(tangents.real)
    forces = np.select([axes == r.LOCAL, axes == r.PROJECTED], [forces * tangents, projected], forces)
    return forces, np.select([kind == r.POINT, kind == r.COUPLE], [c, first])


def _ground(frame: Frame, result: Result) -> Floats:
    sums = np.zeros(3)
    for index in np.flatnonzero(frame.properties["ground"]).tolist():
        member = result.member(frame.element_names[index])
        x, weights = _gauss(member.breaks, 12)
        forces = member.pressure(x) * weights * 1j * as_points(member.tangent(x))
        sums += _sums(frame, as_points(member.point(x)), np.column_stack([forces.real, forces.imag, 0 * x]))
    return sums
