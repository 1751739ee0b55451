"""The system lengths in the plane: runs of members from one point that holds them across to the next."""

import math
from collections import defaultdict
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from femcore.analysis.lateral.joints import RUNS_ON
from femcore.analysis.lateral.mesh import LateralMesh
from femcore.arrays import Floats, Ints


class Run(NamedTuple):
    """`length` is doubled for a cantilever. `supported` tells that supports hold both its `nodes` across it."""

    elements: Ints
    nodes: tuple[int, int]
    length: float
    supported: bool
    is_curved: bool
    is_one_member: bool


class Stretch(NamedTuple):
    member: int
    elements: range
    nodes: tuple[int, int]


def runs_of(mesh: LateralMesh) -> list[Run]:
    """A run goes on through a node that nothing holds: past a bracket, or over the ridge of a low roof."""
    frame, stretches = mesh.frame, stretches_of(mesh)
    at_node: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for number, stretch in enumerate(stretches):
        for side, node in enumerate(stretch.nodes):
            at_node[node].append((number, side))

    def outwards(end: tuple[int, int]) -> Floats:
        elements = stretches[end[0]].elements
        return np.asarray(-mesh.tangent[elements[-1], -1] if end[1] else mesh.tangent[elements[0], 0])

    dangling, onward = _dangling(mesh, stretches), dict[tuple[int, int], tuple[int, int]]()
    for node, ends in at_node.items():
        for one, other in combinations(ends, 2):
            rest = {number for number, _ in ends} - {one[0], other[0]}
            if (
                outwards(one) @ outwards(other) < -RUNS_ON
                and all(dangling.get(number) == node for number in rest)
                and not _is_supported(mesh, node, outwards(one))
                and onward.keys().isdisjoint((one, other))
            ):
                onward[one], onward[other] = other, one
    runs, done = [], set()
    for number in range(len(stretches)):
        if number in done:
            continue
        own, tips = {number}, []
        for end in ((number, 0), (number, 1)):
            while end in onward and onward[end][0] not in own:
                own.add(onward[end][0])
                end = (onward[end][0], 1 - onward[end][1])
            tips.append(end)
        done |= own
        elements = np.concatenate([stretches[each].elements for each in sorted(own)])
        first, last = (stretches[each].nodes[side] for each, side in tips)
        members = {stretches[each].member for each in own}
        is_free = any(each in dangling and dangling[each] != stretches[each].nodes[side] for each, side in tips)
        runs.append(
            Run(
                elements,
                (first, last),
                float(mesh.length[elements].sum()) * (2 if is_free else 1),
                all(_is_supported(mesh, node, outwards(end)) for node, end in zip((first, last), tips, strict=True)),
                any(map(frame.curvature, members)),
                len(members) == 1 and len(elements) == np.diff(mesh.first)[min(members)],
            )
        )
    return runs


def stretches_of(mesh: LateralMesh) -> list[Stretch]:
    frame, found = mesh.frame, []
    for member in range(len(frame.members)):
        (start, end), own = frame.ends[member].tolist(), mesh.of(member)
        inner = [(sum(mesh.point(member, s)), node) for s, node in frame.inner_nodes.get(member, ())]
        for (low, first), (high, last) in pairwise([(own.start, start), *inner, (own.stop, end)]):
            found.append(Stretch(member, range(low, high), (first, last)))
    return found


def _dangling(mesh: LateralMesh, stretches: list[Stretch]) -> dict[int, int]:
    """The stretches that lead to no support, each with the node that it hangs from."""
    frame, touching = mesh.frame, defaultdict(set)
    anchored = {*mesh.structure.supports.nodes, *frame.ends[len(frame.members) :].ravel().tolist()}
    for number, stretch in enumerate(stretches):
        for node in stretch.nodes:
            touching[node].add(number)
    found, tips = {}, list(touching)
    while tips:
        if len(touching[tip := tips.pop()]) == 1 and tip not in anchored:
            number = touching[tip].pop()
            root = found[number] = sum(stretches[number].nodes) - tip
            touching[root].discard(number)
            tips.append(root)
    return found


def _is_supported(mesh: LateralMesh, node: int, along: Floats) -> bool:
    supports = mesh.structure.supports
    cos, sin = supports.axes[node]
    across = (abs(along[0] * sin - along[1] * cos), abs(along[0] * cos + along[1] * sin))
    return any(supports.stiffness[node, axis] == math.inf and across[axis] > 0.5 for axis in range(2))
