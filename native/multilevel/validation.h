#pragma once

#include "multilevel/engine.h"
#include "support/pool.h"

namespace kerf {

/// Throws InvalidInput unless the engine can work on `problem` without leaving an array or overflowing a sum.
void validate(const Problem& problem, Pool& pool);
void validate(Settings settings);

}  // namespace kerf
