#include "request/input.h"

#include <cmath>

#include "measures/amounts.h"
#include "measures/simple.h"
#include "request/checks.h"
#include "structure/rows.h"

namespace kerf::request {
namespace {

/// Copies rows without their repeats, whose `weights` are added up, and those of a graph without their loops.
void copy_rows(Input& input, std::span<const Index> offsets, std::span<const VertexId> entries,
               std::span<const double> weights) {
  std::vector<Index> places(entries.empty() ? 0 : input.count, -1);
  std::vector<Index> bounds = {0};
  std::vector<VertexId> kept;
  std::vector<double> costs;
  bounds.reserve(offsets.size());
  kept.reserve(entries.size());
  costs.reserve(weights.size());
  for (int row = 0; row + 1 < length(offsets); ++row) {
    for (Index i = offsets[row]; i < offsets[row + 1]; ++i) {
      const VertexId v = entries[i];
      if (v == row && !input.is_hypergraph) continue;
      if (places[v] < bounds.back()) {
        places[v] = length(kept);
        kept.push_back(v);
        if (!weights.empty()) costs.push_back(0);
      }
      if (!weights.empty()) costs[places[v]] += weights[i];
    }
    bounds.push_back(length(kept));
  }
  input.offsets = input.keep(std::move(bounds));
  input.entries = input.keep(std::move(kept));
  input.costs = input.keep(std::move(costs));
}

void sum_weights(Input& input, int threads) {
  Pool pool(threads);
  for (int d = 0; d < input.dimensions; ++d) {
    const measures::Total total = input.weights.empty() ? measures::Total{1.0 * input.count, 1}
                                                        : measures::total_of(input.weights, d, input.dimensions, pool);
    input.totals.push_back(total.sum);
    input.lightest.push_back(total.least);
    input.whole.push_back(total.is_whole);
  }
}

void check_symmetry(const Input& graph) {
  Pool pool(1);
  const Rows incoming = members_of(graph.entries, graph.count, pool);
  std::vector<Index> places(graph.count, -1);  // Where the row of each vertex names v, if it does.
  for (VertexId v = 0; v < graph.count; ++v) {
    for (const Index i : incoming[v])
      places[std::ranges::upper_bound(graph.offsets, i) - graph.offsets.begin() - 1] = i;
    for (Index i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
      const VertexId u = graph.entries[i];
      const bool is_listed = places[u] >= 0 && graph.entries[places[u]] == v;
      if (is_listed && graph.cost(places[u]) == graph.cost(i)) continue;
      throw InvalidInput("the edge (" + show(v) + ", " + show(u) + ") must be the same from both ends, but vertex " +
                         show(u) + (is_listed ? " gives it another weight" : " does not list " + show(v)));
    }
  }
}

}  // namespace

void check_rows(const Input& input) {
  require(!input.offsets.empty() && (input.is_hypergraph || input.rows().count() == input.count), "offsets");
  check_length("entries", input.entries.size(), check_offsets(input.offsets.data(), input.rows().count()).back());
  if (!input.costs.empty())
    check_length("costs", input.costs.size(), input.is_hypergraph ? input.rows().count() : input.entries.size());
}

void check_lent(Input& input, int threads) {
  const auto check = [](const char* name, std::span<const double> amounts, std::size_t count) {
    if (!amounts.empty()) check_length(name, amounts.size(), count);
    check_amounts(name, amounts.data(), amounts.size());
  };
  check_integer("numVertices", input.count, 0);
  check_integer("weightsPerVertex", input.dimensions, 1,
                input.weights.empty() && input.count > 0 ? 1 : kMostDimensions);
  check_rows(input);
  check_ids("entries", input.entries.data(), input.entries.size(), 0, input.count - 1);
  check_amounts("costs", input.costs.data(), input.costs.size());
  check("vertexSizes", input.sizes, input.count);
  check("vertexWeights", input.weights, static_cast<std::size_t>(input.count) * input.dimensions);
  input.is_lent = true;
  sum_weights(input, threads);
}

void check_edges(const Input& input, int threads) {
  if (Pool pool(threads); input.is_lent && !input.is_hypergraph)
    require(measures::is_simple(input.rows(), pool, true), "no loops, and each edge alike from both ends");
}

void check_enough_items(const Input& input, PartId k) {
  if (k > input.count) refuse("k", "at most the number of " + input.nouns[1] + ", " + show(input.count), show(k));
}

Input items_of(const char* name, VertexId count, int dimensions, const double* weights) {
  Input input;
  input.count = count;
  input.dimensions = check_integer("weights_per_vertex", dimensions, 1, kMostDimensions);
  if (dimensions > 1 && count > 0) check_pointer(name, weights);
  input.weights = input.keep_copy(check_amounts(name, weights, static_cast<std::size_t>(count) * dimensions));
  sum_weights(input, 1);
  return input;
}

void add_edges(Input& input, const Index* offsets, const VertexId* neighbors, const double* weights, int threads) {
  const auto bounds = check_offsets(offsets, input.count);
  const auto entries = check_ids("neighbors", neighbors, bounds.back(), 0, input.count - 1);
  input.is_hypergraph = false;
  const auto costs = check_amounts("edge_weights", weights, entries.size());
  if (Pool pool(std::min(threads, kMostThreads)); measures::is_simple({false, bounds, entries, costs}, pool)) {
    input.offsets = input.keep_copy(bounds);
    input.entries = input.keep_copy(entries);
    input.costs = input.keep_copy(costs);
    return;
  }
  copy_rows(input, bounds, entries, costs);
  Pool pool(std::min(threads, kMostThreads));
  if (!measures::is_simple(input.rows(), pool)) check_symmetry(input);
}

void add_pairs(Input& input, Index count, const VertexId* ends, const double* weights) {
  if (check_integer("num_edges", count, 0) > (kMaxCount - input.count) / 2)
    throw LimitExceeded("rows and their entries may come to " + show(kMaxCount) + " at most");
  const auto pairs = check_ids("edges", ends, 2 * static_cast<std::size_t>(count), 0, input.count - 1);
  const auto given = check_amounts("edge_weights", weights, count);
  Pool pool(1);
  const Rows places = members_of(pairs, input.count, pool);
  std::vector<VertexId> entries(pairs.size());
  std::vector<double> costs(2 * given.size());
  for (Index i = 0; i < places.total(); ++i) {
    entries[i] = pairs[places.entries()[i] ^ 1];
    if (!given.empty()) costs[i] = given[places.entries()[i] / 2];
  }
  input.is_hypergraph = false;
  copy_rows(input, places.offsets(), entries, costs);
}

void add_nets(Input& input, NetId count, const Index* offsets, const VertexId* pins, const double* weights) {
  const auto bounds = check_offsets(offsets, check_integer("num_nets", count, 0));
  copy_rows(input, bounds, check_ids("pins", pins, bounds.back(), 0, input.count - 1), {});
  input.costs = input.keep_copy(check_amounts("net_weights", weights, count));
}

}  // namespace kerf::request
