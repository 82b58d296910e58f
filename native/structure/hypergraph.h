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
  Hypergraph(Vertices vertices, Rows pins, Array<Cost> costs, Pool& pool)
      : Vertices(std::move(vertices)), pins_(std::move(pins)), costs_(std::move(costs)) {
    nets_ = sort_into_rows(count, net_count(), entry_count(), pool, [&](NetId e, const auto& put) {
      for (const VertexId v : pins_[e]) put(v, e);
    });
  }

  [[nodiscard]] NetId net_count() const { return pins_.size(); }
  [[nodiscard]] std::span<const VertexId> pins(NetId e) const { return pins_[e]; }
  [[nodiscard]] std::span<const NetId> nets(VertexId v) const { return nets_[v]; }
  /// The nets of `v`, followed by those of each later vertex.
  [[nodiscard]] std::span<const NetId> nets_from(VertexId v) const { return nets_.between(v, count); }
  [[nodiscard]] int net_size(NetId e) const { return pins_.width(e); }
  /// Where the pins of `e` start, among those of all nets.
  [[nodiscard]] Index first_pin(NetId e) const { return pins_.begin(e); }
  [[nodiscard]] Cost cost(NetId e) const { return costs_[e]; }
  [[nodiscard]] int degree(VertexId v) const { return nets_.width(v); }
  /// The number of entries that a pass over the whole structure reads.
  [[nodiscard]] Index entry_count() const { return pins_.total(); }
  [[nodiscard]] Index owned_entry_count() const { return nets_.begin(owned()); }

  /// For a loop that is about to read the nets of the `upcoming` vertices, the first of them now. Starts to load what
  /// the next few will need. Calls `early(e)` for the nets of one of them, and `late(e)` for those of a nearer one.
  template <class Early, class Late>
  void look_ahead_to_nets(std::span<const VertexId> upcoming, const Early& early, const Late& late) const {
    if (entry_count() < kCachedEntries) return;
    if (upcoming.size() > 20) nets_.prefetch_offset(upcoming[20]);
    if (upcoming.size() > 12) prefetch_edges(upcoming[12]);
    if (count < kCachedCount) return;
    for (const NetId e : first_nets(upcoming, 8)) {
      prefetch(&costs_[e]);
      early(e);
    }
    for (const NetId e : first_nets(upcoming, 4)) late(e);
  }
  /// The same for a loop that reads their pins too. See Graph::look_ahead.
  template <class Touch>
  void look_ahead(std::span<const VertexId> upcoming, const Touch& touch) const {
    look_ahead_to_nets(
        upcoming, [&](NetId e) { pins_.prefetch_offset(e); }, [&](NetId e) { prefetch(pins(e).data()); });
    if (count < kCachedCount) return;
    for (const NetId e : first_nets(upcoming, 1)) {
      if (net_size(e) <= kSample) std::ranges::for_each(pins(e), touch);
    }
  }
  void prefetch_edges(VertexId v) const { prefetch(nets(v).data()); }

  /// Calls `visit(u, rating)` for vertices that share a net with `v`, once for each such net, and perhaps for `v`.
  /// A net's cost is spread over its other pins. Of a large net only a random run of pins is seen, so that the work
  /// stays linear.
  template <class Visit>
  void for_each_neighbor(VertexId v, Seed seed, const Visit& visit) const {
    const int sample = sample_size(v);
    for (const NetId e : nets(v)) {
      std::span<const VertexId> seen = pins(e);
      const int size = length(seen);
      if (size > sample) seen = seen.subspan(Random(seed + v + e).below(size - sample + 1), sample);
      const float rating = static_cast<float>(cost(e)) / static_cast<float>(size - 1);
      for (const VertexId u : seen) visit(u, rating);
    }
  }
  /// A bound on the calls that `for_each_neighbor` makes.
  [[nodiscard]] std::int64_t most_neighbors(VertexId v) const { return std::int64_t{sample_size(v)} * degree(v); }

  /// Whether each net has two or more distinct pins. See Graph::is_simple.
  [[nodiscard]] bool is_simple() const {
    for (NetId e = 0; e < net_count(); ++e) {
      if (net_size(e) < 2 || pins_.has_repeats(e)) return false;
    }
    return true;
  }

 private:
  /// The pins that a vertex sees of one net, and about those of all its nets.
  static constexpr int kSample = 32;
  static constexpr int kRatings = 2048;

  [[nodiscard]] int sample_size(VertexId v) const { return std::clamp(kRatings / std::max(degree(v), 1), 4, kSample); }
  [[nodiscard]] std::span<const NetId> first_nets(std::span<const VertexId> upcoming, std::size_t ahead) const {
    return upcoming.size() > ahead ? nets(upcoming[ahead]).first(std::min(degree(upcoming[ahead]), 32))
                                   : std::span<const NetId>();
  }

  Rows pins_;
  Rows nets_;
  Array<Cost> costs_;
};

}  // namespace kerf
