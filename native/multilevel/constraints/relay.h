#pragma once

#include "multilevel/constraints/contiguity.h"
#include "support/pool.h"

namespace kerf {

/// Brings contiguous parts within their limits, as far as it can, and keeps them contiguous. `guard` watches `parts`.
void relay_weight(const Links& links, ContiguityGuard& guard, const Vertices& vertices, const Limits& limits,
                  Parts& parts, Pool& pool);

}  // namespace kerf
