"""The unstressed lengths of all cables, from their pretension where that is what the model gives."""

import numpy as np

from femcore.analysis.non_linear.cables import Cables, catenary_of
from femcore.analysis.non_linear.driver import settle
from femcore.arrays import Floats
from femcore.errors import ConvergenceError, ModelError, listing
from femcore.model.schema import Pretension
from femcore.structure.structure import Structure

_REACHED = 1e-9


def unstressed_lengths(structure: Structure) -> dict[int, float]:
    frame = structure.frame
    cables = {index: structure.data.members[frame.element_names[index]] for index in frame.cables}
    lengths = {index: cable.length for index, cable in cables.items() if cable.length is not None}
    wanted = {index: cable.pretension for index, cable in cables.items() if cable.pretension is not None}
    if not wanted:
        return lengths
    forces = np.array([pretension.force for pretension in wanted.values()])
    cases = {pretension.case: structure.loads_of(pretension.case, "pretension") for pretension in wanted.values()}

    def excess(trial: Floats) -> Floats:
        given = lengths | dict(zip(wanted, trial.tolist(), strict=True))
        hung = {
            name: settle(structure, name, loads, structure.data.analysis.order, given).cables
            for name, loads in cases.items()
        }
        return (
            np.array([hung[pretension.case].start_tension(index) for index, pretension in wanted.items()]) / forces - 1
        )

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
        f"Under {listing(cases)} no lengths give the cables {listing(names)} their pretension. Where statics ties "
        "tensions together they must balance: give one cable its 'length' instead."
    )


def _between_fixed_points(structure: Structure, member: int, pretension: Pretension) -> float:
    from scipy.optimize import brentq

    frame, loads = structure.frame, structure.loads_of(pretension.case, "pretension")

    def excess(length: float) -> float:
        return (
            Cables(frame, {member: catenary_of(frame, loads, member, length)}).start_tension(member) - pretension.force
        )

    chord, strain = frame.properties["length"][member], pretension.force * frame.properties["axial"][member]
    taut = chord / (catenary_of(frame, loads, member, chord).stretch + 2 * strain) * (1 - 1e-3)
    for longer in taut * (1 + np.geomspace(1e-3, 1.0, 60)):
        if excess(longer) < 0 < excess(taut):
            return float(brentq(excess, taut, longer, xtol=1e-15 * chord))
    raise ModelError(
        f"members.{frame.element_names[member]}.pretension: {pretension.force:g} is too little to carry the cable's "
        f"own load under '{pretension.case}'. Give a larger force."
    )
