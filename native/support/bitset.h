#pragma once

#include <bit>
#include <cstdint>
#include <utility>

#include "support/array.h"
#include "support/atomic.h"

namespace kerf {

/// A set of the ids below a bound. Threads may insert or set different ids at the same time. They write only if they
/// must, so that other cores keep their copy of the cache line.
class Bitset {
 public:
  static constexpr int kWordSize = 64;

  explicit Bitset(int bound) : words_(bound / kWordSize + 1, 0) {}

  [[nodiscard]] int word_count() const { return length(words_); }
  [[nodiscard]] static int word_of(int id) { return static_cast<int>(static_cast<unsigned>(id) / kWordSize); }
  [[nodiscard]] int count_in(int word) const { return words_[word] == 0 ? 0 : std::popcount(words_[word]); }
  [[nodiscard]] bool contains(int id) const { return (relaxed::load(words_[word_of(id)]) & bit(id)) != 0; }

  /// Returns whether `id` is the first member of its word. `shared` is whether other threads are inserting.
  bool insert(int id, bool shared) {
    std::uint64_t& word = words_[word_of(id)];
    if (shared) return !contains(id) && relaxed::set_bits(word, bit(id)) == 0;
    return std::exchange(word, word | bit(id)) == 0;
  }
  void set(int id, bool member) {
    if (contains(id) != member) relaxed::flip_bits(words_[word_of(id)], bit(id));
  }
  void clear_word(int word) { words_[word] = 0; }

  /// Calls `visit(id)` for the members in a word, in rising order.
  template <class Visit>
  void for_each_in(int word, const Visit& visit) const {
    for (std::uint64_t rest = words_[word]; rest != 0; rest &= rest - 1)
      visit(word * kWordSize + std::countr_zero(rest));
  }

 private:
  static std::uint64_t bit(int id) { return std::uint64_t{1} << (static_cast<unsigned>(id) % kWordSize); }

  Array<std::uint64_t> words_;
};

}  // namespace kerf
