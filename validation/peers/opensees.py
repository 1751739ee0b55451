"""OpenSeesPy, with elastic beam-columns, and P-Delta for second order."""

import math
import os
from collections.abc import Iterator, Mapping

import numpy as np
import openseespy.opensees as ops

from femcore.errors import ConvergenceError
from validation.peers.calls import Call, heading, run, spelt
from validation.peers.coverage import BeyondPeerError
from validation.peers.loading import Loading, State
from validation.peers.mesh import Joint, Mesh

NAME = "OpenSeesPy"
ITERATES_AXIAL_FORCES = True
MOST_ELEMENTS = 20_000  # a finer mesh is not refined again
Solver = tuple[str, str]  # system, numberer
UNLOAD: list[Call] = [("remove", "loadPattern", 1), ("reset",)]
_SOLVER = ("UmfPack", "RCM")
_SLACK = 1e-14  # of its stiffness, a one-way spring keeps this much when it is off
_MOST_DENSE_UNKNOWNS = 2500

ops.logFile(os.devnull, "-noEcho")


def structure_calls(mesh: Mesh, second_order: bool, masses: bool = False) -> list[Call]:
    calls: list[Call] = [("wipe",), ("model", "basic", "-ndm", 2, "-ndf", 3)]
    calls += [("node", tag, point.real, point.imag) for tag, point in enumerate(mesh.points)]
    calls += [("fix", node, *map(int, fixed)) for node, fixed in mesh.fixed.items() if any(fixed)]
    theory = "PDelta" if second_order else "Linear"
    calls += [("geomTransf", theory, 1), ("timeSeries", "Constant", 1)]
    for tag, each in enumerate(mesh.elements):
        transformation = tag + 2 if each.eccentricity else 1
        if each.eccentricity:
            offset = 1j * each.eccentricity * mesh.chord(each) / abs(mesh.chord(each))
            calls.append(("geomTransf", theory, transformation, "-jntOffset", *(offset.real, offset.imag) * 2))
        if not each.GAs:
            call: Call = ("element", "elasticBeamColumn", tag, *each.nodes, each.A, each.E, each.I, transformation)
        elif second_order or each.eccentricity:
            raise BeyondPeerError(f"shear strain together with {'P-Delta' if second_order else 'a cut haunch'}")
        else:  # only the product of G and As counts
            call = (
                "element",
                "ElasticTimoshenkoBeam",
                tag,
                *each.nodes,
                each.E,
                each.GAs / each.A,
                each.A,
                each.I,
                each.A,
                1,
            )
        # Its consistent mass of a Timoshenko beam has rotary inertia, which ours lacks.
        calls.append(call + ("-mass", each.weight / mesh.gravity, *["-cMass"] * (not each.GAs)) * masses)
    calls += [("mass", node, mass, mass, 0.0) for node, mass in mesh.masses.items() if masses]
    for number, joint in enumerate(mesh.joints):
        calls += _joint_calls(mesh, joint, number)
    return calls


def _joint_calls(mesh: Mesh, joint: Joint, number: int) -> Iterator[Call]:
    (first, second), stiffness = joint.nodes, list(joint.stiffness)
    if first is None:
        first, point = len(mesh.points) + number, mesh.points[second]
        yield from (("node", first, point.real, point.imag), ("fix", first, 1, 1, 1))
    elif joint.element is not None and stiffness[:2] == [math.inf] * 2 and not any(joint.one_way):
        yield "equalDOF", first, second, 1, 2
        stiffness[:2] = 0.0, 0.0
    springs = [direction for direction in range(3) if stiffness[direction]]
    for direction in springs:
        k, sign = min(stiffness[direction], mesh.penalty[direction]), joint.one_way[direction]
        if joint.element is not None:  # at a member's end, the spring is shortened when the member pulls
            sign = -sign
        pull, push = (k * _SLACK if sign == off else k for off in (-1, 1))
        yield "uniaxialMaterial", "Elastic", 3 * number + direction, pull, 0.0, push
    if springs:
        materials, directions = [3 * number + n for n in springs], [n + 1 for n in springs]
        axes = (joint.axis.real, joint.axis.imag, 0.0, -joint.axis.imag, joint.axis.real, 0.0)
        tag = len(mesh.elements) + number
        yield "element", "zeroLength", tag, first, second, "-mat", *materials, "-dir", *directions, "-orient", *axes


def analysis_calls(has_joints: bool, solver: Solver, algorithm: str, tolerance: float = 1e-6) -> list[Call]:
    calls: list[Call] = [("system", solver[0]), ("numberer", solver[1])]
    calls.append(("constraints", "Transformation" if has_joints else "Plain"))
    if algorithm != "Linear":
        calls.append(("test", "RelativeNormDispIncr", tolerance, 100))
    return [*calls, ("integrator", "LoadControl", 1.0), ("algorithm", algorithm), ("analysis", "Static")]


def load_calls(loading: Loading) -> list[Call]:
    calls: list[Call] = [("pattern", "Plain", 1, 1)]
    calls += [
        ("load", node, *loading.nodal[node].tolist()) for node in np.flatnonzero(loading.nodal.any(axis=1)).tolist()
    ]
    alike: dict[tuple[float, float], list[int]] = {}  # one call serves all elements with the same load
    for tag in np.flatnonzero(loading.uniform).tolist():
        q, size = complex(loading.uniform[tag]), 12 - math.floor(math.log10(abs(loading.uniform[tag])))
        alike.setdefault((round(q.imag, size) + 0.0, round(q.real, size) + 0.0), []).append(tag)
    return calls + [("eleLoad", "-ele", *tags, "-type", "-beamUniform", *q) for q, tags in alike.items()]


def _preparation(mesh: Mesh) -> list[Call]:
    calls = structure_calls(mesh, mesh.frame.second_order)
    calls += analysis_calls(bool(mesh.joints), _SOLVER, "Linear" if mesh.frame.linear else "Newton")
    if any(any(joint.one_way) for joint in mesh.joints):
        # The first step may find every one-way spring slack, and is then no measure for the others.
        calls.append(("test", "NormDispIncr", 1e-9 * mesh.frame.size, 1000))
    return calls


def solve(mesh: Mesh, loadings: Mapping[str, Loading]) -> dict[str, State]:
    run(ops, _preparation(mesh))
    states = {}
    for name, loading in loadings.items():
        run(ops, load_calls(loading))
        if (loading.nodal.any() or loading.uniform.any()) and ops.analyze(1):
            raise ConvergenceError(f"{NAME} finds no solution for '{name}'.")
        forces = np.array([ops.eleForce(tag) for tag in range(len(mesh.elements))]).reshape(-1, 2, 3)
        states[name] = State(np.array([ops.nodeDisp(tag) for tag in range(len(mesh.points))]), forces)
        run(ops, UNLOAD)
    return states


def critical_factor(mesh: Mesh, loading: Loading) -> float:
    """OpenSees has no buckling analysis, so this is the eigenvalue of its stiffness matrices with and without load."""
    from scipy.linalg import eigh

    if 3 * len(mesh.points) > _MOST_DENSE_UNKNOWNS:
        raise BeyondPeerError(f"more than {_MOST_DENSE_UNKNOWNS:,} unknowns, for which it must give a full matrix")
    run(ops, structure_calls(mesh, True) + analysis_calls(bool(mesh.joints), ("FullGeneral", "RCM"), "Linear"))
    matrices = []
    for calls in ([], load_calls(loading)):
        run(ops, calls)
        ops.analyze(1)
        matrices.append(np.reshape(ops.printA("-ret"), (ops.systemSize(), -1)))
    last = len(matrices[0]) - 1
    largest = eigh(matrices[0] - matrices[1], matrices[0], eigvals_only=True, subset_by_index=(last, last))[0]
    return float(1 / largest) if largest > 0 else math.inf


def frequencies(mesh: Mesh, count: int) -> list[float]:
    run(ops, structure_calls(mesh, False, masses=True) + analysis_calls(bool(mesh.joints), _SOLVER, "Linear"))
    try:
        return [math.sqrt(value) / (2 * math.pi) for value in ops.eigen(count)]
    except (ops.OpenSeesError, ValueError):
        raise BeyondPeerError("so few masses, with which its eigenvalue solver fails") from None


def script(mesh: Mesh, loadings: Mapping[str, Loading]) -> str:
    lines = [*heading(mesh, NAME), "", "import openseespy.opensees as ops", "", *spelt("ops", _preparation(mesh))]
    for name, loading in loadings.items():
        lines += ["", *spelt("ops", load_calls(loading)), "ops.analyze(1) and print('no solution')"]
        lines += ["for name, node in NODES.items():", f"    print({name!a}, name, *ops.nodeDisp(node))"]
        lines += spelt("ops", UNLOAD)
    return "\n".join(lines) + "\n"
