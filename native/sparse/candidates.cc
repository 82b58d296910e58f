// The model counts the bytes that a product reads for each entry, and charges for other work in bytes too. The padding
// of tiles is estimated from a sample of row groups, as in OSKI (Vuduc, Demmel and Yelick). It only has to put the best
// plan among the first few, because the tuner measures them.
#include "sparse/candidates.h"

#include <cstdlib>

#include "sparse/formats/cover.h"
#include "sparse/formats/orders.h"
#include "support/random.h"

namespace kerf::sparse {
namespace {

constexpr double kCsrCost = 18;
constexpr double kSlicedCost = 12;
constexpr double kWideCost = 2;
/// For each load of x that a tile makes.
constexpr double kLoadCost = 3;
/// Half storage has the slowest loop, and gains only what memory would have cost.
constexpr double kSymmetricCostInCache = 16;
constexpr double kSymmetricCostInMemory = 9;
constexpr int kEntriesInCache = 1 << 21;
/// Entries of x that lie this far apart do not share the second-level cache.
constexpr int kFarColumns = 1 << 15;
/// What making each order costs, in sliced copies.
constexpr double kSearchEffort = 10;
constexpr double kBlockingEffort = 12;
constexpr double kPartitionEffort = 60;

/// Calls `visit(rows)` for groups of `height` rows that hold about a two-hundredth of the entries.
template <class Visit>
void sample(const Csr& csr, int height, const Visit& visit) {
  const int groups = csr.rows / height;
  const int count = std::min(groups, std::clamp(groups / 200, 8, 400));
  Random random(height);
  for (int i = 0; i < count; ++i) {
    const int top = (i * (groups / count) + random.below(groups / count)) * height;
    visit(Range{top, top + height});
  }
}

/// The cost of tiles of one height and each width, at index `width - 1`.
std::vector<double> tile_costs(const Csr& csr, int height, int widths, bool diagonal) {
  std::vector<double> costs(widths, kCsrCost);
  double entries = 1;
  Cover cover;
  sample(csr, height, [&](Range rows) {
    const int own = csr.offsets[rows.end] - csr.offsets[rows.begin];
    entries += own;
    // The few long rows of a network would take most of the time, and say little about the rest.
    const bool is_outlier = static_cast<double>(own) / height > 64 + 16.0 * csr.entries() / csr.rows;
    if (!is_outlier) cover.merge(csr, rows, diagonal);
    for (int width = 1; width <= widths; ++width) {
      const double tile = sizeof(int) + width * (sizeof(double) * std::max(height, 3) + kLoadCost);
      const bool fits = !is_outlier && cover.lay(csr, {height, width, diagonal});
      costs[width - 1] += fits ? tile * cover.starts().size() : kCsrCost * own;
    }
  });
  for (double& cost : costs) cost /= entries;
  return costs;
}

Candidate best_blocks(const Csr& csr, const Hints& hints) {
  // A size that the caller names is measured, whatever the model says.
  if (hints.height > 0) return {{Kind::kBlocks, hints.height, hints.width}, sizeof(double) / kCsrCost, 1};
  Candidate best = {{Kind::kBlocks}, 1, 1};
  for (int height = 2; height <= kLargestBlock; ++height) {
    const std::vector<double> costs = tile_costs(csr, height, std::max(height, 4), false);
    const auto least = std::min_element(costs.begin(), costs.end());
    const int width = static_cast<int>(least - costs.begin()) + 1;
    if (*least / kCsrCost < best.time) best = {{Kind::kBlocks, height, width}, *least / kCsrCost, 1};
  }
  return best;
}

bool looks_symmetric(const Csr& csr) {
  bool is_symmetric = csr.rows == csr.columns;
  sample(csr, 1, [&](Range rows) {
    for (int k = csr.offsets[rows.begin]; is_symmetric && k < csr.offsets[rows.end]; ++k) {
      const int* const end = csr.indices + csr.offsets[csr.indices[k] + 1];
      const int* const image = std::lower_bound(csr.indices + csr.offsets[csr.indices[k]], end, rows.begin);
      is_symmetric = image != end && *image == rows.begin && csr.values[image - csr.indices] == csr.values[k];
    }
  });
  return is_symmetric;
}

/// The share of entries that lie far from the diagonal, and in another cache line of x than any of the row before.
double scattered_share(const Csr& csr) {
  double entries = 1;
  double scattered = 0;
  sample(csr, 2, [&](Range rows) {
    const int row = rows.begin + 1;
    const int* const before = csr.indices + csr.offsets[row];
    const int* above = csr.indices + csr.offsets[rows.begin];
    for (const int column : std::span(before, csr.length(row))) {
      while (above < before && *above < column - kLanes) ++above;
      ++entries;
      if (std::abs(column - row) > kFarColumns && (above == before || *above > column + kLanes)) ++scattered;
    }
  });
  return scattered / entries;
}

/// Whether columns with several times the mean number of entries hold half of them.
bool is_skewed(const Csr& csr) {
  const double popular = 4.0 * csr.entries() / csr.columns;
  std::int64_t entries = 0;
  for (const int count : count_columns(csr)) entries += count > popular ? count : 0;
  return 2 * entries > csr.entries();
}

void add_orders(const Csr& csr, Plan plan, std::vector<Candidate>& candidates) {
  const auto add = [&](Order order, double effort) {
    plan.order = order;
    candidates.push_back({plan, kSlicedCost / kCsrCost, effort});
  };
  is_skewed(csr) ? add(Order::kColumnBlocks, kBlockingEffort) : add(Order::kBreadthFirst, kSearchEffort);
  add(Order::kPartitioned, kPartitionEffort);
}

}  // namespace

std::vector<Candidate> find_candidates(const Csr& csr, const Hints& hints) {
  std::vector<Candidate> candidates;
  const Plan sliced = {.kind = Kind::kSliced, .narrow = true};
  const double scattered = scattered_share(csr);
  if (hints.allows(Kind::kSliced)) candidates.push_back({sliced, (kSlicedCost + kWideCost * scattered) / kCsrCost, 1});
  if (!csr.complex && hints.allows(Kind::kBlocks)) candidates.push_back(best_blocks(csr, hints));
  if (!csr.complex && hints.allows(Kind::kDiagonals)) {
    candidates.push_back({{Kind::kDiagonals}, tile_costs(csr, kLanes, 1, true)[0] / kCsrCost, 1});
  }
  if (!csr.complex && hints.allows(Kind::kSymmetric) && looks_symmetric(csr)) {
    const double cost = csr.entries() > kEntriesInCache ? kSymmetricCostInMemory : kSymmetricCostInCache;
    candidates.push_back({{Kind::kSymmetric}, cost / kCsrCost, 1.5});
  }
  std::erase_if(candidates, [](const Candidate& candidate) { return candidate.time >= 1; });
  std::sort(candidates.begin(), candidates.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
  // Moving x and y costs two scattered reads a row, so the entries must have more than that.
  if (hints.reorder && csr.rows == csr.columns && scattered * csr.entries() > 2.0 * csr.rows) {
    add_orders(csr, hints.allows(Kind::kSliced) ? sliced : Plan{}, candidates);
  }
  return candidates;
}

}  // namespace kerf::sparse
