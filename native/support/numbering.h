#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "support/array.h"

namespace kerf {

/// Numbers ids as they come, by open addressing.
class Numbering {
 public:
  /// For up to `most` different ids below `bound`.
  Numbering(std::size_t most, std::size_t bound) : slots_(std::bit_ceil(2 * std::min(most, bound) + 1), {kFree, 0}) {}

  int operator()(int id) {
    std::size_t slot = (id * 0x9e3779b97f4a7c15ULL) >> 32;
    while (slots_[slot &= slots_.size() - 1].id != id && slots_[slot].id != kFree) ++slot;
    if (slots_[slot].id == kFree) slots_[slot] = {id, count_++};
    return slots_[slot].number;
  }
  [[nodiscard]] int count() const { return count_; }

 private:
  static constexpr int kFree = -1;
  struct Slot {
    int id;
    int number;
  };

  Array<Slot> slots_;
  int count_ = 0;
};

}  // namespace kerf
