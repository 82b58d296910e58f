// Fill-reducing orders. This is the only header that callers need.
#pragma once

#include <vector>

#include "multilevel/engine.h"

namespace kerf {

struct Dissection {
  int separators = 1;     ///< How many are found for each subgraph, of which the best is kept.
  double imbalance = 0;   ///< The most by which the two sides may differ, as a share of the whole. Below 1.
  int passes = 0;         ///< The most rounds of refinement on each level.
  int leaf_size = 1;      ///< Subgraphs of up to this many vertices are ordered greedily.
  bool compress = false;  ///< Whether to merge neighbours that have all other neighbours in common.
};

/// The vertices of a graph in the order in which to eliminate them. Of the problem it uses the edges without their
/// costs, the seed, the threads, and the knobs for coarsening and bisection. Throws as `partition` does.
///
/// `tree` gets the sizes of the top of the dissection, as a heap: node i has the separator between node 2i + 2, which
/// comes first in the order, and node 2i + 1. The nodes without children in it have whole subdomains. It must start as
/// zeros.
std::vector<VertexId> nested_dissection(const Problem& problem, const Dissection& options, std::span<int> tree = {},
                                        const std::atomic<bool>* stop = nullptr);

inline constexpr PartId kSeparator = 2;

/// The side 0, 1 or kSeparator of each of two or more vertices, whose weights sum to kMaxTotalCost at most. With
/// `start`, it only refines that, and a vertex leaves the separator only for its side in `exits`, or for either if that
/// is -1.
std::vector<PartId> vertex_separator(const Problem& problem, const Dissection& options,
                                     std::span<const PartId> start = {}, std::span<const PartId> exits = {});

}  // namespace kerf
