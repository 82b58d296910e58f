"""What ids, repeated edges, the entries of a matrix and the nodes of cells stand for."""

import itertools

import networkx as nx
import numpy as np
import pytest
import scipy.sparse as sp

import kerf

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def ring(ids):
    return np.column_stack([ids, np.roll(ids, -1)])


def line(size):
    return sp.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(size, size))


def num_edges(graph):
    return len(graph.to_csr()[1]) // 2


@pytest.mark.parametrize("build", [np.array, kerf.Graph.from_edges, kerf.Hypergraph.from_nets])
@pytest.mark.parametrize("first, length", [(0, 4), (1, 5), (101, 105), (5_000_000, 4), (2**40, 4)])
def test_the_vertices_are_the_ids_that_occur(build, first, length):
    ids = first + np.arange(4)
    result = kerf.partition(build(ring(ids)), 2)
    assert (result.cut, list(result.part_weights), len(result.parts)) == (2, [2, 2], length)
    assert result.by_node() == dict(zip(ids, result.parts[-4:])) and (result.parts[:-4] == -1).all()
    assert kerf.evaluate(build(ring(ids)), result).cut == 2


def test_arrays_are_indexed_by_id():
    edges, fixed = ring([1, 2, 4, 5]), [-1, 1, -1, -1, -1, -1]
    result = kerf.partition(edges, 2, fixed=fixed, together=[-1, 0, -1, -1, -1, 0], vertex_weights=np.arange(6))
    assert (list(result.parts), list(result.part_weights)) == ([-1, 1, 0, -1, 0, 1], [6, 6])
    assert list(kerf.repartition(edges, [9, 1, 1, 9, 0, 0]).parts) == [-1, 1, 1, -1, 0, 0]
    assert kerf.evaluate(kerf.Graph.from_edges(edges, vertex_sizes=np.arange(6)), result).volume == 12
    assert sorted(kerf.reverse_cuthill_mckee(edges)[:4]) == [1, 2, 4, 5]
    assert kerf.Graph.from_edges(edges, 6).num_vertices == 6


@pytest.mark.parametrize("threshold", [0, 0.1, 0.5])
@pytest.mark.parametrize("diagonal", [0, 1])
def test_correlations_give_an_error_or_their_clusters(threshold, diagonal):
    rng, clusters = np.random.default_rng(1), np.arange(40) % 4
    factors = rng.normal(size=(4, 300))
    factors[1] = -factors[0]
    matrix = np.corrcoef(factors[clusters] + rng.normal(size=(40, 300)) / 2)
    matrix[np.abs(matrix) < threshold] = 0
    np.fill_diagonal(matrix, diagonal)
    for given in (matrix, sp.csr_matrix(matrix.astype(np.float32))):
        with pytest.raises(kerf.KerfError, match="negative entries.*weighted"):
            kerf.partition(given, 4)
        parts = kerf.partition(kerf.Graph.from_matrix(given, weighted=True), 4).parts
        assert (parts == parts[clusters]).all()
        assert len(kerf.nested_dissection(given)) == 40


def test_operators_count_by_their_pattern():
    laplacian, difference = sp.kronsum(line(8), line(8)), sp.diags([-1.0, 1.0], [-1, 1], shape=(64, 64))
    bending = laplacian @ laplacian
    scale = sp.diags(bending.diagonal() ** -0.5)
    saddle = sp.bmat([[laplacian, difference.T], [difference, None]])
    for operator in (-laplacian, 7 * difference, laplacian + 9 * difference, scale @ bending @ scale, saddle):
        pattern = kerf.Graph.from_matrix(operator, weighted=False)
        assert kerf.partition(operator, 2).cut == kerf.partition(pattern, 2).cut


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_rounding_does_not_double_the_weights(dtype):
    matrix = (nx.to_numpy_array(nx.cycle_graph(4)) * 0.3).astype(dtype)
    matrix += np.triu(matrix) * 4 * np.finfo(dtype).eps
    assert (matrix != matrix.T).any() and kerf.partition(matrix, 2).cut == pytest.approx(0.6, 1e-5)


@pytest.mark.parametrize("matrix", [line(12), abs(line(12))])
def test_zeros_that_pad_blocks_are_no_edges_or_pins(matrix):
    padded = matrix.tobsr((3, 3))
    assert num_edges(kerf.Graph.from_matrix(padded)) == 11 and kerf.partition(padded, 2).cut == 1
    assert kerf.partition(kerf.Hypergraph.from_matrix(padded), 2).km1 == 2
    assert padded.nnz == 90


@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_parallel_edges_of_a_multigraph_count(kind):
    graph = kind([(0, 1), (2, 3)] * 5 + [(1, 2), (3, 0)])
    assert (kerf.evaluate(graph, [0, 1, 1, 0]).cut, kerf.partition(graph, 2).cut) == (10, 2)


def test_a_weight_may_have_another_name():
    graph = nx.Graph([(0, 1, {"value": 3, "cost": "high"})])
    choices = [{}, {"weight": None}, {"weight": "weight"}]
    assert [kerf.partition(kerf.Graph.from_networkx(graph, **choice), 2).cut for choice in choices] == [3, 1, 1]


def test_tetrahedra_are_joined_by_their_faces():
    origins = [16 * z + 4 * y + x for z, y, x in itertools.product(range(3), repeat=3)]
    cells = [np.cumsum([origin, *steps]) for origin in origins for steps in itertools.permutations([1, 4, 16])]
    assert num_edges(kerf.dual_graph(cells)) == (4 * len(cells) - 6 * 18) // 2
    assert kerf.partition_mesh(cells, 3).cut == kerf.partition_mesh(cells, 3, common_nodes=3).cut


def test_repeated_nodes_count_as_in_metis():
    assert num_edges(kerf.dual_graph([[0, 0, 1, 2, 3, 3, 4, 5], [3, 3, 4, 5, 6, 6, 7, 8]], common_nodes=4)) == 1
