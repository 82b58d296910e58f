#pragma once

#include "multilevel/context.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/loads.h"

namespace kerf {

/// If the goal has a target graph, renumbers the parts so that those which share much lie close together there. Only
/// parts with equal limits and no fixed vertex change places.
void place_parts(const Hypergraph& hypergraph, Parts& parts, const Limits& limits, const Context& context);

/// A graph that is to be mapped comes as a hypergraph, so there is nothing to do.
inline void place_parts(const Graph& /*graph*/, Parts& /*parts*/, const Limits& /*limits*/,
                        const Context& /*context*/) {}

}  // namespace kerf
