#pragma once

#include "support/bitset.h"
#include "support/pool.h"

namespace kerf {

/// Ids that wait for something. Threads may add them in any order and more than once, and they come out once each in
/// rising order. A second bit set marks the words in use, so a short list costs little whatever the bound.
class Worklist {
 public:
  explicit Worklist(int bound) : ids_(bound), words_(ids_.word_count()) {}

  /// `shared` is whether other threads are inserting.
  void insert(int id, bool shared) {
    if (ids_.insert(id, shared)) words_.insert(Bitset::word_of(id), shared);
  }

  /// Returns the ids, and empties the list.
  Array<int> drain(Pool& pool) {
    int used = 0;
    for (int group = 0; group < words_.word_count(); ++group) used += words_.count_in(group);
    constexpr int kWordsPerTask = 128;
    const int grain = 1 + static_cast<int>(std::int64_t{kWordsPerTask} * words_.word_count() / (used + 1));
    return pool.collect<int>(words_.word_count(), grain, [&](int group, Array<int>& list, int) {
      words_.for_each_in(group, [&](int word) {
        ids_.for_each_in(word, [&](int id) { list.push_back(id); });
        ids_.clear_word(word);
      });
      words_.clear_word(group);
    });
  }

 private:
  Bitset ids_;
  Bitset words_;
};

}  // namespace kerf
