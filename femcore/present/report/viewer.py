"""The part of the page in which a script draws any case or combination. The script does no mechanics."""

import base64
import json
import zlib
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from femcore.present import digest
from femcore.present.drawing import diagrams, motions
from femcore.present.drawing.lettering import Page, lay_out
from femcore.present.drawing.scene import BLUE, FONT_SIZE, RED, Scene
from femcore.present.drawing.sketch import Sketch
from femcore.present.drawing.svg import on_page, shapes, svg_element
from femcore.present.report.packing import QUANTITIES, Packer
from femcore.present.survey import Survey
from femcore.present.table import safe
from femcore.present.units import handy_unit
from femcore.results.results import Results
from femcore.results.values import Force

_BUDGET = 2_200_000  # bytes of compressed results
_MOST_RESULTS = 600
_MOST_MOVING = 60  # combinations with a wheel train, each of which needs a search of its own
_ROOM = (50.0, 22.0)  # for labels beside and above the largest ordinate, in points


def viewer(sketch: Sketch, results: Results, leading: list[Survey], governing: list[str]) -> str:
    """What leads, the cases and the `governing` combinations come first, should the page have no room for all."""
    structure, packer = results._structure, Packer(sketch, leading[0])
    states, stream = _packed(sketch, packer, _by_importance(results, leading, governing))
    order = {
        name: number for number, name in enumerate([*structure.cases, *structure.data.moving, *structure.combinations])
    }
    states.sort(key=lambda state: -1 if state["group"] == "Envelope" else order[state["name"]])
    missing = len({*results, *results.envelopes} - {state["name"] for state in states})
    note = (
        f"To keep the page small, {missing:,} results are not in this selector; the envelopes count them all. "
        * bool(missing)
    )
    scene = sketch.scene("")
    page = _page(sketch, scene)
    data = _geometry(sketch, scene, page, packer.having) | {"states": states, "stream": stream}
    inert = json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")  # no name can end the script
    layers = f'<g id="under"></g><g id="frame">{shapes(scene, page)}</g><g id="over"></g><g id="cursor"></g>'
    return f"""<div id="viewer" hidden>
<div class="controls">
<label>Result <select id="result"></select></label>
<label>Diagram <select id="quantity"></select></label>
</div>
<p id="recipe" class="note"></p>
<figure id="stage">{svg_element(page, layers, "The chosen diagram")}<div id="tip" hidden></div>
<figcaption id="legend"></figcaption></figure>
<p class="note">{safe(note)}Point at a member to read its values.</p>
<details><summary>Tables of this result</summary><div id="values"></div></details>
</div>
<script type="application/json" id="data">{inert}</script>"""


def _by_importance(results: Results, leading: list[Survey], governing: list[str]) -> Iterator[Survey]:
    structure = results._structure
    room = _MOST_MOVING
    yield from leading
    led = {(survey.is_envelope, survey.source.name) for survey in leading}
    for name in dict.fromkeys([*structure.cases, *structure.data.moving, *governing, *structure.combinations]):
        moving = structure.is_moving(name)
        room -= moving and name in structure.combinations
        if (moving, name) not in led and (room >= 0 if moving else name in results):
            yield Survey(structure, results.envelopes[name] if moving else results[name])


def _page(sketch: Sketch, scene: Scene) -> Page:
    """With room for any diagram, so that the structure stands still while the diagram changes."""
    points, reach = np.concatenate(sketch.axes), max(diagrams.reach(sketch), motions.SWING * 1.3)
    room = complex(reach + _ROOM[0], reach + _ROOM[1]) * scene.pt
    corners = np.array(
        [complex(points.real.min(), points.imag.min()) - room, complex(points.real.max(), points.imag.max()) + room]
    )
    return lay_out(replace(scene, paths={**scene.paths, "leader": [corners]}), with_text=False)


def _geometry(sketch: Sketch, scene: Scene, page: Page, having: dict[str, list[int]]) -> dict[str, Any]:
    def pairs(points: Any, decimals: int) -> list[list[float]]:
        return np.column_stack([points.real, points.imag]).round(decimals).tolist()

    owners = {quantity: set(members) for quantity, members in having.items()}
    units, frame = sketch.structure.data.units, sketch.frame
    members = [
        {
            "name": name,
            "type": sketch.members[index].type,
            "nodes": frame.ends[index].tolist(),
            "x": [float(f"{each:.12g}") for each in x],
            "points": pairs(on_page(scene, page, sketch.points(index, x)), 1),
            "normals": pairs((1j * sketch.tangents(index, x)).conjugate(), 3),
            "has": [quantity for quantity, members in owners.items() if index in members],
        }
        for (name, index), x in zip(frame.members.items(), sketch.positions, strict=True)
    ]
    return {
        "members": members,
        "nodes": frame.node_names,
        "nodePoints": pairs(on_page(scene, page, sketch.nodes), 1),
        "supports": sketch.structure.supports.nodes,
        "quantities": QUANTITIES,
        "kinds": {key: kind._asdict() for key, kind in diagrams.KINDS.items() if having.get(key)},
        "units": {key: handy_unit(units, key).symbol for key in (*QUANTITIES, *Force._fields, "rz", "x")},
        "pointsPerDisplacement": 1 / (scene.pt * handy_unit(units, "ux").factor),
        "look": {
            "reach": diagrams.reach(sketch),
            "swing": motions.SWING * 1.3,
            "band": diagrams.BAND,
            "bandNote": diagrams.BAND_NOTE,
            "smallest": diagrams.SMALLEST_LABEL,
            "elbowRoom": diagrams.ELBOW_ROOM,
            "smallestLesser": diagrams.SMALLEST_LESSER_LABEL,
            "font": FONT_SIZE,
            "positive": BLUE,
            "negative": RED,
        },
    }


def _packed(sketch: Sketch, packer: Packer, surveys: Iterator[Survey]) -> tuple[list[dict[str, Any]], str]:
    """As many results as the budget allows: an entry for each, and all their bytes as one compressed stream."""
    states: list[dict[str, Any]] = []
    stream, compressor, offset = bytearray(), zlib.compressobj(4), 0
    for survey in islice(surveys, _MOST_RESULTS):
        structure, source = sketch.structure, survey.source
        numbers, steps = packer.pack(survey)
        one_way = () if survey.is_envelope else (i for i in sketch.frame.one_way if i < len(sketch.members))
        states.append(
            {
                "name": source.name,
                "group": digest.title_of(structure, source).partition(" ")[0],
                "recipe": " ".join(digest.describe(structure, source)),
                "envelope": survey.is_envelope,
                "slack": [index for index in one_way if not survey.members[index].active],
                "bytes": [offset, offset + len(numbers), offset := offset + len(numbers) + len(steps)],
            }
        )
        stream += compressor.compress(numbers + steps) + compressor.flush(zlib.Z_SYNC_FLUSH)
        if len(stream) * (1 + 1 / len(states)) > _BUDGET:
            break
    return states, base64.b64encode(stream + compressor.flush()).decode()
