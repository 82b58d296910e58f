// Keeps points in the parts that they had before they drifted. `previous` has such a part, or -1, for each point.
#pragma once

#include <span>
#include <vector>

#include "request/rules.h"
#include "structure/rows.h"

namespace kerf::request {

/// The first weight of the points that had a part and now have another.
double weight_moved(const Input& items, std::span<const PartId> parts, std::span<const PartId> previous);

/// Changes the tree and the parts that `problem` gave, so that more weight stays in its previous part.
void settle(const geometric::Problem& problem, const Input& items, const Rules& rules, geometric::CutTree& tree,
            std::span<PartId> parts);

/// For each box of points, the previous part of most of them. A point without one below k counts for its part in
/// `parts`.
std::vector<PartId> earlier_parts_of(const Rows& boxes, std::span<const PartId> previous, std::span<const PartId> parts,
                                     PartId k);

}  // namespace kerf::request
