// The multilevel driver. Its three schemes differ only in the levels on which blocks are bisected: all on the coarsest
// (direct), all on the finest (recursive), or on each level as many as it has vertices for (deep; Gottesbüren et al.,
// ESA 2021).
#include "multilevel/cycle.h"

#include <algorithm>

#include "multilevel/coarsening/hierarchy.h"
#include "multilevel/initial/mapping.h"
#include "multilevel/initial/splitting.h"
#include "multilevel/refinement/refine.h"

namespace kerf {
namespace {

/// The share of a cycle's time that is taken to be over after coarsening, and after the first partition.
constexpr double kCoarsened = 0.2;
constexpr double kPartitioned = 0.4;

template <class Structure>
void coarsen(Hierarchy<Structure>& hierarchy, std::int64_t wanted, PartId k, std::span<const int> groups,
             const Context& context) {
  const double per_part = context.tuning.vertices_per_part;
  const auto max_share = [&](VertexId count) {
    return context.tuning.cluster_weight / std::clamp<double>(count, 2 * per_part, k * per_part);
  };
  hierarchy.coarsen(static_cast<VertexId>(std::min<std::int64_t>(wanted, hierarchy.top().count)), max_share, groups,
                    context);
}

/// Refines each level from the top down. `prepare()` readies the partition of a level, and returns its limits.
template <class Structure, class Prepare>
Score uncoarsen(Hierarchy<Structure>& hierarchy, Parts& parts, const Context& context, const Progress& progress,
                const Prepare& prepare) {
  const int depth = hierarchy.depth();
  // Where edges do not merge, as in a random graph, each level costs as much as the finest. Not all are worth that.
  for (double least_volume = 0;; hierarchy.pop(parts, context.pool)) {
    const Structure& level = hierarchy.top();
    const Limits limits = loosen(prepare(), level, hierarchy.coarseness());
    if (hierarchy.depth() == depth) progress(kPartitioned);
    if (hierarchy.depth() > 0 && level.volume() < least_volume) continue;
    least_volume = context.tuning.refined_growth * level.volume();
    const Score score = refine(level, parts, limits, context.fork(level.count), Effort::kFull);
    const double done = (depth + 1.0 - hierarchy.depth()) / (depth + 1);
    progress(kPartitioned + (1 - kPartitioned) * done * done);
    if (hierarchy.depth() == 0) return score;
  }
}

/// Many blocks even out one another's luck, and small ones have little to find. So the first bisections get most tries.
int attempts_for(PartId blocks, const Tuning& tuning) {
  return std::max(tuning.least_attempts, tuning.most_attempts / blocks);
}

}  // namespace

template <class Structure>
Candidate partition_afresh(const Structure& structure, const Limits& limits, Scheme scheme, std::span<const int> groups,
                           const Context& context, const Progress& progress) {
  const Tuning& tuning = context.tuning;
  const PartId k = limits.k;
  Hierarchy hierarchy(structure);
  if (scheme != Scheme::kRecursive) {
    const std::int64_t needed = std::int64_t{tuning.vertices_per_part} * (scheme == Scheme::kDeep ? 2 : k);
    const std::int64_t wanted = std::max<std::int64_t>(needed, structure.count / tuning.shared_shrink);
    coarsen(hierarchy, wanted, k, groups, context.fork(0));
    if (!groups.empty() && hierarchy.top().count > 2 * wanted) coarsen(hierarchy, wanted, k, {}, context.fork(0));
  }
  progress(kCoarsened);

  Parts parts(hierarchy.top().count, 0);
  std::vector<Block> blocks = {{0, k}};
  const Score score = uncoarsen(hierarchy, parts, context.fork(1), progress, [&] {
    const Structure& level = hierarchy.top();
    const bool all_due = scheme != Scheme::kDeep || hierarchy.depth() == 0;
    const PartId due = all_due ? k : std::clamp(level.count / tuning.vertices_per_part, 2, k);
    while (length(blocks) < due) {
      split_blocks(level, parts, blocks, limits, attempts_for(length(blocks), tuning), context.fork(2));
      if (length(blocks) == k) place_parts(level, parts, limits, context);
    }
    const double generosity = static_cast<double>(bisection_depth(length(blocks))) / bisection_depth(k);
    return length(blocks) == k ? limits : limit_blocks(blocks, limits, structure.totals, generosity);
  });
  return {std::move(parts), score};
}

template <class Structure>
Candidate refine_through_levels(const Structure& structure, const Limits& limits, const Parts& start,
                                std::span<const PartId> rival, const Context& context, const Progress& progress) {
  Hierarchy hierarchy(structure);
  const std::int64_t wanted = std::int64_t{context.tuning.vertices_per_part} * limits.k / 4;
  coarsen(hierarchy, wanted, limits.k, intersect_groups(start, rival), context.fork(0));
  Parts parts = hierarchy.carry_to_top(start);
  const Score score = uncoarsen(hierarchy, parts, context.fork(1), progress, [&] { return limits; });
  return {std::move(parts), score};
}

template Candidate partition_afresh(const Graph&, const Limits&, Scheme, std::span<const int>, const Context&,
                                    const Progress&);
template Candidate partition_afresh(const Hypergraph&, const Limits&, Scheme, std::span<const int>, const Context&,
                                    const Progress&);
template Candidate refine_through_levels(const Graph&, const Limits&, const Parts&, std::span<const PartId>,
                                         const Context&, const Progress&);
template Candidate refine_through_levels(const Hypergraph&, const Limits&, const Parts&, std::span<const PartId>,
                                         const Context&, const Progress&);

}  // namespace kerf
