// Refinement now and then pinches a few vertices off their part, and they stay because the part around them is full.
// Such a small component has no inner vertex, so it is found from the boundary alone. It joins its surroundings, and
// the rebalancer makes room elsewhere. Cost: a look at the first neighbours of each boundary vertex.
#pragma once

#include <algorithm>
#include <array>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/refinement/rebalancer.h"

namespace kerf {

/// Leaves the state no worse.
inline void absorb_small_components(State<EdgeCut>& state, Rebalancer<EdgeCut>& rebalancer) {
  constexpr int kLargest = 16;
  const Graph& graph = state.structure();
  const auto phase = state.pool().enter(Phase::kConstraints);
  const auto is_held = [&](VertexId v) {
    return graph.is_fixed(v) ||
           !std::ranges::all_of(graph.neighbors(v), [&](VertexId u) { return state.on_boundary(u); });
  };
  // Each component is reported by its least vertex.
  const auto moves = state.collect_boundary<Move>([&](VertexId first, Array<Move>& list, int) {
    const PartId own = state.part(first);
    if (is_held(first)) return;
    std::array<VertexId, kLargest> component{first};
    const int most = std::min(kLargest, state.loads().size(own) / 4);
    int size = 1;
    for (int next = 0; next < size; ++next) {
      for (const VertexId u : graph.neighbors(component[next])) {
        if (state.part(u) != own || std::find(component.data(), component.data() + size, u) != component.data() + size)
          continue;
        if (u < first || size >= most || is_held(u)) return;
        component[size++] = u;
      }
    }
    for (int i = 0; i < size && size <= most; ++i) list.push_back({component[i], own, state.best_move(first).target});
  });
  if (moves.empty()) return;
  state.keep();
  state.move_all(moves);
  rebalancer.run();
  state.kept() < state.score() ? state.revert() : state.keep();
}

}  // namespace kerf
