#pragma once

#include <limits>

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/row_writer.h"

namespace kerf {

/// A level of more than `tolerated` entries is sparsified to about `wanted`.
struct EntryLimit {
  double tolerated = std::numeric_limits<double>::infinity();
  double wanted = 0;
  bool sparsified = false;  ///< Set by `contract`.
};

/// Makes each cluster one vertex. The members of a cluster must agree on their fixed part and on their home. A
/// partition of the result costs what its projection does, unless it is sparsified.
Graph contract(const Graph& graph, const Clustering& clustering, EntryLimit& limit, Pool& pool);
Hypergraph contract(const Hypergraph& hypergraph, const Clustering& clustering, EntryLimit& limit, Pool& pool);

template <class Structure>
Structure contract(const Structure& structure, const Clustering& clustering, Pool& pool) {
  EntryLimit none;
  return contract(structure, clustering, none, pool);
}

// The steps of contraction that a rank takes.

/// The edges of each cluster that has a row in `members`. `cluster_of` may name others too, below `bound`. `added` has
/// further edges for each cluster, which already end in clusters.
WrittenRows merge_edges(const Graph& graph, std::span<const VertexId> cluster_of, const Rows& members, VertexId bound,
                        const Graph& added, Pool& pool);

inline constexpr Cost kMerged = -1;
/// Adds the cost of each net to the first one with the same pins, and leaves kMerged in its place.
void merge_identical(const Rows& pins, Array<Cost>& costs, VertexId vertex_count, Pool& pool);

}  // namespace kerf
