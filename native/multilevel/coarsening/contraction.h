#pragma once

#include <limits>

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

inline constexpr Index kAnyVolume = std::numeric_limits<Index>::max();

/// Makes each cluster one vertex. The members of a cluster must agree on their fixed part and on their home. A
/// partition of the result costs what its projection does, unless the result would have more than `most_volume`
/// entries. It is then thinned to about that many.
Graph contract(const Graph& graph, const Clustering& clustering, Pool& pool, Index most_volume = kAnyVolume);
Hypergraph contract(const Hypergraph& hypergraph, const Clustering& clustering, Pool& pool,
                    Index most_volume = kAnyVolume);

}  // namespace kerf
