// Nested dissection (George, 1973): a small set of vertices that splits the graph comes last, after both sides, which
// are ordered in the same way and side by side. Cost: about m log n.
#include "ordering/dissection.h"

#include <algorithm>
#include <numeric>

#include "multilevel/coarsening/contraction.h"
#include "multilevel/initial/extraction.h"
#include "multilevel/models.h"
#include "multilevel/resources.h"
#include "multilevel/validation.h"
#include "ordering/minimum_fill.h"
#include "ordering/separator.h"
#include "ordering/twins.h"

namespace kerf {
namespace {

/// Twins are merged if that leaves at most this share of the vertices.
constexpr double kWorthwhile = 0.9;
constexpr int kLargestLeaf = 4096;

class Dissector {
 public:
  Dissector(const Graph& whole, const Dissection& options) : whole_(whole), options_(options) {}

  /// Puts `ids`, which name the vertices of `graph` in the whole, into their order.
  void order(const Graph& graph, std::span<VertexId> ids, const Context& context) const {
    if (graph.count <= options_.leaf_size) return order_by_minimum_fill(whole_, ids);
    const Parts sides = find_separator(graph, options_, context);
    const Membership membership(sides, kSeparator + 1, context.pool);
    const Array<VertexId> old(ids.begin(), ids.end());
    auto next = ids.begin();
    for (PartId side = 0; side <= kSeparator; ++side) {
      for (const VertexId v : membership.members[side]) *next++ = old[v];
    }
    context.pool.for_nested_tasks(2, [&](PartId side, Pool& pool) {
      const Rows& members = membership.members;
      const std::span<VertexId> own = ids.subspan(members.begin(side), members.width(side));
      if (length(own) <= options_.leaf_size) return order_by_minimum_fill(whole_, own);
      order(extract(graph, membership, side, {}, pool), own, context.fork(side, pool));
    });
  }

 private:
  const Graph& whole_;
  const Dissection& options_;
};

std::vector<VertexId> dissect(const Graph& graph, const Dissection& options, const Context& context) {
  std::vector<VertexId> order(graph.count);
  std::iota(order.begin(), order.end(), 0);
  Dissector(graph, options).order(graph, order, context);
  return order;
}

}  // namespace

std::vector<VertexId> nested_dissection(const Problem& problem, const Dissection& options,
                                        const std::atomic<bool>* stop) {
  if (problem.is_hypergraph || !problem.costs.empty() || !problem.vertex_weights.empty() || !problem.fixed.empty() ||
      !problem.initial.empty())
    throw InvalidInput("the engine expected a graph without weights to order");
  if (options.separators < 1 || !(options.imbalance >= 0 && options.imbalance < 1) || options.leaf_size < 1 ||
      options.leaf_size > kLargestLeaf)
    throw InvalidInput("the engine expected settings of the dissection in range");
  Resources resources(problem, {stop, {}});
  validate(problem, resources.pool);
  const Context context{resources.pool, problem.settings.tuning, {}, problem.seed};
  const Graph graph = graph_of(problem, context.pool);
  if (!options.compress) return dissect(graph, options, context);

  const Clustering twins = find_twins(graph, context.pool);
  if (twins.count() > kWorthwhile * graph.count) return dissect(graph, options, context);
  std::vector<VertexId> order;
  for (const VertexId cluster : dissect(contract(graph, twins, context.pool), options, context)) {
    order.insert(order.end(), twins.members[cluster].begin(), twins.members[cluster].end());
  }
  return order;
}

}  // namespace kerf
