"""The lines and arcs that a person sees in a DXF drawing, as points in space."""

import math
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from femcore.errors import FemcoreError, ModelError, unknown
from femcore.exchange.extras import require

UNIT_CODES = {"in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6, "dm": 14}  # of the header's $INSUNITS
_MOST_STROKES = 200_000
_MOST_ENTITIES = 2_000_000
_DEEPEST_BLOCK = 16
_LEAST_BULGE = 1e-6  # less is round-off, whose circle has a radius that no float can hold its ends on
_CONTROL_POINT = 16  # the flag of a polyline's vertex that only steers its spline
_ANNOTATION = ("TEXT", "MTEXT", "DIMENSION", "HATCH", "POINT", "LEADER", "MULTILEADER", "ATTDEF", "VIEWPORT")
_DAMAGED = "it is no DXF drawing, or a damaged one"


class Stroke(NamedTuple):
    """A line, or a circular arc of at most a half turn: its start, its middle and its end."""

    points: tuple[tuple[float, float, float], ...]
    layer: str


class Drawing(NamedTuple):
    strokes: list[Stroke]
    unit_code: int  # 0 if it states none
    ignored: Counter[str]  # what is visible on the chosen layers, but gives no member


def read_drawing(path: str | os.PathLike[str], layers: Sequence[str] | None) -> Drawing:
    """The chosen layers of the model space, with blocks and polylines taken apart."""
    ezdxf = require("ezdxf", "dxf", "DXF files")
    if not os.path.isfile(path):
        raise ModelError("there is no such file. Check the name and the folder.")
    try:
        document = ezdxf.readfile(path)
        reader = _Reader(document, layers)
        reader.read(document.modelspace(), ezdxf.math.Matrix44(), "0", ())
        # ezdxf makes up a header, in metres, for a file that has none.
        unit_code = int(document.header.get("$INSUNITS", 0)) if b"$INSUNITS" in Path(path).read_bytes() else 0
    except FemcoreError:
        raise
    except Exception as error:  # a damaged file fails in many ways, inside the parser and in the entities it leaves
        cause = getattr(error, "strerror", None) or _DAMAGED
        raise ModelError(f"cannot be read ({cause}). Save it from the CAD program as DXF, not DWG.") from None
    for layer in layers or ():
        if _decoded(layer).casefold() not in reader.drawn_on:
            raise unknown("layers", "visible layer with lines or arcs called", layer, reader.drawn_on.values())
    return Drawing(reader.strokes, unit_code, reader.ignored)


def _decoded(name: str) -> str:
    """Files before AutoCAD 2007 spell a letter that their code page lacks as \\U+00FC."""
    letters = re.sub(r"\\[Uu]\+([0-9A-Fa-f]{4})", lambda found: chr(int(found[1], 16)), name)
    return letters.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


class _Reader:
    def __init__(self, document: Any, layers: Sequence[str] | None) -> None:
        self.strokes: list[Stroke] = []
        self.ignored: Counter[str] = Counter()
        self.drawn_on: dict[str, str] = {}  # the visible layers with lines or arcs, by their folded names
        self._chosen = {_decoded(layer).casefold() for layer in layers or ()}
        table = {_decoded(layer.dxf.name).casefold(): layer for layer in document.layers}
        self._frozen = {name for name, layer in table.items() if layer.is_frozen()}
        self._off = {name for name, layer in table.items() if layer.is_off()}
        self._visited = 0

    def read(self, entities: Iterable[Any], placement: Any, inherited: str, within: tuple[str, ...]) -> None:
        for entity in entities:
            self._count()
            kind, graphic = entity.dxftype(), entity.dxf.is_supported("layer")
            layer = _decoded(entity.dxf.layer) if graphic else "0"
            layer = inherited if layer == "0" else layer
            # Freezing a block's layer hides all of it. Switching it off hides only the parts that take that layer.
            if layer.casefold() in self._frozen or (graphic and entity.dxf.get("invisible", 0)):
                continue
            if kind == "INSERT":
                self._read_block(entity, placement, layer, within)
            elif kind in ("LINE", "ARC", "CIRCLE", "LWPOLYLINE") or (kind == "POLYLINE" and not _is_mesh(entity)):
                if layer.casefold() not in self._off:
                    layer = self.drawn_on.setdefault(layer.casefold(), layer)
                if self._wanted(layer):
                    self._read_curve(entity, placement, layer)
            elif kind not in _ANNOTATION and self._wanted(layer):
                self.ignored["mesh" if kind == "POLYLINE" else kind] += 1

    def _wanted(self, layer: str) -> bool:
        return layer.casefold() not in self._off and (not self._chosen or layer.casefold() in self._chosen)

    def _count(self) -> None:
        self._visited += 1
        if self._visited > _MOST_ENTITIES or len(self.strokes) > _MOST_STROKES:
            raise ModelError(f"it holds more than {_MOST_STROKES:,} entities. Save the frame's axes on their own.")

    def _read_block(self, insert: Any, placement: Any, layer: str, within: tuple[str, ...]) -> None:
        from ezdxf.xclip import XClip

        block, name = insert.block(), _decoded(insert.dxf.get("name", ""))
        if block is None:
            self.ignored[f"missing block '{name}'"] += 1
        elif block.block.is_xref or block.block.is_xref_overlay:
            self.ignored[f"external reference '{name}'"] += 1
        elif XClip(insert).has_clipping_path and XClip(insert).is_clipping_enabled:
            self.ignored[f"clipped block '{name}'"] += 1
        elif name in within or len(within) > _DEEPEST_BLOCK:
            if self._wanted(layer):
                raise ModelError("its blocks hold one another without end. Explode them in the CAD program.")
        else:
            insert.dxf.zscale = insert.dxf.zscale or 1  # LibreCAD knows no z, and writes 0
            for copy in insert.multi_insert() if insert.mcount > 1 else [insert]:
                self._count()
                self.read(block, copy.matrix44() * placement, layer, (*within, name))

    def _read_curve(self, entity: Any, placement: Any, layer: str) -> None:
        for points, curved in _pieces(entity):
            if curved and not _keeps_circles(entity.ocs(), placement):
                self.ignored["arc stretched to an ellipse by its block"] += 1
                continue
            placed = tuple(point.xyz for point in placement.transform_vertices(points))
            if not all(abs(coordinate) < 1e15 for point in placed for coordinate in point):
                raise ModelError(f"a {entity.dxftype()} on layer '{layer}' has no finite coordinates. Delete it.")
            self.strokes.append(Stroke(placed, layer))


def _is_mesh(polyline: Any) -> bool:
    return bool(polyline.is_polygon_mesh or polyline.is_poly_face_mesh)


def _keeps_circles(axes: Any, placement: Any) -> bool:
    x, y = placement.transform_directions([axes.ux, axes.uy])
    return bool(max(abs(x.dot(x) - y.dot(y)), abs(x.dot(y))) <= 1e-6 * x.dot(x))


def _pieces(entity: Any) -> Iterator[tuple[list[Any], bool]]:
    """The start, middle and end of each piece in its block's axes, and whether it is curved."""
    from ezdxf.math import Vec3

    kind = entity.dxftype()
    if kind == "LINE":
        yield [entity.dxf.start, entity.dxf.start.lerp(entity.dxf.end), entity.dxf.end], False
    elif kind in ("ARC", "CIRCLE"):
        first, last = (entity.dxf.start_angle, entity.dxf.end_angle) if kind == "ARC" else (0.0, 360.0)
        sweep = (last - first) % 360 or 360.0
        steps = 2 if sweep <= 180 + 1e-9 else 4
        points = list(entity.vertices([first + sweep * step / steps for step in range(steps + 1)]))
        yield from ((points[step : step + 3], True) for step in range(0, steps, 2))
    else:
        corners = _corners(entity)
        flat = kind == "LWPOLYLINE" or entity.is_2d_polyline
        for (start, bulge), (end, _) in pairwise(corners + corners[:1] * bool(entity.is_closed)):
            bulge = bulge if flat and not abs(bulge) < _LEAST_BULGE else 0.0
            for points in _bulged(Vec3(start), Vec3(end), bulge):
                yield list(entity.ocs().points_to_wcs(points)) if flat else points, bool(bulge)


def _corners(polyline: Any) -> list[tuple[Any, float]]:
    if polyline.dxftype() == "LWPOLYLINE":
        return [((x, y, polyline.dxf.elevation), bulge) for x, y, bulge in polyline.get_points("xyb")]
    drawn = [vertex.dxf for vertex in polyline.vertices if not vertex.dxf.flags & _CONTROL_POINT]
    if polyline.is_3d_polyline:
        return [(vertex.location, 0.0) for vertex in drawn]
    return [
        (vertex.location.replace(z=polyline.dxf.elevation.z or vertex.location.z), vertex.bulge) for vertex in drawn
    ]


def _bulged(start: Any, end: Any, bulge: float) -> list[list[Any]]:
    """`bulge` is the tangent of a quarter of the arc's angle, positive if it runs anticlockwise."""
    middle = start.lerp(end) - (end - start).replace(z=0.0).orthogonal() * (bulge / 2)
    if not abs(bulge) > 1 + 1e-9:
        return [[start, middle, end]]
    half = math.tan(math.atan(bulge) / 2)
    return _bulged(start, middle, half) + _bulged(middle, end, half)
