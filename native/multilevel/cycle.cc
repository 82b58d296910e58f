// The multilevel driver. Its three schemes differ only in the levels on which blocks are bisected: all on the coarsest
// (direct), all on the finest (recursive), or on each level as many as it has vertices for (deep; Gottesbüren et al.,
// ESA 2021).
#include "multilevel/cycle.h"

#include <algorithm>
#include <type_traits>

#include "multilevel/coarsening/hierarchy.h"
#include "multilevel/constraints/disconnected.h"
#include "multilevel/initial/mapping.h"
#include "multilevel/initial/splitting.h"
#include "multilevel/refinement/refine.h"

namespace kerf {
namespace {

/// The share of a cycle's time that is taken to be over after coarsening, and after the first partition.
constexpr double kCoarsened = 0.2;
constexpr double kPartitioned = 0.4;

/// Finer levels gain more, so a coarse one yields to the core-first partition only if that costs this share of it or
/// less.
constexpr double kFarAhead = 0.8;

Sparsification sparsification_beside(const CoreFirst* core_first) {
  return core_first != nullptr && core_first->strong ? Sparsification::kStrong : Sparsification::kNormal;
}

template <class Structure>
void coarsen(Hierarchy<Structure>& hierarchy, std::int64_t wanted, std::span<const int> groups,
             const Cycle<Structure>& cycle) {
  const CoarseningTuning& tuning = cycle.context.tuning.coarsening;
  const double per_part = tuning.vertices_per_part;
  const auto max_share = [&](VertexId count) {
    return tuning.cluster_weight / std::clamp<double>(count, 2 * per_part, cycle.limits.k * per_part);
  };
  hierarchy.coarsen(static_cast<VertexId>(std::min<std::int64_t>(wanted, hierarchy.top().count)), max_share, groups,
                    cycle.context.fork(0));
}

/// Refines each level from the top down. `prepare()` readies the partition of a level, and returns its limits.
/// `start` is the share of the cycle that is over by then.
template <class Structure, class Prepare>
Candidate uncoarsen(Hierarchy<Structure>& hierarchy, Parts& parts, const Cycle<Structure>& cycle, double start,
                    const Prepare& prepare) {
  const Context context = cycle.context.fork(1);
  const int depth = hierarchy.depth();
  // Where edges do not merge, a level costs nearly as much as the next. Not all are worth that.
  for (double least_entries = 0;; hierarchy.pop(parts, context.pool)) {
    const Structure& level = hierarchy.top();
    const Limits limits = loosen(prepare(), level, hierarchy.coarseness());
    if (hierarchy.depth() == depth) cycle.progress(start);
    if (hierarchy.depth() > 0 && level.entry_count() < least_entries) continue;
    least_entries =
        context.tuning.refinement.level_growth * (hierarchy.is_sparsified() ? 1.5 : 1) * level.entry_count();
    const Score score = refine(level, parts, limits, context.fork(level.count), Effort::kFull);
    const double bar = (hierarchy.depth() > 1 ? kFarAhead : 1) * static_cast<double>(score.cost);
    if (cycle.core_first != nullptr && static_cast<double>(cycle.core_first->cost) < bar) {
      const bool finished = hierarchy.depth() == 0;
      hierarchy.clear();
      Candidate other{cycle.core_first->parts, {}};
      other.score = refine(cycle.structure, other.parts, cycle.limits, context, Effort::kFull);
      if (!finished || other.score < score) return other;
    }
    const double done = (depth + 1.0 - hierarchy.depth()) / (depth + 1);
    cycle.progress(start + (1 - start) * done * done);
    if (hierarchy.depth() == 0) return {std::move(parts), score};
    // The finer levels restore the balance, and smooth what that leaves.
    if constexpr (std::is_same_v<Structure, Graph>) {
      const bool is_cheap =
          level.entry_count() < cycle.structure.entry_count() / 16 || has_small_parts(cycle.structure, limits.k);
      if (context.goal.compact && is_cheap) absorb_disconnected(level, parts, limits.k, context.pool);
    }
  }
}

/// Many blocks even out one another's luck, and small ones have little to find. So the first bisections get most tries.
/// `boost` multiplies them.
int attempts_for(PartId blocks, double boost, const InitialTuning& tuning) {
  const auto boosted = static_cast<int>(std::min(boost * tuning.most_attempts, 64.0));
  return std::max(tuning.least_attempts, std::max(tuning.most_attempts, boosted) / blocks);
}

}  // namespace

template <class Structure>
Candidate Cycle<Structure>::partition(Scheme scheme, std::span<const int> groups) const {
  const Tuning& tuning = context.tuning;
  const PartId k = limits.k;
  Hierarchy hierarchy(structure, sparsification_beside(core_first));
  // Bisections do not gain from starting on a larger level than this. A large input spends their share on more
  // attempts.
  constexpr VertexId kLargestStart = 4096;
  const VertexId affordable = structure.count / tuning.coarsening.coarsest_shrink;
  if (scheme != Scheme::kRecursive) {
    const std::int64_t needed = std::int64_t{tuning.coarsening.vertices_per_part} * (scheme == Scheme::kDeep ? 2 : k);
    const std::int64_t wanted = std::max<std::int64_t>(needed, std::min(affordable, kLargestStart));
    coarsen(hierarchy, wanted, groups, *this);
    if (!groups.empty() && hierarchy.top().count > 2 * wanted) coarsen(hierarchy, wanted, {}, *this);
  }
  progress(kCoarsened);

  Parts parts(hierarchy.top().count, 0);
  std::vector<Block> blocks = {{0, k}};
  return uncoarsen(hierarchy, parts, *this, kPartitioned, [&] {
    const Structure& level = hierarchy.top();
    const bool all_due = scheme != Scheme::kDeep || hierarchy.depth() == 0;
    const PartId due = all_due ? k : std::clamp(level.count / tuning.coarsening.vertices_per_part, 2, k);
    const double boost =
        std::min(1.0 * affordable / level.count, 0.125 * structure.entry_count() / (level.entry_count() + 1.0));
    while (length(blocks) < due) {
      split_blocks(level, parts, blocks, limits, attempts_for(length(blocks), boost, tuning.initial), context.fork(2));
      if (length(blocks) == k) place_parts(level, parts, limits, context);
    }
    const double slack_share = static_cast<double>(bisection_depth(length(blocks))) / bisection_depth(k);
    return length(blocks) == k ? limits : limit_blocks(blocks, limits, structure.totals, slack_share);
  });
}

template <class Structure>
Candidate Cycle<Structure>::delegate(VertexId wanted, const Solver& solve) const {
  constexpr double kSolved = 0.7;
  Hierarchy hierarchy(structure, sparsification_beside(core_first));
  coarsen(hierarchy, wanted, {}, *this);
  progress(kCoarsened);
  Parts parts = solve(hierarchy.top(), loosen(limits, hierarchy.top(), hierarchy.coarseness()),
                      [&](double done) { progress(kCoarsened + (kSolved - kCoarsened) * done); });
  return uncoarsen(hierarchy, parts, *this, kSolved, [&] { return limits; });
}

template <class Structure>
Candidate Cycle<Structure>::improve(const Parts& start, std::span<const PartId> rival) const {
  Hierarchy hierarchy(structure, Sparsification::kStopInstead);
  const std::int64_t wanted = std::int64_t{context.tuning.coarsening.vertices_per_part} * limits.k / 4;
  coarsen(hierarchy, wanted, intersect_groups(start, rival, context.pool), *this);
  Parts parts = hierarchy.carry_to_top(start, context.pool);
  return uncoarsen(hierarchy, parts, *this, kPartitioned, [&] { return limits; });
}

template struct Cycle<Graph>;
template struct Cycle<Hypergraph>;

}  // namespace kerf
