#pragma once

#include <optional>

#include "multilevel/constraints/neighbors.h"
#include "multilevel/constraints/pieces.h"
#include "multilevel/context.h"

namespace kerf {

/// A partition of the whole input, and what it lacks besides. Each disconnected component of a part that must be
/// contiguous adds 1 to its violation.
struct Finished : Candidate {
  double shortfall = 0;    ///< The weight missing below least loads that are only an aim, as a share of the total.
  int most_neighbors = 0;  ///< The greatest number of neighbours of a part, if that is of concern.
};

/// Gives a partition of a Graph or a Hypergraph what the multilevel cycles do not see to: a packing for awkward
/// weights, contiguous parts, and few neighbours.
template <class Structure>
class Finisher {
 public:
  /// The cycles work with the limits `aimed`. Least loads among those may be given up, if the problem says so.
  Finisher(const Structure& structure, const Limits& aimed, const Problem& problem, Pool& pool);

  [[nodiscard]] Finished finish(Candidate candidate, const Context& context) const;

 private:
  [[nodiscard]] double violation(const Parts& parts, const Limits& limits, Pool& pool) const;
  [[nodiscard]] Limits attained(const Parts& parts, Pool& pool) const;
  void fit(Candidate& candidate, const Context& context) const;
  void gather(Candidate& candidate, const Context& context) const;
  void polish(Candidate& candidate, const Context& context, Contacts* contacts = nullptr) const;
  void carve(Candidate& candidate, const Context& context) const;
  int reduce_neighbors(Candidate& candidate, const Context& context) const;

  const Structure& structure_;
  const Problem& problem_;
  const Limits& aimed_;
  Limits required_;  ///< The limits that a feasible partition must meet.
  std::optional<Links> links_;
  std::optional<Pieces> components_;  ///< Only if parts must be contiguous.
};

}  // namespace kerf
