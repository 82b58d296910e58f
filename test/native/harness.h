// The least that the C++ tests need: a list of named tests, a check, and small random inputs.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "multilevel/context.h"
#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "structure/loads.h"

namespace kerf::test {

struct Test {
  const char* name;
  void (*run)();
};

std::vector<Test> support_tests();
std::vector<Test> container_tests();
std::vector<Test> objective_tests();
std::vector<Test> batch_tests();
std::vector<Test> phase_tests();
std::vector<Test> irregular_tests();
std::vector<Test> library_tests();

/// Prints a hash of each of some partitions, which must not depend on the processor.
void print_digests();
/// Calls every C function with arguments that are mostly sound, for each of `count` seeds.
void fuzz(Seed first, Seed count);

inline void check(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error("expected that " + claim);
}

/// The message of the assertion that fails in `run()`, or an empty one.
template <class Run>
std::string broken_invariant(const Run& run) {
  try {
    run();
  } catch (const std::logic_error& error) {
    return error.what();
  }
  return {};
}

/// Checks that `run(pool)` returns the same on 1, 2 and 13 threads.
template <class Run>
void check_same_on_any_threads(const Run& run) {
  const auto on = [&](int threads) {
    Pool pool(threads);
    return run(pool);
  };
  const auto alone = on(1);
  check(on(2) == alone && on(13) == alone, "the threads leave no trace");
}

/// Every refiner is on.
Tuning test_tuning();
Vertices unit_vertices(VertexId count);
/// The cost of the edge to each neighbour of each vertex.
using Adjacency = std::vector<std::map<VertexId, Cost>>;
Graph graph_with(const Adjacency& edges);
/// A grid with a few long edges, and random costs.
Graph random_graph(int side, Seed seed);
/// Some vertices are in many nets, so that they get rows in the gain cache.
Hypergraph random_hypergraph(VertexId count, Seed seed);
Parts random_parts(VertexId count, PartId k, Seed seed);
Limits even_limits(const Vertices& vertices, PartId k, double epsilon);

/// The objective, worked out from its definition.
TotalCost true_cost(const Graph& graph, const Parts& parts, const Goal& goal);
TotalCost true_cost(const Hypergraph& hypergraph, const Parts& parts, const Goal& goal);

}  // namespace kerf::test
