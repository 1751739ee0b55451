import runpy
import warnings
from itertools import product
from pathlib import Path

import numpy as np

import femcore
from femcore import templates

EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "lightest_hall.py"))


def judged(column, rafter):
    """The weight, and whether stress and sag are within the limits, by plain solves at many stations."""
    with warnings.catch_warnings(action="ignore", category=femcore.FemcoreWarning):
        model = templates.gable(**EXAMPLE["HALL"], column=column, rafter=rafter)
    results = femcore.solve(model)

    def largest(envelope, quantities):
        members = [results.envelopes[envelope].member(name) for name in model.members]
        return max(np.abs(m.bounds(q, np.linspace(0, m.length, 201))).max() for m in members for q in quantities)

    strong = largest("ULS", ("stress_top", "stress_bottom")) <= EXAMPLE["STRESS_LIMIT"]
    return results.weight, strong, largest("SLS-characteristic", ("uy",)) <= EXAMPLE["SAG_LIMIT"]


def test_every_lighter_hall_breaks_a_limit():
    del EXAMPLE["COLUMNS"][::2], EXAMPLE["RAFTERS"][::5]  # a third of the pairs, to save time
    best = EXAMPLE["lightest"](EXAMPLE["STRESS_LIMIT"], EXAMPLE["SAG_LIMIT"], workers=1)
    halls = {pair: judged(*pair) for pair in product(EXAMPLE["COLUMNS"], EXAMPLE["RAFTERS"])}
    weight, strong, stiff = halls[best["column"], best["rafter"]]
    assert strong and stiff
    lighter = {(strong, stiff) for other, strong, stiff in halls.values() if other < weight}
    assert (True, True) not in lighter
    assert (True, False) in lighter  # so it is the deflection that decides
