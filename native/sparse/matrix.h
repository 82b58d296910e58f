// A matrix that can be tuned. It keeps its own copy of the pattern, and the values stay with the caller, who passes
// them to each call. No output may overlap an input. It serves one call at a time.
#pragma once

#include "sparse/formats/rows.h"
#include "sparse/tuner.h"

namespace kerf::sparse {

/// The vectors of a Sweep, which may have gaps. `x` and `y`, or `y` and `w`, may be without data.
struct SweepVectors {
  Column x;
  Column y;
  Column w;
  Column z;
  Scaling y_scaling;
  Scaling z_scaling;
  bool conjugate_first = false;
  bool conjugate_second = false;
};

class Matrix {
 public:
  explicit Matrix(Pattern pattern) : pattern_(std::move(pattern)), rows_(shape()) {}

  /// The matrix without its values.
  [[nodiscard]] Csr shape() const { return pattern_.with(nullptr); }

  /// `y = alpha A x + beta y` for `count` vectors.
  void multiply(Context& context, const double* values, int count, Dense x, Dense y, const Scaling& scaling,
                bool conjugate = false);
  void sweep(Context& context, const double* values, const SweepVectors& vectors);

  /// Returns the time of an untuned product over that of a tuned one, or 1 if it measured nothing.
  double tune(Context& context, const double* values, const Hints& hints);
  /// Returns false, and changes nothing, if the plan does not suit the matrix.
  bool apply(Context& context, const double* values, const Plan& plan);
  /// Must be called when the values have changed. A format that cannot hold them is given up.
  void reload(Context& context, const double* values);

  [[nodiscard]] const Plan& plan() const { return choice_.plan; }
  /// That of `multiply`.
  [[nodiscard]] const Format& format() const {
    return *(choice_.format ? choice_.format.get() : static_cast<const Format*>(&rows_));
  }
  /// About how much memory it holds.
  [[nodiscard]] std::size_t footprint() const;

 private:
  /// Takes the first vectors four or eight at a time where that is faster, and returns how many it took.
  int multiply_panels(Context& context, const Csr& csr, int count, Dense x, Dense y, const Scaling& scaling);
  /// Times products of several vectors, one by one and in one pass, and puts the faster way into the plan.
  void tune_batching(Context& context, const double* values, const Hints& hints);

  Pattern pattern_;
  Rows rows_;
  Choice choice_;
  Buffer<double> spare_[4];
};

}  // namespace kerf::sparse
