#pragma once

#include <optional>

#include "multilevel/constraints/pieces.h"
#include "multilevel/context.h"

namespace kerf {

/// Gives a partition of a Graph or a Hypergraph what the multilevel cycles do not see to: a packing for awkward
/// weights, contiguous parts, and few neighbours.
template <class Structure>
class Finisher {
 public:
  Finisher(const Structure& structure, const Limits& limits, const Problem& problem, Pool& pool);

  /// Each stray piece that is left adds 1 to the violation.
  void finish(Candidate& candidate, const Context& context) const;
  /// The greatest number of neighbours of a part, or 0 if that is of no concern.
  [[nodiscard]] int crowding(Parts& parts) const;

 private:
  void polish(Candidate& candidate, const Context& context, bool cap_neighbors) const;
  void thin_neighbors(Candidate& candidate, const Context& context) const;

  const Structure& structure_;
  const Limits& limits_;
  bool fewest_neighbors_;
  std::optional<Links> links_;
  std::optional<Pieces> components_;  ///< Only if parts must be contiguous.
};

}  // namespace kerf
