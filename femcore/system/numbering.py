"""Numbers the unknowns."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from femcore.arrays import Ints, Records, blank
from femcore.kernels import records as r
from femcore.kernels.factor.pattern import Pattern
from femcore.kernels.numbering import number_in_turn, order_by_levels, renumber
from femcore.structure.structure import Supports
from femcore.system.dissection import dissect, find_pattern
from femcore.system.mesh import Mesh

_NARROW = 72  # up to this width, a band is about as quick as any order
_WORTH_REORDERING, _WORTH_DISSECTING = 1e4, 2e7  # unknowns times bandwidth squared
_MOST_FOR_BAND = 5000  # unknowns up to which a wider band may still be the quickest


class Numbering(NamedTuple):
    """With a `pattern` the unknowns are in the order of a nested dissection, and the band is too wide to store."""

    unknowns: Ints  # (nodes, 3), in the supports' axes
    count: int  # type: ignore[assignment]
    bandwidth: int
    nodes: Records
    ends: Ints
    pattern: Pattern | None = None


def number_unknowns(mesh: Mesh, supports: Supports, band: bool = False) -> Numbering:
    """In the order that is quickest to factorise, or in a narrow `band` for a caller with its own solver."""
    count = len(mesh.coordinates)
    unknowns, nodes = np.empty((count, 3), np.int64), blank(r.NODE, count)
    count, bandwidth = number_in_turn(mesh.ends, mesh.geometry, supports.stiffness, supports.axes, unknowns, nodes)
    given = Numbering(unknowns, count, bandwidth, nodes, mesh.ends)
    return banded(given) if band else _reordered(given)


def number_graph(ends: Ints, free: NDArray[np.bool_]) -> Numbering:
    """For any matrix with up to three `free` unknowns at each node, and a block for each pair of `ends`."""
    unnumbered = Numbering(np.where(free, 0, r.HELD), 0, 0, np.zeros(0, r.NODE), np.ascontiguousarray(ends))
    return _reordered(_in_order(unnumbered, np.arange(len(free))))


def _reordered(given: Numbering) -> Numbering:
    if given.count * given.bandwidth**2 <= _WORTH_REORDERING:
        return given
    band = banded(given)
    if band.bandwidth <= _NARROW or (
        band.count <= _MOST_FOR_BAND and band.count * band.bandwidth**2 <= _WORTH_DISSECTING
    ):
        return band
    return dissected(given)


def banded(given: Numbering) -> Numbering:
    """In the order of levels, if that narrows the band."""
    order = np.empty(len(given.unknowns), np.int64)
    order_by_levels(given.ends, order)
    other = _in_order(given, order)
    return other if other.bandwidth < given.bandwidth else given


def dissected(given: Numbering) -> Numbering:
    """In the order of a nested dissection, with its pattern."""
    order, first_node, incidence = dissect(given.ends, given.unknowns)
    numbering = _in_order(given, order)
    return numbering._replace(pattern=find_pattern(given.ends, numbering.unknowns, order, first_node, incidence))


def _in_order(given: Numbering, order: Ints) -> Numbering:
    unknowns = given.unknowns.copy()
    return Numbering(unknowns, *renumber(given.ends, order, unknowns), given.nodes, given.ends)
