"""Makes the calls that standard input lists as JSON through the Python package, and prints their results."""

import dataclasses
import json
import re
import sys
import warnings

import networkx as nx
import numpy as np
import scipy.sparse as sp

import kerf


def loads(given, name="vertexWeights", width="weightsPerVertex"):
    return np.reshape(given[name], (-1, given.get(width, 1))) if name in given else None


def matrix_of(given):
    rows, columns, real, imaginary = np.reshape(given["entries"], (-1, 4)).T
    values = real + 1j * imaginary if imaginary.any() else real
    matrix = sp.coo_matrix((values, (rows.astype(int), columns.astype(int))), (given["size"],) * 2)
    if given["form"] == "dense":
        return matrix.toarray()
    return matrix.tocsr().tobsr((2, 2)) if given["form"] == "bsr" else matrix.asformat(given["form"])


def structure_of(given):
    if "entries" in given:
        return kerf.Graph.from_matrix(matrix_of(given), weighted=given.get("weighted"))
    if "network" in given:
        graph = getattr(nx, given["network"])()
        graph.add_nodes_from(given["nodes"])
        graph.add_edges_from(given["edges"])
        return graph
    if "edges" in given:
        more = {"edge_weights": given.get("edgeWeights"), "vertex_weights": given.get("vertexWeights")}
        return kerf.Graph.from_edges(given["edges"], **more)
    if "nets" in given:
        return kerf.Hypergraph.from_nets(given["nets"], net_weights=given.get("netWeights"))
    if "pins" in given:
        rows = given["offsets"], given["pins"], given["numVertices"]
        return kerf.Hypergraph.from_csr(*rows, net_weights=given.get("netWeights"), vertex_weights=loads(given))
    more = {"edge_weights": given.get("edgeWeights"), "vertex_sizes": given.get("vertexSizes")}
    return kerf.Graph.from_csr(given["offsets"], given["neighbors"], vertex_weights=loads(given), **more)


def answer(call, given, options, parts=None):
    options = {re.sub("[A-Z]", lambda letter: f"_{letter[0].lower()}", name): value for name, value in options.items()}
    if "target" in options:
        options["target"] = structure_of(options["target"])
    if call == "partition_points":
        places = np.reshape(given["coordinates"], (-1, given["dimension"]))
        return kerf.partition_points(places, point_weights=loads(given, "weights", "weightsPerPoint"), **options)
    if call in ("dual_graph", "nodal_graph"):
        return getattr(kerf, call)(given, **options).to_csr()
    if call == "partition_mesh":
        return kerf.partition_mesh(given, **options)
    if "form" in given and call != "partition":
        return getattr(kerf, call)(matrix_of(given), **options)
    return getattr(kerf, call)(structure_of(given), *([parts] if parts else []), **options)


def report(case):
    try:
        found = answer(*case)
    except kerf.KerfError as error:
        return {"code": error.code, "message": str(error)}
    return dataclasses.asdict(found) if isinstance(found, kerf.Partition) else found


warnings.filterwarnings("ignore", "the matrix is not symmetric")
print(json.dumps([report(case) for case in json.load(sys.stdin)], default=lambda array: array.ravel().tolist()))
