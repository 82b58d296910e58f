#pragma once

#include <cstddef>
#include <span>
#include <utility>

#include "structure/types.h"
#include "support/array.h"

namespace kerf {

/// A list of ids for each row. It either views the caller's compressed rows or owns rows that may have gaps between
/// them. Gaps let threads write rows of unknown length straight to their final place.
class Rows {
 public:
  Rows() = default;
  Rows(std::span<const Index> offsets, std::span<const int> entries)
      : size_(length(offsets) - 1), total_(length(entries)), bounds_(offsets.data()), entries_(entries.data()) {}
  /// `bounds` holds the begin and the end of each row in turn, and `total` is the sum of the rows' lengths.
  Rows(Array<Index> bounds, Array<int> entries, Index total)
      : own_bounds_(std::move(bounds)),
        own_entries_(std::move(entries)),
        size_(static_cast<int>(own_bounds_.size() / 2)),
        total_(total),
        stride_(2),
        bounds_(own_bounds_.data()),
        entries_(own_entries_.data()) {}
  Rows(Rows&&) = default;
  Rows& operator=(Rows&&) = default;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Index total() const { return total_; }
  [[nodiscard]] Index begin(int row) const { return bounds_[row * stride_]; }
  [[nodiscard]] Index end(int row) const { return bounds_[row * stride_ + 1]; }
  [[nodiscard]] int width(int row) const { return end(row) - begin(row); }
  [[nodiscard]] const int* entries() const { return entries_; }
  [[nodiscard]] std::span<const int> operator[](int row) const { return {entries_ + begin(row), entries_ + end(row)}; }

 private:
  Array<Index> own_bounds_;
  Array<int> own_entries_;
  int size_ = 0;
  Index total_ = 0;
  std::size_t stride_ = 1;
  const Index* bounds_ = nullptr;
  const int* entries_ = nullptr;
};

/// Builds rows one after the other.
class RowBuilder {
 public:
  void reserve(int rows, Index entries) {
    bounds_.reserve(2 * static_cast<std::size_t>(rows));
    entries_.reserve(entries);
  }
  void push(int id) { entries_.push_back(id); }
  [[nodiscard]] int open_width() const { return length(entries_) - begin_; }
  void discard_row() { entries_.resize(begin_); }
  void close_row() {
    bounds_.push_back(begin_);
    bounds_.push_back(begin_ = length(entries_));
  }
  Rows finish() { return {std::move(bounds_), std::move(entries_), begin_}; }

 private:
  Array<Index> bounds_;
  Array<int> entries_;
  Index begin_ = 0;
};

/// Sorts values into rows by counting. `for_each_pair(visit)` calls `visit(row, value)`, and is called twice.
template <class ForEachPair>
Rows bucket(int rows, const ForEachPair& for_each_pair) {
  Array<Index> bounds(2 * static_cast<std::size_t>(rows), 0);
  for_each_pair([&](std::size_t row, int) { ++bounds[2 * row]; });
  Index total = 0;
  for (std::size_t i = 0; i < bounds.size(); i += 2) {
    const Index width = bounds[i];
    bounds[i] = bounds[i + 1] = total;
    total += width;
  }
  Array<int> entries(total);
  for_each_pair([&](std::size_t row, int value) { entries[bounds[2 * row + 1]++] = value; });
  return {std::move(bounds), std::move(entries), total};
}

/// For each label below `count`, the positions that hold it, in rising order.
inline Rows members_of(std::span<const int> labels, int count) {
  return bucket(count, [&](auto visit) {
    for (int i = 0; i < length(labels); ++i) visit(labels[i], i);
  });
}

}  // namespace kerf
