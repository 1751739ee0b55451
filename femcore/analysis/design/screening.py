"""Chooses the loadings that member checks work through: for each length, those that lead in some kind of demand.

The frame is taken region by region, so that the work grows with its size and not with its combinations.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from femcore.analysis.design.demands import Demands, stresses_of
from femcore.analysis.design.lean import pushes_of
from femcore.analysis.design.lengths import Length, lengths_of
from femcore.analysis.design.members import plastic_up_to
from femcore.analysis.governing import cover
from femcore.analysis.lateral.forces import Forces, Sampler, lift_of
from femcore.analysis.lateral.loadings import Loadings, Pool
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.lateral.system import LateralSystem
from femcore.arrays import Floats, Ints
from femcore.kernels import records as r
from femcore.progress import counted_off
from femcore.structure.structure import Loads

TOLERANCE = 5e-4  # of a demand's greatest: a loading that comes so near stands for the leader
_REGION = 150  # elements
_AT_A_TIME = 256  # loadings
_USUAL_LEAN = 1 / 250  # enough to tell to which side the frame must lean


class Chosen(NamedTuple):
    """`senses` is the side to which each loading is to lean, or 0. `rows` are those that can govern each member."""

    loadings: Loadings
    senses: Ints
    rows: list[Ints]


def every_loading(pool: Pool, mesh: LateralMesh, leans: bool) -> Chosen:
    keys, senses = _either_way(pool, np.arange(len(pool)), leans)
    return Chosen(pool.take(keys), senses, [np.arange(len(keys))] * len(mesh.frame.members))


def screen(pool: Pool, system: LateralSystem, leans: bool, least_stable: str | None) -> Chosen:
    """With `leans`, a loading that has no sway of its own is to be given one."""
    mesh, stresses = system.mesh, _Stresses(pool, system.mesh, leans)
    steps = plastic_up_to(mesh)
    chosen = stresses.variants(pool.keys_of(least_stable))[:1]
    of_members: list[list[Ints]] = [[chosen] for _ in mesh.frame.members]
    regions = list(_regions(mesh, lengths_of(system)))
    for region in counted_off(regions, "regions screened", len(regions)):
        demands = Demands(system, region, stresses.values, steps)
        new = np.setdiff1d(stresses.variants(pool.leading(demands.objectives())), chosen)
        tried = np.append(chosen, new)
        factors = stresses.factors(tried)
        batches = np.split(factors, range(_AT_A_TIME, len(tried), _AT_A_TIME))
        measured = np.concatenate([demands.measured(batch) for batch in batches], axis=-1)
        modes = demands.modes(measured, factors, stresses.forces)
        shares = np.vstack([demands.shares(measured), demands.in_modes(modes, measured, factors)])
        meets = np.ascontiguousarray(shares.T >= 1 - TOLERANCE)
        known = cover(meets[: len(chosen)])  # these cost nothing more
        own = tried[np.append(known, cover(meets[:, ~meets[known].any(axis=0)]))]
        chosen = np.union1d(chosen, own)
        for member in {length.member for length in region}:
            of_members[member].append(own)
    if not len(chosen):  # nothing is stressed
        return screen(pool, system, leans, pool.take(np.zeros(1, np.int64)).names[0])
    keys, senses, origins = _with_twins(pool, chosen, leans, stresses.sees_lean)
    rows = [np.flatnonzero(np.isin(origins, np.concatenate(own))) for own in of_members]
    return _without_repeats(pool, keys, senses, [own if len(own) else np.zeros(1, np.int64) for own in rows])


class _Stresses:
    """A *variant* is a loading with the side to which it leans: twice its key, plus 1 for the left.

    `forces` and `values` are those of each case, and then of each case's forces on a frame that leans by a radian.
    Where results cannot be superposed they are those of each loading, and no lean is seen.
    """

    def __init__(self, pool: Pool, mesh: LateralMesh, leans: bool) -> None:
        structure, self._pool = mesh.structure, pool
        self._is_superposed = not structure.non_linear_parts()
        self.sees_lean = self._is_superposed and (leans or bool(pool.loads.sway.any()))
        self._leans = leans and self.sees_lean
        if self._is_superposed:
            lift = lift_of(mesh, pool.raised, np.eye(pool.loads.cases))
            forces = pool.cases.forces(mesh, lift)
        else:
            every = pool.take(np.arange(len(pool)))
            lift = lift_of(mesh, every.raised, every.factors)
            forces = Sampler(structure, every.loads, every.factors, every.labels).forces(mesh, lift)
        if self.sees_lean:
            leaning = Sampler.of_cases(structure, pushes_of(mesh, forces)).forces(mesh)
            forces = Forces(*map(np.concatenate, zip(forces, leaning, strict=True)))
        self.forces, self.values = forces, stresses_of(mesh, forces)

    def variants(self, keys: Ints) -> Ints:
        places, senses = _either_way(self._pool, keys, self._leans)
        return np.asarray(2 * keys[places] + (senses < 0))

    def factors(self, variants: Ints) -> Floats:
        if not self._is_superposed:
            return np.asarray(variants[:, None] // 2 == np.arange(len(self._pool)), dtype=float)
        factors = self._pool.factors(variants // 2)
        if not self.sees_lean:
            return factors
        own = factors @ self._pool.loads.sway
        angles = np.where(own == 0, self._leans * _USUAL_LEAN * (1 - 2 * (variants % 2)), own)
        return np.hstack([factors, factors * angles[:, None]])


def _either_way(pool: Pool, keys: Ints, leans: bool) -> tuple[Ints, Ints]:
    """The places of the keys, twice for those that are to lean, and the sense of each."""
    is_plumb = (pool.factors(keys) @ pool.loads.sway == 0) & leans
    senses = np.column_stack([is_plumb, -np.ones(len(keys), np.int64)])
    kept = np.column_stack([np.ones(len(keys), bool), is_plumb])
    return np.nonzero(kept)[0], senses[kept]


def _with_twins(pool: Pool, chosen: Ints, leans: bool, sees_lean: bool) -> tuple[Ints, Ints, Ints]:
    """Keys, senses, and the variant that each comes from.

    First-order forces show no bow, so all loadings that differ from a chosen one in their imperfections alone are
    kept. Only a mere lean to the other side is not.
    """
    origins, keys = pool.twins(chosen // 2)
    places, senses = _either_way(pool, keys, leans)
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


def _without_repeats(pool: Pool, keys: Ints, senses: Ints, rows: list[Ints]) -> Chosen:
    _, first, places = np.unique(2 * keys + (senses < 0), return_index=True, return_inverse=True)
    return Chosen(pool.take(keys[first]), senses[first], [np.unique(places[own]) for own in rows])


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
