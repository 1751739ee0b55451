"""Chooses the loadings that member checks work through: for each length, those that lead in some kind of demand.

The frame is taken region by region, so that the work grows with its size and not with its combinations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femcore.analysis.design.demands import Demands, stresses_of
from femcore.analysis.design.estimates import Estimates, with_senses
from femcore.analysis.design.lengths import Length, lengths_of
from femcore.analysis.design.members import plastic_up_to
from femcore.analysis.governing import cover
from femcore.analysis.lateral.loadings import Loadings, Pool
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.analysis.modal.least_factor import Least
from femcore.arrays import Ints
from femcore.kernels import records as r
from femcore.progress import counted_off
from femcore.structure.structure import Loads

TOLERANCE = 5e-4  # of a demand's greatest: a loading that comes so near stands for the leader
_REGION = 150  # elements


class Chosen(NamedTuple):
    """`senses` is the side to which each loading is to lean, or 0. `rows` are those that can govern each member."""

    loadings: Loadings
    senses: Ints
    rows: list[Ints]


def every_loading(pool: Pool, mesh: LateralMesh, leans: bool) -> Chosen:
    keys, senses = with_senses(pool, np.arange(len(pool)), leans)
    return Chosen(pool.take(keys), senses, [np.arange(len(keys))] * len(mesh.frame.members))


def screen(pool: Pool, system: LateralSystem, leans: bool, least: Least | None, is_amplified: bool) -> Chosen:
    """With `leans`, a loading that has no sway of its own is to be given one. `least` is always among the chosen."""
    mesh, estimates = system.mesh, Estimates(pool, system.mesh, leans, least if is_amplified else None)
    stresses, steps = stresses_of(mesh, estimates.forces), plastic_up_to(mesh)
    chosen = estimates.variants(np.append(pool.keys_of(least and least.name), 0))[:1]
    of_members: list[list[Ints]] = [[chosen] for _ in mesh.frame.members]
    regions = list(_regions(mesh, lengths_of(system)))
    for region in counted_off(regions, "regions screened", len(regions)):
        own = _leaders(pool, estimates, Demands(system, region, stresses, steps), chosen)
        chosen = np.union1d(chosen, own)
        for member in {length.member for length in region}:
            of_members[member].append(own)
    keys, senses, origins = _with_twins(pool, chosen, leans, estimates.sees_lean)
    _, first, places = np.unique(2 * keys + (senses < 0), return_index=True, return_inverse=True)
    if len(regions) == 1:
        rows = [np.arange(len(first))] * len(of_members)
    else:
        rows = [np.unique(places[np.isin(origins, np.concatenate(own))]) for own in of_members]
    return Chosen(pool.take(keys[first]), senses[first], rows)


def _leaders(pool: Pool, estimates: Estimates, demands: Demands, chosen: Ints) -> Ints:
    """A few variants that meet every demand: of those that are `chosen` already, as far as they do."""

    tried, factors, measured = chosen, estimates.factors(chosen), demands.measured(estimates.factors(chosen))

    def try_too(keys: Ints) -> None:
        nonlocal tried, factors, measured
        if len(new := np.setdiff1d(estimates.variants(keys), tried)):
            more = estimates.factors(new)
            tried, factors = np.append(tried, new), np.vstack([factors, more])
            measured = np.concatenate([measured, demands.measured(more)], axis=-1)

    try_too(np.arange(len(pool)) if pool.is_few else pool.leading(estimates.of_cases(demands.objectives())))
    modes = demands.modes(measured, factors, estimates.forces)
    if modes and not pool.is_few:
        try_too(pool.leading(estimates.of_cases(demands.objectives_in(modes, measured, factors))))
        try_too(pool.neighbours(tried[demands.in_modes(modes, measured, factors)[1]] // 2))
    if estimates.is_amplified and not pool.is_few:
        try_too(pool.neighbours(tried[demands.close_calls(measured, estimates.in_first_order(factors))[:3]] // 2))
    shares = np.vstack([demands.shares(measured), demands.in_modes(modes, measured, factors)[0]])
    meets = np.ascontiguousarray(shares.T >= 1 - TOLERANCE)
    known = cover(meets[: len(chosen)])
    if estimates.is_amplified:
        known = np.union1d(known, demands.close_calls(measured, estimates.in_first_order(factors)))
    return np.asarray(tried[np.append(known, cover(meets[:, ~meets[known].any(axis=0)]))])


def _with_twins(pool: Pool, chosen: Ints, leans: bool, sees_lean: bool) -> tuple[Ints, Ints, Ints]:
    """Keys, senses, and the variant that each comes from.

    First-order forces show no bow, so all loadings that differ from a chosen one in their imperfections alone are
    kept. Only a mere lean to the other side is not.
    """
    origins, keys = pool.twins(chosen // 2)
    places, senses = with_senses(pool, keys, leans)
    origins, keys = chosen[origins[places]], keys[places]
    if sees_lean:
        factors, sway = pool.factors(keys), pool.loads.sway
        wanted = np.sign(pool.factors(origins // 2) @ sway)
        wanted = np.where(wanted == 0, leans * (1 - 2 * (origins % 2)), wanted)
        is_bowed = factors[:, _bowed_cases(pool.loads)].any(axis=1)
        kept = (senses * wanted >= 0) & (is_bowed | (factors @ sway * wanted >= 0))
        return keys[kept], senses[kept], origins[kept]
    return keys, senses, origins


def _bowed_cases(loads: Loads) -> Ints:
    """Those with an imperfection other than a lean."""
    rows = loads.table[loads.table["kind"] == r.IMPERFECTION]
    return np.unique(rows["case"][(rows["values"][:, :2] != -loads.sway[rows["case"], None]).any(axis=1)])


def _regions(mesh: LateralMesh, lengths: list[Length]) -> Iterator[list[Length]]:
    """Whole parts, from left to right."""
    groups: dict[int, list[Length]] = {}
    for number, length in enumerate(lengths):
        groups.setdefault(length.part if length.part >= 0 else -1 - number, []).append(length)
    x = mesh.frame.coordinates[mesh.frame.ends, 0].mean(axis=1)
    count, region, elements = -(-len(mesh.member) // _REGION), list[Length](), 0
    for group in sorted(groups.values(), key=lambda group: x[group[0].member]):
        region += group
        elements += sum(length.elements.stop - length.elements.start for length in group)
        if elements * count >= len(mesh.member):
            yield region
            region, elements = [], 0
    if region:
        yield region
