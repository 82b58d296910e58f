// Mapping: a net costs the length of a tree that joins its parts in the target graph (Heuer, ALENEX 2024).
//
// The affinity of a pin to a part is the mean distance, less what the part adds to the tree of the net's other pins.
// The constant changes no gain. It makes 0, which refiners assume of a part that is not rated, a fair guess.
#pragma once

#include "multilevel/objectives/objective.h"
#include "multilevel/objectives/pin_counts.h"
#include "multilevel/objectives/target_graph.h"

namespace kerf {

class SteinerTree {
 public:
  using Structure = Hypergraph;
  static constexpr bool kExactChanges = false;

  SteinerTree(const Hypergraph& hypergraph, const Parts& parts, PartId k, const Context& context)
      : hypergraph_(hypergraph),
        parts_(parts.data()),
        pool_(context.pool),
        target_(*context.goal.target),
        counts_(hypergraph, parts, k, context.pool) {}

  [[nodiscard]] static bool cacheable() { return false; }

  [[nodiscard]] double fanout() const { return counts_.fanout(); }
  [[nodiscard]] const PinCounts& pin_counts() const { return counts_; }

  [[nodiscard]] TotalCost cost(std::span<const VertexId> /*boundary*/) const {
    return pool_.sum(hypergraph_.net_count(), [&](NetId e) { return price(e, others(counts_[e], kNoPart)); });
  }

  void look_ahead(std::span<const VertexId> upcoming) const { counts_.look_ahead(upcoming); }
  /// `rate` reads ahead by itself.
  static void look_ahead_from(VertexId /*v*/) {}

  void rate(VertexId v, Affinities& affinities) const { rate_with(counts_, v, affinities); }

  template <class Notify>
  TotalCost apply(std::span<const Move> moves, int grain, const Notify& notify) {
    return counts_.shift_all(moves, grain, [&](NetId e, const Move& move, const PinShift& shift) {
      announce(e, move.vertex, shift, [&](VertexId u, Cost lost, Cost won) { notify(move, u, lost, won); });
      return saving(e, others(counts_[e], move.to), move.from, move.to);
    });
  }

  template <class Earlier>
  [[nodiscard]] Cost gain_after(VertexId v, PartId from, PartId to, const Earlier& earlier) const {
    constexpr int kSmallNet = 64;
    Cost gain = 0;
    for (const NetId e : hypergraph_.nets(v)) {
      PartSet rest = 0;
      if (hypergraph_.net_size(e) > kSmallNet) {
        rest = others(counts_[e], from);
      } else {
        for (const VertexId u : hypergraph_.pins(e)) {
          if (u != v) rest |= only(earlier(u) == kNoPart ? parts_[u] : earlier(u));
        }
      }
      gain += saving(e, rest, from, to);
    }
    return gain;
  }

  class Draft {
   public:
    explicit Draft(const SteinerTree& frozen) : frozen_(frozen), counts_(frozen.counts_) {}

    void rate(VertexId v, Affinities& affinities) const { frozen_.rate_with(counts_, v, affinities); }
    template <class Notify>
    void move(VertexId v, PartId from, PartId to, const Notify& notify) {
      for (const NetId e : frozen_.hypergraph_.nets(v)) frozen_.announce(e, v, counts_.shift(e, v, from, to), notify);
    }
    void clear() { counts_.clear(); }

   private:
    const SteinerTree& frozen_;
    PinCounts::Draft counts_;
  };

 private:
  static PartSet only(PartId part) { return PartSet{1} << part; }

  /// The parts of a net without one pin of part `own`.
  static PartSet others(std::span<const PinShare> shares, PartId own) {
    PartSet set = 0;
    for (const PinShare& share : shares) set |= share.part != own || share.count > 1 ? only(share.part) : 0;
    return set;
  }

  [[nodiscard]] Cost price(NetId e, PartSet parts) const { return hypergraph_.cost(e) * target_.tree_length(parts); }
  [[nodiscard]] Cost saving(NetId e, PartSet rest, PartId from, PartId to) const {
    const PartSet before = rest | only(from);
    const PartSet after = rest | only(to);
    return before == after ? 0 : price(e, before) - price(e, after);
  }

  template <class Counts>
  void rate_with(const Counts& counts, VertexId v, Affinities& affinities) const {
    counts_.for_each_net(v, [&](NetId e) {
      for (const PinShare& share : counts[e]) affinities.add(share.part, 0);
    });
    for (const NetId e : hypergraph_.nets(v)) {
      const PartSet rest = others(counts[e], parts_[v]);
      const Cost base = price(e, rest);
      const Cost bonus = hypergraph_.cost(e) * target_.mean_distance();
      for (const PartId part : affinities.keys()) {
        affinities.add(part, (rest & only(part)) != 0 ? bonus : bonus + base - price(e, rest | only(part)));
      }
    }
  }

  /// The amounts are only hints of whose move has become more likely.
  template <class Notify>
  void announce(NetId e, VertexId v, const PinShift& shift, const Notify& notify) const {
    const Cost hint = hypergraph_.cost(e) * target_.mean_distance();
    if (shift.left.count == 1) notify(shift.left.pins, hint, 0);
    if (shift.met.count == 1) notify(shift.met.pins, 0, hint);
    if (shift.left.count != 0 && shift.met.count != 0) return;
    for (const VertexId u : hypergraph_.pins(e)) {
      if (u != v) notify(u, 0, shift.met.count == 0 ? hint : 0);
    }
  }

  const Hypergraph& hypergraph_;
  const PartId* parts_;
  Pool& pool_;
  const TargetGraph& target_;
  PinCounts counts_;
};

}  // namespace kerf
