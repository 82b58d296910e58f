// What the two kinds of factors have in common.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "direct/panels.h"
#include "sparse/context.h"
#include "sparse/numbers.h"

namespace kerf::direct {

/// The factors of each row and each column. All are powers of two, so scaling rounds nothing.
struct Scales {
  std::vector<double> rows;
  std::vector<double> columns;
};

/// A square matrix as it is factored: scaled, with `rows[k]` and `columns[k]` in place k.
struct Arranged {
  sparse::Csr csr;
  const Scales& scales;
  std::span<const int> rows;
  std::span<const int> columns;

  /// Calls `visit(column, value)` for the entries of the row in a place. The columns are those of `csr`.
  template <class T, class Visit>
  void for_row(int place, const Visit& visit) const {
    const int row = rows[place];
    for (int k = csr.offsets[row]; k < csr.offsets[row + 1]; ++k) {
      visit(csr.indices[k], sparse::numbers_at<T>(csr.values)[k] * scales.rows[row] * scales.columns[csr.indices[k]]);
    }
  }
};

/// How many right-hand sides share one pass over the factors, if there are several.
inline constexpr int kBatch = 4;

/// One entry of each vector of a batch.
template <class T, int kCount>
struct Batch {
  T entries[kCount];

  void subtract(T factor, const Batch& other) {
    for (int i = 0; i < kCount; ++i) entries[i] = entries[i] - factor * other.entries[i];
  }
  void add(const Batch& other) {
    for (int i = 0; i < kCount; ++i) entries[i] = entries[i] + other.entries[i];
  }
  void divide(T pivot) {
    for (T& entry : entries) entry = entry / pivot;
  }
};

/// The factors of an arranged matrix.
class Inverse {
 public:
  Inverse() = default;
  Inverse(const Inverse&) = delete;
  Inverse& operator=(const Inverse&) = delete;
  virtual ~Inverse() = default;

  /// Overwrites `count` right-hand sides, 1 or kBatch, with the solutions. Their entries are interleaved.
  virtual void solve(sparse::Context& context, double* x, int count) = 0;
  /// How many numbers it stores.
  [[nodiscard]] virtual double entries() const = 0;
  [[nodiscard]] virtual std::size_t bytes() const = 0;
};

/// Cholesky or LU factors on the given panels, which must outlive them. Cholesky gives null if the matrix is not
/// positive definite. LU pivots within the panels only, and raises tiny pivots, so it may be inexact.
std::unique_ptr<Inverse> factor_panels(sparse::Context& context, const Arranged& matrix, const Panels& panels,
                                       bool is_cholesky);

/// LU factors that take their pivots from anywhere. Throws SingularMatrix, and TooLarge beyond `most_bytes`.
std::unique_ptr<Inverse> factor_with_pivoting(const Arranged& matrix, double most_bytes);

}  // namespace kerf::direct
