// The addon's calls for complete and incomplete factors. Their other half is lib/backend/native/sparse.ts.
#include "binding/conversion.h"
#include "binding/sparse_handles.h"
#include "direct/matching.h"
#include "request/sparse_settings.h"

namespace kerf::sparse {
namespace {

const double* values_for(Arguments& in, const Csr& shape) {
  return in.numbers(static_cast<double>(shape.entries()) * shape.width());
}

/// A pattern, and its values.
struct SquareMatrix {
  explicit SquareMatrix(Arguments& in) : pattern(pattern_of(in)), csr(pattern.with(nullptr)) {
    Arguments::expect(csr.rows == csr.columns, "a square matrix");
    csr.values = values_for(in, csr);
  }

  Pattern pattern;
  Csr csr;
};

Napi::Value make_factors(Arguments& in) {
  auto held = std::make_unique<Held>();
  Pattern pattern = pattern_of(in);
  held->factor.emplace(std::move(pattern), request::kFactorOrdering, in.number());
  return to_handle(in.env(), std::move(held));
}

Napi::Value forecast_factor(Arguments& in) {
  direct::Factor& factor = present(held_of(in).factor);
  return Napi::Number::New(in.env(), factor.forecast(values_for(in, factor.shape())));
}

Napi::Value factor_values(Arguments& in) {
  Context& context = context_of(in);
  Held& held = held_of(in);
  direct::Factor& factor = present(held.factor);
  factor.factor(context, values_for(in, factor.shape()));
  held.report(in.env());
  return {};
}

Napi::Value solve_factors(Arguments& in) {
  Context& context = context_of(in);
  direct::Factor& factor = present(held_of(in).factor);
  const Csr shape = factor.shape();
  const int count = in.count();
  const Dense b = in.dense(shape.rows, count, shape.width());
  const direct::Accuracy accuracy = factor.solve(context, count, b, in.dense(shape.rows, count, shape.width()));
  return to_numbers(in.env(), {accuracy.backward_error, static_cast<double>(accuracy.steps)});
}

Napi::Value describe_factors(Arguments& in) {
  const direct::Factor& factor = present(held_of(in).factor);
  return to_numbers(in.env(),
                    {static_cast<double>(factor.kind()), factor.entries(), static_cast<double>(factor.analyses())});
}

Napi::Value match(Arguments& in) {
  const SquareMatrix matrix(in);
  const direct::Matching matching = direct::match_rows(matrix.csr);
  std::ranges::copy(matching.scales.rows, in.numbers(matrix.csr.rows));
  std::ranges::copy(matching.scales.columns, in.numbers(matrix.csr.rows));
  return to_array(in.env(), matching.rows);
}

Napi::Value make_incomplete(Arguments& in) {
  const SquareMatrix matrix(in);
  const direct::IncompleteForm form = {
      static_cast<direct::IncompleteKind>(in.count(static_cast<int>(direct::IncompleteKind::kIlut))), in.number(),
      in.count(), in.number()};
  double& report = *in.numbers(1);
  auto made = direct::factor_incompletely(matrix.csr, form);
  if (const int* const row = std::get_if<int>(&made)) {
    report = *row;
    return {};
  }
  auto held = std::make_unique<Held>();
  const auto& factors = held->incomplete.emplace(std::get<direct::IncompleteFactors>(std::move(made)));
  report = 2.0 * matrix.csr.rows + factors.lower.shape().entries() + factors.upper.shape().entries();
  return to_handle(in.env(), std::move(held));
}

Napi::Value precondition(Arguments& in) {
  Context& context = context_of(in);
  direct::IncompleteFactors& factors = present(held_of(in).incomplete);
  const Csr shape = factors.lower.shape();
  const auto vector = [&] {
    return Column{in.numbers(static_cast<double>(shape.rows) * shape.width()), shape.width()};
  };
  const Column x = vector();
  const Column y = vector();
  factors.lower.solve(context, x, y, {1, 0});
  factors.upper.solve(context, y, y, {1, 0});
  return {};
}

constexpr Export kFactorExports[] = {
    {"factors", make_factors},       {"forecast", forecast_factor},         {"factor", factor_values},
    {"solveFactors", solve_factors}, {"describeFactors", describe_factors}, {"match", match},
    {"incomplete", make_incomplete}, {"precondition", precondition}};

}  // namespace

std::span<const Export> factor_exports() { return kFactorExports; }

}  // namespace kerf::sparse
