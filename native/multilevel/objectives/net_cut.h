// The cut, connectivity (km1) and sum of external degrees (soed) of a hypergraph, which differ only in their Goal.
//
// A net adds `per_part` times its cost to the affinity of a pin to each part that holds another of its pins, and
// `per_cut` times its cost to the part that holds all the others. So a move matters to a net's other pins only when
// one of its counts passes 0, 1, or the like distances from the net's size (Fiduccia and Mattheyses, DAC 1982).
#pragma once

#include "multilevel/objectives/objective.h"
#include "multilevel/objectives/pin_counts.h"

namespace kerf {

class NetCut {
 public:
  using Structure = Hypergraph;
  static constexpr bool kExactChanges = true;

  NetCut(const Hypergraph& hypergraph, const Parts& parts, PartId k, const Context& context)
      : hypergraph_(hypergraph),
        parts_(parts.data()),
        pool_(context.pool),
        goal_(context.goal),
        counts_(hypergraph, parts, k, context.pool) {}

  [[nodiscard]] bool cacheable() const { return goal_.per_part > 0; }

  [[nodiscard]] double fanout() const { return counts_.fanout(); }
  [[nodiscard]] const PinCounts& pin_counts() const { return counts_; }

  [[nodiscard]] TotalCost cost(std::span<const VertexId> /*boundary*/) const {
    return pool_.sum(hypergraph_.net_count(), [&](NetId e) { return net_cost(e); });
  }
  [[nodiscard]] TotalCost net_cost(NetId e) const {
    const TotalCost extra = length(counts_[e]) - 1;
    return hypergraph_.cost(e) * (goal_.per_part * extra + (extra > 0 ? goal_.per_cut : 0));
  }

  void look_ahead(std::span<const VertexId> upcoming) const { counts_.look_ahead(upcoming); }
  /// `rate` reads ahead by itself.
  static void look_ahead_from(VertexId /*v*/) {}

  template <class Sums>
  void rate(VertexId v, Sums& affinities) const {
    const PartId own = parts_[v];
    const Goal goal = goal_;
    Cost internal = 0;
    counts_.for_each_net(v, [&](NetId e) {
      const std::span<const PinShare> shares = counts_[e];
      const Cost cost = hypergraph_.cost(e);
      if (shares.size() == 1) {
        internal += cost * (goal.per_part + goal.per_cut);
      } else if (goal.per_cut == 0) {
        const Cost touch = cost * goal.per_part;
        for (const PinShare share : shares)
          affinities.add(share.part, touch & -static_cast<Cost>(share.count > static_cast<int>(share.part == own)));
      } else {
        for (const PinShare share : shares)
          affinities.add(share.part, pull(e, share.count - static_cast<int>(share.part == own)));
      }
    });
    affinities.add(own, internal);
  }

  template <class Notify>
  TotalCost apply(std::span<const Move> moves, int grain, const Notify& notify) {
    return counts_.shift_all(moves, grain, [&](NetId e, const Move& move, const PinShift& shift) {
      announce(e, move.vertex, shift, true, [&](VertexId u, Cost lost, Cost won) { notify(move, u, lost, won); });
      return pull(e, shift.met.count) - pull(e, shift.left.count);
    });
  }

  template <class Earlier>
  [[nodiscard]] Cost gain_after(VertexId v, PartId from, PartId to, const Earlier& earlier) const {
    Cost gain = 0;
    counts_.for_each_net(v, [&](NetId e) {
      int left = -1;
      int met = 0;
      for (const PinShare& share : counts_[e]) {
        left += share.part == from ? share.count : 0;
        met += share.part == to ? share.count : 0;
      }
      if (hypergraph_.net_size(e) <= kTinyNet) {
        for (const VertexId u : hypergraph_.pins(e)) {
          const PartId moved = earlier(u);
          if (moved == kNoPart) continue;
          left += static_cast<int>(moved == from) - static_cast<int>(parts_[u] == from);
          met += static_cast<int>(moved == to) - static_cast<int>(parts_[u] == to);
        }
      }
      gain += pull(e, met) - pull(e, left);
    });
    return gain;
  }

  class Draft {
   public:
    explicit Draft(const NetCut& frozen) : frozen_(frozen), counts_(frozen.counts_) {}

    template <class Notify>
    void move(VertexId v, PartId from, PartId to, const Notify& notify) {
      const Hypergraph& hypergraph = frozen_.hypergraph_;
      for (const NetId e : hypergraph.nets(v)) {
        frozen_.announce(e, v, counts_.shift(e, v, from, to), hypergraph.net_size(e) <= kSmallNet, notify);
      }
    }
    void clear() { counts_.clear(); }

   private:
    const NetCut& frozen_;
    PinCounts::Draft counts_;
  };

 private:
  /// A draft does not walk the pins of nets above the first size, and `gain_after` those of nets above the second.
  static constexpr int kSmallNet = 64;
  static constexpr int kTinyNet = 16;

  /// What net `e` adds to the affinity of a pin to a part that holds `others` of its other pins.
  [[nodiscard]] Cost pull(NetId e, int others) const {
    const bool all = goal_.per_cut != 0 && others == hypergraph_.net_size(e) - 1;
    return hypergraph_.cost(e) * ((others > 0 ? goal_.per_part : 0) + (all ? goal_.per_cut : 0));
  }

  template <class Notify>
  void announce(NetId e, VertexId v, const PinShift& shift, bool walk_pins, const Notify& notify) const {
    const auto [left, met] = shift;
    const Cost touch = hypergraph_.cost(e) * goal_.per_part;
    const Cost whole = hypergraph_.cost(e) * goal_.per_cut;
    const int others = hypergraph_.net_size(e) - 1;
    if (left.count == 1) notify(left.pins, touch, 0);
    if (met.count == 1) notify(met.pins, 0, touch);
    if (!walk_pins) return;
    if (left.count == 0 || met.count == 0) {
      const Cost lost = (left.count == 0 ? touch : 0) + (left.count == others ? whole : 0);
      const Cost won = (met.count == 0 ? touch : 0) + (met.count == others ? whole : 0);
      for (const VertexId u : hypergraph_.pins(e)) {
        if (u != v) notify(u, lost, won);
      }
    }
    if (whole != 0 && left.count == others - 1) notify(outsider(e, v, left), whole, 0);
    if (whole != 0 && met.count == others - 1) notify(outsider(e, v, met), 0, whole);
  }

  /// The one pin besides `v` that is not in `share`.
  [[nodiscard]] VertexId outsider(NetId e, VertexId v, const PinShare& share) const {
    VertexId rest = v ^ share.pins;
    for (const VertexId u : hypergraph_.pins(e)) rest ^= u;
    return rest;
  }

  const Hypergraph& hypergraph_;
  const PartId* parts_;
  Pool& pool_;
  Goal goal_;
  PinCounts counts_;
};

}  // namespace kerf
