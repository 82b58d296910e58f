#pragma once

#include <vector>

#include "support/array.h"

namespace kerf {

/// A binary max-heap of small whole numbers whose keys can change. Among equal keys the one set last tends to come
/// first, which keeps a local search on the track of its last move. Without `kSinksOnTies`, ties fall as they do in
/// lib/core/heap.ts.
template <class Key, bool kSinksOnTies = true>
class Heap {
 public:
  explicit Heap(int bound = 0) : places_(bound, kAbsent) {}

  /// Makes room for the ids below `bound`.
  void reserve(int bound) {
    if (bound > length(places_)) places_.resize(bound, kAbsent);
  }

  [[nodiscard]] bool empty() const { return entries_.empty(); }
  [[nodiscard]] bool contains(int id) const { return places_[id] != kAbsent; }
  [[nodiscard]] int top() const { return entries_[0].id; }
  [[nodiscard]] Key top_key() const { return entries_[0].key; }

  /// Inserts `id`, or changes its key.
  void set(int id, Key key) {
    const int place = places_[id];
    if (place == kAbsent) {
      entries_.emplace_back();
      rise(length(entries_) - 1, {key, id});
    } else if (key < entries_[place].key) {
      sink(place, {key, id});
    } else {
      rise(place, {key, id});
    }
  }

  int pop() {
    const int id = top();
    const Entry last = entries_.back();
    entries_.pop_back();
    if (!empty()) sink(0, last);
    places_[id] = kAbsent;
    return id;
  }

  void clear() {
    for (const Entry& entry : entries_) places_[entry.id] = kAbsent;
    entries_.clear();
  }

 private:
  static constexpr int kAbsent = -1;
  struct Entry {
    Key key;
    int id;
  };

  void put(int place, Entry entry) {
    entries_[place] = entry;
    places_[entry.id] = place;
  }

  void rise(int place, Entry entry) {
    while (place > 0 && entries_[(place - 1) / 2].key <= entry.key) {
      put(place, entries_[(place - 1) / 2]);
      place = (place - 1) / 2;
    }
    put(place, entry);
  }

  void sink(int place, Entry entry) {
    const int size = length(entries_);
    while (place < size / 2) {
      int child = 2 * place + 1;
      child += static_cast<int>(child + 1 < size && entries_[child].key < entries_[child + 1].key);
      if (kSinksOnTies ? entries_[child].key < entry.key : entries_[child].key <= entry.key) break;
      put(place, entries_[child]);
      place = child;
    }
    put(place, entry);
  }

  Array<Entry> entries_;
  Array<int> places_;
};

}  // namespace kerf
