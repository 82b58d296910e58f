// Most of PETSc's methods stop by a preconditioned residual, but kerf's tolerance is on the true one. So whenever a run
// of KSP ends, the true residual is worked out, and another run solves for a correction for as long as that helps.
#include "session.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <type_traits>

namespace kerf::petsc {
namespace {

static_assert(std::is_same_v<PetscScalar, double>, "kerf needs a PETSc for real numbers in double precision");

/// A later run aims this far below the tolerance, because the one before it has fallen short.
constexpr double kMargin = 0.25;

/// Takes the place of PETSc's handler, which prints. It is called again for each function that the error passes
/// through.
PetscErrorCode note_error(MPI_Comm /*ranks*/, int /*line*/, const char* function, const char* /*file*/,
                          PetscErrorCode status, PetscErrorType /*type*/, const char* text, void* context) {
  auto& message = *static_cast<std::string*>(context);
  if (message.empty() && text != nullptr && function != nullptr) message = std::string(text) + " (in " + function + ")";
  return status;
}

std::vector<char*> pointers_to(std::span<std::string> words) {
  std::vector<char*> pointers;
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

}  // namespace

void Session::check(PetscErrorCode status) {
  if (status == 0) return;
  throw Failure(status == PETSC_ERR_MEM ? "OUT_OF_RESOURCES" : "INVALID_ARGUMENT",
                message_.empty() ? "error " + std::to_string(status) : message_);
}

void Session::begin(MPI_Comm ranks) {
  // PETSc keeps these pointers. Signals are Node's to handle.
  static std::array<std::string, 2> words{"kerf", "-no_signal_handler"};
  static std::vector<char*> pointers = pointers_to(words);
  int count = words.size();
  char** arguments = pointers.data();
  PETSC_COMM_WORLD = ranks;
  check(PetscInitialize(&count, &arguments, nullptr, nullptr));
  check(PetscPushErrorHandler(note_error, &message_));
}

bool Session::end() {
  KSPDestroy(&solver_);
  MatDestroy(&matrix_);
  for (Vec* vector : {&b_, &x_, &next_, &residual_}) VecDestroy(vector);
  if (options_ != nullptr) PetscOptionsPop();
  PetscOptionsDestroy(&options_);
  PetscPopErrorHandler();
  return PetscFinalize() == 0;
}

/// The user's options come after PETSc has started, and go before it ends. So those that would abort the process or
/// start a debugger are never read.
void Session::read_options(std::vector<std::string> words) {
  check(PetscOptionsCreate(&options_));
  check(PetscOptionsPush(options_));
  check(PetscOptionsInsertArgs(options_, static_cast<int>(words.size()), pointers_to(words).data()));
}

std::vector<std::string> Session::unused_options() {
  PetscInt count = 0;
  char** names = nullptr;
  char** values = nullptr;
  check(PetscOptionsLeftGet(options_, &count, &names, &values));
  std::vector<std::string> unused(names, names + count);
  check(PetscOptionsLeftRestore(options_, &count, &names, &values));
  return unused;
}

void Session::load(const Task& task) {
  if (task.size > static_cast<double>(std::numeric_limits<PetscInt>::max()))
    throw Failure("LIMIT_EXCEEDED", "so many unknowns need a PETSc with 64-bit indices");
  const auto count = static_cast<PetscInt>(task.b.size());
  const auto size = static_cast<PetscInt>(task.size);
  check(MatCreate(PETSC_COMM_WORLD, &matrix_));
  check(MatSetSizes(matrix_, count, count, size, size));
  check(MatSetFromOptions(matrix_));
  std::vector<PetscInt> rows(task.rows.begin(), task.rows.end());
  std::vector<PetscInt> columns(task.columns.begin(), task.columns.end());
  check(MatSetPreallocationCOO(matrix_, static_cast<PetscCount>(rows.size()), rows.data(), columns.data()));
  check(MatSetValuesCOO(matrix_, task.values.data(), INSERT_VALUES));

  for (Vec* vector : {&b_, &x_, &next_, &residual_}) check(MatCreateVecs(matrix_, vector, nullptr));
  const auto fill = [&](Vec vector, std::span<const double> values) {
    PetscScalar* entries = nullptr;
    check(VecGetArray(vector, &entries));
    std::ranges::copy(values, entries);
    check(VecRestoreArray(vector, &entries));
  };
  fill(b_, task.b);
  fill(x_, task.x);
}

/// Leaves `b - A guess` in `residual_`, and returns its norm.
double Session::residual_of(Vec guess) {
  double norm = 0;
  check(MatMult(matrix_, guess, residual_));
  check(VecAYPX(residual_, -1, b_));
  check(VecNorm(residual_, NORM_2, &norm));
  return norm;
}

Result Session::iterate(double tolerance, PetscInt max_iterations) {
  Result result;
  double size = 0;
  check(VecNorm(b_, NORM_2, &size));
  if (size == 0) {
    check(VecNorm(b_, NORM_INFINITY, &size));
    if (size > 0) throw Failure("INVALID_ARGUMENT", "the squares of b are too small for it; scale the system");
    check(VecSet(x_, 0));
    return result;
  }
  result.residual = residual_of(x_) / size;
  if (!std::isfinite(size + result.residual))
    throw Failure("INVALID_ARGUMENT", "the norm of b, and of the first residual, must be finite");
  const char* failure = nullptr;
  for (double margin = 1; result.residual > tolerance && failure == nullptr && result.iterations < max_iterations;) {
    PetscInt steps = 0;
    KSPConvergedReason reason = KSP_CONVERGED_ITERATING;
    double length = 0;
    check(KSPSetTolerances(solver_, margin * tolerance / result.residual, PETSC_DEFAULT, PETSC_DEFAULT,
                           max_iterations - result.iterations));
    check(VecSet(next_, 0));
    check(KSPSolve(solver_, residual_, next_));
    check(KSPGetIterationNumber(solver_, &steps));
    check(KSPGetConvergedReason(solver_, &reason));
    check(VecAXPY(next_, 1, x_));
    check(VecNorm(next_, NORM_1, &length));
    const double reached = std::isfinite(length) ? residual_of(next_) / size : length;
    result.iterations += steps;
    if (!std::isfinite(reached) || (reason < 0 && reason != KSP_DIVERGED_ITS)) {
      failure = "breakdown";
    } else if (reached > result.residual / 2 && result.iterations < max_iterations && margin < 1) {
      failure = "stagnation";
    }
    if (reached < result.residual) {
      check(VecCopy(next_, x_));
      result.residual = reached;
    } else {
      residual_of(x_);
    }
    if (margin == 1) result.unused = unused_options();
    margin = kMargin;
  }
  if (result.residual > tolerance) result.outcome = failure != nullptr ? failure : "iteration-limit";
  return result;
}

Result Session::solve(const Task& task) {
  read_options(task.words);
  load(task);
  check(KSPCreate(PETSC_COMM_WORLD, &solver_));
  check(KSPSetOperators(solver_, matrix_, matrix_));
  check(KSPSetTolerances(solver_, PETSC_DEFAULT, 0, PETSC_DEFAULT, PETSC_DEFAULT));
  check(KSPSetFromOptions(solver_));
  double tolerance = task.tolerance;
  PetscInt max_iterations = task.max_iterations;
  check(PetscOptionsGetReal(options_, nullptr, "-ksp_rtol", &tolerance, nullptr));
  check(PetscOptionsGetInt(options_, nullptr, "-ksp_max_it", &max_iterations, nullptr));
  if (!(tolerance >= 0) || max_iterations < 0)
    throw Failure("INVALID_ARGUMENT", "-ksp_rtol and -ksp_max_it must be at least 0");
  Result result = iterate(tolerance, max_iterations);

  const PetscScalar* entries = nullptr;
  check(VecGetArrayRead(x_, &entries));
  std::copy_n(entries, task.x.size(), task.x.begin());
  check(VecRestoreArrayRead(x_, &entries));
  return result;
}

}  // namespace kerf::petsc
