// Iterative refinement in working precision, which makes a solution backward stable row by row if the factors are not
// too far off (Skeel, 1980). It stops as Arioli, Demmel and Duff (1989) do. The same iteration on A y = 0 judges the
// factors: y fades if they are good, and turns into a null vector if there is one. A step costs a solve and a product.
#include "direct/refinement.h"

#include <limits>

#include "direct/dense.h"
#include "support/random.h"

namespace kerf::direct {
namespace {

constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr int kMostSteps = 30;
/// The rounding of the residual itself hides a smaller error.
constexpr double kSmallError = 8 * kEpsilon;
/// Entries of x below this share of the largest are not asked to be right in their own digits.
constexpr double kNegligible = 1e-8;
/// A random vector has far more than this share of its length in any one direction, such as that of a null vector.
constexpr double kFaded = 1e-9;
constexpr int kRowGrain = 2048;

/// The greater of two, where NaN counts as infinite.
double worse(double known, double found) { return found <= known ? known : found == found ? found : kInfinity; }

struct Errors {
  double by_entry = 0;
  double by_norm = 0;
};

template <class T>
class Refiner {
 public:
  Refiner(sparse::Context& context, const Arranged& matrix, Inverse& inverse)
      : context_(context), matrix_(matrix), inverse_(inverse), size_(matrix.csr.rows) {}

  /// For up to kBatch vectors. A vector that is done takes no more corrections, so its bits do not depend on the
  /// others.
  Accuracy solve(int count, sparse::Dense b, sparse::Dense x) {
    const int lanes = count == 1 ? 1 : kBatch;
    work_.assign(std::size_t(size_) * lanes, T{});
    trial_.resize(size_);
    Errors errors[kBatch];
    bool is_done[kBatch] = {};
    for (int j = 0; j < count; ++j) {
      for (int k = 0; k < size_; ++k) {
        const int row = matrix_.rows[k];
        work_[std::size_t(k) * lanes + j] = at(b.column(j), row) * matrix_.scales.rows[row];
      }
    }
    Accuracy accuracy;
    for (int step = 0; !std::all_of(is_done, is_done + count, std::identity()); accuracy.steps = step++) {
      inverse_.solve(context_, reinterpret_cast<double*>(work_.data()), lanes);
      for (int j = 0; j < count; ++j) {
        if (is_done[j]) continue;
        const double largest = correct(step == 0 ? sparse::Column{} : x.column(j), work_.data() + j, lanes);
        const Errors found = residual(b.column(j), largest, work_.data() + j, lanes);
        const Errors before = step == 0 ? Errors{kInfinity, kInfinity} : errors[j];
        const bool gains = found.by_entry < before.by_entry / 2 || found.by_norm < before.by_norm / 2;
        is_done[j] = found.by_entry <= kSmallError || !gains || step == kMostSteps;
        if (step > 0 && !gains && !(found.by_entry < before.by_entry)) continue;
        errors[j] = found;
        for (int i = 0; i < size_; ++i) at(x.column(j), i) = trial_[i];
      }
    }
    for (int j = 0; j < count; ++j) accuracy.backward_error = worse(accuracy.backward_error, errors[j].by_norm);
    return accuracy;
  }

  /// All of this is in the scaled matrix, with `trial_` by column and `work_` by place.
  Verdict judge() {
    const auto noise = [](int place) { return T{static_cast<double>(mix(1, place) >> 11) * 0x1p-52 - 1}; };
    work_.resize(size_);
    trial_.assign(size_, T{});
    for (int k = 0; k < size_; ++k) work_[k] = noise(k) * -1.0;
    double first = 0;
    for (int step = 0; step <= kMostSteps; ++step) {
      inverse_.solve(context_, reinterpret_cast<double*>(work_.data()), 1);
      double largest = 0;
      for (int k = 0; k < size_; ++k) {
        T& entry = trial_[matrix_.columns[k]];
        entry = entry - work_[k];
        largest = worse(largest, modulus(entry));
      }
      if (step == 0) first = largest;
      if (largest == kInfinity || largest > first / kFaded) break;
      if (largest <= kFaded * first) return Verdict::kRefinable;
      const Errors errors = worst_of([&](int k) {
        T sum{};
        double sizes = 0;
        matrix_.for_row<T>(k, [&](int column, T value) {
          sum = sum + value * trial_[column];
          sizes += modulus(value);
        });
        work_[k] = sum;
        return Errors{modulus(sum - noise(k)), modulus(sum) / (sizes * largest)};
      });
      if (step == 0 && errors.by_entry <= kFaded) return Verdict::kSound;
      if (errors.by_norm <= kSmallError) return Verdict::kSingular;
    }
    return Verdict::kInexact;
  }

 private:
  static T& at(sparse::Column vector, int i) { return *sparse::numbers_at<T>(vector.data + i * vector.stride); }

  template <class Measure>
  Errors worst_of(const Measure& measure) const {
    const auto include = [](Errors& all, Errors own) {
      all = {worse(all.by_entry, own.by_entry), worse(all.by_norm, own.by_norm)};
    };
    std::vector<Errors> partial(size_ / kRowGrain + 1);
    context_.for_ranges(size_, kRowGrain, matrix_.csr.entries(), [&](Range places) {
      Errors own;
      for (int k = places.begin; k < places.end; ++k) include(own, measure(k));
      partial[places.begin / kRowGrain] = own;
    });
    Errors all;
    for (const Errors own : partial) include(all, own);
    return all;
  }

  /// Sets `trial_` to x, if there is one, plus the correction. Returns its largest entry.
  double correct(sparse::Column x, const T* correction, std::ptrdiff_t lanes) {
    double largest = 0;
    for (int k = 0; k < size_; ++k) {
      const int column = matrix_.columns[k];
      const T step = correction[k * lanes] * matrix_.scales.columns[column];
      trial_[column] = x.data == nullptr ? step : at(x, column) + step;
      largest = worse(largest, modulus(trial_[column]));
    }
    return largest;
  }

  /// Writes the scaled residual of `trial_`.
  Errors residual(sparse::Column b, double largest, T* scaled, std::ptrdiff_t lanes) const {
    if (largest == kInfinity) return {kInfinity, kInfinity};
    const sparse::Csr& csr = matrix_.csr;
    return worst_of([&](int place) {
      const int row = matrix_.rows[place];
      T rest = at(b, row);
      const double given = modulus(rest);
      double terms = 0;
      double sizes = 0;
      for (int k = csr.offsets[row]; k < csr.offsets[row + 1]; ++k) {
        const T value = sparse::numbers_at<T>(csr.values)[k];
        const T term = value * trial_[csr.indices[k]];
        rest = rest - term;
        terms += modulus(term);
        sizes += modulus(value);
      }
      scaled[place * lanes] = rest * matrix_.scales.rows[row];
      const double error = modulus(rest);
      if (error == 0) return Errors{};
      return Errors{error / (given + terms + kNegligible * sizes * largest), error / (given + sizes * largest)};
    });
  }

  sparse::Context& context_;
  const Arranged& matrix_;
  Inverse& inverse_;
  int size_;
  std::vector<T> work_;
  std::vector<T> trial_;
};

}  // namespace

Accuracy solve_refined(sparse::Context& context, const Arranged& matrix, Inverse& inverse, int count, sparse::Dense b,
                       sparse::Dense x) {
  return sparse::with_numbers(matrix.csr.complex, [&](auto zero) {
    Refiner<decltype(zero)> refiner(context, matrix, inverse);
    Accuracy all;
    for (int j = 0; j < count; j += kBatch) {
      const Accuracy own = refiner.solve(std::min(kBatch, count - j), b.from_column(j), x.from_column(j));
      all = {worse(all.backward_error, own.backward_error), std::max(all.steps, own.steps)};
    }
    return all;
  });
}

Verdict judge_factors(sparse::Context& context, const Arranged& matrix, Inverse& inverse) {
  return sparse::with_numbers(matrix.csr.complex,
                              [&](auto zero) { return Refiner<decltype(zero)>(context, matrix, inverse).judge(); });
}

}  // namespace kerf::direct
