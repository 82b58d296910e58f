#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "support/array.h"

namespace kerf {

/// Sums values by key, for a few keys at a time out of many. It is a hash table no larger than those keys need, so it
/// stays in the nearest cache, where a Tally would miss on every key of an input with shuffled ids.
template <class Value>
class SparseTally {
 public:
  /// Keys are below `bound`.
  explicit SparseTally(int bound) : bound_(bound) {}

  /// Fills the empty table. `source(add)` calls `add(key, value)`, with up to `keys` different keys.
  template <class Source>
  void add_all(std::int64_t keys, const Source& source) {
    expect(keys);
    Cell* const cells = cells_.data();
    std::uint32_t* const used = used_.data();
    std::size_t size = 0;
    if (std::cmp_greater_equal(mask_ + 1, bound_)) {
      // Each key has a cell of its own.
      source([&](int key, Value value) { size = note(cells[key], used, size, key, key, value); });
    } else {
      source([&](int key, Value value) { size = add(cells, used, size, place_of(key), key, value); });
    }
    size_ = size;
  }

  /// Calls `visit(key, sum)` in the order in which the keys first came, and empties the table.
  template <class Visit>
  void drain(const Visit& visit) {
    for (std::size_t i = 0, size = std::exchange(size_, 0); i < size; ++i) {
      const Cell cell = std::exchange(cells_[used_[i]], {});
      visit(cell.key, cell.sum);
    }
  }

 private:
  struct Cell {
    int key = INT32_MIN;  ///< The sign alone marks a free cell.
    Value sum{};
  };

  /// Makes the empty table ready for up to `keys` different keys.
  void expect(std::int64_t keys) {
    constexpr std::int64_t kLeastCells = 4096;
    constexpr std::int64_t kDirect = 1 << 15;
    const auto wanted = static_cast<std::uint32_t>(
        std::clamp<std::int64_t>(std::max({4 * keys, kLeastCells, bound_ < kDirect ? bound_ : 0}), 2, bound_ + 1));
    const std::uint32_t cells = std::bit_ceil(wanted);
    if (cells - 1 == mask_) return;
    mask_ = cells - 1;
    shift_ = 32 - std::countr_zero(cells);
    if (cells <= cells_.size()) return;
    cells_.assign(cells, Cell{});
    used_.resize(cells + std::size_t{1});
  }

  [[nodiscard]] std::size_t place_of(int key) const { return static_cast<std::uint32_t>(key) * 0x9e3779b1U >> shift_; }

  std::size_t add(Cell* cells, std::uint32_t* used, std::size_t size, std::size_t place, int key, Value value) const {
    // One test, and not two: whether a key is new cannot be foreseen, but a collision is rare.
    while ((cells[place].key | (key & cells[place].key >> 31)) << 1 != key << 1)
      [[unlikely]] place = (place + 1) & mask_;
    return note(cells[place], used, size, place, key, value);
  }

  static std::size_t note(Cell& cell, std::uint32_t* used, std::size_t size, std::size_t place, int key, Value value) {
    used[size] = static_cast<std::uint32_t>(place);
    size += static_cast<std::uint32_t>(cell.key) >> 31;
    cell = {key, cell.sum + value};
    return size;
  }

  std::int64_t bound_;
  std::size_t mask_ = 0;
  std::size_t shift_ = 0;
  std::size_t size_ = 0;
  Array<Cell> cells_;
  Array<std::uint32_t> used_;
};

}  // namespace kerf
