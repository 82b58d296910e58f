// A graph or a hypergraph as its user gave it, before any weight is scaled.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "structure/types.h"
#include "support/pool.h"

namespace kerf::measures {

/// The offsets rise from 0 to the number of entries, and the entries are vertices.
struct UserRows {
  /// Whether the rows are nets, and not the neighbours of each vertex.
  bool are_nets = false;
  std::span<const Index> offsets;
  std::span<const VertexId> entries;
  /// One for each net, or for each entry of a graph. Empty when all are 1.
  std::span<const double> costs;

  [[nodiscard]] int count() const { return length(offsets) - 1; }

  /// The rows fall into chunks of about equal work, which depend on the offsets alone.
  [[nodiscard]] int chunks() const { return static_cast<int>(work_before(count()) / kChunkWork) + 1; }

  /// Calls `body(chunk, begin, end, worker)` with the rows of each chunk.
  template <class Body>
  void for_chunks(Pool& pool, const Body& body) const {
    pool.for_tasks(chunks(),
                   [&](int chunk, int worker) { body(chunk, first_row(chunk), first_row(chunk + 1), worker); });
  }

 private:
  /// About as long as it takes to start a thread.
  static constexpr std::int64_t kChunkWork = 1 << 17;

  [[nodiscard]] std::int64_t work_before(int row) const { return std::int64_t{offsets[row]} + row; }

  [[nodiscard]] int first_row(int chunk) const {
    int low = 0;
    for (int high = count(); low < high;) {
      const int middle = low + (high - low) / 2;
      if (work_before(middle) < chunk * kChunkWork) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
};

}  // namespace kerf::measures
