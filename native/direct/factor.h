// The direct solver. This is the only header that callers need.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "direct/matching.h"
#include "direct/refinement.h"
#include "sparse/pattern.h"

namespace kerf::direct {

/// In the order of FACTOR_KINDS in lib/backend/sparse.ts.
enum class FactorKind : std::uint8_t { kCholesky, kLu, kPivotedLu };

/// The factors of a square matrix, with copies of its pattern and its values. It serves one call at a time.
class Factor {
 public:
  /// With a `most_bytes` of 0, the factors may take the memory that is available.
  Factor(sparse::Pattern pattern, const Dissecting& dissecting, double most_bytes);

  [[nodiscard]] sparse::Csr shape() const { return pattern_.with(nullptr); }

  /// Does the quick half of the analysis, which `factor` then goes on from, and returns a bound on the operations of
  /// that. Throws InvalidInput and SingularMatrix.
  double forecast(const double* values);
  /// Keeps the analysis of an earlier call for as long as it suits the values. Throws as `forecast` does, and TooLarge.
  /// After that it has no factors until a call succeeds.
  void factor(sparse::Context& context, const double* values);
  /// `x` must not overlap `b`. If refinement falls short, it factors again with free pivoting.
  Accuracy solve(sparse::Context& context, int count, sparse::Dense b, sparse::Dense x);

  [[nodiscard]] FactorKind kind() const { return kind_; }
  /// How many numbers the factors store.
  [[nodiscard]] double entries() const { return inverse_ ? inverse_->entries() : 0; }
  [[nodiscard]] int analyses() const { return analyses_; }
  [[nodiscard]] std::size_t footprint() const;

 private:
  [[nodiscard]] sparse::Csr checked(const double* values) const;
  [[nodiscard]] Arranged arranged() const { return {pattern_.with(values_.data()), scales_, rows_, panels_->order}; }
  [[nodiscard]] double bytes_for(double entries, bool is_cholesky) const;
  [[nodiscard]] double most_bytes(double wanted) const;
  /// No rows stand for the order that they have.
  void begin_analysis(std::vector<int> matched);
  void finish_analysis(int threads, bool is_cholesky);
  /// Returns whether the factors are sound.
  bool attempt(sparse::Context& context, FactorKind kind, Scales scales, bool is_on_old_rows = false);
  void factor_by_lu(sparse::Context& context, Matching matching);

  sparse::Pattern pattern_;
  std::vector<double> values_;
  Dissecting dissecting_;
  double most_bytes_;

  int analyses_ = 0;
  /// The row that the analysis pairs with each column.
  std::vector<int> matched_;
  /// These two are held only until there are panels.
  Rows graph_;
  Elimination elimination_;
  std::optional<Panels> panels_;
  /// The row in each place.
  std::vector<int> rows_;

  FactorKind kind_ = FactorKind::kCholesky;
  Scales scales_;
  std::unique_ptr<Inverse> inverse_;
};

}  // namespace kerf::direct
