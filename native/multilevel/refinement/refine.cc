// The order of the refiners, and the choice of an objective for them.
#include "multilevel/refinement/refine.h"

#include <optional>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/objectives/steiner_tree.h"
#include "multilevel/refinement/flows.h"
#include "multilevel/refinement/fm.h"
#include "multilevel/refinement/jet.h"

namespace kerf {
namespace {

template <ObjectiveModel Model>
Score refine_with(const typename Model::Structure& structure, Parts& parts, const Limits& limits,
                  const Context& context, Effort effort, Guard* guard) {
  const Tuning& tuning = context.tuning;
  std::optional<Profile::Scope> phase(std::in_place, context.pool.profile(), Phase::kGains);
  State<Model> state(structure, parts, limits, context, guard);
  if (effort == Effort::kMeasure) return state.score();

  Rebalancer rebalancer(state);
  state.keep();
  rebalancer.run();
  state.keep_if_better();
  state.revert();
  phase.reset();

  if (tuning.jet_rounds > 0) {
    Jet jet(state, rebalancer, context);
    for (int round = tuning.jet_rounds; round > 0; --round) jet.run(tuning.jet_temperature * round / tuning.jet_rounds);
  }
  if (tuning.fm_rounds > 0) Fm(state, context).run();
  // A flow moves many vertices at once, which a guard cannot judge.
  if (tuning.flow_rounds > 0 && guard == nullptr && Flows(state, context).run()) Fm(state, context.fork(1)).run();
  return state.score();
}

}  // namespace

Score refine(const Graph& graph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard) {
  return refine_with<EdgeCut>(graph, parts, limits, context, effort, guard);
}

Score refine(const Hypergraph& hypergraph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard) {
  if (context.goal.target != nullptr)
    return refine_with<SteinerTree>(hypergraph, parts, limits, context, effort, guard);
  return refine_with<NetCut>(hypergraph, parts, limits, context, effort, guard);
}

}  // namespace kerf
