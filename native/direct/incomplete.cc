// Incomplete factors, row by row. IC(0) and ILU(0) keep the pattern of the matrix (Meijerink and van der Vorst, 1977).
// ILUT lets entries fill in, drops those that are small beside their row of the matrix, and keeps only the largest of
// the rest (Saad, 1994). Cost: for each entry of L, the length of a row of the factors.
#include "direct/incomplete.h"

#include <climits>
#include <functional>
#include <limits>
#include <numeric>
#include <queue>
#include <type_traits>

#include "sparse/numbers.h"
#include "support/array.h"
#include "support/error.h"

namespace kerf::direct {
namespace {

using sparse::conjugate_of;
using sparse::modulus;

/// A triangle in rising rows, with its diagonal apart.
template <class T>
struct Half {
  std::vector<int> offsets = {0};
  std::vector<int> indices;
  std::vector<T> values;
  std::vector<T> pivots;

  void push(int column, T value) {
    indices.push_back(column);
    values.push_back(value);
  }

  void close_row(T pivot) {
    if (indices.size() > INT_MAX / 2) throw TooLarge("the incomplete factors have too many entries; lower the fill");
    offsets.push_back(length(indices));
    pivots.push_back(pivot);
  }

  /// The conjugate transpose.
  [[nodiscard]] Half adjoint() const {
    Half other = *this;
    std::vector<int> next(offsets.size() + 1);
    for (const int column : indices) ++next[column + 2];
    std::partial_sum(next.begin(), next.end(), next.begin());
    for (int row = 0; row < length(pivots); ++row) {
      for (int k = offsets[row]; k < offsets[row + 1]; ++k) {
        other.indices[next[indices[k] + 1]] = row;
        other.values[next[indices[k] + 1]++] = conjugate_of(values[k]);
      }
    }
    std::copy_n(next.begin(), offsets.size(), other.offsets.begin());
    return other;
  }

  /// Lists the rows level by level.
  [[nodiscard]] sparse::Triangle schedule(bool is_lower) const {
    const int size = length(pivots);
    std::vector<int> levels(size);
    std::vector<int> starts(2);
    for (int step = 0; step < size; ++step) {
      const int row = is_lower ? step : size - 1 - step;
      for (int k = offsets[row]; k < offsets[row + 1]; ++k) levels[row] = std::max(levels[row], levels[indices[k]] + 1);
      if (levels[row] + 2 == length(starts)) starts.push_back(0);
      ++starts[levels[row] + 2];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    std::vector<int> order(size);
    for (int row = 0; row < size; ++row) order[starts[levels[row] + 1]++] = row;
    starts.pop_back();

    constexpr bool kIsComplex = std::is_same_v<T, sparse::Complex>;
    sparse::Pattern pattern(size, size, indices.size(), kIsComplex);
    std::vector<T> sorted(values.size());
    std::vector<T> diagonal(size);
    int* const bounds = pattern.offsets();
    bounds[0] = 0;
    for (int i = 0; i < size; ++i) {
      const int first = offsets[order[i]];
      const int count = offsets[order[i] + 1] - first;
      std::copy_n(indices.data() + first, count, pattern.indices() + bounds[i]);
      std::copy_n(values.data() + first, count, sorted.data() + bounds[i]);
      bounds[i + 1] = bounds[i] + count;
      diagonal[i] = pivots[order[i]];
    }
    const auto doubles = [](const std::vector<T>& numbers) {
      return std::span(reinterpret_cast<const double*>(numbers.data()), numbers.size() * (kIsComplex ? 2 : 1));
    };
    return {std::move(pattern), doubles(sorted), doubles(diagonal), order, starts};
  }
};

template <class T>
std::variant<IncompleteFactors, int> incomplete_cholesky(const sparse::Csr& csr, double shift) {
  const T* const given = sparse::numbers_at<T>(csr.values);
  Half<T> lower;
  std::vector<T> work(csr.rows);
  for (int row = 0; row < csr.rows; ++row) {
    const int place = sparse::find_entry(csr, row, row);
    if (place < 0) return row;
    const double diagonal = sparse::real_part(given[place]) * (1 + shift);
    double pivot = diagonal;
    for (int k = csr.offsets[row]; k < place; ++k) {
      const int column = csr.indices[k];
      T sum = given[k];
      for (int i = lower.offsets[column]; i < lower.offsets[column + 1]; ++i) {
        sum = sum - work[lower.indices[i]] * conjugate_of(lower.values[i]);
      }
      lower.push(column, work[column] = sum / lower.pivots[column]);
      pivot -= sparse::real_part(work[column] * conjugate_of(work[column]));
    }
    if (!(pivot > std::numeric_limits<double>::epsilon() * diagonal && pivot > 0)) return row;
    lower.close_row(T{std::sqrt(pivot)});
    for (int k = csr.offsets[row]; k < place; ++k) work[csr.indices[k]] = T{};
  }
  return IncompleteFactors{lower.schedule(true), lower.adjoint().schedule(false)};
}

template <class T>
class IncompleteLu {
 public:
  IncompleteLu(const sparse::Csr& csr, const IncompleteForm& form)
      : csr_(csr), form_(form), drops_(form.kind == IncompleteKind::kIlut), work_(csr.rows), held_in_(csr.rows, -1) {}

  std::variant<IncompleteFactors, int> run() {
    for (row_ = 0; row_ < csr_.rows; ++row_) {
      if (!add_row()) return row_;
    }
    return IncompleteFactors{std::exchange(lower_, {}).schedule(true), upper_.schedule(false)};
  }

 private:
  struct Sized {
    int column;
    double size;
  };

  void hold(int column, T value) {
    held_in_[column] = row_;
    work_[column] = value;
    if (column < row_) pending_.push(column);
    if (column > row_) right_.push_back({column, 0});
  }

  bool add_row() {
    left_.clear();
    right_.clear();
    hold(row_, T{});
    double largest = 0;
    for (int k = csr_.offsets[row_]; k < csr_.offsets[row_ + 1]; ++k) {
      hold(csr_.indices[k], sparse::numbers_at<T>(csr_.values)[k]);
      largest = std::max(largest, sparse::modulus_at(csr_, k));
    }
    const std::size_t below = pending_.size();
    const std::size_t above = right_.size();
    const double least = drops_ ? form_.drop_tolerance * largest : 0;
    while (!pending_.empty()) {
      const int column = pending_.top();
      pending_.pop();
      // An entry of L is judged before it is divided by its pivot, when it still has the units of this row.
      const double size = modulus(work_[column]);
      if (size < least) continue;
      left_.push_back({column, size});
      eliminate(column);
    }
    for (Sized& entry : right_) entry.size = modulus(work_[entry.column]);
    std::erase_if(right_, [&](const Sized& entry) { return entry.size < least; });

    T pivot = work_[row_];
    if (modulus(pivot) <= std::numeric_limits<double>::epsilon() * largest) {
      if (form_.shift == 0) return false;
      pivot = T{largest > 0 ? form_.shift * largest : 1};
    }
    return modulus(pivot) > 0 && std::isfinite(modulus(pivot)) && keep(left_, below, T{1}, lower_) &&
           keep(right_, above, pivot, upper_);
  }

  /// Subtracts a multiple of a row of U, and leaves that multiple in its column.
  void eliminate(int pivot) {
    const T factor = work_[pivot] = work_[pivot] / upper_.pivots[pivot];
    for (int k = upper_.offsets[pivot]; k < upper_.offsets[pivot + 1]; ++k) {
      const int column = upper_.indices[k];
      if (held_in_[column] != row_) {
        if (!drops_) continue;
        hold(column, T{});
      }
      work_[column] = work_[column] - factor * upper_.values[k];
    }
  }

  /// Appends the largest entries as a row. Returns false if any is not finite.
  bool keep(std::vector<Sized>& entries, std::size_t given, T pivot, Half<T>& half) {
    for (const Sized& entry : entries) {
      if (!std::isfinite(entry.size + modulus(work_[entry.column]))) return false;
    }
    const auto sort_by = [&](bool by_size) {
      std::sort(entries.begin(), entries.end(), [&](const Sized& a, const Sized& b) {
        return by_size && a.size != b.size ? a.size > b.size : a.column < b.column;
      });
    };
    if (entries.size() > given + form_.fill) {
      sort_by(true);
      entries.resize(given + form_.fill);
    }
    if (drops_) sort_by(false);
    for (const Sized& entry : entries) half.push(entry.column, work_[entry.column]);
    half.close_row(pivot);
    return true;
  }

  const sparse::Csr& csr_;
  IncompleteForm form_;
  bool drops_;
  int row_ = 0;
  std::vector<T> work_;
  std::vector<int> held_in_;  ///< The last row that has had each column.
  std::priority_queue<int, std::vector<int>, std::greater<>> pending_;
  std::vector<Sized> left_;
  std::vector<Sized> right_;
  Half<T> lower_;
  Half<T> upper_;
};

}  // namespace

std::variant<IncompleteFactors, int> factor_incompletely(const sparse::Csr& csr, const IncompleteForm& form) {
  return sparse::with_numbers(csr.complex, [&](auto zero) {
    using T = decltype(zero);
    return form.kind == IncompleteKind::kIc0 ? incomplete_cholesky<T>(csr, form.shift)
                                             : IncompleteLu<T>(csr, form).run();
  });
}

}  // namespace kerf::direct
