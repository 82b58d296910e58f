// The cut of a graph. The affinity of a vertex to a part is the cost of its edges into that part.
#pragma once

#include "multilevel/objectives/objective.h"
#include "structure/graph.h"

namespace kerf {

class EdgeCut {
 public:
  using Structure = Graph;
  static constexpr bool kExactChanges = true;

  EdgeCut(const Graph& graph, const Parts& parts, PartId /*k*/, const Context& context)
      : graph_(graph), parts_(parts.data()), pool_(context.pool), settled_(graph.count) {
    pool_.for_each(graph.count, [&](VertexId v) { settled_[v] = parts[v]; });
  }

  [[nodiscard]] static bool cacheable() { return true; }

  [[nodiscard]] static double fanout() { return 1; }

  [[nodiscard]] TotalCost cost(std::span<const VertexId> boundary) const {
    const TotalCost twice = pool_.sum(length(boundary), [&](int i) {
      const PartId own = parts_[boundary[i]];
      Cost outward = 0;
      graph_.for_each_edge(boundary[i], [&](VertexId u, Cost cost) { outward += parts_[u] != own ? cost : 0; });
      return outward;
    });
    return twice / 2;
  }

  void look_ahead(std::span<const VertexId> upcoming) const {
    graph_.look_ahead(upcoming, [&](VertexId u) { prefetch(parts_ + u); });
  }
  void look_ahead_from(VertexId v) const {
    graph_.look_ahead_from(v, [&](VertexId u) { prefetch(parts_ + u); });
  }

  template <class Sums>
  void rate(VertexId v, Sums& affinities) const {
    const PartId own = parts_[v];
    // Deep in a part, a branch for each edge is foreseen and saves the additions. Elsewhere it would often be missed.
    const std::span<const VertexId> neighbors = graph_.neighbors(v);
    if (neighbors.size() > 1 && ((parts_[neighbors.front()] ^ own) | (parts_[neighbors.back()] ^ own)) != 0) {
      graph_.for_each_edge(v, [&](VertexId u, Cost cost) { affinities.add(parts_[u], cost); });
      return;
    }
    Cost inward = 0;
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
      if (parts_[u] == own) {
        inward += cost;
      } else {
        affinities.add(parts_[u], cost);
      }
    });
    affinities.add(own, inward);
  }

  template <class Notify>
  TotalCost apply(std::span<const Move> moves, int grain, const Notify& notify) {
    std::atomic<TotalCost> twice_gain = 0;
    pool_.for_ranges(length(moves), grain, [&](int begin, int end, int) {
      TotalCost sum = 0;
      for (int i = begin; i < end; ++i) {
        if (i + kLookahead < end) graph_.prefetch_edges(moves[i + kLookahead].vertex);
        const Move move = moves[i];
        KERF_ASSERT(settled_[move.vertex] == move.from, "a move starts from the part that its vertex was in");
        graph_.for_each_edge(move.vertex, [&](VertexId u, Cost cost) {
          // An edge between two vertices that both move is seen twice.
          const int change = static_cast<int>(parts_[u] == move.to) - static_cast<int>(settled_[u] == move.from);
          sum += TotalCost{cost} * change * (1 + static_cast<int>(parts_[u] == settled_[u]));
          notify(move, u, cost, cost);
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
      const PartId moved = earlier(u);
      const PartId part = moved ^ ((moved ^ parts_[u]) & moved >> 31);  // The present part, if `moved` is kNoPart.
      gain += cost * (static_cast<int>(part == to) - static_cast<int>(part == from));
    });
    return gain;
  }

  class Draft {
   public:
    explicit Draft(const EdgeCut& frozen) : graph_(frozen.graph_) {}
    template <class Notify>
    void move(VertexId v, PartId /*from*/, PartId /*to*/, const Notify& notify) {
      graph_.for_each_edge(v, [&](VertexId u, Cost cost) { notify(u, cost, cost); });
    }
    void clear() {}

   private:
    const Graph& graph_;
  };

 private:
  const Graph& graph_;
  const PartId* parts_;
  Pool& pool_;
  Parts settled_;  ///< The parts before the moves that are yet to be applied.
};

}  // namespace kerf
