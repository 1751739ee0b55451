"""Newton's method on the whole structure."""

import math
from typing import NamedTuple

import numpy as np

from femcore.arrays import Floats, Floats1, Record, Records
from femcore.kernels.factor import band
from femcore.kernels.factor.dense import STEP
from femcore.kernels.jit import kernel, subroutine, summing_subroutine, variable
from femcore.kernels.large import tables as t
from femcore.kernels.large.connectors import linearise_cable, linearise_connector, noise, open_gaps
from femcore.kernels.large.measures import first_point, largest_of, scales_of
from femcore.kernels.large.rods import linearise
from femcore.kernels.large.spans import condense, expand, sweep
from femcore.kernels.large.tables import FACTOR, FX, POINTS, REST, STAGES
from femcore.kernels.octets import load, store

SETTLED = 1e-7  # the last correction, which leaves far less
SINGULAR, UNSETTLED = -2, -1  # in place of a count of negative eigenvalues
_NOISY = 1e-6  # enough where round-off allows no more
_MOST_ROUNDS = 14
_ONES = np.ones(STAGES)


class _Parts(NamedTuple):
    moves: Floats  # (nodes, 3)
    forces: Floats  # (connectors, 3)
    points: Floats  # (rods, 6, points)


class _Room(NamedTuple):
    """`forces` (elements, 3, 8) is the change of those at the start of a span, or in a connector."""

    changes: Records
    forces: Floats
    blocks: Floats
    loads: Floats  # (2, equations): per load factor, and the rest


@kernel
def correct(
    elements: t.Elements, loading: t.Loading, state: Floats1, normal: Floats1, switches: int,
    trial: tuple[bool, float, float], correction: Floats1, rate: Floats1,
) -> int:  # fmt: skip
    """Bring the state to equilibrium within the plane of the `normal`, or at its load factor if that is empty.

    `rate` takes its change per load factor, and the count of negative eigenvalues is returned. `switches` is how many
    parts may open or close on the way. A `trial` only finds the first `correction` and the `rate`, those that are not
    empty; it may put a spring on each node in the matrix alone, and a push in x.
    """
    (is_trial, spring, push), previous, count = trial, math.inf, len(elements.ends)
    nodes, first, width = 3 * len(elements.unknowns), first_point(elements), elements.bandwidth + STEP
    changes, loads = np.zeros(len(elements.rods), t.CHANGE), np.empty((2, elements.equations))
    room = _Room(changes, np.empty((count, 3, 8)), np.empty((count, 6, 6)), loads)
    values, springs = np.empty(elements.equations * width), np.empty(elements.unknowns.shape)
    for node in range(len(springs)):
        springs[node, 0], springs[node, 1], springs[node, 2] = spring, spring, 1e-3 * elements.size**2 * spring
    for column in range(6):
        store(loading.work[0].known[column, column], load(_ONES))

    def parts(whole: Floats) -> _Parts:
        forces = whole[nodes:first].reshape((len(elements.connectors), 3))
        return _Parts(whole[:nodes].reshape(springs.shape), forces, whole[first:-1].reshape((len(changes), 6, POINTS)))

    now = parts(state)
    for rounds in range(_MOST_ROUNDS + min(2 * switches, 40)):
        if not _linearise(elements, loading, now, state[-1], push, room):
            return SINGULAR
        for at in range(len(values)):
            values[at] = 0.0
        band.assemble(elements.ends, elements.unknowns, room.blocks, springs, values, width)
        negative = band.factorise(values, width)
        band.solve(values, width, loads)
        if not math.isfinite(_dot(loads[0], loads[1])):
            return SINGULAR
        if len(correction):
            _substitute(elements, loading, now, state[-1], variable(REST), room, parts(correction))
            correction[-1] = 0.0
        if len(rate):
            _substitute(elements, loading, now, state[-1], variable(FACTOR), room, parts(rate))
            rate[-1] = 1.0
        if is_trial:
            return negative
        if len(normal):
            _add(rate, -_dot(normal, correction) / _dot(normal, rate), correction)
        _add(correction, 1.0, state)
        (motion, force), scales = largest_of(elements, correction), scales_of(elements, state)
        size = max(motion / scales[0], force / scales[1]) if math.isfinite(state[-1]) else math.nan
        if size <= SETTLED or previous / 2 <= size <= _NOISY:
            return negative
        if not motion < 1 or (rounds > 2 and size > 2 * previous and not switches):
            break
        previous = size
    return UNSETTLED


@summing_subroutine
def _dot(left: Floats, right: Floats) -> float:
    total = 0.0
    for at in range(len(left)):
        total += left[at] * right[at]
    return total


@subroutine
def _add(values: Floats, times: float, total: Floats) -> None:
    for at in range(len(values)):
        total[at] += times * values[at]


@subroutine
def _linearise(elements: t.Elements, loading: t.Loading, now: _Parts, factor: float, push: float, room: _Room) -> bool:
    (moves, forces, points), ends, work = now, elements.ends, loading.work[0]
    for node in range(len(moves)):
        for way in range(3):
            unknown = elements.unknowns[node, way]
            if unknown >= 0:
                room.loads[0, unknown] = loading.nodal[node, way]
                room.loads[1, unknown] = factor * loading.nodal[node, way] + (0.0 if way else push)
    for number in range(len(points)):
        linearise(elements.rods[number], loading.rods[number], points[number], factor, work)
        if not sweep(elements.rods[number], points[number], work, room.changes[number]):
            return False
    spans, least = len(elements.of_span) - 1, noise(forces)
    for element in range(len(ends)):
        first, second, number = moves[ends[element, 0]], moves[ends[element, 1]], element - spans
        if number < 0:
            low, high = elements.of_span[element], elements.of_span[element + 1] - 1
            condense(low, high, loading.rods, first, second, points, factor, room.changes, room.forces[element], work)
        elif number < len(forces):
            own, loads, force = elements.connectors[number], loading.connectors[number], forces[number]
            arm = open_gaps(own, loads, loading.sway, first, second, force, factor, work)
            linearise_connector(own, loads, force, factor, arm, least, room.forces[element], work)
        else:
            number -= len(forces)
            linearise_cable(elements.cables[number], loading.cables[number], loading.sway, first, second, factor, work)
        _keep_block(element, elements, work, room.blocks, room.loads)
    return True


@subroutine
def _keep_block(element: int, elements: t.Elements, work: Record, blocks: Floats, loads: Floats) -> None:
    for row in range(6):
        for column in range(6):
            blocks[element, row, column] = work.block[row, column]
        unknown = elements.unknowns[elements.ends[element, row // 3], row % 3]
        if unknown >= 0:
            loads[0, unknown] -= work.block[row, FACTOR]
            loads[1, unknown] -= work.block[row, REST]


@subroutine
def _substitute(
    elements: t.Elements, loading: t.Loading, now: _Parts, factor: float, column: int, room: _Room, out: _Parts
) -> None:
    """The change of the whole state for the column `FACTOR` or `REST`, from that of the nodes."""
    spans, work = len(elements.of_span) - 1, loading.work[0]
    start, at_nodes = work.block[0], work.block[1]
    for node in range(len(out.moves)):
        for way in range(3):
            unknown = elements.unknowns[node, way]
            out.moves[node, way] = room.loads[column - FACTOR, unknown] if unknown >= 0 else 0.0
    start[FACTOR], start[REST] = t.UNIT[column, FACTOR], t.UNIT[column, REST]
    for element in range(spans + len(out.forces)):
        first, second = elements.ends[element, 0], elements.ends[element, 1]
        for way in range(3):
            at_nodes[way], at_nodes[3 + way] = out.moves[first, way], out.moves[second, way]
        for way in range(3):
            force = 0.0
            for cause in range(6):
                force += room.forces[element, way, cause] * at_nodes[cause]
            force += room.forces[element, way, column]
            if element < spans:
                miss = now.moves[first, way] - now.points[elements.of_span[element], way, 0]
                start[way], start[FX + way] = at_nodes[way] + start[REST] * miss, force
            else:
                out.forces[element - spans, way] = force
        if element < spans:
            low, high = elements.of_span[element], elements.of_span[element + 1] - 1
            expand(low, high, loading.rods, now.points, factor, room.changes, work, out.points)
