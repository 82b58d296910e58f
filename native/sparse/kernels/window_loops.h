// The products of the padded formats, one window of rows at a time. See table.h for how it is included.
//
// A padding zero that meets an infinity or a NaN in x makes its row's sum NaN, and it can do no other harm. So a row
// whose sum is NaN is worked out again from the compressed rows, and the inner loops need no masks.
#pragma once

#include "sparse/kernels/row_loops.h"

namespace kerf::sparse::KERF_ISA {

/// A matrix of more entries than this is taken to come from memory.
inline constexpr int kLeastStreamed = 1 << 22;

/// Memory serves several streams faster than one. So while a stream is read, its next stretch is asked for as four.
inline void read_ahead(const void* place) {
  constexpr std::uintptr_t kStretch = 1 << 17;
  const std::uintptr_t ahead = reinterpret_cast<std::uintptr_t>(place) + kStretch;
  const std::uintptr_t line = ahead % kStretch / 64;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): the address may lie beyond the array.
  prefetch_far(reinterpret_cast<const void*>(ahead - ahead % kStretch + line % 4 * (kStretch / 4) + line / 4 * 64));
}

/// Stores the sums of a window. That of its row i is at `places[i]`, or without them at i.
inline void deliver(const Csr& csr, Range rows, const double* sums, const std::uint16_t* places,
                    const Product& product) {
  double* const y = product.y.data + rows.begin;
  const double alpha = product.y.scaling.alpha.re;
  const double beta = product.y.scaling.beta.re;
  for (int i = 0; i < rows.size();) {
    for (; i + kLanes <= rows.size(); i += kLanes) {
      const Eight found = places == nullptr ? Eight::load(sums + i) : Eight::gather(sums, places + i);
      if (found.has_nan()) break;
      const Eight scaled = found.times(Eight::all(alpha));
      (beta == 0 ? scaled : scaled.plus(Eight::all(beta).times(Eight::load(y + i)))).store(y + i);
    }
    for (const int stop = i + kLanes; i < stop && i < rows.size(); ++i) {
      const double sum = sums[places == nullptr ? i : places[i]];
      put(y[i], sum == sum ? sum : row_dot(csr, rows.begin + i, product.x), alpha, beta);
    }
  }
}

template <class Index>
Eight slice_sums(int length, const double*& values, const Index*& indices, const double* x, bool streams) {
  Eight sums = Eight::all(0);
  for (int step = 0; step < length; ++step, values += kLanes, indices += kLanes) {
    if (streams) read_ahead(values);
    sums = sums.plus_product(Eight::load(values), Eight::gather(x, indices));
  }
  return sums;
}

inline void multiply_sliced(const Csr& csr, const SlicedWindow& window, const Product& product) {
  alignas(64) double sums[kWindowRows + kLanes];
  double* next = sums;
  const double* const x = product.x;
  const double* values = window.values;
  const std::uint16_t* narrow = window.narrow;
  const int* wide = window.wide;
  const bool streams = csr.entries() > kLeastStreamed;
  for (const Slice *slice = window.slices, *end = slice + window.slice_count; slice < end; ++slice, next += kLanes) {
    if (slice->base == Slice::kWide) {
      // Such a slice waits for its scattered entries of x, and reading ahead can double that wait.
      slice_sums(slice->length, values, wide, x, false).store(next);
    } else {
      slice_sums(slice->length, values, narrow, x + slice->base, streams).store(next);
    }
  }
  for (int i = 0; i < window.loose_count; ++i) next[i] = row_dot(csr, window.loose[i], x);
  deliver(csr, window.rows, sums, window.places, product);
}

/// Each vector holds two rows. The four real products of an entry are summed apart, and put together at the end.
template <class Index>
void complex_slice_sums(int length, const double*& values, const Index*& indices, const double* x, double sign,
                        double* sums) {
  constexpr std::ptrdiff_t kVectors = kLanes / 2;
  Four straight[kVectors];
  Four crossed[kVectors];
  for (int i = 0; i < kVectors; ++i) straight[i] = crossed[i] = Four::all(0);
  for (int step = 0; step < length; ++step) {
    for (int i = 0; i < kVectors; ++i, values += Four::kCount, indices += 2) {
      const Four entries = Four::pairs(x + std::ptrdiff_t{2} * indices[0], x + std::ptrdiff_t{2} * indices[1]);
      straight[i] = straight[i].plus_product(Four::load(values), entries);
      crossed[i] = crossed[i].plus_product(Four::load(values), entries.swapped());
    }
  }
  double parts[2][2 * kLanes];
  for (std::ptrdiff_t i = 0; i < kVectors; ++i) {
    straight[i].store(parts[0] + i * Four::kCount);
    crossed[i].store(parts[1] + i * Four::kCount);
  }
  for (int i = 0; i < 2 * kLanes; i += 2) {
    sums[i] = parts[0][i] - sign * parts[0][i + 1];
    sums[i + 1] = parts[1][i] + sign * parts[1][i + 1];
  }
}

inline void multiply_complex_sliced(const Csr& csr, const SlicedWindow& window, const Product& product) {
  alignas(64) double sums[2 * (kWindowRows + kLanes)];
  const double* values = window.values;
  const std::uint16_t* narrow = window.narrow;
  const int* wide = window.wide;
  const double sign = product.conjugate ? -1 : 1;
  for (std::ptrdiff_t i = 0; i < window.slice_count; ++i) {
    const Slice slice = window.slices[i];
    double* const next = sums + i * 2 * kLanes;
    if (slice.base == Slice::kWide) {
      complex_slice_sums(slice.length, values, wide, product.x, sign, next);
    } else {
      complex_slice_sums(slice.length, values, narrow, product.x + std::ptrdiff_t{2} * slice.base, sign, next);
    }
  }
  deliver_complex(csr, window, sums, product);
}

/// The product of one tile. A `kWidth` of 0 stands for a diagonal run. Lanes beyond the height get what follows the
/// column in memory, and nobody reads their sums.
template <class Lanes, int kWidth>
Lanes tile_product(const double* values, std::ptrdiff_t height, const double* x) {
  if constexpr (kWidth == 0) return Lanes::load(values).times(Lanes::load(x));
  Lanes sums = Lanes::load(values).times(Lanes::all(x[0]));
  for (int j = 1; j < kWidth; ++j) sums = sums.plus_product(Lanes::load(values + j * height), Lanes::all(x[j]));
  return sums;
}

template <class Lanes, int kWidth>
void tile_sums(const Csr& csr, int height, const TiledWindow& window, const double* x, double* sums) {
  const std::ptrdiff_t size = std::ptrdiff_t{height} * std::max(kWidth, 1);
  const double* values = window.values;
  const int* stream = window.stream;
  const int* starts = nullptr;
  const int end = window.rows.end;
  const bool streams = csr.entries() > kLeastStreamed;
  const double* asked = values;
  for (int row = window.rows.begin, count = 0; row < end; row += height, sums += height) {
    const int head = *stream++;
    if (head == TiledWindow::kLoose) {
      for (int i = 0; i < height && row + i < end; ++i) sums[i] = row_dot(csr, row + i, x);
      continue;
    }
    if (head != TiledWindow::kRepeat) {
      count = head;
      starts = stream;
      stream += count;
    }
    Lanes even = Lanes::all(0);
    Lanes odd = even;
    for (int tile = 0; tile < count; ++tile, values += size) {
      for (; streams && asked < values + size; asked += kLanes) read_ahead(asked);
      const Lanes next = odd.plus(tile_product<Lanes, kWidth>(values, height, x + (row + starts[tile])));
      odd = even;
      even = next;
    }
    even.plus(odd).store(sums);
  }
}

using TileSums = void (*)(const Csr&, int, const TiledWindow&, const double*, double*);
template <class Lanes>
inline constexpr TileSums kBlockSums[] = {tile_sums<Lanes, 1>, tile_sums<Lanes, 2>, tile_sums<Lanes, 3>,
                                          tile_sums<Lanes, 4>, tile_sums<Lanes, 5>, tile_sums<Lanes, 6>,
                                          tile_sums<Lanes, 7>, tile_sums<Lanes, 8>};

inline void multiply_tiled(const Csr& csr, TileShape shape, const TiledWindow& window, const Product& product) {
  alignas(64) double sums[kWindowRows + kLanes];
  const TileSums* const blocks = shape.height > Four::kCount ? kBlockSums<Eight> : kBlockSums<Four>;
  (shape.diagonal ? tile_sums<Eight, 0> : blocks[shape.width - 1])(csr, shape.height, window, product.x, sums);
  deliver(csr, window.rows, sums, nullptr, product);
}

}  // namespace kerf::sparse::KERF_ISA
