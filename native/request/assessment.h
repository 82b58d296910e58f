// Measures a partition in the caller's units, and sets it against its rules. lib/backend/request.ts describes the
// fields.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "request/rules.h"

namespace kerf::request {

struct Evaluation {
  PartId k = 0;
  std::vector<double> part_weights;
  double imbalance = 0;
  double lightest = 1;
  std::string reason;  ///< Empty when the partition is feasible.
  double cut = 0;
  double km1 = 0;
  double soed = 0;
  // Measured only when they are wanted.
  std::optional<double> volume;
  std::optional<double> steiner;
  std::optional<int> max_neighbors;
  std::optional<int> pieces;
  std::optional<double> moved_weight;

  [[nodiscard]] bool feasible() const { return reason.empty(); }
  [[nodiscard]] double cost(Objective objective) const;
};

struct Result : Evaluation {
  std::vector<PartId> parts;
};

/// The measures that take another pass.
struct Extras {
  bool volume = false;
  bool neighbors = false;
  bool pieces = false;
};

/// What the weights of the parts tell. `sizes` has their numbers of vertices, and is read only if a weight is 0.
Evaluation judge_loads(const Input& input, const Rules& rules, std::vector<double> loads,
                       std::span<const double> sizes);

Evaluation assess(const Input& input, const Rules& rules, std::span<const PartId> parts, Extras extras, int threads);

}  // namespace kerf::request
