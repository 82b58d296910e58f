#pragma once

#include <span>
#include <vector>

#include "structure/types.h"

namespace kerf {

/// The rows of a symmetric pattern, in an order whose band is narrow, and never wider than that of their own order. The
/// ids must be in range. The pattern may have a diagonal.
std::vector<VertexId> reverse_cuthill_mckee(std::span<const Index> offsets, std::span<const VertexId> neighbors);

}  // namespace kerf
