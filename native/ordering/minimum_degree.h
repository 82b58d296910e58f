#pragma once

#include <vector>

#include "structure/graph.h"
#include "support/pool.h"

namespace kerf {

/// An order that eliminates a vertex that adds little fill at each step.
std::vector<VertexId> order_by_minimum_degree(const Graph& graph, const Pool& pool);

}  // namespace kerf
