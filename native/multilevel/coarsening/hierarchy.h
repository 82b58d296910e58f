// The stack of ever coarser structures that a multilevel cycle goes down and comes back up.
#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <vector>

#include "multilevel/coarsening/contraction.h"
#include "structure/loads.h"

namespace kerf {

/// Labels that are equal where both `a` and `b` are. An empty list stands for one label for all.
Array<int> intersect_groups(std::span<const int> a, std::span<const int> b, Pool& pool);

/// What becomes of a level that has more entries than its depth allows, because its edges did not merge.
enum class Sparsification : std::uint8_t {
  kNormal,       ///< It is sparsified. That blurs the costs, which does little harm to a new partition.
  kStopInstead,  ///< It is the last. Sparsification would undo the detail of a good partition.
  kNever,        ///< It stays whole, because a separator must know of every edge.
};

template <class Structure>
class Hierarchy {
 public:
  explicit Hierarchy(const Structure& finest, Sparsification sparsification = Sparsification::kNormal)
      : finest_(finest), sparsification_(sparsification) {}

  /// The coarsest level that is left.
  [[nodiscard]] const Structure& top() const { return levels_.empty() ? finest_ : levels_.back().structure; }
  [[nodiscard]] int depth() const { return length(levels_); }
  /// What a cluster of the top level may weigh, as a share of the total. 0 on the finest level.
  [[nodiscard]] double coarseness() const { return levels_.empty() ? 0 : levels_.back().coarseness; }

  /// Adds levels until about `wanted` vertices are left, or no more merge. Vertices merge only within their group,
  /// and never with those that are fixed elsewhere or have another home. No level shrinks by more than `most_shrink`.
  /// `max_share(n)` is the share of the total weight that a cluster may have on a level of n vertices.
  template <class MaxShare>
  void coarsen(VertexId wanted, double most_shrink, const MaxShare& max_share, std::span<const int> top_groups,
               const Context& context) {
    const auto phase = context.pool.enter(Phase::kCoarsening);
    Pool& pool = context.pool;
    const CoarseningTuning& tuning = context.tuning.coarsening;
    constexpr double kStalled = 0.95;
    constexpr VertexId kFewClusters = 100;  // Among fewer, a second pass finds nothing that FM does not.
    Array<int> groups = intersect_groups(top_groups, intersect_groups(top().fixed, top().homes, pool), pool);
    while (top().count > wanted) {
      const Structure& fine = top();
      // Where edges do not merge, each level is costly, and so they must be few.
      const double shrink = most_shrink * (is_swollen() ? 4 : 1);
      ClusterRules rules{std::max(wanted, static_cast<VertexId>(fine.count / shrink)), {}, groups};
      rules.enough = static_cast<VertexId>(fine.count / tuning.least_shrink /
                                           (is_sparsified() && tuning.least_shrink > 1 ? 2 : 1));
      rules.reconsiders = rules.wanted >= kFewClusters && !is_regular(fine, pool);
      const double share = max_share(rules.wanted);
      for (const Weight total : fine.totals) {
        rules.max_weight.push_back(static_cast<Weight>(std::ceil(share * static_cast<double>(total))));
      }
      Clustering clustering = find_clusters(fine, rules, context.fork(depth()));
      if (clustering.count() > kStalled * fine.count) break;
      EntryLimit limit = next_limit(clustering.count(), context.tuning.sparsification);
      const bool whole = sparsification_ == Sparsification::kStopInstead || sparsification_ == Sparsification::kNever;
      Structure coarse = whole ? contract(fine, clustering, pool) : contract(fine, clustering, limit, pool);
      if (limit.sparsified) allowed_entries_ = limit.wanted;
      Array<VertexId> leaders(coarse.count);
      pool.for_each(coarse.count, [&](VertexId c) { leaders[c] = clustering.members[c][0]; });
      levels_.push_back(
          {std::move(coarse), std::move(clustering.cluster_of), std::move(leaders), share, limit.sparsified});
      if (!groups.empty()) groups = carry_down(groups, levels_.back(), pool);
      if (sparsification_ == Sparsification::kStopInstead && top().entry_count() > 1.5 * limit.tolerated) break;
    }
  }

  /// Labels of the finest level, as those of the top. The members of each cluster must agree.
  [[nodiscard]] Array<int> carry_to_top(Array<int> labels, Pool& pool) const {
    for (const Level& level : levels_) labels = carry_down(labels, level, pool);
    return labels;
  }

  /// Drops the top level, and turns its partition into one of the next.
  void pop(Parts& parts, Pool& pool) {
    Array<VertexId> fine = std::move(levels_.back().cluster_of);
    levels_.pop_back();
    pool.for_each(length(fine), [&](VertexId v) { fine[v] = parts[fine[v]]; });
    parts = std::move(fine);
  }
  void clear() { levels_.clear(); }

 private:
  struct Level {
    Structure structure;
    Array<VertexId> cluster_of;  ///< For each vertex of the level before.
    Array<VertexId> leaders;     ///< One of those for each vertex of this level.
    double coarseness;
    bool sparsified;
  };

  /// Each level may have a fixed share of the entries that the one before might, so that all together stay linear. A
  /// small or sparse level is never sparsified, nor one where that would drop too little to repay the noise.
  EntryLimit next_limit(VertexId count, const SparsificationTuning& tuning) {
    constexpr double kDense = 64;
    constexpr double kWorthwhile = 1.3;
    allowed_entries_ *= tuning.entry_share;
    const double floor = std::clamp(kDense * count, tuning.least_entries / 16.0, 1.0 * tuning.least_entries);
    const double allowed = std::max(allowed_entries_, floor);
    return {kWorthwhile * allowed, allowed};
  }

  [[nodiscard]] bool is_sparsified() const { return !levels_.empty() && levels_.back().sparsified; }

  /// Whether the top level kept most entries of the one before, and may not be sparsified.
  [[nodiscard]] bool is_swollen() const {
    if (sparsification_ != Sparsification::kNever || depth() == 0) return false;
    return top().entry_count() > 0.8 * (depth() > 1 ? levels_[depth() - 2].structure : finest_).entry_count();
  }

  static Array<int> carry_down(const Array<int>& labels, const Level& level, Pool& pool) {
    Array<int> coarse(level.leaders.size());
    pool.for_each(length(coarse), [&](VertexId c) { coarse[c] = labels[level.leaders[c]]; });
    KERF_ASSERT(std::ranges::equal(labels, level.cluster_of, {}, {}, [&](VertexId c) { return coarse[c]; }),
                "the members of a cluster share their group, fixed part and home");
    return coarse;
  }

  const Structure& finest_;
  Sparsification sparsification_;
  std::deque<Level> levels_;
  double allowed_entries_ = finest_.entry_count();
};

}  // namespace kerf
