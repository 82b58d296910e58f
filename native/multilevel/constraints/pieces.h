#pragma once

#include "multilevel/constraints/links.h"
#include "structure/loads.h"

namespace kerf {

/// The connected pieces of the parts, numbered from 0.
struct Pieces {
  Pieces(const Links& links, const Parts& parts, PartId k);
  /// The connected components.
  explicit Pieces(const Links& links) : Pieces(links, Parts(links.vertex_count(), 0), 1) {}

  Array<int> piece_of;
  int count = 0;
};

/// Leaves each part one piece in each component, where the fixed vertices allow it, with no regard for the limits.
/// Returns the number of pieces that are left over.
int join_pieces(const Links& links, const Pieces& components, const Vertices& vertices, PartId k, Parts& parts,
                Pool& pool);

}  // namespace kerf
