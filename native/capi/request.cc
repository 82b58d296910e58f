#include "capi/request.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "capi/presets.h"
#include "capi/status.h"
#include "measures/amounts.h"
#include "request/costs.h"

namespace kerf::capi {
namespace {

constexpr double kMostWeight = 0x1p53 - 1;

[[noreturn]] void conflict(const std::string& message) { throw Failure(KERF_CONFLICTING_CONSTRAINTS, message); }

/// Throws if arithmetic alone shows that no partition has these vertices where they are fixed, or something in each
/// part.
void check_room(const Input& input, const Options& options, const Rules& rules) {
  const int dimensions = input.dimensions;
  std::vector<double> loads(rules.max.size());
  std::vector<double> lightest(dimensions, INFINITY);
  std::vector<bool> is_taken(options.k);
  VertexId unfixed = 0;
  for (VertexId v = 0; v < input.count; ++v) {
    const PartId part = options.fixed.empty() ? kNoPart : options.fixed[v];
    for (int d = 0; d < dimensions; ++d) {
      lightest[d] = std::min(lightest[d], input.weight(v, d));
      if (part != kNoPart) loads[static_cast<std::size_t>(part) * dimensions + d] += input.weight(v, d);
    }
    if (part == kNoPart)
      ++unfixed;
    else
      is_taken[part] = true;
  }
  if (unfixed < std::count(is_taken.begin(), is_taken.end(), false))
    conflict("fixed leaves too few vertices free to fill every part");
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const std::size_t part = i / dimensions;
    const double least = std::max(loads[i], lightest[i % dimensions]);
    if (exceeds(least, rules.max[i], input.whole[i % dimensions]))
      conflict("part " + show(part) + " may weigh " + show(rules.max[i]) + ", but must get at least " + show(least));
  }
}

Rules rules_of(const Input& input, const Options& options) {
  const auto& capacities = options.capacities;
  const int dimensions = input.dimensions;
  const std::size_t cells = static_cast<std::size_t>(options.k) * dimensions;
  if (options.k > input.count)
    refuse("k", "at most the number of vertices or points, " + show(input.count), show(options.k));
  if (!capacities.empty() && capacities.size() != cells)
    refuse("the count of capacities", show(cells), show(capacities.size()));

  Rules rules{std::vector<double>(cells), capacities, capacities, options.floor};
  rules.max.resize(cells);
  rules.aim.resize(cells);
  if (capacities.empty()) rules.floor.resize(cells);
  for (int d = 0; d < dimensions; ++d) {
    double sum = capacities.empty() ? options.k : 0;
    double room = 0;
    for (std::size_t i = d; i < capacities.size(); i += dimensions) {
      sum += capacities[i];
      room += input.whole[d] ? std::floor(capacities[i] * (1 + 0x1p-51)) : capacities[i];
    }
    if (!capacities.empty() && exceeds(input.totals[d], room, input.whole[d]))
      conflict("capacities sum to " + show(room) + ", but the weights to " + show(input.totals[d]));
    for (std::size_t i = d; i < cells; i += dimensions) {
      const double fair = sum > 0 ? input.totals[d] * (capacities.empty() ? 1 : capacities[i]) / sum : 0;
      rules.ideal[i] = input.whole[d] ? std::ceil(fair) : fair;
      if (!capacities.empty()) continue;
      rules.max[i] = (1 + options.epsilon) * std::ceil(fair);
      rules.aim[i] = (1 + options.epsilon) * rules.ideal[i];
      rules.floor[i] = floor_of(fair, 1 - 3 * options.epsilon, input.whole[d]);
    }
  }
  if (!options.fixed.empty() && length(options.fixed) != input.count)
    refuse("the count of fixed", show(input.count), show(options.fixed.size()));
  if (options.refuses_conflicts && (!capacities.empty() || !options.fixed.empty())) check_room(input, options, rules);
  return rules;
}

/// The engine's whole numbers for a call. See lib/partition/problem.ts.
class Scaled {
 public:
  Scaled(const Input& input, std::span<const double> costs, bool by_volume, PartId k, Pool& pool) : input_(input) {
    const int rows = by_volume ? input.count : input.is_hypergraph ? input.rows() : length(input.entries);
    const double listings = by_volume || input.is_hypergraph ? 1 : 2;
    const double roundings = rows / listings + k;
    if (roundings >= kMaxTotalCost)
      throw Failure(KERF_LIMIT_EXCEEDED, "kerf can partition up to " + show(kMaxTotalCost) + " edges or nets");
    const measures::Total total = measures::total_of(costs, 0, 1, pool);
    std::vector<double> changed;
    double unit = 1;
    if (!total.is_whole || total.sum / listings > kMaxTotalCost) {
      changed.assign(costs.begin(), costs.end());
      costs = changed;
      request::narrow_gaps(changed, (kMaxTotalCost - roundings) * listings, total.is_whole, pool);
      const double sum = measures::total_of(costs, 0, 1, pool).sum / listings;
      unit = std::exp2(std::ceil(std::log2(std::max(sum / (kMaxTotalCost - roundings), 0x1p-1000)) + 1e-9));
      if (unit > 1 || !total.is_whole) unit_ = unit;
    }
    costs_.resize(costs.size());
    measures::scale_costs(costs, unit, costs_, pool);
    weights_ = input.weights;
    for (std::size_t i = 0; i < weights_.size(); ++i)
      weights_[i] = std::floor(scale(weights_[i], i) + (is_exact(i) ? 0 : 0.5));
  }

  /// What a cost of 1 stands for, if the costs had to be rounded.
  [[nodiscard]] std::optional<double> unit() const { return unit_; }
  [[nodiscard]] std::span<const Cost> costs() const { return costs_; }
  [[nodiscard]] std::span<const double> weights() const { return weights_; }

  /// A part that meets a limit exactly must still meet it once its weights are rounded.
  [[nodiscard]] std::vector<double> max_loads(std::vector<double> limits) const {
    for (std::size_t i = 0; i < limits.size(); ++i)
      limits[i] = std::min(std::floor(scale(limits[i], i) * (is_exact(i) ? 1 : 1 + 2e-10)), kMostWeight);
    return limits;
  }
  [[nodiscard]] std::vector<double> min_loads(std::vector<double> limits, std::span<const double> max_loads) const {
    for (std::size_t i = 0; i < limits.size(); ++i)
      limits[i] = std::min(std::ceil(scale(limits[i], i) * (is_exact(i) ? 1 : 1 - 2e-10)), max_loads[i]);
    return limits;
  }

 private:
  [[nodiscard]] double total(std::size_t i) const { return input_.totals[i % input_.dimensions]; }
  [[nodiscard]] bool is_exact(std::size_t i) const {
    return input_.whole[i % input_.dimensions] && total(i) <= kMostWeight;
  }
  [[nodiscard]] double scale(double value, std::size_t i) const {
    return is_exact(i) ? value : value / total(i) * 0x1p52;
  }

  const Input& input_;
  std::optional<double> unit_;
  std::vector<Cost> costs_;
  std::vector<double> weights_;
};

Settings settings_of(const Input& input, const Options& options, bool on_nets) {
  Settings settings =
      kPresets[options.preset.value_or(kDefaultPreset)][on_nets][options.k >= kLargeK][length(input.entries) < kTiny];
  if (options.stands_in) {
    settings = kPresets[check_choice("the preset", "fast", kPresetNames)][0][options.k >= kLargeK][0];
    settings.tuning.volume_by_cut = 1;
  }
  settings.scheme = options.scheme.value_or(settings.scheme);
  settings.runs = options.runs.value_or(settings.runs);
  settings.time_limit = options.time_limit;
  return settings;
}

/// Without weights, whole numbers of points. Rounding once, and not at every cut, keeps each part near its share.
std::vector<double> shares_of(const Input& items, std::vector<double> capacities) {
  for (double& capacity : capacities) capacity = items.whole[0] ? std::floor(capacity) : capacity;
  if (!items.weights.empty()) return capacities;
  const double whole = std::accumulate(capacities.begin(), capacities.end(), 0.0);
  double before = 0;
  double given = 0;
  for (double& capacity : capacities) {
    before += capacity;
    capacity = std::floor(before / whole * items.count + 0.5) - given;
    given += capacity;
  }
  return capacities;
}

/// See `better` in lib/partition/plans.ts.
bool is_better(const Result& result, const Result& other, Objective objective) {
  const auto rank = [&](const Result& of) {
    const double cost = objective == Objective::kCut ? of.cut : objective == Objective::kKm1 ? of.km1 : of.soed;
    return std::tuple(!of.reason.empty(), of.reason.empty() ? 0 : of.imbalance, cost);
  };
  return rank(result) < rank(other);
}

/// Searches again with finer costs, while the cut consists of edges or nets whose costs were blurred by rounding.
Result solve_within(const Input& input, const Options& options, const Rules& rules, Problem problem,
                    const std::vector<double>& limits) {
  const bool by_volume = problem.objective == Objective::kVolume;
  Pool pool(std::min(options.threads, kMostThreads));
  std::optional<Result> best;
  std::span<const double> costs = by_volume ? input.sizes : input.costs;
  std::vector<double> sharpened;
  for (double last_unit = INFINITY;; problem.settings.time_limit = 0) {
    const Scaled scaled(input, costs, by_volume, options.k, pool);
    if (best && scaled.unit().value_or(1) > last_unit / 4) return std::move(*best);
    const std::vector<double> max_loads = scaled.max_loads(limits);
    const std::vector<double> min_loads =
        scaled.min_loads(problem.min_is_aim ? rules.floor : options.min_weights, max_loads);
    (by_volume ? problem.vertex_sizes : problem.costs) = scaled.costs();
    problem.vertex_weights = scaled.weights();
    problem.max_loads = max_loads;
    problem.min_loads = min_loads;
    Result result = assess(input, options, rules, kerf::partition(problem));
    if (!best || !is_better(*best, result, problem.objective)) best = std::move(result);
    if (!scaled.unit() || by_volume) return std::move(*best);
    last_unit = scaled.unit().value_or(1);
    sharpened = request::sharpen({input.is_hypergraph, input.offsets, input.entries, costs}, best->parts, last_unit);
    if (sharpened.empty()) return std::move(*best);
    costs = sharpened;
  }
}

}  // namespace

Result partition(const Input& input, const Options& options) {
  const Rules rules = rules_of(input, options);
  const Objective objective = options.objective.value_or(input.is_hypergraph ? Objective::kKm1 : Objective::kCut);
  const bool by_volume = objective == Objective::kVolume;
  if (options.method) conflict("method is for points");
  if (by_volume && input.is_hypergraph)
    conflict("the objective volume is for graphs; its counterpart for a hypergraph is km1");

  Problem problem;
  problem.is_hypergraph = input.is_hypergraph;
  problem.num_vertices = input.count;
  problem.offsets = input.offsets;
  problem.entries = input.entries;
  problem.k = options.k;
  problem.objective = objective;
  problem.weights_per_vertex = input.dimensions;
  problem.min_is_aim = options.min_weights.empty() && !rules.floor.empty();
  problem.fixed = options.fixed;
  problem.contiguous = options.contiguous;
  problem.fewest_neighbors = options.fewest_neighbors;
  problem.seed = options.seed;
  problem.threads = options.threads;
  problem.settings = settings_of(input, options, input.is_hypergraph || by_volume);

  Result first = solve_within(input, options, rules, problem, rules.aim);
  if (first.reason.empty() || rules.aim == rules.max) return first;
  problem.settings.time_limit = 0;
  Result second = solve_within(input, options, rules, problem, rules.max);
  return second.reason.empty() || second.imbalance < first.imbalance ? std::move(second) : std::move(first);
}

Result partition_points(const Input& items, int dimension, std::span<const double> coordinates,
                        const Options& options) {
  if (options.objective || options.preset || options.contiguous || !options.fixed.empty() || options.time_limit > 0)
    conflict("objective, preset, contiguous, fixed and time_limit do not go with points");
  const Rules rules = rules_of(items, options);
  const std::vector<double> shares = shares_of(items, options.capacities);
  geometric::Problem problem{
      {items.count, {}}, options.method.value_or(geometric::Method::kRcb), options.k, items.weights, shares,
      options.threads};
  for (int axis = 0; axis < dimension; ++axis)
    problem.points.axes.push_back({coordinates.subspan(axis), static_cast<std::size_t>(dimension)});
  std::vector<PartId> parts(items.count);
  geometric::partition(problem, parts);
  return assess(items, options, rules, std::move(parts));
}

}  // namespace kerf::capi
