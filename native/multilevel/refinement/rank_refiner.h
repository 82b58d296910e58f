#pragma once

#include <memory>
#include <vector>

#include "multilevel/context.h"
#include "multilevel/ranks/level.h"

namespace kerf {

/// Refines a level together with the other ranks. lib/backend/ranks.ts describes the steps and their arrays.
class RankRefiner {
 public:
  /// The level must outlive it.
  static std::unique_ptr<RankRefiner> make(const RankLevel& level, std::span<const PartId> parts, PartId k,
                                           const Context& context);
  virtual ~RankRefiner() = default;

  virtual std::vector<double> tally(std::span<const PartId> parts) = 0;
  virtual void confine(std::span<const double> quotas) = 0;
  virtual void propose(double temperature, std::span<int> proposals) = 0;
  virtual void move(std::span<const int> proposals, std::span<PartId> parts) = 0;
  virtual void rebalance(std::span<PartId> parts) = 0;
  virtual void search(std::span<PartId> parts) = 0;
  virtual Array<VertexId> boundary() = 0;
};

}  // namespace kerf
