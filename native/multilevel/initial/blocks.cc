#include "multilevel/initial/blocks.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace kerf {
namespace {

/// The limits of a block in one dimension, and its weight if all blocks were equally far between their limits.
struct Share {
  double min = 0;
  double max = 0;
  double fair = 0;
};

std::vector<Share> share_out(std::span<const Block> blocks, const Limits& limits, int dimension, Weight total) {
  const std::size_t dimensions = limits.max.size() / limits.k;
  std::vector<Share> shares(blocks.size());
  Share all;
  for (std::size_t b = 0; b < blocks.size(); ++b) {
    for (PartId p = blocks[b].first; p < blocks[b].last; ++p) {
      shares[b].min += static_cast<double>(limits.min[p * dimensions + dimension]);
      shares[b].max += static_cast<double>(limits.max[p * dimensions + dimension]);
    }
    all.min += shares[b].min;
    all.max += shares[b].max;
  }
  const auto weight = static_cast<double>(total);
  for (Share& share : shares) {
    if (weight >= all.max) {
      share.fair = all.max > 0 ? share.max * (weight / all.max) : weight / length(shares);
    } else if (weight <= all.min) {
      share.fair = all.min > 0 ? share.min * (weight / all.min) : 0;
    } else {
      share.fair = share.min + (share.max - share.min) * ((weight - all.min) / (all.max - all.min));
    }
  }
  return shares;
}

Weight at_most(double weight, Weight total) {
  return static_cast<Weight>(std::min(weight, static_cast<double>(total)));
}

}  // namespace

int bisection_depth(PartId parts) { return static_cast<int>(std::bit_width(static_cast<unsigned>(parts - 1))); }

Limits limit_blocks(std::span<const Block> blocks, const Limits& limits, std::span<const Weight> totals,
                    double slack_share) {
  const std::size_t cells = blocks.size() * totals.size();
  Limits result{length(blocks), std::vector<Weight>(cells), std::vector<Weight>(cells)};
  for (int d = 0; d < length(totals); ++d) {
    const std::vector<Share> shares = share_out(blocks, limits, d, totals[d]);
    for (std::size_t b = 0; b < blocks.size(); ++b) {
      const auto [min, max, fair] = shares[b];
      const double used = blocks[b].size() == 1 ? 1 : slack_share;
      const std::size_t cell = b * totals.size() + d;
      result.max[cell] = at_most(std::max(std::ceil(fair), max - (1 - used) * (max - fair)), totals[d]);
      result.min[cell] = min == 0 ? 0 : at_most(std::min(fair, min + (1 - used) * (fair - min)), totals[d]);
    }
  }
  return result;
}

Limits loosen(const Limits& limits, const Vertices& vertices, double coarseness) {
  if (coarseness == 0) return limits;
  std::vector<Block> parts;
  parts.reserve(limits.k);
  for (PartId p = 0; p < limits.k; ++p) parts.push_back({p, p + 1});
  Limits result = limits;
  for (int d = 0; d < vertices.dimensions; ++d) {
    const Weight total = vertices.totals[d];
    const double leeway = coarseness * static_cast<double>(total) / 2;
    const std::vector<Share> shares = share_out(parts, limits, d, total);
    for (std::size_t p = 0; p < shares.size(); ++p) {
      const std::size_t cell = p * vertices.dimensions + d;
      result.max[cell] = std::max(result.max[cell], at_most(shares[p].fair + leeway, total));
      result.min[cell] = std::min(result.min[cell], at_most(std::max(shares[p].fair - leeway, 0.0), total));
    }
  }
  return result;
}

}  // namespace kerf
