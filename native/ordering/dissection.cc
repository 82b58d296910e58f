// Nested dissection (George, 1973): a small set of vertices that splits the graph comes last, after both sides, which
// are ordered in the same way and side by side. Cost: about m log n. A graph with hubs is also ordered by minimum
// degree, and the cheaper factor wins.
#include "ordering/dissection.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "multilevel/coarsening/contraction.h"
#include "multilevel/initial/extraction.h"
#include "multilevel/models.h"
#include "multilevel/resources.h"
#include "ordering/factor_counts.h"
#include "ordering/minimum_degree.h"
#include "ordering/minimum_fill.h"
#include "ordering/separator.h"
#include "ordering/separator_refiner.h"
#include "ordering/twins.h"

namespace kerf {
namespace {

/// Twins are merged if that leaves at most this share of the vertices.
constexpr double kWorthwhile = 0.9;
constexpr int kLargestLeaf = 4096;

class Dissector {
 public:
  Dissector(const Graph& whole, const Dissection& options, std::span<int> tree)
      : whole_(whole), options_(options), tree_(tree) {}

  /// Puts `ids` into their order. They name the vertices of `make()`, which is node `node` of the tree, in the whole.
  template <class Make>
  void order(const Make& make, std::span<VertexId> ids, std::size_t node, const Context& context) const {
    const bool must_split = 2 * node + 1 < tree_.size() && ids.size() > 1;
    if (must_split || length(ids) > options_.leaf_size) return split(make(), ids, node, context);
    // A single vertex belongs to a subdomain.
    while (2 * node + 1 < tree_.size()) node = 2 * node + 1;
    record(node, ids);
    order_by_minimum_fill(whole_, ids);
  }

 private:
  void split(const Graph& graph, std::span<VertexId> ids, std::size_t node, const Context& context) const {
    const Parts sides = find_separator(graph, options_, context);
    const Membership membership(sides, kSeparator + 1, context.pool);
    const Rows& members = membership.members;
    const Array<VertexId> old(ids.begin(), ids.end());
    std::ranges::transform(members.between(0, kSeparator + 1), ids.begin(), [&](VertexId v) { return old[v]; });
    record(node, 2 * node + 1 < tree_.size() ? ids.subspan(members.begin(kSeparator)) : ids);
    context.pool.for_nested_tasks(2, [&](PartId side, Pool& pool) {
      order([&] { return extract(graph, membership, side, {}, pool); },
            ids.subspan(members.begin(side), members.width(side)), std::min(2 * node + 2 - side, tree_.size()),
            context.fork(side, pool));
    });
  }

  /// Merged twins weigh as many as they are.
  void record(std::size_t node, std::span<const VertexId> ids) const {
    if (node >= tree_.size()) return;
    for (const VertexId v : ids) tree_[node] += static_cast<int>(*whole_.weight(v));
  }

  const Graph& whole_;
  const Dissection& options_;
  std::span<int> tree_;
};

std::vector<VertexId> dissect(const Graph& graph, const Dissection& options, std::span<int> tree,
                              const Context& context) {
  std::vector<VertexId> order(graph.count);
  std::iota(order.begin(), order.end(), 0);
  Dissector(graph, options, tree).order([&]() -> const Graph& { return graph; }, order, 0, context);
  return order;
}

std::vector<VertexId> dissect_without_twins(const Graph& graph, const Dissection& options, std::span<int> tree,
                                            const Context& context) {
  if (!options.compress) return dissect(graph, options, tree, context);
  const Clustering twins = find_twins(graph, context.pool);
  if (twins.count() > kWorthwhile * graph.count) return dissect(graph, options, tree, context);
  std::vector<VertexId> order;
  for (const VertexId cluster : dissect(contract(graph, twins, context.pool), options, tree, context)) {
    order.insert(order.end(), twins.members[cluster].begin(), twins.members[cluster].end());
  }
  return order;
}

double count_operations(const Graph& graph, std::span<const VertexId> order) {
  double operations = 0;
  for (const double count : count_factor_columns(graph, order).counts) operations += count * count;
  return operations;
}

void check(const Dissection& options) {
  require(options.separators >= 1 && options.imbalance >= 0 && options.imbalance < 1 && options.leaf_size >= 1 &&
              options.leaf_size <= kLargestLeaf,
          "settings of the dissection in range");
}

}  // namespace

std::vector<PartId> vertex_separator(const Problem& problem, const Dissection& options, std::span<const PartId> start,
                                     std::span<const PartId> exits) {
  check(options);
  Resources resources(problem, {});
  const Graph graph = graph_of(problem, resources.pool);
  Parts sides(start.begin(), start.end());
  for (VertexId v = 0; v < length(sides); ++v) {
    const auto crosses = [&](VertexId u) { return sides[v] == 0 && sides[u] == 1; };
    if (sides[v] < 0 || sides[v] > kSeparator || std::ranges::any_of(graph.neighbors(v), crosses))
      throw InvalidInput("the engine expected a separator to refine");
  }
  if (sides.empty()) {
    sides = find_separator(graph, options, {resources.pool, problem.settings.tuning, {}, problem.seed});
  } else {
    SeparatorRefiner(graph, options, exits).refine(sides);
  }
  return {sides.begin(), sides.end()};
}

std::vector<VertexId> nested_dissection(const Problem& problem, const Dissection& options, std::span<int> tree,
                                        const std::atomic<bool>* stop) {
  check(options);
  Resources resources(problem, {stop, {}});
  const Context context{resources.pool, problem.settings.tuning, {}, problem.seed, length(problem.entries)};
  const Graph graph = graph_of(problem, context.pool);
  if (!tree.empty() || graph.count <= options.leaf_size || degree_variation(graph, context.pool) < 1)
    return dissect_without_twins(graph, options, tree, context);

  std::array<std::vector<VertexId>, 2> orders;
  std::array<double, 2> operations{};
  context.pool.for_nested_tasks(2, [&](int i, Pool& pool) {
    orders[i] = i == 0 ? dissect_without_twins(graph, options, {}, context.fork(0, pool))
                       : order_by_minimum_degree(graph, pool);
    operations[i] = count_operations(graph, orders[i]);
  });
  return std::move(orders[operations[1] < operations[0] ? 1 : 0]);
}

}  // namespace kerf
