"""Diagrams as a DXF drawing, at full size: a row for each result, and in it a picture for each quantity."""

import io
from typing import Any

import numpy as np

from femcore.exchange.dxf_reading import UNIT_CODES
from femcore.exchange.extras import require
from femcore.present.drawing.diagrams import diagram_scene
from femcore.present.drawing.lettering import lay_out
from femcore.present.drawing.loading import structure_scene
from femcore.present.drawing.motions import deflected_scene
from femcore.present.drawing.scene import BLUE, FONT_SIZE, GREEN, GREY, INK, RED, Label, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.readout import Readout
from femcore.present.summary import in_full
from femcore.results.results import Results
from femcore.results.view import view_of

_COLOURS = {BLUE: 5, RED: 1, GREEN: 3, GREY: 8}  # all else is 7: black on white, white on black
_SHADING = ("positive", "negative")  # their outlines are drawn anyway
_RESULT_STYLES = ("positive line", "negative line", "tension", "compression", "deformed", "deformed bar", "slack")
_CAPITALS = 0.7  # DXF sizes text by the height of its capitals
_GUTTER = 30.0


def to_dxf(results: Results, everything: bool) -> bytes:
    ezdxf = require("ezdxf", "dxf", "DXF files")
    structure = view_of(results)
    document = ezdxf.new("R2010", units=UNIT_CODES[structure.units.length])
    sketch = Sketch(structure)
    rows = [{"STRUCTURE": structure_scene(sketch)}]
    for source in in_full(results, everything):
        readout = Readout(source)
        row = {q.upper(): diagram_scene(sketch, readout, q) for q in ("M", "V", "N", "pressure") if readout.extremes(q)}
        rows.append(row if readout.is_envelope else row | {"DEFLECTED": deflected_scene(sketch, readout)})
    pages = [lay_out(scene) for row in rows for scene in row.values()]
    low = np.array([page.corner for page in pages])
    high = low + sketch.pt * np.array([complex(page.width, page.height) for page in pages])
    step = complex(high.real.max() - low.real.min(), high.imag.max() - low.imag.min()) + _GUTTER * sketch.pt * (1 + 1j)
    for down, row in enumerate(rows):
        for across, (layer, scene) in enumerate(row.items()):
            _add(document, scene, layer, complex(across * step.real, -down * step.imag))
    middle = low[0] + complex(2 * step.real, (1 - len(rows) / 2) * step.imag)
    document.set_modelspace_vport(max(len(rows) * step.imag, 3 * step.real), (middle.real, middle.imag))
    text = io.StringIO()
    document.write(text)
    return bytes(document.encode(text.getvalue()))


def _add(document: Any, scene: Scene, layer: str, shift: complex) -> None:
    from ezdxf.enums import TextEntityAlignment

    space = document.modelspace()

    def attributes(name: str, colour: str | None) -> dict[str, Any]:
        if name not in document.layers:
            document.layers.add(name)
        return {"layer": name, "color": _COLOURS.get(colour or "", 7)}

    def write(label: Label, size: float, align: Any) -> None:
        entity = space.add_text(_literal(label.text), dxfattribs=attributes("TEXT", label.colour))
        entity.dxf.height, entity.dxf.rotation = size * _CAPITALS * scene.pt, np.angle(label.direction, deg=True)
        entity.set_placement(((label.centre + shift).real, (label.centre + shift).imag), align=align)

    for name, style, paths in scene.painted():
        own = layer if name in _RESULT_STYLES else "TEXT" if name == "leader" else "STRUCTURE"
        for path in paths if name not in _SHADING else ():
            points = [(point.real, point.imag) for point in (path + shift).tolist()]
            space.add_lwpolyline(points, close=bool(style.fill), dxfattribs=attributes(own, style.line or style.fill))
    for label in scene.labels:
        write(label, FONT_SIZE, TextEntityAlignment.MIDDLE_CENTER)
    for at, size, text in lay_out(scene).lines:
        write(Label(at, text, INK), size, TextEntityAlignment.MIDDLE_LEFT)


def _literal(text: str) -> str:
    """In DXF text a caret starts a control character, and two per cent signs a symbol."""
    return (text.replace("%", "%%%") if "%%" in text else text).replace("^", "^ ")
