#pragma once

#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

/// A partition of a Graph or a Hypergraph that fills the parts in turn, with the most densely connected vertices
/// first. Its cost is an estimate. It has no parts where degrees are alike, or where more than the limits must be met.
template <class Structure>
Candidate fill_core_first(const Structure& structure, const Limits& limits, const Context& context);

}  // namespace kerf
