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
        self._values: dict[str, Array] = {}
        self._slacks: dict[str, Array] = {}
        for case, result in proved.items():
            kinds = self._kinds(result)
            self._values[case] = np.concatenate(kinds)
            self._slacks[case] = np.concatenate([_OWN * abs(k) + _LARGEST * abs(k).max(initial=0.0) for k in kinds])

    def check(self, name: str, factors: Mapping[str, float], result: "femcore.Result") -> Ledger | None:
        """None if it is not the sum of proved cases. The full proof then tells whether it is wrong, and where."""
        if not factors or not all(case in self._values for case in factors):
            return None
        weights, ledger = np.array(list(factors.values())), Ledger(name)
        miss = np.concatenate(self._kinds(result)) - weights @ np.array([self._values[case] for case in factors])
        slack = abs(weights) @ np.array([self._slacks[case] for case in factors])
        ledger.enter("sums", "it is not the sum of its cases", miss, slack, str)
        return None if ledger.failed else ledger

    def _kinds(self, result: "femcore.Result") -> list[Array]:
        links = np.array([result.link(name) for name in self._links]).reshape(-1, 3)
        tables = result.displacements, result.reactions, result.end_forces.reshape(-1, 3), links
        return [
            *(part.ravel() for table in tables for part in (table[:, :2], table[:, 2])),
            *(values.ravel() for values in result.along(STATIONS).values()),
        ]
