#pragma once

#include <optional>

#include "multilevel/context.h"
#include "structure/loads.h"

namespace kerf {

struct CoreFirst {
  Parts parts;
  TotalCost cost = 0;  ///< An estimate.
};

/// A partition of a Graph or a Hypergraph that fills the parts in turn, with the most densely connected vertices
/// first. There is none where degrees are alike, or where more than the limits must be met.
template <class Structure>
std::optional<CoreFirst> fill_core_first(const Structure& structure, const Limits& limits, const Context& context);

}  // namespace kerf
