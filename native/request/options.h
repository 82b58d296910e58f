// What callers can ask for. An option is a member here and a row in options.cc, and then has its meaning in every
// interface. lib/partition/options.ts describes those that users know.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "geometric/partition.h"
#include "multilevel/engine.h"
#include "request/machine.h"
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
  std::shared_ptr<const Input> target;  ///< From `checked_target`.
  std::vector<int> hierarchy;
  std::vector<double> distances;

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
  std::vector<PartId> previous;

  // For `partition_as_metis`, which takes `shares` as METIS's tpwgts.
  std::optional<int> ufactor;
  std::vector<double> ubvec;

  // For kerf's own callers.
  std::vector<double> floor;            ///< Least weights to aim for, where the options imply none.
  std::function<void(Tuning&)> retune;  ///< Changes some of the preset's knobs.
  bool stands_in = false;               ///< Whether to take `standInSettings` in lib/partition/presets.ts.
  bool refuses_conflicts = true;

  [[nodiscard]] bool has_machine() const { return target || !hierarchy.empty(); }
};

/// The value of an option, before it is checked. The first kind unsets an array or a target.
using Value = std::variant<std::monostate, bool, double, std::string, std::vector<double>, std::vector<int>, Input>;

/// Checks a value, and gives it to the option that has this name in JavaScript.
void set_option(Options& options, const std::string& name, Value value);

}  // namespace kerf::request
