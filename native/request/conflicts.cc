// Constraints that contradict one another by arithmetic.
#include "measures/amounts.h"
#include "request/checks.h"
#include "request/rules.h"

namespace kerf::request {
namespace {

void check_groups(const Input& input, const Rules& rules, const Groups& groups) {
  const std::size_t width = input.dimensions;
  if (groups.count() < rules.k) {
    throw Conflict("together leaves " + show(groups.count()) + " groups and single " + input.nouns[1] +
                   ", too few for k = " + show(rules.k));
  }
  const std::vector<double> weights = groups.sum<double>(input.weights, width);
  const std::vector<PartId> homes = groups.fix(rules.fixed);
  for (int cluster = 0, roomy = 0; cluster < groups.count(); ++cluster) {
    const int label = groups.label(groups.leader(cluster));
    if (label < 0) continue;
    const auto too_heavy_in = [&](PartId part) {
      for (int d = 0; d < input.dimensions; ++d) {
        if (exceeds(weights[cluster * width + d], rules.max[part * width + d], input.whole[d])) return d;
      }
      return -1;
    };
    const PartId home = homes[cluster];
    // The part that had room for the last group is asked first.
    for (int tried = 1; home < 0 && tried < rules.k && too_heavy_in(roomy) >= 0; ++tried) roomy = (roomy + 1) % rules.k;
    const int d = too_heavy_in(home < 0 ? roomy : home);
    if (d < 0) continue;
    const std::string weighs =
        "group " + show(label) + " weighs " + show(weights[cluster * width + d]) + input.in_weight(d);
    if (home < 0) throw Conflict(weighs + ", and " + rules.source_name() + " leaves no part with room for it");
    throw Conflict(weighs + " and is fixed to part " + show(home) + ", but " + rules.source_name() +
                   " allows that part " + show(rules.max[home * width + d]));
  }
}

void check_fixed(const Input& input, const Rules& rules) {
  const std::vector<PartId> pins = rules.pins();
  const std::vector<double> loads = measures::weigh_parts(input.weights, input.dimensions, pins, rules.k);
  for (std::size_t i = 0; i < loads.size(); ++i) {
    const int d = input.dimension_of(i);
    if (!exceeds(loads[i], rules.max[i], input.whole[d])) continue;
    throw Conflict("fixed puts " + show(loads[i]) + input.in_weight(d) + " into part " +
                   std::to_string(i / input.dimensions) + ", but " + rules.source_name() + " allows it " +
                   show(rules.max[i]));
  }
  const auto unfilled = std::ranges::count(measures::weigh_parts({}, 1, pins, rules.k), 0);
  if (const VertexId free = rules.count_free(input); free < unfilled) {
    throw Conflict("fixed leaves " + show(free) + " vertices free, but with k = " + show(rules.k) + " there are " +
                   std::to_string(unfilled) + " more parts to fill");
  }
}

void check_smallest(const Input& input, const Rules& rules, int d) {
  const double lightest = input.lightest[d];
  for (std::size_t i = d; i < rules.max.size(); i += input.dimensions) {
    if (!exceeds(lightest, rules.max[i], input.whole[d])) continue;
    throw Conflict((rules.source == Source::kEpsilon ? "shares" : rules.source_name()) + " allows part " +
                   std::to_string(i / input.dimensions) + " " + show(rules.max[i]) + input.in_weight(d) +
                   ", but the lightest " + input.nouns[0] + " weighs " + show(lightest));
  }
}

void check_totals(const Input& input, const Rules& rules, int d) {
  const double total = input.totals[d];
  const auto weighs = [&] { return "the " + input.nouns[1] + " weigh " + show(total) + input.in_weight(d); };
  if (rules.source == Source::kCapacities) {
    double room = 0;
    for (std::size_t i = d; i < rules.max.size(); i += input.dimensions)
      room += input.whole[d] ? std::floor(rules.max[i] * (1 + 0x1p-51)) : rules.max[i];
    if (exceeds(total, room, input.whole[d])) throw Conflict("capacities sum to " + show(room) + ", but " + weighs());
  }
  if (rules.source != Source::kMaxPartWeight && !rules.interchangeable) check_smallest(input, rules, d);
  if (const double least = sum_of(rules.min, d, input.dimensions); exceeds(least, total, input.whole[d]))
    throw Conflict("minWeights sum to " + show(least) + " over " + show(rules.k) + " parts, but " + weighs());
}

}  // namespace

void check_conflicts(const Input& input, const Rules& rules) {
  for (int d = 0; d < input.dimensions; ++d) check_totals(input, rules, d);
  for (std::size_t i = 0; i < rules.min.size(); ++i) {
    const int d = input.dimension_of(i);
    if (!exceeds(rules.min[i], rules.max[i], input.whole[d])) continue;
    throw Conflict("minWeights asks " + show(rules.min[i]) + " of part " + std::to_string(i / input.dimensions) +
                   input.in_weight(d) + ", but " + rules.source_name() + " allows it " + show(rules.max[i]));
  }
  if (rules.groups) check_groups(input, rules, *rules.groups);
  if (!rules.fixed.empty()) check_fixed(input, rules);
}

}  // namespace kerf::request
