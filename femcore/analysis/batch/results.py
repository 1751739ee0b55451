"""What `solve_batch` returns."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from femcore.analysis.batch.request import Findings
from femcore.analysis.governing import names_of_results
from femcore.arrays import Floats
from femcore.caching import cached_property
from femcore.errors import ConvergenceError, FemcoreError, MechanismError, UnknownNameError
from femcore.kernels.batch.block import Output
from femcore.results.results import OnDemand
from femcore.structure.structure import Structure

__all__ = ["Batch", "BatchResult"]

_Array = TypeVar("_Array", bound=NDArray[Any])


def _frozen(array: _Array) -> _Array:
    array.flags.writeable = False
    return array


class BatchResult:
    """One case or combination in all variants. The arrays are those of a `Result`, with the variants along a new
    first axis and NaN for a variant that failed. They cannot be changed."""

    def __init__(self, name: str, structure: Structure, output: Output, share: int | Floats, failed: list[int]) -> None:
        self.name, self._structure, self._output, self._share, self._failed = name, structure, output, share, failed

    @cached_property
    def displacements(self) -> Floats:
        """(variants, nodes, 3): ux, uy, rz. A rotation that nothing holds is 0."""
        return self._own(self._output.displacements, 3)

    @cached_property
    def end_forces(self) -> Floats:
        """(variants, members, 6): N, V, M just inside the start, then just inside the end."""
        return self._own(self._output.end_forces, 6)

    @cached_property
    def reactions(self) -> Floats:
        """(variants, nodes, 3): fx, fy, mz, in global axes; zero where there is no support."""
        reactions = np.zeros((len(self._output.rotations), len(self._structure.frame.nodes), 3))
        reactions[:, self._structure.supports.nodes] = self._own(self._output.reactions, 3)
        reactions[np.isnan(self.displacements[:, 0, 0])] = np.nan
        return _frozen(reactions)

    def __repr__(self) -> str:
        return f"<BatchResult '{self.name}': {len(self._output.rotations)} variants>"

    def _own(self, values: Floats, width: int) -> Floats:
        if isinstance(self._share, int):
            own = values[self._share]
        else:
            own = np.tensordot(self._share, values, 1)
            used, lacking = np.flatnonzero(self._share), np.flatnonzero(np.isnan(own[:, :1]))  # a case, perhaps unused
            own[lacking] = np.tensordot(self._share[used], values[np.ix_(used, lacking)], 1)
            own[self._failed] = np.nan  # a library may skip the terms whose factor is zero
        return _frozen(own.reshape(len(own), own.shape[1] // width, width))


class Batch(Mapping[str, BatchResult]):
    """The `BatchResult` of each case and combination, by name.

    `errors` holds, by number, what `solve` raises for each variant that failed. `warnings` lists what deserves a look.
    If they were asked for, `extremes[name][quantity]` is (variants, members, least and greatest), and
    `critical_factors` is (variants,), infinite where nothing buckles.
    """

    def __init__(
        self,
        structure: Structure,
        output: Output,
        stored: Sequence[str],
        errors: Mapping[int, FemcoreError],
        warnings: Sequence[str],
        found: Findings | None = None,
        solve_other: Callable[[str], BatchResult] | None = None,
    ) -> None:
        def result(name: str) -> BatchResult:
            if solve_other and name not in stored:
                return solve_other(name)
            share = stored.index(name) if name in stored else structure.factors(name)
            return BatchResult(name, structure, output, share, list(errors))

        if structure.sets:
            names: Iterable[str] = names_of_results(structure)
        elif not structure.is_linear:
            names = stored
        else:
            names = (name for name in (*structure.cases, *structure.combinations) if not structure.is_moving(name))
        self._structure, self._count = structure, len(output.rotations)
        self._results = OnDemand("case or combination", names, result)
        self.extremes = MappingProxyType(
            {
                name: MappingProxyType({key: _frozen(values) for key, values in each.items()})
                for name, each in (found.extremes if found else {}).items()
            }
        )
        self.critical_factors = _frozen(found.critical_factors) if found and found.asks_stability else None
        self.errors, self.warnings = MappingProxyType(errors), tuple(warnings)

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        """(variants,): where there is no result."""
        failed = np.zeros(self._count, bool)
        failed[list(self.errors)] = True
        return _frozen(failed)

    @cached_property
    def status(self) -> NDArray[np.str_]:
        """(variants,): "solved", "mechanism", "no convergence" or "invalid"."""
        status = np.full(self._count, "solved", "U14")
        for variant, error in self.errors.items():
            other = "no convergence" if isinstance(error, ConvergenceError) else "invalid"
            status[variant] = "mechanism" if isinstance(error, MechanismError) else other
        return _frozen(status)

    def __getitem__(self, name: str) -> BatchResult:
        if name not in self._results and (self._structure.is_moving(name) or name in self._structure.envelopes):
            raise UnknownNameError(
                f"solve_batch: '{name}' is an envelope or holds a wheel train, and a batch has only standing cases "
                "and combinations. Use `femcore sweep` for it."
            )
        return self._results[name]

    def __contains__(self, name: object) -> bool:
        return name in self._results

    def __iter__(self) -> Iterator[str]:
        return iter(self._results)

    def __len__(self) -> int:
        return len(self._results)

    def __repr__(self) -> str:
        return f"<Batch: {self._count} variants, {len(self.errors)} failed, {len(self)} cases and combinations>"
