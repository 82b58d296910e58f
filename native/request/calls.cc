// What partitioning, improving and repartitioning ask of the engine. Most calls need one search. More follow where a
// result misses its limits, or where rounding the costs has spoilt it.
#include "request/calls.h"

#include <set>

#include "request/checks.h"
#include "request/costs.h"
#include "request/domains.h"
#include "request/heavy_groups.h"
#include "request/mapping.h"
#include "request/presets.h"
#include "request/renumbering.h"
#include "request/scaling.h"

namespace kerf::request {
namespace {

/// By default, moving all the weight costs this many times the objective of a fresh partition.
constexpr double kInertia = 0.8;
/// On a smaller input, a plain partition is quick to make, and may by luck suit even a top-heavy hierarchy.
constexpr int kLuckyEntries = 1 << 15;

Result outcome_of(const Request& request, std::vector<PartId> parts) {
  const Extras extras{request.objective == Objective::kVolume, request.options.fewest_neighbors};
  return {assess(request.input, request.rules, parts, extras, request.options.threads), std::move(parts)};
}

Result more_feasible(Result first, Result second) {
  return better(std::move(first), std::move(second), [](const Result&) { return 0; });
}

/// The request for another number of parts, if `max_part_weight` sets their limits.
Request with_parts(Request request, PartId k) {
  const Input& input = request.input;
  Rules& rules = request.rules;
  if (std::exchange(rules.k, k) == k) return request;
  for (int d = 0; d < input.dimensions; ++d) {
    rules.fair[d] = input.totals[d] / k;
    rules.ideal[d] = input.whole[d] ? std::ceil(rules.fair[d]) : rules.fair[d];
  }
  for (std::vector<double>* cells : {&rules.max, &rules.aim, &rules.fair, &rules.ideal, &rules.min}) {
    if (!cells->empty()) cells->resize(static_cast<std::size_t>(k) * input.dimensions);
    for (std::size_t i = 0; i < cells->size(); ++i) (*cells)[i] = (*cells)[input.dimension_of(i)];
  }
  return request;
}

/// The searches of one call.
class Solver {
 public:
  explicit Solver(const Monitor& monitor) : monitor_(monitor), searches_(monitor) {}

  Result solve(Request request, const Start& start = {}) {
    Result outcome = solve_within(request, request.rules.aim, start);
    if (outcome.feasible() || request.rules.aim == request.rules.max) return outcome;
    request.settings.time_limit = 0;
    return more_feasible(std::move(outcome), solve_within(request, request.rules.max, start));
  }

  /// Under `max_part_weight`, seeks the fewest parts that are feasible: upwards in growing steps, and then by
  /// bisection.
  Result solve_with_enough_parts(const Request& request) {
    const auto& [input, options, rules, objective, settings] = request;
    Result best = solve(request);
    if (best.feasible() || rules.source != Source::kMaxPartWeight) return best;
    for (std::size_t i = 0; i < input.weights.size(); ++i) {
      if (exceeds(input.weights[i], rules.max[input.dimension_of(i)], input.whole[input.dimension_of(i)])) return best;
    }
    std::set<PartId> taken(rules.fixed.begin(), rules.fixed.end());
    taken.erase(kNoPart);
    double most = rules.count_free(input) + length(taken);
    for (int d = 0; d < input.dimensions && !rules.min.empty(); ++d) {
      if (rules.min[d] > 0) most = std::min(most, std::floor(input.totals[d] / rules.min[d]));
    }
    double step = rules.k / 64.0;
    for (PartId too_few = rules.k; too_few < (best.feasible() ? best.k - 1 : most); step *= 2) {
      const auto k = static_cast<PartId>(best.feasible() ? (1.0 * too_few + best.k) / 2
                                                         : std::min(too_few + std::ceil(step), most));
      if (Result outcome = solve(with_parts(request, k)); outcome.feasible()) {
        best = std::move(outcome);
      } else {
        too_few = k;
      }
    }
    return best;
  }

  Result finish(Result result) const {
    if (monitor_.on_progress) monitor_.on_progress(1);
    return result;
  }

 private:
  Result search(const Request& request, const Start& start, const Task& task, const Judge& judge) {
    return task.distances.empty() ? judge(searches_.run(task)) : map(task, request.options, start, judge, searches_);
  }

  /// Groups are contracted. That hides whether their own vertices touch, so where it matters the result is then
  /// repaired on the whole input, with each group fixed where it has landed.
  Result search_with_groups(const Request& request, const Start& start, const Task& task, const Groups& groups) {
    constexpr int kMostTries = 4;
    const int tries =
        task.contiguous ? std::min(task_count(1 << 13, length(request.input.entries) + 1), kMostTries) : 1;
    Task contracted = groups.contract(task);
    Result best;
    for (int i = 0; i == 0 || (i < tries && !best.feasible()); ++i) {
      Result outcome = search(request, start, contracted,
                              [&](const auto& parts) { return outcome_of(request, groups.expand(parts)); });
      if ((task.contiguous && !outcome.feasible()) || task.fewest_neighbors != contracted.fewest_neighbors) {
        std::vector<PartId> fixed = outcome.parts;
        for (VertexId v = 0; v < length(fixed); ++v) {
          if (groups.label(v) < 0) fixed[v] = task.fixed.empty() ? kNoPart : task.fixed[v];
        }
        Task repair = repair_of(task, outcome.parts);
        repair.fixed = fixed;
        outcome = more_feasible(outcome_of(request, searches_.run(repair)), std::move(outcome));
      }
      best = i == 0 ? std::move(outcome) : more_feasible(std::move(best), std::move(outcome));
      ++contracted.seed;
      contracted.initial = contracted.migration_costs = {};
      contracted.settings.time_limit = 0;
    }
    return best;
  }

  /// Searches again with finer costs, while the cut consists of edges or nets whose costs were blurred by rounding.
  Result solve_sharply(const Request& request, std::span<const double> max, const Start& start, const Groups* groups,
                       std::span<const double> given) {
    const Input& input = request.input;
    const bool by_volume = request.objective == Objective::kVolume;
    const auto search_scaled = [&](const Task& task) {
      if (groups != nullptr) return search_with_groups(request, start, task, *groups);
      return search(request, start, task,
                    [&](std::vector<PartId> parts) { return outcome_of(request, std::move(parts)); });
    };
    Scaled scaled = scale(request, by_volume ? input.sizes : given, max, start);
    Result best = search_scaled(scaled.task);
    measures::UserRows rows = input.rows();
    rows.costs = given;
    for (std::vector<double> costs; scaled.unit && start.migration_costs.empty() && !by_volume;) {
      const double unit = scaled.unit.value_or(1);
      rows.costs = costs = sharpen(rows, best.parts, unit);
      if (costs.empty()) break;
      scaled = scale(request, costs, max, start);
      if (scaled.unit.value_or(1) > unit / 4) break;
      scaled.task.settings.time_limit = 0;
      // Beside a huge cost, the sum may not show what a finer search has gained, so that wins a tie.
      best = better(search_scaled(scaled.task), std::move(best),
                    [&](const Result& of) { return of.cost(request.objective); });
    }
    return best;
  }

  /// Searches once more if edges or nets of huge weight were cut, with those contracted that can be.
  Result solve_within(Request request, std::span<const double> max, const Start& start) {
    Result first = solve_sharply(request, max, start, request.rules.groups.get(), request.input.costs);
    if (!start.migration_costs.empty() || request.objective == Objective::kVolume) return first;
    Pool pool(std::min(request.options.threads, kMostThreads));
    const std::optional<HeavyGroups> heavy = group_heavy(request.input, request.rules, first, pool);
    if (!heavy) return first;
    request.settings.time_limit = 0;
    return better(std::move(first), solve_sharply(request, max, start, &heavy->groups, heavy->costs),
                  [&](const Result& of) { return of.cost(request.objective); });
  }

  const Monitor& monitor_;
  Searches searches_;
};

/// Checks a partition, and returns one more than its greatest part.
PartId count_parts(const Input& input, std::span<const PartId> parts) {
  check_parts(parts, input.count, input.count);
  return parts.empty() ? 1 : std::ranges::max(parts) + 1;
}

/// Starting from a partition makes sense only with at least one cycle, unless the caller says otherwise.
Request request_from(const Input& input, std::span<const PartId> parts, const Options& options) {
  Request request = request_of(input, options, count_parts(input, parts));
  request.settings.v_cycles = options.v_cycles.value_or(std::max(request.settings.v_cycles, 2));
  return request;
}

/// Moves the vertices that break `together` or `fixed`.
std::vector<PartId> placed(const Rules& rules, std::span<const PartId> parts) {
  std::vector<PartId> result =
      rules.groups ? rules.groups->gather(parts) : std::vector<PartId>(parts.begin(), parts.end());
  const std::vector<PartId> pins = rules.pins();
  for (std::size_t v = 0; v < pins.size(); ++v) result[v] = pins[v] == kNoPart ? result[v] : pins[v];
  return result;
}

void refuse_migration_cost(const Options& options) {
  if (options.migration_cost) throw Conflict("migrationCost is for repartition");
}

}  // namespace

Result partition(const Input& input, const Options& options) {
  refuse_migration_cost(options);
  Solver solver(options.monitor);
  Request request = request_of(input, options);
  const Machine* const machine = request.rules.machine.get();
  if (machine == nullptr || (length(input.entries) >= kLuckyEntries && is_top_heavy(machine->distances())))
    return solver.finish(solver.solve_with_enough_parts(request));
  // The plain partition is a candidate, so that a mapping never costs more.
  request.settings.time_limit /= 2;
  const Result plain = outcome_of(request, solver.solve(without_machine(request)).parts);
  return solver.finish(better(solver.solve(request, {plain.parts, {}}), plain,
                              [&](const Result& of) { return of.cost(request.objective); }));
}

Result improve(const Input& input, std::span<const PartId> parts, const Options& options) {
  refuse_migration_cost(options);
  const Request request = request_from(input, parts, options);
  check_parts(parts, input.count, request.rules.k);
  Solver solver(options.monitor);
  Result before = outcome_of(request, placed(request.rules, parts));
  Result after = solver.solve(request, {before.parts, {}});
  // Judged here, in the caller's units, because the engine sees rounded costs and may trade some for fewer neighbours.
  Result best =
      better(std::move(after), std::move(before), [&](const Result& of) { return of.cost(request.objective); });
  if (!best.feasible() && request.rules.source == Source::kMaxPartWeight)
    best = solver.solve_with_enough_parts(request);
  return solver.finish(std::move(best));
}

Result repartition(const Input& input, std::span<const PartId> parts, const Options& options) {
  Request request = request_from(input, parts, options);
  request.settings.time_limit /= 2;
  const auto weighed = [&](Result outcome) {
    double& moved = outcome.moved_weight.emplace();
    for (VertexId v = 0; v < input.count; ++v) moved += outcome.parts[v] == parts[v] ? 0 : input.weight(v, 0);
    return outcome;
  };
  const auto renumbered = [&](Result outcome) {
    if (!request.rules.interchangeable) return weighed(std::move(outcome));
    const std::vector<PartId> numbers = renumbering(input, outcome.parts, parts, outcome.k);
    for (PartId& part : outcome.parts) part = numbers[part];
    return weighed(outcome_of(with_parts(request, outcome.k), std::move(outcome.parts)));
  };

  Solver solver(options.monitor);
  Request afresh = request;
  afresh.settings.v_cycles = 0;
  Result fresh = renumbered(solver.solve_with_enough_parts(afresh));
  const Request sized = with_parts(request, fresh.k);
  // Vertices of parts that no longer exist must move anyway.
  std::vector<PartId> start(input.count);
  for (VertexId v = 0; v < input.count; ++v) start[v] = parts[v] < fresh.k ? parts[v] : fresh.parts[v];
  start = placed(request.rules, start);
  const double total = input.totals[0];
  const double price =
      options.migration_cost.value_or(total > 0 ? kInertia * fresh.cost(request.objective) / total : 0);
  std::vector<double> prices(input.count);
  for (VertexId v = 0; v < input.count; ++v) prices[v] = start[v] == parts[v] ? price * input.weight(v, 0) : 0;
  Result repaired = renumbered(solver.solve(sized, {start, prices}));

  std::vector<Result> all = {weighed(outcome_of(sized, start)), std::move(repaired), std::move(fresh)};
  // The limit on tiny fractional weights is rounded up so far that any partition meets it, so the aim decides first.
  const auto misses_aim = [&](const Result& of) {
    return !of.feasible() || !std::ranges::equal(of.part_weights, sized.rules.aim, [](double weight, double aim) {
      return !exceeds(weight, aim, false);
    });
  };
  if (!std::ranges::all_of(all, misses_aim)) std::erase_if(all, misses_aim);
  const auto cost = [&](const Result& of) { return of.cost(request.objective) + price * of.moved_weight.value_or(0); };
  for (std::size_t i = 1; i < all.size(); ++i) all[0] = better(std::move(all[0]), std::move(all[i]), cost);
  return solver.finish(std::move(all[0]));
}

Evaluation evaluate(const Input& input, std::span<const PartId> parts, const Options& options, Extras extras) {
  const Rules rules = rules_of(input, options, count_parts(input, parts));
  check_parts(parts, input.count, rules.k);
  return assess(input, rules, parts, extras, options.threads);
}

Task ordering_task(const Input& graph, const Options& options) {
  check_integer("the number of edges to order", length(graph.entries) / 2, 0, kMaxTotalCost);
  check_edges(graph, options.threads);
  Task task;
  task.num_vertices = graph.count;
  task.offsets = graph.offsets;
  task.entries = graph.entries;
  // The gains of a separator are sums of weights, in the range of costs.
  std::vector<double> weights;
  if (graph.dimensions == 1) weights.assign(graph.weights.begin(), graph.weights.end());
  const double unit = std::max(graph.totals[0] / kMaxTotalCost, 1.0);
  for (double& weight : weights) weight = std::floor(weight / unit);
  if (sum_of(weights) > 0) task.vertex_weights = task.keep(std::move(weights));
  task.seed = options.seed;
  task.threads = options.threads;
  task.settings = kSeparating;
  if (options.retune) options.retune(task.settings.tuning);
  return task;
}

std::vector<VertexId> dissect(const Input& graph, const Options& options, Dissection dissection, std::span<int> tree) {
  if (graph.count == 0) return {};
  Task task = ordering_task(graph, options);
  task.vertex_weights = {};
  dissection.separators = options.runs.value_or(dissection.separators);
  return nested_dissection(task, dissection, tree, options.monitor.stop);
}

}  // namespace kerf::request
