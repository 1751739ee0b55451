"""Every factorisation, on awkward graphs, against dense LAPACK."""

import sys

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from femcore.system.cholmod import Cholmod, try_cholmod
from femcore.system.factor import Band, Supernodal, factorise
from femcore.system.numbering import banded, dissected, number_graph


@pytest.fixture(autouse=True, scope="module")
def one_thread():
    """On a busy machine LAPACK's threads wait for each other far longer than they work."""
    with threadpool_limits(1):
        yield


def grid(width, height):
    node = np.arange(width * height).reshape(height, width)
    return np.r_[np.c_[node[:-1].ravel(), node[1:].ravel()], np.c_[node[:, :-1].ravel(), node[:, 1:].ravel()]]


def chain(count):
    return grid(1, count)


def wheel(count, hubs):
    return np.concatenate([chain(count), *(np.c_[range(count), [count + hub] * count] for hub in range(hubs))])


def tree(count):
    return np.c_[np.arange(1, count), np.arange(count - 1) // 3]


def subdivided(ends):
    inner = ends.max() + 1 + np.arange(len(ends))
    return np.r_[np.c_[ends[:, 0], inner], np.c_[inner, ends[:, 1]]]


def shuffled(ends):
    return np.random.default_rng(1).permutation(ends.max() + 1)[ends]


def clique(count):
    return np.argwhere(np.tri(count, k=-1))


def tangle(count, edges):
    return np.r_[chain(count), np.random.default_rng(2).integers(0, count, (edges, 2))]


GRAPHS = {
    "one element": chain(2),
    "chain": shuffled(chain(60)),
    "ring": np.r_[chain(30), [[29, 0]]],
    "grid": shuffled(grid(12, 14)),
    "subdivided grid": subdivided(grid(6, 7)),
    "tree": tree(80),
    "two hubs": wheel(70, 2),
    "clique": clique(60),
    "a panel deeper than one product": np.r_[clique(50), [[node, 50 + node % 2] for node in range(50)], 50 + clique(6)],
    "tangle": tangle(200, 500),
    "pieces, doubled elements, a loop, lone nodes": np.r_[grid(5, 6), grid(5, 6), 40 + grid(6, 5), [[72, 72]]],
}
METHODS = {
    "band": lambda given: (banded(given), Band),
    "supernodal": lambda given: (dissected(given), lambda n, *matrix: Supernodal(n, n.pattern, *matrix)),
}


def all_free(ends):
    return number_graph(ends, np.ones((ends.max() + 1, 3), bool))


def problem(ends, held=0.25, shift=0.5):
    random = np.random.default_rng(3)
    free = random.random((ends.max() + 1, 3)) >= held
    free[:1, :1] = True
    roots = random.normal(size=(len(ends), 3, 6))
    return number_graph(ends, free), roots.transpose(0, 2, 1) @ roots, shift * random.uniform(1, 2, free.shape)


def dense(numbering, blocks, diagonal):
    """Held directions go to a last row and column, which are dropped."""
    matrix, unknowns = np.zeros((numbering.count + 1,) * 2), np.maximum(numbering.unknowns, -1)
    at = unknowns[numbering.ends].reshape(-1, 6)
    np.add.at(matrix, (at[:, :, None], at[:, None, :]), blocks)
    np.add.at(matrix, (unknowns, unknowns), diagonal)
    return matrix[:-1, :-1]


def assert_solves(factor, matrix, tolerance=1e-11):
    right = np.random.default_rng(4).normal(size=(2, len(matrix)))
    expected = np.linalg.solve(matrix, right.T).T
    factor.solve(right)
    assert np.abs(right - expected).max() < tolerance * np.abs(expected).max()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("graph", GRAPHS)
@pytest.mark.parametrize("held", [0.0, 0.5])
def test_a_definite_matrix_is_solved(graph, method, held):
    given, *values = problem(GRAPHS[graph], held)
    numbering, make = METHODS[method](given)
    factor = make(numbering, *values)
    assert factor.negative == 0
    assert_solves(factor, dense(numbering, *values))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("graph", GRAPHS)
def test_negative_eigenvalues_are_counted(graph, method):
    given, *values = problem(GRAPHS[graph], shift=-100.0 if "clique" in graph or "panel" in graph else -2.0)
    numbering, make = METHODS[method](given)
    factor, matrix = make(numbering, *values), dense(numbering, *values)
    assert factor.negative == (np.linalg.eigvalsh(matrix) < 0).sum() > 0
    assert_solves(factor, matrix, 1e-6)  # without pivoting, a small pivot costs digits


@pytest.mark.parametrize("method", METHODS)
def test_a_zero_pivot_counts_and_spoils_nothing(method):
    """The matrix [[0, 1], [1, 0]] has one eigenvalue of each sign."""
    blocks = np.zeros((1, 6, 6))
    blocks[0, 0, 3] = blocks[0, 3, 0] = 1.0
    numbering, make = METHODS[method](number_graph(chain(2), np.array([[True, False, False]] * 2)))
    assert make(numbering, blocks, np.zeros((2, 3))).negative == 1


@pytest.mark.parametrize(
    ("ends", "per_unknown"),
    [(shuffled(chain(9000)), 9), (shuffled(tree(9000)), 9), (wheel(9000, 1), 60), (wheel(9000, 2), 70)],
    ids=["chain", "tree", "wheel", "two hubs"],
)
def test_thin_graphs_keep_a_thin_factor(ends, per_unknown):
    """A node of a chain or a tree touches at most two later ones; a band in the given order would hold thousands."""
    chosen = all_free(ends)
    assert chosen.pattern is not None or chosen.bandwidth < per_unknown
    assert dissected(chosen).pattern.first_value[-1] < per_unknown * chosen.count


def test_a_grid_takes_less_work_than_the_classical_dissection():
    """A. George, SIAM J. Numer. Anal. 10 (1973): about 10 n³ multiplications for n x n unknowns; a node has three."""
    assert all_free(shuffled(grid(100, 100))).pattern.work < 10 * 100**3 * 3**3


@pytest.mark.parametrize(
    ("ends", "method"),
    [(grid(4, 3), Band), (grid(11, 300), Band), (shuffled(grid(11, 30)), Band), (grid(50, 50), Supernodal)],
)
def test_the_method_suits_the_matrix(ends, method):
    assert type(factorise(*problem(ends, held=0.0))) is method


def test_a_tangle_needs_no_cholmod(monkeypatch):
    monkeypatch.setitem(sys.modules, "sksparse.cholmod", None)
    matrix = problem(tangle(400, 1200))
    factor = factorise(*matrix)
    assert type(factor) is Supernodal
    assert_solves(factor, dense(*matrix))


def test_cholmod_takes_a_tangle_only_if_it_is_definite():
    pytest.importorskip("sksparse.cholmod")
    matrix = problem(tangle(400, 1200))
    factor = factorise(*matrix)
    assert type(factor) is Cholmod
    assert_solves(factor, dense(*matrix))
    matrix = problem(tangle(400, 1200), shift=-2.0)
    assert try_cholmod(*matrix) is None
    assert factorise(*matrix).negative == (np.linalg.eigvalsh(dense(*matrix)) < 0).sum()
