"""What can be said of a structure without solving it."""

from dataclasses import dataclass

import numpy as np

from femcore.analysis import warnings
from femcore.builder import Model, structure_of
from femcore.errors import MechanismError
from femcore.kernels.records import PIN
from femcore.system import graph
from femcore.system.mechanism import require_sound
from femcore.system.mesh import Mesh
from femcore.system.numbering import number_unknowns

__all__ = ["Diagnosis", "diagnose"]


@dataclass(frozen=True)
class Diagnosis:
    """`indeterminacy` is the number of redundant forces, with all one-way parts engaged; it is None on a
    foundation and for a mechanism. `mechanism` says what moves, and `pieces` lists each connected piece's nodes."""

    indeterminacy: int | None
    mechanism: str | None
    pieces: list[list[str]]
    warnings: tuple[str, ...]


def diagnose(model: Model) -> Diagnosis:
    structure = structure_of(model)
    frame, supports = structure.frame, structure.supports
    pieces, notes = graph.pieces(frame), tuple(warnings.about_model(structure))
    try:
        require_sound(structure)
    except MechanismError as error:
        return Diagnosis(None, str(error), pieces, notes)
    pins = np.count_nonzero(number_unknowns(Mesh(frame, structure.loads.table), supports).unknowns == PIN)
    return Diagnosis(graph.indeterminacy(frame, supports, int(pins)), None, pieces, notes)
