"""The zones of a case from the site, each with its coefficient, along the outside of the hall."""

import re
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from femcore.present.drawing.lettering import place_labels
from femcore.present.drawing.scene import AMBER, Scene, unit
from femcore.present.drawing.sketch import Sketch
from femcore.present.text import figure

if TYPE_CHECKING:
    from femcore.site.derivation import SiteCase, Strip

_OFFSET, _TICK = 9.0, 3.0  # points


def zones_scene(sketch: Sketch, case: "SiteCase") -> Scene:
    scene = sketch.scene(f"Zones of {case.name}", f"{case.meaning}.")
    rows = {member.name: row for row, member in enumerate(sketch.structure.members)}
    for strips in _zones(case):
        points, outwards = [], []
        for segment in (strip.segment for strip in strips):
            length = sketch.structure.members[rows[segment.member]].length
            points += sketch.points(rows[segment.member], length * np.array(segment.shares)).tolist()
            outwards += [1j * unit(complex(*segment.end) - complex(*segment.start))] * 2
        line = np.array(points) + _OFFSET * scene.pt * np.array(outwards)
        scene.draw("load", line)
        for end in (0, -1):
            scene.draw("load", line[end] + _TICK * scene.pt * outwards[end] * np.array([-1, 1]))
        ends = dict.fromkeys(
            figure(round(value, 2)) for value in (strips[0].coefficients[0], strips[-1].coefficients[1])
        )
        middle = (line[len(line) // 2 - 1] + line[len(line) // 2]) / 2
        zone = re.sub(r"\d+% ", "", strips[0].zone)  # the shares stand in the table
        scene.wish(middle, f"{zone}: {' to '.join(ends)}", AMBER, outwards[len(line) // 2], rank=1)
    return place_labels(scene)


def _zones(case: "SiteCase") -> list[list["Strip"]]:
    """Runs of strips of one zone, which touch and whose coefficient has neither a jump nor a turn."""
    runs: list[list[Strip]] = []
    for _, strips in groupby(case.strips, lambda strip: (strip.zone, np.sign(np.diff(strip.coefficients).round(9)[0]))):
        runs.append([])
        for strip in strips:
            if runs[-1] and not _continues(runs[-1][-1], strip):
                runs.append([])
            runs[-1].append(strip)
    return runs


def _continues(before: "Strip", strip: "Strip") -> bool:
    joined = np.allclose(before.segment.end, strip.segment.start, atol=1e-3)
    return bool(joined and abs(before.coefficients[1] - strip.coefficients[0]) < 1e-6)
