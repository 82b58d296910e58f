// Minimum degree comes first, because it is quick, and as good as any order for a factor that stays sparse. Nested
// dissection is tried where the factor is dense enough to repay it.
#include "direct/elimination.h"

#include <climits>
#include <numeric>

#include "direct/approximate_degree.h"
#include "ordering/factor_counts.h"
#include "support/error.h"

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
  elimination.counts = count_factor_columns(view, order);
  elimination.order = std::move(order);
  for (const double count : elimination.counts) {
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

Rows symmetric_graph(const sparse::Csr& csr, std::span<const int> matched) {
  const auto row = [&](int v) { return std::span(csr.indices + csr.offsets[matched[v]], csr.length(matched[v])); };
  std::vector<int> ends(csr.rows + std::size_t{1});
  for (int k = 0; k < csr.entries(); ++k) ++ends[csr.indices[k] + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  Array<int> transposed(csr.entries());
  for (int v = 0; v < csr.rows; ++v) {
    for (const int u : row(v)) transposed[ends[u]++] = v;
  }

  RowBuilder builder;
  builder.reserve(csr.rows, csr.entries());
  std::vector<int> both;
  std::int64_t total = 0;
  for (int v = 0, begin = 0; v < csr.rows; begin = ends[v++]) {
    both.clear();
    std::ranges::set_union(row(v), std::span(transposed).subspan(begin, ends[v] - begin), std::back_inserter(both));
    total += length(both);
    if (total > INT_MAX) throw TooLarge("the matrix and its transpose may have 2147483647 entries between them");
    for (const int u : both) {
      if (u != v) builder.push(u);
    }
    builder.close_row();
  }
  return builder.finish();
}

Elimination eliminate_by_degree(const Rows& graph) { return measure(graph, order_by_approximate_degree(graph)); }

void improve_by_dissection(const Rows& graph, const Dissecting& dissecting, int threads, Elimination& elimination) {
  if (elimination.operations <= kLeastDensity * elimination.entries ||
      elimination.entries <= kLeastFill * graph.total() / 2 || graph.total() > kMaxTotalCost) {
    return;
  }
  const double load = graph.size();
  Problem problem;
  problem.num_vertices = graph.size();
  problem.offsets = graph.offsets();
  problem.entries = graph.between(0, graph.size());
  problem.max_loads = {&load, 1};
  problem.threads = threads;
  problem.settings = dissecting.settings;
  Elimination dissected = measure(graph, nested_dissection(problem, dissecting.options));
  if (dissected.operations < elimination.operations) elimination = std::move(dissected);
}

}  // namespace kerf::direct
