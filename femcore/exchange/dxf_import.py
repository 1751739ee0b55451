"""A model from a drawing: lines and arcs become members, and layers become sections."""

import cmath
import math
import os
import warnings
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from femcore.builder import Model
from femcore.errors import FemcoreWarning, ModelError, listing, unknown
from femcore.exchange.dxf_reading import UNIT_CODES, Drawing, Segment, read_drawing
from femcore.model.profiles import find_profile
from femcore.model.units import METRES
from femcore.present.text import counted

__all__ = ["import_dxf"]

_STAND_IN = "IPE 300"
_LIKELY_SIZES = (0.2, 2000.0)  # metres


def import_dxf(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    tolerance: float = 0.001,
    layers: Sequence[str] | None = None,
    material: str = "S235",
) -> Model:
    """The frame in a DXF drawing, in kN and m, still without supports and loads.

    `unit` is that of the drawing, by default the one that it states. Ends within `tolerance` metres of one another
    are joined, and a member is divided where another ends on it. A layer named after a profile gets that profile.
    """
    model, notes = model_from_drawing(path, unit, tolerance, layers, material)
    for note in notes:
        warnings.warn(note, FemcoreWarning, stacklevel=2)
    return model


def model_from_drawing(
    path: str | os.PathLike[str], unit: str | None, tolerance: float, layers: Sequence[str] | None, material: str
) -> tuple[Model, list[str]]:
    """The model, and what the user should know about it."""
    if not 0 < tolerance < math.inf:
        raise ModelError(f"tolerance: give a positive length in metres, not {tolerance}.")
    try:
        drawing = read_drawing(path)
        notes = [f"Left out, as neither line nor arc: {count} {kind}." for kind, count in drawing.ignored.items()]
        nodes, members = _joined(_chosen(drawing, unit, layers), tolerance, notes)
        data: dict[str, Any] = {
            "sections": _sections([segment.layer for segment in members.values()], material, notes),
            "nodes": {f"N{i}": [round(z.real, 9) + 0.0, round(z.imag, 9) + 0.0] for i, z in enumerate(nodes, 1)},
            "members": {f"M{i}": _member(key[:2], segment) for i, (key, segment) in enumerate(members.items(), 1)},
        }
        size = float(max(np.ptp(nodes.real), np.ptp(nodes.imag)))
        if not _LIKELY_SIZES[0] < size < _LIKELY_SIZES[1]:
            notes.append(f"The frame measures {size:g} m. If that is wrong, give the drawing's unit.")
        return Model.from_dict(data), notes
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None


def _chosen(drawing: Drawing, unit: str | None, layers: Sequence[str] | None) -> list[Segment]:
    """The segments on the wanted layers, in metres."""
    unit = unit or next((symbol for symbol, code in UNIT_CODES.items() if code == drawing.unit_code), None)
    if unit is None:
        raise ModelError(f"the drawing does not state a unit that femcore knows. Give its unit: {listing(METRES)}.")
    if unit not in METRES:
        raise unknown("unit", "unit of length", unit, METRES)
    present = {segment.layer.casefold(): segment.layer for segment in drawing.segments}
    layers = [layers] if isinstance(layers, str) else layers
    for layer in layers or ():
        if layer.casefold() not in present:
            raise unknown("layers", "visible layer with lines or arcs called", layer, present.values())
    wanted, scale = {layer.casefold() for layer in layers or present}, float(METRES[unit])
    return [
        Segment(start * scale, end * scale, bulge, present[layer.casefold()])
        for start, end, bulge, layer in drawing.segments
        if layer.casefold() in wanted
    ]


def _joined(
    segments: list[Segment], tolerance: float, notes: list[str]
) -> tuple[np.ndarray, dict[tuple[int, int, int], Segment]]:
    """The nodes, from left to right, and the members by their two nodes and their rise."""
    from scipy.spatial import KDTree

    long = [segment for segment in segments if abs(segment.end - segment.start) > tolerance]
    if not long:
        raise ModelError("it holds no line or arc longer than the tolerance. Draw the members' axes in model space.")
    ends = np.array([end for segment in long for end in segment[:2]])
    tree, leader = KDTree(_pairs(ends)), np.full(len(ends), -1)
    for index, near in enumerate(tree.query_ball_point(tree.data, tolerance)):
        if leader[index] < 0:  # the end drawn first stays, so none moves further than the tolerance
            leader[[other for other in near if leader[other] < 0]] = index
    nodes, node_of = np.unique(ends[leader], return_inverse=True)
    if moved := np.count_nonzero(abs(nodes[node_of] - ends) > 1e-9):
        notes.append(
            f"Joined {counted(int(moved), 'end')} to a node at most {abs(nodes[node_of] - ends).max():.2g} m away."
        )
    tree = KDTree(_pairs(nodes))
    members: dict[tuple[int, int, int], Segment] = {}
    dropped = len(segments) - len(long)
    for segment, (first, last) in zip(long, node_of.reshape(-1, 2).tolist(), strict=True):
        middle, radius = (segment.start + segment.end) / 2, abs(segment.end - segment.start) / 2 + 2 * tolerance
        near = [node for node in tree.query_ball_point([middle.real, middle.imag], radius) if node not in (first, last)]
        stops = [(0.0, first), *sorted(_stops(segment, nodes, near, tolerance)), (1.0, last)]
        for (low, start), (high, end) in pairwise(stops):
            bulge = math.tan(math.atan(segment.bulge) * (high - low))
            if start > end:  # from left to right, so that sagging moments are positive
                start, end, bulge = end, start, -bulge
            piece = Segment(nodes[start], nodes[end], bulge, segment.layer)
            key = (start, end, round(_rise(piece) / tolerance))
            if start == end or key in members:
                dropped += 1
            if key in members and members[key].layer != piece.layer:
                raise ModelError(
                    f"the layers '{members[key].layer}' and '{piece.layer}' both have a member that starts at "
                    f"({piece.start.real:g}, {piece.start.imag:g}) m and runs the same way. Delete one, or pick layers."
                )
            if start != end:
                members[key] = piece
    if dropped:
        notes.append(f"Left out {counted(dropped, 'piece')} drawn twice, or shorter than the tolerance.")
    return nodes, dict(sorted(members.items()))


def _stops(segment: Segment, nodes: np.ndarray, near: list[int], tolerance: float) -> list[tuple[float, int]]:
    """The nodes that lie on the segment, each with its share of the way along."""
    chord, sweep = segment.end - segment.start, 4 * math.atan(segment.bulge)
    if abs(_rise(segment)) < 1e-6 * tolerance:
        local = (nodes[near] - segment.start) / chord
        shares, misses = local.real, abs(local.imag * chord)
    else:
        centre = segment.start + chord / (1 - cmath.exp(1j * sweep))
        local = (nodes[near] - centre) / (segment.start - centre)
        shares = 0.5 + np.angle(local * cmath.exp(-0.5j * sweep)) / sweep
        misses = abs((abs(local) - 1) * (segment.start - centre))
    return [(t, node) for t, miss, node in zip(shares, misses, near, strict=True) if 0 < t < 1 and miss <= tolerance]


def _rise(segment: Segment) -> float:
    """Towards the left of the chord, where a clockwise arc lies."""
    return float(-segment.bulge * abs(segment.end - segment.start) / 2)


def _member(nodes: Sequence[int], segment: Segment) -> dict[str, Any]:
    rise = round(_rise(segment), 9)
    arc = {"arc": {"shape": "circle", "rise": rise}} if rise else {}
    return {"nodes": [f"N{node + 1}" for node in nodes], "section": segment.layer, **arc}


def _sections(layers: list[str], material: str, notes: list[str]) -> dict[str, dict[str, str]]:
    profiles = {layer: layer if _is_profile(layer) else None for layer in dict.fromkeys(layers)}
    if unnamed := [layer for layer, profile in profiles.items() if profile is None]:
        notes.append(
            f"No profile is named by the layers {listing(unnamed)}: {_STAND_IN} stands in. Put in the true sections."
        )
    return {layer: {"profile": profile or _STAND_IN, "material": material} for layer, profile in profiles.items()}


def _is_profile(name: str) -> bool:
    try:
        find_profile(name, "layer")
    except ModelError:
        return False
    return True


def _pairs(points: np.ndarray) -> np.ndarray:
    return np.column_stack([points.real, points.imag])
