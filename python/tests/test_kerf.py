import _thread
import threading
import time

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp
from scipy.sparse.linalg import cg, splu

import kerf
from kerf.sparse import TunedOperator, factorize


def laplacian(side):
    line = sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(side, side))
    return sp.kronsum(line, line).tocsr()


def cut_of(matrix, parts):
    entries = sp.triu(matrix, 1).tocoo()
    return np.count_nonzero(parts[entries.row] != parts[entries.col])


@pytest.mark.parametrize("form", ["csr", "csc", "coo", "lil", "dia", "bsr"])
def test_takes_each_format_of_scipy(form):
    matrix = laplacian(20)
    given = matrix.tobsr((1, 1)) if form == "bsr" else matrix.asformat(form)
    result = kerf.partition(given, k=4)
    assert result.parts.dtype == np.int32 and result.feasible
    assert result.cut == cut_of(matrix, result.parts) <= 44
    assert list(result.part_weights) == list(np.bincount(result.parts))


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.int64, np.uint64, np.float16, np.float32, np.float64])
def test_takes_arrays_of_any_type(dtype):
    edges = np.array([[0, 1], [1, 2], [2, 3], [3, 4], [4, 5]], dtype)
    graph = kerf.Graph.from_edges(edges, edge_weights=np.array([5, 5, 2, 5, 5], dtype))
    assert kerf.partition(graph, 2).cut == 2
    assert kerf.partition(edges[::-1], 2, vertex_weights=np.array([4, 1, 1, 1, 1, 0], dtype)).part_weights[0] == 4
    assert kerf.partition(tuple(array.astype(dtype) for array in graph.to_csr()), 2).cut == 1


def test_maps_onto_a_hierarchy():
    path = nx.path_graph(12)
    result = kerf.partition(path, hierarchy=[2, 3])
    assert (len(result.part_weights), result.steiner) == (6, 14)
    assert kerf.evaluate(path, result, hierarchy=(2, 3), distances=[7, 2]).steiner == 15


def test_entries_of_an_adjacency_matrix_are_weights():
    ring = np.zeros((4, 4))
    for (u, v), weight in zip([(0, 1), (1, 2), (2, 3), (0, 3)], [1, 9, 2, 9]):
        ring[u, v] = ring[v, u] = weight
    assert [kerf.partition(given, 2).cut for given in (ring, sp.csr_matrix(ring), -ring, ring > 0)] == [3, 3, 2, 2]
    assert kerf.partition(kerf.Graph.from_matrix(-ring, weighted=True), 2).cut == 3
    with pytest.warns(UserWarning, match="not symmetric"):
        assert kerf.partition(sp.triu(ring), 2).cut == 3


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph])
def test_names_the_nodes_of_networkx(kind):
    graph = kind()
    graph.add_weighted_edges_from([("a", (1, 2), 7), ((1, 2), 3, 0.5), (3, "d", 7), ("d", "a", 1)])
    result = kerf.partition(graph, k=2)
    parts = result.by_node()
    assert result.cut == 1.5 and parts["a"] == parts[(1, 2)] != parts[3] == parts["d"]


def test_hypergraphs():
    nets = kerf.Hypergraph.from_nets([[0, 1, 2], {2, 3}, np.array([3, 4, 5])])
    result = kerf.partition(nets, 2, fixed=[1, -1, -1, -1, -1, -1])
    assert (list(result.parts), result.km1, result.volume) == ([1, 1, 1, 0, 0, 0], 1, None)
    assert kerf.partition(kerf.Hypergraph.from_matrix(laplacian(8)[:32]), 2).km1 == 8


def test_starts_from_a_partition():
    matrix, stripes = laplacian(12), np.arange(144) % 2
    before = kerf.evaluate(matrix, stripes)
    assert (before.cut, before.pieces, before.max_neighbors) == (132, 12, 1)
    assert kerf.improve(matrix, before).cut < 40
    loads = np.where(np.arange(144) < 12, 3, 1)
    moved = kerf.repartition(matrix, np.arange(144) // 72, vertex_weights=loads, migration_cost=100)
    assert moved.feasible and moved.moved_weight == 10


def test_points_keep_their_previous_parts():
    places = np.random.default_rng(1).random((400, 3))
    previous = 3 - kerf.partition_points(places, 4).parts
    result = kerf.partition_points(places, previous=previous)
    assert (list(result.parts), result.moved_weight) == (list(previous), 0)
    with pytest.raises(kerf.KerfError, match="previous is for points"):
        kerf.partition([[0, 1]], 2, previous=[0, 1])


def test_points_and_meshes():
    places = np.random.default_rng(1).random((400, 3), np.float32)
    assert list(kerf.partition_points(places, 4, method="hilbert").part_weights) == [100] * 4
    corners = [5 * row + column for row in range(4) for column in range(4)]
    quads = np.array([[v, v + 1, v + 6, v + 5] for v in corners])
    assert kerf.partition_mesh(quads, 2).cut == 4
    assert kerf.partition_mesh(quads.tolist(), 2, model="hypergraph").km1 == 5
    assert len(kerf.nodal_graph(quads).to_csr()[1]) == 2 * (40 + 32)


def test_orderings():
    shuffle = np.random.default_rng(2).permutation(1600)
    matrix = laplacian(40)[shuffle][:, shuffle]

    def fill(order):
        return splu(matrix[order][:, order].tocsc(), permc_spec="NATURAL", diag_pivot_thresh=0).L.nnz

    band = kerf.reverse_cuthill_mckee(matrix)
    entries = matrix[band][:, band].tocoo()
    assert np.abs(entries.row - entries.col).max() <= 41
    assert fill(kerf.nested_dissection(matrix)) < 0.6 * fill(band)


def test_operator():
    rng = np.random.default_rng(3)
    matrix, x = sp.random(50, 70, 0.1, "csr", random_state=3), rng.random((70, 2))
    operator = TunedOperator(matrix)
    assert np.allclose(operator @ x, matrix @ x)
    assert np.allclose(operator @ (x[:, 0] + 1j * x[:, 1]), matrix @ (x[:, 0] + 1j * x[:, 1]))
    operator.set_values(2 * matrix.data)
    assert np.allclose(operator.T @ x[:50], 2 * matrix.T @ x[:50])
    b = rng.random(400)
    solution, failed = cg(TunedOperator(laplacian(20)), b, atol=1e-9)
    assert not failed and np.allclose(laplacian(20) @ solution, b, atol=1e-4)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: kerf.partition(laplacian(2), 5), "k must be at most the number of vertices, 4, but is 5"),
        (lambda: kerf.partition(laplacian(2), 2.5), "k must be a whole number"),
        (lambda: kerf.partition(laplacian(2), 2**32 + 2), "k must be a whole number from"),
        (lambda: kerf.partition(laplacian(2), 2, epsilom=1), "each option must be one of epsilon"),
        (lambda: kerf.partition(laplacian(2), 2, together=[3, 3, 3, -1]), "group 3 weighs 3"),
        (lambda: kerf.partition(laplacian(2), 2, vertex_weights=[1, 2]), "shape of vertex_weights"),
        (lambda: kerf.partition(laplacian(3)[:4], 2), "square"),
        (lambda: kerf.partition("a.graph", 2), "but is a str"),
        (lambda: kerf.evaluate(laplacian(2), [0, 1]), "the length of parts must be 4"),
        (lambda: kerf.Graph.from_edges([[0, 2**32 + 1]], 9), r"edges\[1\] must be a whole number that fits"),
        (lambda: kerf.Graph.from_edges([[0, -1]]), r"edges\[1\] must be a whole number of at least 0"),
        (lambda: kerf.Graph.from_edges([[0, 1.5]]), r"edges\[1\]"),
        (lambda: kerf.Graph.from_csr([0, 1, 9], [1, 0]), "the last offset"),
        (lambda: kerf.partition_points([[0, np.nan]], 1), "coordinate 1 of point 0, must be finite"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(kerf.KerfError, match=message):
        call()


def test_progress_rises_to_one_and_its_error_stops_the_search():
    seen = []
    kerf.partition(laplacian(50), 4, on_progress=seen.append)
    assert seen == sorted(seen) and seen[0] < seen[-1] == 1
    with pytest.raises(ZeroDivisionError):
        kerf.partition(laplacian(50), 4, time_limit=600, on_progress=lambda _: 1 / 0)


def test_other_threads_run_and_ctrl_c_stops_a_search():
    searching = threading.Event()

    def interrupt():
        searching.wait()
        time.sleep(0.05)
        _thread.interrupt_main()

    threading.Thread(target=interrupt).start()
    with pytest.raises(KeyboardInterrupt):
        kerf.partition(laplacian(50), 4, time_limit=600, on_progress=lambda _: searching.set())
    assert not any(thread.name == "kerf" for thread in threading.enumerate())


@pytest.mark.parametrize("shift", [0, -1.5, 0.5j])
def test_a_factor_solves_and_takes_new_values(shift):
    matrix = laplacian(12).tocsr() * (1 + 0 * shift)
    matrix.setdiag(4 + shift)
    x = np.random.default_rng(1).random((144, 5))
    factor = factorize(matrix, threads=2)
    np.testing.assert_allclose(factor.solve(matrix @ x), x, atol=1e-10)
    factor.refactor(2 * matrix)
    np.testing.assert_allclose(factor.solve(matrix @ x[:, 0] * 2j), x[:, 0] * 1j, atol=1e-10)
    with pytest.raises(kerf.KerfError, match="the shape of b"):
        factor.solve(x[1:])
    with pytest.raises(kerf.KerfError, match="pattern"):
        factor.refactor(laplacian(11))
    with pytest.raises(kerf.KerfError, match="singular") as raised:
        factor.refactor(0 * matrix)
    assert raised.value.code == "SINGULAR_MATRIX"
