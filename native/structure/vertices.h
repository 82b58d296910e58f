#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "structure/types.h"
#include "support/array.h"

namespace kerf {

/// The part of each vertex.
using Parts = Array<PartId>;

/// Below these sizes the entries of a level, and an array over its vertices, stay in a cache without being prefetched.
inline constexpr Index kCachedEntries = 1 << 17;
inline constexpr VertexId kCachedCount = 1 << 17;

/// What graphs and hypergraphs have in common.
struct Vertices {
  VertexId count = 0;
  VertexId ghosts = 0;          ///< The last so many belong to other ranks. Here they weigh nothing and are fixed.
  int dimensions = 1;           ///< The number of weights that each vertex has.
  Array<Weight> weights;        ///< Those of each vertex in turn.
  std::vector<Weight> totals;   ///< One for each dimension.
  Parts fixed;                  ///< A part or kNoPart for each vertex. Empty when all are free.
  Parts homes;                  ///< Where each vertex is now, if leaving has a price. Otherwise empty.
  Array<Cost> migration_costs;  ///< That price.

  [[nodiscard]] VertexId owned() const { return count - ghosts; }
  [[nodiscard]] const Weight* weight(VertexId v) const { return &weights[static_cast<std::size_t>(v) * dimensions]; }
  [[nodiscard]] Weight* weight(VertexId v) { return &weights[static_cast<std::size_t>(v) * dimensions]; }
  [[nodiscard]] bool is_fixed(VertexId v) const { return v >= owned() || (!fixed.empty() && fixed[v] != kNoPart); }
  [[nodiscard]] bool is_weightless(VertexId v) const {
    return std::all_of(weight(v), weight(v) + dimensions, [](Weight w) { return w == 0; });
  }

  [[nodiscard]] bool exceeds(VertexId v, std::span<const Weight> most) const {
    return !std::equal(most.begin(), most.end(), weight(v), std::greater_equal());
  }

  /// What `v` saves by being in `part` rather than away from home.
  [[nodiscard]] Cost home_bonus(VertexId v, PartId part) const {
    return !homes.empty() && homes[v] == part ? migration_costs[v] : 0;
  }

  void sum_totals() {
    totals.assign(dimensions, 0);
    for (int d = 0; d < dimensions; ++d) {
      Weight total = 0;
      for (std::size_t i = d; i < weights.size(); i += dimensions) total += weights[i];
      totals[d] = total;
    }
  }
};

}  // namespace kerf
