#pragma once

#include <limits>
#include <span>

#include "measures/user_rows.h"
#include "multilevel/engine.h"
#include "structure/rows.h"
#include "structure/vertices.h"

namespace kerf {

/// What touches what in the user's input, whatever the objective and the costs. The nodes are the vertices, and after
/// them the nets of a hypergraph. A net belongs to every part.
class Links {
 public:
  Links(const Problem& problem, Pool& pool)
      : vertex_count_(problem.num_vertices),
        input_{problem.is_hypergraph, problem.offsets, problem.entries, {}},
        rows_(problem.offsets, problem.entries) {
    if (!problem.is_hypergraph) return;
    if (2 * size() + vertex_count_ > std::numeric_limits<Index>::max())
      throw InvalidInput("the engine expected fewer than 2^30 pins where it must know what touches what");
    const Rows pins = std::move(rows_);
    rows_ = sort_into_rows(vertex_count_ + pins.size(), pins.size(), pins.total(), pool, [&](NetId e, const auto& put) {
      for (const VertexId v : pins[e]) {
        put(v, vertex_count_ + e);
        put(vertex_count_ + e, v);
      }
    });
  }

  [[nodiscard]] const measures::UserRows& input() const { return input_; }
  [[nodiscard]] int node_count() const { return rows_.size(); }
  [[nodiscard]] std::int64_t size() const { return rows_.total(); }
  [[nodiscard]] VertexId vertex_count() const { return vertex_count_; }
  [[nodiscard]] bool is_vertex(int node) const { return node < vertex_count_; }
  [[nodiscard]] std::span<const int> operator[](int node) const { return rows_[node]; }
  [[nodiscard]] bool within(int node, PartId part, const Parts& parts) const {
    return !is_vertex(node) || parts[node] == part;
  }

  /// Calls `visit(u)` for each other vertex that touches `v`, once for each edge or net. To bound the work, large nets
  /// are passed over.
  template <class Visit>
  void for_each_neighbor(VertexId v, const Visit& visit) const {
    constexpr int kLargestNet = 128;
    for (const int node : rows_[v]) {
      if (is_vertex(node)) {
        visit(node);
      } else if (rows_.width(node) <= kLargestNet) {
        for (const VertexId u : rows_[node]) {
          if (u != v) visit(u);
        }
      }
    }
  }

 private:
  VertexId vertex_count_;
  measures::UserRows input_;
  Rows rows_;
};

}  // namespace kerf
