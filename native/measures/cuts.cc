// Each measure is one parallel pass over the rows. Fractions are summed within fixed chunks and then chunk by chunk, so
// the number of threads leaves no trace in the rounding.
#include "measures/cuts.h"

#include <limits>
#include <utility>

namespace kerf::measures {
namespace {

/// Returns `use(parts)`, with the parts in single bytes if they fit. With shuffled ids each entry reads a random part,
/// and four times as many of those then stay in the cache.
template <class Use>
auto with_narrow_parts(std::span<const PartId> parts, PartId k, Pool& pool, const Use& use) {
  constexpr int kGrain = 1 << 17;
  if (k > std::numeric_limits<std::uint8_t>::max() + 1 || length(parts) <= kGrain) return use(parts.data());
  Array<std::uint8_t> narrow(parts.size());
  pool.for_ranges(length(parts), kGrain, [&](int begin, int end, int) {
    std::copy(parts.begin() + begin, parts.begin() + end, narrow.begin() + begin);
  });
  return use(std::as_const(narrow).data());
}

/// The sum of `measure(begin, end, worker)` over the chunks.
template <class Measure>
Cuts sum_chunks(const UserRows& rows, Pool& pool, const Measure& measure) {
  std::vector<Cuts> sums(rows.chunks());
  rows.for_chunks(pool, [&](int chunk, int begin, int end, int worker) { sums[chunk] = measure(begin, end, worker); });
  Cuts total;
  for (const Cuts& sum : sums) total = {total.cut + sum.cut, total.km1 + sum.km1};
  return total;
}

template <class Part>
Cuts edge_cut(const UserRows& graph, const Part* parts, Pool& pool) {
  return sum_chunks(graph, pool, [&](int begin, int end, int) {
    Index count = 0;
    double cost = 0;
    for (VertexId v = begin; v < end; ++v) {
      const Part own = parts[v];
      const Index last = graph.offsets[v + 1];
      if (graph.costs.empty()) {
        for (Index i = graph.offsets[v]; i < last; ++i) count += static_cast<int>(parts[graph.entries[i]] > own);
      } else {
        for (Index i = graph.offsets[v]; i < last; ++i) cost += parts[graph.entries[i]] > own ? graph.costs[i] : 0;
      }
    }
    return Cuts{cost + count, cost + count};
  });
}

/// The cuts of the rows as nets with the given costs. The row of a graph's vertex also holds that vertex.
template <class Part>
Cuts net_cuts(const UserRows& rows, std::span<const double> costs, const Part* parts, PartId k, Pool& pool) {
  PerWorker<std::vector<int>> last_rows(pool);
  return sum_chunks(rows, pool, [&](int begin, int end, int worker) {
    int* const last_row = last_rows.get(worker, k, -1).data();
    Cuts cuts;
    for (int row = begin; row < end; ++row) {
      int others = rows.are_nets ? -1 : 0;
      if (!rows.are_nets) last_row[parts[row]] = row;
      for (Index i = rows.offsets[row], last = rows.offsets[row + 1]; i < last; ++i)
        others += static_cast<int>(std::exchange(last_row[parts[rows.entries[i]]], row) != row);
      if (others <= 0) continue;
      const double cost = costs.empty() ? 1 : costs[row];
      cuts = {cuts.cut + cost, cuts.km1 + cost * others};
    }
    return cuts;
  });
}

/// Each pair of parts that an edge joins, as the first times 2^32 plus the second. A pair may come several times.
template <class Part>
std::vector<std::vector<std::uint64_t>> joined_pairs(const UserRows& graph, const Part* parts, Pool& pool) {
  // Each worker remembers the pairs that it met lately, which keeps the lists near the number of distinct pairs.
  constexpr int kRecentBits = 15;
  PerWorker<std::vector<std::uint64_t>> recents(pool);
  std::vector<std::vector<std::uint64_t>> pairs(graph.chunks());
  graph.for_chunks(pool, [&](int chunk, int begin, int end, int worker) {
    std::vector<std::uint64_t>& recent = recents.get(worker, 1 << kRecentBits);
    for (VertexId v = begin; v < end; ++v) {
      const std::uint64_t own = parts[v];
      for (Index i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
        const std::uint64_t other = parts[graph.entries[i]];
        if (other <= own) continue;
        const std::uint64_t pair = own << 32 | other;
        if (std::exchange(recent[pair * 0x9e3779b97f4a7c15 >> (64 - kRecentBits)], pair) != pair)
          pairs[chunk].push_back(pair);
      }
    }
  });
  return pairs;
}

}  // namespace

Cuts cuts_of(const UserRows& rows, std::span<const PartId> parts, PartId k, Pool& pool) {
  if (rows.entries.empty()) return {};
  return with_narrow_parts(parts, k, pool, [&](const auto* narrow) {
    return rows.are_nets ? net_cuts(rows, rows.costs, narrow, k, pool) : edge_cut(rows, narrow, pool);
  });
}

double volume_of(const UserRows& graph, std::span<const double> sizes, std::span<const PartId> parts, PartId k,
                 Pool& pool) {
  return with_narrow_parts(parts, k, pool,
                           [&](const auto* narrow) { return net_cuts(graph, sizes, narrow, k, pool).km1; });
}

std::vector<int> neighbor_counts(const UserRows& graph, std::span<const PartId> parts, PartId k, Pool& pool) {
  const auto lists =
      with_narrow_parts(parts, k, pool, [&](const auto* narrow) { return joined_pairs(graph, narrow, pool); });
  std::vector<std::vector<PartId>> higher(k);
  for (const auto& pairs : lists) {
    for (const std::uint64_t pair : pairs) higher[pair >> 32].push_back(static_cast<PartId>(pair & 0xffffffff));
  }
  std::vector<int> counts(k);
  std::vector<PartId> last_partner(k, kNoPart);
  for (PartId part = 0; part < k; ++part) {
    for (const PartId other : higher[part]) {
      if (std::exchange(last_partner[other], part) == part) continue;
      ++counts[part];
      ++counts[other];
    }
  }
  return counts;
}

}  // namespace kerf::measures
