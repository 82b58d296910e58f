// The multilevel cycles, for a Graph or a Hypergraph.
#pragma once

#include <functional>
#include <limits>
#include <span>

#include "multilevel/context.h"
#include "multilevel/refinement/refine.h"

namespace kerf {

/// Told how much of a cycle is done, from 0 to 1.
using Progress = std::function<void(double)>;

inline constexpr TotalCost kNoBar = std::numeric_limits<TotalCost>::max();

template <class Structure>
struct Cycle {
  const Structure& structure;
  const Limits& limits;
  Context context;
  const Progress& progress;
  Effort effort = Effort::kFull;
  /// The cost of a partition that was made in another way. A cycle whose coarse levels fall far behind it gives up, and
  /// returns no parts.
  TotalCost bar = kNoBar;

  /// Coarsens, partitions and refines. As far as they can, clusters stay within `groups`, which may be empty.
  [[nodiscard]] Candidate partition(Scheme scheme, std::span<const int> groups) const;

  using Solver = std::function<Parts(const Structure&, const Limits&, const Progress&)>;
  /// Coarsens to about `wanted` vertices, has `solve` partition those, and refines.
  [[nodiscard]] Candidate delegate(VertexId wanted, const Solver& solve) const;

  /// A V-cycle: coarsens within the parts of `start`, and refines from there. If `rival` is not empty, its cuts are
  /// kept too, so that the pieces in which the two differ can move whole. The result may be worse than `start`.
  [[nodiscard]] Candidate improve(const Parts& start, std::span<const PartId> rival) const;
};

}  // namespace kerf
