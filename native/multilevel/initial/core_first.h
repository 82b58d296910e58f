#pragma once

#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

struct CoreFirst {
  Parts parts;
  TotalCost cost = 0;   ///< An estimate.
  bool strong = false;  ///< Whether it costs less than half of what a random partition does.
};

/// A partition of a Graph or a Hypergraph that fills the parts in turn, with the most densely connected vertices
/// first. It has no parts where degrees are alike, or where more than the limits must be met.
template <class Structure>
CoreFirst fill_core_first(const Structure& structure, const Limits& limits, const Context& context);

}  // namespace kerf
