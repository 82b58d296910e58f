"""Graphs and hypergraphs, and the objects of other packages that stand for them."""

import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Ids, compress, count_of, ids, reals, rows, weights
from ._library import Handle, KerfError, call, invalid, library


@runtime_checkable
class SparseMatrix(Protocol):
    """A matrix or an array of scipy.sparse."""

    def tocsr(self) -> Any:
        ...


@runtime_checkable
class NetworkxGraph(Protocol):
    @property
    def nodes(self) -> Any:
        ...

    @property
    def edges(self) -> Any:
        ...


class Graph:
    """An undirected graph. Loops are dropped, and the weights of repeated edges are added.

    `vertex_weights` has a row for each vertex, with one weight or several. `vertex_sizes` are for the volume objective.
    """

    def __init__(self, handle: Handle, weights_per_vertex: int = 1, vertex_sizes: ArrayLike | None = None) -> None:
        """Use one of the `from_` methods."""
        self._handle = handle
        self.num_vertices: int = library.kerf_graph_num_vertices(handle)
        self.weights_per_vertex = weights_per_vertex
        #: The name of each vertex, if the graph came from networkx.
        self.nodes: Sequence[Hashable] | None = None
        if vertex_sizes is not None:
            call("graph_set_vertex_sizes", handle, reals("vertex_sizes", vertex_sizes, self.num_vertices))

    @classmethod
    def from_csr(
        cls,
        offsets: ArrayLike,
        neighbors: ArrayLike,
        *,
        edge_weights: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
    ) -> "Graph":
        """From rows that list each edge from both ends, with the same weight."""
        bounds, entries = rows(offsets, "neighbors", neighbors)
        count = len(bounds) - 1
        costs = None if edge_weights is None else reals("edge_weights", edge_weights, len(entries))
        width, loads = weights("vertex_weights", vertex_weights, count)
        return cls(Handle("graph", "graph_create", count, bounds, entries, costs, width, loads), width, vertex_sizes)

    @classmethod
    def from_edges(
        cls,
        edges: ArrayLike,
        num_vertices: int | None = None,
        *,
        edge_weights: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
        vertex_sizes: ArrayLike | None = None,
    ) -> "Graph":
        """From a pair of vertices for each edge."""
        pairs = ids("edges", edges)
        if pairs.size > 0 and pairs.shape[1:] != (2,):
            raise invalid("the shape of edges", "(edges, 2)", pairs.shape)
        count, size = count_of("num_vertices", num_vertices, pairs), pairs.size // 2
        costs = None if edge_weights is None else reals("edge_weights", edge_weights, size)
        width, loads = weights("vertex_weights", vertex_weights, count)
        return cls(Handle("graph", "graph_from_edges", count, size, pairs, costs, width, loads), width, vertex_sizes)

    @classmethod
    def from_matrix(
        cls,
        matrix: SparseMatrix | ArrayLike,
        *,
        weighted: bool | None = None,
        vertex_weights: ArrayLike | None = None,
    ) -> "Graph":
        """The graph of a square matrix, with an edge for each entry beside the diagonal.

        With `weighted`, the magnitudes of the entries are the weights. By default they are if no entry is negative or
        complex, as in an adjacency matrix. A matrix that is not symmetric stands for its sum with its transpose.
        """
        if isinstance(matrix, SparseMatrix):
            csr = matrix.tocsr()
            shape, offsets, columns, values = csr.shape, csr.indptr, csr.indices, csr.data
        else:
            dense = np.atleast_2d(matrix)
            offsets = np.concatenate([[0], np.cumsum(np.count_nonzero(dense, axis=1))])
            shape, columns, values = dense.shape, np.nonzero(dense)[1], dense[dense != 0]
        if len(shape) != 2 or shape[0] != shape[1]:
            raise invalid("the shape of the matrix", "square (Hypergraph.from_matrix takes any)", shape)
        if weighted is None:
            weighted = values.size > 0 and values.dtype.kind != "c" and not values.min() < 0
            costs = values if weighted and not values.min() == values.max() == 1 else None
        else:
            costs = np.abs(values) if weighted else None
        try:
            return cls.from_csr(offsets, columns, edge_weights=costs, vertex_weights=vertex_weights)
        except KerfError as error:
            if "the same from both ends" not in str(error):
                raise
        warnings.warn("the matrix is not symmetric, so kerf takes its sum with its transpose", stacklevel=2)
        pairs = np.column_stack([np.repeat(np.arange(shape[0]), np.diff(offsets)), columns])
        return cls.from_edges(pairs, shape[0], edge_weights=costs, vertex_weights=vertex_weights)

    @classmethod
    def from_networkx(
        cls,
        graph: NetworkxGraph,
        *,
        weight: str | None = "weight",
        vertex_weights: str | ArrayLike | None = None,
    ) -> "Graph":
        """The vertices are in the order of `graph.nodes`, and directions play no part.

        `weight` names an attribute of the edges, and `vertex_weights` may name one of the nodes. Where it is missing,
        the weight is 1.
        """
        numbers = {node: i for i, node in enumerate(graph.nodes)}
        edges = list(graph.edges(data=True))
        is_weighted = any(weight in data for _, _, data in edges)
        if isinstance(vertex_weights, str):
            if not any(vertex_weights in data for _, data in graph.nodes(data=True)):
                raise invalid("vertex_weights", "an attribute of the nodes", repr(vertex_weights))
            vertex_weights = [load for _, load in graph.nodes(data=vertex_weights, default=1)]
        made = cls.from_edges(
            [(numbers[u], numbers[v]) for u, v, _ in edges],
            len(numbers),
            edge_weights=[data.get(weight, 1) for _, _, data in edges] if is_weighted else None,
            vertex_weights=vertex_weights,
        )
        made.nodes = list(numbers)
        return made

    def to_csr(self) -> tuple[Ids, Ids]:
        """Copies of the offsets and the neighbours."""
        offsets = np.ctypeslib.as_array(library.kerf_graph_offsets(self._handle), (self.num_vertices + 1,)).copy()
        if offsets[-1] == 0:
            return offsets, np.empty(0, np.int32)
        return offsets, np.ctypeslib.as_array(library.kerf_graph_neighbors(self._handle), (offsets[-1],)).copy()


class Hypergraph:
    """Nets that each join any number of vertices. A pin that a net lists twice counts once."""

    def __init__(self, handle: Handle, num_vertices: int, weights_per_vertex: int = 1) -> None:
        """Use one of the `from_` methods."""
        self._handle = handle
        self.num_vertices = num_vertices
        self.weights_per_vertex = weights_per_vertex

    @classmethod
    def from_csr(
        cls,
        offsets: ArrayLike,
        pins: ArrayLike,
        num_vertices: int | None = None,
        *,
        net_weights: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
    ) -> "Hypergraph":
        """From the pins of each net in turn."""
        bounds, entries = rows(offsets, "pins", pins)
        count, nets = count_of("num_vertices", num_vertices, entries), len(bounds) - 1
        costs = None if net_weights is None else reals("net_weights", net_weights, nets)
        width, loads = weights("vertex_weights", vertex_weights, count)
        handle = Handle("hypergraph", "hypergraph_create", count, nets, bounds, entries, costs, width, loads)
        return cls(handle, count, width)

    @classmethod
    def from_nets(
        cls,
        nets: Iterable[ArrayLike],
        num_vertices: int | None = None,
        *,
        net_weights: ArrayLike | None = None,
        vertex_weights: ArrayLike | None = None,
    ) -> "Hypergraph":
        """From a list of pins for each net."""
        offsets, pins = compress("pins", nets)
        return cls.from_csr(offsets, pins, num_vertices, net_weights=net_weights, vertex_weights=vertex_weights)

    @classmethod
    def from_matrix(cls, matrix: SparseMatrix, *, vertex_weights: ArrayLike | None = None) -> "Hypergraph":
        """A vertex for each row and a net for each column. Its km1 counts the words that a product sends."""
        columns = matrix.tocsr().tocsc()
        return cls.from_csr(columns.indptr, columns.indices, columns.shape[0], vertex_weights=vertex_weights)


GraphLike = Graph | SparseMatrix | NetworkxGraph | ArrayLike


def graph_of(given: GraphLike, vertex_weights: ArrayLike | None = None) -> Graph:
    """An array is an adjacency matrix if it is square, and a list of edges if it has two columns."""
    if isinstance(given, Graph):
        return given
    if isinstance(given, SparseMatrix):
        return Graph.from_matrix(given, vertex_weights=vertex_weights)
    if isinstance(given, NetworkxGraph):
        return Graph.from_networkx(given, vertex_weights=vertex_weights)
    if isinstance(given, tuple) and len(given) == 2:
        return Graph.from_csr(given[0], given[1], vertex_weights=vertex_weights)
    array = np.asarray(given)
    if array.shape == (2, 2):
        raise KerfError("a 2 x 2 array may be a matrix or two edges; use Graph.from_matrix or Graph.from_edges")
    if array.ndim != 2:
        raise invalid("the first argument", "a graph, a matrix or a list of edges", f"a {type(given).__name__}")
    if array.shape[1] == 2:
        return Graph.from_edges(array, vertex_weights=vertex_weights)
    return Graph.from_matrix(array, vertex_weights=vertex_weights)
