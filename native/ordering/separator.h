#pragma once

#include "multilevel/context.h"
#include "ordering/dissection.h"
#include "structure/graph.h"

namespace kerf {

/// Gives each of two or more vertices the side 0, 1 or kSeparator, so that no edge joins 0 to 1 and neither has all.
Parts find_separator(const Graph& graph, const Dissection& options, const Context& context);

}  // namespace kerf
