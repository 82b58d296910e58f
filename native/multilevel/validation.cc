// The engine trusts nothing that it is handed.
#include "multilevel/validation.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "multilevel/context.h"
#include "multilevel/objectives/target_graph.h"
#include "support/array.h"

namespace kerf {
namespace {

/// Leaves room for the engine to round a count up.
constexpr std::size_t kMaxEntries = std::numeric_limits<Index>::max() - (1 << 16);
constexpr double kMaxWeight = 0x1p53;
constexpr int kMaxDimensions = 64;

template <class T>
void require_values(std::span<const T> values, std::size_t count, T least, T most, const char* what) {
  int in_range = values.empty() || values.size() == count;  // Not a bool, which would keep the loop from vectorising.
  for (const T value : values) in_range &= (value >= least) & (value <= most);
  require(in_range != 0, what);
}

void check_rows(const Problem& problem, Pool& pool) {
  const auto& offsets = problem.offsets;
  require(!offsets.empty() && offsets.size() + problem.entries.size() <= kMaxEntries, "fewer than 2^31 entries");
  require(problem.is_hypergraph || length(offsets) - 1 == problem.num_vertices, "an offset for each vertex");
  require(offsets[0] == 0 && std::ranges::is_sorted(offsets) && offsets.back() == length(problem.entries),
          "offsets that rise from 0 to the number of entries");
  pool.for_ranges(length(problem.entries), 1 << 16, [&](int begin, int end, int) {
    require_values(problem.entries.subspan(begin, end - begin), end - begin, 0, problem.num_vertices - 1,
                   "vertex ids in range");
  });
  require_values<Cost>(problem.costs, problem.is_hypergraph ? offsets.size() - 1 : problem.entries.size(), 0,
                       kMaxTotalCost, "a cost in range for each edge or net");
}

/// The two directions of an edge hash to opposite numbers, so the hashes of a symmetric graph cancel.
void check_edges(const Problem& problem, Pool& pool) {
  std::atomic<Seed> balance = 0;
  const int count = problem.num_vertices;
  pool.for_ranges(count, 8 * grain_for(count, length(problem.entries)), [&](int begin, int end, int) {
    Seed sum = 0;
    bool loop = false;
    for (VertexId v = begin; v < end; ++v) {
      for (Index i = problem.offsets[v]; i < problem.offsets[v + 1]; ++i) {
        const VertexId u = problem.entries[i];
        const Seed ends = Seed(std::min(u, v)) << 32 | Seed(std::max(u, v));
        const Seed hash = mix(problem.costs.empty() ? 0 : problem.costs[i], ends);
        const Seed flip = -static_cast<Seed>(u < v);
        sum += (hash ^ flip) - flip;
        loop |= u == v;
      }
    }
    require(!loop, "no loops");
    balance += sum;
  });
  require(balance == 0, "each edge to be listed from both ends");
}

void check_total_cost(const Problem& problem) {
  const bool mapping = problem.objective == Objective::kSteiner;
  double total = 0;
  if (problem.objective == Objective::kVolume) {
    total = problem.vertex_sizes.empty() ? problem.num_vertices : 0;
    for (const Cost size : problem.vertex_sizes) total += size;
  } else if (problem.is_hypergraph) {
    for (NetId e = 0; e + 1 < length(problem.offsets); ++e) {
      const int links = std::min(problem.offsets[e + 1] - problem.offsets[e], problem.k) - 1;
      total += (problem.costs.empty() ? 1.0 : problem.costs[e]) * (mapping ? std::max(links, 1) : 1);
    }
  } else {
    TotalCost twice = problem.costs.empty() ? length(problem.entries) : 0;
    for (const Cost cost : problem.costs) twice += cost;
    total = static_cast<double>(twice) / 2;
  }
  if (mapping) total = std::max(total, 1.0 * problem.k) * std::max(1, std::ranges::max(problem.distances));
  for (const Cost cost : problem.migration_costs) total += cost;
  require(total <= kMaxTotalCost, "costs that sum to 2^29 at most");
}

void check_weights(const Problem& problem) {
  const std::size_t dimensions = problem.weights_per_vertex;
  require(dimensions >= 1 && dimensions <= kMaxDimensions, "from 1 to 64 weights for each vertex");
  require(dimensions == 1 || !problem.vertex_weights.empty(), "vertex weights");
  require_values(problem.vertex_weights, problem.num_vertices * dimensions, 0.0, kMaxWeight, "weights in range");
  for (std::size_t d = 0; d < dimensions; ++d) {
    double total = 0;
    for (std::size_t i = d; i < problem.vertex_weights.size(); i += dimensions) total += problem.vertex_weights[i];
    require(total <= kMaxWeight, "weights that sum to 2^53 at most");
  }
  require(!problem.max_loads.empty(), "the greatest load of each part");
  require_values(problem.max_loads, problem.k * dimensions, 0.0, kMaxWeight, "greatest loads in range");
  require_values(problem.min_loads, problem.k * dimensions, 0.0, kMaxWeight, "least loads in range");
  require(problem.min_loads.empty() || std::ranges::equal(problem.min_loads, problem.max_loads, std::less_equal()),
          "no least load above the greatest");
}

void check_options(const Problem& problem) {
  const std::size_t count = problem.num_vertices;
  const PartId k = problem.k;
  require_values(problem.fixed, count, kNoPart, k - 1, "a fixed part or -1 for each vertex");
  require_values(problem.initial, count, 0, k - 1, "an initial part for each vertex");
  require_values<Cost>(problem.vertex_sizes, count, 0, kMaxTotalCost, "a size for each vertex");
  require_values<Cost>(problem.migration_costs, problem.initial.size(), 0, kMaxTotalCost,
                       "a migration cost for each initial part");
  for (std::size_t v = 0; v < std::min(problem.fixed.size(), problem.initial.size()); ++v) {
    require(problem.fixed[v] == kNoPart || problem.fixed[v] == problem.initial[v], "fixed vertices in their parts");
  }
  require(problem.objective != Objective::kVolume || !problem.is_hypergraph, "a graph for the volume objective");
  if (problem.objective == Objective::kSteiner) {
    require(k <= kMaxTargetNodes && !problem.distances.empty(), "a target graph of 64 nodes at most");
    require_values<Cost>(problem.distances, static_cast<std::size_t>(k) * k, 0, kMaxTotalCost, "k * k distances");
    for (int i = 0; i < k * k; ++i)
      require(problem.distances[i] == problem.distances[i % k * k + i / k], "symmetric distances");
  }

  validate(problem.settings);
}

}  // namespace

void validate(Settings settings) {
  require(settings.runs >= 1 && settings.v_cycles >= 0 && settings.time_limit >= 0, "settings in range");
  settings.tuning.for_each([](const char*, auto& phase) {
    phase.for_each(
        [](const char*, double knob, int least) { require(knob >= least && knob <= 1e6, "knobs in range"); });
  });
}

void validate(const Problem& problem, Pool& pool) {
  require(problem.k >= 1 && problem.k <= problem.num_vertices, "k from 1 to the number of vertices");
  require(static_cast<std::size_t>(problem.num_vertices) <= kMaxEntries, "fewer than 2^31 vertices");
  check_rows(problem, pool);
  if (!problem.is_hypergraph && !problem.has_checked_edges) check_edges(problem, pool);
  check_weights(problem);
  check_options(problem);
  check_total_cost(problem);
}

}  // namespace kerf
