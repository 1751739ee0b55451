"""Supports, ground, hinges and rigid links."""

import cmath
import math
from collections import Counter

import numpy as np

from femcore.exchange.saf.frame import Bar, Frame, free_name
from femcore.exchange.saf.sections import Entry, rounded
from femcore.exchange.saf.sheets import Row
from femcore.exchange.saf.space import SQUARE, TOLERANCE

FREEDOMS = ("ux", "uy", "uz", "fix", "fiy", "fiz")
STIFFNESSES = tuple(f"Stiffness {name}" for name in ("X", "Y", "Z", "Fix", "Fiy", "Fiz"))
_KEYS = ("ux", "uy", "rz")
_ONE_WAY = ("Compression only", "Tension only", "Flexible compression only", "Flexible tension only")
_NODE_COLUMNS = {
    "RelConnectsRigidLink": "Nodes",
    "StructuralPointSupport": "Node",
    "StructuralPointAction": "Reference node",
    "StructuralPointMoment": "Reference node",
}
NAMED_SUPPORTS = {"fixed": _KEYS, "pinned": ("ux", "uy"), "roller": ("uy",)}


def connect(frame: Frame) -> dict[str, Entry | str]:
    """Builds the frame's members with all that holds them, and returns the table of supports."""
    held: list[tuple[str, Row, Bar | None, float]] = []
    for row in frame.book.rows("StructuralPointSupport"):
        if row.choice("Boundary condition", "In node", "On beam") == "In node":
            row.find("Node", frame.space.nodes)
            held.append((row.text("Node"), row, None, 0.0))
        elif bar := bar_of(frame, row, "Member"):
            s = bar.position(row, "Position x")
            local = row.choice("Coordinate system", "Global", "Local") == "Local"
            held.append((frame.node_on(bar, s, row.name), row, bar if local else None, s))
    grounds = [
        (bar, row) for row in frame.book.rows("StructuralCurveConnection") if (bar := bar_of(frame, row, "Member"))
    ]
    cuts: dict[str, list[float]] = {}
    for bar, row in grounds:
        cuts.setdefault(bar.row.name, []).extend(s for s in bar.stretch(row) if TOLERANCE < s < bar.length - TOLERANCE)
    frame.build(cuts)
    for bar, row in grounds:
        _add_ground(frame, bar, row)
    for row in frame.book.rows("RelConnectsStructuralMember"):
        if bar := bar_of(frame, row, "Member"):
            _add_releases(frame, bar, row)
    _add_rigid_links(frame)
    supports: dict[str, Entry] = {}
    for node, row, bar, s in held:
        if node in frame.nodes and (support := _support(frame, row, bar, s)):
            supports[node] = _merged(row, supports[node], support) if node in supports else support
    return {node: _by_name(support) for node, support in supports.items()}


def bar_of(frame: Frame, row: Row, heading: str) -> Bar | None:
    """None if the member lies outside the plane, or the row is about a rib."""
    if not row.has(heading) and row.has("Member rib"):
        return None
    row.find(heading, frame.space.members)
    return frame.bars.get(row.text(heading))


def _restraint(row: Row, freedom: int, blank: str, *more: str) -> float | str:
    kind = row.choice(FREEDOMS[freedom], *dict.fromkeys((blank, "Free", "Rigid", "Flexible", *more)))
    if kind.startswith("Flexible"):
        return rounded(row.number(STIFFNESSES[freedom], "spring" if freedom < 3 else "rotational spring")) or "free"
    return "free" if kind == "Free" else "fixed"


def _global_freedoms(frame: Frame) -> tuple[int, int, int]:
    return int(np.argmax(frame.view.right)), frame.space.vertical, 3 + frame.view.plane.axis


def _support(frame: Frame, row: Row, bar: Bar | None, s: float) -> Entry:
    freedoms = (0, bar.axes.across, 3 + bar.axes.about) if bar else _global_freedoms(frame)
    support: Entry = {
        key: restraint
        for key, freedom in zip(_KEYS, freedoms, strict=True)
        if (restraint := _restraint(row, freedom, "Free", *(_ONE_WAY if key == "uy" else ()))) != "free"
    }
    if "only" in (kind := row.word(FREEDOMS[freedoms[1]])):
        upwards = bar.axes.sign > 0 if bar else frame.view.up.sum() > 0
        support["only"] = "compression" if ("compression" in kind) == upwards else "tension"
        if not upwards:
            frame.notes.add(
                "The one-way supports @ act as SAF defines it for an axis that points down. Check them.", row.name
            )
    if bar and support:
        if bar.segment_at(s).shape or bar.axes.skew:
            raise row.error("Coordinate system", "femcore cannot read local axes on this member. Give global ones.")
        support["angle"] = rounded(math.degrees(cmath.phase(bar.segment_at(s).chord)))
    return support


def _merged(row: Row, first: Entry, second: Entry) -> Entry:
    if first != second and any(each.get(key) for each in (first, second) for key in ("angle", "only")):
        raise row.error("Node", "it has two supports, one of them inclined or one-way. Merge them.")
    both = {key: (first[key], second[key]) for key in _KEYS if key in first and key in second}
    return first | second | {key: "fixed" if "fixed" in pair else sum(pair) for key, pair in both.items()}


def _by_name(support: Entry) -> Entry | str:
    return next((name for name, keys in NAMED_SUPPORTS.items() if support == dict.fromkeys(keys, "fixed")), support)


def _add_releases(frame: Frame, bar: Bar, row: Row) -> None:
    freedoms = (0, bar.axes.across, 3 + bar.axes.about)
    joint = {key: _restraint(row, freedom, "Rigid") for key, freedom in zip(_KEYS, freedoms, strict=True)}
    if bar.axes.skew and any(_restraint(row, n, "Rigid") != _restraint(row, n + 1, "Rigid") for n in (1, 4)):
        raise row.error("Member", "this joint's axes stand askew to the plane. Turn the member's axes square.")
    row.required("Position")
    position = row.choice("Position", "Begin", "End", "Both")
    for end, word, piece in (("start", "Begin", bar.pieces[0]), ("end", "End", bar.pieces[-1])):
        member = frame.members[piece.name]
        released = {key: value for key, value in joint.items() if value != "fixed"}
        if member.get("type") == "truss":
            released.pop("rz", None)
        if released and position in (word, "Both"):
            member[end] = member.get(end, {}) | released


def _add_ground(frame: Frame, bar: Bar, row: Row) -> None:
    first, last = sorted(bar.stretch(row))
    for piece in (piece for piece in bar.pieces if first < (piece.first + piece.last) / 2 < last):
        along, across, sign, about = 0, bar.axes.across, bar.axes.sign, 3 + bar.axes.about
        if row.choice("Coordinate system", "Global", "Local") == "Global":
            segment = bar.segment_at((piece.first + piece.last) / 2)
            tangent, normal = (frame.view.lifted(turn * segment.tangent) for turn in (1, 1j))
            along, across, about = int(abs(tangent).argmax()), int(abs(normal).argmax()), 3 + frame.view.plane.axis
            if abs(normal[along]) > SQUARE or segment.shape:
                raise row.error(
                    "Coordinate system", "femcore's ground acts square to the member. Give it in local axes."
                )
            sign = round(normal[across])
        if any(row.word(FREEDOMS[freedom]) not in ("", "free") for freedom in (along, about)):
            frame.notes.add("Left out: what the line supports @ hold along the member and in rotation.", row.name)
        # femcore's ground without tension lies on the local -y side.
        pushing = [kind for kind in _ONE_WAY if ("ompression" in kind) == (sign > 0)]
        kind = row.choice(FREEDOMS[across], "Free", "Flexible", *pushing)
        if kind != "Free":
            if "foundation" in frame.members[piece.name]:
                raise row.error("Member", "it has two line supports in one place. Merge them.")
            k = rounded(row.number(STIFFNESSES[across], "ground"))
            frame.members[piece.name]["foundation"] = k if kind == "Flexible" else {"k": k, "tension": False}


def _add_rigid_links(frame: Frame) -> None:
    """One that only carries a member's end becomes its rigid arm; any other, a rigid member."""
    mentions = Counter(
        node for name in frame.space.members for node in frame.space.members[name].names("Internal nodes")
    )
    for sheet, heading in _NODE_COLUMNS.items():
        mentions.update(node for row in frame.book.rows(sheet) for node in row.names(heading))
    for row in frame.book.rows("RelConnectsRigidLink"):
        nodes = row.names("Nodes")
        points = [row.find("Nodes", frame.space.nodes, node) for node in nodes]
        if frame.nodes.keys().isdisjoint(nodes):
            continue
        if not frame.view.plane.holds(points, TOLERANCE):
            frame.notes.add(
                "Left out: the rigid links @, which leave the plane, and all loads that they bring.", row.name
            )
            continue
        hinged = row.choice("Hinge position", "None", "Begin", "End", "Both") != "None"
        if len(nodes) != 2 or (hinged and any(_restraint(row, n, "Rigid") != "fixed" for n in range(6))):
            raise row.error("Hinge position", "femcore reads a link between two nodes without hinges. Use a member.")
        arm = frame.view.flat(points[1] - points[0])
        users = [(entry, end) for entry in frame.members.values() for end in (0, 1) if entry["nodes"][end] == nodes[1]]
        if len(users) == 1 and mentions[nodes[1]] == 1:
            (member, end), joint = users[0], ("start", "end")[users[0][1]]
            arm += complex(*member.get(joint, {}).get("offset", (0, 0)))
            member[joint] = member.get(joint, {}) | {"offset": [rounded(arm.real), rounded(arm.imag)]}
            member["nodes"][end] = frame.add_node(nodes[0])
            del frame.nodes[nodes[1]]
        else:
            section = "rigid link"
            frame.sections.materials[section] = {"E": 2.1e8, "unit_weight": 0.0}
            frame.sections.entries[section] = {"material": section, "A": 1.0, "I": 1.0}
            entry = {
                "nodes": list(map(frame.add_node, nodes)),
                "section": section,
                "axial": "rigid",
                "bending": "rigid",
            }
            frame.members[free_name(row.name, frame.members)] = entry
