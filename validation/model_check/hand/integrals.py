"""The tables of the force method: members, unit states, and each δ member by member."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from validation.model_check.hand.calculation import Calculation
from validation.model_check.hand.parts import BeddedPart, M, N, P, Part, V
from validation.model_check.hand.statics import WAYS, State
from validation.model_check.hand.work import Share, Solution, Stretch
from validation.model_check.page import Cell, Table, number, numbers
from validation.model_check.proof.geometry import AXIAL, BENDING, Array

_TERMS = {M: "M", N: "N", V: "V"}
_STIFFNESSES = {M: "EI", N: "EA", V: "GAs"}
_NOISE = 1e-9
_PAIRS_IN_A_TABLE = 9


class _Row(NamedTuple):
    """One line of a sum: its leading cells, and what it adds to each δ."""

    cells: Sequence[Cell]
    shares: Array


class Integrals:
    """Every δ is written times the `reference` stiffness, as by hand."""

    def __init__(self, calculation: Calculation) -> None:
        self._calculation, self._statics, self._work = calculation, calculation.statics, calculation.work
        frame, count = calculation.frame, calculation.count
        beams = [part for part in self._statics.parts if not part.is_bar and not isinstance(part, BeddedPart)]
        lengths: Counter[float] = Counter()
        for part in beams or self._statics.parts:
            lengths[frame.numbers[BENDING if beams else AXIAL, part.member]] += part.length  # type: ignore[assignment]
        self.reference, self.symbol = 1 / float(lengths.most_common(1)[0][0]), "EIc" if beams else "EAc"
        self.marks = [*map(str, range(1, count + 1)), *"ab"[: len(calculation.movements)]]
        self._states = [f"state {mark}" for mark in self.marks]
        self._beds = [part for part in self._statics.parts if isinstance(part, BeddedPart)]
        self._unit_noise = self._noise(self._work.forces)
        self._contacts = self._contacts_with_beds()
        self.digits = int(np.clip(4 + np.log10(self._work.condition), 5, 8))  # near-equal equations lose some

    def members(self) -> Iterator[Table]:
        c = self.symbol
        headings = ["member", "nodes", "from", "to", "l", "EI", "EA", "GAs", f"l·{c}/EI", f"l·{c}/EA", f"l·{c}/GAs"]
        table = self._table("Members and their reduced lengths", [*headings, "rule"])
        for stretch in self._work.stretches:
            part, length, give = stretch.part, stretch.end - stretch.start, stretch.compliances[[M, N, V], 0]
            give = give * [not part.is_bar, 1, not part.is_bar]
            plain = stretch.by_table or part in self._beds
            stiffnesses = [1 / each if each and plain else None for each in give]
            reduced = [length * self.reference * each if each and plain else None for each in give]
            rule = "Hetényi" if part in self._beds else "" if plain else "Simpson"
            table.rows.append(
                [part.name, " to ".join(part.nodes), *_span(stretch), length, *stiffnesses, *reduced, rule]
            )
        yield table
        table = self._table("Beams on ground, with λ = (k / 4EI)^(1/4)", ["member", "l", "k", "EI", "λ", "λ·l"])
        for bed in self._beds:
            ground = bed.ground["k"], bed.ground["EI"]
            table.rows.append([bed.name, bed.length, *ground, bed.characteristic, bed.characteristic * bed.length])
        yield table

    def unit_states(self) -> Iterator[Table]:
        statics = self._statics
        table = self._table("Reactions of the unit states", ["reaction", *self._states])
        reactions = statics.reactions(self._work.forces)
        for node in statics.frame.supports:
            for way, values in zip(WAYS, reactions[statics.frame.nodes[node]], strict=True):
                self._add(table, [f"{node}.{way}"], values)
        yield table
        table = self._table("Ordinates of the unit states", ["member", "from", "to", "ordinate", *self._states])
        for stretch in self._work.stretches:
            cells, units = [stretch.part.name, *_span(stretch)], stretch.units
            if stretch.by_table:
                self._add(table, [*cells, "M left"], units[M, 0], units[M])
                self._add(table, [*cells, "M right"], units[M, -1], units[M])
            if not stretch.part.axis.arc:
                self._add(table, [*cells, "N"], units[N, 0] * stretch.compliances[N].any())
                self._add(table, [*cells, "V"], units[V, 0] * stretch.compliances[V].any())
        table.note = "Left is towards the member's start. What is not listed is zero, or does no work."
        yield table
        yield from self._elastic_weights()
        yield self._on_the_ground()

    def flexibilities(self) -> Iterator[Table]:
        rows = [
            _Row([stretch.part.name, *_span(stretch), term], shares[row])
            for stretch in self._work.stretches
            for shares in [stretch.flexibility()]
            for row, term in _TERMS.items()
            if stretch.part not in self._beds or row == N
        ]
        if beds := [stretch for stretch in self._work.stretches if stretch.part in self._beds]:
            rows.append(
                _Row(["on the ground", None, None, ""], np.sum([s.flexibility()[[M, P]] for s in beds], (0, 1)))
            )
        for force, place in self._springs():
            values = self._work.forces[place]
            rows.append(_Row([f"spring {force}", None, None, ""], np.outer(values, values) * self._statics.give[place]))
        groups = [[(i, k) for k in range(i, len(self.marks))] for i in range(self._calculation.count)]
        if sum(map(len, groups)) <= _PAIRS_IN_A_TABLE:
            groups = [[pair for group in groups for pair in group]] if groups else []
        sizes = np.sqrt(self._work.flexibility.diagonal())
        for pairs in groups:
            first, second = np.array(pairs).T
            yield self._sum(
                f"{self.symbol}·δik, member by member",
                ["member", "from", "to", "term", *(self.delta(i, k) for i, k in pairs)],
                [_Row(row.cells, row.shares[first, second]) for row in rows],
                sizes[first] * sizes[second],
            )

    def load_terms(self, solution: Solution) -> Table:
        state, noise = solution.primary, self._noise(solution.primary.forces[:, None]).item()
        rows = [row for share in solution.shares for row in self._rows_of(share, noise)]
        if beds := [share for share in solution.shares if share.stretch.part in self._beds]:
            moves = (f"{node}: {numbers(self._bed_moves(state, node), self.digits)}" for node in self._contacts)
            work = np.sum([share.elastic[M] + share.elastic[P] + share.free[M] for share in beds], axis=0)
            rows.append(_Row(["on the ground", None, None, "w; φ", "", ", ".join(moves)], work))
        for force, place in self._springs():
            give, value = self._statics.give[place], state.forces[place]
            cells = [
                f"spring {force}",
                None,
                None,
                "force",
                self._listed([give * self.reference]),
                self._listed([value]),
            ]
            rows.append(_Row(cells, self._work.forces[place] * give * value))
        for reaction, place in self._statics.index.items():
            if shift := np.broadcast_to(state.settlement, state.forces.shape)[place]:
                cells = [reaction.path, None, None, "settles", self._listed([-self.reference]), self._listed([shift])]
                rows.append(_Row(cells, -self._work.forces[place] * shift))
        sizes = sum((abs(row.shares) for row in rows), np.zeros(len(self.marks)))
        deltas = [f"δ{mark}{',' * (len(mark) > 1)}0" for mark in self.marks]
        headings = ["member", "from", "to", "term", "weight", "ordinates", *deltas]
        return self._sum(f"{self.symbol}·δi0, member by member", headings, rows, sizes)

    def delta(self, i: int, k: int) -> str:
        return f"δ{self.marks[i]}{',' * (self._calculation.count > 9)}{self.marks[k]}"

    def _rows_of(self, share: Share, noise: float) -> Iterator[_Row]:
        stretch = share.stretch
        part, length, straight = stretch.part, stretch.end - stretch.start, not stretch.part.axis.arc
        for row, term in _TERMS.items():
            if part in self._beds and row != N:
                continue
            values = np.where(abs(share.forces[row]) > noise, share.forces[row], 0.0)
            weights = stretch.weights * stretch.compliances[row] * self.reference
            if stretch.by_table or part in self._beds:
                values = values if row == M else np.array([_tidy(values @ stretch.weights / length, noise)])
                weights = weights.sum(keepdims=True)
            elif row != M and straight and values.any():
                # The unit state's force is constant, so the weighted mean will do.
                values, weights = np.array([values @ weights / (weights.sum() or 1.0)]), weights.sum(keepdims=True)
            cells = [part.name, *_span(stretch)]
            if np.any(values):
                yield _Row([*cells, term, self._listed(weights), self._listed(values)], share.elastic[row])
            if (strains := share.free_strains[row]).any():
                weights = stretch.weights * self.reference
                if stretch.by_table or part in self._beds:
                    strains, weights = strains[: 3 if row == M else 1], weights.sum(keepdims=True)
                free = "κ" if row == M else "ε"
                yield _Row([*cells, free, self._listed(weights), self._listed(strains)], share.free[row])

    def _elastic_weights(self) -> Iterator[Table]:
        shaped = [s for s in self._work.stretches if not s.by_table and s.part not in self._beds]
        for row, term in _TERMS.items():
            name = _STIFFNESSES[row]
            title = f"Simpson's rule for {term}: the elastic weights w = Δs/3·(1, 4, 2, …, 4, 1)·{self.symbol}/{name}"
            table = self._table(title, ["member", "at", "e", name, "w", *(f"{term}{mark}" for mark in self.marks)])
            for stretch in shaped:
                give, units = stretch.compliances[row], stretch.units[row] * (row == M or bool(stretch.part.axis.arc))
                shape = stretch.part.shape
                centroids = (
                    shape.centroid(stretch.s) if row == M and shape and shape.is_cut else [None] * len(stretch.s)
                )
                if centroids[0] is not None:
                    table.note = "The centroid lies e above the line of the nodes. Here, and in state 0, M is M + N·e."
                for at in range(len(stretch.s)) if give.all() else ():
                    weight = stretch.weights[at] * give[at] * self.reference
                    ordinates = self._unit_cells(units[at], units)
                    table.rows.append(
                        [stretch.part.name * (at == 0), stretch.s[at], centroids[at], 1 / give[at], weight, *ordinates]
                    )
            yield table

    def _on_the_ground(self) -> Table:
        note = (
            "Each state puts a force F across the beam (towards its local +y) and a couple C on it. Hetényi's beam "
            "with free ends [foundation.finite] then moves by w and turns by φ, both given times the reference "
            "stiffness. Its share of δik is Σ (Fi·wk + Ci·φk)."
        )
        table = self._table("Hetényi's flexibilities", ["node", "", *self._states], note)
        for node in self._contacts:
            values = np.array([[*self._bed_forces(s, node), *self._bed_moves(s, node)] for s in self._work.states]).T
            for symbol, row in zip("FCwφ", values, strict=True):
                table.rows.append([node * (symbol == "F"), symbol, *self._unit_cells(row)])
        return table

    def _bed_ends(self, node: str) -> list[tuple[Part, int]]:
        return [(bed, side) for bed in self._beds for side in (0, 1) if bed.nodes[side] == node]

    def _contacts_with_beds(self) -> list[str]:
        nodes = dict.fromkeys(node for bed in self._beds for node in bed.nodes)
        states = list(zip(self._work.states, self._unit_noise, strict=True))
        return [node for node in nodes if any(abs(self._bed_forces(s, node)).max() > noise for s, noise in states)]

    def _bed_forces(self, state: State, node: str) -> Array:
        ends, total = self._bed_ends(node), np.zeros(2)
        for bed, side in ends:
            _, shear, moment = state.forces[self._statics.ends[bed]].reshape(2, 3)[side]
            total += (1 - 2 * side) * np.array([shear * (bed.tangents[0] / ends[0][0].tangents[0]).real, -moment])
        return total

    def _bed_moves(self, state: State, node: str) -> Array:
        bed, side = self._bed_ends(node)[0]
        step = 1e-4 * bed.length * (1 - 2 * side)
        pushes = self._statics.along(state, bed, (bed.start, bed.end)[side] + step * np.arange(3.0), not side)[P]
        w = -pushes / bed.frame.ground[bed.member] * self.reference
        return np.array([w[0], w @ [-3, 4, -1] / (2 * step)])

    def _springs(self) -> list[tuple[str, int]]:
        return [
            (self._statics.path(force), place)
            for force, place in self._statics.index.items()
            if self._statics.give[place]
        ]

    def _sum(self, title: str, headings: list[str], rows: list[_Row], sizes: Array) -> Table:
        table = self._table(title, headings)
        for row in rows:
            shares = [
                float(x * self.reference) if abs(x) > _NOISE * size else None
                for x, size in zip(row.shares, sizes, strict=True)
            ]
            is_bar_force = row.cells[3] == "N" and len(row.cells) > 4 and self._statics.named[str(row.cells[0])].is_bar
            if any(shares) or is_bar_force:
                table.rows.append([*row.cells, *shares])
        sums = sum((row.shares for row in rows), np.zeros(len(sizes)))
        totals = [_tidy(total, _NOISE * size) * self.reference for total, size in zip(sums, sizes, strict=True)]
        table.rows.append(["sum", *[None] * (len(headings) - len(sizes) - 1), *totals])
        return table

    def _add(self, table: Table, cells: Sequence[Cell], values: Array, along: Array | None = None) -> None:
        if any(cell is not None for cell in self._unit_cells(values, along)):
            table.rows.append([*cells, *self._unit_cells(values, along)])

    def _unit_cells(self, values: Array, along: Array | None = None) -> list[Cell]:
        """Empty for a state that is zero all `along` the stretch."""
        largest = abs(values) if along is None else abs(along).max(axis=0)
        cells = zip(values, largest, self._unit_noise, strict=True)
        return [_tidy(value, noise) if size > noise else None for value, size, noise in cells]

    def _noise(self, forces: Array) -> Array:
        return _NOISE * abs(forces).max(axis=0, initial=0.0) / max(self._calculation.frame.size, 1.0)

    def _listed(self, values: Sequence[float] | Array) -> str:
        return numbers(values, self.digits)

    def _table(self, title: str, headings: Sequence[str], note: str = "") -> Table:
        return Table(title, headings, note=note, digits=self.digits)


def _span(stretch: Stretch) -> list[Cell]:
    """Nothing, if it is the whole member."""
    whole = stretch.start == 0 and stretch.end == stretch.part.frame.lengths[stretch.part.member]
    return [None, None] if whole else [number(stretch.start), number(stretch.end)]


def _tidy(value: float, noise: float) -> float:
    return float(value) if abs(value) > noise else 0.0
