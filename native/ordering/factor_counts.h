#pragma once

#include <span>
#include <vector>

#include "structure/graph.h"

namespace kerf {

/// The columns of a Cholesky factor, by their places in the order of elimination.
struct FactorColumns {
  /// The elimination tree. The parent of a root is the number of columns.
  std::vector<int> parents;
  /// The entries below the diagonal.
  std::vector<int> counts;
};

FactorColumns count_factor_columns(const Graph& graph, std::span<const VertexId> order);

}  // namespace kerf
