#pragma once

#include <memory>
#include <vector>

#include "multilevel/coarsening/clustering.h"
#include "multilevel/ranks/level.h"

namespace kerf {

/// Clusters a level together with the other ranks. lib/backend/ranks.ts describes the steps and their messages.
class RankClusterer {
 public:
  /// The arguments must outlive it.
  static std::unique_ptr<RankClusterer> make(const RankLevel& level, Seat seat, const ClusterRules& rules,
                                             const Context& context);
  virtual ~RankClusterer() = default;

  /// Records for the ranks of some leaders, and how many go to each.
  struct Questions {
    Array<int> words;
    std::vector<double> counts;
  };

  virtual void announce(std::span<int> outbox) = 0;
  virtual Questions join(int phase, int phases, std::span<const int> inbox) = 0;
  virtual void grant(std::span<int> requests) = 0;
  virtual void hear(std::span<const int> answers) = 0;

  virtual Questions number(VertexId& clusters) = 0;
  virtual void look_up(std::span<int> leaders) = 0;
  /// The place of each own vertex on the next level, followed by room for the ghosts.
  virtual Array<Place> places(std::span<const int> answers) = 0;
};

}  // namespace kerf
