#pragma once

#include "multilevel/constraints/pieces.h"
#include "multilevel/context.h"

namespace kerf {

/// Evens out the numbers of vertices in the parts of a Graph or a Hypergraph, by moves of weightless vertices that cost
/// nothing. Whole components move, and with `singly` also single vertices, which may split a part.
template <class Structure>
void spread_weightless(const Structure& structure, const Links& links, const Limits& limits, Parts& parts, bool singly,
                       const Context& context);

}  // namespace kerf
