// What callers can ask for. See lib/partition/options.ts.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "geometric/partition.h"
#include "multilevel/engine.h"
#include "request/target.h"
#include "support/cpu.h"

namespace kerf::request {

inline constexpr std::array kObjectiveNames = {"cut", "km1", "soed", "volume", "steiner"};
inline constexpr std::array kSchemeNames = {"direct", "recursive", "deep"};

/// Each value is in range by itself. An empty array is absent.
struct Options {
  std::optional<PartId> k;
  std::vector<double> capacities;
  std::vector<double> shares;
  // Of these three, a single number holds for all.
  std::vector<double> epsilon;
  std::vector<double> min_weights;
  std::vector<double> max_part_weight;
  std::vector<PartId> fixed;
  std::vector<int> together;
  bool contiguous = false;
  std::shared_ptr<const Target> target;

  std::optional<Objective> objective;
  bool fewest_neighbors = false;
  std::optional<int> preset;  ///< A place in kPresetNames.
  std::optional<Scheme> scheme;
  std::optional<int> runs;
  std::optional<int> v_cycles;
  double time_limit = 0;
  std::optional<double> migration_cost;
  std::uint32_t seed = 0;
  int threads = usable_cores();
  Monitor monitor;

  // For points.
  std::optional<geometric::Method> method;
  bool sphere = false;

  // For the stand-ins for other libraries.
  std::vector<double> floor;  ///< Least weights to aim for, where the options imply none.
  bool stands_in = false;     ///< Whether to take `standInSettings` in lib/partition/presets.ts.
  bool refuses_conflicts = true;
};

}  // namespace kerf::request
