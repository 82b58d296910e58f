// Finds the plane between two sets of points, as a support vector machine with a squared loss does. A linear function
// is fitted by least squares to -1 on one set and 1 on the other, and then again to the points in its margin alone. The
// margin narrows by about a third each time, so there are few steps. Each costs O(d) for each point, O(d^2) for each in
// the margin, and O(d^3).
#include <cmath>
#include <utility>

#include "geometric/sample.h"

namespace kerf::geometric {
namespace {

/// Enough to narrow the margin from a million points to a few.
constexpr int kMostFits = 32;
/// Keeps a flat cloud from making the equations singular. It must be far below the square of the narrowest margin.
constexpr double kRidge = 1e-12;
/// A point this many margins on the wrong side has jumped, as across a periodic boundary, and would tilt the plane.
constexpr double kJump = 3;

/// The normal equations of a fit. The last unknown is the constant term.
class LeastSquares {
 public:
  explicit LeastSquares(std::size_t dimension) : size_(dimension + 1), sums_(size_ * (size_ + 1)), row_(size_ + 1, 1) {}

  void add(std::span<const double> point, double value) {
    for (std::size_t a = 0; a < point.size(); ++a) row_[a] = point[a];
    row_[size_] = value;
    for (std::size_t a = 0; a < size_; ++a) {
      for (std::size_t b = a; b <= size_; ++b) at(a, b) += row_[a] * row_[b];
    }
  }

  /// Gaussian elimination on the upper triangle, which it overwrites.
  std::vector<double> solve() {
    const double ridge = kRidge * at(size_ - 1, size_ - 1);
    for (std::size_t a = 0; a < size_; ++a) {
      at(a, a) += ridge;
      for (std::size_t b = a + 1; b < size_; ++b) {
        for (std::size_t c = b; c <= size_; ++c) at(b, c) -= at(a, b) / at(a, a) * at(a, c);
      }
    }
    std::vector<double> solution(size_);
    for (std::size_t a = size_; a-- > 0;) {
      for (std::size_t b = a + 1; b < size_; ++b) at(a, size_) -= at(a, b) * solution[b];
      solution[a] = at(a, size_) / at(a, a);
    }
    return solution;
  }

 private:
  double& at(std::size_t row, std::size_t column) { return sums_[row * (size_ + 1) + column]; }

  std::size_t size_;
  std::vector<double> sums_;
  std::vector<double> row_;
};

}  // namespace

std::vector<double> separating_normal(const Sample& sample, const std::vector<bool>& is_high) {
  const int dimension = sample.dimension();
  std::vector<double> plane(dimension + 1);
  // A fit to very few points may be far off, so the plane that misplaces fewest is kept.
  std::vector<double> best;
  for (int fit = 0, before = 0, fewest = sample.size(); fit < kMostFits; ++fit) {
    LeastSquares equations(dimension);
    int count = 0;
    int misplaced = 0;
    for (int i = 0; i < sample.size(); ++i) {
      const double side = is_high[sample.group(i)] ? 1 : -1;
      const double margins = side * (inner(sample.point(i), plane) + plane.back());
      misplaced += margins > 0 ? 0 : 1;
      if (margins >= 1 || margins < -kJump) continue;
      equations.add(sample.point(i), side);
      ++count;
    }
    if (misplaced <= fewest) {
      fewest = misplaced;
      best.assign(plane.begin(), plane.end() - 1);
    }
    if (std::exchange(before, count) == count || (fit > 0 && count <= dimension + 1)) break;
    plane = equations.solve();
  }
  const double norm = std::sqrt(inner(best, best));
  if (!std::isnormal(norm)) return {};
  for (double& entry : best) entry /= norm;
  return best;
}

}  // namespace kerf::geometric
