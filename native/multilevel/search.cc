#include "multilevel/search.h"
#include "multilevel/models.h"
namespace kerf {
template <class Structure>
Parts search(const Structure& structure, const Problem& problem, const Context& context, const Progress& progress) {
  Limits limits = limits_of(problem, structure);
  Candidate best = partition_afresh(structure, limits, problem.settings.scheme, context, progress);
  for (int i = 0; i < problem.settings.v_cycles; ++i) {
    Candidate next = refine_through_levels(structure, limits, best.parts, {}, context.fork(100+i), progress);
    if (next.score < best.score) best = std::move(next);
  }
  return best.parts;
}
template Parts search(const Graph&, const Problem&, const Context&, const Progress&);
template Parts search(const Hypergraph&, const Problem&, const Context&, const Progress&);
}
