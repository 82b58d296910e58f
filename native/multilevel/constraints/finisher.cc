#include "multilevel/constraints/finisher.h"

#include <type_traits>

#include "multilevel/constraints/carving.h"
#include "multilevel/constraints/disconnected.h"
#include "multilevel/constraints/packing.h"
#include "multilevel/constraints/pruning.h"
#include "multilevel/constraints/relay.h"
#include "multilevel/refinement/refine.h"

namespace kerf {

template <class Structure>
Finisher<Structure>::Finisher(const Structure& structure, const Limits& aimed, const Problem& problem, Pool& pool)
    : structure_(structure), problem_(problem), aimed_(aimed), required_(aimed) {
  const auto phase = pool.enter(Phase::kConstraints);
  if (problem.min_is_aim) std::ranges::fill(required_.min, 0);
  if (problem.contiguous || problem.fewest_neighbors) links_.emplace(problem, pool);
  if (problem.contiguous) components_.emplace(*links_, pool);
}

template <class Structure>
Finished Finisher<Structure>::finish(Candidate candidate, const Context& context) const {
  const auto phase = context.pool.enter(Phase::kConstraints);
  if (candidate.score.violation > 0) fit(candidate, context);
  // Large parts seldom fall apart after the coarse levels.
  constexpr VertexId kSmallPart = 256;
  if (context.goal.compact && (components_ || structure_.count / kSmallPart < aimed_.k)) gather(candidate, context);
  if (components_ && (candidate.score.violation > 0 ||
                      !is_contiguous(*links_, *components_, candidate.parts, aimed_.k, context.pool))) {
    polish(candidate, context);
    if (candidate.score.violation > 0) carve(candidate, context);
  }
  const int most_neighbors = problem_.fewest_neighbors ? reduce_neighbors(candidate, context) : 0;
  const double shortfall = problem_.min_is_aim ? violation(candidate.parts, aimed_, context.pool) : 0;
  return {std::move(candidate), shortfall, most_neighbors};
}

template <class Structure>
double Finisher<Structure>::violation(const Parts& parts, const Limits& limits, Pool& pool) const {
  return Loads(structure_, limits, parts, pool).violation();
}

/// Limits that keep as much of the aim as a partition has.
template <class Structure>
Limits Finisher<Structure>::attained(const Parts& parts, Pool& pool) const {
  return problem_.min_is_aim ? Loads(structure_, aimed_, parts, pool).lower_to_loads(aimed_) : aimed_;
}

/// Sees to the required limits. From here on, the violation is that of those.
template <class Structure>
void Finisher<Structure>::fit(Candidate& candidate, const Context& context) const {
  candidate.score.violation = violation(candidate.parts, required_, context.pool);
  if (candidate.score.violation == 0) return;
  Candidate next = candidate;
  auto& [parts, score] = next;
  if (problem_.min_is_aim) score = refine(structure_, parts, required_, context, Effort::kFull);
  if (score.violation > 0 && repack(structure_, required_, parts, context.pool))
    score = refine(structure_, parts, attained(parts, context.pool), context, Effort::kFull);
  // The aim is not given up for limits that stay out of reach.
  if (!problem_.min_is_aim || score.violation < candidate.score.violation / 2) candidate = std::move(next);
}

/// Rids a mesh of the disconnected components of its parts, if that costs next to nothing.
template <class Structure>
void Finisher<Structure>::gather(Candidate& candidate, const Context& context) const {
  if constexpr (std::is_same_v<Structure, Graph>) {
    constexpr double kMostCostGrowth = 1.005;
    const double most_cost = kMostCostGrowth * static_cast<double>(candidate.score.cost);
    Candidate next = candidate;
    // A partition that is being improved must not get worse, and its V-cycles drop components where that pays.
    if (!problem_.initial.empty() || !absorb_disconnected(structure_, next.parts, aimed_.k, context.pool)) return;
    next.score = refine(structure_, next.parts, attained(candidate.parts, context.pool), context, Effort::kBrief);
    if (next.score.violation == 0 && static_cast<double>(next.score.cost) <= most_cost) candidate = std::move(next);
  }
}

/// Restores contiguity and the limits, and refines under guard. With `contacts`, that also holds the number of
/// neighbours.
template <class Structure>
void Finisher<Structure>::polish(Candidate& candidate, const Context& context, Contacts* contacts) const {
  Parts& parts = candidate.parts;
  Pool& pool = context.pool;
  int disconnected = 0;
  std::optional<ContiguityGuard> contiguity;
  std::optional<NeighborGuard> neighbors;
  Guard* guard = nullptr;
  if (components_) {
    disconnected = join_pieces(*links_, *components_, structure_, aimed_.k, parts, pool);
    guard = &contiguity.emplace(*links_, *components_, parts);
    relay_weight(*links_, *contiguity, structure_, aimed_, parts, pool);
    if (problem_.min_is_aim) relay_weight(*links_, *contiguity, structure_, required_, parts, pool);
  }
  if (contacts != nullptr) {
    if (components_) *contacts = Contacts(*links_, parts, aimed_.k, pool);
    guard = &neighbors.emplace(*links_, parts, aimed_.k, *contacts, guard);
  }
  const Effort effort = contacts != nullptr ? Effort::kBrief : Effort::kFull;
  candidate.score = refine(structure_, parts, components_ ? attained(parts, pool) : aimed_, context, effort, guard);
  candidate.score.violation = violation(parts, required_, pool) + disconnected;
}

/// The last resort for contiguous parts.
template <class Structure>
void Finisher<Structure>::carve(Candidate& candidate, const Context& context) const {
  Candidate next = candidate;
  if (!carve_trees(*links_, structure_, required_, next.parts, context)) return;
  polish(next, context);
  if (next.score < candidate.score) candidate = std::move(next);
}

/// Takes neighbours from the parts that have most while that is worth its price, in shorter strides after each failure.
/// Returns the greatest number of neighbours.
template <class Structure>
int Finisher<Structure>::reduce_neighbors(Candidate& candidate, const Context& context) const {
  const int most_steps = 2 + 2 * context.tuning.fm.rounds;
  Contacts contacts(*links_, candidate.parts, aimed_.k, context.pool);
  for (int step = 0, stride = (contacts.most_neighbors() + 1) / 2; step < most_steps && stride > 0; ++step) {
    const int before = contacts.most_neighbors();
    Candidate next = candidate;
    Contacts pruned = contacts;
    prune_contacts(*links_, structure_, aimed_, std::max(before - stride, 2), next.parts, pruned, context.pool);
    const int taken = before - pruned.most_neighbors();
    if (taken == 0) break;
    polish(next, context.fork(step), &pruned);
    const int after = pruned.most_neighbors();
    if (after >= before || next.score.violation > candidate.score.violation ||
        cost_with_neighbors(static_cast<double>(next.score.cost) - 1, after) >
            cost_with_neighbors(static_cast<double>(candidate.score.cost), before)) {
      stride = taken / 2;
      continue;
    }
    candidate = std::move(next);
    contacts = std::move(pruned);
  }
  return contacts.most_neighbors();
}

template class Finisher<Graph>;
template class Finisher<Hypergraph>;

}  // namespace kerf
