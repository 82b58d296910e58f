#include "multilevel/engine.h"

#include <algorithm>
#include <optional>

#include "multilevel/models.h"
#include "multilevel/objectives/target_graph.h"
#include "multilevel/resources.h"
#include "multilevel/search.h"

namespace kerf {
namespace {

Goal goal_of(const Problem& problem) {
  if (problem.k > 2 && problem.objective == Objective::kCut && problem.is_hypergraph) return {0, 1};
  if (problem.objective == Objective::kSoed && problem.is_hypergraph) return {1, 1};
  return {1, 0};
}

bool wants_compact_parts(const Graph& graph, const Problem& problem, Pool& pool) {
  return graph.dimensions == 1 && graph.homes.empty() && (problem.contiguous || is_mesh(graph, pool));
}

std::vector<PartId> solve(const Problem& problem, const Progress& progress, Pool& pool) {
  Context context{pool, problem.settings.tuning, goal_of(problem), problem.seed, length(problem.entries)};
  std::optional<TargetGraph> target;
  if (problem.objective == Objective::kSteiner)
    context.goal.target = &target.emplace(problem.distances, problem.is_hypergraph);

  const auto run = [&](const auto& structure) {
    const Parts parts = search(structure, problem, context, progress);
    return std::vector<PartId>(parts.begin(), parts.end());
  };
  if (problem.is_hypergraph || problem.objective == Objective::kVolume) return run(hypergraph_of(problem, pool));
  const Graph graph = graph_of(problem, pool);
  context.goal.compact = wants_compact_parts(graph, problem, pool);
  return run(graph);
}

/// Where no vertex weighs anything, the search starts from parts of equally many, and leaves them only for a gain.
std::vector<PartId> solve_weightless(Problem problem, const Progress& progress, Pool& pool) {
  Problem even = problem;
  const std::vector<double> sizes(problem.k, task_count(problem.num_vertices, problem.k));
  even.weights_per_vertex = 1;
  even.vertex_weights = even.min_loads = {};
  even.max_loads = sizes;
  even.settings.time_limit = 0;
  const std::vector<PartId> start = solve(
      even, [](double) {}, pool);
  problem.initial = start;
  problem.settings.v_cycles = std::max(problem.settings.v_cycles, 1);
  return solve(problem, progress, pool);
}

/// A small cut has a small volume, and is found in a fraction of the time. The volume then needs only one refinement.
std::vector<PartId> solve_by_cut(Problem problem, const Progress& progress, Pool& pool) {
  Problem by_cut = problem;
  by_cut.objective = Objective::kCut;
  by_cut.costs = {};
  const std::vector<PartId> start = solve(by_cut, progress, pool);
  problem.initial = start;
  problem.settings.v_cycles = 0;
  problem.settings.time_limit = 0;
  return solve(
      problem, [](double) {}, pool);
}

}  // namespace

std::vector<PartId> partition(const Problem& problem, const Monitor& monitor) {
  Resources resources(problem, monitor);
  KERF_ASSERT(problem.k >= 1 && problem.k <= problem.num_vertices, "k is from 1 to the number of vertices");
  KERF_ASSERT(length(problem.max_loads) == problem.k * problem.weights_per_vertex, "each part has its limits");
  if (problem.k == 1) return std::vector<PartId>(problem.num_vertices);
  const Progress progress = monitor.on_progress ? monitor.on_progress : [](double) {};
  const bool is_weightless = !problem.vertex_weights.empty() && problem.initial.empty() &&
                             std::ranges::all_of(problem.vertex_weights, [](double weight) { return weight == 0; });
  if (is_weightless) return solve_weightless(problem, progress, resources.pool);
  const bool by_cut = problem.objective == Objective::kVolume && problem.settings.tuning.search.volume_by_cut != 0 &&
                      problem.initial.empty() && length(problem.entries) / 2 <= kMaxTotalCost;
  return by_cut ? solve_by_cut(problem, progress, resources.pool) : solve(problem, progress, resources.pool);
}

}  // namespace kerf
