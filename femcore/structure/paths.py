"""Paths of members along which loads travel."""

from collections.abc import Sequence

import numpy as np

from femcore.errors import ModelError, unknown
from femcore.model.limits import MAX_WHEELS, check_count
from femcore.model.schema import Train, Wheel
from femcore.structure.structure import Frame, Leg


def path_of(frame: Frame, names: str | Sequence[str], place: str) -> list[Leg]:
    """Members may run either way. A single one is travelled from its start."""
    members = _members(frame, [names] if isinstance(names, str) else [str(name) for name in names], place)
    node = int(frame.ends[members[0], 0])
    if len(members) > 1 and frame.ends[members[0], 1] not in frame.ends[members[1]]:
        node = int(frame.ends[members[0], 1])
    legs: list[Leg] = []
    travelled, left_at = 0.0, None
    for member in members:
        if node not in frame.ends[member]:
            raise ModelError(
                f"{place}: member '{frame.element_names[member]}' does not begin where "
                f"'{frame.element_names[legs[-1].member]}' ends, so the path is not connected. Check their order."
            )
        backwards, length = bool(frame.ends[member, 0] != node), float(frame.properties["length"][member])
        tips = frame.coordinates[frame.ends[member]] + frame.geometry["arm"][member]
        entry, leaving = tips[::-1] if backwards else tips
        if left_at is not None and (across := float(np.hypot(*(entry - left_at)))) > 1e-9 * length:
            legs.append(Leg(travelled, across, node=node, ends=(left_at, entry)))
            travelled += across
        legs.append(Leg(travelled, length, member, backwards))
        travelled, left_at, node = travelled + length, leaving, int(frame.ends[member, 0 if backwards else 1])
    return legs


def path_of_train(frame: Frame, name: str, train: Train) -> list[Leg]:
    place = f"moving.{name}"
    legs = path_of(frame, train.path, f"{place}.path")
    if (not train.wheels and (train.second or not train.qy)) or (train.second and not train.second.wheels):
        raise ModelError(f"{place}: it has no wheels. Give each crane its wheels, or give a uniform load qy alone.")
    wheels = len(train.wheels) + (len(train.second.wheels) if train.second else 0)
    check_count(place, wheels, MAX_WHEELS, "wheels", "Merge close wheels, or use the uniform load qy.")
    length = _wheelbase(train.wheels) + (train.second.gap + _wheelbase(train.second.wheels) if train.second else 0.0)
    room = legs[-1].start + legs[-1].length
    if train.stay_on and length > room * (1 + 1e-12):
        raise ModelError(
            f"{place}: the train is {length:g} long, too long to stay on a path of {room:g}. "
            "Lengthen the path, or remove stay_on."
        )
    return legs


def _wheelbase(wheels: Sequence[Wheel]) -> float:
    offsets = [wheel.offset for wheel in wheels] or [0.0]
    return max(offsets) - min(offsets)


def _members(frame: Frame, names: list[str], place: str) -> list[int]:
    if not names:
        raise ModelError(f"{place}: the path is empty. List the members along which the load travels.")
    members: dict[int, None] = {}
    for name in names:
        if name not in frame.members:
            raise unknown(place, "member", name, frame.members)
        if frame.members[name] in members:
            raise ModelError(f"{place}: '{name}' is listed twice. List each member once.")
        members[frame.members[name]] = None
    return list(members)
