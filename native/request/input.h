// A graph, a hypergraph or loose points, checked and in the caller's units.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "measures/user_rows.h"
#include "request/keeper.h"

namespace kerf::request {

inline constexpr int kMostDimensions = 64;

inline constexpr std::array<Index, 1> kNoRows = {0};

/// The functions below give it arrays of its own. The addon lends it those of JavaScript instead.
struct Input : Keeper {
  bool is_hypergraph = true;
  VertexId count = 0;
  /// What messages call one vertex, and several.
  std::array<std::string, 2> nouns = {"vertex", "vertices"};
  std::span<const Index> offsets = kNoRows;
  std::span<const VertexId> entries;  ///< Neighbours or pins, without loops or repeats.
  std::span<const double> costs;      ///< For each entry of a graph, or each net. Empty when all are 1.
  std::span<const double> sizes;      ///< For the volume objective. Empty when all are 1.
  bool is_lent = false;

  int dimensions = 1;
  std::span<const double> weights;  ///< Empty when all are 1.
  // For each dimension: the sum of the weights, the least of them, and whether they are whole numbers.
  std::vector<double> totals;
  std::vector<double> lightest;
  std::vector<bool> whole;

  [[nodiscard]] measures::UserRows rows() const { return {is_hypergraph, offsets, entries, costs}; }
  [[nodiscard]] std::span<const VertexId> row(int i) const {
    return entries.subspan(offsets[i], offsets[i + 1] - offsets[i]);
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

/// Checks the offsets of an input whose arrays were lent, and the lengths of its entries and costs.
void check_rows(const Input& input);
/// Checks the lengths and the ranges of all arrays that were lent to `input`, and sums its weights.
void check_lent(Input& input, int threads);
/// Checks what a search needs of a lent graph besides, and a measure does not: symmetry, and no loops.
void check_edges(const Input& input, int threads);

/// Throws if there are too few vertices or points for k parts.
void check_enough_items(const Input& input, PartId k);

/// Weighted items with nothing between them.
Input items_of(const char* name, VertexId count, int dimensions, const double* weights);

// These give such items their edges or nets.

/// Rows that list each edge from both ends.
void add_edges(Input& input, const Index* offsets, const VertexId* neighbors, const double* weights, int threads);
/// Each edge once: u0, v0, u1, v1, ...
void add_pairs(Input& input, Index count, const VertexId* ends, const double* weights);
void add_nets(Input& input, NetId count, const Index* offsets, const VertexId* pins, const double* weights);

}  // namespace kerf::request
