"""What all variants share, as the flat tables that the kernel reads."""

import math
from collections.abc import Iterator

import numpy as np

from femcore.arrays import Floats, Ints, Records
from femcore.kernels import records as r
from femcore.kernels.batch.plan import BY_FRACTION, BY_LENGTH, BY_X, CONSTANTS, Plan
from femcore.model import schema
from femcore.structure.structure import Structure
from femcore.system.mesh import Mesh
from femcore.system.numbering import number_unknowns


def plan_for(structure: Structure) -> Plan | None:
    """None if the kernel does not cover the model."""
    frame, supports, loads = structure.frame, structure.supports, structure.loads
    if not _is_plain(structure):
        return None
    numbering = number_unknowns(Mesh(frame, loads.table), supports, band=True)
    if loads.nodal[:, numbering.unknowns[:, 2] == r.PIN, 2].any():
        return None
    slots, known = numbering.unknowns.copy(), numbering.unknowns < 0
    slots[known] = numbering.count + np.arange(known.sum())
    order = slots.ravel().argsort()

    def by_slot(values: Floats) -> Floats:
        return values.reshape(*values.shape[:-2], slots.size).take(order, axis=-1)

    (cos, sin), (fx, fy, mz) = supports.axes.T, np.moveaxis(loads.nodal, 2, 0)
    return Plan(
        np.array(frame.ends),
        _constants(structure),
        np.array(supports.axes),
        slots,
        _reach(numbering.unknowns[frame.ends].reshape(-1, 6), numbering.count),
        by_slot(np.where(numbering.unknowns == r.HELD, 0.0, supports.stiffness)),
        (by_slot(supports.stiffness) > 0).astype(np.int64),
        np.array(supports.nodes, dtype=np.int64),
        by_slot(np.stack([cos * fx + sin * fy, cos * fy - sin * fx, mz], axis=2)),
        by_slot(loads.settlement),
        *_member_loads(structure),
    )


def _is_plain(structure: Structure) -> bool:
    frame, p = structure.frame, structure.frame.properties
    rigid = p["rigid_axial"].any() or p["rigid_bending"][p["kind"] != r.BAR].any()
    special = rigid or frame.shapes or frame.links or frame.inner_nodes or p["ground"].any()
    loads = (load for case in structure.data.cases.values() for load in case.loads)
    return structure.is_linear and not special and all(map(_stays_on_its_member, loads))


def _stays_on_its_member(load: schema.Load) -> bool:
    """Not a couple, nor a load that reaches over rigid arms or from one member to the next."""
    if not isinstance(load, schema.DistributedLoad):
        return True
    if load.mz or isinstance(load.span, str):
        return False
    in_plane = all(isinstance(end, schema.Place) and end.fraction is None for end in load.span or (0.0,))
    return isinstance(load.member, str) or not in_plane


def _reach(unknowns: Ints, count: int) -> Ints:
    last, free = np.arange(count), unknowns >= 0
    np.maximum.at(last, unknowns[free], np.broadcast_to(unknowns.max(axis=1)[:, None], unknowns.shape)[free])
    return np.maximum.accumulate(last) - np.arange(count) + 1


def _constants(structure: Structure) -> Records:
    frame = structure.frame
    materials = np.array([(s.material.E, s.material.unit_weight or 0.0) for s in frame.sections.values()])
    joints = frame.geometry["joint"].reshape(-1, 6)
    free = joints == 0
    flexibility = 1 / (joints + free)
    columns = [materials[frame.section_index], frame.properties["shear"], frame.properties["per_depth"]]
    columns.append(frame.geometry["arm"].reshape(-1, 4))
    for start, end in ((0, 3), (1, 4)):
        held = ~(free[:, start] | free[:, end])
        # Free at both ends is 0/0: the member floats, and the kernel's NaN sends it to the general solver.
        both = np.where(held, flexibility[:, start] + flexibility[:, end], free[:, start] ^ free[:, end])
        columns += [both, np.where(held, flexibility[:, start], free[:, start]), held]
    columns += [flexibility[:, 2], ~free[:, 2], flexibility[:, 5], ~free[:, 5]]
    return np.ascontiguousarray(np.column_stack(columns)).reshape(-1).view(CONSTANTS)


def _member_loads(structure: Structure) -> tuple[Records, Ints, Ints]:
    """The table with its positions as the model gives them, since a fraction moves with the geometry."""
    table = structure.loads.table.copy()
    places = np.full((len(table), 2), BY_FRACTION)
    placed = table["kind"] <= r.DISTRIBUTED
    # The table keeps the model's order within each member.
    given = np.array(sorted(_positions(structure), key=lambda row: row[0])).reshape(-1, 5)
    table["start"], table["end"] = 0.0, 1.0
    places[placed], table["start"][placed], table["end"][placed] = given[:, 1::2], given[:, 2], given[:, 4]
    order = table["case"].argsort(kind="stable")
    return table[order], places[order], table["case"][order].searchsorted(np.arange(len(structure.cases) + 1))


def _positions(structure: Structure) -> Iterator[tuple[float, ...]]:
    """For each point or distributed load on each member: the member, then how and where it begins and ends."""
    whole = schema.Place(fraction=0.0), schema.Place(fraction=1.0)
    for case in structure.data.cases.values():
        for load in case.loads:
            if isinstance(load, schema.PointLoad | schema.DistributedLoad):
                first, last = (load.at, load.at) if isinstance(load, schema.PointLoad) else load.span or whole
                for name in [load.member] if isinstance(load.member, str) else load.member:
                    yield structure.frame.members[name], *_place(first), *_place(last)


def _place(position: float | schema.Place) -> tuple[int, float]:
    if not isinstance(position, schema.Place):
        return BY_LENGTH, position
    if position.fraction is not None:
        return BY_FRACTION, position.fraction
    return BY_X, math.nan if position.x is None else position.x
