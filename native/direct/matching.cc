// A matching of rows to columns with the greatest product, and the scaling that its dual variables give (Olschowka and
// Neumaier, 1996; Duff and Koster, 2001). Most rows are matched along entries without slack, and each of the others by
// a shortest augmenting path. Costs are logarithms rounded to whole numbers, so the search is exact, and ends early on
// ties. Cost: a few passes over the entries as a rule, and one for each row at worst.
#include "direct/matching.h"

#include <bit>
#include <cstdint>
#include <functional>
#include <limits>
#include <queue>

namespace kerf::direct {
namespace {

using Level = std::int64_t;

/// A factor of two has this many levels.
constexpr int kOctave = 4;
/// The diagonal counts as this much larger than it is. Keeping it keeps a symmetric pattern, and so saves fill.
constexpr int kDiagonalBonus = 2 * kOctave;
/// A pass over the entries that matches fewer rows than this is the last.
constexpr int kLeastPaths = 8;
constexpr std::int16_t kAbsent = std::numeric_limits<std::int16_t>::max();
constexpr Level kFar = std::numeric_limits<Level>::max();

/// About `-kOctave * log2(size)`, from the exponent and the first two bits of the fraction.
int cost_of(double size) { return 1023 * kOctave - static_cast<int>(std::bit_cast<std::uint64_t>(size) >> 50); }

std::vector<double> powers_of(const std::vector<Level>& levels) {
  std::vector<double> powers;
  powers.reserve(levels.size());
  for (const Level level : levels) {
    powers.push_back(std::ldexp(1.0, static_cast<int>(std::clamp<Level>(level / kOctave, -1020, 1020))));
  }
  return powers;
}

class Matcher {
 public:
  explicit Matcher(const sparse::Csr& csr)
      : csr_(csr),
        costs_(csr.entries()),
        row_duals_(csr.rows, kAbsent),
        column_duals_(csr.rows, kAbsent),
        row_of_(csr.rows, -1),
        column_of_(csr.rows, -1) {}

  Matching run(bool columns_first) {
    const Level range = equilibrate();
    if (columns_first) equilibrate_columns_first();
    Matching matching;
    matching.scales = matching.plain_scales = {powers_of(row_duals_), powers_of(column_duals_)};
    match_diagonal();
    while (match_ties() >= kLeastPaths) continue;
    for (int row = 0; row < csr_.rows; ++row) {
      if (column_of_[row] >= 0 || augment(row)) continue;
      matching.unmatched = row;
      return matching;
    }
    // Along a chain of rows, as in a flow, the duals can grow without bound. Such scales would hide errors.
    const Level most_drift = std::min<Level>(range + Level{16} * kOctave, Level{500} * kOctave);
    if (std::ranges::all_of(column_duals_, [&](Level dual) { return dual >= -most_drift; })) {
      matching.scales = {powers_of(row_duals_), powers_of(column_duals_)};
    }
    matching.rows = std::move(row_of_);
    return matching;
  }

 private:
  /// Calls `visit(column, slack)` for the entries of a row that are not 0. No slack is negative.
  template <class Visit>
  void for_slacks(int row, const Visit& visit) const {
    for (int k = csr_.offsets[row]; k < csr_.offsets[row + 1]; ++k) {
      if (costs_[k] != kAbsent) visit(csr_.indices[k], costs_[k] - row_duals_[row] - column_duals_[csr_.indices[k]]);
    }
  }

  /// Sets the costs and the first duals, and returns the range of the costs.
  Level equilibrate() {
    int least = kAbsent;
    int most = -kAbsent;
    for (int row = 0; row < csr_.rows; ++row) {
      for (int k = csr_.offsets[row]; k < csr_.offsets[row + 1]; ++k) {
        const double size = sparse::modulus_at(csr_, k);
        costs_[k] = kAbsent;
        if (size == 0) continue;
        const int cost = cost_of(size) - (csr_.indices[k] == row ? kDiagonalBonus : 0);
        costs_[k] = static_cast<std::int16_t>(cost);
        row_duals_[row] = std::min<Level>(row_duals_[row], cost);
        least = std::min(least, cost);
        most = std::max(most, cost);
      }
      for_slacks(row, [&](int column, Level slack) { column_duals_[column] += std::min<Level>(slack, 0); });
    }
    return most - least;
  }

  /// Replaces the first duals.
  void equilibrate_columns_first() {
    std::ranges::fill(column_duals_, kAbsent);
    for (int k = 0; k < length(costs_); ++k) {
      Level& dual = column_duals_[csr_.indices[k]];
      dual = std::min<Level>(dual, costs_[k]);
    }
    const Level least = std::ranges::min(column_duals_);
    for (Level& dual : column_duals_) dual -= least;
    for (int row = 0; row < csr_.rows; ++row) {
      row_duals_[row] = kAbsent;
      for_slacks(row, [&](int, Level slack) { row_duals_[row] += std::min<Level>(slack, 0); });
    }
  }

  /// Gives each row on the path to a free column the column that it reached.
  void flip_path(int end) {
    for (int column = end; column >= 0;) {
      const int row = reached_from_[column];
      row_of_[column] = row;
      std::swap(column, column_of_[row]);
    }
  }

  /// Grows trees of entries without slack from all free rows at once, and flips one path in each that reaches a free
  /// column. So a matrix whose entries tie is not searched anew for each row. Returns the number of paths.
  int match_ties() {
    std::vector<std::pair<int, int>> queue;  // A row, and the root of its tree.
    for (int row = 0; row < csr_.rows; ++row) {
      if (column_of_[row] < 0) queue.emplace_back(row, row);
    }
    reached_from_.assign(queue.empty() ? 0 : csr_.rows, -1);
    int paths = 0;
    for (std::size_t head = 0; head < queue.size(); ++head) {
      const int row = queue[head].first;
      const int root = queue[head].second;
      for_slacks(row, [&](int column, Level slack) {
        if (slack > 0 || reached_from_[column] >= 0 || column_of_[root] >= 0) return;
        reached_from_[column] = row;
        if (row_of_[column] >= 0) {
          queue.emplace_back(row_of_[column], root);
        } else {
          flip_path(column);
          ++paths;
        }
      });
    }
    return paths;
  }

  void match_diagonal() {
    for (int row = 0; row < csr_.rows; ++row) {
      for_slacks(row, [&](int column, Level slack) {
        if (column == row && slack == 0) row_of_[row] = column_of_[row] = row;
      });
    }
  }

  /// Dijkstra's search over the columns, from a row without one to the nearest that is free.
  bool augment(int start) {
    distances_.resize(csr_.rows, kFar);
    // Equal distances are taken in the order in which they were found, which keeps the search near its start.
    using Visit = std::pair<Level, std::size_t>;
    std::priority_queue<Visit, std::vector<Visit>, std::greater<>> queue;
    int end = -1;
    Level shortest = kFar;
    const auto scan = [&](int row, Level distance) {
      for_slacks(row, [&](int column, Level slack) {
        if (distance + slack >= std::min(distances_[column], shortest)) return;
        distances_[column] = distance + slack;
        reached_from_[column] = row;
        if (row_of_[column] < 0) {
          end = column;
          shortest = distance + slack;
        } else {
          queue.emplace(distance + slack, touched_.size());
        }
        touched_.push_back(column);
      });
    };
    for (scan(start, 0); !queue.empty() && queue.top().first < shortest;) {
      const auto [distance, found] = queue.top();
      queue.pop();
      if (distance == distances_[touched_[found]]) scan(row_of_[touched_[found]], distance);
    }
    if (end < 0) return false;

    row_duals_[start] += shortest;
    for (const int column : touched_) {
      const Level gain = shortest - std::exchange(distances_[column], kFar);
      if (gain <= 0) continue;
      column_duals_[column] -= gain;
      row_duals_[row_of_[column]] += gain;
    }
    touched_.clear();
    flip_path(end);
    return true;
  }

  const sparse::Csr& csr_;
  std::vector<std::int16_t> costs_;
  std::vector<Level> row_duals_;
  std::vector<Level> column_duals_;
  std::vector<int> row_of_;
  std::vector<int> column_of_;
  std::vector<Level> distances_;
  std::vector<int> reached_from_;
  std::vector<int> touched_;
};

}  // namespace

Matching match_rows(const sparse::Csr& csr, bool columns_first) { return Matcher(csr).run(columns_first); }

}  // namespace kerf::direct
