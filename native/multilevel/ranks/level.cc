#include "multilevel/ranks/level.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <tuple>

#include "multilevel/context.h"

namespace kerf {
namespace {

constexpr Index kMostLocalEntries = std::numeric_limits<Index>::max() - (1 << 16);

Vertices share_of(const RankInput& input, Pool& pool) {
  require(input.dimensions >= 1 && input.dimensions <= 64, "from 1 to 64 weights for each vertex");
  require(input.owned <= length(input.numbers), "a number for each vertex");
  Vertices vertices;
  vertices.count = length(input.numbers);
  vertices.ghosts = vertices.count - input.owned;
  vertices.dimensions = input.dimensions;
  const std::size_t cells = static_cast<std::size_t>(input.owned) * input.dimensions;
  require(input.weights.empty() || input.weights.size() == cells, "weights for each vertex");
  vertices.weights.resize(input.numbers.size() * input.dimensions, 0);
  double total = 0;
  for (const double weight : input.weights) total += weight >= 0 ? weight : INFINITY;
  require(total <= 0x1p53 * input.dimensions, "weights in range");
  pool.for_each(input.owned, [&](VertexId v) {
    for (int d = 0; d < input.dimensions; ++d) {
      const std::size_t cell = static_cast<std::size_t>(v) * input.dimensions + d;
      vertices.weights[cell] = input.weights.empty() ? 1 : static_cast<Weight>(input.weights[cell]);
    }
  });
  vertices.sum_totals();
  return vertices;
}

void check_share(const RankInput& input, Pool& pool) {
  const auto& [offsets, entries, costs] = std::tie(input.offsets, input.entries, input.costs);
  require(!offsets.empty() && offsets[0] == 0 && std::ranges::is_sorted(offsets) && offsets.back() == length(entries),
          "offsets that rise from 0 to the number of entries");
  require(input.is_hypergraph || length(offsets) - 1 == input.owned, "an offset for each vertex");
  const auto is_stray = [&](Index i) { return static_cast<unsigned>(entries[i]) >= input.numbers.size() ? 1 : 0; };
  require(pool.sum(length(entries), is_stray) == 0, "vertex ids in range");
  require(costs.empty() || costs.size() == (input.is_hypergraph ? offsets.size() - 1 : entries.size()),
          "a cost for each edge or net");
}

}  // namespace

void check_total_cost(TotalCost total) {
  require(total <= std::numeric_limits<Cost>::max(), "the costs of one rank to sum to less than 2^31");
}

Graph with_ghost_rows(Vertices vertices, const Rows& own, std::span<const Cost> costs, std::span<const VertexId> ids,
                      Pool& pool) {
  const VertexId owned = vertices.owned();
  const auto id_of = [&](VertexId u) { return ids.empty() || u < owned ? u : ids[u]; };
  const Array<VertexId> interface =
      pool.filter(owned, [&](VertexId v) { return own.width(v) > 0 && std::ranges::max(own[v]) >= owned; });
  const auto crossing = static_cast<Index>(pool.sum(length(interface), [&](int i) { return own.width(interface[i]); }));
  const auto transposed = [&](const auto& value_of) {
    return sort_into_rows(vertices.ghosts, length(interface), crossing, pool, [&](int i, const auto& put) {
      for (Index at = own.begin(interface[i]); at < own.end(interface[i]); ++at) {
        if (own.entries()[at] >= owned) put(id_of(own.entries()[at]) - owned, value_of(interface[i], at));
      }
    });
  };
  const Rows back = transposed([](VertexId v, Index) { return v; });
  require(back.total() <= kMostLocalEntries - own.total(), "fewer than 2^31 entries on one rank");

  Array<Index> offsets(vertices.count + std::size_t{1});
  pool.for_each(vertices.count + 1,
                [&](int v) { offsets[v] = v < owned ? own.begin(v) : own.total() + back.begin(v - owned); });
  Array<VertexId> entries(offsets.back());
  pool.for_each(own.total(), [&](Index at) { entries[at] = id_of(own.entries()[at]); });
  std::copy_n(back.entries(), back.total(), entries.data() + own.total());
  Array<Cost> all_costs;
  if (!costs.empty()) {
    all_costs.resize(entries.size());
    std::ranges::copy(costs, all_costs.data());
    const Rows back_costs = transposed([&](VertexId, Index at) { return costs[at]; });
    std::copy_n(back_costs.entries(), back.total(), all_costs.data() + own.total());
  }
  return {std::move(vertices), Rows(std::move(offsets), std::move(entries)), std::move(all_costs)};
}

RankLevel first_level(const RankInput& input, Pool& pool) {
  Vertices vertices = share_of(input, pool);
  check_share(input, pool);
  // A negative cost counts as a huge one.
  const TotalCost total = input.costs.empty() ? length(input.entries) : pool.sum(length(input.costs), [&](int i) {
    return static_cast<std::uint32_t>(input.costs[i]);
  });
  check_total_cost(total);
  Array<std::uint32_t> keys(vertices.count);
  pool.for_each(vertices.count, [&](VertexId v) {
    keys[v] = static_cast<std::uint32_t>(mix(0, std::bit_cast<std::uint64_t>(input.numbers[v])));
  });
  const Rows rows(input.offsets, input.entries);
  if (!input.is_hypergraph)
    return {with_ghost_rows(std::move(vertices), rows, input.costs, {}, pool), std::move(keys), {}, total};

  Array<Cost> costs(rows.size());
  Array<std::uint8_t> counted(rows.size());
  pool.for_each(rows.size(), [&](NetId e) {
    costs[e] = input.costs.empty() ? 1 : input.costs[e];
    counted[e] = static_cast<std::uint8_t>(rows.width(e) <= input.largest_net);
  });
  Rows pins(Array<Index>(input.offsets.begin(), input.offsets.end()),
            Array<VertexId>(input.entries.begin(), input.entries.end()));
  return {Hypergraph(std::move(vertices), std::move(pins), std::move(costs), pool), std::move(keys), std::move(counted),
          total};
}

}  // namespace kerf
