"""Iterates eight combinations to equilibrium in the deformed position.

The unknowns are the displacements, and the force at the start of each element. A round carries each element's start
to its end under its own axial force, which leaves a gap there and unbalanced forces at the nodes. The stiffness
matrix turns both into a correction. As in `refinement`, forces are only ever corrected.

A *slot* is a direction of a node, in its support's axes, or the slip of a joint. The free ones come first.
"""

from typing import Annotated, NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Floats2, Floats3, Ints1, Record, Records
from femcore.kernels import records as r
from femcore.kernels.combinations import beams as b
from femcore.kernels.combinations.beams import STATE, Beams, clear, cross, own_axial_force, take_lanes
from femcore.kernels.combinations.matrices import PULLED, TURNED, element_stiffness, factorise, substitute
from femcore.kernels.elements.series import FX
from femcore.kernels.jit import kernel, subroutine
from femcore.kernels.octets import WIDTH, load, store

MOST_ROUNDS = 30
SLOW = 0.3  # a round that gains less calls for a fresh factorisation
_ROUGH_TERMS = 7  # for the first matrix, whose axial forces are not yet right anyway
_CAUTION = 10.0  # the next round may gain so much less than the last

# One slot's part in the movement of an element's ends, of which `row` counts six in chord axes.
TERM = r.record(row=int, slot=int, share=float)
# `terms` is its range of those. `compliance` is a link's flexibility, and `stand_in` makes rigid parts merely stiff.
# Each end's rigid `arm` is in chord axes, and turns with the slot in `turns`.
ELEMENT = np.dtype(
    (np.record, [("terms", np.int64, 2), ("turns", np.int64, 2), ("arm", float, (2, 2)), ("length", float),
                 ("compliance", float, 3), ("stand_in", float, (3, 3))])
)  # fmt: skip

# `resisting` are the forces with which the nodes hold the element, and `start` is the section force at its start.
_OWN = r.record(start=(3, WIDTH), moves=(6, WIDTH), resisting=(6, WIDTH), stiffness=(6, 6, WIDTH))
_SCRATCH = r.record(
    columns=(TURNED + 1, STATE, WIDTH),
    step=(6, WIDTH),
    sizes=(2, WIDTH),
    progress=(2, WIDTH),
)
_MOVED, _FORCED = range(2)
_CHANGE, _ERROR = range(2)


class Linkage(NamedTuple):
    elements: Annotated[Records, ELEMENT, 1]
    terms: Annotated[Records, TERM, 1]
    springs: Floats1  # of each slot
    levers: Floats1  # the model's size for a rotation, else 1
    reach: Ints1  # how many entries each free slot has in the matrix, from the diagonal down
    size: float


class Combined(NamedTuple):
    """A row for each combination. `moves` and `states` come in first order, and `unbalance` as the nodal loads."""

    factors: Floats2
    measures: Floats2  # the sway, and the scales of displacement and of force
    moves: Floats2  # by slot
    unbalance: Floats2  # by slot, without the springs
    states: r.ElementStates
    ranges: Floats3  # (combinations, members, 2): the least and the greatest N
    errors: Floats1  # infinite for one that is unstable, or does not settle


class _Lanes(NamedTuple):
    own: Annotated[Records, _OWN, 1]
    loads: Floats3  # (pieces and a last one without load, rows, lanes)
    normal: Floats3  # (pieces, terms, lanes)
    measures: Floats2
    moves: Floats2
    nodal: Floats2
    unbalance: Floats2
    band: Floats3


@kernel
def settle(beams: Beams, linkage: Linkage, tolerance: float, rows: Combined) -> None:
    pieces, slots, width = len(beams.pieces), len(linkage.springs), 1
    for reach in linkage.reach:
        width = max(width, reach)
    lanes = _Lanes(
        np.zeros(len(linkage.elements), _OWN),
        np.zeros((pieces + 1, b.LOAD_ROWS, WIDTH)),
        np.zeros((pieces, b.FORCE_TERMS, WIDTH)),
        np.zeros((3, WIDTH)),
        np.zeros((slots, WIDTH)),
        np.zeros((slots, WIDTH)),
        np.zeros((slots, WIDTH)),
        np.zeros((len(linkage.reach), width, WIDTH)),
    )
    factors, scratch, series = np.zeros((rows.factors.shape[1], WIDTH)), np.zeros(1, _SCRATCH), np.zeros(1, b.SERIES)
    for first in range(0, len(rows.factors), WIDTH):
        take_lanes(rows.factors, first, factors)
        b.combine_loads(beams.loads, factors, lanes.loads)
        _begin(rows, first, lanes)
        _iterate(beams, linkage, tolerance, lanes, scratch[0], series[0])
        _finish(beams, lanes, scratch[0].progress[_ERROR], first, rows)


@subroutine
def _begin(rows: Combined, first: int, lanes: _Lanes) -> None:
    take_lanes(rows.measures, first, lanes.measures)
    take_lanes(rows.moves, first, lanes.moves)
    take_lanes(rows.unbalance, first, lanes.nodal)
    for lane in range(WIDTH):
        states = rows.states[min(first + lane, len(rows.states) - 1)]
        for element in range(len(states)):
            for i in range(3):
                lanes.own[element].start[i, lane] = states[element].start_force[i]


@subroutine
def _iterate(beams: Beams, linkage: Linkage, tolerance: float, lanes: _Lanes, scratch: Record, series: Record) -> None:
    """A lane that has failed keeps an infinite change, and no longer holds the others up."""
    progress, sizes, fresh = scratch.progress, scratch.sizes, True
    for lane in range(WIDTH):
        progress[_CHANGE, lane] = 3.0
    for number in range(MOST_ROUNDS):
        clear(sizes)
        for element in range(len(lanes.own)):
            _close_gap(beams, linkage, element, (r.TERMS if number else _ROUGH_TERMS) * fresh, lanes, scratch, series)
        _balance(linkage, lanes)
        if fresh:
            _assemble(linkage, lanes)
            factorise(lanes.band, linkage.reach, progress[_CHANGE])
        _take_step(linkage, lanes, scratch)
        settled, slow, near = fresh and number >= 2, number == MOST_ROUNDS - 2, True
        for lane in range(WIDTH):
            change = sizes[_MOVED, lane] / lanes.measures[1, lane] + sizes[_FORCED, lane] / lanes.measures[2, lane]
            if not change < 1e3 or progress[_CHANGE, lane] == np.inf:
                progress[_CHANGE, lane] = progress[_ERROR, lane] = np.inf
                continue
            rate = min(3 * change / progress[_CHANGE, lane], 1.0)
            progress[_CHANGE, lane] = max(change, 1e-300)
            doubt = change * min(_CAUTION * rate, 1.0)
            progress[_ERROR, lane] = change * rate if doubt <= tolerance else np.inf
            settled, near = settled and doubt <= tolerance, near and doubt * rate <= 10 * tolerance
            slow = slow or (rate > SLOW and change > tolerance)
        if settled:  # only a fresh factorisation shows that the final axial forces leave the frame stable
            break
        fresh = slow or (near and number >= 1)
    _balance(linkage, lanes)


@subroutine
def _close_gap(
    beams: Beams, linkage: Linkage, element: int, matrix_terms: int, lanes: _Lanes, scratch: Record, series: Record
) -> None:
    """With the nodes held, make the element's forces fit its deformation. With `matrix_terms`, renew its stiffness."""
    fresh = matrix_terms > 0
    row, own, gap = linkage.elements[element], lanes.own[element], scratch.step
    is_link, turn = element + 1 >= len(beams.of_span), scratch.step[0]
    _gather(linkage.terms, row, lanes.moves, own.moves)
    # The unit states of the stiffness come after the true one, whose axial force they need.
    for column in range(PULLED - 1, TURNED + 1 if fresh else PULLED):
        state, is_true = scratch.columns[column], column < PULLED
        for lane in range(WIDTH):
            turn[lane] = own.moves[2, lane] if is_true else 1.0 * (column == TURNED)
            for i in range(3):
                state[FX + i, lane] = own.start[i, lane] if is_true else 1.0 * (column == PULLED + i)
                state[i, lane] = row.compliance[i] * state[FX + i, lane]
        for at in range(0 if is_link else beams.of_span[element], 0 if is_link else beams.of_span[element + 1]):
            loads = lanes.loads[at if is_true else -1]
            if is_true:
                own_axial_force(state, loads, lanes.normal[at])
            shape = beams.shapes[at]
            only_stretches = column == PULLED and shape.centroid_moments[0] == 0
            terms = r.TERMS if is_true else (b.FORCE_TERMS if only_stretches else matrix_terms)
            cross(state, turn, lanes.normal[at], loads, beams.pieces[at], shape, terms, series)
    if fresh:
        element_stiffness(scratch.columns, row.stand_in, row.length, own.stiffness)
    state = scratch.columns[PULLED - 1]
    for i in range(3):
        moved = load(own.moves[3 + i]) - load(own.moves[i]) - (row.length if i == 1 else 0.0) * load(own.moves[2])
        store(gap[i], 0.0 * moved)
        store(gap[3 + i], moved - load(state[i]))
        store(own.resisting[i], -1.0 * load(own.start[i]))
        store(own.resisting[3 + i], load(state[FX + i]))
        _measure(scratch.sizes[_MOVED], gap[3 + i], linkage.size if i == 2 else 1.0)
    _resist(own, gap)


@subroutine
def _gather(terms: Records, row: Record, by_slot: Floats, out: Floats) -> None:
    clear(out)
    for term in terms[row.terms[0] : row.terms[1]]:
        store(out[term.row], load(out[term.row]) + term.share * load(by_slot[term.slot]))


@subroutine
def _resist(own: Record, moves: Floats) -> None:
    for i in range(6):
        total = load(own.stiffness[i, 0]) * load(moves[0])
        for j in range(1, 6):
            total = total + load(own.stiffness[i, j]) * load(moves[j])
        store(own.resisting[i], load(own.resisting[i]) + total)


@subroutine
def _measure(largest: Floats, values: Floats, weight: float) -> None:
    """What is no number stays."""
    for lane in range(WIDTH):
        size = abs(values[lane]) * weight
        largest[lane] = largest[lane] if size <= largest[lane] or largest[lane] != largest[lane] else size


@subroutine
def _balance(linkage: Linkage, lanes: _Lanes) -> None:
    unbalance = lanes.unbalance
    for slot in range(len(unbalance)):
        store(unbalance[slot], load(lanes.nodal[slot]))
    for element in range(len(lanes.own)):
        row, forces = linkage.elements[element], lanes.own[element].resisting
        for term in linkage.terms[row.terms[0] : row.terms[1]]:
            store(unbalance[term.slot], load(unbalance[term.slot]) - term.share * load(forces[term.row]))
        for side in range(2):  # a pull along a rigid arm resists its turning
            push = row.arm[side, 0] * load(forces[3 * side]) + row.arm[side, 1] * load(forces[3 * side + 1])
            slot = row.turns[side]
            store(unbalance[slot], load(unbalance[slot]) + push * (load(lanes.moves[slot]) - load(lanes.measures[0])))


@subroutine
def _assemble(linkage: Linkage, lanes: _Lanes) -> None:
    band, count = lanes.band, len(lanes.band)
    for slot in range(count):
        clear(band[slot])
        for lane in range(WIDTH):
            band[slot, 0, lane] = linkage.springs[slot]
    for element in range(len(lanes.own)):
        row, own = linkage.elements[element], lanes.own[element]
        terms = linkage.terms[row.terms[0] : row.terms[1]]
        for one in terms:
            for other in terms:
                if one.slot <= other.slot < count:
                    entry = band[one.slot, other.slot - one.slot]
                    store(entry, load(entry) + one.share * other.share * load(own.stiffness[one.row, other.row]))
        for side in range(2):
            if row.turns[side] < count:
                entry, forces = band[row.turns[side], 0], own.resisting[3 * side :]
                store(entry, load(entry) - row.arm[side, 0] * load(forces[0]) - row.arm[side, 1] * load(forces[1]))


@subroutine
def _take_step(linkage: Linkage, lanes: _Lanes, scratch: Record) -> None:
    step, count = lanes.unbalance, len(lanes.band)
    for slot in range(count):
        store(step[slot], load(step[slot]) - linkage.springs[slot] * load(lanes.moves[slot]))
    clear(step[count:])
    substitute(lanes.band, linkage.reach, step)
    for slot in range(count):
        store(lanes.moves[slot], load(lanes.moves[slot]) + load(step[slot]))
        _measure(scratch.sizes[_MOVED], step[slot], linkage.levers[slot])
    for element in range(len(lanes.own)):
        own = lanes.own[element]
        _gather(linkage.terms, linkage.elements[element], step, scratch.step)
        _resist(own, scratch.step)
        for i in range(6):
            store(own.moves[i], load(own.moves[i]) + load(scratch.step[i]))
        for i in range(3):
            store(scratch.step[0], load(own.start[i]) + load(own.resisting[i]))
            _measure(scratch.sizes[_FORCED], scratch.step[0], 1 / linkage.size if i == 2 else 1.0)
            store(own.start[i], -1.0 * load(own.resisting[i]))


@subroutine
def _finish(beams: Beams, lanes: _Lanes, errors: Floats, first: int, rows: Combined) -> None:
    for lane in range(min(WIDTH, len(rows.errors) - first)):
        number = first + lane
        rows.errors[number] = errors[lane]
        for slot in range(len(lanes.moves)):
            rows.moves[number, slot], rows.unbalance[number, slot] = (
                lanes.moves[slot, lane],
                lanes.unbalance[slot, lane],
            )
        for element in range(len(lanes.own)):
            own, state = lanes.own[element], rows.states[number, element]
            for i in range(3):
                state.start_move[i], state.end_move[i] = own.moves[i, lane], own.moves[3 + i, lane]
                state.start_force[i] = own.start[i, lane]
                state.end_force[i] = state.trial_force[i] = own.resisting[3 + i, lane]
        for member in range(len(beams.first_span) - 1):
            least, greatest = np.inf, -np.inf
            for at in range(beams.of_span[beams.first_span[member]], beams.of_span[beams.first_span[member + 1]]):
                n = lanes.normal[at]
                for t in (0.0, 0.25, 0.5, 0.75, 1.0):
                    force = n[0, lane] + t * (n[1, lane] + t * (n[2, lane] + t * n[3, lane]))
                    least, greatest = min(least, force), max(greatest, force)
            rows.ranges[number, member, 0], rows.ranges[number, member, 1] = least, greatest
