// Checks the constraints, and works out what they allow each part.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "request/groups.h"
#include "request/options.h"

namespace kerf::request {

/// The option that sets the greatest weights.
enum class Source : std::uint8_t { kEpsilon, kCapacities, kMaxPartWeight };

/// The arrays of weights have one entry for each dimension of each part in turn. An empty array is absent.
struct Rules {
  PartId k = 1;
  std::vector<double> fair;   ///< Each part's exact share of the total.
  std::vector<double> ideal;  ///< The weight at which a part's imbalance is 0.
  std::vector<double> max;    ///< The greatest feasible weight.
  /// What the search aims for. It is below `max` for fractional weights, where rounding a share up may mean anything.
  std::vector<double> aim;
  std::vector<double> min;
  std::vector<double> floor;  ///< In place of `min`: the least weight to aim for. Missing it is feasible.
  Source source = Source::kEpsilon;
  bool interchangeable = true;    ///< Whether any part may take the number of any other.
  std::span<const PartId> fixed;  ///< Views the options.
  std::shared_ptr<const Groups> groups;
  bool contiguous = false;
  std::shared_ptr<const Machine> machine;

  [[nodiscard]] std::string source_name() const;
  /// The greatest limit of any part in a dimension.
  [[nodiscard]] double roomiest(const Input& input, int d) const;
  /// For each vertex, the part that it or its group is fixed to, or -1.
  [[nodiscard]] std::vector<PartId> pins() const;
  /// How many vertices or groups can go to any part.
  [[nodiscard]] VertexId count_free(const Input& input) const;
};

/// Whether `a` is above `b` by more than rounding explains. Sums of whole numbers are exact, but limits may not be.
inline bool exceeds(double a, double b, bool whole) { return a > b * (1 + (whole ? 0x1p-51 : 1e-9)); }

/// The given ratio of a share. Whole weights round it up, as long as all parts can have that much.
inline double floor_of(double share, double ratio, bool whole) {
  const double least = std::max(ratio, 0.0) * share;
  return whole ? std::min(std::ceil(least), std::floor(share)) : least;
}

/// The sum of every `stride`th value from `first` on.
double sum_of(std::span<const double> values, std::size_t first = 0, std::size_t stride = 1);

/// `suggested` is the number of parts to take if the options imply none, and the least under `max_part_weight`.
Rules rules_of(const Input& input, const Options& options, std::optional<PartId> suggested = {});

/// Throws if arithmetic alone shows that no partition meets the rules.
void check_conflicts(const Input& input, const Rules& rules);

}  // namespace kerf::request
