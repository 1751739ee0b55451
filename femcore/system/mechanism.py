"""Refuses a structure that can move without straining, whatever its load and its stiffnesses."""

from collections.abc import Collection

import numpy as np

from femcore.arrays import Floats, Ints, Records
from femcore.errors import MechanismError, listing
from femcore.kernels import bodies as b
from femcore.structure.structure import Frame, Structure, Supports
from femcore.system.factor import factorise
from femcore.system.graph import loose_pieces
from femcore.system.mesh import Mesh, unloaded_mesh
from femcore.system.numbering import number_graph
from femcore.system.proximity import near_misses

_FREE = 1e-10  # a unit motion that opens the constraints less than this is free
_GROUND_POINTS = (0.0, 0.3, 0.55, 1.0)  # uneven, so that the normals of a parabola do not meet in one point


def require_sound(structure: Structure) -> None:
    """As `require_stable`, but a joint that was missed is named as the likely cause."""
    found = free_motion(structure.frame, structure.supports)
    if found is not None:
        moving = np.abs(found[0]).max(axis=1) > 1e-6
        misses = sorted(near_misses(structure).items(), key=lambda miss: not moving[miss[1]])
        causes = " ".join(note for note, _ in misses[:3])
        raise MechanismError(_describe(structure.frame, structure.supports, *found, causes), found[0])


def require_stable(frame: Frame, supports: Supports, airborne: Collection[int] = ()) -> None:
    """Raise a `MechanismError` that says what moves. The `airborne` members have left their ground."""
    found = free_motion(frame, supports, airborne)
    if found is not None:
        raise MechanismError(_describe(frame, supports, *found), found[0])


def free_motion(frame: Frame, supports: Supports, airborne: Collection[int] = ()) -> tuple[Floats, Ints] | None:
    """One free motion (nodes, 3) and the members that move in it, or None for a sound structure."""
    mesh = unloaded_mesh(frame) if frame.inner_nodes else frame
    spans = len(mesh.ends) - len(frame.links)
    stiffness, axes = supports.stiffness, supports.axes
    if b.is_clearly_held(frame.coordinates, mesh.ends, mesh.geometry, spans, stiffness, axes, frame.size):
        return None
    return _search(unloaded_mesh(frame), supports, airborne)


def _search(mesh: Mesh, supports: Supports, airborne: Collection[int]) -> tuple[Floats, Ints] | None:
    frame, grounded = mesh.frame, mesh.frame.properties["ground"].copy()
    grounded[list(airborne)] = 0.0
    body = np.empty(len(frame.nodes) + len(mesh.member_of), np.int64)
    count, pairs, rows = _constraints(mesh, supports, grounded[mesh.member_of], body)
    centres, entries = np.full((count, 2), np.nan), np.zeros((len(rows), 2, 3))
    if b.measure_constraints(pairs, rows, frame.size, centres, entries):
        return None
    motion = _null_vector(pairs, entries, count)
    if motion is None:
        return None
    of_node = body[: len(frame.nodes)]
    x, y, turn = motion[of_node].T
    lever = (frame.coordinates - np.nan_to_num(centres)[of_node]) / frame.size
    at_nodes = np.column_stack([x - turn * lever[:, 1], y + turn * lever[:, 0], turn / frame.size])
    of_span = body[len(frame.nodes) :]
    return at_nodes, np.unique(mesh.member_of[(of_span != b.EARTH) & (np.abs(motion[of_span]).max(axis=1) > 1e-6)])


def _constraints(mesh: Mesh, supports: Supports, grounded: Floats, body: Ints) -> tuple[int, Ints, Records]:
    """The number of bodies, and the constraints with the pair of bodies on which each acts."""
    frame, room = mesh.frame, 64
    while True:
        pairs, rows = np.empty((room, 2), np.int64), np.zeros(room, b.CONSTRAINT)
        bodies, count = b.list_constraints(
            frame.coordinates, mesh.ends, mesh.geometry, grounded, supports.stiffness, supports.axes, body, pairs, rows
        )
        if count <= room:
            break
        room = count
    all_pairs, all_rows = [pairs[:count]], [rows[:count]]
    for span in grounded.nonzero()[0].tolist():
        member = int(mesh.member_of[span])  # whose spans are all one body
        at = frame.properties["length"][member] * np.array(_GROUND_POINTS)
        points, normals = frame.points(member, at), frame.tangents(member, at)[:, ::-1] * [-1, 1]
        all_rows.append(np.array([(n, p, 0.0) for n, p in zip(normals, points, strict=True)], b.CONSTRAINT))
        all_pairs.append(np.tile([body[len(frame.nodes) + span], b.EARTH], (len(at), 1)))
    return bodies, np.concatenate(all_pairs), np.concatenate(all_rows)


def _null_vector(pairs: Ints, entries: Floats, count: int) -> Floats | None:
    """Project a generic motion onto the free ones. Measuring the constraints themselves, not their squares,
    keeps a slender structure apart from a mechanism."""
    bodies = np.where(pairs == b.EARTH, pairs.max(axis=1, keepdims=True), pairs)  # the earth's entries are zero
    rows, columns = entries.reshape(-1, 6), (3 * bodies[:, :, None] + np.arange(3)).reshape(-1, 6)
    # The rotation of a pin is held outright, and needs no unknown.
    outright = (pairs[:, 1] == b.EARTH) & (rows[:, 0] == 0) & (rows[:, 1] == 0)
    free = np.ones((count, 3), bool)
    free[pairs[outright, 0], 2] = False
    bodies, rows, columns = bodies[~outright], rows[~outright], columns[~outright]

    def summed(values: Floats) -> Floats:
        return np.bincount(columns.ravel(), values.ravel(), 3 * count).astype(float)

    numbering, shift = number_graph(bodies, free), 4e-15 * max(summed(rows * rows).max(), 1.0)
    gram = factorise(numbering, np.einsum("ci,cj->cij", rows, rows), np.full((count, 3), shift))
    moving, load_vector = free.ravel(), np.empty((1, numbering.count))
    unknowns = numbering.unknowns.ravel()[moving]
    motion = np.random.default_rng(0).uniform(0.5, 1.5, 3 * count) * moving
    opening = np.einsum("ci,ci->c", rows, motion[columns])
    for _ in range(40):
        load_vector[0, unknowns] = summed(rows * opening[:, None])[moving]
        gram.solve(load_vector)
        motion[moving] -= load_vector[0, unknowns]
        largest = np.abs(motion).max()
        if largest < 1e-9:
            return None
        opening = np.einsum("ci,ci->c", rows, motion[columns])
        if np.abs(opening).max(initial=0.0) < _FREE * largest:
            return np.asarray(motion / largest).reshape(count, 3)
    return None


def _describe(frame: Frame, supports: Supports, motion: Floats, members: Ints, causes: str = "") -> str:
    if loose := loose_pieces(frame, supports):
        return (
            f"The structure is a mechanism: no support holds the piece with the nodes {listing(loose[0])}. "
            f"{causes or 'Support it, join it to the rest, or remove it.'}"
        )
    shifts = np.hypot(motion[:, 0], motion[:, 1])
    moving = [node for node in np.argsort(-shifts.round(9), kind="stable").tolist() if shifts[node] > 1e-6]
    turning = np.flatnonzero(np.abs(motion[:, 2]) * frame.size > 1e-6)
    if moving:
        named = [f"'{frame.node_names[node]}' {_heading(motion[node, :2] / shifts[node])}" for node in moving[:8]]
        what = "these nodes can move freely: " + ", ".join(named)
        what += f" and {len(moving) - 8} more" if len(moving) > 8 else ""
    elif len(turning):
        what = f"these nodes can turn freely: {listing(frame.node_names[node] for node in turning)}"
    else:
        what = f"these members can move between their own releases: {listing(frame.element_names[m] for m in members)}"
    cure = "a support or a brace, or remove a hinge or release."
    return f"The structure is a mechanism; {what}. " + (f"{causes} Otherwise add {cure}" if causes else f"Add {cure}")


def _heading(direction: Floats) -> str:
    x, y = direction
    if abs(y) < 1e-6:
        return "in +x" if x > 0 else "in -x"
    if abs(x) < 1e-6:
        return "in +y" if y > 0 else "in -y"
    return f"along ({x:.2f}, {y:.2f})"
