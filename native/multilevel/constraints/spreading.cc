// No limit keeps vertices of weight 0 from piling up in one part, yet they still take memory and time there. Cost: a
// pass over the links, and a few over the weightless vertices.
#include "multilevel/constraints/spreading.h"

#include <algorithm>
#include <type_traits>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/refinement/state.h"
#include "support/heap.h"

namespace kerf {
namespace {

bool is_adrift(const Vertices& vertices, VertexId v) { return vertices.is_weightless(v) && !vertices.is_fixed(v); }

/// The largest component first, each into the part that has fewest vertices.
void spread_components(const Vertices& vertices, const Links& links, PartId k, Parts& parts, Pool& pool) {
  const Pieces components(links, pool);
  const Rows members = members_of(components.piece_of, components.count, pool);
  Array<int> adrift = pool.filter(components.count, [&](int c) {
    return std::ranges::all_of(members[c],
                               [&](VertexId v) { return is_adrift(vertices, v) && parts[v] == parts[members[c][0]]; });
  });
  std::ranges::stable_sort(adrift, {}, [&](int c) { return -members.width(c); });
  std::vector<VertexId> sizes(k);
  for (const PartId part : parts) ++sizes[part];
  for (const int c : adrift) sizes[parts[members[c][0]]] -= members.width(c);
  Heap<VertexId> emptiest(k);
  for (PartId p = 0; p < k; ++p) emptiest.set(p, -sizes[p]);
  for (const int c : adrift) {
    const PartId to = emptiest.top();
    for (const VertexId v : members[c]) parts[v] = to;
    emptiest.set(to, -(sizes[to] += members.width(c)));
  }
}

/// A round takes the best moves that cost nothing. Each is measured after those before it.
template <class Model>
void spread_singly(State<Model>& state) {
  constexpr int kMostRounds = 16;
  const auto& structure = state.structure();
  Parts targets = state.pool().filled(structure.count, kNoPart);
  std::vector<Move> moves;
  for (int round = 0; round < kMostRounds && (round == 0 || !moves.empty()); ++round) {
    moves.clear();
    std::vector<VertexId> sizes(state.loads().k());
    for (PartId p = 0; p < length(sizes); ++p) sizes[p] = state.loads().size(p);
    for (const VertexId v : state.boundary()) {
      if (!is_adrift(structure, v) || state.best_move(v).gain < 0) continue;
      const PartId from = state.part(v);
      const PartId to = state.best_move_where(v, 0, [&](PartId p) { return sizes[p] + 1 < sizes[from]; }).first;
      if (to == kNoPart || state.gain_after({v, from, to}, [&](VertexId u) { return targets[u]; }) < 0) continue;
      moves.push_back({v, from, targets[v] = to});
      --sizes[from];
      ++sizes[to];
    }
    for (const Move& move : moves) {
      targets[move.vertex] = kNoPart;
      state.move(move);
    }
    state.settle();
  }
}

}  // namespace

template <class Structure>
void spread_weightless(const Structure& structure, const Links& links, const Limits& limits, Parts& parts, bool singly,
                       const Context& context) {
  spread_components(structure, links, limits.k, parts, context.pool);
  if (!singly) return;
  State<std::conditional_t<std::is_same_v<Structure, Graph>, EdgeCut, NetCut>> state(structure, parts, limits, context);
  spread_singly(state);
}

template void spread_weightless(const Graph&, const Links&, const Limits&, Parts&, bool, const Context&);
template void spread_weightless(const Hypergraph&, const Links&, const Limits&, Parts&, bool, const Context&);

}  // namespace kerf
