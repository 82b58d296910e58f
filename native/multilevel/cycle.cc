// The multilevel driver. Its three schemes differ only in the levels on which blocks are bisected: all on the coarsest
// (direct), all on the finest (recursive), or on each level as many as it has vertices for (deep; Gottesbüren et al.,
// ESA 2021).
#include "multilevel/cycle.h"

#include <algorithm>

#include "multilevel/coarsening/hierarchy.h"
#include "multilevel/initial/mapping.h"
#include "multilevel/initial/splitting.h"

namespace kerf {
namespace {

/// The share of a cycle's time that is taken to be over after coarsening, and after the first partition.
constexpr double kCoarsened = 0.2;
constexpr double kPartitioned = 0.4;

/// Finer levels gain more, so a cycle gives up on a coarse one only if its bar is this share of the cost, or less.
constexpr double kFarAhead = 0.8;

/// Coarsens to `wanted` vertices, in clusters that are small enough for `per_part` of them to make a part.
template <class Structure>
void coarsen(Hierarchy<Structure>& hierarchy, std::int64_t wanted, double per_part, std::span<const int> groups,
             const Cycle<Structure>& cycle) {
  const CoarseningTuning& tuning = cycle.context.tuning.coarsening;
  const auto max_share = [&](VertexId count) {
    return tuning.cluster_weight / std::clamp<double>(count, 2 * per_part, cycle.limits.k * per_part);
  };
  hierarchy.coarsen(static_cast<VertexId>(std::min<std::int64_t>(wanted, hierarchy.top().count)), tuning.most_shrink,
                    max_share, groups, cycle.context.fork(0));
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
    least_entries = context.tuning.refinement.level_growth * level.entry_count();
    const Score score = refine(level, parts, limits, context.fork(level.count), cycle.effort);
    const double hope = (hierarchy.depth() > 1 ? kFarAhead : 1) * static_cast<double>(score.cost);
    if (hierarchy.depth() > 0 && hope > static_cast<double>(cycle.bar)) return {};
    const double done = (depth + 1.0 - hierarchy.depth()) / (depth + 1);
    cycle.progress(start + (1 - start) * done * done);
    if (hierarchy.depth() == 0) return {std::move(parts), score};
  }
}

/// Many blocks even out one another's luck, and small ones have little to find. So the first bisections get most tries,
/// and more still if the level is a slight share of the input.
int attempts_for(PartId blocks, Index entries, const Context& context) {
  constexpr std::int64_t kMostCheap = 32;
  const InitialTuning& tuning = context.tuning.initial;
  const auto cheap = static_cast<int>(std::min<std::int64_t>(context.input_entries / 8 / (entries + 1), kMostCheap));
  return std::max(tuning.least_attempts, std::max(tuning.most_attempts, cheap) / blocks);
}

/// The vertices that a level must have for each block before the deep scheme splits it. A hub and its neighbours do not
/// fit into one cluster of a small part, so coarse levels misjudge what a cut through them costs.
template <class Structure>
int vertices_per_block(const Structure& structure, const Context& context) {
  constexpr double kPerHubEntry = 4;
  constexpr double kMost = 1000;
  // By how much the degree at the end of a random edge exceeds the mean.
  const double excess = degree_variation(structure, context.pool) * structure.entry_count() / structure.count;
  return std::max(context.tuning.coarsening.vertices_per_part,
                  static_cast<int>(std::min(kPerHubEntry * excess, kMost)));
}

}  // namespace

template <class Structure>
Candidate Cycle<Structure>::partition(Scheme scheme, std::span<const int> groups) const {
  const CoarseningTuning& tuning = context.tuning.coarsening;
  const PartId k = limits.k;
  const int per_block = scheme == Scheme::kDeep ? vertices_per_block(structure, context) : tuning.vertices_per_part;
  Hierarchy hierarchy(structure);
  if (scheme != Scheme::kRecursive) {
    // Bisections do not gain from starting on a larger level than this.
    constexpr std::int64_t kLargestStart = 4096;
    const std::int64_t affordable =
        context.input_entries * structure.count / (structure.entry_count() + 1) / tuning.coarsest_shrink;
    const std::int64_t needed = std::int64_t{per_block} * (scheme == Scheme::kDeep ? 2 : k);
    const std::int64_t wanted = std::max(needed, std::min(affordable, kLargestStart));
    coarsen(hierarchy, wanted, per_block, groups, *this);
    if (!groups.empty() && hierarchy.top().count > 2 * wanted) coarsen(hierarchy, wanted, per_block, {}, *this);
  }
  progress(kCoarsened);

  Parts parts(hierarchy.top().count, 0);
  std::vector<Block> blocks = {{0, k}};
  return uncoarsen(hierarchy, parts, *this, kPartitioned, [&] {
    const Structure& level = hierarchy.top();
    const bool all_due = scheme != Scheme::kDeep || hierarchy.depth() == 0;
    const PartId due = all_due ? k : std::clamp(level.count / per_block, 2, k);
    while (length(blocks) < due) {
      const int attempts = attempts_for(length(blocks), level.entry_count(), context);
      split_blocks(level, parts, blocks, limits, attempts, context.fork(2));
      if (length(blocks) == k) place_parts(level, parts, limits, context);
    }
    const double slack_share = static_cast<double>(bisection_depth(length(blocks))) / bisection_depth(k);
    return length(blocks) == k ? limits : limit_blocks(blocks, limits, structure.totals, slack_share);
  });
}

template <class Structure>
Candidate Cycle<Structure>::delegate(VertexId wanted, const Solver& solve) const {
  constexpr double kSolved = 0.7;
  Hierarchy hierarchy(structure);
  coarsen(hierarchy, wanted, context.tuning.coarsening.vertices_per_part, {}, *this);
  progress(kCoarsened);
  Parts parts = solve(hierarchy.top(), loosen(limits, hierarchy.top(), hierarchy.coarseness()),
                      [&](double done) { progress(kCoarsened + (kSolved - kCoarsened) * done); });
  return uncoarsen(hierarchy, parts, *this, kSolved, [&] { return limits; });
}

template <class Structure>
Candidate Cycle<Structure>::improve(const Parts& start, std::span<const PartId> rival) const {
  Hierarchy hierarchy(structure, Sparsification::kStopInstead);
  const std::int64_t per_part = context.tuning.coarsening.vertices_per_part;
  coarsen(hierarchy, per_part * limits.k / 4, static_cast<double>(per_part),
          intersect_groups(start, rival, context.pool), *this);
  Parts parts = hierarchy.carry_to_top(start, context.pool);
  return uncoarsen(hierarchy, parts, *this, kPartitioned, [&] { return limits; });
}

template struct Cycle<Graph>;
template struct Cycle<Hypergraph>;

}  // namespace kerf
