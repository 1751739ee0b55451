"""How far each one-way part opens under a combination, estimated from first-order solutions with all of them on."""

import numpy as np

from femcore.arrays import Floats
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.structure.structure import Structure
from femcore.system.solution import Problem, Solution

_MOST = 12  # of more parts, an even selection is taken
_ON_GROUND = (0.0, 0.5, 1.0)


class Gaps:
    """`forms` (cases, parts) are the forces that the parts would have to take the wrong way, each over its largest."""

    def __init__(self, structure: Structure, first: Solution) -> None:
        forces = _wrong_way(structure, first)
        taken = np.arange(forces.shape[1])[:: -(-forces.shape[1] // _MOST) or 1]
        sizes = np.abs(forces[:, taken]).max(axis=0) + 1e-300
        self.forms = forces[:, taken] / sizes
        self.offsets = _pretensions(structure, forces)[taken] / sizes
        self.relief = np.eye(len(taken))  # of each force, by a gap in each part that removes a unit of its own
        if len(taken) > 1:
            relief = _wrong_way(structure, _opened(structure, forces.shape[1]))[np.ix_(taken, taken)] / sizes
            known = np.abs(relief.diagonal()) > 1e-9 * np.abs(relief).max()
            self.relief[known] = relief[known] / relief.diagonal()[known, None]


def _wrong_way(structure: Structure, solution: Solution) -> Floats:
    """(cases, parts): the one-way elements, the supports that lift, and points of the ground without tension."""
    frame, ends = structure.frame, solution.end_forces
    axial = np.hstack([(ends[..., 0] + ends[..., 3]) / 2, solution.link_forces[..., 0]])
    forces = [-sign * axial[:, [element]] for element, sign in frame.one_way.items()]
    forces += [-each.sign * solution.reactions[:, node, [1]] for node, each in structure.supports.lifting.items()]
    for member in frame.lifting_ground:
        x = frame.properties["length"][member] * np.array(_ON_GROUND)
        forces.append(-Fields(solution.mesh, solution.polynomials).at(member, x)[:, r.PRESSURE])
    return np.hstack([axial[:, :0], *forces])


def _pretensions(structure: Structure, forces: Floats) -> Floats:
    """What tightening a bar, or the length of the cable that it stands for, adds to its force the wrong way."""
    frame, (offsets, slack) = structure.frame, np.zeros((2, forces.shape[1]))
    for part, (element, sign) in enumerate(frame.one_way.items()):
        member = structure.data.members[frame.element_names[element]] if element < len(frame.members) else None
        if member and (given := member.pretension):
            offsets[part] = -sign * given.force - structure.factors(given.case) @ forces[:, part]
        elif member and member.length:
            slack[part] = member.length - frame.properties["length"][element]
    if slack.any():
        offsets += np.where(offsets, 0.0, slack @ _wrong_way(structure, _opened(structure, len(slack))))
    return offsets


def _opened(structure: Structure, count: int) -> Solution:
    """A case for each part, in which it has a unit gap. Those of links and of the ground are left empty."""
    frame, loads = structure.frame, structure.loads.nothing(count)
    bars = [(case, member) for case, member in enumerate(frame.one_way) if member < len(frame.members)]
    table, settlement = np.zeros(len(bars), r.LOAD), np.zeros(loads.nodal.shape)
    for row, (case, member) in enumerate(bars):
        length = frame.properties["length"][member]
        table[row] = (member, case, r.STRAIN, r.GLOBAL, 0.0, length, (1 / length, 0.0, 1.0, 0.0))
    for case, node in enumerate(structure.supports.lifting, len(frame.one_way)):
        settlement[case, node, 1] = 1.0
    return Problem(frame, structure.supports, loads.with_table(table)._replace(settlement=settlement)).solve()
