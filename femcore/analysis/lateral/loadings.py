"""The loadings that a case, a combination or an envelope stands for, with its wheel trains put in their places."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import msgspec
import numpy as np

from femcore.analysis.governing import candidates
from femcore.analysis.lateral.forces import Sampler
from femcore.analysis.static import solve_structure
from femcore.arrays import Floats, Ints, Records
from femcore.caching import cached_property
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.model import schema
from femcore.structure.loads import compile_loads
from femcore.structure.structure import Leg, Loads, Structure

Placement = tuple[float, ...]  # of each wheel on the path, in the model's order
_STEPS_A_MEMBER, _MOST_STEPS = 12, 60
_MOST_PAIRINGS = 200  # of the even steps of several trains
_FEW_TO_LIST = 1200
_BESIDE = 1e-5  # of the path: shear is greatest with a wheel just beside the place


@dataclass(frozen=True)
class Loadings:
    """Each is a row of `factors` on the cases of `loads`: the model's own, then one for each placement of a train.

    `names` are the combinations that they come from, and `wheels` where the trains stand in each. `raised` holds the
    loads that do not act on the axis, by level.
    """

    loads: Loads
    factors: Floats
    names: list[str]
    wheels: list[dict[str, Placement]]
    raised: list[tuple[schema.Level, Records]]

    def take(self, rows: Sequence[int] | Ints) -> "Loadings":
        """Without the member loads that none of these rows has."""
        factors, table = self.factors[rows], self.loads.table
        loads = self.loads.with_table(
            table[np.abs(factors).sum(axis=0)[table["case"]].astype(bool) | (table["kind"] != r.POINT)]
        )
        return Loadings(loads, factors, [self.names[i] for i in rows], [self.wheels[i] for i in rows], self.raised)

    @property
    def labels(self) -> list[str]:
        """Names that differ, for messages."""
        seen, labels = dict.fromkeys(self.names, 0), []
        for name in self.names:
            seen[name] += 1
            labels.append(name if seen[name] == 1 else f"{name} (variant {seen[name]})")
        return labels


class Pool:
    """All the loadings that a name stands for, each known by a key. Those of a set are made when they are asked for."""

    def __init__(self, structure: Structure, name: str, place: str) -> None:
        self._structure, self._set = structure, structure.sets.get(name)
        if self._set is None or self._set.trains or structure.non_linear_parts():
            self._set, self._listed = None, loadings_of(structure, name, place)
        else:
            none = np.empty((0, structure.loads.cases))
            self._listed = Loadings(structure.loads, none, [], [], [])
        self.loads, self.names = self._listed.loads, self._set or self._listed.names

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def cases(self) -> Sampler:
        return Sampler.of_cases(self._structure, self.loads)

    @cached_property
    def raised(self) -> list[tuple[schema.Level, Records]]:
        return self._listed.raised if self._set is None else _raised(self._structure, self._structure.data.cases)

    def factors(self, keys: Ints) -> Floats:
        return self._listed.factors[keys] if self._set is None else self._set.rows(keys)

    def take(self, keys: Ints, lifted: bool = True) -> Loadings:
        """Without `lifted`, the levels of the loads may be left out."""
        if self._set is None:
            return self._listed.take(keys)
        names = [self._set[key] for key in keys.tolist()]
        return Loadings(self.loads, self.factors(keys), names, [{}] * len(keys), self.raised if lifted else [])

    def keys_of(self, name: str | None) -> Ints:
        if self._set is None:
            return np.flatnonzero([each == name for each in self.names])
        return np.array([key for key in [self._set.index_of(name)] if key is not None], dtype=np.int64)

    def greatest(self, values: Floats) -> Floats:
        """For `values` (cases, places), the greatest that any loading gives at each place."""
        return (self._listed.factors @ values).max(axis=0) if self._set is None else self._set.greatest(values)

    def governing(self, values: Floats) -> Ints:
        return (self._listed.factors @ values).argmax(axis=0) if self._set is None else self._set.governing(values)

    @property
    def is_few(self) -> bool:
        return self._set is None or len(self) <= _FEW_TO_LIST

    def leading(self, objectives: Floats) -> Ints:
        """Those that give the greatest of each column of the cases' `objectives`, with their twins."""
        return np.unique(self.twins(np.unique(self.governing(objectives)))[1])

    def neighbours(self, keys: Ints) -> Ints:
        """Those of a set that differ from one of the keys in a single choice."""
        found = [keys]
        for block in self._set.blocks if self._set else ():
            picks = block.picks(keys[(block.first <= keys) & (keys < block.first + block.size)][:, None])
            for number, choice in enumerate(block.choices if len(picks[0]) else ()):
                others = [*picks[:number], np.arange(len(choice.rows)), *picks[number + 1 :]]
                found.append(block.indices(others).ravel())
        return np.unique(np.concatenate(found))

    def twins(self, keys: Ints) -> tuple[Ints, Ints]:
        """Those that differ from one of the keys in their imperfections at most: that one's place, and their key."""
        if self._set is not None:
            count = len(self._set.blocks[0].choices[-1].rows)  # the imperfections are each block's last choice
            return np.arange(len(keys)).repeat(count), ((keys - keys % count)[:, None] + np.arange(count)).ravel()
        table = self.loads.table
        real = np.setdiff1d(np.arange(self.loads.cases), table["case"][table["kind"] == r.IMPERFECTION])
        kinds: dict[bytes, int] = {}
        kind = np.array([kinds.setdefault(row.tobytes(), len(kinds)) for row in self._listed.factors[:, real]])
        places, twins = np.nonzero(kind[keys, None] == kind)
        return places, twins


def loadings_of(structure: Structure, name: str, place: str) -> Loadings:
    data = structure.data
    if not any(name in table for table in (structure.cases, data.moving, structure.envelopes, structure.combinations)):
        known = [*structure.envelopes, *data.combinations, *structure.cases, *data.moving]
        error = unknown(place, "envelope, combination or case", name, known)
        if place.startswith("design.") and name in ("ULS", "SLS-characteristic"):
            raise type(error)(f"{error} Name yours in [design], or give each case a `kind`, which generates it.")
        raise error
    names = list(candidates(_in_first_order(structure), name))
    factors, loads = structure.factor_rows(names), structure.loads
    raised = _raised(structure, data.cases)
    if not any(map(structure.is_moving, names)):
        return Loadings(loads, factors, names, [{}] * len(names), raised)
    columns: dict[tuple[str, Placement], int] = {}
    rows, peaks = [], _peaks(structure, name)
    for row, each in enumerate(names):
        trains = {
            key: f for key, f in structure.combinations.get(each, {each: 1.0}).items() if key in data.moving and f
        }
        for wheels in _placements(structure, list(trains), peaks):
            shares = {columns.setdefault(item, len(columns)): trains[item[0]] for item in wheels.items()}
            rows.append((row, wheels, shares))
    moving = np.zeros((len(rows), len(columns)))
    for number, (_, _, shares) in enumerate(rows):
        moving[number, list(shares)] = list(shares.values())
    cases = {str(number): schema.Case(loads=tuple(_wheel_loads(structure, *item))) for item, number in columns.items()}
    for level, table in _raised(structure, cases):
        table["case"] += loads.cases
        raised.append((level, table))
    return Loadings(
        with_cases(loads, _compiled(structure, cases)),
        np.hstack([factors[[row for row, _, _ in rows]], moving]),
        [names[row] for row, _, _ in rows],
        [wheels for _, wheels, _ in rows],
        raised,
    )


def with_cases(loads: Loads, more: Loads) -> Loads:
    table = more.table.copy()
    table["case"] += loads.cases
    nodal, settlement, sway = (np.concatenate(pair) for pair in zip(loads[2:], more[2:], strict=True))
    return loads._replace(nodal=nodal, settlement=settlement, sway=sway).with_table(
        np.concatenate([loads.table, table])
    )


def _in_first_order(structure: Structure) -> Structure:
    change = msgspec.structs.replace
    return replace(structure, data=change(structure.data, analysis=change(structure.data.analysis, order=1)))


def _compiled(structure: Structure, cases: dict[str, schema.Case]) -> Loads:
    return compile_loads(msgspec.structs.replace(structure.data, cases=cases), structure.frame, structure.supports)


def _raised(structure: Structure, cases: dict[str, schema.Case]) -> list[tuple[schema.Level, Records]]:
    levels = dict.fromkeys(getattr(load, "level", "axis") for case in cases.values() for load in case.loads)
    found: list[tuple[Any, Records]] = []
    for level in levels:
        if level != "axis":
            own = {
                name: schema.Case(loads=tuple(load for load in case.loads if getattr(load, "level", None) == level))
                for name, case in cases.items()
            }
            found.append((level, _compiled(structure, own).table))
    return found


def _peaks(structure: Structure, name: str) -> list[dict[str, Placement]]:
    """Where the trains stand when a force or a stress is greatest in a member."""
    table = structure.loads.table
    plumb = structure.loads.with_table(table[table["kind"] != r.IMPERFECTION])
    envelope, found = solve_structure(replace(_in_first_order(structure), loads=plumb)).envelopes[name], {}
    for member in map(envelope.member, structure.frame.members):
        for quantity in set(member.quantities) - {"pressure"}:
            for peak, shift in product(member.extreme(quantity), (-_BESIDE, _BESIDE) if quantity == "V" else (0.0,)):
                wheels = {
                    train: tuple(round(at + shift * _path_length(structure.paths[train]), 9) for at in positions)
                    for train, positions in (peak.position or {}).items()
                }
                found[tuple(wheels.items())] = wheels
    return [found[key] for key in sorted(found)]


def _placements(
    structure: Structure, trains: list[str], peaks: list[dict[str, Placement]]
) -> Iterator[dict[str, Placement]]:
    steps = [_even_steps(structure, train) for train in trains]
    if len(trains) > 1:
        most = max(int(_MOST_PAIRINGS ** (1 / len(trains))), 2)
        steps = [each[:: math.ceil(len(each) / most)] for each in steps]
    chosen = [tuple(peak[train] for train in trains) for peak in peaks if peak.keys() >= set(trains)]
    for placement in dict.fromkeys([*chosen, *product(*steps)]):
        yield dict(zip(trains, placement, strict=True))


def _path_length(legs: list[Leg]) -> float:
    return legs[-1].start + legs[-1].length


def _even_steps(structure: Structure, name: str) -> list[Placement]:
    """A second crane keeps as close as it may."""
    train, legs = structure.data.moving[name], structure.paths[name]
    if train.qy:
        raise ModelError(
            f"moving.{name}.qy: a uniform load that stands wherever it is unfavourable is not supported out of the "
            "plane, or in member checks. Give its patterns as cases of one group."
        )
    offsets = np.array([wheel.offset for wheel in train.wheels])
    if train.second:
        ahead = np.array([wheel.offset for wheel in train.second.wheels])
        offsets = np.concatenate([offsets, ahead - ahead.min() + offsets.max() + train.second.gap])
    length, found = _path_length(legs), []
    for sensed in (offsets, -offsets) if train.reversible else (offsets,):
        low, high = (sensed.min(), sensed.max()) if train.stay_on else (sensed.max(), sensed.min())
        count = min(_STEPS_A_MEMBER * len(legs), _MOST_STEPS) + 1
        found += [tuple((at + sensed).round(9).tolist()) for at in np.linspace(-low, length - high, count)]
    return found


def _wheel_loads(structure: Structure, name: str, placement: Placement) -> Iterator[schema.Load]:
    """Wheels run on the face that looks up."""
    frame, train = structure.frame, structure.data.moving[name]
    for wheel, at in zip((*train.wheels, *(train.second.wheels if train.second else ())), placement, strict=True):
        leg = next((leg for leg in structure.paths[name] if -1e-9 <= (at - leg.start) / leg.length <= 1 + 1e-9), None)
        if leg is None:
            continue
        along = min(max(at - leg.start, 0.0), leg.length)
        if leg.ends is not None:
            x, y = (
                leg.ends[0] + (leg.ends[1] - leg.ends[0]) * along / leg.length - frame.coordinates[leg.node]
            ).tolist()
            yield schema.NodalLoad(frame.node_names[leg.node], wheel.fx, wheel.fy, x * wheel.fy - y * wheel.fx)
        else:
            s = leg.length - along if leg.backwards else along
            level: schema.Level = "top" if frame.tangents(leg.member, s)[0] >= 0 else "bottom"
            yield schema.PointLoad(frame.element_names[leg.member], s, wheel.fx, wheel.fy, level=level)
