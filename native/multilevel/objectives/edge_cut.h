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
      : graph_(graph), parts_(parts.data()), pool_(context.pool) {}

  [[nodiscard]] static bool cacheable() { return true; }

  [[nodiscard]] TotalCost cost(std::span<const VertexId> border) const {
    const TotalCost twice = pool_.sum(length(border), [&](int i) {
      const PartId own = parts_[border[i]];
      Cost outward = 0;
      graph_.for_each_edge(border[i], [&](VertexId u, Cost cost) { outward += parts_[u] != own ? cost : 0; });
      return outward;
    });
    return twice / 2;
  }

  void rate(VertexId v, Affinities& affinities) const {
    const PartId own = parts_[v];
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
  Cost move(VertexId v, PartId from, PartId to, const Notify& notify) {
    Cost gain = 0;
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
      gain += cost * (static_cast<int>(parts_[u] == to) - static_cast<int>(parts_[u] == from));
      notify(u, cost, cost);
    });
    return gain;
  }

  template <class Earlier>
  [[nodiscard]] Cost gain_after(VertexId v, PartId from, PartId to, const Earlier& earlier) const {
    Cost gain = 0;
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
      const PartId moved = earlier(u);
      const PartId part = moved == kNoPart ? parts_[u] : moved;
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
};

}  // namespace kerf
