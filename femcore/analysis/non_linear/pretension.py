"""The unstressed lengths of cables and tightened bars, from their pretension where that is what the model gives."""

from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

from femcore.analysis.non_linear.cables import Cables, catenary_of
from femcore.analysis.non_linear.driver import State, settle
from femcore.arrays import Floats
from femcore.errors import ConvergenceError, ModelError, listing
from femcore.kernels import records as r
from femcore.model.schema import Pretension
from femcore.structure.structure import Structure

_REACHED = 1e-9
_FOUND: WeakKeyDictionary[Structure, dict[int, float]] = WeakKeyDictionary()


def unstressed_lengths(structure: Structure) -> dict[int, float]:
    if structure not in _FOUND:
        _FOUND[structure] = _find_lengths(structure)
    return _FOUND[structure]


def _find_lengths(structure: Structure) -> dict[int, float]:
    frame = structure.frame
    cables = {index: structure.data.members[frame.element_names[index]] for index in (*frame.cables, *frame.tightened)}
    lengths = {index: cable.length for index, cable in cables.items() if cable.length is not None}
    wanted = {index: cable.pretension for index, cable in cables.items() if cable.pretension is not None}
    if not wanted:
        return lengths
    forces = np.array([pretension.force for pretension in wanted.values()])
    cases = {pretension.case: structure.loads_of(pretension.case, "pretension") for pretension in wanted.values()}

    taut = {name: _kept_taut(structure, [bar for bar in wanted if wanted[bar].case == name]) for name in cases}

    def excess(trial: Floats) -> Floats:
        given, order = lengths | dict(zip(wanted, trial.tolist(), strict=True)), structure.data.analysis.order
        if order == 3:
            from femcore.analysis.large.settling import settle_deformed

            found = {name: settle_deformed(taut[name], name, loads, given)[0] for name, loads in cases.items()}
            return np.array([found[wanted[index].case].end_forces[0, index, 0] for index in wanted]) / forces - 1
        states = {name: settle(taut[name], name, loads, order, given) for name, loads in cases.items()}
        return np.array([_start_tension(states[wanted[index].case], index) for index in wanted]) / forces - 1

    trial = np.array([_between_fixed_points(structure, index, pretension) for index, pretension in wanted.items()])
    nudges, miss = 1e-3 * trial * forces * frame.properties["axial"][list(wanted)], excess(trial)
    for _ in range(25):
        if np.abs(miss).max() <= _REACHED:
            return lengths | dict(zip(wanted, trial.tolist(), strict=True))
        slopes = np.column_stack([excess(trial - nudge) - miss for nudge in np.diag(nudges)])
        # Least squares: where statics ties tensions together, as on a hinged mast, the lengths are not unique.
        step = nudges * np.linalg.lstsq(slopes, miss, rcond=1e-5)[0]
        trial = trial + step / max(1.0, 20 * np.abs(step / trial).max())
        miss = excess(trial)
    names = [frame.element_names[index] for index, off in zip(wanted, miss, strict=True) if abs(off) > _REACHED]
    raise ConvergenceError(
        f"Under {listing(cases)} no lengths give {listing(names)} their pretension. Where statics ties tensions "
        "together they must balance: give one cable its 'length' instead, or leave one bar without pretension."
    )


def _kept_taut(structure: Structure, bars: list[int]) -> Structure:
    """These bars end up in tension. A trial in which one went slack would not show how much to shorten it."""
    one_way = {element: sign for element, sign in structure.frame.one_way.items() if element not in bars}
    return replace(structure, frame=replace(structure.frame, one_way=one_way))


def _start_tension(state: State, member: int) -> float:
    if member in state.frame.cables:
        return state.cables.start_tension(member)
    return float(state.solution.polynomials[0, state.solution.mesh.pieces.of_member[member], r.N, 0])


def _between_fixed_points(structure: Structure, member: int, pretension: Pretension) -> float:
    frame, loads = structure.frame, structure.loads_of(pretension.case, "pretension")
    chord, strain = frame.properties["length"][member], pretension.force * frame.properties["axial"][member]
    if member in frame.tightened:
        return float(chord * (1 - strain))
    from scipy.optimize import brentq

    def excess(length: float) -> float:
        return (
            Cables(frame, {member: catenary_of(frame, loads, member, length)}).start_tension(member) - pretension.force
        )

    taut = chord / (catenary_of(frame, loads, member, chord).stretch + 2 * strain) * (1 - 1e-3)
    for longer in taut * (1 + np.geomspace(1e-3, 1.0, 60)):
        if excess(longer) < 0 < excess(taut):
            return float(brentq(excess, taut, longer, xtol=1e-15 * chord))
    raise ModelError(
        f"members.{frame.element_names[member]}.pretension: {pretension.force:g} is too little to carry the cable's "
        f"own load under '{pretension.case}'. Give a larger force."
    )
