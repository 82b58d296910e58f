#pragma once

#include "multilevel/cycle.h"
#include "multilevel/engine.h"

namespace kerf {

/// Spends the effort that the problem's settings allow on a Graph or a Hypergraph, and returns the best partition.
template <class Structure>
Parts search(const Structure& structure, const Problem& problem, const Context& context, const Progress& progress);

}  // namespace kerf
