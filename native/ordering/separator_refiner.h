#pragma once

#include <array>
#include <vector>

#include "ordering/separator.h"
#include "support/heap.h"

namespace kerf {

/// Makes a vertex separator lighter.
class SeparatorRefiner {
 public:
  /// With `exits`, a vertex leaves the separator only for its side there, or for either if that is kNoPart.
  SeparatorRefiner(const Graph& graph, const Dissection& options, std::span<const PartId> exits = {})
      : graph_(graph), options_(options), exits_(exits), gains_(graph.count), queue_(graph.count) {}

  /// Returns the cost of the result: the weight of its separator, raised for uneven sides.
  double refine(Parts& sides);

 private:
  struct Change {
    VertexId vertex;
    PartId from;
  };

  [[nodiscard]] double cost() const;
  void push_towards(PartId side);
  void enqueue(VertexId v, PartId other);
  void shift(VertexId v, PartId to);

  const Graph& graph_;
  const Dissection& options_;
  std::span<const PartId> exits_;
  PartId* sides_ = nullptr;
  std::array<Weight, 3> loads_{};
  std::vector<VertexId> separator_;  ///< During a pass, also those that have left it.
  Array<Cost> gains_;
  Heap<Cost> queue_;
  std::vector<Change> trail_;  ///< Since the best separator of this pass.
};

}  // namespace kerf
