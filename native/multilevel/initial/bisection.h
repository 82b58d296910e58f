#pragma once

#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

/// One multilevel bisection of a Graph or a Hypergraph, by the cut. Migration costs are ignored. `attempt` counts
/// those at one structure, which differ in more than their seeds.
template <class Structure>
Candidate bisect(const Structure& structure, const Limits& limits, int attempt, const Context& context);

}  // namespace kerf
