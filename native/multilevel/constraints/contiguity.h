#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "multilevel/constraints/pieces.h"
#include "multilevel/refinement/guard.h"

namespace kerf {

/// Allows only moves that leave each part with no more pieces in a component than it had, or than one.
class ContiguityGuard : public Guard {
 public:
  ContiguityGuard(const Links& links, const Pieces& components, const Parts& parts);

  [[nodiscard]] bool allows(const Move& move) override;
  void record(const Move& move) override;
  [[nodiscard]] std::int64_t work() const override { return work_; }

  /// Lists `v` and the vertices that would be cut off from their part without it. Returns false if that is still
  /// open after `budget` links, or fewer if many searches have been long.
  bool find_branch(VertexId v, int budget, std::vector<VertexId>& branch);
  /// Whether `v` would join the piece that `part` has in its component, or be the first there.
  [[nodiscard]] bool may_join(VertexId v, PartId part) const;

 private:
  /// The nodes that were reached from one neighbour of the vertex, or from several that have met.
  struct Front {
    int parent;
    int waiting;  ///< Its nodes in the queue.
  };

  [[nodiscard]] std::int64_t place(VertexId v, PartId part) const {
    return std::int64_t{components_.piece_of[v]} << 32 | part;
  }
  [[nodiscard]] bool leads_to(int node, PartId part, VertexId except) const;
  int root(int front);

  const Links& links_;
  const Pieces& components_;
  const Parts& parts_;
  std::unordered_map<std::int64_t, VertexId> presence_;  ///< The vertices of each part in each component.
  std::int64_t work_ = 0;
  std::int64_t earned_ = 1 << 22;  ///< What `work_` may reach.
  std::vector<int> front_of_;
  std::vector<Front> fronts_;
  std::vector<int> queue_;
  std::vector<VertexId> branch_;
};

}  // namespace kerf
