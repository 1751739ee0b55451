"""OpenSeesPy, by the calls with which `crosscheck model --against opensees` drives it."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np
import openseespy.opensees as ops

from benchmarks.adapters.meshes import meshed, once
from benchmarks.answers import FROM_LOCAL_FORCES, Answer, Reading, static_answer
from benchmarks.workloads import Variants, Workload
from validation.peers.calls import Call
from validation.peers.opensees import UNLOAD, Solver, analysis_calls, load_calls, structure_calls

ALGORITHMS = ("Newton", "ModifiedNewton", "KrylovNewton")
_TOLERANCE = 1e-4  # of the iteration: no tighter than the agreement asks

_Bound = list[tuple[Callable[..., Any], tuple[Any, ...]]]


class Script(NamedTuple):
    """`ends` are each member's first and last element."""

    structure: _Bound
    loads: list[_Bound]
    has_joints: bool
    nodes: range
    ends: list[tuple[int, int]]


def solvers(unknowns: int) -> list[Solver]:
    """The settings worth a trial. The sparse systems order the unknowns themselves."""
    banded = [(system, numberer) for system in ("BandSPD", "ProfileSPD") for numberer in ("Plain", "RCM")]
    sparse = [(system, "Plain") for system in ("SparseSYM", "UmfPack", "Mumps")]
    return banded + sparse + [("BandGeneral", "Plain"), ("FullGeneral", "Plain")] * (unknowns < 500)


def linear(workload: Workload, solver: Solver, steps: int = 1) -> Reading:
    """Each combination, or else each case, in first order. A haunch or a taper is `steps` prismatic elements."""
    raw = _solve(_script_once(workload, 1, steps), solver, "Linear")
    return lambda: _answer(raw if "combinations" in workload else raw[0])


def second_order(workload: Workload, pieces: int, solver: Solver, algorithm: str, steps: int = 1) -> Reading:
    """The model is built once, and loaded anew for each combination. A member's prismatic part is `pieces` P-Delta
    elements, and a haunch as many or `steps`, whichever is more."""
    raw = _solve(_script_once(workload, pieces, steps), solver, algorithm)
    # Its shear force is normal to the undeformed axis and ours to the deformed one, so the two are not compared.
    return lambda: {key: values for key, values in _answer(raw).items() if key != "V"}


def envelope_at_ends(workload: Workload, pieces: int, solver: Solver, algorithm: str, steps: int) -> Reading:
    """It is not charged for finding the bounds, nor for anything between the members' ends."""
    each = second_order(workload, pieces, solver, algorithm, steps)
    return lambda: {key: np.array([f(each()[key], axis=0).ravel() for f in (np.min, np.max)]) for key in "NM"}


def loop(workload: Workload, variants: Variants, solver: Solver, steps: int = 1) -> Reading:
    raw = [_solve(script, solver, "Linear")[0] for script in _variant_scripts(workload, variants, steps)]
    return lambda: _answer(raw)


def bound(calls: Iterable[Call]) -> _Bound:
    return [(getattr(ops, call[0]), call[1:]) for call in calls]


def _script(workload: Workload, pieces: int, steps: int) -> Script:
    mesh, loadings = meshed(workload, pieces, steps)
    loads = [bound(UNLOAD * bool(number) + load_calls(each)) for number, each in enumerate(loadings.values())]
    ends = [(elements[0], elements[-1]) for elements in mesh.of_member]
    structure = bound(structure_calls(mesh, mesh.frame.second_order))
    return Script(structure, loads, bool(mesh.joints), range(len(workload["nodes"])), ends)


_script_once = once(_script)


@once
def _variant_scripts(workload: Workload, variants: Variants, steps: int) -> list[Script]:
    scripts, members = [], workload["members"]
    for number, points in enumerate(variants["coordinates"].tolist()):
        variant = {"nodes": dict(zip(workload["nodes"], points, strict=True))}
        if "A" in variants:
            values = zip(members.items(), variants["A"][number].tolist(), variants["I"][number].tolist(), strict=True)
            variant["sections"] = {
                name: workload["sections"][m["section"]] | {"A": A, "I": I} for (name, m), A, I in values
            }
            variant["members"] = {name: member | {"section": name} for name, member in members.items()}
        scripts.append(_script(workload | variant, 1, steps))
    return scripts


def _solve(script: Script, solver: Solver, algorithm: str) -> list[tuple[Any, Any]]:
    for function, arguments in script.structure:
        function(*arguments)
    for call in analysis_calls(script.has_joints, solver, algorithm, _TOLERANCE):
        getattr(ops, call[0])(*call[1:])
    raw, response = [], ops.eleResponse
    for calls in script.loads:
        for function, arguments in calls:
            function(*arguments)
        if ops.analyze(1):
            raise RuntimeError("OpenSees found no solution")
        forces = [
            response(first, "localForce")
            if first == last
            else response(first, "localForce")[:3] + response(last, "localForce")[3:]
            for first, last in script.ends
        ]
        raw.append(([ops.nodeDisp(node) for node in script.nodes], forces))
    return raw


def _answer(raw: Any) -> Answer:
    moves, forces = zip(*raw, strict=True) if isinstance(raw, list) else raw
    return static_answer(moves, np.array(forces) * FROM_LOCAL_FORCES)
