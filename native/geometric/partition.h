// Geometric partitioning. This is the only header that callers need.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "geometric/points.h"
#include "structure/types.h"

namespace kerf::geometric {

enum class Method : std::uint8_t { kRcb, kRib, kHilbert, kMultijagged };
inline constexpr std::array kMethodNames = {"rcb", "rib", "hilbert", "multijagged"};

/// Inertial bisection keeps a square matrix of this size at most.
inline constexpr int kMostInertialAxes = 2048;

struct Problem {
  Points points;
  Method method = Method::kRcb;
  PartId k = 1;
  /// One for each point, or none when all are 1.
  std::span<const double> weights;
  /// The share of the weight that each part should have, on any scale, or none when all are equal.
  std::span<const double> shares;
  int threads = 1;
  /// The part that each point had before, or none. Numbers that are no part are ignored. The cuts keep the directions
  /// that divide those parts, unless fresh ones give far better shapes.
  std::span<const PartId> previous;

  [[nodiscard]] bool follows_curve() const { return method == Method::kHilbert && points.dimension() > 1; }
};

/// Divides a run of parts in two. Each point has a key: its coordinate on `axis`, its product with `normal`, or with
/// neither its place on the Hilbert curve through the bounds. Points with keys below `position` are on the low side.
struct Cut {
  static constexpr int kNoAxis = -1;

  PartId low_parts = 0;
  int axis = kNoAxis;
  std::vector<double> normal;
  double position = 0;
  /// If points on both sides have the key `position`: those whose coordinates sort before these are on the low side.
  std::vector<double> pivot;
};

/// The k - 1 cuts are in preorder: cut i is followed by those of its low side, and from i + low_parts by the others.
struct CutTree {
  Box bounds;
  std::vector<Cut> cuts;
  /// The part of each leaf, from the lowest to the highest.
  std::vector<PartId> leaves;
};

/// Writes the part of each point. No part is empty, and the result does not depend on `threads`.
/// Trusts k, the method, the weights and the shares. Throws InvalidInput unless the coordinates are finite.
CutTree partition(const Problem& problem, std::span<PartId> parts);

}  // namespace kerf::geometric
