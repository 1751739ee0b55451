"""Edits of the geometry: drawing, moving, copying and mirroring. A point is a complex number x + iy."""

import re
from collections.abc import Container
from contextlib import suppress
from copy import deepcopy
from itertools import count
from typing import Any

from femcore.builder import Model
from femcore.editor.source import Plain, entries, typed_value
from femcore.errors import ModelError
from femcore.model import schema
from femcore.model.parameters import parameters_of
from femcore.model.parsing import parse_model
from femcore.results.view import StructureView, view_of

_OTHER_END = {"start": "end", "end": "start"}
_WITH_UNIT = re.compile(r"\s*[-+]?[\d.]+(?:e[-+]?\d+)?(\s*[^\W\d][^\s]*)\s*")


def free_name(stem: str, taken: Container[str]) -> str:
    return next(name for number in count(1) if (name := f"{stem}{number}") not in taken)


def rounded(value: float) -> float:
    value = float(f"{value:.10g}")
    return int(value) if value.is_integer() else value


def in_unit_of(written: Any, value: float, data: Plain) -> Any:
    """A value in the model's units, in the unit of what was written before."""
    if isinstance(written, str) and (unit := _WITH_UNIT.fullmatch(written)):
        one = parameters_of(parse_model(_bare(data) | {"parameters": {"one": f"1{unit[1]}"}}))["one"]
        return f"{rounded(value / one.value)}{unit[1]}"
    return rounded(value)


def add_member(data: Plain, start: Plain, end: Plain, section: str) -> None:
    """Each end is a `node`, a place `on` a member `at` a length, or a `point`, whose coordinates may be typed."""
    if section not in entries(data, "sections"):
        raise ModelError("There is no section to draw with. Add one first.")
    nodes = [_node_for(data, place) for place in (start, end)]
    if nodes[0] == nodes[1] or _is_joined(data, nodes):
        raise ModelError("A member needs two nodes that no other member joins yet.")
    members = data.setdefault("members", {})
    members[free_name("m", members)] = {"nodes": nodes, "section": section}


def move(data: Plain, nodes: list[str], dx: float, dy: float) -> str:
    """A coordinate that an expression gives stays as it is, and a node on a member slides along it."""
    placed, bound = _placed(data), []
    for name in nodes:
        written, at = data["nodes"][name], placed[name]
        if isinstance(at, schema.NodeOnMember):
            if is_expression(written.get("at")):
                bound.append(name)
            elif not set(data["members"][at.on]["nodes"]) <= set(nodes):
                _slide(data, name, at, complex(dx, dy))
            continue
        for axis, shift in enumerate((dx, dy)):
            if shift and is_expression(written[axis]):
                bound.append(name)
            elif shift:
                written[axis] = in_unit_of(written[axis], round(at[axis] + shift, 9), data)
    names = ", ".join(dict.fromkeys(bound))
    return f"An expression places {names}, and is kept. Change its parameter, or type a number." if bound else ""


def copy(data: Plain, members: list[str], dx: str = "0", dy: str = "0", mirror: str | None = None) -> str:
    """Shifted, or mirrored about the upright line x = `mirror`. Nodes that fall on others are joined to them."""
    model = Model.from_dict(data)
    view, numbers = view_of(model), model.to_dict(expressions=False, derived=False)
    points = {name: complex(*view.coordinates[node]) for name, node in view.node_numbers.items()}
    shift = _point(data, [dx, dy] if mirror is None else [mirror, 0])

    def twin_of(node: str) -> str:
        at = points[node] + shift if mirror is None else 2 * shift - points[node].conjugate()
        name = next((name for name, other in points.items() if abs(other - at) < 1e-6 * view.size), None)
        if name is None:
            points[name := free_name("n", points)] = at
            data["nodes"][name] = _place_at(view, at) or [rounded(round(at.real, 9)), rounded(round(at.imag, 9))]
            if support := deepcopy(numbers.get("supports", {}).get(node)):
                if mirror is not None and isinstance(support, dict) and ("angle" in support or "only" in support):
                    raise ModelError(f"supports.{node}: a turned or one-way support is not mirrored. Draw that member.")
                data["supports"][name] = support
        return name

    for name in members:
        if view.members[view.member_numbers[name]].inner_nodes:
            raise ModelError(f"members.{name}: a member with a node on it is not copied. Draw it anew.")
        twin = deepcopy(data["members"][name]) if mirror is None else _reversed(numbers["members"][name])
        twin["nodes"] = [twin_of(node) for node in twin["nodes"]]
        if not _is_joined(data, twin["nodes"]):
            data["members"][free_name("m", data["members"])] = twin
    return "The copies have their supports, but no loads and no restraints yet."


def _reversed(member: Plain) -> Plain:
    """A mirror image runs the other way, so that its top stays its top."""
    twin = {_OTHER_END.get(key, key): value for key, value in deepcopy(member).items()}
    for value in (twin["nodes"], twin["section"], twin.get("foundation"), *entries(twin, "foundation").values()):
        if isinstance(value, list):
            value.reverse()
    if "hinges" in twin:
        twin["hinges"] = _OTHER_END.get(twin["hinges"], "both")
    if "haunches" in twin:
        twin["haunches"] = {_OTHER_END[end]: haunch for end, haunch in twin["haunches"].items()}
    for end in _OTHER_END:
        if offset := entries(twin, end).get("offset"):
            offset[0] = -offset[0]
    return twin


def _node_for(data: Plain, place: Plain) -> str:
    if "node" in place:
        return str(place["node"])
    nodes = data.setdefault("nodes", {})
    entry: Any
    if "on" in place:
        entry = {"on": place["on"], "at": rounded(place["at"])}
        same = (name for name, other in nodes.items() if other == entry)
    else:
        entry = [typed_value(each) if isinstance(each, str) else rounded(each) for each in place["point"]]
        at = _point(data, entry)
        fixed = {name: complex(*other) for name, other in _placed(data).items() if isinstance(other, tuple)}
        with suppress(ModelError):  # a model that is still being drawn may have no structure yet
            view = view_of(Model.from_dict(data))
            fixed |= {name: complex(*view.coordinates[node]) for name, node in view.node_numbers.items()}
            entry = _place_at(view, at) or entry
        same = (name for name, other in fixed.items() if abs(other - at) <= 1e-9 * abs(at))
    name = next(same, None) or free_name("n", nodes)
    nodes.setdefault(name, entry)
    return name


def _place_at(view: StructureView, at: complex) -> Plain | None:
    """The node that joins a straight beam at this point, if one passes through it."""
    near = 1e-6 * view.size
    for member in view.members:
        if member.type == "beam" and not member.given.arc:
            along = (at - complex(*member.point(0.0))) / complex(*member.tangent(0.0))
            if abs(along.imag) < near < along.real < member.length - near:
                return {"on": member.name, "at": rounded(along.real)}
    return None


def _slide(data: Plain, name: str, node: schema.NodeOnMember, shift: complex) -> None:
    view = view_of(Model.from_dict(data))
    member = view.members[view.member_numbers[node.on]]
    x = member.position(node.at)
    x += (shift * complex(*member.tangent(x)).conjugate()).real
    if 0 < x < member.length:
        data["nodes"][name]["at"] = in_unit_of(data["nodes"][name].get("at"), round(x, 6), data)


def _is_joined(data: Plain, nodes: list[str]) -> bool:
    return any(set(member.get("nodes", ())) == set(nodes) for member in entries(data, "members").values())


def is_expression(written: Any) -> bool:
    if isinstance(written, dict):
        return any(map(is_expression, written.values()))
    return isinstance(written, str) and written.lstrip().startswith("=")


def _bare(data: Plain) -> Plain:
    """A model with nothing but the units and the parameters, in which values can be read."""
    return {key: data[key] for key in ("units", "parameters") if key in data} | {
        "sections": {},
        "nodes": {},
        "members": {},
    }


def _placed(data: Plain) -> Plain:
    return parse_model(_bare(data) | {"nodes": entries(data, "nodes")}).nodes


def _point(data: Plain, typed: list[Any]) -> complex:
    values = [typed_value(each) if isinstance(each, str) else each for each in typed]
    return complex(*_placed(data | {"nodes": {"point": values}})["point"])
