#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "support/array.h"

namespace kerf {

/// Sums values by key, for keys from 0 to a bound. Adding has no branch, and clearing costs one step for each key seen.
template <class Value>
class Tally {
 public:
  explicit Tally(int bound) : cells_(bound, Cell{}), keys_(static_cast<std::size_t>(bound) + 1) {}

  void add(int key, Value value) {
    Cell& cell = cells_[key];
    keys_[size_] = key;
    size_ += cell.unseen;
    cell.unseen = 0;
    cell.sum += value;
  }

  [[nodiscard]] Value operator[](int key) const { return cells_[key].sum; }
  /// The keys in the order in which they first came.
  [[nodiscard]] std::span<const int> keys() const { return {keys_.data(), size_}; }

  void clear() {
    for (const int key : keys()) cells_[key] = {};
    size_ = 0;
  }

 private:
  struct Cell {
    Value sum{};
    unsigned unseen = 1;
  };

  Array<Cell> cells_;
  Array<int> keys_;
  std::size_t size_ = 0;
};

}  // namespace kerf
