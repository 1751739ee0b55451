"""What the structure's graph says: its pieces, and how many forces statics leaves open."""

from typing import TYPE_CHECKING

import numpy as np

from femcore.structure.structure import Frame, Supports
from femcore.system.mesh import unloaded_mesh

if TYPE_CHECKING:
    import networkx as nx


def _graph(frame: Frame) -> "nx.MultiGraph":
    import networkx as nx

    graph = nx.MultiGraph()
    graph.add_nodes_from(range(len(frame.nodes)))
    graph.add_edges_from(unloaded_mesh(frame).ends.tolist())
    return graph


def pieces(frame: Frame) -> list[list[str]]:
    """The nodes of each connected piece."""
    import networkx as nx

    return [[frame.node_names[node] for node in sorted(piece)] for piece in nx.connected_components(_graph(frame))]


def loose_pieces(frame: Frame, supports: Supports) -> list[list[str]]:
    """The pieces that touch neither a support nor the ground."""
    held = supports.stiffness.max(axis=1) > 0
    held[frame.ends[: len(frame.members), 0][frame.properties["ground"] > 0]] = True
    return [piece for piece in pieces(frame) if not any(held[frame.nodes[name]] for name in piece)]


def indeterminacy(frame: Frame, supports: Supports, pins: int) -> int | None:
    """Three for each loop, those through the supports included, less the releases. None on a foundation.

    At each of the `pins`, where all members are hinged, one hinge releases nothing.
    """
    import networkx as nx

    if frame.properties["ground"].any():
        return None
    graph = _graph(frame)
    graph.add_edges_from((node, "earth") for node in supports.nodes)
    loops = graph.number_of_edges() - graph.number_of_nodes() + nx.number_connected_components(graph)
    releases = np.count_nonzero(frame.geometry["joint"] == 0) + np.count_nonzero(
        supports.stiffness[supports.nodes] == 0
    )
    return int(3 * loops - releases - len(frame.cables) + pins)
