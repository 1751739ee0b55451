"""The combination with the least critical factor, among thousands, without a search for each.

More compression never makes a frame more stable. So if the frame stands under the greatest compression of a whole
group of combinations at once, times the least factor known so far, that one count of pivots rules the group out.
"""

import math
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from femcore.analysis.geometry_change import about_critical_factor
from femcore.analysis.governing import candidates, nearest_to_buckling
from femcore.analysis.non_linear.driver import State
from femcore.analysis.non_linear.pretension import unstressed_lengths
from femcore.arrays import Floats, Ints, superpose
from femcore.errors import MechanismError, ModelError, listing, unknown
from femcore.kernels import records as r
from femcore.progress import counted_off
from femcore.structure.structure import Loads, Structure
from femcore.system.axial_forces import AxialForces, Effects, axial_forces, effects_of
from femcore.system.critical import Stressed
from femcore.system.eigen import Spectrum
from femcore.system.solution import Problem, Solution

_SAME = 1e-7  # a factor must be so much lower to take the place of another
_LARGEST_GROUP = 256
_FEW = 6  # if so few cannot be ruled out together, their halves seldom can
_TRAIN_SHARES = np.linspace(0.0, 1.0, 9)  # of each piece
_MOST_STATES = 16


class Least(NamedTuple):
    """`factor` is infinite if there is none. `compressed` is each member's largest compression in any combination."""

    name: str
    stressed: Stressed
    spectrum: Spectrum | None
    compressed: Floats

    @property
    def factor(self) -> float:
        return self.spectrum.modes[0].value if self.spectrum and self.spectrum.modes else math.inf


def standing_candidates(structure: Structure, name: str, analysis: str) -> tuple[str, ...]:
    """A case or combination by itself, or those of an envelope that can govern. A wheel train is refused."""
    if name in structure.cases or name in structure.combinations or structure.is_moving(name):
        names: tuple[str, ...] = (name,)
    elif name in structure.envelopes:
        names = (nearest_to_buckling if analysis == "buckle" else candidates)(structure, name)
    else:
        known = [*structure.cases, *structure.envelopes, *structure.data.combinations]
        raise unknown(analysis, "case, combination or envelope", name, known)
    for moving in filter(structure.is_moving, names):
        structure.loads_of(moving, analysis)
    return names


def about_shortlist(structure: Structure, name: str, tried: Sequence[str], which: str) -> tuple[str, ...]:
    """How far a factor reaches that was found on the `standing_candidates` of an envelope."""
    if name not in structure.sets or len(tried) >= len(structure.sets[name]):
        return ()
    return (
        f"The {len(structure.sets[name]):,} combinations of '{name}' are too many to list, so {len(tried):,} were "
        f"tried: those {which}. Another may have a lower factor.",
    )


def braced_states(structure: Structure, name: str, loads: Loads) -> Iterator[Solution]:
    """The first-order solution about which the structure buckles or vibrates: one for each side of any free play."""
    state = State(structure, name, loads, unstressed_lengths(structure), braced=True)
    state.settle()
    if state.solution.problem.loose:
        raise MechanismError(
            f"Under '{name}' so many one-way parts are off that the structure has free play, and so no stiffness. "
            "Add the dead load, or pretension the bracing."
        )
    yield _about(state)
    if state.parts.idle():
        state.cross_free_play()
        if not state.solution.problem.loose:
            yield _about(state)


def _about(state: State) -> Solution:
    """Its solution, in whose problem each cable is a spring of its present stiffness."""
    if not state.frame.cables:
        return state.solution
    return replace(state.solution, problem=replace(state.solution.problem, cables=copy(state.cables).stiffen))


def about_snapping(structure: Structure, least: Least) -> list[str]:
    """Whether the structure may snap through below its critical factor."""
    if least.factor == math.inf or least.stressed.held is not None:
        return []
    loads = structure.loads.combined(structure.factors(least.name))
    return about_critical_factor(
        least.name, next(braced_states(structure, least.name, loads)), least.factor, structure.data.analysis.order
    )


def least_factor(
    structure: Structure, names: Sequence[str], constant: Sequence[str] = (), straight: Sequence[int] = ()
) -> Least:
    """The `straight` members cannot buckle between their nodes. Wheel trains give a lower bound."""
    names, raised, held = _split(structure, names, constant)
    search = _Search()
    if structure.non_linear_parts():
        for row, name in enumerate(counted_off(names, "combinations", len(names))):
            for stressed in _in_own_state(structure, name, raised[row], None if held is None else held[row], straight):
                search.offer(name, stressed)
    else:
        _Superposed(structure, names, raised, held, straight).search(search)
    assert search.least is not None
    return search.least._replace(compressed=np.asarray(search.compressed))


def _split(
    structure: Structure, names: Sequence[str], constant: Sequence[str]
) -> tuple[Sequence[str], Floats, Floats | None]:
    """The names that have something to raise, with their factors on the cases: those raised, and those held."""
    raised = structure.factor_rows(names)
    if not constant:
        return names, raised, None
    for name in constant:
        structure.loads_of(name, "constant")  # refuses an unknown name, or a wheel train
    given = structure.factor_rows(list(dict.fromkeys(constant))).sum(axis=0)
    is_part = np.array([name not in structure.cases or name in constant for name in names])
    shared = (given != 0) & (raised != 0) & is_part[:, None]
    held, raised = np.where(shared, raised, given), raised * ~shared
    rows = np.flatnonzero(raised.any(axis=1))
    if not len(rows):
        raise ModelError(f"constant: with {listing(constant)} held, {listing(names)} has no load left to raise.")
    return [names[row] for row in rows.tolist()], raised[rows], held[rows]


class _Search:
    def __init__(self) -> None:
        self.least: Least | None = None
        self.compressed: Floats | float = 0.0

    def rules_out(self, stressed: Stressed) -> bool:
        self.compressed = np.maximum(self.compressed, stressed.raised.compression)
        if self.least is None or (stressed.held is not None and not stressed.is_stable(0.0)):
            return False
        return self.least.factor < math.inf and stressed.is_stable(self.least.factor * (1 - _SAME))

    def offer(self, name: str, stressed: Stressed) -> None:
        if not self.rules_out(stressed):
            first = _first_mode(name, stressed, self.least.factor if self.least else math.inf)
            found = Least(name, stressed, first, stressed.raised.compression)
            if self.least is None or found.factor < self.least.factor * (1 - _SAME):
                self.least = found


def _first_mode(name: str, stressed: Stressed, near: float = math.inf) -> Spectrum | None:
    if stressed.held is not None and not stressed.is_stable(0.0):
        if tightened := [stressed.problem.frame.element_names[bar] for bar in stressed.problem.frame.tightened]:
            raise MechanismError(
                f"Under '{name}' the structure buckles before any load is raised, with the pretension of "
                f"{listing(tightened)} and whatever is held constant. A tie that needs the dead load to stay taut "
                'does so: give it only = "tension", or hold the dead load constant.'
            )
        raise MechanismError(
            f"Under '{name}' the loads that are held constant lie past the first buckling load by themselves. "
            "Run buckle on them, and stiffen or brace the structure."
        )
    return stressed.modes(1, near, rough_shape=True)


def _in_own_state(
    structure: Structure, name: str, raised: Floats, held: Floats | None, straight: Sequence[int]
) -> Iterator[Stressed]:
    """With loads that are held, the state of the one-way parts depends on the factor, and is iterated with it."""
    prestressed = structure.frame.tightened or structure.frame.cables
    if held is None and (prestressed or any(each.gap for each in structure.supports.lifting.values())):
        held = 0 * raised  # pretension and gaps take no factor
    if held is None:
        for solution in braced_states(structure, name, structure.loads.combined(raised)):
            yield Stressed(solution.problem, axial_forces(solution), None, straight)
        return
    base = axial_forces(next(braced_states(structure, name, structure.loads.combined(held))))

    def state_at(factor: float) -> Least:
        states = []
        for solution in braced_states(structure, name, structure.loads.combined(held + factor * raised)):
            mesh, scale = solution.mesh, solution.state.norms["force_scale"][0] / factor
            added = axial_forces(solution).effects.plus(base.on(mesh).times(-1.0)).times(1 / factor)
            stressed = Stressed(solution.problem, AxialForces.of(mesh, added, scale), base, straight)
            states.append(Least(name, stressed, _first_mode(name, stressed), base.compression))
        return min(states, key=lambda state: state.factor)

    tried = [state_at(1.0)]
    while tried[-1].factor < math.inf and len(tried) < _MOST_STATES:
        try:
            tried.append(state_at(tried[-1].factor))
        except MechanismError as error:
            cause = f"On the way to its critical factor of about {tried[-1].factor:.3g}, it fails otherwise."
            raise MechanismError(f"{cause} {error}") from None
        if abs(tried[-1].factor / tried[-2].factor - 1) < _SAME:
            break
    else:  # it buckles the moment that a part goes slack: the state without that part is on the safe side
        tried.append(min(tried[-4:], key=lambda state: state.factor))
    yield tried[-1].stressed


class _Superposed:
    """The axial forces of a linear structure's combinations, from those of its cases."""

    def __init__(
        self, structure: Structure, names: Sequence[str], raised: Floats, held: Floats | None, straight: Sequence[int]
    ) -> None:
        solution = Problem(structure.frame, structure.supports, structure.loads).solve()
        self._names, self._held, self._mesh = names, held, solution.mesh
        N, self._scales = solution.forces[:, :, r.N], solution.state.norms["force_scale"]
        self._N = N[:, :, : np.flatnonzero(N.any(axis=(0, 1))).max(initial=0) + 1].copy()  # the other terms are nil
        arms = effects_of(self._mesh, N, solution.state.elements).nodes[:, 2]
        self._arms, self._raised = arms.reshape(len(self._N), len(self._mesh.coordinates)), raised
        for train in structure.data.moving:
            self._add_train(structure, train)
        self._frame = Stressed(solution.problem, self._least_forces(self._raised[:1]), None, straight)

    def search(self, search: _Search) -> None:
        """Those that do most work in the lowest mode so far come first, and are likely to rule out the others."""
        pieces, frame = self._mesh.pieces, self._frame.problem.frame
        sways = 0.05 + frame.geometry["sin"][: len(frame.members)] ** 2 * (frame.properties["rigid_bending"] == 0)
        weights = (pieces.table["end"] - pieces.table["start"]) * sways.repeat(np.diff(pieces.of_member))
        order = _ranked(np.minimum(self._raised @ self._N[:, :, 0], 0.0) @ weights)
        groups = _groups(order)
        while groups:
            rows, before = groups.pop(0), search.least
            held = None if self._held is None else self._least_forces(self._held[rows])
            stressed = replace(self._frame, raised=self._least_forces(self._raised[rows]), held=held)
            if len(rows) == 1:
                search.offer(self._names[rows[0]], stressed)
            elif not search.rules_out(stressed):
                groups[:0] = np.array_split(rows, 2 if len(rows) > _FEW else len(rows))
            if groups and search.least and search.least is not before and search.least.factor < math.inf:
                left = np.sort(np.concatenate(groups))
                groups = _groups(left[_ranked(self._raised[left] @ self._work_in(search.least))])

    def _work_in(self, least: Least) -> Floats:
        """Roughly ∫ N θ² ds of each case, in the first mode."""
        assert least.spectrum is not None
        mode, lengths = (
            least.spectrum.modes[0].solution,
            self._mesh.pieces.table["end"] - self._mesh.pieces.table["start"],
        )
        table, at_middle = mode.mesh.pieces.table, 0.5 ** np.arange(r.TERMS)
        slopes = mode.polynomials[0, :, r.RZ] @ at_middle[: mode.polynomials.shape[3]]
        turning = np.add.reduceat(slopes**2 * (table["end"] - table["start"]), mode.mesh.pieces.of_member[:-1])
        pull = np.add.reduceat(self._N @ at_middle[: self._N.shape[2]] * lengths, self._mesh.pieces.of_member[:-1], 1)
        return np.asarray(pull / self._mesh.frame.properties["length"] @ turning)

    def _least_forces(self, factors: Floats) -> AxialForces:
        """The least of each coefficient: no combination has more compression anywhere."""
        effects, cases = Effects.none(self._mesh), factors.shape[1]
        effects.pieces["axial_force"][:, : self._N.shape[2]] = superpose(factors, self._N[:cases]).min(axis=0)
        effects.nodes[:, 2] = (factors @ self._arms[:cases]).min(axis=0)
        return AxialForces.of(self._mesh, effects, (np.abs(factors) @ self._scales[:cases]).max())

    def _add_train(self, structure: Structure, name: str) -> None:
        """As two more cases: the least force that its wheels cause at each place, and the greatest."""
        from femcore.analysis.moving.trains import Train

        factors = np.array([structure.combinations.get(each, {each: 1.0}).get(name, 0.0) for each in self._names])
        if not factors.any():
            return
        train, pieces, frame = Train(structure, name), self._mesh.pieces, structure.frame

        def bounds(members: np.ndarray, x: Floats, before: np.ndarray, row: int) -> Floats:
            return train.on_members(members, x, before.astype(np.int64), np.array([row])).values[..., 0]

        count, (start, end) = len(_TRAIN_SHARES), (pieces.table[key][:, None] for key in ("start", "end"))
        members = np.arange(len(frame.members)).repeat(count * np.diff(pieces.of_member))
        x = (start * (1 - _TRAIN_SHARES) + end * _TRAIN_SHARES).ravel()
        along = bounds(members, x, np.tile(_TRAIN_SHARES == 1, len(start)), r.N).reshape(len(start), -1)
        N, arms = np.zeros((2, *self._N.shape[1:])), np.zeros((2, self._arms.shape[1]))
        N[:, :, 0] = along.min(axis=1), along.max(axis=1)
        for member, side in np.argwhere(frame.geometry["arm"][: len(frame.members)].any(axis=2)):
            at = np.array([side * frame.properties["length"][member]])
            (x, y), (cos, sin) = frame.geometry["arm"][member, side] * (1 - 2 * side), frame.tangents(member, at[0])
            for row, lever in ((r.N, cos * x + sin * y), (r.V, sin * x - cos * y)):
                pull = lever * bounds(np.array([member]), at, np.array([side]), row)[0]
                arms[:, frame.ends[member, side]] += np.sort(pull)
        self._N, self._arms = np.concatenate([self._N, N]), np.concatenate([self._arms, arms])
        self._scales = np.append(self._scales, [train.weight] * 2)
        self._raised = np.column_stack([self._raised, np.maximum(factors, 0.0), np.minimum(factors, 0.0)])


def _ranked(values: Floats) -> Ints:
    """From the least up; those that differ by round-off keep their order."""
    return np.argsort((values / (np.abs(values).max() or 1.0)).round(9), kind="stable")


def _groups(rows: Ints) -> list[Ints]:
    """The first by itself, then ever larger groups."""
    firsts = [1, 4, 16, 64, *range(_LARGEST_GROUP, len(rows), _LARGEST_GROUP)]
    return [group for group in np.split(rows, firsts) if len(group)]
