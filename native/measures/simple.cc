// Checks rows for repeats, loops and symmetry in one parallel pass, in linear time whatever their order and their
// length.
//
// A row that does not rise goes through a hash table. For symmetry, each edge adds a 64-bit hash of its ends and its
// cost from the lower end, and subtracts it from the higher. That needs no memory and no scattered reads, where an
// exact check of unsorted rows needs a transposed copy. Symmetric rows always sum to 0, and others do so about once in
// 2^64 calls. The hashes are keyed anew for each call, so that no input is reliably slow or misjudged.
#include "measures/simple.h"

#include <bit>
#include <chrono>
#include <functional>

#include "support/random.h"

namespace kerf::measures {
namespace {

class RepeatFinder {
 public:
  RepeatFinder(std::span<const VertexId> entries, Seed key) : entries_(entries), key_(key) {}

  bool has_repeat(Index begin, Index end) {
    const auto row = entries_.subspan(begin, end - begin);
    if (std::ranges::adjacent_find(row, std::greater_equal()) == row.end()) return false;
    const std::size_t size = std::bit_ceil(std::max(2 * row.size(), kLeastSlots));
    if (slots_.size() < size) slots_.assign(size, -1);
    for (Index i = begin; i < end; ++i) {
      std::size_t slot = mix(key_, entries_[i]) & (size - 1);
      // A slot holds a position. One that is outside this row counts as free, so the table is never cleared.
      for (; static_cast<unsigned>(slots_[slot] - begin) < row.size(); slot = (slot + 1) & (size - 1)) {
        if (entries_[slots_[slot]] == entries_[i]) return true;
      }
      slots_[slot] = i;
    }
    return false;
  }

 private:
  /// Short rows seldom collide in this many, which still fit into the first-level cache.
  static constexpr std::size_t kLeastSlots = 2048;

  std::span<const VertexId> entries_;
  Seed key_;
  Array<Index> slots_;
};

/// What the edges of a vertex add to the sum. A loop adds a hash that nothing takes away.
Seed signed_hashes(const UserRows& graph, VertexId v, Seed key) {
  Seed sum = 0;
  for (Index i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
    const VertexId u = graph.entries[i];
    Seed hash = mix(key, static_cast<Seed>(std::min(u, v)) << 32 | static_cast<unsigned>(std::max(u, v)));
    // Adding 0 turns -0 into 0.
    if (!graph.costs.empty()) hash = mix(key, hash ^ std::bit_cast<Seed>(graph.costs[i] + 0.0));
    const Seed flip = -static_cast<Seed>(u < v);
    sum += (hash ^ flip) - flip;
  }
  return sum;
}

}  // namespace

bool is_simple(const UserRows& rows, Pool& pool, bool allows_repeats) {
  const Seed key = mix(std::chrono::steady_clock::now().time_since_epoch().count(), 0);
  PerWorker<RepeatFinder> finders(pool);
  std::atomic<bool> repeats = false;
  std::atomic<Seed> balance = 0;
  rows.for_chunks(pool, [&](int, int begin, int end, int worker) {
    if (repeats) return;
    RepeatFinder& finder = finders.get(worker, rows.entries, key);
    Seed sum = 0;
    for (int row = begin; row < end; ++row) {
      if (!allows_repeats && finder.has_repeat(rows.offsets[row], rows.offsets[row + 1])) repeats = true;
      if (!rows.are_nets) sum += signed_hashes(rows, row, key);
    }
    balance += sum;
  });
  return !repeats && balance == 0;
}

}  // namespace kerf::measures
