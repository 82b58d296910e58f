#pragma once

#include <vector>

#include "measures/user_rows.h"

namespace kerf::measures {

/// For each vertex, the least vertex that it is joined to within its part. With all vertices in one part, this gives
/// the connected components.
std::vector<VertexId> find_pieces(const UserRows& rows, std::span<const PartId> parts, PartId k, Pool& pool);

}  // namespace kerf::measures
