// Measures a partition in the caller's units, and sets it against its rules.
#include <algorithm>
#include <set>

#include "capi/request.h"
#include "capi/status.h"
#include "measures/amounts.h"
#include "measures/cuts.h"
#include "measures/pieces.h"

namespace kerf::capi {
namespace {

measures::UserRows rows_of(const Input& input) {
  return {input.is_hypergraph, input.offsets, input.entries, input.costs};
}

void measure_cuts(const Input& input, PartId k, Result& result, Pool& pool) {
  const measures::Cuts cuts = measures::cuts_of(rows_of(input), result.parts, k, pool);
  result.cut = cuts.cut;
  result.km1 = cuts.km1;
  result.soed = cuts.cut + cuts.km1;
  if (!input.is_hypergraph) result.volume = measures::volume_of(rows_of(input), input.sizes, result.parts, k, pool);
}

std::string find_scattered(const Input& input, const std::vector<PartId>& parts, PartId k, Pool& pool) {
  const std::vector<VertexId> components =
      measures::find_pieces(rows_of(input), std::vector<PartId>(input.count), 1, pool);
  const std::vector<VertexId> pieces = measures::find_pieces(rows_of(input), parts, k, pool);
  std::set<std::pair<VertexId, PartId>> seen;
  for (VertexId v = 0; v < input.count; ++v) {
    if (pieces[v] == v && !seen.emplace(components[v], parts[v]).second)
      return "part " + show(parts[v]) + " is not contiguous";
  }
  return {};
}

std::string find_reason(const Input& input, const Options& options, const Rules& rules, const Result& result,
                        Pool& pool) {
  const int dimensions = input.dimensions;
  for (std::size_t i = 0; i < rules.max.size(); ++i) {
    const std::size_t part = i / dimensions;
    const int d = static_cast<int>(i % dimensions);
    if (!exceeds(result.part_weights[i], rules.max[i], input.whole[d])) continue;
    double most = 0;
    for (std::size_t j = d; j < rules.max.size(); j += dimensions) most = std::max(most, rules.max[j]);
    for (VertexId v = 0; v < input.count; ++v) {
      if (exceeds(input.weight(v, d), most, input.whole[d]))
        return "vertex " + show(v) + " weighs " + show(input.weight(v, d)) + ", but a part may weigh " + show(most);
    }
    return "part " + show(part) + " weighs " + show(result.part_weights[i]) + ", but may weigh " + show(rules.max[i]);
  }
  std::vector<bool> is_filled(options.k);
  for (const PartId part : result.parts) is_filled[part] = true;
  const auto empty = std::find(is_filled.begin(), is_filled.end(), false);
  if (empty != is_filled.end()) return "part " + show(empty - is_filled.begin()) + " is empty";
  return options.contiguous ? find_scattered(input, result.parts, options.k, pool) : "";
}

}  // namespace

Result assess(const Input& input, const Options& options, const Rules& rules, std::vector<PartId> parts) {
  Result result;
  result.parts = std::move(parts);
  result.part_weights = measures::weigh_parts(input.weights, input.dimensions, result.parts, options.k);
  for (std::size_t i = 0; i < rules.max.size(); ++i) {
    if (result.part_weights[i] > 0)
      result.imbalance = std::max(result.imbalance, result.part_weights[i] / rules.ideal[i] - 1);
  }
  Pool pool(std::min(options.threads, kMostThreads));
  measure_cuts(input, options.k, result, pool);
  result.reason = find_reason(input, options, rules, result, pool);
  return result;
}

}  // namespace kerf::capi
