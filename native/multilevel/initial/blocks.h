// While a partition has fewer than k parts, each stands for a run of final parts: a block.
#pragma once

#include <span>
#include <vector>

#include "structure/loads.h"

namespace kerf {

/// The final parts from `first` up to, but without, `last`.
struct Block {
  PartId first;
  PartId last;

  [[nodiscard]] PartId size() const { return last - first; }
  [[nodiscard]] PartId middle() const { return first + size() / 2; }
};

/// The bisections that it takes to make `parts` parts of one.
int bisection_depth(PartId parts);

/// Limits for `blocks` that share `totals` between them. A block of one part has that part's limits. A larger one gets
/// its fair share and `slack_share` (from 0 to 1) of its room beyond that, and leaves the rest to later bisections.
Limits limit_blocks(std::span<const Block> blocks, const Limits& limits, std::span<const Weight> totals,
                    double slack_share);

/// Limits that a level can meet although its vertices weigh up to `coarseness` of the total.
Limits loosen(const Limits& limits, const Vertices& vertices, double coarseness);

}  // namespace kerf
