#pragma once

#include <utility>

#include "structure/rows.h"
#include "structure/vertices.h"
#include "support/cpu.h"
#include "support/random.h"

namespace kerf {

/// A hypergraph whose nets each have two or more distinct pins.
class Hypergraph : public Vertices {
 public:
  Hypergraph(Vertices vertices, Rows pins, Rows nets, Array<Cost> costs)
      : Vertices(std::move(vertices)), pins_(std::move(pins)), nets_(std::move(nets)), costs_(std::move(costs)) {}
  /// Works out the nets of each vertex.
  Hypergraph(Vertices vertices, Rows pins, Array<Cost> costs)
      : Hypergraph(std::move(vertices), std::move(pins), {}, std::move(costs)) {
    nets_ = bucket(count, [&](auto visit) {
      for (NetId e = 0; e < net_count(); ++e) {
        for (const VertexId v : pins_[e]) visit(v, e);
      }
    });
  }

  [[nodiscard]] NetId net_count() const { return pins_.size(); }
  [[nodiscard]] std::span<const VertexId> pins(NetId e) const { return pins_[e]; }
  [[nodiscard]] std::span<const NetId> nets(VertexId v) const { return nets_[v]; }
  [[nodiscard]] int net_size(NetId e) const { return pins_.width(e); }
  [[nodiscard]] Cost cost(NetId e) const { return costs_[e]; }
  [[nodiscard]] int degree(VertexId v) const { return nets_.width(v); }
  /// The number of entries that a pass over the whole structure reads.
  [[nodiscard]] Index volume() const { return pins_.total(); }

  void prefetch_ties(VertexId v) const { prefetch(nets(v).data()); }

  /// Calls `visit(u, strength)` for vertices that share a net with `v`, once for each such net, and perhaps for `v`.
  /// A net's cost is spread over its other pins. Of a large net only a random run of pins is seen, so that the work
  /// stays linear.
  template <class Visit>
  void for_each_tie(VertexId v, Seed seed, const Visit& visit) const {
    constexpr int kSample = 32;
    for (const NetId e : nets(v)) {
      std::span<const VertexId> seen = pins(e);
      const int size = length(seen);
      if (size > kSample) seen = seen.subspan(Random(seed + v + e).below(size - kSample + 1), kSample);
      const float strength = static_cast<float>(cost(e)) / static_cast<float>(size - 1);
      for (const VertexId u : seen) visit(u, strength);
    }
  }

 private:
  Rows pins_;
  Rows nets_;
  Array<Cost> costs_;
};

}  // namespace kerf
