// The order of the refiners, and the choice of an objective for them.
#include "multilevel/refinement/refine.h"

#include <optional>

#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/edge_distance.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/objectives/steiner_tree.h"
#include "multilevel/refinement/flows.h"
#include "multilevel/refinement/fm.h"
#include "multilevel/refinement/jet.h"

namespace kerf {
namespace {

/// What a step costs on the smallest boundary, in entries.
constexpr double kStepOverhead = 16384;

/// The one place where the engine departs from the preset. A step of a refiner costs about the boundary, so where that
/// is a slight `share` of the input, many more are affordable.
Tuning fit_effort(Tuning tuning, Effort effort, double share, double level_share) {
  constexpr double kCoarse = 0.3;
  if (level_share < kCoarse) tuning.jet.temperature = std::max(tuning.jet.temperature, tuning.jet.coarse_temperature);
  if (effort == Effort::kBrief) {
    tuning.jet.rounds = std::min(tuning.jet.rounds, 1);
    tuning.jet.patience = std::min(tuning.jet.patience, 2);
    tuning.fm.rounds = std::min(tuning.fm.rounds, 1);
  } else if (share < tuning.refinement.cheap_boundary) {
    tuning.jet.patience *= 2;
    tuning.jet.tolerance /= 4;
    tuning.fm.rounds *= 3;
    tuning.fm.seed_loss = 1;
  }
  if (effort == Effort::kWithFlows || share < tuning.refinement.flow_boundary)
    tuning.flows.rounds = std::max(tuning.flows.rounds, 1);
  if (effort < Effort::kFull) tuning.flows.rounds = 0;
  return tuning;
}

template <ObjectiveModel Model>
Score refine_with(const typename Model::Structure& structure, Parts& parts, const Limits& limits, const Context& given,
                  Effort effort, Guard* guard) {
  std::optional<Profile::Scope> phase(std::in_place, given.pool.profile(), Phase::kGains);
  State<Model> state(structure, parts, limits, given, guard);
  if (effort == Effort::kMeasure) return state.score();
  const double work = kStepOverhead + state.model().fanout() * static_cast<double>(state.boundary_entries());
  const auto input = static_cast<double>(given.input_entries + 1);
  const Tuning tuning = fit_effort(given.tuning, effort, work / input, structure.entry_count() / input);
  const Context context = given.with(tuning);

  const Score start = state.score();
  const auto check = [&] {
    if constexpr (kAsserts) state.check_invariants(limits, context);
    KERF_ASSERT(!(start < state.score()), "refinement makes no partition worse");
  };

  Rebalancer rebalancer(state);
  state.keep();
  rebalancer.run();
  state.keep_if_better();
  state.revert();
  phase.reset();

  if (tuning.jet.rounds > 0) {
    Jet jet(state, rebalancer, context);
    for (int round = tuning.jet.rounds; round > 0; --round) jet.run(tuning.jet.temperature * round / tuning.jet.rounds);
  }
  check();
  if (tuning.fm.rounds > 0) Fm(state, context).run();
  // A flow moves many vertices at once, which a guard cannot judge.
  if (tuning.flows.rounds > 0 && guard == nullptr && Flows(state, context).run()) Fm(state, context.fork(1)).run();
  check();
  return state.score();
}

}  // namespace

Score refine(const Graph& graph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard) {
  if (context.goal.target != nullptr) return refine_with<EdgeDistance>(graph, parts, limits, context, effort, guard);
  return refine_with<EdgeCut>(graph, parts, limits, context, effort, guard);
}

Score refine(const Hypergraph& hypergraph, Parts& parts, const Limits& limits, const Context& context, Effort effort,
             Guard* guard) {
  if (context.goal.target != nullptr)
    return refine_with<SteinerTree>(hypergraph, parts, limits, context, effort, guard);
  return refine_with<NetCut>(hypergraph, parts, limits, context, effort, guard);
}

}  // namespace kerf
