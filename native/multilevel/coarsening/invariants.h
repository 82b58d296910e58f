// What contraction must keep, worked out from the two levels alone. Cost: a sort of each row.
#pragma once

#include <bit>
#include <type_traits>

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "support/assertion.h"

namespace kerf {

/// The cut of a Graph or the connectivity of a Hypergraph, with `part_of(v)` below 64.
template <class Structure, class PartOf>
TotalCost cost_of_parts(const Structure& structure, const PartOf& part_of) {
  TotalCost total = 0;
  if constexpr (std::is_same_v<Structure, Graph>) {
    for (VertexId v = 0; v < structure.count; ++v)
      structure.for_each_edge(v, [&](VertexId u, Cost cost) { total += part_of(u) < part_of(v) ? cost : 0; });
  } else {
    for (NetId e = 0; e < structure.net_count(); ++e) {
      std::uint64_t parts = 0;
      for (const VertexId v : structure.pins(e)) parts |= std::uint64_t{1} << part_of(v);
      total += TotalCost{structure.cost(e)} * (std::popcount(parts) - 1);
    }
  }
  return total;
}

template <class Structure>
void check_contraction(const Structure& fine, const Clustering& clustering, const Structure& coarse, bool sparsified) {
  Vertices summed = coarse;
  summed.sum_totals();
  KERF_ASSERT(summed.totals == fine.totals, "contraction keeps the total weight");
  const auto part_of = [](VertexId c) { return mix(0, c) % 64; };
  const auto projected = [&](VertexId v) { return part_of(clustering.cluster_of[v]); };
  KERF_ASSERT(sparsified || cost_of_parts(coarse, part_of) == cost_of_parts(fine, projected),
              "a partition of a coarse level costs what its projection does");
  KERF_ASSERT(coarse.is_simple() || !fine.is_simple(),
              "contraction keeps edges symmetric, and makes no loop or repeat");
}

}  // namespace kerf
