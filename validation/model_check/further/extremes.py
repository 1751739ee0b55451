"""Extremes, edge stresses, deflections and envelopes, against the proved curves that they are read from."""

import math
from collections.abc import Iterator, Mapping
from itertools import islice, product
from typing import Final, TypeAlias

import numpy as np

import femcore
from femcore.model.combination_sets import CombinationSet
from femcore.present.text import counted
from validation.model_check.further.finding import Faults, Finding, NotChecked
from validation.model_check.further.sections import Sections
from validation.model_check.page import some_of
from validation.model_check.proof.frame import Frame
from validation.model_check.proof.geometry import AXIAL, Array
from validation.model_check.twins import in_envelope, spread

_ROUND_OFF = 1e-7  # of the largest value of the kind
_CURVES = 500  # members times results
_ENVELOPE_VALUES = 20_000  # the same, in an envelope
_SAMPLES, _STATIONS = np.linspace(0, 1, 41), np.linspace(0, 1, 11)
_SIDES: Final = ("after", "before")
_STRESSES = ("stress_top", "stress_bottom")

_Reach: TypeAlias = tuple[dict[str, Array], dict[str, Array]]  # the least and the greatest values of each quantity


def check_extremes(frame: Frame, results: "femcore.Results") -> Finding:
    """Each extreme must lie on its curve, and no point of the curve beyond it."""
    if not len(results) or not frame.names:
        raise NotChecked("there is no result without a wheel train" if frame.names else "there are only cables")
    faults, sections = Faults(), Sections(frame)
    most, cases = max(_CURVES // len(frame.names), 2), frame.model.cases
    names = spread([name for name in results if name in cases], 2 * most // 3)
    names += spread([name for name in results if name not in cases], most - len(names))
    members = spread(frame.names, _CURVES // 2)
    for name in names:
        slacks = _slacks(frame, results[name].along(_STATIONS))
        for member in members:
            _check_member(faults, f"{name!r}, {member}", results[name].member(member), sections, slacks)
    extent = f"{some_of(len(members), len(frame.names), 'member')} in {some_of(len(names), len(results), 'result')}"
    return faults.finding(
        f"Each extreme lies on its curve and bounds it, and stresses and deflections follow from the curves ({extent})."
    )


def check_envelopes(frame: Frame, results: "femcore.Results") -> Finding:
    """No result may lie outside its envelope, and each bound must be reached by the result that it names."""
    faults, checked, count, total = Faults(), 0, 0, 0
    values = _Values(frame)
    for name, held in frame.model.envelopes.items():
        total += len(held)
        if name not in results.envelopes:
            continue
        if frame.linear and isinstance(held, CombinationSet):
            cases = {case: values.of(results[case]) for case in frame.model.cases}
            reach, covered = _reach_of_choices(held, cases), len(held)
        else:
            most = min(_ENVELOPE_VALUES // len(frame.model.members) + 1, 500)
            if not (names := spread(in_envelope(frame.model, name, results), most)):
                continue
            reach, covered = _reach(values.of(results[part]) for part in names), len(names)
        _check_envelope(faults, values, results, name, reach, covered == len(held))
        checked, count = checked + 1, count + covered
    if not checked:
        raise NotChecked("every combination in them holds a wheel train")
    return faults.finding(
        f"No result lies outside its envelope, and each bound is reached ({counted(checked, 'envelope')}, "
        f"over {some_of(count, total, 'result')}{', and none with a wheel train' * bool(frame.model.moving)})."
    )


class _Values:
    """All that an envelope bounds: the values at the nodes, and those at the stations with the stresses they give."""

    def __init__(self, frame: Frame) -> None:
        self.frame, sections = frame, Sections(frame)
        self.per_N, self.per_M = np.zeros((2, len(_STRESSES), len(frame.model.members), len(_STATIONS)))
        for index, row in islice(enumerate(frame.rows), _CURVES // 2):
            area, top, bottom, centroid = sections.elastic(index, frame.lengths[index] * _STATIONS)
            self.per_M[:, row] = -1 / top, 1 / bottom
            self.per_N[:, row] = 1 / area + centroid * self.per_M[:, row]

    def of(self, result: "femcore.Result") -> dict[str, Array]:
        along = result.along(_STATIONS)
        result.release()
        stresses = dict(zip(_STRESSES, self.per_N * along["N"] + self.per_M * along["M"], strict=True))
        return along | stresses | {"reaction": result.reactions, "displacement": result.displacements}


def _reach(each: Iterator[dict[str, Array]]) -> _Reach:
    low = high = next(each)
    for values in each:
        low = {quantity: np.minimum(low[quantity], values[quantity]) for quantity in low}
        high = {quantity: np.maximum(high[quantity], values[quantity]) for quantity in high}
    return low, high


def _reach_of_choices(held: CombinationSet, cases: Mapping[str, Mapping[str, Array]]) -> _Reach:
    """Over all combinations, also those that the solver did not list: each choice takes its worst alternative."""
    each = list(cases.values())
    choices = {choice for block in held.blocks for choice in block.choices}
    factors = {c: np.array([[one.get(case, 0.0) for case in cases] for one in c.alternatives]) for c in choices}
    low, high = {}, {}
    for quantity in each[0]:
        values = np.array([own[quantity] for own in each])
        sums = ((choice, np.tensordot(factors[choice], values, 1)) for choice in choices)
        ends = {choice: np.array([-own.min(axis=0), own.max(axis=0)]) for choice, own in sums}
        zero = np.zeros((2, *values.shape[1:]))
        below, high[quantity] = np.max([sum((ends[c] for c in block.choices), zero) for block in held.blocks], axis=0)
        low[quantity] = -below
    return low, high


def _slacks(frame: Frame, along: Mapping[str, Array]) -> dict[str, float]:
    largest = {quantity: float(np.nan_to_num(abs(values)).max()) for quantity, values in along.items()}
    force = _ROUND_OFF * max(largest["N"], largest["V"], largest["M"] / frame.size)
    shift = _ROUND_OFF * max(largest["ux"], largest["uy"], largest["deflection"])
    # Where all is rigid, the displacements are themselves round-off.
    shift = max(shift, 1e-3 * force * frame.size * frame.numbers[AXIAL].min())
    pressure = max(_ROUND_OFF * largest["pressure"], force / frame.size)
    return {"N": force, "V": force, "M": force * frame.size, "pressure": pressure} | dict.fromkeys(
        ("deflection", "ux", "uy"), shift
    )


def _check_member(
    faults: Faults, place: str, member: "femcore.MemberResult", sections: Sections, slacks: Mapping[str, float]
) -> None:
    extremes = {quantity: member.extreme(quantity) for quantity in member.quantities}
    peaks = [peak for pair in extremes.values() for peak in pair]
    x = np.clip(
        np.nan_to_num([*(peak.x for peak in peaks), *member.breaks, *member.length * _SAMPLES]), 0, member.length
    )
    curves = {name: np.array([member.value(name, x, side) for side in _SIDES]) for name in (*extremes, "ux", "uy")}
    index, slacks = sections.frame.index[member.name], dict(slacks)
    ends = np.array([0.0, member.length])
    moved, tips = curves["ux"] + 1j * curves["uy"], member.ux(ends) + 1j * member.uy(ends)
    chord, way = sections.frame.chords[index], sections.frame.axis(index).at(x)[0]
    across = ((moved - tips[0] - (way / chord).real * (tips[1] - tips[0])) / chord).imag * abs(chord)
    if sections.frame.large:  # what the distance from the turned chord has gained
        turned = np.exp(1j * np.angle(chord + tips[1] - tips[0]))
        across = ((way + moved - tips[0]) / turned).imag - (way / chord).imag * abs(chord)
    of_coordinates = 1e-14 * member.length * sections.frame.large  # the round-off of the difference above
    faults.equal(f"{place}: the deflection", curves["deflection"], across, slacks["deflection"] + of_coordinates)
    if "stress_top" in curves:
        area, top, bottom, centroid = sections.elastic(index, x)
        bending = curves["M"] + centroid * curves["N"]
        for name, modulus in (("stress_top", -top), ("stress_bottom", bottom)):
            slacks[name] = slacks["N"] / area.min() + slacks["M"] / abs(modulus).min()
            faults.equal(f"{place}: {name}", curves[name], curves["N"] / area + bending / modulus, slacks[name])
    at_peaks = {name: curve[:, : len(peaks)].tolist() for name, curve in curves.items()}
    for count, (name, pair) in enumerate(extremes.items()):
        faults.within(f"{place}, {name}", pair.min.value, pair.max.value, curves[name], slacks[name])
        for at, peak in enumerate(pair, 2 * count):
            own = [(name, peak.value), *(peak.forces or {}).items()]
            misses = [
                sum(abs(at_peaks[key][side][at] - value) / (slacks[key] or 1) for key, value in own) for side in (0, 1)
            ]
            side = 0 if math.isnan(misses[0]) or misses[0] <= misses[1] else 1
            for key, value in own:
                faults.equal(f"{place}: {key} at the extreme of {name}", value, at_peaks[key][side][at], slacks[key])


def _check_envelope(
    faults: Faults, read: _Values, results: "femcore.Results", name: str, reach: _Reach, whole: bool
) -> None:
    frame, envelope, (low, high) = read.frame, results.envelopes[name], reach
    slacks = _slacks(frame, {quantity: np.maximum(-low[quantity], high[quantity]) for quantity in low})
    for row, member_name in islice(zip(frame.rows, frame.names, strict=True), _CURVES // 2):
        member, place = envelope.member(member_name), f"envelope {name!r}, {member_name}"
        stress = slacks["N"] * abs(read.per_N[:, row]).max() + slacks["M"] * abs(read.per_M[:, row]).max()
        slacks |= dict.fromkeys(_STRESSES, stress)
        for quantity in ("N", "V", "M", "ux", "uy"):
            bounds, values = (
                member.bounds(quantity, member.length * _STATIONS),
                np.array([low[quantity][row], high[quantity][row]]),
            )
            faults.within(f"{place}, {quantity}", *bounds, values, slacks[quantity])
            if whole:
                faults.equal(f"{place}: a bound of {quantity}", bounds, values, slacks[quantity])
        for quantity in member.quantities:
            least, most = pair = member.extreme(quantity)
            slack = slacks.get(quantity) or _ROUND_OFF * abs(pair.largest.value)
            if quantity in low:
                values = np.array([low[quantity][row], high[quantity][row]])
                faults.within(f"{place}, {quantity}", least.value, most.value, values, slack)
            for side, peak in enumerate(pair):
                if peak.by in results:
                    own = results[str(peak.by)].member(member_name).extreme(quantity)[side].value
                    faults.equal(f"{place}: the extreme of {quantity}", peak.value, own, slack)
    at_nodes = (
        ("reaction", list(frame.supports), {"fx": slacks["N"], "fy": slacks["N"], "mz": slacks["M"]}),
        ("displacement", spread(list(frame.nodes), _CURVES // 2), {"ux": slacks["ux"], "uy": slacks["uy"]}),
    )
    for kind, nodes, ways in at_nodes:
        for node, (way, (quantity, slack)) in product(nodes, enumerate(ways.items())):
            place, pair = f"envelope {name!r}, {node}.{quantity}", getattr(envelope, kind)(node, quantity)
            values = np.array([bound[kind][frame.nodes[node], way] for bound in reach])
            faults.within(place, pair.min.value, pair.max.value, values, slack)
            if whole:
                faults.equal(f"{place}: a bound", [pair.min.value, pair.max.value], values, slack)
            for peak in pair:
                if peak.by in results:
                    faults.equal(place, peak.value, getattr(results[str(peak.by)], kind)(node)[way], slack)
