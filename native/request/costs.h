// Fits costs of any range into the engine's 32 bits. Mirrors lib/partition/costs.ts, which explains the method.
#pragma once

#include <span>
#include <vector>

#include "measures/user_rows.h"

namespace kerf::request {

inline constexpr int kOctaves = 2048;

/// How many of the positive costs have each binary exponent, which is biased as in a double.
std::vector<double> count_octaves(std::span<const double> costs, Pool& pool);

/// Narrows the gaps between tiers of costs, so that the lightest keeps its meaning if all must sum to `budget`.
void narrow_gaps(std::span<double> costs, double budget, bool whole, Pool& pool);

/// Costs for another search, if rounding to `unit` blurred most of those that `parts` cuts. Otherwise none.
std::vector<double> sharpen(const measures::UserRows& rows, std::span<const PartId> parts, double unit);

}  // namespace kerf::request
