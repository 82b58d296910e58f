#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "support/array.h"

namespace kerf {

/// A max-queue with steps of constant time. It sorts items by the leading bits of their float `key`, so keys within
/// about 3% of one another may count as equal. Among equals, the last to come is the first to go.
template <class Item>
class BucketQueue {
 public:
  [[nodiscard]] bool empty() const { return top_ == kNone; }
  /// Compares as the greatest key does, and is below all others when the queue is empty.
  [[nodiscard]] int top_rank() const { return top_; }

  static int rank_of(float key) {
    const auto bits = std::bit_cast<std::uint32_t>(key);
    return static_cast<int>((bits >> 31 != 0 ? ~bits : bits | 1U << 31) >> (32 - kBits));
  }

  void push(const Item& item) {
    const int rank = rank_of(item.key);
    std::uint64_t& word = filled_[rank / 64];
    nodes_.push_back({item, (word >> rank % 64 & 1) != 0 ? heads_[rank] : kNone});
    heads_[rank] = length(nodes_) - 1;
    word |= std::uint64_t{1} << rank % 64;
    top_ = std::max(top_, rank);
  }

  Item pop() {
    const Node& node = nodes_[heads_[top_]];
    heads_[top_] = node.next;
    if (node.next == kNone) {
      int word = top_ / 64;
      filled_[word] ^= std::uint64_t{1} << top_ % 64;
      while (word > 0 && filled_[word] == 0) --word;
      top_ = 64 * word + static_cast<int>(std::bit_width(filled_[word])) - 1;
    }
    return node.item;
  }

  /// Also frees the places of the items that were popped.
  void clear() {
    nodes_.clear();
    filled_ = {};
    top_ = kNone;
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int kBits = 14;  // The sign, the exponent, and five more.

  struct Node {
    Item item;
    int next;
  };

  Array<Node> nodes_;
  Array<int> heads_ = Array<int>(1 << kBits);  ///< Set only for the buckets that are filled.
  std::array<std::uint64_t, (1 << kBits) / 64> filled_{};
  int top_ = kNone;
};

}  // namespace kerf
