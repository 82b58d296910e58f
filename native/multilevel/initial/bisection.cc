// A whole multilevel cycle for two parts: coarsen to a few dozen vertices, keep the best of the portfolio, and refine
// with two-way FM on the way back.
#include "multilevel/initial/bisection.h"

#include <array>

#include "multilevel/coarsening/hierarchy.h"
#include "multilevel/initial/bisector.h"
#include "multilevel/initial/blocks.h"

namespace kerf {
namespace {

template <class Structure>
Candidate run_portfolio(const Structure& structure, const Limits& limits, const Context& context) {
  constexpr std::array kPortfolio = {Growth::kGreedy, Growth::kBreadthFirst, Growth::kGreedy, Growth::kRandom};
  Bisector bisector(structure, limits, context);
  Candidate best;
  Candidate next;
  for (int i = 0; i < context.tuning.initial.portfolio_tries; ++i) {
    const Growth growth =
        context.tuning.initial.random_starts != 0 ? Growth::kRandom : kPortfolio[i % kPortfolio.size()];
    next.score = bisector.grow(next.parts, growth, static_cast<PartId>(mix(context.seed, i) & 1));
    if (i == 0 || next.score < best.score) std::swap(best, next);
  }
  return best;
}

}  // namespace

template <class Structure>
Candidate bisect(const Structure& structure, const Limits& limits, int attempt, const Context& context) {
  const int smallest = context.tuning.initial.coarsest_size;
  // Heavy clusters loosen the limits, and may lead every try to a cheap cut that cannot be balanced later. Light ones
  // leave tight groups in pieces, which may then be parted. So the attempts take turns.
  const double max_share = context.tuning.initial.cluster_weight / (1 + attempt % 2) / smallest;
  Hierarchy hierarchy(structure);
  hierarchy.coarsen(
      smallest, context.tuning.initial.most_shrink, [&](VertexId) { return max_share; }, {}, context);

  Candidate result = run_portfolio(hierarchy.top(), loosen(limits, structure, hierarchy.coarseness()), context);
  while (hierarchy.depth() > 0) {
    hierarchy.pop(result.parts, context.pool);
    const Limits level_limits = loosen(limits, structure, hierarchy.coarseness());
    result.score = Bisector(hierarchy.top(), level_limits, context).refine(result.parts);
  }
  return result;
}

template Candidate bisect(const Graph&, const Limits&, int, const Context&);
template Candidate bisect(const Hypergraph&, const Limits&, int, const Context&);

}  // namespace kerf
