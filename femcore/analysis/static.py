"""`solve`: picks the theory that the model calls for."""

from femcore.analysis import warnings
from femcore.analysis.linear import solve_linear
from femcore.builder import Model, structure_of
from femcore.errors import ModelError
from femcore.kernels import records as r
from femcore.kernels.tables import IMPERFECT, traits
from femcore.results.results import Results
from femcore.structure.structure import Structure
from femcore.system.mechanism import require_sound

__all__ = ["solve"]


def solve(model: Model) -> Results:
    """Solve all cases, combinations, envelopes and wheel trains of a model."""
    results = solve_structure(structure_of(model))
    warnings.announce(results.warnings)
    return results


def solve_structure(structure: Structure) -> Results:
    """As `solve`, but with its warnings only listed: catching them instead would not be safe among threads."""
    if structure.data.analysis.order < 3:  # which lets a mechanism carry its load by stretching, if it can
        require_sound(structure)
    notes = vet(structure)
    if structure.is_linear:
        return solve_linear(structure, notes)
    from femcore.analysis.non_linear.solving import solve_non_linear

    return solve_non_linear(structure, notes)


def vet(structure: Structure) -> list[str]:
    """Refuse what the model's theory cannot count, and return what deserves a warning before it is solved."""
    notes = warnings.about_model(structure)
    if structure.data.analysis.order == 2:
        return notes + warnings.about_sliding_joints(structure.frame)
    if structure.data.analysis.order == 1:
        _refuse_imperfections(structure)
    return notes


def _refuse_imperfections(structure: Structure) -> None:
    frame, table = structure.frame, structure.loads.table
    if traits(frame.properties, frame.geometry, table) & IMPERFECT:
        case = list(structure.cases)[int(table["case"][table["kind"] == r.IMPERFECTION][0])]
        raise ModelError(
            f"cases.{case}: a sway, bow or mode imperfection acts only in second-order theory. "
            "Set order = 2 in [analysis], or remove it."
        )
