// Measures a partition in the caller's units, and sets it against its rules. See lib/partition/assessment.ts.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "request/rules.h"

namespace kerf::request {

struct Result {
  std::vector<PartId> parts;
  PartId k = 0;
  std::vector<double> part_weights;
  double cut = 0;
  double km1 = 0;
  double soed = 0;
  double steiner = 0;  ///< With a target.
  double imbalance = 0;
  std::string reason;  ///< Empty when the partition is feasible.

  // Measured only when they are wanted.
  std::optional<double> volume;
  int max_neighbors = 0;
  int pieces = 0;
  double moved_weight = 0;

  [[nodiscard]] bool feasible() const { return reason.empty(); }
  [[nodiscard]] double cost(Objective objective) const;
};

/// The measures that take another pass.
struct Extras {
  bool volume = false;
  bool neighbors = false;
  bool pieces = false;
};

Result assess(const Input& input, const Rules& rules, std::vector<PartId> parts, Extras extras, int threads);

}  // namespace kerf::request
