"""The first point of a load path.

Most structures start unloaded. Cables, one-way parts and first-order mechanisms have no stiffness to go by until some
load acts, so these are first let to rest under a very small share of it.
"""

import numpy as np

from femcore.analysis.large.deformed import Case, Deformed
from femcore.analysis.large.newton import SETTLED, Point, tried
from femcore.analysis.large.refining import with_spans_for
from femcore.analysis.large.rods import RZ
from femcore.errors import MechanismError
from femcore.system.mechanism import free_motion, require_sound

_SHARES = (1e-2, 1e-4, 1e-6)  # of the load, or of one that strains like steel at yield if that is less
_AT_REST, _FALLEN = 3e-3, 0.6  # rotations: too little for anything to have snapped; too much for a structure
_LONGEST = 0.05  # of one step, as an angle
_PUSH = 1e-3  # of the load: it decides the side of free play
_NOISE = 3e-10  # of the largest stiffness: the round-off that fixed joints leave in the matrix
_MOST_ROUNDS = 150


def first_point(case: Case, end: float) -> Point:
    system, structure = Deformed(case), case.structure
    loose = free_motion(case.frame, structure.supports) is not None
    if not loose and not structure.non_linear_parts():
        state = np.zeros(system.size)
        if (step := tried(system, state)) is not None and not step.negative:
            return Point(system, state, step.rate, 0)
    load, stiffness = _whole_load(system), float(np.median(1 / (case.frame.properties["axial"] * case.stand_ins.axial)))
    usual = min(end, 1e-3 * stiffness / load if load else 1.0)
    found, turned = None, np.inf
    for share in _SHARES:
        force = share * usual * load or 1e-6 * share * stiffness
        if (point := _at_rest(system, share * usual, force, loose)) is None:
            continue
        turn = np.abs(point.system.parts(point.state)[2][..., RZ]).max(initial=0.0)
        if turn > turned / 2:  # it does not come from the load
            break
        found, turned = point, turn
        if turn <= _AT_REST:
            break
    if found is not None and turned <= _FALLEN:
        return found
    require_sound(structure)
    raise MechanismError(
        f"Under '{case.name}' the structure finds no stable position, even at a very small share of the load: it "
        "overturns, lifts off, is a mechanism once its one-way parts or cables are slack, or buckles under its "
        "pretension. Add the dead load, anchor or brace it."
    )


def _whole_load(system: Deformed) -> float:
    rods, case = system.rods, system.case
    at_points = np.abs(np.vstack([system.nodal, rods.at_ends]) * [1, 1, 1 / case.frame.size]).sum()
    cables = case.cables(np.zeros((system.nodes, 3)), 1.0).catenaries.values()
    return float(at_points + np.abs(rods.load).mean(axis=1) @ rods.length + sum(c.weight * c.length for c in cables))


def _at_rest(system: Deformed, factor: float, force: float, loose: bool) -> Point | None:
    state = np.zeros(system.size)
    state[-1] = factor
    point: Point | None = Point(system, state, state, 0)
    push = _PUSH * force * (np.sign(system.case.loads.sway[0]) or 1.0)
    for each in (push, 0.0) if system.case.frame.one_way else (0.0,):
        point = point and _descended(point, force, each)
    if point is None or point.negative:
        return None
    if loose:  # the load must hold the mechanism, and not merely leave it alone
        weakening = max(1e-4 * force / system.case.frame.size / system.nodes, _NOISE * system.case.stiffest)
        step = tried(point.system, point.state, -weakening)
        return point if step is not None and not step.negative else None
    return point


def _descended(point: Point, force: float, push: float) -> Point | None:
    """Newton's method in short steps, with springs in the matrix wherever it would otherwise lead uphill."""
    system, state = point.system, point.state
    least = 1e-7 * force / system.case.frame.size
    for _ in range(_MOST_ROUNDS):
        spring, pushes = least, np.array([push / system.nodes, 0.0, 0.0])
        first = step = tried(system, state, spring, pushes)
        while step is None or step.negative:
            spring = max(4 * spring, 1e4 * least)
            if spring > 1e20 * least:
                return None
            step = tried(system, state, spring, pushes)
        sizes = system.largest(step.correction)
        state = state + step.correction * (_LONGEST / max(sizes[0], _LONGEST))
        if system.largest(state)[0] > 5 * _FALLEN:
            return None
        if (sizes / system.scales(state)).max() <= SETTLED:
            settled = Point(system, state, step.rate, first.negative if first else 1)
            if (finer := with_spans_for(system, state)) is None:
                return settled
            system, state = settled.on(finer)[:2]
    return None
