"""The force method in symbols. The statics are those of `classical`; here are the work integrals and the equations."""

import math
from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from classical.force_method import Force, PrimaryStructure
from validation.derivation.frame import Frame
from validation.derivation.loading import Loading, piece_at, piece_chord
from validation.derivation.paths import MOVEMENTS, PLACES, REACTIONS, SECTION_FORCES, ResultPath
from validation.derivation.ratios import Ratio, TooLargeError, by_powers
from validation.engine.discovery import InputError

MOST_REDUNDANTS = 12
MOST_MEMBERS = 200


class Term(NamedTuple):
    """size·<ξ - at>^order/order! in the diagram of a section force, with ξ from 0 to 1 along a piece."""

    size: Ratio
    at: Ratio
    order: int


class State(NamedTuple):
    """Forces in equilibrium on the primary structure: those at the supports and ends, and the diagrams between."""

    forces: Mapping[Force, Any]
    diagrams: Mapping[tuple[str, str], list[Term]]


class Solution:
    """Any result of a frame under one case or combination."""

    def __init__(self, frame: Frame, case: str) -> None:
        self._frame, self._algebra = frame, frame.algebra
        self._zero = frame.algebra.number(0)
        self._primary = PrimaryStructure(
            nodes=frame.nodes,
            members=frame.members,
            restraints=frame.restraints,
            value=self._algebra.value,
            tidy=self._algebra.number,
        )
        self.redundants = [force.path for force in self._primary.redundants]
        if len(self.redundants) > MOST_REDUNDANTS:
            raise TooLargeError(
                f"the structure has {len(self.redundants)} redundants, and the limit for a formula is "
                f"{MOST_REDUNDANTS}. Derive one for a part of it, or for half of a symmetric one."
            )
        self._loading = Loading(frame)
        self._loading.add_named(case)
        self._loaded = self._state_under(self._loading)
        self._units = [self._state(forces, {}) for forces in self._primary.unit_states]
        self._softness = self._zero  # of rigid members, as a share of what their sections would give
        self._equations = self._compatibility()
        if self._is_singular():
            self._softness = self._algebra.symbol("short", "softness", 1.0)
            self._equations = self._compatibility()

    def result(self, path: ResultPath) -> Ratio:
        """r = r0 + Σ ri·Xi is one more row under δ·X + δ0 = 0. Elimination leaves r in its corner."""
        if path.quantity in MOVEMENTS:
            virtual = self._state_under(self._unit_load(path))
            last = self._row(virtual)
        else:
            last = [self._force(state, path) for state in (*self._units, self._loaded)]
        rows = [*self._equations, last]
        while len(rows) > 1:
            k = min(range(len(rows) - 1), key=lambda i: len(rows[i][i].top))
            pivot = rows.pop(k)
            rows = [self._less(row, pivot, k) for row in rows]
        return self._in_the_rigid_limit(rows[0][0])

    @staticmethod
    def _less(row: list[Ratio], pivot: list[Ratio], k: int) -> list[Ratio]:
        multiple = row[k] / pivot[k]
        return [a - multiple * b for i, (a, b) in enumerate(zip(row, pivot, strict=True)) if i != k]

    def _compatibility(self) -> list[list[Ratio]]:
        return [self._row(unit) for unit in self._units]

    def _row(self, virtual: State) -> list[Ratio]:
        """The movements that a virtual state measures: under each unit state, and under the loads."""
        imposed = sum(-virtual.forces.get(force, 0) * moved for force, moved in self._loading.settlements.items())
        whole = [Term(self._zero + 1, self._zero, 0)]
        for (name, quantity), diagram in virtual.diagrams.items():
            if strain := self._loading.strains.get((self._frame.pieces[name].member, quantity)):
                imposed += strain * self._length(name) * self._integral(diagram, whole)
        return [*(self._work(virtual, unit) for unit in self._units), self._work(virtual, self._loaded) + imposed]

    def _work(self, virtual: State, real: State) -> Ratio:
        work = self._zero
        for (name, quantity), diagram in virtual.diagrams.items():
            bar = self._frame.bars[self._frame.pieces[name].member]
            share = self._softness if quantity in bar.rigid else 1
            if share and bar.stiffness.get(quantity):
                integral = self._integral(diagram, real.diagrams[name, quantity])
                work += share * integral * self._length(name) / bar.stiffness[quantity]
        for force, flexibility in self._frame.flexibility.items():
            work += flexibility * virtual.forces.get(force, 0) * real.forces.get(force, 0)
        return work

    def _integral(self, first: Iterable[Term], second: Iterable[Term]) -> Ratio:
        """Of the product of two diagrams, from ξ = 0 to 1."""
        total = self._zero
        for early, late in product(first, second):
            if early.at and (not late.at or not self._algebra.is_ordered(early.at, late.at)):
                early, late = late, early
            gap, rest = late.at - early.at, 1 - late.at
            for j in range(early.order + 1):
                power, divisor = late.order + j + 1, math.prod(map(math.factorial, (late.order, j, early.order - j)))
                total += early.size * late.size * gap ** (early.order - j) * rest**power / (power * divisor)
        return total

    def _length(self, name: str) -> Ratio:
        piece = self._frame.pieces[name]
        return self._frame.bars[piece.member].length * (piece.last - piece.first)

    def _state_under(self, loading: Loading) -> State:
        forces = self._primary.load_state(on_nodes=loading.on_nodes, on_members=loading.resultants())
        return self._state(forces, loading.on_pieces)

    def _state(self, forces: Mapping[Force, Any], loads: Mapping[str, Any]) -> State:
        """A sloping member's length is a symbol of its own, so its tangent is a unit vector only in value.

        N and V are multiplied by that tangent's square, which is 1 and cancels what it left in their divisors.
        """
        forces, diagrams = dict(forces), dict[tuple[str, str], list[Term]]()
        for name in self._frame.pieces:
            (dx, dy), length = piece_chord(self._frame, name), self._length(name)
            for quantity, end in product("NV", ("start", "end")):
                forces[Force(name, quantity, end)] = (
                    forces.get(Force(name, quantity, end), 0) * (dx**2 + dy**2) / length**2
                )
            N, V, M = (self._zero + forces.get(Force(name, quantity, "start"), 0) for quantity in SECTION_FORCES)
            terms = {
                "N": [(N, self._zero, 0)],
                "V": [(V, self._zero, 0)],
                "M": [(M, self._zero, 0), (V * length, self._zero, 1)],
            }
            for at, order, fx, fy, mz in loads.get(name, ()):
                across = dx * fy - dy * fx
                terms["N"].append((-(dx * fx + dy * fy) / length, at, order))
                terms["V"].append((across / length, at, order))
                terms["M"] += [(across, at, order + 1), (self._zero - mz, at, order)]
            diagrams |= {(name, quantity): [Term(*term) for term in terms[quantity] if term[0]] for quantity in terms}
        return State(forces, diagrams)

    def _unit_load(self, path: ResultPath) -> Loading:
        loading, wrench = Loading(self._frame), tuple(int(path.quantity == way) for way in MOVEMENTS)
        if path.place:
            loading.add_point(path.part, self._algebra.number(PLACES[path.place]), wrench)
        else:
            loading.add_nodal(path.part, wrench)
        return loading

    def _force(self, state: State, path: ResultPath) -> Ratio:
        if not path.place:
            axis = REACTIONS.index(path.quantity)
            held = [(force, each) for force, each in self._frame.restraints.items() if each.other is None]
            parts = (state.forces.get(force, 0) * each.action[axis] for force, each in held if each.node == path.part)
            return sum(parts, self._zero)
        along = self._algebra.number(PLACES[path.place])
        name = piece_at(self._frame, path.part, along)
        piece = self._frame.pieces[name]
        x = (along - piece.first) / (piece.last - piece.first)
        # On a jump the value just after it counts, but at the member's end the one just before.
        passed = (
            term
            for term in state.diagrams[name, path.quantity]
            if not term.at or (term.at != 1 if x == 1 else x and self._algebra.is_ordered(term.at, x))
        )
        return sum((size * (x - at) ** order / math.factorial(order) for size, at, order in passed), self._zero)

    def _is_singular(self) -> bool:
        """Whether some redundants strain only rigid members."""
        flexibility = np.array([[self._algebra.value(each) for each in row[:-1]] for row in self._equations])
        if not len(flexibility):
            return False
        diagonal = np.sqrt(np.abs(flexibility.diagonal()))
        return bool(not diagonal.all() or np.linalg.eigvalsh(flexibility / np.outer(diagonal, diagonal))[0] < 1e-13)

    def _in_the_rigid_limit(self, result: Ratio) -> Ratio:
        if not (self._softness and result):
            return result
        (symbol,) = self._softness.symbols
        top, bottom = (Ratio(self._algebra, by_powers(part, symbol)[0]) for part in (result.top, result.bottom))
        if not bottom:
            raise InputError("rigid members are forced to change their length or shape. Make them elastic.")
        return top / bottom
