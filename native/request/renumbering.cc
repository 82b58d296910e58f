// Renumbers parts so that most weight keeps its old number. This is an assignment problem, solved exactly by shortest
// augmenting paths with potentials (Jonker and Volgenant, Computing 1987) over the pairs of parts that overlap at all.
#include "request/renumbering.h"

#include <algorithm>
#include <unordered_map>

#include "structure/rows.h"
#include "support/heap.h"
#include "support/tally.h"

namespace kerf::request {
namespace {

struct Overlap {
  int column;
  double weight;
};
using Overlaps = std::vector<std::vector<Overlap>>;

/// For each new part, its overlaps with old numbers below k. Column k + part stands for taking none of them.
Overlaps find_overlaps(const Input& input, std::span<const PartId> parts, std::span<const PartId> old, PartId k) {
  Pool pool(1);
  const Rows members = members_of(parts, k, pool);
  Tally<double> tally(k);
  Overlaps rows(k);
  for (PartId part = 0; part < k; ++part) {
    for (const VertexId v : members[part]) {
      if (old[v] >= 0 && old[v] < k) tally.add(old[v], input.weight(v, 0));
    }
    for (const int column : tally.keys()) rows[part].push_back({column, tally[column]});
    rows[part].push_back({k + part, 0});
    tally.clear();
  }
  return rows;
}

/// The column of each row in an assignment of the greatest weight.
std::vector<int> assign(const Overlaps& rows) {
  /// The cheapest known way to free a column: `row` takes it, at a total `loss`.
  struct Step {
    double loss;
    int row;
    bool settled;
  };
  std::vector<int> column_of(rows.size(), -1);
  std::vector<int> row_of(2 * rows.size(), -1);
  std::vector<double> prices(row_of.size());
  Heap<double, false> queue(length(row_of));
  for (int start = 0; start < length(rows); ++start) {
    std::unordered_map<int, Step> reached;
    const auto scan = [&](int row, double base) {
      for (const auto [column, weight] : rows[row]) {
        const Step step{base - weight + prices[column], row, false};
        const auto [known, is_new] = reached.try_emplace(column, step);
        if (!is_new && (known->second.settled || known->second.loss <= step.loss)) continue;
        known->second = step;
        queue.set(column, -step.loss);
      }
    };
    scan(start, 0);
    int column = queue.pop();
    for (; row_of[column] >= 0; column = queue.pop()) {
      reached[column].settled = true;
      const auto& overlaps = rows[row_of[column]];
      const auto held =
          std::find_if(overlaps.begin(), overlaps.end(), [&](Overlap one) { return one.column == column; });
      scan(row_of[column], reached[column].loss + held->weight - prices[column]);
    }
    queue.clear();
    const double loss = reached[column].loss;
    for (const auto& [other, step] : reached) prices[other] += step.settled ? loss - step.loss : 0;
    while (column >= 0) {
      const int row = row_of[column] = reached[column].row;
      std::swap(column_of[row], column);
    }
  }
  return column_of;
}

}  // namespace

std::vector<PartId> renumbering(const Input& input, std::span<const PartId> parts, std::span<const PartId> old,
                                PartId k) {
  std::vector<PartId> numbers = assign(find_overlaps(input, parts, old, k));
  std::vector<bool> taken(2 * numbers.size());
  for (const int column : numbers) taken[column] = true;
  PartId free = k;
  for (PartId& number : numbers) {
    while (number >= k) number = taken[--free] ? k : free;
  }
  return numbers;
}

}  // namespace kerf::request
