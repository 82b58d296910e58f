"""The calls that give or measure a partition. `Options` lists their keyword arguments."""

import time
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import cast

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Ids, Reals, ids, reals, weights
from ._library import Handle, KerfError, invalid, library
from ._options import search
from ._structures import Graph, GraphLike, Hypergraph, graph_of


@dataclass(frozen=True, eq=False)
class Partition:
    """A partition, and how good it is. A measure that the call did not take is None."""

    #: The part of each vertex, point or cell. It is -1 at an id that names no vertex.
    parts: Ids
    k: int
    #: One for each part, or with several weights a row for each.
    part_weights: Reals
    cut: float
    km1: float
    soed: float
    imbalance: float
    feasible: bool
    #: Why the partition is not feasible.
    reason: str | None
    seconds: float
    volume: float | None = None
    steiner: float | None = None
    max_neighbors: int | None = None
    pieces: int | None = None
    moved_weight: float | None = None
    #: The name or the id that goes with each entry of `parts`, unless that is its index.
    nodes: Sequence[Hashable] | None = field(default=None, repr=False)

    def by_node(self) -> dict[Hashable, int]:
        """The part of each node of a networkx graph, or else of each id."""
        pairs = zip(self.nodes or range(len(self.parts)), self.parts.tolist())
        return {node: part for node, part in pairs if part >= 0}


def _read(
    result: Handle,
    shape: tuple[int, int],
    start: float,
    taken: Mapping[str, object],
) -> Partition:
    """`shape` is that of the weights, and `taken` says for each optional measure whether the result has it."""
    (count, width), k = shape, library.kerf_result_k(result)
    names = ["cut", "km1", "soed", "imbalance", *(name for name, has in taken.items() if has)]
    loads = np.ctypeslib.as_array(library.kerf_result_part_weights(result), (k, width) if width > 1 else (k,))
    return Partition(
        parts=np.ctypeslib.as_array(library.kerf_result_parts(result), (count,)).copy(),
        k=k,
        part_weights=loads.copy(),
        feasible=library.kerf_result_feasible(result) == 1,
        reason=library.kerf_result_reason(result).decode() or None,
        seconds=time.perf_counter() - start,
        **{name: getattr(library, f"kerf_result_{name}")(result) for name in names},
    )


def _run(
    verb: str,
    given: GraphLike | Hypergraph,
    parts: Partition | ArrayLike | None,
    k: int | None,
    vertex_weights: ArrayLike | None,
    options: Mapping[str, object],
) -> Partition:
    start = time.perf_counter()
    if vertex_weights is not None and isinstance(given, (Graph, Hypergraph)):
        raise KerfError("a Graph or a Hypergraph takes its vertex_weights when it is made")
    structure: Graph | Hypergraph = given if isinstance(given, Hypergraph) else graph_of(given, vertex_weights)
    count, is_graph = structure.num_vertices, isinstance(structure, Graph)
    arguments: list[object] = [structure._handle]
    numbering = structure._numbering
    for key in ("fixed", "together"):
        if options.get(key) is not None:
            options = {**options, key: numbering.by_vertex(key, cast(ArrayLike, options[key]))}
    if verb != "partition":
        if parts is None:
            raise invalid("parts", "a Partition or an array", None)
        earlier = parts.parts if isinstance(parts, Partition) else parts
        arguments.append(ids("parts", numbering.by_vertex("parts", earlier), count))
    name = f"{verb}_{'graph' if is_graph else 'hypergraph'}"
    result = search(k, options, lambda own: Handle("result", name, *arguments, own))
    taken = {
        "volume": is_graph,
        "steiner": options.get("target") is not None or options.get("hierarchy") is not None,
        "max_neighbors": verb == "evaluate" or options.get("fewest_neighbors"),
        "pieces": verb == "evaluate",
        "moved_weight": verb == "repartition",
    }
    found = _read(result, (count, structure.weights_per_vertex), start, taken)
    return replace(found, parts=numbering.by_id(found.parts), nodes=None if numbering.is_by_id else structure.nodes)


def partition(
    structure: GraphLike | Hypergraph,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Splits the vertices into k balanced parts with little between them.

    `structure` may be a Graph, a Hypergraph, a SciPy or NumPy matrix, a networkx graph, an array of edges, or a tuple
    of offsets and neighbours.
    """
    return _run("partition", structure, None, k, vertex_weights, options)


def improve(
    structure: GraphLike | Hypergraph,
    parts: Partition | ArrayLike,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Improves a partition by V-cycles. A feasible one never gets worse, and another is first repaired."""
    return _run("improve", structure, parts, k, vertex_weights, options)


def repartition(
    structure: GraphLike | Hypergraph,
    parts: Partition | ArrayLike,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Restores the balance after weights or k have changed, and trades the objective against the weight that moves."""
    return _run("repartition", structure, parts, k, vertex_weights, options)


def evaluate(
    structure: GraphLike | Hypergraph,
    parts: Partition | ArrayLike,
    k: int | None = None,
    *,
    vertex_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Measures a partition, and sets it against the constraints among the options."""
    return _run("evaluate", structure, parts, k, vertex_weights, options)


def partition_points(
    coordinates: ArrayLike,
    k: int | None = None,
    *,
    point_weights: ArrayLike | None = None,
    **options: object,
) -> Partition:
    """Splits points, which are the rows of `coordinates`, into k balanced parts that are compact in space.

    With `previous`, the parts of the last step or -1 for a new point, points that have drifted mostly keep their parts.
    """
    start = time.perf_counter()
    places = reals("coordinates", coordinates)
    if places.ndim > 2:
        raise invalid("the shape of coordinates", "(points, axes)", places.shape)
    count, dimension = len(places), places.shape[1] if places.ndim == 2 else 1
    width, loads = weights("point_weights", point_weights, count)
    arguments = count, dimension, places, width, loads
    result = search(k, options, lambda own: Handle("result", "partition_weighted_points", *arguments, own))
    return _read(result, (count, width), start, {"moved_weight": options.get("previous") is not None})
