"""The path that names a result, such as snow.A.fx or snow.rafter.M.mid, and that result as the solver has it."""

from typing import Any, NamedTuple

import numpy as np

import femcore
from femcore.errors import unknown
from femcore.sweeps.paths import split
from validation.engine.discovery import InputError

REACTIONS, MOVEMENTS, SECTION_FORCES = ("fx", "fy", "mz"), ("ux", "uy", "rz"), ("N", "V", "M")
PLACES = {"start": 0.0, "mid": 0.5, "end": 1.0}


class ResultPath(NamedTuple):
    """`part` is a member if there is a `place`, and else a node."""

    case: str
    part: str
    quantity: str
    place: str = ""


def read_path(model: femcore.Model, text: str) -> ResultPath:
    steps = [step.text for step in split(text)]
    if len(steps) not in (3, 4) or (len(steps) == 3 and steps[2] in SECTION_FORCES):
        raise InputError(
            f"'{text[:80]}' names no result. Write CASE.NODE.fx (or fy, mz, ux, uy, rz), or CASE.MEMBER.M.start "
            "(or N, V, ux, uy; mid, end)."
        )
    path = ResultPath(*steps)
    if path.case not in model.cases and path.case not in model.combinations:
        if path.case in model.moving or path.case in model.envelopes:
            raise InputError(f"{text}: an envelope or a train has no closed formula. Name a case or a combination.")
        raise unknown(text, "case or combination", path.case, [*model.cases, *model.to_dict().get("combinations", ())])
    choices: list[tuple[str, str, Any]] = [
        ("node", path.part, model.nodes),
        ("result", path.quantity, REACTIONS + MOVEMENTS),
    ]
    if path.place:
        quantities = (*SECTION_FORCES, "ux", "uy")
        choices = [
            ("member", path.part, model.members),
            ("result", path.quantity, quantities),
            ("place", path.place, PLACES),
        ]
    elif path.quantity in REACTIONS:
        choices.append(("support", path.part, model.supports))
    for what, name, known in choices:
        if name not in known:
            raise unknown(text, what, name, known)
    return path


def by_solver(model: femcore.Model, path: ResultPath) -> tuple[float, float]:
    """The result, and the size of the largest of its kind, against which round-off is measured."""
    result = femcore.solve(model)[path.case]
    if path.place:
        member = result.member(path.part)
        value = getattr(member, path.quantity)(PLACES[path.place] * member.length)
    else:
        value = getattr(
            (result.reaction if path.quantity in REACTIONS else result.displacement)(path.part), path.quantity
        )
    if value is None or np.isnan(value):
        raise InputError(f"nothing holds the rotation of node '{path.part}', so it has none. Ask for ux or uy.")
    peers = result.displacements if path.quantity in MOVEMENTS else result.end_forces
    return float(value), float(np.nanmax(np.abs(peers)))
