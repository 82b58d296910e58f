// Each row is merged with its column twice: to survey the matrix, and to write the edges. The time is linear in the
// entries, but for sorting rows that are not in order.
#include "request/matrices.h"

#include <cmath>
#include <complex>

#include "request/checks.h"
#include "structure/rows.h"

namespace kerf::request {
namespace {

/// Relative differences up to this come from rounding, even to 16 bits. A larger bound would hide directed weights.
constexpr double kRounding = 1e-3;
/// A pattern that joins this share of all pairs says nothing. With less, stiffness matrices of a few cells would count.
constexpr double kDense = 0.9;
/// With a diagonal in fewer rows than this share, a symmetric matrix is a graph with loops. Saddle points reach 0.13.
constexpr double kFewLoops = 0.05;
/// The squares of the positive entries, over those of the diagonal. Stiffness matrices that are scaled to a unit
/// diagonal come to about 0.1, and clusters of three at a correlation of 0.6 exceed it.
constexpr double kCorrelated = 0.6;

/// The entries of each row (side 0) or column (side 1), ordered by their other end.
Rows lines_of(std::span<const VertexId> ends, int side, VertexId size, Pool& pool) {
  const int count = length(ends) / 2;
  const auto other = [&](int entry) { return ends[2 * entry + 1 - side]; };
  const auto sort = [&](const auto& entry_at) {
    return sort_into_rows(size, count, count, pool,
                          [&](int i, const auto& put) { put(ends[2 * entry_at(i) + side], entry_at(i)); });
  };
  Rows lines = sort([](int i) { return i; });
  for (VertexId v = 0; v < size; ++v) {
    if (std::ranges::is_sorted(lines[v], {}, other)) continue;
    const Rows across = sort_into_rows(size, count, count, pool, [&](int i, const auto& put) { put(other(i), i); });
    return sort([&](int i) { return across.entries()[i]; });
  }
  return lines;
}

/// Calls `visit(u, forth, back)` with the entries (v, u) and (u, v), unless both are 0. Complex ones are magnitudes.
template <class Visit>
void merge(const SquareMatrix& matrix, const std::array<Rows, 2>& lines, VertexId v, const Visit& visit) {
  std::array<Index, 2> at = {lines[0].begin(v), lines[1].begin(v)};
  const auto next = [&](int side) {
    return at[side] < lines[side].end(v) ? matrix.ends[2 * lines[side].entries()[at[side]] + 1 - side] : kMaxCount;
  };
  const auto take = [&](int side, VertexId u) {
    std::complex<double> sum = 0;
    for (const auto values = matrix.values; next(side) == u; ++at[side]) {
      const std::size_t i = lines[side].entries()[at[side]];
      sum += values.empty() ? 1 : matrix.is_complex ? std::complex(values[2 * i], values[2 * i + 1]) : values[i];
    }
    return matrix.is_complex ? std::abs(sum) : sum.real();
  };
  for (VertexId u = 0; (u = std::min(next(0), next(1))) < kMaxCount;) {
    if (const double forth = take(0, u), back = take(1, u); forth != 0 || back != 0) visit(u, forth, back);
  }
}

void note(Survey& survey, bool is_loop, double forth, double back) {
  const auto one_if = [](bool condition) { return condition ? 1.0 : 0.0; };
  if (is_loop) {
    ++survey.loops;
    survey.negative_loops += one_if(forth < 0);
    survey.unit_loops += one_if(std::abs(forth - 1) <= kRounding);
    survey.loop_squares += forth * forth;
    return;
  }
  ++survey.links;
  survey.positive += one_if(forth > 0);
  survey.negative += one_if(forth < 0);
  survey.units += one_if(std::abs(forth) == 1);
  survey.large += one_if(std::abs(forth) > 1 + kRounding);
  survey.positive_squares += forth > 0 ? forth * forth : 0;
  survey.agreement += one_if(forth != 0 && back != 0) * ((forth < 0) == (back < 0) ? 1 : -1);
  survey.total += std::abs(forth);
  survey.asymmetry += std::abs(std::abs(forth) - std::abs(back));
}

bool is_dense(const Survey& survey) {
  return survey.rows > 3 && survey.links >= kDense * survey.rows * (survey.rows - 1);
}

bool is_symmetric(const Survey& survey) { return survey.asymmetry <= kRounding * survey.total; }

/// Whether the signs say what belongs together, as in signed edges or correlations. Convection has opposite signs.
bool has_telling_signs(const Survey& survey) {
  if (survey.positive == 0 || survey.negative == 0 || survey.agreement < 0) return false;
  if (survey.loops == 0 || !is_symmetric(survey)) return survey.loops == 0;
  const bool is_scaled = survey.unit_loops == survey.rows && survey.large == 0;
  return survey.loops < kFewLoops * survey.rows ||
         ((is_scaled || is_dense(survey)) && survey.positive_squares > kCorrelated * survey.loop_squares);
}

}  // namespace

MatrixReading add_matrix(Input& input, const SquareMatrix& matrix, int threads) {
  check_ids("entries", matrix.ends.data(), matrix.ends.size(), 0, input.count - 1);
  if (!matrix.values.empty())
    check_length("values", matrix.values.size(), matrix.ends.size() / 2 * (matrix.is_complex ? 2 : 1));
  Pool pool(std::min(threads, kMostThreads));
  const std::array lines = {lines_of(matrix.ends, 0, input.count, pool), lines_of(matrix.ends, 1, input.count, pool)};
  Survey own{};
  own.rows = check_integer("ownRows", matrix.own_rows, 0, input.count);
  for (VertexId v = 0; v < matrix.own_rows; ++v)
    merge(matrix, lines, v, [&](VertexId u, double forth, double back) { note(own, u == v, forth, back); });
  if (own.links + own.rows > kMaxCount) throw LimitExceeded("the matrix has over " + show(kMaxCount) + " entries");

  const Survey survey = matrix.whole.value_or(own);
  const bool is_adjacency = !matrix.is_complex && survey.negative + survey.negative_loops == 0;
  const bool is_signed = has_telling_signs(survey);
  if (!matrix.weighted && !is_adjacency && (is_signed || is_dense(survey)))
    throw InvalidInput(std::string("the matrix has ") + (matrix.is_complex ? "complex" : "negative") +
                       " entries, which cannot be weights, and " +
                       (is_signed ? "its signs are those of correlations or signed edges" : "its pattern is full") +
                       "; set weighted to true (--weighted) for " +
                       (is_signed ? "its positive entries alone" : "their magnitudes") +
                       ", or to false (--unweighted) for its pattern");
  const bool is_weighted = matrix.weighted.value_or(is_adjacency);
  if (is_weighted) check_amount("the sum of the entries, which are weights,", 2 * survey.total);
  const bool is_summed = is_weighted && !is_symmetric(survey);
  const bool has_costs = is_weighted && survey.units < survey.positive + survey.negative;

  std::vector<Index> offsets = {0};
  std::vector<VertexId> entries;
  std::vector<double> costs;
  entries.reserve(static_cast<std::size_t>(own.links));
  costs.reserve(has_costs ? entries.capacity() : 0);
  const auto weigh = [&](double entry) { return is_signed ? std::max(entry, 0.0) : std::abs(entry); };
  for (VertexId v = 0; v < matrix.own_rows; ++v) {
    merge(matrix, lines, v, [&](VertexId u, double forth, double back) {
      const double cost = is_summed ? weigh(forth) + weigh(back) : std::max(weigh(forth), weigh(back));
      if (u == v || (is_weighted && cost == 0)) return;
      entries.push_back(u);
      if (has_costs) costs.push_back(cost);
    });
    offsets.push_back(length(entries));
  }
  input.is_hypergraph = false;
  input.offsets = input.keep(std::move(offsets));
  input.entries = input.keep(std::move(entries));
  input.costs = input.keep(std::move(costs));
  return {own, is_summed};
}

}  // namespace kerf::request
