// Counts the columns of a factor without forming it (Gilbert, Ng and Peyton, 1994). lib/ordering/evaluate.ts explains
// the method. Cost: two passes over the edges, with path compression.
#include "ordering/factor_counts.h"

#include <numeric>

namespace kerf {
namespace {

std::vector<int> elimination_tree(const Graph& graph, std::span<const VertexId> order, std::span<const int> places) {
  std::vector<int> parents(graph.count, graph.count);
  std::vector<int> ancestors = parents;
  for (int row = 0; row < graph.count; ++row) {
    for (const VertexId u : graph.neighbors(order[row])) {
      for (int node = places[u]; node < row; node = std::exchange(ancestors[node], row)) {
        if (ancestors[node] == graph.count) parents[node] = row;
      }
    }
  }
  return parents;
}

/// The nodes, each right after its descendants.
std::vector<int> postorder(std::span<const int> parents) {
  std::vector<int> sizes(parents.size() + 1, 1);
  for (int node = 0; node < length(parents); ++node) sizes[parents[node]] += sizes[node];
  std::vector<int> nodes(parents.size());
  std::vector<int> free(sizes.size());
  for (int node = length(parents) - 1; node >= 0; --node) {
    free[node] = free[parents[node]];
    free[parents[node]] += sizes[node];
    nodes[free[node] + sizes[node] - 1] = node;
  }
  return nodes;
}

}  // namespace

FactorColumns count_factor_columns(const Graph& graph, std::span<const VertexId> order) {
  std::vector<int> places(graph.count);
  for (int place = 0; place < graph.count; ++place) places[order[place]] = place;
  std::vector<int> parents = elimination_tree(graph, order, places);
  std::vector<int> counts(graph.count + std::size_t{1});
  std::vector<int> previous(graph.count, -1);
  std::vector<int> tops(counts.size());
  std::iota(tops.begin(), tops.end(), 0);
  for (const int column : postorder(parents)) {
    counts[column] -= static_cast<int>(previous[column] >= 0);
    for (const VertexId u : graph.neighbors(order[column])) {
      if (places[u] < column) continue;
      int meeting = std::exchange(previous[places[u]], column);
      while (meeting >= 0 && tops[meeting] != meeting) meeting = tops[meeting] = tops[tops[meeting]];
      ++counts[column];
      if (meeting >= 0) --counts[meeting];
    }
    tops[column] = parents[column];
    counts[parents[column]] += counts[column];
  }
  counts.pop_back();
  return {std::move(parents), std::move(counts)};
}

}  // namespace kerf
