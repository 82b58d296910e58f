#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "structure/distances.h"

namespace kerf {

/// A set of parts, with one bit for each.
using PartSet = std::uint64_t;
/// The most nodes that nets can be mapped onto.
inline constexpr PartId kMaxTargetNodes = 64;

/// The machine that parts are mapped onto, as the shortest distances between its nodes.
class TargetGraph {
 public:
  /// Only one that is `for_nets` knows the mean distance and the lengths of trees.
  TargetGraph(const Distances<Cost>& distances, bool for_nets);
  TargetGraph(const TargetGraph&) = delete;
  TargetGraph& operator=(const TargetGraph&) = delete;

  [[nodiscard]] Cost distance(PartId a, PartId b) const { return distances_(a, b); }
  [[nodiscard]] Cost longest() const { return longest_; }
  [[nodiscard]] Cost mean_distance() const { return mean_distance_; }
  /// The length of the shortest tree that joins up to four nodes. For more, that of their minimum spanning tree.
  [[nodiscard]] Cost tree_length(PartSet nodes) const;

 private:
  [[nodiscard]] const Cost* forks(PartId a, PartId b) const {
    return &triples_[(a * k_ + b) * static_cast<size_t>(k_)];
  }
  [[nodiscard]] Cost spanning_length(std::span<PartId> nodes) const;

  Distances<Cost> distances_;
  PartId k_;
  Cost longest_;
  Cost mean_distance_ = 0;
  std::vector<Cost> table_;
  std::vector<Cost> triples_;  ///< The shortest tree for each three nodes.
};

}  // namespace kerf
