// What the searches of one call have in common: how they report progress, and how their results are compared.
#pragma once

#include <functional>
#include <set>
#include <tuple>
#include <vector>

#include "multilevel/objectives/target_graph.h"
#include "request/assessment.h"
#include "request/task.h"

namespace kerf::request {

/// Most calls have one search. Each takes the same share of the progress that is left, because nobody knows how many
/// follow.
class Searches {
 public:
  explicit Searches(const Monitor& monitor) : monitor_(monitor) {}

  /// Calls `search(monitor)`.
  template <class Search>
  std::vector<PartId> follow(const Search& search) {
    constexpr double kShare = 0.9;
    Monitor monitor = monitor_;
    if (monitor.stop != nullptr && *monitor.stop) throw Cancelled();
    if (monitor.on_progress)
      monitor.on_progress = [&](double own) { monitor_.on_progress(done_ + kShare * (1 - done_) * own); };
    std::vector<PartId> parts = search(monitor);
    done_ += kShare * (1 - done_);
    return parts;
  }

  std::vector<PartId> run(const Problem& problem) {
    return follow([&](const Monitor& monitor) { return kerf::partition(problem, monitor); });
  }

 private:
  const Monitor& monitor_;
  double done_ = 0;
};

/// Measures the parts of a task in the caller's terms.
using Judge = std::function<Result(std::vector<PartId>)>;

/// Ranks by feasibility, then by empty parts and imbalance if neither is feasible, then by cost. `first` wins a tie.
template <class CostOf>
Result better(Result first, Result second, const CostOf& cost) {
  const auto rank = [&](const Result& of) {
    if (of.feasible()) return std::tuple(false, 0, 0.0, 1.0 * cost(of));
    return std::tuple(true, of.k - length(std::set(of.parts.begin(), of.parts.end())), of.imbalance, 1.0 * cost(of));
  };
  return std::move(rank(second) < rank(first) ? second : first);
}

/// Whether the engine can work under the distances of the task, if it has any.
inline bool fits_engine(const Task& task) {
  return task.distances.empty() || !task.is_hypergraph || task.k <= kMaxTargetNodes;
}

/// A repair moves few vertices, and mostly to neighbouring parts, so it can do without distances that do not fit.
inline Task repair_of(Task task, std::vector<PartId> initial) {
  task.initial = task.keep(std::move(initial));
  task.migration_costs = {};
  task.settings.v_cycles = 0;
  task.settings.time_limit = 0;
  if (!fits_engine(task)) {
    task.objective = Objective::kKm1;
    task.distances = {};
  }
  return task;
}

}  // namespace kerf::request
