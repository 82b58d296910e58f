// Tries ever more robust factors until one is judged sound: Cholesky if the matrix may be definite, LU on the panels
// that there are, LU on those of a new matching, and last LU with free pivoting.
#include "direct/factor.h"

#include <new>
#include <numeric>
#include <string>

#include "direct/dense.h"
#include "direct/matching.h"
#include "direct/memory.h"
#include "sparse/graph.h"
#include "support/error.h"
#include "support/pool.h"

namespace kerf::direct {
namespace {

/// Assembly may round the two triangles differently. Refinement makes up for this much, beside the diagonal.
constexpr double kAsymmetry = 1e-14;
/// A greater backward error after refinement calls for free pivoting.
constexpr double kLargeError = 1e-13;
/// Asking the system for its free memory takes longer than making a factor of this size.
constexpr double kFewBytes = 1 << 22;

/// The scales that bring the diagonal near 1, if the matrix is Hermitian and its diagonal has one sign.
template <class T>
std::optional<Scales> definite_scales(const sparse::Csr& csr) {
  const auto value_at = [&](int row, int column) {
    const int k = sparse::find_entry(csr, row, column);
    return k < 0 ? T{} : sparse::numbers_at<T>(csr.values)[k];
  };
  Scales scales;
  scales.columns.resize(csr.rows);
  const double sign = csr.rows > 0 && real_part(value_at(0, 0)) < 0 ? -1 : 1;
  for (int row = 0; row < csr.rows; ++row) {
    const double diagonal = sign * real_part(value_at(row, row));
    if (!(diagonal > 0)) return {};
    scales.columns[row] = std::ldexp(1.0, -std::ilogb(diagonal) / 2);
  }
  for (int row = 0; row < csr.rows; ++row) {
    for (int k = csr.offsets[row]; k < csr.offsets[row + 1]; ++k) {
      const int column = csr.indices[k];
      const T difference = sparse::numbers_at<T>(csr.values)[k] - conjugate_of(value_at(column, row));
      if (modulus(difference) * scales.columns[row] * scales.columns[column] > kAsymmetry) return {};
    }
  }
  scales.rows = scales.columns;
  for (double& scale : scales.rows) scale *= sign;
  return scales;
}

std::optional<Scales> scales_for_cholesky(const sparse::Csr& csr) {
  return csr.complex ? definite_scales<Complex>(csr) : definite_scales<double>(csr);
}

constexpr double kUnevenColumns = 1e4;

Matching complete_matching(const sparse::Csr& csr) {
  Matching matching = match_rows(csr);
  if (matching.unmatched < 0) return matching;
  throw SingularMatrix("the matrix is singular: no order of its rows leaves the diagonal without a zero, as row " +
                       std::to_string(matching.unmatched) + " shows");
}

}  // namespace

Factor::Factor(sparse::Pattern pattern, const Dissecting& dissecting, double most_bytes)
    : pattern_(std::move(pattern)), dissecting_(dissecting), most_bytes_(most_bytes) {
  if (shape().rows == shape().columns) return;
  throw InvalidInput("the matrix must be square, but is " + std::to_string(shape().rows) + " by " +
                     std::to_string(shape().columns));
}

sparse::Csr Factor::checked(const double* values) const {
  const sparse::Csr csr = pattern_.with(values);
  for (std::ptrdiff_t i = 0; i < csr.entries() * csr.width(); ++i) {
    if (!std::isfinite(values[i])) throw InvalidInput("the values of the matrix must be finite");
  }
  return csr;
}

double Factor::bytes_for(double entries, bool is_cholesky) const {
  return entries * static_cast<double>(shape().width() * sizeof(double)) * (is_cholesky ? 1 : 2);
}

double Factor::most_bytes(double wanted) const {
  if (most_bytes_ > 0) return std::min(most_bytes_, static_cast<double>(PTRDIFF_MAX));
  return wanted < kFewBytes ? kFewBytes : available_memory();
}

void Factor::begin_analysis(std::vector<int> matched) {
  if (matched.empty()) {
    matched.resize(shape().rows);
    std::iota(matched.begin(), matched.end(), 0);
  }
  Rows graph = sparse::symmetric_graph(shape(), matched);
  elimination_ = eliminate_by_degree(graph);
  inverse_.reset();
  panels_.reset();
  graph_ = std::move(graph);
  matched_ = std::move(matched);
  ++analyses_;
}

void Factor::finish_analysis(int threads, bool is_cholesky) {
  improve_by_dissection(graph_, dissecting_, threads, elimination_);
  // The lists of rows may be nearly as long as the factor, so a hopeless one is refused before they are made.
  const double bytes = bytes_for(elimination_.entries, is_cholesky);
  check_memory(bytes, most_bytes(bytes), true);
  rows_.resize(matched_.size());
  panels_ = find_panels(graph_, elimination_, widest_panel(shape().complex));
  for (int k = 0; k < length(rows_); ++k) rows_[k] = matched_[panels_->order[k]];
  graph_ = {};
  elimination_ = {};
}

double Factor::forecast(const double* values) {
  const sparse::Csr csr = checked(values);
  const bool is_cholesky = scales_for_cholesky(csr).has_value();
  begin_analysis(is_cholesky ? std::vector<int>() : complete_matching(csr).rows);
  return elimination_.operations * (is_cholesky ? 1 : 2) * (csr.complex ? 4 : 1);
}

bool Factor::attempt(sparse::Context& context, FactorKind kind, Scales scales, bool is_on_old_rows) {
  inverse_.reset();
  const bool is_cholesky = kind == FactorKind::kCholesky;
  if (!panels_) finish_analysis(context.pool().size(), is_cholesky);
  kind_ = kind;
  scales_ = std::move(scales);
  const double bytes = bytes_for(static_cast<double>(panels_->values), is_cholesky);
  std::unique_ptr<Inverse> inverse;
  if (kind == FactorKind::kPivotedLu) {
    inverse = factor_with_pivoting(arranged(), most_bytes(kFewBytes));
  } else {
    check_memory(bytes, most_bytes(bytes));
    try {
      inverse = factor_panels(context, arranged(), *panels_, is_cholesky);
    } catch (const std::bad_alloc&) {
      refuse_memory(bytes);
    }
  }
  if (!inverse) return false;
  const Verdict verdict = judge_factors(context, arranged(), *inverse);
  // The other two kinds are stable, so only the matrix can be to blame if refinement fails with them.
  if (verdict == Verdict::kInexact && kind == FactorKind::kLu) return false;
  if (verdict != Verdict::kSound && is_on_old_rows) return false;
  if (verdict != Verdict::kSound && verdict != Verdict::kRefinable)
    throw SingularMatrix("the matrix is singular to working precision");
  inverse_ = std::move(inverse);
  return true;
}

void Factor::factor(sparse::Context& context, const double* values) {
  inverse_.reset();
  values_.assign(values, values + shape().entries() * shape().width());
  const sparse::Csr csr = checked(values_.data());
  if (std::optional<Scales> scales = std::ranges::is_sorted(matched_) ? scales_for_cholesky(csr) : std::nullopt) {
    if (analyses_ == 0) begin_analysis({});
    if (attempt(context, FactorKind::kCholesky, std::move(*scales))) return;
  }
  Matching matching = complete_matching(csr);
  const auto [least, most] = std::ranges::minmax_element(matching.plain_scales.columns);
  const bool has_uneven_columns = csr.rows > 0 && *most > kUnevenColumns * *least;
  try {
    factor_by_lu(context, std::move(matching));
  } catch (const SingularMatrix&) {
    // Scaling the rows first can ruin a matrix whose unknowns have very different units.
    if (!has_uneven_columns) throw;
    factor_by_lu(context, match_rows(csr, true));
  }
}

void Factor::factor_by_lu(sparse::Context& context, Matching matching) {
  if (analyses_ > 0 && matching.rows != matched_ && attempt(context, FactorKind::kLu, matching.scales, true)) return;
  if (analyses_ == 0 || matching.rows != matched_) begin_analysis(std::move(matching.rows));
  if (attempt(context, FactorKind::kLu, std::move(matching.scales))) return;
  attempt(context, FactorKind::kPivotedLu, std::move(matching.plain_scales));
}

Accuracy Factor::solve(sparse::Context& context, int count, sparse::Dense b, sparse::Dense x) {
  if (!inverse_) throw InvalidInput("there is no factor to solve with, because the last factorisation failed");
  const Accuracy accuracy = solve_refined(context, arranged(), *inverse_, count, b, x);
  // An overflow is the fault of b.
  if (kind_ != FactorKind::kLu || accuracy.backward_error <= kLargeError || std::isinf(accuracy.backward_error)) {
    return accuracy;
  }
  attempt(context, FactorKind::kPivotedLu, match_rows(arranged().csr).plain_scales);
  return solve_refined(context, arranged(), *inverse_, count, b, x);
}

std::size_t Factor::footprint() const {
  return pattern_.bytes() + values_.size() * sizeof(double) + (panels_ ? panels_->bytes() : 0) +
         (inverse_ ? inverse_->bytes() : 0);
}

}  // namespace kerf::direct
