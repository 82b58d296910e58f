// A disconnected component of a part is a local minimum that no refiner leaves: each of its vertices is held by the
// others. Once it is gone, the weight that it stood for moves across boundaries, which is usually cheaper. Cost: one
// parallel pass over the edges if all parts are connected, and else two.
#include "multilevel/constraints/disconnected.h"

#include <algorithm>
#include <tuple>
#include <vector>

#include "measures/pieces.h"
#include "support/tally.h"

namespace kerf {

bool absorb_disconnected(const Graph& graph, Parts& parts, PartId k, Pool& pool) {
  const auto phase = pool.enter(Phase::kConstraints);
  const measures::UserRows rows{false, graph.rows().offsets(), graph.rows().between(0, graph.count), {}};
  const std::vector<VertexId> root_of = measures::find_pieces(rows, parts, k, pool);
  Array<VertexId> roots = pool.filter(graph.count, [&](VertexId v) { return root_of[v] == v; });
  if (length(roots) <= k) return false;

  std::vector<int> piece_counts(k);
  for (const VertexId root : roots) ++piece_counts[parts[root]];
  std::erase_if(roots, [&](VertexId root) { return piece_counts[parts[root]] == 1; });
  Array<int> piece_at = pool.filled(graph.count, -1);
  for (int i = 0; i < length(roots); ++i) piece_at[roots[i]] = i;
  const Rows members = sort_into_rows(length(roots), graph.count, graph.count, pool, [&](VertexId v, const auto& put) {
    if (piece_at[root_of[v]] >= 0) put(piece_at[root_of[v]], v);
  });

  const std::vector<VertexId> component_of = measures::find_pieces(rows, pool.filled(graph.count, 0), 1, pool);
  struct Piece {
    PartId part;
    VertexId component;
    bool is_free;
    Weight lightness;
    int index;
  };
  std::vector<Piece> pieces(roots.size());
  pool.for_tasks(length(roots), [&](int i, int) {
    pieces[i] = {parts[roots[i]], component_of[roots[i]], true, 0, i};
    for (const VertexId v : members[i]) {
      pieces[i].lightness -= *graph.weight(v);
      pieces[i].is_free &= !graph.is_fixed(v);
    }
  });
  std::ranges::sort(pieces, {},
                    [](const Piece& p) { return std::tuple(p.part, p.component, p.is_free, p.lightness, p.index); });

  bool moved = false;
  Tally<TotalCost> contacts(k);
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const Piece& piece = pieces[i];
    if (!piece.is_free || piece.part != pieces[i - 1].part || piece.component != pieces[i - 1].component) continue;
    bool has_grown = false;
    for (const VertexId v : members[piece.index]) {
      graph.for_each_edge(v, [&](VertexId u, Cost cost) {
        if (parts[u] != piece.part) contacts.add(parts[u], cost);
        has_grown |= parts[u] == piece.part && root_of[u] != root_of[v];
      });
    }
    // One that has taken in another piece stays, so that two never merely change places.
    if (!has_grown && !contacts.keys().empty()) {
      const PartId best = std::ranges::max(contacts.keys(), {}, [&](PartId p) { return contacts[p]; });
      for (const VertexId v : members[piece.index]) parts[v] = best;
      moved = true;
    }
    contacts.clear();
  }
  return moved;
}

}  // namespace kerf
