#pragma once

#include "structure/graph.h"
#include "support/pool.h"

namespace kerf {

/// Hands each disconnected component of a part to the part that it touches most, with no regard for the limits. In each
/// component of the graph, a part keeps its heaviest piece, or those with fixed vertices. Returns whether any moved.
bool absorb_disconnected(const Graph& graph, Parts& parts, PartId k, Pool& pool);

}  // namespace kerf
