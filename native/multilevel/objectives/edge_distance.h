// Mapping a graph: an edge costs the distance between the parts of its ends, on a machine of any size.
//
// The affinity of a vertex to a part is what its edges would cost at the longest distance, less what they cost from
// that part. So 0, which refiners assume of a part that is not rated, stands for a part that is far from all its
// neighbours.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "multilevel/objectives/objective.h"
#include "multilevel/objectives/target_graph.h"
#include "structure/graph.h"

namespace kerf {

class EdgeDistance {
 public:
  using Structure = Graph;
  static constexpr bool kExactChanges = false;

  EdgeDistance(const Graph& graph, const Parts& parts, PartId /*k*/, const Context& context)
      : graph_(graph),
        parts_(parts.data()),
        pool_(context.pool),
        target_(*context.goal.target),
        settled_(parts.begin(), parts.end()) {}

  [[nodiscard]] static bool cacheable() { return false; }
  [[nodiscard]] static double fanout() { return 1; }

  [[nodiscard]] TotalCost cost(std::span<const VertexId> boundary) const {
    const TotalCost twice = pool_.sum(length(boundary), [&](int i) {
      const PartId own = parts_[boundary[i]];
      Cost sum = 0;
      graph_.for_each_edge(boundary[i], [&](VertexId u, Cost cost) { sum += cost * target_.distance(own, parts_[u]); });
      return sum;
    });
    return twice / 2;
  }

  void look_ahead(std::span<const VertexId> upcoming) const {
    graph_.look_ahead(upcoming, [&](VertexId u) { prefetch(parts_ + u); });
  }
  void look_ahead_from(VertexId v) const {
    graph_.look_ahead_from(v, [&](VertexId u) { prefetch(parts_ + u); });
  }

  void rate(VertexId v, Affinities& affinities) const { rate_with(parts_, v, affinities); }

  template <class Notify>
  TotalCost apply(std::span<const Move> moves, int grain, const Notify& notify) {
    std::atomic<TotalCost> twice_gain = 0;
    pool_.for_ranges(length(moves), grain, [&](int begin, int end, int) {
      TotalCost sum = 0;
      for (const Move& move : moves.subspan(begin, end - begin)) {
        graph_.for_each_edge(move.vertex, [&](VertexId u, Cost cost) {
          // An edge between two vertices that both move is seen twice.
          const Cost nearer = target_.distance(move.from, settled_[u]) - target_.distance(move.to, parts_[u]);
          sum += TotalCost{cost} * nearer * (1 + static_cast<int>(parts_[u] == settled_[u]));
          notify(move, u, 0, 0);
        });
      }
      twice_gain += sum;
    });
    pool_.for_each(length(moves), [&](int i) { settled_[moves[i].vertex] = moves[i].to; });
    return twice_gain / 2;
  }

  template <class Earlier>
  [[nodiscard]] Cost gain_after(VertexId v, PartId from, PartId to, const Earlier& earlier) const {
    Cost gain = 0;
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
      const PartId part = earlier(u) == kNoPart ? parts_[u] : earlier(u);
      gain += cost * (target_.distance(from, part) - target_.distance(to, part));
    });
    return gain;
  }

  class Draft {
   public:
    explicit Draft(const EdgeDistance& frozen) : frozen_(frozen), moved_to_(frozen.graph_.count, kNoPart) {}

    [[nodiscard]] PartId operator[](VertexId v) const {
      return moved_to_[v] == kNoPart ? frozen_.parts_[v] : moved_to_[v];
    }
    void rate(VertexId v, Affinities& affinities) const { frozen_.rate_with(*this, v, affinities); }
    /// The amounts are exact for a neighbour that would move between the same two parts.
    template <class Notify>
    void move(VertexId v, PartId from, PartId to, const Notify& notify) {
      moved_to_[v] = to;
      moved_.push_back(v);
      const Cost distance = frozen_.target_.distance(from, to);
      frozen_.graph_.for_each_edge(v, [&](VertexId u, Cost cost) { notify(u, cost * distance, cost * distance); });
    }
    void clear() {
      for (const VertexId v : moved_) moved_to_[v] = kNoPart;
      moved_.clear();
    }

   private:
    const EdgeDistance& frozen_;
    Array<PartId> moved_to_;
    std::vector<VertexId> moved_;
  };

 private:
  /// Rating a part takes a step for each part that the vertex touches. So only this many are rated, or a hub would take
  /// the square of its degree.
  static constexpr int kMostRated = 16;

  template <class PartOf>
  void rate_with(const PartOf& parts, VertexId v, Affinities& affinities) const {
    // At first the tally holds the cost of the edges into each part, and begins with those that must be rated.
    affinities.add(parts[v], 0);
    if (!graph_.homes.empty()) affinities.add(graph_.homes[v], 0);
    const int required = length(affinities.keys());
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) { affinities.add(parts[u], cost); });

    const std::span<const PartId> touched = affinities.keys();
    const int count = std::min(length(touched), kMostRated);
    std::array<PartId, kMostRated> rated;
    std::copy_n(touched.begin(), count, rated.begin());
    if (length(touched) > count) {
      std::partial_sort_copy(
          touched.begin() + required, touched.end(), rated.begin() + required, rated.end(),
          [&](PartId a, PartId b) { return std::pair(affinities[a], a) > std::pair(affinities[b], b); });
    }
    std::array<Cost, kMostRated> sums;
    for (int i = 0; i < count; ++i) {
      sums[i] = 0;
      for (const PartId part : touched)
        sums[i] += affinities[part] * (target_.longest() - target_.distance(rated[i], part));
    }
    affinities.clear();
    for (int i = 0; i < count; ++i) affinities.add(rated[i], sums[i]);
  }

  const Graph& graph_;
  const PartId* parts_;
  Pool& pool_;
  const TargetGraph& target_;
  Parts settled_;  ///< The parts before the moves that are yet to be applied.
};

}  // namespace kerf
