// The gains of a bisection, kept exact as vertices change sides. With two parts every objective but mapping is the
// cut, and one number for each vertex is the whole gain cache.
#pragma once

#include <array>
#include <vector>

#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

template <class Structure>
class TwoWayGains;

template <>
class TwoWayGains<Graph> {
 public:
  explicit TwoWayGains(const Graph& graph) : graph_(graph), gains_(graph.count), strengths_(graph.count) {}

  /// Starts from `sides`, and returns their cut.
  TotalCost reset(const Parts& sides) {
    TotalCost twice_cut = 0;
    for (VertexId v = 0; v < graph_.count; ++v) {
      Cost outward = 0;
      Cost strength = 0;
      graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
        outward += cost * (sides[u] ^ sides[v]);
        strength += cost;
      });
      gains_[v] = 2 * outward - strength;
      strengths_[v] = strength;
      twice_cut += outward;
    }
    return twice_cut / 2;
  }

  [[nodiscard]] Cost operator[](VertexId v) const { return gains_[v]; }
  [[nodiscard]] bool on_boundary(VertexId v) const { return gains_[v] > -strengths_[v]; }

  /// Records that `v` has just changed sides, and calls `changed(u)` for each other vertex whose gain changes.
  template <class Changed>
  void flip(VertexId v, const Parts& sides, const Changed& changed) {
    const PartId to = sides[v];
    gains_[v] = -gains_[v];
    graph_.for_each_edge(v, [&](VertexId u, Cost cost) {
      gains_[u] += sides[u] == to ? -2 * cost : 2 * cost;
      changed(u);
    });
  }

 private:
  const Graph& graph_;
  Array<Cost> gains_;
  Array<Cost> strengths_;
};

template <>
class TwoWayGains<Hypergraph> {
 public:
  explicit TwoWayGains(const Hypergraph& hypergraph)
      : hypergraph_(hypergraph), gains_(hypergraph.count), cut_nets_(hypergraph.count), nets_(hypergraph.net_count()) {}

  TotalCost reset(const Parts& sides) {
    std::ranges::fill(gains_, 0);
    std::ranges::fill(cut_nets_, 0);
    TotalCost cut = 0;
    for (NetId e = 0; e < hypergraph_.net_count(); ++e) {
      int count = 0;
      VertexId all = 0;
      VertexId second = 0;
      for (const VertexId v : hypergraph_.pins(e)) {
        count += sides[v];
        all ^= v;
        second ^= v & -sides[v];
      }
      const Net& net = nets_[e] = {{hypergraph_.net_size(e) - count, count}, {all ^ second, second}};
      const Cost cost = hypergraph_.cost(e);
      if (net.counts[0] == 0 || net.counts[1] == 0) {
        for (const VertexId v : hypergraph_.pins(e)) gains_[v] -= cost;
        continue;
      }
      cut += cost;
      for (const VertexId v : hypergraph_.pins(e)) ++cut_nets_[v];
      if (net.counts[0] == 1) gains_[net.pins[0]] += cost;
      if (net.counts[1] == 1) gains_[net.pins[1]] += cost;
    }
    return cut;
  }

  [[nodiscard]] Cost operator[](VertexId v) const { return gains_[v]; }
  [[nodiscard]] bool on_boundary(VertexId v) const { return cut_nets_[v] > 0; }

  template <class Changed>
  void flip(VertexId v, const Parts& sides, const Changed& changed) {
    const PartId to = sides[v];
    const PartId from = 1 - to;
    const Cost gain = gains_[v];
    for (const NetId e : hypergraph_.nets(v)) {
      Net& net = nets_[e];
      const Cost cost = hypergraph_.cost(e);
      const int left = --net.counts[from];
      const int met = net.counts[to]++;
      net.pins[from] ^= v;
      if (left == 1) gains_[net.pins[from]] += cost;
      if (met == 1) gains_[net.pins[to]] -= cost;
      if (left == 0 || met == 0) {
        const int opened = met == 0 ? 1 : -1;
        for (const VertexId u : hypergraph_.pins(e)) {
          gains_[u] += opened * cost;
          cut_nets_[u] += opened;
          if (u != v) changed(u);
        }
      } else {
        if (left == 1) changed(net.pins[from]);
        if (met == 1) changed(net.pins[to]);
      }
      net.pins[to] ^= v;
    }
    gains_[v] = -gain;
  }

 private:
  struct Net {
    std::array<int, 2> counts;
    std::array<VertexId, 2> pins;  ///< The exclusive or of the ids on each side.
  };

  const Hypergraph& hypergraph_;
  Array<Cost> gains_;
  Array<int> cut_nets_;
  Array<Net> nets_;
};

}  // namespace kerf
