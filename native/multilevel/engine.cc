#include "multilevel/engine.h"

#include <optional>

#include "multilevel/models.h"
#include "multilevel/objectives/target_graph.h"
#include "multilevel/resources.h"
#include "multilevel/search.h"
#include "multilevel/validation.h"

namespace kerf {
namespace {

Goal goal_of(const Problem& problem) {
  if (problem.k > 2 && problem.objective == Objective::kCut && problem.is_hypergraph) return {0, 1};
  if (problem.objective == Objective::kSoed && problem.is_hypergraph) return {1, 1};
  return {1, 0};
}

}  // namespace

std::vector<PartId> partition(const Problem& problem, const Monitor& monitor) {
  Resources resources(problem, monitor);
  validate(problem, resources.pool);
  if (problem.k == 1) return std::vector<PartId>(problem.num_vertices);

  Context context{resources.pool, problem.settings.tuning, goal_of(problem), problem.seed};
  std::optional<TargetGraph> target;
  if (problem.objective == Objective::kSteiner) context.goal.target = &target.emplace(problem.distances, problem.k);

  const bool as_graph = !problem.is_hypergraph && problem.objective != Objective::kVolume && !target;
  const Progress progress = monitor.on_progress ? monitor.on_progress : [](double) {};
  const Parts parts = as_graph ? search(graph_of(problem, context.pool), problem, context, progress)
                               : search(hypergraph_of(problem, context.pool), problem, context, progress);
  return {parts.begin(), parts.end()};
}

}  // namespace kerf
