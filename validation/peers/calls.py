"""A peer is driven by a list of calls, so that the script that is saved is the one that ran."""

from collections.abc import Iterable, Iterator
from typing import Any

from validation.peers.mesh import Mesh

Call = tuple[Any, ...]  # the function's name, and its arguments


def run(target: Any, calls: Iterable[Call]) -> None:
    for name, *arguments in calls:
        getattr(target, name)(*arguments)


def spelt(target: str, calls: Iterable[Call]) -> Iterator[str]:
    return (f"{target}.{name}({', '.join(map(repr, arguments))})" for name, *arguments in calls)


def heading(mesh: Mesh, program: str) -> list[str]:
    units = mesh.frame.model.units
    return [
        f"# A femcore model for {program}, in {units.force} and {units.length}, as {len(mesh.elements):,} elements.",
        "# It prints each node's displacements in global axes. Temperatures, imperfections, settlements, and loads",
        "# along elements or on bars stand here as forces at the nodes, so the elements' forces lack their share.",
        f"NODES = {mesh.frame.nodes!a}",
        f"MEMBERS = {dict(zip(mesh.frame.names, mesh.of_member, strict=True))!a}  # their elements",
    ]
