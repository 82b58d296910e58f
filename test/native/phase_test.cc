// Each phase keeps its promise, and gives the same result on any number of threads.
#include "harness.h"
#include "multilevel/coarsening/contraction.h"
#include "multilevel/initial/splitting.h"
#include "multilevel/refinement/refine.h"

namespace kerf::test {
namespace {

/// `phase(structure, context)` returns labels.
template <class Phase>
void check_on_any_threads(const Phase& phase) {
  const Tuning tuning = test_tuning();
  const auto compare = [&](const auto& structure) {
    check_same_on_any_threads([&](Pool& pool) { return phase(structure, Context{pool, tuning, {}, 5}); });
  };
  compare(random_graph(200, 1));
  compare(random_hypergraph(20000, 1));
}

void coarsening_keeps_costs() {
  check_on_any_threads([](const auto& fine, const Context& context) {
    const Parts groups = random_parts(fine.count, 2, 1);
    const Clustering clustering = find_clusters(fine, {fine.count / 3, {4}, groups, fine.count / 2}, context);
    const auto coarse = contract(fine, clustering, context.pool);
    check(coarse.count < 0.7 * fine.count && std::ranges::max(coarse.weights) <= 4, "clusters are many and light");
    const Parts parts = random_parts(coarse.count, 5, 2);
    Parts projected(fine.count);
    Parts coarse_groups(coarse.count);
    for (VertexId v = 0; v < fine.count; ++v) {
      projected[v] = parts[clustering.cluster_of[v]];
      coarse_groups[clustering.cluster_of[v]] = groups[v];
    }
    check(true_cost(coarse, parts, {1, 1}) == true_cost(fine, projected, {1, 1}), "a projection costs the same");
    check(true_cost(coarse, coarse_groups, {}) == true_cost(fine, groups, {}), "clusters stay within groups");
    return clustering.cluster_of;
  });
}

void splitting_is_balanced() {
  check_on_any_threads([](const auto& structure, const Context& context) {
    const Limits limits = even_limits(structure, 5, 0.03);
    Parts parts(structure.count, 0);
    std::vector<Block> blocks = {{0, 5}};
    while (blocks.size() < 5) split_blocks(structure, parts, blocks, limits, 2, context);
    check(Loads(structure, limits, parts, context.pool).violation() == 0, "the parts are within their limits");
    return parts;
  });
}

void refinement_balances_and_improves() {
  check_on_any_threads([](const auto& structure, const Context& context) {
    Parts parts = random_parts(structure.count, 7, 1);
    const TotalCost before = true_cost(structure, parts, {});
    const Score score = refine(structure, parts, even_limits(structure, 8, 0.03), context, Effort::kFull);
    check(score.violation == 0 && score.cost < before, "an empty part is filled, and the cost falls");
    check(score.cost == true_cost(structure, parts, {}), "the score is true");
    return parts;
  });
}

}  // namespace

std::vector<Test> phase_tests() {
  return {{"coarsening keeps costs", coarsening_keeps_costs},
          {"splitting is balanced", splitting_is_balanced},
          {"refinement balances and improves", refinement_balances_and_improves}};
}

}  // namespace kerf::test
