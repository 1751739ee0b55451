"""femcore, by its public interface."""

from itertools import product
from typing import Any, cast

import numpy as np

import femcore
from benchmarks.answers import Reading, static_answer
from benchmarks.workloads import Variants, Workload


def linear(workload: Workload) -> Reading:
    result = femcore.solve(femcore.Model.from_dict(workload))["load"]
    displacements, end_forces = result.displacements, result.end_forces
    return lambda: static_answer(displacements, end_forces)


def combinations(workload: Workload) -> Reading:
    results = femcore.solve(femcore.Model.from_dict(workload))
    displacements = [results[name].displacements for name in workload["combinations"]]
    end_forces = [results[name].end_forces for name in workload["combinations"]]
    return lambda: static_answer(displacements, end_forces)


def envelope(workload: Workload) -> Reading:
    """The true extremes of N, V and M in each member."""
    found = femcore.solve(femcore.Model.from_dict(workload)).envelopes["all"]
    members = [found.member(name) for name in workload["members"]]
    extremes = {quantity: [member.extreme(quantity) for member in members] for quantity in "NVM"}
    return lambda: {key: np.array([(e.min.value, e.max.value) for e in pairs]) for key, pairs in extremes.items()}


def envelope_at_ends(workload: Workload) -> Reading:
    """Timed as `envelope` is. What is compared are the bounds of N and M at the members' ends, as a peer has them."""
    found = femcore.solve(femcore.Model.from_dict(workload)).envelopes["all"]
    members = [found.member(name) for name in workload["members"]]
    for member, quantity in product(members, "NVM"):
        member.extreme(quantity)
    return lambda: {key: np.hstack([member.bounds(key, [0, member.length]) for member in members]) for key in "NM"}


def wheel_train(workload: Workload) -> Reading:
    found = femcore.solve(femcore.Model.from_dict(workload)).envelopes["crane"].to_dict()

    def bounds(quantity: str) -> list[list[float]]:
        extremes = [member["extremes"][quantity] for member in found["members"].values()]
        return [[pair["min"]["value"], pair["max"]["value"]] for pair in extremes]

    return lambda: {
        "V": np.array(bounds("V")),
        "M": np.array(bounds("M")),
        "reactions": np.array([(node["fy"]["min"], node["fy"]["max"]) for node in found["reactions"].values()]),
    }


def batch(workload: Workload, variants: Variants, every: int = 1) -> Reading:
    """All variants are solved; `every` picks those to compare."""
    model = femcore.Model.from_dict(workload)
    result = femcore.solve_batch(model, threads=1, **cast(Any, variants))["load"]
    displacements, end_forces = result.displacements, result.end_forces
    return lambda: static_answer(displacements[::every], end_forces[::every])


def limit_load(workload: Workload) -> Reading:
    factor = femcore.limit_load(femcore.Model.from_dict(workload), "load").factor
    return lambda: {"factor": np.array([[factor]])}
