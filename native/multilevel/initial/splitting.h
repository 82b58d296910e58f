#pragma once

#include <vector>

#include "multilevel/context.h"
#include "multilevel/initial/blocks.h"

namespace kerf {

/// Bisects each block of more than one part, with the best of `attempts` multilevel bisections. `parts` holds a place
/// in `blocks` for each vertex of a Graph or a Hypergraph. `fixed` and `limits` speak of final parts.
template <class Structure>
void split_blocks(const Structure& structure, Parts& parts, std::vector<Block>& blocks, const Limits& limits,
                  int attempts, const Context& context);

}  // namespace kerf
