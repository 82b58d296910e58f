// The functions of kerf.h for direct solves.
#include <cmath>
#include <memory>
#include <string>

#include "capi/sorted_rows.h"
#include "capi/status.h"
#include "direct/factor.h"
#include "request/sparse_settings.h"
#include "support/cpu.h"
#include "support/error.h"

using namespace kerf::capi;
using namespace kerf::request;

struct kerf_factor {  // NOLINT(readability-identifier-naming): C's name.
  kerf_factor(SortedRows sorted, int threads)
      : places(std::move(sorted.places)),
        context(threads, kCachePartitioning),
        factor(std::move(sorted.pattern), kFactorOrdering, 0) {}

  void load(const double* given) { factor.factor(context, sum_values(given, places, factor.shape()).data()); }

  double solve(int count, const double* b, double* x) {
    const std::ptrdiff_t width = factor.shape().width();
    const std::ptrdiff_t length = factor.shape().rows * width;
    const auto given = check_array("b", b, static_cast<std::size_t>(length) * count);
    const auto output = check_array("x", x, given.size());
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (!std::isfinite(given[i])) refuse("b[" + std::to_string(i) + "]", "finite", show(given[i]));
    }
    // The solver takes one kind of view for all vectors, and does not write to its input.
    const kerf::sparse::Dense right = {const_cast<double*>(b), width, length};
    std::vector<double> found(given.size());
    const double error = factor.solve(context, count, right, {found.data(), width, length}).backward_error;
    if (std::isinf(error)) throw kerf::InvalidInput("b is so large that the solution overflows");
    std::ranges::copy(found, output.begin());
    return error;
  }

  std::vector<int> places;
  kerf::sparse::Context context;
  kerf::direct::Factor factor;
};

kerf_status kerf_factor_create(int32_t size, const int32_t* offsets, const int32_t* indices, const double* values,
                               int32_t is_complex, int32_t threads, kerf_factor** factor) {
  return guarded([&] {
    check_pointer("factor", factor) = nullptr;
    const bool complex = check_integer("is_complex", is_complex, 0, 1) == 1;
    if (check_integer("threads", threads, 0, kMostThreads) == 0) threads = std::min(kerf::usable_cores(), kMostThreads);
    auto made = std::make_unique<kerf_factor>(sort_rows(size, size, offsets, indices, complex), threads);
    made->load(values);
    *factor = made.release();
  });
}

void kerf_factor_destroy(kerf_factor* factor) { delete factor; }

kerf_status kerf_factor_set_values(kerf_factor* factor, const double* values) {
  return guarded([&] { check_pointer("factor", factor).load(values); });
}

kerf_status kerf_factor_solve(kerf_factor* factor, int32_t count, const double* b, double* x, double* backward_error) {
  return guarded([&] {
    const double error = check_pointer("factor", factor).solve(check_integer("count", count, 0), b, x);
    if (backward_error != nullptr) {
      *backward_error = error;
    } else if (error > 1e-10) {
      throw kerf::InvalidInput("the solution has a backward error of " + show(error) +
                               ", as when it underflows; scale b or the matrix");
    }
  });
}
