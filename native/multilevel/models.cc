#include "multilevel/models.h"

#include <algorithm>

namespace kerf {
namespace {

Vertices vertices_of(const Problem& problem) {
  Vertices vertices;
  vertices.count = problem.num_vertices;
  vertices.dimensions = problem.weights_per_vertex;
  if (problem.vertex_weights.empty()) {
    vertices.weights.assign(vertices.count, 1);
  } else {
    vertices.weights.assign(problem.vertex_weights.begin(), problem.vertex_weights.end());
  }
  vertices.sum_totals();
  vertices.fixed.assign(problem.fixed.begin(), problem.fixed.end());
  if (!problem.migration_costs.empty()) {
    vertices.homes.assign(problem.initial.begin(), problem.initial.end());
    vertices.migration_costs.assign(problem.migration_costs.begin(), problem.migration_costs.end());
  }
  return vertices;
}

Cost cost_at(std::span<const Cost> costs, Index i) { return costs.empty() ? 1 : costs[i]; }

/// Collects nets, without repeated pins and without those that no partition can cut.
class NetList {
 public:
  explicit NetList(const Problem& problem) : problem_(problem), last_net_(problem.num_vertices, -1) {
    pins_.reserve(length(problem.offsets), length(problem.entries));
  }

  void add_pin(VertexId v) {
    if (std::exchange(last_net_[v], net_) != net_) pins_.push(v);
  }

  void end_net(Cost cost) {
    if (pins_.open_width() < 2 || spans_every_part()) {
      pins_.discard_row();
    } else {
      pins_.close_row();
      costs_.push_back(cost);
    }
    ++net_;
  }

  Hypergraph finish() { return {vertices_of(problem_), pins_.finish(), std::move(costs_)}; }

 private:
  /// A net that holds every vertex costs the same in any partition, and would put each vertex beside each part.
  [[nodiscard]] bool spans_every_part() const { return pins_.open_width() == problem_.num_vertices; }

  const Problem& problem_;
  Array<NetId> last_net_;
  NetId net_ = 0;
  RowBuilder pins_;
  Array<Cost> costs_;
};

}  // namespace

Graph graph_of(const Problem& problem) {
  return {vertices_of(problem), Rows(problem.offsets, problem.entries), problem.costs};
}

Hypergraph hypergraph_of(const Problem& problem) {
  const Rows rows(problem.offsets, problem.entries);
  NetList nets(problem);
  for (int row = 0; row < rows.size(); ++row) {
    if (problem.is_hypergraph || problem.objective == Objective::kVolume) {
      if (!problem.is_hypergraph) nets.add_pin(row);
      for (const VertexId v : rows[row]) nets.add_pin(v);
      nets.end_net(cost_at(problem.is_hypergraph ? problem.costs : problem.vertex_sizes, row));
      continue;
    }
    for (Index i = rows.begin(row); i < rows.end(row); ++i) {
      if (problem.entries[i] < row) continue;
      nets.add_pin(row);
      nets.add_pin(problem.entries[i]);
      nets.end_net(cost_at(problem.costs, i));
    }
  }
  return nets.finish();
}

Limits limits_of(const Problem& problem, const Vertices& vertices) {
  const std::size_t cells = problem.max_loads.size();
  Limits limits{problem.k, std::vector<Weight>(cells), std::vector<Weight>(cells)};
  for (std::size_t i = 0; i < cells; ++i) {
    const Weight total = vertices.totals[i % vertices.dimensions];
    limits.max[i] = std::min(static_cast<Weight>(problem.max_loads[i]), total);
    if (!problem.min_loads.empty()) limits.min[i] = std::min(static_cast<Weight>(problem.min_loads[i]), total);
  }
  return limits;
}

}  // namespace kerf
