// Orders in which rows that follow one another read the same stretch of x.
//
// The breadth-first one is Cuthill and McKee's without the search for a far start and the sorting by degree, which
// narrow the band further than a cache needs. Its levels outgrow the cache in a large solid or a network. Then the
// partitioner first cuts the matrix into parts that fit (Yzelman and Bisseling, 2009), at the cost of some hundred
// products. A network with hubs has no such parts, and has its popular columns put together instead (Zhang et al.,
// 2017).
#include "sparse/formats/orders.h"

#include <bit>
#include <numeric>

#include "sparse/graph.h"

namespace kerf::sparse {
namespace {

/// The entries of x of one part take a quarter of a second-level cache.
constexpr int kPartRows = 1 << 14;
constexpr int kMostParts = 256;
constexpr double kPartSlack = 1.1;

/// The items in the order of their labels, which lie below `count`, and otherwise in their own.
std::vector<int> sort_by_label(std::span<const int> items, std::span<const int> labels, int count) {
  std::vector<int> next(count + 1);
  for (const int label : labels) ++next[label + 1];
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<int> sorted(labels.size());
  for (int i = 0; i < length(labels); ++i) {
    const int item = items.empty() ? i : items[i];
    sorted[next[labels[item]]++] = item;
  }
  return sorted;
}

/// With `parts`, a search does not leave its part.
std::vector<int> search_breadth_first(const Csr& csr, std::span<const int> parts) {
  std::vector<int> order;
  order.reserve(csr.rows);
  std::vector<bool> is_seen(csr.rows);
  const auto visit = [&](int row) {
    is_seen[row] = true;
    order.push_back(row);
    prefetch(csr.offsets + row);
  };
  for (int head = 0, start = 0; head < csr.rows; ++head) {
    if (head == length(order)) {
      while (is_seen[start]) ++start;
      visit(start);
    }
    if (head + kLookahead < length(order)) prefetch(csr.indices + csr.offsets[order[head + kLookahead]]);
    const int row = order[head];
    for (const int column : csr.columns_of(row)) {
      if (!is_seen[column] && (parts.empty() || parts[column] == parts[row])) visit(column);
    }
  }
  return order;
}

/// Within a part, the rows on its boundary come last, so that the slices of the others can have 16-bit offsets.
std::vector<int> order_by_parts(Context& context, const Csr& csr) {
  const int k = std::min(task_count(csr.rows, kPartRows), kMostParts);
  if (k < 2 || csr.entries() > kMaxTotalCost / 2) return search_breadth_first(csr, {});
  const std::vector<double> loads(k, static_cast<int>(kPartSlack * csr.rows / k));
  const std::vector<int> parts =
      partition(problem_of(symmetric_graph(csr), loads, context.partitioning(), context.pool().size()));
  std::vector<int> labels(csr.rows);
  context.pool().for_each(csr.rows, [&](int row) {
    const auto is_outside = [&](int column) { return parts[column] != parts[row]; };
    labels[row] = 2 * parts[row] + static_cast<int>(std::ranges::any_of(csr.columns_of(row), is_outside));
  });
  return sort_by_label(search_breadth_first(csr, parts), labels, 2 * k);
}

/// Columns whose counts have the same power of two keep their order, so x is read in a few streams when it is moved.
std::vector<int> order_by_popularity(const Csr& csr) {
  constexpr int kClasses = 32;
  std::vector<int> labels = count_columns(csr);
  for (int& label : labels) label = std::countl_zero(static_cast<unsigned>(label)) - 1;
  return sort_by_label({}, labels, kClasses);
}

}  // namespace

std::vector<int> count_columns(const Csr& csr) {
  std::vector<int> counts(csr.columns);
  for (const int column : std::span(csr.indices, csr.entries())) ++counts[column];
  return counts;
}

std::vector<int> find_order(Context& context, const Csr& csr, Order order) {
  if (order == Order::kPartitioned) return order_by_parts(context, csr);
  return order == Order::kColumnBlocks ? order_by_popularity(csr) : search_breadth_first(csr, {});
}

}  // namespace kerf::sparse
