"""The roof of one bay: rafters, an arch or a truss between two columns, and a lantern on top."""

import math
from itertools import pairwise

from femcore.errors import ModelError
from femcore.templates import trusses
from femcore.templates.draft import Draft, Gauge, Group, tidy
from femcore.templates.layout import GIRDERS, LEAN_TO, Bay, Line

_GLAZING = 60.0  # degrees, of a saw-tooth's steep side
_SLENDERNESS = 75  # span over depth, at most


def add_roof(draft: Draft, bay: Bay, left: Line, right: Line) -> list[str]:
    """Returns the members under the roofing, from left to right."""
    if bay.roof in GIRDERS:
        top = trusses.add_girder(draft, bay, left, right)
    elif bay.roof == "polonceau":
        top = trusses.add_polonceau(draft, bay, left, right)
    elif bay.roof == "tied-arch":
        top = _add_arch(draft, bay, left, right)
    else:
        top = _add_rafters(draft, bay, left, right)
    nodes = [draft.members[top[0]]["nodes"][0], *(draft.members[member]["nodes"][1] for member in top)]
    for node in nodes[1:-1]:
        share = (draft.nodes[node][0] - bay.left) / bay.span
        draft.gauges.append(Gauge("sag", 1, {node: 1, nodes[0]: share - 1, nodes[-1]: -share}, bay.span))
    if bay.lantern:
        first = min(range(1, len(top) // 2), key=lambda i: abs(_width(draft, nodes[i], nodes[-1 - i]) - bay.lantern))
        return top[:first] + _add_lantern(draft, bay, nodes[first], nodes[-1 - first]) + top[-first:]
    return top


def _width(draft: Draft, left: str, right: str) -> float:
    return draft.nodes[right][0] - draft.nodes[left][0]


def _outline(bay: Bay) -> dict[str, tuple[float, float]]:
    """The nodes between the eaves, from the left column's foot. The ridge, or else the middle, is called r."""
    middle, eaves = bay.span / 2, bay.heights[0]
    if bay.roof == "saw-tooth":
        ridge = bay.span / (1 + bay.slope / math.tan(math.radians(_GLAZING)))
        return {"m": (middle, eaves + middle * bay.slope), "r": (ridge, eaves + ridge * bay.slope)}
    if bay.roof in ("mono-pitch", LEAN_TO):
        return {"r": (middle, sum(bay.heights) / 2)}
    ridge_node = {"r": (middle, eaves + middle * bay.slope)}
    if not bay.lantern:
        return ridge_node
    x = middle - bay.lantern / 2
    return {"p": (x, eaves + x * bay.slope), **ridge_node, "q": (bay.span - x, eaves + x * bay.slope)}


def _add_rafters(draft: Draft, bay: Bay, left: Line, right: Line) -> list[str]:
    outline, lean_to = _outline(bay), bay.roof == LEAN_TO
    inner = [draft.node(bay.name(letter), bay.left + x, y) for letter, (x, y) in outline.items()]
    nodes = [left.node(bay.heights[0]), *inner, right.node(bay.heights[1])]
    group = Group("beam", bay.span / _SLENDERNESS, None if lean_to else draft.options.rafter)
    section = draft.section("rafter", group, bay)
    rafters = [draft.member(bay.name("rafter", i), *ends, section) for i, ends in enumerate(pairwise(nodes), 1)]
    for line, member, end in ((left, rafters[0], "start"), (right, rafters[-1], "end")):
        if lean_to or line.pin_ended:
            draft.hinge(member, end)
        elif (bay.roof, end) != ("saw-tooth", "end"):
            _add_haunch(draft, bay, member, end)
    if lean_to:
        draft.assume(f"A lean-to slopes at {bay.pitch:g}°, and its rafter and post are hinged at both ends.")
    elif draft.options.three_hinged:
        draft.hinge(rafters[list(outline).index("r")], "end")
    if bay.roof == "saw-tooth":
        draft.assume(f"The glazing slopes at {_GLAZING:g}°, and carries the same roofing as the rest.")
    return rafters


def _add_haunch(draft: Draft, bay: Bay, member: str, end: str) -> None:
    keys = draft.members[member]
    length = round(bay.span / 10, 2) if draft.options.haunch is None else draft.options.haunch
    room = draft.length(member)
    if length >= room:
        raise ModelError(f"haunch: {length:g} m does not fit on {member}, which is {room:.3g} m long. Shorten it.")
    if length:
        if draft.options.rafter and draft.options.rafter.split()[0] in ("IPN", "UPN"):
            raise ModelError(
                f"rafter: {draft.options.rafter} cannot taper into a haunch. Set haunch to 0, or choose an IPE or HE."
            )
        keys["haunches"] = {end: {"length": tidy(length)}}
        draft.assume("A haunch is a tee cut from the rafter's own section, as deep as that allows.")


def _add_arch(draft: Draft, bay: Bay, left: Line, right: Line) -> list[str]:
    count, eaves = 2 * max(2, math.ceil(bay.span / 12)), bay.heights[0]
    radius = bay.span**2 / (8 * bay.rise) + bay.rise / 2
    step = 2 * math.asin(bay.span / (2 * radius)) / count
    rib, tie = [left.node(eaves)], [left.node(eaves)]
    for i in range(1, count):
        angle = (i - count / 2) * step
        x = bay.left + bay.span / 2 + radius * math.sin(angle)
        rib.append(draft.node(bay.name("t", i), x, eaves + bay.rise - radius * (1 - math.cos(angle))))
        tie.append(draft.node(bay.name("b", i), x, eaves))
    section = draft.section("arch", Group("beam", bay.span / 100, draft.options.rafter), bay)
    arc = {"shape": "circle", "rise": tidy(radius * (1 - math.cos(step / 2)))}
    pieces = enumerate(pairwise([*rib, right.node(eaves)]), 1)
    arch = [draft.member(bay.name("arch", i), *ends, section, arc=arc) for i, ends in pieces]
    draft.hinge(arch[0], "start")
    draft.hinge(arch[-1], "end")
    if draft.options.three_hinged:
        draft.hinge(arch[count // 2 - 1], "end")
    trusses.add_bars(draft, bay, "tie", pairwise([*tie, right.node(eaves)]))
    trusses.add_bars(draft, bay, "hanger", zip(tie[1:], rib[1:], strict=True))
    draft.assume("The arch is hinged to the columns.")
    return arch


def _add_lantern(draft: Draft, bay: Bay, left: str, right: str) -> list[str]:
    """A three-hinged frame of its own, so that it takes no part in carrying the roof."""
    (x, y), width = draft.nodes[left], _width(draft, left, right)
    head, climb = y + max(1.0, round(width / 4, 1)), width / 2 * max(bay.slope, 0.1)
    corners = [(x, head), (x + width / 2, head + climb), (x + width, head)]
    nodes = [draft.node(bay.name("l", i), *corner) for i, corner in enumerate(corners, 1)]
    section = draft.section("lantern", Group("beam"), bay)
    members = [
        draft.member(bay.name("lantern_post", 1), left, nodes[0], section, hinges="start"),
        draft.member(bay.name("lantern_post", 2), right, nodes[2], section, hinges="start"),
        draft.member(bay.name("lantern", 1), nodes[0], nodes[1], section, hinges="end"),
        draft.member(bay.name("lantern", 2), nodes[1], nodes[2], section),
    ]
    moved = " (the nearest that the truss's nodes allow)" if abs(width - bay.lantern) > 1e-3 else ""
    draft.assume(f"A lantern is {width:.4g} m wide{moved} and {head - y:.3g} m high, and the roof under it is open.")
    return [members[0], *members[2:], members[1]]
