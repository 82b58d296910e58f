// Cuts one part out of a structure. Cost: the entries of its vertices.
#include "multilevel/initial/extraction.h"

#include <algorithm>

#include "structure/row_writer.h"
#include "support/numbering.h"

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

Membership::Membership(const Parts& parts, PartId count, Pool& pool)
    : parts(parts), members(members_of(parts, count, pool)), ranks(parts.size()) {
  pool.for_each(length(parts), [&](int i) {
    const VertexId v = members.entries()[i];
    ranks[v] = i - members.begin(parts[v]);
  });
}

Graph extract(const Graph& graph, const Membership& membership, PartId part, const Goal& /*goal*/, Pool& pool) {
  const std::span<const VertexId> members = membership.members[part];
  const int grain = 8 * grain_for(graph.count, graph.entry_count());
  WrittenRows edges(length(members), grain, pool, [&](int begin, int end, RowPiece& piece, int) {
    for (int i = begin; i < end; ++i) {
      graph.look_ahead(members.subspan(i, end - i), [&](VertexId u) { prefetch(&membership.ranks[u]); });
      VertexId* const entries = piece.entry_space(graph.degree(members[i]));
      Cost* const costs = piece.cost_space(graph.degree(members[i]));
      int size = 0;
      graph.for_each_edge(members[i], [&](VertexId u, Cost cost) {
        entries[size] = membership.ranks[u];
        costs[size] = cost;
        size += static_cast<int>(membership.parts[u] == part);
      });
      piece.advance(size, size);
    }
  });
  return {pick(graph, members), std::move(edges.rows), std::move(edges.costs)};
}

Hypergraph extract(const Hypergraph& hypergraph, const Membership& membership, PartId part, const Goal& goal,
                   Pool& pool) {
  // The pins are gathered from the members' side, so that a large net is not read whole for each of its parts.
  const std::span<const VertexId> members = membership.members[part];
  Index entries = 0;
  for (const VertexId v : members) entries += hypergraph.degree(v);
  Numbering local(entries, hypergraph.net_count());
  Array<NetId> nets;
  Array<int> places;
  places.reserve(entries);
  for (const VertexId v : members) {
    for (const NetId e : hypergraph.nets(v)) {
      places.push_back(local(e));
      if (places.back() == length(nets)) nets.push_back(e);
    }
  }
  const Rows all = sort_into_rows(length(nets), 1, 0, pool, [&](int, const auto& put) {
    for (int rank = 0, next = 0; rank < length(members); ++rank) {
      for (int left = hypergraph.degree(members[rank]); left > 0; --left) put(places[next++], rank);
    }
  });

  RowBuilder pins;
  pins.reserve(all.size(), entries);
  Array<Cost> costs;
  for (int i = 0; i < all.size(); ++i) {
    const Cost factor = goal.per_part + (all.width(i) == hypergraph.net_size(nets[i]) ? goal.per_cut : 0);
    if (all.width(i) < 2 || factor == 0) continue;
    for (const VertexId rank : all[i]) pins.push(rank);
    pins.close_row();
    costs.push_back(factor * hypergraph.cost(nets[i]));
  }
  return {pick(hypergraph, members), pins.finish(), std::move(costs), pool};
}

}  // namespace kerf
