// A graph, a hypergraph or loose points, checked and in the caller's units. It mirrors lib/partition/input.ts.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "measures/user_rows.h"

namespace kerf::request {

inline constexpr int kMostDimensions = 64;

struct Input {
  bool is_hypergraph = true;
  VertexId count = 0;
  /// What messages call one vertex, and several.
  std::array<std::string, 2> nouns = {"vertex", "vertices"};
  std::vector<Index> offsets = {0};
  std::vector<VertexId> entries;  ///< Neighbours or pins, without loops or repeats.
  std::vector<double> costs;      ///< For each entry of a graph, or each net. Empty when all are 1.
  std::vector<double> sizes;      ///< For the volume objective. Empty when all are 1.

  int dimensions = 1;
  std::vector<double> weights;  ///< Empty when all are 1.
  std::vector<double> totals;   ///< For each dimension.
  std::vector<bool> whole;      ///< For each dimension, whether its weights are whole numbers.

  [[nodiscard]] measures::UserRows rows() const { return {is_hypergraph, offsets, entries, costs}; }
  [[nodiscard]] std::span<const VertexId> row(int i) const {
    return std::span(entries).subspan(offsets[i], offsets[i + 1] - offsets[i]);
  }
  [[nodiscard]] double cost(Index i) const { return costs.empty() ? 1 : costs[i]; }
  [[nodiscard]] double weight(VertexId v, int d) const {
    return weights.empty() ? 1 : weights[static_cast<std::size_t>(v) * dimensions + d];
  }
  /// The dimension of an entry of an array that has one for each dimension of each part or vertex in turn.
  [[nodiscard]] int dimension_of(std::size_t cell) const { return static_cast<int>(cell % dimensions); }
  /// Names a dimension, if there are several.
  [[nodiscard]] std::string in_weight(int d) const { return dimensions > 1 ? " in weight " + std::to_string(d) : ""; }
};

/// Weighted items with nothing between them.
Input items_of(const char* name, VertexId count, int dimensions, const double* weights);

// These give such items their edges or nets.

/// Rows that list each edge from both ends.
void add_edges(Input& input, const Index* offsets, const VertexId* neighbors, const double* weights, int threads);
/// Each edge once: u0, v0, u1, v1, ...
void add_pairs(Input& input, Index count, const VertexId* ends, const double* weights);
void add_nets(Input& input, NetId count, const Index* offsets, const VertexId* pins, const double* weights);

}  // namespace kerf::request
