// What the C libraries ask of the engines. It does for them what lib/partition/ does for JavaScript, with the same
// results.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "capi/input.h"
#include "geometric/partition.h"
#include "multilevel/engine.h"
#include "support/cpu.h"

namespace kerf::capi {

struct Options {
  PartId k = 1;
  double epsilon = 0.03;
  std::vector<double> capacities;
  std::vector<PartId> fixed;
  bool contiguous = false;
  std::optional<Objective> objective;
  std::optional<int> preset;  ///< A place in kPresetNames.
  std::optional<geometric::Method> method;
  std::uint32_t seed = 0;
  int threads = usable_cores();
  double time_limit = 0;

  // Only METIS's functions set these.
  std::vector<double> min_weights;
  std::vector<double> floor;  ///< Least weights that are only an aim.
  bool stands_in = false;     ///< Whether to take the knobs of `standInTuning` in lib/partition/presets.ts.
  bool refuses_conflicts = true;
  bool fewest_neighbors = false;
  std::optional<Scheme> scheme;
  std::optional<int> runs;
};

/// What each part may weigh in each dimension. See `Rules` in lib/partition/rules.ts.
struct Rules {
  std::vector<double> ideal;
  std::vector<double> max;
  std::vector<double> aim;
  std::vector<double> floor;  ///< May be empty.
};

struct Result {
  std::vector<PartId> parts;
  std::vector<double> part_weights;
  double cut = 0;
  double km1 = 0;
  double soed = 0;
  double volume = 0;
  double imbalance = 0;
  std::string reason;  ///< Empty when the partition is feasible.
};

/// Whether `a` is above `b` by more than rounding explains.
inline bool exceeds(double a, double b, bool whole) { return a > b * (1 + (whole ? 0x1p-51 : 1e-9)); }

/// The given ratio of a share. Whole weights round it up, as long as all parts can have that much.
inline double floor_of(double share, double ratio, bool whole) {
  const double least = std::max(ratio, 0.0) * share;
  return whole ? std::min(std::ceil(least), std::floor(share)) : least;
}

Result assess(const Input& input, const Options& options, const Rules& rules, std::vector<PartId> parts);
Result partition(const Input& input, const Options& options);
Result partition_points(const Input& items, int dimension, std::span<const double> coordinates, const Options& options);

}  // namespace kerf::capi
