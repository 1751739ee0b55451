"""From the typed model to the `Structure`, checking every name that one table uses of another."""

import copy
import math
import struct
from itertools import chain

import numpy as np

from femcore.errors import ModelError, unknown
from femcore.model.combinations import expand
from femcore.model.limits import MAX_CASE_ENTRIES, check_count
from femcore.model.schema import ModelData
from femcore.structure.loads import as_line_loads, compile_loads
from femcore.structure.members import compile_frame, direction, stiffnesses
from femcore.structure.paths import path_of_train
from femcore.structure.restraints import place_restraints
from femcore.structure.structure import Bearing, Frame, Loads, Structure, Supports

# A support's rows are written as bytes, which is four times as quick as through numpy.
_STIFFNESS, _AXES = struct.Struct("3d"), struct.Struct("2d")
_UPRIGHT = _AXES.pack(1.0, 0.0)
_NAMED_SUPPORTS = {
    "fixed": (math.inf, math.inf, math.inf),
    "pinned": (math.inf, math.inf, 0.0),
    "roller": (0.0, math.inf, 0.0),
}


def compile_structure(data: ModelData, plain_members: bool = False) -> Structure:
    frame, actions = compile_frame(data, plain_members), []
    if spacing := data.spacing:
        data = copy.copy(data)
        data.cases = {name: as_line_loads(case, spacing) for name, case in data.cases.items()}
    if data.site is not None:
        from femcore.site.cases import with_cases
        from femcore.structure.site import site_actions

        actions = site_actions(data.site, data, frame)
        data = copy.copy(data)
        data.cases = with_cases(data, actions)
    if len(data.cases) * (len(data.nodes) + len(data.members) + len(data.combinations)) > MAX_CASE_ENTRIES:
        for what in ("nodes", "members", "combinations"):
            entries, cure = len(data.cases) * len(getattr(data, what)), "Split the cases over several models."
            check_count("cases", entries, MAX_CASE_ENTRIES, f"cases times {what}", cure)
    supports = compile_supports(data, frame)
    structure = join_structure(data, frame, supports, compile_loads(data, frame, supports))
    structure.site_actions = actions
    return structure


def join_structure(data: ModelData, frame: Frame, supports: Supports, loads: Loads) -> Structure:
    for node in data.masses:
        if node not in frame.nodes:
            raise unknown("masses", "node", node, frame.nodes)
    if data.restraints:
        place_restraints(data, frame)
    combinations, envelopes, sets = expand(data)
    cases = {name: number for number, name in enumerate(data.cases)}
    paths = {name: path_of_train(frame, name, train) for name, train in data.moving.items()} if data.moving else {}
    structure = Structure(data, frame, supports, loads, cases, combinations, envelopes, sets, paths)
    if data.moving or data.combinations or data.envelopes or frame.cables or frame.tightened:
        _check_names(structure)
    return structure


def compile_supports(data: ModelData, frame: Frame) -> Supports:
    nodes = frame.nodes
    stiffness, axes, held, lifting = bytearray(24 * len(nodes)), bytearray(_UPRIGHT * len(nodes)), [], {}
    for name, support in data.supports.items():
        if name not in nodes:
            raise unknown("supports", "node", name, nodes)
        held.append(node := nodes[name])
        if isinstance(support, str):
            _STIFFNESS.pack_into(stiffness, 24 * node, *_NAMED_SUPPORTS[support])
            continue
        _STIFFNESS.pack_into(stiffness, 24 * node, *(springs := stiffnesses(support)))
        _AXES.pack_into(axes, 16 * node, *direction(support.angle))
        if support.only:
            if not springs[1]:
                raise ModelError(
                    f'supports.{name}.only: it acts on uy, which is free. Give uy = "fixed" or a stiffness.'
                )
            sign = -1.0 if support.only == "tension" else 1.0
            lifting[node] = Bearing(sign, support.gap, support.only == "contact")
        elif support.gap:
            raise ModelError(f'supports.{name}.gap: on which side is it? Add only = "compression" or "tension".')
    return Supports(
        np.ndarray((len(nodes), 3), float, stiffness), np.ndarray((len(nodes), 2), float, axes), held, lifting
    )


def _check_names(structure: Structure) -> None:
    """Of what is written out. Generated names have been checked against it."""
    data = structure.data
    owners = dict.fromkeys(data.cases, "cases")
    for table, names in (("moving", data.moving), ("combinations", data.combinations)):
        for name in names:
            if name in owners:
                raise ModelError(f"{table}.{name}: the name is also used in {owners[name]}. Rename one of the two.")
            owners[name] = table
    for name, factors in data.combinations.items():
        for part in factors:
            if part in structure.combinations:
                raise ModelError(f"combinations.{name}: '{part}' is itself a combination. List its cases here instead.")
            if part not in owners:
                raise unknown(f"combinations.{name}", "case", part, [*data.cases, *data.moving])

    def require_known(place: str, name: str) -> None:
        if name not in owners and name not in structure.combinations:
            raise unknown(place, "case or combination", name, chain(owners, structure.combinations))

    for name, parts in data.envelopes.items():
        if name in owners and structure.is_moving(name):
            raise ModelError(f"envelopes.{name}: the name is also used in {owners[name]}. Rename one of the two.")
        if not parts:
            raise ModelError(f"envelopes.{name}: the list is empty. Name at least one case or combination.")
        for part in parts:
            require_known(f"envelopes.{name}", part)
    for member in (*structure.frame.cables, *structure.frame.tightened):
        name = structure.frame.element_names[member]
        pretension = data.members[name].pretension
        if pretension is not None:
            require_known(f"members.{name}.pretension.case", pretension.case)
