// Times Eigen, librsb and MKL for bench/sparse/peers.ts, with the loop that times kerf.
//
//     peers JOB TRIALS LEAST_SECONDS [FILE]
//
// FILE holds the rows and the columns as 32-bit integers, then the offsets, the indices, the values and a vector. The
// program prints the seconds of one call, and then a number by which its result can be checked.
#include <rsb.h>
#include <sys/mman.h>

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/Sparse>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>

#include "sparse/timing.h"

#ifdef WITH_MKL
#include <mkl_spblas.h>
#endif

namespace {

using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using Vector = Eigen::VectorXd;

struct Timer {
  int trials;
  double least_seconds;

  template <class Work>
  double operator()(const Work& work) const {
    return kerf::sparse::best_seconds(work, trials, least_seconds);
  }
};

void read_input(const char* name, Matrix& matrix, Vector& x) {
  std::ifstream file(name, std::ios::binary);
  file.exceptions(std::ios::failbit);
  const auto read = [&](auto* data, std::size_t count) {
    file.read(reinterpret_cast<char*>(data), count * sizeof *data);
  };
  int size[2];
  read(size, 2);
  matrix.resize(size[0], size[1]);
  read(matrix.outerIndexPtr(), size[0] + 1);
  matrix.resizeNonZeros(matrix.outerIndexPtr()[size[0]]);
  read(matrix.innerIndexPtr(), matrix.nonZeros());
  read(matrix.valuePtr(), matrix.nonZeros());
  x.resize(size[1]);
  read(x.data(), size[1]);
}

void run_eigen(const Timer& time, const Matrix& matrix, const Vector& x) {
  Vector y(matrix.rows());
  const double seconds = time([&] { y.noalias() = matrix * x; });
  std::printf("%.9g %.17g\n", seconds, y.norm());
}

void run_librsb(const Timer& time, const Matrix& matrix, const Vector& x) {
  const auto check = [](rsb_err_t error) {
    if (error != RSB_ERR_NO_ERROR) throw std::runtime_error("librsb failed with " + std::to_string(error));
  };
  rsb_err_t error = rsb_lib_init(RSB_NULL_INIT_OPTIONS);
  check(error);
  rsb_mtx_t* copy = rsb_mtx_alloc_from_csr_const(matrix.valuePtr(), matrix.outerIndexPtr(), matrix.innerIndexPtr(),
                                                 matrix.nonZeros(), RSB_NUMERICAL_TYPE_DOUBLE, matrix.rows(),
                                                 matrix.cols(), 1, 1, RSB_FLAG_DEFAULT_RSB_MATRIX_FLAGS, &error);
  check(error);
  Vector y = Vector::Zero(matrix.rows());
  const double one = 1;
  const double zero = 0;
  double speedup = 0;
  check(rsb_tune_spmm(&copy, &speedup, nullptr, 1, time.least_seconds, RSB_TRANSPOSITION_N, &one, nullptr, 1,
                      RSB_FLAG_WANT_COLUMN_MAJOR_ORDER, x.data(), x.size(), &zero, y.data(), y.size()));
  const double seconds =
      time([&] { check(rsb_spmv(RSB_TRANSPOSITION_N, &one, copy, x.data(), 1, &zero, y.data(), 1)); });
  std::printf("%.9g %.17g\n", seconds, y.norm());
  rsb_mtx_free(copy);
}

#ifdef WITH_MKL
/// The inspector-executor interface, told to expect many products.
void run_mkl(const Timer& time, Matrix& matrix, const Vector& x) {
  const auto check = [](sparse_status_t status) {
    if (status != SPARSE_STATUS_SUCCESS) throw std::runtime_error("MKL failed with " + std::to_string(status));
  };
  sparse_matrix_t copy = nullptr;
  const matrix_descr general = {SPARSE_MATRIX_TYPE_GENERAL, SPARSE_FILL_MODE_FULL, SPARSE_DIAG_NON_UNIT};
  check(mkl_sparse_d_create_csr(&copy, SPARSE_INDEX_BASE_ZERO, matrix.rows(), matrix.cols(), matrix.outerIndexPtr(),
                                matrix.outerIndexPtr() + 1, matrix.innerIndexPtr(), matrix.valuePtr()));
  check(mkl_sparse_set_mv_hint(copy, SPARSE_OPERATION_NON_TRANSPOSE, general, 100000));
  check(mkl_sparse_optimize(copy));
  Vector y = Vector::Zero(matrix.rows());
  const double seconds =
      time([&] { check(mkl_sparse_d_mv(SPARSE_OPERATION_NON_TRANSPOSE, 1, copy, general, x.data(), 0, y.data())); });
  std::printf("%.9g %.17g\n", seconds, y.norm());
  mkl_sparse_destroy(copy);
}
#endif

/// With both triangles of a row-major matrix, Eigen's products use its threads.
void run_cg(const Timer& time, const Matrix& matrix, const Vector& b) {
  Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper> solver;
  solver.setTolerance(1e-8);
  Vector x;
  const double seconds = time([&] { x = solver.compute(matrix).solve(b); });
  std::printf("%.9g %d\n", seconds, static_cast<int>(solver.iterations()));
}

/// Sums 512 MiB in huge pages. Each thread reads `kStreams` places at once.
template <int kStreams>
double read_all(const double* data, std::size_t count) {
  constexpr std::size_t kParts = 64;
  const std::size_t length = count / kParts / kStreams;
  double total = 0;
#pragma omp parallel for reduction(+ : total)
  for (std::size_t part = 0; part < kParts; ++part) {
    Eigen::Array<double, 16, 1> sums = decltype(sums)::Zero();
    for (std::size_t i = 0; i < length; i += sums.size()) {
      for (int s = 0; s < kStreams; ++s) sums += decltype(sums)::Map(data + (part * kStreams + s) * length + i);
    }
    total += sums.sum();
  }
  return total;
}

void run_bandwidth(const Timer& time) {
  constexpr std::size_t kBytes = std::size_t{1} << 29;
  constexpr std::size_t kCount = kBytes / sizeof(double);
  auto* const data = static_cast<double*>(std::aligned_alloc(1 << 21, kBytes));
#ifdef MADV_HUGEPAGE
  madvise(data, kBytes, MADV_HUGEPAGE);
#endif
  std::fill_n(data, kCount, 1.0);
  double total = 0;
  const double seconds =
      std::min(time([&] { total = read_all<1>(data, kCount); }), time([&] { total = read_all<4>(data, kCount); }));
  std::printf("%.9g %.17g\n", seconds, total * sizeof(double));
  std::free(data);
}

}  // namespace

int main(int count, char** words) {
  if (count < 4) return 2;
  const std::string job = words[1];
  const Timer time = {std::atoi(words[2]), std::atof(words[3])};
  if (job == "bandwidth") {
    run_bandwidth(time);
    return 0;
  }
  Matrix matrix;
  Vector x;
  read_input(words[4], matrix, x);
#ifdef WITH_MKL
  if (job == "mkl") {
    run_mkl(time, matrix, x);
    return 0;
  }
#endif
  (job == "eigen" ? run_eigen : job == "librsb" ? run_librsb : run_cg)(time, matrix, x);
}
