// What ranks send to each other when they regroup: records of 32-bit words.
//
// A record begins with its length and its subject. For a vertex, the subject is its new index, and its weights and its
// edges follow, each edge with its cost first. For a net it is kNetRecord, and its cost and its pins follow. A vertex
// of the receiver is written as its index, and any other as the complement of its rank and then its index.
#pragma once

#include <array>
#include <bit>
#include <cstring>

#include "multilevel/ranks/level.h"
#include "structure/row_writer.h"

namespace kerf {

inline constexpr int kNetRecord = -1;

class RecordWriter {
 public:
  /// For up to `amounts` costs and weights, and `vertices` names.
  RecordWriter(RowPiece& piece, int receiver, int subject, int amounts, int vertices)
      : piece_(piece), receiver_(receiver), words_(piece.entry_space(2 + 2 * amounts + 2 * vertices)) {
    words_[1] = subject;
  }

  template <class Amount>
  void put(Amount amount) {
    std::memcpy(words_ + size_, &amount, sizeof amount);
    size_ += static_cast<int>(sizeof(Amount) / kWordBytes);
  }
  void put(Place place) {
    if (place.rank != receiver_) words_[size_++] = ~place.rank;
    words_[size_++] = place.index;
  }
  /// `costs` is how many the caller has added to the piece.
  void close(int costs = 0) { piece_.advance(words_[0] = size_, costs); }

 private:
  static constexpr std::size_t kWordBytes = 4;

  RowPiece& piece_;
  int receiver_;
  int* words_;
  int size_ = 2;
};

class RecordReader {
 public:
  /// Reads the record with which `words` begin.
  RecordReader(std::span<const int> words, int receiver) : receiver_(receiver) {
    require(words.size() >= 2 && words[0] >= 2 && words[0] <= length(words), "whole records");
    words_ = words.first(words[0]);
  }

  [[nodiscard]] int size() const { return length(words_); }
  [[nodiscard]] int subject() const { return words_[1]; }
  [[nodiscard]] bool at_end() const { return next_ == words_.size(); }

  Cost cost() { return static_cast<Cost>(word() & INT32_MAX); }
  Weight weight() {
    const auto weight = std::bit_cast<Weight>(std::array{word(), word()});
    require(weight >= 0 && weight <= Weight{1} << 53, "weights in range");
    return weight;
  }
  Place place() {
    const int first = word();
    return first >= 0 ? Place{receiver_, first} : Place{~first, word()};
  }

 private:
  int word() {
    require(!at_end(), "whole records");
    return words_[next_++];
  }

  int receiver_;
  std::span<const int> words_;
  std::size_t next_ = 2;
};

/// Gives each vertex of a new level a local id: an own one its index, and the others the next ids as they come.
class Labels {
 public:
  /// It has room for about `expected` foreign vertices, and then grows.
  Labels(int rank, int ranks, VertexId owned, VertexId expected)
      : rank_(rank),
        ranks_(ranks),
        owned_(owned),
        slots_(std::bit_ceil(2 * static_cast<std::size_t>(expected) + 1024), {0, kNoVertex}) {}

  [[nodiscard]] VertexId count() const { return owned_ + length(foreign_); }
  [[nodiscard]] std::span<const Place> foreign() const { return foreign_; }
  [[nodiscard]] Place place(VertexId label) const {
    return label < owned_ ? Place{rank_, label} : foreign_[label - owned_];
  }

  VertexId operator()(Place place) {
    if (place.rank == rank_) {
      require(place.index >= 0 && place.index < owned_, "indices in range");
      return place.index;
    }
    Slot& slot = slot_of(place.packed());
    return slot.label != kNoVertex ? slot.label : add(place, slot);
  }

 private:
  struct Slot {
    std::uint64_t key;
    VertexId label;
  };

  VertexId add(Place place, Slot& slot) {
    require(place.rank >= 0 && place.rank < ranks_ && place.index >= 0, "ranks in range");
    slot = {place.packed(), count()};
    foreign_.push_back(place);
    if (2 * foreign_.size() > slots_.size()) {
      slots_.assign(2 * slots_.size(), {0, kNoVertex});
      for (int i = 0; i < length(foreign_); ++i) slot_of(foreign_[i].packed()) = {foreign_[i].packed(), owned_ + i};
    }
    return count() - 1;
  }

  Slot& slot_of(std::uint64_t key) {
    std::size_t at = (key * 0x9e3779b97f4a7c15ULL) >> 32;
    while (slots_[at &= slots_.size() - 1].label != kNoVertex && slots_[at].key != key) ++at;
    return slots_[at];
  }

  int rank_;
  int ranks_;
  VertexId owned_;
  Array<Place> foreign_;
  Array<Slot> slots_;
};

}  // namespace kerf
