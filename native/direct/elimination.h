// The order of elimination, and what it will cost.
#pragma once

#include <vector>

#include "ordering/dissection.h"
#include "ordering/factor_counts.h"
#include "structure/rows.h"

namespace kerf::direct {

struct Elimination {
  /// The vertex in each place.
  std::vector<int> order;
  FactorColumns columns;
  /// The entries of the Cholesky factor with its diagonal, and the operations that make it.
  double entries = 0;
  double operations = 0;
};

/// The settings of nested dissection, which are the caller's to keep.
struct Dissecting {
  Settings settings;
  Dissection options;
};

Elimination eliminate_by_degree(const Rows& graph);
/// Replaces `elimination` with nested dissection if that is worth trying, and turns out cheaper.
void improve_by_dissection(const Rows& graph, const Dissecting& dissecting, int threads, Elimination& elimination);

/// The place of each item of an order.
std::vector<int> places_of(std::span<const int> order);

}  // namespace kerf::direct
