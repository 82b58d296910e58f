// The inner loops, as one table for each instruction set. Each runs on one thread, over vectors without gaps.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "sparse/views.h"
#include "support/cpu.h"

#if defined(__GNUC__) && defined(__x86_64__)
#define KERF_X86_KERNELS
#endif

namespace kerf::sparse {

/// The rows of a slice, and the length of a diagonal run.
inline constexpr int kLanes = 8;
/// The most rows of a window, which is one task of a tuned product. Their sums stay in the first-level cache.
inline constexpr int kWindowRows = 2048;

/// One pass over the rows of A for `y = A x` and `Aᵀ w`. Without `w`, `A x` takes its place. Without `x` and `y`, only
/// the second product is formed.
struct Sweep {
  Product first;
  const double* w = nullptr;
  /// Whether the second product takes the conjugate of A.
  bool conjugate = false;
};

/// Row k of `strict` holds what lies beside the pivot k in row `order[k]` of a triangular matrix.
struct Substitution {
  Csr strict;
  const double* pivots;
  const int* order;
  Complex alpha;
  const double* b;
  double* x;
};

/// `kLanes` rows, stored entry by entry across the rows, and padded with zeros to one length.
struct Slice {
  static constexpr int kWide = -1;
  int length;
  /// The column from which its 16-bit offsets count, or `kWide` if it has whole indices.
  int base;
};

struct SlicedWindow {
  Range rows;
  const Slice* slices = nullptr;
  int slice_count = 0;
  /// Rows too long for their neighbours, which are read from the compressed rows. Their sums follow the slices'.
  const int* loose = nullptr;
  int loose_count = 0;
  /// Where each row's sum is.
  const std::uint16_t* places = nullptr;
  double* values = nullptr;
  std::uint16_t* narrow = nullptr;
  int* wide = nullptr;
};

/// A dense block, stored column by column, or with `diagonal` a run of `kLanes` entries down a diagonal.
struct TileShape {
  int height;
  int width;
  bool diagonal;
};

struct TiledWindow {
  /// In `stream`, in place of a count: the group has the list of the last one that had any.
  static constexpr int kRepeat = -1;
  /// In place of a count: the group is read from the compressed rows.
  static constexpr int kLoose = -2;

  Range rows;
  /// For each group of rows, the count of its tiles, and then the first column of each less the group's first row.
  const int* stream = nullptr;
  double* values = nullptr;
};

/// Functions of entries x and y: a, ax, ax + by, axy, ax / y, a / x and a|x|.
enum class Map { kConstant, kScaled, kCombined, kProduct, kRatio, kReciprocal, kAbsolute };
struct Factors {
  double a;
  double b;
  double c;
};
/// Only `kDot` reads y.
enum class Reduction { kDot, kSum, kAbsoluteSum, kMin, kMax };

/// A step of conjugate gradients: `x += alpha p` and `r -= alpha q`. The weights `d` may be null.
struct Descent {
  double alpha;
  const double* p;
  const double* q;
  double* x;
  double* r;
  const double* d;
};
/// Σ r² and Σ d r².
struct Squares {
  double plain = 0;
  double weighted = 0;
};

/// `C -= A B` for dense real matrices, of which A and C lie row by row.
struct DenseUpdate {
  int rows;
  int columns;
  int depth;
  const double* a;
  std::ptrdiff_t a_stride;
  /// B in slivers of `kLanes` columns, each row by row. The last is padded with zeros.
  const double* slivers;
  double* c;
  std::ptrdiff_t c_stride;
  /// The row of C that each row of the product goes to, or null if it is the same.
  const int* row_places;
  /// The same for the columns. They rise.
  const int* column_places;
  /// Row i needs only its first `first_reach + i * reach_step` columns. The others may or may not be changed.
  int first_reach;
  int reach_step;
};

/// What there is for both real and complex numbers.
struct RowKernels {
  void (*multiply)(const Csr& csr, Range rows, const Product& product);
  /// Adds the second product to `sums`, which begins at `first_column`.
  void (*sweep)(const Csr& csr, Range rows, const Sweep& sweep, double* sums, int first_column);
  void (*substitute)(const Substitution& system, Range rows);
  /// Takes `sums[0]` to the first of `rows`, and so on.
  void (*store)(const double* sums, Range rows, const Output& output);
};

struct Kernels {
  const char* name;
  RowKernels rows;
  /// The product with `count` vectors, 4 or 8, whose rows have no gaps.
  void (*multiply_panel)(const Csr& csr, Range rows, int count, Dense x, Dense y, const Scaling& scaling);
  void (*multiply_sliced)(const Csr& csr, const SlicedWindow& window, const Product& product);
  void (*multiply_complex_sliced)(const Csr& csr, const SlicedWindow& window, const Product& product);
  void (*multiply_tiled)(const Csr& csr, TileShape shape, const TiledWindow& window, const Product& product);
  /// `z = map(x, y) + c z`. It is not read if `c` is 0, and it may be x or y.
  void (*map)(Map map, int count, double* z, const double* x, const double* y, Factors factors);
  double (*reduce)(Reduction reduction, int count, const double* x, const double* y);
  Squares (*descend)(const Descent& step, Range range);
  void (*subtract_product)(const DenseUpdate& update);
};

/// Those for "portable", "avx2" or "avx512", or null if this processor cannot run them.
const Kernels* find_kernels(std::string_view name);
const Kernels& best_kernels();
const RowKernels& complex_kernels();
/// Stores the complex sums of a window's slices, and works out its loose rows and those whose sum is NaN.
void deliver_complex(const Csr& csr, const SlicedWindow& window, const double* sums, const Product& product);

}  // namespace kerf::sparse
