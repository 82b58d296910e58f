#include "request/costs.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "measures/amounts.h"

namespace kerf::request {
namespace {

/// Tiers are more than this many powers of two apart, and are brought no closer.
constexpr int kLeastGap = 9;

using measures::kOctaves;

struct Tier {
  int octave;  ///< The first.
  int gap;     ///< From the last octave of the tier before.
  double count = 0;
  double mass = 0;  ///< A bound on the sum.
};

std::vector<Tier> find_tiers(std::span<const double> counts) {
  std::vector<Tier> tiers;
  for (int octave = 0, last = 0; octave < kOctaves; ++octave) {
    if (counts[octave] == 0) continue;
    if (tiers.empty() || octave - last > kLeastGap) tiers.push_back({octave, tiers.empty() ? 0 : octave - last});
    tiers.back().count += counts[octave];
    tiers.back().mass += std::ldexp(counts[octave], octave - 1022);
    last = octave;
  }
  return tiers;
}

/// Calls `visit` with the place of the cost of each cut edge or net, in every `step`th row.
template <class Visit>
void for_each_cut(const measures::UserRows& rows, std::span<const PartId> parts, int step, const Visit& visit) {
  for (std::int64_t row = 0; row < rows.count(); row += step) {
    for (Index i = rows.offsets[row]; i < rows.offsets[row + 1]; ++i) {
      if (parts[rows.entries[i]] == parts[rows.are_nets ? rows.entries[rows.offsets[row]] : row]) continue;
      visit(rows.are_nets ? static_cast<Index>(row) : i);
      if (rows.are_nets) break;
    }
  }
}

}  // namespace

std::vector<double> heavy_tiers(std::span<const double> costs, Pool& pool) {
  std::vector<double> starts;
  if (costs.empty()) return starts;
  for (const Tier& tier : find_tiers(measures::count_octaves(costs, pool))) {
    if (tier.gap > 0) starts.push_back(std::ldexp(1, tier.octave - 1023));
  }
  return starts;
}

std::vector<double> narrow_gaps(std::span<const double> costs, double budget, bool whole,
                                std::span<const double> octaves, Pool& pool) {
  const std::vector<Tier> tiers = find_tiers(octaves);
  if (tiers.size() < 2) return {};
  std::vector<int> shifts(kOctaves);
  const int widest = std::ranges::max(tiers, {}, &Tier::gap).gap;
  int gap = widest;
  for (;; --gap) {
    double total = 0;
    int shift = 0;
    for (const Tier& tier : tiers) {
      shift += std::max(tier.gap - gap, 0);
      total += std::ldexp(tier.mass, -shift);
      std::fill(shifts.begin() + tier.octave, shifts.end(), shift);
    }
    // A mean light cost gets up to 8 bits, but fewer where they would take the last bits from the gaps.
    const double unit = std::max(std::ldexp(tiers[0].mass / tiers[0].count, -std::min(gap - 4, 8)), whole ? 1.0 : 0.0);
    if (gap == kLeastGap || total <= std::max(unit * budget, 2 * tiers[0].mass)) break;
  }
  if (gap == widest) return {};
  std::vector<double> narrowed(costs.size());
  pool.for_each(length(costs),
                [&](int i) { narrowed[i] = std::ldexp(costs[i], -shifts[measures::octave_of(costs[i])]); });
  return narrowed;
}

std::vector<double> sharpen(const measures::UserRows& rows, std::span<const PartId> parts, double unit) {
  constexpr int kSample = 1 << 15;
  const std::span<const double> costs = rows.costs;
  double count = 0;
  double blurred = 0;
  double sum = 0;
  for_each_cut(rows, parts, 1 + length(rows.offsets) / kSample, [&](Index place) {
    count += static_cast<int>(costs[place] > 0);
    if (costs[place] == 0 || costs[place] >= 2 * unit) return;
    ++blurred;
    sum += costs[place];
  });
  if (2 * blurred <= count) return {};
  // The ceiling is as high as it can be while the mean blurred cost gets some 64 steps.
  const double heavy = 64 * sum / blurred;
  const auto heavy_count =
      static_cast<double>(1 + std::ranges::count_if(costs, [&](double cost) { return cost > heavy; }));
  const double ceiling = heavy * std::max(kMaxTotalCost / 4096.0 / heavy_count, 1.0);
  std::vector<double> capped(costs.size());
  std::ranges::transform(costs, capped.begin(), [&](double cost) { return std::min(cost, ceiling); });
  for_each_cut(rows, parts, 1, [&](Index place) {
    if (costs[place] > ceiling) capped[place] = 0;
  });
  return capped;
}

}  // namespace kerf::request
