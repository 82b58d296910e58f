// Twins are told by a 64-bit hash of their closed neighbourhoods (Ashcraft, 1995). It is not checked, because a false
// pair would only cost a little fill. Cost: two passes over the edges.
#include "ordering/twins.h"

namespace kerf {

Clustering find_twins(const Graph& graph, Pool& pool) {
  Array<Seed> hashes(graph.count);
  pool.for_each(graph.count, [&](VertexId v) {
    Seed hash = mix(0, v);
    graph.for_each_edge(v, [&](VertexId u, Cost) { hash += mix(0, u); });
    hashes[v] = hash;
  });
  // Twins are neighbours, so each finds the least of them among its own.
  Array<VertexId> least(graph.count);
  pool.for_each(graph.count, [&](VertexId v) {
    least[v] = v;
    graph.for_each_edge(
        v, [&](VertexId u, Cost) { least[v] = hashes[u] == hashes[v] ? std::min(least[v], u) : least[v]; });
  });
  return {std::move(least), pool};
}

}  // namespace kerf
