"""Workloads as the meshes of `crosscheck model --against`, and the peers' calls for them.

Both are made once, in the run that checks the answers, so that a timed run is charged only the peer's own work.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import femcore
from benchmarks.workloads import Workload
from validation.peers.loading import Loading, load_on
from validation.peers.mesh import Mesh

_Made = TypeVar("_Made")


def once(make: Callable[..., _Made]) -> Callable[..., _Made]:
    """Keeps the last result. Dictionaries are told apart by identity, since comparing them would take time."""
    last: list[Any] = []

    @wraps(make)
    def remembering(*arguments: Any) -> _Made:
        key = [id(each) if isinstance(each, dict) else each for each in arguments]
        if not last or last[0] != key:
            last[:] = key, arguments, make(*arguments)  # the arguments stay alive, and so keep their identity
        return last[2]

    return remembering


def meshed(workload: Workload, pieces: int = 1, steps: int = 1) -> tuple[Mesh, dict[str, Loading]]:
    """With the loads of each combination, or else of each case."""
    mesh = Mesh(femcore.Model.from_dict(workload), pieces, steps)
    loads = workload.get("combinations") or {case: {case: 1.0} for case in workload["cases"]}
    return mesh, {name: load_on(mesh, factors, lump_axial=False) for name, factors in loads.items()}
