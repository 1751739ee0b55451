"""Hands the compiled frame's geometry to the derivation of the site's loads."""

import math
from functools import partial

import numpy as np

from femcore.arrays import Floats
from femcore.errors import ModelError, unknown
from femcore.model.rescaling import rescaled
from femcore.model.schema import ModelData, Units
from femcore.model.site import Site
from femcore.model.units import metres
from femcore.site.cases import derive, with_own_cases
from femcore.site.derivation import Action
from femcore.site.skin import Axis
from femcore.structure.structure import Frame

_UPRIGHT = 0.25  # the cosine of a column's chord, at most


def site_actions(site: Site, data: ModelData, frame: Frame) -> list[Action]:
    if data.spacing is None:
        raise ModelError("spacing: the site's loads need the distance between the frames. Add it at the file's top.")
    for name in site.replaced:
        if name not in data.cases:
            raise unknown("site.replaced", "written case", name, data.cases)
    scale = metres(data.units)
    nodes = dict(zip(frame.nodes, map(tuple, (scale * frame.coordinates).tolist()), strict=True))

    def points(member: int, shares: Floats) -> Floats:
        return scale * frame.points(member, shares * frame.properties["length"][member])

    axes = {}
    for name in site.skin:
        if name not in frame.members:
            raise unknown("site.skin", "member", name, frame.members)
        member, (start, end) = frame.members[name], data.members[name].nodes
        if member in frame.cables:
            raise ModelError(f"site.skin: '{name}' is a cable, which takes no zones of load. Load its nodes by hand.")
        turn = math.degrees(frame.curvature(member) * frame.properties["length"][member])
        axes[name] = Axis((nodes[start], nodes[end]), partial(points, member), turn)
    upright = np.abs(frame.geometry["cos"][: len(frame.members)]) < _UPRIGHT
    beams = [member for member, stands in zip(data.members.values(), upright, strict=True) if stands]
    feet = [min((nodes[node] for node in m.nodes), key=lambda at: at[1]) for m in beams if m.type == "beam"]
    site = rescaled(with_own_cases(site, data.cases), data.units, Units("kN", "m"))
    return derive(site, scale * data.spacing, nodes, axes, feet)
