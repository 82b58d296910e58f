#pragma once

#include <span>
#include <utility>

#include "structure/rows.h"
#include "structure/vertices.h"
#include "support/cpu.h"
#include "support/random.h"

namespace kerf {

/// An undirected graph with each edge listed from both ends.
class Graph : public Vertices {
 public:
  /// Views the costs, which run beside the entries of `neighbors`. Without any, each edge costs 1.
  Graph(Vertices vertices, Rows neighbors, std::span<const Cost> costs)
      : Vertices(std::move(vertices)),
        neighbors_(std::move(neighbors)),
        costs_(costs.empty() ? nullptr : costs.data()) {}
  Graph(Vertices vertices, Rows neighbors, Array<Cost>&& costs)
      : Vertices(std::move(vertices)),
        neighbors_(std::move(neighbors)),
        own_costs_(std::move(costs)),
        costs_(own_costs_.data()) {}

  [[nodiscard]] const Rows& rows() const { return neighbors_; }
  [[nodiscard]] int degree(VertexId v) const { return neighbors_.width(v); }
  [[nodiscard]] std::span<const VertexId> neighbors(VertexId v) const { return neighbors_[v]; }
  /// That of the edge to neighbour number `i` of `v`.
  [[nodiscard]] Cost cost(VertexId v, int i) const { return costs_ == nullptr ? 1 : costs_[neighbors_.begin(v) + i]; }
  /// The number of entries that a pass over the whole structure reads.
  [[nodiscard]] Index entry_count() const { return neighbors_.total(); }
  [[nodiscard]] Index owned_entry_count() const { return neighbors_.begin(owned()); }

  /// Calls `visit(u, cost)` for each edge of `v`.
  template <class Visit>
  void for_each_edge(VertexId v, const Visit& visit) const {
    const VertexId* const ids = neighbors_.entries();
    const Index end = neighbors_.end(v);
    if (const Cost* const costs = costs_) {
      for (Index i = neighbors_.begin(v); i < end; ++i) visit(ids[i], costs[i]);
    } else {
      for (Index i = neighbors_.begin(v); i < end; ++i) visit(ids[i], Cost{1});
    }
  }

  /// For a loop that is about to read the edges of the `upcoming` vertices, the first of them now. Starts to load what
  /// the next few will need, and calls `touch(u)` for the neighbours of one of them, which should do likewise.
  template <class Touch>
  void look_ahead(std::span<const VertexId> upcoming, const Touch& touch) const {
    if (entry_count() < kCachedEntries) return;
    if (upcoming.size() > 20) neighbors_.prefetch_offset(upcoming[20]);
    if (upcoming.size() > 10) prefetch_edges(upcoming[10]);
    if (upcoming.size() <= 3 || count < kCachedCount || degree(upcoming[3]) > 64) return;
    for (const VertexId u : neighbors_[upcoming[3]]) touch(u);
  }
  /// The same for a loop over all vertices in order, which is at `v`.
  template <class Touch>
  void look_ahead_from(VertexId v, const Touch& touch) const {
    if (count < 8 * kCachedCount || v + 4 >= count || degree(v + 4) > 64) return;
    for (const VertexId u : neighbors_[v + 4]) touch(u);
  }
  void prefetch_edges(VertexId v) const {
    neighbors_.prefetch_entries(v);
    if (costs_ != nullptr) prefetch(costs_ + neighbors_.begin(v));
  }

  /// Calls `visit(u, rating)` for each neighbour. See Hypergraph::for_each_neighbor.
  template <class Visit>
  void for_each_neighbor(VertexId v, Seed /*seed*/, const Visit& visit) const {
    for_each_edge(v, [&](VertexId u, Cost cost) { visit(u, static_cast<float>(cost)); });
  }
  /// A bound on the calls that `for_each_neighbor` makes.
  [[nodiscard]] std::int64_t most_neighbors(VertexId v) const { return degree(v); }

  /// Whether each edge is listed once from each of two ends, with one cost. It is for assertions on code that ranks run
  /// too: a rank takes this on trust, because only all ranks together can check it.
  [[nodiscard]] bool is_simple() const {
    Seed asymmetry = 0;
    for (VertexId v = 0; v < count; ++v) {
      if (neighbors_.has_repeats(v) || std::ranges::count(neighbors(v), v) > 0) return false;
      for_each_edge(v, [&](VertexId u, Cost cost) { asymmetry += mix(mix(cost, v), u) - mix(mix(cost, u), v); });
    }
    return asymmetry == 0;
  }

 private:
  Rows neighbors_;
  Array<Cost> own_costs_;
  const Cost* costs_;
};

}  // namespace kerf
