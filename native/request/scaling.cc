#include "request/scaling.h"

#include "measures/amounts.h"
#include "multilevel/initial/blocks.h"
#include "request/checks.h"
#include "request/costs.h"
#include "request/presets.h"

namespace kerf::request {
namespace {

constexpr double kMostWeight = 0x1p53 - 1;
/// Distances are rounded to at most this many steps, so that most of the range of costs is left for the nets.
constexpr double kMostDistance = 1024;

Objective plain_objective(const Input& input) { return input.is_hypergraph ? Objective::kKm1 : Objective::kCut; }

Objective objective_of(const Input& input, const Options& options) {
  if (!options.objective) return options.has_machine() ? Objective::kSteiner : plain_objective(input);
  const Objective objective = *options.objective;
  if (objective == Objective::kSteiner && !options.has_machine())
    throw Conflict("the objective steiner needs a target graph or a hierarchy");
  if (objective != Objective::kSteiner && options.has_machine())
    throw Conflict(std::string(options.target ? "target" : "hierarchy") +
                   " asks for the objective steiner, but objective is " + kObjectiveNames[static_cast<int>(objective)]);
  if (objective == Objective::kVolume && input.is_hypergraph)
    throw Conflict("the objective volume is for graphs; its counterpart for a hypergraph is km1");
  return objective;
}

Settings settings_for(const Input& input, const Options& options, PartId k, Objective objective) {
  const bool is_plain = objective == Objective::kCut && input.dimensions == 1 && !options.scheme &&
                        !options.contiguous && !options.fewest_neighbors;
  const Shape shape{input.is_hypergraph || objective == Objective::kVolume, k, length(input.entries)};
  Settings settings = options.stands_in ? kStandIn[k >= kLargeK][is_plain]
                                        : preset_settings(options.preset.value_or(kDefaultPreset), shape);
  // More runs pay for few parts. Among many, each run is lucky in some and unlucky in others.
  constexpr double kMostRuns = 96;
  const double depth = bisection_depth(std::max(k, 2));
  const double spare = settings.tuning.search.spare_work / (length(input.entries) + 1.0) / (depth * depth * depth);
  if (options.time_limit == 0) settings.runs = std::max(settings.runs, static_cast<int>(std::min(spare, kMostRuns)));
  return adjusted(settings, options);
}

/// How often each cost can count towards the objective, summed without and with the costs.
std::pair<double, double> count_costs(const Request& request, std::span<const double> costs, double sum) {
  const Input& input = request.input;
  const auto counted = [&](double count, double times) {
    return std::pair(count / times, (costs.empty() ? count : sum) / times);
  };
  if (request.objective == Objective::kVolume) return counted(input.count, 1);
  if (!input.is_hypergraph) return counted(length(input.entries), 2);
  if (request.objective != Objective::kSteiner) return counted(input.rows().count(), 1);
  std::pair<double, double> sums;
  for (NetId e = 0; e < input.rows().count(); ++e) {
    const double links = std::max(std::min(length(input.row(e)), request.rules.k) - 1, 1);
    sums = {sums.first + links, sums.second + links * (costs.empty() ? 1 : costs[e])};
  }
  return sums;
}

struct DistanceScale {
  double factor = 1;
  double longest = 1;
};

/// Makes the distances whole numbers of at most `most`.
DistanceScale scale_distances(Task& task, const Distances<double>& given, double most, Pool& pool) {
  const std::span<const double> lengths = given.lengths;
  const double longest = given.longest();
  const bool fits = longest == 0 || (longest <= most && measures::total_of(lengths, 0, 1, pool).is_whole);
  const double factor = most / std::max(longest, 0x1p-1000);  // It must stay finite.
  const DistanceScale scale = fits ? DistanceScale{1, std::max(longest, 1.0)} : DistanceScale{factor, most};
  Array<Cost> scaled(lengths.size());
  pool.for_each(length(lengths), [&](int i) {
    // Sums of fractions may differ between the two directions of a path.
    const double exact =
        fits || given.is_hierarchy() ? lengths[i] : std::min(lengths[i], given(i % given.k, i / given.k));
    scaled[i] = static_cast<Cost>(std::min(std::ceil(exact * scale.factor), scale.longest));
  });
  task.distances = {given.k, given.strides, task.keep(std::move(scaled))};
  return scale;
}

std::vector<Cost> in_units(std::span<const double> costs, double unit, Pool& pool) {
  std::vector<Cost> scaled(costs.size());
  measures::scale_costs(costs, unit, scaled, pool);
  return scaled;
}

/// Returns the unit, if the costs had to be rounded.
std::optional<double> scale_costs(Task& task, const Request& request, std::span<const double> costs,
                                  std::span<const double> migration) {
  const Input& input = request.input;
  Pool pool(std::min(task.threads, kMostThreads), request.options.monitor.stop);
  const measures::Total given = measures::total_of(costs, 0, 1, pool);
  auto [count, total] = count_costs(request, costs, given.sum);
  const double roundings = count + task.k + length(migration);
  if (roundings >= kMaxTotalCost)
    throw LimitExceeded("kerf can partition up to " + show(kMaxTotalCost) + " edges or nets, but there are " +
                        show(count));
  // Costs that need no rounding can leave all the rest of the range to the distances.
  const double needed =
      given.is_whole && migration.empty() ? std::min(std::max(total, roundings) + 1, 16 * roundings) : 16 * roundings;
  const double most_distance = std::clamp(std::floor(kMaxTotalCost / needed), 1.0, kMostDistance);
  const DistanceScale distance = request.rules.machine
                                     ? scale_distances(task, request.rules.machine->distances(), most_distance, pool)
                                     : DistanceScale();
  const double budget = std::floor(kMaxTotalCost / distance.longest);

  const bool whole = migration.empty() && total <= budget && given.is_whole;
  const bool has_costs = !costs.empty();
  std::vector<double> changed;
  if (!whole && has_costs && total > 0) {
    changed = narrow_gaps(costs, (budget - roundings) * (given.sum / total), given.is_whole,
                          measures::count_octaves(costs, pool), pool);
    if (!changed.empty()) costs = changed;
    if (!changed.empty()) total = count_costs(request, costs, measures::total_of(costs, 0, 1, pool).sum).second;
  }
  const double worth = total + sum_of(migration) * distance.factor / distance.longest;
  // A power of two divides without error, and keeps equal ratios equal.
  const double unit =
      whole ? 1 : std::exp2(std::ceil(std::log2(std::max(worth / (budget - roundings), 0x1p-1000)) + 1e-9));
  const bool by_volume = request.objective == Objective::kVolume;
  if (!has_costs && unit != 1) {
    changed.assign(by_volume ? input.count : input.is_hypergraph ? input.rows().count() : length(input.entries), 1);
    costs = changed;
  }
  (by_volume ? task.vertex_sizes : task.costs) = task.keep(in_units(costs, unit, pool));
  // On a graph, soed is twice the cut that the engine counts.
  const int times = request.objective == Objective::kSoed && !input.is_hypergraph ? 2 : 1;
  task.migration_costs = task.keep(in_units(migration, unit / distance.factor * times, pool));
  return whole || !has_costs || (unit <= 1 && given.is_whole) ? std::nullopt : std::optional(unit);
}

}  // namespace

Settings preset_settings(int preset, const Shape& shape) {
  return kPresets[preset][shape.has_nets][shape.k >= kLargeK][shape.entries < kTiny];
}

Settings adjusted(Settings settings, const Options& options) {
  settings.scheme = options.scheme.value_or(settings.scheme);
  settings.runs = options.runs.value_or(settings.runs);
  settings.v_cycles = options.v_cycles.value_or(settings.v_cycles);
  settings.time_limit = options.time_limit;
  if (options.retune) options.retune(settings.tuning);
  return settings;
}

Request without_machine(Request request) {
  request.rules.machine = nullptr;
  request.objective = plain_objective(request.input);
  return request;
}

Request request_of(const Input& input, const Options& options, std::optional<PartId> suggested) {
  if (options.method || options.sphere) throw Conflict("method and sphere are for points");
  if (!options.previous.empty())
    throw Conflict("previous is for points; for a graph or a hypergraph, call repartition");
  check_edges(input, options.threads);
  Rules rules = rules_of(input, options, suggested);
  const Objective objective = objective_of(input, options);
  const Settings settings = settings_for(input, options, rules.k, objective);
  if (options.refuses_conflicts) check_conflicts(input, rules);
  return {input, options, std::move(rules), objective, settings};
}

void scale_weights(Task& task, const Input& input, std::span<const double> max, std::span<const double> min) {
  const auto is_exact = [&](std::size_t cell) {
    return input.whole[input.dimension_of(cell)] && input.totals[input.dimension_of(cell)] <= kMostWeight;
  };
  const auto scaled = [&](double value, std::size_t cell) {
    return is_exact(cell) ? value : value / input.totals[input.dimension_of(cell)] * 0x1p52;
  };
  // A part that meets a limit exactly must still meet it once its weights are rounded.
  const auto leeway = [&](std::size_t cell) { return is_exact(cell) ? 0 : 2e-10; };
  std::vector<double> most(max.size());
  std::vector<double> least(min.size());
  for (std::size_t i = 0; i < max.size(); ++i)
    most[i] = std::min(std::floor(scaled(max[i], i) * (1 + leeway(i))), kMostWeight);
  for (std::size_t i = 0; i < min.size(); ++i)
    least[i] = std::min(std::ceil(scaled(min[i], i) * (1 - leeway(i))), most[i]);
  task.max_loads = task.keep(std::move(most));
  task.min_loads = task.keep(std::move(least));

  task.vertex_weights = input.weights;
  bool all_exact = true;
  for (int d = 0; d < input.dimensions; ++d) all_exact &= is_exact(d);
  if (all_exact) return;
  std::vector<double> weights(input.weights.begin(), input.weights.end());
  for (std::size_t i = 0; i < weights.size(); ++i) weights[i] = std::round(scaled(weights[i], i));
  task.vertex_weights = task.keep(std::move(weights));
}

Scaled scale(const Request& request, std::span<const double> costs, std::span<const double> max, const Start& start) {
  const auto& [input, options, rules, objective, settings] = request;
  Task task;
  task.is_hypergraph = input.is_hypergraph;
  task.num_vertices = input.count;
  task.offsets = input.offsets;
  task.entries = input.entries;
  task.k = rules.k;
  task.objective = objective;
  task.weights_per_vertex = input.dimensions;
  task.min_is_aim = !rules.floor.empty();
  task.fixed = rules.fixed;
  task.contiguous = rules.contiguous;
  task.fewest_neighbors = options.fewest_neighbors;
  task.initial = start.parts;
  task.seed = options.seed;
  task.threads = options.threads;
  task.settings = settings;
  scale_weights(task, input, max, task.min_is_aim ? rules.floor : rules.min);
  const std::optional<double> unit = scale_costs(task, request, costs, start.migration_costs);
  return {std::move(task), unit};
}

}  // namespace kerf::request
