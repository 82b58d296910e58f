// Dense factorisation of blocks that lie row by row, real or complex. Each routine halves its block until it is a few
// columns wide, so nearly all operations are those of the one product in sparse/kernels/dense_loops.h (Gustavson,
// 1997). A complex product is a real one of twice the depth and the width (Van Zee, 2020).
#pragma once

#include <numeric>
#include <type_traits>
#include <vector>

#include "sparse/buffer.h"
#include "sparse/kernels/kernels.h"
#include "sparse/numbers.h"

namespace kerf::direct {

using sparse::Complex;
using sparse::conjugate_of;
using sparse::modulus;
using sparse::Range;
using sparse::real_part;

/// The most columns of a panel. A block of that size stays in the second-level cache.
constexpr int widest_panel(bool complex) { return complex ? 96 : 192; }

template <class T>
struct Block {
  T* data;
  std::ptrdiff_t stride;

  T* operator[](int row) const { return data + row * stride; }
  [[nodiscard]] Block from(int row, int column) const { return {data + row * stride + column, stride}; }
};

/// A block as the second operand of a product, which may be transposed or conjugated.
template <class T>
struct Operand {
  const T* data;
  std::ptrdiff_t down;
  std::ptrdiff_t across;
  bool conjugate;

  static Operand plain(Block<T> block, bool conjugate) { return {block.data, block.stride, 1, conjugate}; }
  static Operand transposed(Block<T> block) { return {block.data, 1, block.stride, false}; }
  T operator()(int row, int column) const {
    const T value = data[row * down + column * across];
    return conjugate ? conjugate_of(value) : value;
  }
  [[nodiscard]] Operand from(int row, int column) const {
    return {data + row * down + column * across, down, across, conjugate};
  }
};

/// Where a product goes within its target.
struct Scatter {
  static constexpr int kWhole = 1 << 16;
  /// Null stands for the same row or column.
  const int* rows = nullptr;
  const int* columns = nullptr;
  /// The column in which the first row meets the diagonal, if only the lower triangle is needed.
  int diagonal = kWhole;
};

/// The routines, with the scratch memory of one thread. No block may be wider than a panel.
template <class T>
class DenseAlgebra {
 public:
  explicit DenseAlgebra(const sparse::Kernels& kernels) : kernels_(kernels) {}

  /// `c -= a bᵀ`, where a has `rows` by `depth` entries, and b `columns` by `depth`.
  void subtract(int rows, int columns, int depth, Block<T> a, Operand<T> b, Block<T> c, const Scatter& scatter = {}) {
    if (rows == 0 || columns == 0) return;
    for (int j = 0; j < kParts * columns; ++j) {
      places_[j] = scatter.columns == nullptr ? j : kParts * scatter.columns[j / kParts] + j % kParts;
    }
    const bool is_whole = scatter.diagonal >= columns;
    kernels_.subtract_product({rows, kParts * columns, kParts * depth, reinterpret_cast<const double*>(a.data),
                               kParts * a.stride, pack(columns, depth, b), reinterpret_cast<double*>(c.data),
                               kParts * c.stride, scatter.rows, places_,
                               kParts * (is_whole ? columns : scatter.diagonal + 1), is_whole ? 0 : kParts});
  }

  /// Solves `x lowerᵀ = x` for each of the rows. Without `has_diagonal`, that of the triangle holds ones.
  void solve_rows(int rows, int width, Block<T> x, Operand<T> lower, bool has_diagonal) {
    if (width > kNarrow) {
      const int half = half_of(width);
      solve_rows(rows, half, x, lower, has_diagonal);
      subtract(rows, width - half, half, x, lower.from(half, 0), x.from(0, half));
      return solve_rows(rows, width - half, x.from(0, half), lower.from(half, half), has_diagonal);
    }
    T triangle[kNarrow][kNarrow];
    for (int j = 0; j < width; ++j) {
      for (int k = 0; k < j; ++k) triangle[j][k] = lower(j, k);
      triangle[j][j] = has_diagonal ? T{1} / lower(j, j) : T{1};
    }
    const auto substitute = [&](int count) {
      for (int i = 0; i < rows; ++i) {
        T* const row = x[i];
        for (int j = 0; j < count; ++j) {
          T sum = row[j];
          for (int k = 0; k < j; ++k) sum = sum - row[k] * triangle[j][k];
          row[j] = sum * triangle[j][j];
        }
      }
    };
    // A constant count lets the compiler unroll the common case.
    width == kNarrow ? substitute(kNarrow) : substitute(width);
  }

  /// Overwrites the lower triangle with L, where `a = L Lᴴ`. Returns false at a pivot that is not positive.
  bool cholesky(int width, Block<T> a) {
    if (width > kNarrow) {
      const int half = half_of(width);
      const int rest = width - half;
      const Block<T> below = a.from(half, 0);
      if (!cholesky(half, a)) return false;
      solve_rows(rest, half, below, Operand<T>::plain(a, true), true);
      subtract(rest, rest, half, below, Operand<T>::plain(below, true), a.from(half, half), {.diagonal = 0});
      return cholesky(rest, a.from(half, half));
    }
    for (int i = 0; i < width; ++i) {
      for (int j = 0; j <= i; ++j) {
        T sum = a[i][j];
        for (int k = 0; k < j; ++k) sum = sum - a[i][k] * conjugate_of(a[j][k]);
        if (j == i && !(real_part(sum) > 0)) return false;
        a[i][j] = j == i ? T{std::sqrt(real_part(sum))} : sum * (1 / real_part(a[j][j]));
      }
    }
    return true;
  }

  /// Overwrites a square with its LU factors. Step j swaps the rows j and `swaps[j]`. A pivot below `least` is raised
  /// to that size.
  void lu(int width, Block<T> a, int* swaps, double least) {
    for (int begin = 0; begin < width; begin += kNarrow) {
      const int end = std::min(begin + kNarrow, width);
      for (int j = begin; j < end; ++j) {
        swaps[j] = take_pivot(width, a, j, least);
        const T inverse = T{1} / a[j][j];
        for (int i = j + 1; i < width; ++i) {
          a[i][j] = a[i][j] * inverse;
          subtract_multiple(a[i], a[i][j], a[j], {j + 1, end});
        }
      }
      for (int i = begin; i < end; ++i) {
        for (int j = begin; j < i; ++j) subtract_multiple(a[i], a[i][j], a[j], {end, width});
      }
      if (end == width) break;
      subtract(width - end, width - end, end - begin, a.from(end, begin), Operand<T>::transposed(a.from(begin, end)),
               a.from(end, end));
    }
  }

 private:
  static constexpr bool kIsComplex = std::is_same_v<T, Complex>;
  static constexpr int kParts = kIsComplex ? 2 : 1;
  static constexpr int kNarrow = sparse::kLanes;
  static constexpr int kWidest = kParts * widest_panel(kIsComplex);

  static int half_of(int width) { return (width / 2 + kNarrow - 1) / kNarrow * kNarrow; }

  static void subtract_multiple(T* row, T factor, const T* other, Range columns) {
    for (int k = columns.begin; k < columns.end; ++k) row[k] = row[k] - factor * other[k];
  }

  static int take_pivot(int width, Block<T> a, int j, double least) {
    int best = j;
    double size = modulus(a[j][j]);
    for (int i = j + 1; i < width; ++i) {
      if (const double own = modulus(a[i][j]); own > size) {
        best = i;
        size = own;
      }
    }
    if (best != j) std::swap_ranges(a[j], a[j] + width, a[best]);
    if (size < least) a[j][j] = T{real_part(a[j][j]) < 0 ? -least : least};
    return best;
  }

  const double* pack(int columns, int depth, Operand<T> b) {
    constexpr int kLanes = sparse::kLanes;
    constexpr int kSliver = kLanes / kParts;
    double* const slivers = slivers_.reserve(std::size_t{kWidest} * kWidest);
    double* to = slivers;
    for (int first = 0; first < columns; first += kSliver) {
      const auto copy = [&](int count) {
        for (int k = 0; k < depth; ++k, to += std::ptrdiff_t{kParts} * kLanes) {
          for (std::ptrdiff_t j = 0; j < kSliver; ++j) {
            const T value = j < count ? b(first + j, k) : T{};
            sparse::numbers_at<T>(to)[j] = value;
            if constexpr (kIsComplex) sparse::numbers_at<T>(to + kLanes)[j] = {-value.im, value.re};
          }
        }
      };
      columns - first >= kSliver ? copy(kSliver) : copy(columns - first);
    }
    return slivers;
  }

  const sparse::Kernels& kernels_;
  sparse::Buffer<double> slivers_;
  int places_[kWidest];
};

}  // namespace kerf::direct
