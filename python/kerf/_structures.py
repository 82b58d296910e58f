"""Graphs and hypergraphs, and the objects of other packages that stand for them."""

import ctypes
import numbers
import re
import warnings
from collections.abc import Hashable, Iterable, Sequence
from types import EllipsisType
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._arrays import Ids, Reals, compress, ids, numbers_in, reals, rows, weights
from ._ids import Numbering, number
from ._library import Handle, KerfError, call, invalid, library

#: What an attribute that holds the weights of edges may be called, as in lib/model/named.ts.
_EDGE_WEIGHT = re.compile(r"(edge[ _]?)?(w|weights?|value|cost|count|strength|capacity|gewicht|poids|peso)", re.I)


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


def _entries_of(matrix: SparseMatrix | ArrayLike) -> tuple[tuple[int, ...], Ids, Ids, NDArray[np.generic]]:
    """The shape of a matrix, and the row, the column and the value of each entry."""
    if isinstance(matrix, SparseMatrix):
        entries = matrix.tocsr().tocoo(copy=False)
        return entries.shape, entries.row, entries.col, entries.data
    dense = np.atleast_2d(np.asarray(matrix) if np.iscomplexobj(matrix) else numbers_in("the matrix", matrix))
    if dense.ndim != 2:
        raise invalid("the shape of the matrix", "(rows, columns)", dense.shape)
    places = np.nonzero(dense)
    return dense.shape, ids("rows", places[0]), ids("columns", places[1]), dense[places]


def _weight_among(edges: Iterable[dict[Hashable, object]]) -> Hashable:
    """The attribute that holds the weights: `weight` itself, or else the first that may and that holds numbers."""
    items = (item for data in edges for item in data.items())
    keys = {key: None for key, value in items if key == "weight" or isinstance(value, numbers.Real)}
    names = [key for key in keys if _EDGE_WEIGHT.fullmatch(str(key))]
    return min(names, key=lambda name: str(name).lower() != "weight", default="weight")


def weights_of(name: str, values: ArrayLike | None, count: int, numbering: Numbering) -> tuple[int, Reals | None]:
    return weights(name, None if values is None else numbering.by_vertex(name, values), count)


class Graph:
    """An undirected graph. Loops are dropped, and the weights of repeated edges are added.

    `vertex_weights` has a row for each vertex, with one weight or several. `vertex_sizes` are for the volume objective.
    """

    def __init__(
        self,
        handle: Handle,
        weights_per_vertex: int = 1,
        vertex_sizes: ArrayLike | None = None,
        numbering: Numbering = Numbering(),
    ) -> None:
        """Use one of the `from_` methods."""
        self._handle = handle
        self._numbering = numbering
        self.num_vertices: int = library.kerf_graph_num_vertices(handle)
        self.weights_per_vertex = weights_per_vertex
        #: The name of each vertex if the graph came from networkx, or its id if the ids have gaps.
        self.nodes: Sequence[Hashable] | None = numbering.nodes
        if vertex_sizes is not None:
            sizes = reals("vertex_sizes", numbering.by_vertex("vertex_sizes", vertex_sizes), self.num_vertices)
            call("graph_set_vertex_sizes", handle, sizes)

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
        """From a pair of vertices for each edge. Without `num_vertices`, the vertices are the ids that occur."""
        pairs, count, numbering = number("edges", edges, num_vertices)
        if pairs.size > 0 and pairs.shape[1:] != (2,):
            raise invalid("the shape of edges", "(edges, 2)", pairs.shape)
        size = pairs.size // 2
        costs = None if edge_weights is None else reals("edge_weights", edge_weights, size)
        width, loads = weights_of("vertex_weights", vertex_weights, count, numbering)
        handle = Handle("graph", "graph_from_edges", count, size, pairs, costs, width, loads)
        return cls(handle, width, vertex_sizes, numbering)

    @classmethod
    def from_matrix(
        cls,
        matrix: SparseMatrix | ArrayLike,
        *,
        weighted: bool | None = None,
        vertex_weights: ArrayLike | None = None,
    ) -> "Graph":
        """The graph of a square matrix, with an edge for each entry beside the diagonal that is not 0.

        An adjacency matrix, which has no negative or complex entry, keeps its weights, and an operator counts by its
        pattern. Correlations, signed edges and dense matrices with negative entries need `weighted`: False takes the
        pattern, and True the positive entries of the first two, and the magnitudes of any other matrix. Weights that
        are not symmetric are added to their transpose.
        """
        shape, row, column, values = _entries_of(matrix)
        if shape[0] != shape[1]:
            raise invalid("the shape of the matrix", "square (Hypergraph.from_matrix takes any)", shape)
        if weighted not in (None, False, True):
            raise invalid("weighted", "True, False or None", repr(weighted))
        is_complex, is_summed = values.dtype.kind == "c", ctypes.c_int32()
        doubles = np.ascontiguousarray(values, np.complex128) if is_complex else reals("the matrix", values)
        entries = len(values), ids("entries", np.column_stack([row, column])), doubles, int(is_complex)
        width, loads = weights("vertex_weights", vertex_weights, shape[0])
        choice = -1 if weighted is None else int(weighted)
        handle = Handle("graph", "graph_from_matrix", shape[0], *entries, choice, width, loads, ctypes.byref(is_summed))
        if is_summed:
            warnings.warn("the matrix is not symmetric, so kerf takes its sum with its transpose", stacklevel=2)
        return cls(handle, width)

    @classmethod
    def from_networkx(
        cls,
        graph: NetworkxGraph,
        *,
        weight: str | EllipsisType | None = ...,
        vertex_weights: str | ArrayLike | None = None,
    ) -> "Graph":
        """The vertices are in the order of `graph.nodes`, and directions play no part.

        `weight` names an attribute of the edges: by default "weight", or else "value", "cost" or the like.
        `vertex_weights` may name one of the nodes. Where it is missing, the weight is 1. Parallel edges of a multigraph
        add up.
        """
        places = {node: i for i, node in enumerate(graph.nodes)}
        edges = list(graph.edges(data=True))
        key = _weight_among(data for _, _, data in edges) if weight is ... else weight
        is_multigraph = getattr(graph, "is_multigraph", bool)()
        is_weighted = is_multigraph or any(key in data for _, _, data in edges)
        if isinstance(vertex_weights, str):
            if not any(vertex_weights in data for _, data in graph.nodes(data=True)):
                raise invalid("vertex_weights", "an attribute of the nodes", repr(vertex_weights))
            vertex_weights = [load for _, load in graph.nodes(data=vertex_weights, default=1)]
        made = cls.from_edges(
            [(places[u], places[v]) for u, v, _ in edges],
            len(places),
            edge_weights=[data.get(key, 1) for _, _, data in edges] if is_weighted else None,
            vertex_weights=vertex_weights,
        )
        made.nodes = list(places)
        return made

    def to_csr(self) -> tuple[Ids, Ids]:
        """Copies of the offsets and the neighbours."""
        offsets = np.ctypeslib.as_array(library.kerf_graph_offsets(self._handle), (self.num_vertices + 1,)).copy()
        if offsets[-1] == 0:
            return offsets, np.empty(0, np.int32)
        return offsets, np.ctypeslib.as_array(library.kerf_graph_neighbors(self._handle), (offsets[-1],)).copy()


class Hypergraph:
    """Nets that each join any number of vertices. A pin that a net lists twice counts once."""

    def __init__(
        self, handle: Handle, num_vertices: int, weights_per_vertex: int = 1, numbering: Numbering = Numbering()
    ) -> None:
        """Use one of the `from_` methods."""
        self._handle = handle
        self._numbering = numbering
        self.num_vertices = num_vertices
        self.weights_per_vertex = weights_per_vertex
        #: The id of each vertex, if the ids have gaps.
        self.nodes: Sequence[Hashable] | None = numbering.nodes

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
        """From the pins of each net in turn. Without `num_vertices`, the vertices are the ids that occur."""
        vertices, count, numbering = number("pins", pins, num_vertices)
        bounds, entries = rows(offsets, "pins", vertices)
        nets = len(bounds) - 1
        costs = None if net_weights is None else reals("net_weights", net_weights, nets)
        width, loads = weights_of("vertex_weights", vertex_weights, count, numbering)
        handle = Handle("hypergraph", "hypergraph_create", count, nets, bounds, entries, costs, width, loads)
        return cls(handle, count, width, numbering)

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
        """A vertex for each row and a net for each column. Its km1 counts the words that a product sends.

        Stored zeros are no pins.
        """
        columns = matrix.tocsr().tocsc(copy=True)
        columns.sum_duplicates()
        columns.eliminate_zeros()
        return cls.from_csr(columns.indptr, columns.indices, columns.shape[0], vertex_weights=vertex_weights)


GraphLike = Graph | SparseMatrix | NetworkxGraph | ArrayLike


def graph_of(given: GraphLike, vertex_weights: ArrayLike | None = None, weighted: bool | None = None) -> Graph:
    """An array is an adjacency matrix if it is square, and a list of edges if it has two columns."""
    if isinstance(given, Graph):
        return given
    if isinstance(given, SparseMatrix):
        return Graph.from_matrix(given, weighted=weighted, vertex_weights=vertex_weights)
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
    return Graph.from_matrix(array, weighted=weighted, vertex_weights=vertex_weights)
