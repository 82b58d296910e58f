// Which searches a mapping takes. A fresh one is made from the top of the machine down, or on a small machine without
// levels by the engine alone. It competes with the initial partition, and the better one is refined under the
// distances.
#include "request/mapping.h"

#include "multilevel/initial/mapping.h"
#include "multilevel/models.h"
#include "request/checks.h"
#include "request/domains.h"
#include "request/multisection.h"

namespace kerf::request {
namespace {

/// Jet accepts a loss in proportion to the affinity of a vertex to its own part. On a graph that counts each edge at
/// the longest distance, while a move to the next node risks only the shortest.
void cool_jet(Task& task) {
  const Cost longest = task.distances.longest();
  Cost shortest = longest;
  for (PartId node = 1; node < task.k; ++node) shortest = std::min(shortest, std::max(task.distances(0, node), 1));
  if (!task.is_hypergraph && longest > 0) task.settings.tuning.jet.temperature *= 1.0 * shortest / longest;
}

/// The initial partition, with whole parts swapped between nodes where that brings them closer.
std::vector<PartId> well_placed(Problem problem, const Monitor& monitor) {
  Pool pool(std::min(problem.threads, kMostThreads), monitor.stop);
  const TargetGraph target(problem.distances, false);
  const Context context{pool, problem.settings.tuning, {.target = &target}, problem.seed, length(problem.entries)};
  Parts parts(problem.initial.begin(), problem.initial.end());
  problem.initial = {};
  const auto place = [&](const auto& structure) {
    place_parts(structure, parts, limits_of(problem, structure, pool), context);
  };
  problem.is_hypergraph ? place(hypergraph_of(problem, pool)) : place(graph_of(problem, pool));
  return {parts.begin(), parts.end()};
}

std::vector<PartId> by_multisection(const Task& task, const Options& options, Searches& searches) {
  return searches.follow([&](const Monitor& monitor) { return multisect(task, options, monitor); });
}

/// Level by level, weight crosses a long distance in few and compact pieces. In one step, less of it moves.
Result remap(Task task, const Options& options, const Start& start, const Judge& judge, Searches& searches) {
  task.settings.time_limit /= 2;
  const std::vector<PartId> mapped = by_multisection(task, options, searches);
  Result outcome = judge(mapped);
  if (!outcome.feasible() || task.fewest_neighbors) outcome = judge(searches.run(repair_of(task, mapped)));
  if (!fits_engine(task)) return outcome;
  return better(std::move(outcome), judge(searches.run(task)), [&](const Result& of) {
    double cost = of.cost(Objective::kSteiner);
    for (int v = 0; v < length(of.parts); ++v) cost += of.parts[v] == start.parts[v] ? 0 : start.migration_costs[v];
    return cost;
  });
}

}  // namespace

Result map(Task task, const Options& options, const Start& start, const Judge& judge, Searches& searches) {
  if (task.k == 1) return judge(searches.run(task));
  cool_jet(task);
  if (!task.migration_costs.empty()) return remap(std::move(task), options, start, judge, searches);

  const bool refines = fits_engine(task) && !(task.initial.empty() && is_top_heavy(task.distances));
  if (refines) task.settings.time_limit /= 2;
  Task afresh = task;
  afresh.initial = {};
  // Bisections cannot weigh all of a machine's distances at once. Where placing k parts is cheap, that costs 5% to 10%.
  const bool is_direct =
      task.k <= kMaxTargetNodes && !divide(first_nodes(task.k), task, {options.monitor.stop, {}}).is_even;
  std::vector<PartId> parts = is_direct ? searches.run(afresh) : by_multisection(afresh, options, searches);
  Result best = judge(parts);
  bool is_refined = is_direct && task.settings.time_limit == 0;
  if (!task.initial.empty()) {
    std::vector<PartId> placed = well_placed(task, options.monitor);
    Result other = judge(placed);
    if (other.feasible() && (!best.feasible() || other.steiner <= best.steiner)) {
      parts = std::move(placed);
      best = std::move(other);
      is_refined = false;
    }
  }
  if (is_refined || (!refines && best.feasible() && !task.fewest_neighbors)) return best;
  Task last = repair_of(task, std::move(parts));
  if (refines) last.settings = task.settings;
  return judge(searches.run(last));
}

}  // namespace kerf::request
