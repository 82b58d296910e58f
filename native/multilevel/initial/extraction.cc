// Cuts one part out of a structure. Cost: the entries of its vertices, and the pins of their nets.
#include "multilevel/initial/extraction.h"

#include <algorithm>

namespace kerf {
namespace {

Vertices pick(const Vertices& all, std::span<const VertexId> members) {
  Vertices some;
  some.count = length(members);
  some.dimensions = all.dimensions;
  some.weights.reserve(members.size() * all.dimensions);
  for (const VertexId v : members) {
    for (int d = 0; d < all.dimensions; ++d) some.weights.push_back(all.weight(v)[d]);
    if (!all.fixed.empty()) some.fixed.push_back(all.fixed[v]);
  }
  some.sum_totals();
  return some;
}

}  // namespace

Membership::Membership(const Parts& parts, PartId count)
    : parts(parts), members(members_of(parts, count)), ranks(parts.size()) {
  for (PartId p = 0; p < count; ++p) {
    VertexId rank = 0;
    for (const VertexId v : members[p]) ranks[v] = rank++;
  }
}

Graph extract(const Graph& graph, const Membership& membership, PartId part, const Goal& /*goal*/) {
  const std::span<const VertexId> members = membership.members[part];
  Index capacity = 0;
  for (const VertexId v : members) capacity += graph.degree(v);
  RowBuilder neighbors;
  neighbors.reserve(length(members), capacity);
  Array<Cost> costs;
  costs.reserve(capacity);
  for (const VertexId v : members) {
    graph.for_each_edge(v, [&](VertexId u, Cost cost) {
      if (membership.parts[u] != part) return;
      neighbors.push(membership.ranks[u]);
      costs.push_back(cost);
    });
    neighbors.close_row();
  }
  return {pick(graph, members), neighbors.finish(), std::move(costs)};
}

Hypergraph extract(const Hypergraph& hypergraph, const Membership& membership, PartId part, const Goal& goal) {
  const std::span<const VertexId> members = membership.members[part];
  RowBuilder pins;
  Array<Cost> costs;
  std::vector<bool> seen(hypergraph.net_count());
  for (const VertexId v : members) {
    for (const NetId e : hypergraph.nets(v)) {
      if (seen[e]) continue;
      seen[e] = true;
      for (const VertexId u : hypergraph.pins(e)) {
        if (membership.parts[u] == part) pins.push(membership.ranks[u]);
      }
      const Cost factor = goal.per_part + (pins.open_width() == hypergraph.net_size(e) ? goal.per_cut : 0);
      if (pins.open_width() < 2 || factor == 0) {
        pins.discard_row();
      } else {
        pins.close_row();
        costs.push_back(factor * hypergraph.cost(e));
      }
    }
  }
  return {pick(hypergraph, members), pins.finish(), std::move(costs)};
}

}  // namespace kerf
