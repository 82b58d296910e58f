// One solve by PETSc, from PetscInitialize to PetscFinalize.
#pragma once

#include <petscksp.h>

#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace kerf::petsc {

/// A rank's share of a system whose unknowns are numbered rank by rank.
struct Task {
  std::vector<std::string> words;  ///< PETSc's options, as on a command line.
  double size = 0;                 ///< The unknowns of all ranks.
  double tolerance = 0;
  int max_iterations = 0;
  /// Entries of any rows. Repeated ones are added up.
  std::span<const double> rows, columns, values;
  std::span<const double> b;
  std::span<double> x;  ///< The guess, and afterwards the solution.
};

/// The fields of SolveResult in lib/sparse, and the options that PETSc never read.
struct Result {
  const char* outcome = "converged";
  PetscInt iterations = 0;
  double residual = 0;
  std::vector<std::string> unused;
};

struct Failure : std::runtime_error {
  Failure(const char* kind, const std::string& message) : std::runtime_error(message), code(kind) {}
  const char* code;  ///< That of a KerfError.
};

/// Every call is collective. So is freeing PETSc's objects, which is why no destructor does it.
class Session {
 public:
  void begin(MPI_Comm ranks);
  Result solve(const Task& task);
  /// Also after a failure. Returns whether PETSc can be started again.
  bool end();

 private:
  void check(PetscErrorCode status);
  void read_options(std::vector<std::string> words);
  void load(const Task& task);
  double residual_of(Vec guess);
  Result iterate(double tolerance, PetscInt max_iterations);
  std::vector<std::string> unused_options();

  std::string message_;  ///< Of the first error.
  PetscOptions options_ = nullptr;
  Mat matrix_ = nullptr;
  KSP solver_ = nullptr;
  Vec b_ = nullptr;
  Vec x_ = nullptr;
  Vec next_ = nullptr;
  Vec residual_ = nullptr;
};

}  // namespace kerf::petsc
