#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "structure/types.h"

namespace kerf {

/// A set of parts, with one bit for each.
using PartSet = std::uint64_t;
inline constexpr PartId kMaxTargetNodes = 64;

/// The machine that parts are mapped onto, as the shortest distances between its nodes.
class TargetGraph {
 public:
  TargetGraph(std::span<const Cost> distances, PartId k);

  [[nodiscard]] Cost distance(PartId a, PartId b) const { return distances_[a * k_ + b]; }
  [[nodiscard]] Cost mean_distance() const { return mean_distance_; }
  /// The length of the shortest tree that joins up to four nodes. For more, that of their minimum spanning tree.
  [[nodiscard]] Cost tree_length(PartSet nodes) const;

 private:
  [[nodiscard]] const Cost* forks(PartId a, PartId b) const {
    return &triples_[(a * k_ + b) * static_cast<size_t>(k_)];
  }
  [[nodiscard]] Cost spanning_length(std::span<PartId> nodes) const;

  std::span<const Cost> distances_;
  PartId k_;
  Cost mean_distance_ = 0;
  std::vector<Cost> triples_;  ///< The shortest tree for each three nodes.
};

}  // namespace kerf
