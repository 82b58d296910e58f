#pragma once

#include <span>
#include <vector>

#include "multilevel/context.h"
#include "structure/rows.h"
#include "structure/vertices.h"

namespace kerf {

struct Clustering {
  /// Makes a cluster of the vertices that share a label, which is below their number. Clusters are numbered from 0, in
  /// the order of their labels.
  Clustering(Array<int> labels, Pool& pool);

  [[nodiscard]] VertexId count() const { return members.size(); }

  Array<VertexId> cluster_of;
  Rows members;
};

struct ClusterRules {
  VertexId wanted = 0;             ///< Merging stops at this many clusters.
  std::vector<Weight> max_weight;  ///< One for each dimension. It holds to a float's precision.
  std::span<const int> groups;     ///< Vertices merge only within a group. Empty when all are in one.
  VertexId enough = 0;             ///< If more clusters than this are left, vertices that are two hops apart merge too.
  bool reconsiders = false;        ///< Whether each vertex may then change its cluster.
};

/// Merges strongly connected vertices of a Graph or a Hypergraph.
template <class Structure>
Clustering find_clusters(const Structure& structure, const ClusterRules& rules, const Context& context);

}  // namespace kerf
