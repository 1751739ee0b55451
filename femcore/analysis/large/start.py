"""The first point of a load path.

Most structures start unloaded. Cables, one-way parts and first-order mechanisms have no stiffness to go by until some
load acts, so these are first let to rest under a very small share of it.
"""

import numpy as np

from femcore.analysis.large.deformed import Deformed
from femcore.analysis.large.newton import Point, counted, tried, truly_negative, unloaded
from femcore.analysis.large.refining import with_spans_for
from femcore.errors import MechanismError
from femcore.kernels.large.newton import SETTLED
from femcore.kernels.large.stepping import LONGEST_WAVE
from femcore.kernels.large.tables import RZ, WEIGHTS
from femcore.system.mechanism import require_sound

_SHARES = (1e-2, 1e-4, 1e-6)  # of the load, or of one that strains like steel at yield if that is less
_AT_REST, _FALLEN = 3e-3, 0.6  # rotations: too little for anything to have snapped; too much for a structure
_LONGEST = 0.05  # of one step, as an angle
_PUSH = 1e-3  # of the load: it decides the side of free play
_MOST_ROUNDS = 150


def first_point(system: Deformed, end: float) -> Point:
    setting = system.case.setting
    if setting.is_plain and not setting.is_loose and (point := unloaded(system)):
        return point
    load, stiffness = (
        _whole_load(system),
        float(np.median(1 / (setting.frame.properties["axial"] * setting.stand_ins.axial))),
    )
    usual = min(end, 1e-3 * stiffness / load if load else 1.0)
    found, turned = None, np.inf
    for share in _SHARES:
        force = share * usual * load or 1e-6 * share * stiffness
        if (point := _at_rest(system, share * usual, force)) is None:
            continue
        turn = np.abs(point.system.layout.parts(point.state)[2][:, RZ]).max(initial=0.0)
        if turn > turned / 2:  # it does not come from the load
            break
        found, turned = point, turn
        if turn <= _AT_REST:
            break
    if found is not None and turned <= _FALLEN:
        return found
    require_sound(setting.structure)
    raise MechanismError(
        f"Under '{system.case.name}' the structure finds no stable position, even at a very small share of the load: "
        "it overturns, lifts off, is a mechanism once its one-way parts or cables are slack, or buckles under its "
        "pretension. Add the dead load, anchor or brace it."
    )


def _whole_load(system: Deformed) -> float:
    layout, loading = system.layout, system.loading
    at_points = np.abs(np.vstack([loading.nodal, loading.rods["at_end"]]) * [1, 1, 1 / layout.elements.size]).sum()
    spread = np.hypot(loading.rods["qx"], loading.rods["qy"])[:, 1:-1] @ WEIGHTS @ layout.rods["length"]
    cables = system.case.cables(np.zeros((layout.nodes, 3)), 1.0).catenaries.values() if len(loading.cables) else ()
    return float(at_points + spread + sum(cable.weight * cable.length for cable in cables))


def _at_rest(system: Deformed, factor: float, force: float) -> Point | None:
    setting, state = system.case.setting, np.zeros(system.layout.size)
    state[-1] = factor
    point: Point | None = Point(system, state, state, 0)
    push = _PUSH * force * (-1.0 if system.loading.sway < 0 else 1.0)
    for each in (push, 0.0) if setting.frame.one_way else (0.0,):
        point = point and _descended(point, force, each)
    if point is None or point.negative:
        return None
    if setting.is_loose:  # the load must hold the mechanism, and not merely leave it alone
        weakening = max(1e-4 * force / setting.frame.size / system.layout.nodes, setting.noise)
        return None if counted(point.system, point.state, -weakening) else point
    return point


def _descended(point: Point, force: float, push: float) -> Point | None:
    """Newton's method in short steps, with springs in the matrix wherever it would otherwise lead uphill.

    Each time that it falls back into free play, the springs are stiffer, so that it overshoots the far side by less.
    """
    least = 1e-7 * force / point.system.elements.size
    softest = 1e4 * least
    for _ in range(_MOST_ROUNDS):
        system, state = point.system, point.state
        spring, on_each = least, push / system.layout.nodes
        first = step = tried(system, state, spring, on_each)
        while step is None or step.negative:
            spring = max(4 * spring, softest)
            if spring > 1e20 * least:
                return None
            step = tried(system, state, spring, on_each)
        if spring > least:
            softest = max(softest / 2, 1e4 * least) if point.negative else 8 * spring
        sizes = system.largest(step.correction)
        state = state + step.correction * (_LONGEST / max(sizes[0], _LONGEST))
        if system.largest(state)[0] > 5 * _FALLEN:
            return None
        point, scales = Point(system, state, step.rate, first.negative if first else 1), system.scales(state)
        settled = max(sizes[0] / scales[0], sizes[1] / scales[1]) <= SETTLED
        if finer := with_spans_for(system.layout, state, LONGEST_WAVE * (1 if settled else 2)):
            point = point.on(finer)
        elif settled:
            return point._replace(negative=truly_negative(system, state, point.negative))
    return None
