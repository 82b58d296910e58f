"""Orderings. Each returns the vertices in their new order, so the reordered matrix is `A[order][:, order]`."""

import numpy as np

from ._arrays import Ids
from ._library import call
from ._options import search
from ._structures import Graph, GraphLike, SparseMatrix, graph_of


def _pattern_of(given: GraphLike) -> Graph:
    return Graph.from_matrix(given, weighted=False) if isinstance(given, SparseMatrix) else graph_of(given)


def nested_dissection(pattern: GraphLike, *, runs: int = 1, seed: int = 0, threads: int | None = None) -> Ids:
    """An order that keeps the Cholesky factor sparse."""
    graph = _pattern_of(pattern)
    order = np.empty(graph.num_vertices, np.int32)
    options = {"runs": runs, "seed": seed, "threads": threads}
    search(None, options, lambda own: call("nested_dissection", graph._handle, own, order))
    return order


def reverse_cuthill_mckee(pattern: GraphLike) -> Ids:
    """An order that keeps the entries near the diagonal."""
    graph = _pattern_of(pattern)
    order = np.empty(graph.num_vertices, np.int32)
    call("reverse_cuthill_mckee", graph._handle, order)
    return order
