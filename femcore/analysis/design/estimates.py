"""Quick estimates of the forces under any loading of a pool, with its lean and what second order adds."""

import math

import numpy as np

from femcore.analysis.design.lean import pushes_of
from femcore.analysis.lateral.forces import Forces, Sampler, lift_of
from femcore.analysis.lateral.loadings import Pool
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.analysis.modal.least_factor import Least
from femcore.arrays import Floats, Ints
from femcore.errors import FemcoreError
from femcore.kernels import records as r
from femcore.results.fields import Fields
from femcore.system.equilibrium import UnstableError

_USUAL_LEAN = 1 / 250  # enough to tell to which side the frame must lean


def with_senses(pool: Pool, keys: Ints, leans: bool) -> tuple[Ints, Ints]:
    """The places of the keys, twice for those that are to lean, and the sense of each."""
    is_plumb = (pool.factors(keys) @ pool.loads.sway == 0) & leans
    senses = np.column_stack([is_plumb, -np.ones(len(keys), np.int64)])
    kept = np.column_stack([np.ones(len(keys), bool), is_plumb])
    return np.nonzero(kept)[0], senses[kept]


class Estimates:
    """A *variant* is a loading with the side to which it leans: twice its key, plus 1 for the left.

    Its forces are its `factors` times `forces`. These are those of each case; then what a lean of a radian adds to
    each; then what second order adds to each under the `least` stable loading. Where results cannot be superposed
    they are those of each loading, and no lean is seen.
    """

    def __init__(self, pool: Pool, mesh: LateralMesh, leans: bool, least: Least | None) -> None:
        structure, self._pool = mesh.structure, pool
        self._is_superposed = not structure.non_linear_parts()
        self.sees_lean = self._is_superposed and (leans or bool(pool.loads.sway.any()))
        self._leans, self._compressing, self._critical = leans and self.sees_lean, np.empty(0), math.inf
        if not self._is_superposed:
            every = pool.take(np.arange(len(pool)))
            lift = lift_of(mesh, every.raised, every.factors)
            self.forces = Sampler(structure, every.loads, every.factors, every.labels).forces(mesh, lift)
            return
        found = [pool.cases.forces(mesh, lift_of(mesh, pool.raised, np.eye(pool.loads.cases)))]
        if self.sees_lean:
            found.append(Sampler.of_cases(structure, pushes_of(mesh, found[0])).forces(mesh))
        if least is not None and 1 < least.factor < math.inf:
            found += self._added_by_second_order(mesh, found[0], least)
        self.forces = Forces(*map(np.concatenate, zip(*found, strict=True)))

    @property
    def is_amplified(self) -> bool:
        return len(self._compressing) > 0

    def variants(self, keys: Ints) -> Ints:
        places, senses = with_senses(self._pool, keys, self._leans)
        return np.asarray(2 * keys[places] + (senses < 0))

    def factors(self, variants: Ints) -> Floats:
        if not self._is_superposed:
            return np.asarray(variants[:, None] // 2 == np.arange(len(self._pool)), dtype=float)
        factors = self._pool.factors(variants // 2)
        scales = [np.ones(len(factors))]
        if self.sees_lean:
            own = factors @ self._pool.loads.sway
            scales.append(np.where(own == 0, self._leans * _USUAL_LEAN * (1 - 2 * (variants % 2)), own))
        if self.is_amplified:
            share = np.minimum(factors @ self._compressing, 1.0)
            scales.append(share * (self._critical - 1) / (self._critical - share))
        return np.hstack([factors * scale[:, None] for scale in scales])

    def in_first_order(self, factors: Floats) -> Floats:
        """Of one that `is_amplified`."""
        return np.asarray(factors * (np.arange(factors.shape[1]) < factors.shape[1] - self._pool.loads.cases))

    def of_cases(self, objectives: Floats) -> Floats:
        """Objectives on the rows of `forces`, as some on the cases: in first order, and with what second order adds."""
        count = self._pool.loads.cases
        own = objectives[:count]
        return np.hstack([own, own + objectives[-count:]]) if self.is_amplified else own

    def _added_by_second_order(self, mesh: LateralMesh, first: Forces, least: Least) -> list[Forces]:
        """A loading takes more of it, the more of that one's compression it has where the first mode bends."""
        assert least.spectrum is not None
        mode = least.spectrum.modes[0].solution
        slopes = Fields(mode.mesh, mode.polynomials).rows_at(*mesh.stations(), np.array([r.RZ]))[0].ravel()
        work = first.N.reshape(len(first.N), -1) @ (mesh.weight.ravel() * slopes**2)
        greatest = (self._pool.factors(self._pool.keys_of(least.name)) @ work).min(initial=0.0)
        if not greatest:
            return []
        try:
            second = self._pool.cases.stiffened(least.stressed.raised).forces(mesh, first.lift)
        except (UnstableError, FemcoreError):  # a bar buckles by itself, which the analysis will say
            return []
        self._compressing, self._critical = work / greatest, least.factor
        return [Forces(*map(np.subtract, second, first))]
