#pragma once

#include <span>
#include <vector>

#include "multilevel/context.h"
#include "structure/vertices.h"

namespace kerf {

/// Clusters are numbered from 0, in the order of the vertices that founded them.
struct Clustering {
  Array<VertexId> cluster_of;
  VertexId count = 0;
};

struct ClusterRules {
  VertexId wanted = 0;             ///< Merging stops at this many clusters.
  std::vector<Weight> max_weight;  ///< One for each dimension.
  std::span<const int> groups;     ///< Vertices merge only within a group. Empty when all are in one.
};

/// Merges strongly tied vertices of a Graph or a Hypergraph.
template <class Structure>
Clustering find_clusters(const Structure& structure, const ClusterRules& rules, const Context& context);

}  // namespace kerf
