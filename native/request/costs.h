// Fits costs of any range into the engine's 32 bits.
//
// Dividing all costs by one unit would round the light ones to 1 beside a few huge ones. Two things prevent that.
// - Costs often come in tiers with wide gaps between them, such as real weights and a mark for "never cut". Then the
//   gaps are narrowed, as little as will do. Ratios within a tier stay exact, and a tier stays far above the one below.
// - That may not be enough, as when costs spread over many orders of magnitude without a gap. If most of the cut then
//   consists of blurred costs, the search has settled the heavy ones. Those that it cut become free, and the others are
//   capped, which frees the bits for another search.
#pragma once

#include <span>
#include <vector>

#include "measures/user_rows.h"

namespace kerf::request {

/// Where each tier but the lightest begins, in rising order.
std::vector<double> heavy_tiers(std::span<const double> costs, Pool& pool);

/// Costs whose lightest tier keeps its meaning if all must sum to `budget`. None if these already do. `octaves` counts
/// them, and may count those of other ranks too.
std::vector<double> narrow_gaps(std::span<const double> costs, double budget, bool whole,
                                std::span<const double> octaves, Pool& pool);

/// Costs for another search, if rounding to `unit` blurred most of those that `parts` cuts. Otherwise none.
std::vector<double> sharpen(const measures::UserRows& rows, std::span<const PartId> parts, double unit);

}  // namespace kerf::request
