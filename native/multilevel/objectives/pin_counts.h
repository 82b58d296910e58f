// How many pins each net has in each part. Only the parts that a net touches are listed, so the memory is linear in
// the pins whatever k is.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "multilevel/context.h"
#include "structure/hypergraph.h"
#include "support/atomic.h"

namespace kerf {

/// The pins of one net in one part.
struct PinShare {
  PartId part;
  int count;
  VertexId pins;  ///< The exclusive or of their ids, which is the pin itself when there is one.

  bool operator==(const PinShare&) const = default;
};

/// The two shares that a move changed, as they are without the moving pin.
struct PinShift {
  PinShare left;
  PinShare met;
};

/// Moves pin `v` within the first `size` of `shares`, which has space for one more if `to` can be new.
inline PinShift shift_pin(PinShare* shares, int& size, VertexId v, PartId from, PartId to) {
  KERF_ASSERT(std::ranges::count(shares, shares + size, from, &PinShare::part) == 1,
              "a net lists the part of each pin once");
  PinShare* share = shares;
  while (share->part != from) ++share;
  const PinShare left = *share = {from, share->count - 1, share->pins ^ v};
  if (left.count == 0) *share = shares[--size];

  share = shares;
  while (share != shares + size && share->part != to) ++share;
  if (share == shares + size) shares[size++] = {to, 0, 0};
  const PinShare met = *share;
  *share = {to, met.count + 1, met.pins ^ v};
  return {left, met};
}

class PinCounts {
 public:
  PinCounts(const Hypergraph& hypergraph, const Parts& parts, PartId k, Pool& pool);

  [[nodiscard]] std::span<const PinShare> operator[](NetId e) const {
    return {shares_.data() + lists_[e].begin, static_cast<std::size_t>(lists_[e].size)};
  }
  /// The order of a net's shares does not count.
  bool operator==(const PinCounts& other) const {
    return pool_.sum(length(lists_), [&](NetId e) { return !std::ranges::is_permutation((*this)[e], other[e]); }) == 0;
  }
  /// The work of reading a net from one of its pins, in edges. It grows with the parts that nets touch.
  [[nodiscard]] double fanout() const {
    return 1 + static_cast<double>(further_reads_) / 2 / std::max(hypergraph_.entry_count(), 1);
  }

  void look_ahead(std::span<const VertexId> upcoming) const {
    hypergraph_.look_ahead_to_nets(
        upcoming, [&](NetId e) { prefetch(&lists_[e]); }, [&](NetId e) { prefetch(&shares_[lists_[e].begin]); });
  }
  /// Calls `visit(e)` for each net of `v`, and loads the counts of the nets that follow, on into the next vertices. It
  /// looks ahead by nets and not by vertices, because a coarse vertex may have thousands of them.
  template <class Visit>
  void for_each_net(VertexId v, const Visit& visit) const {
    constexpr int kAhead = 4 * kLookahead;
    const std::span<const NetId> nets = hypergraph_.nets_from(v);
    const int prefetching = hypergraph_.entry_count() < kCachedEntries ? 0 : length(nets) - kAhead;
    for (int i = 0, degree = hypergraph_.degree(v); i < degree; ++i) {
      if (i < prefetching) {
        prefetch(&lists_[nets[i + kAhead]]);
        const std::span<const PinShare> shares = (*this)[nets[i + kAhead / 2]];
        prefetch(&shares.front());
        prefetch(&shares[shares.size() / 2]);
        prefetch(&shares.back());
      }
      visit(nets[i]);
    }
  }

  /// Moves the pins of `moves`, `grain` of them to a task, and returns the sum of `visit(net, move, shift)` for each.
  /// A net sees its moves in their order, on one thread.
  template <class Visit>
  TotalCost shift_all(std::span<const Move> moves, int grain, const Visit& visit) {
    const auto shift = [&](NetId e, const Move& move) {
      return visit(e, move, shift_pin(&shares_[lists_[e].begin], lists_[e].size, move.vertex, move.from, move.to));
    };
    TotalCost sum = 0;
    if (!pool_.is_shared() || length(moves) <= grain) {
      for (const Move& move : moves) {
        for (const NetId e : hypergraph_.nets(move.vertex)) sum += shift(e, move);
      }
      return sum;
    }
    const Array<Link> links = link_by_net(moves, grain);
    if (links.empty()) return 0;
    std::atomic<TotalCost> total = 0;
    pool_.for_ranges(length(links), task_count(length(links), task_count(length(moves), grain)),
                     [&](int begin, int end, int) {
                       TotalCost partial = 0;
                       std::vector<int> order;
                       for (const Link& link : std::span(links).subspan(begin, end - begin)) {
                         if (link.previous != kNoLink) continue;
                         for (int i = std::exchange(last_link_[link.net], kNoLink); i != kNoLink; i = links[i].previous)
                           order.push_back(links[i].move);
                         std::ranges::sort(order);
                         for (const int i : order) partial += shift(link.net, moves[i]);
                         order.clear();
                       }
                       total += partial;
                     });
    return total;
  }

  /// Counts that start as the frozen ones. A net is copied when it first changes.
  class Draft {
   public:
    explicit Draft(const PinCounts& frozen) : frozen_(frozen), copy_of_(frozen.lists_.size(), -1) {}

    [[nodiscard]] std::span<const PinShare> operator[](NetId e) const {
      if (copy_of_[e] < 0) return frozen_[e];
      const Copy& copy = copies_[copy_of_[e]];
      return {shares_.data() + copy.begin, static_cast<std::size_t>(copy.size)};
    }

    PinShift shift(NetId e, VertexId v, PartId from, PartId to) {
      if (copy_of_[e] < 0) {
        const std::span<const PinShare> original = frozen_[e];
        copy_of_[e] = length(copies_);
        copies_.push_back({e, length(shares_), length(original)});
        shares_.resize(shares_.size() + std::min(frozen_.hypergraph_.net_size(e), frozen_.k_));
        std::ranges::copy(original, shares_.begin() + copies_.back().begin);
      }
      Copy& copy = copies_[copy_of_[e]];
      return shift_pin(&shares_[copy.begin], copy.size, v, from, to);
    }

    void clear() {
      for (const Copy& copy : copies_) copy_of_[copy.net] = -1;
      copies_.clear();
      shares_.clear();
    }

   private:
    struct Copy {
      NetId net;
      Index begin;
      int size;
    };

    const PinCounts& frozen_;
    Array<int> copy_of_;
    std::vector<Copy> copies_;
    Array<PinShare> shares_;
  };

 private:
  struct List {
    Index begin;
    int size;
  };

  /// A pin that moves. Those of one net are chained in any order.
  struct Link {
    NetId net;
    int move;
    int previous;
  };
  static constexpr int kNoLink = -1;

  Array<Link> link_by_net(std::span<const Move> moves, int grain);

  const Hypergraph& hypergraph_;
  Pool& pool_;
  PartId k_;
  std::atomic<std::int64_t> further_reads_ = 0;
  Array<int> last_link_;
  Array<List> lists_;
  Array<PinShare> shares_;
};

}  // namespace kerf
