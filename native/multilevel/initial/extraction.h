#pragma once

#include <span>

#include "multilevel/context.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

/// A partition, listed part by part.
struct Membership {
  Membership(const Parts& parts, PartId count, Pool& pool);

  const Parts& parts;
  Rows members;
  Array<VertexId> ranks;  ///< The place of each vertex among the members of its part.
};

/// The structure within one part, with its vertices numbered by rank. Its cut, for any bisection, is what that
/// bisection adds to the goal. It has no migration costs.
Graph extract(const Graph& graph, const Membership& membership, PartId part, const Goal& goal, Pool& pool);
Hypergraph extract(const Hypergraph& hypergraph, const Membership& membership, PartId part, const Goal& goal,
                   Pool& pool);

}  // namespace kerf
