"""What holds the frame out of its plane, and the limits on its movement."""

from typing import Any

from femcore.templates.draft import Draft, tidy
from femcore.templates.layout import Bay, Line

RATIOS = {"sag": 200, "sway": 150, "rail sway": 300}  # length over movement; a sway is that of the variable loads
_PURLINS = 1.8  # their spacing, and that of the wall rails
_END = {"fraction": 1}


def restraint_table(draft: Draft, bays: list[Bay], lines: list[Line], roofs: list[list[str]]) -> dict[str, Any]:
    """`roofs` are the members under each bay's roofing."""
    feet = [line.node(0) for line in lines]
    table: dict[str, Any] = {"struts": {"node": [node for node, (_, y) in draft.nodes.items() if y]}}
    if draft.options.foundation:
        table["feet"] = {"node": feet, "twist": "fixed"}
    for side, keys in (("left", {}), ("right", {"span": [_END, 0]})):
        beams = [
            member
            for bay, members in zip(bays, roofs, strict=True)
            for member in members
            if _is_beam(draft, member) and _is_on_left(draft, member, bay) == (side == "left")
        ]
        table[f"purlins_{side}"] = {"member": beams, **keys, "every": _PURLINS, "level": "top"}
        table[f"stays_{side}"] = {"member": beams, **keys, "every": 2 * _PURLINS, "twist": "fixed"}
    chords = [member for members in roofs for member in members if draft.members[member].get("type") == "truss"]
    table["purlins"] = {"member": chords, "at": {"fraction": 0.5}, "level": "top"}
    toes: dict[float, list[str]] = {}
    for member, given in draft.members.items():
        for end, haunch in given.get("haunches", {}).items():
            toe = haunch["length"] if end == "start" else tidy(draft.length(member) - haunch["length"])
            toes.setdefault(toe, []).append(member)
    for number, (toe, members) in enumerate(toes.items(), 1):
        table[f"toe_stays{number}"] = {"member": members, "at": toe, "twist": "fixed"}
    for side, level in (("left", "top"), ("right", "bottom")):
        facing = (line for line in lines if (line.roofs[0] < line.roofs[1]) == (side == "left"))
        walls = [member for line in facing for member in draft.walls.get(line.letter, [])]
        table[f"rails_{side}"] = {"member": walls, "every": _PURLINS, "level": level}
    walls = [member for members in draft.walls.values() for member in members]
    table["wall_stays"] = {"member": walls, "every": 2 * _PURLINS, "twist": "fixed"}
    heads = [member for member in draft.members if member.startswith(("column", "lantern_post"))]
    table["column_stays"] = {"member": heads, "at": _END, "twist": "fixed"}
    hanging = any(member.startswith(("bottom", "tie")) for member in draft.members)
    draft.assume(
        f"Struts and bracing hold every node out of the plane{', those of the bottom chords and ties too' * hanging}. "
        f"Purlins and wall rails, {_PURLINS:g} m apart at most, hold the outer flanges. Stays hold the inner ones at "
        "every second purlin or rail, at each haunch's toe, and at the columns' nodes. All of these must be built."
    )
    return {name: keys for name, keys in table.items() if keys.get("member") or keys.get("node")}


def limit_table(draft: Draft, bays: list[Bay], roofs: list[list[str]]) -> dict[str, Any]:
    table: dict[str, Any] = {}
    for bay, members in zip(bays, roofs, strict=True):
        spanning = [member for member in members if not member.startswith("lantern")]
        table[bay.name("sag")] = {"sag": spanning, "ratio": RATIOS["sag"]}
    for kind in ("sway", "rail sway"):
        if nodes := [next(iter(gauge.weights)) for gauge in draft.gauges if gauge.kind == kind]:
            table[kind.replace(" ", "_")] = {"sway": nodes, "ratio": RATIOS[kind], "loads": "variable"}
    return table


def _is_beam(draft: Draft, member: str) -> bool:
    return "type" not in draft.members[member] and not member.startswith("lantern_post")


def _is_on_left(draft: Draft, member: str, bay: Bay) -> bool:
    return sum(draft.nodes[node][0] for node in draft.members[member]["nodes"]) / 2 < bay.left + bay.span / 2
