#pragma once

#include <span>
#include <vector>

#include "structure/graph.h"

namespace kerf {

/// The entries below the diagonal in each column of the Cholesky factor, if the vertices are eliminated in `order`.
std::vector<int> count_factor_columns(const Graph& graph, std::span<const VertexId> order);

}  // namespace kerf
