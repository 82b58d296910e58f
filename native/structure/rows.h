#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <span>
#include <utility>

#include "structure/types.h"
#include "support/buckets.h"
#include "support/cpu.h"

namespace kerf {

/// A list of ids for each row, in compressed form. It either views the caller's arrays or owns its own.
class Rows {
 public:
  Rows() = default;
  Rows(std::span<const Index> offsets, std::span<const int> entries)
      : size_(length(offsets) - 1), total_(length(entries)), offsets_(offsets.data()), entries_(entries.data()) {}
  Rows(Array<Index>&& offsets, Array<int>&& entries) : Rows(std::span(offsets), std::span(entries)) {
    own_offsets_ = std::move(offsets);
    own_entries_ = std::move(entries);
  }
  Rows(Rows&&) = default;
  Rows& operator=(Rows&&) = default;

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] Index total() const { return total_; }
  [[nodiscard]] Index begin(int row) const { return offsets_[row]; }
  [[nodiscard]] Index end(int row) const { return offsets_[row + 1]; }
  [[nodiscard]] int width(int row) const { return end(row) - begin(row); }
  [[nodiscard]] std::span<const Index> offsets() const { return {offsets_, offsets_ + size_ + 1}; }
  [[nodiscard]] const int* entries() const { return entries_; }
  [[nodiscard]] std::span<const int> operator[](int row) const { return {entries_ + begin(row), entries_ + end(row)}; }
  /// The entries of the rows from `first` up to, but without, `last`.
  [[nodiscard]] std::span<const int> between(int first, int last) const {
    return {entries_ + begin(first), entries_ + begin(last)};
  }

  [[nodiscard]] bool has_repeats(int row) const {
    Array<int> sorted(entries_ + begin(row), entries_ + end(row));
    std::ranges::sort(sorted);
    return std::ranges::adjacent_find(sorted) != sorted.end();
  }

  void prefetch_offset(int row) const { prefetch(offsets_ + row); }
  /// Both ends of the row. The processor streams what lies between them.
  void prefetch_entries(int row) const {
    prefetch(entries_ + begin(row));
    prefetch(entries_ + std::min(end(row), begin(row) + 16));
  }

 private:
  Array<Index> own_offsets_;
  Array<int> own_entries_;
  int size_ = 0;
  Index total_ = 0;
  const Index* offsets_ = nullptr;
  const int* entries_ = nullptr;
};

/// Builds rows one after the other.
class RowBuilder {
 public:
  void reserve(int rows, Index entries) {
    offsets_.reserve(rows + std::size_t{1});
    entries_.reserve(entries);
  }
  void push(int id) { entries_.push_back(id); }
  void push(std::span<const int> ids) { entries_.insert(entries_.end(), ids.begin(), ids.end()); }
  [[nodiscard]] int open_width() const { return length(entries_) - offsets_.back(); }
  void discard_row() { entries_.resize(offsets_.back()); }
  void close_row() { offsets_.push_back(length(entries_)); }
  Rows finish() { return {std::move(offsets_), std::move(entries_)}; }

 private:
  Array<Index> offsets_ = {0};
  Array<int> entries_;
};

/// Sorts about `expected` values into rows, and keeps their order. `emit(item, put)` calls `put(row, value)`, and is
/// called twice for each item below `items`. Many rows are first sorted into bands, each of which fits into a cache.
template <class Emit>
Rows sort_into_rows(int rows, int items, Index expected, Pool& pool, const Emit& emit) {
  constexpr int kBandBits = 8;
  const int shift = std::max(static_cast<int>(std::bit_width(static_cast<unsigned>(rows))) - kBandBits, 0);
  if (shift == 0 || expected < (1 << 17)) {
    Buckets<int> sorted = scatter_items<int>(items, shift == 0 ? expected : 0, rows, pool, emit);
    return {std::move(sorted.offsets), std::move(sorted.values)};
  }
  struct Entry {
    int row;
    int value;
  };
  const int count = ((rows - 1) >> shift) + 1;
  Buckets<Entry> bands = scatter_items<Entry>(items, expected, count, pool, [&](int item, const auto& put) {
    emit(item, [&](int row, int value) { put(row >> shift, {row, value}); });
  });
  Array<Index> offsets(rows + std::size_t{1});
  Array<int> entries(bands.values.size());
  offsets[0] = 0;
  pool.for_ranges(rows, 1 << shift, [&](int begin, int end, int) {
    // The place after a row's offset counts its entries, then follows them, and ends as the next row's offset.
    Index* const next = offsets.data() + 1;
    std::fill(next + begin, next + end, 0);
    for (const Entry& entry : bands[begin >> shift]) ++next[entry.row];
    Index total = bands.offsets[begin >> shift];
    for (int row = begin; row < end; ++row) total += std::exchange(next[row], total);
    for (const Entry& entry : bands[begin >> shift]) entries[next[entry.row]++] = entry.value;
  });
  return {std::move(offsets), std::move(entries)};
}

/// For each label below `count`, the positions that hold it, in rising order.
inline Rows members_of(std::span<const int> labels, int count, Pool& pool) {
  return sort_into_rows(count, length(labels), length(labels), pool,
                        [&](int i, const auto& put) { put(labels[i], i); });
}

}  // namespace kerf
