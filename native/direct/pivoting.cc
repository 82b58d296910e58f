// LU with threshold partial pivoting, one row at a time (Gilbert and Peierls, 1988). A search through the finished rows
// finds those that a new row needs, in an order in which they can be applied. Its cost is in proportion to the
// operations, but it has no dense blocks and one thread, so it serves only where pivoting within panels was not enough.
#include <string>

#include "direct/inverse.h"
#include "direct/memory.h"
#include "support/error.h"

namespace kerf::direct {
namespace {

/// The diagonal stays the pivot if it has this share of the largest entry, because the order was chosen for it.
constexpr double kPivotThreshold = 0.25;

/// A = L U, where row k of U has a 1 in the column `pivots_[k]`, and nothing in those of the pivots before.
template <class T>
class PivotedLu final : public Inverse {
 public:
  PivotedLu(const Arranged& matrix, double most_bytes)
      : size_(matrix.csr.rows), steps_(size_, -1), seen_(size_, -1), work_(size_) {
    const std::vector<int> places = places_of(matrix.columns);
    for (int row = 0; row < size_; ++row) {
      reached_.clear();
      matrix.for_row<T>(row, [&](int column, T value) {
        work_[places[column]] = value;
        search(places[column], row);
      });
      eliminate();
      if (!take_pivot(row)) {
        throw SingularMatrix("the matrix is singular: row " + std::to_string(matrix.rows[row]) +
                             " is a combination of other rows");
      }
      // A list that grows is held twice for a moment.
      check_memory(2.0 * static_cast<double>(bytes()), most_bytes, true);
    }
  }

  void solve(sparse::Context& /*context*/, double* x, int count) override {
    for (int j = 0; j < count; ++j) solve_one(sparse::numbers_at<T>(x) + j, count);
  }

  [[nodiscard]] double entries() const override { return static_cast<double>(lower_.size() + upper_.size()) + size_; }
  [[nodiscard]] std::size_t bytes() const override { return (lower_.size() + upper_.size()) * sizeof(Entry); }

 private:
  struct Entry {
    int index;
    T value;
  };

  [[nodiscard]] std::span<const Entry> upper_row(int step) const {
    return {upper_.data() + upper_ends_[step], upper_.data() + upper_ends_[step + 1]};
  }

  /// Lists the columns that fill in from `start`, each after those that it leads to.
  void search(int start, int row) {
    const auto enter = [&](int column) {
      if (std::exchange(seen_[column], row) == row) return;
      path_.emplace_back(column, steps_[column] < 0 ? std::span<const Entry>() : upper_row(steps_[column]));
    };
    for (enter(start); !path_.empty();) {
      auto& [column, rest] = path_.back();
      while (!rest.empty() && seen_[rest.front().index] == row) rest = rest.subspan(1);
      if (!rest.empty()) {
        enter(rest.front().index);
        continue;
      }
      reached_.push_back(column);
      path_.pop_back();
    }
  }

  void eliminate() {
    for (int i = length(reached_) - 1; i >= 0; --i) {
      const int step = steps_[reached_[i]];
      if (step < 0) continue;
      const T factor = std::exchange(work_[reached_[i]], T{});
      if (sparse::modulus(factor) == 0) continue;
      lower_.push_back({step, factor});
      for (const Entry& entry : upper_row(step)) work_[entry.index] = work_[entry.index] - factor * entry.value;
    }
    lower_ends_.push_back(lower_.size());
  }

  bool take_pivot(int row) {
    int best = row;
    for (const int column : reached_) {
      if (sparse::modulus(work_[column]) > sparse::modulus(work_[best])) best = column;
    }
    if (!(sparse::modulus(work_[best]) > 0)) return false;
    if (sparse::modulus(work_[row]) >= kPivotThreshold * sparse::modulus(work_[best])) best = row;
    const T pivot = std::exchange(work_[best], T{});
    pivots_.push_back({best, pivot});
    steps_[best] = row;
    for (const int column : reached_) {
      const T value = std::exchange(work_[column], T{});
      if (sparse::modulus(value) != 0) upper_.push_back({column, value / pivot});
    }
    upper_ends_.push_back(upper_.size());
    return true;
  }

  void solve_one(T* x, std::ptrdiff_t stride) {
    for (int row = 0; row < size_; ++row) {
      T sum = x[row * stride];
      for (std::size_t k = lower_ends_[row]; k < lower_ends_[row + 1]; ++k) {
        sum = sum - lower_[k].value * work_[lower_[k].index];
      }
      work_[row] = sum / pivots_[row].value;
    }
    for (int row = size_ - 1; row >= 0; --row) {
      T sum = work_[row];
      for (const Entry& entry : upper_row(row)) sum = sum - entry.value * x[entry.index * stride];
      x[pivots_[row].index * stride] = sum;
    }
  }

  int size_;
  std::vector<Entry> lower_;  ///< By step.
  std::vector<Entry> upper_;  ///< By column.
  std::vector<Entry> pivots_;
  std::vector<std::size_t> lower_ends_ = {0};
  std::vector<std::size_t> upper_ends_ = {0};
  std::vector<int> steps_;  ///< The row whose pivot each column is, or -1.
  std::vector<int> seen_;
  std::vector<T> work_;
  std::vector<int> reached_;
  std::vector<std::pair<int, std::span<const Entry>>> path_;
};

}  // namespace

std::unique_ptr<Inverse> factor_with_pivoting(const Arranged& matrix, double most_bytes) {
  return sparse::with_numbers(matrix.csr.complex, [&](auto zero) -> std::unique_ptr<Inverse> {
    return std::make_unique<PivotedLu<decltype(zero)>>(matrix, most_bytes);
  });
}

}  // namespace kerf::direct
