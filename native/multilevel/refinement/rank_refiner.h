#pragma once

#include <array>
#include <memory>
#include <vector>

#include "multilevel/context.h"
#include "multilevel/ranks/level.h"
#include "structure/loads.h"

namespace kerf {

/// Refines a level together with the other ranks. lib/backend/ranks.ts describes the steps and their arrays.
class RankRefiner {
 public:
  /// The level must outlive it. `parts` has the ghosts too.
  static std::unique_ptr<RankRefiner> make(const RankLevel& level, Parts parts, const Limits& limits,
                                           const Context& context);
  virtual ~RankRefiner() = default;

  virtual void follow(std::span<const PartId> inbox) = 0;
  virtual std::vector<double> tally() = 0;
  virtual std::array<double, 4> judge(std::span<const double> before, std::span<const double> total) = 0;
  virtual void confine(bool is_urgent) = 0;
  virtual void propose(double temperature, std::span<int> outbox) = 0;
  virtual void move(std::span<const int> inbox, std::span<PartId> outbox) = 0;
  virtual void rebalance(std::span<PartId> outbox) = 0;
  virtual void search(std::span<PartId> outbox) = 0;
  virtual void keep() = 0;
  virtual void revert() = 0;
  virtual std::span<const PartId> parts() = 0;
  virtual Array<VertexId> boundary() = 0;
};

}  // namespace kerf
