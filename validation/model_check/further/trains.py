"""A wheel train's governing positions, each solved and proved as a load case, and a run of the train in steps."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

import femcore
from classical import crane_girders
from femcore.model import schema
from femcore.present.text import counted
from validation.model_check.further.finding import Faults, Finding, NotChecked
from validation.model_check.page import Table, numbers, percent
from validation.model_check.proof import prove
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import cross
from validation.model_check.twins import solve_quietly, twin_data

_STEPS, _STATIONS = 24, np.linspace(0, 1, 9)
_MOST_PEAKS, _MOST_MEMBERS = 60, 300
_NUDGE = 1e-7  # of the path: a wheel on a jump governs from one side of it
_AGREES = 1e-5


class _Claim(NamedTuple):
    """What an envelope says of a reaction at a node, or of a section force in a member."""

    envelope: str
    place: str
    quantity: str
    peak: "femcore.Peak"

    def read(self, result: "femcore.Result") -> list[float]:
        if self.peak.x is None:
            return [getattr(result.reaction(self.place), self.quantity)]
        return [result.member(self.place).value(self.quantity, self.peak.x, side) for side in ("after", "before")]


class _Path:
    """Turns wheels that stand somewhere along a train's path into loads."""

    def __init__(self, frame: Frame, train: schema.Train) -> None:
        self._frame, self.train = frame, train
        self.members = [frame.index[name] for name in ([train.path] if isinstance(train.path, str) else train.path)]
        self.wheels = (*train.wheels, *(train.second.wheels if train.second else ()))
        ends = frame.ends[:, self.members].T
        node = ends[0, int(len(ends) > 1 and ends[0, 1] not in ends[1])]
        self._legs: list[tuple[float, int, int, complex | None]] = []
        self.length, left = 0.0, None
        for member, nodes in zip(self.members, ends, strict=True):
            entry = int(nodes[0] != node)
            self.length += 0.0 if left is None else abs(frame.tips[entry, member] - left)
            self._legs.append((self.length, member, entry, left))
            self.length += float(frame.lengths[member])
            node, left = nodes[1 - entry], complex(frame.tips[1 - entry, member])

    def loads(self, positions: Sequence[float], factor: float = 1.0) -> Iterator[schema.Load]:
        frame = self._frame
        for wheel, at in zip(self.wheels, positions, strict=True):
            force = factor * complex(wheel.fx, wheel.fy)
            leg = next((leg for leg in self._legs if 0 <= at <= leg[0] + frame.lengths[leg[1]]), None)
            if leg is None:
                continue
            start, member, entry, left = leg
            if at >= start or left is None:
                s = float(
                    np.clip(frame.lengths[member] - (at - start) if entry else at - start, 0, frame.lengths[member])
                )
                yield schema.PointLoad(frame.names[member], s, force.real, force.imag)
            else:  # on the rigid arms between two members
                node, tip = frame.ends[entry, member], frame.tips[entry, member]
                lever = tip + (left - tip) / abs(left - tip) * (start - at) - frame.points[node]
                yield schema.NodalLoad(list(frame.nodes)[node], force.real, force.imag, float(cross(lever, force)))

    def run(self) -> Iterator[list[float]]:
        """Evenly spaced positions, with a second crane close ahead."""
        offsets = np.array([wheel.offset for wheel in self.wheels])
        if second := self.train.second:
            own = len(self.train.wheels)
            offsets[own:] += offsets[:own].max() + second.gap - offsets[own:].min()
        for way in (1, -1) if self.train.reversible else (1,):
            behind = way * offsets - (way * offsets).min()
            first, last = (0.0, self.length - behind.max()) if self.train.stay_on else (-behind.max(), self.length)
            for share in (np.arange(_STEPS) + 0.382) / _STEPS:  # so that no wheel lands on a station
                yield (first + share * (last - first) + behind).tolist()


def check_trains(frame: Frame, results: "femcore.Results") -> Finding:
    model, faults = frame.model, Faults()
    if len(frame.names) > _MOST_MEMBERS:
        raise NotChecked(f"the model has more than {_MOST_MEMBERS} members")
    paths = {name: _Path(frame, train) for name, train in model.moving.items() if train.wheels}
    plain = {name for name, path in paths.items() if not path.train.qy}
    if not paths:
        raise NotChecked("a uniform load qy has no position to prove")
    claims = [c for c in _claims(frame, results, paths) if c.peak.position and set(c.peak.position) <= plain]
    cases, combinations = {f"case {name}": case for name, case in model.cases.items()}, {}
    for count, claim in enumerate(claims := claims[:_MOST_PEAKS]):
        factors = model.combinations.get(str(claim.peak.by)) or {str(claim.peak.by): 1.0}
        standing = {f"case {name}": factor for name, factor in factors.items() if name in model.cases}
        for nudge in (-1, 0, 1):
            cases[f"wheels {count} {nudge}"] = _placed(paths, claim.peak.position or {}, factors, nudge)
            combinations[f"peak {count} {nudge}"] = standing | {f"wheels {count} {nudge}": 1.0}
    proved = femcore.Model.from_dict(twin_data(model, cases) | {"combinations": combinations})
    solved = solve_quietly(proved)
    faults += [f"As a load case it is not proved: {failure}" for failure in prove(proved, solved).failures]
    table = Table("Governing positions", ["envelope", "quantity", "at", "by", "wheels at", "envelope's", "as a case"])
    for count, claim in enumerate(claims):
        values = [value for nudge in (0, -1, 1) for value in claim.read(solved[f"peak {count} {nudge}"])]
        value = min(values, key=lambda value: abs(value - claim.peak.value))
        size = max(abs(other.peak.value) for other in claims if other.quantity == claim.quantity)
        label, wheels = (
            f"{claim.place}.{claim.quantity}",
            " | ".join(map(numbers, (claim.peak.position or {}).values())),
        )
        faults.equal(f"Envelope {claim.envelope!r}: {label}", claim.peak.value, value, _AGREES * size)
        table.rows.append([claim.envelope, label, claim.peak.x, claim.peak.by, wheels, claim.peak.value, value])
    steps = sum(_check_run(faults, frame, results.envelopes[name], path) for name, path in paths.items())
    summary = (
        f"{counted(len(claims), 'governing position')}, each proved as a load case, give the envelopes' values. "
        f"None of {steps} positions of a run in steps lies outside them."
    )
    if uniform := [name for name, train in model.moving.items() if train.qy]:
        summary += f" Not proved: the positions of {', '.join(map(repr, uniform))}, since qy has none."
    return faults.finding(summary, [table, _two_wheels(frame, results, paths)], positions=len(claims), steps=steps)


def _claims(frame: Frame, results: "femcore.Results", paths: Mapping[str, _Path]) -> Iterator[_Claim]:
    """Of each envelope the greatest and least M and V along the paths, and the same of the reactions."""
    members = dict.fromkeys(frame.names[member] for path in paths.values() for member in path.members)
    for name in (*paths, *frame.model.envelopes):
        envelope = results.envelopes[name]
        groups = [[(m, quantity, envelope.member(m).extreme(quantity)) for m in members] for quantity in "MV"]
        groups.append([(node, "fy", envelope.reaction(node, "fy")) for node in frame.supports])
        if others := [member for member in frame.names if member not in members]:
            groups.append([(member, "M", envelope.member(member).extreme("M")) for member in others])
        for group in filter(None, groups):
            for side, pick in enumerate((min, max)):
                place, quantity, pair = pick(group, key=lambda entry: entry[2][side].value)
                yield _Claim(name, place, quantity, pair[side])


def _placed(
    paths: Mapping[str, _Path], position: Mapping[str, Sequence[float]], factors: Mapping[str, float], nudge: int
) -> schema.Case:
    loads: list[schema.Load] = []
    for train, wheels in position.items():
        # In whole nudges, so that two cases' wheels never stand so close that the proof takes them for one place.
        step = _NUDGE * paths[train].length
        loads += paths[train].loads([(round(at / step) + nudge) * step for at in wheels], factors[train])
    return schema.Case(loads=tuple(loads))


def _check_run(faults: Faults, frame: Frame, envelope: "femcore.Envelope", path: _Path) -> int:
    cases = {f"step {step}": schema.Case(loads=tuple(path.loads(at))) for step, at in enumerate(path.run())}
    solved = solve_quietly(femcore.Model.from_dict(twin_data(frame.model, cases)))
    along = [result.along(_STATIONS) for result in solved.values()]
    weight = sum(abs(complex(wheel.fx, wheel.fy)) for wheel in path.wheels)
    for quantity, slack in (("V", 1e-7 * weight), ("M", 1e-7 * weight * frame.size)):
        values = np.array([each[quantity] for each in along])
        for row, name in enumerate(frame.names):
            member, place = envelope.member(name), f"Train {envelope.name!r}, {name}.{quantity}"
            faults.within(place, *member.bounds(quantity, member.length * _STATIONS), values[:, row], slack)
            least, most = member.extreme(quantity)
            faults.within(place, least.value, most.value, values[:, row], slack)
    return len(cases)


def _two_wheels(frame: Frame, results: "femcore.Results", paths: Mapping[str, _Path]) -> Table:
    note = (
        "The formula is exact for a simple span under equal wheels, and takes the mean of unequal ones. On a "
        "continuous girder it errs on the safe side in the span, and says nothing of the supports."
    )
    title = "The largest span moment under two wheels [crane.simple_span_two_wheels]"
    table = Table(title, ["train", "member", "formula", "solver", "error"], note=note)
    for name, path in paths.items():
        if len(path.wheels) != 2 or path.train.second or path.train.qy or max(w.fy for w in path.wheels) >= 0:
            continue
        load, spacing = -sum(w.fy for w in path.wheels) / 2, abs(path.wheels[1].offset - path.wheels[0].offset)
        for member in path.members:
            span = frame.chords[member].real
            if set(frame.ends[:, member]) <= set(frame.supported) and abs(span) > 0.999 * frame.lengths[member]:
                formula = float(crane_girders.two_wheel_moment(wheel_load=load, span=abs(span), spacing=spacing))
                exact = abs(results.envelopes[name].member(frame.names[member]).extreme("M")[int(span > 0)].value)
                table.rows.append([name, frame.names[member], formula, exact, percent(formula / exact - 1, True)])
    return table
