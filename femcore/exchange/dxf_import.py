"""A model from a drawing: lines and arcs become members, and layers become sections."""

import math
import os
import warnings
from collections.abc import Sequence
from typing import Any

import numpy as np

from femcore.builder import Model
from femcore.errors import FemcoreWarning, ModelError, listing, unknown
from femcore.exchange.dxf_doubts import missed_joints
from femcore.exchange.dxf_joining import Segment, join, middle_of, rise_of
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
_PLANE_AXES = {2: (0, 1), 1: (0, 2), 0: (1, 2)}  # by a plane's normal, the axes that become x and y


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
        nodes, members = join(_flattened(drawing.strokes, points, chosen, tolerance, notes), tolerance, notes)
        notes += missed_joints(nodes, members)
        data: dict[str, Any] = {
            "sections": _sections([segment.layer for segment in members.values()], material, notes),
            "nodes": {f"N{i}": [round(z.real, 9) + 0.0, round(z.imag, 9) + 0.0] for i, z in enumerate(nodes, 1)},
            "members": {f"M{i}": _member(key[:2], segment) for i, (key, segment) in enumerate(members.items(), 1)},
        }
        outline = np.append(nodes, [middle_of(segment) for segment in members.values()])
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


def _member(nodes: Sequence[int], segment: Segment) -> dict[str, Any]:
    rise = round(rise_of(segment), 9)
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
