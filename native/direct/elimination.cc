// Minimum degree comes first, because it is quick, and as good as any order for a factor that stays sparse. Nested
// dissection is tried where the factor is dense enough to repay it.
#include "direct/elimination.h"

#include "direct/approximate_degree.h"
#include "sparse/graph.h"

namespace kerf::direct {
namespace {

/// Dissection is tried from this many operations for each entry of the factor,
constexpr double kLeastDensity = 500;
/// if the factor also has this many entries for each edge.
constexpr double kLeastFill = 5;

Elimination measure(const Rows& graph, std::vector<int> order) {
  Vertices vertices;
  vertices.count = graph.size();
  const Graph view(std::move(vertices), Rows(graph.offsets(), graph.between(0, graph.size())), std::span<const Cost>());
  Elimination elimination;
  elimination.columns = count_factor_columns(view, order);
  elimination.order = std::move(order);
  for (const double count : elimination.columns.counts) {
    elimination.entries += count + 1;
    elimination.operations += (count + 1) * (count + 1);
  }
  return elimination;
}

}  // namespace

std::vector<int> places_of(std::span<const int> order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < length(order); ++place) places[order[place]] = place;
  return places;
}

Elimination eliminate_by_degree(const Rows& graph) { return measure(graph, order_by_approximate_degree(graph)); }

void improve_by_dissection(const Rows& graph, const Dissecting& dissecting, int threads, Elimination& elimination) {
  if (elimination.operations <= kLeastDensity * elimination.entries ||
      elimination.entries <= kLeastFill * graph.total() / 2 || graph.total() > kMaxTotalCost) {
    return;
  }
  const double load = graph.size();
  const Problem problem = sparse::problem_of(graph, {&load, 1}, dissecting.settings, threads);
  Elimination dissected = measure(graph, nested_dissection(problem, dissecting.options));
  if (dissected.operations < elimination.operations) elimination = std::move(dissected);
}

}  // namespace kerf::direct
