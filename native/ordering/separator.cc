// A multilevel cycle for a vertex separator. The engine coarsens the graph and bisects its coarsest level. The boundary
// of one side is the first separator, and each level then refines it. A large graph takes the best of several cycles
// over its coarser levels, which cost little beside the finer ones.
#include "ordering/separator.h"

#include <algorithm>
#include <numeric>

#include "multilevel/coarsening/hierarchy.h"
#include "multilevel/initial/bisector.h"
#include "ordering/separator_flow.h"
#include "ordering/separator_refiner.h"

namespace kerf {
namespace {

/// Several cycles are worth it from this many vertices on.
constexpr VertexId kLarge = 2000;
/// Components make the sides if the lighter gets this share of the weight.
constexpr double kLeastShare = 0.1;

struct Separation {
  Parts sides;
  double cost = 0;
};

template <class Attempt>
Separation best_of(int count, const Context& context, const Attempt& attempt) {
  std::vector<Separation> all(count);
  context.pool.for_nested_tasks(count, [&](int i, Pool& pool) { all[i] = attempt(context.fork(i + 2, pool)); });
  return std::move(*std::ranges::min_element(all, {}, &Separation::cost));
}

/// Sides that need no separator, or nothing.
Parts split_components(const Graph& graph) {
  Parts sides(graph.count, kNoPart);
  std::array<Weight, 2> loads{};
  std::vector<VertexId> stack;
  for (VertexId start = 0; start < graph.count; ++start) {
    const PartId side = loads[1] < loads[0] ? 1 : 0;
    const auto reach = [&](VertexId v, Cost) {
      if (sides[v] != kNoPart) return;
      sides[v] = side;
      loads[side] += *graph.weight(v);
      stack.push_back(v);
    };
    for (reach(start, 0); !stack.empty();) {
      const VertexId v = stack.back();
      stack.pop_back();
      graph.for_each_edge(v, reach);
    }
  }
  const auto lighter = static_cast<double>(std::ranges::min(loads));
  return lighter >= kLeastShare * static_cast<double>(graph.totals[0]) ? sides : Parts();
}

Separation start(const Graph& graph, const Dissection& options, const Context& context) {
  Separation best{split_components(graph)};
  if (!best.sides.empty()) return best;
  const auto most = static_cast<Weight>((1 + options.imbalance / 2) * static_cast<double>(graph.totals[0] + 1) / 2);
  const Limits limits{2, {0, 0}, {most, most}};
  Bisector bisector(graph, limits, context);
  SeparatorRefiner refiner(graph, options);
  Separation next;
  for (int i = 0; i < context.tuning.initial.portfolio_tries; ++i) {
    Parts& sides = next.sides;
    bisector.grow(sides, i % 2 == 0 ? Growth::kGreedy : Growth::kBreadthFirst, 0);
    for (VertexId v = 0; v < graph.count; ++v) {
      if (sides[v] == 1) graph.for_each_edge(v, [&](VertexId u, Cost) { sides[u] = sides[u] == 1 ? 1 : kSeparator; });
    }
    next.cost = refiner.refine(sides);
    if (i == 0 || next.cost < best.cost) std::swap(best, next);
  }
  return best;
}

/// Coarsens to `wanted` vertices, has `solve` separate those, and refines on the way back.
template <class Solve>
Separation cycle(const Graph& graph, VertexId wanted, const Dissection& options, const Context& context,
                 const Solve& solve) {
  Hierarchy hierarchy(graph, Sparsification::kNever);
  hierarchy.coarsen(
      wanted, context.tuning.coarsening.most_shrink,
      [&](VertexId) { return context.tuning.initial.cluster_weight / wanted; }, {}, context);
  Separation result = solve(hierarchy.top());
  while (hierarchy.depth() > 0) {
    hierarchy.pop(result.sides, context.pool);
    result.cost = SeparatorRefiner(hierarchy.top(), options).refine(result.sides);
  }
  return result;
}

Separation separate_once(const Graph& graph, const Dissection& options, const Context& context) {
  return cycle(graph, context.tuning.initial.coarsest_size, options, context,
               [&](const Graph& coarsest) { return start(coarsest, options, context); });
}

/// The large separators account for most of a factor, and they alone are worth flows.
void polish(const Graph& graph, Separation& best, const Dissection& options, const Context& context) {
  const Tuning& tuning = context.tuning;
  if (graph.entry_count() < tuning.refinement.flow_boundary * static_cast<double>(context.input_entries)) return;
  for (int round = 0; round < tuning.flows.rounds; ++round) {
    context.pool.throw_if_stopped();
    Separation next{best.sides};
    if (!cut_band(graph, next.sides, tuning.flows.depth, options.imbalance)) return;
    next.cost = SeparatorRefiner(graph, options).refine(next.sides);
    if (next.cost >= best.cost) return;
    best = std::move(next);
  }
}

Separation separate(const Graph& graph, const Dissection& options, const Context& context) {
  if (graph.count < kLarge) return separate_once(graph, options, context);
  const VertexId shared =
      std::max(graph.count / context.tuning.coarsening.coarsest_shrink, context.tuning.initial.coarsest_size);
  Separation result = cycle(graph, shared, options, context, [&](const Graph& coarse) {
    // Where edges do not merge, the coarser levels are not that cheap.
    const auto affordable = static_cast<int>(1.5 * graph.entry_count() / (coarse.entry_count() + 1.0));
    return best_of(std::clamp(affordable, 1, context.tuning.initial.most_attempts), context,
                   [&](const Context& own) { return separate_once(coarse, options, own); });
  });
  polish(graph, result, options, context);
  return result;
}

}  // namespace

Parts find_separator(const Graph& graph, const Dissection& options, const Context& context) {
  const auto attempt = [&](const Context& own) { return separate(graph, options, own); };
  Parts sides = best_of(options.separators, context, attempt).sides;
  // A clique has no separator, and any order suits it.
  if (std::ranges::count(sides, sides[0]) == graph.count) std::fill_n(sides.begin(), graph.count / 2, kSeparator);
  return sides;
}

}  // namespace kerf
