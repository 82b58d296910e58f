#pragma once

#include "multilevel/constraints/links.h"
#include "structure/loads.h"

namespace kerf {

/// The connected pieces of the parts, numbered from 0.
struct Pieces {
  Pieces(const Links& links, const Parts& parts, PartId k, Pool& pool);
  /// The connected components.
  Pieces(const Links& links, Pool& pool) : Pieces(links, pool.filled(links.vertex_count(), 0), 1, pool) {}

  Array<int> piece_of;
  Array<VertexId> roots;  ///< The first vertex of each.
  int count = 0;
};

/// Whether no part has two pieces in one component.
bool is_contiguous(const Links& links, const Pieces& components, const Parts& parts, PartId k, Pool& pool);

/// Leaves each part one piece in each component, where the fixed vertices allow it, with no regard for the limits.
/// Returns the number of pieces that are left over.
int join_pieces(const Links& links, const Pieces& components, const Vertices& vertices, PartId k, Parts& parts,
                Pool& pool);

}  // namespace kerf
