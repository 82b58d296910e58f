#include "request/metis.h"

#include <bit>

#include "request/calls.h"
#include "request/checks.h"

namespace kerf::request {

Result partition_as_metis(const Input& graph, Options options) {
  const PartId k = options.k.value_or(1);
  check_enough_items(graph, k);
  const int dimensions = graph.dimensions;
  const std::size_t cells = static_cast<std::size_t>(k) * dimensions;
  const std::vector<double> shares = std::exchange(options.shares, {});
  if (!shares.empty()) check_length("tpwgts", shares.size(), cells);
  if (!options.ubvec.empty()) check_length("ubvec", options.ubvec.size(), dimensions);
  const bool bisects = options.scheme == Scheme::kRecursive;
  const double step = 1 + options.ufactor.value_or(!bisects ? 30 : dimensions > 1 ? 10 : 1) / 1000.0;
  const int depth = static_cast<int>(std::bit_width(static_cast<unsigned>(k))) - 1;
  options.capacities.resize(cells);
  (bisects ? options.min_weights : options.floor).resize(cells);
  for (int d = 0; d < dimensions; ++d) {
    const double load = !options.ubvec.empty() ? options.ubvec[d] : bisects ? std::pow(step, depth) : step;
    if (!(load >= 1 && std::isfinite(load))) refuse("ubvec", "at least 1", show(load));
    const double sum = shares.empty() ? 1 : sum_of(shares, d, dimensions);
    if (std::abs(sum - 1) > 0.01) refuse("the sum of tpwgts", "1", show(sum));
    // A bisection that may give one side x times its half leaves the other at least 2 - x.
    const double least = std::pow(std::max(2 - std::pow(load, 1.0 / std::max(depth, 1)), 0.0), std::ceil(std::log2(k)));
    for (std::size_t i = d; i < cells; i += dimensions) {
      const double fair = (shares.empty() ? 1.0 / k : shares[i] / sum) * graph.totals[d];
      // METIS does not round a share up before it adds the imbalance.
      options.capacities[i] = std::max(fair * load, graph.whole[d] ? std::ceil(fair) : fair);
      if (bisects) {
        options.min_weights[i] = std::floor(fair * least);
      } else {
        // METIS's parts are even however much imbalance it is allowed.
        options.floor[i] = floor_of(fair, std::max(3 - 2 * load, 0.9), graph.whole[d]);
      }
    }
  }
  options.stands_in = !options.preset;
  return partition(graph, options);
}

}  // namespace kerf::request
