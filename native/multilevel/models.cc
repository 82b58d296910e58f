#include "multilevel/models.h"

#include <algorithm>

#include "structure/row_writer.h"
#include "support/sparse_tally.h"

namespace kerf {
namespace {

Vertices vertices_of(const Problem& problem, Pool& pool) {
  Vertices vertices;
  vertices.count = problem.num_vertices;
  vertices.dimensions = problem.weights_per_vertex;
  if (problem.vertex_weights.empty()) {
    vertices.weights = pool.filled(vertices.count, Weight{1});
    vertices.totals = {vertices.count};
  } else {
    vertices.weights.assign(problem.vertex_weights.begin(), problem.vertex_weights.end());
    vertices.sum_totals();
  }
  vertices.fixed.assign(problem.fixed.begin(), problem.fixed.end());
  if (!problem.migration_costs.empty()) {
    vertices.homes.assign(problem.initial.begin(), problem.initial.end());
    vertices.migration_costs.assign(problem.migration_costs.begin(), problem.migration_costs.end());
  }
  return vertices;
}

Cost cost_at(std::span<const Cost> costs, Index i) { return costs.empty() ? 1 : costs[i]; }

/// Adds a net of `pins` and perhaps `extra`, without repeats. One that no partition can cut is left out. So is one that
/// holds every vertex: it costs the same in any partition, and would put each vertex beside each part.
void add_net(std::span<const VertexId> pins, VertexId extra, Cost cost, VertexId vertex_count,
             SparseTally<int>& distinct, RowPiece& piece) {
  distinct.add_all(length(pins) + 1, [&](const auto& add) {
    if (extra != kNoVertex) add(extra, 0);
    for (const VertexId v : pins) add(v, 0);
  });
  VertexId* const entries = piece.entry_space(length(pins) + 1);
  int size = 0;
  distinct.drain([&](VertexId v, int) { entries[size++] = v; });
  if (size < 2 || size == vertex_count) return;
  *piece.cost_space(1) = cost;
  piece.advance(size, 1);
}

/// A vertex that is too heavy for any part leaves less for the others.
void allow_for_giants(Limits& limits, const Vertices& vertices, Pool& pool) {
  const std::vector<Weight> greatest = greatest_loads(limits);
  for (int d = 0; d < vertices.dimensions; ++d) {
    const Weight most = greatest[d];
    const auto is_giant = [&](VertexId v) { return static_cast<Weight>(vertices.weight(v)[d] > most); };
    const std::int64_t giants = pool.sum(vertices.count, is_giant);
    if (giants == 0) continue;
    const Weight rest =
        vertices.totals[d] - pool.sum(vertices.count, [&](VertexId v) { return is_giant(v) * vertices.weight(v)[d]; });
    const double share = static_cast<double>(rest) / static_cast<double>(std::max<std::int64_t>(limits.k - giants, 1));
    const double left = std::min(share * limits.k / static_cast<double>(vertices.totals[d]), 1.0);
    for (std::size_t i = d; i < limits.min.size(); i += vertices.dimensions)
      limits.min[i] = static_cast<Weight>(left * static_cast<double>(limits.min[i]));
  }
}

}  // namespace

Graph graph_of(const Problem& problem, Pool& pool) {
  return {vertices_of(problem, pool), Rows(problem.offsets, problem.entries), problem.costs};
}

Hypergraph hypergraph_of(const Problem& problem, Pool& pool) {
  const Rows rows(problem.offsets, problem.entries);
  const VertexId count = problem.num_vertices;
  PerWorker<SparseTally<int>> tallies(pool);
  WrittenRows nets(rows.size(), 8 * grain_for(rows.size(), rows.total()), pool,
                   [&](int begin, int end, RowPiece& piece, int worker) {
                     SparseTally<int>& distinct = tallies.get(worker, count);
                     for (int row = begin; row < end; ++row) {
                       if (problem.is_hypergraph) {
                         add_net(rows[row], kNoVertex, cost_at(problem.costs, row), count, distinct, piece);
                       } else if (problem.objective == Objective::kVolume) {
                         add_net(rows[row], row, cost_at(problem.vertex_sizes, row), count, distinct, piece);
                       } else {
                         for (Index i = rows.begin(row); i < rows.end(row); ++i) {
                           if (problem.entries[i] > row)
                             add_net(problem.entries.subspan(i, 1), row, cost_at(problem.costs, i), count, distinct,
                                     piece);
                         }
                       }
                     }
                   });
  return {vertices_of(problem, pool), std::move(nets.rows), std::move(nets.costs), pool};
}

Limits limits_of(const Problem& problem, const Vertices& vertices, Pool& pool) {
  const std::size_t cells = problem.max_loads.size();
  Limits limits{problem.k, std::vector<Weight>(cells), std::vector<Weight>(cells)};
  for (std::size_t i = 0; i < cells; ++i) {
    const Weight total = vertices.totals[i % vertices.dimensions];
    limits.max[i] = std::min(static_cast<Weight>(problem.max_loads[i]), total);
    if (!problem.min_loads.empty()) limits.min[i] = std::min(static_cast<Weight>(problem.min_loads[i]), total);
  }
  if (!problem.min_is_aim) return limits;
  if (!problem.vertex_weights.empty()) allow_for_giants(limits, vertices, pool);
  if (problem.initial.empty()) return limits;
  const Loads loads(vertices, limits, problem.initial, pool);
  return loads.any(&Loads::overloaded) ? limits : loads.lower_to_loads(limits);
}

}  // namespace kerf
