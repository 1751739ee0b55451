"""The part of the page in which a selector shows any result. All is drawn here; the script only shows it."""

import base64
import math
import zlib
from typing import Any

import msgspec
import numpy as np

from femcore.arrays import Floats
from femcore.present import result_tables, summary
from femcore.present.drawing import diagrams, motions
from femcore.present.drawing.lettering import Page, lay_out
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.svg import on_page, to_svg
from femcore.present.html import as_html, render
from femcore.present.readout import Readout
from femcore.present.report.calculation import Calculation
from femcore.present.text import counted, figure

_MOST_RESULTS = 30
_MOST_MEMBERS = 280  # in all results together, each of which is drawn several times
_LARGEST_FRAME = 1000  # members; in more, the pointer could not tell one from the next
_ROOM = 50 + 22j  # for labels beside and above the largest ordinate, in points
_DIAGRAMS = ("M", "V", "N", "stress", "pressure")


def viewer(calculation: Calculation) -> list[str]:
    """What leads and what governs it come first, then the cases, should the page have no room for all."""
    results, structure, sketch = calculation.results, calculation.structure, calculation.sketch
    if not calculation.leading or len(sketch.members) > _LARGEST_FRAME:
        return []
    governing = summary.cited(structure, map(result_tables.governing, calculation.for_strength[:1]))
    others = () if structure.combination_count > _MOST_RESULTS else structure.combinations
    names = dict.fromkeys([*governing, *structure.cases, *structure.paths, *others, *calculation.cited])
    room = min(_MOST_RESULTS, max(_MOST_MEMBERS // len(sketch.members) - len(calculation.leading), 0))
    kept = [name for name in names if name in results or name in results.envelopes][:room]
    readouts = list(dict.fromkeys([*calculation.leading, *calculation.chosen, *map(calculation.named, kept)]))
    first, page = readouts[0], _page(sketch)
    quantities = [q for q in dict.fromkeys([diagrams.telling(sketch, first), *_DIAGRAMS]) if first.extremes(q)]
    quantities.append("deflection")
    data = {
        "members": [_places(sketch, page, index) for index in range(len(sketch.members))],
        "diagrams": {q: diagrams.KINDS[q].title for q in quantities},
        "units": {quantity: unit.symbol for quantity, unit in first.units.items()},
        "states": [_state(sketch, page, readout, quantities) for readout in readouts],
    }
    singles = (structure.cases, structure.paths, structure.combinations)
    missing = len(structure.cases) + len(structure.paths) + structure.combination_count
    missing -= len({readout.name for readout in readouts if any(readout.name in each for each in singles)})
    note = f"This selector lacks {counted(missing, 'result')}, which the envelopes do count; --case NAME adds one. "
    packed = base64.b64encode(zlib.compress(msgspec.json.encode(data), 4)).decode()
    return [render("viewer.html", data=packed, note=note * (missing > 0))]


def _page(sketch: Sketch) -> Page:
    """With room for any diagram, so that the structure stands still while the diagram changes."""
    scene, points = sketch.scene(""), np.concatenate(sketch.axes)
    room = (max(diagrams.reach(sketch), motions.SWING * 1.3) * (1 + 1j) + _ROOM) * scene.pt
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    scene.draw("leader", [low - room, high + room])
    return lay_out(scene, with_text=False)


def _places(sketch: Sketch, page: Page, index: int) -> dict[str, Any]:
    """Where the pointer can read a member. The two sides of a jump are set a little apart."""
    member, x = sketch.members[index], sketch.positions[index]
    jump = np.diff(x) < 1e-7 * member.length
    sides = np.append(0, jump) - np.append(jump, 0)
    points = on_page(page, sketch.points(index, x) + 0.5 * sides * sketch.pt * sketch.tangents(index, x))
    places = [
        f"{('', 'just after ', 'just before ')[side]}x = {figure(at)} {sketch.structure.units.length}"
        for side, at in zip(sides, _rounded(x, member.length), strict=True)
    ]
    return {"name": member.name, "places": places, "points": points.round(1).view(float).reshape(-1, 2).tolist()}


def _state(sketch: Sketch, page: Page, readout: Readout, quantities: list[str]) -> dict[str, Any]:
    scenes = {quantity: diagrams.diagram_scene(sketch, readout, quantity) for quantity in quantities}
    values: list[dict[str, Any]] = [{} for _ in sketch.members]
    for quantity in (*_DIAGRAMS, "ux", "uy"):
        for index, extremes in readout.extremes(quantity).items():
            size, factor = abs(readout.shown(quantity, extremes.largest.value)), readout.units[quantity].factor
            low, high = readout.bounds(index, quantity, sketch.positions[index])
            values[index][quantity] = [_rounded(factor * each, size) for each in (low, high)[low is high :]]
    title, *recipe = summary.heading(readout)
    return {
        "name": readout.name,
        "group": title.partition(" ")[0],
        "recipe": " ".join(recipe),
        "pictures": {k: {"svg": to_svg(s, page), "title": s.title, "caption": s.caption} for k, s in scenes.items()},
        "values": values,
        "tables": str(as_html(result_tables.details(readout))),
    }


def _rounded(values: Floats, size: float) -> list[float]:
    """To four digits of `size`."""
    return (values.round(3 - math.floor(math.log10(size))) + 0.0 if size else np.zeros(len(values))).tolist()
