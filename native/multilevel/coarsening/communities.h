#pragma once

#include "multilevel/context.h"

namespace kerf {

/// A label for each vertex of a Graph or a Hypergraph that is equal within a densely connected community. Empty for a
/// graph whose degrees are all alike, such as a mesh, where the bounds of communities mean nothing.
template <class Structure>
Array<int> find_communities(const Structure& structure, const Context& context);

}  // namespace kerf
