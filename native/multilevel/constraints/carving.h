#pragma once

#include "multilevel/constraints/links.h"
#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

/// Seeks contiguous parts within the greatest loads by cutting spanning trees, with no regard for the objective.
/// Returns false, and leaves `parts` alone, if it finds none. On a tree with equal limits there then is none.
bool carve_trees(const Links& links, const Vertices& vertices, const Limits& limits, Parts& parts,
                 const Context& context);

}  // namespace kerf
