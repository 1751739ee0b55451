"""PyNite, a space-frame program, with every node held in its plane."""

import contextlib
import io
import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np
from Pynite import FEModel3D

from femcore.errors import ConvergenceError
from validation.model_check.proof.geometry import Array
from validation.peers.calls import Call, heading, run, spelt
from validation.peers.coverage import BeyondPeerError
from validation.peers.loading import Loading, State, directions
from validation.peers.mesh import Element, Joint, Mesh

NAME = "PyNite"
ITERATES_AXIAL_FORCES = False
MOST_ELEMENTS = 500  # a finer mesh is not refined again
_ARM = 3e4  # times its element's stiffness
_IN_PLANE = [0, 1, 5, 6, 7, 11]  # of a member's twelve end forces


def _hinges(mesh: Mesh) -> dict[int, Joint]:
    """By the member's own node. PyNite cannot tie two nodes, so a release stands in for that one."""
    hinges = {}
    for joint in mesh.joints:
        if joint.element is not None and list(joint.stiffness) == [math.inf, math.inf, 0]:
            hinges[joint.nodes[1]] = joint
        elif joint.nodes[0] is not None:
            raise BeyondPeerError(f"the springs, ties or sliding of {joint.place}")
    return hinges


def _node_names(mesh: Mesh) -> list[str]:
    hinges = _hinges(mesh)
    return [str(hinges[node].nodes[0] if node in hinges else node) for node in range(len(mesh.points))]


def structure_calls(mesh: Mesh) -> list[Call]:
    if any(element.GAs for element in mesh.elements):
        raise BeyondPeerError("shear strain")
    hinges, names = _hinges(mesh), _node_names(mesh)
    calls: list[Call] = []
    for node, point in enumerate(mesh.points):
        if node not in hinges:
            x, y, turn = mesh.fixed.get(node, (False, False, False))
            calls += [("add_node", names[node], point.real, point.imag, 0.0)]
            calls += [("def_support", names[node], x, y, True, True, True, turn)]
    materials = {E: str(number) for number, E in enumerate(dict.fromkeys(each.E for each in mesh.elements))}
    calls += [("add_material", name, E, E / 2.6, 0.3, 0.0) for E, name in materials.items()]
    sections: dict[tuple[float, float], str] = {}

    def add_member(name: str, ends: list[str], each: Element, released: list[bool], sign: float = 0) -> None:
        if (each.A, each.I) not in sections:
            sections[each.A, each.I] = str(len(sections))
            calls.append(("add_section", sections[each.A, each.I], each.A, each.I, each.I, each.I))
        calls.append(("add_member", name, *ends, materials[each.E], sections[each.A, each.I], 0.0, sign > 0, sign < 0))
        if any(released):
            calls.append(("def_releases", name, *[False] * 5, released[0], *[False] * 5, released[1]))

    for tag, each in enumerate(mesh.elements):
        ends, released = [names[node] for node in each.nodes], [node in hinges for node in each.nodes]
        if not each.eccentricity:
            add_member(str(tag), ends, each, released, hinges[each.nodes[1]].one_way[0] if released[1] else 0)
            continue
        # It has no offsets, and very short arms would spoil its matrix. So each node's arm reaches the far end of
        # the element, which has the same flexibility either way round.
        arm, arms = each._replace(A=_ARM * each.A, I=_ARM * each.I), _arms(tag)
        offset = 1j * each.eccentricity * mesh.chord(each) / abs(mesh.chord(each))
        for end, name in enumerate(arms):
            tip = mesh.points[each.nodes[1 - end]] + offset
            calls += [
                ("add_node", name, tip.real, tip.imag, 0.0),
                ("def_support", name, False, False, True, True, True),
            ]
            add_member(name, [ends[end], name], arm, [released[end], False])
        add_member(str(tag), arms, each, [False, False])
    return calls + list(_spring_calls(mesh, names))


def _arms(tag: int) -> list[str]:
    return [f"{tag} start", f"{tag} end"]


def _spring_calls(mesh: Mesh, names: list[str]) -> Iterator[Call]:
    springs: dict[tuple[str, str], dict[str | None, float]] = defaultdict(lambda: defaultdict(float))
    for joint in (joint for joint in mesh.joints if joint.nodes[0] is None):
        for direction in (direction for direction in range(3) if joint.stiffness[direction]):
            axis = 1 if direction == 2 else joint.axis * 1j**direction
            if abs(axis.real * axis.imag) > 1e-9:
                raise BeyondPeerError(f"{joint.place}, which is inclined")
            freedom = "RZ" if direction == 2 else "DX" if abs(axis.real) > 0.5 else "DY"
            side = {0: None, 1: "+", -1: "-"}[round(joint.one_way[direction] * (axis.real + axis.imag))]
            springs[names[joint.nodes[1]], freedom][side] += min(joint.stiffness[direction], mesh.penalty[direction])
            if len(springs[names[joint.nodes[1]], freedom]) > 1:
                raise BeyondPeerError(f"{joint.place}, where a one-way spring meets another spring")
    for (node, freedom), sides in springs.items():
        yield from (("def_support_spring", node, freedom, k, side) for side, k in sides.items())


def load_calls(mesh: Mesh, case: str, loading: Loading) -> list[Call]:
    hinges, names = _hinges(mesh), _node_names(mesh)
    for node, joint in hinges.items():
        if abs(loading.nodal[node, 2]) > 1e-9 * abs(loading.nodal[:, 2]).max():
            raise BeyondPeerError(f"a couple or a temperature gradient at the hinge at {joint.place}")
    calls: list[Call] = [
        ("add_node_load", names[node], ("FX", "FY", "MZ")[direction], float(loading.nodal[node, direction]), case)
        for node, direction in np.argwhere(loading.nodal).tolist()
    ]
    for tag, q in enumerate((loading.uniform * directions(mesh)).tolist()):
        length, eccentricity = abs(mesh.chord(mesh.elements[tag])), mesh.elements[tag].eccentricity
        carriers, share = (
            (_arms(tag), length / math.hypot(length, eccentricity) / 2) if eccentricity else ([str(tag)], 1)
        )
        for name, (direction, value) in product(carriers, (("FX", share * q.real), ("FY", share * q.imag))):
            if abs(value) > 1e-14 * abs(q):
                calls.append(("add_member_dist_load", name, direction, value, value, None, None, case))
    return calls


def _calls(mesh: Mesh, loadings: Mapping[str, Loading]) -> list[Call]:
    calls = structure_calls(mesh)
    for name, loading in loadings.items():
        calls += [*load_calls(mesh, name, loading), ("add_load_combo", name, {name: 1.0})]
    analysis = "analyze_PDelta" if mesh.frame.second_order else "analyze_linear" if mesh.frame.linear else "analyze"
    return [*calls, (analysis, False, False)]


def solve(mesh: Mesh, loadings: Mapping[str, Loading]) -> dict[str, State]:
    model, calls = FEModel3D(), _calls(mesh, loadings)
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            run(model, calls)
    except Exception as error:  # it raises the plain Exception
        raise ConvergenceError(f"{NAME} finds no solution: {error}") from None
    for tag, element in enumerate(mesh.elements):
        if len(model.members[str(tag)].sub_members) > 1:  # it joins a member to every node that lies on it
            raise BeyondPeerError(f"a node that lies on {mesh.frame.member_place(element.member)}, but is not joined")

    def forces(member: str, result: str) -> Array:
        (piece,) = model.members[member].sub_members.values()
        return piece.F(result)[_IN_PLANE, 0].reshape(2, 3) * piece.active[result]

    nodes, states = [model.nodes[name] for name in _node_names(mesh)], {}
    for name in loadings:
        moves = np.array([(node.DX[name], node.DY[name], node.RZ[name]) for node in nodes])
        moves[list(_hinges(mesh)), 2] = np.nan  # it has no rotation on the member's side of a release
        on_elements = [
            [forces(arm, name)[0] for arm in _arms(tag)] if each.eccentricity else forces(str(tag), name)
            for tag, each in enumerate(mesh.elements)
        ]
        states[name] = State(moves, np.array(on_elements))
    return states


def script(mesh: Mesh, loadings: Mapping[str, Loading]) -> str:
    lines = [*heading(mesh, NAME), "", "from Pynite import FEModel3D", "", "model = FEModel3D()"]
    lines += spelt("model", _calls(mesh, loadings))
    lines += ["", "for result in model.load_combos:", "    for name, number in NODES.items():"]
    lines += ["        node = model.nodes[str(number)]"]
    lines += ["        print(result, name, node.DX[result], node.DY[result], node.RZ[result])"]
    return "\n".join(lines) + "\n"
