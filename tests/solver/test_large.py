"""Models large enough to be dissected, against closed forms and a textbook assembly."""

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.linalg import spsolve

import femcore
from femcore.system import numbering

E, A, I = 2.1e8, 0.01, 2e-4


def lattice(bays, storeys, braced=False):
    """Nodes and members in no order, and the nodes by storey and line."""
    random = np.random.default_rng(0)
    node = random.permutation((storeys + 1) * (bays + 1)).reshape(storeys + 1, bays + 1)
    points = np.empty((node.size, 2))
    points[node] = np.stack(np.meshgrid(6.0 * np.arange(bays + 1), 3.5 * np.arange(storeys + 1)), axis=2)
    pairs = [(node[:-1], node[1:]), (node[1:, :-1], node[1:, 1:])] + [(node[:-1, :-1], node[1:, 1:])] * braced
    return points, random.permutation(np.concatenate([np.c_[a.ravel(), b.ravel()] for a, b in pairs])), node


def textbook_displacements(points, ends, inertia, held, loads):
    chord = points[ends[:, 1]] - points[ends[:, 0]]
    L = np.hypot(*chord.T)
    (c, s), zero = chord.T / L, 0 * L
    stretch, lean = np.c_[-c, -s, zero, c, s, zero], np.c_[s, -c, zero, -s, c, zero] / L[:, None]
    strains = np.stack([stretch, np.eye(6)[2] - lean, np.eye(6)[5] - lean], axis=1)
    basic = E * np.array([[A, 0, 0], [0, 4 * inertia, 2 * inertia], [0, 2 * inertia, 4 * inertia]])
    blocks = strains.transpose(0, 2, 1) @ basic @ strains / L[:, None, None]
    at = (3 * ends[:, :, None] + np.arange(3)).reshape(-1, 6)
    matrix = coo_array((blocks.ravel(), (at.repeat(6, axis=1).ravel(), np.tile(at, 6).ravel()))).tocsc()
    free, moves = np.flatnonzero(~held & [True, True, inertia > 0]), np.zeros(loads.size)
    moves[free] = spsolve(matrix[free][:, free], loads.ravel()[free])
    return moves.reshape(-1, 3)


@pytest.fixture
def dissections(monkeypatch):
    """Fails a test whose model was not dissected."""
    calls, dissected = [], numbering.dissected
    monkeypatch.setattr(numbering, "dissected", lambda given: calls.append(given) or dissected(given))
    yield
    assert calls


@pytest.mark.parametrize("truss", [False, True])
def test_a_shuffled_lattice_agrees_with_a_textbook_assembly(truss, dissections):
    points, ends, node = lattice(50, 60, braced=truss)
    held, loads = np.zeros((node.size, 3), bool), np.random.default_rng(1).normal(size=(node.size, 3)) * [1, 1, 0]
    held[node[0]] = True
    model = femcore.Model.from_arrays(
        points, ends, E=E, A=A, I=None if truss else I, truss=truss, supports=held, nodal_loads={"q": loads}
    )
    expected = textbook_displacements(points, ends, 0.0 if truss else I, held, loads)
    for route in (model, femcore.Model.from_dict(model.to_dict())):
        assert np.abs(femcore.solve(route)["q"].displacements - expected).max() < 1e-9 * np.abs(expected).max()


def test_one_unbraced_storey_of_a_large_truss_is_a_mechanism(dissections):
    points, ends, node = lattice(50, 60, braced=True)
    x, y = points[ends].transpose(2, 1, 0)
    kept = ~((x[0] != x[1]) & (y[0] == 3.5 * 40) & (y[1] > y[0]))
    model = femcore.Model.from_arrays(
        points, ends[kept], E=E, A=A, truss=True, supports=dict.fromkeys(node[0], "pinned")
    )
    with pytest.raises(femcore.MechanismError) as caught:
        femcore.solve(model)
    motion = caught.value.motion / caught.value.motion[node[-1, 0], 0]
    assert np.abs(motion - np.outer(points[:, 1] > 3.5 * 40, [1, 0, 0])).max() < 1e-6


@pytest.fixture(params=["band", "dissection"])
def either_order(request, monkeypatch):
    """A narrow model gets a band, unless it is made to take a dissection."""
    if request.param == "dissection":
        monkeypatch.setattr(numbering, "_NARROW", 0)
        monkeypatch.setattr(numbering, "_MOST_FOR_BAND", 0)
        request.getfixturevalue("dissections")


def test_a_long_shuffled_cantilever_keeps_its_digits(either_order):
    count, length = 2000, 10.0
    node, points, loads = (
        np.random.default_rng(0).permutation(count + 1),
        np.zeros((count + 1, 2)),
        np.zeros((count + 1, 3)),
    )
    points[node, 0], loads[node[-1], 1] = np.linspace(0, length, count + 1), -1.0
    model = femcore.Model.from_arrays(
        points, np.c_[node[:-1], node[1:]], E=E, A=A, I=I, supports={node[0]: "fixed"}, nodal_loads={"q": loads}
    )
    assert femcore.solve(model)["q"].displacements[node[-1], 1] == pytest.approx(-(length**3) / (3 * E * I), rel=1e-10)


def test_a_wide_frame_with_rigid_beams_buckles_as_its_columns_do(either_order):
    """Each storey sways with both ends of its columns held straight, at π² EI / h²; the lowest carries most."""
    points, ends, node = lattice(12, 12)
    loads, level = np.zeros((node.size, 3)), points[ends[:, 0], 1] == points[ends[:, 1], 1]
    loads[node[1:], 1] = -1.0
    data = femcore.Model.from_arrays(
        points, ends, E=E, A=A, I=I, supports=dict.fromkeys(node[0], "fixed"), nodal_loads={"q": loads}
    ).to_dict()
    for member in np.flatnonzero(level):
        data["members"][str(member)]["bending"] = "rigid"
    factors = femcore.buckle(femcore.Model.from_dict(data | {"analysis": {"axial": "rigid"}}), "q", count=2).factors
    assert factors == pytest.approx(np.pi**2 * E * I / 3.5**2 / np.array([12, 11]), rel=1e-6)
