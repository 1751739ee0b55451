"""What the structure's graph says: its pieces, and how many forces statics leaves open."""

import numpy as np

from femcore.structure.structure import Frame, Supports
from femcore.system.mesh import unloaded_mesh


def _components(count: int, edges: list[list[int]]) -> list[list[int]]:
    parent = list(range(count))

    def root(vertex: int) -> int:
        while parent[vertex] != vertex:
            parent[vertex] = parent[parent[vertex]]
            vertex = parent[vertex]
        return vertex

    for first, second in edges:
        parent[root(first)] = root(second)
    found: dict[int, list[int]] = {}
    for vertex in range(count):
        found.setdefault(root(vertex), []).append(vertex)
    return list(found.values())


def pieces(frame: Frame) -> list[list[str]]:
    """The nodes of each connected piece."""
    components = _components(len(frame.nodes), unloaded_mesh(frame).ends.tolist())
    return [[frame.node_names[node] for node in piece] for piece in components]


def loose_pieces(frame: Frame, supports: Supports) -> list[list[str]]:
    """The pieces that touch neither a support nor the ground."""
    held = supports.stiffness.max(axis=1) > 0
    held[frame.ends[: len(frame.members), 0][frame.properties["ground"] > 0]] = True
    return [piece for piece in pieces(frame) if not any(held[frame.nodes[name]] for name in piece)]


def indeterminacy(frame: Frame, supports: Supports, pins: int) -> int | None:
    """Three for each loop, those through the supports included, less the releases. None on a foundation.

    At each of the `pins`, where all members are hinged, one hinge releases nothing.
    """
    if frame.properties["ground"].any():
        return None
    earth = len(frame.nodes)
    edges = [*unloaded_mesh(frame).ends.tolist(), *([node, earth] for node in supports.nodes)]
    loops = len(edges) - (earth + 1) + len(_components(earth + 1, edges))
    releases = np.count_nonzero(frame.geometry["joint"] == 0) + np.count_nonzero(
        supports.stiffness[supports.nodes] == 0
    )
    return int(3 * loops - releases - len(frame.cables) + pins)
