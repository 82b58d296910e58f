// Loops over complex compressed rows, in plain C++.
#include "sparse/kernels/kernels.h"
#include "sparse/numbers.h"

namespace kerf::sparse {
namespace {

Complex load(const double* data, std::ptrdiff_t i) { return {data[2 * i], data[2 * i + 1]}; }

void save(double* data, std::ptrdiff_t i, Complex value) {
  data[2 * i] = value.re;
  data[2 * i + 1] = value.im;
}

/// A real factor scales the parts one by one, so that 1 times an infinity makes no NaN.
Complex scaled(Complex factor, Complex z) {
  return factor.im == 0 ? Complex{factor.re * z.re, factor.re * z.im} : factor * z;
}

void put(const Output& output, int row, Complex sum) {
  const Scaling& scaling = output.scaling;
  const Complex result = scaled(scaling.alpha, sum);
  save(output.data, row, scaling.reads_output() ? result + scaled(scaling.beta, load(output.data, row)) : result);
}

Complex row_dot(const Csr& csr, int row, const double* x, bool conjugate) {
  // The real and the imaginary part of the row, each times x.
  Complex real;
  Complex imaginary;
  for (int k = csr.offsets[row]; k < csr.offsets[row + 1]; ++k) {
    const Complex value = load(csr.values, k);
    const Complex entry = load(x, csr.indices[k]);
    real = real + Complex{value.re * entry.re, value.re * entry.im};
    imaginary = imaginary + Complex{value.im * entry.re, value.im * entry.im};
  }
  return real + (conjugate ? Complex{imaginary.im, -imaginary.re} : Complex{-imaginary.im, imaginary.re});
}

void multiply_rows(const Csr& csr, Range rows, const Product& product) {
  for (int row = rows.begin; row < rows.end; ++row)
    put(product.y, row, row_dot(csr, row, product.x, product.conjugate));
}

void sweep_rows(const Csr& csr, Range rows, const Sweep& sweep, double* sums, int first_column) {
  const Product& first = sweep.first;
  const double sign = sweep.conjugate ? -1 : 1;
  for (int row = rows.begin; row < rows.end; ++row) {
    const Complex dot = first.x == nullptr ? Complex{} : row_dot(csr, row, first.x, first.conjugate);
    if (first.y.data != nullptr) put(first.y, row, dot);
    const Complex factor = sweep.w == nullptr ? dot : load(sweep.w, row);
    for (int k = csr.offsets[row]; k < csr.offsets[row + 1]; ++k) {
      const Complex value = load(csr.values, k);
      const int place = csr.indices[k] - first_column;
      save(sums, place, load(sums, place) + Complex{value.re, sign * value.im} * factor);
    }
  }
}

void substitute(const Substitution& system, Range rows) {
  for (int k = rows.begin; k < rows.end; ++k) {
    const Complex given = scaled(system.alpha, load(system.b, system.order[k]));
    const Complex known = row_dot(system.strict, k, system.x, false);
    save(system.x, system.order[k], (given - known) / load(system.pivots, k));
  }
}

void store_sums(const double* sums, Range rows, const Output& output) {
  for (int i = 0; i < rows.size(); ++i) put(output, rows.begin + i, load(sums, i));
}

}  // namespace

void deliver_complex(const Csr& csr, const SlicedWindow& window, const double* sums, const Product& product) {
  for (int row = window.rows.begin; row < window.rows.end; ++row) {
    const int place = window.places[row - window.rows.begin];
    const bool is_sliced = place < window.slice_count * kLanes;
    const Complex sum = is_sliced ? load(sums, place) : Complex{};
    const bool is_known = is_sliced && !std::isnan(sum.re) && !std::isnan(sum.im);
    put(product.y, row, is_known ? sum : row_dot(csr, row, product.x, product.conjugate));
  }
}

const RowKernels& complex_kernels() {
  static constexpr RowKernels kKernels = {multiply_rows, sweep_rows, substitute, store_sums};
  return kKernels;
}

}  // namespace kerf::sparse
