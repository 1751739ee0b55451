"""The redundants of each case in second order: the load terms gain those of the forces N·w'."""

from typing import NamedTuple

import numpy as np

import femcore
from classical.force_method import Force
from validation.model_check.hand.calculation import Calculation
from validation.model_check.hand.chords import Chords
from validation.model_check.hand.flexibility import Flexibility, chord_counts
from validation.model_check.hand.statics import WAYS
from validation.model_check.page import Table, percent
from validation.model_check.proof.geometry import Array


class Gain(NamedTuple):
    """What second order adds to a case's load terms and redundants, and the solver's redundants."""

    terms: Array
    values: Array
    solver: Array


def gains(calculation: Calculation, results: "femcore.Results") -> dict[str, Gain]:
    """For the cases that have a second-order result by themselves."""
    statics, count, counts = calculation.statics, calculation.count, chord_counts(calculation.statics)
    if calculation.model.analysis.order != 2 or not count or not counts:
        return {}
    chords, found = Chords(Flexibility(statics, counts[0])), {}
    cuts = chords.flexibility.end_forces[[statics.index[force] for force in calculation.redundants.forces]]
    for name in calculation.solutions:
        if name in results:
            couples = chords.second_order(calculation.results[name])
            values = cuts @ (chords.pairs.T @ couples)
            values += [_turned_shear(chords, couples, force) for force in calculation.redundants.forces]
            terms = -calculation.work.flexibility[:count, :count] @ values
            found[name] = Gain(terms, values, _redundants_in(calculation, results[name]))
    return found


def table(calculation: Calculation, found: dict[str, Gain]) -> Table:
    note = (
        "Each axial force, turned with its member, adds the forces N·w' to the load, and these deflect the frame "
        "further. Their series is summed. Results of second order do not add up; the combinations that matter most "
        "are judged under Further checks."
    )
    headings = ["case", "", "first order", "from N·w'", "by hand", "solver", "difference"]
    rows = Table("The redundants of each case", headings, note=note)
    largest = np.max([abs(gain.solver) for gain in found.values()], axis=0)
    for name, gain in found.items():
        for i, (first, added, solver) in enumerate(zip(calculation.solutions[name].values, *gain[1:], strict=True)):
            values = [float(x) if abs(x) > 1e-9 * largest[i] else 0.0 for x in (first, added, first + added, solver)]
            difference = (first + added - solver) / (max(abs(solver), 0.01 * largest[i]) or 1.0)
            rows.rows.append([name * (i == 0), f"X{i + 1}", *values, percent(difference, signed=True)])
    return rows


def _turned_shear(chords: Chords, couples: Array, force: Force) -> float:
    """N·w' at the cut, if it releases a shear: the results give V across the deflected axis."""
    if force.quantity != "V":
        return 0.0
    own = np.flatnonzero([part.key == force.part for part in chords.parts])
    nearest = own[:2] if force.end == "start" else own[:-3:-1]
    return float(-couples[nearest] / chords.lengths[nearest] @ [1.5, -0.5])


def _redundants_in(calculation: Calculation, result: "femcore.Result") -> Array:
    statics, values = calculation.statics, []
    for force in calculation.redundants.forces:
        if force.end:
            part = statics.named[force.part]
            at = part.start if force.end == "start" else part.end
            member = result.member(part.name)
            values.append(
                member.value(force.quantity, min(at, member.length), "after" if force.end == "start" else "before")
            )
        else:
            restraint = statics.restraints[force]
            if restraint.other is None:
                values.append(np.dot(result.reaction(restraint.node), restraint.action))
            else:
                values.append(result.link(force.part.removeprefix("link "))[WAYS.index(force.quantity)])
    return np.array(values)
