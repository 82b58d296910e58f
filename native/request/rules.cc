#include "request/rules.h"

#include <array>

#include "request/checks.h"

namespace kerf::request {
namespace {

std::vector<double> spread(const char* name, const std::vector<double>& values, std::size_t count, double usual) {
  if (values.size() <= 1) return std::vector<double>(count, values.empty() ? usual : values[0]);
  check_length(name, values.size(), count);
  return values;
}

void check_exclusions(const Options& options) {
  if (!options.capacities.empty() && !options.shares.empty())
    throw Conflict("capacities and shares both set the size of each part; give one of them");
  if (options.target && !options.hierarchy.empty())
    throw Conflict("target and hierarchy both describe the machine; give one of them");
  if (!options.distances.empty() && options.hierarchy.empty())
    throw Conflict("distances are those of the levels of hierarchy, which is not given");
  if (options.max_part_weight.empty()) return;
  for (const auto& [name, given] :
       {std::pair("k", options.k.has_value()), std::pair("capacities", !options.capacities.empty()),
        std::pair("shares", !options.shares.empty()), std::pair("target", options.target != nullptr),
        std::pair("hierarchy", !options.hierarchy.empty())}) {
    if (given)
      throw Conflict(std::string("maxPartWeight and ") + name + " both set the number of parts; give one of them");
  }
  if (options.min_weights.size() > 1) throw Conflict("with maxPartWeight, minWeights must be one number for all parts");
}

/// The parts that `caps` call for. `epsilon` asks for more, as far as `min_weights` allows, unless there are parts.
PartId parts_under(std::span<const double> caps, const Input& input, const Options& options,
                   std::optional<PartId> existing) {
  const auto slack = spread("epsilon", existing ? std::vector<double>() : options.epsilon, input.dimensions, 0);
  const double least = options.min_weights.empty() ? 0 : options.min_weights[0];
  const double most = least > 0 ? std::floor(std::ranges::min(input.totals) / least) : INFINITY;
  double needed = 0;
  for (int d = 0; d < input.dimensions; ++d) {
    if (caps[d] == 0) refuse("maxPartWeight", "above 0", "0");
    const double cap = input.whole[d] ? std::max(std::floor(caps[d]), 1.0) : caps[d] * (1 + 1e-10);
    const double total = input.totals[d];
    needed = std::max({needed, std::ceil(total / cap), std::min(std::ceil(total * (1 + slack[d]) / cap), most)});
  }
  return std::max(static_cast<PartId>(std::min<double>(needed, input.count)), existing.value_or(1));
}

PartId stated_parts(const Input& input, const Options& options, std::optional<PartId> suggested) {
  if (options.target && options.k && *options.k != options.target->count)
    throw Conflict("k is " + show(*options.k) + ", but target has " + show(options.target->count) + " vertices");
  if (options.target) return check_integer("k", options.target->count, 1);
  if (!options.hierarchy.empty()) {
    const PartId cores = count_nodes(options.hierarchy);
    if (options.k && *options.k != cores)
      throw Conflict("k is " + show(*options.k) + ", but hierarchy has " + show(cores) + " cores");
    return cores;
  }
  if (options.k) return *options.k;
  if (const int cells = length(options.capacities) + length(options.shares); cells > 0)
    return task_count(cells, input.dimensions);
  if (!suggested) refuse("k", "a whole number of at least 1", "undefined");
  return *suggested;
}

/// Each part's share of each total, in proportion to `sizes`.
std::vector<double> share_out(const Input& input, PartId k, std::span<const double> sizes, bool are_shares) {
  std::vector<double> fair(static_cast<std::size_t>(k) * input.dimensions);
  for (int d = 0; d < input.dimensions; ++d) {
    const double sum = sizes.empty() ? k : sum_of(sizes, d, input.dimensions);
    if (are_shares && sum == 0) refuse("the sum of shares", "above 0", "0");
    for (std::size_t i = d; i < fair.size() && sum > 0; i += input.dimensions)
      fair[i] = input.totals[d] * (sizes.empty() ? 1 : sizes[i]) / sum;
  }
  return fair;
}

void set_weights(Rules& rules, const Input& input, const Options& options, std::span<const double> caps) {
  const std::size_t cells = static_cast<std::size_t>(rules.k) * input.dimensions;
  const auto epsilon = spread("epsilon", options.epsilon, input.dimensions, 0.03);
  const bool has_shares = !options.shares.empty();
  const std::vector<double>& sizes = has_shares ? options.shares : options.capacities;
  if (!sizes.empty()) check_length(has_shares ? "shares" : "capacities", sizes.size(), cells);
  rules.source = !options.capacities.empty() ? Source::kCapacities
                 : caps.empty()              ? Source::kEpsilon
                                             : Source::kMaxPartWeight;
  rules.fair = share_out(input, rules.k, sizes, has_shares);
  if (!options.min_weights.empty()) rules.min = spread("minWeights", options.min_weights, cells, 0);
  for (std::size_t i = 0; i < cells; ++i) {
    const int d = input.dimension_of(i);
    // A share such as 0.1 * 3 of the total must not be rounded up past the whole number that it means.
    const double rounded = std::ceil(has_shares ? rules.fair[i] * (1 - 0x1p-50) : rules.fair[i]);
    rules.ideal.push_back(input.whole[d] ? rounded : rules.fair[i]);
    if (rules.source != Source::kEpsilon) {
      rules.max.push_back(caps.empty() ? sizes[i] : caps[d]);
      rules.aim.push_back(rules.max[i]);
      continue;
    }
    rules.max.push_back((1 + epsilon[d]) * rounded);
    rules.aim.push_back((1 + epsilon[d]) * rules.ideal[i]);
    if (rules.min.empty()) rules.floor.push_back(floor_of(rules.fair[i], 1 - 3 * epsilon[d], input.whole[d]));
  }
  if (rules.min.empty() && !options.floor.empty()) rules.floor = spread("floor", options.floor, cells, 0);
}

}  // namespace

double sum_of(std::span<const double> values, std::size_t first, std::size_t stride) {
  double total = 0;
  for (std::size_t i = first; i < values.size(); i += stride) total += values[i];
  return total;
}

std::string Rules::source_name() const {
  return std::array{"epsilon", "capacities", "maxPartWeight"}[static_cast<int>(source)];
}

double Rules::roomiest(const Input& input, int d) const {
  double most = 0;
  for (std::size_t i = d; i < max.size(); i += input.dimensions) most = std::max(most, max[i]);
  return most;
}

std::vector<PartId> Rules::pins() const {
  return groups && !fixed.empty() ? groups->expand(groups->fix(fixed))
                                  : std::vector<PartId>(fixed.begin(), fixed.end());
}

VertexId Rules::count_free(const Input& input) const {
  if (fixed.empty()) return groups ? groups->count() : input.count;
  return static_cast<VertexId>(groups ? std::ranges::count(groups->fix(fixed), kNoPart)
                                      : std::ranges::count(fixed, kNoPart));
}

Rules rules_of(const Input& input, const Options& options, std::optional<PartId> suggested) {
  check_exclusions(options);
  const bool is_capped = !options.max_part_weight.empty();
  const auto caps =
      is_capped ? spread("maxPartWeight", options.max_part_weight, input.dimensions, 0) : std::vector<double>();
  Rules rules;
  rules.k = is_capped ? input.count : stated_parts(input, options, suggested);
  if (!options.fixed.empty()) check_length("fixed", options.fixed.size(), input.count);
  rules.fixed = check_ids("fixed", options.fixed.data(), options.fixed.size(), -1, rules.k - 1);
  if (!options.together.empty()) {
    check_length("together", options.together.size(), input.count);
    rules.groups = std::make_shared<Groups>(options.together);
  }
  if (is_capped) {
    rules.k = std::min(parts_under(caps, input, options, suggested), rules.groups ? rules.groups->count() : kMaxCount);
    if (!rules.fixed.empty()) rules.k = std::max(rules.k, std::ranges::max(rules.fixed) + 1);
  }
  check_enough_items(input, rules.k);
  set_weights(rules, input, options, caps);
  rules.interchangeable = options.capacities.empty() && options.shares.empty() && options.fixed.empty() &&
                          !options.has_machine() && options.min_weights.size() <= 1;
  rules.contiguous = options.contiguous;
  if (options.target) {
    Pool pool(std::min(options.threads, kMostThreads), options.monitor.stop);
    rules.machine = std::make_shared<Machine>(*options.target, pool);
  } else if (!options.hierarchy.empty()) {
    rules.machine = std::make_shared<Machine>(options.hierarchy, options.distances);
  }
  return rules;
}

}  // namespace kerf::request
