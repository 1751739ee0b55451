"""Cuts members finer where a state calls for it."""

import math

import numpy as np

from femcore.analysis.large.layout import Layout
from femcore.analysis.large.newton import Point
from femcore.arrays import Floats
from femcore.kernels.large.stepping import LONGEST_WAVE, find_waves
from femcore.kernels.large.surveying import estimate_errors
from femcore.kernels.large.tables import STAGES
from femcore.system.mesh import span_counts

_AIMED_WAVE = 2.5
_SHORTEST = 1e-5  # of its member: a rod that is cut no further


def with_spans_for(layout: Layout, state: Floats, longest: float = LONGEST_WAVE) -> Layout | None:
    """None if the spans are short enough for the forces of that state."""
    frame, counts = layout.setting.frame, layout.mesh.span_counts
    forces, waves = np.empty(len(counts)), np.empty(len(counts))
    find_waves(layout.elements, frame.properties, state, forces, waves)
    if not np.count_nonzero(waves > longest * counts):
        return None
    span_counts(frame, forces)  # refuses more waves than can be resolved
    return Layout(layout.setting, np.maximum(counts, np.ceil(waves / _AIMED_WAVE).astype(np.int64)), layout.breaks)


def errors_of(point: Point) -> tuple[float, Floats]:
    """The worst, and that along each rod, as a share of the largest movement and the largest force."""
    errors = np.empty(len(point.system.layout.rods))
    return estimate_errors(point.system.elements, point.system.loading, point.state, errors), errors


def refined(point: Point, accuracy: float, reserve: float = 10.0) -> Layout | None:
    """None if all is resolved so well. Otherwise so much better, as a `reserve` for the loads to come."""
    (worst, errors), layout = errors_of(point), point.system.layout
    if worst <= accuracy:
        return None
    rods, breaks = layout.rods, dict(layout.breaks)
    divisible = rods["length"] > _SHORTEST * layout.setting.frame.properties["length"][rods["member"]]
    if not np.count_nonzero(divisible & (errors > accuracy)):
        return None
    for rod in (divisible & (errors > accuracy / reserve)).nonzero()[0].tolist():
        member, parts = int(rods["member"][rod]), math.ceil((reserve * errors[rod] / accuracy) ** (1 / (STAGES + 1)))
        added = rods["at"][rod, 0] + rods["length"][rod] / parts * np.arange(1, parts)
        breaks[member] = np.concatenate([breaks.get(member, ()), added])
    return Layout(layout.setting, layout.mesh.counts, breaks)
