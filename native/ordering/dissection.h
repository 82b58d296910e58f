// Fill-reducing orders. This is the only header that callers need.
#pragma once

#include <vector>

#include "multilevel/engine.h"

namespace kerf {

/// Mirrors `Dissection` in lib/backend/ordering.ts, where each field is described.
struct Dissection {
  int separators = 1;
  double imbalance = 0;
  int passes = 0;
  int leaf_size = 1;
  bool compress = false;
};

/// The vertices of a graph in the order in which to eliminate them. Of the problem it uses the edges without their
/// costs, the seed, the threads, and the knobs for coarsening and bisection. Throws as `partition` does.
std::vector<VertexId> nested_dissection(const Problem& problem, const Dissection& options,
                                        const std::atomic<bool>* stop = nullptr);

}  // namespace kerf
