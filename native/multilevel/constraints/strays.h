#pragma once

#include "structure/graph.h"
#include "support/pool.h"

namespace kerf {

/// Large parts get their stray pieces on the coarse levels, where those are cheap to find, and later only specks. Small
/// ones get them on every level.
inline bool has_small_parts(const Vertices& vertices, PartId k) { return vertices.count / 256 < k; }

/// Hands each stray piece to the part that it touches most, with no regard for the limits. A piece is stray if its part
/// has a heavier one in the same component, and it holds no fixed vertex. Returns whether any piece moved.
bool absorb_strays(const Graph& graph, Parts& parts, PartId k, Pool& pool);

}  // namespace kerf
