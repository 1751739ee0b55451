"""The work of the unit states on the strains of a load, stretch by stretch, and the equations that follow."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from classical.force_method import Force, simpson_weights
from validation.model_check.hand.parts import BeddedPart, Part, gauss
from validation.model_check.hand.statics import State, Statics
from validation.model_check.proof.geometry import Array

_ILL_CONDITIONED = 1e4
_STRAINLESS = 1e-11  # an eigenvalue of the scaled flexibility matrix


@dataclass(frozen=True)
class Stretch:
    """The stations of a smooth stretch of a part. `units` is (4, stations, unit states), and `compliances` is
    (4, stations). `by_table` marks the product table."""

    part: Part
    start: float
    end: float
    s: Array
    weights: Array
    compliances: Array
    from_ends: Array
    units: Array
    by_table: bool

    @property
    def after(self) -> Array:
        return self.s < self.end

    def work(self, strains: Array) -> Array:
        """(4, unit states, ...): of each kind of force."""
        return np.einsum("fsu,s,fs...->fu...", self.units, self.weights, strains)

    def flexibility(self) -> Array:
        return self.work(self.compliances[..., None] * self.units)


@dataclass(frozen=True)
class Share:
    """What a stretch adds to the load terms: `elastic` from its `forces`, and `free` from temperature and misfit."""

    stretch: Stretch
    forces: Array
    elastic: Array
    free_strains: Array
    free: Array


@dataclass(frozen=True)
class Solution:
    """One load case. `terms` are the δi0 of all unit states, and `displacements` those of the unit loads."""

    primary: State
    shares: list[Share]
    terms: Array
    values: Array
    final: State
    displacements: Array


class Work:
    """Sums the work of `states`: first those of the `count` redundants, then those of unit loads.

    `intervals` is Simpson's number on a stretch that the product table does not cover; None integrates to round-off.
    `rigid_too` lets rigid members strain as their sections would.
    """

    def __init__(
        self, statics: Statics, states: list[State], count: int, intervals: int | None, rigid_too: bool = False
    ) -> None:
        self.statics, self.states, self.count = statics, states, count
        self.intervals, self._rigid_too = intervals, rigid_too
        self.forces = np.array([state.forces for state in states]).reshape(-1, statics.size).T
        self._stretches: dict[tuple[object, ...], list[Stretch]] = {}

    @cached_property
    def stretches(self) -> list[Stretch]:
        return [stretch for part in self.statics.parts for stretch in self._cut(part, [], False)]

    @cached_property
    def flexibility(self) -> Array:
        total = self.forces.T @ (self.statics.give[:, None] * self.forces)
        for stretch in self.stretches:
            units = stretch.units.reshape(4 * len(stretch.s), -1)
            used = np.flatnonzero(units.any(axis=0))
            weighted = (stretch.compliances * stretch.weights).reshape(-1, 1) * units[:, used]
            total[np.ix_(used, used)] += units[:, used].T @ weighted
        return (total + total.T) / 2

    @cached_property
    def inverse(self) -> tuple[Array, Array]:
        """The inverse of the redundants' δ, and the sums of redundants that strain nothing but rigid members."""
        own = self.flexibility[: self.count, : self.count]
        frame = self.statics.frame
        if self._rigid_too or not (frame.rigid_axial.any() or frame.rigid_bending.any()):
            scale = 1 / np.sqrt(own.diagonal())
            return np.linalg.inv(own * np.outer(scale, scale)) * np.outer(scale, scale), np.zeros((self.count, 0))
        scale = 1 / np.sqrt(self._elastic.flexibility.diagonal()[: self.count])
        values, vectors = np.linalg.eigh(own * np.outer(scale, scale))
        vectors, strained = scale[:, None] * vectors, values > _STRAINLESS
        return vectors[:, strained] / values[strained] @ vectors[:, strained].T, vectors[:, ~strained]

    def load_terms(self, state: State) -> tuple[list[Share], Array]:
        shares, no_work = [], np.zeros((4, self.forces.shape[1]))
        for part in self.statics.parts:
            loads, ends = state.loads.get(part), state.forces[self.statics.ends[part]]
            for stretch in self._cut(part, loads.breaks, loads.varies) if loads else self._cut(part, [], False):
                forces, free = stretch.from_ends @ ends, np.zeros((4, len(stretch.s)))
                if loads:
                    forces = forces + part.about_centroid(part.from_loads(loads, stretch.s, stretch.after), stretch.s)
                if loads and (loads.strain or loads.gradient) and not self._rigid_too:
                    free = part.free_strains(loads, stretch.s)
                elastic = stretch.work(stretch.compliances * forces)
                shares.append(Share(stretch, forces, elastic, free, stretch.work(free) if free.any() else no_work))
        terms = self.forces.T @ (self.statics.give * state.forces - (0 if self._rigid_too else state.settlement))
        return shares, terms + sum((share.elastic + share.free).sum(axis=0) for share in shares)

    @cached_property
    def condition(self) -> float:
        """By how much the equations can magnify an error in a δ."""
        own = self.flexibility[: self.count, : self.count]
        sizes = np.sqrt(own.diagonal())
        return float(np.linalg.cond(own / np.outer(sizes, sizes))) if self.count and sizes.all() else 1.0

    def solve_closely(self, state: State) -> Solution:
        """Where the primary structure is nearly a mechanism, the gaps that round-off leaves are closed once more."""
        first = self.solve(state)
        if self.condition < _ILL_CONDITIONED:
            return first
        again = self.solve(first.final)
        return replace(first, values=first.values + again.values, final=again.final, displacements=again.displacements)

    def solve(self, state: State) -> Solution:
        shares, terms = self.load_terms(state)
        count, (inverse, strainless) = self.count, self.inverse
        values = -inverse @ terms[:count]
        if strainless.size:  # rigid members share these as they do when their stiffnesses grow by one factor
            own = self._elastic.flexibility[:count, :count]
            gaps = own @ values + self._elastic.load_terms(state)[1][:count]
            values = values - strainless @ np.linalg.solve(strainless.T @ own @ strainless, strainless.T @ gaps)
        displacements = terms[count:] + self.flexibility[count:, :count] @ values
        return Solution(state, shares, terms, values, state.plus(self.forces[:, :count] @ values), displacements)

    @cached_property
    def _elastic(self) -> "Work":
        return Work(self.statics, self.states, self.count, self.intervals, rigid_too=True)

    def _cut(self, part: Part, breaks: list[float], varies: bool) -> list[Stretch]:
        key = part, varies, *breaks
        if key not in self._stretches:
            if self.intervals is None or isinstance(part, BeddedPart):
                s, weights = gauss(part.fine_cuts(breaks))
                found = [self._stretch(part, part.start, part.end, s.ravel(), weights.ravel(), False)]
            else:
                found = [self._by_hand(part, first, last, varies) for first, last in pairwise(part.cuts(breaks))]
            self._stretches[key] = found
        return self._stretches[key]

    def _by_hand(self, part: Part, first: float, last: float, varies: bool) -> Stretch:
        by_table = not (varies or part.axis.arc) and part.is_prismatic(first, last)
        count = 2 if by_table else self.intervals or 2
        weights = simpson_weights(length=last - first, intervals=count)
        return self._stretch(part, first, last, np.linspace(first, last, count + 1), weights, by_table)

    def _stretch(self, part: Part, first: float, last: float, s: Array, weights: Array, by_table: bool) -> Stretch:
        from_ends = part.about_centroid(part.from_ends(s), s)
        units = from_ends @ self.forces[self.statics.ends[part]]
        for number, state in enumerate(self.states[self.count :], self.count):
            if part in state.loads:
                units[..., number] += part.about_centroid(part.from_loads(state.loads[part], s, s < last), s)
        compliances = part.compliances(s, self._rigid_too)
        return Stretch(part, float(first), float(last), s, weights, compliances, from_ends, units, by_table)


class Redundants:
    """The redundants of the frame, with their unit `states`.

    Beams on ground that are joined to each other are one beam, Hetényi's, in every state. The forces between them
    are solved for beforehand, and are no redundants of the frame.
    """

    def __init__(self, statics: Statics) -> None:
        every = statics.primary.redundants
        inner = [bool(force.end) and isinstance(statics.named[force.part], BeddedPart) for force in every]
        states = [State(forces) for forces in statics.units.T]
        within = [state for state, is_inner in zip(states, inner, strict=True) if is_inner]
        self._ground = Work(statics, within, len(within), None) if within else None
        self.forces: list[Force] = [force for force, is_inner in zip(every, inner, strict=True) if not is_inner]
        self.states = [self.bedded(state) for state, is_inner in zip(states, inner, strict=True) if not is_inner]

    def bedded(self, state: State) -> State:
        return self._ground.solve(state).final if self._ground else state
