// The functions of kerf.h for sparse products.
#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "capi/sorted_rows.h"
#include "capi/status.h"
#include "request/sparse_settings.h"
#include "sparse/matrix.h"
#include "support/cpu.h"
#include "support/error.h"

using namespace kerf::capi;
using namespace kerf::request;
namespace sparse = kerf::sparse;

struct kerf_matrix {  // NOLINT(readability-identifier-naming): C's name.
  explicit kerf_matrix(SortedRows sorted) : places(std::move(sorted.places)), matrix(std::move(sorted.pattern)) {}

  void load(const double* given) {
    values = sum_values(given, places, matrix.shape());
    matrix.reload(context, values.data());
  }

  void multiply(bool transpose, double alpha, const double* x, double beta, double* y) {
    const sparse::Csr shape = matrix.shape();
    const auto input = check_array("x", x, transpose ? shape.rows : shape.columns);
    const auto output = check_array("y", y, transpose ? shape.columns : shape.rows);
    const std::less<const double*> precedes;
    if (!input.empty() && !output.empty() && precedes(x, y + output.size()) && precedes(y, x + input.size()))
      throw kerf::InvalidInput("y is written, so it must not share memory with x, but it does");
    if (!std::isfinite(alpha) || !std::isfinite(beta))
      refuse("each of alpha and beta", "finite", show(std::isfinite(alpha) ? beta : alpha));
    const sparse::Scaling scaling{{alpha, 0}, {beta, 0}};
    // The kernels take one kind of view for all vectors, and do not write to their input.
    double nothing = 0;
    double* const from = input.empty() ? &nothing : const_cast<double*>(x);
    if (output.empty()) return;
    if (transpose) return matrix.sweep(context, values.data(), {{}, {}, {from}, {y}, {}, scaling});
    matrix.multiply(context, values.data(), 1, {from}, {y}, scaling);
  }

  std::vector<int> places;
  std::vector<double> values;
  sparse::Context context{std::min(kerf::usable_cores(), kMostThreads), kCachePartitioning};
  sparse::Matrix matrix;
};

kerf_status kerf_matrix_create(int32_t rows, int32_t columns, const int32_t* offsets, const int32_t* indices,
                               const double* values, kerf_matrix** matrix) {
  return guarded([&] {
    check_pointer("matrix", matrix) = nullptr;
    auto made = std::make_unique<kerf_matrix>(sort_rows(rows, columns, offsets, indices, false));
    made->load(values);
    *matrix = made.release();
  });
}

void kerf_matrix_destroy(kerf_matrix* matrix) { delete matrix; }

kerf_status kerf_matrix_set_values(kerf_matrix* matrix, const double* values) {
  return guarded([&] { check_pointer("matrix", matrix).load(values); });
}

kerf_status kerf_matrix_set_threads(kerf_matrix* matrix, int32_t threads) {
  return guarded(
      [&] { check_pointer("matrix", matrix).context.set_threads(check_integer("threads", threads, 1, kMostThreads)); });
}

kerf_status kerf_matrix_tune(kerf_matrix* matrix, double calls, double* speedup) {
  return guarded([&] {
    kerf_matrix& own = check_pointer("matrix", matrix);
    const double found = own.matrix.tune(own.context, own.values.data(), {check_amount("calls", calls)});
    if (speedup != nullptr) *speedup = found;
  });
}

kerf_status kerf_matrix_multiply(kerf_matrix* matrix, double alpha, const double* x, double beta, double* y) {
  return guarded([&] { check_pointer("matrix", matrix).multiply(false, alpha, x, beta, y); });
}

kerf_status kerf_matrix_multiply_transpose(kerf_matrix* matrix, double alpha, const double* x, double beta, double* y) {
  return guarded([&] { check_pointer("matrix", matrix).multiply(true, alpha, x, beta, y); });
}
