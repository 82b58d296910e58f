// Solving with factors that may be inexact, and judging them.
#pragma once

#include <cstdint>

#include "direct/inverse.h"

namespace kerf::direct {

struct Accuracy {
  /// The greatest |b - A x| of a row, over its sum of moduli times the largest entry of x, plus its |b|.
  double backward_error = 0;
  /// The steps of refinement.
  int steps = 0;
};

/// Solves for `count` vectors, and returns the worst of their figures. `x` must not overlap `b`.
Accuracy solve_refined(sparse::Context& context, const Arranged& matrix, Inverse& inverse, int count, sparse::Dense b,
                       sparse::Dense x);

enum class Verdict : std::uint8_t {
  kSound,
  /// They pass only with refinement. If their pivots are poor, that may have hidden a null vector.
  kRefinable,
  /// A vector was found that the matrix takes to rounding errors.
  kSingular,
  /// Refinement does not converge with these factors.
  kInexact
};

Verdict judge_factors(sparse::Context& context, const Arranged& matrix, Inverse& inverse);

}  // namespace kerf::direct
