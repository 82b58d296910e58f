"""Fast, reproducible partitioning of graphs, hypergraphs, meshes and points.

>>> kerf.partition(matrix_or_graph, k=8).parts

The tuned sparse product is in `kerf.sparse`, which needs SciPy.
"""

from ._library import KerfError, library
from ._meshes import cell_hypergraph, dual_graph, nodal_graph, partition_mesh
from ._options import Options
from ._orderings import nested_dissection, reverse_cuthill_mckee
from ._partitioning import Partition, evaluate, improve, partition, partition_points, repartition
from ._structures import Graph, Hypergraph

__version__: str = library.kerf_version().decode()

__all__ = [
    "Graph",
    "Hypergraph",
    "KerfError",
    "Options",
    "Partition",
    "cell_hypergraph",
    "dual_graph",
    "evaluate",
    "improve",
    "nested_dissection",
    "nodal_graph",
    "partition",
    "partition_mesh",
    "partition_points",
    "repartition",
    "reverse_cuthill_mckee",
]
