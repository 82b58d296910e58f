#pragma once

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

/// Makes each cluster one vertex. The members of a cluster must agree on their fixed part and on their home. A
/// partition of the result costs what its projection does.
Graph contract(const Graph& graph, const Clustering& clustering, Pool& pool);
Hypergraph contract(const Hypergraph& hypergraph, const Clustering& clustering, Pool& pool);

}  // namespace kerf
