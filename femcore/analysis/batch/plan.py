"""What all variants share, as the flat tables that the kernel reads."""

import math
from collections.abc import Iterator

import numpy as np

from femcore.analysis.batch.shapes import integrals, stretching
from femcore.analysis.batch.variants import Variants
from femcore.arrays import Floats, Ints, Records, numbers
from femcore.kernels import records as r
from femcore.kernels.batch.plan import BY_FRACTION, BY_LENGTH, BY_X, CONSTANTS, INTEGRALS, Plan
from femcore.model import schema
from femcore.structure.shaping import shape_of
from femcore.structure.structure import Structure
from femcore.system.mesh import Mesh
from femcore.system.numbering import number_unknowns


def plan_for(structure: Structure, variants: Variants) -> Plan | None:
    """None if the kernel does not cover the model."""
    frame, supports, loads = structure.frame, structure.supports, structure.loads
    if variants.sections or not _is_plain(structure) or (tapers := _tapers(structure)) is None:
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
        *tapers,
        *_member_loads(structure),
    )


def _is_plain(structure: Structure) -> bool:
    frame, p = structure.frame, structure.frame.properties
    rigid = p["rigid_axial"].any() or p["rigid_bending"][p["kind"] != r.BAR].any()
    special = rigid or p["curvature"].any() or frame.links or frame.inner_nodes or p["ground"].any()
    couples = (structure.loads.table["kind"] == r.COUPLE).any()
    return structure.is_linear and not (special or couples) and follows_the_nodes(structure)


def follows_the_nodes(structure: Structure) -> bool:
    """Whether the loads of a variant with other coordinates follow from the table, and from `given_positions`."""
    loads = (load for case in structure.data.cases.values() for load in case.loads)
    curved = structure.frame.properties["curvature"][structure.loads.table["member"]] > 0
    if structure.data.site is not None or not all(map(_stays_on_its_member, loads)):
        return False
    return not (curved.any() and (given_positions(structure)[0][curved] == BY_X).any())


def _stays_on_its_member(load: schema.Load) -> bool:
    """Not one that reaches over rigid arms or from one member to the next, nor one sized by a length."""
    if isinstance(load, schema.Sway | schema.Bow):
        return (
            bool(load.ratio) if isinstance(load, schema.Bow) else not isinstance(load.angle, str) or bool(load.height)
        )
    if not isinstance(load, schema.DistributedLoad):
        return True
    if isinstance(load.span, str) or (load.mz and load.span):
        return False
    in_plane = all(isinstance(end, schema.Place) and end.fraction is None for end in load.span or (0.0,))
    return isinstance(load.member, str) or not in_plane


def _tapers(structure: Structure) -> tuple[Records, Ints] | None:
    """None unless each is joined by moments alone, loaded over its whole length, and keeps its sections as it grows."""
    frame, data, tables = structure.frame, structure.data, [np.zeros(0, INTEGRALS)]
    counts = np.zeros(len(frame.members) + 1, np.int64)
    on_shapes = frame.properties["kind"][structure.loads.table["member"]] == r.SHAPED
    places, values = (part[on_shapes] for part in given_positions(structure))
    if (places != BY_FRACTION).any() or (values != (0.0, 1.0)).any():
        return None
    for member, shape in sorted(frame.shapes.items()):
        name = frame.element_names[member]
        longer = shape_of(name, data.members[name], frame.sections, (2 * shape.axis.length, 0.0), shape.law.shear)
        law = longer and stretching(shape, longer)
        if not law or np.isfinite(frame.geometry["joint"][member, :, :2]).any():
            return None
        tables.append(integrals(law))
        counts[member + 1] = len(law.rates)
    return np.concatenate([numbers(table) for table in tables]).reshape(-1).view(INTEGRALS), counts.cumsum()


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


def given_positions(structure: Structure) -> tuple[Ints, Floats]:
    """For the start and the end of each member load: how the model gives it, and its value."""
    table = structure.loads.table
    places, values = np.full((len(table), 2), BY_FRACTION), np.tile([0.0, 1.0], (len(table), 1))
    placed = table["kind"] <= r.DISTRIBUTED
    # The table keeps the model's order within each member.
    given = np.array(sorted(_positions(structure), key=lambda row: row[0])).reshape(-1, 5)
    places[placed], values[placed] = given[:, 1::2], given[:, 2::2]
    return places, values


def _member_loads(structure: Structure) -> tuple[Records, Ints, Ints]:
    table, (places, values) = structure.loads.table.copy(), given_positions(structure)
    table["start"], table["end"] = values.T
    order = table["case"].argsort(kind="stable")
    return table[order], places[order], table["case"][order].searchsorted(np.arange(len(structure.cases) + 1))


def _positions(structure: Structure) -> Iterator[tuple[float, ...]]:
    """For each point or distributed load on each member: the member, then how and where it begins and ends."""
    whole = schema.Place(fraction=0.0), schema.Place(fraction=1.0)
    for case in structure.data.cases.values():
        for load in case.loads:
            if isinstance(load, schema.PointLoad | schema.DistributedLoad):
                ends = (load.at, load.at) if isinstance(load, schema.PointLoad) else load.span or whole
                assert not isinstance(ends, str), "a load from node to node does not follow the nodes"
                first, last = ends
                for name in [load.member] if isinstance(load.member, str) else load.member:
                    yield structure.frame.members[name], *_place(first), *_place(last)


def _place(position: float | schema.Place) -> tuple[int, float]:
    if not isinstance(position, schema.Place):
        return BY_LENGTH, position
    if position.fraction is not None:
        return BY_FRACTION, position.fraction
    return BY_X, math.nan if position.x is None else position.x
