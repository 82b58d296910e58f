// Turns a checked Problem into the structures that the engine works on.
#pragma once

#include "multilevel/context.h"
#include "multilevel/engine.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/loads.h"

namespace kerf {

/// Views the problem's arrays.
Graph graph_of(const Problem& problem, Pool& pool);

/// The problem's nets. For a graph: a net for each vertex and its neighbours if the objective is the volume, and
/// otherwise one for each edge.
Hypergraph hypergraph_of(const Problem& problem, Pool& pool);

/// Least loads that are only an aim are lowered to what can be had, and to those of a feasible initial partition.
Limits limits_of(const Problem& problem, const Vertices& vertices, Pool& pool);

}  // namespace kerf
