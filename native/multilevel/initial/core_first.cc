// Many graphs with skewed degrees have a dense core and a periphery with no clusters of its own. Their best partitions
// gather the core in as few parts as can hold it. Coarsening cannot find those, because it merges each hub with its
// leaves, which makes the core too heavy for a part. Sorting by degree does. Cost: a few passes over the vertices.
#include "multilevel/initial/core_first.h"

#include <algorithm>
#include <bit>
#include <numeric>

#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {
namespace {

/// One edge or net in this many is read for the estimate.
constexpr int kSampleStep = 16;

TotalCost estimate_cost(const Graph& graph, const Parts& parts, PartId /*k*/, const Context& context) {
  return context.pool.sum(graph.count, [&](VertexId v) {
    TotalCost cut = 0;
    for (int i = v % kSampleStep; i < graph.degree(v); i += kSampleStep)
      cut += parts[graph.neighbors(v)[i]] != parts[v] ? graph.cost(v, i) : 0;
    return cut;
  }) * (kSampleStep / 2);
}

TotalCost estimate_cost(const Hypergraph& hypergraph, const Parts& parts, PartId k, const Context& context) {
  std::atomic<TotalCost> total = 0;
  const int count = hypergraph.net_count() / kSampleStep;
  context.pool.for_ranges(
      count, std::max(grain_for(hypergraph.net_count(), hypergraph.entry_count()), k), [&](int begin, int end, int) {
        std::vector<int> last_net(k, -1);
        TotalCost sum = 0;
        for (int i = begin; i < end; ++i) {
          const NetId e = i * kSampleStep + Random(i).below(kSampleStep);
          TotalCost extra = -1;
          for (const VertexId v : hypergraph.pins(e))
            extra += static_cast<int>(std::exchange(last_net[parts[v]], i) != i);
          sum += hypergraph.cost(e) * (context.goal.per_part * extra + (extra > 0 ? context.goal.per_cut : 0));
        }
        total += sum;
      });
  return total * kSampleStep;
}

/// The weight that all parts up to each one hold. Each is full, as long as no later one falls far below its share.
std::vector<Weight> cumulative_loads(const Limits& limits, Weight total) {
  const double capacity = std::accumulate(limits.max.begin(), limits.max.end(), 1.0);
  const double least_share = std::max(3 * static_cast<double>(total) / capacity - 2, 0.25);
  std::vector<Weight> ends(limits.k, total);
  for (PartId p = limits.k - 1; p > 0; --p) {
    const auto least = static_cast<Weight>(std::min(least_share, 1.0) * static_cast<double>(limits.max[p]));
    ends[p - 1] = std::max<Weight>(ends[p] - std::max(least, limits.min[p]), 0);
  }
  for (PartId p = 0; p + 1 < limits.k; ++p) ends[p] = std::min(ends[p], (p == 0 ? 0 : ends[p - 1]) + limits.max[p]);
  return ends;
}

}  // namespace

template <class Structure>
std::optional<CoreFirst> fill_core_first(const Structure& structure, const Limits& limits, const Context& context) {
  Pool& pool = context.pool;
  const auto phase = pool.enter(Phase::kInitial);
  const bool plain =
      structure.dimensions == 1 && structure.fixed.empty() && structure.homes.empty() && context.goal.target == nullptr;
  if (!plain || structure.entry_count() < 1024 * kSampleStep || degree_variation(structure, pool) < 1) return {};

  // The exponent and four more bits of a float, over 32 powers of two around the mean.
  constexpr int kRanks = 512;
  const float scale = static_cast<float>(structure.totals[0]) / static_cast<float>(structure.entry_count());
  const Buckets<VertexId> order =
      scatter_items<VertexId>(structure.count, structure.count, kRanks, pool, [&](VertexId v, const auto& put) {
        const float density =
            scale * static_cast<float>(structure.degree(v)) / (static_cast<float>(*structure.weight(v)) + 1e-6F);
        put(std::clamp(((127 + 16) << 4) - static_cast<int>(std::bit_cast<std::uint32_t>(density) >> 19), 0,
                       kRanks - 1),
            v);
      });

  const int grain = std::max(structure.count / 256, 2048);
  std::vector<Weight> starts(task_count(structure.count, grain) + 1);
  pool.for_ranges(structure.count, grain, [&](int begin, int end, int) {
    Weight sum = 0;
    for (int i = begin; i < end; ++i) sum += *structure.weight(order.values[i]);
    starts[begin / grain + 1] = sum;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());

  const std::vector<Weight> ends = cumulative_loads(limits, structure.totals[0]);
  Parts parts(structure.count);
  pool.for_ranges(structure.count, grain, [&](int begin, int end, int) {
    Weight filled = starts[begin / grain];
    auto part = static_cast<PartId>(std::ranges::lower_bound(ends, filled) - ends.begin());
    for (int i = begin; i < end; ++i) {
      for (filled += *structure.weight(order.values[i]); filled > ends[part];) ++part;
      parts[order.values[i]] = part;
    }
  });
  const TotalCost cost = estimate_cost(structure, parts, limits.k, context);
  return CoreFirst{std::move(parts), cost};
}

template std::optional<CoreFirst> fill_core_first(const Graph&, const Limits&, const Context&);
template std::optional<CoreFirst> fill_core_first(const Hypergraph&, const Limits&, const Context&);

}  // namespace kerf
