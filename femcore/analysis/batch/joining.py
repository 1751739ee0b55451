"""Models that are compiled already, joined into a stack. They may differ in any number, such as a load or a spring."""

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, cast

import numpy as np

from femcore.analysis.non_linear.second_order_batch import is_ordinary
from femcore.arrays import Records
from femcore.model.lazy import Numbered
from femcore.structure.structure import Loads, Structure, Supports
from femcore.system.solution import Problem


def can_be_joined(structure: Structure) -> bool:
    """Whether the solver takes copies of it side by side, under standing loads that can be listed."""
    frame = structure.frame
    if structure.non_linear_parts() or structure.sets or structure.data.analysis.order > 2 or structure.names_a_mode:
        return False
    return bool(structure.cases) and not (frame.links or frame.inner_nodes) and is_ordinary(frame)


def kind_of(structure: Structure) -> Hashable:
    """What the models of a stack have in common: their names, their combinations and the results that they have."""
    frame, p = structure.frame, structure.frame.properties
    return (
        structure.data.analysis.order,
        *(tuple(names) for names in (frame.nodes, frame.members, structure.data.supports, structure.cases)),
        tuple((name, *factors.items()) for name, factors in structure.combinations.items()),
        tuple((name, *parts) for name, parts in structure.envelopes.items()),
        *(flags.tobytes() for flags in (p["kind"], p["per_w_top"] != 0, p["ground"] != 0)),
        frame.geometry["arm"].any() and structure.loads.sway.tobytes(),  # all rigid arms of a frame lean alike
    )


def join(structures: Sequence[Structure]) -> Problem:
    """Of structures of one kind."""
    frames, supports, loads = (
        [each.frame for each in structures],
        [each.supports for each in structures],
        [each.loads for each in structures],
    )
    count, nodes, members = len(frames), len(frames[0].nodes), len(frames[0].members)
    frame = replace(
        frames[0],
        nodes=cast(Any, Numbered(count * nodes)),
        members=cast(Any, Numbered(count * members)),
        coordinates=np.concatenate([each.coordinates for each in frames]),
        ends=np.concatenate([each.ends + copy * nodes for copy, each in enumerate(frames)]),
        geometry=_in_a_row([each.geometry for each in frames]),
        properties=_in_a_row([each.properties for each in frames]),
        section_index=np.tile(frames[0].section_index, count),  # the solver reads the properties
        shapes=_renumbered([each.shapes for each in frames], members),
        ground_shares=_renumbered([each.ground_shares for each in frames], members),
        size=max(each.size for each in frames),
    )
    table = _in_a_row([each.table for each in loads])
    table["member"] += members * np.arange(count).repeat([len(each.table) for each in loads])
    return Problem(
        frame,
        Supports(
            np.concatenate([each.stiffness for each in supports]),
            np.concatenate([each.axes for each in supports]),
            [node + copy * nodes for copy, each in enumerate(supports) for node in each.nodes],
            {},
        ),
        Loads(
            table,
            table["member"].searchsorted(np.arange(count * members + 1)),
            np.concatenate([each.nodal for each in loads], axis=1),
            np.concatenate([each.settlement for each in loads], axis=1),
            loads[0].sway,
        ),
    )


def _in_a_row(tables: list[Records]) -> Records:
    """`np.concatenate` is slow on records."""
    return np.frombuffer(bytearray().join(table.tobytes() for table in tables), tables[0].dtype)


def _renumbered(by_member: list[dict[int, Any]], members: int) -> dict[int, Any]:
    return {copy * members + member: value for copy, each in enumerate(by_member) for member, value in each.items()}
