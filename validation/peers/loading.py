"""The loads of one case or combination on a mesh: forces at nodes, and uniform loads on elements."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from validation.model_check.proof.geometry import Array
from validation.model_check.proof.loads import BOW, GRADIENT, STRAIN, Loads, combine
from validation.peers.coverage import BeyondPeerError
from validation.peers.mesh import Mesh

_GAUSS = (0.5 - 0.5 / 3**0.5, 0.5 + 0.5 / 3**0.5)


class State(NamedTuple):
    """What a peer found: (nodes, 3), and (elements, 2, 3) for what the nodes put on the elements, in global axes."""

    displacements: Array
    forces: Array


@dataclass
class Loading:
    """`uniform` is each element's load per length, in its own axes.

    What the peers have no load for, such as a temperature, goes to the nodes as by hand: `restrained` is shaped like
    a state's forces, and holds those with all nodes clamped. `locked` is the axial force in it that a strain causes,
    and `tilt` the imperfection's slope at each element's ends.
    """

    nodal: Array
    uniform: Array
    restrained: Array
    locked: Array
    tilt: Array


def directions(mesh: Mesh) -> Array:
    chords = np.array([mesh.chord(element) for element in mesh.elements])
    return chords / abs(chords)


def load_on(mesh: Mesh, factors: Mapping[str, float], lump_axial: bool = True) -> Loading:
    """With `lump_axial` a load along an element goes to its nodes. Otherwise OpenSees' P-Delta takes the axial force
    at the element's end for its mean, and converges more slowly."""
    loads, count = combine(mesh.frame, mesh.cases, factors), len(mesh.elements)
    loading = Loading(
        np.zeros((len(mesh.points), 3)),
        np.zeros(count, complex),
        np.zeros((count, 2, 3)),
        np.zeros(count),
        np.zeros((count, 2)),
    )
    loading.nodal[: len(loads.nodal)] = loads.nodal
    unit = directions(mesh)
    _add_distributed(mesh, loading, loads, unit)
    for row in loads.couples.tolist():
        _add_couples(mesh, loading, row)
    for row in loads.points:
        _add_point(mesh, loading, row)
    if loads.whole.any() or loads.sway:
        _add_strains(mesh, loading, loads, unit)
    for node in np.flatnonzero(loads.settlement.any(axis=1)).tolist():
        joint = mesh.support_joints[node]
        if any(joint.one_way):
            raise BeyondPeerError(f"a settlement of the one-way {joint.place}")
        x, y, turn = np.minimum(joint.stiffness, mesh.penalty) * loads.settlement[node]
        loading.nodal[node] += _triple(complex(x, y) * joint.axis, turn)
    for number in np.flatnonzero(loading.uniform.real).tolist():
        if lump_axial or mesh.elements[number].eccentricity:  # it acts on the line between the nodes
            half = loading.uniform[number].real * mesh.chord(mesh.elements[number]) / 2
            _restrain(mesh, loading, number, [_triple(-half)] * 2)
            loading.uniform.real[number] = 0.0
    return loading


def with_second_order(mesh: Mesh, loading: Loading, last: Loading, state: State) -> Loading:
    """`loading` with the couples that the peer's P-Delta misses, from the state under `last`: the axial force on the
    imperfection, and the locked-in force on the element's rotation."""
    unit, nodes = directions(mesh), np.array([element.nodes for element in mesh.elements])
    forces = state.forces + last.restrained
    pulls = (forces[..., 0] + 1j * forces[..., 1]) / unit[:, None]
    moves = state.displacements[nodes, 0] + 1j * state.displacements[nodes, 1]
    turns = ((moves[:, 1] - moves[:, 0]) / np.array([mesh.chord(element) for element in mesh.elements])).imag
    across = 1j * unit * ((pulls[:, 1] - pulls[:, 0]).real / 2 * loading.tilt.mean(axis=1) + loading.locked * turns)
    following = replace(loading, nodal=loading.nodal.copy(), restrained=loading.restrained.copy())
    for number in np.flatnonzero(across).tolist():
        _restrain(mesh, following, number, [_triple(-across[number]), _triple(across[number])])
    return following


def _triple(force: complex, couple: float = 0.0) -> tuple[float, float, float]:
    return force.real, force.imag, couple


def _is_one_way(mesh: Mesh, member: int) -> bool:
    return member >= 0 and mesh.is_one_way[member]


def _restrain(mesh: Mesh, loading: Loading, number: int, forces: Any) -> None:
    element = mesh.elements[number]
    loading.restrained[number] += forces
    # A slack bar still hands its load to the structure.
    nodes = mesh.outer_nodes[element.member] if _is_one_way(mesh, element.member) else element.nodes
    loading.nodal[list(nodes)] -= forces


def _load_bar(mesh: Mesh, loading: Loading, member: int, s: float, force: complex, couple: float = 0.0) -> None:
    """By the lever rule."""
    number = mesh.of_member[member][0]
    chord = mesh.chord(mesh.elements[number])
    share, pair = s / abs(chord), 1j * couple / chord.conjugate()
    _restrain(mesh, loading, number, [_triple(pair - force * (1 - share)), _triple(-pair - force * share)])
    for end in (0, 1):
        if abs(share - end) < 1e-9:  # the result at an end is that inside the member
            loading.restrained[number, end] += _triple(force)


def _intensity(row: Any, s: float, tangent: complex) -> complex:
    """Per length of the member, in global axes."""
    _, start, end, first, last, _, local, projected = row[:8]
    q = complex(first + (last - first) * (s - start) / (end - start))
    return q * tangent if local else complex(q.real * abs(tangent.imag), q.imag * abs(tangent.real)) if projected else q


def _add_distributed(mesh: Mesh, loading: Loading, loads: Loads, unit: Array) -> None:
    def add(number: int, q: complex) -> None:
        element = mesh.elements[number]
        stretch = (element.along[1] - element.along[0]) / abs(mesh.chord(element))
        loading.uniform[number] += q * stretch / unit[number]

    for row in loads.distributed.tolist():
        member, start, end = row[:3]
        for number in mesh.of_member[member]:
            middle, tangent = sum(mesh.elements[number].along) / 2, complex(unit[number])
            if mesh.is_bar[member]:
                for s in (start + share * (end - start) for share in _GAUSS):
                    _load_bar(mesh, loading, member, s, _intensity(row, s, tangent) * (end - start) / 2)
            elif start < middle < end:
                add(number, _intensity(row, middle, tangent))
                if mesh.is_stiff(member):
                    _add_slope(mesh, loading, number, row, tangent)
    for number, element in enumerate(mesh.elements if loads.weight else ()):
        q = -1j * loads.weight * element.weight
        if element.member >= 0 and mesh.is_bar[element.member]:
            _load_bar(mesh, loading, element.member, element.along[1] / 2, q * element.along[1])
        elif q:
            add(number, q)


def _add_slope(mesh: Mesh, loading: Loading, number: int, row: Any, tangent: complex) -> None:
    """The fixed-end forces of what a linearly varying load has beyond its mean."""
    low, high = mesh.elements[number].along
    rise = (_intensity(row, high, tangent) - _intensity(row, low, tangent)) / tangent * (high - low)
    force, moment = complex(rise.real / 12, rise.imag / 10) * tangent, rise.imag * (high - low) / 120
    _restrain(mesh, loading, number, [_triple(force, moment), _triple(-force, moment)])


def _add_couples(mesh: Mesh, loading: Loading, row: Any) -> None:
    member, start, end = row[:3]
    if mesh.is_bar[member]:
        _load_bar(mesh, loading, member, start, 0j, _intensity(row, (start + end) / 2, 1).real * (end - start))
        return
    for number in mesh.of_member[member]:
        low, high = mesh.elements[number].along
        if start < (low + high) / 2 < end:
            half = _intensity(row, (low + high) / 2, 1).real * (high - low) / 2
            _restrain(mesh, loading, number, [(0.0, 0.0, -half)] * 2)


def _add_point(mesh: Mesh, loading: Loading, row: Any) -> None:
    member, s = int(row["member"]), float(row["start"])
    force = complex(row["first"] * (mesh.frame.axis(member).at(s)[1] if row["local"] else 1))
    if mesh.is_bar[member]:
        _load_bar(mesh, loading, member, s, force, float(row["couple"]))
        return
    elements = [mesh.elements[number] for number in mesh.of_member[member]]
    node = min((abs(each.along[end] - s), each.nodes[end]) for each in elements for end in (0, 1))[1]
    loading.nodal[node] += _triple(force, row["couple"])


def _add_strains(mesh: Mesh, loading: Loading, loads: Loads, unit: Array) -> None:
    loading.tilt -= loads.sway
    for number, element in enumerate(mesh.elements):
        if element.member < 0:
            continue
        strain, gradient, bow = loads.whole[[STRAIN, GRADIENT, BOW], element.member]
        if strain and _is_one_way(mesh, element.member):
            raise BeyondPeerError(f"a temperature or misfit of the one-way {mesh.frame.member_place(element.member)}")
        loading.tilt[number] += bow * (1 - 2 * np.array(element.along) / mesh.frame.lengths[element.member])
        N = loading.locked[number] = -element.E * element.A * strain
        M = 0.0 if mesh.is_bar[element.member] else element.E * element.I * gradient * element.per_depth
        M -= N * element.eccentricity
        if N or M:
            _restrain(mesh, loading, number, [_triple(-N * unit[number], -M), _triple(N * unit[number], M)])
