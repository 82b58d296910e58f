// Sums of the user's weights and costs, which are finite and at least 0. Each equals the sum from first to last, bit
// for bit, because limits and scales are derived from it.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

#include "structure/types.h"
#include "support/pool.h"

namespace kerf::measures {

struct Total {
  double sum = 0;
  double least = INFINITY;
  bool is_whole = true;
};

/// Of every `stride`th value from `first` on.
Total total_of(std::span<const double> values, int first, int stride, Pool& pool);

/// The `dimensions` weights of each part in turn. Without `weights` each vertex weighs 1. Those of kNoPart are left
/// out.
std::vector<double> weigh_parts(std::span<const double> weights, int dimensions, std::span<const PartId> parts,
                                PartId k);

inline constexpr int kOctaves = 2048;

/// The binary exponent, biased as in a double.
inline int octave_of(double cost) {
  return static_cast<int>(std::bit_cast<std::uint64_t>(cost) >> 52) & (kOctaves - 1);
}

/// How many of the positive costs lie in each octave.
std::vector<double> count_octaves(std::span<const double> costs, Pool& pool);

/// Divides by `unit` and rounds up, so that nothing that costs something becomes free.
void scale_costs(std::span<const double> costs, double unit, std::span<Cost> scaled, Pool& pool);

}  // namespace kerf::measures
