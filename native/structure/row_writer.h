// Builds rows of unknown number and length on all threads.
//
// Each task writes its rows into a buffer of its worker, and keeps a copy of the exact size. The copies are then
// joined. So nothing is counted twice, and no more is reserved than is used. Cost: two copies of the result.
#pragma once

#include <algorithm>
#include <vector>

#include "structure/rows.h"

namespace kerf {

/// The rows of one task. `costs` is the caller's to fill, with one for each entry or one for each row.
class RowPiece {
 public:
  /// Where up to `count` more entries, or costs, may be written. `advance` then says how many were.
  int* entry_space(int count) { return space(entries_, entry_count_, count); }
  Cost* cost_space(int count) { return space(costs_, cost_count_, count); }
  /// Ends a row.
  void advance(int entries, int costs) {
    ends_.push_back(entry_count_ += entries);
    cost_count_ += costs;
  }

 private:
  friend struct WrittenRows;

  static int* space(Array<int>& array, std::size_t used, int count) {
    if (used + count > array.size()) array.resize(std::max(used + count, 2 * array.size()));
    return array.data() + used;
  }

  Array<Index> ends_;
  Array<int> entries_;
  Array<Cost> costs_;
  Index entry_count_ = 0;
  Index cost_count_ = 0;
};

struct WrittenRows {
  /// `write(begin, end, piece, worker)` adds the rows that a range of the items below `count` makes.
  template <class Write>
  WrittenRows(int count, int grain, Pool& pool, const Write& write) {
    std::vector<RowPiece> pieces(std::max(task_count(count, grain), 1));
    PerWorker<RowPiece> buffers(pool);
    pool.for_ranges(count, grain, [&](int begin, int end, int worker) {
      if (pieces.size() == 1) return write(begin, end, pieces[0], worker);
      RowPiece& buffer = buffers.get(worker);
      write(begin, end, buffer, worker);
      hand_over(buffer, pieces[begin / grain]);
    });
    join(pieces, pool);
  }

  Rows rows;
  Array<Cost> costs;

 private:
  static void hand_over(RowPiece& buffer, RowPiece& piece);
  void join(std::vector<RowPiece>& pieces, Pool& pool);
};

}  // namespace kerf
