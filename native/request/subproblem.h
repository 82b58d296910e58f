#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "request/rules.h"
#include "request/task.h"

namespace kerf::request {

/// Collects the rows of a graph or a hypergraph, and migration costs, and makes a problem of them.
class Subproblem {
 public:
  explicit Subproblem(bool is_hypergraph) : is_hypergraph_(is_hypergraph) {}

  /// Adds to the present row of a graph.
  void add_edge(VertexId to, double cost) {
    entries_.push_back(to);
    costs_.push_back(cost);
  }
  void close_row() { offsets_.push_back(length(entries_)); }

  void add_net(std::span<const VertexId> pins, double cost) {
    if (pins.size() < 2) return;
    entries_.insert(entries_.end(), pins.begin(), pins.end());
    costs_.push_back(cost);
    close_row();
  }

  /// That of the next vertex.
  void add_migration_cost(double cost) { migration_costs_.push_back(cost); }

  /// Unless it `rescales` them, the costs must be whole numbers that fit the engine.
  Task finish(VertexId count, bool rescales) {
    Task task;
    task.is_hypergraph = is_hypergraph_;
    task.objective = is_hypergraph_ ? Objective::kKm1 : Objective::kCut;
    task.num_vertices = count;
    const double total = rescales ? sum_of(costs_) + sum_of(migration_costs_) : 0;
    const double factor = total > 0 ? kMaxTotalCost / 4.0 / total : 1;
    const auto rounded = [&](const std::vector<double>& costs) {
      std::vector<Cost> whole(costs.size());
      std::ranges::transform(costs, whole.begin(), [&](double x) { return static_cast<Cost>(std::ceil(x * factor)); });
      return task.keep(std::move(whole));
    };
    if (rescales || std::ranges::count(costs_, 1) < length(costs_)) task.costs = rounded(costs_);
    task.migration_costs = rounded(migration_costs_);
    task.offsets = task.keep(std::move(offsets_));
    task.entries = task.keep(std::move(entries_));
    return task;
  }

 private:
  bool is_hypergraph_;
  std::vector<Index> offsets_ = {0};
  std::vector<VertexId> entries_;
  std::vector<double> costs_;
  std::vector<double> migration_costs_;
};

}  // namespace kerf::request
