"""OpenSeesPy with large displacements: corotational elements, and loads on their nodes, so that they keep their way."""

import numpy as np
import openseespy.opensees as ops

from benchmarks.adapters.meshes import meshed, once
from benchmarks.adapters.opensees import Script, bound
from benchmarks.answers import Reading
from benchmarks.workloads import Workload
from validation.peers.opensees import UNLOAD, Solver, analysis_calls, load_calls, structure_calls

_TOLERANCE = 1e-4  # of the iteration: no tighter than the agreement asks
_MOST_STEPS = 2000


@once
def _script(workload: Workload, pieces: int, steps: int) -> Script:
    mesh, loadings = meshed(workload | {"analysis": {"order": 2}}, pieces, steps)
    loads = []
    for number, loading in enumerate(loadings.values()):
        for element, q in zip(mesh.elements, loading.uniform, strict=True):
            half, moment = q * mesh.chord(element) / 2, q.imag * abs(mesh.chord(element)) ** 2 / 12
            loading.nodal[list(element.nodes)] += [[half.real, half.imag, moment], [half.real, half.imag, -moment]]
        loading.uniform[:] = 0
        loads.append(bound(UNLOAD * bool(number) + load_calls(loading)))
    calls = [
        tuple("Corotational" if each == "PDelta" else each for each in call) for call in structure_calls(mesh, True)
    ]
    return Script(bound(calls), loads, bool(mesh.joints), range(len(workload["nodes"])), [])


def _build(script: Script, solver: Solver, algorithm: str) -> None:
    for function, arguments in script.structure + bound(
        analysis_calls(script.has_joints, solver, algorithm, _TOLERANCE)
    ):
        function(*arguments)


def displacements(workload: Workload, pieces: int, steps: int, solver: Solver, algorithm: str) -> Reading:
    """Each combination in one step, from the state of the one before."""
    script, moves = _script(workload, pieces, steps), []
    _build(script, solver, algorithm)
    for calls in script.loads:
        for function, arguments in calls:
            function(*arguments)
        if ops.analyze(1):
            raise RuntimeError("OpenSees found no solution")
        moves.append([ops.nodeDisp(node) for node in script.nodes])
    return lambda: {"shifts": np.array(moves)[..., :2], "rotations": np.array(moves)[..., 2:]}


def limit_load(workload: Workload, pieces: int, solver: Solver, node: str, step: float) -> Reading:
    """The node is moved down in steps until the load falls. The peak is that of a parabola through the last three."""
    script, factors = _script(workload, pieces, 1), [0.0, 0.0]
    _build(script, solver, "Newton")
    ops.remove("timeSeries", 1)
    ops.timeSeries("Linear", 1)
    for function, arguments in script.loads[0]:
        function(*arguments)
    ops.integrator("DisplacementControl", list(workload["nodes"]).index(node), 2, -step)
    while factors[-1] >= factors[-2]:
        if len(factors) > _MOST_STEPS or ops.analyze(1):
            raise RuntimeError("OpenSees found no limit point")
        factors.append(ops.getLoadFactor(1))
    a, b, c = factors[-3:]
    return lambda: {"factor": np.array([[b + (c - a) ** 2 / (8 * (2 * b - a - c))]])}
