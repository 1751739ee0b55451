"""Where the model's restraints hold the frame out of its plane."""

import math
from typing import NamedTuple

from femcore.errors import ModelError, unknown
from femcore.model.limits import MAX_RESTRAINTS_ON_A_MEMBER, check_count
from femcore.model.schema import LateralRestraint, Level, ModelData, Names
from femcore.structure.positions import position_on
from femcore.structure.structure import Frame


class Hold(NamedTuple):
    """A restraint at one place: on a `node`, or on a `member` from `start` to `end`, which are equal for a point.

    The one that does not apply is -1. `lateral` and `twist` are stiffnesses: inf is fixed, 0 is free.
    """

    name: str
    member: int
    node: int
    start: float
    end: float
    level: Level
    lateral: float
    twist: float
    clamped: bool


def place_restraints(data: ModelData, frame: Frame) -> list[Hold]:
    """The restraints that the model states. The forks at its supports are not among them."""
    holds = []
    for name, restraint in data.restraints.items():
        place = f"restraints.{name}"
        _check_keys(restraint, place)
        what = (restraint.level, _stiffness(restraint.lateral), _stiffness(restraint.twist), restraint.clamped)
        for node in indices(restraint.node, frame.nodes, f"{place}.node", "node"):
            holds.append(Hold(name, -1, node, 0.0, 0.0, *what))
        for member in indices(restraint.member, frame.members, f"{place}.member", "member"):
            holds += [
                Hold(name, member, -1, start, end, *what) for start, end in _spans(restraint, frame, member, place)
            ]
    return holds


def indices(names: Names, known: dict[str, int], place: str, what: str) -> list[int]:
    listed = list(dict.fromkeys((names,) if isinstance(names, str) else names))
    for name in listed:
        if name not in known:
            raise unknown(place, what, name, known)
    return [known[name] for name in listed]


def _stiffness(value: float | str) -> float:
    return {"fixed": math.inf, "free": 0.0}[value] if isinstance(value, str) else value


def _check_keys(restraint: LateralRestraint, place: str) -> None:
    given = [key for key in ("at", "every", "span") if getattr(restraint, key) is not None]
    if bool(restraint.member) == bool(restraint.node):
        raise ModelError(f"{place}: give either 'member' or 'node', to say what it holds.")
    if restraint.node and given:
        raise ModelError(f"{place}.{given[0]}: a node has no positions along it. Remove this, or name a member.")
    if "at" in given and len(given) > 1:
        raise ModelError(f"{place}.{given[1]}: 'at' already gives the positions. Remove one of them.")
    if restraint.at == ():
        raise ModelError(f"{place}.at: the list is empty. Give a position, or remove the restraint.")
    if restraint.clamped and restraint.member and not {"at", "every"} & set(given):
        raise ModelError(f"{place}.clamped: only a point can be clamped. Give 'at', or name a node.")


def _spans(restraint: LateralRestraint, frame: Frame, member: int, place: str) -> list[tuple[float, float]]:
    if restraint.at is not None:
        listed = restraint.at if isinstance(restraint.at, tuple) else (restraint.at,)
        check_count(f"{place}.at", len(listed), MAX_RESTRAINTS_ON_A_MEMBER, "positions", "Hold it all along instead.")
        return [(s, s) for s in (position_on(frame, member, at, f"{place}.at") for at in listed)]
    first, last = 0.0, float(frame.properties["length"][member])
    if restraint.span is not None:
        first, last = (position_on(frame, member, end, f"{place}.span") for end in restraint.span)
    if restraint.every is None:
        if first >= last:
            raise ModelError(
                f"{place}.span: on member '{frame.element_names[member]}' it runs from {first:g} to {last:g}. "
                "Give the position nearer the member's start first, and some length between the two."
            )
        return [(first, last)]
    steps = abs(last - first) / restraint.every + 1e-6
    if steps > MAX_RESTRAINTS_ON_A_MEMBER:
        raise ModelError(
            f"{place}.every: this makes over {MAX_RESTRAINTS_ON_A_MEMBER} restraints on member "
            f"'{frame.element_names[member]}'. Check the unit, or leave 'every' out to hold it all along."
        )
    step = math.copysign(restraint.every, last - first)
    low, high = sorted((first, last))
    return [(s, s) for s in (min(max(first + count * step, low), high) for count in range(int(steps) + 1))]
