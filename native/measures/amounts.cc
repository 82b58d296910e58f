#include "measures/amounts.h"

#include <array>
#include <limits>
#include <mutex>

namespace kerf::measures {
namespace {

constexpr int kAmountGrain = 1 << 17;

/// From 2^52 on all doubles are whole. Below, adding that rounds the fraction away.
bool is_whole(double value) { return value >= 0x1p52 || (value + 0x1p52) - 0x1p52 == value; }

}  // namespace

Total total_of(std::span<const double> values, int first, int stride, Pool& pool) {
  const auto add_up = [&](int begin, int end) {
    Total total;
    for (std::size_t i = begin; i < static_cast<std::size_t>(end); ++i) {
      const double value = values[i * stride + first];
      total.sum += value;
      total.least = std::min(total.least, value);
      total.is_whole &= is_whole(value);
    }
    return total;
  };
  const int count = length(values) / stride;
  std::vector<Total> chunks(count / kAmountGrain + 1);
  std::atomic<bool> has_fraction = false;
  pool.for_ranges(count, kAmountGrain, [&](int begin, int end, int) {
    if (has_fraction) return;
    chunks[begin / kAmountGrain] = add_up(begin, end);
    if (!chunks[begin / kAmountGrain].is_whole) has_fraction = true;
  });
  Total total;
  for (const Total& chunk : chunks) total = {total.sum + chunk.sum, std::min(total.least, chunk.least)};
  // Only an exact sum is the same in any order.
  return has_fraction || total.sum >= 0x1p53 ? add_up(0, count) : total;
}

std::vector<double> weigh_parts(std::span<const double> weights, int dimensions, std::span<const PartId> parts,
                                PartId k) {
  const std::size_t width = dimensions;
  std::vector<double> loads(k * width);
  for (std::size_t v = 0; v < parts.size(); ++v) {
    if (parts[v] == kNoPart) continue;
    for (std::size_t d = 0; d < width; ++d) loads[parts[v] * width + d] += weights.empty() ? 1 : weights[v * width + d];
  }
  return loads;
}

std::vector<double> count_octaves(std::span<const double> costs, Pool& pool) {
  std::vector<double> counts(kOctaves);
  std::mutex mutex;
  pool.for_ranges(length(costs), kAmountGrain, [&](int begin, int end, int) {
    std::array<int, kOctaves> own{};
    for (int i = begin; i < end; ++i) own[octave_of(costs[i])] += static_cast<int>(costs[i] > 0);
    const std::lock_guard lock(mutex);
    std::ranges::transform(counts, own, counts.begin(), std::plus());
  });
  return counts;
}

void scale_costs(std::span<const double> costs, double unit, std::span<Cost> scaled, Pool& pool) {
  constexpr double kMost = std::numeric_limits<Cost>::max();
  pool.for_ranges(length(costs), kAmountGrain, [&](int begin, int end, int) {
    for (int i = begin; i < end; ++i) {
      const double exact = std::min(std::max(0.0, costs[i] / unit), kMost);
      const auto floor = static_cast<Cost>(exact);
      scaled[i] = floor + static_cast<int>(floor < exact);
    }
  });
}

}  // namespace kerf::measures
