"""The same quantities at the same places, from a peer's state and from femcore's result."""

import numpy as np

import femcore
from validation.model_check.proof.geometry import Array
from validation.peers.loading import Loading, State
from validation.peers.mesh import Mesh

QUANTITIES = ("N", "V", "M", "ux", "uy", "rz")


def places(mesh: Mesh) -> list[tuple[int, float]]:
    """The member and the position of each station."""
    return [(mesh.elements[number].member, mesh.elements[number].along[end]) for number, end in mesh.stations]


def theirs(mesh: Mesh, loading: Loading, state: State) -> Array:
    """(stations, quantities), with NaN for what the peer does not give."""
    forces = state.forces + loading.restrained
    for (number, end), spring in mesh.ground:  # it belongs to the member, but pushes on the node
        lift = (complex(*state.displacements[spring.nodes[1], :2]) / spring.axis).imag
        push = -1j * spring.axis * spring.stiffness[1] * (min(lift, 0.0) if spring.one_way[1] else lift)
        forces[number, end, :2] -= push.real, push.imag
    values = np.zeros((len(mesh.stations), len(QUANTITIES)))
    for row, (number, end), (member, s) in zip(values, mesh.stations, places(mesh), strict=True):
        element, sign = mesh.elements[number], 2 * end - 1
        force = sign * complex(*forces[number, end, :2]) / complex(mesh.frame.axis(member).at(s)[1])
        row[:3] = force.real, -force.imag, sign * forces[number, end, 2]
        row[3:] = state.displacements[element.nodes[end]]
        if mesh.frame.second_order:  # V is dM/dx, and so acts across the deformed axis
            row[1] += row[0] * (row[5] + loading.tilt[number, end])
        if mesh.is_bar[member]:
            row[[1, 2, 5]] = np.nan
        if mesh.is_one_way[member]:  # where a slack bar's end lies is a matter of convention
            row[3:] = np.nan
    return values


def ours(mesh: Mesh, result: "femcore.Result") -> Array:
    values = np.zeros((len(mesh.stations), len(QUANTITIES)))
    members, positions = map(np.array, zip(*places(mesh), strict=True))
    ends = np.array([end for _, end in mesh.stations])
    for number, name in enumerate(mesh.frame.names):
        member = result.member(name)
        # Our length of an arc may differ from the mesh's in the last digit, and so fall on the wrong side of a jump.
        for end, side in enumerate(("after", "before")):
            chosen = (members == number) & (ends == end)
            x = np.clip(positions[chosen] + (1 - 2 * end) * 1e-11 * member.length, 0, member.length)
            values[chosen] = np.transpose([member.value(quantity, x, side) for quantity in QUANTITIES])  # type: ignore[arg-type]
    return values


def scales(mesh: Mesh, values: Array) -> Array:
    """What a difference in each quantity is measured against: its largest value in this result. One that is next to
    nothing, such as M in a truss, takes a hundredth of what goes with the others."""
    size, largest = mesh.frame.size, abs(values).max(axis=0)
    levers = np.array([1, 1, size / 10, 1, 1, 10 / size])
    force, shift = (largest / levers).reshape(2, 3).max(axis=1)
    softest = min(element.E * min(element.A, 12 * element.I / size**2) for element in mesh.elements) / size
    force = max(force, softest * shift)  # a determinate frame moves without force, and a rigid one takes it unmoved
    shift = max(shift, force / mesh.penalty[0] * 1e7)
    largest[3:5] = largest[3:5].max()
    return np.maximum(largest, np.repeat([force, shift], 3) * levers / 100) + 1e-300
