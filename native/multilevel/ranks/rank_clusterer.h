#pragma once

#include <memory>

#include "multilevel/coarsening/clustering.h"
#include "multilevel/ranks/level.h"

namespace kerf {

/// Clusters a level together with the other ranks. lib/backend/ranks.ts describes the steps and their arrays.
class RankClusterer {
 public:
  /// The arguments must outlive it.
  static std::unique_ptr<RankClusterer> make(const RankLevel& level, const ClusterRules& rules, const Context& context);
  virtual ~RankClusterer() = default;

  virtual void answer(std::span<const int> requests, std::span<int> answers) = 0;
  virtual void join(int phase, int phases, std::span<const int> answers, std::span<int> requests) = 0;
  /// The leader of each own vertex, which may be a ghost.
  virtual Array<VertexId> leaders(std::span<const int> answers) = 0;
};

}  // namespace kerf
