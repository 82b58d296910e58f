#include "harness.h"

#include <bit>
#include <cstdio>
#include <set>

#include "multilevel/objectives/target_graph.h"

namespace kerf::test {

Vertices unit_vertices(VertexId count) {
  Vertices vertices;
  vertices.count = count;
  vertices.weights.assign(count, 1);
  vertices.sum_totals();
  return vertices;
}

Tuning test_tuning() {
  Tuning tuning;
  tuning.for_each([](const char*, auto& phase) { phase.for_each([](const char*, auto& knob, int) { knob = 2; }); });
  tuning.coarsening.random_ratings = tuning.initial.random_starts = 0;
  tuning.coarsening.vertices_per_part = tuning.initial.coarsest_size = tuning.fm.most_steps = 40;
  tuning.coarsening.coarsest_shrink = 16;
  tuning.jet.temperature = tuning.flows.region = tuning.flows.piercing = 0.5;
  tuning.jet.tolerance = tuning.fm.tolerance = tuning.refinement.gain_per_pass = 0.001;
  return tuning;
}

Graph graph_with(const Adjacency& edges) {
  RowBuilder rows;
  Array<Cost> costs;
  for (const auto& row : edges) {
    for (const auto& [u, cost] : row) {
      rows.push(u);
      costs.push_back(cost);
    }
    rows.close_row();
  }
  return {unit_vertices(length(edges)), rows.finish(), std::move(costs)};
}

Graph random_graph(int side, Seed seed) {
  Random random(seed);
  const VertexId count = side * side;
  Adjacency edges(count);
  for (VertexId v = 0; v < count; ++v) {
    for (const VertexId u : {(v + 1) % count, (v + side) % count, random.below(16) == 0 ? random.below(4) : v}) {
      if (u != v) edges[v][u] = edges[u][v] = 1 + random.below(3);
    }
  }
  return graph_with(edges);
}

Hypergraph random_hypergraph(VertexId count, Seed seed) {
  Pool pool(1);
  Random random(seed);
  RowBuilder rows;
  Array<Cost> costs;
  for (VertexId v = 0; v < count; ++v) {
    std::set<VertexId> pins = {v, (v + 1) % count};
    for (int i = random.below(5); i > 0; --i)
      pins.insert(random.below(8) == 0 ? random.below(2) : (v + random.below(30)) % count);
    for (const VertexId pin : pins) rows.push(pin);
    rows.close_row();
    costs.push_back(1 + random.below(3));
  }
  return {unit_vertices(count), rows.finish(), std::move(costs), pool};
}

Parts random_parts(VertexId count, PartId k, Seed seed) {
  Parts parts(count);
  for (VertexId v = 0; v < count; ++v) parts[v] = v % k;
  Random(seed).shuffle(parts);
  return parts;
}

Limits even_limits(const Vertices& vertices, PartId k, double epsilon) {
  const Weight share = (vertices.totals[0] + k - 1) / k;
  return {k, std::vector<Weight>(k),
          std::vector<Weight>(k, static_cast<Weight>((1 + epsilon) * static_cast<double>(share)))};
}

TotalCost true_cost(const Graph& graph, const Parts& parts, const Goal& goal) {
  TotalCost cut = 0;
  for (VertexId v = 0; v < graph.count; ++v) {
    graph.for_each_edge(v, [&](VertexId u, Cost cost) {
      if (parts[u] < parts[v])
        cut += TotalCost{cost} * (goal.target != nullptr ? goal.target->distance(parts[u], parts[v]) : 1);
    });
  }
  return cut;
}

TotalCost true_cost(const Hypergraph& hypergraph, const Parts& parts, const Goal& goal) {
  TotalCost total = 0;
  for (NetId e = 0; e < hypergraph.net_count(); ++e) {
    PartSet set = 0;
    for (const VertexId v : hypergraph.pins(e)) set |= PartSet{1} << parts[v];
    const int extra = std::popcount(set) - 1;
    const TotalCost price =
        goal.target != nullptr ? goal.target->tree_length(set) : goal.per_part * extra + (extra > 0 ? goal.per_cut : 0);
    total += price * hypergraph.cost(e);
  }
  return total;
}

}  // namespace kerf::test

/// kerf_tests [digests | fuzz FIRST_SEED COUNT]
int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): a test run may end by an exception.
  using namespace kerf::test;
  if (argc > 1) {
    argc == 4 ? fuzz(std::stoull(argv[2]), std::stoull(argv[3])) : print_digests();
    return 0;
  }
  int passed = 0;
  int failed = 0;
  for (const auto& tests : {support_tests(), container_tests(), objective_tests(), batch_tests(), phase_tests(),
                            irregular_tests(), library_tests()}) {
    for (const Test& test : tests) {
      try {
        test.run();
        ++passed;
      } catch (const std::exception& error) {
        std::printf("FAILED: %s: %s\n", test.name, error.what());
        ++failed;
      }
    }
  }
  std::printf("C++ tests: %d passed, %d failed\n", passed, failed);
  return failed == 0 ? 0 : 1;
}
