"""What a batch is asked for, and the arrays in which it is gathered."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from femcore.analysis.batch.variants import Variants
from femcore.analysis.modal.stability import covered
from femcore.arrays import Floats
from femcore.errors import ModelError, unknown
from femcore.kernels import records as r
from femcore.kernels.batch.block import Output
from femcore.results.fields import row_of
from femcore.structure.structure import Structure


class Asked(NamedTuple):
    parts: Sequence[str]  # the cases and combinations of an envelope, or the one
    rows: dict[str, int]  # of each quantity


@dataclass(frozen=True)
class Request:
    """`stored` are the results that are kept at the nodes. `stability` covers its names, if it is asked for."""

    stored: Sequence[str]
    extremes: dict[str, Asked]
    stability: Sequence[str] | None

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys([*self.stored, *(part for asked in self.extremes.values() for part in asked.parts)]))

    @property
    def is_plain(self) -> bool:
        return not self.extremes and self.stability is None


def check_request(
    structure: Structure,
    variants: Variants,
    stored: Sequence[str],
    extremes: Mapping[str, str | Sequence[str]] | None,
    stability: bool,
) -> Request:
    if extremes is not None and not isinstance(extremes, Mapping):
        raise ModelError('extremes: give a dictionary from results to their quantities, such as {"ULS": ["M", "N"]}.')
    asked = {}
    for name, quantities in (extremes or {}).items():
        if not (name in structure.cases or name in structure.combinations or name in structure.envelopes):
            known = [*structure.cases, *structure.data.combinations, *structure.envelopes]
            raise unknown("extremes", "case, combination or envelope", name, known)
        frame, wanted = structure.frame, [quantities] if isinstance(quantities, str) else list(quantities)
        if not wanted:
            raise ModelError(f"extremes['{name}']: the list is empty. Name a quantity, such as \"M\".")
        rows = {each: max(row_of(frame, member, each) for member in range(len(frame.members))) for each in wanted}
        if max(rows.values()) >= r.STRESS_TOP and (variants.areas.varied or variants.inertias.varied):
            raise ModelError(f"extremes['{name}']: A and I do not give an edge stress. Vary the section by `sections`.")
        asked[name] = Asked(structure.envelopes.get(name, (name,)), rows)
    return Request(stored, asked, covered(structure) if stability else None)


class Findings:
    """NaN until a variant is solved. It is `complete` once it has all that is asked for."""

    def __init__(self, structure: Structure, request: Request, count: int) -> None:
        frame, shape = structure.frame, (len(request.stored), count)
        widths = 3 * len(frame.nodes), 6 * len(frame.members), 3 * len(structure.supports.nodes)
        self.output = Output._make([*(np.empty((*shape, width)) for width in widths), np.full(count, np.nan)])
        self.extremes: dict[str, dict[str, Floats]] = {
            name: {quantity: np.full((count, len(frame.members), 2), np.nan) for quantity in asked.rows}
            for name, asked in request.extremes.items()
        }
        self.critical_factors = np.full(0 if request.stability is None else count, np.nan)
        self.asks_stability = request.stability is not None
        self.complete = np.zeros(count, bool)

    def forget(self, variants: np.ndarray) -> None:
        for values in self.output[:3]:
            values[:, variants] = np.nan
        for arrays in self.extremes.values():
            for values in arrays.values():
                values[variants] = np.nan
        self.critical_factors[variants[: len(self.critical_factors)]] = self.output.rotations[variants] = np.nan
