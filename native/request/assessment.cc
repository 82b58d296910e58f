#include "request/assessment.h"

#include <array>

#include "measures/amounts.h"
#include "measures/cuts.h"
#include "measures/pieces.h"
#include "request/checks.h"
#include "support/tally.h"

namespace kerf::request {
namespace {

std::string part_weighs(const Input& input, const Evaluation& result, std::size_t cell) {
  return "part " + std::to_string(cell / input.dimensions) + " weighs " + show(result.part_weights[cell]) +
         input.in_weight(input.dimension_of(cell));
}

std::string find_overweight(const Input& input, const Rules& rules, const Evaluation& result) {
  for (std::size_t i = 0; i < rules.max.size(); ++i) {
    const int d = input.dimension_of(i);
    if (!exceeds(result.part_weights[i], rules.max[i], input.whole[d])) continue;
    const double most = rules.roomiest(input, d);
    for (VertexId v = 0; v < input.count && !input.weights.empty(); ++v) {
      if (!exceeds(input.weight(v, d), most, input.whole[d])) continue;
      return input.nouns[0] + " " + show(v) + " weighs " + show(input.weight(v, d)) + input.in_weight(d) + ", but " +
             rules.source_name() + " allows a part " + show(most) + " at most";
    }
    return part_weighs(input, result, i) + ", but " + rules.source_name() + " allows it " + show(rules.max[i]);
  }
  return {};
}

std::string find_underweight(const Input& input, const Rules& rules, const Evaluation& result,
                             std::span<const double> sizes) {
  for (std::size_t i = 0; i < rules.min.size(); ++i) {
    if (exceeds(rules.min[i], result.part_weights[i], input.whole[input.dimension_of(i)]))
      return part_weighs(input, result, i) + ", but minWeights asks " + show(rules.min[i]);
  }
  if (std::ranges::count(result.part_weights, 0) == 0) return {};
  const auto empty = std::find(sizes.begin(), sizes.end(), 0) - sizes.begin();
  return empty < length(sizes) ? "part " + std::to_string(empty) + " is empty" : "";
}

std::string find_misplaced(const Rules& rules, std::span<const PartId> parts) {
  for (VertexId v = 0; v < length(rules.fixed); ++v) {
    if (rules.fixed[v] != kNoPart && rules.fixed[v] != parts[v])
      return "vertex " + show(v) + " is in part " + show(parts[v]) + ", but is fixed to part " + show(rules.fixed[v]);
  }
  return rules.groups ? rules.groups->find_split(parts) : "";
}

/// Names the first two pieces of the lowest part that has two in the lowest such component.
std::string find_scattered(const Input& input, std::span<const PartId> parts, PartId k, Pool& pool) {
  const std::vector<VertexId> pieces = measures::find_pieces(input.rows(), parts, k, pool);
  const Array<VertexId> roots = pool.filter(input.count, [&](VertexId v) { return pieces[v] == v; });
  if (length(roots) <= k) return {};
  const std::vector<VertexId> components = measures::find_pieces(input.rows(), pool.filled(input.count, 0), 1, pool);
  std::vector<std::array<int, 3>> places;
  for (const VertexId v : roots) places.push_back({components[v], parts[v], v});
  std::ranges::sort(places);
  for (std::size_t i = 1; i < places.size(); ++i) {
    const auto [component, part, v] = places[i];
    if (places[i - 1][0] != component || places[i - 1][1] != part) continue;
    return "part " + show(part) + " is not contiguous: no path within it joins vertices " + show(places[i - 1][2]) +
           " and " + show(v);
  }
  return {};
}

int most_neighbors(const Input& input, std::span<const PartId> parts, PartId k, Pool& pool) {
  if (!input.is_hypergraph) return std::ranges::max(measures::neighbor_counts(input.rows(), parts, k, pool));
  // The parts of each cut net, and from them the cut nets of each part.
  Tally<int> seen(k);
  RowBuilder builder;
  for (NetId e = 0; e < input.rows().count(); ++e) {
    for (const VertexId v : input.row(e)) seen.add(parts[v], 0);
    for (const PartId part : seen.keys()) builder.push(part);
    builder.open_width() > 1 ? builder.close_row() : builder.discard_row();
    seen.clear();
  }
  const Rows spans = builder.finish();
  const Rows nets = sort_into_rows(k, spans.size(), spans.total(), pool, [&](NetId e, const auto& put) {
    for (const PartId part : spans[e]) put(part, e);
  });
  int most = 0;
  for (PartId part = 0; part < k; ++part) {
    for (int i = 0; i < nets.width(part) && length(seen.keys()) < k; ++i) {
      for (const PartId other : spans[nets[part][i]]) seen.add(other, 0);
    }
    most = std::max(most, length(seen.keys()) - 1);
    seen.clear();
  }
  return most;
}

}  // namespace

double Evaluation::cost(Objective objective) const {
  return std::array{cut, km1, soed, volume.value_or(0), steiner.value_or(0)}[static_cast<int>(objective)];
}

Evaluation judge_loads(const Input& input, const Rules& rules, std::vector<double> loads,
                       std::span<const double> sizes) {
  Evaluation result;
  result.k = rules.k;
  for (std::size_t i = 0; i < loads.size(); ++i) {
    if (loads[i] > 0) result.imbalance = std::max(result.imbalance, loads[i] / rules.ideal[i] - 1);
    if (rules.fair[i] > 0) result.lightest = std::min(result.lightest, loads[i] / rules.fair[i]);
  }
  result.part_weights = std::move(loads);
  result.reason = find_overweight(input, rules, result);
  if (result.feasible()) result.reason = find_underweight(input, rules, result, sizes);
  return result;
}

Evaluation assess(const Input& input, const Rules& rules, std::span<const PartId> parts, Extras extras, int threads) {
  Pool pool(std::min(threads, kMostThreads));
  const PartId k = rules.k;
  std::vector<double> loads = measures::weigh_parts(input.weights, input.dimensions, parts, k);
  const auto sizes = std::ranges::count(loads, 0) > 0 ? measures::weigh_parts({}, 1, parts, k) : std::vector<double>();
  Evaluation result = judge_loads(input, rules, std::move(loads), sizes);
  if (result.feasible()) result.reason = find_misplaced(rules, parts);
  if (result.feasible() && rules.contiguous) result.reason = find_scattered(input, parts, k, pool);

  const measures::Cuts cuts = measures::cuts_of(input.rows(), parts, k, pool);
  result.cut = cuts.cut;
  result.km1 = cuts.km1;
  result.soed = cuts.cut + cuts.km1;
  if (rules.machine) result.steiner = rules.machine->measure(input, parts);
  if (extras.volume && !input.is_hypergraph)
    result.volume = measures::volume_of(input.rows(), input.sizes, parts, k, pool);
  if (extras.neighbors) result.max_neighbors = most_neighbors(input, parts, k, pool);
  if (extras.pieces) {
    const std::vector<VertexId> roots = measures::find_pieces(input.rows(), parts, k, pool);
    result.pieces =
        static_cast<int>(pool.sum(input.count, [&](VertexId v) { return static_cast<int>(roots[v] == v); }));
  }
  return result;
}

}  // namespace kerf::request
