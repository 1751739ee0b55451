"""Sag, sway and spread, against the limits that the model states."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import combinations, pairwise
from typing import Any

import numpy as np

from femcore.analysis.lateral.forces import Sampler
from femcore.analysis.lateral.loadings import Loadings, loadings_of
from femcore.arrays import Floats
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.model.schema import Limit
from femcore.results.spans import Spans
from femcore.results.structure_view import StructureView
from femcore.structure.restraints import indices
from femcore.structure.structure import Structure

_STATIONS = 41  # from one node to the next
_KINDS = ("sag", "sway", "spread")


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

    def __init__(self, structure: Structure, loadings: Loadings) -> None:
        cases = structure.data.cases.values()
        permanent = np.zeros(loadings.loads.cases, dtype=bool)
        permanent[: len(cases)] = [case.kind == "permanent" for case in cases]
        before, self._before = np.unique(loadings.factors * permanent, axis=0, return_inverse=True)
        labels = [*loadings.labels, *(f"the permanent loads ({number + 1})" for number in range(len(before)))]
        order = structure.data.analysis.order
        self.names = loadings.names
        self.sampler = Sampler(structure, loadings.loads, np.vstack([loadings.factors, before]), labels, order)

    def under(self, loads: str, values: Floats) -> Floats:
        whole, before = values[: len(self.names)], values[len(self.names) :]
        return whole if loads == "all" else whole - before[self._before.ravel()]


def check_limits(structure: Structure) -> dict[str, LimitCheck]:
    data, found, solved = structure.data, {}, dict[str, _Movements]()
    for name, limit in data.limits.items():
        place, under = f"limits.{name}", limit.under or data.design.serviceability
        kind = _kind(structure, limit, place)
        if under not in solved:
            source = f"{place}.under" if limit.under else "design.serviceability"
            solved[under] = _Movements(structure, loadings_of(structure, under, source))
        movements = solved[under]
        values, lengths, places = _MEASURES[kind](structure, movements.sampler, limit, f"{place}.{kind}")
        values = np.abs(movements.under(limit.loads, values))
        if limit.length:
            lengths = np.full(len(places), limit.length)
        if limit.ratio and not (lengths > 0).all():
            raise ModelError(f"{place}.ratio: {places[int(lengths.argmin())]} has no length to divide. Give 'length'.")
        allowed = lengths / limit.ratio if limit.ratio else np.full(len(places), limit.limit)
        ratios = values / allowed
        row, column = np.unravel_index((ratios >= ratios.max() * (1 - 1e-9)).argmax(), values.shape)
        found[name] = LimitCheck(
            name, kind, limit.loads, float(values[row, column]), float(allowed[column]),
            float(lengths[column]) if limit.ratio else None, limit.ratio, movements.names[row], places[column],
        )  # fmt: skip
    return found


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


def _sag(structure: Structure, sampler: Sampler, limit: Limit, place: str) -> tuple[Floats, Floats, list[str]]:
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
    moves = np.einsum("lds,d->ls", sampler.at((on, x, np.zeros_like(on)), np.array([r.UX, r.UY])), across)
    reached = np.concatenate([frame.points(member, at) for member, at in pieces]) @ along
    bay = levels[1:-1].searchsorted(reached)
    spans = np.diff(levels)[bay]
    share = (reached - levels[bay]) / spans
    joined = np.bincount([*frame.ends.ravel(), *(node for on in frame.inner_nodes.values() for _, node in on)])
    for node, its_bay, root in ((props[-1], len(props) - 2, 0.0), (props[0], 0, 1.0)):
        if joined[node] == 1 and node not in structure.supports.nodes:
            share[bay == its_bay] = root
    given = sampler.displacements[:, props, :2] @ across
    places = [f"{frame.element_names[member]} at x = {at:.4g}" for member, at in zip(on, x, strict=True)]
    return moves - given[:, bay] * (1 - share) - given[:, bay + 1] * share, spans, places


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


def _sway(structure: Structure, sampler: Sampler, limit: Limit, place: str) -> tuple[Floats, Floats, list[str]]:
    frame = structure.frame
    nodes, levels = indices(limit.sway, frame.nodes, place, "node"), frame.coordinates[:, 1]
    heights = levels[nodes] - levels[structure.supports.nodes or slice(None)].min()
    return sampler.displacements[:, nodes, 0], heights, [f"node {frame.node_names[node]}" for node in nodes]


def _spread(structure: Structure, sampler: Sampler, limit: Limit, place: str) -> tuple[Floats, Floats, list[str]]:
    frame = structure.frame
    nodes = indices(limit.spread, frame.nodes, place, "node")
    if len(nodes) != 2:
        raise ModelError(f"{place}: name two different nodes, whose distance is limited.")
    gauge, names = np.abs(np.diff(frame.coordinates[nodes, 0])), " and ".join(frame.node_names[node] for node in nodes)
    return np.diff(sampler.displacements[:, nodes, 0]), gauge, [f"nodes {names}"]


_MEASURES = {"sag": _sag, "sway": _sway, "spread": _spread}
