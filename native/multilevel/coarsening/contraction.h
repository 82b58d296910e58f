#pragma once

#include <limits>

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

/// A level of more than `tolerated` entries is thinned to about `wanted`.
struct Thinning {
  double tolerated = std::numeric_limits<double>::infinity();
  double wanted = 0;
  bool applied = false;  ///< Set by `contract`.
};

/// Makes each cluster one vertex. The members of a cluster must agree on their fixed part and on their home. A
/// partition of the result costs what its projection does, unless it is thinned.
Graph contract(const Graph& graph, const Clustering& clustering, Thinning& thinning, Pool& pool);
Hypergraph contract(const Hypergraph& hypergraph, const Clustering& clustering, Thinning& thinning, Pool& pool);

template <class Structure>
Structure contract(const Structure& structure, const Clustering& clustering, Pool& pool) {
  Thinning none;
  return contract(structure, clustering, none, pool);
}

}  // namespace kerf
