"""The lines and arcs of a DXF drawing."""

import cmath
import math
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

from femcore.errors import ModelError
from femcore.exchange.extras import require

UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "dm": 14}  # of the header's $INSUNITS
_MOST_SEGMENTS = 200_000
_DEEPEST_BLOCK = 16
_ANNOTATION = ("TEXT", "MTEXT", "DIMENSION", "HATCH", "POINT", "LEADER", "MULTILEADER", "ATTDEF", "VIEWPORT")


class Segment(NamedTuple):
    """`bulge` is the tangent of a quarter of the arc's angle: 0 for a line, positive if it runs anticlockwise."""

    start: complex
    end: complex
    bulge: float
    layer: str


class Drawing(NamedTuple):
    segments: list[Segment]
    unit_code: int
    ignored: Counter[str]  # by type, the entities that have a shape but are no line and no arc


def read_drawing(path: str | os.PathLike[str]) -> Drawing:
    """The model space, with blocks and polylines taken apart. Layers that are off or frozen are left out."""
    ezdxf = require("ezdxf", "dxf", "DXF files")
    if not os.path.isfile(path):
        raise ModelError("there is no such file. Check the name and the folder.")
    try:
        document = ezdxf.readfile(path)
    except Exception as error:  # a damaged file fails in many ways inside the parser
        cause = getattr(error, "strerror", None) or "it is no DXF drawing, or a damaged one"
        raise ModelError(f"cannot be read ({cause}). Save it from the CAD program as DXF, not DWG.") from None
    hidden = {layer.dxf.name.casefold() for layer in document.layers if layer.is_off() or layer.is_frozen()}
    drawing = Drawing([], document.header.get("$INSUNITS", 0), Counter())
    for count, (entity, layer) in enumerate(_flattened(document.modelspace(), "0", 0)):
        if count > _MOST_SEGMENTS:
            raise ModelError(f"it holds more than {_MOST_SEGMENTS:,} entities. Save the frame's axes on their own.")
        if layer.casefold() in hidden:
            continue
        if entity.dxftype() in ("LINE", "ARC", "CIRCLE"):
            drawing.segments.extend(_segments(entity, layer))
        elif entity.dxftype() not in _ANNOTATION:
            drawing.ignored[entity.dxftype()] += 1
    return drawing


def _flattened(entities: Iterable[Any], inherited: str, depth: int) -> Iterator[tuple[Any, str]]:
    if depth > _DEEPEST_BLOCK:
        raise ModelError("its blocks hold one another without end. Explode them in the CAD program.")
    for entity in entities:
        layer = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = inherited if layer == "0" else layer
        if entity.dxftype() == "INSERT":
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _flattened(copy.virtual_entities(), layer, depth + 1)
        elif entity.dxftype() in ("LWPOLYLINE", "POLYLINE"):
            yield from _flattened(entity.virtual_entities(), layer, depth + 1)
        else:
            yield entity, layer


def _segments(entity: Any, layer: str) -> Iterator[Segment]:
    if entity.dxftype() == "LINE":
        points, sweep = [entity.dxf.start, entity.dxf.end], 0.0
    else:
        first, last = (entity.dxf.start_angle, entity.dxf.end_angle) if entity.dxftype() == "ARC" else (0.0, 360.0)
        sweep = (last - first) % 360 or 360.0
        parts = 1 if sweep <= 180 + 1e-9 else 2
        points = list(entity.vertices([first + sweep * part / parts for part in range(parts + 1)]))
        sweep *= math.copysign(1 / parts, entity.dxf.extrusion.z)  # a mirrored arc is seen from behind
    flat = [complex(point.x, point.y) for point in points]
    if not all(map(cmath.isfinite, flat)):
        raise ModelError(f"a {entity.dxftype()} on layer '{layer}' has no finite coordinates. Delete it.")
    tilted = sweep and abs(entity.dxf.extrusion.normalize().z) < 1 - 1e-9
    if tilted or abs(points[-1].z - points[0].z) > 1e-6 * abs(flat[1] - flat[0]):
        raise ModelError(
            f"a {entity.dxftype()} on layer '{layer}', at ({flat[0].real:g}, {flat[0].imag:g}), leaves the x-y plane. "
            "Draw the frame flat, with y upwards."
        )
    for start, end in pairwise(flat):
        yield Segment(start, end, math.tan(math.radians(sweep) / 4), layer)
