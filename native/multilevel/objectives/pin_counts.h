// How many pins each net has in each part. Only the parts that a net touches are listed, so the memory is linear in
// the pins whatever k is.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "multilevel/context.h"
#include "structure/hypergraph.h"

namespace kerf {

/// The pins of one net in one part.
struct PinShare {
  PartId part;
  int count;
  VertexId pins;  ///< The exclusive or of their ids, which is the pin itself when there is one.
};

/// The two shares that a move changed, as they are without the moving pin.
struct PinShift {
  PinShare left;
  PinShare met;
};

/// Moves pin `v` within the first `size` of `shares`, which has space for one more if `to` can be new.
inline PinShift shift_pin(PinShare* shares, int& size, VertexId v, PartId from, PartId to) {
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
  PinShift shift(NetId e, VertexId v, PartId from, PartId to) {
    return shift_pin(&shares_[lists_[e].begin], lists_[e].size, v, from, to);
  }

  /// Counts that start as the frozen ones. A net is copied when it first changes.
  class Draft {
   public:
    Draft(const PinCounts& frozen, const Hypergraph& hypergraph)
        : frozen_(frozen), hypergraph_(hypergraph), copy_of_(hypergraph.net_count(), -1) {}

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
        shares_.resize(shares_.size() + std::min(hypergraph_.net_size(e), frozen_.k_));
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
    const Hypergraph& hypergraph_;
    Array<int> copy_of_;
    std::vector<Copy> copies_;
    Array<PinShare> shares_;
  };

 private:
  struct List {
    Index begin;
    int size;
  };

  PartId k_;
  Array<List> lists_;
  Array<PinShare> shares_;
};

}  // namespace kerf
