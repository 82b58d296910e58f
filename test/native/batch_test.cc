// Many moves at once leave a State as it would be if it were made afresh, on any number of threads.
#include "harness.h"
#include "multilevel/objectives/edge_cut.h"
#include "multilevel/objectives/net_cut.h"
#include "multilevel/objectives/steiner_tree.h"
#include "multilevel/refinement/bulk_balancer.h"

namespace kerf::test {
namespace {

constexpr PartId kBatchParts = 6;

template <class Model>
void check_batches(const typename Model::Structure& structure, const Goal& goal) {
  const Tuning tuning = test_tuning();
  const Limits limits = even_limits(structure, kBatchParts, 0.03);
  const Parts start = random_parts(structure.count, kBatchParts, 1);
  check_same_on_any_threads([&](Pool& pool) {
    const Context context{pool, tuning, goal, 0};
    Parts parts = start;
    State<Model> state(structure, parts, limits, context);
    std::vector<int> trace;
    const auto check_state = [&] {
      check(state.score().cost == true_cost(structure, parts, goal), "the state knows its cost");
      const Array<VertexId> boundary = state.boundary();
      trace.insert(trace.end(), boundary.begin(), boundary.end());
      for (VertexId v = 0; v < structure.count; ++v) {
        const auto [target, gain, internal] = state.best_move(v);
        trace.insert(trace.end(), {target, gain, internal});
      }
      // The trace carries the rest over to more threads.
      if (pool.size() > 1) return;
      State<Model> fresh(structure, parts, limits, context);
      check(state.score() == fresh.score() && boundary == fresh.boundary(), "loads and boundary are current");
      bool current = true;
      for (VertexId v = 0; v < structure.count; ++v) {
        const BestMove& best = state.best_move(v);
        current &= best.gain == fresh.best_move(v).gain && best.internal == fresh.best_move(v).internal;
      }
      check(current || !Model::kExactChanges, "the best moves are current");
    };
    state.keep();
    const Score kept = state.score();
    Random random(2);
    // One task, enough moves to rate everything, and several tasks that rate only what they touch. Neighbours move
    // together, and the first batch has a hub.
    VertexId first = 1;
    for (const int size : {3, structure.count / 8, structure.count / 20}) {
      Array<Move> moves;
      for (VertexId v = first; v < first + size; ++v)
        moves.push_back({v, parts[v], (parts[v] + 1 + random.below(kBatchParts - 1)) % kBatchParts});
      random.shuffle(moves);
      state.move_all(moves);
      check_state();
      first += size / 2 + 4;
    }
    state.revert();
    check(parts == start && state.score() == kept, "reverting restores the kept partition");
    return trace;
  });
}

void batches_of_mapping_settle() {
  std::vector<Cost> path(std::size_t{kBatchParts} * kBatchParts);
  for (int i = 0; i < length(path); ++i) path[i] = std::abs(i / kBatchParts - i % kBatchParts);
  const TargetGraph target({kBatchParts, {}, path}, true);
  check_batches<SteinerTree>(random_hypergraph(5000, 1), {1, 0, &target});
}

void vertices_without_nets_settle() {
  const Tuning tuning = test_tuning();
  Pool pool(2);
  RowBuilder pins;
  pins.push(0);
  pins.push(1);
  pins.close_row();
  const Hypergraph hypergraph(unit_vertices(5000), pins.finish(), {1}, pool);
  Parts parts(hypergraph.count, 0);
  State<NetCut> state(hypergraph, parts, even_limits(hypergraph, 2, 0), {pool, tuning, {}, 0});
  Array<Move> moves;
  for (VertexId v = hypergraph.count / 2; v < hypergraph.count; ++v) moves.push_back({v, 0, 1});
  state.move_all(moves);
  check(state.score() == Score{0, 0}, "the moves balance the parts for nothing");
}

void a_state_notices_a_change_behind_its_back() {
  const Tuning tuning = test_tuning();
  Pool pool(1);
  const Context context{pool, tuning, {}, 0};
  const Hypergraph hypergraph = random_hypergraph(200, 1);
  const Limits limits = even_limits(hypergraph, 2, 0);
  Parts parts = random_parts(hypergraph.count, 2, 1);
  State<NetCut> state(hypergraph, parts, limits, context);
  const auto report = [&] { return broken_invariant([&] { state.check_invariants(limits, context); }); };
  check(report().empty(), "a new state is sound");
  const auto other = std::ranges::find(parts, 1 - parts[0]);
  parts[0] = *other;
  check(report().ends_with("the weights of the parts") == kAsserts, "one changed part shows in the loads");
  *other = 1 - parts[0];
  check(report().ends_with("those of the partition") == kAsserts, "a swap shows in the pin counts");
}

template <class Model>
void check_bulk_balancer(typename Model::Structure structure) {
  const Tuning tuning = test_tuning();
  const Limits limits = even_limits(structure, kBatchParts, 0.03);
  structure.fixed.assign(structure.count, kNoPart);
  for (VertexId v = 0; v < structure.count / 2; v += 50) structure.fixed[v] = 0;
  check_same_on_any_threads([&](Pool& pool) {
    Parts parts = random_parts(structure.count, kBatchParts, 1);
    std::fill_n(parts.begin(), 2 * structure.count / 3, 0);
    const Parts start = parts;
    State<Model> state(structure, parts, limits, {pool, tuning, {}, 0});
    const double before = state.loads().violation();
    Prices prices(state);
    BulkBalancer(state, prices).run();
    check(state.loads().violation() < before / 8, "most of the excess is gone");
    check(state.score().cost == true_cost(structure, parts, {}), "the state knows its cost");
    for (PartId p = 1; p < kBatchParts; ++p) check(!state.loads().overloaded(p), "no target is overloaded");
    for (VertexId v = 0; v < structure.count; ++v)
      check(parts[v] == start[v] || (start[v] == 0 && !structure.is_fixed(v)), "only free vertices of that part leave");
    return parts;
  });
}

}  // namespace

std::vector<Test> batch_tests() {
  return {
      {"batches of the edge cut settle", [] { check_batches<EdgeCut>(random_graph(72, 1), {}); }},
      {"batches of km1, the net cut and soed settle",
       [] {
         for (const Goal& goal : {Goal{1, 0}, Goal{0, 1}, Goal{1, 1}})
           check_batches<NetCut>(random_hypergraph(5000, 1), goal);
       }},
      {"batches of mapping settle", batches_of_mapping_settle},
      {"a state notices a change behind its back", a_state_notices_a_change_behind_its_back},
      {"vertices without nets settle", vertices_without_nets_settle},
      {"the bulk balancer relieves a graph", [] { check_bulk_balancer<EdgeCut>(random_graph(100, 1)); }},
      {"the bulk balancer relieves a hypergraph", [] { check_bulk_balancer<NetCut>(random_hypergraph(10000, 1)); }}};
}

}  // namespace kerf::test
