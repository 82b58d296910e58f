"""Orderings. Each returns the vertices in their new order, so the reordered matrix is `A[order][:, order]`."""

import numpy as np

from ._arrays import Ids
from ._library import call
from ._options import search
from ._structures import GraphLike, graph_of


def nested_dissection(pattern: GraphLike, *, runs: int = 1, seed: int = 0, threads: int | None = None) -> Ids:
    """An order that keeps the Cholesky factor sparse."""
    graph = graph_of(pattern, weighted=False)
    order = np.empty(graph.num_vertices, np.int32)
    options = {"runs": runs, "seed": seed, "threads": threads}
    search(None, options, lambda own: call("nested_dissection", graph._handle, own, order))
    return graph._numbering.order_of_ids(order)


def reverse_cuthill_mckee(pattern: GraphLike) -> Ids:
    """An order that keeps the entries near the diagonal. Its band is never wider than that of the order given."""
    graph = graph_of(pattern, weighted=False)
    order = np.empty(graph.num_vertices, np.int32)
    call("reverse_cuthill_mckee", graph._handle, order)
    return graph._numbering.order_of_ids(order)
