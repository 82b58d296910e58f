#include "multilevel/constraints/finisher.h"

#include "multilevel/constraints/neighbors.h"
#include "multilevel/constraints/packing.h"
#include "multilevel/constraints/relay.h"
#include "multilevel/refinement/refine.h"

namespace kerf {

template <class Structure>
Finisher<Structure>::Finisher(const Structure& structure, const Limits& limits, const Problem& problem, Pool& pool)
    : structure_(structure), limits_(limits), fewest_neighbors_(problem.fewest_neighbors) {
  if (problem.contiguous || problem.fewest_neighbors) links_.emplace(problem, pool);
  if (problem.contiguous) components_.emplace(*links_);
}

template <class Structure>
void Finisher<Structure>::finish(Candidate& candidate, const Context& context) const {
  const auto phase = context.pool.enter(Phase::kConstraints);
  if (candidate.score.violation > 0 && repack(structure_, limits_, candidate.parts, context.pool)) {
    candidate.score = refine(structure_, candidate.parts, limits_, context, Effort::kFull);
  }
  if (components_) polish(candidate, context, false);
  if (fewest_neighbors_) thin_neighbors(candidate, context);
}

template <class Structure>
int Finisher<Structure>::crowding(Parts& parts) const {
  return fewest_neighbors_ ? NeighborGuard(*links_, parts, limits_.k, nullptr).most_neighbors() : 0;
}

/// Restores contiguity and the limits, and refines under guard.
template <class Structure>
void Finisher<Structure>::polish(Candidate& candidate, const Context& context, bool cap_neighbors) const {
  Parts& parts = candidate.parts;
  int strays = 0;
  std::optional<ContiguityGuard> contiguity;
  std::optional<NeighborGuard> neighbors;
  Guard* guard = nullptr;
  if (components_) {
    strays = join_pieces(*links_, *components_, structure_, limits_.k, parts, context.pool);
    guard = &contiguity.emplace(*links_, *components_, parts);
    relay_weight(*links_, *contiguity, structure_, limits_, parts, context.pool);
  }
  if (cap_neighbors) guard = &neighbors.emplace(*links_, parts, limits_.k, guard);
  candidate.score = refine(structure_, parts, limits_, context, Effort::kFull, guard);
  candidate.score.violation += strays;
}

/// Takes one neighbour at a time from the most crowded parts, while the cost stays near what it was.
template <class Structure>
void Finisher<Structure>::thin_neighbors(Candidate& candidate, const Context& context) const {
  constexpr double kMostCostGrowth = 1.04;
  constexpr int kMostSteps = 32;
  const double most_cost = kMostCostGrowth * static_cast<double>(candidate.score.cost) + 1;
  for (int step = 0; step < kMostSteps; ++step) {
    Candidate next = candidate;
    NeighborGuard pruner(*links_, next.parts, limits_.k, nullptr);
    const int before = pruner.most_neighbors();
    if (before <= 2 || !pruner.prune_to(before - 1, structure_)) return;
    polish(next, context.fork(step), true);
    if (next.score.violation > candidate.score.violation || static_cast<double>(next.score.cost) > most_cost) return;
    if (crowding(next.parts) >= before) return;
    candidate = std::move(next);
  }
}

template class Finisher<Graph>;
template class Finisher<Hypergraph>;

}  // namespace kerf
