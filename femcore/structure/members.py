"""Compiles nodes, members and links into a `Frame`."""

import math
import struct
from collections.abc import Sequence
from functools import reduce
from itertools import chain, count
from operator import attrgetter, iadd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import blank, packed
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.kernels.tables import fill_chords, fill_straight
from femcore.model.ground import Ground, ground_of
from femcore.model.schema import Connection, Link, Member, ModelData, Support
from femcore.structure.faces import haunched_sides
from femcore.structure.inner_nodes import locate, set_inner_nodes
from femcore.structure.section_table import SectionTable, section_table
from femcore.structure.shape import Shape
from femcore.structure.shaping import shape_of
from femcore.structure.structure import Frame

_SHORTEST = 1e-9  # of the model's size
_BAR_SLENDERNESS = 1200.0
_RESTRAINT = {"fixed": math.inf, "free": 0.0}
_HINGED: dict[str | None, int] = {"start": 0, "end": 1, "both": 2, "truss": 3}
_HINGED_ENDS = np.array([[True, False], [False, True], [True, True], [True, True]])
# From the schema, so that a member with a new key is never taken for a plain one.
_further_keys = attrgetter(
    *(key for key in Member.__struct_fields__ if key not in ("nodes", "section", "type", "hinges"))
)
_WITHOUT_FURTHER_KEYS = _further_keys(Member(("", ""), ""))
# The first fields of a row of `GEOMETRY` and of `PROPERTIES`. Going through numpy's records takes five times as long.
_read_chord = struct.Struct("3d").unpack_from
_write_section = struct.Struct(f"{1 + len(r.SECTION)}d").pack_into
_GEOMETRY_BYTES, _PROPERTY_BYTES = r.GEOMETRY.itemsize, r.PROPERTIES.itemsize
_Tables = tuple[Any, Any]
_NOT_ON = {
    "beam": ("only", "length", "pretension"),
    "truss": ("arc", "foundation", "length"),
    "cable": ("hinges", "start", "end", "foundation", "arc", "haunches", "only"),
}


def stiffnesses(restraint: Connection | Support | Link) -> list[float]:
    return [_RESTRAINT[k] if isinstance(k, str) else k for k in (restraint.ux, restraint.uy, restraint.rz)]


def compile_frame(data: ModelData, plain: bool = False) -> Frame:
    """`plain` says that no member has more than its nodes and its section, which spares looking at each."""
    if not data.members:
        raise ModelError("members: the model has none. Add at least one member.")
    nodes, numbers = dict(zip(data.nodes, count())), dict(zip(data.members, count()))
    members, table = [*data.members.values()], section_table(data)
    coordinates, positions = _coordinates(data)
    ends, (section_index, tapered) = _ends(data, members, nodes), _section_index(data, members, table)
    frame, is_settled = straight_frame(data, nodes, numbers, table, coordinates, ends, section_index)
    special, hinged = (tapered, []) if plain else _sort_members(members)
    names = [*data.members] if special else []
    for index in special:
        _set_options(frame, index, names[index], members[index])
        is_settled = is_settled and not (members[index].start or members[index].end)  # which may have an offset
    if not is_settled:
        set_chords(frame)
    if hinged:
        _set_hinged(frame, hinged, members)
    if special:
        tables = frame.geometry.base, frame.properties.base  # the bytes that `blank` made
        for index in special:
            _set_kind(frame, index, names[index], members[index], data.analysis.shear, tables)
    for name in data.links:
        _set_link(frame, name, data.links[name])
    if data.analysis.shear or not table.all_bend:
        _check_sections(frame, members, data.analysis.shear)
    if positions:
        set_inner_nodes(frame, data, positions)
    return frame


def _coordinates(data: ModelData) -> tuple[NDArray[np.float64], dict[str, float]]:
    """Of all nodes; and the positions of those on members."""
    points: Any = data.nodes.values()
    try:
        return packed(reduce(iadd, points, []), "d", (len(points), 2)), {}
    except TypeError:  # not all are pairs of numbers
        located = locate(data)
    return np.array(list(located.points.values())), located.positions


def straight_frame(
    data: ModelData,
    nodes: dict[str, int],
    members: dict[str, int],
    table: SectionTable,
    coordinates: NDArray[np.float64],
    ends: NDArray[np.int64],
    section_index: NDArray[np.int64],
) -> tuple[Frame, bool]:
    """Prismatic beams, rigidly joined; and whether all have a length."""
    geometry, properties = blank(r.GEOMETRY, len(ends)), blank(r.PROPERTIES, len(members))
    size, shortest = fill_straight(coordinates, ends, table.prismatic, section_index, geometry, properties)
    links = dict(zip(data.links, count(len(members)))) if data.links else {}
    arrays = coordinates, ends, geometry, properties, section_index
    return Frame(
        nodes, members, links, table.sections, *arrays, {}, [], {}, [], size, table
    ), shortest > _SHORTEST * size


def _sort_members(members: list[Member]) -> tuple[list[int], list[int]]:
    """Those that need a step of their own, and those that are merely hinged or truss bars."""
    special, hinged = [], []
    for index, m in enumerate(members):
        if m.haunches or type(m.section) is tuple or m.type == "cable" or _further_keys(m) != _WITHOUT_FURTHER_KEYS:
            special.append(index)
        elif m.type != "beam" or m.hinges:
            hinged.append(index)
    return special, hinged


def _set_hinged(frame: Frame, hinged: list[int], members: list[Member]) -> None:
    kinds = np.fromiter([_HINGED["truss" if members[m].type == "truss" else members[m].hinges] for m in hinged], int)
    rows = np.array(hinged)
    set_hinges(frame, rows, _HINGED_ENDS[kinds])
    set_bars(frame, rows[kinds == _HINGED["truss"]])


def set_hinges(frame: Frame, members: NDArray[np.int64] | slice, hinged: NDArray[np.bool_]) -> None:
    """`hinged` has a column for the start and one for the end."""
    frame.geometry["joint"][members, :, 2] = np.where(hinged, 0.0, math.inf)


def set_bars(frame: Frame, members: NDArray[np.int64]) -> None:
    """Make prismatic members into truss bars, which the model's axial = "rigid" leaves elastic."""
    frame.properties["rigid_axial"][members] = 0.0
    set_without_inertia(frame.properties, members[frame.properties["bending"][members] == 0])


def set_without_inertia(p: NDArray[Any], bars: NDArray[Any] | int) -> None:
    """Rigid in bending; the stand-in flexibility only steers the solver's iteration."""
    p["kind"][bars], p["rigid_bending"][bars], p["shear"][bars] = r.BAR, 1.0, 0.0
    p["bending"][bars] = _BAR_SLENDERNESS * p["axial"][bars] / p["length"][bars] ** 2


def _ends(data: ModelData, members: list[Member], nodes: dict[str, int]) -> NDArray[np.int64]:
    elements: Sequence[Member | Link] = [*members, *data.links.values()] if data.links else members
    try:
        ends = [0, 0] * len(elements)
        ends[::2], ends[1::2] = [nodes[e.nodes[0]] for e in elements], [nodes[e.nodes[1]] for e in elements]
        return packed(ends, "q", (len(elements), 2))
    except KeyError as error:
        node = error.args[0]
        places = chain((f"members.{name}" for name in data.members), (f"links.{name}" for name in data.links))
        place = next(place for place, element in zip(places, elements, strict=True) if node in element.nodes)
        raise unknown(f"{place}.nodes", "node", node, nodes) from None


def _section_index(data: ModelData, members: list[Member], table: SectionTable) -> tuple[NDArray[np.int64], list[int]]:
    """Each member's section at its start, and the members that name two."""
    index, sections = table.numbers, table.sections
    try:
        return packed([index[member.section] for member in members], "q", (len(members),)), []
    except KeyError:
        first = []
    for name, member in data.members.items():
        named = [member.section] if isinstance(member.section, str) else member.section
        for section in named:
            if section not in sections:
                raise unknown(f"members.{name}.section", "section", section, sections)
        first.append(index[named[0]])
    tapered = [number for number, member in enumerate(data.members.values()) if not isinstance(member.section, str)]
    return np.array(first, dtype=np.int64), tapered


def _set_options(frame: Frame, index: int, name: str, member: Member) -> None:
    for key in _NOT_ON[member.type]:
        if getattr(member, key) is not None:
            cure = 'Give it type = "truss"' if key == "only" and member.type == "beam" else "Change the type"
            raise ModelError(
                f"members.{name}.{key}: a {member.type} member cannot have '{key}'. {cure}, or remove the key.",
            )
    if member.start or member.end or member.hinges or member.type == "truss":
        _set_joints(frame, index, member)
    if member.axial or member.type != "beam":
        frame.properties["rigid_axial"][index] = member.axial == "rigid"
    if member.bending == "rigid":
        frame.properties["rigid_bending"][index] = 1.0
    if member.only:
        frame.one_way[index] = 1.0 if member.only == "tension" else -1.0
    if member.foundation:
        _set_ground(frame, index, ground_of(name, member, frame.sections))
    if member.haunches:
        frame.haunched[index] = haunched_sides(member)
    if member.pretension and member.type == "truss":
        if member.only == "compression":
            raise ModelError(
                f"members.{name}.pretension: a bar that takes only compression cannot be tightened. Remove one."
            )
        frame.tightened.append(index)


def _set_joints(frame: Frame, index: int, member: Member) -> None:
    geometry = frame.geometry[index]
    for side, (key, connection) in enumerate((("start", member.start), ("end", member.end))):
        if connection is not None:
            geometry["joint"][side] = stiffnesses(connection)
            geometry["arm"][side] = connection.offset
        if member.type == "truss" or member.hinges in (key, "both"):
            if connection is not None and not isinstance(connection.rz, str) and connection.rz > 0:
                raise ModelError(
                    f"members.{frame.element_names[index]}.{key}.rz: this end is hinged, so it cannot have a spring. "
                    "Keep one of the two."
                )
            geometry["joint"][side, 2] = 0.0


def _set_ground(frame: Frame, index: int, ground: Ground) -> None:
    frame.properties["ground"][index] = largest = max(ground.first, ground.last)
    if ground.first != ground.last:
        frame.ground_shares[index] = ground.first / largest, ground.last / largest
    if ground.width and largest > 0:
        frame.ground_widths[index] = ground.width
    if not ground.tension and largest > 0:
        frame.lifting_ground.append(index)


def set_chords(frame: Frame) -> None:
    shortest, length = fill_chords(frame.coordinates, frame.ends, frame.geometry, frame.properties)
    if not length > _SHORTEST * frame.size:
        raise ModelError(
            f"members.{frame.element_names[shortest]}: its two ends lie at one point, so it has no length. "
            "Move a node, or join the two nodes by a link."
        )
    frame.size = frame.size or float(frame.properties["length"].max())


def _set_kind(frame: Frame, index: int, name: str, member: Member, shear: bool, tables: _Tables) -> None:
    if member.type == "cable":
        _set_cable(frame, index, member)
        return
    cos, sin, reach = _read_chord(tables[0], index * _GEOMETRY_BYTES)
    chord = reach, math.atan2(sin, cos)
    if shape := shape_of(name, member, frame.sections, chord, shear, frame.section_table.laws):
        _set_shape(frame, index, shape, tables[1])
    elif member.type == "truss" and frame.properties["bending"][index] == 0:
        set_without_inertia(frame.properties, index)


def _set_shape(frame: Frame, index: int, shape: Shape, rows: bytearray) -> None:
    if not shape.law.largest:
        raise shape.too_steep()
    frame.shapes[index], axis, properties = shape, shape.axis, frame.properties
    _write_section(rows, index * _PROPERTY_BYTES, axis.length, *shape.law.largest)
    properties["kind"][index] = r.SHAPED
    if angle := axis.start_angle:
        properties["curvature"][index] = axis.curvature
        frame.geometry["tangent"][index] = (math.cos(angle), math.sin(angle)), (math.cos(angle), -math.sin(angle))


def _set_cable(frame: Frame, index: int, member: Member) -> None:
    place = f"members.{frame.element_names[index]}"
    if not isinstance(member.section, str) or "rigid" in (member.axial, member.bending):
        raise ModelError(f"{place}: a cable can be neither tapered nor rigid. Give it one section, and no 'rigid'.")
    if (member.length is None) == (member.pretension is None):
        raise ModelError(
            f"{place}: a cable needs either its unstressed 'length' or a 'pretension'. Give one of the two."
        )
    frame.cables.append(index)
    frame.properties["kind"][index] = r.CABLE
    frame.geometry["reach"][index, 0] = frame.geometry["joint"][index, 1, 2] = 0.0


def _set_link(frame: Frame, name: str, link: Link) -> None:
    index = frame.links[name]
    joint = stiffnesses(link)
    if link.nodes[0] == link.nodes[1]:
        raise ModelError(f"links.{name}.nodes: both ends are '{link.nodes[0]}'. Name two nodes, or use a support.")
    if not any(joint) or (link.only and not joint[0]):
        wanted = "ux, on which 'only' acts," if link.only else "ux, uy or rz"
        raise ModelError(f'links.{name}: it holds nothing. Give {wanted} a stiffness or "fixed".')
    frame.geometry["cos"][index], frame.geometry["sin"][index] = direction(link.angle)
    frame.geometry["joint"][index, 1] = joint
    if link.only:
        frame.one_way[index] = 1.0 if link.only == "tension" else -1.0


def direction(degrees: float) -> tuple[float, float]:
    """Cosine and sine, exact at right angles."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return (float(round(cos)), float(round(sin))) if degrees % 90 == 0 else (cos, sin)


def _check_sections(frame: Frame, members: list[Member], shear: bool) -> None:
    properties = frame.properties
    lacking = (properties["bending"] == 0) | (shear & (properties["shear"] == 0))
    for index in np.flatnonzero(lacking & (properties["kind"] != r.BAR)).tolist():
        member = members[index]
        if member.type != "beam":
            continue
        place, section = f"members.{frame.element_names[index]}", list(frame.sections)[frame.section_index[index]]
        if properties["bending"][index] == 0:
            raise ModelError(
                f"{place}: its section '{section}' has no I. Give the section an I, or use type = \"truss\"."
            )
        if member.bending == "elastic":
            missing = "As" if frame.sections[section].As is None else "G in its material"
            raise ModelError(f"{place}: shear = true, but its section '{section}' has no {missing}. Add it.")
