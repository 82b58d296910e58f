#include "structure/row_writer.h"

namespace kerf {

void WrittenRows::hand_over(RowPiece& buffer, RowPiece& piece) {
  const auto copy = [](const Array<int>& from, Index count, Array<int>& to) {
    to.resize(count);
    std::copy_n(from.data(), count, to.data());
  };
  copy(buffer.ends_, length(buffer.ends_), piece.ends_);
  copy(buffer.entries_, piece.entry_count_ = std::exchange(buffer.entry_count_, 0), piece.entries_);
  copy(buffer.costs_, piece.cost_count_ = std::exchange(buffer.cost_count_, 0), piece.costs_);
  buffer.ends_.clear();
}

void WrittenRows::join(std::vector<RowPiece>& pieces, Pool& pool) {
  struct Start {
    int row = 0;
    Index entry = 0;
    Index cost = 0;
  };
  std::vector<Start> starts(1);
  for (const RowPiece& piece : pieces) {
    const Start last = starts.back();
    starts.push_back({last.row + length(piece.ends_), last.entry + piece.entry_count_, last.cost + piece.cost_count_});
  }
  Array<Index> offsets(starts.back().row + std::size_t{1});
  Array<int> entries(starts.back().entry);
  offsets[0] = 0;
  pool.for_tasks(length(pieces), [&](int i, int) {
    std::ranges::transform(pieces[i].ends_, offsets.data() + starts[i].row + 1,
                           [&](Index end) { return starts[i].entry + end; });
    std::copy_n(std::exchange(pieces[i].entries_, {}).data(), pieces[i].entry_count_, entries.data() + starts[i].entry);
  });
  rows = {std::move(offsets), std::move(entries)};
  // Only now, so that the costs can take the memory that the pieces' entries had.
  costs.resize(starts.back().cost);
  pool.for_tasks(costs.empty() ? 0 : length(pieces), [&](int i, int) {
    std::copy_n(pieces[i].costs_.data(), pieces[i].cost_count_, costs.data() + starts[i].cost);
  });
}

}  // namespace kerf
