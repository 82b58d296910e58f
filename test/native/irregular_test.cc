// Inputs with hubs, whose edges do not merge: sparsification, the core-first partition, and whole calls.
#include <cmath>
#include <set>

#include "harness.h"
#include "multilevel/coarsening/contraction.h"
#include "multilevel/engine.h"
#include "multilevel/initial/core_first.h"
#include "ordering/separator.h"

namespace kerf::test {
namespace {

/// R-MAT, with eight draws for each vertex. It leaves many vertices isolated.
Graph skewed_graph(int bits) {
  Random random(1);
  Adjacency edges(1 << bits);
  for (int i = 0; i < 8 << bits; ++i) {
    VertexId u = 0;
    VertexId v = 0;
    for (int bit = 0; bit < bits; ++bit) {
      const int draw = random.below(100);
      u = 2 * u + static_cast<int>(draw >= 76);
      v = 2 * v + static_cast<int>(draw >= 95 || (draw >= 57 && draw < 76));
    }
    if (u != v) edges[u][v] = edges[v][u] = 1 + random.below(3);
  }
  return graph_with(edges);
}

/// Low ids are hubs, and one net in 500 is large.
Hypergraph hub_hypergraph(VertexId count) {
  Pool pool(1);
  Random random(1);
  RowBuilder rows;
  Array<Cost> costs;
  for (NetId e = 0; e < 2 * count; ++e) {
    std::set<VertexId> pins;
    for (const int size = e % 500 == 0 ? 200 : 2 + random.below(4); length(pins) < size;)
      pins.insert(random.below(1 + random.below(1 + random.below(count))));
    for (const VertexId pin : pins) rows.push(pin);
    rows.close_row();
    costs.push_back(1 + random.below(3));
  }
  return {unit_vertices(count), rows.finish(), std::move(costs), pool};
}

Clustering runs_of(int size, VertexId count, Pool& pool) {
  Array<int> labels(count);
  for (VertexId v = 0; v < count; ++v) labels[v] = v / size;
  return {std::move(labels), pool};
}

/// The rows and the costs, as a Problem views them.
struct Arrays {
  explicit Arrays(const Graph& graph) {
    for (VertexId v = 0; v < graph.count; ++v) {
      graph.for_each_edge(v, [&](VertexId u, Cost cost) {
        entries.push_back(u);
        costs.push_back(cost);
      });
      offsets.push_back(length(entries));
    }
  }
  explicit Arrays(const Hypergraph& hypergraph) {
    for (NetId e = 0; e < hypergraph.net_count(); ++e) {
      entries.insert(entries.end(), hypergraph.pins(e).begin(), hypergraph.pins(e).end());
      costs.push_back(hypergraph.cost(e));
      offsets.push_back(length(entries));
    }
  }
  bool operator==(const Arrays&) const = default;

  std::vector<Index> offsets = {0};
  std::vector<VertexId> entries;
  std::vector<Cost> costs;
};

template <class Structure>
Structure contract_to(double entries, const Structure& fine, const Clustering& clustering, Pool& pool) {
  EntryLimit limit{entries, entries};
  return contract(fine, clustering, limit, pool);
}

/// Returns the sparsified level.
template <class Structure>
Structure check_sparsification(const Structure& fine, Pool& pool) {
  const Clustering clustering = runs_of(2, fine.count, pool);
  const Structure whole = contract(fine, clustering, pool);
  const Index wanted = whole.entry_count() / 3;
  Structure sparse = contract_to(wanted, fine, clustering, pool);
  check(sparse.entry_count() > 0.8 * wanted && sparse.entry_count() < 1.25 * wanted,
        "the entries are about as many as asked for");
  check(sparse.weights == whole.weights, "the vertices stay");
  for (const PartId k : {2, 16}) {
    const Parts parts = random_parts(whole.count, k, k);
    const auto cost = [&](const Structure& level) { return static_cast<double>(true_cost(level, parts, {})); };
    check(std::abs(cost(sparse) / cost(whole) - 1) < 0.04, "a random cut costs about the same");
  }
  check(Arrays(contract_to(fine.entry_count(), fine, clustering, pool)) == Arrays(whole),
        "a level that fits is left whole");
  return sparse;
}

void a_sparsified_graph_keeps_its_cuts() {
  const Graph fine = skewed_graph(13);
  check_same_on_any_threads([&](Pool& pool) {
    const Graph sparse = check_sparsification(fine, pool);
    Adjacency edges(sparse.count);
    Adjacency reversed(sparse.count);
    for (VertexId v = 0; v < sparse.count; ++v) {
      sparse.for_each_edge(v, [&](VertexId u, Cost cost) { edges[v][u] = reversed[u][v] = cost; });
      check(length(edges[v]) == sparse.degree(v) && !edges[v].contains(v), "there are no repeats and no loops");
    }
    check(edges == reversed, "both ends of an edge agree");
    return Arrays(sparse);
  });
}

void a_sparsified_hypergraph_keeps_its_cuts() {
  const Hypergraph fine = hub_hypergraph(12000);
  check_same_on_any_threads([&](Pool& pool) { return Arrays(check_sparsification(fine, pool)); });
}

void edges_are_dropped_independently() {
  // The two edges among each four vertices have ends with the same sum and the same exclusive or.
  Adjacency edges(8000);
  for (VertexId v = 0; v < length(edges); ++v) edges[v][v ^ 3] = 1;
  Pool pool(1);
  const Graph sparse = contract_to(length(edges) / 2.0, graph_with(edges), runs_of(1, length(edges), pool), pool);
  int alike = 0;
  for (VertexId v = 0; v < sparse.count; v += 4) alike += static_cast<int>(sparse.degree(v) == sparse.degree(v + 1));
  check(alike > 800 && alike < 1200, "about half of 2000 pairs share their fate");
}

/// Small inputs are then sparsified, and their runs share levels.
Tuning eager_tuning() {
  Tuning tuning = test_tuning();
  tuning.coarsening.least_shrink = 1.5;
  tuning.coarsening.most_shrink = tuning.search.shared_shrink = tuning.search.regular_shrink = 4;
  tuning.refinement.level_growth = 1.25;
  tuning.sparsification.entry_share = 0.5;
  tuning.sparsification.least_entries = 4000;
  tuning.search.shared_vertices = 500;
  tuning.initial.least_attempts = tuning.jet.rounds = tuning.flows.rounds = 1;
  tuning.flows.work = 0.5;
  return tuning;
}

void a_separator_holds_where_edges_do_not_merge() {
  const Graph graph = skewed_graph(11);
  const Tuning tuning = eager_tuning();
  Pool pool(2);
  const Parts sides = find_separator(graph, {.imbalance = 0.4, .passes = 2}, {pool, tuning, {}, 1});
  for (VertexId v = 0; v < graph.count; ++v) {
    for (const VertexId u : graph.neighbors(v)) check(sides[v] != 0 || sides[u] != 1, "no edge joins the sides");
  }
}

/// A ring whose stretches of 1,000 each have a hub. A third of the ring would choose a hub that still looked light.
void hubs_gather_no_stars() {
  constexpr VertexId kRing = 40000;
  Adjacency edges(kRing + kRing / 1000);
  for (VertexId v = 0; v < kRing; ++v) {
    for (const VertexId u : {(v + 1) % kRing, kRing + v / 1000}) edges[v][u] = edges[u][v] = 1;
  }
  const Graph graph = graph_with(edges);
  const Tuning tuning = test_tuning();
  check_same_on_any_threads([&](Pool& pool) {
    const Clustering clustering = find_clusters(graph, {1, {kRing}, {}, kRing}, {pool, tuning, {}, 1});
    for (VertexId c = 0; c < clustering.count(); ++c) check(clustering.members.width(c) < 16, "clusters are even");
    return clustering.cluster_of;
  });
}

/// Cliques of 16, in which each vertex has about 6 edges to other cliques.
void second_pass_finds_the_cliques() {
  constexpr VertexId kCount = 8000;
  Random random(1);
  Adjacency edges(kCount);
  for (VertexId v = 0; v < kCount; ++v) {
    for (int i = 0; i < 19; ++i) {
      const VertexId u = i < 16 ? v / 16 * 16 + i : random.below(kCount);
      if (u != v) edges[v][u] = edges[u][v] = 1;
    }
  }
  const Graph graph = graph_with(edges);
  const Tuning tuning = test_tuning();
  check_same_on_any_threads([&](Pool& pool) {
    const auto strays = [&](bool reconsiders) {
      const Clustering clustering = find_clusters(graph, {1, {16}, {}, kCount, reconsiders}, {pool, tuning, {}, 1});
      int count = 0;
      for (VertexId c = 0; c < clustering.count(); ++c) {
        const std::span<const VertexId> members = clustering.members[c];
        check(length(members) <= 16, "clusters keep their limit");
        count += static_cast<int>(members.front() / 16 != members.back() / 16);
      }
      return count;
    };
    const int after = strays(true);
    check(3 * after < strays(false), "far fewer clusters span two cliques");
    return after;
  });
}

/// The result must cost at most `share` of a random partition.
template <class Structure>
void check_core_first(const Structure& structure, double share) {
  constexpr PartId k = 8;
  const Tuning tuning = test_tuning();
  const Limits limits = even_limits(structure, k, 0.03);
  const auto chance = static_cast<double>(true_cost(structure, random_parts(structure.count, k, 1), {}));
  check_same_on_any_threads([&](Pool& pool) {
    const CoreFirst core_first = fill_core_first(structure, limits, {pool, tuning, {}, 1}).value_or(CoreFirst());
    check(length(core_first.parts) == structure.count, "skewed degrees give a partition");
    check(Loads(structure, limits, core_first.parts, pool).violation() == 0, "the parts are within their limits");
    const auto cost = static_cast<double>(true_cost(structure, core_first.parts, {}));
    check(cost < share * chance, "it is far better than chance");
    check(std::abs(static_cast<double>(core_first.cost) / cost - 1) < 0.25, "the estimate is near the cost");
    return std::pair(core_first.parts, core_first.cost);
  });
}

void core_first_gathers_the_core() {
  check_core_first(skewed_graph(13), 0.5);
  check_core_first(hub_hypergraph(8000), 0.8);
  const Tuning tuning = test_tuning();
  Pool pool(1);
  Adjacency ring(10000);
  for (VertexId v = 0; v < length(ring); ++v) ring[v][(v + 1) % length(ring)] = ring[(v + 1) % length(ring)][v] = 1;
  const Graph even = graph_with(ring);
  check(!fill_core_first(even, even_limits(even, 8, 0.03), {pool, tuning, {}, 1}), "like degrees give none");
}

/// Views `arrays` and `limits`.
Problem problem_with(const Arrays& arrays, VertexId count, const std::vector<double>& limits) {
  Problem problem;
  problem.num_vertices = count;
  problem.offsets = arrays.offsets;
  problem.entries = arrays.entries;
  problem.costs = arrays.costs;
  problem.k = length(limits);
  problem.max_loads = limits;
  problem.settings.tuning = eager_tuning();
  return problem;
}

template <class Structure>
void check_whole_calls(const Structure& structure) {
  constexpr PartId k = 6;
  const Arrays arrays(structure);
  const Limits limits = even_limits(structure, k, 0.03);
  const std::vector<double> max_loads(limits.max.begin(), limits.max.end());
  Problem problem = problem_with(arrays, structure.count, max_loads);
  problem.is_hypergraph = std::is_same_v<Structure, Hypergraph>;
  problem.objective = problem.is_hypergraph ? Objective::kKm1 : Objective::kCut;
  problem.settings.runs = 2;
  problem.settings.v_cycles = 1;
  const TotalCost chance = true_cost(structure, random_parts(structure.count, k, 1), {});
  check_same_on_any_threads([&](Pool& pool) {
    problem.threads = pool.size();
    const std::vector<PartId> found = partition(problem);
    Parts parts(found.begin(), found.end());
    check(Loads(structure, limits, parts, pool).violation() == 0, "the parts are within their limits");
    check(4 * true_cost(structure, parts, {}) < 3 * chance, "they are far better than chance");
    return parts;
  });
}

}  // namespace

std::vector<Test> irregular_tests() {
  return {{"a sparsified graph keeps its cuts", a_sparsified_graph_keeps_its_cuts},
          {"hubs gather no stars", hubs_gather_no_stars},
          {"the second pass of clustering finds cliques", second_pass_finds_the_cliques},
          {"a sparsified hypergraph keeps its cuts", a_sparsified_hypergraph_keeps_its_cuts},
          {"edges are dropped independently", edges_are_dropped_independently},
          {"a separator holds where edges do not merge", a_separator_holds_where_edges_do_not_merge},
          {"core-first gathers the core", core_first_gathers_the_core},
          {"a skewed graph is partitioned alike on any threads", [] { check_whole_calls(skewed_graph(13)); }},
          {"a hub hypergraph is partitioned alike on any threads", [] { check_whole_calls(hub_hypergraph(8000)); }}};
}

}  // namespace kerf::test
