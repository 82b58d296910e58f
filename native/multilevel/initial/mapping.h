#pragma once

#include "multilevel/context.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/loads.h"

namespace kerf {

/// If the goal has a target graph, renumbers the parts so that those which share much lie close together there. Only
/// parts with equal limits and no fixed vertex change places. It takes any k, also for a hypergraph.
template <class Structure>
void place_parts(const Structure& structure, Parts& parts, const Limits& limits, const Context& context);

}  // namespace kerf
