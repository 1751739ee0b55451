"""In linear theory a sum of proved results is proved. So most combinations need only be shown to be such sums."""

from collections.abc import Mapping

import numpy as np

import femcore
from validation.model_check.proof.findings import Ledger
from validation.model_check.proof.geometry import Array

STATIONS = np.linspace(0, 1, 11)
_OWN, _LARGEST = 1e-9, 1e-12  # of the terms of the sum, and of the largest value of the kind in them


class Sums:
    def __init__(self, model: "femcore.Model", proved: Mapping[str, "femcore.Result"]) -> None:
        self._links = list(model.links)
        self._rows = {case: row for row, case in enumerate(proved)}
        each = [self._kinds(result) for result in proved.values()]
        self._values = np.array([np.concatenate(kinds) for kinds in each])
        self._slacks = np.array(
            [np.concatenate([_OWN * abs(k) + _LARGEST * abs(k).max(initial=0.0) for k in kinds]) for kinds in each]
        )

    def check(self, name: str, factors: Mapping[str, float], result: "femcore.Result") -> Ledger | None:
        """None if it is not the sum of proved cases. The full proof then tells whether it is wrong, and where."""
        if not factors or not all(case in self._rows for case in factors):
            return None
        weights, rows, ledger = np.array(list(factors.values())), [self._rows[case] for case in factors], Ledger(name)
        miss = np.concatenate(self._kinds(result)) - weights @ self._values[rows]
        ledger.enter("sums", "it is not the sum of its cases", miss, abs(weights) @ self._slacks[rows], str)
        return None if ledger.failed else ledger

    def _kinds(self, result: "femcore.Result") -> list[Array]:
        links = np.array([result.link(name) for name in self._links]).reshape(-1, 3)
        tables = result.displacements, result.reactions, result.end_forces.reshape(-1, 3), links
        return [
            *(part.ravel() for table in tables for part in (table[:, :2], table[:, 2])),
            *(values.ravel() for values in result.along(STATIONS).values()),
        ]
