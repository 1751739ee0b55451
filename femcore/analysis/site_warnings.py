"""What a site's loads leave out, or make smaller than they can be, although the model solves."""

from collections.abc import Iterator

import numpy as np

from femcore.arrays import Floats
from femcore.errors import listing
from femcore.model.schema import DistributedLoad, ModelData
from femcore.model.site import Site
from femcore.model.units import metres
from femcore.site.snapshots import about_copies
from femcore.structure.structure import Structure

_CLEAR = 0.5  # m between the skin and what it does not reach
# The least that the standards and their annexes give.
_LEAST = {
    "wind": {"orography": 1.0, "air_density": 0.9, "structural_factor": 0.7},
    "snow": {"exposure": 0.6, "thermal": 0.5, "step_limit": 0.8},
    "crane": {"phi1": 0.9, "phi2": 1.0, "phi5": 1.0},
}


def about_site(structure: Structure, site: Site) -> list[str]:
    notes = [*_low_factors(site), *_gaps_in_the_skin(structure, site), *_unasked_replacements(structure, site)]
    return [*notes, *about_copies(structure.data, structure.site_actions)]


def _unasked_replacements(structure: Structure, site: Site) -> Iterator[str]:
    for action in structure.site_actions:
        for name in (case.name for case in action.set_aside if case.name not in (*site.replaced, *site.omitted)):
            if not name == structure.data.cases[name].kind == "roof":
                yield (
                    f"cases.{name}: it takes the place of the site's case of this name, which does not act. Rename "
                    "yours, or list it in site.replaced."
                )


def _low_factors(site: Site) -> Iterator[str]:
    tables = [("wind", "wind", site.wind), ("snow", "snow", site.snow)]
    for place, kind, table in (*tables, *((f"cranes.{name}", "crane", crane) for name, crane in site.cranes.items())):
        for key, least in _LEAST[kind].items():
            if (value := getattr(table, key, None)) is not None and value < least:
                yield f"site.{place}.{key}: {value:g} is below {least:g}, and makes the loads very small. Check it."


def _gaps_in_the_skin(structure: Structure, site: Site) -> Iterator[str]:
    strips = (strip for action in structure.site_actions for case in action.cases[:1] for strip in case.strips)
    skin = np.array([(strip.segment.start, strip.segment.end) for strip in strips])
    if not len(skin):
        return
    frame, scale = structure.frame, metres(structure.data.units)
    ground = scale * (frame.coordinates[:, 1].min() if site.ground_level is None else site.ground_level)
    middles = scale * frame.coordinates[frame.ends].mean(axis=1)
    outside = [
        name
        for name, member in frame.members.items()
        if name not in site.skin and middles[member, 1] > ground + _CLEAR and _is_outside(skin, *middles[member])
    ]
    if outside and not _loaded(structure.data).intersection(outside):
        yield (
            f"site.skin: it does not cover {listing(outside)}, so no roofing, snow or wind acts there. List all the "
            "members behind the cladding, and load a canopy or a parapet in cases of your own."
        )
    if site.wind and not _loaded(structure.data, "wind") - set(site.skin):
        for side, member in (("left", site.skin[0]), ("right", site.skin[-1])):
            if (gap := scale * frame.coordinates[frame.ends[frame.members[member]], 1].min() - ground) > _CLEAR:
                yield (
                    f"site.skin: on the {side} it ends {gap:.3g} m above the ground, so no wind acts on the wall below "
                    f"'{member}'. List that wall's members too, or give the `ground_level`."
                )


def _is_outside(skin: Floats, x: float, y: float) -> bool:
    """Whether the point lies beside the skin's segments, or above all that are near it."""
    near = (skin[..., 0].min(axis=1) - _CLEAR <= x) & (x <= skin[..., 0].max(axis=1) + _CLEAR)
    return not (y <= skin[near, :, 1] + _CLEAR).any()


def _loaded(data: ModelData, kind: str | None = None) -> set[str]:
    """The members with a distributed load in a case of this kind, or of any."""
    loads = (load for case in data.cases.values() if kind in (None, case.kind) for load in case.loads)
    members = (load.member for load in loads if isinstance(load, DistributedLoad))
    return {name for each in members for name in ([each] if isinstance(each, str) else each)}
