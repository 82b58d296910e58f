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
Array<int> intersect_groups(std::span<const int> a, std::span<const int> b);

template <class Structure>
class Hierarchy {
 public:
  explicit Hierarchy(const Structure& finest) : finest_(finest) {}

  /// The coarsest level that is left.
  [[nodiscard]] const Structure& top() const { return levels_.empty() ? finest_ : levels_.back().structure; }
  [[nodiscard]] int depth() const { return length(levels_); }
  /// What a cluster of the top level may weigh, as a share of the total. 0 on the finest level.
  [[nodiscard]] double coarseness() const { return levels_.empty() ? 0 : levels_.back().coarseness; }

  /// Adds levels until about `wanted` vertices are left, or no more merge. Vertices merge only within their group,
  /// and never with those that are fixed elsewhere or have another home. `max_share(n)` is the share of the total
  /// weight that a cluster may have on a level of n vertices.
  template <class MaxShare>
  void coarsen(VertexId wanted, const MaxShare& max_share, std::span<const int> top_groups, const Context& context) {
    constexpr double kStalled = 0.95;
    Array<int> groups = intersect_groups(top_groups, intersect_groups(top().fixed, top().homes));
    while (top().count > wanted) {
      const Structure& fine = top();
      ClusterRules rules{std::max(wanted, static_cast<VertexId>(fine.count / context.tuning.most_shrink)), {}, groups};
      const double share = max_share(rules.wanted);
      for (const Weight total : fine.totals) {
        rules.max_weight.push_back(static_cast<Weight>(std::ceil(share * static_cast<double>(total))));
      }
      Clustering clustering = find_clusters(fine, rules, context.fork(depth()));
      if (clustering.count() > kStalled * fine.count) break;
      Structure coarse = contract(fine, clustering, context.pool);
      if (!groups.empty()) groups = carry_down(groups, clustering);
      clustering.next_member = Array<VertexId>();
      levels_.push_back({std::move(coarse), std::move(clustering), share});
    }
  }

  /// Labels of the finest level, as those of the top. The members of each cluster must agree.
  [[nodiscard]] Array<int> carry_to_top(Array<int> labels) const {
    for (const Level& level : levels_) labels = carry_down(labels, level.clustering);
    return labels;
  }

  /// Drops the top level, and turns its partition into one of the next.
  void pop(Parts& parts, Pool& pool) {
    Array<VertexId> fine = std::move(levels_.back().clustering.cluster_of);
    levels_.pop_back();
    pool.for_each(length(fine), [&](VertexId v) { fine[v] = parts[fine[v]]; });
    parts = std::move(fine);
  }

 private:
  struct Level {
    Structure structure;
    Clustering clustering;  ///< Of the level before.
    double coarseness;
  };

  static Array<int> carry_down(const Array<int>& labels, const Clustering& clustering) {
    Array<int> coarse(clustering.count());
    for (VertexId c = 0; c < clustering.count(); ++c) coarse[c] = labels[clustering.leaders[c]];
    return coarse;
  }

  const Structure& finest_;
  std::deque<Level> levels_;
};

}  // namespace kerf
