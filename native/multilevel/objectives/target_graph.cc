// Steiner trees in a small metric. A shortest tree on three nodes is a star around some node, and one on four joins
// two pairs at some node (Dreyfus and Wagner, Networks 1971). Cost: k^4 to prepare, k for four nodes, and the square
// of their number for more.
#include "multilevel/objectives/target_graph.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>

#include "support/array.h"
#include "support/assertion.h"

namespace kerf {

TargetGraph::TargetGraph(const Distances<Cost>& distances, bool for_nets)
    : distances_(distances), k_(distances.k), longest_(distances.longest()) {
  if (!for_nets) return;
  // Trees look up many distances, and a table answers sooner than a hierarchy.
  for (PartId pair = 0; pair < k_ * k_; ++pair) table_.push_back(distances(pair / k_, pair % k_));
  distances_ = {k_, {}, table_};
  KERF_ASSERT(k_ <= kMaxTargetNodes, "a set of parts fits a word");
  triples_.assign(static_cast<size_t>(k_) * k_ * k_, std::numeric_limits<Cost>::max());
  TotalCost total = 0;
  for (PartId pair = 0; pair < k_ * k_; ++pair) {
    total += distance(pair / k_, pair % k_);
    Cost* const row = &triples_[static_cast<size_t>(pair) * k_];
    for (PartId hub = 0; hub < k_; ++hub) {
      const Cost arms = distance(pair / k_, hub) + distance(pair % k_, hub);
      for (PartId c = 0; c < k_; ++c) row[c] = std::min(row[c], arms + distance(hub, c));
    }
  }
  mean_distance_ = static_cast<Cost>(total / k_ / k_);
}

Cost TargetGraph::tree_length(PartSet nodes) const {
  std::array<PartId, kMaxTargetNodes> list;
  size_t count = 0;
  for (; nodes != 0; nodes &= nodes - 1) list[count++] = std::countr_zero(nodes);
  if (count < 2) return 0;
  if (count == 2) return distance(list[0], list[1]);
  if (count == 3) return forks(list[0], list[1])[list[2]];
  if (count > 4) return spanning_length({list.data(), count});

  TotalCost shortest = std::numeric_limits<Cost>::max();
  for (int pairing = 0; pairing < 3; ++pairing) {
    const Cost* const first = forks(list[0], list[1 + pairing]);
    const PartId c = list[1 + (pairing + 1) % 3];
    const PartId d = list[1 + (pairing + 2) % 3];
    for (PartId hub = 0; hub < k_; ++hub) {
      shortest = std::min(shortest, TotalCost{first[hub]} + distance(c, hub) + distance(d, hub));
    }
  }
  return static_cast<Cost>(shortest);
}

// Prim's algorithm. The nodes outside the tree stay at the front of the list.
Cost TargetGraph::spanning_length(std::span<PartId> nodes) const {
  std::array<Cost, kMaxTargetNodes> gaps;
  gaps.fill(std::numeric_limits<Cost>::max());
  Cost total = 0;
  for (int outside = length(nodes) - 1; outside > 0; --outside) {
    int nearest = 0;
    for (int i = 0; i < outside; ++i) {
      gaps[i] = std::min(gaps[i], distance(nodes[outside], nodes[i]));
      if (gaps[i] < gaps[nearest]) nearest = i;
    }
    total += gaps[nearest];
    std::swap(nodes[nearest], nodes[outside - 1]);
    gaps[nearest] = gaps[outside - 1];
  }
  return total;
}

}  // namespace kerf
