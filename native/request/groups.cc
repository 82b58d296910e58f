#include "request/groups.h"

#include <algorithm>
#include <unordered_map>

#include "multilevel/models.h"
#include "request/checks.h"
#include "support/tally.h"

namespace kerf::request {

Groups::Groups(std::vector<int> labels) : labels_(std::move(labels)) {
  std::unordered_map<int, int> clusters;
  int count = 0;
  for (const int label : labels_) {
    cluster_of_.push_back(label < 0 ? count : clusters.try_emplace(label, count).first->second);
    count = std::max(count, cluster_of_.back() + 1);
  }
  Pool pool(1);
  members_ = members_of(cluster_of_, count, pool);
}

std::vector<int> Groups::expand(std::span<const int> values) const {
  std::vector<int> expanded(cluster_of_.size());
  std::ranges::transform(cluster_of_, expanded.begin(), [&](int cluster) { return values[cluster]; });
  return expanded;
}

std::vector<PartId> Groups::fix(std::span<const PartId> fixed) const {
  std::vector<PartId> parts(count(), kNoPart);
  for (VertexId v = 0; v < length(fixed); ++v) {
    if (fixed[v] == kNoPart) continue;
    if (const PartId other = std::exchange(parts[cluster_of_[v]], fixed[v]); other != kNoPart && other != fixed[v]) {
      throw Conflict("group " + show(labels_[v]) + " must stay together, but is fixed to parts " + show(other) +
                     " and " + show(fixed[v]));
    }
  }
  return parts;
}

std::vector<PartId> Groups::gather(std::span<const PartId> parts) const {
  Tally<int> votes(length(parts));
  std::vector<PartId> winners(count());
  for (int cluster = 0; cluster < count(); ++cluster) {
    for (const VertexId v : members_[cluster]) votes.add(parts[v], 1);
    winners[cluster] = std::ranges::max(votes.keys(), {}, [&](PartId part) { return votes[part]; });
    votes.clear();
  }
  return expand(winners);
}

std::string Groups::find_split(std::span<const PartId> parts) const {
  for (VertexId v = 0; v < length(parts); ++v) {
    if (const PartId first = parts[leader(cluster_of_[v])]; first != parts[v])
      return "group " + show(labels_[v]) + " is split between parts " + show(first) + " and " + show(parts[v]);
  }
  return {};
}

Task Groups::contract(Task task) const {
  Pool pool(1);
  std::optional<Hypergraph> nets;
  if (task.is_hypergraph || task.objective == Objective::kVolume) nets.emplace(hypergraph_of(task, pool));
  if (task.objective == Objective::kVolume) {
    // These nets give the volume, but do not say what touches what.
    task.contiguous = task.fewest_neighbors = false;
    task.objective = Objective::kKm1;
    task.vertex_sizes = {};
  }
  std::vector<Index> offsets = {0};
  std::vector<VertexId> entries;
  std::vector<Cost> costs;
  Tally<Cost> met(count());
  for (int row = 0; row < (nets ? nets->net_count() : count()); ++row) {
    if (nets) {
      for (const VertexId v : nets->pins(row)) met.add(cluster_of_[v], 0);
      costs.push_back(nets->cost(row));
    }
    for (const VertexId v : nets ? std::span<const VertexId>() : members_[row]) {
      for (Index i = task.offsets[v]; i < task.offsets[v + 1]; ++i) {
        const int other = cluster_of_[task.entries[i]];
        if (other != row) met.add(other, task.costs.empty() ? 1 : task.costs[i]);
      }
    }
    for (const int cluster : met.keys()) {
      entries.push_back(cluster);
      if (!nets) costs.push_back(met[cluster]);
    }
    offsets.push_back(length(entries));
    met.clear();
  }
  task.is_hypergraph = nets.has_value();
  task.num_vertices = count();
  task.offsets = task.keep(std::move(offsets));
  task.entries = task.keep(std::move(entries));
  task.costs = task.keep(std::move(costs));
  task.vertex_weights = task.keep(sum(task.vertex_weights, task.weights_per_vertex));
  if (!task.fixed.empty()) task.fixed = task.keep(fix(task.fixed));
  if (!task.migration_costs.empty()) task.migration_costs = task.keep(sum(task.migration_costs));
  if (!task.initial.empty()) {
    std::vector<PartId> initial(count());
    for (int cluster = 0; cluster < count(); ++cluster) {
      const bool is_fixed = !task.fixed.empty() && task.fixed[cluster] != kNoPart;
      initial[cluster] = is_fixed ? task.fixed[cluster] : task.initial[leader(cluster)];
    }
    task.initial = task.keep(std::move(initial));
  }
  return task;
}

}  // namespace kerf::request
