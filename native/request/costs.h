// Fits costs of any range into the engine's 32 bits. Mirrors lib/partition/costs.ts, which explains the method.
#pragma once

#include <span>
#include <vector>

#include "measures/user_rows.h"

namespace kerf::request {

/// Where each tier but the lightest begins, in rising order.
std::vector<double> heavy_tiers(std::span<const double> costs, Pool& pool);

/// Costs whose lightest tier keeps its meaning if all must sum to `budget`. None if these already do.
std::vector<double> narrow_gaps(std::span<const double> costs, double budget, bool whole, Pool& pool);

/// Costs for another search, if rounding to `unit` blurred most of those that `parts` cuts. Otherwise none.
std::vector<double> sharpen(const measures::UserRows& rows, std::span<const PartId> parts, double unit);

}  // namespace kerf::request
