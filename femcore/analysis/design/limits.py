"""Sag, sway and spread, against the limits that the model states."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from femcore.analysis.governing import either_way
from femcore.analysis.lateral.forces import Sampler
from femcore.analysis.lateral.loadings import Loadings, Pool
from femcore.arrays import Floats, Ints
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.schema import Limit
from femcore.results.spans import Spans
from femcore.results.structure_view import StructureView
from femcore.structure.restraints import indices
from femcore.structure.structure import Loads, Structure

_STATIONS = 41  # from one node to the next
_KINDS = ("sag", "sway", "spread")
_FEW = 8  # so many loadings are all checked
_NEAR = 0.7  # of a limit's greatest use in first order: a place that comes so near may lead in a higher order
_FOR_WEIGHT = (0.0, -0.1, 0.03, 0.1, 0.2, 0.4, 0.8)  # shares of the greatest movement, for the greatest weight

# How to read a sampler as (loadings, places), the length of each place, and how to name one.
_Measure = tuple[Callable[[Sampler], Floats], Floats, Callable[[int], str]]


@dataclass(frozen=True)
class LimitCheck:
    """`value` is the size of the movement at `place` under `by`. The limit is `length` / `ratio`, if it has those."""

    name: str
    kind: str
    loads: str
    value: float
    limit: float
    length: float | None
    ratio: float | None
    by: str
    place: str

    @property
    def utilisation(self) -> float:
        return self.value / self.limit

    def to_dict(self) -> dict[str, Any]:
        return {"utilisation": self.utilisation} | {key: value for key, value in asdict(self).items() if key != "name"}


class _Movements:
    """Under each loading; and under its permanent cases alone, which the variable ones add to."""

    def __init__(self, structure: Structure, loadings: Loadings, cases: Sampler | None) -> None:
        permanent = _is_permanent(structure, loadings.loads)
        before, self._before = np.unique(loadings.factors * permanent, axis=0, return_inverse=True)
        labels = [*loadings.labels, *(f"the permanent loads ({number + 1})" for number in range(len(before)))]
        factors, order = np.vstack([loadings.factors, before]), structure.data.analysis.order
        self.sampler = cases.combined(factors) if cases else Sampler(structure, loadings.loads, factors, labels, order)

    def under(self, loads: str, values: Floats) -> Floats:
        whole, before = values[: len(self._before)], values[len(self._before) :]
        return whole if loads == "all" else whole - before[self._before.ravel()]


class _Gauge:
    """A limit's places on the frame, with the movement that each is `allowed`."""

    def __init__(self, structure: Structure, name: str) -> None:
        self.name, self.limit, place = name, structure.data.limits[name], f"limits.{name}"
        limit = self.limit
        self.kind = _kind(structure, limit, place)
        self.read, lengths, self._place = _MEASURES[self.kind](structure, limit, f"{place}.{self.kind}")
        self._lengths = lengths = np.full(len(lengths), limit.length) if limit.length else lengths
        if limit.ratio and not (lengths > 0).all():
            where = self._place(int(lengths.argmin()))
            raise ModelError(f"{place}.ratio: {where} has no length to divide. Give 'length'.")
        self.allowed = lengths / limit.ratio if limit.ratio else np.full(len(lengths), limit.limit)

    def check(self, values: Floats, names: Sequence[str]) -> LimitCheck:
        ratios, limit = np.abs(values) / self.allowed, self.limit
        row, column = map(int, np.unravel_index((ratios >= ratios.max() * (1 - 1e-9)).argmax(), values.shape))
        return LimitCheck(
            self.name, self.kind, limit.loads, abs(float(values[row, column])), float(self.allowed[column]),
            float(self._lengths[column]) if limit.ratio else None, limit.ratio, names[row], self._place(column),
        )  # fmt: skip


def check_limits(structure: Structure, screened: bool = True) -> dict[str, LimitCheck]:
    data, found, groups = structure.data, {}, dict[str, list[_Gauge]]()
    for name, limit in data.limits.items():
        groups.setdefault(limit.under or data.design.serviceability, []).append(_Gauge(structure, name))
    for under, gauges in groups.items():
        place = f"limits.{gauges[0].name}.under" if gauges[0].limit.under else "design.serviceability"
        pool = Pool(structure, under, place)
        is_screened = screened and len(pool) > _FEW and not structure.non_linear_parts()
        loadings = pool.take(_leading(structure, pool, gauges) if is_screened else np.arange(len(pool)), lifted=False)
        movements = _Movements(structure, loadings, pool.cases if structure.is_linear else None)
        for gauge in gauges:
            values = movements.under(gauge.limit.loads, gauge.read(movements.sampler))
            found[gauge.name] = gauge.check(values, loadings.names)
    return {name: found[name] for name in data.limits}


def _leading(structure: Structure, pool: Pool, gauges: list[_Gauge]) -> Ints:
    """The loadings that move some place most in first order, which is exact there.

    A higher order adds most where there is weight too, so those are also taken that give up some movement for it.
    """
    cases, keys = pool.cases, []
    is_linear, is_variable = structure.data.analysis.order == 1, ~_is_permanent(structure, pool.loads)[:, None]
    weight = cases.reactions[..., 1].sum(axis=1, keepdims=True)
    weight = weight / (pool.greatest(either_way(weight)).max() or 1.0)
    for gauge in gauges:
        values = gauge.read(cases) / gauge.allowed
        values = either_way(values if gauge.limit.loads == "all" else values * is_variable)
        greatest = pool.greatest(values)
        near = greatest >= greatest.max() * (1 - 1e-9 if is_linear else _NEAR)
        values = values[:, near] / (greatest.max() or 1.0)
        shares = (0.0,) if is_linear else _FOR_WEIGHT
        keys.append(pool.leading(np.hstack([values + share * weight for share in shares])))
    return np.unique(np.concatenate(keys))


def _is_permanent(structure: Structure, loads: Loads) -> np.ndarray:
    permanent = np.zeros(loads.cases, dtype=bool)
    permanent[: len(structure.cases)] = [case.kind == "permanent" for case in structure.data.cases.values()]
    return permanent


def _kind(structure: Structure, limit: Limit, place: str) -> str:
    kinds = [kind for kind in _KINDS if getattr(limit, kind)]
    if len(kinds) != 1:
        raise ModelError(f"{place}: give one of 'sag', 'sway' and 'spread', to say what it limits.")
    if (limit.limit is None) == (limit.ratio is None):
        raise ModelError(f"{place}: give either the 'limit' itself, or a 'ratio' of the length to it.")
    if limit.limit and limit.length:
        raise ModelError(f"{place}.length: only a 'ratio' needs a length. Remove it.")
    if limit.loads == "variable" and not any(case.kind for case in structure.data.cases.values()):
        raise ModelError(
            f"{place}.loads: the cases have no `kind`, so none is known to be permanent. Give each its kind, or name "
            "a combination of the variable cases with 'under'."
        )
    return kinds[0]


def _sag(structure: Structure, limit: Limit, place: str) -> _Measure:
    """Each bay is measured from its own two ends, and a cantilever from its root."""
    frame = structure.frame
    members = indices(limit.sag, frame.members, place, "member")
    props, along = _props(structure, members)
    across, levels = np.array([-along[1], along[0]]), frame.coordinates[props] @ along
    pieces = [
        (member, np.linspace(start, end, _STATIONS))
        for member in members
        for start, end in pairwise(
            [0.0, *(x for x, _ in frame.inner_nodes.get(member, ())), frame.properties["length"][member]]
        )
    ]
    on, x = np.repeat([member for member, _ in pieces], _STATIONS), np.concatenate([at for _, at in pieces])
    reached = np.concatenate([frame.points(member, at) for member, at in pieces]) @ along
    bay = levels[1:-1].searchsorted(reached)
    spans = np.diff(levels)[bay]
    share = (reached - levels[bay]) / spans
    joined = np.bincount([*frame.ends.ravel(), *(node for on in frame.inner_nodes.values() for _, node in on)])
    for node, its_bay, root in ((props[-1], len(props) - 2, 0.0), (props[0], 0, 1.0)):
        if joined[node] == 1 and node not in structure.supports.nodes:
            share[bay == its_bay] = root

    def read(sampler: Sampler) -> Floats:
        moves = across @ sampler.at((on, x, np.zeros_like(on)), np.array([r.UX, r.UY]))
        given = sampler.displacements[:, props, :2] @ across
        return np.asarray(moves - given[:, bay] * (1 - share) - given[:, bay + 1] * share)

    return read, spans, lambda number: f"{frame.element_names[on[number]]} at x = {x[number]:.4g}"


def _props(structure: Structure, members: Sequence[int]) -> tuple[list[int], Floats]:
    """The two outermost nodes with those between on which the members rest, in order; and the direction of that."""
    frame, view = structure.frame, StructureView(structure)
    first, last = max(
        combinations(np.unique(frame.ends[list(members)]).tolist(), 2),
        key=lambda pair: np.hypot(*(frame.coordinates[pair[1]] - frame.coordinates[pair[0]])),
    )
    chord = frame.coordinates[last] - frame.coordinates[first]
    shares = ((frame.coordinates - frame.coordinates[first]) @ chord / (chord @ chord)).round(6)
    spans, listed = Spans(view), [view.members[member] for member in members]
    # The head of a column that is itself listed is a corner of the frame, and no prop.
    loose = {node for member in listed for node in member.all_nodes if not spans.holds(member, node)}
    inner = {shares[n]: n for member in listed for n in member.all_nodes if n not in loose and 0 < shares[n] < 1}
    return [first, *(inner[share] for share in sorted(inner)), last], chord / np.hypot(*chord)


def _sway(structure: Structure, limit: Limit, place: str) -> _Measure:
    frame = structure.frame
    nodes, levels = indices(limit.sway, frame.nodes, place, "node"), frame.coordinates[:, 1]
    heights = levels[nodes] - levels[structure.supports.nodes or slice(None)].min()
    return lambda sampler: sampler.displacements[:, nodes, 0], heights, lambda at: f"node {frame.node_names[nodes[at]]}"


def _spread(structure: Structure, limit: Limit, place: str) -> _Measure:
    frame = structure.frame
    nodes = indices(limit.spread, frame.nodes, place, "node")
    if len(nodes) != 2:
        raise ModelError(f"{place}: name two different nodes, whose distance is limited.")
    gauge, names = np.abs(np.diff(frame.coordinates[nodes, 0])), " and ".join(frame.node_names[node] for node in nodes)
    return lambda sampler: np.diff(sampler.displacements[:, nodes, 0]), gauge, lambda _: f"nodes {names}"


_MEASURES = {"sag": _sag, "sway": _sway, "spread": _spread}
