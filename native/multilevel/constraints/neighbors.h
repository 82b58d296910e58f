#pragma once

#include <map>
#include <span>
#include <vector>

#include "multilevel/constraints/links.h"
#include "multilevel/refinement/guard.h"

namespace kerf {

/// Knows which parts border which, and allows no move that gives a part more neighbours than a cap.
class NeighborGuard : public Guard {
 public:
  /// A move must also please `next`, if there is one. The cap starts as the greatest number of neighbours.
  NeighborGuard(const Links& links, Parts& parts, PartId k, Guard* next);

  [[nodiscard]] bool allows(const Move& move) override;
  void record(const Move& move) override;
  [[nodiscard]] std::int64_t work() const override { return next_ == nullptr ? 0 : next_->work(); }

  [[nodiscard]] int most_neighbors() const;
  /// Lowers the cap, and breaks the slightest contacts of the parts above it, with no regard for the limits. Returns
  /// whether all parts are then within the cap.
  bool prune_to(int cap, const Vertices& vertices);

 private:
  void count(PartId a, PartId b, int change);
  void shift(const Move& move);
  void move_all(std::span<const VertexId> group, PartId to);
  bool break_contact(PartId crowded, PartId other, const Vertices& vertices);

  const Links& links_;
  Parts& parts_;
  Guard* next_;
  std::vector<std::map<PartId, int>> contacts_;    ///< The links from each part to each of its neighbours.
  std::vector<std::vector<VertexId>> boundaries_;  ///< While pruning. May also hold vertices that have left.
  int cap_ = 0;
  std::int64_t excess_ = 0;  ///< Neighbours beyond the cap, over all parts.
  std::int64_t cut_ = 0;     ///< Links between parts.
};

}  // namespace kerf
