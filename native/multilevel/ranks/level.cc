#include "multilevel/ranks/level.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "support/atomic.h"

namespace kerf {
namespace {

Vertices share_of(const RankInput& input, Pool& pool) {
  require(input.dimensions >= 1 && input.dimensions <= 64, "from 1 to 64 weights for each vertex");
  Vertices vertices;
  vertices.count = input.owned;
  vertices.dimensions = input.dimensions;
  const std::size_t cells = static_cast<std::size_t>(input.owned) * input.dimensions;
  require(input.weights.empty() || input.weights.size() == cells, "weights for each vertex");
  vertices.weights.reserve(cells + input.ghosts.size() * input.dimensions);
  vertices.weights.resize(cells);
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
  const std::span<const Index> offsets = input.offsets;
  const std::span<const VertexId> entries = input.entries;
  const std::span<const Cost> costs = input.costs;
  require(!offsets.empty() && offsets[0] == 0 && std::ranges::is_sorted(offsets) && offsets.back() == length(entries),
          "offsets that rise from 0 to the number of entries");
  require(input.is_hypergraph || length(offsets) - 1 == input.owned, "an offset for each vertex");
  require(length(input.ghosts) <= kMostLocalEntries - input.owned, "fewer than 2^31 vertices on one rank");
  const auto is_out_of_range = [&](Index i) {
    return static_cast<unsigned>(entries[i]) >= input.owned + input.ghosts.size() ? 1 : 0;
  };
  require(pool.sum(length(entries), is_out_of_range) == 0, "vertex ids in range");
  require(costs.empty() || costs.size() == (input.is_hypergraph ? offsets.size() - 1 : entries.size()),
          "a cost for each edge or net");
}

/// Calls `visit(at)` for the places of the entries from `least` up to `beyond`, in order. Whether an entry is one of
/// them cannot be foreseen, so they are picked out without a branch, a block at a time.
template <class Visit>
void for_each_between(std::span<const VertexId> entries, VertexId least, VertexId beyond, Visit visit) {
  std::array<Index, 1024> found{};
  for (Index at = 0; at < length(entries);) {
    int size = 0;
    for (const Index end = std::min(at + length(found), length(entries)); at < end; ++at) {
      found[size] = at;
      size += static_cast<int>(static_cast<unsigned>(entries[at] - least) < static_cast<unsigned>(beyond - least));
    }
    for (int i = 0; i < size; ++i) visit(found[i]);
  }
}

/// The rows of the own vertices with their entries renamed by `ids`, and then those of the ghosts.
Graph with_ghost_rows(Vertices vertices, const Rows& own, std::span<const Cost> costs, const Array<VertexId>& ids,
                      Pool& pool) {
  const VertexId owned = vertices.owned();
  const auto crossing = pool.sum(own.total(), [&](Index at) { return static_cast<int>(own.entries()[at] >= owned); });
  require(crossing <= kMostLocalEntries - own.total(), "fewer than 2^31 entries on one rank");
  Array<Index> offsets(vertices.count + std::size_t{1});
  Array<VertexId> entries(own.total() + crossing);
  Array<Cost> all_costs(costs.empty() ? 0 : entries.size());
  std::ranges::copy(own.offsets(), offsets.data());
  std::ranges::copy(costs, all_costs.data());
  pool.for_each(own.total(), [&](Index at) { entries[at] = ids[own.entries()[at]]; });

  // Each thread reads all entries, and fills the rows of its own range of ghosts. The place after a row's offset counts
  // its entries, then follows them, and ends as the next row's offset.
  Index* const next = offsets.data() + 1;
  const auto for_each_crossing = [&](const auto& make_visit) {
    pool.for_ranges(vertices.ghosts, vertices.ghosts / pool.size() + 1, [&](int begin, int end, int) {
      for_each_between(std::span(entries).first(own.total()), owned + begin, owned + end, make_visit());
    });
  };
  std::fill(next + owned, next + vertices.count, 0);
  for_each_crossing([&] { return [&](Index at) { ++next[entries[at]]; }; });
  std::exclusive_scan(next + owned, next + vertices.count, next + owned, own.total());
  for_each_crossing([&] {
    return [&, v = 0](Index at) mutable {
      while (own.end(v) <= at) ++v;
      const Index place = next[entries[at]]++;
      entries[place] = v;
      if (!costs.empty()) all_costs[place] = costs[at];
    };
  });
  return {std::move(vertices), Rows(std::move(offsets), std::move(entries)), std::move(all_costs)};
}

Hypergraph with_ghost_pins(Vertices vertices, const Rows& nets, std::span<const Cost> costs, const Array<VertexId>& ids,
                           Pool& pool) {
  Array<VertexId> pins(nets.total());
  pool.for_each(nets.total(), [&](Index at) { pins[at] = ids[nets.entries()[at]]; });
  Rows rows(Array<Index>(nets.offsets().begin(), nets.offsets().end()), std::move(pins));
  return {std::move(vertices), std::move(rows),
          costs.empty() ? Array<Cost>(nets.size(), 1) : Array<Cost>(costs.begin(), costs.end()), pool};
}

}  // namespace

void check_total_cost(TotalCost total) {
  require(total <= std::numeric_limits<Cost>::max(), "the costs of one rank to sum to less than 2^31");
}

RankLevel finish_level(LevelDraft draft, Seat seat, Pool& pool) {
  Vertices& vertices = draft.vertices;
  const VertexId owned = vertices.count;
  const Rows& rows = draft.rows;
  // A negative cost counts as a huge one.
  const auto cost_at = [&](int i) { return static_cast<std::uint32_t>(draft.costs[i]); };
  const TotalCost total = draft.costs.empty() ? rows.total() : pool.sum(length(draft.costs), cost_at);
  check_total_cost(total);

  // Within a rank, the ghosts are roughly in their order there, so that it fills its messages in a stream.
  const std::span<const Place> foreign = draft.foreign;
  Array<VertexId> ids = pool.filled(owned + length(foreign), draft.names_all ? 0 : kNoVertex);
  pool.for_each(draft.names_all ? 0 : rows.total(), [&](Index at) { relaxed::store(ids[rows.entries()[at]], 0); });
  const VertexId last = foreign.empty() ? 0 : std::ranges::max(foreign, {}, &Place::index).index;
  const int shift = std::max(static_cast<int>(std::bit_width(static_cast<unsigned>(last))) - 8, 0);
  const Rows runs =
      sort_into_rows((last >> shift) + 1, length(foreign), length(foreign), pool, [&](int i, const auto& put) {
        if (ids[owned + i] == 0) put(foreign[i].index >> shift, i);
      });
  const Rows named = sort_into_rows(seat.ranks, runs.total(), runs.total(), pool, [&](int at, const auto& put) {
    put(foreign[runs.entries()[at]].rank, runs.entries()[at]);
  });
  Array<Place> ghosts(named.total());
  std::iota(ids.begin(), ids.begin() + owned, 0);
  pool.for_each(named.total(), [&](int ghost) {
    ids[owned + named.entries()[ghost]] = owned + ghost;
    ghosts[ghost] = foreign[named.entries()[ghost]];
  });
  vertices.count += vertices.ghosts = named.total();
  vertices.weights.resize(static_cast<std::size_t>(vertices.count) * vertices.dimensions, 0);
  const auto place_of = [&](VertexId v) { return v < owned ? Place{seat.rank, v} : ghosts[v - owned]; };
  Array<std::uint32_t> keys(vertices.count);
  pool.for_each(vertices.count, [&](VertexId v) { keys[v] = place_of(v).key(); });
  if (!draft.is_hypergraph)
    return {with_ghost_rows(std::move(vertices), rows, draft.costs, ids, pool),
            std::move(ghosts),
            {},
            std::move(keys),
            {},
            total};

  // The rank that has the pin with the least hash counts a net.
  const auto hash_of = [&](VertexId v) { return place_of(v).hash(); };
  Hypergraph hypergraph = with_ghost_pins(std::move(vertices), rows, draft.costs, ids, pool);
  Array<std::uint8_t> counted(rows.size());
  pool.for_each(rows.size(), [&](NetId e) {
    counted[e] =
        static_cast<std::uint8_t>(rows.width(e) > 0 && std::ranges::min(hypergraph.pins(e), {}, hash_of) < owned);
  });
  return {std::move(hypergraph), std::move(ghosts), {}, std::move(keys), std::move(counted), total};
}

RankLevel first_level(const RankInput& input, Seat seat, Pool& pool) {
  check_share(input, pool);
  const std::span<const double> starts = input.starts;
  require(length(starts) == seat.ranks + 1 && std::ranges::is_sorted(starts), "the first vertex of each rank");
  Array<Place> foreign(input.ghosts.size());
  pool.for_each(length(foreign), [&](int i) {
    const double number = input.ghosts[i];
    const auto rank = static_cast<int>(std::ranges::upper_bound(starts, number) - starts.begin()) - 1;
    require(rank >= 0 && rank < seat.ranks && rank != seat.rank && number - starts[rank] < kMostLocalEntries,
            "ghosts of other ranks");
    foreign[i] = {rank, static_cast<VertexId>(number - starts[rank])};
  });
  const Rows rows(input.offsets, input.entries);
  RankLevel level =
      finish_level({input.is_hypergraph, share_of(input, pool), foreign, rows, input.costs, true}, seat, pool);
  pool.for_each(length(level.counted),
                [&](NetId e) { level.counted[e] = static_cast<std::uint8_t>(rows.width(e) <= input.largest_net); });
  return level;
}

}  // namespace kerf
