// The plain views that the sparse kernels work on. A complex number is two doubles, the real part first.
#pragma once

#include <cstddef>
#include <span>

namespace kerf::sparse {

struct Complex {
  double re = 0;
  double im = 0;
};

/// The items from `begin` up to, but without, `end`.
struct Range {
  int begin = 0;
  int end = 0;

  [[nodiscard]] int size() const { return end - begin; }
};

/// Compressed rows with ids from 0, rising within each row.
struct Csr {
  int rows = 0;
  int columns = 0;
  const int* offsets = nullptr;
  const int* indices = nullptr;
  const double* values = nullptr;
  bool complex = false;

  [[nodiscard]] int entries() const { return offsets[rows]; }
  [[nodiscard]] int length(int row) const { return offsets[row + 1] - offsets[row]; }
  [[nodiscard]] std::span<const int> columns_of(int row) const {
    return {indices + offsets[row], indices + offsets[row + 1]};
  }
  /// How many doubles a value takes.
  [[nodiscard]] std::ptrdiff_t width() const { return complex ? 2 : 1; }
};

/// A vector whose entry i begins at `data[i * stride]`.
struct Column {
  double* data = nullptr;
  std::ptrdiff_t stride = 1;
};

/// Vectors side by side. Entry (i, j) begins at `data[i * row_stride + j * column_stride]`.
struct Dense {
  double* data = nullptr;
  std::ptrdiff_t row_stride = 1;
  std::ptrdiff_t column_stride = 0;

  [[nodiscard]] Column column(int j) const { return {data + j * column_stride, row_stride}; }
  [[nodiscard]] Dense from_column(int j) const { return {data + j * column_stride, row_stride, column_stride}; }
};

/// An output becomes `alpha * result + beta * output`, and is not read if `beta` is 0.
struct Scaling {
  Complex alpha = {1, 0};
  Complex beta;

  [[nodiscard]] bool reads_output() const { return beta.re != 0 || beta.im != 0; }
};

/// A vector without gaps that takes a result.
struct Output {
  double* data = nullptr;
  Scaling scaling;
};

/// `y = A x`, or the same with the conjugate of A.
struct Product {
  const double* x = nullptr;
  Output y;
  bool conjugate = false;
};

}  // namespace kerf::sparse
