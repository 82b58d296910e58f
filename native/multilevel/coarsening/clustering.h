#pragma once

#include <span>
#include <vector>

#include "multilevel/context.h"
#include "structure/vertices.h"

namespace kerf {

/// Clusters are numbered from 0, in the order of their leaders.
struct Clustering {
  Array<VertexId> cluster_of;
  Array<VertexId> leaders;
  Array<VertexId> next_member;  ///< Links the members of each cluster, from its leader to kNoVertex.

  [[nodiscard]] VertexId count() const { return length(leaders); }

  template <class Visit>
  void for_each_member(VertexId cluster, const Visit& visit) const {
    for (VertexId v = leaders[cluster]; v != kNoVertex; v = next_member[v]) visit(v);
  }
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
