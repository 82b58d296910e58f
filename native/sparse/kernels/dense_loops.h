// The dense product of the direct solver. See table.h for how it is included.
//
// A tile of sums stays in registers while a few rows of A meet one sliver of B (Goto and van de Geijn, 2008). Each sum
// is one chain over the depth, so its bits do not depend on the tile that it falls into.
#pragma once

namespace kerf::sparse::KERF_ISA {

/// Twelve registers of sums hide the latency of the additions, and leave room for the operands.
inline constexpr int kTileRows = 12 / Eight::kRegisters;

template <class Lanes, int kRows>
inline void subtract_tile(const DenseUpdate& update, const double* a, double* const* c, int column) {
  const std::ptrdiff_t stride = update.a_stride;
  const double* b = update.slivers + std::ptrdiff_t{column} * update.depth;
  const int* const places = update.column_places + column;
  const int first = places[0];
  Lanes sums[kRows];
  for (int i = 0; i < kRows; ++i) {
    sums[i] = Lanes::all(0);
    prefetch_any(c[i] + first + Lanes::kCount - 1);
  }
  for (const double* const end = a + update.depth; a < end; ++a, b += kLanes) {
    const Lanes entries = Lanes::load(b);
    for (int i = 0; i < kRows; ++i) sums[i] = sums[i].plus_product(Lanes::all(a[i * stride]), entries);
  }
  const int count = update.columns - column < Lanes::kCount ? update.columns - column : Lanes::kCount;
  if (count == Lanes::kCount && places[count - 1] - first == count - 1) {
    for (int i = 0; i < kRows; ++i) Lanes::load(c[i] + first).plus_product(sums[i], Lanes::all(-1)).store(c[i] + first);
    return;
  }
  double tile[kRows][Lanes::kCount];
  for (int i = 0; i < kRows; ++i) sums[i].store(tile[i]);
  for (int j = 0; j < count; ++j) {
    for (int i = 0; i < kRows; ++i) c[i][places[j]] -= tile[i][j];
  }
}

/// Takes the rows from `row` on, `kRows` at a time, and returns the first that is left.
template <int kRows>
int subtract_rows(const DenseUpdate& update, int row) {
  for (; row + kRows <= update.rows; row += kRows) {
    double* c[kRows];
    for (int i = 0; i < kRows; ++i) {
      c[i] = update.c + (update.row_places == nullptr ? row + i : update.row_places[row + i]) * update.c_stride;
    }
    const double* const a = update.a + row * update.a_stride;
    const int reach = update.first_reach + (row + kRows - 1) * update.reach_step;
    for (int column = 0; column < update.columns && column < reach; column += kLanes) {
      if (update.columns - column > Four::kCount) {
        subtract_tile<Eight, kRows>(update, a, c, column);
      } else {
        subtract_tile<Four, kRows>(update, a, c, column);
      }
    }
  }
  return row;
}

inline void subtract_product(const DenseUpdate& given) {
  const DenseUpdate update = given;
  subtract_rows<1>(update, subtract_rows<3>(update, subtract_rows<kTileRows>(update, 0)));
}

}  // namespace kerf::sparse::KERF_ISA
