"""The graphs of a mesh. `cells` holds the nodes of each cell: a table, or lists of any lengths."""

from collections.abc import Iterable
from typing import Literal

from numpy.typing import ArrayLike

from ._arrays import compress, ids, integer, reals
from ._library import Handle, invalid
from ._partitioning import Partition, _run
from ._structures import Graph, Hypergraph

Cells = Iterable[ArrayLike]


def _mesh(cells: Cells, num_nodes: int | None = None) -> tuple[int, int, object, object]:
    offsets, mentions = compress("cells", cells)
    nodes = ids("cells", mentions)
    count = int(nodes.max(initial=-1)) + 1 if num_nodes is None else num_nodes
    return len(offsets) - 1, integer("num_nodes", count, 0), offsets, nodes


def dual_graph(cells: Cells, *, common_nodes: int | None = None, cell_weights: ArrayLike | None = None) -> Graph:
    """A vertex for each cell, and an edge between cells that share `common_nodes` nodes, or all but one of either.

    By default cells must share a face, and the nodes that neighbours have in common show what a face is.
    """
    mesh = _mesh(cells)
    loads = None if cell_weights is None else reals("cell_weights", cell_weights, mesh[0])
    least = 0 if common_nodes is None else integer("common_nodes", common_nodes, 1)
    return Graph(Handle("graph", "mesh_dual_graph", *mesh, least, loads))


def nodal_graph(cells: Cells, num_nodes: int | None = None, *, node_weights: ArrayLike | None = None) -> Graph:
    """A vertex for each node, and an edge between any two nodes of one cell."""
    mesh = _mesh(cells, num_nodes)
    loads = None if node_weights is None else reals("node_weights", node_weights, mesh[1])
    return Graph(Handle("graph", "mesh_nodal_graph", *mesh, loads))


def cell_hypergraph(cells: Cells, *, cell_weights: ArrayLike | None = None) -> Hypergraph:
    """A vertex for each cell and a net for each node. Its km1 counts the extra copies of shared nodes."""
    mesh = _mesh(cells)
    loads = None if cell_weights is None else reals("cell_weights", cell_weights, mesh[0])
    return Hypergraph(Handle("hypergraph", "mesh_hypergraph", *mesh, loads), mesh[0])


def partition_mesh(
    cells: Cells,
    k: int | None = None,
    *,
    model: Literal["dual", "hypergraph"] = "dual",
    common_nodes: int | None = None,
    cell_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Splits the cells by their `dual_graph`, or by their `cell_hypergraph`."""
    if model == "dual":
        graph = dual_graph(cells, common_nodes=common_nodes, cell_weights=cell_weights)
        return _run("partition", graph, None, k, None, options)
    if model != "hypergraph" or common_nodes is not None:
        raise invalid("model", "dual, or without common_nodes hypergraph", repr(model))
    return _run("partition", cell_hypergraph(cells, cell_weights=cell_weights), None, k, None, options)
