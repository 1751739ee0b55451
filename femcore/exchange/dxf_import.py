"""A model from a drawing: lines and arcs become members, and layers become sections."""

import cmath
import math
import os
import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from femcore.builder import Model
from femcore.errors import FemcoreWarning, ModelError, listing, unknown
from femcore.exchange.dxf_reading import UNIT_CODES, Drawing, Stroke, read_drawing
from femcore.exchange.planes import Plane, parse_plane, plane_listing, planes_of
from femcore.model.profiles import find_profile
from femcore.model.units import METRES
from femcore.present.text import counted

__all__ = ["import_dxf"]

_STAND_IN = "IPE 300"
# In metres: the least size, the greatest width and the greatest height that raise no question about the unit.
_USUAL_SIZE = (1.5, 250.0, 60.0)
_POSSIBLE_SIZE = (0.2, 2000.0, 2000.0)
_FREE_END_GAP, _JOINT_GAP = 0.25, 0.02  # metres; a free end may have been drawn up to a column's face
_APART = 1e-9  # of a member's length
_MOST_NOTES = 10  # of one kind
_PLANE_AXES = {2: (0, 1), 1: (0, 2), 0: (1, 2)}  # by a plane's normal, the axes that become x and y


class Segment(NamedTuple):
    """`bulge` is the tangent of a quarter of the arc's angle: 0 for a line, positive if it runs anticlockwise."""

    start: complex
    end: complex
    bulge: float
    layer: str


def import_dxf(
    path: str | os.PathLike[str],
    *,
    unit: str | None = None,
    tolerance: float = 0.001,
    layers: Sequence[str] | None = None,
    material: str = "S235",
    plane: str | None = None,
) -> Model:
    """The frame in a DXF drawing, in kN and m, still without supports and loads.

    `unit` is that of the drawing, by default the one that it states. Ends within `tolerance` metres of one another
    are joined, and a member is divided where another ends on it. A layer named after a profile gets that profile.
    `plane`, such as "z=6" in metres, picks one frame of a drawing in space.
    """
    model, _, notes = model_from_drawing(path, unit, tolerance, layers, material, plane)
    for note in notes:
        warnings.warn(note, FemcoreWarning, stacklevel=2)
    return model


def model_from_drawing(
    path: str | os.PathLike[str],
    unit: str | None,
    tolerance: float,
    layers: Sequence[str] | None,
    material: str,
    plane: str | None = None,
) -> tuple[Model, str, list[str]]:
    """The model, the unit and size that were found, and what else the user should know."""
    if not 0 < tolerance < math.inf:
        raise ModelError(f"tolerance: give a positive length in metres, not {tolerance}.")
    try:
        drawing = read_drawing(path, [layers] if isinstance(layers, str) else layers)
        notes = [f"Left out, though it may be visible: {count} {kind}." for kind, count in drawing.ignored.items()]
        if not drawing.strokes:
            raise ModelError(" ".join(["it holds no line or arc. Draw the members' axes in model space.", *notes]))
        symbol = unit or _stated_unit(drawing)
        if symbol not in METRES:
            raise unknown("unit", "unit of length", symbol, METRES)
        points = np.array([stroke.points for stroke in drawing.strokes]) * float(METRES[symbol])
        chosen = _only_plane(points, tolerance) if plane is None else parse_plane(plane)
        nodes, members = _joined(_flattened(drawing.strokes, points, chosen, tolerance, notes), tolerance, notes)
        notes += _gaps(nodes, members) + _overshoots(members)
        data: dict[str, Any] = {
            "sections": _sections([segment.layer for segment in members.values()], material, notes),
            "nodes": {f"N{i}": [round(z.real, 9) + 0.0, round(z.imag, 9) + 0.0] for i, z in enumerate(nodes, 1)},
            "members": {f"M{i}": _member(key[:2], segment) for i, (key, segment) in enumerate(members.items(), 1)},
        }
        outline = np.append(nodes, [_middle(segment) for segment in members.values()])
        width, height = float(np.ptp(outline.real)), float(np.ptp(outline.imag))
        notes += _question_of_size(width, height, symbol, _POSSIBLE_SIZE if unit else _USUAL_SIZE)
        found = (
            f"The unit is '{symbol}', as {'you gave' if unit else 'the drawing states'}. The frame in {chosen} is "
            f"{width:.5g} m wide and {height:.5g} m high."
        )
        return Model.from_dict(data), found, notes
    except ModelError as error:
        raise ModelError(f"{path}: {error}") from None


def _stated_unit(drawing: Drawing) -> str:
    for symbol, code in UNIT_CODES.items():
        if code == drawing.unit_code:
            return symbol
    sizes = np.ptp(np.reshape([stroke.points for stroke in drawing.strokes], (-1, 3)), axis=0)
    raise ModelError(
        f"the drawing does not state a unit that femcore knows, and measures "
        f"{' by '.join(f'{size:.6g}' for size in sizes if size)}. Give its unit (--unit): {listing(METRES)}."
    )


def _question_of_size(width: float, height: float, unit: str, limits: tuple[float, float, float]) -> list[str]:
    def fits(scale: float, least: float, widest: float, highest: float) -> bool:
        return max(width, height) * scale >= least and width * scale <= widest and height * scale <= highest

    if fits(1.0, *limits):
        return []
    scales = {symbol: float(size / METRES[unit]) for symbol, size in METRES.items()}
    others = [
        f" In {u} it is {width * s:.4g} m by {height * s:.4g} m." for u, s in scales.items() if fits(s, *_USUAL_SIZE)
    ]
    question = f"The frame measures {width:.4g} m by {height:.4g} m. Is its unit really '{unit}'?"
    return [f"{question}{''.join(others)} If not, give the drawing's unit (--unit)."]


def _only_plane(points: np.ndarray, tolerance: float) -> Plane:
    for axis in _PLANE_AXES:
        if np.ptp(points[..., axis]) <= tolerance:
            return Plane(axis, float(points[0, 0, axis]))
    choices = [planes_of(points.tolist(), axis, tolerance) for axis in _PLANE_AXES]
    planes = max(choices, key=lambda found: max(map(len, found.values()), default=0))
    cure = f"Pick layers, or one plane with --plane: {plane_listing(planes, 'line')}."
    raise ModelError(f"its lines do not lie in one plane square to x, y or z. {cure if planes else 'Draw it flat.'}")


def _flattened(
    strokes: list[Stroke], points: np.ndarray, plane: Plane, tolerance: float, notes: list[str]
) -> list[Segment]:
    right, up = _PLANE_AXES[plane.axis]
    inside = abs(points[..., plane.axis] - plane.position).max(axis=1) <= tolerance
    if not inside.any():
        others = plane_listing(planes_of(points.tolist(), plane.axis, tolerance), "line")
        raise ModelError(
            f"plane: no line lies in {plane}, in metres. Planes of that axis with lines: {others or 'none'}."
        )
    if outside := np.count_nonzero(~inside):
        notes.append(f"Left out {counted(int(outside), 'line')} outside the plane {plane}.")
    segments = []
    for number in np.flatnonzero(inside):
        start, middle, end = (points[number, :, right] + 1j * points[number, :, up]).tolist()
        bulge = -2 * ((middle - start) / (end - start)).imag if end != start else 0.0
        segments.append(Segment(start, end, bulge if abs(bulge) > 5e-7 else 0.0, strokes[number].layer))
    return segments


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
    shares, misses = _along_and_across(segment, nodes[near])
    return [(t, node) for t, miss, node in zip(shares, misses, near, strict=True) if 0 < t < 1 and miss <= tolerance]


def _along_and_across(segment: Segment, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each point's share of the way along the segment's line or circle, and its distance from that."""
    chord, sweep = segment.end - segment.start, 4 * math.atan(segment.bulge)
    if abs(sweep) < 1e-6:
        local = (points - segment.start) / chord
        return local.real, abs(local.imag * chord)
    centre = segment.start + chord / (1 - cmath.exp(1j * sweep))
    local = (points - centre) / (segment.start - centre)
    return 0.5 + np.angle(local * cmath.exp(-0.5j * sweep)) / sweep, abs((abs(local) - 1) * (segment.start - centre))


def _gaps(nodes: np.ndarray, members: dict[tuple[int, int, int], Segment]) -> list[str]:
    """A note for each node that comes close to a member without being joined to it."""
    from scipy.spatial import KDTree

    meeting, shortest = Counter(node for key in members for node in key[:2]), np.full(len(nodes), math.inf)
    for key, segment in members.items():
        shortest[list(key[:2])] = np.minimum(shortest[list(key[:2])], abs(segment.end - segment.start))
    reach = np.minimum(
        [_FREE_END_GAP if meeting[node] == 1 else _JOINT_GAP for node in range(len(nodes))], shortest / 10
    )
    tree, gaps = KDTree(_pairs(nodes)), {}
    for number, (key, segment) in enumerate(members.items(), 1):
        middle, radius = (segment.start + segment.end) / 2, abs(segment.end - segment.start) / 2 + _FREE_END_GAP
        near = [node for node in tree.query_ball_point([middle.real, middle.imag], radius) if node not in key[:2]]
        for node, share, miss in zip(near, *_along_and_across(segment, nodes[near]), strict=True):
            gap = miss if 0 < share < 1 else min(abs(nodes[node] - segment.start), abs(nodes[node] - segment.end))
            if gap < reach[node]:
                reach[node], gaps[node] = gap, number
    notes = [
        f"Node N{node + 1}, at ({nodes[node].real:g}, {nodes[node].imag:g}) m, is {reach[node] * 1e3:.3g} mm from "
        f"member M{number} and not joined to it. If it should be, close the gap or raise the tolerance (--tolerance)."
        for node, number in sorted(gaps.items())
    ]
    return notes[:_MOST_NOTES] + [f"So are {len(notes) - _MOST_NOTES} more nodes."] * (len(notes) > _MOST_NOTES)


def _overshoots(members: dict[tuple[int, int, int], Segment]) -> list[str]:
    """Braces cross on purpose. A line that crosses another and then ends in the air was likely meant to rest on it."""
    meeting = Counter(node for key in members for node in key[:2])
    starts, ends, bulges = (np.array([segment[field] for segment in members.values()]) for field in range(3))
    crossings: dict[tuple[int, ...], complex] = {}
    for index, (key, segment) in enumerate(members.items()):
        if segment.bulge or min(meeting[key[0]], meeting[key[1]]) > 1:
            continue
        chord = segment.end - segment.start
        first, last = (starts - segment.start) / chord, (ends - segment.start) / chord
        low, high = np.minimum(first.imag, last.imag), np.maximum(first.imag, last.imag)
        across = np.flatnonzero((low < -_APART) & (high > _APART) & (bulges == 0))
        shares = (first.conjugate() * last).imag[across] / (last - first).imag[across]
        for other, share in zip(across.tolist(), shares.tolist(), strict=True):
            if _APART < share < 1 - _APART:
                crossings[tuple(sorted((index, other)))] = segment.start + share * chord
        if len(crossings) > _MOST_NOTES:
            break
    notes = [
        f"Members M{first + 1} and M{second + 1} cross at ({round(at.real, 6) + 0:g}, {round(at.imag, 6) + 0:g}) m "
        "without a joint, and one has a free end. If they should be joined, end a line there."
        for (first, second), at in sorted(crossings.items())
    ]
    return notes[:_MOST_NOTES] + ["More members cross in this way."] * (len(notes) > _MOST_NOTES)


def _middle(segment: Segment) -> complex:
    return (segment.start + segment.end) / 2 - 0.5j * segment.bulge * (segment.end - segment.start)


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
