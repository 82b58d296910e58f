#pragma once

#include "structure/loads.h"
#include "support/pool.h"

namespace kerf {

/// Seeks to meet the limits by weights alone, for when single moves cannot. Returns whether it changed `parts`, which
/// it does only to lower the violation.
bool repack(const Vertices& vertices, const Limits& limits, Parts& parts, Pool& pool);

}  // namespace kerf
