#include "sparse/graph.h"

#include <climits>
#include <numeric>

#include "support/error.h"

namespace kerf::sparse {

kerf::Rows symmetric_graph(const Csr& csr, std::span<const int> matched) {
  const auto row = [&](int v) { return csr.columns_of(matched.empty() ? v : matched[v]); };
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

Problem problem_of(const kerf::Rows& graph, std::span<const double> loads, const Settings& settings, int threads) {
  Problem problem;
  problem.num_vertices = graph.size();
  problem.offsets = graph.offsets();
  problem.entries = graph.between(0, graph.size());
  problem.k = length(loads);
  problem.max_loads = loads;
  problem.threads = threads;
  problem.settings = settings;
  return problem;
}

}  // namespace kerf::sparse
