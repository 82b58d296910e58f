#include "multilevel/coarsening/clustering.h"

#include "multilevel/coarsening/clusterer.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {

Clustering::Clustering(Array<int> labels, Pool& pool) : cluster_of(std::move(labels)) {
  const int size = length(cluster_of);
  Array<int> numbers = pool.filled(size, -1);
  pool.for_each(size, [&](VertexId v) { relaxed::store(numbers[cluster_of[v]], 0); });
  const Array<int> used = pool.filter(size, [&](int label) { return numbers[label] == 0; });
  pool.for_each(length(used), [&](VertexId cluster) { numbers[used[cluster]] = cluster; });
  pool.for_each(size, [&](VertexId v) { cluster_of[v] = numbers[cluster_of[v]]; });
  numbers = Array<int>();
  members = members_of(cluster_of, length(used), pool);
}

template <class Structure>
Clustering find_clusters(const Structure& structure, const ClusterRules& rules, const Context& context) {
  Array<VertexId> leaders = Clusterer<Structure>(structure, rules, context).run();
  return {std::move(leaders), context.pool};
}

template Clustering find_clusters(const Graph&, const ClusterRules&, const Context&);
template Clustering find_clusters(const Hypergraph&, const ClusterRules&, const Context&);

}  // namespace kerf
