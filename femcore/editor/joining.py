"""Joins what a move has brought together, so that a frame which looks whole is whole."""

from copy import deepcopy
from typing import Any

import numpy as np

from femcore.arrays import as_points
from femcore.builder import Model, node_points
from femcore.editor import drafting, removing
from femcore.editor.source import Plain, entries
from femcore.errors import ModelError
from femcore.model import editing
from femcore.model.parameters import Address
from femcore.present.drawing.sketch import Sketch
from femcore.results.view import view_of

_NEAR = 1e-5  # of the structure's size
_GEOMETRY = ("units", "parameters", "materials", "sections", "nodes", "members")


def move_and_join(data: Plain, nodes: list[str], dx: float, dy: float) -> str:
    """What touched before the move is meant to stay apart, as are the two nodes of a link."""
    try:
        together, touching = _coincident(data), _on_members(data)
    except ModelError:  # a model with a fault has no geometry, but may be mended by a move
        return drafting.move(data, nodes, dx, dy)
    notes = [drafting.move(data, nodes, dx, dy)]
    linked = [set(map(str, link.get("nodes", ()))) for link in entries(data, "links").values()]
    for pair in _coincident(data):
        if pair not in together and set(pair) not in linked and all(name in data["nodes"] for name in pair):
            # That node stays which lies on a member, or else which stood still.
            lost, kept = sorted(pair, key=lambda name: (isinstance(data["nodes"][name], dict), name not in nodes))
            notes.append(_merge(data, lost, kept))
    for (node, member), at in _on_members(data).items():
        if (node, member) not in touching:
            notes.append(_put_on(data, node, member, at))
    return " ".join(filter(None, notes))


def _coincident(data: Plain) -> list[tuple[str, str]]:
    located = node_points(_geometry(data))
    names, points = list(located), as_points(np.reshape([*located.values()], (-1, 2)))
    near = np.abs(points[:, None] - points) <= _NEAR * np.abs(points - points[:1]).max(initial=0.0)
    return [(names[first], names[second]) for first, second in np.argwhere(np.triu(near, 1))]


def _on_members(data: Plain) -> dict[tuple[str, str], float]:
    """For each node that lies within a member and is not joined to it, the position."""
    view, found = view_of(Model.from_dict(_geometry(data))), {}
    points, near = as_points(view.coordinates), _NEAR * view.size
    for member, axis in zip(view.members, Sketch(view).axes, strict=True):  # the lines that the page snaps to
        steps = np.diff(axis)
        shares = ((points[:, None] - axis[:-1]) / steps).real.clip(0, 1)
        gaps = np.abs(axis[:-1] + shares * steps - points[:, None])
        for node in np.flatnonzero(gaps.min(axis=1) <= near).tolist():
            piece = gaps[node].argmin()
            at = (piece + shares[node, piece]) / len(steps) * member.length
            if node not in member.all_nodes and near < at < member.length - near:
                found[view.node_names[node], member.name] = float(at)
    return found


def _geometry(data: Plain) -> Plain:
    return {key: data[key] for key in _GEOMETRY if key in data}


def _put_on(data: Plain, node: str, member: str, at: float) -> str:
    if isinstance(written := data["nodes"][node], dict):
        return f"{node} is NOT joined to {member}: it already lies on {written.get('on')}."
    if any(map(drafting.is_expression, written)):
        return f"{node} is NOT joined to {member}: an expression places it."
    data["nodes"][node] = {"on": member, "at": drafting.rounded(round(at, 6))}
    try:
        Model.from_dict(_geometry(data))
    except ModelError as error:
        raise ModelError(f"{node} cannot be joined to {member}, so it stays where it was. {error}") from None
    return f"{node} is joined to {member}."


def _merge(data: Plain, lost: str, kept: str) -> str:
    """All that names `lost` passes to `kept`. A member between the two goes."""
    if isinstance(data["nodes"][lost], dict) and data["nodes"][lost].get("on") != data["nodes"][kept].get("on"):
        return f"{lost} is NOT joined to {kept}: each lies on a member of its own."
    ends = {name: set(member["nodes"]) for name, member in data["members"].items()}
    for name, own in ends.items():
        if twin := lost in own and next((other for other in ends if ends[other] == own ^ {lost, kept}), None):
            raise ModelError(f"{lost} cannot be joined to {kept}: {name} would lie on {twin}. Delete one first.")
    if lost in entries(data, "masses") and kept in data["masses"]:
        raise ModelError(f"{lost} cannot be joined to {kept}: both have a mass. Give one of them the sum first.")
    notes, gone = [f"{lost} is joined to {kept}, and takes its name."], list[Address]()
    for name in (name for name, own in ends.items() if own == {lost, kept}):
        removing.remove(data, ("members", name), gone)
    if lost in entries(data, "supports") and kept in data["supports"]:
        removing.remove(data, ("supports", lost), gone)
    while uses := editing.places_using(data, "nodes", lost):
        _redirect(data, uses[0], lost, kept)
    data["nodes"].pop(lost, None)
    return " ".join([*notes, removing.also_removed(gone)]).strip()


def _redirect(data: Plain, use: Address, lost: str, kept: str) -> None:
    holder: Any = data
    for step in use[:-1]:
        holder = holder[step]
    if use[0] in ("supports", "masses"):
        holder[kept] = holder.pop(lost)
    elif not (isinstance(holder, list) and kept in holder):
        holder[use[-1]] = kept
    else:
        holder.remove(lost)
        if use[0] == "cases" and (load := data["cases"][use[1]]["loads"][use[3]]).get("type") == "nodal":
            data["cases"][use[1]]["loads"].append(deepcopy(load) | {"node": kept})  # it carries both loads
