// Every gain that an objective reports, set against the definition of that objective.
#include "harness.h"
#include "multilevel/initial/two_way.h"
#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/edge_distance.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/objectives/steiner_tree.h"
#include "multilevel/refinement/state.h"

namespace kerf::test {
namespace {

constexpr PartId kParts = 6;

template <class Model>
void check_gains(const typename Model::Structure& structure, const Goal& goal) {
  Pool pool(1);
  const Tuning tuning = test_tuning();
  Parts parts = random_parts(structure.count, kParts, 1);
  State<Model> state(structure, parts, even_limits(structure, kParts, 9), {pool, tuning, goal, 0});
  Random random(2);
  for (int step = 0; step < 3000; ++step) {
    const VertexId v = step % 8 == 0 ? random.below(2) : random.below(structure.count);
    const TotalCost before = true_cost(structure, parts, goal);
    check(state.score().cost == before, "the state knows its cost");
    const auto [target, gain, internal] = state.best_move(v);
    if (target == kNoPart) continue;
    // Where changes are only hints, the best move is still rated exactly when it is asked for.
    Affinities& affinities = state.scratch(0);
    state.rate(v, affinities);
    const Cost rated = affinities[target] - affinities[parts[v]];
    const bool is_rated = std::ranges::count(affinities.keys(), target) > 0;
    affinities.clear();
    const Cost alone = state.model().gain_after(v, parts[v], target, [](VertexId) { return kNoPart; });
    state.move_all({{v, parts[v], target}});
    check(before - state.score().cost == alone, "gain_after is exact when nothing else moves");
    check(!is_rated || rated == alone, "affinities give the gain");
    check(!Model::kExactChanges || gain == alone, "the best move is up to date");
    if (step % 3 == 0) state.move_all({{v, target, (target + 1) % kParts}});
  }
}

void steiner_gains_are_exact() {
  std::vector<Cost> ring(std::size_t{kParts} * kParts);
  for (int i = 0; i < length(ring); ++i)
    ring[i] = std::min((i / kParts - i % kParts + kParts) % kParts, (i % kParts - i / kParts + kParts) % kParts);
  const TargetGraph target({kParts, {}, ring}, true);
  check(target.tree_length(0b010101) == 4 && target.tree_length(0b011011) == 4,
        "trees in a ring leave out its longest gap");
  check_gains<SteinerTree>(random_hypergraph(200, 1), {1, 0, &target});
}

void distance_gains_are_exact() {
  const std::vector<PartId> strides = {3, 1};
  const std::vector<Cost> lengths = {10, 1};
  const TargetGraph target({kParts, strides, lengths}, false);
  check(target.distance(0, 2) == 1 && target.distance(2, 3) == 10, "the first level to separate two nodes counts");
  check_gains<EdgeDistance>(random_graph(36, 1), {1, 0, &target});
}

template <class Structure>
void check_two_way(const Structure& structure) {
  Parts sides = random_parts(structure.count, 2, 1);
  TwoWayGains<Structure> gains(structure);
  TotalCost cut = gains.reset(sides);
  Random random(2);
  for (int step = 0; step < 2000; ++step) {
    const VertexId v = random.below(structure.count);
    cut -= gains[v];
    sides[v] ^= 1;
    gains.flip(v, sides, [](VertexId) {});
    check(cut == true_cost(structure, sides, {}), "two-way gains add up to the cut");
  }
}

}  // namespace

std::vector<Test> objective_tests() {
  return {{"gains of the edge cut are exact", [] { check_gains<EdgeCut>(random_graph(36, 1), {}); }},
          {"gains of km1 are exact",
           [] {
             check_gains<NetCut>(random_hypergraph(200, 1), {1, 0});
           }},
          {"gains of the net cut are exact",
           [] {
             check_gains<NetCut>(random_hypergraph(200, 1), {0, 1});
           }},
          {"gains of soed are exact",
           [] {
             check_gains<NetCut>(random_hypergraph(200, 1), {1, 1});
           }},
          {"gains of mapping are exact", steiner_gains_are_exact},
          {"gains of mapping a graph are exact", distance_gains_are_exact},
          {"two-way gains of a graph are exact", [] { check_two_way(random_graph(12, 1)); }},
          {"two-way gains of a hypergraph are exact", [] { check_two_way(random_hypergraph(150, 1)); }}};
}

}  // namespace kerf::test
