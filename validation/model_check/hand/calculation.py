"""The force method carried through for every case, and set beside the solver's results."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

import femcore
from femcore.model.schema import Case
from validation.model_check.hand.parts import M, N
from validation.model_check.hand.points import sag_and_sway
from validation.model_check.hand.statics import WAYS, State, Statics
from validation.model_check.hand.work import Redundants, Solution, Work
from validation.model_check.proof.geometry import AT_THE_END, AXIAL, Array
from validation.model_check.proof.loads import read_case
from validation.model_check.twins import solved_combinations, spread

ROUND_OFF = 1e-6  # of the largest value of its kind in the result
SMALL = 0.01  # of the same: a difference in a smaller value is measured against this
STATIONS = np.linspace(0, 1, 21)
FORCE, MOMENT, LENGTH = range(3)
_INTERVALS = (4, 8, 16, 32, 64)
_CLOSE_ENOUGH = 0.008
_MOST_VALUES = 1_000_000  # of all the combinations that are compared whole


class Quantity(NamedTuple):
    """One of the values that are compared. `place` is its index among them."""

    place: int
    label: str


@dataclass(frozen=True)
class Comparison:
    """All values of one result: `hand` as written, and `exact` with the integrals taken to round-off."""

    hand: Array
    exact: Array
    solver: Array
    scales: Array

    @property
    def differences(self) -> Array:
        """Hand less solver, as a share of the value."""
        return (self.hand - self.solver) / np.maximum(abs(self.solver), SMALL * self.scales)

    @property
    def remainders(self) -> Array:
        return np.nan_to_num(abs(self.exact - self.solver) / self.scales, nan=np.inf, posinf=np.inf)

    @cached_property
    def largest_remainder(self) -> float:
        return float(self.remainders.max())

    @property
    def passed(self) -> bool:
        return self.largest_remainder <= ROUND_OFF


class Calculation:
    """Values are listed in one order: the reactions, N, V and M at the stations of each member, then sag and sway."""

    def __init__(self, statics: Statics, results: "femcore.Results") -> None:
        self.statics, self.frame, self.results = statics, statics.frame, results
        self.model = model = statics.frame.model
        self.movements = sag_and_sway(statics, [results[name] for name in model.cases])
        for part in statics.parts:
            if any(move.on_member and move.place == self.frame.names[part.member] for move in self.movements):
                part.marks.append(self.frame.lengths[part.member] / 2)
        self.redundants = Redundants(statics)
        self.count = len(self.redundants.forces)
        self._states = self.redundants.states + [self._loaded(move.unit_load) for move in self.movements]
        self._first_section, sections = 3 * len(self.frame.supports), len(self.frame.names) * len(STATIONS)
        self.kinds = np.concatenate(
            [
                np.tile([FORCE, FORCE, MOMENT], len(self.frame.supports)),
                np.repeat([FORCE, FORCE, MOMENT], sections),
                np.full(len(self.movements), LENGTH),
            ]
        )
        self._solve({name: self._loaded(case) for name, case in model.cases.items()})
        self.combinations = solved_combinations(model, results)
        self.comparisons: dict[str, Comparison] = {}
        for name in [*model.cases, *spread(list(self.combinations), min(_MOST_VALUES // len(self.kinds), 500))]:
            self.compare(name)

    def compare(self, name: str) -> Comparison:
        if name not in self.comparisons:
            factors = self.combinations.get(name, {name: 1.0})
            hand, exact = self.summed(self.hand, factors), self.summed(self._exact, factors)
            scales = self.summed(self._scales, {case: abs(factor) for case, factor in factors.items()})
            solver = self._read(self.results[name])
            # At a station under a point load, round-off in its position decides which side the solver reports.
            jumps = self.summed(self._jumps, factors)
            jumps *= abs(exact + jumps - solver) < abs(exact - solver)
            self.comparisons[name] = Comparison(hand + jumps, exact + jumps, solver, np.maximum(scales, 1e-300))
        return self.comparisons[name]

    def summed(self, values: Mapping[str, Array], factors: Mapping[str, float]) -> Array:
        return sum((factor * values[case] for case, factor in factors.items()), np.zeros(len(self.kinds)))

    def reaction(self, node: str, way: str) -> Quantity:
        return Quantity(3 * list(self.frame.supports).index(node) + WAYS.index(way), f"{node}.{way}")

    def section_force(self, member: int, row: int, station: int) -> Quantity:
        station %= len(STATIONS)
        place = self._first_section + (row * len(self.frame.names) + member) * len(STATIONS) + station
        where = {0.0: ".start", 0.5: ".mid", 1.0: ".end"}.get(float(STATIONS[station]))
        where = where or f" at {STATIONS[station] * self.frame.lengths[member]:.4g}"
        return Quantity(place, f"{self.frame.names[member]}.{'NVM'[row]}{where}")

    def movement(self, number: int) -> Quantity:
        move = self.movements[number]
        return Quantity(len(self.kinds) - len(self.movements) + number, f"{move.name} {move.path}")

    def quantity(self, place: int) -> Quantity:
        if place < self._first_section:
            return self.reaction(list(self.frame.supports)[place // 3], WAYS[place % 3])
        if self.kinds[place] == LENGTH:
            return self.movement(place - len(self.kinds) + len(self.movements))
        row, member, station = np.unravel_index(place - self._first_section, (3, len(self.frame.names), len(STATIONS)))
        return self.section_force(int(member), int(row), int(station))

    def sections(self, values: Array) -> Array:
        """(..., 3, members, stations) out of listed values."""
        own = values[..., self._first_section : len(self.kinds) - len(self.movements)]
        return own.reshape(*values.shape[:-1], 3, len(self.frame.names), len(STATIONS))

    def _loaded(self, case: Case) -> State:
        return self.redundants.bedded(self.statics.loaded(read_case(self.frame, case)))

    def _solve(self, cases: Mapping[str, State]) -> None:
        """With the fewest intervals in Simpson's rule that bring every value within 1 %."""
        exact = Work(self.statics, self._states, self.count, None)
        no_movements = np.zeros(len(self.movements))
        units = np.array([self._list(state, no_movements) for state in self.redundants.states])
        units = units.reshape(self.count, len(self.kinds))
        self.primary = {name: self._list(state, no_movements) for name, state in cases.items()}
        self._jumps = {name: self._jumps_in(state, self.primary[name]) for name, state in cases.items()}

        def listed(name: str, solution: Solution) -> Array:
            values = self.primary[name] + solution.values @ units
            values[self.kinds == LENGTH] = solution.displacements
            return values

        self._exact = {name: listed(name, exact.solve_closely(state)) for name, state in cases.items()}
        self._scales = {name: self._scales_of(name, state) for name, state in cases.items()}
        for intervals in _INTERVALS:
            self.work = Work(self.statics, self._states, self.count, intervals)
            self.solutions: dict[str, Solution] = {}
            self.hand: dict[str, Array] = {}
            for name, state in cases.items():
                self.solutions[name] = self.work.solve(state)
                self.hand[name] = listed(name, self.solutions[name])
                if intervals < _INTERVALS[-1] and not self._error_of_the_rule(name) <= _CLOSE_ENOUGH:
                    break
            else:
                break
        for name, solution in self.solutions.items():
            self.primary[name][self.kinds == LENGTH] = solution.terms[self.count :]

    def _error_of_the_rule(self, name: str) -> float:
        hand, scales = self.hand[name], np.maximum(self._scales[name], 1e-300)
        return float(abs(Comparison(hand, hand, self._exact[name], scales).differences).max())

    def _list(self, state: State, movements: Array, before: bool = False) -> Array:
        """Just after each station, or just before; at a member's ends, just inside."""
        sections = np.zeros((3, len(self.frame.names), len(STATIONS)))
        after = STATIONS == 0 if before else STATIONS < 1
        for part in self.statics.parts:
            s = STATIONS * self.frame.lengths[part.member]
            nudged = s + np.where(after, AT_THE_END, -AT_THE_END) * s[-1]
            if (own := (nudged > part.start) & (nudged < part.end)).any():
                s = np.clip(s[own], part.start, part.end)
                sections[:, part.member, own] = self.statics.along(state, part, s, after[own])[:3]
        reactions = self.statics.reactions(state.forces)[self.frame.supported]
        return np.concatenate([reactions.ravel(), sections.ravel(), movements])

    def _jumps_in(self, state: State, after: Array) -> Array:
        if not (self.frame.inner or any(len(loads.points) for loads in state.loads.values())):
            return np.zeros(len(after))
        return self._list(state, np.zeros(len(self.movements)), before=True) - after

    def _read(self, result: "femcore.Result") -> Array:
        along = result.along(STATIONS)
        sections = np.array([along[quantity] for quantity in "NVM"])
        sections[..., [0, -1]] = result.end_forces.reshape(-1, 2, 3).transpose(2, 0, 1)
        movements = [move.read(result) for move in self.movements]
        result.release()
        return np.concatenate([result.reactions[self.frame.supported].ravel(), sections.ravel(), movements])

    def _scales_of(self, name: str, state: State) -> Array:
        """For each value, the largest of its kind in the case. A kind that is zero throughout takes its measure from
        the others, so that round-off is not taken for a result."""
        frame, values = self.frame, abs(self._exact[name])
        force, moment, length = (values[self.kinds == kind].max(initial=0.0) for kind in (FORCE, MOMENT, LENGTH))
        strains = [abs(part.free_strains(own, np.array([part.start]))) for part, own in state.loads.items()]
        imposed = max(
            [np.abs(state.settlement).max(), *(frame.size * (e[N] + frame.size * e[M]).max() for e in strains)]
        )
        stiffness = 1 / (frame.numbers[AXIAL].min() * frame.size)
        force = max(force, 1e-3 * moment / frame.size, 1e-7 * imposed * stiffness)
        length = max(length, 1e-3 * imposed, 1e-2 * force / stiffness)
        return np.array([force, max(moment, 1e-3 * force * frame.size), length])[self.kinds]
